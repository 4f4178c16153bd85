/* The argument checks that several functions share, and their error messages. */
#include "base/check.h"

#include <inttypes.h>
#include <string.h>

#include "stern_catalog.h"

static bool fail_negative(stern_context *cx, const char *name, int64_t value)
{
    return STERN_FAIL(cx, STERN_INVALID, NULL, "%s must not be negative, but is %" PRId64, name,
                      value);
}

bool stern_check_not_negative(stern_context *cx, const char *name, const stern_int *x)
{
    int64_t value;

    if (!x->negative)
        return true;

    /* The message quotes the value only if it is short. */
    if (stern_int_to_int64(x, &value))
        return fail_negative(cx, name, value);
    return STERN_FAIL(cx, STERN_INVALID, NULL, "%s must not be negative", name);
}

bool stern_check_positive(stern_context *cx, const char *name, const stern_int *x)
{
    if (x->size == 0)
        return STERN_FAIL(cx, STERN_INVALID, NULL, "%s must be at least 1, but is 0", name);
    return stern_check_not_negative(cx, name, x);
}

bool stern_check_count(stern_context *cx, const char *name, int64_t count)
{
    return count >= 0 || fail_negative(cx, name, count);
}

bool stern_check_width(stern_context *cx, int64_t i, int64_t limit)
{
    return stern_check_count(cx, "i", i) && stern_check_length(cx, "the width i is", i, limit);
}

bool stern_check_window(stern_context *cx, int64_t w, int least, int most)
{
    if (w >= least && w <= most)
        return true;

    const char *hint =
        w > most ? "w is the size of a window in bits, not a number of digits or a radix." : NULL;
    return STERN_FAIL(cx, STERN_INVALID, hint, "w must be from %d to %d, but is %" PRId64, least,
                      most, w);
}

bool stern_check_bits(stern_context *cx, const stern_int *n, int64_t limit)
{
    return stern_check_length(cx, "the bit length of n is", stern_int_bits(n), limit);
}

bool stern_check_length(stern_context *cx, const char *what, int64_t length, int64_t limit)
{
    return length <= limit ||
           STERN_FAIL(cx, STERN_TOO_BIG, NULL, "%s %" PRId64 ", past the limit of %" PRId64, what,
                      length, limit);
}

bool stern_reject_type_with(stern_context *cx, const stern_field *argument, const char *type_name,
                            const char *hint)
{
    const char *expected = argument->type == STERN_TEXT   ? "text"
                           : argument->type == STERN_FILE ? "text or bytes"
                                                          : "an integer";

    return STERN_FAIL(cx, STERN_INVALID, hint, "%s must be %s, not %.64s", argument->name, expected,
                      type_name);
}

bool stern_reject_type(stern_context *cx, const stern_field *argument, const char *type_name)
{
    const char *hint = "Pass a number, or its digits as text.";

    if (strcmp(argument->name, "first") == 0)
        hint = "Write 'msb' or 'lsb'.";
    else if (strcmp(argument->name, "rep") == 0 || strcmp(argument->name, "digits") == 0)
        hint = "A numeric column mangles a representation: store it as TEXT, and quote it.";
    else if (argument->type == STERN_TEXT)
        hint = "Put it in quotes, or cast it to TEXT.";
    else if (argument->type == STERN_FILE)
        hint = "Pass the content of the file.";
    return stern_reject_type_with(cx, argument, type_name, hint);
}

bool stern_reject_missing(stern_context *cx, const stern_field *argument)
{
    return STERN_FAIL(cx, STERN_INVALID,
                      "If the call has it, it may name one of this set's own columns. Put the "
                      "outer table's alias before that name, as in t.n.",
                      "the argument %s is missing", argument->name);
}
