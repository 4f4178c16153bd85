"""What is known to differ on macOS, as far as Linux can stand in for it."""

import shutil

from .hosts import sqlite_shell
from .test_shipping import MAIN_ANSWER, MAIN_JOB, FromArchive
from .tools import make, run


class LikeMacOS(FromArchive):
    def tools(self, **scripts):
        directory = self.scratch()
        for name, script in scripts.items():
            (directory / name).write_text(f"#!/bin/sh\n{script}\n")
            (directory / name).chmod(0o755)
        return directory

    def test_apples_header_types_and_suffix(self):
        """Its sqlite3.h may turn loading off, and its int64_t is not a long, as GMP's limb is."""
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
        tool = self.tools(ask='[ "$1" = --libs ] && echo "-L/opt/$2 -l$2" || echo "-I/opt/$2"')
        output = make("all", f"PKG_CONFIG={tool}/ask", "CFLAGS=-O0", cwd=self.unpack())
        for pattern in (r"-I/opt/gmp -I/opt/sqlite3 .* sqlite/host.c", r"-I/opt/gmp .* host.o",
                        r"-o build/sqlite/stern.so .*-L/opt/gmp", r"-o stern.so .*-L/opt/gmp"):
            self.assertRegex(output, pattern)

    def test_deps_uses_brew(self):
        path = self.tools(brew='[ "$1" = list ] && [ "$3" = gmp ] && exit; '
                               '[ "$1" = install ] && echo "$2"')
        (path / "sed").symlink_to(shutil.which("sed"))
        output = run(["/bin/sh", ".make/deps.sh", "npm"], cwd=self.unpack(), env={"PATH": path})
        self.assertEqual(output.split(), ["pkgconf", "sqlite", "node"])
