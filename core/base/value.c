/* Values and sets that need no arithmetic. */
#include "base/value.h"

bool stern_int_to_int64(const stern_int *x, int64_t *value)
{
    uint64_t magnitude = x->size == 0 ? 0 : x->limbs[0];

    if (x->size > 1 || magnitude > (uint64_t)INT64_MAX + x->negative)
        return false;
    *value = x->negative ? -(int64_t)(magnitude - 1) - 1 : (int64_t)magnitude;
    return true;
}

static bool next_of_none(stern_context *cx, stern_rows *rows)
{
    (void)cx;
    (void)rows;
    return false;
}

static double none_remaining(stern_context *cx, stern_rows *rows, double given)
{
    (void)cx;
    (void)rows;
    (void)given;
    return 0;
}

stern_rows *stern_no_rows(stern_context *cx)
{
    stern_rows *rows = stern_allocate(cx, sizeof *rows);

    if (rows != NULL)
        *rows = (stern_rows){.next = next_of_none, .remaining = none_remaining};
    return rows;
}

static bool next_of_one(stern_context *cx, stern_rows *rows)
{
    (void)cx;
    rows->next = next_of_none;
    return true;
}

stern_rows *stern_one_row(stern_context *cx)
{
    stern_rows *rows = stern_allocate(cx, sizeof *rows);

    if (rows != NULL)
        *rows = (stern_rows){.next = next_of_one};
    return rows;
}
