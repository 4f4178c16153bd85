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


def report_growth(host, what, sizes, times, at_most=None):
    """Reports the exponent of each tenfold step. The target is for the first step only."""
    for size, (before, after) in zip(sizes[1:], map(median_pair, times, times[1:])):
        report(host, f"{what} {size // 10:,} to {size:,}",
               f"{duration(before)} to {duration(after)}", math.log10(after / before),
               at_most=at_most if size == sizes[1] else None, unit=" (exponent)")


def growth_in_bits(host, what, job_for, bits=(10**5, 10**6), baseline=None):
    """Reports how the time of job_for(bits) grows.

    A baseline is a name and another such function. The two are compared at 10^6 bits.
    """
    report_growth(host, f"{what}, bits", bits, side_by_side(*map(job_for, bits), rounds=3),
                  at_most=1.5)
    if baseline is not None:
        name, baseline_for = baseline
        compare(host, f"  at 1,000,000 bits, that / {name}",
                *side_by_side(job_for(10**6), baseline_for(10**6), rounds=5))


def long_integers(host):
    """Each inner function checks an answer for integers of that many bits, and returns a job."""
    def term(bits):
        n = numbers(1, bits)[0]
        terms = [int(host.value("SELECT stern_hex(stern(?))", hex(m)), 16)
                 for m in (n, n + 1, 2 * n + 1)]
        agree("stern", terms[0] + terms[1], terms[2])
        return query(host, "SELECT length(stern(?))", hex(n))

    def greatest(start, stop):
        return int(host.value("SELECT stern_hex(stern_max(?, ?))", hex(start), hex(stop)), 16)

    def max_to_a_power(bits):
        agree("stern_max", greatest(0, 2**bits), reference.fibonacci_pair(bits)[1])
        return query(host, f"SELECT length(stern_max(0, '2^{bits}'))")

    def max_between(bits):
        start, middle, stop = sorted(numbers(3, bits))
        agree("stern_max", greatest(start, stop),
              max(greatest(start, middle), greatest(middle, stop)))
        return query(host, "SELECT length(stern_max(?, ?))", hex(start), hex(stop))

    # The ratio of two consecutive Fibonacci numbers takes the most steps for its length.
    def fraction(depth):
        return map(hex, reference.fibonacci_pair(depth + 1))

    def index(bits):
        sql = "SELECT stern_bit_length(calkin_wilf_index(?, ?))"
        if bits <= 10**6:
            agree(sql, host.value(sql, *fraction(bits)), bits + 1)
        return query(host, "SELECT calkin_wilf_index(?, ?) IS NULL", *fraction(bits))

    def path(bits):
        sql = "SELECT sum(length) FROM stern_brocot_path(?, ?)"
        agree(sql, host.value(sql, *fraction(bits)), bits)
        return query(host, sql, *fraction(bits))

    def powers(bits, notation="2^{}"):
        exponents = range(bits - 400, bits)
        text = "+".join(map(notation.format, exponents))
        agree(notation, host.value("SELECT stern_hex(?)", text), hex(2**bits - 2**(bits - 400)))
        return query(host, "SELECT stern_bit_length(?)", text)

    growth_in_bits(host, "stern", term, (10**5, 10**6, 10**7))
    growth_in_bits(host, "stern_max(0, 2^bits)", max_to_a_power, baseline=("stern", term))
    growth_in_bits(host, "stern_max of random bounds", max_between, baseline=("stern", term))
    growth_in_bits(host, "calkin_wilf_index", index, (10**5, 10**6, 10**7))
    growth_in_bits(host, "all rows of stern_brocot_path", path,
                   baseline=("calkin_wilf_index", index))
    growth_in_bits(host, "reading a sum of 400 terms 2^n", powers,
                   baseline=("the same sum of terms (1<<n)", lambda bits: powers(bits, "(1<<{})")))


def sizes():
    """Growth of the time when the size grows tenfold: exponent 1 is linear, and 2 is quadratic"""
    sqlite, postgres = both_hosts()
    long_integers(sqlite)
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
    """Time of one call, or of a set's first row, at width 256, at the client"""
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
        name = call.removeprefix("* FROM ").split("(")[0]
        report_latency(host, f"the slowest of {len(calls)} functions, which is {name}", slowest, 1)
        [weights] = side_by_side(
            query(host, "SELECT count(\"count\") FROM bsd_weights(?, 4096)", alternating(4096)))
        report_latency(host, "all of bsd_weights at width 4,096", weights, 1000)


def files():
    """Time to read a long file, against a file of a tenth the length"""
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
            compare(host, f"{name}, {lines:,} lines / {lines // 10:,} lines",
                    *side_by_side(*jobs, rounds=3))


def peak_kb(host, sql):
    """Returns the peak resident memory of a new process that runs the query."""
    if host.name == "sqlite":
        output = sqlite_shell(f".load '{MODULE}'\n{sql};\n.shell grep VmHWM /proc/$PPID/status\n")
        return int(output.split("VmHWM:")[1].split()[0])
    fresh = Postgres(host.database)
    fresh.rows(f"SET jit = off; {sql}")
    return memory_kb(fresh.pid, "VmHWM")


def memory():
    """Peak memory of a long query, against a shorter one"""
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
        for what, other in ("its first row", first), ("only reading the file", held):
            report(host, f"oeis_terms on 400,000 lines, all rows / {what}",
                   f"{every} kB / {other} kB", every / other)


def time_to_stop(host, sql, delay):
    """Cancels the query after the delay. Returns the seconds it took to stop, if it was running."""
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
    """Time from a cancel request to the error, over the slowest legal call of every function"""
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
