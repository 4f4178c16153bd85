"""Checks how the runner selects tests."""

import unittest

from .case import Case, OnSQLite, add_test
from .needs import requires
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
