"""stern_is_probable_prime and the manual's searches for seeds, against PARI/GP."""

import itertools

from ..test_docs import each_block
from ..tools import ROOT, run
from .measure import agree, both_hosts, compare, query, side_by_side
from .speed import Pari, column, create, numbers

# Each entry has a length in bits, and how many primes and how many random integers to test.
SAMPLES = [(63, 50_000, 500_000), (256, 3000, 100_000), (1024, 100, 4000), (4096, 3, 200)]

SEEDS = {"BN": "bsd_sparse('-2^63', '-2^62', 3)", "BLS12": "bsd_sparse('-2^64 + 1', '-2^63', 4)"}


def random_primes(count, bits):
    script = f"setrand(1); for (k = 1, {count}, print(randomprime([2^{bits - 1}, 2^{bits}])))"
    return list(map(int, run(["gp", "-qf"], input=script).split()))


def primes():
    """Time per integer of stern_is_probable_prime, against PARI/GP"""
    hosts = both_hosts()
    for bits, prime_count, random_count in SAMPLES:
        for kind, values in (("primes", random_primes(prime_count, bits)),
                             ("random", numbers(random_count, bits))):
            pari = Pari(values, "ispseudoprime", "primes.gp")
            for host in hosts:
                create(host, f"{kind}{bits}", "text" if bits > 63 else "bigint", map(str, values))
                rest = f"FROM {kind}{bits} WHERE stern_is_probable_prime(n)"
                times = side_by_side(query(host, f"SELECT count(*) {rest}"), pari)
                agree(rest, sorted(column(host, f"SELECT n {rest}")), sorted(pari.answers))
                compare(host, f"{bits:,} bits, {kind}: our test / ispseudoprime",
                        *(time / len(values) for time in times), at_most=1.25 if bits > 63 else 6)


def seeds():
    """The manual's searches for the seeds of curves, against the same loops in PARI/GP"""
    for host, (family, candidates) in itertools.product(both_hosts(), SEEDS.items()):
        [search] = [sql for sql in each_block(ROOT / "docs/sparse.md", "sql") if candidates in sql]
        pari = Pari(column(host, f"SELECT n FROM {candidates}"), f"is_{family.lower()}_seed",
                    "primes.gp")
        times = side_by_side(query(host, search), pari, rounds=11 if family == "BN" else 5)
        agree(search, column(host, "SELECT n " + search[search.index("FROM"):]), pari.answers)
        compare(host, f"the search for {family} seeds / the loop in PARI/GP", *times, at_most=1)


SECTIONS = [primes, seeds]
