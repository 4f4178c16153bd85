"""What is PostgreSQL's own, and needs more than pg_regress can do."""

import itertools
import threading

from .. import reference
from ..case import Case, OnPostgres
from ..cluster import Cluster, sanitizer_settings, shared_cluster
from ..conformance.inputs import CALLS, select
from ..needs import requires
from ..slow_calls import LONG_RUNNING, SETS, alternating, prepare
from ..tools import BUILD, make_here, memory_kb


@requires("postgres")
class Regress(Case):
    def test_installcheck(self):
        try:
            make_here("installcheck", env=shared_cluster().environment())
        except AssertionError as error:
            differences = BUILD / "postgres" / "regression.diffs"
            self.fail(differences.read_text() if differences.exists() else error)


class StoredForms(OnPostgres):
    """*= compares the bytes of two values, so ours are held to what the server itself makes."""

    def test_numeric_both_ways(self):
        self.host.rows("""
            CREATE TABLE t AS SELECT (sign || head || repeat(fill, length))::numeric AS x
            FROM unnest('{-,+}'::text[]) sign, unnest('{0,1,90210}'::text[]) head,
                 unnest('{0,9}'::text[]) fill,
                 (SELECT generate_series(0, 270) UNION VALUES (9999), (131067)) s (length)""")
        self.assertEqual(
            self.host.rows("""
            SELECT count(*), bool_and(ROW(stern_integer(x::text))::record *= ROW(x)::record),
                   bool_and(stern_integer(x) = x AND stern_integer(round(x, 70)) = x) FROM t"""),
            [(12 * 273, True, True)])
        for fraction in "1e-1", "1e-4", "1e-5", "1e-255", "1e-257", "1e-9999", "1 + 1e-300":
            with self.refused("not written as a whole number", "22023"):
                self.host.rows(f"SELECT stern_integer({fraction})")

    def test_numerics_of_a_scan_at_every_length_of_a_word(self):
        """The scan reuses one buffer for each column, so this also keeps rows past the next one."""
        for edge in [10**k for k in range(21)] + [2**63, 2**64]:
            for middle in edge, -edge:
                expected = ", ".join(f"'{n}'" for n in range(middle - 2, middle + 3))
                self.assertTrue(self.host.value(
                    f"SELECT bool_and(ROW(ours)::record *= ROW(theirs)::record) FROM unnest("
                    f"ARRAY(SELECT n FROM bsd_sparse('{middle - 2}', '{middle + 2}', 99)), "
                    f"ARRAY[{expected}]::numeric[]) u (ours, theirs)"), middle)

    def test_arrays(self):
        for rep, digits in ("", ""), ("+0-", "1,0,-1"), ("-" * 99, ",".join(["-1"] * 99)):
            self.assertTrue(self.host.value("SELECT ROW(bsd_digits(?))::record *= "
                                            f"ROW(ARRAY[{digits}]::smallint[])::record", rep))

    def test_random_bytes_past_one_pool(self):
        """The ranks of these draws have 5,000 bytes each, and no two may share a long stretch."""
        ranks = [rank for rank, in self.host.rows(
            "SELECT bsd_rank(bsd_random(?, 57600)) FROM generate_series(1, 4)", alternating(57600))]
        words = [rank >> shift & 2**64 - 1 for rank in ranks for shift in range(0, 39000, 64)]
        self.assertEqual(len(set(words)), len(words))


@requires("postgres", "time")
class PastAGigabyte(Case):
    """The server refuses an ordinary allocation of 1 GB or more."""

    def test_a_text_that_grows_when_it_is_converted(self):
        """The euro sign takes one byte in WIN1252, and three in UTF-8."""
        host = self.postgres(shared_cluster().create_database("ENCODING WIN1252"))
        self.assertEqual(
            host.rows("SELECT * FROM oeis_bfile((SELECT E'1 7\\n# ' || "
                      "repeat(repeat('\u20ac', 1000), 360000)))"), [(1, 7)])

    def test_an_array_of_digits_that_is_long_as_text(self):
        with self.refused("the width of digits is 90000000, past the limit", "54000"):
            self.postgres().rows("SELECT bsd_rep(array_fill(-2000000000, ARRAY[90000000]))")


