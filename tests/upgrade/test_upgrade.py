"""Data stored with an earlier release, and queries written for it, must work in this release."""

import hashlib
import itertools
import re
import shutil
from pathlib import Path

from .. import reference
from ..case import Case
from ..cluster import shared_cluster
from ..hosts import QueryError
from ..needs import requires
from ..tools import ROOT, VERSION

RELEASED_SCRIPTS = {
    "stern--1.0.sql": "88a80ec4220a08ea8f52731eeb92872f1a706418cbf959cc806d519c520b9151",
    "stern--1.0--1.1.sql": "40525243026981ab60c00518c678a519d0126d76bf5b34c87fc399aa0a1b2004",
    "stern--1.1--1.2.sql": "8b744b52a2c81c732f4062a940c4694554c2d134591f09663ef050ce689d611d",
    "stern--1.2--1.3.sql": "3ee9102e7e7215a76377ecd5a62e6870e046485eb3929ea014e68ce8a48f6fad",
    "stern--1.3--1.4.sql": "d884c75424418617c54ff75049d014eff4b2f1f428823b14f7c629ce88e4006b",
}

NUMBERS = [3, 5, 11, 2**70 + 1]

STORED = f"""
    CREATE TABLE t (n numeric, c numeric GENERATED ALWAYS AS (stern(n)) STORED);
    INSERT INTO t SELECT unnest(ARRAY{NUMBERS});
    CREATE INDEX by_count ON t (bsd_count(n, 72));
    CREATE INDEX by_value ON t (bsd_value(bsd_naf(n)));
    CREATE VIEW reps AS SELECT n, rep, weight, rank FROM t, bsd_reps(n, 4);
    CREATE VIEW terms AS SELECT * FROM stern_series(3, '5') WITH ORDINALITY;
    CREATE VIEW listed AS SELECT (bsd_reps(5, 4)).*;
    CREATE VIEW others AS SELECT
        (SELECT count(*) FROM bsd_min_reps(11, 5)) a, (SELECT sum(count) FROM bsd_weights(5, 4)) b,
        (SELECT max(n) FROM bsd_maxima(8)) c, (SELECT count(*) FROM hyperbinary_reps(10)) d,
        (SELECT count(*) FROM hyperbinary_reps(10, 3)) e, (SELECT max(power) FROM stern_poly(11)) f,
        (SELECT value FROM oeis_bfile('1 7')) g, (SELECT value FROM oeis_bfile('1 8'::bytea)) h;
    CREATE MATERIALIZED VIEW kept AS SELECT * FROM reps"""

CATALOG = """
    SELECT pg_describe_object(classid, objid, 0), pg_get_functiondef(objid), proacl::text,
           obj_description(objid, 'pg_proc'), extversion, extrelocatable
    FROM pg_depend JOIN pg_extension e ON refobjid = e.oid LEFT JOIN pg_proc p ON p.oid = objid
    WHERE extname = 'stern' AND deptype = 'e' ORDER BY 1"""

# These are the ways to pass an argument. The first is a parameter whose type is to be inferred.
ARGUMENTS = ["${}", "'1'", "NULL", "1::smallint", "1", "1::bigint", "1.0", "1::float8", "'1'::text",
             "'1'::varchar", "'1'::bytea"]


