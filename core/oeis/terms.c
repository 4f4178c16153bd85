/* Checking the terms of an entry. Nearly all of a file is checked 16 bytes at a time. */
#include "oeis/terms.h"

#define SKIPPED_AT_ONCE 65536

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

bool stern_scan_field(stern_lines *line, const char *part, stern_oeis_integer *field)
{
    stern_reader *reader = &line->reader;

    if (!stern_scan_integer(line, part, field))
        return false;
    stern_skip_blanks(reader);
    return reader->current == ',' || stern_ends_data(reader->current) ||
           stern_fail_line(line, part, "is not a decimal integer");
}

/* Marks the decimal digits. The addition takes '9' to the greatest signed byte. */
static inline stern_sixteen digits_in(stern_sixteen bytes)
{
    return (stern_sixteen)((stern_unsigned_sixteen)bytes + (INT8_MAX - '9')) > INT8_MAX - 10;
}

/* Marks the bytes that are out of place in plain terms. It reads one byte on each side. */
static inline stern_sixteen strays_at(const unsigned char *at)
{
    stern_sixteen before = stern_load_sixteen(at - 1);
    stern_sixteen here = stern_load_sixteen(at);
    stern_sixteen follows_digit = digits_in(before);
    stern_sixteen leading_zeros =
        (here == '0') & ~follows_digit & digits_in(stern_load_sixteen(at + 1));

    return leading_zeros |
           ~(digits_in(here) | ((here == ',') & follows_digit) | ((here == '-') & (before == ',')));
}

/*
 * Returns the comma after the last of the plain terms that start at the reader, or NULL if there
 * are none. It leaves the last bytes of the content alone, so that 16 can be read after that comma.
 */
static const unsigned char *end_of_plain_terms(const stern_reader *reader)
{
    if (!stern_is_ascii(reader->current))
        return NULL;

    const unsigned char *start = stern_current_byte(reader);
    int64_t most = stern_smaller(reader->end - start - 32, SKIPPED_AT_ONCE);
    int64_t size = 0;

    for (; size < most; size += 16) {
        stern_sixteen strays = strays_at(start + size);

        if (stern_marks_any(strays)) {
            size += stern_first_marked(strays);
            break;
        }
    }
    while (size > 0 && start[size - 1] != ',')
        size--;
    return size > 0 ? start + size - 1 : NULL;
}

/* Checks every term of a line, and reports whether the last has a comma after it. */
static bool check_line(stern_checked_entries *checked, stern_lines *line, bool *ends_in_comma)
{
    stern_reader *reader = &line->reader;
    const unsigned char *opening = reader->current == ',' ? stern_current_byte(reader) : NULL;
    stern_oeis_integer unused;

    for (skip_commas(reader); !stern_ends_data(reader->current); skip_commas(reader)) {
        const unsigned char *comma = end_of_plain_terms(reader);

        if (comma == NULL && !stern_scan_field(line, "term", &unused))
            return false;
        if (comma != NULL) {
            if (stern_current_byte(reader) - 1 == opening && stern_is_line_break(comma[1]))
                checked->plain = (stern_text){(const char *)opening, (size_t)(comma + 1 - opening)};
            stern_skip_to(reader, comma);
        }
        *ends_in_comma = reader->current == ',';
    }
    return stern_check_comment(line);
}

/*
 * If only the last line of stripped lacks its final comma, the file was probably cut short. Its
 * last term may then have lost digits, so that is an error.
 */
static bool check_stripped_line(stern_checked_entries *checked, stern_lines line)
{
    bool ends_in_comma = true;

    if (!check_line(checked, &line, &ends_in_comma))
        return false;
    if (!ends_in_comma && !checked->entries.has_line && checked->has_final_comma &&
        !checked->lacks_final_comma)
        return stern_fail_line(&line, "last term", "may be cut short, with no comma after it");
    checked->has_final_comma |= ends_in_comma;
    checked->lacks_final_comma |= !ends_in_comma;
    return true;
}

static bool check_tagged_lines(stern_checked_entries *checked, const stern_term_lines *lines)
{
    for (int k = 0; k < lines->count; k++) {
        stern_lines line = lines->at[k];
        bool unused;

        if (!check_line(checked, &line, &unused))
            return false;
    }

    /* One line need not have all the terms. */
    checked->plain.size = 0;
    return true;
}

bool stern_next_checked_entry(stern_checked_entries *checked, stern_entry *entry)
{
    checked->plain.size = 0;
    if (!stern_next_entry(&checked->entries, entry))
        return false;
    if (!checked->entries.is_internal)
        return check_stripped_line(checked, entry->plain.at[0]);
    if (!check_tagged_lines(checked, &entry->plain) ||
        !check_tagged_lines(checked, &entry->with_sign))
        return false;
    if (!entry->has_offset)
        return true;

    stern_lines offset = entry->offset;
    stern_oeis_integer unused;
    return stern_scan_field(&offset, "offset", &unused);
}

stern_term_cursor stern_terms_of(stern_entry *entry)
{
    stern_term_lines *lines = entry->with_sign.count > 0 ? &entry->with_sign : &entry->plain;

    return (stern_term_cursor){lines->at, lines->at + lines->count};
}
