"""The Python and Node.js packages, built once and installed away from this checkout."""

import atexit
import fcntl
import functools
import shutil
import sys
import tempfile
from pathlib import Path

from .tools import BUILD, make_here, run

DRIVERS = BUILD / "node-tools" / "node_modules"
PIP = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index"]


def new_directory():
    directory = Path(tempfile.mkdtemp(prefix="stern-"))
    atexit.register(shutil.rmtree, directory)
    return directory


def build_package(goal):
    """Makes a package, and returns a private copy of it.

    Both goals rewrite build/bundle, so tests that run at the same time must take turns.
    """
    with open(BUILD / ".stern-outputs") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        name = make_here("-s", goal).split()[-1]
        return Path(shutil.copy(BUILD / name, new_directory()))


@functools.cache
def wheel():
    return build_package("wheel")


@functools.cache
def installed():
    """Returns a directory in which both packages and the Node.js drivers are installed."""
    directory = new_directory()
    run([*PIP, "--target", directory, wheel()])
    run(["npm", "install", "--offline", "--no-audit", "--cache", new_directory(),
         "--prefix", directory, build_package("npm")], cwd=directory)
    for driver in "better-sqlite3", "pg":
        (directory / "node_modules" / driver).symlink_to(DRIVERS / driver)
    return directory
