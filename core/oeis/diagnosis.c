/* When a line is wrong, this file tries to recognize what the user passed, and gives a hint. */
#include "oeis/diagnosis.h"

#include <inttypes.h>

#include "text/digit_runs.h"
#include "text/quotation.h"

static bool says_no_results(const stern_lines *lines)
{
    stern_lines ahead = *lines;

    ahead.reader = lines->line;
    return (!stern_accept_word(&ahead.reader, "Search:") || stern_next_line(&ahead)) &&
           stern_accept_word(&ahead.reader, "No results.");
}

/* Returns whether these characters start a directory entry or an extension, as in /b or .txt. */
static bool starts_part_of_path(int32_t before, int32_t c)
{
    if (before == '.')
        return stern_is_letter(c) && stern_lower_case(c) != 'e'; /* 1.e5 is a number. */
    return (before == '/' || before == '\\') && stern_is_letter(c);
}

/* Returns whether the content is a single line that is either one word or a path. */
static bool looks_like_a_path(const stern_lines *lines)
{
    stern_reader reader = lines->line;
    bool is_one_word = stern_is_letter(reader.current);
    bool is_path = false;

    for (int32_t before = 0; !stern_ends_line(reader.current); stern_advance(&reader)) {
        is_one_word &=
            !stern_is_blank(reader.current) && reader.current != ',' && reader.current != 0;
        is_path |= starts_part_of_path(before, reader.current);
        before = reader.current;
    }
    stern_skip_padding(&reader);
    return lines->number == 1 && reader.current == STERN_END_OF_TEXT && (is_one_word || is_path);
}

static bool looks_like_a_bfile(stern_reader reader)
{
    for (int field = 0; field < 2; field++) {
        stern_numeral numeral = {.base = 10, .negative = stern_accept_sign(&reader)};

        if (stern_numeral_scan(&numeral, &reader) == 0)
            return false;
        stern_skip_blanks(&reader);
    }
    return stern_ends_data(reader.current);
}

/* Returns a hint if the first line with data shows that this is another kind of file, or NULL. */
static const char *hint_for_file(const stern_lines *lines)
{
    stern_reader reader = lines->line;
    bool wants_bfile = lines->format == STERN_BFILE;
    stern_a_number id;

    if (reader.current == '{' || reader.current == '[')
        return "This looks like JSON: download the b-file, or the entry's internal format.";
    if (reader.current == '%')
        return wants_bfile ? "This looks like the OEIS's internal format: read it with oeis_terms."
                           : NULL;
    if (!wants_bfile && looks_like_a_bfile(reader))
        return "This looks like a b-file: read it with oeis_bfile.";
    if (stern_scan_id(&reader, "", &id) && !stern_ends_line(reader.current)) {
        if (reader.current == ',')
            return lines->format != STERN_TERMS_FILE
                       ? "This looks like the OEIS's file stripped: read it with oeis_terms."
                       : NULL;

        while (reader.current == '-' || stern_is_decimal(reader.current))
            stern_advance(&reader);
        if (reader.current != ',' && lines->format != STERN_NAMES_FILE)
            return "This looks like the OEIS's file names: read it with oeis_names. For the terms, "
                   "download stripped, "
                   "and read it with oeis_terms.";
    }

    reader = lines->line;
    if (says_no_results(lines))
        return "This is the OEIS's \"No results.\" page: its search found no such sequence.";
    if (stern_accept_word(&reader, "version https://git-lfs"))
        return "This is a Git LFS pointer, not the file: fetch that with git lfs pull, or download "
               "it.";
    return looks_like_a_path(lines) ? "Pass the content of the file, not its name or address."
                                    : NULL;
}

static const char *hint_for(const stern_lines *lines)
{
    int32_t at_fault = lines->reader.current;
    bool wants_bfile = lines->format == STERN_BFILE;
    const char *hint = lines->with_data == 1 ? hint_for_file(lines) : NULL;

    if (lines->line.current == '<')
        return "This looks like an HTML page: download the file again.";
    if (hint != NULL)
        return hint;
    if (!wants_bfile && lines->line.current == '%' && at_fault == '%')
        return STERN_MIXED_FORMATS_HINT;
    if (at_fault == 0)
        return "If the file is UTF-16, it needs a byte-order mark; or save it as UTF-8.";
    if (at_fault == '.' && lines->format != STERN_NAMES_FILE)
        return "Every digit of a term must be written, with no point or exponent.";
    if (wants_bfile && at_fault == '?')
        return "A b-file cannot have unknown terms: remove such lines, or start them with #.";
    if (wants_bfile && (at_fault == ',' || at_fault == ';'))
        return "A b-file has plain digits with a space between its fields: import a CSV as a "
               "table.";
    return NULL;
}

bool stern_fail_line_with(const stern_lines *lines, const char *part, const char *problem,
                          const char *hint)
{
    static const char *const expected[] = {[STERN_BFILE] = "\"index value\"",
                                           [STERN_TERMS_FILE] = "a line of terms",
                                           [STERN_NAMES_FILE] = "a line with a name"};

    return STERN_FAIL(lines->reader.cx, STERN_MALFORMED, hint,
                      "line %" PRId64 " of content is not %s, as its %s %s: %s", lines->number,
                      expected[lines->format], part, problem,
                      stern_quote_line(lines->line, lines->reader).text);
}

bool stern_fail_line(const stern_lines *lines, const char *part, const char *problem)
{
    return stern_fail_line_with(lines, part, problem, hint_for(lines));
}
