"""A REAL of 2^63 or more stands for every integer that rounds to it, and no row may be guessed."""

import itertools
import random

from .. import reference
from ..case import OnSQLite
from .test_big_integers import RELATIONS

QUOTE_IT = "may have been rounded. To be exact, put the number in quotes"
NEAR = "stern_series('2^70', '2^70+3')"


def bfile(values):
    return "oeis_bfile('{}')".format("\n".join(f"{n} {value}" for n, value in enumerate(values)))


def is_short(real):
    return float(f"{real:.15g}") == real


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
        """The answer is an error just if a row rounds to the REAL, unless that is a short bound."""
        outcomes = set()
        for real, sign in itertools.product([2.0**63, 2.0**70, 1e20, 1e23, 3.0**50], [1, -1]):
            real *= sign
            unit = 2**(int(real).bit_length() - 55)
            for steps, offset in itertools.product(range(-3, 4), (-1, 0, 1)):
                values = [-10**40, 5, int(real) + steps * unit + offset, 10**40]
                for text, holds in RELATIONS.items():
                    is_bound = text in ("<", "<=", ">", ">=") and is_short(real)
                    is_error = float(values[2]) == real and not is_bound
                    outcomes.add((text, is_error))
                    sql = f"SELECT value FROM {bfile(values)} WHERE value {text} ?"
                    if is_error:
                        with self.refused(QUOTE_IT):
                            self.host.rows(sql, real)
                    else:
                        self.assertEqual(self.host.integers(sql, real),
                                         [(v,) for v in values if holds(v, real)], (sql, real))
        self.assertEqual(len(outcomes), 2 * len(RELATIONS))

    def test_a_short_decimal_is_a_bound_unless_it_is_both_ends(self):
        series = "SELECT n FROM stern_series('1e20-2', '1e20+2') WHERE"
        for condition, offsets in (("n < 1e20", [-2, -1]), ("n >= 1e20", [0, 1, 2]),
                                   ("n BETWEEN 1e20 AND 2e20", [0, 1, 2]),
                                   ("n BETWEEN 2e20 AND 2e20", []),
                                   ("n >= 1e20 AND value <= 1e20", [0, 1, 2])):
            self.assertEqual(self.host.integers(f"{series} {condition}"),
                             [(10**20 + k,) for k in offsets], condition)
        for condition in (f"n BETWEEN {10**20 + 1} AND {10**20 + 2}", "n = 1e20", "n != 1e20",
                          "n <= 1e20 AND n >= 1e20"):
            with self.subTest(condition), self.refused(QUOTE_IT):
                self.host.rows(f"{series} {condition}")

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
