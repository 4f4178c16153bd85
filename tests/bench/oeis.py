"""Searching files that have the shape of the OEIS's, with the manual's own recipes."""

import itertools
import math
import random
import re
import subprocess
import tempfile
import time
from pathlib import Path

from .. import reference
from ..conformance.oeis_search import best_match, spelled
from ..hosts import MODULE, Postgres, SQLite
from ..test_docs import each_block, recipe
from ..tools import ROOT
from .growth import peak_kb
from .measure import agree, compare, query, report_growth, report_memory, side_by_side

SEQUENCES = 390_000
QUERIES = {"20 terms of Stern's sequence": [reference.stern(n) for n in range(20)],
           "10 factorials": [math.factorial(n) for n in range(1, 11)],
           "30 terms that are 0 or 1": [bin(n).count("1") % 2 for n in range(30)]}


def some_sequence(source):
    """Yields terms without end. As in the OEIS, small values are by far the most common."""
    kind, step = source.random(), source.choice([3, 10, 100, 1000])
    growth, sign = 1 + 9 * source.random(), source.choice([1] * 9 + [-1])
    if kind < 0.2:
        return (source.randrange(2 if kind < 0.06 else 10) for _ in itertools.count())
    if kind < 0.45:
        return (int(source.expovariate(1) * (1 + n / 9)) for n in itertools.count())
    if kind < 0.7:
        return itertools.accumulate(source.randrange(step) for _ in itertools.count())
    return (int(growth**n) * sign**n for n in itertools.count())


def listed(terms):
    texts = itertools.accumulate((f"{term}," for term in terms), initial=",")
    return next(text for text in texts if len(text) > 185)


def entries():
    """Returns the terms of each entry. There is one that each query matches whole."""
    source = random.Random(SEQUENCES)
    planted = [itertools.chain([9], terms, itertools.repeat(7)) for terms in QUERIES.values()]
    others = (some_sequence(source) for _ in range(SEQUENCES - len(planted)))
    return {f"A{k:06}": listed(terms) for k, terms in enumerate(itertools.chain(planted, others))}


def name_of(number, length):
    return f'Number of "M\u00f6bius" strips of type {number}'.ljust(length, ".")


def write_files(directory, terms):
    """The file long_names is as large as stripped, and names has lines of a realistic length."""
    directory.chmod(0o755)
    for file, text_of in (("stripped", terms.get), ("names", lambda number: name_of(number, 85)),
                          ("long_names", lambda number: name_of(number, len(terms[number]) - 1))):
        (directory / file).write_text("".join(f"{number} {text_of(number)}\n" for number in terms),
                                      encoding="utf-8")


def grep(pattern, file):
    def job():
        start = time.perf_counter()
        subprocess.run(["grep", "-F", pattern, file], check=True, capture_output=True)
        return time.perf_counter() - start
    return job


def expected_ids(terms, wanted):
    """Every match has the third and the fourth term of the list, so only those entries are read."""
    middle = f",{wanted[2]},{wanted[3]},"
    return sorted(number for number, text in terms.items() if middle in text.replace("-", "")
                  and best_match(list(map(int, text[1:-1].split(","))), wanted))


def in_shell(host, directory, script):
    """Returns a job that runs one statement in the database's shell, which times it."""
    timer, line, unit = ((".timer on", r"Run Time: real (\S+)", 1) if host.name == "sqlite" else
                         ("\\timing on", r"Time: (\S+) ms", 1e-3))

    def job():
        return float(re.search(line, host.shell(f"{timer}\n{script}", cwd=directory))[1]) * unit
    return job


def reader_of(host, file):
    return f"{'readfile' if host.name == 'sqlite' else 'pg_read_binary_file'}('{file}')"


def search(host, directory, expected):
    content = reader_of(host, directory / "stripped")
    reading = in_shell(host, directory, f"SELECT length({content});")
    for what, wanted in QUERIES.items():
        sql = f"SELECT id FROM oeis_search({content}, '{spelled(wanted)}');"
        searching = in_shell(host, directory, sql)
        agree(what, sorted(host.shell(sql).split()), expected[what])
        compare(host, f"{what}: the search less reading / grep -F", *side_by_side(
            lambda: searching() - reading(), grep(f",{spelled(wanted)},", directory / "stripped"),
            rounds=9), at_most=3)


def search_with_names(host, directory):
    """The first query of the manual, and its last, for which the files are kept in a table."""
    wanted = spelled(QUERIES["10 factorials"])
    first, keep = recipe(host, "'2, 3, 5'"), recipe(host, "CREATE TABLE oeis")
    [last] = [sql for sql in each_block(ROOT / "docs/datasets.md", "sql") if "FROM oeis," in sql]
    sql = first[first.index("WITH"):]
    if host.name == "postgres":
        sql = sql.replace(":stripped", "1").replace(":names", "2")
        host.rows("SELECT lo_import(?, 1), lo_import(?, 2)", str(directory / "stripped"),
                  str(directory / "names"))
    opening = f".open oeis.db\n.load '{MODULE}'\n" if host.name == "sqlite" else ""
    host.shell(opening + first + keep, cwd=directory)
    for what, script in ("files", sql.replace("2, 3, 5", wanted)), \
                        ("table", opening + last.replace("7, 11, _, 17", wanted)):
        agree(script, host.shell(script, cwd=directory),
              f"A000001|{name_of('A000001', 85)}|1|10\n")
        compare(host, f"the manual's query with names, on the {what} / grep -F", *side_by_side(
            in_shell(host, directory, script), grep(f",{wanted},", directory / "stripped")),
            at_most=10)


def read_files(host, directory):
    def counting(function, file, *arguments):
        call = ", ".join([reader_of(host, directory / file), *arguments])
        return f"SELECT count(*) FROM {function}({call})"

    names, terms = counting("oeis_names", "long_names"), counting("oeis_terms", "stripped")
    matches = counting("oeis_search", "stripped", f"'{spelled(QUERIES['10 factorials'])}'")
    if host.name == "sqlite":
        host.connection.create_function("readfile", 1, lambda path: Path(path).read_bytes())
    agree("names", host.value(names), SEQUENCES)
    compare(host, "oeis_names / oeis_terms, on files of one size",
            *side_by_side(query(host, names), query(host, terms), rounds=3), at_most=1)
    for name, sql in ("oeis_names", names), ("oeis_search", matches):
        report_memory(host, f"{name} / oeis_terms, in peak memory", peak_kb(host, sql),
                      peak_kb(host, terms), at_most=1.01)


def long_lists(host):
    for what, pattern in ("zeros", "0,"), ("zeros and wildcards", "0,_,"):
        report_growth(host, f"a search for 10^4 and 10^5 {what}", *side_by_side(*(
            query(host, "SELECT * FROM oeis_search(?, ?)", f"A000001 ,{'0,' * 3 * count}1,",
                  pattern * count + "1") for count in (10**4, 10**5)), rounds=3), at_most=1.5)


def oeis():
    """Searching 390,000 sequences, against grep -F"""
    terms = entries()
    expected = {what: expected_ids(terms, wanted) for what, wanted in QUERIES.items()}
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name)
        write_files(directory, terms)
        for host in SQLite(), Postgres():
            search(host, directory, expected)
            search_with_names(host, directory)
            read_files(host, directory)
            long_lists(host)


SECTIONS = [oeis]
