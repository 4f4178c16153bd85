/*
 * Exact arithmetic on fractions, for formulas.
 *
 * As in integer.h, each function replaces x with its result. It fails if the numerator or the
 * denominator would be past the limit, with a message that calls the result by the given name. No
 * function changes the limbs of its operands, so a result may share them.
 */
#ifndef STERN_RATIONAL_H
#define STERN_RATIONAL_H

#include "arithmetic/integer.h"

/* A fraction is in lowest terms, and its denominator is positive. */
typedef struct stern_rational {
    stern_int numerator;
    stern_int denominator;
} stern_rational;

static inline bool stern_rational_is_whole(const stern_rational *x)
{
    return stern_nat_is_one(&x->denominator);
}

/* These add y to x, and multiply x by y. */
bool stern_rational_plus(stern_context *cx, const char *name, stern_rational *x,
                         const stern_rational *y);
bool stern_rational_times(stern_context *cx, const char *name, stern_rational *x,
                          const stern_rational *y);

/* Returns 1/x, which shares the memory of x. x must not be 0. */
stern_rational stern_rational_inverse(const stern_rational *x);

/* Raises x to a power, which may be negative unless x is 0. */
bool stern_rational_raise(stern_context *cx, const char *name, stern_rational *x,
                          const stern_int *exponent);

/* Frees what has been allocated since the mark, except for x, whose limbs may move. */
bool stern_rational_keep_only(stern_context *cx, stern_rational *x, const stern_mark *mark);

#endif
