/*
 * These tests check each result of Monroe's paper, which core/digits/count.c cites, as a property
 * of the library. They use seeded numbers of up to 300 bits. "The results of the paper" in
 * docs/mathematics.md lists the test for each result. The file ends with plain versions of the
 * paper's two algorithms.
 */
#include "support.h"

/* Numbers in this pool last until the end of a round, so identities can be written as formulas. */
static mpz_t pool[32];
static size_t pool_used;

static mpz_ptr number(int64_t value)
{
    CHECK(pool_used < LENGTH(pool));
    mpz_init(pool[pool_used]);
    set_int64(pool[pool_used], value);
    return pool[pool_used++];
}

static void empty_pool_to(size_t kept)
{
    while (pool_used > kept)
        mpz_clear(pool[--pool_used]);
}

/* Returns a + k * b. */
static mpz_ptr sum(mpz_srcptr a, int64_t k, mpz_srcptr b)
{
    mpz_ptr r = number(k);

    mpz_mul(r, r, b);
    mpz_add(r, r, a);
    return r;
}

static mpz_ptr plus(mpz_srcptr a, int64_t k)
{
    return sum(a, k, number(1));
}

static mpz_ptr shifted(mpz_srcptr a, int64_t k)
{
    mpz_ptr r = number(0);

    mpz_mul_2exp(r, a, (mp_bitcnt_t)k);
    return r;
}

static mpz_ptr two_to(int64_t k)
{
    return shifted(number(1), k);
}

static mpz_ptr number_of(const stern_value *v)
{
    mpz_ptr r = number(0);

    to_mpz(r, &v->integer);
    return r;
}

static mpz_ptr f(mpz_srcptr n, int64_t i)
{
    stern_value v;

    CHECK(stern_bsd_count(cx, big(n), i, &v));
    return number_of(&v);
}

static mpz_ptr c(mpz_srcptr n)
{
    stern_value v;

    CHECK(stern_c(cx, big(n), &v));
    return number_of(&v);
}

static mpz_ptr h(mpz_srcptr n)
{
    stern_value v;

    CHECK(stern_hyperbinary_count(cx, big(n), &v));
    return number_of(&v);
}

static bool same(mpz_srcptr a, mpz_srcptr b)
{
    return mpz_cmp(a, b) == 0;
}

/* Checks a property for many n. Each n has exactly k >= 1 bits, and the width i is at least k. */
static void for_many(void (*property)(mpz_srcptr n, int64_t k, int64_t i))
{
    for (int round = 0; round < 600; round++) {
        int64_t k = 1 + (int64_t)(random_word() % 300);
        mpz_ptr n = number(0);

        shaped(n, k, round % SHAPES);
        property(n, k, k + (int64_t)(random_word() % 4 * (random_word() % 40)));
        empty_pool_to(0);
        restart();
    }
}

