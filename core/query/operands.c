/*
 * Converts a value that a column is compared with into the range of integers that equal it. For 5
 * that is [5, 5]. For 2.5 it is the empty range [3, 2], whose ends still give the right bounds for
 * an inequality.
 */
#include <float.h>
#include <math.h>
#include <string.h>

#include "arithmetic/ranges.h"
#include "stern_assert.h"

_Static_assert(DBL_MANT_DIG == 53 && sizeof(double) == 8, "stern needs IEEE doubles");

static void negate(stern_range *range)
{
    *range = (stern_range){stern_finite(stern_int_negated(range->high.value)),
                           stern_finite(stern_int_negated(range->low.value))};
}

bool stern_fraction_operand(stern_context *cx, const stern_int *whole, bool negative,
                            stern_operand *operand)
{
    *operand = stern_integer_operand(*whole);
    if (!stern_int_clone(cx, &operand->equal.low.value, whole, 1))
        return false;
    stern_nat_increment(&operand->equal.low.value);
    if (negative)
        negate(&operand->equal);
    return true;
}

/* Allocates x and sets it to floor(quarters * 2^exponent / 4). The exponent is at least 1. */
static bool scale_quarters(stern_context *cx, stern_int *x, uint64_t quarters, int64_t exponent)
{
    STERN_ASSERT(exponent >= 1);
    if (!stern_nat_new(cx, x, stern_limbs_for(exponent) + 3))
        return false;
    stern_nat_set_limb(x, quarters);
    stern_nat_multiply_limb(x, x, (mp_limb_t)1 << exponent % GMP_NUMB_BITS);
    stern_nat_shift_limbs(x, x, exponent / GMP_NUMB_BITS);
    mpn_rshift(x->limbs, x->limbs, x->size, 2);
    stern_nat_trim(x, x->size);
    return true;
}

/*
 * Handles a value of at least 2^53, which is an integer of the form mantissa * 2^exponent. If the
 * column is rounded to floating point, every integer that rounds to the value equals it.
 */
static bool large_operand(stern_context *cx, double value, bool column_is_rounded,
                          stern_range *equal)
{
    const uint64_t leading_one = UINT64_C(1) << (DBL_MANT_DIG - 1);
    uint64_t bits;

    memcpy(&bits, &value, sizeof bits);
    uint64_t mantissa = bits % leading_one + leading_one;
    int64_t exponent = (int64_t)(bits / leading_one) - (DBL_MAX_EXP - 1) - (DBL_MANT_DIG - 1);

    /*
     * Rounding reaches halfway to each neighbouring double, which is two quarters of a unit in the
     * last place. Below a power of two the doubles are twice as close, so it reaches one quarter.
     * At 2^53 that is less than 1, and so includes no other integer.
     */
    uint64_t up = column_is_rounded ? 2 : 0;
    uint64_t down = up;

    if (mantissa == leading_one)
        down = exponent > 1 ? up / 2 : 0;

    *equal = (stern_range){{0}, {0}};
    if (!scale_quarters(cx, &equal->low.value, 4 * mantissa - down, exponent) ||
        !scale_quarters(cx, &equal->high.value, 4 * mantissa + up, exponent))
        return false;

    /* A tie is rounded to the even mantissa, so an odd one loses both ends of the range. */
    if (column_is_rounded && mantissa % 2 == 1) {
        stern_int_add_small(&equal->low.value, &equal->low.value, 1);
        stern_int_add_small(&equal->high.value, &equal->high.value, -1);
    }
    return true;
}

bool stern_float_operand(stern_context *cx, double value, bool column_is_rounded,
                         stern_operand *operand)
{
    *operand = stern_infinite_operand(value < 0 ? -1 : 1);
    if (!isfinite(value))
        return true;

    double size = value < 0 ? -value : value;
    stern_int whole;

    if (size >= 0x1p53) {
        if (!large_operand(cx, size, column_is_rounded, &operand->equal))
            return false;
    } else {
        if (!stern_int_from_int64(cx, (int64_t)size, &whole))
            return false;
        if (size != (double)(int64_t)size)
            return stern_fraction_operand(cx, &whole, value < 0, operand);
        *operand = stern_integer_operand(whole);
    }
    if (value < 0)
        negate(&operand->equal);
    return true;
}

bool stern_text_operand(stern_context *cx, stern_text text, stern_operand *operand)
{
    stern_int x;

    if (stern_int_from_text(cx, "an operand", text, &x)) {
        *operand = stern_integer_operand(x);
        return true;
    }
    if (cx->status != STERN_MALFORMED && cx->status != STERN_INVALID)
        return false;
    cx->status = STERN_OK;
    *operand = stern_infinite_operand(1);
    return true;
}
