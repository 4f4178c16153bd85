/*
 * Sums of consecutive terms.
 *
 * With S(m) the sum of the terms before c(m), S(2m) = 3 S(m) + c(m) and S(2m+1) = S(2m) + c(m). So
 * the row (c(m), c(m+1), S(m)) takes a linear step for each bit, as the first two do alone.
 */
#include "arithmetic/product.h"
#include "base/check.h"

enum {
    STEP_BITS = 32,
    STEP_GROWTH = 52 /* 3^32 < 2^51 */
};

static int64_t steps_for(const stern_int *n)
{
    return stern_int_bits(n) / STEP_BITS + 1;
}

static void step_of_bits(const void *source, int64_t k, stern_step *step)
{
    const stern_int *n = source;
    mp_limb_t bits = stern_nat_window(n, (steps_for(n) - 1 - k) * STEP_BITS);

    *step = (stern_step){{{1, 0, 0}, {0, 1, 0}}, 1};
    for (int j = STEP_BITS - 1; j >= 0; j--) {
        uint64_t bit = bits >> j & 1;

        for (int row = 0; row < 2; row++) {
            uint64_t *at = step->at[row];

            at[2] = 3 * at[2] + (at[0] << bit);
            at[!bit] = at[0] + at[1];
        }
        step->scale *= 3;
    }
}

static bool sum_before(stern_context *cx, stern_int *sum, const stern_int *n)
{
    const stern_steps steps = {step_of_bits, n, steps_for(n), STEP_GROWTH};
    stern_int row[3];

    if (!stern_product(cx, row, 3, 0, 1, &steps))
        return false;
    *sum = row[2];
    return true;
}

bool stern_sum(stern_context *cx, const stern_int *start, const stern_int *stop,
               stern_value *result)
{
    stern_int *sum = &result->integer;
    stern_int past;
    stern_int skipped;

    result->type = STERN_INTEGER;
    if (!stern_check_not_negative(cx, "start", start))
        return false;
    if (stern_int_compare(stop, start) < 0)
        return stern_int_from_int64(cx, 0, sum);
    if (!stern_nat_new(cx, &past, stop->size + 2))
        return false;

    /* A span of b bits holds a whole block of 2^(b-2) terms, which add up to about 3^(b-2)/2. */
    stern_nat_subtract(&past, stop, start);
    if ((stern_int_bits(&past) - 3) * 158496 / 100000 > STERN_MAX_BITS)
        return stern_fail_too_many_bits(cx, "the sum");

    stern_int_add_small(&past, stop, 1);
    if (!sum_before(cx, sum, &past) || !sum_before(cx, &skipped, start))
        return false;
    stern_nat_subtract(sum, sum, &skipped);
    return stern_check_integer(cx, "the sum", sum);
}
