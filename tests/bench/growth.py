"""How time and memory grow, and how long the slowest calls take to stop."""

import math
import os
import tempfile
import threading
import time

from .. import reference
from ..hosts import MODULE, Postgres, QueryError, sqlite_shell
from ..slow_calls import SETS, alternating, prepare, slow_calls
from ..tools import memory_kb
from .measure import (agree, both_hosts, compare, duration, median_pair, query, report,
                      report_latency, side_by_side)
from .sets import stripped
from .speed import create, numbers


def report_growth(host, what, sizes, times):
    for size, (before, after) in zip(sizes[1:], map(median_pair, times, times[1:])):
        report(host, f"{what}, {size // 10:,} to {size:,}",
               f"{duration(before)} to {duration(after)}", math.log10(after / before),
               unit=" as an exponent")


def sizes():
    """Time at ten times the size"""
    sqlite, postgres = both_hosts()
    bits = [10**5, 10**6, 10**7]
    report_growth(sqlite, "stern, bits", bits, side_by_side(
        *(query(sqlite, "SELECT length(stern(?))", hex(numbers(1, b)[0])) for b in bits), rounds=3))
    report_growth(sqlite, "calkin_wilf_index, bits", bits, side_by_side(
        *(query(sqlite, "SELECT calkin_wilf_index(?, ?) IS NULL",
                *map(hex, reference.fibonacci_pair(b))) for b in bits), rounds=3))

    for host in sqlite, postgres:
        for name, sql, widths in (
                ("bsd_rank", "SELECT count(bsd_rank(rep)) FROM t{i}", [256, 2560, 25600, 256000]),
                ("bsd_unrank", "SELECT count(bsd_unrank(n, {i}, rank)) FROM t{i}",
                 [256, 2560, 25600, 256000]),
                ("bsd_weights", "SELECT count(weight) FROM t{i}, bsd_weights(n, {i})",
                 [256, 2560])):
            jobs = []
            for i in widths:
                if name == "bsd_rank":
                    create(host, f"n{i}", "text", map(hex, numbers(256000 // i, i)))
                    host.rows(f"CREATE TABLE t{i} AS SELECT n, rep, bsd_rank(rep) AS rank "
                              f"FROM (SELECT n, bsd_random(n, {i}) AS rep FROM n{i} LIMIT 1000) s")
                jobs.append(query(host, sql.format(i=i)))
            times = [t / (256000 // i) for t, i in zip(side_by_side(*jobs, rounds=3), widths)]
            report_growth(host, f"{name}, width", widths, times)


def latency():
    """One call, or a set's first row, at width 256, through the client"""
    n = f"'{alternating(256)}'"
    rep = f"bsd_naf({n}, 256)"
    calls = [f"stern({n})", f"bsd_count({n}, 256)", f"hyperbinary_count({n})", f"bsd_rank({rep})",
             f"bsd_value({rep})", f"bsd_digits({rep})", f"bsd_unrank({n}, 256, 12345)",
             f"bsd_random({n}, 256)", f"bsd_min_weight({n}, 256)", f"bsd_min_count({n}, 256)",
             "calkin_wilf_index('{}', '{}')".format(*numbers(2, 256)),
             *(f"* FROM {name}({n}, 256) LIMIT 1"
               for name in ("bsd_reps", "bsd_min_reps", "bsd_weights", "hyperbinary_reps")),
             f"* FROM stern_poly({n}) LIMIT 1", "* FROM bsd_maxima(256) LIMIT 1"]
    for host in both_hosts():
        times = side_by_side(*(query(host, f"SELECT {call}") for call in calls), rounds=20)
        slowest, call = max(zip(times, calls), key=lambda pair: pair[0].median)
        report_latency(host, f"the slowest, {call.removeprefix('* FROM ').split('(')[0]}",
                       slowest, 1)
        [weights] = side_by_side(
            query(host, "SELECT count(\"count\") FROM bsd_weights(?, 4096)", alternating(4096)))
        report_latency(host, "all of bsd_weights at width 4,096", weights, 1000)


def files():
    """A file of ten times the lines: its time / that of the shorter one"""
    def bfile(lines):
        return "".join(f"{n:07} {10**24 + n}\n" for n in range(lines))

    for host in both_hosts():
        for name, content_of, lines in (("oeis_bfile", bfile, 10**6),
                                        ("oeis_terms", stripped, 400_000)):
            jobs = []
            for count in lines, lines // 10:
                content = content_of(count)
                host.rows(f"CREATE TABLE f{count} (content text)")
                host.rows(f"INSERT INTO f{count} VALUES (?)", content)
                sql = f"SELECT count(value) FROM f{count}, {name}(content)"
                agree(sql, host.value(sql), abs(content.count(",") - count))
                jobs.append(query(host, sql))
            compare(host, f"{name}, {lines:,} lines", *side_by_side(*jobs, rounds=3))


def peak_kb(host, sql):
    """Peak resident memory of a new process that runs the query."""
    if host.name == "sqlite":
        output = sqlite_shell(f".load {MODULE}\n{sql};\n.shell grep VmHWM /proc/$PPID/status\n")
        return int(output.split("VmHWM:")[1].split()[0])
    fresh = Postgres(host.database)
    fresh.rows(f"SET jit = off; {sql}")
    return memory_kb(fresh.pid, "VmHWM")


def memory():
    """Peak memory: the longer run / the shorter"""
    n = reference.SECP256K1_ORDER
    for host in both_hosts():
        for what, sql, counts in (
                ("10^7 / 10^6 rows of bsd_reps", f"SELECT rep FROM bsd_reps('{n}', 257) LIMIT {{}}",
                 (10**7, 10**6)),
                ("10^6 / 10^4 rescans of bsd_reps",
                 "SELECT rep FROM stern_series(1, {}) s, bsd_reps(s.value % 8, 4)",
                 (10**6, 10**4))):
            more, fewer = (peak_kb(host, f"SELECT count(rep) FROM ({sql.format(count)}) s")
                           for count in counts)
            report(host, what, f"{more} kB / {fewer} kB", more / fewer)

        with tempfile.NamedTemporaryFile("w") as file:
            os.chmod(file.name, 0o644)
            file.write(stripped(400_000))
            file.flush()
            content = f"{'readfile' if host.name == 'sqlite' else 'pg_read_file'}('{file.name}')"
            every, first = (peak_kb(host, f"SELECT count(value) FROM (SELECT value FROM "
                                          f"oeis_terms({content}) LIMIT {count}) s")
                            for count in (10**9, 1))
            held = peak_kb(host, f"SELECT {content} IS NULL")
        for what, other in ("its first row", first), ("only fetching it", held):
            report(host, f"400,000 lines of stripped / {what}", f"{every} kB / {other} kB",
                   every / other)


def time_to_stop(host, sql, delay):
    """Seconds from a cancel sent after delay until the query returns; None if it ended first."""
    sent = []
    timer = threading.Timer(delay, lambda: (sent.append(time.perf_counter()), host.interrupt()))
    timer.start()
    try:
        host.rows(sql)
    except QueryError as error:
        if not any(word in str(error) for word in ("interrupted", "canceling", "numeric's limit")):
            raise
    end = time.perf_counter()
    timer.cancel()
    timer.join()
    return end - sent[0] if sent and sent[0] < end else None


def cancel():
    """From a cancel to the error, over the slowest legal call of every function"""
    for host in both_hosts():
        waits = []
        for name in slow_calls():
            sql = prepare(host, name)
            delay = 0.002
            while delay < (0.1 if SETS.get(name) == "rep" else 1.5):
                wait = time_to_stop(host, sql, delay)
                if wait is None:
                    break
                waits.append((wait, name))
                delay += min(delay, 0.08)
        wait, name = max(waits)
        report(host, f"the longest of {len(waits)} cancels, in {name}", "", wait * 1e3,
               at_most=100, unit=" ms")


SECTIONS = [latency, sizes, files, memory, cancel]
