"""Shows that a server with assertions and AddressSanitizer catches a use of freed memory."""

from ..case import Case
from ..cluster import Cluster, pg_path, sanitizer_settings
from ..hosts import QueryError
from ..needs import requires
from ..tools import BUILD, run

FAULTY_MODULE = """
#include <postgres.h>
#include <fmgr.h>

PG_MODULE_MAGIC;
PG_FUNCTION_INFO_V1(read_after_free);

Datum read_after_free(PG_FUNCTION_ARGS) {
    volatile int32 *values = palloc(PG_GETARG_INT32(0));
    values[8] = 42;
    pfree((void *)values);
    PG_RETURN_INT32(values[8]);
}
"""


@requires("postgres", "checked_server")
class UseAfterFree(Case):
    def setUp(self):
        self.needs(sanitizer_settings(), "an extension that was built with AddressSanitizer")
        self.cluster = Cluster()
        self.addCleanup(self.cluster.remove)
        module = self.cluster.home / "faulty.so"
        run(["gcc", "-shared", "-fPIC", "-fsanitize=address", "-I", pg_path("includedir-server"),
             "-o", module, "-x", "c", "-"], input=FAULTY_MODULE)
        module.chmod(0o755)
        self.host = self.postgres(cluster=self.cluster)
        self.host.rows(
            f"CREATE FUNCTION read_after_free(integer) RETURNS integer AS '{module}' LANGUAGE c")

    def test_the_wrapper_is_instrumented_like_the_faulty_module(self):
        objects = list((BUILD / "postgres").glob("**/*.o"))
        self.assertGreater(len(objects), 10)
        for path in objects:
            self.assertIn("__asan_init", run(["nm", path]), path)

    def test_the_server_overwrites_a_chunk_that_it_keeps(self):
        self.assertEqual(self.host.value("SELECT read_after_free(100)"), 0x7F7F7F7F)

    def test_the_sanitizer_reports_a_block_that_goes_back_to_malloc(self):
        with self.assertRaises(QueryError):
            self.host.rows("SELECT read_after_free(100000)")
        self.assertRegex((self.cluster.home / "log").read_text(),
                         r"heap-use-after-free.*\n.*\n.* in read_after_free")
