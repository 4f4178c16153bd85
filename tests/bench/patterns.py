"""Every function on integers with regular bits, which often take another path than random ones."""

import re
import statistics

from .measure import both_hosts, compare, query, report_growth, side_by_side
from .speed import numbers

# Each pattern gives an integer of exactly that many bits.
PATTERNS = {"random": lambda bits: numbers(1, bits)[0] | 1 << bits - 1,
            "alternating": lambda bits: 2**(bits + 1) // 3,
            "all ones": lambda bits: 2**bits - 1,
            "power of two": lambda bits: 2**(bits - 1)}


def first(rows):
    return f"count(*) FROM (SELECT 1 FROM {rows} LIMIT 10) s"


# In these calls, n is the integer and i is a width for it. The function job defines the others.
REP = "bsd_naf({n})"
CALLS = [
    *(f"{call} IS NULL" for call in (
        "stern({n})", "stern_hex({n})", "bsd_count({n}, {i})",
        "hyperbinary_count({n})", "stern_sum(0, {n})", "stern_max(0, {n})",
        "stern_max({n}, '2^{i}')", "stern_max({half}, {n})",
        "calkin_wilf_index(stern({n}), stern({next}))",
        "stern_brocot_index(stern({n}), stern({next}))", REP, "bsd_wnaf({n}, 5)",
        "bsd_booth({n}, 4)", "bsd_round({n}, 1000)", "bsd_min_weight({n})", "bsd_min_count({n})",
        f"bsd_rank({REP})", f"bsd_value({REP})", "bsd_unrank({n}, {i}, 1)")),
    *map(first, (
        "stern_brocot({n})", "stern_brocot_path({n}, {half})", "bsd_jsf({n}, {half})",
        f"bsd_terms({REP})", "bsd_sparse({n}, '2^{i}', 1000)", "stern_records({n}, '2^{i}')",
        "stern_series({n}, '2^{i}')", "stern_series(0, {n}) ORDER BY n DESC",
        "stern_series({n}, '2^{i}') WHERE value > stern({n})",
        "stern_series({n}, '2^{i}') WHERE value > stern_max(0, {n})",
        "stern_series({n}, '2^{i}') WHERE value = 1000",
        "stern_series({n}, '2^{i}') WHERE value < 1000",
        "stern_series({n}, {near}) WHERE value = stern({next})",
        "bsd_reps({n}, {i})", "bsd_reps({n}, {i}) WHERE rank < 3",
        "bsd_reps({n}, {i}) ORDER BY rank DESC", "bsd_reps({n}, {i}) ORDER BY weight",
        "bsd_reps({n}, {i}) WHERE rep LIKE '+%'", "bsd_min_reps({n})",
        "bsd_min_reps({n}) WHERE rank < 3", "hyperbinary_reps({n})",
        "hyperbinary_reps({n}) WHERE rank < 3"))]

# The work of these grows faster, so each has the shorter of its two lengths and its exponent.
STEEP_CALLS = {"bsd_random({n}, {i}) IS NULL": (10**4, 2.2),
               "count(*) FROM bsd_weights({n}, {i})": (300, 2.8),
               "count(*) FROM stern_poly({n})": (300, 2.8)}

# Regular bits may take 10 times as long as random ones. These calls have their own factor, because
# each record after alternating bits lies far from the last, and so takes a few terms of its own.
GREATER_WORK = {first("stern_records({n}, '2^{i}')"): 50}

# Only this many figures of each kind are reported: those that come nearest to their bounds.
SHOWN = 5


def job(host, call, pattern, bits):
    n = PATTERNS[pattern](bits)
    integers = {"n": n, "half": n // 2, "next": n + 1, "near": n + 2**100}
    texts = {name: f"'{x:#x}'" for name, x in integers.items()}
    return query(host, "SELECT " + call.format(i=bits + 1, **texts))


def middle(times):
    return statistics.median(times.seconds)


def patterns():
    """The worst growth and the worst time, among all functions on integers with regular bits"""
    for host in both_hosts():
        growths, gaps = [], []
        for call in CALLS + list(STEEP_CALLS):
            bits, exponent = STEEP_CALLS.get(call, (25_000, 1.7))
            times = {pattern: side_by_side(*(job(host, call, pattern, size)
                                             for size in (bits, 10 * bits)), rounds=3)
                     for pattern in PATTERNS}
            name = re.sub(r"count\(\*\) FROM (\(SELECT 1 FROM )?| LIMIT.*| IS NULL|[{}]", "", call)
            usual, factor = times["random"][1], GREATER_WORK.get(call, 10)
            for pattern, (short, long) in times.items():
                what = f"{pattern}: {name}"[:63]
                growths.append((middle(long) / middle(short) / 10**exponent,
                                (what, short, long), exponent))
                gaps.append((middle(long) / middle(usual) / factor, (what, long, usual), factor))
        for report, figures in (report_growth, growths), (compare, gaps):
            for _, arguments, bound in sorted(figures, key=lambda f: f[0], reverse=True)[:SHOWN]:
                report(host, *arguments, at_most=bound)
