/*
 * Reading the lines and integers of an OEIS file. When a line is wrong, the second half of this
 * file tries to recognize what the user passed instead, so that the error can give a useful hint.
 */
#include "oeis/file.h"

#include <inttypes.h>
#include <string.h>

#include "base/value.h"
#include "text/comments.h"

enum {
    LEAST_A_DIGITS = 6,
    SKIPPED_AT_ONCE = 4096
};

static bool has_signature(stern_text content, const char *signature, size_t size)
{
    return content.size >= size && memcmp(content.data, signature, size) == 0;
}

bool stern_open_lines(stern_context *cx, stern_text content, stern_oeis_format format,
                      stern_lines *lines)
{
    stern_encoding encoding = STERN_UTF8;

    if (has_signature(content, "\x1F\x8B", 2))
        return STERN_FAIL(cx, STERN_MALFORMED, "Unpack it with gunzip first.",
                          "content is a gzip file, not %s",
                          format == STERN_BFILE ? "a b-file" : "text");
    if (has_signature(content, "\xFF\xFE\0\0", 4) || has_signature(content, "\0\0\xFE\xFF", 4))
        return STERN_FAIL(cx, STERN_MALFORMED, "Save it as UTF-8.", "content is in UTF-32");
    if (has_signature(content, "\xFF\xFE", 2))
        encoding = STERN_UTF16_LE;
    else if (has_signature(content, "\xFE\xFF", 2))
        encoding = STERN_UTF16_BE;
    *lines = (stern_lines){.format = format, .reader = stern_read(cx, content, encoding)};
    return true;
}

/* Returns the first byte that equals c, or stop if there is none before it. */
static const unsigned char *find_byte(const unsigned char *start, const unsigned char *stop, int c)
{
    const unsigned char *found = memchr(start, c, (size_t)(stop - start));

    return found != NULL ? found : stop;
}

/*
 * Steps over the rest of the line and its line break. In UTF-8, the byte of a line break is never
 * part of another character, so the text can be searched without decoding it.
 */
static void finish_line(stern_reader *reader)
{
    for (; !stern_ends_line(reader->current); stern_advance(reader)) {
        const unsigned char *start = reader->next;
        const unsigned char *stop = start + stern_smaller(reader->end - start, SKIPPED_AT_ONCE);

        if (reader->encoding == STERN_UTF8)
            reader->next = find_byte(start, find_byte(start, stop, '\n'), '\r');

        /* The two searches cost a unit of work each for a byte. stern_advance makes any poll. */
        reader->cx->work += 2 * (uint64_t)(reader->next - start);
    }
    stern_accept(reader, '\r');
    stern_accept(reader, '\n');
}

bool stern_check_comment(const stern_lines *lines)
{
    return lines->reader.current != '#' || !stern_is_at_error_cell(lines->reader) ||
           STERN_FAIL(lines->reader.cx, STERN_MALFORMED,
                      "Correct the spreadsheet. If this is a comment, put a space after the #.",
                      "line %" PRId64 " of content has a spreadsheet's error cell: %s",
                      lines->number, stern_quote(lines->reader, true).text);
}

bool stern_next_line(stern_lines *lines)
{
    stern_reader *reader = &lines->reader;

    do {
        if (lines->number++ > 0)
            finish_line(reader);

        /* Files that were concatenated may have a byte-order mark at the start of each part. */
        stern_accept(reader, STERN_BYTE_ORDER_MARK);
        stern_skip_blanks(reader);
        if (reader->current == STERN_END_OF_TEXT || !stern_check_comment(lines))
            return false;
    } while (stern_ends_data(reader->current));
    lines->line = *reader;
    lines->with_data++;
    return true;
}

int stern_scan_a_number(stern_reader *reader, char *digits)
{
    int count = 0;

    if (!stern_accept(reader, 'A'))
        return 0;
    for (; stern_is_decimal(reader->current); stern_advance(reader)) {
        if (count == STERN_MAX_A_DIGITS)
            return 0;
        digits[count++] = (char)reader->current;
    }
    return count >= LEAST_A_DIGITS ? count : 0;
}

static bool fail_too_big(const stern_lines *lines, const char *part)
{
    return STERN_FAIL(lines->reader.cx, STERN_TOO_BIG, NULL,
                      "the %s on line %" PRId64 " of content is past the limit of %d bits", part,
                      lines->number, STERN_MAX_BITS);
}

bool stern_scan_long_integer(stern_lines *lines, const char *part, stern_oeis_integer *integer)
{
    stern_numeral *numeral = &integer->numeral;

    integer->is_short = false;
    *numeral = (stern_numeral){.base = 10, .negative = stern_accept_sign(&lines->reader)};
    if (stern_numeral_scan(numeral, &lines->reader) == 0)
        return stern_fail_line(lines, part, "is not a decimal integer");
    return !stern_numeral_is_too_big(numeral) || fail_too_big(lines, part);
}

bool stern_convert_long_integer(const stern_lines *lines, const char *part,
                                const stern_oeis_integer *integer, stern_int *x)
{
    return stern_numeral_convert(lines->reader.cx, &integer->numeral, x) &&
           (stern_int_bits(x) <= STERN_MAX_BITS || fail_too_big(lines, part));
}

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
    char digits[STERN_MAX_A_DIGITS];

    if (reader.current == '{' || reader.current == '[')
        return "This looks like JSON: download the b-file, or the entry's internal format.";
    if (reader.current == '%')
        return wants_bfile ? "This looks like the OEIS's internal format: read it with oeis_terms."
                           : NULL;
    if (!wants_bfile && looks_like_a_bfile(reader))
        return "This looks like a b-file: read it with oeis_bfile.";
    if (stern_scan_a_number(&reader, digits) > 0 && stern_is_blank(reader.current)) {
        stern_skip_blanks(&reader);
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
