"""The automatic index, and the join orders that depend on it. Queries are held to their work."""

import ctypes
import itertools

from .. import reference
from ..case import OnSQLite
from ..conformance.random_queries import SOURCES, StoredCopies

TERMS = [reference.stern(n) for n in range(3001)]
SERIES = "stern_series(0, 3000)"
TABLE_ROWS = 20000
ZEROS = 5000  # A scan for the value 0 can skip no part of the series.

# The extension polls SQLite after each 4 million units of work, which is about 250,000 scanned
# rows. A context also polls once early. Scanning SERIES for each of the ZEROS takes 60 polls.
FEW_POLLS = 8
STEPS_PER_ROW = 40


def bfile(terms):
    return "".join(f"{n} {value}\n" for n, value in enumerate(terms))


class Index(OnSQLite):
    def create(self, table, column, values):
        self.host.rows(f"CREATE TABLE {table} ({column})")
        self.host.load(table, values)

    def measure(self, sql, *parameters, rows=TABLE_ROWS):
        """Returns a query's result and its number of polls, which a trace shows as statements.
        SQLite itself may do only the work of a few passes over this many rows."""
        statements = []
        self.host.connection.set_trace_callback(lambda text: statements.append(text[:20]))
        result = self.host.rows_within(STEPS_PER_ROW * rows + 10**4, sql, *parameters)
        self.host.connection.set_trace_callback(None)
        return result, sum("stern_pulse" in text for text in statements)

    def check_linear(self, sql, expected, *parameters, **options):
        with self.subTest(sql[:200]):
            result, polls = self.measure(sql, *parameters, **options)
            self.assertEqual(result, [(expected,)])
            self.assertLess(polls, FEW_POLLS)

    def limit_heap(self, size):
        """The limit applies to the whole process, and the index may use a quarter of it."""
        self.addCleanup(self.host.rows, "PRAGMA soft_heap_limit = 0")
        self.host.rows(f"PRAGMA soft_heap_limit = {size}")


