/* These tests compare the powers and shifts in expressions with those of GMP. */
#include "arithmetic/integer.h"
#include "stern_operators.h"
#include "support.h"

TEST(powers_of_even_and_odd_bases)
{
    /* The last four are 2^63, 3 * 2^63, 2^64 and -5 * 2^130. */
    const char *bases[] = {"0",
                           "1",
                           "-1",
                           "2",
                           "-2",
                           "3",
                           "4",
                           "6",
                           "-6",
                           "10",
                           "0x8000000000000000",
                           "0x18000000000000000",
                           "0x10000000000000000",
                           "-0x1400000000000000000000000000000000"};
    stern_value x = {.type = STERN_INTEGER};
    mpz_t base;
    mpz_t expected;

    mpz_inits(base, expected, NULL);
    for (size_t k = 0; k < LENGTH(bases); k++) {
        CHECK(mpz_set_str(base, bases[k], 0) == 0);
        for (int exponent = 0; exponent <= 200; exponent++) {
            mpz_pow_ui(expected, base, (unsigned long)exponent);
            x.integer = *big(base);
            CHECK(stern_int_raise(cx, "x", &x.integer, small(exponent)) && equals(&x, expected));
            restart();
        }
    }
    mpz_clears(base, expected, NULL);
}

TEST(shifts_across_limbs)
{
    stern_value x = {.type = STERN_INTEGER};
    mpz_t n;
    mpz_t expected;

    mpz_inits(n, expected, NULL);
    for (int64_t bits = 0; bits <= 130; bits++) {
        shaped(n, bits, (int)(bits % SHAPES));
        if (bits % 2 != 0)
            mpz_neg(n, n);
        for (int count = 0; count <= 130; count++) {
            mpz_mul_2exp(expected, n, (mp_bitcnt_t)count);
            x.integer = *big(n);
            CHECK(stern_int_shift(cx, "x", &x.integer, small(count)) && equals(&x, expected));
        }
        restart();
    }
    mpz_clears(n, expected, NULL);
}

TEST(the_greatest_power_within_the_limit_is_accepted)
{
    /* Each exponent is the greatest that is less than 2^24 / log2(base). */
    const int64_t powers[][2] = {{2, 16777215}, {-4, 8388607}, {3 << 20, 777264}};

    for (size_t k = 0; k < LENGTH(powers); k++) {
        stern_int x = *small(powers[k][0]);

        CHECK(stern_int_raise(cx, "x", &x, small(powers[k][1])));
        CHECK(stern_int_bits(&x) > STERN_MAX_BITS - stern_int_bits(small(powers[k][0])));
        x = *small(powers[k][0]);
        CHECK(!stern_int_raise(cx, "x", &x, small(powers[k][1] + 1)));
        CHECK(cx->status == STERN_TOO_BIG);
        restart();
    }
}

TEST(long_products_and_quotients_of_unequal_lengths)
{
    static const int64_t limbs[] = {1, 384, 385, 769, 771, 1024, 1025, 2049, 3071, 4097, 8300};
    mpz_t a, b, expected;
    stern_value result;

    mpz_inits(a, b, expected, NULL);
    for (size_t k = 0; k < LENGTH(limbs) * LENGTH(limbs); k++) {
        shaped(a, 64 * limbs[k / LENGTH(limbs)], (int)(k % SHAPES));
        shaped(b, 64 * limbs[k % LENGTH(limbs)], (int)random_below(SHAPES));
        mpz_mul(expected, a, b);
        CHECK(stern_operate(cx, STERN_MULTIPLY, big(a), big(b), &result));
        CHECK(equals(&result, expected));

        mpz_add(expected, expected, b);
        mpz_sub_ui(expected, expected, 1);
        CHECK(stern_operate(cx, STERN_DIVIDE, big(expected), big(b), &result));
        CHECK(equals(&result, a));
        restart();
    }
    mpz_clears(a, b, expected, NULL);
}
