"""What SQLite offers a set, rightly or not, on every version of it."""

import itertools
import sqlite3

from .. import reference
from ..case import OnSQLite
from ..needs import requires
from ..slow_calls import LONG_RUNNING, prepare

R = "bsd_reps('1e70', 256)"
WIDE = (2**21 // 3, 22)  # with more rows than are read in order under a prefix that is only a hint


class Pushdown(OnSQLite):
    def setUp(self):
        super().setUp()
        self.host.rows("CREATE TABLE t AS SELECT 1 AS x")

    def column(self, sql):
        return [value for value, in self.host.rows(sql)]


class OuterJoins(Pushdown):
    def check_left_join(self, source, condition, matches):
        computed = f"SELECT {condition} AS flag FROM {source}"
        self.host.rows(f"CREATE VIEW v AS {computed}")
        for sql in (f"SELECT count(*), count(x) FROM {source} LEFT JOIN t ON {condition}",
                    f"WITH s AS ({computed}) SELECT count(*), count(x) FROM s LEFT JOIN t ON flag",
                    "SELECT count(*), count(x) FROM v LEFT JOIN t ON flag"):
            self.assertEqual(self.host.rows(sql), [(5, matches)], sql)
        self.host.rows("DROP VIEW v")

    def test_the_left_keeps_every_row(self):
        for case in (("bsd_reps(5, 4)", "rep LIKE '+%'", 3), ("bsd_reps(5, 4)", "rep GLOB '0*'", 2),
                     ("bsd_reps(5, 4)", "like('+%', rep)", 3),
                     ("bsd_reps(5, 4)", "rep LIKE NULL", 0),
                     ("stern_series(1, 5)", "value != 1", 2),
                     ("stern_series(1, 5)", "n IS NOT 2", 4),
                     ("stern_series(1, 5)", "arg_stop != 5", 0)):
            self.check_left_join(*case)

    def test_the_left_keeps_every_row_under_a_conjunction(self):
        # SQLite 3.31 loses these rows from an ordinary table too.
        self.needs_sqlite("3.40")
        self.check_left_join("stern_series(1, 5)", "n != 2 AND n > 3", 2)

    def test_a_long_set_gives_each_row_once_whichever_come_first(self):
        reps = [rep for rep, _, _ in reference.listed_reps(*WIDE)]
        self.assertGreater(len(reps), 10000)
        for prefix in "0+", "+", "-":
            join = f"SELECT rep FROM bsd_reps{WIDE} LEFT JOIN t ON rep LIKE '{prefix}%'"
            self.assertEqual(sorted(self.column(join)), sorted(reps))
            self.assertEqual(self.column(f"{join} ORDER BY rank"), reps)
            self.assertEqual(
                self.column(f"SELECT rep FROM bsd_reps{WIDE} WHERE rep LIKE '{prefix}%'"),
                [rep for rep in reps if rep.startswith(prefix)])


class Prefixes(Pushdown):
    def test_a_prefix_seeks_whatever_the_schema_and_the_authorizer(self):
        self.host.rows("CREATE VIEW unused AS "
                       "SELECT * FROM bsd_reps(5, 4) LEFT JOIN t ON rep LIKE '+%'")
        self.host.connection.set_progress_handler(lambda: True, 1000)
        self.host.connection.set_authorizer(
            lambda action, *_: sqlite3.SQLITE_DENY * (action == sqlite3.SQLITE_PRAGMA))
        for prefix, source in itertools.product(
                ["+", "0+", "0"], [f"{R} full_set WHERE", f"t LEFT JOIN {R} full_set ON",
                                   f"{R} full_set LEFT JOIN t ON x = weight WHERE"]):
            self.assertEqual(
                self.host.value(f"SELECT rep FROM {source} full_set.rep LIKE '{prefix}%' LIMIT 1"),
                next(reference.search(10**70, 256, prefix=prefix)))

    def test_a_range_of_text_seeks_on_every_version(self):
        self.host.connection.set_progress_handler(lambda: True, 1000)
        self.assertEqual(self.column(f"SELECT rep FROM {R} WHERE rep BETWEEN '-' AND '-~'"), [])
        self.assertEqual(
            self.host.value(f"SELECT rep FROM {R} WHERE rep >= '00' AND rep < '01' "
                            "ORDER BY rank DESC LIMIT 1"),
            next(reference.search(10**70, 256, prefix="00", backward=True)))

    @requires("time")
    def test_a_prefix_that_cannot_seek_still_ends(self):
        for rest in "'-%'", "'0%' ORDER BY rank DESC":
            sql = f"SELECT count(*) FROM (SELECT rep FROM {R} CROSS JOIN t " \
                  f"WHERE rep LIKE {rest} LIMIT 1)"
            if self.host.version >= (3, 53, 2):
                self.assertEqual(self.host.value(sql), "ORDER" in rest)
            else:
                with self.refused("write rep BETWEEN '0-' AND '0-~'"):
                    self.host.rows(sql)

    def test_a_scan_locks_no_database(self):
        path = self.scratch() / "other"
        writer = self.sqlite(path)
        writer.rows("CREATE TABLE u (x)")
        writer.rows("PRAGMA busy_timeout = 0")
        self.host.rows("ATTACH ? AS other", str(path))
        self.host.rows("BEGIN")
        self.assertEqual(self.host.value("SELECT count(*) FROM stern_series(1, 5), bsd_reps(5, 4) "
                                         "WHERE value != 3 AND rep LIKE '0%'"), 8)
        writer.rows("INSERT INTO u VALUES (1)")


class Lists(Pushdown):
    def test_a_list_of_numbers_finds_what_it_finds_in_a_table(self):
        self.host.rows("CREATE TABLE ints (x INTEGER)")
        self.host.rows("INSERT INTO ints VALUES (12), (100), (7)")
        self.assertEqual(
            self.column("SELECT rep FROM hyperbinary_reps(4) WHERE rep IN (SELECT x FROM ints)"),
            ["100", "012"])

    def test_a_list_of_representations_seeks(self):
        reps = list(itertools.islice(reference.search(10**70, 256, prefix="+"), 3))
        self.host.connection.set_progress_handler(lambda: True, 1000)
        self.assertEqual(self.column(f"SELECT rep FROM {R} "
                                     f"WHERE rep IN (NULL, '+', {str(reps)[1:-1]}) "
                                     "ORDER BY bsd_rank(rep)"), reps)

    def test_a_list_is_read_again_just_if_it_may_have_changed(self):
        """Some of these keep their length and their ends, or change only now and then."""
        self.needs_sqlite("3.38")
        self.host.rows("CREATE TABLE p AS SELECT CAST(3 * n AS text) AS y FROM stern_series(0, 99)")
        self.host.rows("CREATE TABLE u AS SELECT n AS x FROM stern_series(0, 299)")
        for extra, members in (("", lambda x: []), (" UNION ALL SELECT x + 1", lambda x: [x + 1]),
                               (" UNION ALL SELECT x / 100 * 100", lambda x: [x // 100 * 100])):
            expected = [(x, n) for x in range(300) for n in range(x, x + 4)
                        if (n % 3 == 0 and n < 300) or n in members(x)]
            rest = f"stern_series(x, x + 3) WHERE n IN (SELECT y FROM p{extra})"
            self.assertEqual(self.host.rows(f"SELECT x, n FROM u, {rest}"), expected)
            self.assertEqual(self.host.value(f"SELECT sum((SELECT count(*) FROM {rest})) FROM u"),
                             len(expected))

    def test_a_list_that_shrinks_for_a_while_is_not_taken_for_constant(self):
        self.needs_sqlite("3.38")
        self.host.rows("CREATE TABLE u AS SELECT n AS x FROM stern_series(0, 299)")
        for length in 0, 1, 2, 17:
            self.assertEqual(
                self.column("SELECT n FROM u, stern_series(x, x) WHERE n IN (SELECT v.x FROM u v "
                            f"WHERE v.x < {length} OR u.x NOT BETWEEN 2 AND 249)"),
                [x for x in range(300) if x < length or not 2 <= x <= 249])

    def test_a_constant_list_is_not_read_at_each_rescan(self):
        """Each reading of these members takes work enough for a poll, which a trace shows."""
        self.needs_sqlite("3.38")
        self.host.rows("CREATE TABLE p AS SELECT n || '*3^20000' AS y FROM stern_series(0, 129)")
        polls = []
        self.host.connection.set_trace_callback(polls.append)

        def work(rescans):
            polls.clear()
            self.assertEqual(self.host.value(
                f"SELECT count(*) FROM stern_series(0, {rescans}) a "
                "CROSS JOIN stern_series(a.n, a.n) b WHERE b.value IN (SELECT y FROM p)"), 1)
            return len(polls)

        self.assertGreater(work(20), work(2) + 5)
        if self.host.version < (3, 55):
            self.assertLess(work(400), work(20) + 3)
        else:  # The detector of constant lists is off, so every rescan reads the list.
            self.assertGreater(work(400), 10 * work(20))


class Collations(Pushdown):
    def test_a_comparison_is_by_value_whatever_its_collation(self):
        for start, condition, expected in (
                (0, "n > '9' COLLATE BINARY", [10, 11]), (0, "n COLLATE BINARY < '2'", [0, 1]),
                (0, "'9' COLLATE NOCASE >= n", range(10)), (0, "n > 9 COLLATE BINARY", [10, 11]),
                (0, "n = '09' COLLATE RTRIM", [9]), (0, "n > '9' COLLATE bignum", [10, 11]),
                (10**20 - 2, "n > '9' COLLATE BINARY", range(10**20 - 2, 10**20 + 10))):
            self.assertEqual(self.host.integers(
                f"SELECT n FROM stern_series('{start}', '{start + 11}') WHERE {condition}"),
                [(n,) for n in expected], condition)

    def test_the_column_of_a_view_may_be_on_either_side(self):
        self.host.rows("CREATE TABLE bounds AS SELECT '9e19' AS x")
        self.host.rows("CREATE VIEW p AS SELECT stern_integer(x) AS lo FROM bounds")
        for condition in "lo <= n", "n >= lo", "lo < n":
            self.assertEqual(self.host.value(
                f"SELECT count(*) FROM p CROSS JOIN stern_series('1e20', '1e20+2') "
                f"WHERE {condition}"), 3, condition)

    def test_imported_text_compares_by_value_only_where_it_is_pushed_down(self):
        self.host.rows("CREATE TABLE csv (n TEXT)")
        self.host.rows("INSERT INTO csv VALUES (4)")
        for source, count in (("{} JOIN csv USING (n)", 1), ("csv JOIN {} USING (n)", 1),
                              ("(SELECT trim(n) AS n FROM csv) JOIN {} USING (n)", 1),
                              ("csv LEFT JOIN {} USING (n) WHERE value", 1),
                              ("csv JOIN {} ON csv.n <= s.n", 2),
                              ("{} LEFT JOIN csv USING (n) WHERE coalesce(csv.n, 0)", 0),
                              ("{} WHERE EXISTS (SELECT 1 FROM csv WHERE csv.n = s.n "
                               "LIMIT 1 OFFSET 0)", 0),
                              ("{} WHERE n NOT IN (SELECT n FROM csv)", 3)):
            self.assertEqual(
                self.host.value(f"SELECT count(*) FROM {source.format('stern_series(3, 5) s')}"),
                count, source)


class Workarounds(Pushdown):
    """The manual recommends each of these in place of a query that SQLite gets wrong or slow."""

    def test_a_unary_plus_makes_a_compound_query_sort_for_itself(self):
        powers = {sign * 2**k for sign in (1, -1) for k in range(65)} | {0}
        wide, narrow = ({n for n in powers if low <= n <= 4} for low in (-2**64, -8))
        for operation, expected in ("INTERSECT", wide & narrow), ("EXCEPT", wide - narrow):
            for order in "", "ORDER BY 1":
                self.assertCountEqual(
                    map(int, self.column(f"SELECT +n FROM bsd_sparse('-2^64', 4, 1) {operation} "
                                         f"SELECT +n FROM bsd_sparse(-8, 4, 1) {order}")), expected)

    def test_a_unary_plus_keeps_an_integer_column_from_rounding_its_operand(self):
        self.host.rows("CREATE TABLE least (k INTEGER)")
        self.host.load("least", [-2**63])
        self.assertEqual(self.column("SELECT +k = stern_integer('-2^63-1') FROM least"), [0])

    def test_a_row_value_list_in_one_form_gives_each_row_once(self):
        self.assertEqual(self.host.rows(
            "SELECT * FROM stern_series(0, 9) WHERE (n, value) IN (SELECT stern_integer(column1), "
            "stern_integer(column2) FROM (VALUES (5, 3), ('5', 3)))"), [(5, 3)])

    def test_a_union_or_a_join_seeks_by_several_ranges(self):
        select = "SELECT n FROM stern_series(0, '1e30') WHERE n BETWEEN"
        for sql in (f"{select} 1 AND 2 UNION {select} 7 AND 8",
                    "WITH ranges (low, high) AS (VALUES (1, 2), (7, 8)) SELECT n FROM ranges "
                    "CROSS JOIN stern_series(0, '1e30') WHERE n BETWEEN low AND high"):
            self.assertEqual(self.host.rows_within(1000, sql), [(1,), (2,), (7,), (8,)])

    def test_separate_subqueries_find_the_least_and_the_greatest(self):
        self.needs_sqlite("3.40")
        self.assertEqual(
            self.host.rows_within(1000, "SELECT (SELECT min(n) FROM stern_series(0, '1e30')), "
                                        "(SELECT max(n) FROM stern_series(0, '1e30'))"),
            [(0, str(10**30))])


class ProgressHandlers(Pushdown):
    @requires("time")
    def test_one_stops_each_long_call(self):
        """The statement's own steps are too few for it to be called."""
        for name in LONG_RUNNING:
            sql = prepare(self.host, name)
            self.host.connection.set_progress_handler(lambda: True, 1000)
            with self.subTest(name), self.refused("interrupted"):
                self.host.rows(sql)
            self.host.connection.set_progress_handler(None, 0)

    def test_one_is_called_between_tests_of_long_primes(self):
        self.host.connection.set_progress_handler(lambda: True, 1000)
        for n in "2^1279 - 1", "2^4096 + 1":
            with self.refused("interrupted"):
                self.host.rows("SELECT stern_is_probable_prime(?1), stern_is_probable_prime(?1)", n)

    def test_one_is_called_while_a_list_is_read(self):
        """The list is built once, and then read at each rescan because its field is an argument."""
        self.needs_sqlite("3.38")
        self.host.rows("CREATE TABLE p AS SELECT n FROM stern_series(1, 50000)")
        self.host.rows("CREATE TABLE u AS SELECT n AS x FROM stern_series(1, 100)")
        rescans = []
        self.host.connection.create_function("note_rescan", 1, lambda x: rescans.append(x) or 0)
        self.host.connection.set_progress_handler(lambda: len(rescans) > 1, 1000)
        with self.refused("interrupted"):
            self.host.rows("SELECT (SELECT n FROM stern_series WHERE arg_start = note_rescan(x) "
                           "AND arg_stop IN (SELECT n FROM p) LIMIT 1) FROM u")
        self.assertEqual(rescans, [1, 2])

    def test_one_of_any_period_stops_a_scan_that_finds_nothing(self):
        scan = "SELECT n FROM stern_series(0, '1e30') WHERE value = 1000000000000000000 LIMIT 1"
        for period, sql in (1000, scan), (100000, scan), (1000, "SELECT bignum_sum('7^5000000')"):
            self.host.connection.set_progress_handler(lambda: True, period)
            with self.refused("interrupted"):
                self.host.rows(sql)
            self.assertEqual(self.host.value("SELECT stern(11)"), 5)
