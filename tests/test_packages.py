"""Checks that the Python and Node.js packages work, and use the GMP that they carry."""

import json
import os
import platform
import re
import runpy
import shutil
import sys
import zipfile
from pathlib import Path
from unittest import mock

from .case import Case
from .hosts import MODULE
from .needs import requires
from .packages import DRIVERS, PIP, installed, wheel
from .test_shipping import MAIN_ANSWER, MAIN_JOB, FromArchive
from .tools import ROOT, VERSION, run

STATEMENTS = json.dumps(MAIN_JOB.split(";")[:-1])

PYTHON_JOB = f"""
import sqlite3, sqlite_stern
db = sqlite3.connect(":memory:")
sqlite_stern.load(db)
for sql in {STATEMENTS}:
    for row in db.execute(sql):
        print(*row, sep="|")
print(open("/proc/self/maps").read())"""

NODE_JOB = f"""
load(db);
for (const sql of {STATEMENTS})
  for (const row of db.prepare(sql).all())
    console.log(Object.values(row).join("|"));
console.log(readFileSync("/proc/self/maps", "utf8"));"""


@requires("npm", "tools")
class Installed(Case):
    def check_job(self, command, directory):
        output = run(command, cwd=directory)
        self.assertEqual(output.splitlines()[:len(MAIN_ANSWER)], MAIN_ANSWER)
        loaded = set(re.findall(r"(?m)/\S*(?:libgmp\S*|stern\.so)$", output))
        self.assertEqual([path.startswith(str(directory)) for path in loaded], [True, True], loaded)

    def check_bindings(self, command, other):
        """Checks in the dynamic linker's log that each module binds only to its own GMP."""
        log = self.scratch() / "log"
        run(command, cwd=installed(), env=dict(os.environ, LD_DEBUG="bindings", LD_BIND_NOW="1",
                                               LD_DEBUG_OUTPUT=str(log)))
        pairs = set(re.findall(r"binding file (.+) \[\d+\] to (.*libgmp\S*) \[",
                               "".join(map(Path.read_text, log.parent.iterdir()))))
        for name in "stern.so", other:
            self.assertTrue(any(name in user for user, _ in pairs), pairs)
        for pair in pairs:
            self.assertEqual(*(path.startswith(str(installed())) for path in pair), pair)


