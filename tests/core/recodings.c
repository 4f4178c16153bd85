/* These tests check the defining properties of the width-w NAF and of the joint sparse form. */
#include "support.h"

/* Tells whether these digits, with the highest first, form a width-w NAF. */
static bool is_wnaf(const int16_t *digits, size_t count, int64_t w)
{
    int64_t zeros = w;

    for (size_t k = 0; k < count; k++) {
        if (digits[k] != 0 &&
            (digits[k] % 2 == 0 || abs(digits[k]) >= 1 << (w - 1) || zeros < w - 1))
            return false;
        zeros = digits[k] == 0 ? zeros + 1 : 0;
    }
    return true;
}

static void check_wnaf(const mpz_t n, int64_t w)
{
    stern_value down;
    stern_value up;
    mpz_t sum;

    CHECK(stern_bsd_wnaf(cx, big(n), w, STERN_MSB_FIRST, &down) && down.type == STERN_DIGITS);
    CHECK(stern_bsd_wnaf(cx, big(n), w, STERN_LSB_FIRST, &up));

    size_t count = down.digits.count;
    CHECK(count > 0 && up.digits.count == count && (count == 1 || down.digits.data[0] != 0));
    CHECK(is_wnaf(down.digits.data, count, w));
    mpz_init(sum);
    for (size_t k = 0; k < count; k++) {
        int digit = down.digits.data[k];

        CHECK(up.digits.data[count - 1 - k] == digit);
        mpz_mul_2exp(sum, sum, 1);
        (digit < 0 ? mpz_sub_ui : mpz_add_ui)(sum, sum, (unsigned long)abs(digit));
    }
    CHECK(mpz_cmp(sum, n) == 0);
    mpz_clear(sum);
    restart();
}

/*
 * Counts the width-w NAFs of n that have this length, by trying every last digit. The argument
 * zeros is the number of low digits that must be 0.
 */
static int count_strings(int64_t n, int64_t w, int64_t length, int64_t zeros)
{
    int count = 0;

    if (length == 0)
        return n == 0;
    if (n % 2 == 0)
        return count_strings(n / 2, w, length - 1, zeros - 1);
    for (int digit = 1 - (1 << (w - 1)); zeros <= 0 && digit < 1 << (w - 1); digit += 2)
        count += count_strings((n - digit) / 2, w, length - 1, w - 1);
    return count;
}

TEST(the_wnaf_is_the_only_string_with_its_properties)
{
    mpz_t n;

    mpz_init(n);
    for (int64_t w = 2; w <= STERN_MAX_WINDOW; w++) {
        for (int value = -300; value <= 300; value++) {
            CHECK(count_strings(value, w, 40, 0) == 1);
            mpz_set_si(n, value);
            check_wnaf(n, w);
        }
    }
    mpz_clear(n);
}

static void check_window_of_two(const mpz_t n)
{
    stern_value naf;
    stern_value list;

    CHECK(stern_bsd_naf(cx, big(n), &naf) && stern_bsd_wnaf(cx, big(n), 2, STERN_MSB_FIRST, &list));
    CHECK(naf.text.size == list.digits.count);
    for (size_t k = 0; k < naf.text.size; k++)
        CHECK(naf.text.data[k] == "-0+"[list.digits.data[k] + 1]);
}

static int digit_at(stern_text rep, size_t j)
{
    return j >= rep.size
               ? 0
               : (rep.data[rep.size - 1 - j] == '+') - (rep.data[rep.size - 1 - j] == '-');
}

