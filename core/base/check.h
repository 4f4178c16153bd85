/* Argument checks that several functions share. */
#ifndef STERN_CHECK_H
#define STERN_CHECK_H

#include "base/context.h"

bool stern_check_not_negative(stern_context *cx, const char *name, const stern_int *x);
bool stern_check_positive(stern_context *cx, const char *name, const stern_int *x);

bool stern_check_count(stern_context *cx, const char *name, int64_t count);
bool stern_check_window(stern_context *cx, int64_t w, int least, int most);

/* That the argument i lies in [0, limit]. */
bool stern_check_width(stern_context *cx, int64_t i, int64_t limit);

/* That the argument n has at most limit bits. */
bool stern_check_bits(stern_context *cx, const stern_int *n, int64_t limit);

/* That a width which follows from an argument is at most limit. what ends in a verb. */
bool stern_check_length(stern_context *cx, const char *what, int64_t length, int64_t limit);

static inline bool stern_fail_too_many_bits(stern_context *cx, const char *name)
{
    return STERN_FAIL(cx, STERN_TOO_BIG, NULL, "%s is past the limit of %d bits", name,
                      STERN_MAX_BITS);
}

static inline bool stern_check_integer(stern_context *cx, const char *name, const stern_int *x)
{
    return stern_int_bits(x) <= STERN_MAX_BITS || stern_fail_too_many_bits(cx, name);
}

#endif
