"""Integers past 64 bits are text in SQLite, and must still compare and add up by value."""

import itertools
import operator
import random

from .. import reference
from ..case import OnSQLite

VALUES = [-3 * 10**19, -2**63 - 1, -2**63, -5, 0, 5, 2**63 - 1, 2**63, 9 * 10**19, 10**20]
BFILE = "oeis_bfile('{}')".format("\n".join(f"{n} {value}" for n, value in enumerate(VALUES)))
RELATIONS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le,
             ">": operator.gt, ">=": operator.ge, "IS": operator.eq, "IS NOT": operator.ne}


def spellings(n):
    return [f"'{n}'", f"'{n:#x}'", f"'{n:,}'", f"'{n}*2^0'", *[str(n)] * (abs(n) < 2**63)]


class Columns(OnSQLite):
    def values(self, sql):
        return [value for value, in self.host.integers(sql)]

    def test_comparisons_are_by_value_in_any_spelling(self):
        for n in VALUES:
            for operand in spellings(n):
                is_standard = operand == (str(n) if -2**63 <= n < 2**63 else f"'{n}'")
                for text, holds in RELATIONS.items():
                    sql = f"SELECT value FROM {BFILE} WHERE value {text} {operand}"
                    if holds is operator.ne and not is_standard:
                        with self.refused(f"write stern_integer({operand})"):
                            self.values(sql)
                    else:
                        self.assertEqual(self.values(sql), [v for v in VALUES if holds(v, n)], sql)
        self.assertEqual(
            self.values(f"SELECT value FROM {BFILE} WHERE value BETWEEN -4e19 AND -9e18"),
            VALUES[:3])

    def test_a_member_that_is_spelt_twice_gives_one_row(self):
        self.needs_sqlite("3.38")
        self.assertEqual(
            self.values(f"SELECT value FROM {BFILE} WHERE value IN ('5', 5, '1e20', 7)"),
            [5, 10**20])

    def test_a_series_compares_by_value(self):
        for condition, expected in (("n < '9'", range(9)), ("n = '5'", [5]),
                                    ("n < '1e30'", range(21)),
                                    ("value = '0x7'", [19]), ("n >= '2^4' AND value < '3'", [16])):
            self.assertEqual(self.values(f"SELECT n FROM stern_series(0, 20) WHERE {condition}"),
                             list(expected))

    def test_what_is_no_integer_keeps_its_meaning(self):
        self.host.rows("CREATE TABLE copy (n, value COLLATE bignum)")
        self.host.rows(f"INSERT INTO copy SELECT * FROM {BFILE}")
        for operand in "2.5", "-5.5", "'abc'", "'2.5'", "''", "x'35'", "NULL":
            for text in RELATIONS:
                self.assertEqual(
                    *(self.values(f"SELECT value FROM {source} WHERE value {text} {operand}")
                      for source in (BFILE, "copy")), (text, operand))

    def test_text_sorts_by_value_in_every_column(self):
        self.assertEqual(self.values(f"SELECT max(value) FROM {BFILE}"), [10**20])
        source = f"bsd_weights('{reference.SECP256K1_ORDER}', 257)"
        commonest = max(self.host.integers(f"SELECT count, weight FROM {source}"))[1]
        self.assertEqual(self.values(f"SELECT weight FROM {source} ORDER BY count DESC LIMIT 1"),
                         [commonest])

    def test_a_join_finds_any_spelling(self):
        self.host.rows(f"CREATE TABLE a AS SELECT '0{10**20}' AS k UNION ALL SELECT '1e20'")
        for join in "stern_series('1e20', '1e20') JOIN a", "a JOIN stern_series('1e20', '1e20')":
            for condition in "n = k", "k = n":
                self.assertEqual(self.host.value(f"SELECT count(*) FROM {join} ON {condition}"), 2)