@requires("postgres", "time")
class Upgrade:
    """Each test starts with the catalog of self.release, served by the new library."""

    def setUp(self):
        self.cluster = shared_cluster()
        self.host = self.postgres(self.cluster.create_database(extension=False))
        self.host.rows(f"CREATE EXTENSION stern VERSION '{self.release}'")

    def update(self):
        self.host.rows("ALTER EXTENSION stern UPDATE")
        self.assertEqual(
            self.host.value("SELECT extversion FROM pg_extension WHERE extname = 'stern'"), VERSION)

    def check_answers(self, database):
        host = self.postgres(database)
        reps = [(n, *row) for n in NUMBERS for row in reference.bsd_reps(n, 4)]
        self.assertCountEqual(host.rows("SELECT * FROM kept"), reps)
        host.rows("REFRESH MATERIALIZED VIEW kept; UPDATE t SET n = n")
        for sql, expected in (("t", [(n, reference.stern(n)) for n in NUMBERS]),
                              ("reps", reps), ("kept", reps), ("listed", reference.bsd_reps(5, 4)),
                              ("terms", [(3, 2, 1), (4, 1, 2), (5, 3, 3)]),
                              ("others", [(3, 5, 85, 5, 3, 2, 7, 8)])):
            self.assertCountEqual(host.rows(f"SELECT * FROM {sql}"), expected, sql)

        host.rows("SET enable_seqscan = off")
        for index, condition in (("by_count", f"bsd_count(n, 72) = {reference.bsd_count(11, 72)}"),
                                 ("by_value", "bsd_value(bsd_naf(n)) = 11")):
            lookup = f"SELECT n FROM t WHERE {condition}"
            self.assertIn(index, str(host.rows(f"EXPLAIN {lookup}")))
            self.assertEqual(host.value(lookup), 11)

    def restored(self):
        archive, database = self.scratch() / "dump", self.cluster.create_database(extension=False)
        self.cluster.client("pg_dump", self.host.database, "-Fc", "-f", archive)
        self.cluster.client("pg_restore", database, "--exit-on-error", "-d", database, archive)
        return database

    def test_stored_objects_give_the_same_answers(self):
        self.host.rows(STORED)
        self.check_answers(self.host.database)
        self.check_answers(self.restored())
        self.update()
        self.check_answers(self.host.database)
        self.check_answers(self.restored())

    def test_a_huge_set_streams_before_the_update(self):
        self.host.rows("SET temp_file_limit = 0")
        self.assertEqual(self.host.rows("SELECT rank FROM bsd_reps('1e70', 257) LIMIT 2"),
                         [(0,), (1,)])

    def test_the_catalog_equals_a_fresh_one(self):
        fresh = self.postgres().rows(CATALOG)
        self.assertNotEqual(self.host.rows(CATALOG), fresh)
        self.host.rows(STORED)
        self.update()
        self.assertEqual(self.host.rows(CATALOG), fresh)

    def resolve(self, call):
        """Returns the overload that a call finds, its result type and its parameters' types."""
        try:
            types = self.host.value(f"DEALLOCATE ALL; PREPARE p AS SELECT {call};"
                                    "SELECT parameter_types::text[] FROM pg_prepared_statements")
        except QueryError:
            return None
        # A view records the overload, and takes a value of its type for each parameter.
        typed = re.sub(r"\$(\d)", lambda found: f"NULL::{types[int(found[1]) - 1]}", call)
        self.host.rows(f"BEGIN; CREATE VIEW v AS SELECT {typed} IS NULL")
        overload = self.host.rows("""
            SELECT refobjid::regprocedure::text, pg_get_function_result(refobjid)
            FROM pg_rewrite r JOIN pg_depend ON objid = r.oid
            WHERE ev_class = 'v'::regclass AND refclassid = 'pg_proc'::regclass""")
        self.host.rows("ROLLBACK")
        self.assertEqual(len(overload), 1, call)
        return types, overload

    @requires("one_run")
    def test_calls_resolve_as_before(self):
        calls = [f"{name}({', '.join(arguments)})".format(1, 2, 3)
                 for name, count in self.host.rows(
                     "SELECT DISTINCT proname, pronargs FROM pg_proc WHERE proname !~ '_internal_' "
                     "AND pronamespace = 'public'::regnamespace")
                 for arguments in itertools.product(ARGUMENTS, repeat=count)]
        before = {call: found for call in calls if (found := self.resolve(call))}
        self.assertGreater(len(before), 1000)
        self.update()
        self.assertEqual({call: self.resolve(call) for call in before}, before)


class PostgresUpgradeFrom10(Upgrade, Case):
    release = "1.0"


class PostgresUpgradeFrom11(Upgrade, Case):
    release = "1.1"

    def test_what_only_this_release_could_store(self):
        self.host.rows("""
            CREATE TABLE lists (digits smallint[], k numeric GENERATED ALWAYS AS
                                (bsd_value(digits, 'lsb')) STORED);
            CREATE INDEX ON lists (stern_sum(0, k));
            CREATE VIEW far AS SELECT bsd_rank(rep) FROM bsd_reps('1e70', 256)
                ORDER BY rank DESC LIMIT 1""")
        for step in lambda: None, self.update:
            step()
            self.assertEqual(
                self.host.value("INSERT INTO lists VALUES (bsd_wnaf(99, 4, 'lsb')) RETURNING k"),
                99)
            self.assertEqual(self.host.value("TABLE far"), reference.bsd_count(10**70, 256) - 1)


