/* These tests check the sparse integers against the definition of the least weight. */
#include "stern_query.h"
#include "support.h"

enum {
    REACH = 1100,
    MOST_DIGITS = 7
};

/* Returns the fewest signed powers of two that add up to n, by trying both last digits. */
static int least_weight(int n)
{
    n = abs(n);
    if (n < 2)
        return n;
    if (n % 2 == 0)
        return least_weight(n / 2);

    int below = least_weight(n / 2);
    int above = least_weight(n / 2 + 1);
    return 1 + (below < above ? below : above);
}

/* Does the same for any size. After j digits, floor(|n| / 2^j) plus a carry is left to write. */
static int64_t least_weight_of(const mpz_t n)
{
    int64_t by_carry[2] = {0, INT32_MAX};
    mpz_t size;

    mpz_init(size);
    mpz_abs(size, n);
    for (size_t j = 0; j <= mpz_sizeinbase(size, 2); j++) {
        int bit = mpz_tstbit(size, j);
        int64_t with_a_digit = by_carry[!bit] + 1;

        by_carry[!bit] = with_a_digit;
        by_carry[bit] = by_carry[bit] < with_a_digit ? by_carry[bit] : with_a_digit;
    }
    mpz_clear(size);
    return by_carry[0];
}

static stern_rows *open_sparse(const stern_int *start, const stern_int *stop, int64_t k,
                               bool descends)
{
    static stern_query query;
    const stern_value arguments[] = {{.type = STERN_INTEGER, .integer = *start},
                                     {.type = STERN_INTEGER, .integer = *stop},
                                     {.type = STERN_INT64, .int64 = k}};

    query = (stern_query){.function = stern_find_function("bsd_sparse"), .order = {0, -descends}};
    stern_rows *rows = stern_query_open(cx, &query, arguments);
    CHECK(rows != NULL);
    return rows;
}

/* Compares the rows for base + low to base + high with a test of every integer in that range. */
static void check_range(const mpz_t base, int low, int high, int64_t k, bool descends)
{
    mpz_t n;

    mpz_init_set_si(n, low);
    mpz_add(n, n, base);
    const stern_int *start = big(n);
    mpz_set_si(n, high);
    mpz_add(n, n, base);

    stern_rows *rows = open_sparse(start, big(n), k, descends);
    double estimate = rows->remaining(cx, rows, 0);
    double count = 0;

    for (int step = 0; step <= high - low; step++) {
        mpz_set_si(n, descends ? high - step : low + step);
        mpz_add(n, n, base);

        int64_t weight = least_weight_of(n);
        count += weight <= k;
        CHECK(weight > k ||
              (next_row(rows) && equals(&rows->row[0], n) && equals_small(&rows->row[1], weight)));
    }
    CHECK(!next_row(rows) && estimate == count);
    mpz_clear(n);
    restart();
}

TEST(every_short_range_lists_its_sparse_integers)
{
    mpz_t zero;

    mpz_init(zero);
    for (int n = -REACH; n <= REACH; n++) {
        mpz_set_si(zero, n);
        CHECK(least_weight_of(zero) == least_weight(n));
    }
    mpz_set_ui(zero, 0);
    for (int k = 0; k <= MOST_DIGITS; k++) {
        for (int low = -36; low <= 36; low++)
            for (int high = low - 1; high <= 36; high++)
                check_range(zero, low, high, k, (low + high) % 2);
        for (int way = 0; way < 4; way++)
            check_range(zero, way < 2 ? -REACH : 1, REACH, k, way % 2);
    }
    mpz_clear(zero);
}

/* Sets n to a sum of up to this many signed powers of two, most of them near the edge of a limb. */
static void random_sparse(mpz_t n, int64_t digits)
{
    mpz_t power;

    mpz_init(power);
    mpz_set_ui(n, 0);
    while (digits-- > 0) {
        int64_t at =
            random_below(3) ? 64 * (1 + random_below(5)) - 3 + random_below(6) : random_below(330);

        mpz_ui_pow_ui(power, 2, (unsigned long)at);
        (random_below(2) ? mpz_add : mpz_sub)(n, n, power);
    }
    mpz_clear(power);
}

TEST(sparse_integers_at_the_edges_of_limbs)
{
    mpz_t base;

    mpz_init(base);
    for (int round = 0; round < 400; round++) {
        int64_t digits = 1 + random_below(round < 100 ? 1 : 4);

        random_sparse(base, digits);
        check_range(base, -70, round % 5 ? 70 : -1, digits + random_below(4) - 1, round % 2);
    }
    mpz_clear(base);
}