#define UNUSED __attribute__((unused))
#define PROPERTY(name)                                                                             \
    static void name(mpz_srcptr n, int64_t k, int64_t i);                                          \
    TEST(paper_##name)                                                                             \
    {                                                                                              \
        for_many(name);                                                                            \
    }                                                                                              \
    static void name(mpz_srcptr n UNUSED, int64_t k UNUSED, int64_t i UNUSED)

PROPERTY(symmetry)
{
    CHECK(same(f(n, i), f(sum(n, -2, n), i)));
}

PROPERTY(top_digit)
{
    CHECK(same(f(n, i), sum(f(sum(n, -1, two_to(i - 1)), i - 1), 1, f(n, i - 1))));
}

PROPERTY(edges)
{
    CHECK(same(f(n, k - 1), number(0)));
    CHECK(same(f(number(0), i), number(1)));
    CHECK(same(f(shifted(n, k), i + k), f(n, i)));
}

PROPERTY(last_digit)
{
    CHECK(same(f(shifted(n, 1), i + 1), f(n, i)));
    CHECK(same(f(plus(shifted(n, 1), 1), i + 1), sum(f(n, i), 1, f(plus(n, 1), i))));
}

PROPERTY(stern_recurrence)
{
    CHECK(same(c(shifted(n, 1)), c(n)));
    CHECK(same(c(plus(shifted(n, 1), 1)), sum(c(n), 1, c(plus(n, 1)))));
}

PROPERTY(main_theorem)
{
    mpz_ptr by_definition = number(0);

    reference_f(by_definition, n, i);
    CHECK(same(by_definition, c(sum(two_to(i), -1, n))) && same(by_definition, f(n, i)));
}

PROPERTY(mirror)
{
    CHECK(same(f(sum(two_to(i), -1, n), i), c(n)));
}

PROPERTY(special_values)
{
    CHECK(same(f(plus(two_to(i), -1), i), number(1)));
    CHECK(same(f(number(1), i), number(i)));
    CHECK(same(f(plus(two_to(i - 1), 1), i), number(i - 1)));
}

PROPERTY(fibonacci)
{
    int64_t sign = i % 2 == 0 ? 1 : -1;
    mpz_ptr expected[2] = {plus(two_to(i - 1), sign), plus(two_to(i), -sign)};
    mpz_ptr most = number(0);
    mpz_ptr most_of_length = number(0);
    stern_rows *rows = stern_bsd_maxima(cx, i);

    mpz_fib2_ui(most, most_of_length, (unsigned long)i + 1);
    for (int row = i == 2; row < 2; row++) {
        CHECK(mpz_tdiv_q_ui(expected[row], expected[row], 3) == 0);
        CHECK(next_row(rows) && equals(&rows->row[0], expected[row]) &&
              equals(&rows->row[1], most));
    }
    CHECK(!next_row(rows));
    CHECK(mpz_cmp(f(n, i), i == k ? most_of_length : most) <= 0);
}

PROPERTY(digit_map)
{
    mpz_ptr mirror = sum(plus(two_to(i), -1), -1, n);
    stern_value rep;
    stern_value mapped;
    stern_value v;

    CHECK(stern_bsd_random(cx, big(n), i, &rep) && stern_bsd_to_hyperbinary(cx, rep.text, &mapped));
    CHECK(stern_hyperbinary_value(cx, mapped.text, &v) && equals(&v, mirror));
    CHECK(stern_hyperbinary_to_bsd(cx, mapped.text, &v) && equals_text(&v, rep.text));
    CHECK(same(f(n, i), h(mirror)));
}

PROPERTY(hyperbinary_is_stern)
{
    CHECK(same(h(n), c(plus(n, 1))));
}

PROPERTY(neighbours)
{
    mpz_ptr lowest_bit = two_to((int64_t)mpz_scan1(n, 0));

    CHECK(same(f(n, i), sum(f(sum(n, -1, lowest_bit), i), 1, f(sum(n, 1, lowest_bit), i))));
}

PROPERTY(closed_forms)
{
    CHECK(same(f(plus(two_to(k), -1), i), number(1 + (i - k) * k)));
    CHECK(same(f(plus(two_to(k - 1), 1), i), number(k - 1 + (i - k) * k)));
}

PROPERTY(progression)
{
    /* The paper's k is the ceiling of log2(n), which is one less at a power of two. */
    k -= mpz_popcount(n) == 1;
    i += (int64_t)(random_word() % 2 * (random_word() >> 2));
    CHECK(same(f(n, i), sum(f(n, k), i - k, f(sum(two_to(k), -1, n), k))));
}

PROPERTY(calkin_wilf)
{
    stern_value v;

    CHECK(stern_calkin_wilf_index(cx, big(c(n)), big(c(plus(n, 1))), &v) && equals(&v, n));
}

/*
 * This is the paper's Algorithm 1, which takes one step for each bit of the width. It has two
 * corrections: the count is 1 for n = 0, and it is 0 if n does not fit the width.
 */
static mpz_ptr algorithm_1(mpz_srcptr n, int64_t i)
{
    mpz_ptr m = number(0);
    mpz_ptr count = number(0);
    mpz_ptr lower = number(1);
    mpz_ptr upper = number(0);

    if (mpz_sgn(n) == 0)
        return number(1);

    /* The count for n = m * 2^j at width i is the count for |m| at width i - j. */
    mp_bitcnt_t j = mpz_scan1(n, 0);
    mpz_abs(m, n);
    mpz_tdiv_q_2exp(m, m, j);
    i -= (int64_t)j;
    if ((int64_t)mpz_sizeinbase(m, 2) > i)
        return count;

    for (int64_t position = i - 1; position >= 0; position--) {
        mpz_add(count, lower, upper);
        mpz_set(mpz_tstbit(m, (mp_bitcnt_t)position) ? lower : upper, count);
    }
    return count;
}

/*
 * This is the paper's Algorithm 2, which takes one step for each bit of n. It has the same two
 * corrections. For a power of two it relies on those of Algorithm 1.
 */
static mpz_ptr algorithm_2(mpz_srcptr n, int64_t i)
{
    mpz_ptr m = number(0);
    int64_t bits = (int64_t)mpz_sizeinbase(n, 2);

    if (mpz_sgn(n) == 0 || bits > i)
        return number(mpz_sgn(n) == 0);
    mpz_abs(m, n);

    int64_t k = mpz_popcount(m) == 1 ? bits - 1 : bits; /* the ceiling of log2(m) */
    return sum(algorithm_1(m, k), i - k, algorithm_1(sum(two_to(k), -1, m), k));
}

static void check_algorithms(mpz_srcptr n, int64_t i)
{
    size_t kept = pool_used;
    mpz_ptr count = f(n, i);

    CHECK(same(algorithm_1(n, i), count) && same(algorithm_2(n, i), count));
    empty_pool_to(kept);
    restart();
}

TEST(paper_algorithms_on_small_integers)
{
    for (int64_t n = -600; n <= 600; n++) {
        for (int64_t i = 0; i <= 12; i++) {
            check_algorithms(number(n), i);
            empty_pool_to(0);
        }
    }
}

TEST(paper_algorithms_on_256_bits)
{
    static const int64_t widths[] = {255, 256, 257, 320, 1000};

    for (int round = 0; round < 600; round++) {
        mpz_ptr n = number(0);

        shaped(n, 256, round % SHAPES);
        if (random_below(2) == 1)
            mpz_neg(n, n);
        for (size_t k = 0; k < LENGTH(widths); k++)
            check_algorithms(n, widths[k]);
        empty_pool_to(0);
    }
}
