#include "base/value.h"

static bool next_of_none(stern_context *cx, stern_rows *rows)
{
    (void)cx;
    (void)rows;
    return false;
}

stern_rows *stern_no_rows(stern_context *cx)
{
    stern_rows *rows = stern_allocate(cx, sizeof *rows);

    if (rows != NULL)
        rows->next = next_of_none;
    return rows;
}