class Work(Index):
    def setUp(self):
        super().setUp()
        self.create("t", "value", range(-TABLE_ROWS + 200, 200))
        self.host.rows("CREATE INDEX by_value ON t (value)")
        self.create("u", "value", [*range(200), *[0] * ZEROS])
        self.matches = sum(term < 200 for term in TERMS)

    def test_a_set_that_must_be_the_inner_loop_is_indexed(self):
        distinct = len({term for term in TERMS[1::2] if term < 200})
        for source, parameters in (SERIES, []), ("stern_series(0, ?1)", [3000]):
            exists = f"EXISTS (SELECT 1 FROM {source} s WHERE s.value = u.value AND s.n % 2)"
            for rest, expected in (
                    (f"count(n) FROM u LEFT JOIN {source} USING (value)", self.matches + ZEROS),
                    (f"count(*) FROM u CROSS JOIN {source} USING (value)", self.matches + ZEROS),
                    (f"count(*) FROM u WHERE {exists}", distinct),
                    (f"count(*) FROM u WHERE {exists} OR NOT {exists}", 200 + ZEROS)):
                self.check_linear(f"SELECT {rest}", expected, *parameters)

    def test_a_join_makes_one_pass_over_a_table_whose_index_is_unusable(self):
        self.needs_sqlite("3.38")
        for _ in range(2):
            join = "SELECT count(*) FROM {} s JOIN t USING (value)"
            self.check_linear(join.format(SERIES), self.matches)
            self.check_linear(join.format(f"oeis_bfile('{bfile(TERMS)}')"), self.matches)
            self.check_linear(join.format("stern_series(0, '1e30')") + " WHERE n <= 3000",
                              self.matches)
            self.host.rows("ANALYZE")

    def test_a_usable_index_on_the_table_is_preferred(self):
        self.create("big", "value COLLATE bignum", range(TABLE_ROWS))
        self.host.rows("CREATE INDEX big_by_value ON big (value)")
        for _ in range(2):
            for table, on in (("t", "t.value = s.value"), ("big", "t.value = s.value"),
                              ("big", "s.value = t.value")):
                for rest in (f"JOIN {table} t ON {on}", f"LEFT JOIN {table} t ON {on}",
                             f"WHERE EXISTS (SELECT 1 FROM {table} t WHERE {on})"):
                    self.check_linear(f"SELECT count(*) FROM stern_series(0, 99) s {rest}", 100,
                                      rows=100)
                self.check_linear(f"SELECT s.n FROM stern_series(5, 999999) s JOIN {table} t "
                                  f"ON {on} ORDER BY s.n LIMIT 1", 5, rows=1)
            self.host.rows("ANALYZE")

    def test_each_branch_of_an_or_has_its_own_index(self):
        self.needs_sqlite("3.50")
        self.check_linear(f"SELECT count(*) FROM u CROSS JOIN {SERIES} s "
                          "ON s.value = u.value OR s.value = -u.value", self.matches + ZEROS)

    def test_an_integer_column_is_indexed(self):
        self.needs_sqlite("3.38")
        self.check_linear("SELECT count(n) FROM t LEFT JOIN bsd_sparse(0, 3000, 20) "
                          "ON weight = t.value", 3001)

    def test_files_are_joined_without_being_read_for_each_row(self):
        body = bfile(TERMS)
        self.create("files", "body", [body])
        self.host.rows(f"CREATE TABLE listed AS SELECT * FROM {SERIES}")
        for file, parameters in (f"'{body}'", []), ("?1", [body]), ("?1", [body.encode()]), \
                ("body", []):
            for rest in (f"JOIN oeis_bfile({file}) b USING (n)",
                         f"JOIN oeis_bfile({file}) b ON b.n = a.n AND b.value >= a.value",
                         "WHERE (n, value) IN (SELECT n, value FROM listed)"):
                self.check_linear(f"SELECT count(*) FROM files, oeis_bfile({file}) a {rest}",
                                  len(TERMS), *parameters, rows=len(TERMS))

    def test_a_materialized_file_is_read_once(self):
        """The manual recommends this for long files, as it compares no file at each lookup."""
        self.needs_sqlite("3.35")
        self.check_linear("WITH b AS MATERIALIZED (SELECT * FROM oeis_bfile(?1)) "
                          "SELECT count(*) FROM oeis_bfile(?1) a JOIN b USING (n)",
                          len(TERMS), bfile(TERMS), rows=len(TERMS))

    def test_scans_that_end_early_build_no_index(self):
        """An index on this series would take more than 15 polls to build."""
        self.check_linear("SELECT count(*) FROM t WHERE value BETWEEN 1 AND 9 AND EXISTS "
                          "(SELECT 1 FROM stern_series(0, 999999) s WHERE s.value = t.value)", 9)

    def test_a_set_that_is_sought_by_another_column_is_not_indexed(self):
        self.check_linear("SELECT count(*) FROM t CROSS JOIN stern_series(0, 999999) s "
                          "ON s.n BETWEEN t.value AND t.value AND s.value = t.value", 2)


class JoinOrder(Index):
    def setUp(self):
        super().setUp()
        self.needs_sqlite("3.38")

    def test_a_long_set_for_each_row_is_looked_up_from_a_table_of_unknown_size(self):
        self.create("t", "x", range(1500000000, 1500000100))
        self.create("picks", "rank INTEGER PRIMARY KEY", [1, 5, 9])
        for width in 31, 32:
            self.check_linear(f"SELECT count(*) FROM t, bsd_reps(t.x, {width}) "
                              "JOIN picks USING (rank)", 300, rows=300)

    def test_of_two_huge_sets_the_one_that_starts_higher_or_is_smaller_is_scanned(self):
        # After 0101...01, the next integer of weight 9 keeps eight ones and rounds the ninth up.
        dense = (2**200 - 1) // 3
        for *pair, first in (
                ("bsd_sparse('2^200', '2^256', 9)", "stern_series(0, '2^256')", 2**200),
                ("bsd_sparse(0, '2^256', 9)", "stern_series('2^200', '2^256')", 2**200),
                ("stern_series('2^60', '2^256')", "stern_series(0, '2^61')", 2**60),
                ("stern_series('2^50', '2^256')", "stern_series(0, '2^51')", 2**50),
                ("bsd_sparse('-2^256', '2^256', 9)", "stern_series(0, '2^256')", 0),
                (f"bsd_sparse('{dense}', '2^256', 9)", f"stern_series('{dense}', '2^256')",
                 0x15556 << 182)):
            for a, b in itertools.permutations(pair):
                with self.subTest(a=a, b=b):
                    [(n,)], _ = self.measure(f"SELECT n FROM {a} JOIN {b} USING (n) LIMIT 1",
                                             rows=1)
                    self.assertEqual(int(n), first)

    def test_a_huge_set_that_gives_the_order_is_scanned(self):
        for source, parameters in ("stern_series(0, '2^256')", []), \
                ("stern_series(0, ?)", ["2^256"]):
            self.check_linear(f"SELECT a.n FROM {source} a JOIN (SELECT 4 AS x UNION SELECT 5) "
                              "ON x = value ORDER BY a.n LIMIT 1", 9, *parameters, rows=20)
        [(n,)], _ = self.measure("SELECT a.n FROM stern_series(0, '2^256') a JOIN "
                                 "bsd_sparse(0, '2^256', 9) USING (n) ORDER BY a.n DESC LIMIT 1",
                                 rows=1)
        self.assertEqual(int(n), 2**256)


