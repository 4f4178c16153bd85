"""The custom scan among the rest of the server: workers, cursors, locks, hooks and schemas."""

import itertools
import re
import threading
import time
from collections import Counter

from .. import reference
from ..case import Case, OnPostgres
from ..cluster import Cluster, shared_cluster
from ..conformance.huge_sets import K, REPS, SERIES, HugeSets, first, weight
from ..conformance.joins import work_of
from ..conformance.random_queries import RandomQueries
from ..needs import requires

FIVE = reference.bsd_reps(5, 4)
NINE = sum(2**k for k in range(120, 201, 10))  # The next integer of nine digits is 2^120 higher.


class Scan(OnPostgres):
    def plan(self, sql, options="COSTS OFF"):
        return "\n".join(line for line, in self.host.rows(f"EXPLAIN ({options}) {sql}"))

    def test_a_connections_first_query_needs_no_preloading(self):
        fresh = self.postgres(self.host.database)
        self.assertIn("Custom Scan", str(fresh.rows("EXPLAIN SELECT * FROM bsd_reps(5, 4)")))

    def test_ordinality_counts_before_any_condition(self):
        for source, rest, expected in (
                ("bsd_reps(5, 4)", "weight = 3 ORDER BY ordinality DESC", [5, 3, 2]),
                ("bsd_reps(5, 4)", "ordinality > 3", [4, 5]),
                ("stern_series(10, 20)", "n > 17 ORDER BY n DESC", [11, 10, 9]),
                ("stern_series(10, 20)", "value > 5", [10]),
                ("oeis_bfile(E'5 1\\n4 1')", "n = 4", [2]),
                (REPS, "rank >= 1e15 LIMIT 1", [10**15 + 1])):
            self.assertEqual(
                self.host.rows(f"SELECT ordinality FROM {source} WITH ORDINALITY WHERE {rest}"),
                [(k,) for k in expected])
        with self.refused("out of range", "22003"):
            self.host.rows(f"SELECT ordinality FROM {REPS} WITH ORDINALITY "
                           f"WHERE rank = {2**63 - 1}")

    def test_a_whole_row_has_the_querys_names(self):
        self.assertEqual(
            self.host.value("SELECT to_jsonb(r) FROM bsd_reps(5, 4) WITH ORDINALITY r(a, b) "
                            "WHERE rank = 4"), {"a": "+0--", "b": 3, "rank": 4, "ordinality": 5})
        with self.refused("out of range", "22003"):
            self.host.rows(f"SELECT r FROM {REPS} r ORDER BY weight LIMIT 1")

    def test_a_sort_key_is_read_if_anything_looks_at_it(self):
        for rest in ("ORDER BY rank DESC FETCH FIRST 1 ROW WITH TIES",
                     "WHERE rank BETWEEN 1e30 AND 1e30 + 3 ORDER BY rep, rank",
                     "WHERE rank BETWEEN 1e30 AND 1e30 + 3 GROUP BY rep, rank ORDER BY rank"):
            with self.subTest(rest), self.refused("out of range", "22003"):
                self.host.rows(f"SELECT rep FROM {REPS} {rest}")

    def test_a_clause_that_is_checked_again_above_the_scan_sees_the_rank(self):
        self.assertEqual(self.host.value("""
            SELECT count(*) FROM generate_series(1, 2) x WHERE EXISTS (
                SELECT FROM generate_series(1, 1) w LEFT JOIN generate_series(1, 1) u ON w = u,
                            bsd_reps(171, 12) s
                WHERE s.rank = x + coalesce(u, 0))"""), 2)
        self.assertEqual(
            self.host.value("""
                SELECT count(*) FROM (VALUES (5, 1), (11, 2)) t(n, x), generate_series(1, 6) a,
                                     generate_series(1, 6) b, bsd_reps(t.n, 8) s
                WHERE s.weight < b AND s.weight + a > 3 AND s.rank < t.x"""),
            sum(w < b and w + a > 3 and rank < x for n, x in ((5, 1), (11, 2))
                for a, b in itertools.product(range(1, 7), repeat=2)
                for _, w, rank in reference.listed_reps(n, 8)))

    def test_a_long_rank_may_sort_and_join_unseen(self):
        self.host.rows("SET temp_file_limit = 0; SET statement_timeout = '10s'")
        far = reference.bsd_count(K, 257) - 1
        [last], fifth = first(1, backward=True), first(6)[5]
        self.host.rows(f"CREATE TABLE k AS SELECT unnest(ARRAY[{far}, 5]) r, '' note; ANALYZE k")
        newest = f"SELECT rep FROM {REPS} ORDER BY rank DESC LIMIT 1"
        for sql, expected in (
                (f"SELECT rep FROM (VALUES ({far}), (5)) k(r) JOIN {REPS} ON rank = r",
                 [last, fifth]),
                (f"SELECT rep FROM k LEFT JOIN {REPS} ON rank = r ORDER BY r", [fifth, last]),
                (f"SELECT r FROM k WHERE EXISTS (SELECT FROM {REPS} WHERE rank = r)", [far, 5]),
                (f"SELECT count(*) FROM k JOIN {REPS} ON rank BETWEEN r - 1 AND r", [4]),
                (f"SELECT ({newest})", [last]),
                (f"SELECT rep FROM k JOIN {REPS} ON rank = r FOR UPDATE OF k", [last, fifth]),
                (f"SELECT max(rep) FROM ({newest}) s", [last]),
                (f"SELECT DISTINCT rep FROM ({newest}) s, k", [last]),
                (f"SELECT lag(rep, 0) OVER () FROM ({newest}) s", [last]),
                (f"WITH s AS MATERIALIZED ({newest}) SELECT s::text FROM s", [f"({last})"]),
                (f"({newest}) UNION ALL ({newest})", [last] * 2),
                (f"({newest}) UNION ALL ({newest}) ORDER BY rep", [last] * 2),
                (f"UPDATE k SET note = rep FROM ({newest}) s RETURNING note", [last] * 2),
                (f"UPDATE k SET note = rep FROM {REPS} WHERE rank = r RETURNING note",
                 [last, fifth]),
                (f"INSERT INTO k (note) {newest} RETURNING note", [last])):
            with self.subTest(sql):
                self.assertEqual([value for value, in self.host.rows(sql)], expected)

    def test_a_long_rank_is_an_error_wherever_it_is_read(self):
        self.host.rows("CREATE TABLE k AS SELECT 1e25 r, 0::bigint x")
        rows = f"(SELECT * FROM {REPS} ORDER BY rank DESC LIMIT 2) s"
        for sql in (f"SELECT count(rank) FROM k JOIN {REPS} ON rank = r",
                    f"SELECT rep FROM k JOIN {REPS} ON rank = r AND rank % 2 = x",
                    f"SELECT rep FROM {rows} WHERE rank IS NULL", f"SELECT s FROM {rows}",
                    f"SELECT ROW(rep, rank) FROM {rows}", f"SELECT 1 FROM {rows} WHERE s IS NULL",
                    f"SELECT count(*) FROM {rows} GROUP BY rank",
                    f"SELECT rep FROM {rows} ORDER BY rank",
                    f"SELECT count(*) OVER (PARTITION BY rank) FROM {rows}",
                    f"SELECT rep FROM {rows} JOIN k ON rank = x",
                    f"SELECT rep FROM {rows} FULL JOIN k ON rank = x",
                    f"SELECT rep FROM {rows}, generate_series(1, rank)",
                    f"SELECT 1 WHERE 5 NOT IN (SELECT rank FROM {rows})",
                    f"UPDATE k SET x = rank FROM {REPS} WHERE rank = r",
                    f"DELETE FROM k USING {REPS} s WHERE rank = r RETURNING s"):
            with self.subTest(sql), self.refused("out of range for 64 bits", "22003"):
                self.host.rows(sql)

    def test_merge_reads_a_long_rank_only_if_the_statement_does(self):
        self.needs_postgres(17)
        [last] = first(1, backward=True)
        self.host.rows(f"CREATE TABLE k AS SELECT unnest(ARRAY['{last}', '+']) r, 0::bigint x;"
                       "ANALYZE k; SET temp_file_limit = 0; SET statement_timeout = '10s'")
        merge = ("MERGE INTO k USING {} s ON rep = r {} WHEN MATCHED THEN UPDATE SET x = {} "
                 "WHEN NOT MATCHED BY SOURCE THEN UPDATE SET x = -1 RETURNING x").format
        for source in (REPS, f"(SELECT * FROM {REPS})",
                       f"(SELECT * FROM {REPS} ORDER BY rank DESC LIMIT 2)"):
            with self.subTest(source):
                self.assertCountEqual(self.host.rows(merge(source, "", "weight")),
                                      [(weight(last),), (-1,)])
                for condition, value in (("", "rank"), ("", "length(s::text)"),
                                         ("AND (s IS NOT NULL OR x = 7)", 1),
                                         ("AND (rank IS NOT NULL OR x = 7)", 1)):
                    with self.refused("out of range for 64 bits", "22003"):
                        self.host.rows(merge(source, condition, value))

    def test_a_trigger_on_a_view_reads_the_whole_row(self):
        self.host.rows(f"""
            CREATE VIEW v AS SELECT * FROM {REPS} ORDER BY rank DESC LIMIT 1;
            CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN OLD; END';
            CREATE TRIGGER t INSTEAD OF DELETE ON v FOR EACH ROW EXECUTE FUNCTION keep()""")
        with self.refused("out of range for 64 bits", "22003"):
            self.host.rows("DELETE FROM v")

    def test_grouping_sets_read_only_their_own_keys(self):
        weights = Counter(map(weight, first(300, backward=True)))
        rows = f"(SELECT * FROM {REPS} ORDER BY rank DESC LIMIT 300) s"
        for hashing in "on", "off":
            self.host.rows(f"SET enable_hashagg = {hashing}")
            self.assertCountEqual(
                self.host.rows(f"SELECT weight, count(*) FROM {rows} GROUP BY ROLLUP (weight)"),
                [*weights.items(), (None, 300)])
            self.assertEqual(len(self.host.rows(
                f"SELECT 1 FROM {rows} GROUP BY GROUPING SETS (weight, rep)")), len(weights) + 300)
            for keys in "weight, rank", "rank, weight", "(rep, weight), rep, rank":
                with self.subTest(keys), self.refused("out of range for 64 bits", "22003"):
                    self.host.rows(f"SELECT count(*) FROM {rows} GROUP BY GROUPING SETS ({keys})")

    def test_a_worker_knows_whether_the_leader_reads_a_long_rank(self):
        count = reference.bsd_count(K, 257)
        last = first(50, backward=True)
        self.host.rows(f"""
            CREATE TABLE k AS SELECT {count} - j r, j FROM generate_series(1, 50) j;
            CREATE TEMPORARY TABLE local AS SELECT r FROM k; ANALYZE;
            ALTER TABLE k SET (parallel_workers = 2); SET parallel_leader_participation = off;
            SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET join_collapse_limit = 1;
            SET jit = off; SELECT set_config(name, 'on', false) FROM pg_settings
                           WHERE name IN ('force_parallel_mode', 'debug_parallel_query')""")
        join = f"FROM k JOIN {REPS} ON rank = r"
        for sql, expected in ((f"SELECT rep FROM {REPS} ORDER BY rank DESC LIMIT 1", last[:1]),
                              (f"SELECT rep {join} JOIN local USING (r)", last),
                              (f"SELECT rep {join} JOIN local USING (r) ORDER BY j LIMIT 9",
                               last[:9])):
            with self.subTest(sql):
                self.assertRegex(self.plan(sql), r"(?s)Gather.*Custom Scan")
                self.host.rows(f"DEALLOCATE ALL; PREPARE p AS {sql}")
                for _ in range(2):
                    self.assertCountEqual([rep for rep, in self.host.rows("EXECUTE p")], expected)
                with self.refused("out of range for 64 bits", "22003"):
                    self.host.rows(sql.replace("SELECT rep", "SELECT rank"))

    @requires("time")
    def test_an_array_may_need_more_than_a_gigabyte(self):
        """Each member takes 64 bytes or more, once as an operand and once as a range."""
        self.assertEqual(
            self.host.rows(f"SELECT * FROM {SERIES} WHERE n = ANY ((SELECT "
                           "array_fill(NULL::int, ARRAY[17000000]) || ARRAY[11, 5])::int[])"),
            [(5, 3), (11, 5)])

    def test_a_volatile_argument_is_evaluated_once(self):
        self.host.rows("CREATE SEQUENCE calls; SET plan_cache_mode = force_generic_plan;"
                       "CREATE TABLE t AS SELECT generate_series(0, 4) x; ANALYZE t")
        for argument in ("nextval('calls')", "nextval('calls') + $1 + $2",
                         "nextval('calls') + (random() IN (SELECT x + 9 FROM t))::int"):
            self.host.rows("ALTER SEQUENCE calls RESTART 5; DEALLOCATE ALL;"
                           "PREPARE p (int, int) AS SELECT rep FROM t "
                           f"JOIN bsd_reps({argument}, 64) ON rank = x + (SELECT 0)")
            self.assertIn("Set Cond: ", self.plan("EXECUTE p (0, 0)"))
            self.assertEqual(
                [reference.bsd_value(rep) for rep, in self.host.rows("EXECUTE p (0, 0)")], [5] * 5)
            self.assertEqual(self.host.value("SELECT currval('calls')"), 5, argument)

    def test_a_volatile_operand_is_evaluated_for_each_row(self):
        self.host.rows("CREATE SEQUENCE calls MINVALUE 0")
        self.assertEqual(
            self.host.rows("SELECT * FROM bsd_reps(5, 4) WHERE rank = nextval('calls')"), FIVE)

    def test_arguments_follow_their_parameters(self):
        for argument in "x", "(SELECT x)", "(SELECT x + y - i FROM generate_series(4, 4) y)":
            self.assertEqual(
                self.host.rows(f"SELECT (SELECT count(*) FROM generate_series(4, 4) i, "
                               f"bsd_reps({argument}, i)) FROM generate_series(1, 6) x"),
                [(reference.bsd_count(x, 4),) for x in range(1, 7)])

    def test_cursors(self):
        rows = sorted((row for row in reference.bsd_reps(43, 8) if row[1] > 4),
                      key=lambda row: (-row[1], row[2]))
        self.host.rows("DECLARE c SCROLL CURSOR WITH HOLD FOR SELECT * FROM bsd_reps(43, 8) "
                       "WHERE weight > 4 ORDER BY weight DESC, rank")
        self.assertEqual(self.host.rows("FETCH 3 FROM c"), rows[:3])
        self.assertEqual(self.host.rows("FETCH LAST FROM c"), rows[-1:])
        self.assertEqual(self.host.rows("FETCH BACKWARD ALL FROM c"), rows[-2::-1])

        self.host.rows(f"BEGIN; DECLARE d SCROLL CURSOR FOR SELECT rep FROM {REPS} "
                       "ORDER BY rank DESC")
        last = [(rep,) for rep in first(3, backward=True)]
        self.assertEqual(self.host.rows("FETCH 3 FROM d"), last)
        self.assertEqual(self.host.rows("FETCH BACKWARD 2 FROM d"), last[1::-1])

    def test_a_set_that_would_be_stored_whole_is_refused(self):
        self.host.rows("SET temp_file_limit = 0")
        for source in REPS, "stern_series(1, 2 ^ 36)", "bsd_reps('1e9000', 30000)":
            with self.refused("2^36 or more. Give the set", "54000"):
                self.host.rows(f"SELECT * FROM ROWS FROM ({source}, generate_series(1, 2)) LIMIT 1")
        self.assertEqual(
            self.host.rows("SELECT * FROM ROWS FROM (bsd_reps(5, 4), generate_series(0, 4))"),
            [(*row, row[2]) for row in FIVE])

    def test_a_hopeless_scan_says_so_once(self):
        self.host.rows("SET jit = off")
        for stop in "1e13", "1e12":
            self.host.rows(f"SELECT FROM stern_series(0, '{stop}') OFFSET 1000009 LIMIT 1")
            [notice] = self.host.connection.notices
            self.assertRegex(notice, r"(?s)stern_series has returned 10\^6 rows.*LIMIT"
                                     r".*stern_sum.*FETCH_COUNT")
        self.host.rows(f"SELECT count(*) FROM (SELECT {REPS} LIMIT 1000009) s")
        self.assertRegex(self.host.connection.notices[1], "bsd_reps has returned")

    def test_a_join_runs_in_parallel_workers(self):
        self.host.rows("CREATE TABLE t AS SELECT generate_series(0, 65535) n; ANALYZE t;"
                       "ALTER TABLE t SET (parallel_workers = 2); SET jit = off;"
                       "SET parallel_leader_participation = off")
        for join, total in (("t, bsd_reps(n, 16)", (3**16 + 1) // 2),
                            (f"t JOIN {SERIES} USING (n)", 65536)):
            plan = self.plan(f"SELECT count(*) FROM {join}", "ANALYZE, TIMING OFF")
            self.assertRegex(plan, r"(?s)Workers Launched: 2.*Parallel Seq Scan.*Custom Scan")
            self.assertEqual(self.host.value(f"SELECT count(*) FROM {join}"), total)

    def test_short_sets_for_each_row_are_hashed_together(self):
        self.host.rows("CREATE TABLE big AS SELECT generate_series(1, 100000) n;"
                       "CREATE TABLE starts AS SELECT generate_series(1, 20000, 10) a; ANALYZE")
        plan = self.plan("SELECT value FROM starts, stern_series(a, a + 3) JOIN big USING (n)")
        self.assertRegex(plan, r"(?s)^Hash Join.*Seq Scan on big.*Hash.*Custom Scan")

    def test_many_ranks_are_merged_and_few_are_looked_up(self):
        self.host.rows("CREATE TABLE big AS SELECT generate_series(1, 100000) n;"
                       "CREATE INDEX ON big (n); ANALYZE; SET max_parallel_workers_per_gather = 0")
        join = "SELECT weight FROM big JOIN bsd_reps(715827883, 31) ON rank = n"
        self.assertRegex(self.plan(join), "^Merge Join")
        self.assertRegex(self.plan(f"{join} WHERE n % 1000 = 0"), "^Nested Loop")

    def test_an_equality_is_looked_up_rather_than_a_range_that_may_be_wide(self):
        self.host.rows("CREATE TABLE ranges AS SELECT 500 low, 1e20 high;"
                       "CREATE TABLE t AS SELECT generate_series(1, 1000) n; ANALYZE")
        sql = f"SELECT count(*) FROM ranges JOIN {SERIES} ON n BETWEEN low AND high " \
              "JOIN t USING (n)"
        self.assertRegex(self.plan(sql), r"Set Cond: .*t\.n")
        self.assertEqual(self.host.value(sql), 501)

    def test_a_nondeterministic_collation_is_left_to_the_server(self):
        self.needs(self.host.rows("SELECT 1 FROM pg_collation WHERE collname = 'und-x-icu'"), "ICU")
        self.host.rows("CREATE COLLATION loose (provider = icu, deterministic = false, "
                       "locale = 'und@colAlternate=shifted')")
        self.assertEqual(
            self.host.rows("SELECT * FROM bsd_reps(5, 4) WHERE rep = ' 0+0+' COLLATE loose"),
            FIVE[:1])

    def test_an_operator_of_the_same_name_is_left_to_the_server(self):
        self.host.rows("""
            CREATE FUNCTION always(integer, integer) RETURNS boolean LANGUAGE plpgsql IMMUTABLE
                AS 'BEGIN RETURN true; END';
            CREATE OPERATOR public.= (leftarg = integer, rightarg = integer, function = always)""")
        self.assertEqual(
            self.host.rows("SELECT * FROM bsd_reps(5, 4) WHERE weight OPERATOR(public.=) 2"), FIVE)

    def test_the_right_to_execute_is_checked(self):
        self.host.rows("CREATE ROLE barred LOGIN;"
                       "REVOKE EXECUTE ON FUNCTION bsd_reps(anycompatible, bigint) FROM public")
        with self.refused("permission denied for function bsd_reps", "42501"):
            self.postgres(self.host.database, user="barred").rows("SELECT * FROM bsd_reps(5, 4)")

    def test_sets_survive_renaming_and_cannot_be_captured(self):
        self.host.rows("""
            CREATE SCHEMA a; ALTER EXTENSION stern SET SCHEMA a; ALTER SCHEMA a RENAME TO b;
            CREATE FUNCTION b.stern_internal_bsd_reps(integer, bigint)
                RETURNS TABLE (rep text, weight integer, rank bigint)
                LANGUAGE sql AS $$ SELECT 'captured', 0, 0::bigint $$;
            CREATE FUNCTION public.bsd_reps(integer, bigint)
                RETURNS TABLE (rep text, weight integer, rank bigint)
                SUPPORT b.stern_internal_support
                LANGUAGE plpgsql AS $$ BEGIN RETURN QUERY SELECT 'other', 0, 0::bigint; END $$""")
        self.assertEqual(self.host.rows("SELECT * FROM b.bsd_reps(5, 4)"), FIVE)
        self.assertEqual(self.host.value("SELECT rep FROM public.bsd_reps(5, 4)"), "other")


class Budgeted(OnPostgres):
    def values_within(self, budget, sql):
        """Returns the first column of a query in which no plan node may handle this many rows."""
        self.host.rows("SET statement_timeout = '20s'; SET temp_file_limit = 0; SET jit = off")
        [plan] = self.host.value(f"EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) {sql}")
        self.assertLess(work_of(plan["Plan"]), budget, sql)
        return [row[0] for row in self.host.rows(sql)]


class Lookups(Budgeted):
    def setUp(self):
        super().setUp()
        self.host.rows(f"CREATE VIEW v AS SELECT * FROM {SERIES}; CREATE VIEW w AS TABLE v;"
                       "CREATE TABLE t AS SELECT generate_series(1, 4) k; ANALYZE t")

    def test_grouping_sets_do_not_hide_a_views_columns(self):
        for view in "v", "w":
            for source in (f"{view} WHERE n BETWEEN 1 AND 4", f"{view} WHERE n IN (1, 2, 3, 4)",
                           f"t JOIN {view} ON n = k", f"t LEFT JOIN {view} ON n = k",
                           f"t JOIN {view} ON n BETWEEN k AND k"):
                with self.subTest(source):
                    self.assertEqual(self.values_within(
                        20, f"SELECT (value, count(*))::text FROM {source} "
                            "GROUP BY ROLLUP (value) ORDER BY value"), ["(1,3)", "(2,1)", "(,4)"])
            self.assertEqual(self.values_within(
                20, f"SELECT n FROM {view} GROUP BY ROLLUP (n) LIMIT 3"), [0, 1, 2])

    def test_grouping_sets_sort_by_a_column_that_a_lateral_subquery_passes_on(self):
        sql = ("SELECT count(*) FROM {} s, LATERAL (SELECT s.n AS m, rep FROM bsd_reps(s.n, 4)) z "
               "GROUP BY ROLLUP (m)").format
        counts = [reference.bsd_count(n, 4) for n in range(4)]
        self.assertEqual(self.values_within(50, sql("stern_series(0, 3)") + " ORDER BY m"),
                         [*counts, sum(counts)])
        if self.host.connection.server_version >= 160000:
            self.assertEqual(self.values_within(50, sql(SERIES) + " LIMIT 4"), counts)

    def test_the_first_group_of_a_join_is_found_without_reading_many_more(self):
        reps = "bsd_reps('1e40', 160)"
        least, _ = reference.weight_range(10**40, 160)
        lightest = len(list(reference.search(10**40, 160, weights=[least])))
        self.host.rows("CREATE VIEW three (x) AS VALUES (1), (2), (3)")
        for source, aggregate, factor in (
                (reps, "count(*)", 1), (f"{reps}, t", "sum(k)", 10),
                ("bsd_reps((SELECT '1e40'), 160)", "count(*)", 1),
                (f"(SELECT * FROM {reps} ORDER BY weight) s", "count(*)", 1),
                (f"(SELECT * FROM {reps} UNION ALL SELECT * FROM {reps}) s", "count(*)", 2)):
            with self.subTest(source):
                self.assertEqual(
                    self.values_within(1000, f"SELECT {aggregate} FROM {source}, three "
                                             "GROUP BY weight, x ORDER BY weight LIMIT 1"),
                    [factor * lightest])

    def test_a_small_set_is_still_aggregated_before_a_join(self):
        self.needs_postgres(19)
        self.assertIn("Partial", str(self.host.rows(
            "EXPLAIN SELECT weight, k, count(*) FROM bsd_reps(715827883, 31), t "
            "GROUP BY weight, k ORDER BY weight")))

    def test_plan_advice_describes_a_join_and_reproduces_it(self):
        self.needs_postgres(19)
        for loading in "", "SELECT stern(1);":
            self.host = self.postgres(self.host.database)
            self.host.rows(f"{loading} LOAD 'pg_plan_advice'")
            for sql, expected in (
                    (f"value FROM t JOIN {SERIES} s ON n = k ORDER BY k", [1, 1, 2, 1]),
                    ("n FROM t JOIN stern_series(3, 9) s ON value = k ORDER BY 1", [*range(3, 10)]),
                    ("m FROM stern_series(1, 1) t, LATERAL (SELECT t.n m FROM bsd_reps(t.n, 2) s) "
                     "z GROUP BY ROLLUP (m)", [1, None]),
                    ("count(*) FROM t, bsd_reps(k, 3) s",
                     [sum(reference.bsd_count(k, 3) for k in range(1, 5))]),
                    (f"count(*) FROM t WHERE k IN (SELECT rank FROM {REPS} s)", [4])):
                self.host.rows("RESET pg_plan_advice.advice")
                lines = self.host.rows(f"EXPLAIN (COSTS OFF, PLAN_ADVICE) SELECT {sql}")
                plan, _, advice = "\n".join(line for line, in lines).partition("Generated Plan")
                self.assertRegex(advice, r"JOIN_ORDER\((t s|s t)\)")

                self.host.rows("SET pg_plan_advice.advice = ?", advice.partition(":")[2])
                lines = self.host.rows(f"EXPLAIN (COSTS OFF) SELECT {sql}")
                advised = "\n".join(line for line, in lines)
                self.assertEqual(advised.partition("Supplied Plan")[0], plan)
                self.assertEqual(set(re.findall(r"/\* (.*) \*/", advised)), {"matched"})
                self.assertEqual(self.values_within(50, f"SELECT {sql}"), expected)

    def test_no_setting_makes_the_planner_scan_instead(self):
        settings = [name for name, in self.host.rows(
            "SELECT name FROM pg_settings WHERE name ~ '^enable_' AND setting = 'on'")]
        terms = [1, 1, 2, 1]
        for disabled in [*([name] for name in settings), settings]:
            self.host.rows("RESET ALL;" + "".join(f"SET {name} = off;" for name in disabled))
            for sql, expected in (
                    ("value FROM t JOIN v ON n = k ORDER BY n", terms),
                    ("value FROM t LEFT JOIN v ON n = k ORDER BY k", terms),
                    ("value FROM v WHERE n IN (SELECT k FROM t) ORDER BY n", terms),
                    ("count(*) FROM t JOIN v ON n BETWEEN k AND k + 1", [8]),
                    ("count(*) FROM t WHERE k < 0 OR EXISTS (SELECT FROM v WHERE n = k)", [4]),
                    ("count(*) FROM t WHERE NOT EXISTS (SELECT FROM v WHERE n = k)", [0]),
                    ("w.value FROM t JOIN v ON v.n = k JOIN w ON w.n = v.n ORDER BY w.n", terms),
                    (f"rank FROM t JOIN {REPS} ON rank = k GROUP BY 1 ORDER BY 1", [1, 2, 3, 4]),
                    ("n FROM v ORDER BY n DESC LIMIT 1", [10**30]), ("max(n) FROM v", [10**30])):
                with self.subTest(sql, disabled=disabled):
                    self.assertEqual(self.values_within(50, f"SELECT {sql}"), expected)


class TwoHugeSets(Budgeted):
    ALL = "stern_series(0, '2^256')"
    HIGH = "bsd_sparse('2^200', '2^256', 9)"

    def test_the_set_that_starts_higher_or_is_sparser_is_scanned(self):
        ranks = f"(SELECT rank n FROM {REPS})"
        for a, b, rest, expected in (
                (self.HIGH, self.ALL, "", [2**200, 2**200 + 1]),
                (self.HIGH, self.ALL, "ORDER BY n", [2**200, 2**200 + 1]),
                (self.HIGH, self.ALL, "WHERE n % 2 = 1", [2**200 + 1, 2**200 + 3]),
                (self.HIGH, "stern_series('2^201', '2^256')", "", [2**201, 2**201 + 1]),
                (self.HIGH, "bsd_sparse(0, '2^256', 8)", "", [2**200, 2**200 + 1]),
                (self.HIGH, "stern_series(0, '2^255')", "ORDER BY n DESC", [2**255, 2**255 - 1]),
                ("stern_series(0, '1e12')", "stern_series('9e11', '1e13')", "",
                 [9 * 10**11, 9 * 10**11 + 1]),
                ("stern_series('2^200', '2^256')", "stern_series('2^200+2^99', '2^256')", "",
                 [2**200 + 2**99, 2**200 + 2**99 + 1]),
                (f"bsd_sparse({NINE}, '2^256', 9)", f"stern_series({NINE}, '2^256')", "",
                 [NINE, NINE + 2**120]),
                ("bsd_sparse('2^1500', '2^2000', 9)", "stern_series(0, '2^2000')", "",
                 [2**1500, 2**1500 + 1]),
                (ranks, "stern_series('1e15', '1e40')", "", [10**15, 10**15 + 1]),
                (f"(SELECT rank n FROM {REPS} WHERE rank > 1e15)", ranks, "",
                 [10**15 + 1, 10**15 + 2])):
            for left, right in (a, b), (b, a):
                sql = f"SELECT n FROM {left} a JOIN {right} b USING (n) {rest} LIMIT 2"
                with self.subTest(sql):
                    self.assertEqual(self.values_within(20, sql), expected)

    def test_the_highest_of_three_sets_is_scanned(self):
        for a, b, c in itertools.permutations([self.ALL, self.HIGH, "stern_series('1e9', '1e70')"]):
            self.assertEqual(self.values_within(
                20, f"SELECT n FROM {a} a JOIN {b} b USING (n) JOIN {c} c USING (n) LIMIT 2"),
                [2**200, 2**200 + 1])

    def test_sets_that_keep_pace_can_still_be_merged(self):
        plan = self.host.rows(f"EXPLAIN SELECT b.rep FROM {REPS} a JOIN bsd_reps('1e70', 256) b "
                              "USING (rank) WHERE a.rank > 5000 LIMIT 200000")
        self.assertIn("Merge Join", str(plan))

    def test_a_set_that_must_come_first_is_still_scanned(self):
        late = "stern_series('1e9', '2^256')"
        for sql, expected in (
                (f"a.n FROM {self.ALL} a LEFT JOIN {self.HIGH} b USING (n)", 0),
                (f"a.n FROM {self.ALL} a JOIN {self.HIGH} b ON b.n > a.n ORDER BY a.n", 0),
                (f"n FROM {self.ALL} a JOIN {late} b USING (n) WHERE a.n >= (SELECT 1e30)", 10**30),
                (f"n FROM stern_series({NINE}, '2^256') WHERE n IN (SELECT n FROM bsd_sparse("
                 f"{NINE}, '2^256', 9))", NINE)):
            with self.subTest(sql):
                self.assertEqual(self.values_within(20, f"SELECT {sql} LIMIT 1"), [expected])


class ArgumentsWithoutStatistics(Budgeted):
    """Each test needs one of the rules for guessing the size of a set with lateral arguments."""

    def setUp(self):
        super().setUp()
        self.host.rows("""
            CREATE TABLE many AS SELECT n, bsd_naf(n, 64) rep FROM stern_series(1, 20000);
            CREATE INDEX ON many (n); CREATE TABLE few AS SELECT n FROM stern_series(1, 200);
            ANALYZE""")

    def count_within(self, budget, rest):
        return self.values_within(budget, f"SELECT count(*) FROM {rest}")[0]

    def test_a_range_of_constant_length_is_measured(self):
        self.assertEqual(self.count_within(
            100, "(VALUES (1), (8)) v (a), stern_series(a, a + 3) JOIN many USING (n)"), 8)
        self.assertEqual(self.count_within(
            10000, "generate_series(1, 20) a, stern_series(a, a + 1000000) JOIN few USING (n)"),
            sum(range(181, 201)))

    def test_the_sets_for_a_few_rows_are_looked_up(self):
        self.assertEqual(self.count_within(
            1000, "(VALUES ('1e30'), ('1e40')) v (b), stern_series(0, b) JOIN few USING (n)"), 400)

    def test_the_representations_of_small_integers_are_scanned(self):
        self.assertEqual(self.count_within(
            50000, "generate_series(1, 50) a, bsd_reps(a, 64) JOIN many USING (rep)"), 50)


class ConcurrentUpdates(OnPostgres):
    def setUp(self):
        super().setUp()
        self.other = self.postgres(self.host.database)

    def after_waiting_for(self, change, sql, changed="id = 2"):
        """Returns the rows of a statement that meets rows which another transaction is changing."""
        self.host.rows("DROP TABLE IF EXISTS t; CREATE TABLE t (id int, x bigint, note text);"
                       "INSERT INTO t VALUES (1, 1), (2, 2), (3, 3); ANALYZE t")
        self.other.rows(f"BEGIN; UPDATE t SET {change} WHERE {changed}")
        waited = []

        def commit_once_it_waits():
            for _ in range(3000):
                if self.other.value("SELECT cardinality(pg_blocking_pids(?))", self.host.pid):
                    waited.append(True)
                    break
                time.sleep(0.01)
            self.other.rows("COMMIT")

        thread = threading.Thread(target=commit_once_it_waits)
        thread.start()
        try:
            rows = sorted(self.host.rows(sql))
        finally:
            thread.join()
        self.assertTrue(waited)
        return rows

    def test_a_recheck_does_what_it_does_on_a_stored_copy(self):
        """The copy is in a subquery, since PostgreSQL 18.0 keeps the rows of tables alone."""
        self.host.rows("CREATE TABLE copy AS SELECT * FROM bsd_reps(5, 40)")
        copy = "(SELECT * FROM copy OFFSET 0)"
        for change, sql, source in itertools.product(
                ["note = 'changed'", "x = 4", "x = 0"],
                ["UPDATE t SET note = rep FROM {} s WHERE rank = x RETURNING id, note, weight",
                 "DELETE FROM t USING {} s WHERE rank >= x AND rank = 3 RETURNING id, s::text",
                 "SELECT id, x, rep FROM t LEFT JOIN {} s ON rank = x FOR UPDATE OF t",
                 "UPDATE t SET note = (SELECT rep FROM {} s WHERE rank = x) RETURNING id, note"],
                ["bsd_reps(5, 40)", "bsd_reps((SELECT 5), 40)"]):
            with self.subTest(change=change, sql=sql, source=source):
                self.assertEqual(self.after_waiting_for(change, sql.format(source)),
                                 self.after_waiting_for(change, sql.format(copy)))

    def test_each_recheck_sees_the_outer_querys_present_row(self):
        """The server passes a recheck new parameters without saying that they have changed."""
        self.host.rows("CREATE TABLE o AS SELECT id, ARRAY[id] ids, repeat('0', id) zeros "
                       "FROM generate_series(1, 3) id")
        for rows in ("stern_series(0, 25) WHERE n = ANY (o.ids) AND n = t.x",
                     "stern_series(o.id, o.id) WHERE n = t.x",
                     "stern_series(o.id, o.id) WHERE n + 0 = t.x",
                     "bsd_terms('+' || o.zeros) WHERE power = t.x",
                     "bsd_terms(o.computed) WHERE power = t.x",
                     "oeis_bfile(o.id || ' 7') WHERE n = t.x",
                     "bsd_reps(1, 4) WHERE rep ^@ o.zeros AND rank = 3 - t.x"):
            sql = f"""
                SELECT o.id, l.x FROM (SELECT *, '+' || zeros computed FROM o OFFSET 0) o, LATERAL (
                    SELECT x FROM t WHERE t.id = o.id AND (SELECT count(*) FROM {rows}) > 0
                    LIMIT 1 FOR UPDATE) l"""
            with self.subTest(rows):
                self.assertEqual(self.after_waiting_for("x = x", sql, changed="true"),
                                 [(1, 1), (2, 2), (3, 3)])

    def test_a_set_in_a_select_list_is_rechecked_with_its_present_argument(self):
        sql = """
            SELECT o.id, l.x FROM generate_series(1, 3) o (id), LATERAL (
                SELECT x FROM t WHERE t.id = o.id AND (
                    SELECT (oeis_bfile(o.id || ' ' || t.x || E'\\n9 9')).n LIMIT 1) = t.x
                LIMIT 1 FOR UPDATE) l"""
        self.assertEqual(self.after_waiting_for("x = x", sql, changed="true"),
                         [(1, 1), (2, 2), (3, 3)])

    def test_the_kept_row_does_not_read_a_rank(self):
        [rep] = first(1, backward=True)
        sql = f"UPDATE t SET note = rep FROM {REPS} WHERE rep = '{rep}' RETURNING x, note"
        self.assertEqual(self.after_waiting_for("x = 9", sql), [(1, rep), (3, rep), (9, rep)])


@requires("postgres", "time", "one_run")
class BesideOtherHooks(HugeSets, RandomQueries, Case):
    """One library's hooks are installed before ours, and another's after."""

    @classmethod
    def setUpClass(cls):
        cls.cluster = Cluster(options="-c shared_preload_libraries=pg_stat_statements")
        cls.addClassCleanup(cls.cluster.remove)

    def setUp(self):
        self.host = self.postgres(cluster=self.cluster)
        self.host.rows("""
            CREATE EXTENSION pg_stat_statements; CREATE EXTENSION postgres_fdw; SELECT stern(1);
            LOAD 'auto_explain'; SET auto_explain.log_min_duration = 0;
            SET auto_explain.log_analyze = on; SET auto_explain.log_verbose = on""")

    def test_a_foreign_table_joins_a_huge_set(self):
        remote = self.postgres()
        remote.rows("CREATE TABLE far AS SELECT 10::numeric^k + 1 n FROM generate_series(18, 22) k")
        self.host.rows(f"""
            CREATE SERVER s FOREIGN DATA WRAPPER postgres_fdw
                OPTIONS (host '{shared_cluster().home}', dbname '{remote.database}');
            CREATE USER MAPPING FOR CURRENT_USER SERVER s OPTIONS (user 'postgres');
            CREATE FOREIGN TABLE far (n numeric) SERVER s""")
        self.assertEqual(self.answer(f"SELECT value FROM {SERIES} JOIN far USING (n)"),
                         [(reference.stern(10**k + 1),) for k in range(18, 23)])
        self.assertEqual(self.host.value("SELECT sum(rows) FROM pg_stat_statements "
                                         "WHERE query ~ '^SELECT value .* JOIN far'"), 5)
