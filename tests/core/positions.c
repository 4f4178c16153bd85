/* Conditions on the value of stern_series, against scans of short ranges and against fractions. */
#include "sequence/series.h"
#include "stern_planning.h"
#include "support.h"

enum {
    MOST_TERMS = 6000,
    MOST_POSITIONS = 100000
};

static void add_range(stern_ranges *set, const mpz_t low, unsigned long more)
{
    mpz_t high;

    mpz_init(high);
    mpz_add_ui(high, low, more);
    stern_ranges_append(set, stern_finite(*big(low)), stern_finite(*big(high)));
    mpz_clear(high);
}

static stern_ranges *only(const mpz_t value)
{
    stern_ranges *set = stern_ranges_new(cx, 1);

    CHECK(set != NULL);
    add_range(set, value, 0);
    return set;
}

static stern_rows *search(const mpz_t start, const mpz_t stop, const stern_ranges *values,
                          bool descends)
{
    return stern_series_within(cx, big(start), big(stop), NULL, values, descends);
}

/* Returns single values and ranges of values that are at or near some of these terms. */
static stern_ranges *random_values(mpz_t *terms, int count)
{
    int64_t ranges = random_below(3) == 0 ? 1 : 1 + random_below(random_below(4) == 0 ? 400 : 5);
    int64_t widest = random_below(2) == 0 ? 1 : 1 + random_below(random_below(3) == 0 ? 3000 : 9);
    stern_ranges *set = stern_ranges_new(cx, (size_t)ranges + 2);
    mpz_t low;

    CHECK(set != NULL);
    mpz_init(low);
    for (int64_t k = 0; k < ranges; k++) {
        mpz_sub_ui(low, terms[random_below(count)], random_below(4) == 0);
        add_range(set, low, (unsigned long)random_below(widest));
    }
    if (random_below(6) == 0)
        stern_ranges_append(set, stern_infinite(-1), stern_finite(*big(low)));
    if (random_below(6) == 0) {
        mpz_setbit(low, (mp_bitcnt_t)(60 + random_below(300)));
        add_range(set, low, 0);
    }
    mpz_clear(low);
    stern_ranges_sort(set);
    return set;
}

/* Checks a search of two ranges among the count terms from base on. */
static void check_search(const mpz_t base, mpz_t *terms, int count)
{
    const stern_ranges *values = random_values(terms, count);
    stern_ranges *indices = stern_ranges_new(cx, 2);
    bool descends = random_word() & 1;
    mpz_t n;

    CHECK(indices != NULL);
    mpz_init(n);
    for (int k = 0; k < 2; k++) {
        int64_t first = random_below(3) == 0 ? 0 : random_below(count);

        mpz_add_ui(n, base, (unsigned long)first);
        add_range(indices, n, (unsigned long)random_below(count - first));
    }
    stern_ranges_sort(indices);
    mpz_add_ui(n, base, (unsigned long)count);

    stern_rows *rows = stern_series_within(cx, big(base), big(n), indices, values, descends);
    CHECK(rows != NULL);
    double estimate = rows->remaining(cx, rows, 0);
    for (int step = 0; step < count; step++) {
        int k = descends ? count - 1 - step : step;
        stern_mark mark = cx->top;

        mpz_add_ui(n, base, (unsigned long)k);
        bool is_wanted =
            stern_ranges_contain(indices, big(n)) && stern_ranges_contain(values, big(terms[k]));
        stern_release(cx, &mark);
        if (is_wanted)
            CHECK(next_row(rows) && equals(&rows->row[0], n) && equals(&rows->row[1], terms[k]) &&
                  --estimate >= 0);
    }
    CHECK(!next_row(rows));
    mpz_clear(n);
    restart();
}

static void check_searches_from(const mpz_t base, int count, int rounds)
{
    static mpz_t terms[MOST_TERMS];

    for (int k = 0; k < count; k++) {
        mpz_init(terms[k]);
        mpz_add_ui(terms[k], base, (unsigned long)k);
        reference_c(terms[k], terms[k]);
    }
    for (int round = 0; round < rounds; round++)
        check_search(base, terms, count);
    for (int k = 0; k < count; k++)
        mpz_clear(terms[k]);
}

TEST(the_positions_of_values_agree_with_a_scan)
{
    const int64_t lengths[] = {14, 20, 33, 64, 65, 88, 89, 90, 91, 100, 110, 129, 200, 500};
    mpz_t base;

    mpz_init(base);
    check_searches_from(base, 100, 2000);
    check_searches_from(base, MOST_TERMS, 300);
    for (size_t k = 0; k < LENGTH(lengths); k++) {
        for (int shape = 0; shape < SHAPES; shape++) {
            /* Every other range crosses a multiple of a higher power of two. */
            shaped(base, lengths[k], shape);
            mpz_tdiv_q_2exp(base, base, k % 2 * (mp_bitcnt_t)lengths[k] / 2);
            mpz_mul_2exp(base, base, k % 2 * (mp_bitcnt_t)lengths[k] / 2);
            mpz_sub_ui(base, base, 700);
            check_searches_from(base, 1500, 25);
        }
    }
    mpz_clear(base);
}

