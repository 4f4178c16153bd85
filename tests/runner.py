"""Picking tests by the words on the command line, and reporting on them."""

import sys
import unittest


def flatten(suite):
    for item in suite:
        yield from flatten(item) if isinstance(item, unittest.TestSuite) else [item]


def wanted(test):
    broken_module = test.id().startswith("unittest.loader")
    return broken_module or not sys.argv[1:] or any(word in test.id() for word in sys.argv[1:])


class Result(unittest.TextTestResult):
    passed = 0

    def addSuccess(self, test):
        super().addSuccess(test)
        self.passed += 1


def run_tests(suite):
    tests = unittest.TestSuite(filter(wanted, flatten(suite)))
    result = unittest.TextTestRunner(sys.stdout, resultclass=Result).run(tests)
    for test, reason in result.skipped:
        print(f"Left out, as {reason}: {test.id()[:150]}")
    failed = len(result.failures) + len(result.errors)
    print(f"{result.passed} passed, {failed} failed, {len(result.skipped)} skipped")
    sys.exit(failed > 0 or result.passed == 0)
