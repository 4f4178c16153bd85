/*
 * The rows of oeis_terms. entries.c finds the lines that hold each entry's terms, and this file
 * reads the terms between their commas. The content is read twice: once to check it, and once for
 * the rows.
 */
#include "arithmetic/natural.h"
#include "oeis/entries.h"

/* These are the columns of a row. */
enum {
    ID,
    RANK,
    N,
    VALUE
};

typedef struct terms {
    stern_rows rows;
    stern_lines *line; /* This is at the next term, or at the end of its line. */
    stern_lines *last_line;
    stern_oeis_integer term;
    stern_mark before_entry;
    stern_mark before_row;
    stern_entries entries;
    stern_entry entry;
} terms;

/* Scanning a short term costs about this many units of work. */
#define WORK_PER_TERM 16

/*
 * Steps over one comma, or over any number at the end of a line, where a spreadsheet pads with
 * them.
 */
static void skip_commas(stern_reader *reader)
{
    stern_accept(reader, ',');
    stern_skip_blanks(reader);
    if (reader->current != ',')
        return;

    stern_reader ahead = *reader;
    while (stern_accept(&ahead, ','))
        stern_skip_blanks(&ahead);
    if (stern_ends_data(ahead.current))
        *reader = ahead;
}

static bool scan_number(stern_lines *line, const char *part, stern_oeis_integer *number)
{
    stern_reader *reader = &line->reader;

    if (!stern_scan_integer(line, part, number))
        return false;
    stern_skip_blanks(reader);
    return reader->current == ',' || stern_ends_data(reader->current) ||
           stern_fail_line(line, part, "is not a decimal integer");
}

/*
 * This is the fast path. Nearly every term has at most 15 digits, and then a comma and no blank. If
 * this term does, the function steps over it and its comma. Otherwise it returns false without
 * moving. It also returns false when a poll is due, so that the general path makes the poll.
 */
static inline bool accept_plain_term(stern_reader *reader, mp_limb_t *magnitude, bool *negative)
{
    reader->cx->work += WORK_PER_TERM;
    if (reader->encoding != STERN_UTF8 || !stern_is_ascii(reader->current) ||
        reader->end - reader->next <= STERN_SHORT_DECIMAL_BYTES ||
        reader->cx->work >= STERN_WORK_PER_POLL)
        return false;
    *negative = reader->current == '-';

    const unsigned char *digits = stern_current_byte(reader) + *negative;
    size_t count = stern_read_short_decimal(digits, magnitude);
    unsigned char after = digits[count + 1];

    if (count == 0 || digits[count] != ',' ||
        !(stern_is_decimal(after) || after == '-' || stern_is_line_break(after)))
        return false;
    reader->current = after;
    reader->next = digits + count + 2;
    return true;
}

static bool skip_plain_terms(stern_reader *reader)
{
    stern_reader here = *reader; /* The compiler can keep a local copy in registers. */
    mp_limb_t magnitude;
    bool negative;
    bool any = false;

    while (accept_plain_term(&here, &magnitude, &negative))
        any = true;
    *reader = here;
    return any;
}

/* Checks every term of the lines, and reports whether the last term has a comma after it. */
static bool check_lines(stern_term_lines *lines, bool *ends_in_comma)
{
    stern_oeis_integer unused;

    for (stern_lines *line = lines->at; line < lines->at + lines->count; line++) {
        skip_commas(&line->reader);
        while (!stern_ends_data(line->reader.current)) {
            if (skip_plain_terms(&line->reader)) {
                *ends_in_comma = true;
                continue;
            }
            if (!scan_number(line, "term", &unused))
                return false;
            *ends_in_comma = line->reader.current == ',';
            skip_commas(&line->reader);
        }
        if (!stern_check_comment(line))
            return false;
    }
    return true;
}

/*
 * Checks every line first, because rows before an error could pass for the whole file.
 *
 * If only the last line of stripped lacks its final comma, the file was probably cut short. Its
 * last term may then have lost digits, so that is an error too.
 */
