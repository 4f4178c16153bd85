/*
 * These tests compare the fast methods with plain ones, on both sides of every size at which the
 * library changes its method.
 */
#include <math.h>

#include "arithmetic/natural.h"
#include "arithmetic/product.h"
#include "arithmetic/radix.h"
#include "support.h"

static void check_terms_and_counts(int64_t bits)
{
    mpz_t n;
    mpz_t expected;
    stern_value v;

    mpz_inits(n, expected, NULL);
    for (int shape = 0; shape < SHAPES; shape++) {
        shaped(n, bits, shape);
        reference_c(expected, n);
        CHECK(stern_c(cx, big(n), &v) && equals(&v, expected));
        CHECK(bits > 64 || is_int64(expected, (int64_t)stern_c_word(mpz_getlimbn(n, 0))));

        int64_t whole_limbs = stern_limbs_for(bits) * 64;
        const int64_t widths[] = {
            bits - 1, bits, bits + 1, whole_limbs - 1, whole_limbs, whole_limbs + 1, bits + 200};
        for (size_t k = 0; k < LENGTH(widths); k++) {
            mpz_neg(n, n);
            reference_f(expected, n, widths[k]);
            CHECK(stern_bsd_count(cx, big(n), widths[k], &v) && equals(&v, expected));

            int64_t word;
            CHECK(!get_int64(n, &word) ||
                  is_int64(expected, stern_bsd_count_word(word, widths[k])));
        }
        restart();
    }
    mpz_clears(n, expected, NULL);
}

TEST(first_terms_follow_the_definition)
{
    static uint64_t c[1 << 17] = {0, 1};

    for (uint64_t n = 0; n < LENGTH(c); n++) {
        if (n > 1)
            c[n] = c[n / 2] + n % 2 * c[n / 2 + 1];
        CHECK(stern_c_word(n) == c[n]);
    }
}

TEST(every_length_up_to_nine_limbs)
{
    for (int64_t bits = 1; bits <= 9 * INT64_C(64) + 1; bits++)
        check_terms_and_counts(bits);
}

TEST(lengths_where_the_tree_splits)
{
    for (int64_t limbs = STERN_LEAF_STEPS; limbs <= 8 * (int64_t)STERN_LEAF_STEPS; limbs *= 2)
        for (int64_t bits = limbs * 64 - 1; bits <= limbs * 64 + 1; bits++)
            check_terms_and_counts(bits);
}

TEST(a_deep_tree)
{
    mpz_t n;
    mpz_t expected;
    stern_value v;

    mpz_inits(n, expected, NULL);
    for (int shape = 0; shape < SHAPES; shape++) {
        shaped(n, 150001, shape);
        reference_c(expected, n);
        CHECK(stern_c(cx, big(n), &v) && equals(&v, expected));
    }
    mpz_clears(n, expected, NULL);
}

TEST(widths_up_to_64_bits)
{
    const int64_t widths[] = {(1 << 19) - 1, 1 << 19, (1 << 19) + 1, INT64_C(1) << 40, INT64_MAX};
    const int64_t numbers[] = {1, -5, INT64_MAX / 3 * 2 + 1, INT64_MAX, INT64_MIN};
    mpz_t n;
    mpz_t expected;
    mpz_t step;
    mpz_t steps;
    stern_value v;

    mpz_inits(n, expected, step, steps, NULL);
    for (size_t k = 0; k < LENGTH(widths) * LENGTH(numbers); k++) {
        int64_t i = widths[k % LENGTH(widths)];

        /* Past the length of n, the counts are in arithmetic progression. */
        set_int64(n, numbers[k / LENGTH(widths)]);
        reference_f(expected, n, 64);
        reference_f(step, n, 65);
        mpz_sub(step, step, expected);
        set_int64(steps, i - 64);
        mpz_addmul(expected, step, steps);
        CHECK(stern_bsd_count(cx, big(n), i, &v) && equals(&v, expected));

        int64_t fast = stern_bsd_count_word(numbers[k / LENGTH(widths)], i);
        CHECK(i > 1 << 19 ? fast == -1 : is_int64(expected, fast));
    }
    CHECK(stern_bsd_count_word(1, -1) == -1);
    mpz_clears(n, expected, step, steps, NULL);
}

TEST(series_across_limb_boundaries)
{
    mpz_t n;
    mpz_t stop;
    mpz_t expected;

    mpz_inits(n, stop, expected, NULL);
    for (mp_bitcnt_t bits = 7; bits < 2000; bits += bits < 200 ? 1 : 397) {
        mpz_ui_pow_ui(stop, 2, bits);
        mpz_sub_ui(n, stop, 128);
        mpz_add_ui(stop, stop, 20);

        stern_rows *rows = stern_series(cx, big(n), big(stop));
        for (; mpz_cmp(n, stop) <= 0; mpz_add_ui(n, n, 1)) {
            reference_c(expected, n);
            CHECK(next_row(rows) && equals(&rows->row[0], n) && equals(&rows->row[1], expected));
        }
        CHECK(!next_row(rows));
        restart();
    }
    mpz_clears(n, stop, expected, NULL);
}

