"""What a test needs in order to run. The make targets select tests by these declarations."""

import contextlib

NEEDS = {
    "sqlite": "Python's SQLite, which make test-sqlite replaces with another version",
    "postgres": "a PostgreSQL server",
    "instrumented": "a build with a sanitizer or a fuzzer",
    "npm": "the packages from npm",
    "tools": "the compilers, drivers and other programs that only make deps test installs",
    "time": "more time than make check can spare",
    "one_run": "only one run, since it is slow and differs little between versions of its host",
    "every_machine": "to be repeated on each architecture",
    "datasette": "Datasette",
    "auditwheel": "auditwheel",
    "polars": "Polars",
    "old_make": "GNU make 4.2.1",
    "recent_node": "Node.js 22.13 or later",
    "checked_server": "a server with assertions, and the extension built with AddressSanitizer",
}

# While no test is running, as in the benchmark, everything is allowed.
allowed = set(NEEDS)


def requires(*needs):
    """Declares the needs of a test or a class. A class passes its needs on to its subclasses."""
    assert set(needs) <= set(NEEDS), needs

    def declare(test_or_class):
        test_or_class.declared_needs = {*needs, *own_needs(test_or_class)}
        return test_or_class
    return declare


def own_needs(test_or_class):
    return vars(test_or_class).get("declared_needs", set())


def needs_of(test):
    method = getattr(test, test.id().rpartition(".")[2])
    return set().union(own_needs(method), *map(own_needs, type(test).__mro__))


@contextlib.contextmanager
def allowing_only(needs):
    global allowed
    before, allowed = allowed, needs
    try:
        yield
    finally:
        allowed = before


def check_declared(need):
    """Fails the running test unless it declared the need, so that no selection can overlook it."""
    assert need in allowed, f'This test needs {NEEDS[need]}. Declare @requires("{need}").'
