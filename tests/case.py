"""Base classes and helpers for the tests."""

import contextlib
import os
import tempfile
import unittest
from pathlib import Path

from .hosts import Postgres, QueryError, SQLite
from .needs import own_needs, requires
from .tools import EMULATOR, run


class Case(unittest.TestCase):
    maxDiff = 4000

    def scratch(self):
        directory = tempfile.TemporaryDirectory(prefix="stern-")
        self.addCleanup(directory.cleanup)
        return Path(directory.name)

    def needs(self, available, what):
        """Skips the test unless the feature is available. The output names each skipped test."""
        if not available:
            self.skipTest(f"this host lacks {what}")

    def needs_sqlite(self, version):
        if self.host.name == "sqlite":
            self.needs(self.host.version >= tuple(map(int, version.split("."))),
                       f"the features of SQLite {version}")

    def needs_postgres(self, major):
        self.needs(self.host.connection.server_version >= major * 10000,
                   f"the features of PostgreSQL {major}")

    def real_data(self):
        """Returns the directory of published files, or skips the test if there is none."""
        self.needs(os.environ.get("STERN_DATA"), "the real data that STERN_DATA names")
        return Path(os.environ["STERN_DATA"])

    def closing(self, host):
        self.addCleanup(host.close)
        return host

    def sqlite(self, *arguments):
        return self.closing(SQLite(*arguments))

    def postgres(self, *arguments, **options):
        return self.closing(Postgres(*arguments, **options))

    @contextlib.contextmanager
    def refused(self, words, sqlstate=None):
        """Asserts that the block fails with these words and, in PostgreSQL, with this SQLSTATE."""
        with self.assertRaises(QueryError) as caught:
            yield caught
        error = caught.exception
        self.assertIn(words, str(error))
        self.assertLess(len(str(error)), 400)
        if sqlstate and error.sqlstate:
            self.assertEqual(error.sqlstate, sqlstate)


@requires("sqlite")
class OnSQLite(Case):
    def setUp(self):
        self.host = self.sqlite()


@requires("postgres")
class OnPostgres(Case):
    def setUp(self):
        self.host = self.postgres()


def add_test(cls, name, function, *arguments):
    """Adds a method to cls that calls the function, and that has the function's needs."""
    with_needs = requires(*own_needs(function))
    setattr(cls, f"test_{name}", with_needs(lambda self: function(self, *arguments)))


def add_c_tests(cls, program, wanted=lambda name: True, needs=None):
    """Adds a method to cls for each test in a C program that uses tests/core/harness.c.

    The dictionary needs gives a further need to some of the tests, all of which must exist.
    """
    if not program.exists():
        add_test(cls, "is_built", lambda self: self.fail(f"{program} is missing"))
        return
    names = list(filter(wanted, run([*EMULATOR, program]).split()))
    assert names, f"{program} has no tests"
    for name in names:
        add_test(cls, name, lambda self, name: run([*EMULATOR, program, name], cwd=program.parent),
                 name)
    for name, need in (needs or {}).items():
        requires(need)(getattr(cls, f"test_{name}"))