static bool check_file(stern_context *cx, stern_entries entries)
{
    stern_oeis_integer unused;
    stern_entry entry;
    bool any_ends_in_comma = false;
    bool all_end_in_comma = true;

    while (stern_next_entry(&entries, &entry)) {
        bool ends_in_comma = true;

        if (!check_lines(&entry.plain, &ends_in_comma) ||
            !check_lines(&entry.with_sign, &ends_in_comma) ||
            (entry.has_offset && !scan_number(&entry.offset, "offset", &unused)))
            return false;
        if (entries.is_internal)
            continue;
        if (!ends_in_comma && !entries.has_line && any_ends_in_comma && all_end_in_comma)
            return stern_fail_line(&entry.plain.at[0], "last term",
                                   "may be cut short, with no comma after it");
        any_ends_in_comma |= ends_in_comma;
        all_end_in_comma &= ends_in_comma;
    }
    return cx->status == STERN_OK;
}

/* Sets the id. Sets rank and n to one less than for the first term, since next_term adds 1. */
static bool start_entry(stern_context *cx, terms *t)
{
    stern_entry *entry = &t->entry;
    stern_value *row = t->rows.row;
    stern_int offset;

    row[ID] =
        entry->id.size > 0 ? stern_text_value(entry->id.text, entry->id.size) : stern_null_value();
    row[RANK] = stern_int64_value(-1);
    row[N].type = entry->has_offset ? STERN_INTEGER : STERN_NULL;
    stern_release(cx, &t->before_entry);
    if (entry->has_offset) {
        /* The limbs beyond the offset's size leave room for the carries of adding to n. */
        if (!scan_number(&entry->offset, "offset", &t->term) ||
            !stern_convert_integer(&entry->offset, "offset", &t->term, &offset) ||
            !stern_nat_new(cx, &row[N].integer, offset.size + 3))
            return false;
        stern_int_add_small(&row[N].integer, &offset, -1);
    }
    t->before_row = cx->top;
    return true;
}

/* Moves to the entry's next line of terms or, after its last, to the next entry that has terms. */
static bool next_line(stern_context *cx, terms *t)
{
    stern_term_lines *lines;

    if (t->line != t->last_line) {
        t->line++;
    } else {
        do {
            if (!stern_next_entry(&t->entries, &t->entry))
                return false;
            lines = t->entry.with_sign.count > 0 ? &t->entry.with_sign : &t->entry.plain;
        } while (lines->count == 0);
        t->line = lines->at;
        t->last_line = lines->at + lines->count - 1;
        if (!start_entry(cx, t))
            return false;
    }
    skip_commas(&t->line->reader);
    return true;
}

static bool next_term(stern_context *cx, stern_rows *rows)
{
    terms *t = (terms *)rows;
    stern_value *row = rows->row;

    /* Only a long term has allocated memory. */
    if (!t->term.is_short)
        stern_release(cx, &t->before_row);
    while (t->line == NULL || stern_ends_data(t->line->reader.current))
        if (!next_line(cx, t))
            return false;

    row[RANK].int64++;
    if (row[N].type == STERN_INTEGER)
        stern_int_add_small(&row[N].integer, &row[N].integer, 1);

    stern_int *value = &row[VALUE].integer;
    bool negative;
    if (accept_plain_term(&t->line->reader, &t->term.magnitude, &negative)) {
        t->term.is_short = true;
        value->limbs = &t->term.magnitude;
        value->size = t->term.magnitude != 0;
        value->negative = negative && value->size > 0;
        return true;
    }
    if (!scan_number(t->line, "term", &t->term))
        return false;
    skip_commas(&t->line->reader);
    return stern_convert_integer(t->line, "term", &t->term, value) && cx->status == STERN_OK;
}

stern_rows *stern_oeis_terms(stern_context *cx, stern_text content)
{
    stern_entries entries;

    if (!stern_open_entries(cx, content, STERN_TERMS_FILE, &entries) || !check_file(cx, entries))
        return NULL;

    terms *t = stern_allocate(cx, sizeof *t);
    if (t == NULL)
        return NULL;
    *t = (terms){
        .rows.next = next_term, .before_entry = cx->top, .before_row = cx->top, .entries = entries};
    t->rows.row[VALUE].type = STERN_INTEGER;
    return &t->rows;
}
