"""The C tests of the core, as built for users and under AddressSanitizer and UBSan."""

import re

from ..case import Case, add_c_tests
from ..needs import requires
from ..tools import BUILD, ROOT, run

SANITIZED_TESTS = BUILD / "asan" / "core_tests"


@requires("every_machine")
class CoreTest(Case):
    pass


@requires("instrumented")
class SanitizedCore(Case):
    def test_the_build_poisons_unused_memory(self):
        """The tests in misuse.c are compiled only if it does, and must not vanish unnoticed."""
        self.assertIn("an_undersized_buffer_is_caught", run([SANITIZED_TESTS]).split())


add_c_tests(CoreTest, BUILD / "core_tests", needs={
    "every_long_loop_can_be_stopped": "one_run", "every_allocation_can_fail": "one_run",
    "rounding_finds_the_nearest_and_breaks_ties_toward_zero": "time"})
add_c_tests(SanitizedCore, SANITIZED_TESTS)


class CheckedGMP(Case):
    def test_the_buffers_of_every_gmp_call_are_checked(self):
        header = (ROOT / "core/arithmetic/checked_gmp.h").read_text()
        checked = set(re.findall(r"#define (mpn_\w+)", header))
        for path in ROOT.glob("core/*/*.[ch]"):
            with self.subTest(path.name):
                used = set(re.findall(r"\b(mpn_\w+)\(", path.read_text()))
                self.assertEqual(used - checked, set(), "add these to checked_gmp.h")
