"""The scalar functions, against the hosts' built-ins, other programs and plain SQL."""

import random
import tempfile
from pathlib import Path

from .. import reference
from ..hosts import SQLite
from ..tools import BUILD, run
from .measure import agree, both_hosts, compare, query, side_by_side

HERE = Path(__file__).parent


def numbers(count, bits):
    source = random.Random(bits)
    return [source.getrandbits(bits) for _ in range(count)]


def create(host, table, column_type, values):
    host.rows(f"CREATE TABLE {table} (n {column_type})")
    host.load(table, values)


def column(host, sql):
    return [value for value, in host.integers(sql)]


class Outside:
    """A job in another program, which prints its answers and then its own time."""

    def __init__(self, values):
        self.input = "".join(f"{value}\n" for value in values)

    def __call__(self):
        *answers, time = self.output().split()
        self.answers = list(map(int, answers))
        return float(time) * self.seconds_per_unit


class Program(Outside):
    """A job in one of the C programs of this directory."""

    seconds_per_unit = 1

    def __init__(self, values, name):
        super().__init__(values)
        self.name = name

    def output(self):
        return run([BUILD / self.name], input=self.input)


class Pari(Outside):
    seconds_per_unit = 1e-3

    def __init__(self, values, function, *scripts):
        super().__init__(values)
        self.function, self.scripts = function, scripts or ["bytes.gp"]

    def output(self):
        with tempfile.NamedTemporaryFile("w") as file:
            file.write(self.input)
            file.flush()
            return run(["gp", "-qf", "-s", "1G", *(HERE / script for script in self.scripts)],
                       input=f'measure({self.function}, "{file.name}")\n')


def words():
    """Time per row on 2,000,000 random 63-bit integers, against the built-in abs(n)"""
    values = numbers(2_000_000, 63)
    for host in both_hosts():
        create(host, "t", "bigint", values)
        rows = host.rows("SELECT n, stern(n), bsd_count(n, 64) FROM t LIMIT 2000")
        agree("words", rows,
              [(n, reference.stern(n), reference.bsd_count(n, 64)) for n, _, _ in rows])
        calls = ["abs(n)", "stern(n)", "bsd_count(n, 64)"]
        builtin, *ours = side_by_side(*(query(host, f"SELECT count({c}) FROM t") for c in calls),
                                      rounds=15)
        for call, time in zip(calls[1:], ours):
            compare(host, f"{call} / abs(n)", time / len(values), builtin / len(values),
                    at_most=1.2)


def operators():
    """Time per row on 2,000,000 pairs of machine integers, against SQLite's own operators"""
    host = SQLite()
    create(host, "factors", "bigint", numbers(2_000_000, 40))
    host.rows("CREATE TABLE t AS SELECT n AS a, n % 1000003 + 1 AS b FROM factors")
    for name, sign in zip(("add", "sub", "mul", "div", "mod"), "+-*/%"):
        calls = f"bignum_{name}(a, b)", f"a {sign} b"
        agree(name, *(host.rows(f"SELECT {call} FROM t LIMIT 10000") for call in calls))
        times = side_by_side(*(query(host, f"SELECT count({call}) FROM t") for call in calls),
                             rounds=11)
        compare(host, " against ".join(calls), *(time / 2_000_000 for time in times), at_most=1.3)


def huge():
    """Time per row on ten 400,000-bit integers, read and written in decimal, against peers"""
    values = numbers(10, 400_000)
    flint, pari = Program(values, "flint_tree"), Pari(values, "stern")
    loop = Program(values[:1], "bit_loop")
    for host in both_hosts():
        create(host, "t", "text", map(str, values))
        sql = "SELECT CAST(stern(n) AS text) FROM t"
        in_flint, ours, in_pari, in_loop = side_by_side(flint, query(host, sql), pari, loop,
                                                        rounds=11)
        agree("huge", column(host, sql), flint.answers, pari.answers)
        agree("huge", loop.answers, pari.answers[:1])
        compare(host, "a product tree in C on FLINT / stern(n)", in_flint / 10, ours / 10,
                at_least=1.4)
        compare(host, "a product tree in PARI/GP / stern(n)", in_pari / 10, ours / 10, at_least=3)
        compare(host, "the paper's bit loop in C on GMP / stern(n)", in_loop, ours / 10,
                at_least=20)


def scalars():
    """Time per row on 200,000 random 256-bit integers, against peers"""
    values = numbers(200_000, 256)
    for host in both_hosts():
        types = ["text"] if host.name == "sqlite" else ["text", "numeric"]
        for column_type in types:
            create(host, f"t_{column_type}", column_type, map(str, values))
        for call, function in ("stern(n)", "stern"), ("bsd_count(n, 257)", "n->bsd_count(n, 257)"):
            others = {"PARI/GP": Pari(values, function)}
            if function == "stern":
                others["the paper's bit loop in C on GMP"] = Program(values, "bit_loop")
            jobs = [query(host, f"SELECT count({call}) FROM t_{t}") for t in types]
            times = [t / len(values) for t in side_by_side(*jobs, *others.values(), rounds=5)]
            for column_type, ours in zip(types, times):
                agree(call, sorted(column(host, f"SELECT {call} FROM t_{column_type}")),
                      *(sorted(other.answers) for other in others.values()))
                for name, theirs in zip(others, times[len(types):]):
                    compare(host, f"{name} / {call}, n as {column_type}", theirs, ours,
                            at_least=20 if name == "PARI/GP" else 5)


