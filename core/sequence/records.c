/* The greatest term of a range, and the terms that set a record on the way. */
#include "base/check.h"
#include "sequence/blocks.h"
#include "sequence/term.h"

typedef struct records {
    stern_rows rows;
    stern_int to_beat; /* one more than the last record */
    stern_cursor cursor;
} records;

/* Also gives term the room for any of the range's. */
static bool stand_at_start(stern_context *cx, stern_cursor *cursor, stern_int *term,
                           const stern_int *start, const stern_int *stop)
{
    return stern_nat_new(cx, term, stern_count_room(stern_int_bits(stop))) &&
           stern_cursor_new(cx, cursor, stop) && stern_cursor_place(cx, cursor, start, stop);
}

bool stern_greatest(stern_context *cx, const stern_int *start, const stern_int *stop,
                    stern_value *result)
{
    stern_cursor cursor;

    *result = stern_null_value();
    if (!stern_check_not_negative(cx, "start", start))
        return false;
    if (stern_int_compare(stop, start) < 0)
        return true;
    result->type = STERN_INTEGER;
    return stand_at_start(cx, &cursor, &result->integer, start, stop) &&
           stern_cursor_maximum(cx, &cursor, &result->integer);
}

static bool next_record(stern_context *cx, stern_rows *rows)
{
    records *r = (records *)rows;

    if (!stern_cursor_find(cx, &r->cursor, &r->to_beat))
        return false;
    rows->row[0] = stern_integer_value(r->cursor.n);
    rows->row[1] = stern_integer_value(*stern_cursor_term(&r->cursor));
    stern_int_add_small(&r->to_beat, stern_cursor_term(&r->cursor), 1);
    return true;
}

stern_rows *stern_records(stern_context *cx, const stern_int *start, const stern_int *stop)
{
    if (!stern_check_not_negative(cx, "start", start))
        return NULL;
    if (stern_int_compare(stop, start) < 0)
        return stern_no_rows(cx);

    records *r = stern_allocate(cx, sizeof *r);
    if (r == NULL || !stand_at_start(cx, &r->cursor, &r->to_beat, start, stop))
        return NULL;
    r->rows = (stern_rows){.next = next_record};
    return &r->rows;
}