@requires("time")
class Cancelling(OnPostgres):
    def test_a_timeout_stops_each_long_call(self):
        for name in LONG_RUNNING:
            sql = prepare(self.host, name)
            # A call that ran to its end would fail for its result's size, or succeed.
            with self.subTest(name), self.refused("statement timeout", "57014"):
                self.host.rows(f"SET LOCAL statement_timeout = 20; {sql}")
            self.assertEqual(self.host.value("SELECT stern(11)"), 5)

    def test_a_timeout_stops_a_search_for_primes(self):
        with self.refused("statement timeout", "57014"):
            self.host.rows("SET LOCAL statement_timeout = 20; SELECT count(*) FROM "
                           "stern_series('2^3000', '2^3001') WHERE stern_is_probable_prime(n)")

    def signal_while_running(self, signal, sql):
        """Runs sql while another session keeps calling signal on this one."""
        other = self.postgres(self.host.database)
        done = threading.Event()

        def keep_signalling():
            while not done.wait(0.01):
                other.rows(f"SELECT {signal}(pid) FROM pg_stat_activity "
                           "WHERE pid = ? AND state = 'active'", self.host.pid)

        thread = threading.Thread(target=keep_signalling)
        thread.start()
        try:
            return self.host.rows(sql)
        finally:
            done.set()
            thread.join()

    def test_pg_cancel_backend(self):
        with self.refused("user request", "57014"):
            self.signal_while_running("pg_cancel_backend", prepare(self.host, "bsd_weights"))

    def test_an_interrupt_that_is_no_cancel_changes_nothing(self):
        n = alternating(6000)
        sql = f"SELECT sum(count) FROM bsd_weights('{n}', 6000)"
        self.assertEqual(self.signal_while_running("pg_log_backend_memory_contexts", sql),
                         [(reference.bsd_count(int(n, 16), 6000),)])


@requires("postgres", "time")
class Memory(Case):
    def setUp(self):
        self.needs(not sanitizer_settings(), "an allocator that reuses freed memory at once")
        # Without a fixed threshold, glibc keeps freed megabytes or not, by when a cancel arrives.
        cluster = Cluster(MALLOC_MMAP_THRESHOLD_="131072")
        self.addCleanup(cluster.remove)
        self.host = self.postgres(cluster=cluster)

    def assert_no_growth(self, action, rounds):
        """After as many rounds to warm up, by the server's count and by the system's."""
        def measure():
            for _ in range(rounds):
                action()
            counted = self.host.value("SELECT sum(total_bytes) FROM pg_backend_memory_contexts")
            return counted / 1024, memory_kb(self.host.pid, "RssAnon")

        measure()
        before, after = measure(), measure()
        self.assertLess(after[0] - before[0], 64)
        self.assertLess(after[1] - before[1], 8192)

    def test_cancels_leak_nothing(self):
        sql = prepare(self.host, "stern")

        def cancel():
            with self.refused("statement timeout"):
                self.host.rows(f"SET LOCAL statement_timeout = 50; {sql}")
        self.assert_no_growth(cancel, 10)

    def test_errors_and_abandoned_cursors_leak_nothing(self):
        def abandon():
            self.host.rows("BEGIN; DECLARE a CURSOR FOR SELECT * FROM bsd_reps(1, 100000);"
                           "DECLARE b CURSOR FOR SELECT * FROM stern_series(0, '1e9999');"
                           "MOVE 2 IN a; MOVE 2 IN b; CLOSE a; SAVEPOINT s")
            with self.refused("past numeric's limit"):
                self.host.rows("SELECT stern_integer('1e140000')")
            self.host.rows("ROLLBACK TO s; MOVE 1 IN b; ROLLBACK")
        self.assert_no_growth(abandon, 100)

    def test_rows_and_rescans_leak_nothing(self):
        """Each query would need over 100 MB if a row or a scan left anything behind."""
        self.host.rows("SET jit = off; SELECT stern(1)")
        before = memory_kb(self.host.pid, "VmHWM")
        for source, count in (("bsd_reps('1e70', 257)", 10**6),
                              ("stern_series('1e70', '1e71')", 10**6),
                              ("stern_series(1, 200000) s, LATERAL (SELECT rep FROM "
                               "bsd_reps(s.n, 257) LIMIT 1) r", 200000)):
            self.assertEqual(
                self.host.value(f"SELECT count(s) FROM (SELECT * FROM {source} LIMIT {count}) s"),
                count)
        self.assertLess(memory_kb(self.host.pid, "VmHWM") - before, 16384)


