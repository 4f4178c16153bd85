/* Finding which lines make up an entry, and which of those hold its terms and its offset. */
#include "oeis/entries.h"

#include <string.h>

#include "text/digit_runs.h"

/* Terms or a comment may follow an A-number without a blank. */
#define AFTER_ID ",#"

int32_t stern_scan_tag(stern_reader *reader)
{
    int32_t letter = stern_accept(reader, '%') ? reader->current : 0;

    if (!stern_is_letter(letter))
        return 0;
    stern_advance(reader);
    return stern_skip_blanks(reader) || stern_ends_data(reader->current) ? letter : 0;
}

static bool is_tagged(stern_reader reader)
{
    return stern_scan_tag(&reader) != 0;
}

static bool holds_terms(int32_t letter)
{
    return letter >= 'S' && letter <= 'X';
}

/* Returns whether a line with this tag holds terms or the offset. All other lines are skipped. */
static bool holds_data(int32_t letter)
{
    return holds_terms(letter) || letter == 'O';
}

bool stern_check_prose(const stern_lines *line, bool is_heading)
{
    stern_reader reader = line->reader;
    stern_a_number id;

    return !stern_scan_id(&reader, AFTER_ID, &id) ||
           (is_heading && stern_ends_line(reader.current)) ||
           stern_fail_line_with(line, "tag", "is missing", STERN_MIXED_FORMATS_HINT);
}

/* Steps to just after the next tag with this letter. Returns false if the line has no such tag. */
static bool find_tag(stern_reader *reader, int32_t letter)
{
    while (!stern_ends_line(reader->current)) {
        if (reader->current != '%')
            stern_advance(reader);
        else if (stern_scan_tag(reader) == letter)
            return true;
    }
    return false;
}

bool stern_check_line_breaks(stern_lines line)
{
    return !find_tag(&line.reader, 'I') || !find_tag(&line.reader, 'S') ||
           stern_fail_line(&line, "line breaks", "were lost, so that %S is in the line of %I");
}

/*
 * Returns whether the first entry has no A-numbers. Only %I and the lines with data can tell,
 * because the text of a name or a comment may itself start with an A-number.
 */
static bool starts_unnumbered(stern_lines lines)
{
    do {
        stern_reader reader = lines.reader;
        int32_t letter = stern_scan_tag(&reader);
        stern_a_number id;
        bool has_id = stern_scan_id(&reader, AFTER_ID, &id);

        if (holds_data(letter) || (letter == 'I' && has_id))
            return !has_id;
    } while (stern_next_line(&lines));
    return false;
}

bool stern_open_entries(stern_context *cx, stern_text content, stern_oeis_format format,
                        stern_entries *entries)
{
    if (!stern_open_lines(cx, content, format, &entries->lines))
        return false;

    stern_lines first_line = entries->lines;
    first_line.number = 1;
    entries->has_line = stern_next_line(&entries->lines);
    entries->is_internal = false;

    /* A search result starts with a comment, so without line breaks it is nothing but a comment. */
    if (!entries->has_line && !stern_check_line_breaks(first_line))
        return false;

    /* A search result also has a few lines of prose before its first entry. */
    stern_lines ahead = entries->lines;
    int32_t first = ahead.reader.current;
    if (entries->has_line && first != 'A' && first != '<') {
        do
            entries->is_internal = is_tagged(ahead.reader);
        while (!entries->is_internal && stern_next_line(&ahead));
    }
    entries->next_is_unnumbered = entries->is_internal && starts_unnumbered(entries->lines);
    return cx->status == STERN_OK;
}

static bool read_stripped_line(stern_entries *entries, stern_entry *entry)
{
    stern_lines *lines = &entries->lines;

    if (!stern_scan_id(&lines->reader, AFTER_ID, &entry->id))
        return stern_fail_line(lines, "A-number", "is missing");
    if (stern_ends_data(lines->reader.current))
        return stern_fail_line(lines, "terms", "are missing");
    entry->plain.at[entry->plain.count++] = *lines;
    entries->has_line = stern_next_line(lines);
    return true;
}

static bool add_term_line(stern_term_lines *kept, const stern_lines *line, int32_t number)
{
    if (number != kept->count)
        return stern_fail_line(line, "terms", "do not follow on from the lines before");
    kept->at[kept->count++] = *line;
    return true;
}

static bool add_line(stern_entry *entry, const stern_lines *line, int32_t letter)
{
    if (letter == 'O') {
        entry->has_offset = !stern_ends_data(line->reader.current);
        entry->offset = *line;
        return stern_check_comment(line);
    }
    if (!holds_terms(letter))
        return true;
    return letter < 'V' ? add_term_line(&entry->plain, line, letter - 'S')
                        : add_term_line(&entry->with_sign, line, letter - 'V');
}

/* A file may have the same sequence twice in a row, so an equal A-number does not settle this. */
static bool starts_another(const stern_entry *entry, int32_t letter, const stern_a_number *id)
{
    return id->size != entry->id.size || memcmp(id->text, entry->id.text, id->size) != 0 ||
           letter == 'I' || (letter == 'S' && entry->plain.count > 0);
}

/* Terms that were wrapped onto a line of their own would otherwise be skipped as prose. */
static bool continues_terms(int32_t letter_before, int32_t c)
{
    return holds_terms(letter_before) && (c == ',' || c == '-' || stern_is_digit(c));
}

static bool read_internal_lines(stern_entries *entries, stern_entry *entry)
{
    bool is_unnumbered = entries->next_is_unnumbered;
    bool has_begun = false;
    bool has_tag = false;
    int32_t letter = 0;

    entries->next_is_unnumbered = false;
    for (; entries->has_line; entries->has_line = stern_next_line(&entries->lines)) {
        stern_lines line = entries->lines;
        stern_a_number id = {.size = 0};

        if (continues_terms(letter, line.reader.current))
            return stern_fail_line(&line, "tag and A-number", "are missing");
        letter = stern_scan_tag(&line.reader);
        if (letter == 'I' && !stern_check_line_breaks(entries->lines))
            return false;
        if (letter == 0 && !stern_check_prose(&entries->lines, !has_tag))
            return false;
        if (letter == 0)
            continue;

        has_tag = true;
        if (!is_unnumbered && !stern_scan_id(&line.reader, AFTER_ID, &id)) {
            if (holds_data(letter))
                return stern_fail_line(&line, "A-number", "is missing");
            continue;
        }
        if (has_begun && starts_another(entry, letter, &id))
            break;
        has_begun |= !is_unnumbered || holds_data(letter);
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
    return entries->is_internal ? read_internal_lines(entries, entry)
                                : read_stripped_line(entries, entry);
}
