"""Paths, and running programs."""

import os
import re
import sqlite3
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("BUILD", ROOT / "build"))
VERSION = re.search(r'#define STERN_VERSION "(.*)"', (ROOT / "core/stern.h").read_text())[1]
PG_CONFIG = os.environ.get("PG_CONFIG", "pg_config")
EMULATOR = os.environ.get("STERN_EMULATOR", "").split()

# Settings meant for the user's own server, or for the make that started us, must not reach ours.
for name in list(os.environ):
    if name.startswith(("PG", "MAKE", "MFLAGS")) or name in ("BUILD", "DESTDIR", "ONLY", "PREFIX"):
        del os.environ[name]

# Another version of SQLite is for this process alone: the sqlite3 shell runs only with its own.
if "STERN_SQLITE" in os.environ:
    assert sqlite3.sqlite_version == os.environ["STERN_SQLITE"], sqlite3.sqlite_version
    del os.environ["LD_LIBRARY_PATH"]


def run(command, **options):
    """The output of a program that must succeed."""
    if "input" not in options:
        options["stdin"] = subprocess.DEVNULL
    done = subprocess.run([str(word) for word in command], capture_output=True, encoding="utf-8",
                          errors="replace", timeout=900, **options)
    if done.returncode != 0:
        raise AssertionError(f"{command[0]} exited with {done.returncode}:\n"
                             f"{done.stdout[-4000:]}{done.stderr[-8000:]}")
    return done.stdout


def make(*arguments, cwd=ROOT, **options):
    return run(["make", "-j2", f"PG_CONFIG={PG_CONFIG}", *arguments], cwd=cwd, **options)


def make_here(*arguments, **options):
    """In this checkout, on the build under test."""
    return make(f"BUILD={os.path.relpath(BUILD, ROOT)}", *arguments, **options)


def memory_kb(pid, field):
    """A line of a process's status on Linux, such as VmHWM, its peak resident memory."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field + ":"))
