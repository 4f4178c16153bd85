"""Checks that each way of installing stern gives a working extension outside this checkout."""

import json
import os
import re
import shutil
import tarfile
import tempfile
from pathlib import Path

from . import reference, transcript
from .case import Case
from .cluster import Cluster
from .hosts import MODULE, sqlite_shell
from .needs import requires
from .tools import BUILD, PG_CONFIG, ROOT, VERSION, make, make_here, run

MAIN_JOB = ("SELECT stern(11), bsd_count(5, 4), stern_version(); SELECT * FROM bsd_reps(5, 4);"
            "SELECT CAST(stern_is_probable_prime('2^255 - 19') AS integer);")
MAIN_ANSWER = list(map(transcript.render, [(5, 5, VERSION), *reference.bsd_reps(5, 4), (1,)]))


def files_under(directory):
    return sorted(path.name for path in directory.rglob("*") if not path.is_dir())


@requires("tools")
class FromArchive(Case):
    @classmethod
    def setUpClass(cls):
        directory = tempfile.TemporaryDirectory(prefix="stern-")
        cls.addClassCleanup(directory.cleanup)
        make("dist", f"BUILD={directory.name}")
        cls.archive = Path(directory.name) / f"stern-{VERSION}.tar.gz"

    def unpack(self):
        directory = self.scratch()
        with tarfile.open(self.archive) as archive:
            archive.extractall(directory)
        return directory / f"stern-{VERSION}"

    def repository(self):
        origin = self.unpack()
        for command in ["init"], ["add", "."], ["commit", "-m", "All"]:
            run(["git", "-c", "user.name=Test", "-c", "user.email=test@stern.invalid",
                 "-c", "commit.gpgsign=false", *command], cwd=origin)
        return origin


