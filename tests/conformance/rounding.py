"""bsd_round of a number that is not whole, against a search of all the sparse integers."""

import math
import random
from decimal import Decimal
from fractions import Fraction

from .. import reference


def nearest(x, candidates):
    return min(candidates, key=lambda n: (abs(n - Fraction(x)), abs(n)))


def sums_of_powers(powers, k):
    found = {0}
    for _ in range(k):
        found |= {n + (sign << power) for n in found for power in powers for sign in (1, -1)}
    return found


class Rounding:
    def rounded(self, x, k, sql_type="double precision"):
        return int(self.host.value(f"SELECT bsd_round(CAST(? AS {sql_type}), ?)", x, k))

    def test_every_quarter_is_rounded_to_the_nearest(self):
        for k in range(5):
            sparse = [n for n, _ in reference.bsd_sparse(-128, 128, k)]
            self.assertEqual(
                self.host.integers("SELECT bsd_round(CAST(n - 360 AS integer) / 4.0, ?) "
                                   "FROM stern_series(0, 720) ORDER BY n", k),
                [(nearest(Fraction(n, 4), sparse),) for n in range(-360, 361)])

    def test_a_double_is_taken_at_its_exact_value(self):
        source = random.Random(40)
        sparse = sorted(sums_of_powers(range(54), 2))
        for _ in range(100):
            k = source.randrange(len(sparse) - 1)
            pair = sparse[k:k + 2]
            middle = sum(pair) / 2
            for x in middle, math.nextafter(middle, 0), math.nextafter(middle, 2 * middle):
                if abs(x) < 2**53:
                    self.assertEqual(self.rounded(x, 2), nearest(x, pair), x)
        for x in 5e-324, -0.49999999999999994, 0.5000000000000001, 2**52 - 0.5:
            self.assertEqual(self.rounded(x, 30), nearest(x, [math.floor(x), math.ceil(x)]), x)

    def test_what_cannot_be_rounded(self):
        for x, words in (2.0**53, "may have been rounded"), (math.inf, "n is not a finite number"):
            with self.refused(words, "22023"):
                self.rounded(x, 2)
        with self.refused("n is not written as a whole number", "22023"):
            self.rounded("2.5", 2, "text")
        with self.refused("k must not be negative", "22023"):
            self.rounded(2.5, -1)


class RoundingOfNumerics:
    def test_a_numeric_is_taken_at_its_exact_value(self):
        sparse = sums_of_powers([*range(8), *range(295, 303)], 2)
        for whole in 0, 2, 10, 44, 2**300 + 2**299 + 2**298, 2**301 - 2**298 - 1:
            for tail in "5", "50", "4999999", "50000001", "00006", f"{6:0300}", str(5 * 10**70 + 1):
                for text in f"{whole}.{tail}", f"-{whole}.{tail}":
                    self.assertEqual(self.rounded(text, 2, "numeric"),
                                     nearest(Decimal(text), sparse), text)

    def test_a_real_has_its_own_bound(self):
        self.assertEqual(self.rounded(44.4672, 2, "real"), 48)
        with self.refused("at least 2^24", "22023"):
            self.rounded(2**24, 2, "real")