/*
 * Sets n to the odd index with c(n) = v and c(n+1) = q, by climbing the Calkin-Wilf tree. Returns
 * false if the fraction is not in lowest terms, or if n would have more than this many bits.
 */
static bool index_of_fraction(mpz_t n, unsigned long v, unsigned long q, mp_bitcnt_t bits)
{
    mpz_set_ui(n, 0);
    for (mp_bitcnt_t j = 0; j < bits; j++) {
        if (v >= q)
            mpz_setbit(n, j);
        if (v == q)
            return v == 1;
        if (v > q)
            v -= q;
        else
            q -= v;
    }
    return false;
}

static int compare_integers(const void *a, const void *b)
{
    return mpz_cmp(a, b);
}

/* Checks all the indices of this length at which the term is one of count values, step apart. */
static void check_fractions(unsigned long least, unsigned long count, unsigned long step,
                            mp_bitcnt_t bits)
{
    static mpz_t expected[MOST_POSITIONS];
    stern_ranges *values = stern_ranges_new(cx, count);
    size_t found = 0;
    mpz_t n;
    mpz_t stop;

    CHECK(values != NULL);
    mpz_inits(n, stop, NULL);
    for (unsigned long v = least; v < least + count * step; v += step) {
        mpz_set_ui(n, v);
        add_range(values, n, 0);
        for (unsigned long q = 1; q < v; q++) {
            if (!index_of_fraction(n, v, q, bits))
                continue;
            CHECK(found < MOST_POSITIONS);
            mpz_init(expected[found]);
            mpz_mul_2exp(expected[found++], n, bits - mpz_sizeinbase(n, 2));
        }
    }
    CHECK(found > 0);
    qsort(expected, found, sizeof *expected, compare_integers);

    mpz_ui_pow_ui(n, 2, bits - 1);
    mpz_mul_2exp(stop, n, 1);
    for (int descends = 0; descends < 2; descends++) {
        stern_rows *rows = search(n, stop, values, descends);

        for (size_t k = 0; k < found; k++)
            CHECK(next_row(rows) && equals(&rows->row[0], expected[descends ? found - 1 - k : k]));
        CHECK(!next_row(rows));
    }
    while (found > 0)
        mpz_clear(expected[--found]);
    mpz_clears(n, stop, NULL);
    restart();
}

TEST(the_positions_of_values_agree_with_the_fractions)
{
    for (unsigned long v = 2; v < 200; v++)
        check_fractions(v, 1, 1, 16 + v % 3 * 60);
    check_fractions(30030, 1, 1, 256);
    check_fractions(10007, 1, 1, 1000);
    check_fractions(720720, 1, 1, 36);
    check_fractions(1000, 20, 7, 70);
    check_fractions(5, 4, 3001, 130);

    /* Some of these blocks have more matches than can be put in order at once. */
    check_fractions(20000, 100, 1, 25);
}

/* Each index is sought by its term, in a range whose size is up to the square root of the index. */
TEST(a_long_value_is_found_in_a_range_that_is_too_long_to_read)
{
    mpz_t n;
    mpz_t value;
    mpz_t bound[2];

    mpz_inits(n, value, bound[0], bound[1], NULL);
    for (int round = 0; round < 400; round++) {
        int64_t bits = 80 + random_below(round % 20 == 0 ? 20000 : 300);
        bool descends = round % 4 < 2;
        bool is_found = false;

        shaped(n, bits, round % 2);
        reference_c(value, n);
        for (int k = 0; k < 2; k++) {
            random_bits(bound[k], random_below(bits * 2 / 5));
            (k == 0 ? mpz_sub : mpz_add)(bound[k], n, bound[k]);
        }
        for (stern_rows *rows = search(bound[0], bound[1], only(value), descends);
             next_row(rows);) {
            is_found |= equals(&rows->row[0], n);
            CHECK(equals(&rows->row[1], value));
            to_mpz(bound[0], &rows->row[0].integer);
            reference_c(bound[0], bound[0]);
            CHECK(mpz_cmp(bound[0], value) == 0);
        }
        CHECK(is_found);
        restart();
    }
    mpz_clears(n, value, bound[0], bound[1], NULL);
}

/* The terms of one bit length are a palindrome. The search leaves machine words at 2^62. */
TEST(long_values_have_mirrored_positions_in_a_huge_range)
{
    mpz_t value;
    mpz_t bound[2];
    mpz_t mirror;
    mpz_t n;

    mpz_inits(value, bound[0], bound[1], mirror, n, NULL);
    mpz_ui_pow_ui(mirror, 2, 2999);
    mpz_mul_ui(mirror, mirror, 3);
    for (int64_t bits = 58; bits < 70; bits++) {
        shaped(value, bits, (int)bits % SHAPES);
        random_bits(bound[0], 2998);
        mpz_setbit(bound[0], 2999);
        mpz_sub(bound[1], mirror, bound[0]);

        stern_rows *up = search(bound[0], bound[1], only(value), false);
        stern_rows *down = search(bound[0], bound[1], only(value), true);
        for (int k = 0; k < 20; k++) {
            CHECK(next_row(up) && next_row(down));
            to_mpz(n, &up->row[0].integer);
            CHECK(mpz_cmp(n, bound[0]) > 0);
            mpz_set(bound[0], n);
            mpz_sub(n, mirror, n);
            CHECK(equals(&down->row[0], n));
            reference_c(n, n);
            CHECK(mpz_cmp(n, value) == 0);
        }
        restart();
    }
    mpz_clears(value, bound[0], bound[1], mirror, n, NULL);
}

