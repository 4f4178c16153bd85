/* The rows of stern_records: the terms of a range that are greater than all before them. */
#include "base/check.h"
#include "sequence/block_search.h"
#include "sequence/term.h"

/* These are the columns of stern_records. */
enum {
    COLUMN_N,
    COLUMN_VALUE
};

typedef struct records {
    stern_rows rows;
    stern_int least; /* the least term that would be a new record; 0 before the first row */
    stern_cursor cursor;
} records;

static bool next_record(stern_context *cx, stern_rows *rows)
{
    records *r = (records *)rows;

    if (!stern_cursor_find(cx, &r->cursor, &r->least))
        return false;
    rows->row[COLUMN_N] = stern_integer_value(r->cursor.n);
    rows->row[COLUMN_VALUE] = stern_integer_value(*stern_cursor_term(&r->cursor));
    stern_int_add_small(&r->least, stern_cursor_term(&r->cursor), 1);
    return true;
}

stern_rows *stern_records(stern_context *cx, const stern_int *start, const stern_int *stop)
{
    if (!stern_check_not_negative(cx, "start", start))
        return NULL;
    if (stern_int_compare(stop, start) < 0)
        return stern_no_rows(cx);

    records *r = stern_allocate(cx, sizeof *r);
    if (r == NULL || !stern_nat_new(cx, &r->least, stern_count_room(stern_int_bits(stop))) ||
        !stern_cursor_new(cx, &r->cursor, stern_int_bits(stop)) ||
        !stern_cursor_place(cx, &r->cursor, start, stop))
        return NULL;
    r->rows = (stern_rows){.next = next_record};
    return &r->rows;
}
