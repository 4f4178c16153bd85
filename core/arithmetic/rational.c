/*
 * Common factors are cancelled before the products are formed, which keeps each greatest common
 * divisor short. See Knuth, The Art of Computer Programming, volume 2, section 4.5.1.
 */
#include "arithmetic/rational.h"

#include "arithmetic/euclid.h"

/* Divides a and b by their greatest common divisor, and returns that too. b must not be 0. */
static bool cancel(stern_context *cx, stern_int *a, stern_int *b, stern_int *divisor)
{
    stern_int rest;

    *divisor = stern_nat_is_one(a) ? *a : *b;
    divisor->negative = false;
    if (stern_nat_is_one(divisor))
        return true;
    return (a->size == 0 || stern_nat_gcd(cx, divisor, a, b)) &&
           stern_int_divide(cx, a, divisor, &rest) && stern_int_divide(cx, b, divisor, &rest);
}

bool stern_rational_plus(stern_context *cx, const char *name, stern_rational *x,
                         const stern_rational *y)
{
    if (stern_rational_is_whole(x) && stern_rational_is_whole(y))
        return stern_int_plus(cx, name, &x->numerator, &y->numerator);

    stern_rational z = *y;
    stern_int common;
    stern_int unused;

    /* Only the factor that the denominators share can also divide the new numerator. */
    return cancel(cx, &x->denominator, &z.denominator, &common) &&
           stern_int_times(cx, name, &x->numerator, &z.denominator) &&
           stern_int_times(cx, name, &z.numerator, &x->denominator) &&
           stern_int_plus(cx, name, &x->numerator, &z.numerator) &&
           cancel(cx, &x->numerator, &common, &unused) &&
           stern_int_times(cx, name, &x->denominator, &z.denominator) &&
           stern_int_times(cx, name, &x->denominator, &common);
}

bool stern_rational_times(stern_context *cx, const char *name, stern_rational *x,
                          const stern_rational *y)
{
    if (stern_rational_is_whole(x) && stern_rational_is_whole(y))
        return stern_int_times(cx, name, &x->numerator, &y->numerator);

    stern_rational z = *y;
    stern_int unused;

    return cancel(cx, &x->numerator, &z.denominator, &unused) &&
           cancel(cx, &z.numerator, &x->denominator, &unused) &&
           stern_int_times(cx, name, &x->numerator, &z.numerator) &&
           stern_int_times(cx, name, &x->denominator, &z.denominator);
}

stern_rational stern_rational_inverse(const stern_rational *x)
{
    stern_rational inverse = {x->denominator, x->numerator};

    STERN_ASSERT(x->numerator.size > 0);
    inverse.numerator.negative = x->numerator.negative;
    inverse.denominator.negative = false;
    return inverse;
}

bool stern_rational_raise(stern_context *cx, const char *name, stern_rational *x,
                          const stern_int *exponent)
{
    const stern_int power = {exponent->limbs, exponent->size, false};

    if (exponent->negative)
        *x = stern_rational_inverse(x);
    return stern_int_raise(cx, name, &x->numerator, &power) &&
           (stern_rational_is_whole(x) || stern_int_raise(cx, name, &x->denominator, &power));
}

/* The context's memory is a stack, so x waits in a block from the host while the rest is freed. */
bool stern_rational_keep_only(stern_context *cx, stern_rational *x, const stern_mark *mark)
{
    /* Without a new block there is too little to free for the copying to be worthwhile. */
    if (cx->top.blocks == mark->blocks)
        return true;

    size_t size = (size_t)(x->numerator.size + x->denominator.size) * sizeof(mp_limb_t);
    mp_limb_t *limbs = cx->host->allocate(cx->host_state, size);
    if (limbs == NULL)
        return stern_fail_for_memory(cx, size);

    stern_rational waiting = {{limbs, 0, x->numerator.negative},
                              {limbs + x->numerator.size, 0, false}};
    stern_nat_copy(&waiting.numerator, &x->numerator);
    stern_nat_copy(&waiting.denominator, &x->denominator);
    stern_release(cx, mark);

    bool is_kept = stern_int_clone(cx, &x->numerator, &waiting.numerator, 0) &&
                   stern_int_clone(cx, &x->denominator, &waiting.denominator, 0);
    cx->host->release(cx->host_state, limbs);
    return is_kept;
}