/* By a theorem of Lucas, F(k+1) first occurs at (2^(k+1) + (-1)^k) / 3, which is less than 2^k. */
TEST(a_fibonacci_number_first_occurs_at_alternating_bits)
{
    mpz_t value;
    mpz_t zero;
    mpz_t stop;
    mpz_t n;

    mpz_inits(value, zero, stop, n, NULL);
    for (unsigned long k = 3; k < 3000; k += k < 200 ? 1 : 701) {
        mpz_fib_ui(value, k + 1);
        mpz_ui_pow_ui(stop, 2, k + k % 3 * 50);
        mpz_ui_pow_ui(n, 2, k + 1);
        mpz_add_ui(n, n, 1);
        mpz_tdiv_q_ui(n, n, 3);

        stern_rows *rows = search(zero, stop, only(value), false);
        CHECK(next_row(rows) && equals(&rows->row[0], n));
        restart();
    }
    mpz_clears(value, zero, stop, n, NULL);
}

/* Lists the first rows of a search, and returns false if that fails. */
static bool list_rows(const mpz_t start, const mpz_t stop, const mpz_t value, long count)
{
    long fail_at = host.fail_at;

    host.fail_at = 0;
    const stern_int *bounds[2] = {big(start), big(stop)};
    const stern_ranges *values = only(value);
    host.allocations = 0;
    host.fail_at = fail_at;

    stern_rows *rows = stern_series_within(cx, bounds[0], bounds[1], NULL, values, false);
    while (rows != NULL && count > 0 && rows->next(cx, rows))
        count--;
    CHECK(count == 0 || cx->status != STERN_OK);
    return count == 0;
}

TEST(a_search_for_positions_can_fail_or_be_stopped_and_does_not_grow)
{
    mpz_t start;
    mpz_t stop;
    mpz_t value;

    mpz_inits(start, stop, value, NULL);
    for (int64_t bits = 30; bits <= 70; bits += 40) {
        shaped(value, bits, 0);
        shaped(start, 400, 0);
        mpz_mul_2exp(stop, start, 1);
        CHECK(list_rows(start, stop, value, 1));
        size_t peak = host.peak_bytes;
        long allocations = host.allocations;
        for (long k = 1; k <= allocations; k += 1 + k / 50) {
            restart();
            host.fail_at = k;
            CHECK(!list_rows(start, stop, value, 1) && cx->status == STERN_NO_MEMORY);
        }
        restart();
        CHECK(list_rows(start, stop, value, 2000) && host.peak_bytes < 2 * peak);
        restart();

        /* The first position of a value this long is out of reach. */
        mpz_mul_2exp(value, value, 30);
        mpz_set_ui(start, 0);
        host.stop_at = 5;
        CHECK(!list_rows(start, stop, value, 1) && cx->status == STERN_STOPPED);
        restart();
    }
    mpz_clears(start, stop, value, NULL);
}

/* A value v occurs at most v times in each bit length, however densely the first rows came. */
TEST(only_a_search_with_far_to_go_is_warned)
{
    mpz_t zero;
    mpz_t stop;

    mpz_inits(zero, stop, NULL);
    mpz_setbit(stop, 200);
    for (int round = 0; round < 4; round++) {
        bool is_far = round % 2;
        stern_ranges *values = stern_ranges_new(cx, 1);

        CHECK(values != NULL);
        add_range(values, zero, is_far ? 1000000 : 1000);

        stern_rows *rows = search(zero, stop, values, round >= 2);
        CHECK(next_row(rows) && (stern_query_warning(cx, rows) != NULL) == is_far);
    }
    mpz_clears(zero, stop, NULL);
}

/* The host is polled after a fixed amount of work, so a limit on polls is a limit on work. */
TEST(planning_does_not_search_for_a_value)
{
    const stern_operand operand = stern_integer_operand(*small(INT64_C(1) << 60));
    stern_query query = {.function = stern_find_function("stern_series")};
    stern_value arguments[STERN_MAX_ARGUMENTS] = {stern_integer_value(*small(0)),
                                                  {.type = STERN_INTEGER}};
    stern_scan_profile profile;

    host.stop_at = 1;
    CHECK(stern_nat_power_of_two(cx, &arguments[1].integer, 200));
    CHECK(stern_query_compare(cx, &query, 1, STERN_GE, &operand, 1) &&
          stern_query_compare(cx, &query, 1, STERN_LE, &operand, 1));
    CHECK(stern_query_profile(cx, &query, arguments, &profile));
    CHECK(stern_query_outpaces(cx, &query, arguments, &(stern_query){.function = query.function},
                               arguments));
}
