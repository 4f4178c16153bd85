/*
 * Signed arithmetic that enforces the limit of STERN_MAX_BITS, for expressions and SQL operators.
 *
 * Each function replaces x with its result, which it allocates if it needs new limbs. If the result
 * would be past the limit, the function fails with a message that calls it by the given name.
 */
#ifndef STERN_INTEGER_H
#define STERN_INTEGER_H

#include "arithmetic/natural.h"

static inline bool stern_nat_is_one(const stern_int *x)
{
    return x->size == 1 && x->limbs[0] == 1;
}

/* These add y to x, and multiply x by y. */
bool stern_int_plus(stern_context *cx, const char *name, stern_int *x, const stern_int *y);
bool stern_int_times(stern_context *cx, const char *name, stern_int *x, const stern_int *y);

/* Divides x by y, which must not be 0, and rounds toward 0. The remainder is returned in rest. */
bool stern_int_divide(stern_context *cx, stern_int *x, const stern_int *y, stern_int *rest);

/* Multiplies x by 2^count. The count must not be negative. */
bool stern_int_shift(stern_context *cx, const char *name, stern_int *x, const stern_int *count);

/* Raises x to a power. The exponent must not be negative, and 0^0 is 1. */
bool stern_int_raise(stern_context *cx, const char *name, stern_int *x, const stern_int *exponent);

#endif