class Aggregates(OnSQLite):
    def test_every_frame_of_a_window(self):
        source = random.Random(4)
        numbers = [source.choice([None, source.choice(VALUES), source.randrange(-2**200, 2**200)])
                   for _ in range(300)] + [None] * 9 + [*range(40, 0, -1), *range(40)]
        self.host.rows("CREATE TABLE t (x)")
        self.host.load("t", [n if n is None else source.choice([str, hex])(n) for n in numbers])
        for before, after in (0, 0), (3, 1), (30, 0), (0, 999), (999, 0):
            rows = self.host.rows(
                "SELECT bignum_sum(x) OVER w, bignum_min(x) OVER w, bignum_max(x) OVER w FROM t "
                "WINDOW w AS (ORDER BY rowid "
                f"ROWS BETWEEN {before} PRECEDING AND {after} FOLLOWING)")
            for k, row in enumerate(rows):
                frame = [n for n in numbers[max(k - before, 0):k + after + 1] if n is not None]
                self.assertEqual([value if value is None else int(value) for value in row],
                                 [f(frame) if frame else None for f in (sum, min, max)])

    def test_groups_and_types(self):
        self.assertEqual(
            self.host.rows(
                f"SELECT bignum_sum(value), bignum_min(value), bignum_max(value) FROM {BFILE} "
                "GROUP BY n BETWEEN 3 AND 5"),
            [(str(sum(VALUES)), str(min(VALUES)), str(max(VALUES))), (0, -5, 5)])
        self.assertEqual(self.host.rows("SELECT bignum_sum(1), bignum_max(1) WHERE 0"),
                         [(None, None)])
        self.assertEqual(
            int(self.host.value("SELECT bignum_sum(count) FROM bsd_weights('1e70', 257)")),
            reference.bsd_count(10**70, 257))

    def test_bad_input_is_refused(self):
        for name in "bignum_sum", "bignum_min", "bignum_max":
            for value, words in (("2.5", "not a whole"), ("'x'", "not an integer"),
                                 ("1e30", "float")):
                with self.refused(f"{name}: x is {words}"):
                    self.host.rows(f"SELECT {name}(column1) FROM (VALUES (1), ({value}))")
        with self.refused("bignum_sum: an integer is past the limit"):
            self.host.rows("SELECT bignum_sum('2^16777215') FROM (VALUES (1), (2))")


class Operators(OnSQLite):
    def test_they_are_sqls_own_at_any_size(self):
        source = random.Random(5)
        numbers = [*VALUES, 1, -1, 2, 2**32, -3037000500, 2**64, 1 - 2**128,
                   *(source.randrange(-2**bits, 2**bits) for bits in (9, 40, 62, 65, 256, 3000))]
        for a, b in itertools.product(numbers, repeat=2):
            quotient = b and abs(a) // abs(b) * (-1 if (a < 0) != (b < 0) else 1)
            exact = [a + b, a - b, a * b, *([quotient, a - quotient * b] if b else [None, None])]
            expected = [(*(x if x is None or -2**63 <= x < 2**63 else str(x) for x in exact),)]
            for spell in hex, lambda n: n if -2**63 <= n < 2**63 else str(n):
                self.assertEqual(self.host.rows(
                    "SELECT bignum_add(?1, ?2), bignum_sub(?1, ?2), bignum_mul(?1, ?2), "
                    "bignum_div(?1, ?2), bignum_mod(?1, ?2)", spell(a), spell(b)), expected)

    def test_null_bad_input_and_indexes(self):
        self.host.rows("CREATE TABLE t (k TEXT)")
        for name in "add", "sub", "mul", "div", "mod":
            self.assertEqual(
                self.host.rows(f"SELECT bignum_{name}(NULL, 'x'), bignum_{name}(1, NULL)"),
                [(None, None)])
            self.host.rows(f"CREATE INDEX by_{name} ON t (bignum_{name}(k, 3))")
            for arguments, words in (("1e30, 1", "a is floating point"),
                                     ("1, 2.5", "b is not a whole")):
                with self.refused(f"bignum_{name}: {words}"):
                    self.host.rows(f"SELECT bignum_{name}({arguments})")
        for name in "add", "mul":
            with self.refused(f"bignum_{name}: the result is past the limit"):
                self.host.rows(f"SELECT bignum_{name}('2^16777215', '2^16777215')")

    def test_a_long_one_can_be_stopped(self):
        self.host.connection.set_progress_handler(lambda: True, 1000)
        for name in "mul", "div", "mod":
            with self.refused("interrupted"):
                self.host.rows(f"SELECT bignum_{name}(?, ?) IS NULL", hex(2**9000000 // 3),
                               hex(2**4000000 // 7))
