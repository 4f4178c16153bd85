"""Paths and settings for the tests, and helpers that run other programs."""

import os
import re
import sqlite3
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("BUILD", "build")
VERSION = re.search(r'#define STERN_VERSION "(.*)"', (ROOT / "core/stern.h").read_text())[1]
PG_CONFIG = os.environ.get("PG_CONFIG", "pg_config")
EMULATOR = os.environ.get("STERN_EMULATOR", "").split()
MAKE_VARIABLES = {"BUILD", "DESTDIR", "NEEDING", "ONLY", "PREFIX", "WITHOUT"}

# Settings for the user's own server, or for the make that started the tests, must not reach the
# servers and the makes that the tests start.
for name in list(os.environ):
    if name.startswith(("PG", "MAKE", "MFLAGS")) or name in MAKE_VARIABLES:
        del os.environ[name]

# pip must not write in the user's home directory.
os.environ["PIP_NO_CACHE_DIR"] = "1"

# Only this process may load another version of SQLite. The sqlite3 shell needs its own library.
if "STERN_SQLITE" in os.environ:
    assert sqlite3.sqlite_version == os.environ["STERN_SQLITE"], sqlite3.sqlite_version
    del os.environ["LD_LIBRARY_PATH"]


def run(command, **options):
    """Runs a program and returns its output. The test fails if the program fails."""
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
    """Runs make in this checkout, with the build directory that is under test."""
    return make(f"BUILD={os.path.relpath(BUILD, ROOT)}", *arguments, **options)


def memory_kb(pid, field):
    """Returns a field of a Linux process's status, such as VmHWM, its peak resident memory."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field + ":"))
