"""What is SQLite's own."""

import ctypes
import random
import re
import shutil
import sqlite3
import subprocess
import sys
import textwrap
import threading
from pathlib import Path

from .. import reference
from ..case import Case, OnSQLite, add_c_tests
from ..hosts import MODULE, sqlite_shell
from ..needs import requires
from ..slow_calls import LONG_RUNNING, prepare
from ..tools import BUILD, run


class Values(OnSQLite):
    def test_results_are_integers_while_they_fit(self):
        for n in 2**63 - 1, -2**63:
            self.assertEqual(self.host.value("SELECT stern_integer(?)", str(n)), n)
        for n in 2**63, -2**63 - 1:
            self.assertEqual(self.host.value("SELECT stern_integer(?)", str(n)), str(n))

    def test_a_width_is_read_like_any_integer(self):
        self.assertEqual(self.host.rows("SELECT bsd_count(5, '0x4'), bsd_count(5, 4.0)"), [(5, 5)])
        for width, words in (("4.5", "i is not a whole number"), ("'4x'", "i is not an integer"),
                             ("'1e19'", "i is past the limit"), ("'-1e19'", "i must not be")):
            with self.refused(words):
                self.host.rows(f"SELECT bsd_count(5, {width})")

    def test_what_sqlite_has_already_rounded_is_refused(self):
        self.host.rows("CREATE TABLE t (a INTEGER, b NUMERIC, c TEXT)")
        self.host.rows(f"INSERT INTO t VALUES ('{2**70 + 1}', '{2**70 + 1}', {2**70 + 1})")
        for argument in "a", "b", "c", str(2**63):
            with self.refused("been rounded"):
                self.host.rows(f"SELECT stern({argument}) FROM t")

    def test_a_representation_must_be_text(self):
        self.host.rows("CREATE TABLE t AS SELECT CAST('0122' AS NUMERIC) AS rep")
        for argument, name in ("rep", "INTEGER"), ("1.0", "REAL"), ("x'31'", "BLOB"):
            with self.refused(f"rep must be text, not {name}. A numeric column"):
                self.host.rows(f"SELECT hyperbinary_value({argument}) FROM t")
        with self.refused("content must be text or bytes, not INTEGER"):
            self.host.rows("SELECT * FROM oeis_bfile(5)")

    def test_a_numpy_integer_is_named_first(self):
        with self.refused("not BLOB. Python binds a NumPy integer as such a BLOB: pass int(x)"):
            self.host.rows("SELECT stern(?)", (11).to_bytes(8, "little"))
        with self.refused("not BLOB. For unsigned big-endian bytes"):
            self.host.rows("SELECT stern(?)", bytes(32))

    def test_text_is_read_past_a_nul(self):
        for sql in "stern('12' || char(0) || '3')", "bsd_value('+' || char(0))":
            with self.refused("<U+0000>"):
                self.host.rows(f"SELECT {sql}")

    def test_a_utf16_database(self):
        self.host.rows("PRAGMA encoding = 'UTF-16be'")
        self.host.rows("CREATE TABLE t AS SELECT '\u22125' AS n")
        self.assertEqual(self.host.rows("SELECT rep, weight, rank FROM t, bsd_reps(n, 4)"),
                         reference.bsd_reps(-5, 4))

    def test_an_argument_keeps_its_type_and_bytes_in_utf16(self):
        """Each argument is compared with the previous one, which converts it in place."""
        self.host.rows("PRAGMA encoding = 'UTF-16le'")
        self.host.rows("CREATE TABLE t (x)")
        self.host.load("t", ["1 2", "1 2", "1 3", b"1 3", b"1 3", b"1 4", "1 4", "1 \u22124",
                             "1 \u22124", "1 \u22125", "1 5".encode("utf-16"), "1 5"])
        facts = "{0}, typeof({0}), hex({0}), length({0}), {0} = x, CAST({0} AS BLOB)"
        for operand in "x", "+x", "coalesce(x, 1)":
            join = f"FROM t, oeis_bfile({operand})"
            self.assertEqual(
                self.host.rows(f"SELECT {facts.format('arg_content')}, typeof(x) {join}"),
                self.host.rows(f"SELECT {facts.format('x')}, typeof(x) FROM t"))
            self.assertEqual(self.host.rows(f"SELECT value {join}"),
                             [(k,) for k in (2, 2, 3, 3, 3, 4, 4, -4, -4, -5, 5, 5)])

    def test_a_long_call_inside_a_write(self):
        """Such a call runs a statement of its own to look for an interrupt."""
        self.host.rows("CREATE TABLE t (n TEXT)")
        self.host.rows("CREATE INDEX by_term ON t (stern(n))")
        with self.refused("must not be negative"):
            self.host.rows("INSERT INTO t VALUES ('1e200000'), ('2e200000'), (-1)")
        self.assertEqual(self.host.value("SELECT count(*) FROM t"), 0)

    def check_failed_insert(self, sql):
        self.host.rows("CREATE TABLE t (n)")
        self.host.rows("BEGIN")
        self.host.rows("INSERT INTO t VALUES (1)")
        with self.refused("must not be negative"):
            self.host.rows(sql)
        self.host.rows("COMMIT")
        self.assertEqual(self.host.rows("SELECT * FROM t"), [(1,)])

    def test_an_error_loses_nothing(self):
        self.check_failed_insert("INSERT INTO t VALUES (stern(-1))")

    def test_an_error_undoes_the_earlier_rows_of_its_statement(self):
        """SQLite 3.31 keeps those rows in a transaction, whichever function fails."""
        self.needs_sqlite("3.40")
        self.check_failed_insert("INSERT INTO t SELECT stern(2 - n) FROM stern_series(0, 5)")