class PythonPackage(Installed, FromArchive):
    def python(self, program):
        return run([sys.executable, "-c", "import sqlite3\nfrom sqlite_stern import *\n"
                    f"db = sqlite3.connect(':memory:')\n{program}"], cwd=installed()).split()

    def test_the_main_job(self):
        self.check_job([sys.executable, "-c", PYTHON_JOB], installed())

    def test_pip_builds_it_from_a_repository(self):
        directory = self.scratch()
        run([*PIP, "--target", directory,
             f"git+{self.repository().as_uri()}#subdirectory=sqlite/python"])
        self.check_job([sys.executable, "-c", PYTHON_JOB], directory)

    def test_loading_is_closed_afterwards(self):
        for call in "db.load_extension({})", "db.execute('SELECT load_extension(?)', [{}])":
            with self.assertRaisesRegex(AssertionError, "not authorized"):
                self.python(f"load(db)\n{call.format('loadable_path()')}")

    def test_a_python_that_cannot_load_is_told_what_to_do(self):
        with self.assertRaisesRegex(AssertionError, "NotSupportedError.*Use a Python that can"):
            self.python("class Plain(sqlite3.Connection): enable_load_extension = None\n"
                        "load(Plain(':memory:'))")

    def test_apsw(self):
        self.assertEqual(self.python("import apsw\ndb = apsw.Connection(':memory:')\nload(db)\n"
                                     "print(*next(db.execute('SELECT stern(11)')))"), ["5"])

    def test_what_is_no_plain_connection_is_told_what_to_pass(self):
        for package, wrapper, words in (
                ("sqlite_utils", "Database(db)", "Pass db.conn"),
                ("sqlalchemy", "create_engine('sqlite://')", "\"connect\" event"),
                ("sqlalchemy", "create_engine('sqlite://').connect()", "dbapi_connection"),
                ("aiosqlite", "connect(':memory:')", "Await db.enable_load_extension"),
                ("sqlite3", "connect(':memory:').cursor()", "Pass the connection that it wraps")):
            with self.assertRaisesRegex(AssertionError, f"TypeError: load.*not {package}.*{words}"):
                self.python(f"import {package}\nload({package}.{wrapper})")
        self.assertEqual(self.python(
            "import sqlalchemy\nc = sqlalchemy.create_engine('sqlite://').connect()\n"
            "load(c.connection.dbapi_connection)\n"
            "print(c.scalar(sqlalchemy.text('SELECT stern(11)')))"), ["5"])

    def test_a_numpy_integer(self):
        call = "import numpy\nload(db)\nprint(*db.execute('SELECT stern(?)', [{}]).fetchone())"
        self.assertEqual(self.python(call.format("to_sql(numpy.int64(11))")), ["5"])
        with self.assertRaisesRegex(AssertionError, "BLOB. Python binds a NumPy integer"):
            self.python(call.format("numpy.int64(11)"))

    def test_no_other_module_binds_to_our_gmp_nor_we_to_theirs(self):
        theirs = "import ctypes; ctypes.CDLL('libgmp.so.10', ctypes.RTLD_GLOBAL); import gmpy2"
        ours = "import sqlite3, sqlite_stern; sqlite_stern.load(sqlite3.connect(':memory:'))"
        for program in f"{ours}; import gmpy2", f"{ours}; {theirs}", f"{theirs}; {ours}":
            self.check_bindings([sys.executable, "-c", program], "gmpy2")

    def test_integers_of_any_size_go_in_and_out(self):
        numbers = "[s * (b**k + d) for s in (1, -1) for d in (-1, 0) for b, k in " \
                  "((2, 0), (2, 63), (2, 2001), (10, 601), (10, 4301), (7, 100000))]"
        self.assertEqual(self.python(f"""load(db)
for n in {numbers}:
    [(result,)] = db.execute("SELECT stern_integer(?)", [hex(n)])
    print(from_sql(result) == n and to_sql(n) == result)"""), ["True"] * 24)
        self.assertEqual(self.python("print(from_sql(None))"), ["None"])
        for call in "to_sql(1e30)", "from_sql(1e30)", "from_sql('+0-')", "from_sql('')":
            with self.assertRaisesRegex(AssertionError, "TypeError|ValueError"):
                self.python(call)

    def test_it_has_its_types_and_licences(self):
        with zipfile.ZipFile(wheel()) as files:
            self.assertIn("sqlite_stern/py.typed", files.namelist())
            self.assertIn(b"GNU LESSER GENERAL PUBLIC LICENSE",
                          files.read(f"sqlite_stern-{VERSION}.0.dist-info/LICENSE.GMP"))


class WheelTag(Case):
    @requires("auditwheel")
    def test_on_linux_it_is_the_one_that_auditwheel_finds(self):
        auditwheel = os.environ.get("STERN_AUDITWHEEL") or shutil.which("auditwheel")
        self.needs(auditwheel, "auditwheel")
        report = " ".join(run([auditwheel, "show", wheel()]).split())
        tag = wheel().stem.rpartition("-")[2]
        self.assertIn(f'is consistent with the following platform tag: "{tag}"', report)
        self.assertLessEqual(int(tag.split("_")[2]), 28, "RHEL 8 has glibc 2.28")

    @requires("tools")
    def test_on_macos_it_is_one_that_pip_accepts(self):
        from pip._vendor.packaging.tags import mac_platforms

        platform_tag = runpy.run_path(ROOT / "sqlite/python/wheel_backend.py")["platform_tag"]
        for system, machine, python in (
                ((10, 15), "x86_64", "macosx-10.15-x86_64"),
                ((10, 13), "x86_64", "macosx-10.9-x86_64"),
                ((11, 7), "x86_64", "macosx-11-x86_64"), ((13, 4), "arm64", "macosx-13.4-arm64"),
                ((14, 1), "arm64", "macosx-10.9-universal2"),
                ((26, 0), "arm64", "macosx-26.0-arm64")):
            with mock.patch("sysconfig.get_platform", return_value=python):
                self.assertIn(platform_tag([]), list(mac_platforms(system, machine)))


