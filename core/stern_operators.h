/* Exact arithmetic, for a host that has none of its own. */
#ifndef STERN_OPERATORS_H
#define STERN_OPERATORS_H

#include "stern.h"

typedef enum stern_operation {
    STERN_ADD,
    STERN_SUBTRACT,
    STERN_MULTIPLY,
    STERN_DIVIDE,
    STERN_MODULO
} stern_operation;

/*
 * Computes "a operation b". A quotient is truncated toward 0, and a remainder has the sign of a.
 * Both are STERN_NULL if b is 0.
 */
bool stern_operate(stern_context *cx, stern_operation operation, const stern_int *a,
                   const stern_int *b, stern_value *result);

/*
 * Does the same on 64-bit integers. Returns false on overflow, and for a divisor of 0 or -1. The
 * caller must then use stern_operate.
 */
static inline bool stern_operate_on_words(stern_operation operation, int64_t a, int64_t b,
                                          int64_t *result)
{
    if (operation == STERN_ADD)
        return !__builtin_add_overflow(a, b, result);
    if (operation == STERN_SUBTRACT)
        return !__builtin_sub_overflow(a, b, result);
    if (operation == STERN_MULTIPLY)
        return !__builtin_mul_overflow(a, b, result);
    if (b == 0 || b == -1)
        return false;
    *result = operation == STERN_DIVIDE ? a / b : a % b;
    return true;
}

#endif
