"""Quoted integers that SQLite compares by itself, and the notes by which a set finds out."""

import shutil

from ..case import OnSQLite
from ..hosts import MODULE, QueryError

S = "stern_series('2^70', '2^70+9')"
NUMBERS = [str(2**70 + k) for k in range(10)]
BAD = f"SELECT count(*) FROM {S} WHERE n NOT IN ('2^70+2')"
ADVICE = "SQLite compares '2^70+2' as text in this query. To compare it by value, write " \
         "stern_integer('2^70+2')."


class QuotedOperands(OnSQLite):
    def count(self, rest):
        return self.host.value(f"SELECT count(*) FROM {rest}")

    def test_what_sqlite_compares_itself_is_refused_and_the_advice_works(self):
        for template, answer in (
                ("SELECT count(*) FROM {S} WHERE n NOT IN ({x})", 9),
                ("SELECT count(*) FROM {S} WHERE n < {x} OR value = 0", 2),
                ("SELECT count(*) FROM {S} WHERE NOT n > {x}", 3),
                ("SELECT count(*) FROM {S} WHERE n != {x}", 9),
                ("SELECT count(*) FROM {S} WHERE (n, 1) > ({x}, 0)", 8),
                ("SELECT count(*) FILTER (WHERE n > {x}) FROM {S}", 7),
                ("SELECT sum(CASE n WHEN {x} THEN 1 END) FROM {S}", 1),
                ("SELECT count(*) FROM (SELECT n FROM {S} LIMIT 99) WHERE n > {x}", 7),
                ("SELECT count(*) FROM (SELECT n FROM {S} GROUP BY n HAVING +n > {x})", 7),
                ("SELECT count(y) FROM {S} LEFT JOIN (SELECT 1 AS y) ON n > {x}", 7)):
            with self.subTest(template):
                self.assertEqual(
                    self.host.value(template.format(S=S, x="stern_integer('2^70+2')")), answer)
                with self.refused(ADVICE):
                    self.host.rows(template.format(S=S, x="'2^70+2'"))

    def test_a_subquery_that_ends_early_fails_at_its_next_run(self):
        with self.refused(ADVICE):
            self.count(f"stern_poly(11) t WHERE EXISTS (SELECT 1 FROM {S} "
                       "WHERE +n < '2^70+2' AND value >= t.power - 9 LIMIT 1 OFFSET 0)")

    def test_a_member_that_no_search_of_its_list_reaches(self):
        decimals = ", ".join(f"'{2**71 + k}'" for k in range(9))
        with self.refused(ADVICE):
            self.count(f"{S} WHERE n NOT IN ({decimals}, '2^70+2')")

    def test_a_list_that_is_left_to_the_set_may_mix_spellings(self):
        members = f"('2^70+2', '{NUMBERS[0]}', '{2**70 + 5:#x}')"
        self.assertEqual(self.count(f"{S} WHERE n IN {members}"), 3)
        self.assertEqual(
            self.count(f"{S} a CROSS JOIN {S} b WHERE +a.n > 0 AND b.n IN {members}"), 30)

    def test_text_that_is_no_integer_keeps_its_meaning_and_hides_nothing(self):
        words = " AND ".join(f"+n < 'word {k}'" for k in range(12))
        self.assertEqual(self.count(f"{S} WHERE {words}"), 10)
        with self.refused(ADVICE):
            self.count(f"{S} WHERE {words} AND +n < '2^70+2' AND +n < 'abc'")

    def test_a_plain_decimal_is_compared_by_value(self):
        self.assertEqual(self.count(f"{S} WHERE n NOT IN ('{NUMBERS[2]}', '+0{NUMBERS[3]}')"), 8)

    def test_a_long_text_is_quoted_in_part(self):
        for text in "0x" + "f" * 500, "1" + "\uff10" * 500:
            with self.refused(f"write stern_integer('{text[:20]}"):
                self.count(f"{S} WHERE +n < '{text}'")

    def test_a_utf16_database(self):
        self.host.rows("PRAGMA encoding = 'UTF-16le'")
        with self.refused(ADVICE):
            self.host.rows(BAD)

    def test_an_inequality_never_changes_a_column(self):
        join = "SELECT n, y FROM stern_series(4, 4) LEFT JOIN (SELECT 1 AS y) ON n != {}"
        self.assertEqual(self.host.rows(join.format("stern_integer('0x4')")), [(4, None)])
        self.assertEqual(self.host.rows(join.format("'0x5'")), [(4, 1)])
        if self.host.version < (3, 53, 2):
            with self.refused("write stern_integer('0x4')"):
                self.host.rows(join.format("'0x4'"))
        else:  # The set is not told of the condition.
            self.assertEqual(self.host.rows(join.format("'0x4'"))[0][0], 4)

    def test_an_inequality_fails_at_the_row_that_sqlite_would_keep(self):
        for rest, text in (("stern_series(3, 5) WHERE n != '4'", "4"),
                           ("stern_series(3, 5) WHERE value IS NOT '0x3'", "0x3"),
                           (f"{S} WHERE n != '2^70' COLLATE BINARY", "2^70"),
                           ("bsd_reps(5, 4) WHERE arg_n != '5'", "5"),
                           ("bsd_reps('0x5', 4) WHERE arg_n != 5", "0x5")):
            with self.subTest(rest), self.refused(f"write stern_integer('{text}')"):
                self.count(rest)
        self.assertEqual(self.count("bsd_reps('0x5', 4) WHERE arg_n != 6"), 5)
        self.assertEqual(self.count("bsd_reps(5, 4) WHERE arg_n != 5"), 0)

    def test_a_big_rank_may_be_an_expression(self):
        self.assertEqual(self.host.integers("SELECT bsd_rank(rep) FROM bsd_reps('1e70', 256) "
                                            "WHERE rank > '2^70' LIMIT 1"), [(2**70 + 1,)])


