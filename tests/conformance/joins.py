"""Joins of each kind of set to real tables. They are held to their work, never to a time: the rows
made and the sets opened in PostgreSQL, and the steps taken in SQLite."""

import itertools

from .. import reference
from ..needs import requires
from .huge_sets import REPS, SERIES, K

STEPS_FOR_A_ROW = 12
TABLES = {"few": 5, "many": 5000}  # each has k = 0, 3, 6, ..., indexed, and top = k + 1
STARTS = 100

# A call, its key, and the rows that it has, whose keys count from 0. $1 is 10^30.
FIXED = [
    ("stern_series(0, 19)", "n", 20), ("stern_series(0, 99999)", "n", 10**5),
    (SERIES, "n", 10**30), ("stern_series(0, (SELECT '1e30'))", "n", 10**30),
    ("stern_series(0, $1)", "n", 10**30), ("stern_series(0, (SELECT 19))", "n", 20),
    ("bsd_sparse(0, 19, 3)", "n", 20), ("bsd_sparse(0, '2^256', 30)", "n", 10**30),
    ("bsd_sparse(0, $1, 30)", "n", 10**30),
    ("bsd_reps(43, 8)", "rank", 34), ("bsd_reps(5592405, 24)", "rank", 75025),
    (REPS, "rank", 10**30), ("bsd_reps($1, 257)", "rank", 10**30),
]

# A shape, and which of the table's columns name the keys that it counts.
SHAPES = [
    ("FROM {t} t JOIN {set} s ON {key} = k", "k"), ("FROM {set} s JOIN {t} t ON k = {key}", "k"),
    ("FROM {t} t LEFT JOIN {set} s ON {key} = k WHERE coalesce({key}, -1) >= 0", "k"),
    ("FROM {set} s WHERE {key} IN (SELECT k FROM {t})", "k"),
    ("FROM {t} t WHERE k < 0 OR EXISTS (SELECT 1 FROM {set} s WHERE {key} = k)", "k"),
    ("FROM (SELECT {key} FROM {t} t JOIN {set} s ON {key} = k ORDER BY 1 LIMIT 99999) q", "k"),
    ("FROM {t} t JOIN {set} s ON {key} IN (k, top)", "k top"),
    ("FROM {t} t JOIN {set} s ON {key} BETWEEN k AND top", "k top"),
    ("FROM (SELECT {key} FROM {t} t JOIN {set} s ON {key} BETWEEN k AND top ORDER BY 1 "
     "LIMIT 99999) q", "k top"),
    ("FROM (SELECT {key} FROM {t} t JOIN {set} s ON {key} BETWEEN k AND top GROUP BY 1) q",
     "k top"),
    ("FROM (SELECT {key} FROM {t} t JOIN {t} u ON u.k = t.k, {set} s "
     "WHERE {key} BETWEEN t.k AND u.top GROUP BY 1) q", "k top"),
]


def work_of(plan):
    rows = sum(plan.get(name, 0) for name in (
        "Actual Rows", "Rows Removed by Filter", "Rows Removed by Join Filter"))
    return max([(rows + 1) * plan["Actual Loops"], *map(work_of, plan.get("Plans", []))])


