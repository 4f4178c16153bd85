"""Loading and searching files that have the shape of the OEIS's, with the manual's own recipes."""

import itertools
import math
import random
import subprocess
import tempfile
import time
from pathlib import Path

from .. import reference
from ..conformance.oeis_search import SEARCH
from ..hosts import MODULE, Postgres, SQLite
from ..test_docs import recipe
from .growth import peak_kb
from .measure import agree, compare, duration, query, report, report_memory, side_by_side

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


def load(host, directory, terms):
    opening = (f".open oeis.db\n.load '{MODULE}'\n" if host.name == "sqlite" else
               "SET temp_file_limit = '3GB';\n")
    script = recipe(host, "stripped") + SEARCH.read_text()
    start = time.perf_counter()
    host.shell(opening + script, cwd=directory)
    seconds = time.perf_counter() - start
    report(host, "loading both files and setting up the search", [(duration(seconds), seconds)],
           at_most=90, unit=" s")
    agree("the loaded terms", dict(host.rows("SELECT id, terms FROM sequences")), terms)

    if host.name == "sqlite":
        size = (directory / "oeis.db").stat().st_size
    else:
        size = host.value("SELECT pg_total_relation_size('sequences') + "
                          "pg_total_relation_size('names')")
    files = sum((directory / name).stat().st_size for name in ("stripped", "names"))
    report_memory(host, "the tables and their indexes / the two files", size // 1024, files // 1024,
                  at_most=1.8)


def search(host, directory, terms):
    for what, wanted in QUERIES.items():
        prefixes = tuple(itertools.accumulate((f"{term}," for term in wanted), initial=","))
        host.rows("DELETE FROM wanted")
        host.rows("INSERT INTO wanted SELECT rank, value FROM oeis_terms(?)", f"%S {prefixes[-1]}")
        agree(what, sorted(row[0] for row in host.rows("SELECT * FROM matches")),
              [number for number, text in terms.items()
               if prefixes[-1] in text or text.endswith(prefixes[4:])])
        compare(host, f"a search for {what} / grep -F",
                *side_by_side(query(host, "SELECT * FROM matches"),
                              grep(prefixes[-1], directory / "stripped"), rounds=9), at_most=10)


def read_names(host, directory):
    def reading(function, column, file):
        reader = "readfile" if host.name == "sqlite" else "pg_read_file"
        return f"SELECT count({column}) FROM {function}({reader}('{directory / file}'))"

    pair = reading("oeis_names", "name", "long_names"), reading("oeis_terms", "value", "stripped")
    if host.name == "sqlite":
        host.connection.create_function("readfile", 1, lambda path: Path(path).read_bytes())
    agree("names", host.value(pair[0]), SEQUENCES)
    compare(host, "oeis_names / oeis_terms, on files of one size",
            *side_by_side(*(query(host, sql) for sql in pair), rounds=3), at_most=1)
    report_memory(host, "the same, in peak memory", *(peak_kb(host, sql) for sql in pair),
                  at_most=1.01)


def oeis():
    """Loading 390,000 sequences, and searching them against grep -F"""
    terms = entries()
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name)
        write_files(directory, terms)
        for host in SQLite(directory / "oeis.db"), Postgres():
            load(host, directory, terms)
            search(host, directory, terms)
            read_names(host, directory)


SECTIONS = [oeis]