class UnknownSizes(Index):
    def test_a_set_that_may_be_huge_is_scanned_only_once(self):
        """A lookup of the value 1, or of the weight 1, would never return 300 rows."""
        self.create("t", "x", range(1, 200))
        self.create("stops", "stop", ["1e30"])
        self.host.rows("CREATE INDEX by_x ON t (x)")
        for _ in range(2):
            for stop in "'1e30'", "?", "(SELECT '1e30')", "stop":
                for join in (f"stern_series(0, {stop}) JOIN t ON value = x",
                             f"bsd_sparse(0, {stop}, 9) JOIN t ON weight = x"):
                    self.check_linear(f"SELECT count(*) FROM (SELECT n FROM stops, {join} "
                                      "LIMIT 300)", 300, *["1e30"] * (stop == "?"))
            self.host.rows("ANALYZE")


class Rows(Index, StoredCopies):
    OPERANDS = [0, 1, 3, -3, 3.0, 2.5, -0.0, 9e999, -9e999, 2.0**62, 2.0**71, 2**63 - 1, -2**63,
                None, b"3", b"", "", "3", " 3 ", "03", "+3", "3.0", "3e0", "0x3", "1+2", "3x",
                "abc", "3.00000000000000000001", "2^70", str(2**70), str(-2**70), str(2**63)]
    FILE = bfile([0, 1, 3, -3, 3, 2**63 - 1, -2**63, 2**63, 2**70, -2**70, 2**70 + 1, 3] * 5)

    def test_any_operand_finds_what_a_scan_finds(self):
        entry = "A000001 ," + ",".join(self.FILE.split()[1::2]) + ","
        columns = [(f"oeis_bfile('{self.FILE}')", "value"), ("stern_series(0, 60)", "value"),
                   (f"oeis_terms('{entry}')", "value"), (f"oeis_terms('{entry}')", "rank"),
                   (f"oeis_terms('{entry}')", "n"), ("bsd_sparse(-60, 60, 4)", "weight"),
                   (f"bsd_terms('{'+0-' * 30}')", "digit")]
        kinds = ["", "INTEGER", "TEXT", "REAL", "NUMERIC", "TEXT COLLATE NOCASE", "COLLATE bignum"]
        queries = []
        for k, kind in enumerate(kinds):
            self.create(f"t{k}", f"x {kind}", self.OPERANDS * 3)

            # A numeric column turns some operands into REALs that the file's values round to.
            self.host.rows(f"DELETE FROM t{k} WHERE typeof(x) = 'real' AND abs(x) IN (?, ?)",
                           2.0**63, 2.0**70)
            queries += [f"SELECT t.rowid, s.rowid, s.* FROM t{k} t LEFT JOIN {source} s ON {on}"
                        for source, column in columns for on in (f"s.{column} = x",
                                                                 f"x = s.{column}")]
        indexed = [self.host.rows(sql) for sql in queries]
        self.limit_heap(1)
        for sql, rows in zip(queries, indexed):
            self.assertEqual(rows, self.host.rows(sql), sql)

    def test_an_index_is_dropped_when_an_argument_changes(self):
        """The files have the same length, and differ in one byte."""
        self.create("t", "x", range(200))
        self.create("files", "body", [bfile([7] * 99 + [last]) for last in (1, 2, 2, 3)])
        self.assertEqual(
            self.host.rows("SELECT files.rowid, x FROM files CROSS JOIN t "
                           "CROSS JOIN oeis_bfile(body) ON value = x WHERE +n = 99"),
            [(1, 1), (2, 2), (3, 2), (4, 3)])
        count = "SELECT count(*) FROM t CROSS JOIN stern_series(0, ?) ON value = x"
        self.assertEqual([self.host.value(count, stop) for stop in (300, 400)], [301, 401])

    def test_an_index_that_passes_to_another_statement_is_not_used_there(self):
        """The earlier statement ends after the later one opens its cursor, but before it scans."""
        self.create("t", "x", range(200))
        join = "FROM t CROSS JOIN stern_series(0, {}) ON value = x"
        self.host.connection.create_function("end_earlier", 1, lambda x: earlier.close())
        for stop in range(300, 310):
            earlier = self.host.connection.execute(f"SELECT n {join.format(stop)}")
            earlier.fetchmany(stop - 5)
            self.assertEqual(self.host.value(f"SELECT count(*) {join.format(stop - 200)} "
                                             "WHERE end_earlier(x) IS NULL"), stop - 199)

    def test_random_queries_agree_with_a_stored_copy(self):
        sources = [source for source in SOURCES if "_reps" not in source]
        with_rows = 0
        for source, generator in self.each_generator(
                "rescans", [*sources, f"oeis_bfile('{bfile(TERMS[:70])}')"]):
            for _ in range(15):
                self.host.rows(f"INSERT INTO t VALUES {generator.table()[1]}")
            for _ in range(80):
                with_rows += self.agree(source, generator.query_with_rescans(), False,
                                        self.host.rows)
        self.assertGreater(with_rows, 500)


