/* Sums, products, quotients and powers that refuse to pass the limit. */
#include "arithmetic/integer.h"

#include "base/check.h"

bool stern_int_plus(stern_context *cx, const char *name, stern_int *x, const stern_int *y)
{
    const stern_int a = *x;
    mp_size_t room = stern_max(a.size, y->size) + 1;

    if (!stern_spend(cx, 4 * room) || !stern_nat_new(cx, x, room))
        return false;
    stern_int_add(x, &a, y);
    return stern_check_integer(cx, name, x);
}

bool stern_int_times(stern_context *cx, const char *name, stern_int *x, const stern_int *y)
{
    const stern_int a = *x;
    const stern_int b = *y;

    if (stern_int_bits(&a) + stern_int_bits(&b) - 1 > STERN_MAX_BITS)
        return stern_fail_too_many_bits(cx, name);
    return stern_nat_new(cx, x, a.size + b.size) && stern_int_multiply(cx, x, &a, &b) &&
           stern_check_integer(cx, name, x);
}

bool stern_int_divide(stern_context *cx, stern_int *x, const stern_int *y, stern_int *rest)
{
    *rest = *x;
    if (!stern_nat_new(cx, x, rest->size + 2) || !stern_nat_divide(cx, x, rest, y))
        return false;
    x->negative = rest->negative != y->negative && x->size > 0;
    rest->negative &= rest->size > 0;
    return true;
}

bool stern_int_shift(stern_context *cx, const char *name, stern_int *x, const stern_int *count)
{
    int64_t bits;
    stern_int power;

    if (x->size == 0)
        return true;
    if (!stern_int_to_int64(count, &bits) || bits > STERN_MAX_BITS - stern_int_bits(x))
        return stern_fail_too_many_bits(cx, name);
    return stern_nat_power_of_two(cx, &power, bits) && stern_int_times(cx, name, x, &power);
}

/* Never more than the bits of |x|^exponent, and at most one less: the power in floating point. */
static int64_t bits_of_power(const stern_int *x, mp_limb_t exponent)
{
    int64_t scale = stern_int_bits(x) - 1;
    mp_limb_t top = scale >= 52 ? stern_nat_window(x, scale - 52) : x->limbs[0] << (52 - scale);
    double base = (double)top * 0x1p-52;
    double mantissa = 1;
    int64_t doublings = 0;

    for (int j = GMP_NUMB_BITS - 1; j >= 0; j--) {
        /* Shrinking a little makes up for any rounding upward. */
        mantissa *= mantissa * (exponent >> j & 1 ? base : 1);
        mantissa *= mantissa > 1 ? 1 - 0x1p-50 : 1;
        for (doublings *= 2; mantissa >= 2; doublings++)
            mantissa /= 2;
    }
    return scale * (int64_t)exponent + doublings + 1;
}

bool stern_int_raise(stern_context *cx, const char *name, stern_int *x, const stern_int *exponent)
{
    const stern_int base = *x;
    mp_limb_t power = stern_nat_limb(exponent, 0);

    /* Of 0, 1 and -1, only the exponent's parity matters. */
    if (stern_int_bits(&base) <= 1)
        power = exponent->size == 0 ? 0 : 2 - power % 2;
    else if (exponent->size > 1 || power > STERN_MAX_BITS ||
             bits_of_power(&base, power) > STERN_MAX_BITS)
        return stern_fail_too_many_bits(cx, name);

    if (!stern_int_from_int64(cx, 1, x))
        return false;
    for (mp_limb_t bit = power == 0 ? 0 : (mp_limb_t)1 << (63 - __builtin_clzll(power)); bit != 0;
         bit >>= 1)
        if (!stern_int_times(cx, name, x, x) ||
            ((power & bit) && !stern_int_times(cx, name, x, &base)))
            return false;
    return true;
}

/* The memory is a stack, so x waits in a block outside it while the rest is freed. */
bool stern_int_keep_only(stern_context *cx, stern_int *x, const stern_mark *mark)
{
    const stern_mark all = cx->top;
    stern_int waiting;

    if (all.blocks == mark->blocks)
        return true;
    cx->top = (stern_mark){NULL, 0, NULL};
    bool is_kept = stern_int_clone(cx, &waiting, x, 0);
    const stern_mark aside = cx->top;

    cx->top = all;
    stern_release(cx, mark);
    is_kept = is_kept && stern_int_clone(cx, x, &waiting, 0);

    const stern_mark kept = cx->top;
    cx->top = aside;
    stern_end(cx);
    cx->top = kept;
    return is_kept;
}
