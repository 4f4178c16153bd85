/* Which lines make up an entry, and which of them hold its terms and its offset. */
#include "oeis/entries.h"

#include <string.h>

static bool scan_id(stern_reader *reader, stern_a_number *id)
{
    id->text[0] = 'A';
    id->size = 1 + stern_scan_a_number(reader, id->text + 1);
    return id->size > 1 && (stern_skip_blanks(reader) || reader->current == ',' ||
                            stern_ends_data(reader->current));
}

/* Steps over "%X " and returns the letter, or returns 0. */
static int32_t scan_tag(stern_reader *reader)
{
    int32_t letter = stern_accept(reader, '%') ? reader->current : 0;

    if (!stern_is_letter(letter))
        return 0;
    stern_advance(reader);
    return stern_skip_blanks(reader) || stern_ends_data(reader->current) ? letter : 0;
}

static bool is_tagged(stern_reader reader)
{
    return scan_tag(&reader) != 0;
}

/* A search result has a few lines of prose before its first entry. */
bool stern_open_entries(stern_context *cx, stern_text content, stern_entries *entries)
{
    if (!stern_open_lines(cx, content, STERN_TERMS_FILE, &entries->lines))
        return false;
    entries->has_line = stern_next_line(&entries->lines);
    entries->is_internal = false;

    stern_lines ahead = entries->lines;
    int32_t first = ahead.reader.current;
    if (entries->has_line && first != 'A' && first != '<') {
        do
            entries->is_internal = is_tagged(ahead.reader);
        while (!entries->is_internal && stern_next_line(&ahead));
    }
    return cx->status == STERN_OK;
}

static bool read_stripped_line(stern_entries *entries, stern_entry *entry)
{
    stern_lines *lines = &entries->lines;

    if (!scan_id(&lines->reader, &entry->id))
        return stern_fail_line(lines, "A-number", "is missing");
    if (stern_ends_data(lines->reader.current))
        return stern_fail_line(lines, "terms", "are missing");
    entry->plain.at[entry->plain.count++] = *lines;
    entries->has_line = stern_next_line(lines);
    return true;
}

static bool is_stripped_line(stern_reader reader)
{
    stern_a_number id;

    return scan_id(&reader, &id) && reader.current == ',';
}

static bool add_term_line(stern_term_lines *kept, const stern_lines *line, int32_t number)
{
    if (number != kept->count)
        return stern_fail_line(line, "terms", "do not follow on from the lines before");
    kept->at[kept->count++] = *line;
    return true;
}

static bool holds_terms(int32_t letter)
{
    return letter >= 'S' && letter <= 'X';
}

static bool add_line(stern_entry *entry, const stern_lines *line, int32_t letter)
{
    if (letter == 'O') {
        entry->has_offset = !stern_ends_data(line->reader.current);
        entry->offset = *line;
    }
    if (!holds_terms(letter))
        return true;
    return letter < 'V' ? add_term_line(&entry->plain, line, letter - 'S')
                        : add_term_line(&entry->with_sign, line, letter - 'V');
}

/* The same sequence may come twice in a row. */
static bool starts_another(const stern_entry *entry, int32_t letter, const stern_a_number *id)
{
    return id->size != entry->id.size || memcmp(id->text, entry->id.text, (size_t)id->size) != 0 ||
           letter == 'I' || (letter == 'S' && entry->plain.count > 0);
}

/* Terms that were wrapped onto a line of their own would otherwise be skipped as prose. */
static bool continues_terms(int32_t letter_before, int32_t c)
{
    return holds_terms(letter_before) && (c == ',' || c == '-' || stern_digit_value(c) < 10);
}

static bool read_internal_lines(stern_entries *entries, stern_entry *entry)
{
    int32_t letter = 0;

    for (; entries->has_line; entries->has_line = stern_next_line(&entries->lines)) {
        stern_lines line = entries->lines;
        stern_a_number id;

        if (is_stripped_line(line.reader))
            break;
        if (continues_terms(letter, line.reader.current))
            return stern_fail_line(&line, "tag and A-number", "are missing");
        letter = scan_tag(&line.reader);
        if (letter == 0)
            continue;
        if (!scan_id(&line.reader, &id)) {
            if (holds_terms(letter) || letter == 'O')
                return stern_fail_line(&line, "A-number", "is missing");
            continue;
        }
        if (entry->id.size > 0 && starts_another(entry, letter, &id))
            break;
        entry->id = id;
        if (!add_line(entry, &line, letter))
            return false;
    }
    return true;
}

bool stern_next_entry(stern_entries *entries, stern_entry *entry)
{
    entry->id.size = 0;
    entry->plain.count = 0;
    entry->with_sign.count = 0;
    entry->has_offset = false;
    if (!entries->has_line)
        return false;

    /* Files of the two formats may have been joined. */
    entries->is_internal |= is_tagged(entries->lines.reader);
    entry->is_stripped = !entries->is_internal || is_stripped_line(entries->lines.reader);
    return entry->is_stripped ? read_stripped_line(entries, entry)
                              : read_internal_lines(entries, entry);
}