class Limits(Index):
    def test_a_set_that_does_not_fit_is_scanned(self):
        self.create("u", "x", range(-1000, 1))
        sql = f"SELECT count(*) FROM u CROSS JOIN oeis_bfile('{bfile(TERMS)}') ON value = x"
        self.check_linear(sql, 1)
        self.limit_heap(400000)
        result, polls = self.measure(sql)
        self.assertEqual(result, [(1,)])
        self.assertGreater(polls, FEW_POLLS)

    def test_a_set_that_outgrows_its_estimate_is_scanned(self):
        """The estimate takes a third of the digits to be non-zero."""
        self.create("t", "x", range(2990, 3010))
        self.limit_heap(400000)
        self.assertEqual(self.host.value(f"SELECT sum(power) FROM t CROSS JOIN "
                                         f"bsd_terms('{'+' * 3000}') ON power = x"),
                         sum(range(2990, 3000)))

    def test_the_memory_is_limited_and_is_freed_with_the_statement(self):
        self.needs_sqlite("3.38")
        library = ctypes.CDLL("libsqlite3.so.0")
        used, peak = library.sqlite3_memory_used, library.sqlite3_memory_highwater
        used.restype = peak.restype = ctypes.c_int64
        self.create("t", "x", [1] * 10)
        for stop, least, most in (10**6, 2**24, 2**26), (2 * 10**6, 0, 0):
            before = used()
            peak(1)
            self.assertEqual(self.host.value(
                f"SELECT sum((SELECT count(*) FROM bsd_sparse(0, {stop}, 64) WHERE weight = x)) "
                "FROM t"), 10 * stop.bit_length())
            self.assertTrue(least <= peak(0) - before < most + 2**20, peak(0) - before)
            self.assertLess(used() - before, 10**5)

    def test_a_statement_can_be_stopped_at_any_poll(self):
        """Most of the polls come while the index is being built."""
        self.needs_sqlite("3.38")
        self.create("t", "x", [0] * 9)
        sql = "SELECT count(*) FROM t CROSS JOIN bsd_sparse(0, 300000, 64) ON weight = x"
        result, polls = self.measure(sql)
        self.assertEqual(result, [(9,)])
        self.assertGreater(polls, 8)
        for last in range(1, polls + 1):
            seen = []
            self.host.connection.set_trace_callback(seen.append)
            self.host.connection.set_progress_handler(lambda: len(seen) > last, 1000)
            with self.refused("interrupted"):
                self.host.rows(sql)
            self.assertEqual(len(seen), last + 1)
            self.host.connection.set_progress_handler(None, 0)
        self.assertEqual(self.host.value(sql), 9)
