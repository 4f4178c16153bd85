"""Picks tests by their needs and their names, runs them, and reports on them."""

import argparse
import collections
import multiprocessing
import multiprocessing.connection
import os
import sys
import time
import unittest

from .needs import NEEDS, allowing_only, needs_of
from .outcomes import log_outcome

# Each failure is a pair of a test's name and a traceback, and each skip of a name and a reason.
Outcome = collections.namedtuple("Outcome", "failures skips")


def parse_arguments():
    parser = argparse.ArgumentParser()
    parser.add_argument("words", nargs="*", metavar="WORD",
                        help="run only the tests that have one of these words in their names")
    needs = dict(nargs="*", action="extend", default=[], choices=NEEDS, metavar="NEED")
    parser.add_argument("--needing", **needs,
                        help="run only the tests that have one of these needs")
    parser.add_argument("--without", **needs,
                        help="leave out the tests that have one of these needs")
    parser.add_argument("--jobs", type=int, default=1, help="how many tests to run at a time")
    return parser.parse_args()


def flatten(suite):
    for item in suite:
        yield from flatten(item) if isinstance(item, unittest.TestSuite) else [item]


def select(tests, words, needing, without):
    """Returns the chosen tests. It exits if any of the words or the needs matches none of them."""
    chosen = [test for test in tests
              if (not words or any(word in test.id() for word in words))
              and (not needing or needs_of(test).intersection(needing))
              and not needs_of(test).intersection(without)]
    for word in words:
        if not any(word in test.id() for test in chosen):
            elsewhere = any(word in test.id() for test in tests)
            sys.exit(f'No test here has "{word}" in its name.'
                     + (" Such tests exist, and make test runs them." if elsewhere else ""))
    for need in needing:
        if not any(need in needs_of(test) for test in chosen):
            sys.exit(f"No test here needs {NEEDS[need]}.")
    if not chosen:
        sys.exit("Every test was left out.")
    return chosen


def run_one(test):
    result = unittest.TestResult()
    with allowing_only(needs_of(test)):
        unittest.TestSuite([test]).run(result)  # The suite runs the fixtures of the test's class.
    return Outcome([(str(case), text) for case, text in result.errors + result.failures],
                   [(case.id()[:150], reason) for case, reason in result.skipped])


class Worker:
    """A forked process that receives the numbers of tests and sends back their outcomes.

    Each worker starts its own PostgreSQL server if it needs one. The multiprocessing module's own
    processes would not do, because they skip the exit handlers that stop those servers.
    """

    def __init__(self, tests):
        self.tests = tests
        self.pipe, child_pipe = multiprocessing.Pipe()
        sys.stdout.flush()
        self.pid = os.fork()
        if self.pid == 0:
            self.pipe.close()
            for number in iter(child_pipe.recv, None):
                child_pipe.send(run_one(tests[number]))
            sys.exit()
        child_pipe.close()

    def fileno(self):
        return self.pipe.fileno()

    def start(self, number):
        self.current_test = self.tests[number]
        self.pipe.send(number)

    def wait(self):
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


def run_in_workers(tests, jobs):
    """Yields each test with its outcome. A test that kills its worker fails, and the rest run."""
    waiting = collections.deque(range(len(tests)))
    busy, idle = [], []
    while waiting or busy:
        while waiting and len(busy) < jobs:
            busy.append(idle.pop() if idle else Worker(tests))
            busy[-1].start(waiting.popleft())
        for worker in multiprocessing.connection.wait(busy):
            busy.remove(worker)
            try:
                outcome = worker.pipe.recv()
                idle.append(worker)
            except EOFError:
                cause = f"The test's process ended with status {worker.wait()}.\n"
                outcome = Outcome([(str(worker.current_test), cause)], [])
            yield worker.current_test, outcome
    for worker in idle:
        worker.pipe.send(None)
        worker.wait()


def run_tests(suite):
    arguments = parse_arguments()
    if unittest.defaultTestLoader.errors:
        sys.exit("\n".join(unittest.defaultTestLoader.errors))
    tests = select(list(flatten(suite)), arguments.words, arguments.needing, arguments.without)

    started = time.monotonic()
    passed, failures, skips = 0, [], []
    for test, outcome in (run_in_workers(tests, arguments.jobs) if arguments.jobs > 1 else
                          zip(tests, map(run_one, tests))):
        if "STERN_OUTCOMES" in os.environ:
            log_outcome(os.environ["STERN_OUTCOMES"], test, outcome)
        print("F" if outcome.failures else "s" if outcome.skips else ".", end="", flush=True)
        passed += not outcome.failures and not outcome.skips
        failures += outcome.failures
        skips += outcome.skips

    print(f"\nRan {len(tests)} tests in {time.monotonic() - started:.0f} s")
    for name, text in failures:
        print(f"{'=' * 70}\nFAIL: {name}\n{text}")
    for name, reason in skips:
        print(f"Left out, as {reason}: {name}")
    print(f"{passed} passed, {len(failures)} failed, {len(skips)} skipped")
    sys.exit(bool(failures) or passed == 0)