@requires("postgres")
class Shipping(FromArchive):
    def check_installed(self, install, sqlite_module):
        """Runs queries on both hosts, after install(root) has put their files under root."""
        cluster = Cluster(install)
        self.addCleanup(cluster.remove)
        database = cluster.create_database()
        self.assertEqual(cluster.psql(database, MAIN_JOB).splitlines(), MAIN_ANSWER)
        [module] = (cluster.home / "root").glob(sqlite_module)
        self.assertEqual(sqlite_shell(f".load {module}\n{MAIN_JOB}", cwd="/").splitlines(),
                         MAIN_ANSWER)

    def check_source(self, source, *options):
        def install(root):
            make("install", f"DESTDIR={root}", "PREFIX=/opt/x", *options, cwd=source)
            make("clean", cwd=source)
            self.assertFalse((source / "build").exists())
        self.check_installed(install, "opt/x/lib/stern.so")

    def test_from_the_archive_with_clang(self):
        self.check_source(self.unpack(), "CC=clang", "CPPFLAGS=-Werror")

    def test_link_time_optimization_with_an_ar_that_has_no_plugin(self):
        """This ar writes no index, as happens when it cannot read the objects."""
        source = self.unpack()
        (source / "ar").write_text('#!/bin/sh\nshift\nexec ar rcS "$@"\n')
        (source / "ar").chmod(0o755)
        self.check_source(source, "CFLAGS=-O2 -flto", "AR=./ar")

    def test_from_a_clone(self):
        clone = self.scratch() / "clone"
        run(["git", "clone", self.repository().as_uri(), clone])
        self.check_source(clone, "CFLAGS=-O0")

    def test_with_pgxnclient(self):
        def install(root):
            run(["pgxn", "install", "--nosudo", "--pg_config", shutil.which(PG_CONFIG),
                 self.archive], env=dict(os.environ, DESTDIR=root, CFLAGS="-O0"))
        self.check_installed(install, "usr/local/lib/stern.so")

    def test_the_demo_starts_with_its_first_query(self):
        output = make("demo", "CFLAGS=-O0", cwd=self.unpack()).splitlines()
        self.assertEqual(output[0], (ROOT / "sql/examples/tour.sql").read_text().splitlines()[0])

    def test_from_the_packages(self):
        source = self.unpack()
        make("deb", "CFLAGS=-O1", cwd=source)
        packages = list(source.glob(f"build/*_{VERSION}_*.deb"))
        self.assertEqual(len(packages), 2)
        run(["lintian", "--fail-on", "error,warning", *packages])

        def install(root):
            for package in packages:
                self.assertIn("libgmp", run(["dpkg-deb", "--field", package, "Depends"]))
                self.assertIn("/CHANGELOG.md.gz", run(["dpkg-deb", "--contents", package]))
                run(["dpkg-deb", "--extract", package, root])
        self.check_installed(install, "usr/lib/*-linux-*/stern.so")

    def test_installcheck_from_the_archive(self):
        source = self.unpack()
        cluster = Cluster(lambda root: make("install-postgres", "CFLAGS=-O0", f"DESTDIR={root}",
                                            cwd=source))
        self.addCleanup(cluster.remove)
        make("installcheck", cwd=source, env=cluster.environment())

        cases = source / "tests/conformance/cases"
        (cases / "version.sql").unlink()
        wrong = {"stern(11)": "--> 6\n", "stern(12)": "", "stern(13)": "--> error 22023: stern\n",
                 "stern('x')": "--> 1\n", "stern('y')": "--> error 22023: not an integer\n",
                 "stern('z')": "--> error 22P02: other words\n"}
        (cases / "wrong.sql").write_text(
            "".join(f"SELECT {call};\n{answer}" for call, answer in wrong.items()))
        with self.assertRaises(AssertionError):
            make("installcheck", cwd=source, env=cluster.environment())
        differences = (source / "build/postgres/regression.diffs").read_text()
        self.assertEqual(re.findall(r"(?m)^\+wrong.sql\|SELECT (.*?);", differences), list(wrong))
        self.assertIn("+stern_version\n", differences)

    def test_uninstall_leaves_nothing(self):
        root = self.scratch()
        make_here("install", f"DESTDIR={root}")
        self.assertEqual(files_under(root),
                         sorted([path.name for path in (ROOT / "sql").glob("stern*")] +
                                ["stern.so", "stern.so"]))
        make_here("uninstall", f"DESTDIR={root}")
        self.assertEqual(files_under(root), [])

    def test_without_postgres(self):
        source = self.unpack()
        output = make("all", "demo", "PG_CONFIG=/no/such/pg_config", "CFLAGS=-O0", cwd=source)
        self.assertIn("headers were not found", output)
        self.assertIn("+0--", output)
        with self.assertRaisesRegex(AssertionError, "headers were not found"):
            make("postgres", "PG_CONFIG=/no/such/pg_config", cwd=source)

    def test_without_sqlite(self):
        source, headers = self.unpack(), self.scratch()
        (headers / "sqlite3ext.h").write_text("#error SQLite is not installed\n")
        output = make("all", f"CPPFLAGS=-I{headers}", "CFLAGS=-O0", cwd=source)
        self.assertIn("PostgreSQL only", output)
        make("install", f"CPPFLAGS=-I{headers}", "DESTDIR=stage", cwd=source)
        self.assertEqual(files_under(source / "stage").count("stern.so"), 1)
        with self.assertRaisesRegex(AssertionError, "SQLite's headers were not found, and"):
            make("all", f"CPPFLAGS=-I{headers}", "PG_CONFIG=/no/such/pg_config", cwd=source)

    def test_relative_paths_and_the_users_flags(self):
        source = self.unpack()
        (source / "tools").mkdir()
        (source / "tools/config").write_text(f'#!/bin/sh\nexec {shutil.which(PG_CONFIG)} "$@"\n')
        (source / "tools/config").chmod(0o755)
        flags = {"CFLAGS": "-O1", "CPPFLAGS": "-DFROM_USER", "LDFLAGS": "-L/from/user"}
        for words, environment in ([*map("=".join, flags.items())], {}), ([], flags):
            shutil.rmtree(source / "build/postgres", ignore_errors=True)
            output = make("install", "PG_CONFIG=tools/config", "DESTDIR=stage", *words, cwd=source,
                          env={**os.environ, **environment})
            self.assertRegex(output, r"-fno-strict-aliasing -fwrapv .*-O1 .*-DFROM_USER .* host.o")
            self.assertRegex(output, r"-o stern.so .*-L/from/user")
            self.assertEqual(files_under(source / "stage").count("stern.so"), 2)

    def test_the_metadata_keeps_to_version_1_of_pgxns_specification(self):
        source = self.unpack()
        meta = json.loads((source / "META.json").read_text())
        required = {"abstract", "license", "maintainer", "meta-spec", "name", "provides", "version"}
        optional = {"description", "generated_by", "no_index", "prereqs", "release_status",
                    "resources", "tags"}
        self.assertEqual(set(meta) - optional, required)
        self.assertEqual((meta["meta-spec"]["version"], meta["license"]), ("1.0.0", "mit"))
        self.assertIn(meta["release_status"], ["stable", "testing", "unstable"])
        for name, extension in meta["provides"].items():
            self.assertEqual(set(extension) - {"abstract", "docfile"}, {"file", "version"})
            for path in extension["file"], extension["docfile"], f"sql/{name}.control":
                self.assertTrue((source / path).exists(), path)
        for term in meta["name"], *meta["provides"]:
            self.assertRegex(term, r"^[^/\\\s\0-\x1f]{2,}$")
        for tag in meta["tags"]:
            self.assertRegex(tag, r"^[^/\\\0-\x1f]{2,255}$")
        for version in meta["version"], *meta["prereqs"]["runtime"]["requires"].values():
            self.assertRegex(version, r"^((0|[1-9]\d*)(\.|$)){3}$")

    def test_the_version_is_the_same_everywhere(self):
        meta = json.loads((ROOT / "META.json").read_text())
        provided = meta["provides"]["stern"]
        self.assertEqual({meta["version"], provided["version"]}, {f"{VERSION}.0"})
        self.assertIn(f"default_version = '{VERSION}'", (ROOT / "sql/stern.control").read_text())


