"""stern_is_probable_prime, against a sieve and against composites that fool weaker tests."""

import math

# Each list is from the OEIS entry that it names.
PSEUDOPRIMES = {
    "Carmichael numbers, A002997 and A006931": [
        561, 1105, 1729, 41041, 825265, 321197185, 5394826801, 232250619601, 9746347772161,
        1436697831295441, 60977817398996785, 7156857700403137441, 1791562810662585767521],
    "strong pseudoprimes to base 2, A001262": [2047, 3277, 4033, 4681, 8321, 15841, 29341, 42799],
    "strong pseudoprimes to the first prime bases, A014233": [
        1373653, 25326001, 3215031751, 2152302898747, 3474749660383, 341550071728321,
        3825123056546413051, 318665857834031151167461, 3317044064679887385961981],
    "strong Lucas pseudoprimes, A217255": [5459, 5777, 10877, 16109, 18971, 22499, 24569, 25199],
}
MERSENNE_EXPONENTS = [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279]


def primes_between(start, stop):
    """Returns the primes from start, which is at least 2, up to but excluding stop."""
    is_prime = bytearray([1]) * (stop - start)
    for d in range(2, math.isqrt(stop) + 1):
        first = max(d * d, -(-start // d) * d) - start
        is_prime[first::d] = bytes(len(range(first, stop - start, d)))
    return [start + k for k, flag in enumerate(is_prime) if flag]


def is_strong_lucas_probable_prime(n):
    """This half of Baillie-PSW uses Selfridge's parameters. n is odd and is not a square."""
    def jacobi(a, m):
        a, sign = a % m, 1
        while a:
            while a % 2 == 0:
                a, sign = a // 2, -sign if m % 8 in (3, 5) else sign
            a, m, sign = m % a, a, -sign if a % 4 == m % 4 == 3 else sign
        return sign * (m == 1)

    d = next(d for k in range(2, n) if jacobi(d := (-1)**k * (2 * k + 1), n) == -1)
    q, half = (1 - d) // 4, (n + 1) // 2
    u, v, power, zeros = 0, 2, 1, ((n + 1) & -(n + 1)).bit_length() - 1
    for bit in bin((n + 1) >> zeros)[2:]:
        u, v, power = u * v % n, (v * v - 2 * power) % n, power * power % n
        if bit == "1":
            u, v, power = (u + v) * half % n, (d * u + v) * half % n, power * q % n
    passes = u == 0
    for _ in range(zeros):
        passes, v, power = passes or v == 0, (v * v - 2 * power) % n, power * power % n
    return passes


class Primes:
    def passing(self, numbers):
        return [n for n in numbers if self.host.value("SELECT stern_is_probable_prime(?)", str(n))]

    def test_primes_agree_with_a_sieve(self):
        """GMP uses trial division up to 10^6, and its Lucas test only above that."""
        for start, stop in (2, 20000), (990000, 1100000), (2**32 - 9999, 2**32 + 9999), \
                (10**12, 10**12 + 20000):
            self.assertEqual(
                self.host.integers(f"SELECT n FROM stern_series({start}, {stop - 1}) "
                                   "WHERE stern_is_probable_prime(n)"),
                [(p,) for p in primes_between(start, stop)])

    def test_published_pseudoprimes_are_not_prime(self):
        for name, numbers in PSEUDOPRIMES.items():
            for n in numbers:
                is_lucas = "Lucas" in name
                self.assertTrue(is_strong_lucas_probable_prime(n) if is_lucas
                                else pow(2, n - 1, n) == 1, n)
            self.assertEqual(self.passing(numbers), [], name)

    def test_long_strong_lucas_pseudoprimes_are_not_prime(self):
        """The published ones are small enough for trial division. Many twin primes give others."""
        primes = set(primes_between(1000, 30000))
        numbers = [n for p in primes
                   if p + 2 in primes and is_strong_lucas_probable_prime(n := p * (p + 2))]
        self.assertGreater(len(numbers), 20)
        self.assertEqual(self.passing(numbers), [])

    def test_squares_of_primes_are_not_prime(self):
        """The squares of 1093 and 3511 are strong pseudoprimes to base 2."""
        primes = [*primes_between(2, 4000), *(2**p - 1 for p in MERSENNE_EXPONENTS)]
        self.assertEqual(self.passing(p * p for p in primes), [])

    def test_mersenne_and_fermat_primes(self):
        """Every composite among these is a strong pseudoprime to base 2."""
        self.assertEqual(self.passing(2**p - 1 for p in primes_between(2, 1300)),
                         [2**p - 1 for p in MERSENNE_EXPONENTS])
        self.assertEqual(self.passing(2**2**k + 1 for k in range(13)), [3, 5, 17, 257, 65537])

    def test_primes_can_be_indexed(self):
        self.host.rows("CREATE TABLE t AS SELECT n FROM stern_series(0, 99)")
        self.host.rows("CREATE INDEX primes ON t (n) WHERE stern_is_probable_prime(n)")
        self.assertEqual(self.host.value("SELECT count(*) FROM t WHERE stern_is_probable_prime(n)"),
                         25)