class Tables(OnSQLite):
    def plan(self, sql):
        """Returns the plan in the wording of SQLite 3.36 and later."""
        steps = " ".join(row[3] for row in self.host.rows(f"EXPLAIN QUERY PLAN {sql}"))
        return re.sub(r"(?<=SCAN )TABLE (\w+ AS )?", "", steps)

    def test_arguments_come_back_unchanged(self):
        for n in 7, 7.0, "0x7":
            [(back, width, _)] = self.host.rows("SELECT arg_n, arg_i, rowid FROM bsd_reps(?, 3)", n)
            self.assertEqual((type(back), back, width), (type(n), n, 3))
        self.assertEqual(self.host.rows("SELECT arg_i FROM hyperbinary_reps(1)"), [(None,)])

    def test_the_members_of_a_list_keep_their_types(self):
        self.assertEqual(
            self.host.value("SELECT max(arg_i) FROM bsd_maxima WHERE arg_i IN (8, 9, 10, 11)"), 11)
        with self.refused("n is not a whole number"):
            self.host.rows("SELECT * FROM bsd_reps WHERE arg_n IN (5.0000000000000009, 2) "
                           "AND arg_i = 4")

    def test_an_argument_that_is_listed_in_two_spellings_counts_once(self):
        self.needs_sqlite("3.38")
        for condition, count in (("arg_n IN (5, '5', '0x5', NULL) AND arg_i = 4", 5),
                                 ("arg_n IN (5, 3) AND arg_i IN ('3', 3, 4.0)", 15)):
            self.assertEqual(self.host.value(f"SELECT count(*) FROM bsd_reps WHERE {condition}"),
                             count, condition)

    def test_arguments_compare_by_value(self):
        for source, count in (("bsd_reps WHERE arg_n = '5' AND arg_i = 4", 5),
                              ("bsd_reps WHERE arg_n IN (5, 3) AND arg_i = 4 AND arg_n > '4'", 5),
                              ("bsd_reps(5, 4) WHERE arg_n = '5'", 5),
                              ("bsd_reps('0x5', '4') WHERE arg_n = 5 AND arg_i < 10", 5),
                              ("bsd_reps(5, 4) WHERE arg_n <> 5", 0),
                              ("bsd_reps(5, 4) WHERE arg_n = 'five'", 0)):
            self.assertEqual(self.host.value(f"SELECT count(*) FROM {source}"), count, source)

    def test_big_arguments_stay_distinct(self):
        self.assertEqual(
            self.host.integers("SELECT DISTINCT bsd_value(rep) FROM bsd_min_reps "
                               "WHERE arg_n IN (?, ?) AND arg_i = 80", str(2**70), str(2**70 + 1)),
            [(2**70,), (2**70 + 1,)])

    def test_or_keeps_every_row_once(self):
        self.assertCountEqual(
            self.host.rows("SELECT * FROM bsd_reps WHERE (arg_n = 5 AND arg_i = 4) "
                           "OR (arg_n = 3 AND arg_i = 3) "
                           "OR (arg_n = 5 AND arg_i = 4 AND rank = 1)"),
            reference.bsd_reps(5, 4) + reference.bsd_reps(3, 3))

    def test_or_tells_apart_arguments_that_print_alike(self):
        a, b = float(2**52), float(2**52 + 1)
        self.assertCountEqual(
            self.host.rows("SELECT n FROM stern_series WHERE (arg_start = ?1 AND arg_stop = ?1) "
                           "OR (arg_start = ?2 AND arg_stop = ?2)", a, b), [(a,), (b,)])

    def test_in_with_order_by_is_sorted(self):
        self.assertEqual(self.host.rows("SELECT rank FROM bsd_reps WHERE arg_n IN (1, 2) "
                                        "AND arg_i = 3 ORDER BY rank"),
                         [(0,), (0,), (1,), (1,), (2,)])

    def test_a_table_may_follow_the_function_that_uses_it(self):
        self.host.rows("CREATE TABLE t AS SELECT 10 AS n, 3 AS i")
        self.assertEqual(self.host.value("SELECT count(*) FROM bsd_reps(t.i, 3), t"), 3)
        self.assertEqual(self.host.value("SELECT count(*) FROM hyperbinary_reps(10, t.i), t"), 3)

    def test_missing_arguments(self):
        for source, name in (("bsd_reps", "n"), ("bsd_reps(5)", "i"), ("oeis_bfile()", "content"),
                             ("hyperbinary_reps WHERE arg_i = 3", "n")):
            with self.refused(f"the argument {name} is missing"):
                self.host.rows(f"SELECT * FROM {source}")

    def test_an_argument_that_names_the_sets_own_column_is_explained(self):
        query = "SELECT (SELECT count(*) FROM stern_series(1, {})) FROM stern_series(1, 3) t"
        with self.refused("stop is missing. If the call has it, it may name one of this set's own"):
            self.host.rows(query.format("n"))
        self.assertEqual(self.host.rows(query.format("t.n")), [(1,), (2,), (3,)])

    def test_orders_that_need_no_sort(self):
        for sql in ("bsd_reps(5, 4) ORDER BY rank", "stern_series(0, 9) ORDER BY n",
                    "bsd_weights(5, 4) ORDER BY weight", "stern_poly(5) ORDER BY power"):
            self.assertNotIn("B-TREE", self.plan(f"SELECT * FROM {sql}"))
        for sql in ("bsd_reps(5, 4) ORDER BY rep", "bsd_reps(5, 4) ORDER BY weight, rep",
                    "bsd_weights(5, 4) ORDER BY weight DESC",
                    "oeis_bfile('2 1') ORDER BY n"):
            self.assertIn("B-TREE", self.plan(f"SELECT * FROM {sql}"))

    def test_a_set_is_scanned_once_in_a_join(self):
        self.host.rows("CREATE TABLE t AS SELECT n FROM stern_series(1, 1000)")
        self.assertRegex(self.plan("SELECT * FROM t JOIN oeis_bfile('1 1') b USING (n)"), "^SCAN b")

    def test_a_join_is_a_lookup_unless_its_order_is_fixed(self):
        self.host.rows("CREATE TABLE t (n UNIQUE, note)")
        for join in "stern_series(1, 9) s JOIN t", "t JOIN stern_series(1, 9) s":
            self.assertRegex(self.plan(f"SELECT * FROM {join} ON t.n = s.n"), "^SCAN t .*,n =$")
        self.assertIn("INDEX sqlite_autoindex_t_1 (n=?)",
                      self.plan("SELECT * FROM stern_series(1, 9) s CROSS JOIN t ON t.n = s.n"))

    def test_a_replacement_for_like_or_glob_keeps_its_meaning(self):
        for name, pattern in ("like", "0%"), ("glob", "0*"):
            self.host.connection.create_function(name, 2, lambda p, text: p[:-1] in text)
            self.assertEqual(
                self.host.rows(f"SELECT * FROM bsd_reps(5, 4) WHERE rep {name} '{pattern}'"),
                [row for row in reference.bsd_reps(5, 4) if "0" in row[0]])

    def test_a_collation_on_rep_keeps_its_meaning(self):
        for operand in "'+0--  ' COLLATE rtrim", "'+0--' COLLATE nocase":
            self.assertEqual(
                self.host.value(f"SELECT rank FROM bsd_reps(5, 4) WHERE rep = {operand}"), 4)

    def test_more_conditions_than_sqlite_lets_a_table_take(self):
        conditions = " AND ".join(f"rank >= {k} AND rank <= {50 - k}" for k in range(21))
        self.assertEqual(self.host.rows(f"SELECT rank FROM bsd_reps(171, 12) WHERE {conditions}"),
                         [(rank,) for rank in range(20, 31)])

    def test_a_condition_that_sqlite_checks_again_gives_the_right_rows_or_an_error(self):
        def count(condition, others, column="weight"):
            return self.host.value(
                f"SELECT count(*) FROM bsd_sparse('-2^80', '2^80', 1) WHERE {condition}" +
                "".join(f" AND {column} != {k}" for k in range(2, 2 + others)))

        quoted = "n BETWEEN '2^70' AND '2^71'"
        converted = "n BETWEEN stern_integer('2^70') AND stern_integer('2^71')"
        self.assertEqual(count(quoted, 11), 2)
        for others in 12, 13, 40, 500:
            self.assertEqual(count(converted, others), 2)
            self.assertEqual(count(quoted, others, "+weight"), 2)
            self.assertEqual(count("n >= '2^70' AND n < '2^72'", others), 2)
            self.assertEqual(count("n IN (3, 4, stern_integer('-2^70'))", others), 2)
            for condition in (quoted, "n BETWEEN '2^70' AND stern_integer('2^71')",
                              "n BETWEEN stern_integer('-2^70') AND 0", "n BETWEEN 1 AND 1e20",
                              f"n BETWEEN '{2**66}' COLLATE BINARY AND '{2**71}'"):
                with self.subTest(condition), self.refused("too many conditions on this set"):
                    count(condition, others)

    def test_or_tells_apart_rows_that_are_2_to_the_64_apart(self):
        self.assertEqual(self.host.integers(
            "SELECT n FROM stern_series WHERE (arg_start = 0 AND arg_stop = '1e30' AND n = 1) "
            "OR (arg_start = 0 AND arg_stop = '1e30' AND n = ?)", str(2**64 + 1)),
            [(1,), (2**64 + 1,)])

    def test_a_hopeless_scan_is_logged_once(self):
        warning, *counts = self.host.shell(".log stdout\n" + "".join(
            f"SELECT count(*) FROM (SELECT 1 FROM {source} LIMIT 1000009);\n"
            for source in ("bsd_reps('1e70', 257)", "stern_series(0, '1e12')"))).splitlines()
        self.assertRegex(warning, r"bsd_reps has returned 10\^6 rows.*LIMIT.*bsd_count")
        self.assertEqual(counts, ["1000009"] * 2)

    def test_the_least_and_greatest_weight_need_one_row(self):
        self.needs_sqlite("3.40")
        self.host.connection.set_progress_handler(lambda: True, 1000)
        self.assertEqual(
            tuple(self.host.value(f"SELECT {end}(weight) FROM bsd_reps('1e70', 257)")
                  for end in ("min", "max")), reference.weight_range(10**70, 257))

    def test_a_lookup_by_a_rounded_number_is_refused(self):
        for source in ("stern_series(0, '1e40') WHERE n = 1e30",
                       f"bsd_reps('1e70', 257) WHERE rank IN ('{10**29 + 1}', 1)"):
            with self.refused("may have been rounded"):
                self.host.rows(f"SELECT 1 FROM {source}")

    def test_an_untrusted_schema_may_use_them(self):
        path = self.scratch() / "db"
        writer = self.sqlite(path)
        for sql in ("CREATE TABLE t (n TEXT, c AS (stern(n)) STORED)", "INSERT INTO t VALUES (11)",
                    "CREATE INDEX by_count ON t (bsd_count(n, 8), n COLLATE bignum)",
                    "CREATE VIEW v AS SELECT rep FROM t, bsd_reps(n, 4)"):
            writer.rows(sql)
        with self.refused("non-deterministic"):
            writer.rows("CREATE INDEX bad ON t (bsd_random(n, 8))")

        reader = self.sqlite(path)
        reader.rows("PRAGMA trusted_schema = OFF")
        reader.rows("INSERT INTO t VALUES (15)")
        self.assertEqual(reader.rows("SELECT c FROM t ORDER BY c"), [(4,), (5,)])
        self.assertEqual(reader.value("SELECT count(*) FROM v"), 4)
        self.assertEqual(reader.value("PRAGMA integrity_check"), "ok")