def output():
    """Time per row on 200,000 random 256-bit integers, against stern(n)"""
    values = numbers(200_000, 256)
    definitions = {"stern_hex(n)": hex, "stern_binary(n)": bin,
                   "stern_bit_length(n)": int.bit_length}
    for host in both_hosts():
        for column_type in ["text"] if host.name == "sqlite" else ["text", "numeric"]:
            table = f"t_{column_type}"
            create(host, table, column_type, map(str, values))
            base, *times = side_by_side(*(query(host, f"SELECT count({call}) FROM {table}")
                                          for call in ("stern(n)", *definitions)), rounds=11)
            for (call, definition), time in zip(definitions.items(), times):
                rows = host.rows(f"SELECT n, {call} FROM {table} LIMIT 2000")
                agree(call, rows, [(n, definition(int(n))) for n, _ in rows])
                compare(host, f"{call} / stern(n), n as {column_type}", time / len(values),
                        base / len(values), at_most=1)


# Each entry is what to select, the table to select it from, and the greatest ratio.
DIGIT_WORK = [
    ("bsd_min_weight(n, 257)", "scalars", 1.2), ("bsd_weight(rep)", "reps", 1.2),
    ("bsd_value(rep)", "reps", 1.5), ("bsd_naf(n)", "scalars", 1.5),
    ("bsd_to_hyperbinary(rep)", "reps", 1.5), ("hyperbinary_to_bsd(rep)", "mapped", 1.5),
    ("bsd_digits(rep)", "reps", 3), ("bsd_wnaf(n, 5)", "scalars", 3),
    ("bsd_round(n, 8)", "scalars", 1.5), ("bsd_booth(n, 2)", "scalars", 3),
    ("bsd_booth(n, 4)", "scalars", 3), ("rep_a", "pairs, bsd_jsf(n, m)", 3),
    ("bsd_rank(rep)", "reps", 3), ("bsd_min_count(n, 257)", "scalars", 3),
    ("bsd_random(n, 257)", "scalars", 4), ("bsd_unrank(n, 257, rank)", "ranked", 4)]


def digits():
    """Time per row on 200,000 random 256-bit integers or representations, against stern(n)"""
    values = numbers(200_000, 256)
    for host in both_hosts():
        create(host, "scalars", "text", map(str, values))
        for table, sql in (
                ("reps", "bsd_random(n, 257) AS rep FROM scalars"),
                ("mapped", "bsd_to_hyperbinary(rep) AS rep FROM reps"),
                ("pairs", "n, coalesce(lag(n) OVER (), n) AS m FROM scalars"),
                ("ranked", "CAST(bsd_value(rep) AS text) AS n, bsd_rank(rep) AS rank FROM reps")):
            host.rows(f"CREATE TABLE {table} AS SELECT {sql}")
        agree("digits", sorted(values), sorted(column(host, "SELECT n FROM ranked")))
        agree("digits", *(sorted(host.rows(f"SELECT {sql}")) for sql in (
            "rep FROM reps", "hyperbinary_to_bsd(rep) FROM mapped",
            "bsd_unrank(n, 257, rank) FROM ranked")))

        host.rows("VACUUM")
        base = query(host, "SELECT count(stern(n)) FROM scalars")
        for call, source, target in DIGIT_WORK:
            times = side_by_side(query(host, f"SELECT count({call}) FROM {source}"), base,
                                 rounds=11)
            compare(host, f"{source.partition(', ')[2] or call} / stern(n)",
                    *(time / len(values) for time in times), at_most=target)


STERN_CTE = """
    WITH RECURSIVE s(m, a, b) AS (
        SELECT n, CAST(1 AS bigint), CAST(0 AS bigint) FROM t
        UNION ALL
        SELECT m / 2, a + (1 - m % 2) * b, b + m % 2 * a FROM s WHERE m > 0)
    SELECT b FROM s WHERE m = 0"""

REPS_CTE = """
    WITH RECURSIVE s(rest, j, rep) AS (
        SELECT CAST({n} AS bigint), {i}, CAST('' AS text)
        UNION ALL
        SELECT rest - d * (1 << (j - 1)), j - 1, rep || c
        FROM s, (SELECT -1 AS d, '-' AS c UNION ALL SELECT 0, '0' UNION ALL SELECT 1, '+') digits
        WHERE j > 0 AND abs(rest - d * (1 << (j - 1))) < (1 << (j - 1)))
    SELECT rep FROM s WHERE j = 0"""


def race(host, what, ours, theirs, at_least):
    agree(what, sorted(host.rows(ours)), sorted(host.rows(theirs)))
    jobs = [query(host, f"WITH s(x) AS ({sql}) SELECT count(x) FROM s") for sql in (theirs, ours)]
    compare(host, f"a recursive query / {what}", *side_by_side(*jobs, rounds=3), at_least=at_least)


def handwritten():
    """Time of a whole query, against the same computation written in plain SQL"""
    for host in both_hosts():
        create(host, "t", "bigint", numbers(20_000, 63))
        race(host, "stern of 20,000 integers of 63 bits", "SELECT stern(n) FROM t", STERN_CTE, 150)
        race(host, "bsd_reps(2796203, 23)", "SELECT rep FROM bsd_reps(2796203, 23)",
             REPS_CTE.format(n=2796203, i=23), 25)


SECTIONS = [words, operators, scalars, output, digits, huge, handwritten]
