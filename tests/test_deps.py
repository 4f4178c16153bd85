"""Checks which packages `make deps` asks for. Scripts stand in for the package managers."""

import re
import shutil

from .case import Case
from .needs import requires
from .test_platforms import write_programs
from .tools import ROOT, make, run

COMPILER = {"gcc", "libc6-dev", "libgmp-dev"}
SQLITE = COMPILER | {"libsqlite3-dev", "sqlite3"}
POSTGRES = COMPILER | {"postgresql-15", "postgresql-server-dev-15"}
BOTH = SQLITE | POSTGRES
RUNNER = {"python3", "python3-psycopg2"}

EXACT_NEEDS = {
    "clean dist help show-deps": set(),
    "sqlite static demo install-sqlite": SQLITE,
    "postgres install-postgres installcheck": POSTGRES,
    "all install uninstall": BOTH,
    "deb": BOTH | {"dpkg-dev"},
    "wheel": SQLITE | {"python3"},
    "npm": SQLITE | {"npm"},
    "windows": {"dpkg-dev", "gcc", "gcc-mingw-w64-x86-64", "libc6-dev", "libsqlite3-dev", "m4"},
    "check test-postgres": BOTH | RUNNER,
    "test-sqlite": SQLITE | RUNNER,
    "fuzz": COMPILER | {"clang", "libclang-rt-dev"},
    "coverage": SQLITE | RUNNER | {"gcovr"},
    "bench": BOTH | RUNNER | {"libflint-dev", "pari-gp"},
    "lint": BOTH | RUNNER | {"clang", "clang-format", "clang-tidy", "g++", "libflint-dev", "npm",
                             "python3-flake8", "python3-mypy", "shellcheck"},
}

EMPTY_DEBIAN = {
    "id": "echo 0",
    "dpkg-query": "exit 1",
    "apt-cache": "echo '  Depends: postgresql-15'",
    "apt-get": '[ "$2" != install ] || { shift 3; echo "$@" >>"$0.log"; }',
}


@requires("time")
class Deps(Case):
    def system(self, programs):
        """Returns a directory that has the basic utilities and these programs."""
        path = write_programs(self.scratch(), **programs)
        for name in "make sh sed grep sort tr dirname uname".split():
            (path / name).symlink_to(shutil.which(name))
        return path

    def run_deps(self, goals, programs):
        """Runs only deps, and returns its output and the directory that holds the programs."""
        path = self.system(programs)
        left_alone = [f"--assume-old={goal}" for goal in goals]
        output = run(["make", "-s", "deps", *goals, *left_alone], cwd=ROOT, env={"PATH": str(path)})
        return output, path

    def apt_packages(self, *goals, **programs):
        _, path = self.run_deps(goals, EMPTY_DEBIAN | programs)
        return {name for log in path.glob("apt-get.log") for name in log.read_text().split()}

    def test_each_goal_asks_only_for_what_it_needs(self):
        for goals, packages in EXACT_NEEDS.items():
            for goal in goals.split():
                self.assertEqual(self.apt_packages(goal), packages, goal)

    def test_no_goal_is_forgotten(self):
        self.assertCountEqual(re.findall(r"(?m)^\S+", make("-s", "help")),
                              ["deps", "test", *" ".join(EXACT_NEEDS).split()])

    def test_the_full_suite_needs_no_linter_or_benchmark(self):
        packages = self.apt_packages("test")
        self.assertLessEqual(BOTH | RUNNER | {"clang", "npm", "pari-gp", "postgresql-15-pgmp"},
                             packages)
        self.assertEqual(packages & {"clang-tidy", "shellcheck", "python3-mypy", "gcovr",
                                     "libflint-dev"}, set())

    def test_several_goals_ask_for_what_each_needs(self):
        self.assertEqual(self.apt_packages("npm", "postgres"), BOTH | {"npm"})

    def test_without_a_goal_it_asks_for_everything_but_the_cross_compiler(self):
        everything = self.apt_packages("test").union(*EXACT_NEEDS.values())
        self.assertEqual(self.apt_packages(), everything - {"gcc-mingw-w64-x86-64", "m4"})

    def test_what_is_already_there_is_kept(self):
        self.assertEqual(self.apt_packages("postgres", pg_config="echo PostgreSQL 17.5"),
                         COMPILER | {"postgresql-17", "postgresql-server-dev-17"})
        self.assertEqual(self.apt_packages("npm", npm=":"), SQLITE)
        self.assertEqual(self.apt_packages("all", **{"dpkg-query": "echo installed"}), set())

    def test_show_deps_lists_what_is_missing_and_installs_nothing(self):
        def shown(goals, **programs):
            path = self.system(programs)
            return set(run(["make", "-s", "show-deps", f"FOR={goals}"], cwd=ROOT,
                           env={"PATH": str(path)}).split())

        debian = EMPTY_DEBIAN | {"apt-get": "exit 1"}
        self.assertEqual(shown("check", **debian), BOTH | RUNNER)
        self.assertEqual(shown("", **debian), self.apt_packages())
        self.assertIn("postgresql-N", shown("postgres", **debian | {"apt-cache": "exit 100"}))
        self.assertEqual(shown("all", **debian | {"dpkg-query": "echo installed"}), set())
        self.assertEqual(shown("sqlite", brew='[ "$3" = gmp ]'), {"pkgconf", "sqlite"})

    def test_with_homebrew(self):
        brew = '[ "$1" = list ] && [ "$3" = gmp ] && exit; [ "$1" = install ] && echo "$2"'
        output, _ = self.run_deps(["npm"], {"brew": brew})
        self.assertCountEqual(output.split(), ["pkgconf", "sqlite", "node"])
        self.assertIn("brew install postgresql", self.run_deps(["all"], {"brew": brew})[0])

    def test_without_a_package_manager_it_lists_the_needs(self):
        output, _ = self.run_deps(["bench"], {})
        for words in "GMP with its headers", "The PostgreSQL server", "pari-gp":
            self.assertIn(words, output)
        self.assertNotIn("PostgreSQL", self.run_deps(["demo"], {})[0])
