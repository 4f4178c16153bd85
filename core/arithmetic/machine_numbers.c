/* Conversions between integers of any size and the machine's own number types. */
#include <float.h>
#include <math.h>

#include "arithmetic/natural.h"
#include "base/check.h"

bool stern_int_from_int64(stern_context *cx, int64_t value, stern_int *x)
{
    if (!stern_nat_new(cx, x, 1))
        return false;
    *x = stern_int_in_limb(value, x->limbs);
    return true;
}

bool stern_int_from_float(stern_context *cx, const char *name, double value, int precision,
                          stern_int *x)
{
    STERN_ASSERT(precision >= 0 && precision <= DBL_MANT_DIG);

    /* From this magnitude on, several integers round to the same floating-point value. */
    double bound = (double)((int64_t)1 << precision);

    if (!isfinite(value))
        return STERN_FAIL(cx, STERN_INVALID, NULL, "%s is not a whole number: %s", name,
                          isnan(value) ? "NaN" : "infinity");
    if (value <= -bound || value >= bound)
        return STERN_FAIL(cx, STERN_INVALID,
                          "To be exact, write it as text in quotes, such as '1e30' or '2^70+1'.",
                          "%s is floating point and at least 2^%d in size, so it may have been "
                          "rounded: %.17g",
                          name, precision, value);
    if (value != (double)(int64_t)value)
        return STERN_FAIL(cx, STERN_INVALID, NULL, "%s is not a whole number: %.17g", name, value);
    return stern_int_from_int64(cx, (int64_t)value, x);
}

bool stern_fraction_from_parts(stern_context *cx, const stern_int *whole, bool exceeds_half,
                               bool negative, stern_value *x)
{
    stern_int *halves = &x->integer;

    x->type = STERN_FRACTION;
    if (!stern_nat_new(cx, halves, whole->size + 2))
        return false;
    stern_nat_shift_left(halves, whole, 1);
    stern_int_add_small(halves, halves, 1 + exceeds_half);
    halves->negative = negative;
    return true;
}

bool stern_number_from_float(stern_context *cx, const char *name, double value, int precision,
                             stern_value *x)
{
    double size = value < 0 ? -value : value;

    x->type = STERN_INTEGER;
    if (!isfinite(value))
        return STERN_FAIL(cx, STERN_INVALID, NULL, "%s is not a finite number", name);
    if (size >= 0x1p53 || size == (double)(int64_t)size)
        return stern_int_from_float(cx, name, value, precision, &x->integer);

    mp_limb_t limb = (mp_limb_t)size;
    const stern_int whole = stern_nat_of_limbs(&limb, 1);
    return stern_fraction_from_parts(cx, &whole, size - (double)limb > 0.5, value < 0, x);
}

double stern_int_to_double(const stern_int *x)
{
    return x->negative ? -stern_nat_to_double(x) : stern_nat_to_double(x);
}

bool stern_int_to_width(stern_context *cx, const char *name, const stern_int *x, int64_t *width)
{
    if (stern_int_to_int64(x, width))
        return true;

    /* For a huge negative argument, the sign is the more useful thing to report. */
    if (!stern_check_not_negative(cx, name, x))
        return false;
    return STERN_FAIL(cx, STERN_TOO_BIG, NULL,
                      "%s is past the limit: it does not fit a signed 64-bit integer", name);
}