/* Checks Solinas's three conditions, which only one pair of rows meets. Returns the weight. */
static int64_t check_jsf(const mpz_t a, const mpz_t b)
{
    stern_rows *rows = stern_bsd_jsf(cx, big(a), big(b));
    int64_t weight = 0;
    mpz_t value;

    CHECK(next_row(rows));
    const stern_text u[2] = {rows->row[0].text, rows->row[1].text};
    CHECK(u[0].size == u[1].size && (u[0].size == 1 || u[0].data[0] != '0' || u[1].data[0] != '0'));
    for (size_t j = 0; j < u[0].size; j++) {
        int columns = 0;

        for (size_t k = j; k < j + 3; k++)
            columns += digit_at(u[0], k) != 0 || digit_at(u[1], k) != 0;
        CHECK(columns < 3);
        for (int s = 0; s < 2; s++) {
            int product = digit_at(u[s], j + 1) * digit_at(u[s], j);

            CHECK(product != -1);
            CHECK(product == 0 || (digit_at(u[!s], j + 1) != 0 && digit_at(u[!s], j) == 0));
        }
        weight += digit_at(u[0], j) != 0 || digit_at(u[1], j) != 0;
    }

    mpz_init(value);
    for (int s = 0; s < 2; s++) {
        reference_value(value, u[s]);
        CHECK(mpz_cmp(value, s == 0 ? a : b) == 0);
    }
    mpz_clear(value);
    CHECK(equals_small(&rows->row[2], weight) && !next_row(rows));
    restart();
    return weight;
}

/*
 * Finds the least joint weight by trying every last column. If both integers are -1, 0 or 1, a
 * single column is best.
 */
static int least_joint_weight(int a, int b)
{
    int least = INT32_MAX;

    if (abs(a) <= 1 && abs(b) <= 1)
        return a != 0 || b != 0;
    for (int x = -abs(a % 2); x <= abs(a % 2); x += 2) {
        for (int y = -abs(b % 2); y <= abs(b % 2); y += 2) {
            int weight = (x != 0 || y != 0) + least_joint_weight((a - x) / 2, (b - y) / 2);

            least = weight < least ? weight : least;
        }
    }
    return least;
}

TEST(no_small_pair_is_lighter_than_its_joint_sparse_form)
{
    mpz_t a;
    mpz_t b;

    mpz_inits(a, b, NULL);
    for (int x = -70; x <= 70; x++) {
        for (int y = -70; y <= 70; y++) {
            mpz_set_si(a, x);
            mpz_set_si(b, y);
            CHECK(check_jsf(a, b) == least_joint_weight(x, y));
        }
        check_window_of_two(a);
    }
    mpz_clears(a, b, NULL);
}

TEST(recodings_of_every_shape_at_the_edges_of_limbs)
{
    const int64_t lengths[] = {0,   1,   48,  49,  61,  62,  63,  64,  65,  66,
                               126, 127, 128, 129, 191, 192, 255, 256, 257, 4096};
    mpz_t n[2];

    mpz_inits(n[0], n[1], NULL);
    for (size_t k = 0; k < LENGTH(lengths); k++) {
        for (int round = 0; round < 3 * SHAPES * SHAPES; round++) {
            shaped(n[0], lengths[k], round % SHAPES);
            shaped(n[1], lengths[round % 3 ? k : (size_t)random_below(LENGTH(lengths))],
                   round / SHAPES % SHAPES);
            for (int s = 0; s < 2; s++) {
                mpz_sub_ui(n[s], n[s], (unsigned long)random_below(3) / 2);
                if (random_below(2))
                    mpz_neg(n[s], n[s]);
            }
            check_window_of_two(n[0]);
            check_wnaf(n[0], 2 + round / SHAPES % (STERN_MAX_WINDOW - 1));
            check_jsf(n[0], n[1]);
        }
    }
    mpz_clears(n[0], n[1], NULL);
}

TEST(no_greater_width_has_a_lighter_or_another_lightest_representation)
{
    for (int64_t n = -300; n <= 300; n++) {
        stern_value least;
        stern_value count;
        int64_t i;

        CHECK(stern_unbounded_width(cx, small(n), &i));
        CHECK(stern_bsd_min_weight(cx, small(n), i, &least));
        CHECK(stern_bsd_min_count(cx, small(n), i, &count));

        int64_t found = 0;
        for (stern_rows *rows = list_reps(STERN_LIST_ALL, small(n), i + 3); next_row(rows);) {
            CHECK(rows->row[1].int64 >= least.int64);
            found += rows->row[1].int64 == least.int64;
        }
        CHECK(equals_small(&count, found));
        restart();
    }
}