@requires("postgres", "time")
class WithPgmp(Case):
    """pgmp points GMP's process-wide allocator at palloc when it is loaded."""

    QUERIES = [f"SELECT * FROM {call} LIMIT 4" for call in (
        "bsd_reps('1e70', 257)", "bsd_min_reps('1e70', 257)", "hyperbinary_reps('1e70')",
        "bsd_weights('1e70', 257)", "stern_poly('1e70')", "bsd_maxima(200000)",
        "stern_series('7e100000', '8e100000')", "bsd_jsf('1e70', '1e9999')",
        "stern_records('7e9999', '8e9999')", "stern_brocot('7^100000')",
        "bsd_sparse('7e9999', '8e9999', 99)", "bsd_terms(bsd_naf('7^9999'))",
        "stern_brocot_path('3^200000', '2^100000')",
        "oeis_terms('A000001 ' || repeat(repeat('37', 50000) || ',', 3))",
        "oeis_names(repeat('A000001 ' || repeat('x', 50000) || chr(10), 3))",
        "oeis_search('A000001 ' || repeat('0,', 50000), repeat('0,_,', 5000))",
        "oeis_bfile(repeat('1 ' || repeat('37', 50000) || chr(10), 3))")]
    LOAD = "SELECT 2::mpz ^ 100000 > 0"

    def test_every_set_in_every_order_of_loading(self):
        plain = self.postgres()
        self.needs(plain.rows("SELECT 1 FROM pg_available_extensions WHERE name = 'pgmp'"),
                   "pgmp")
        self.postgres(plain.database).rows("CREATE EXTENSION pgmp")
        expected = [plain.rows(sql) for sql in self.QUERIES]
        self.assertEqual(len(expected), len(SETS))

        for moment in "before", "after", "during":
            host = self.postgres(plain.database)
            if moment == "after":
                host.rows("SELECT stern(1)")
            if moment != "during":
                host.rows(self.LOAD)
            host.rows("BEGIN")
            firsts = [host.rows(f"DECLARE c{k} NO SCROLL CURSOR FOR {sql}; FETCH 1 FROM c{k}")
                      for k, sql in enumerate(self.QUERIES)]
            host.rows(self.LOAD)
            for k, first in enumerate(firsts):
                rows = first + host.rows(f"FETCH ALL FROM c{k}")
                self.assertTrue(rows and rows == expected[k], (moment, self.QUERIES[k]))
            host.rows("COMMIT")

    def test_primes_while_gmp_allocates_with_palloc(self):
        host = self.postgres()
        self.needs(host.rows("SELECT 1 FROM pg_available_extensions WHERE name = 'pgmp'"), "pgmp")
        near = "SELECT k FROM generate_series(1, 99) k " \
               "WHERE stern_is_probable_prime('2^255 - ' || k) OR k = 1 AND {}"
        self.assertEqual(host.rows(near.format("false")), [(19,), (31,)])
        host.rows("CREATE EXTENSION pgmp")
        self.assertEqual(host.rows(near.format("k::mpz ^ 99 > 0")), [(1,), (19,), (31,)])
        self.assertTrue(host.value("SELECT stern_is_probable_prime('2^4423 - 1')"))


