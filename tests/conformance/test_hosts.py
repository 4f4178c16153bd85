"""One set of cases, run unchanged on both hosts."""

import re

from ..case import Case, OnPostgres, OnSQLite, add_test
from ..hosts import sqlite_shell
from ..needs import requires
from ..slow_calls import slow_calls
from ..tools import ROOT
from .answers import CASES, Answers, ReferenceData
from .formulas import Formulas
from .huge_sets import HugeSets
from .inputs import CALLS, Inputs
from .joins import Joins
from .many_conditions import ManyConditions
from .oeis_names import OeisNames
from .oeis_search import OeisSearch
from .oeis_terms import OeisTerms
from .primes import Primes
from .random_joins import RandomJoins
from .random_queries import RandomQueries
from .rounding import Rounding, RoundingOfNumerics
from .spellings import Spellings

SQLITE_ONLY = {f"bignum_{name}" for name in "sum min max add sub mul div mod".split()}
SUITES = [Answers, Inputs, Spellings, OeisTerms, HugeSets, Joins, RandomQueries, RandomJoins,
          ManyConditions, Primes, OeisNames, OeisSearch, Rounding, ReferenceData, Formulas]

for path in CASES:
    add_test(Answers, f"{path.stem}_sql", Answers.run_transcript, path)


@requires("every_machine")
class SQLiteCases(*SUITES, OnSQLite):
    pass


@requires("time", "one_run")
class SQLiteUtf16Cases(*SUITES, OnSQLite):
    def setUp(self):
        super().setUp()
        self.host.rows("PRAGMA encoding = 'UTF-16le'")


class PostgresCases(*SUITES, RoundingOfNumerics, OnPostgres):
    pass


@requires("sqlite", "postgres")
class NoFunctionIsLeftOut(Case):
    def test_the_lists_of_functions_agree(self):
        builtin = "SELECT name FROM pragma_function_list UNION SELECT name FROM pragma_module_list;"
        with_stern = self.sqlite().shell(builtin).split()
        in_sqlite = set(with_stern) - set(sqlite_shell(builtin).split())
        in_postgres = self.postgres().rows("SELECT proname FROM pg_proc "
                                           "WHERE pronamespace = 'public'::regnamespace "
                                           "AND proname !~ '^stern_internal_'")
        documented = ", ".join(re.findall(r"(?m)^### (.*)",
                                          (ROOT / "docs/functions.md").read_text())).split(", ")

        self.assertEqual(in_sqlite, set(CALLS) | SQLITE_ONLY)
        self.assertEqual({name for name, in in_postgres}, set(CALLS))
        self.assertEqual(set(documented), set(CALLS) | SQLITE_ONLY)
        self.assertEqual({*slow_calls(), "stern_version"}, set(CALLS))
