"""Checks how the runner selects tests, and how several runs are summed up."""

import unittest

from .case import Case, OnSQLite, add_test
from .needs import requires
from .outcomes import summarize
from .runner import flatten, run_one, select


def samples():
    @requires("time")
    class Slow(OnSQLite):
        @requires("npm")
        def test_package(self):
            """Only the declarations of these samples matter."""

    class Plain(Case):
        def test_undeclared(self):
            self.sqlite()

    add_test(Plain, "generated", requires("postgres")(lambda self: None))
    return [test for cls in (Slow, Plain)
            for test in flatten(unittest.defaultTestLoader.loadTestsFromTestCase(cls))]


class Selection(Case):
    def chosen(self, words=(), needing=(), without=()):
        return [test.id().rpartition(".test_")[2]
                for test in select(samples(), words, needing, without)]

    def test_needs_come_from_the_method_the_class_and_its_bases(self):
        for need in "npm", "time", "sqlite":
            self.assertEqual(self.chosen(needing=[need]), ["package"])
            self.assertEqual(self.chosen(without=[need]), ["generated", "undeclared"])
        self.assertEqual(self.chosen(needing=["postgres", "npm"]), ["package", "generated"])
        self.assertEqual(self.chosen(["Plain"], without=["postgres"]), ["undeclared"])

    def test_each_part_of_a_selection_must_match(self):
        for selection, message in (
                ({"words": ["Plain", "misspelt"]}, 'No test here has "misspelt" in its name.$'),
                ({"words": ["package"], "without": ["npm"]}, "make test runs them"),
                ({"needing": ["npm", "datasette"]}, "No test here needs Datasette")):
            with self.assertRaisesRegex(SystemExit, message):
                self.chosen(**selection)

    def test_a_host_that_is_not_declared_fails_the_test(self):
        [(_, traceback)] = run_one(samples()[-1]).failures
        self.assertIn('Declare @requires("sqlite")', traceback)


class Outcomes(Case):
    def totals(self, *runs, skipped_hosts=()):
        """Each run of the one sample test is True if it failed, or else a list of its skips."""
        entries = [{"test": "Sample.test", "failed": run is True,
                    "skips": [] if run is True else run} for run in runs]
        lines, is_well = summarize([*entries, {"test": "Other.test", "failed": False, "skips": []}],
                                   skipped_hosts)
        self.assertEqual(is_well, ", 0 failed" in lines[-1])
        return lines[-1]

    def test_a_test_must_run_on_one_host_and_fail_on_none(self):
        self.assertEqual(self.totals(["no ICU"], []), "2 passed, 0 failed, 0 skipped")
        self.assertEqual(self.totals(["no ICU"], ["no ICU"]), "1 passed, 1 failed, 0 skipped")
        self.assertEqual(self.totals([], True), "1 passed, 1 failed, 0 skipped")

    def test_an_excuse_applies_only_in_its_own_case(self):
        self.assertEqual(self.totals(["no STERN_DATA"]), "1 passed, 0 failed, 1 skipped")
        self.assertEqual(self.totals(["no SQLite 3.99"]), "1 passed, 1 failed, 0 skipped")
        self.assertEqual(self.totals(["no PostgreSQL 19"]), "1 passed, 1 failed, 0 skipped")
        self.assertEqual(self.totals(["no PostgreSQL 19"], skipped_hosts=["postgres-19"]),
                         "1 passed, 0 failed, 1 skipped")