@requires("tools")
class Layers(Case):
    def test_a_use_against_the_map_fails_the_lint(self):
        source = self.scratch()
        for name in ".make", "core", "docs", "postgres", "sql", "sqlite", "tests":
            shutil.copytree(ROOT / name, source / name)
        shutil.copy(ROOT / "Makefile", source)
        make("lint-layers", "CFLAGS=-O0", cwd=source)

        call = 'void used(void) __asm__("{}"); void stern_probe(void) {{ used(); }}'.format
        for name, line, words in (
                ("core/base/check.c", '#include "text/characters.h"', "may not use core/text/"),
                ("sqlite/host.c", '#include "base/check.h"', "may not use core/base/"),
                ("core/base/check.c", call("stern_bsd_count"), "may not use core/digits/"),
                ("core/base/context.c", call("stern_reject_missing"), "loop"),
                ("sqlite/host.c", '#include "values.h"', "loop"),
                ("postgres/host.c", call("stern_pg_support"), "loop")):
            original = (source / name).read_text()
            (source / name).write_text(f"{original}{line}\n")
            with self.assertRaisesRegex(AssertionError, words):
                make("lint-layers", "CFLAGS=-O0", cwd=source)
            (source / name).write_text(original)


@requires("tools")
class Symbols(Case):
    def symbols(self, library, *options):
        return {line.split()[-1] for line in run(["nm", *options, library]).splitlines()
                if " " in line}

    def test_only_entry_points_are_exported(self):
        self.assertEqual(self.symbols(f"{MODULE}.so", "-D", "--defined-only"),
                         {"sqlite3_stern_init", "sqlite3_extension_init"})
        named = set(re.findall(r"'MODULE_PATHNAME', '(\w+)'",
                               "".join(map(Path.read_text, (ROOT / "sql").glob("*.sql")))))
        self.assertEqual(self.symbols(BUILD / "postgres/stern.so", "-D", "--defined-only"),
                         {"Pg_magic_func", "_PG_init", *named,
                          *(f"pg_finfo_{name}" for name in named)})

    def test_the_core_has_no_state_and_no_allocator_of_its_own(self):
        core = BUILD / "core/libstern.a"
        needed = self.symbols(core, "--undefined-only")
        self.assertIn("__gmpn_mul", needed)
        self.assertEqual({name for name in needed if re.match("__gmpz?_|.*alloc$|free", name)},
                         {"__gmp_version", "__gmpz_probab_prime_p", "__gmpz_roinit_n"})
        sections = re.findall(r"(?m)^\.(?:data|bss)\s+(\d+)", run(["size", "-A", core]))
        self.assertEqual(set(sections), {"0"})
