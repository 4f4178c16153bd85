"""Timing side by side, and reporting."""

import time

from ..hosts import Postgres, SQLite

ROUNDS = 7


def both_hosts():
    postgres = Postgres()
    postgres.rows("SET max_parallel_workers_per_gather = 0; SET jit = off")
    return [SQLite(), postgres]


def query(host, sql, *parameters):
    """A job for side_by_side."""
    def job():
        start = time.perf_counter()
        host.rows(sql, *parameters)
        return time.perf_counter() - start
    return job


def side_by_side(*jobs, rounds=ROUNDS):
    """The best seconds of each job. They take turns, so that all meet the same noise."""
    return [min(times) for times in zip(*([job() for job in jobs] for _ in range(rounds)))]


def median_pair(first, second, rounds=11):
    """The seconds of two jobs, in the round whose ratio is the median. For jobs of unlike length,
    where the shorter would more often have its best time in a quiet moment."""
    pairs = sorted(((first(), second()) for _ in range(rounds)), key=lambda pair: pair[0] / pair[1])
    return pairs[rounds // 2]


def agree(what, *answers):
    if any(answer != answers[0] for answer in answers):
        raise SystemExit(f"the answers differ: {what}")


def duration(seconds):
    for unit, scale in (("s", 1), ("ms", 1e-3), ("us", 1e-6), ("ns", 1e-9)):
        if seconds >= scale or unit == "ns":
            return f"{seconds / scale:.{0 if seconds >= 100 * scale else 1}f} {unit}"


def report(host, what, detail, ratio=None, at_most=None, at_least=None, unit="x"):
    line = f"  {host.name:9}{what:50}{detail:26}"
    if ratio is not None:
        line += f"{ratio:9.2f}{unit}"
    if at_most is not None:
        line += f"  at most {at_most}: {'met' if ratio <= at_most else 'MISSED'}"
    if at_least is not None:
        line += f"  at least {at_least}: {'met' if ratio >= at_least else 'MISSED'}"
    print(line.rstrip(), flush=True)


def compare(host, what, first, second, **target):
    """Reports first / second."""
    report(host, what, f"{duration(first)} / {duration(second)}", first / second, **target)
