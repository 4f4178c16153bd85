/* OEIS b-files: lines of "index value", with comments from "#" to the end of a line. */
#include <inttypes.h>
#include <string.h>

#include "base/value.h"
#include "text/digit_runs.h"

typedef struct scanner {
    stern_reader reader;
    stern_reader line; /* at the first character of the line, other than blanks */
    int64_t line_number;
    stern_numeral field[2];
} scanner;

typedef struct bfile {
    stern_rows rows;
    scanner scan;
    stern_mark before_row;
} bfile;

static const char *const field_names[] = {"index", "value"};

static bool ends_line(int32_t c)
{
    return c == STERN_END_OF_TEXT || stern_is_line_break(c);
}

static bool ends_fields(int32_t c)
{
    return c == '#' || ends_line(c);
}

static void skip_blanks(stern_reader *reader)
{
    while (stern_is_blank(reader->current))
        stern_advance(reader);
}

static const char *hint_for(const scanner *s)
{
    int32_t at_fault = s->reader.current;

    if (s->line.current == '<')
        return "This looks like an HTML page: download the b-file again.";
    if (at_fault == '?')
        return "A b-file cannot have unknown terms: remove such lines, or start them with #.";
    if (at_fault == 0)
        return "If the file is UTF-16, it needs a byte-order mark; or save it as UTF-8.";
    if (at_fault == ',' || at_fault == ';')
        return "A b-file has plain digits with a space between its fields: import a CSV as a "
               "table.";
    if (s->line_number == 1 && (at_fault == '.' || at_fault == '/' || at_fault == 'b'))
        return "Pass the content of the file, not its name.";
    return NULL;
}

/* The message reads "its <part> <problem>". */
static bool fail_line(const scanner *s, const char *part, const char *problem)
{
    return STERN_FAIL(s->reader.cx, STERN_MALFORMED, hint_for(s),
                      "line %" PRId64 " of content is not \"index value\", as its %s %s: %s",
                      s->line_number, part, problem, stern_quote(s->line, true).text);
}

static bool fail_too_big(const scanner *s, int field)
{
    return STERN_FAIL(s->reader.cx, STERN_TOO_BIG, NULL,
                      "the %s on line %" PRId64 " of content is past the limit of %d bits",
                      field_names[field], s->line_number, STERN_MAX_BITS);
}

static bool scan_fields(scanner *s)
{
    stern_reader *reader = &s->reader;

    for (int field = 0; field < 2; field++) {
        stern_numeral *numeral = &s->field[field];

        if (ends_fields(reader->current))
            return fail_line(s, field_names[field], "is missing");
        *numeral = (stern_numeral){.base = 10, .negative = stern_accept_sign(reader)};
        int64_t run = stern_numeral_scan(numeral, reader);
        if (stern_numeral_is_too_big(numeral))
            return fail_too_big(s, field);
        if (run == 0 || !(stern_is_blank(reader->current) || ends_fields(reader->current)))
            return fail_line(s, field_names[field], "is not a decimal integer");
        skip_blanks(reader);
    }
    return ends_fields(reader->current) || fail_line(s, "value", "is followed by a third field");
}

/* Finds the next line with a term. False at the end of the file, and on failure. */
static bool scan_term(scanner *s)
{
    stern_reader *reader = &s->reader;
    bool found = false;

    while (!found && reader->current != STERN_END_OF_TEXT) {
        s->line_number++;

        /* Files that were joined end to end have a mark at the start of each. */
        stern_accept(reader, STERN_BYTE_ORDER_MARK);
        skip_blanks(reader);
        s->line = *reader;
        found = !ends_fields(reader->current);
        if (found && !scan_fields(s))
            return false;

        while (!ends_line(reader->current))
            stern_advance(reader);
        stern_accept(reader, '\r');
        stern_accept(reader, '\n');
    }
    return found && reader->cx->status == STERN_OK;
}

static bool convert_field(stern_context *cx, const scanner *s, int field, stern_value *value)
{
    value->type = STERN_INTEGER;
    return stern_numeral_convert(cx, &s->field[field], &value->integer) &&
           (stern_int_bits(&value->integer) <= STERN_MAX_BITS || fail_too_big(s, field));
}

static bool next_term(stern_context *cx, stern_rows *rows)
{
    bfile *file = (bfile *)rows;

    stern_release(cx, &file->before_row);
    return scan_term(&file->scan) && convert_field(cx, &file->scan, 0, &rows->row[0]) &&
           convert_field(cx, &file->scan, 1, &rows->row[1]);
}

static bool starts_with(stern_text content, const char *signature, size_t size)
{
    return content.size >= size && memcmp(content.data, signature, size) == 0;
}

static bool detect_encoding(stern_context *cx, stern_text content, stern_encoding *encoding)
{
    if (starts_with(content, "\x1F\x8B", 2))
        return STERN_FAIL(cx, STERN_MALFORMED, "Unpack it with gunzip first.",
                          "content is a gzip file, not a b-file");
    if (starts_with(content, "\xFF\xFE\0\0", 4) || starts_with(content, "\0\0\xFE\xFF", 4))
        return STERN_FAIL(cx, STERN_MALFORMED, "Save it as UTF-8.", "content is in UTF-32");

    *encoding = STERN_UTF8;
    if (starts_with(content, "\xFF\xFE", 2))
        *encoding = STERN_UTF16_LE;
    else if (starts_with(content, "\xFE\xFF", 2))
        *encoding = STERN_UTF16_BE;
    return true;
}

stern_rows *stern_oeis_bfile(stern_context *cx, stern_text content)
{
    stern_encoding encoding;

    if (!detect_encoding(cx, content, &encoding))
        return NULL;

    /* Rows and then an error could pass for the whole file, so every line is checked first. */
    const scanner start = {.reader = stern_read(cx, content, encoding)};
    scanner check = start;
    while (scan_term(&check))
        continue;

    bfile *file = cx->status == STERN_OK ? stern_allocate(cx, sizeof *file) : NULL;
    if (file == NULL)
        return NULL;
    *file = (bfile){.rows.next = next_term, .scan = start, .before_row = cx->top};
    return &file->rows;
}
