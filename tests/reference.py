"""Expected values, from the definitions and from published data."""

import itertools

SECP256K1_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141


def stern(n):
    at, after = 0, 1
    for bit in bin(n)[2:]:
        at, after = (at + after, after) if bit == "1" else (at, at + after)
    return at


def bsd_count(n, i):
    """By trying every last digit, with no use of Stern's sequence."""
    ways = {n: 1}
    for _ in range(i):
        rest = {}
        for (left, count), digit in itertools.product(ways.items(), (-1, 0, 1)):
            if (left - digit) % 2 == 0:
                rest[(left - digit) // 2] = rest.get((left - digit) // 2, 0) + count
        ways = rest
    return ways.get(0, 0)


def bsd_value(rep):
    return sum(("-0+".index(c) - 1) << j for j, c in enumerate(reversed(rep)))


def bsd_reps(n, i):
    """The rows (rep, weight, rank), by trying every string."""
    strings = map("".join, itertools.product("-0+", repeat=i))
    reps = [rep for rep in strings if bsd_value(rep) == n]
    return [(rep, i - rep.count("0"), rank) for rank, rep in enumerate(reps)]


def fibonacci_pair(k):
    """F(k) and F(k+1)."""
    if k == 0:
        return 0, 1
    a, b = fibonacci_pair(k // 2)
    even, odd = a * (2 * b - a), a * a + b * b
    return (odd, even + odd) if k % 2 else (even, odd)
