/* These tests check Booth's digits by their definition, and the value of a list in any radix. */
#include "stern_operators.h"
#include "support.h"

static int booth_digit(const mpz_t n, int64_t w, int64_t j)
{
    int digit = j > 0 ? mpz_tstbit(n, (mp_bitcnt_t)(w * j - 1)) : 0;

    for (int bit = 0; bit < w; bit++)
        digit += mpz_tstbit(n, (mp_bitcnt_t)(w * j + bit)) * (bit == w - 1 ? -1 : 1) * (1 << bit);
    return digit;
}

static stern_text list_of(stern_digits digits)
{
    char *text = stern_allocate(cx, 8 * digits.count + 3);
    size_t size = 1;

    CHECK(text != NULL);
    text[0] = '[';
    for (size_t k = 0; k < digits.count; k++)
        size += (size_t)snprintf(text + size, 9, "%d,", digits.data[k]);
    text[size++] = ']';
    return (stern_text){text, size};
}

static void check_booth(const mpz_t n, int64_t w, stern_first first)
{
    int64_t count = (int64_t)mpz_sizeinbase(n, 2) + 3;
    stern_value v;

    while (count > 1 && booth_digit(n, w, count - 1) == 0)
        count--;
    CHECK(stern_bsd_booth(cx, big(n), w, first, &v) && v.digits.count == (size_t)count);
    for (int64_t j = 0; j < count; j++)
        CHECK(v.digits.data[first == STERN_LSB_FIRST ? j : count - 1 - j] == booth_digit(n, w, j));
    CHECK(stern_bsd_radix_value(cx, list_of(v.digits), w, first, &v) && equals(&v, n));
    restart();
}

TEST(booth_digits_of_every_small_integer_and_at_the_edges_of_limbs)
{
    mpz_t n;

    mpz_init(n);
    for (int64_t w = 1; w <= STERN_MAX_BOOTH_WINDOW; w++) {
        for (int k = -1100; k <= 1100; k++) {
            mpz_set_si(n, k);
            check_booth(n, w, (stern_first)(k & 1));
        }
        for (int64_t bits = 1; bits <= 330; bits++) {
            for (int shape = 0; shape < SHAPES; shape++) {
                shaped(n, bits, shape);
                check_booth(n, w, STERN_MSB_FIRST);
                mpz_neg(n, n);
                check_booth(n, w, STERN_LSB_FIRST);
            }
        }
    }
    mpz_clear(n);
}

TEST(any_digits_have_a_value_in_any_radix_and_their_terms)
{
    int16_t digits[70] = {0};
    stern_value v;
    mpz_t n;

    mpz_init(n);
    for (int round = 0; round < 6000; round++) {
        int64_t w = 1 + random_below(STERN_MAX_WINDOW);
        int64_t count = random_below((int64_t)LENGTH(digits));
        int64_t most = round % 3 ? STERN_MAX_DIGIT : 1;

        mpz_set_ui(n, 0);
        for (int64_t k = 0; k < count; k++) {
            const int64_t choices[] = {most, -most, random_below(2 * most + 1) - most, 0};

            digits[k] = (int16_t)choices[round % 4 < 2 ? round % 4 : random_below(4)];
            mpz_mul_2exp(n, n, (mp_bitcnt_t)w);
            (digits[k] < 0 ? mpz_sub_ui : mpz_add_ui)(n, n, (unsigned long)abs(digits[k]));
        }

        stern_text list = list_of((stern_digits){digits, (size_t)count});
        CHECK(stern_bsd_radix_value(cx, list, w, STERN_MSB_FIRST, &v) && equals(&v, n));

        stern_rows *rows = stern_bsd_terms(cx, list, STERN_LSB_FIRST);
        for (int64_t power = count - 1; power >= 0; power--)
            CHECK(digits[power] == 0 || (next_row(rows) && equals_small(&rows->row[0], power) &&
                                         equals_small(&rows->row[1], digits[power])));
        CHECK(!next_row(rows));
        restart();
    }
    mpz_clear(n);
}

TEST(a_long_result_is_refused_before_its_memory_is_taken)
{
    stern_value v;
    mpz_t n;

    mpz_init(n);
    mpz_setbit(n, STERN_MAX_BITS);
    mpz_sub_ui(n, n, 1);

    const stern_int *ones = big(n);
    size_t before = host.peak_bytes;
    CHECK(!stern_bsd_booth(cx, ones, STERN_MAX_BOOTH_WINDOW, STERN_MSB_FIRST, &v));
    CHECK(cx->status == STERN_TOO_BIG);
    cx->status = STERN_OK;
    CHECK(!stern_operate(cx, STERN_MULTIPLY, ones, ones, &v) && cx->status == STERN_TOO_BIG);
    cx->status = STERN_OK;
    CHECK(!stern_bsd_round(cx, ones, 1, &v) && cx->status == STERN_TOO_BIG);
    CHECK(host.peak_bytes == before);
    mpz_clear(n);
}