class Collation(OnSQLite):
    def test_integers_by_value_then_other_text_by_bytes(self):
        source = random.Random(3)
        texts = ["".join(source.choices("-+0019 x\u00e9", k=source.randrange(5)))
                 for _ in range(200)]
        texts += [str(source.randrange(-10**k, 10**k)) for k in range(1, 60)]
        texts += ["1" * k + stray + "1" * (17 - k) for k in range(18) for stray in "/:\u00e9"]

        def key(text):
            digits = text[1:] if text[:1] in "+-" else text
            return (0, int(text)) if digits.isdigit() else (1, text.encode())

        self.host.rows("CREATE TABLE t (x TEXT)")
        self.host.load("t", texts)
        for a, b, less, equal in self.host.rows("SELECT a.x, b.x, a.x < b.x COLLATE bignum, "
                                                "a.x = b.x COLLATE bignum FROM t a, t b"):
            self.assertEqual((less, equal), (key(a) < key(b), key(a) == key(b)), (a, b))


class Limits(OnSQLite):
    def test_an_interrupt_stops_each_long_call(self):
        finished = []
        self.host.connection.create_function("witness", 1, lambda value: finished.append(1))
        for name in LONG_RUNNING:
            sql = prepare(self.host, name, wrapper="witness")
            # The timer starts once the statement runs: an earlier interrupt would be lost.
            timer = threading.Timer(0.005, self.host.interrupt)
            self.host.connection.set_trace_callback(lambda text: text == sql and timer.start())
            with self.subTest(name), self.refused("interrupted"):
                self.host.rows(sql)
            timer.join()
            self.assertEqual((finished, self.host.value("SELECT stern(11)")), ([], 5), name)

    def test_the_length_limit(self):
        self.host.connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, 1000)
        for sql in ("bsd_naf(1, 1001)", "stern_integer('1e1000')", "rep FROM bsd_reps(1, 1001)",
                    "bsd_digits(bsd_naf(1, 600))"):
            with self.refused("too big"):
                self.host.rows(f"SELECT {sql}")

    def shell(self, script, address_space_kb="unlimited"):
        """Returns the output and the errors of a shell that goes on after an error."""
        command = f"ulimit -v {address_space_kb}; sqlite3 -init /dev/null"
        done = subprocess.run(["sh", "-c", command],
                              input=f".load '{MODULE}'\n{script}\nSELECT stern(11);\n",
                              capture_output=True, text=True, timeout=120)
        self.assertEqual(done.stdout.splitlines()[-1:], ["5"], done.stderr)
        return done.stdout, done.stderr

    def test_the_heap_limit(self):
        _, errors = self.shell("PRAGMA hard_heap_limit = 3000000;\nSELECT stern('1e5000000');\n"
                               "SELECT * FROM bsd_weights(1, 16384);")
        self.assertEqual(errors.count("out of memory"), 2)

    @requires("time")
    def test_running_out_of_address_space_is_never_fatal(self):
        outcomes = {"out of memory" in self.shell("SELECT length(stern('7e1500000'));", kb)[1]
                    for kb in range(9000, 22000, 500)}
        self.assertEqual(outcomes, {True, False})

    def test_input_far_past_a_limit_is_refused_in_little_memory(self):
        _, errors = self.shell("SELECT stern('1e999999999999');\nSELECT bsd_naf(1, 1e12);\n"
                               "SELECT calkin_wilf_index('1e18', 1);\n"
                               "SELECT stern('9^9^9^9');\n"
                               f"SELECT stern('{'(' * 5000}2^2');\n"
                               "SELECT * FROM bsd_weights(1, 1e12);", 20000)
        self.assertEqual(errors.count("past the limit"), 6)


