"""A REAL of 2^63 or more stands for many integers, and no row may be guessed."""

import itertools
import math
import random
import sys

from .. import reference
from ..case import OnSQLite
from .test_big_integers import RELATIONS

QUOTE_IT = "rounded. To be exact, put the number in quotes, as in stern_integer('1e25')"
NEAR = "stern_series('2^70', '2^70+3')"


def bfile(values):
    return "oeis_bfile('{}')".format("\n".join(f"{n} {value}" for n, value in enumerate(values)))


def stands_for(real, n):
    try:
        rounded = float(n)
    except OverflowError:
        rounded = math.inf if n > 0 else -math.inf
    return math.nextafter(real, -math.inf) <= rounded <= math.nextafter(real, math.inf)


class RoundedOperands(OnSQLite):
    def test_an_unquoted_integer_never_finds_the_row_of_another(self):
        n = 2**70 + 1
        self.host.rows(f"CREATE TABLE t AS SELECT {n} AS k")
        for source, column in ((NEAR, "n"), ("stern_series(0, '1e30')", "n"),
                               ("bsd_sparse(0, '2^80', 2)", "n"),
                               ("stern_records('2^70', '2^70+3')", "n"),
                               (bfile([1, n]), "value"), (f"oeis_bfile('{n} 1')", "n"),
                               (f"oeis_terms('A000001 ,1,{n},')", "value"),
                               ("bsd_reps('1e70', 256)", "rank"),
                               (f"bsd_reps('{n}', 72)", "arg_n")):
            for condition in (f"= {n}", f"IN (-7, {n})", f"BETWEEN {n} AND {n + 1}", "= k",
                              f"> {n} LIMIT 1", "IN (SELECT k FROM t)"):
                sql = f"SELECT 1 FROM t CROSS JOIN {source} WHERE {column} {condition}"
                with self.subTest(sql), self.refused(QUOTE_IT):
                    self.host.rows_within(10**4, sql)
        with self.refused(QUOTE_IT):
            self.host.rows(f"SELECT * FROM {NEAR} WHERE n = ?", float(n))
        self.assertEqual(self.host.rows(f"SELECT * FROM {NEAR} WHERE n = '{n}'"), [(str(n), 71)])

    def test_every_comparison_at_the_edges_of_rounding(self):
        """The answer is an error just if the REAL stands for a row."""
        outcomes = set()
        for size, sign in itertools.product(
                [2.0**63, 2.0**70, 1e20, 1e23, 3.0**50, sys.float_info.max, math.inf], [1, -1]):
            real, middle = sign * size, sign * int(min(size, sys.float_info.max))
            unit = 2**(middle.bit_length() - 55)
            for steps, offset in itertools.product(range(-7, 8), (-1, 0, 1)):
                values = [-10**40, 5, middle + steps * unit + offset, 10**40]
                is_error = stands_for(real, values[2])
                outcomes.add((real, is_error))
                for text, holds in RELATIONS.items():
                    sql = f"SELECT value FROM {bfile(values)} WHERE value {text} ?"
                    if is_error:
                        with self.refused(QUOTE_IT):
                            self.host.rows(sql, real)
                    else:
                        self.assertEqual(self.host.integers(sql, real),
                                         [(v,) for v in values if holds(v, real)], (sql, real))
        self.assertEqual(len(outcomes), 7 * 2 * 2)

    def test_a_short_decimal_is_no_exception(self):
        with self.refused(QUOTE_IT):
            self.host.rows("SELECT min(n) FROM stern_series(0, '1e40') WHERE n >= 1e25")
        self.assertEqual(self.host.value(f"SELECT count(*) FROM {NEAR} WHERE n < 1e30"), 4)

    def test_infinity_is_beyond_every_double(self):
        for condition, count in (("n < 9e999", 4), (f"n < {2**1030}", 4), ("n > -9e999", 4),
                                 ("n >= 9e999", 0), ("n != 9e999", 4), ("n IN (1, 9e999)", 0)):
            self.assertEqual(self.host.value(f"SELECT count(*) FROM {NEAR} WHERE {condition}"),
                             count, condition)
        with self.refused(QUOTE_IT):
            self.host.rows("SELECT n FROM stern_series('2^5000', '2^5000') WHERE n < 9e999")

    def test_a_literal_that_sqlite_reads_as_the_wrong_double(self):
        """Each literal is just past the middle between two doubles."""
        source = random.Random(7)
        for n in [193941383819408064524,
                  *((source.randrange(2**53, 2**54) | 1) * 2**30 + 1 for _ in range(200))]:
            with self.subTest(n), self.refused(QUOTE_IT):
                self.host.rows(f"SELECT n FROM stern_series('{n}', '{n}') WHERE n = {n}")

    def test_every_rank_beyond_64_bits_is_in_doubt(self):
        select = "SELECT rep FROM bsd_reps('1e70', 256) WHERE"
        self.assertEqual(self.host.rows(f"{select} rank < 1e25 ORDER BY rank LIMIT 1"),
                         [(next(reference.search(10**70, 256)),)])
        self.assertEqual(self.host.rows(f"{select} rank > 1e40"), [])
        for rest in "rank > 1e25", "rank < 1e40 ORDER BY rank DESC", f"rank >= {2**63}":
            with self.subTest(rest), self.refused(QUOTE_IT):
                self.host.rows(f"{select} {rest} LIMIT 1")

    def test_a_scan_that_does_not_reach_the_row_succeeds(self):
        for rest in (f"n < {2**70} LIMIT 2", f"n != {2**70} LIMIT 2", f"n < {2**70} AND n < 2",
                     f"value < {2**65} LIMIT 2"):
            self.assertEqual(
                self.host.rows_within(1000, f"SELECT n FROM stern_series(0, '1e40') WHERE {rest}"),
                [(0,), (1,)], rest)
        self.assertEqual(self.host.rows(f"SELECT * FROM bsd_reps(5, 4) WHERE rank < {2**70}"),
                         reference.bsd_reps(5, 4))

    def test_a_join_finds_a_doubtful_row_through_the_automatic_index(self):
        source = random.Random(6)
        values = [source.randrange(-2**bits, 2**bits) for bits in [9, 62, 64, 99, 1030] * 200]
        join = f"SELECT count(value) FROM t LEFT JOIN {bfile(values)} ON value = k"
        self.host.rows("CREATE TABLE t (k)")
        self.host.load("t", [*map(str, values), *(3.0**50 * k for k in range(1, 9999)),
                             *map(str, values)])
        polls = []
        self.host.connection.set_trace_callback(polls.append)
        self.assertEqual(self.host.value(join), 2 * sum(map(values.count, values)))
        self.assertLess(len(polls), 30)

        for value in values[3:40:5]:
            self.host.rows("INSERT INTO t VALUES (?)", float(value))
            with self.refused(QUOTE_IT):
                self.host.rows(join)
            self.host.rows("DELETE FROM t WHERE rowid = last_insert_rowid()")

    def test_the_automatic_index_finds_a_row_that_rounds_to_a_neighbour(self):
        """The index groups 2^16 doubles, and these are around the end of such a group."""
        self.host.rows("CREATE TABLE t (k)")
        self.host.load("t", [3.0**50 * k for k in range(1, 300)])
        middles = [2**70 + step * 2**18 for step in range(0xAAA8, 0xAAAE)]
        for n, real in [*((n, n + side * 2.0**18) for n in middles for side in (-1, 1)),
                        (2**1030, math.inf), (2**63 - 1000, 2.0**63)]:
            self.host.rows("INSERT INTO t VALUES (?)", real)
            with self.subTest(n), self.refused(QUOTE_IT):
                self.host.rows(f"SELECT n FROM t LEFT JOIN {bfile([*range(99), n])} ON value = k")
            self.host.rows("DELETE FROM t WHERE rowid = last_insert_rowid()")