static void check_conversions(const mpz_t n)
{
    stern_value v = {.type = STERN_INTEGER};
    char *decimal = mpz_get_str(NULL, 10, n);
    char *hexadecimal;
    stern_text text;

    CHECK(gmp_asprintf(&hexadecimal, "%#Zx", n) > 0);
    CHECK(stern_int_from_text(cx, "n", text_of(decimal), &v.integer) && equals(&v, n));
    CHECK(stern_int_from_text(cx, "n", text_of(hexadecimal), &v.integer) && equals(&v, n));
    CHECK(stern_int_to_text(cx, big(n), &text) && text.size == strlen(decimal) &&
          strcmp(text.data, decimal) == 0);
    free(decimal);
    free(hexadecimal);
    restart();
}

static void check_decimals_of_length(unsigned long digits)
{
    mpz_t n;
    mpz_t below;

    mpz_inits(n, below, NULL);
    mpz_ui_pow_ui(n, 10, digits);
    check_conversions(n);
    mpz_sub_ui(n, n, 1);
    check_conversions(n);
    random_bits(below, (int64_t)mpz_sizeinbase(n, 2) + 64);
    mpz_mod(below, below, n);
    mpz_neg(below, below);
    check_conversions(below);
    mpz_clears(n, below, NULL);
}

TEST(decimals_of_every_short_length)
{
    for (unsigned long digits = 1; digits < 1500; digits++)
        check_decimals_of_length(digits);
}

/* A piece is written from slices of its bits, so these put its top bit at each place in a slice. */
TEST(decimals_of_powers_of_two_and_all_ones)
{
    mpz_t n;

    mpz_init(n);
    for (unsigned long bits = 0; bits <= 2UL * STERN_PIECE_CHUNKS * STERN_CHUNK_BITS; bits++) {
        mpz_ui_pow_ui(n, 2, bits);
        check_conversions(n);
        mpz_sub_ui(n, n, 1);
        check_conversions(n);
    }
    mpz_clear(n);
}

TEST(decimals_where_they_are_halved)
{
    const unsigned long piece = (unsigned long)STERN_PIECE_CHUNKS * STERN_CHUNK_DIGITS;

    for (unsigned long digits = piece; digits <= 512 * piece; digits *= 2) {
        check_decimals_of_length(digits - 1);
        check_decimals_of_length(digits);
        check_decimals_of_length(digits + 1);
    }
}

TEST(integers_at_the_limit)
{
    mpz_t n;
    stern_int x;
    stern_text text;

    mpz_init(n);
    mpz_setbit(n, STERN_MAX_BITS);
    char *decimal = mpz_get_str(NULL, 10, n);
    CHECK(!stern_int_from_text(cx, "n", text_of(decimal), &x) && cx->status == STERN_TOO_BIG);
    restart();
    CHECK(!stern_int_to_text(cx, big(n), &text) && cx->status == STERN_TOO_BIG);
    restart();

    /* In either field of a b-file, the number passes the first check, and fails at its row. */
    for (int field = 0; field < 2; field++) {
        char *line;

        CHECK(gmp_asprintf(&line, "%s %s", field == 0 ? decimal : "1", field == 0 ? "1" : decimal) >
              0);
        stern_rows *rows = stern_oeis_bfile(cx, text_of(line));
        CHECK(rows != NULL && !rows->next(cx, rows) && cx->status == STERN_TOO_BIG);
        free(line);
        restart();
    }

    /* If an early digit puts the number past the limit, it is refused before it is converted. */
    decimal[24]++;
    CHECK(!stern_int_from_text(cx, "n", text_of(decimal), &x) && cx->status == STERN_TOO_BIG);
    CHECK(host.allocations == 0);
    restart();
    free(decimal);

    CHECK(!stern_int_from_chunks(cx, (stern_chunks){NULL, STERN_MAX_BITS / 50}, &x));
    CHECK(cx->status == STERN_TOO_BIG);
    restart();

    mpz_sub_ui(n, n, 1);
    check_conversions(n);
    mpz_clear(n);
}

TEST(the_ends_of_int64)
{
    const int64_t ends[] = {INT64_MIN, INT64_MAX};
    mpz_t n;
    int64_t value;

    mpz_init(n);
    for (size_t k = 0; k < LENGTH(ends); k++) {
        CHECK(stern_int_to_int64(small(ends[k]), &value) && value == ends[k]);
        set_int64(n, ends[k]);
        (k == 0 ? mpz_sub_ui : mpz_add_ui)(n, n, 1);
        CHECK(!stern_int_to_int64(big(n), &value));
    }
    mpz_clear(n);
}

TEST(floating_point_that_is_no_number)
{
    const double values[] = {NAN, INFINITY, -INFINITY};
    stern_int x;

    for (size_t k = 0; k < LENGTH(values); k++) {
        CHECK(!stern_int_from_float(cx, "n", values[k], 53, &x) && cx->status == STERN_INVALID);
        CHECK(strstr(cx->message, k == 0 ? "NaN" : "infinity") != NULL);
        restart();
    }
}