class PostgresUpgradeFrom12(Upgrade, Case):
    release = "1.2"

    def test_what_only_this_release_could_store(self):
        self.host.rows("""
            CREATE TABLE taps (n numeric,
                               near numeric GENERATED ALWAYS AS (bsd_round(n, 1)) STORED);
            CREATE INDEX ON taps (bsd_radix_value(bsd_booth(n, 4), 4));
            CREATE VIEW powers AS SELECT n FROM bsd_sparse('2^70', '2^256', 1) LIMIT 2""")
        for step in lambda: None, self.update:
            step()
            self.assertEqual(self.host.value("INSERT INTO taps VALUES (63) RETURNING near"), 64)
            self.assertEqual(self.host.rows("TABLE powers"), [(2**70,), (2**71,)])

    def test_indexed_text_that_is_now_an_error_can_be_corrected(self):
        # This library refuses to index the row, so the index is switched off while it is stored.
        switch = "UPDATE pg_index SET indisready = {0} WHERE indexrelid = 'by_rep'::regclass"
        for sql in ("CREATE TABLE cells (rep text)",
                    "CREATE INDEX by_rep ON cells (bsd_value(rep))", switch.format(False),
                    "INSERT INTO cells VALUES ('+0-'), ('#N/A')", switch.format(True)):
            self.host.rows(sql)
        self.update()

        self.assertEqual(self.host.rows("TABLE cells"), [("+0-",), ("#N/A",)])
        with self.refused('only a comment: "#N/A"'):
            self.host.rows("REINDEX TABLE cells")
        self.host.rows("UPDATE cells SET rep = NULL WHERE rep = '#N/A'")
        self.host.rows("REINDEX TABLE cells")
        self.assertEqual(self.postgres(self.restored()).rows("SELECT bsd_value(rep) FROM cells"),
                         [(3,), (None,)])


class PostgresUpgradeFrom13(Upgrade, Case):
    release = "1.3"

    def test_what_only_this_release_could_store(self):
        self.host.rows("""
            CREATE TABLE keys (k text, hex text GENERATED ALWAYS AS (stern_hex(k)) STORED);
            CREATE INDEX ON keys (stern_bit_length(k));
            CREATE VIEW bits AS SELECT DISTINCT stern_binary(k) FROM keys""")
        for step in lambda: None, self.update:
            step()
            self.assertEqual(self.host.value("INSERT INTO keys VALUES ('2n**4n') RETURNING hex"),
                             "0x10")
            self.assertEqual(self.host.value("TABLE bits"), "0b10000")


class PostgresUpgradeFrom14(Upgrade, Case):
    release = "1.4"

    def test_what_only_this_release_could_store(self):
        self.host.rows("""
            CREATE TABLE seeds (n numeric, is_prime boolean GENERATED ALWAYS AS
                                (stern_is_probable_prime(n)) STORED);
            CREATE INDEX ON seeds (bsd_round(n => n, k => 2));
            CREATE VIEW names AS SELECT * FROM oeis_names('A000040 The prime numbers.')""")
        for step in lambda: None, self.update:
            step()
            self.assertIs(self.host.value("INSERT INTO seeds VALUES (43) RETURNING is_prime"), True)
            self.assertEqual(self.host.rows("TABLE names"), [("A000040", "The prime numbers.")])
            self.assertEqual(self.host.value("SELECT bsd_round(44.4672, 2)"), 48)


