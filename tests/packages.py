"""The Python and Node.js packages, built once and installed away from this checkout."""

import atexit
import functools
import shutil
import sys
import tempfile
from pathlib import Path

from .tools import BUILD, VERSION, make_here, run

DRIVERS = BUILD / "node" / "node_modules"
PIP = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index"]


def new_directory():
    directory = Path(tempfile.mkdtemp(prefix="stern-"))
    atexit.register(shutil.rmtree, directory)
    return directory


@functools.cache
def wheel():
    return BUILD / make_here("-s", "wheel").split()[-1]


@functools.cache
def installed():
    """A directory in which Python finds sqlite_stern, and Node.js sqlite-stern and its drivers."""
    directory = new_directory()
    run([*PIP, "--target", directory, wheel()])
    make_here("npm")
    run(["npm", "install", "--offline", "--no-audit", "--prefix", directory,
         BUILD / f"sqlite-stern-{VERSION}.0.tgz"], cwd=directory)
    for driver in "better-sqlite3", "pg":
        (directory / "node_modules" / driver).symlink_to(DRIVERS / driver)
    return directory