/* Every sum of up to three signed powers of two must be listed, and nothing else. */
TEST(long_steps_miss_nothing)
{
    mpz_t ends[2];
    mpz_t n;
    mpz_t last;

    mpz_inits(ends[0], ends[1], n, last, NULL);
    for (unsigned long top = 60; top < 135; top += top == 66 ? 60 : 1) {
        for (int way = 0; way < 4; way++) {
            int direction = way % 2 ? -1 : 1;
            unsigned long count = 0;

            for (int side = 0; side < 2; side++) {
                mpz_ui_pow_ui(n, 2, top + (unsigned long)side);
                mpz_sub_ui(n, n, top == 63 && side == 1);
                (way < 2 ? mpz_set : mpz_neg)(ends[way < 2 ? side : !side], n);
            }
            stern_rows *rows = open_sparse(big(ends[0]), big(ends[1]), 3, direction < 0);
            for (; next_row(rows); count++, mpz_set(last, n)) {
                to_mpz(n, &rows->row[0].integer);
                CHECK(rows->row[1].int64 <= 3 && rows->row[1].int64 == least_weight_of(n));
                CHECK(count == 0 || mpz_cmp(n, last) * direction > 0);
            }

            /* This formula counts NAFs; see docs/mathematics.md. From 2^62 to 2^63 it is 7,325. */
            CHECK(count == 2 * top * top - 6 * top + 9 - (top == 63));
            restart();
        }
    }
    mpz_clears(ends[0], ends[1], n, last, NULL);
}

TEST(rounding_finds_the_nearest_and_breaks_ties_toward_zero)
{
    stern_value v;

    for (int k = 0; k <= MOST_DIGITS; k++) {
        for (int n = -4 * REACH; n <= 4 * REACH; n++) {
            int inward = n < 0 ? 1 : -1;
            int nearest = k == 0 ? 0 : n;

            for (int tries = 1; least_weight(nearest) > k; tries++)
                nearest = n + (tries % 2 ? inward : -inward) * ((tries + 1) / 2);
            CHECK(stern_bsd_round(cx, small(n), k, &v) && equals_small(&v, nearest));
            restart();
        }
    }
}

/*
 * Finds the sum of k signed powers of two that is nearest to n. For each term it tries the powers
 * on both sides of the difference that remains.
 */
static void nearest_by_search(mpz_t best, const mpz_t n, const mpz_t sum, int64_t k)
{
    mpz_t left;
    mpz_t other;

    mpz_inits(left, other, NULL);
    mpz_sub(left, n, sum);
    mpz_sub(other, n, best);

    int order = mpz_cmpabs(left, other);
    if (order < 0 || (order == 0 && mpz_cmpabs(sum, best) < 0))
        mpz_set(best, sum);
    for (unsigned long up = 0; up < 2 && k > 0 && mpz_sgn(left) != 0; up++) {
        mpz_ui_pow_ui(other, 2, mpz_sizeinbase(left, 2) - 1 + up);
        (mpz_sgn(left) > 0 ? mpz_add : mpz_sub)(other, sum, other);
        nearest_by_search(best, n, other, k - 1);
    }
    mpz_clears(left, other, NULL);
}

TEST(rounding_long_integers)
{
    stern_value v;
    mpz_t n;
    mpz_t zero;
    mpz_t best;

    mpz_inits(n, zero, best, NULL);
    for (int round = 0; round < 4000; round++) {
        int64_t k = 1 + random_below(8);

        if (round % 2)
            random_sparse(n, k + 1 + random_below(3));
        else
            shaped(n, round % 4 ? 256 : 1 + random_below(700), round / 2 % SHAPES);
        mpz_set_ui(best, 0);
        nearest_by_search(best, n, zero, k);
        CHECK(stern_bsd_round(cx, big(n), k, &v) && equals(&v, best));

        /* The rounded value must also be the first row of bsd_sparse on its side of n. */
        bool descends = mpz_cmp(best, n) < 0;
        stern_rows *rows =
            open_sparse(big(descends ? best : n), big(descends ? n : best), k, descends);
        CHECK(next_row(rows) && equals(&rows->row[0], best) && !next_row(rows));
        restart();
    }
    mpz_clears(n, zero, best, NULL);
}