@requires("sqlite")
class Loading(Case):
    def test_a_renamed_copy(self):
        copy = shutil.copy(f"{MODULE}.so", self.scratch() / "other-1.0.so")
        self.assertEqual(sqlite_shell(f".load {copy}\nSELECT stern(11);"), "5\n")

    def test_loading_twice(self):
        self.assertEqual(self.sqlite().shell(f".load '{MODULE}'\nSELECT stern(11);"), "5\n")

    def in_a_new_process(self, setup, *queries):
        """The outcome of each query, where no other connection keeps the library in memory."""
        program = textwrap.dedent(f"""
            import sqlite3
            db = sqlite3.connect(":memory:")
            db.enable_load_extension(True)
            {setup}
            for sql in {queries!r}:
                try:
                    print(*db.execute(sql).fetchone())
                except sqlite3.Error as error:
                    print(error)
            db.close()""")
        return run([sys.executable, "-c", program]).splitlines()

    def test_loading_twice_from_sql(self):
        load = f"SELECT load_extension('{MODULE}')"
        self.assertEqual(self.in_a_new_process("", load, load, "SELECT stern(11)"),
                         ["None", "None", "5"])

    def test_a_load_that_fails_partway_names_the_cause_and_breaks_nothing(self):
        load = f"SELECT load_extension('{MODULE}')"
        first, again, *answers = self.in_a_new_process(
            "db.create_function('bsd_naf', 1, abs)", load, load,
            "SELECT stern(11), '9' < '10' COLLATE bignum", "SELECT bsd_naf(-7)")
        self.assertIn("stern: bsd_naf is already defined", first)
        self.assertIn("is already defined", again)
        self.assertEqual(answers, ["5 1", "7"])

    def test_a_second_copy_of_sqlite_needs_its_own_copy_of_stern(self):
        first = self.sqlite()
        maps = Path("/proc/self/maps").read_text().split()
        original = next(word for word in maps if "libsqlite3.so" in word)
        second = ctypes.CDLL(str(shutil.copy(original, self.scratch() / "libsecond.so")))
        db, error = ctypes.c_void_p(), ctypes.c_char_p()
        second.sqlite3_open(b":memory:", ctypes.byref(db))
        second.sqlite3_enable_load_extension(db, 1)
        second.sqlite3_load_extension(db, bytes(MODULE), None, ctypes.byref(error))
        self.assertIn(b"another copy of SQLite", error.value)
        copy = shutil.copy(f"{MODULE}.so", self.scratch() / "copy.so")
        self.assertEqual(second.sqlite3_load_extension(db, bytes(copy), None, None), 0)
        self.assertEqual(second.sqlite3_exec(db, b"SELECT stern(11)", None, None, None), 0)
        second.sqlite3_close(db)
        self.assertEqual(first.value("SELECT stern(11)"), 5)


@requires("instrumented")
class Embedded(Case):
    pass


@requires("instrumented")
class Threads(Case):
    pass


add_c_tests(Embedded, BUILD / "asan" / "sqlite_tests")
add_c_tests(Threads, BUILD / "tsan" / "sqlite_tests", lambda name: "threads" in name)