@requires("postgres")
class Installing(Case):
    def setUp(self):
        self.cluster = shared_cluster()
        self.host = self.postgres(self.cluster.create_database(extension=False))

    def test_dump_and_restore(self):
        self.host.rows("""
            CREATE SCHEMA "Maths Dept";
            CREATE EXTENSION stern SCHEMA "Maths Dept";
            SET search_path = public, "Maths Dept";
            CREATE TABLE t (n numeric, c numeric GENERATED ALWAYS AS (stern(n)) STORED);
            CREATE INDEX by_naf ON t (bsd_naf(n));
            INSERT INTO t VALUES (5), (11);
            CREATE MATERIALIZED VIEW reps AS SELECT n, rep FROM t, bsd_reps(n, 4);
            CREATE VIEW terms AS SELECT value FROM stern_series(3, '4')""")
        archive = self.scratch() / "dump"
        restored = self.cluster.create_database(extension=False)
        self.cluster.client("pg_dump", self.host.database, "-Fc", "-f", archive)
        self.cluster.client("pg_restore", restored, "--exit-on-error", "-d", restored, archive)

        host = self.postgres(restored)
        self.assertEqual(host.rows("SELECT * FROM t ORDER BY n"), [(5, 3), (11, 5)])
        self.assertEqual(host.rows("SELECT * FROM terms"), [(2,), (1,)])
        self.assertCountEqual(host.rows("SELECT * FROM reps"),
                              [(n, row[0]) for n in (5, 11) for row in reference.bsd_reps(n, 4)])
        host.rows("SET enable_seqscan = off")
        lookup = """SELECT n FROM t WHERE "Maths Dept".bsd_naf(n) = '+0+'"""
        self.assertIn("by_naf", str(host.rows(f"EXPLAIN {lookup}")))
        self.assertEqual(host.value(lookup), 5)

    def test_an_ordinary_user_can_install_and_remove_it(self):
        self.host.rows(f"CREATE ROLE theorist LOGIN; "
                       f"GRANT CREATE ON DATABASE {self.host.database} TO theorist")
        user = self.postgres(self.host.database, user="theorist")
        user.rows("CREATE SCHEMA theorist; CREATE EXTENSION stern")
        self.assertEqual(user.rows("SELECT * FROM bsd_reps(5, 4)"), reference.bsd_reps(5, 4))
        user.rows("DROP EXTENSION stern; DROP SCHEMA theorist")

    def test_functions_earlier_on_the_search_path_change_nothing(self):
        self.host.rows("CREATE SCHEMA real; CREATE EXTENSION stern SCHEMA real")
        queries = [select(name, [arguments]).replace(f"{name}(", f"real.{name}(")
                   for name, arguments in CALLS.items()]
        expected = [self.host.rows(sql) for sql in queries]

        for name, arguments, result in self.host.rows(
                "SELECT proname, pg_get_function_arguments(oid), pg_get_function_result(oid) "
                "FROM pg_proc WHERE pronamespace = 'real'::regnamespace "
                "AND proname <> 'stern_internal_support'"):
            arguments = arguments.replace('"any"', "integer")
            self.host.rows(f"CREATE FUNCTION public.{name}({arguments}) RETURNS {result} "
                           "LANGUAGE plpgsql AS 'BEGIN RAISE ''captured''; END'")
        self.host.rows("SET search_path = public, real")
        with self.refused("captured"):
            self.host.rows("SELECT stern(1)")
        self.assertEqual([self.host.rows(sql) for sql in queries], expected)

    def test_other_server_encodings(self):
        for encoding, text in (("LATIN1", "-1\u00a0000"), ("WIN1251", "-1\u00a0000"),
                               ("EUC_JIS_2004", "\u22121000"), ("SQL_ASCII", "\u22121\u00a0000")):
            host = self.postgres(self.cluster.create_database(f"ENCODING {encoding}"))
            self.assertEqual(host.value("SELECT stern_integer(?)", text), -1000)
            with self.refused("is not an integer", "22P02"):
                host.rows("SELECT stern_integer(?)", text + "x")

    def test_text_that_has_no_unicode_equivalent(self):
        junk_by_encoding = {"WIN1252": r"\x81", "EUC_JP": r"\xa9\xa1"}
        if self.host.connection.server_version < 190000:  # Version 19 removed this encoding.
            junk_by_encoding["MULE_INTERNAL"] = r"\x81\xe9"
        for encoding, junk in junk_by_encoding.items():
            database = self.cluster.create_database(f"ENCODING {encoding}", extension=False)
            bfile = f"oeis_bfile(E'# ' || repeat(E'{junk}', 3000) || E'\\n1 7')"
            output = self.cluster.psql(database, f"""
                \\set ON_ERROR_STOP off
                CREATE EXTENSION stern;
                SELECT stern('11'), * FROM {bfile};
                SELECT stern(E'1{junk}');
                \\echo :LAST_ERROR_SQLSTATE :LAST_ERROR_MESSAGE
                EXPLAIN SELECT * FROM {bfile};
                \\echo :ERROR""", encoding=encoding).splitlines()
            self.assertEqual((output[0], output[-1]), ("5|1|7", "false"))
            self.assertRegex(output[1], r"^22P02 .*1<U\+FFFD>")


