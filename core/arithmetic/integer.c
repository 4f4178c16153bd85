/* Sums, products, quotients and powers that fail if the result is past STERN_MAX_BITS. */
#include "arithmetic/integer.h"

#include "base/check.h"

bool stern_int_plus(stern_context *cx, const char *name, stern_int *x, const stern_int *y)
{
    const stern_int a = *x;
    mp_size_t room = stern_larger(a.size, y->size) + 1;

    /* The work for each limb covers a comparison, the addition, and the caller's copying. */
    if (!stern_spend(cx, 4 * room) || !stern_nat_new(cx, x, room))
        return false;
    stern_int_add(x, &a, y);
    return stern_check_integer(cx, name, x);
}

bool stern_int_times(stern_context *cx, const char *name, stern_int *x, const stern_int *y)
{
    const stern_int a = *x;
    const stern_int b = *y;

    /* A product has as many bits as its factors together, or one fewer. */
    if (stern_int_bits(&a) + stern_int_bits(&b) - 1 > STERN_MAX_BITS)
        return stern_fail_too_many_bits(cx, name);
    return stern_nat_new(cx, x, a.size + b.size) && stern_int_multiply(cx, x, &a, &b) &&
           stern_check_integer(cx, name, x);
}

bool stern_int_divide(stern_context *cx, stern_int *x, const stern_int *y, stern_int *rest)
{
    STERN_ASSERT(y->size > 0);
    if (!stern_int_clone(cx, rest, x, 0) || !stern_nat_new(cx, x, rest->size + 2) ||
        !stern_nat_divide(cx, x, rest, y))
        return false;
    x->negative = rest->negative != y->negative && x->size > 0;
    rest->negative = rest->negative && rest->size > 0;
    return true;
}

/* Multiplies x, which is not 0, by 2^bits. */
static bool shift_left(stern_context *cx, const char *name, stern_int *x, int64_t bits)
{
    const stern_int a = *x;

    if (bits > STERN_MAX_BITS - stern_int_bits(&a))
        return stern_fail_too_many_bits(cx, name);

    /* The shift writes each limb of the result once. */
    mp_size_t room = a.size + bits / GMP_NUMB_BITS + 1;
    if (!stern_spend(cx, room) || !stern_nat_new(cx, x, room))
        return false;
    stern_nat_shift_left(x, &a, bits);
    x->negative = a.negative;
    return true;
}

bool stern_int_shift(stern_context *cx, const char *name, stern_int *x, const stern_int *count)
{
    int64_t bits;

    STERN_ASSERT(!count->negative);
    if (x->size == 0)
        return true;
    if (!stern_int_to_int64(count, &bits))
        return stern_fail_too_many_bits(cx, name);
    return shift_left(cx, name, x, bits);
}

/*
 * Returns the bit length of |x|^exponent, or one less, without computing the power. This lets a
 * result that is past the limit be refused at once.
 *
 * |x| is base * 2^scale, with base from 1 to 2. The loop raises base to the power in floating
 * point, by squaring and multiplying. It keeps the result as mantissa * 2^doublings, with the
 * mantissa below 2, so that nothing overflows.
 */
static int64_t bits_of_power(const stern_int *x, mp_limb_t exponent)
{
    int64_t scale = stern_int_bits(x) - 1;

    /* These are the top 53 bits of x, which a double holds exactly. */
    mp_limb_t top = scale >= 52 ? stern_nat_window(x, scale - 52) : x->limbs[0] << (52 - scale);
    double base = (double)top * 0x1p-52;
    double mantissa = 1;
    int64_t doublings = 0;

    for (int j = GMP_NUMB_BITS - 1; j >= 0; j--) {
        mantissa *= mantissa * (exponent >> j & 1 ? base : 1);
        doublings *= 2;

        /* The estimate must never be too high, so this makes up for any rounding upward. */
        if (mantissa > 1)
            mantissa *= 1 - 0x1p-50;
        for (; mantissa >= 2; doublings++)
            mantissa /= 2;
    }
    return scale * (int64_t)exponent + doublings + 1;
}

/* Raises x to a positive power by squaring and multiplying, from the highest bit of the power. */
static bool square_and_multiply(stern_context *cx, const char *name, stern_int *x, mp_limb_t power)
{
    const stern_int base = *x;

    for (int j = GMP_NUMB_BITS - 2 - __builtin_clzll(power); j >= 0; j--)
        if (!stern_int_times(cx, name, x, x) ||
            ((power >> j & 1) && !stern_int_times(cx, name, x, &base)))
            return false;
    return true;
}

/* The estimate takes longer than a small power, so a simple upper bound is tried first. */
static bool is_too_great_a_power(const stern_int *x, mp_limb_t power)
{
    return power > STERN_MAX_BITS || (stern_int_bits(x) * (int64_t)power > STERN_MAX_BITS &&
                                      bits_of_power(x, power) > STERN_MAX_BITS);
}

bool stern_int_raise(stern_context *cx, const char *name, stern_int *x, const stern_int *exponent)
{
    mp_limb_t power = stern_nat_limb(exponent, 0);

    STERN_ASSERT(!exponent->negative);
    if (exponent->size == 0)
        return stern_int_from_int64(cx, 1, x);

    /* The powers of 0, 1 and -1 depend only on whether the exponent is odd. */
    if (stern_int_bits(x) <= 1) {
        x->negative = x->negative && power % 2 != 0;
        return true;
    }
    if (exponent->size > 1 || is_too_great_a_power(x, power))
        return stern_fail_too_many_bits(cx, name);

    /* Factors of 2 become one shift at the end, unless they would fill less than a limb. */
    const stern_int base = *x;
    int64_t twos = (int64_t)mpn_scan1(base.limbs, 0);

    if (twos * (int64_t)power < GMP_NUMB_BITS)
        return square_and_multiply(cx, name, x, power);
    if (!stern_nat_new(cx, x, base.size))
        return false;
    stern_nat_shift_right(x, &base, twos);
    x->negative = base.negative;
    return square_and_multiply(cx, name, x, power) &&
           shift_left(cx, name, x, twos * (int64_t)power);
}
