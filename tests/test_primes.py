"""stern_is_probable_prime, against PARI/GP and with a GMP that is too old for it."""

import os

from .case import OnSQLite
from .needs import requires
from .slow_calls import LONGEST_PRIME, MAX_PRIME_BITS
from .tools import run

# The step is odd, so these have every number of limbs, and every number of bits in the last limb.
LENGTHS = [*range(1, 2048), *range(MAX_PRIME_BITS, 2048, -9)]

# This prints each integer with PARI's verdict. Finding a long prime is slow, so the longest are the
# moduli of RFC 3526, which are defined by the digits of pi.
SAMPLES = f"""
    setrand(1); default(realprecision, 3000);
    show(n) = print(n, " ", ispseudoprime(n));
    prime_of(bits) = randomprime([2^(bits - 1), 2^bits - 1]);
    foreach({LENGTHS}, bits, show(2^(bits - 1) + random(2^(bits - 1))));
    for (bits = 2, 520, p = prime_of(bits); show(p); show(p * prime_of(bits \\ 2 + 2)));
    modp(bits, k) = 2^bits - 2^(bits - 64) - 1 + 2^64 * (floor(2^(bits - 130) * Pi) + k);
    show(modp(1536, 741804)); show(modp(2048, 124476)); show(modp(3072, 1690314));
    show(modp(4096, 240904)); show(modp(6144, 929484)); show(modp(8192, 4743158));
    show(modp(4096, 240904) * modp(3072, 1690314)); show({LONGEST_PRIME});
"""


@requires("tools")
class Primality(OnSQLite):
    def test_integers_of_every_length_agree_with_pari(self):
        verdicts = [line.split() for line in run(["gp", "-qf"], input=SAMPLES).splitlines()]
        self.assertEqual(len(verdicts), len(LENGTHS) + 2 * 519 + 8)
        self.assertEqual("".join(verdict for _, verdict in verdicts[-8:]), "11111101")
        for n, verdict in verdicts:
            self.assertEqual(self.host.value("SELECT stern_is_probable_prime(?)", n),
                             int(verdict), n)

    def test_a_gmp_without_baillie_psw_is_refused(self):
        def ask(version):
            library = self.scratch() / "version.so"
            run(["cc", "-shared", "-fPIC", "-o", library, "-x", "c", "-"],
                input=f'const char *const __gmp_version = "{version}";')
            return self.host.shell("SELECT stern_is_probable_prime(7);",
                                   env=dict(os.environ, LD_PRELOAD=library))

        for version in "6.1.2", "5.9.0":
            with self.assertRaisesRegex(AssertionError, f"GMP {version} does not have the Baillie"):
                ask(version)
        for version in "6.2.0", "6.10.1", "7.0.0":
            self.assertEqual(ask(version), "1\n")
