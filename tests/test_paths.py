"""Checks that make works, or stops at once, where a path has a space or a special character."""

import os

from .cluster import Cluster
from .hosts import sqlite_shell
from .needs import requires
from .test_shipping import MAIN_ANSWER, MAIN_JOB, FromArchive
from .tools import make

# A path that is split at its space, or that loses its $x or its quotes, leads to one of these.
DECOYS = ["My", "Projects", "a", "its", "a/stern/build", "its a/stern/build", "it's a/stern/build"]


class Paths(FromArchive):
    def setUp(self):
        self.source = self.unpack()
        self.outside = self.scratch()
        for decoy in DECOYS:
            for name in "build", "bundle", "deb", "dist", "npm", "stage":
                (self.outside / decoy / name).mkdir(parents=True, exist_ok=True)
                (self.outside / decoy / name / "precious").touch()
        (self.outside / "home").mkdir()

    def move_to(self, parent):
        (self.outside / parent).mkdir()
        self.source = self.source.rename(self.outside / parent / "stern")

    def files_outside(self):
        return {path for path in self.outside.rglob("*") if self.source not in path.parents}

    def make(self, *arguments, env=os.environ):
        before = self.files_outside()
        try:
            return make("CFLAGS=-O0", *arguments, cwd=self.source,
                        env=dict(env, HOME=self.outside / "home"))
        finally:
            self.assertEqual(self.files_outside(), before, arguments)

    def test_every_target_stays_inside_the_checkout(self):
        for parent in "My Projects", "it's a$x", '"a$x" `b` $(c)':
            self.move_to(parent)
            for goals in "all static", "dist", "deb", "wheel", "npm":
                self.make(*goals.split())
            self.assertIn("+0--", self.make("demo"))
            packages = [path for path in (self.source / "build").iterdir() if path.is_file()
                        and path.name != ".stern-outputs"]
            self.assertCountEqual([path.suffix for path in packages],
                                  [".deb", ".deb", ".gz", ".tgz", ".whl"])
            for path in packages:
                path.unlink()

            self.make("install", "DESTDIR=stage it", "PREFIX=/x y")
            self.assertEqual(sqlite_shell(f".load 'stage it/x y/lib/stern'\n{MAIN_JOB}",
                                          cwd=self.source).splitlines(), MAIN_ANSWER)
            self.make("uninstall", "DESTDIR=stage it", "PREFIX=/x y")
            self.assertEqual(list((self.source / "stage it").rglob("stern*")), [])

        for goal in "installcheck", "check", "test", "bench", "lint":
            with self.assertRaisesRegex(AssertionError, 'this checkout has the character "'):
                self.make(goal)
        self.make("clean")
        self.assertFalse((self.source / "build").exists())

    @requires("postgres")
    def test_installcheck_works_beside_a_space(self):
        self.move_to("My Projects")
        cluster = Cluster(lambda root: self.make("install-postgres", f"DESTDIR={root}"))
        self.addCleanup(cluster.remove)
        self.assertIn("passed", self.make("installcheck", env=cluster.environment()))

    def test_a_directory_that_make_would_misread_is_refused(self):
        for setting, words in ((f"BUILD={self.outside}/My Projects", "BUILD has a space"),
                               ("BUILD=", "BUILD is empty"),
                               (f"BUILD={self.outside}/a$x", "BUILD has the character \\$"),
                               (f"BUILD={self.outside}/it's'", "BUILD has the character '"),
                               (f"BUILD={self.outside}/*", "BUILD has the character \\*"),
                               (f"DESTDIR={self.outside}/it's'", "DESTDIR has the character '"),
                               (f"PREFIX={self.outside}/a$x", "PREFIX has the character \\$")):
            for goal in "clean", "install":
                with self.subTest(setting), self.assertRaisesRegex(AssertionError, words):
                    self.make(goal, setting)