@requires("sqlite")
class Files(Case):
    def test_released_scripts_are_unchanged(self):
        for name, digest in RELEASED_SCRIPTS.items():
            self.assertEqual(hashlib.sha256((ROOT / "sql" / name).read_bytes()).hexdigest(), digest)

    def open(self, name):
        return self.sqlite(shutil.copy(Path(__file__).with_name(name), self.scratch()))

    def check_integrity(self, host):
        """SQLite computes every index again for this check."""
        self.assertEqual(host.value("PRAGMA integrity_check"), "ok")

    def correct(self, host, index, text, update):
        """Follows the manual's steps for an index on text that is now an error."""
        with self.refused(f'"{text}"'):
            host.rows("PRAGMA integrity_check")
        definition = host.value("SELECT sql FROM sqlite_master WHERE name = ?", index)
        for sql in "BEGIN", f"DROP INDEX {index}", update, definition, "COMMIT":
            host.rows(sql)
        self.check_integrity(host)

    def test_a_sqlite_file_of_1_4(self):
        host = self.open("written_by_1_4.db")
        self.assertEqual(host.rows("SELECT * FROM lists"), [("[1 0 -1]", 2), ("[1, 0 -1]", 2)])
        self.correct(host, "by_rep", "[1, 0 -1]", "UPDATE lists SET rep = '+0-' WHERE rowid = 2")
        self.assertEqual(host.integers("SELECT near FROM numbers INDEXED BY primes "
                                       "WHERE stern_is_probable_prime(k)"),
                         [(7,), (40,), (2**89 - 1,)])
        self.assertEqual(host.rows("SELECT * FROM terms"), [(1,), (71,)])
        self.assertEqual(host.rows("SELECT * FROM names"), [("A000040", "The prime numbers.")])

    def test_a_sqlite_file_of_1_3(self):
        host = self.open("written_by_1_3.db")
        cells, polynomial = "1, 0, #N/A, -1", "36u**4+6u+1"
        self.assertEqual(host.rows("SELECT * FROM cells WHERE rowid = 2"), [(cells, 1)])
        self.assertEqual(host.rows("SELECT * FROM terms"), [(9, 4), (10, 3), (11, 5)])
        with self.refused(polynomial):
            host.rows("REINDEX numbers")
        for sql in ("DROP INDEX by_binary",
                    f"UPDATE numbers SET k = '2**4' WHERE k = '{polynomial}'",
                    "CREATE INDEX by_binary ON numbers (stern_binary(k))"):
            host.rows(sql)
        self.correct(host, "by_rep", cells, f"UPDATE cells SET rep = NULL WHERE rep = '{cells}'")
        self.assertEqual(host.rows("SELECT hex, bits FROM numbers"),
                         [(hex(n), n.bit_length()) for n in (2**70 + 1, 256, 16)])
        self.assertEqual(host.rows("SELECT bsd_value(rep), weight FROM cells"),
                         [(3, 2), (None, None)])

    def test_a_sqlite_file_of_1_2(self):
        host = self.open("written_by_1_2.db")
        self.assertEqual(host.rows("SELECT * FROM cells"), [("+0-", 2), ("#N/A", 0)])
        self.correct(host, "by_rep", "#N/A", "UPDATE cells SET rep = NULL WHERE rep = '#N/A'")
        self.assertEqual(host.rows("SELECT * FROM cells"), [("+0-", 2), (None, None)])

        self.assertEqual(host.integers("SELECT bsd_radix_value(booth, 4), rounded FROM numbers"),
                         [(2**70 + 1, 2**70 + 1), (85, 80), (17, 17), (255, 255)])
        self.assertEqual(host.value("SELECT count(*) FROM lists INDEXED BY by_value "
                                    "WHERE bsd_radix_value(digits, 4) = 8"), 3)
        self.assertEqual(host.integers("SELECT * FROM sparse"), [(2**70,), (2**71,)])
        self.assertEqual(host.rows("SELECT * FROM terms"),
                         [("A000040", None, 2), ("A000040", None, 3)])

    def test_a_sqlite_file_of_1_1(self):
        host = self.open("written_by_1_1.db")
        self.correct(host, "by_sum", "6u^2", "UPDATE numbers SET k = '6^2' WHERE k = '6u^2'")
        numbers = [2**70 + 1, 85, 11, 255, 36, 511]
        self.assertEqual(host.integers("SELECT bsd_value(digits, 'lsb'), term FROM numbers"),
                         [(n, reference.stern(n)) for n in numbers])
        self.assertEqual(host.rows("SELECT * FROM total, first_plus"), [(str(sum(numbers)), "+")])

    def test_a_sqlite_file_of_1_0(self):
        host = self.open("written_by_1_0.db")
        self.check_integrity(host)
        self.assertEqual(host.rows("SELECT k, term FROM numbers INDEXED BY by_value "
                                   "WHERE k = '7' COLLATE bignum"), [("7", 3), ("007", 3)])
        self.assertEqual(host.rows("SELECT rep, weight, rank FROM lightest WHERE k = '-7'"),
                         [("0" * 76 + "-00+", 2, 0)])
        host.rows("DELETE FROM numbers")
        self.check_integrity(host)