class Joins:
    def within(self, budget, sql):
        """The rows of a query whose work is no more than that of reading so many."""
        if self.host.name == "sqlite":
            return self.host.rows_within(STEPS_FOR_A_ROW * budget + 1000, sql.replace("$1", "?1"),
                                         *["1e30"] * ("$1" in sql))
        self.host.rows("SET temp_file_limit = '50MB'; SET statement_timeout = '20s'; "
                       "SET plan_cache_mode = force_generic_plan; SET jit = off; DEALLOCATE ALL")
        self.host.rows(f"PREPARE p (numeric) AS {sql}")
        [plan] = self.host.value("EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) EXECUTE p (1e30)")
        self.assertLess(work_of(plan["Plan"]), budget + 100, sql)
        self.cost = plan["Plan"]["Total Cost"]
        return self.host.rows("EXECUTE p (1e30)")

    def create(self, table, columns, query, index=None):
        self.host.rows(f"CREATE TABLE {table} ({columns})")
        self.host.rows(f"INSERT INTO {table} {query}")
        if index:
            self.host.rows(f"CREATE INDEX {table}_index ON {table} ({index})")

    def before_and_after_analyze(self):
        for table, rows in TABLES.items():
            self.create(table, "k bigint, top bigint",
                        f"SELECT 3 * n, 3 * n + 1 FROM stern_series(0, {rows - 1})", "k")
        yield False
        self.host.rows("ANALYZE")
        yield True

    @requires("time")
    def test_a_join_makes_one_pass_over_the_table_and_a_set_that_is_not_huge(self):
        self.needs_sqlite("3.38")
        for analyzed in self.before_and_after_analyze():
            for (call, key, size), (shape, columns), (table, rows) in itertools.product(
                    FIXED, SHAPES, TABLES.items()):
                sql = "SELECT count(*) " + shape.format(t=table, set=call, key=key)
                keys = [3 * k + d for k in range(rows) for d in range(len(columns.split()))]

                # A table of unknown size may be longer than the set, which is then read once.
                read = size if size < 10**6 and (not analyzed or size < 20 * rows) else 0
                ranges = rows * size if len(keys) > rows and size < 100 else 0
                with self.subTest(sql, analyzed=analyzed):
                    self.assertEqual(self.within(8 * (rows + read) + ranges, sql),
                                     [(sum(key < size for key in keys),)])

    def test_a_short_set_for_each_row_is_never_looked_up_by_a_third_table(self):
        self.needs_sqlite("3.38")
        self.create("starts", "a integer, b bigint",
                    f"SELECT 7 * n, 7 * n + 3 FROM stern_series(1, {STARTS})")
        self.create("known", "rep text", "SELECT bsd_naf(n, 20) FROM stern_series(1, 5000)", "rep")
        starts = range(7, 7 * STARTS + 1, 7)
        terms = sum(n % 3 == 0 for a in starts for n in range(a, a + 4))

        # In SQLite a join on n is a lookup unless the order is written.
        join = "CROSS JOIN" if self.host.name == "sqlite" else "JOIN"
        cases = [(f"stern_series(a, a + 3) {join} many ON k = n", terms),
                 (f"stern_series(a, b) {join} many ON k = n", terms),
                 ("stern_series(a, b) WHERE n IN (SELECT k FROM many)", terms),
                 ("stern_series(a, b) WHERE value IN (SELECT k FROM many)",
                  sum(reference.stern(n) % 3 == 0 for a in starts for n in range(a, a + 4))),
                 ("bsd_min_reps(a, 20) JOIN known USING (rep)", STARTS),
                 ("bsd_min_reps(a, 20) WHERE rep IN (SELECT rep FROM known)", STARTS),
                 ("bsd_reps(a, 10) JOIN many ON k = rank",
                  sum((reference.bsd_count(a, 10) + 2) // 3 for a in starts))]
        for analyzed in self.before_and_after_analyze():
            for rest, count in cases:
                with self.subTest(rest, analyzed=analyzed):
                    self.assertEqual(
                        self.within(10 * TABLES["many"], f"SELECT count(*) FROM starts, {rest}"),
                        [(count,)])

    def test_a_range_join_may_be_followed_by_a_lookup(self):
        self.needs_sqlite("3.38")
        self.create("mine", "n numeric", "SELECT 1000003 * n FROM stern_series(1, 1000)", "n")
        sql = (f"SELECT count(*), count(t.n) FROM mine m JOIN {SERIES} s ON s.n BETWEEN m.n AND "
               f"m.n + 1 LEFT JOIN mine t ON t.n = s.n JOIN {REPS} r ON r.rank = s.n")
        for _ in self.before_and_after_analyze():
            self.assertEqual(self.within(20000, sql), [(2000, 1000)])
            if self.host.name == "postgres":
                self.assertLess(self.cost, int(self.host.value("SHOW jit_above_cost")))

    def test_a_set_that_is_kept_open_between_lookups_keeps_its_bounds(self):
        keys = [9, 4, 5, 20, 21, -9, 0, None, 7.5, 7, 2**63 - 1, 11, 2**63, 11, 2**64 + 9, 12]
        kind = "numeric" if self.host.name == "postgres" else ""
        self.host.rows(f"CREATE TABLE probes (place integer, k {kind}, top {kind})")
        for start, stop in (5, 20), (0, 2**64 + 20), (2**63 - 1, 2**64), (2**64, 2**65):
            for place, key in enumerate(keys):
                self.host.rows(
                    "INSERT INTO probes VALUES (?, ?, ?)", place,
                    str(key) if (key or 0) >= 2**63 else key, str(stop - place // 10 * 9))
            for bound, shrinks in (f"'{stop}'", 0), ("top", 9):
                found = self.host.rows(
                    f"SELECT (SELECT value FROM stern_series('{start}', {bound}) WHERE n = k) "
                    "FROM probes ORDER BY place")
                self.assertEqual(
                    [value and int(value) for value, in found],
                    [reference.stern(key) if isinstance(key, int) and
                     start <= key <= stop - place // 10 * shrinks else None
                     for place, key in enumerate(keys)])
            self.host.rows("DELETE FROM probes")

    @requires("time")
    def test_a_huge_set_for_each_row_is_looked_up(self):
        self.create("curves", "c text, a integer", f"SELECT '{K}', n FROM stern_series(1, 20)")
        for analyzed in self.before_and_after_analyze():
            cases = [("bsd_reps(c, 257) JOIN {} ON rank = k", 0),
                     ("stern_series(a, '1e30') JOIN {} ON n = k", 1)]
            cases += [("stern_series(0, c) JOIN {} ON n = k", 0)] * analyzed
            for (rest, from_a), (table, rows) in itertools.product(cases, TABLES.items()):
                with self.subTest(rest, table=table, analyzed=analyzed):
                    self.assertEqual(
                        self.within(50 * rows,
                                    f"SELECT count(*) FROM curves, {rest.format(table)}"),
                        [(sum(3 * k >= a * from_a for k in range(rows) for a in range(1, 21)),)])

    def test_queries_on_huge_sets_answer_at_once_and_cheaply(self):
        self.needs_sqlite("3.38")
        self.create("w", "w integer", "VALUES (2), (4)")
        least, most = reference.weight_range(K, 257)
        plus = next(reference.search(K, 257, prefix="+"))
        for _ in self.before_and_after_analyze():
            for sql, expected in (
                    (f"n FROM {SERIES} JOIN w ON value > w.w ORDER BY n LIMIT 1", 5),
                    ("n FROM stern_series(0, $1) JOIN w ON value > w.w ORDER BY n LIMIT 1", 5),
                    (f"n FROM {SERIES} WHERE value = 10946 LIMIT 1", 699051),
                    (f"n FROM {SERIES} WHERE value IN (103682, 10946) LIMIT 1", 699051),
                    (f"min(n) FROM {SERIES} WHERE value = 103682", 19573419),
                    (f"max(n) FROM {SERIES} WHERE n % 7 = 3 AND n < 1000000", 999995),
                    (f"max(n) FROM {SERIES}", 10**30), ("min(n) FROM stern_series(7, $1)", 7),
                    (f"min(weight) FROM {REPS}", least), (f"max(weight) FROM {REPS}", most),
                    (f"min(weight) FROM {REPS} WHERE weight > 99 AND rep LIKE '+%'", 100),
                    (f"min(rank) FROM {REPS} WHERE rank % 5 = 4", 4),
                    (f"min(weight) FROM {REPS} WHERE weight < 3", None),
                    (f"rep FROM {REPS} WHERE rep LIKE '!+%' ESCAPE '!' LIMIT 1", plus),
                    (f"count(*) FROM {REPS} x JOIN bsd_reps('1e71', 256) y USING (rank) "
                     "WHERE y.rank < 3", 3),
                    (f"count(*) FROM {REPS} x JOIN bsd_reps('1e71', 256) y USING (rank) "
                     "WHERE x.rank < (SELECT 3)", 3),
                    (f"a.n FROM {SERIES} a JOIN {SERIES} b USING (n) LIMIT 1", 0),
                    (f"count(*) FROM few JOIN {SERIES} a ON a.n = k JOIN stern_series(0, $1) b "
                     "ON b.n = a.value + 1", 5)):
                with self.subTest(sql):
                    [(value,)] = self.within(200, f"SELECT {sql}")
                    self.assertEqual(str(value), str(expected))
                    if self.host.name == "postgres":
                        self.assertLess(self.cost, int(self.host.value("SHOW jit_above_cost")))
