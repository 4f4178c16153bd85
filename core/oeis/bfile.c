/*
 * The rows of oeis_bfile. A b-file holds the terms of one OEIS sequence. Each of its lines has an
 * index and the value at that index, as in "11 5".
 */
#include "base/value.h"
#include "oeis/integers.h"

typedef struct bfile {
    stern_rows rows;
    stern_lines lines;
    stern_oeis_integer field[2];
    stern_mark before_row;
} bfile;

static const char *const field_names[] = {"index", "value"};

/* Scans the next line that has a term. Returns false at the end of the file, and on failure. */
static bool scan_term(stern_lines *lines, stern_oeis_integer field[2])
{
    stern_reader *reader = &lines->reader;

    if (!stern_next_line(lines))
        return false;
    for (int k = 0; k < 2; k++) {
        if (stern_ends_data(reader->current))
            return stern_fail_line(lines, field_names[k], "is missing");
        if (!stern_scan_integer(lines, field_names[k], &field[k]))
            return false;
        if (!stern_skip_blanks(reader) && !stern_ends_data(reader->current))
            return stern_fail_line(lines, field_names[k], "is not a decimal integer");
    }
    if (!stern_ends_data(reader->current))
        return stern_fail_line(lines, "value", "is followed by a third field");
    return reader->cx->status == STERN_OK;
}

static bool next_term(stern_context *cx, stern_rows *rows)
{
    bfile *file = (bfile *)rows;

    stern_release(cx, &file->before_row);
    if (!scan_term(&file->lines, file->field))
        return false;
    for (int k = 0; k < 2; k++) {
        rows->row[k].type = STERN_INTEGER;
        if (!stern_convert_integer(&file->lines, field_names[k], &file->field[k],
                                   &rows->row[k].integer))
            return false;
    }
    return true;
}

stern_rows *stern_oeis_bfile(stern_context *cx, stern_text content)
{
    stern_lines start;
    stern_oeis_integer unused[2];

    if (!stern_open_lines(cx, content, STERN_BFILE, &start))
        return NULL;

    /* Every line is checked first, because rows before an error could pass for the whole file. */
    for (stern_lines check = start; scan_term(&check, unused);)
        continue;

    bfile *file = cx->status == STERN_OK ? stern_allocate(cx, sizeof *file) : NULL;
    if (file == NULL)
        return NULL;
    *file = (bfile){.rows.next = next_term, .lines = start, .before_row = cx->top};
    return &file->rows;
}
