"""Tests the build for other systems, as far as Debian can imitate them."""

import os
import shutil

from .case import Case
from .hosts import sqlite_shell
from .needs import requires
from .test_shipping import MAIN_ANSWER, MAIN_JOB, FromArchive, files_under
from .tools import PG_CONFIG, ROOT, make, run


def write_programs(directory, **scripts):
    for name, script in scripts.items():
        (directory / name).write_text(f"#!/bin/sh\n{script}\n")
        (directory / name).chmod(0o755)
    return directory


class LikeMacOS(FromArchive):
    def test_apples_header_types_and_suffix(self):
        """Apple's sqlite3.h may disable loading, and its uint64_t is not GMP's limb type."""
        source = self.unpack()
        (source / "apple.h").write_text(
            "#define _GNU_SOURCE\n#include <inttypes.h>\n#include <stdlib.h>\n"
            "#define int64_t long long\n#define uint64_t unsigned long long\n"
            "#define SQLITE_OMIT_LOAD_EXTENSION 1\n")
        make("install-sqlite", "SYSTEM=Darwin", "CC=clang", "CFLAGS=-O0", "DESTDIR=stage",
             "PREFIX=", "CPPFLAGS=-include apple.h -Werror -Wno-format", cwd=source)
        self.assertEqual(
            sqlite_shell(f".load {source}/stage/lib/stern.dylib\n{MAIN_JOB}").splitlines(),
            MAIN_ANSWER)

    def test_pkg_config_finds_gmp_and_sqlite(self):
        tool = write_programs(
            self.scratch(), ask='[ "$1" = --libs ] && echo "-L/opt/$2 -l$2" || echo "-I/opt/$2"')
        output = make("all", f"PKG_CONFIG={tool}/ask", "CFLAGS=-O0", cwd=self.unpack())
        for pattern in (r"-I/opt/gmp -I/opt/sqlite3 .* sqlite/host.c", r"-I/opt/gmp .* host.o",
                        r"-o build/sqlite/stern.so .*-L/opt/gmp", r"-o stern.so .*-L/opt/gmp"):
            self.assertRegex(output, pattern)


@requires("tools")
class BundleForMacOS(Case):
    """LLVM makes real Mach-O libraries here, and its tools stand in for Apple's."""

    def setUp(self):
        self.gmp_directory = self.scratch() / "conda env"
        self.gmp_directory.mkdir()
        self.module = self.scratch() / "stern.dylib"
        self.tools = write_programs(self.scratch(), uname="echo Darwin", codesign=":")
        for name in "otool", "install_name_tool":
            program = run(["clang", f"-print-prog-name=llvm-{name.replace('_', '-')}"]).strip()
            (self.tools / name).symlink_to(shutil.which(program))

    def link(self, library, source, *options):
        run(["clang", "--target=x86_64-apple-macos11", "-fuse-ld=lld", "-nostdlib", "-dynamiclib",
             "-Wl,-headerpad_max_install_names", "-o", library, *options, "-x", "c", "-"],
            input=source)

    def check_bundle(self, install_name, run_paths, linker_flags):
        gmp = self.gmp_directory / "libgmp.10.dylib"
        copy = self.module.with_name(gmp.name)
        self.link(gmp, "int limb = 1;", "-install_name", install_name)
        self.link(self.module, "extern int limb; int *use = &limb;", gmp,
                  *(f"-Wl,-rpath,{path}" for path in run_paths))
        run(["sh", ".make/bundle.sh", self.module, copy, *linker_flags], cwd=ROOT,
            env=dict(os.environ, PATH=f"{self.tools}:{os.environ['PATH']}", GMP_LICENSES="LICENSE"))
        self.assertEqual(copy.read_bytes(), gmp.read_bytes())
        needed = run([self.tools / "otool", "-L", self.module]).split()
        self.assertEqual([word for word in needed if "libgmp" in word],
                         ["@loader_path/libgmp.10.dylib"])

    def test_an_absolute_install_name_as_from_homebrew(self):
        self.gmp_directory = self.scratch()
        self.check_bundle(self.gmp_directory / "libgmp.10.dylib", [], [])

    def test_rpath_is_found_in_the_run_paths(self):
        self.check_bundle("@rpath/libgmp.10.dylib", [self.scratch(), self.gmp_directory], [])

    def test_rpath_is_found_where_the_linker_looked(self):
        self.check_bundle("@rpath/libgmp.10.dylib", [], [f"-L{self.gmp_directory}", "-lgmp"])

    def test_a_library_that_cannot_be_found_is_named(self):
        with self.assertRaisesRegex(AssertionError, "@rpath/libgmp.10.dylib was not found"):
            self.check_bundle("@rpath/libgmp.10.dylib", [self.scratch()], ["-lgmp"])


@requires("old_make")
class OldMake(FromArchive):
    def test_make_4_2_1_of_rhel_8_installs_both_hosts(self):
        self.needs("STERN_OLD_MAKE" in os.environ, "GNU make 4.2.1, named in STERN_OLD_MAKE")
        old_make, source = os.environ["STERN_OLD_MAKE"], self.unpack()
        self.assertIn("GNU Make 4.2.1", run([old_make, "--version"]))
        run([old_make, "-j2", "install", f"PG_CONFIG={PG_CONFIG}", "CFLAGS=-O0", "DESTDIR=stage"],
            cwd=source)
        self.assertEqual(files_under(source / "stage").count("stern.so"), 2)


@requires("tools")
class CrossBuild(Case):
    def test_a_missing_compiler_for_windows_is_named(self):
        with self.assertRaisesRegex(AssertionError, "no-gcc was not found.*make deps windows"):
            make("windows", "MINGW_CC=no-gcc", f"BUILD={self.scratch()}")
