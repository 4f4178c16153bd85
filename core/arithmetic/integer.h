/*
 * Signed arithmetic that is held to the limit on an integer. Each function gives x a result that is
 * newly allocated, and may destroy its old value. name is what to blame for one past the limit.
 */
#ifndef STERN_INTEGER_H
#define STERN_INTEGER_H

#include "arithmetic/natural.h"

bool stern_int_plus(stern_context *cx, const char *name, stern_int *x, const stern_int *y);
bool stern_int_times(stern_context *cx, const char *name, stern_int *x, const stern_int *y);

/* Rounds toward 0, and leaves the remainder in the old memory of x. y is not 0. */
bool stern_int_divide(stern_context *cx, stern_int *x, const stern_int *y, stern_int *rest);

/* Multiplies by 2^count, which is not negative. */
bool stern_int_shift(stern_context *cx, const char *name, stern_int *x, const stern_int *count);

/* The exponent is not negative. 0^0 is 1. */
bool stern_int_raise(stern_context *cx, const char *name, stern_int *x, const stern_int *exponent);

/* Frees everything allocated since the mark but x, which moves. */
bool stern_int_keep_only(stern_context *cx, stern_int *x, const stern_mark *mark);

#endif
