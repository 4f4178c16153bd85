"""Runs every test, or those whose name has one of the arguments in it."""

import unittest

from .runner import run_tests
from .tools import ROOT

run_tests(unittest.defaultTestLoader.discover(str(ROOT / "tests"), top_level_dir=str(ROOT)))