class Notes(OnSQLite):
    SORT = "SELECT x FROM stored ORDER BY x"

    def setUp(self):
        super().setUp()
        self.host.rows("CREATE TABLE stored (x COLLATE bignum)")
        self.host.load("stored", [*NUMBERS, "2^70+2", "0x10", "abc"])

    def start(self, sql):
        cursor = self.host.connection.execute(sql)
        self.addCleanup(cursor.close)
        return cursor

    def test_another_statement_does_not_fail_a_paused_scan(self):
        def fail():
            with self.refused(ADVICE):
                self.host.rows(BAD)

        paused_sort = self.start("SELECT x FROM stored WHERE x < '2^70+2'")
        for action in (lambda: self.host.rows(self.SORT), lambda: self.start(self.SORT).fetchone(),
                       paused_sort.fetchone, fail):
            found = []
            for n, in self.start(f"SELECT n FROM {S}"):
                found.append(n)
                action()
            self.assertEqual(found, NUMBERS)

    def test_a_statement_inside_a_function_does_not_fail_the_scan(self):
        self.host.connection.create_function("sort", 1, lambda n: len(self.host.rows(self.SORT)))
        self.assertEqual(self.host.value(f"SELECT sum(sort(n)) FROM {S}"), 130)

    def test_a_statement_fails_while_others_are_open(self):
        scan = self.start(f"SELECT n FROM {S}")
        for sql in BAD, f"SELECT n > '2^70+2' FROM {S}":
            with self.subTest(sql), self.refused(ADVICE):
                self.host.rows(sql)
        self.assertEqual([n for n, in scan], NUMBERS)

    def test_a_note_does_not_outlive_its_statement(self):
        for sql in self.SORT, f"SELECT n > '2^70+2' FROM {S} LIMIT 1":
            self.host.rows(sql)
            self.assertEqual(self.host.value(f"SELECT count(n) FROM {S}"), 10)

    def test_a_set_of_small_values_ignores_stored_text(self):
        self.assertEqual(self.host.rows(f"SELECT n, ({self.SORT}) FROM stern_series(1, 2)"),
                         [(1, NUMBERS[0]), (2, NUMBERS[0])])

    def test_another_connection_has_its_own_notes(self):
        def fail(_):
            with self.refused(ADVICE):
                other.rows(BAD)
            return 1

        other = self.sqlite()
        self.host.connection.create_function("fail", 1, fail)
        self.assertEqual(self.host.value(f"SELECT sum(fail(n)) FROM {S}"), 10)

    def test_the_extension_may_be_loaded_again(self):
        copy = shutil.copy(f"{MODULE}.so", self.scratch() / "copy.so")
        for path in MODULE, copy, MODULE:
            scan = self.start(f"SELECT n FROM {S}")
            self.host.connection.load_extension(str(path))
            self.assertEqual([n for n, in scan], NUMBERS)
            self.host.connection.load_extension(str(path))
            with self.refused(ADVICE):
                self.host.rows(BAD)


class ManyLists(OnSQLite):
    def outcome(self, condition, count):
        """Returns the rows, or None if the query is refused. A product of the lists is too slow."""
        sql = "SELECT n FROM stern_series(0, 100) WHERE " + " AND ".join([condition] * count)
        try:
            return sorted(n for n, in self.host.rows_within(10**6, sql))
        except QueryError as error:
            self.assertIn("too many conditions", str(error))
            return None

    def test_any_number_of_lists_is_answered_or_refused_at_once(self):
        pairs = "(n, value) IN (VALUES (1, 1), (2, 1), (3, 2), (5, 3), (7, 7))"
        has_lists = self.host.version >= (3, 38)
        for condition, always_answered in (("n IN (1, 2, 3, 5)", 32 if has_lists else 4),
                                           (pairs, 15 if has_lists else 4)):
            for count in 1, 2, 3, 4, 5, 15, 16, 32, 33, 40, 200:
                self.assertIn(self.outcome(condition, count),
                              [[1, 2, 3, 5]] + [None] * (count > always_answered), count)

    def test_a_join_may_have_any_number_of_equalities_on_one_column(self):
        self.needs_sqlite("3.38")
        self.host.rows("CREATE TABLE t AS SELECT n AS k FROM stern_series(1, 3)")
        tables = " CROSS JOIN ".join(f"t t{k}" for k in range(6))
        conditions = " AND ".join(f"n = t{k}.k" for k in range(6))
        self.assertEqual(self.host.rows(f"SELECT n FROM {tables} CROSS JOIN "
                                        f"stern_series(0, '1e30') WHERE {conditions}"),
                         [(1,), (2,), (3,)])
