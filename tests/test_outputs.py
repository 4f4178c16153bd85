"""Checks that make removes and replaces only the files that it has made."""

import os
import shutil

from .test_shipping import FromArchive
from .tools import VERSION, make

# A user's files, with names like those of the build's own files and directories.
USERS_FILES = [
    "notes", "core/mine.o", "core/base/mine.d", "core/base/mine.o", "sqlite/mine.so",
    "postgres/mine.o", "postgres/results/mine.out", "bundle/secret", "bundle/LICENSE.mine",
    f"dist/stern-{VERSION}/mine", "deb/libsqlite3-mod-stern/mine", "npm/package.json",
    "node/package.json", "coverage/mine.gcda", "windows/core/mine", "mine.deb", "stern-0.9.tar.gz"]
GOALS = ["all", "static", "dist", "deb", "wheel", "npm"]


def contents(directory):
    return {path: path.is_file() and path.read_bytes() for path in directory.rglob("*")}


def add_files(directory, names):
    for name in names:
        (directory / name).parent.mkdir(parents=True, exist_ok=True)
        (directory / name).write_text("This is the user's.\n")


def users_files(directory):
    return sorted(str(path.relative_to(directory)) for path, content in contents(directory).items()
                  if content == b"This is the user's.\n")


class Outputs(FromArchive):
    def setUp(self):
        self.source = self.unpack()
        self.build = self.source / "build"

    def make(self, *arguments, **environment):
        return make("CFLAGS=-O0", *arguments, cwd=self.source, env=dict(os.environ, **environment))

    def test_a_directory_that_held_other_files_is_left_as_it_was(self):
        for directory, setting in (self.scratch(), None), (self.source, "."):
            add_files(directory, USERS_FILES)
            (directory / "static").mkdir()
            before = contents(directory)
            for goals in ["clean"], GOALS, ["clean"]:
                self.make(*goals, f"BUILD={setting or directory}")
            self.assertEqual(contents(directory), before)

    def test_files_that_are_added_after_a_build_are_neither_removed_nor_packed(self):
        self.make(*GOALS)
        add_files(self.build, USERS_FILES)
        self.make(*GOALS)
        for package in self.build.glob("sqlite?stern-*"):
            unpacked = self.scratch()
            shutil.unpack_archive(package, unpacked, "zip" if package.suffix == ".whl" else "gztar")
            self.assertEqual(users_files(unpacked), [])

        self.assertIn("they are kept", self.make("clean"))
        self.assertEqual(users_files(self.build), sorted(USERS_FILES))
        self.assertEqual(sum(map(bool, contents(self.build).values())), len(USERS_FILES))

    def test_a_file_in_the_way_stops_the_build(self):
        in_the_way = {"dist": f"stern-{VERSION}.tar.gz", "bundle": "bundle/LICENSE",
                      "postgres": "postgres/server", "static": "static/libstern_sqlite.a"}
        add_files(self.build, in_the_way.values())
        for goal, name in in_the_way.items():
            with self.assertRaisesRegex(AssertionError, f"{name} was not made by this build"):
                self.make(goal)
        self.make("clean")
        self.assertEqual(users_files(self.build), sorted(in_the_way.values()))

    def test_the_environment_does_not_choose_the_directory(self):
        other, named = self.scratch(), self.scratch()
        self.make("dist", f"BUILD={other}")
        before = contents(other)
        for options in [], ["-e"]:
            self.make(*options, "dist", BUILD=str(other))
            self.assertTrue((self.build / f"stern-{VERSION}.tar.gz").exists())
            self.make(*options, "clean", BUILD=str(other))
            self.assertFalse(self.build.exists())
        self.make("-e", "demo", f"BUILD={named}", BUILD=str(other))
        self.assertFalse(self.build.exists())
        self.assertEqual(contents(other), before)

    def test_the_builds_inside_a_build_are_cleaned_with_it(self):
        self.make("fuzz", "FUZZERS=rep", "FUZZ_SECONDS=1", "SANITIZE=-O0")
        self.assertTrue(any(self.build.glob("corpus/rep/[0-9a-f]*")))
        self.make("clean")
        self.assertFalse(self.build.exists())

    def test_a_directory_from_a_release_that_kept_no_record(self):
        def forget():
            self.make("all", "static", "bundle", "build/print_catalog")
            (self.build / ".stern-outputs").unlink()

        forget()
        (self.source / "core/base/check.c").touch()
        forget()
        add_files(self.build, USERS_FILES)
        self.make("clean")
        self.assertEqual(users_files(self.build), sorted(USERS_FILES))
        self.assertEqual(sum(map(bool, contents(self.build).values())), len(USERS_FILES))
