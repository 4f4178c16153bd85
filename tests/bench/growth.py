"""How time and memory grow, and how long the slowest calls take to stop."""

import os
import statistics
import tempfile
import threading
import time

from .. import reference
from ..hosts import MODULE, Postgres, QueryError, SQLite, sqlite_shell
from ..slow_calls import SETS, alternating, prepare, slow_calls
from ..tools import memory_kb
from .measure import (ATTEMPTS, agree, both_hosts, query, report, report_growth, report_latency,
                      report_memory, side_by_side)
from .patterns import patterns
from .sets import stripped
from .speed import create, numbers


def growth_in_bits(host, what, job_for):
    report_growth(host, f"{what}, 10^5 to 10^6 bits",
                  *side_by_side(job_for(10**5), job_for(10**6), rounds=3), at_most=1.5)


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
        agree(sql, host.value(sql, *fraction(bits)), bits + 1)
        return query(host, "SELECT calkin_wilf_index(?, ?) IS NULL", *fraction(bits))

    def path(bits):
        sql = "SELECT sum(length) FROM stern_brocot_path(?, ?)"
        agree(sql, host.value(sql, *fraction(bits)), bits)
        return query(host, sql, *fraction(bits))

    def powers(bits):
        text = "+".join(f"2^{exponent}" for exponent in range(bits - 400, bits))
        agree("powers", host.value("SELECT stern_hex(?)", text), hex(2**bits - 2**(bits - 400)))
        return query(host, "SELECT stern_bit_length(?)", text)

    growth_in_bits(host, "stern", term)
    growth_in_bits(host, "stern_max(0, 2^bits)", max_to_a_power)
    growth_in_bits(host, "stern_max of random bounds", max_between)
    growth_in_bits(host, "calkin_wilf_index", index)
    growth_in_bits(host, "all rows of stern_brocot_path", path)
    growth_in_bits(host, "reading a sum of 400 terms 2^n", powers)


def sizes():
    """Growth of the time when the size grows tenfold: exponent 1 is linear, and 2 is quadratic"""
    host = SQLite()
    long_integers(host)
    for i in 256, 2560, 25600, 256000:
        create(host, f"n{i}", "text", map(hex, numbers(256000 // i, i)))
        host.rows(f"CREATE TABLE t{i} AS SELECT n, rep, bsd_rank(rep) AS rank "
                  f"FROM (SELECT n, bsd_random(n, {i}) AS rep FROM n{i} LIMIT 1000) s")
    for name, sql, width, at_most in (
            ("bsd_rank", "SELECT count(bsd_rank(rep)) FROM t{i}", 25600, 1.7),
            ("bsd_unrank", "SELECT count(bsd_unrank(n, {i}, rank)) FROM t{i}", 25600, 2.2),
            ("bsd_weights", "SELECT count(weight) FROM t{i}, bsd_weights(n, {i})", 256, 2.8)):
        widths = width, 10 * width
        times = side_by_side(*(query(host, sql.format(i=i)) for i in widths), rounds=3)
        report_growth(host, f"{name}, width {width:,} to {10 * width:,}",
                      *(time / (256000 // i) for time, i in zip(times, widths)), at_most=at_most)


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
        slowest, call = max(zip(times, calls), key=lambda pair: statistics.median(pair[0].seconds))
        name = call.removeprefix("* FROM ").split("(")[0]
        report_latency(host, f"the slowest of {len(calls)} functions, which is {name}", slowest, 1)
        [weights] = side_by_side(
            query(host, "SELECT count(\"count\") FROM bsd_weights(?, 4096)", alternating(4096)))
        report_latency(host, "all of bsd_weights at width 4,096", weights, 1000)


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
            report_memory(host, what, more, fewer, at_most=1.1)

        with tempfile.NamedTemporaryFile("w") as file:
            os.chmod(file.name, 0o644)
            file.write(stripped(400_000))
            file.flush()
            content = f"{'readfile' if host.name == 'sqlite' else 'pg_read_file'}('{file.name}')"
            report_memory(host, "oeis_terms on 400,000 lines / only reading the file",
                          peak_kb(host, f"SELECT count(value) FROM oeis_terms({content})"),
                          peak_kb(host, f"SELECT {content} IS NULL"), at_most=2.1)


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


def longest_wait(host, name):
    """Cancels the function's slowest call at many moments, and returns the longest wait."""
    sql, delay, longest = prepare(host, name), 0.002, 0
    while delay < (0.1 if SETS.get(name) == "rep" else 1.5):
        wait = time_to_stop(host, sql, delay)
        if wait is None:
            break
        longest = max(longest, wait)
        delay += min(delay, 0.08)
    return longest


def report_waits(host, names, what, at_most):
    def measurements():
        waits = {name: longest_wait(host, name) for name in names}
        for _ in range(ATTEMPTS):
            slowest = max(waits, key=waits.get)
            yield f"in {slowest}"[:23], waits[slowest] * 1e3
            waits[slowest] = longest_wait(host, slowest)
    report(host, what, measurements(), at_most=at_most, unit=" ms")


def cancel():
    """Time from a cancel request to the error, over the slowest legal call of every function"""
    # Each of these makes one long call to GMP, which would hide the waits of all the others.
    apart = {"stern_is_probable_prime": 1000, "oeis_search": 100}
    for host in both_hosts():
        for name, bound in apart.items():
            report_waits(host, [name], f"the longest wait in {name}", bound)
        report_waits(host, [name for name in slow_calls() if name not in apart],
                     "the longest wait in any other function", 100)


SECTIONS = [latency, sizes, patterns, memory, cancel]