class NodePackage(Installed):
    def test_with_better_sqlite3(self):
        self.check_job(["node", "-e", """
            const { readFileSync } = require("node:fs"), { load } = require("sqlite-stern");
            const db = new (require("better-sqlite3"))(":memory:");""" + NODE_JOB], installed())

    def test_no_other_module_binds_to_our_gmp_nor_we_to_theirs(self):
        ours = 'require("sqlite-stern").load(db);'
        theirs = f'db.loadExtension("{MODULE}");'
        for program in ours + theirs, theirs + ours:
            self.check_bindings(["node", "-e", 'const db = new (require("better-sqlite3"))("");' +
                                 program], str(MODULE))

    def test_a_bundle_is_told_to_leave_it_out(self):
        def bundle_and_run(*options):
            run([DRIVERS / ".bin/esbuild", "--bundle", "--platform=node", "--outfile=dist/app.js",
                 "--external:better-sqlite3", *options], cwd=installed(), input="""
                const db = new (require("better-sqlite3"))(":memory:");
                require("sqlite-stern").load(db);
                console.log(db.prepare("SELECT stern(11)").pluck().get());""")
            return run(["node", "dist/app.js"], cwd=installed())

        with self.assertRaisesRegex(AssertionError, "out of a bundle.*--external:sqlite-stern"):
            bundle_and_run()
        self.assertEqual(bundle_and_run("--external:sqlite-stern"), "5\n")

    @requires("recent_node")
    def test_with_node_sqlite(self):
        node = os.environ.get("STERN_NODE", "node")
        version = tuple(map(int, run([node, "-p", "process.versions.node"]).split(".")))
        self.needs(version >= (22, 13) or "STERN_NODE" in os.environ, "node:sqlite")
        opening = """
            import { readFileSync } from "node:fs";
            import { DatabaseSync } from "node:sqlite";
            import { load } from "sqlite-stern";
            const db = new DatabaseSync(":memory:", { allowExtension: true });"""
        self.check_job([node, "--input-type=module", "-e", opening + NODE_JOB], installed())

    def test_its_platform_and_licence(self):
        package = installed() / "node_modules" / "sqlite-stern"
        manifest = json.loads((package / "package.json").read_text())
        cpu = {"x86_64": "x64", "aarch64": "arm64"}.get(platform.machine(), platform.machine())
        self.assertEqual([manifest[key] for key in ("os", "cpu", "libc")],
                         [["linux"], [cpu], ["glibc"]])
        self.assertIn("GNU LESSER GENERAL PUBLIC LICENSE", (package / "LICENSE.GMP").read_text())

    def test_its_declarations(self):
        def compile_with(argument):
            (installed() / "user.ts").write_text(
                'import { DatabaseSync } from "node:sqlite";\n'
                'import { load, loadablePath } from "sqlite-stern";\n'
                f"load({argument});\n")
            run([DRIVERS / ".bin/tsc", "--strict", "--noEmit", "--module", "node16", "--typeRoots",
                 DRIVERS / "@types", "--types", "node", "--skipLibCheck", "user.ts"],
                cwd=installed())

        compile_with("new DatabaseSync(loadablePath())")
        with self.assertRaisesRegex(AssertionError, "not assignable"):
            compile_with("loadablePath()")
