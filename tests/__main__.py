"""Runs every test, or those that the arguments select."""

import unittest

from .runner import run_tests
from .tools import ROOT

run_tests(unittest.defaultTestLoader.discover(str(ROOT / "tests"), top_level_dir=str(ROOT)))
