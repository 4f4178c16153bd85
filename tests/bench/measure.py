"""How the benchmark times its jobs and prints the results.

A job is a function that does some work and returns the seconds that it took. Jobs that are to be
compared take turns for several rounds, and the reported ratio is the median of the rounds' ratios.

Each figure has a bound, which is a target or guards a claim in the manual. A shared machine has
slow spells, so a figure that is out of bounds is measured again before it counts as missed.
"""

import contextlib
import math
import os
import statistics
import time

from ..hosts import Postgres, SQLite

ROUNDS = 7
ATTEMPTS = 4
ALL_CORES = os.sched_getaffinity(0)

missed = []


def pin_to_one_core():
    """Pins this process and all that it starts to one core, since cores can differ in speed."""
    os.sched_setaffinity(0, {max(ALL_CORES)})


@contextlib.contextmanager
def unpinned():
    os.sched_setaffinity(0, ALL_CORES)
    yield
    pin_to_one_core()


def both_hosts():
    postgres = Postgres()
    postgres.rows("SET max_parallel_workers_per_gather = 0; SET jit = off")
    return [SQLite(), postgres]


def query(host, sql, *parameters):
    """Returns a job that runs the query and fetches all its rows."""
    def job():
        start = time.perf_counter()
        host.rows(sql, *parameters)
        return time.perf_counter() - start
    return job


class Times:
    """The seconds that a job took in each round, divided by a count such as its number of rows."""

    def __init__(self, job, seconds, count=1):
        self.job, self.seconds, self.count = job, seconds, count

    def __truediv__(self, count):
        return Times(self.job, [time / count for time in self.seconds], self.count * count)


def side_by_side(*jobs, rounds=ROUNDS):
    """Returns the Times of each job. The jobs take turns, so that all meet the same noise."""
    return list(map(Times, jobs, zip(*([job() for job in jobs] for _ in range(rounds)))))


def attempts(*times):
    """Yields the seconds of the jobs, and then those of each new measurement on demand."""
    yield [t.seconds for t in times]
    for _ in range(ATTEMPTS - 1):
        again = side_by_side(*(t.job for t in times), rounds=len(times[0].seconds))
        yield [(new / old.count).seconds for new, old in zip(again, times)]


def median_pair(first, second):
    """Returns the seconds of two jobs in the round whose ratio is the median."""
    pairs = sorted(zip(first, second), key=lambda pair: pair[0] / pair[1])
    return pairs[len(pairs) // 2]


def agree(what, *answers):
    if any(answer != answers[0] for answer in answers):
        raise SystemExit(f"the answers differ: {what}")


def duration(seconds):
    for unit, scale in (("s", 1), ("ms", 1e-3), ("us", 1e-6), ("ns", 1e-9)):
        if seconds >= scale or unit == "ns":
            return f"{seconds / scale:.{0 if seconds >= 100 * scale else 1}f} {unit}"


def report(host, what, measurements, at_most=math.inf, at_least=0, unit="x"):
    """Prints the first pair of a text and a figure that is within bounds, or else the last."""
    assert (at_most == math.inf) != (at_least == 0), "a figure needs exactly one bound"
    for attempt, (detail, figure) in enumerate(measurements, 1):
        if is_met := at_least <= figure <= at_most:
            break
    bound = f"at least {at_least}" if at_least else f"at most {at_most}"
    line = f"  {host.name:9}{what:64}{detail:24}{figure:9.2f}{unit}  {bound}: " \
           f"{'met' if is_met else 'MISSED'}{f' in attempt {attempt}' * (attempt > 1)}"
    print(line, flush=True)
    if not is_met:
        missed.append(line)


def compare(host, what, first, second, **bound):
    """Reports the median of first / second."""
    pairs = (median_pair(*seconds) for seconds in attempts(first, second))
    report(host, what, ((f"{duration(a)} / {duration(b)}", a / b) for a, b in pairs), **bound)


def report_growth(host, what, smaller, larger, at_most):
    """Reports the exponent of the time, where the second job is ten times the size of the first."""
    pairs = (median_pair(*seconds) for seconds in attempts(smaller, larger))
    report(host, what, ((f"{duration(a)} to {duration(b)}", math.log10(b / a)) for a, b in pairs),
           at_most=at_most, unit=" (exponent)")


def report_latency(host, what, times, at_most):
    report(host, what, (("", statistics.median(seconds) * 1e3) for seconds, in attempts(times)),
           at_most=at_most, unit=" ms")


def report_memory(host, what, first_kb, second_kb, at_most):
    report(host, what, [(f"{first_kb} kB / {second_kb} kB", first_kb / second_kb)], at_most=at_most)
