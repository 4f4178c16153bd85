/* Finding the lines of an OEIS file, and the A-numbers on them. */
#include "oeis/lines.h"

#include <inttypes.h>
#include <string.h>

#include "oeis/utf16.h"
#include "text/comments.h"
#include "text/plain_decimal.h"
#include "text/quotation.h"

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
    bool is_big_endian = has_signature(content, "\xFE\xFF", 2);
    bool is_utf16 = is_big_endian || has_signature(content, "\xFF\xFE", 2);

    if (has_signature(content, "\x1F\x8B", 2))
        return STERN_FAIL(cx, STERN_MALFORMED, "Unpack it with gunzip first.",
                          "content is a gzip file, not %s",
                          format == STERN_BFILE ? "a b-file" : "text");
    if (has_signature(content, "\xFF\xFE\0\0", 4) || has_signature(content, "\0\0\xFE\xFF", 4))
        return STERN_FAIL(cx, STERN_MALFORMED, "Save it as UTF-8.", "content is in UTF-32");
    if (is_utf16 && !stern_convert_utf16(cx, is_big_endian, &content))
        return false;
    *lines =
        (stern_lines){.format = format, .was_utf16 = is_utf16, .reader = stern_read(cx, content)};
    lines->line = lines->reader;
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
    while (!stern_ends_line(reader->current)) {
        const unsigned char *start = reader->next;
        const unsigned char *stop = start + stern_smaller(reader->end - start, SKIPPED_AT_ONCE);

        stern_skip_to(reader, find_byte(start, find_byte(start, stop, '\n'), '\r'));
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

    /* Copying the whole reader so soon after it has moved would stall the processor. */
    lines->line.next = reader->next;
    lines->line.current = reader->current;
    lines->with_data++;
    return true;
}

bool stern_scan_id(stern_reader *reader, const char *separators, stern_a_number *id)
{
    id->size = 0;
    if (reader->current != 'A')
        return false;

    const unsigned char *letter = stern_current_byte(reader);
    size_t most = (size_t)stern_smaller(reader->end - reader->next, STERN_MAX_A_DIGITS + 1);
    size_t digits = stern_decimal_span(reader->next, most);

    if (digits < LEAST_A_DIGITS || digits > STERN_MAX_A_DIGITS)
        return false;
    id->size = (uint8_t)(1 + digits);
    memcpy(id->text, letter, id->size);
    stern_skip_to(reader, letter + id->size);
    if (stern_skip_blanks(reader) || stern_ends_line(reader->current) ||
        stern_is_one_of(reader->current, separators))
        return true;

    /* Stepping back here is cheaper than a copy of the reader on every line. */
    reader->next = letter;
    stern_advance(reader);
    return false;
}
