"""The C tests of the core, as built for users and under AddressSanitizer and UBSan."""

from ..case import Case, add_c_tests
from ..tools import BUILD


class CoreTest(Case):
    pass


class SanitizedCore(Case):
    pass


add_c_tests(CoreTest, BUILD / "core_tests")
add_c_tests(SanitizedCore, BUILD / "asan" / "core_tests")
