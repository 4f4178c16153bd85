"""Sums up several runs of the tests, and fails if one was skipped in all of them without a reason.

Usage: python -m tests.outcomes LOG SKIPPED_HOSTS. Each run appends to the log that the variable
STERN_OUTCOMES names. The second argument lists the hosts that could not be tested.
"""

import collections
import json
import re
import sys

# An excuse applies to a test whose name and reason for skipping match its two patterns. If it names
# a host, it applies only when that host was skipped.
Excuse = collections.namedtuple("Excuse", "test reason host explanation")
EXCUSES = [
    Excuse("", "STERN_DATA", None, "The published files are not in the repository."),
    Excuse("^SQLiteUtf16Cases", r"SQLite 3\.", None,
           "These repeat SQLiteCases, and only on the system's own SQLite."),
    Excuse("", "PostgreSQL 19", "postgres-19", "That server could not be fetched or started."),
]


def log_outcome(path, test, outcome):
    """The name has no module, because tests/windows repeats classes under the same names."""
    entry = {"test": ".".join(test.id().split(".")[-2:]), "failed": bool(outcome.failures),
             "skips": [reason for _, reason in outcome.skips]}
    with open(path, "a") as log:
        log.write(json.dumps(entry) + "\n")


def explanation_for(test, reasons, skipped_hosts):
    for excuse in EXCUSES:
        if (re.search(excuse.test, test) and excuse.host in (None, *skipped_hosts)
                and any(re.search(excuse.reason, reason) for reason in reasons)):
            return excuse.explanation
    return None


def summarize(entries, skipped_hosts):
    """Returns the lines of the summary, and whether all is well. Each test is counted once."""
    failed = {entry["test"] for entry in entries if entry["failed"]}
    passed = {entry["test"] for entry in entries if not entry["skips"]} - failed
    never_run = collections.defaultdict(set)
    for entry in entries:
        if entry["test"] not in passed and entry["test"] not in failed:
            never_run[entry["test"]].update(entry["skips"])

    lines, skipped = [f"FAIL: {test}" for test in sorted(failed)], 0
    for test, reasons in sorted(never_run.items()):
        if explanation := explanation_for(test, reasons, skipped_hosts):
            skipped += 1
            lines.insert(0, f"Skipped on every host: {test}. {explanation}")
        else:
            failed.add(test)
            lines.append(f"FAIL: {test} was skipped on every host, as {min(reasons)}. Give it a "
                         "host, or an excuse in tests/outcomes.py.")
    lines.append(f"{len(passed)} passed, {len(failed)} failed, {skipped} skipped")
    return lines, bool(passed) and not failed


if __name__ == "__main__":
    with open(sys.argv[1]) as log:
        summary, is_well = summarize(list(map(json.loads, log)), sys.argv[2].split())
    print(*summary, sep="\n")
    sys.exit(not is_well)
