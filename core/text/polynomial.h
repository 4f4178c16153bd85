/*
 * The fast path for a formula that is a polynomial in x, as those of every family of curves are.
 * The formula is expanded once, and Horner's rule then takes one product for each degree.
 */
#ifndef STERN_POLYNOMIAL_H
#define STERN_POLYNOMIAL_H

#include "text/program.h"

#define STERN_MAX_DEGREE 32

/*
 * For an x of up to this many limbs, no step of the program can reach the limit on integers, so the
 * polynomial gives the same outcome. For a longer x, the program's squarings are faster anyway.
 */
#define STERN_MAX_POLYNOMIAL_LIMBS 16

/* The sum of coefficient[k] * x^k, divided by a denominator that is not 0. */
typedef struct stern_polynomial {
    int degree;
    int64_t denominator;
    int64_t coefficient[STERN_MAX_DEGREE + 1];
} stern_polynomial;

/*
 * Expands a program. Returns false on failure. It also returns false, without a failure, unless
 * every step gives a polynomial that fits in a stern_polynomial.
 */
bool stern_expand(stern_context *cx, const stern_program *program, stern_polynomial *polynomial);

/* Computes the value at x, or STERN_NULL if that is not an integer. */
bool stern_polynomial_value(stern_context *cx, const stern_polynomial *polynomial,
                            const stern_int *x, stern_value *result);

#endif