@requires("postgres")
class NamesInOtherEncodings(Case):
    CALLS = ["SELECT name FROM oeis_names(?) LIMIT 2", "SELECT (oeis_names(?)).name LIMIT 2"]

    def in_encoding(self, encoding):
        return self.postgres(shared_cluster().create_database(f"ENCODING {encoding}"))

    def test_names_arrive_in_the_databases_encoding(self):
        """The long names are converted in several pieces, which end inside characters."""
        for encoding, name in (("UTF8", "Erd\u0151s \U0001F600"), ("LATIN1", "M\u00f6bius\u00ff"),
                               ("SQL_ASCII", "Erd\u0151s"), ("EUC_JP", "\u95a2 x")):
            host = self.in_encoding(encoding)
            text = f"A000001 {name}\nA000002 {name * 999}"
            for sql, content in itertools.product(
                    self.CALLS, [text, text.encode(), text.encode("utf-16")]):
                self.assertEqual(host.rows(sql, content), [(name,), (name * 999,)], encoding)

    def test_a_character_that_cannot_be_stored_fails_before_the_first_row(self):
        host = self.in_encoding("LATIN1")
        text = "A000001 a\nA000002 b\n# \u0151\nA000003 " + "\u00f6" * 999 + "Erd\u0151s"
        for sql, encoding in itertools.product(self.CALLS, ["utf-8", "utf-16"]):
            with self.refused("the name on line 4 of content has the character U+0151, which the "
                              "database's encoding cannot store", "22P05"):
                host.rows(sql, text.encode(encoding))
        self.assertEqual(host.rows(self.CALLS[0], "%C A000001 \u0151\n%N A000001 a\u2003".encode()),
                         [("a",)])

    def test_bytes_that_are_not_utf8_are_refused_in_sql_ascii(self):
        with self.refused("line 1 of content is not a line with a name, as its name is not valid"):
            self.in_encoding("SQL_ASCII").rows(r"SELECT * FROM oeis_names(E'A000001 M\xf6bius')")


class Scaling(OnPostgres):
    def test_a_big_scan_is_parallel(self):
        self.host.rows("CREATE TABLE numbers AS SELECT generate_series(1, 524288)::bigint AS n;"
                       "ANALYZE numbers")
        sql = "SELECT sum(stern(n)) FROM numbers"
        self.assertIn("Parallel Seq Scan", str(self.host.rows(f"EXPLAIN {sql}")))
        # The terms from 2^k up to 2^(k+1) add up to 3^k, and the last term here is 1.
        self.assertEqual(self.host.value(sql), sum(3**k for k in range(19)) + 1)
