/*
 * Checking and converting the text of a line. A stern_reader is lenient, because it meets stray
 * bytes only in comments. Text that becomes a result must be valid, so this file applies the strict
 * rules.
 */
#include "oeis/line_text.h"

#include <inttypes.h>

enum {
    FIRST_HIGH_SURROGATE = 0xD800,
    FIRST_LOW_SURROGATE = 0xDC00,
    END_OF_SURROGATES = 0xE000,
    FIRST_PAIRED = 0x10000,
    LAST_CODE_POINT = 0x10FFFF,
    INVALID = -2,
    SKIPPED_AT_ONCE = 4096
};

static bool is_surrogate(int32_t c, int32_t first, int32_t end)
{
    return c >= first && c < end;
}

/*
 * Moves the reader to the next character, and returns it, or INVALID. Unlike stern_advance, this
 * takes both halves of a surrogate pair.
 */
static int32_t next_character(stern_reader *reader)
{
    const unsigned char *start = reader->next;

    stern_advance(reader);

    int32_t c = reader->current;
    if (reader->encoding == STERN_UTF8 ? c >= 0x80 && reader->next == start + 1
                                       : reader->next == start + 1)
        return INVALID;
    if (reader->encoding != STERN_UTF8 &&
        is_surrogate(c, FIRST_HIGH_SURROGATE, FIRST_LOW_SURROGATE)) {
        stern_reader low = *reader;

        stern_advance(&low);
        if (is_surrogate(low.current, FIRST_LOW_SURROGATE, END_OF_SURROGATES)) {
            *reader = low;
            return FIRST_PAIRED + ((c - FIRST_HIGH_SURROGATE) << 10) + low.current -
                   FIRST_LOW_SURROGATE;
        }
    }
    return is_surrogate(c, FIRST_HIGH_SURROGATE, END_OF_SURROGATES) || c > LAST_CODE_POINT ? INVALID
                                                                                           : c;
}

/* Steps over words of eight printable ASCII characters, which nearly all of a name consists of. */
static void skip_plain_words(stern_reader *reader)
{
    const unsigned char *start = reader->next;

    while (reader->end - reader->next >= 8 && reader->next - start < SKIPPED_AT_ONCE) {
        uint64_t word = stern_load_eight(reader->next);

        /* Subtracting a space sets the high bit of some byte if any byte is a control character. */
        if ((word | (word - STERN_IN_EACH_BYTE(' '))) & STERN_IN_EACH_BYTE(0x80))
            break;
        reader->next += 8;
    }
    reader->cx->work += (uint64_t)(reader->next - start); /* stern_advance makes any poll. */
}

/* The part of a line that is being read. */
typedef struct line_part {
    const unsigned char *start;
    const unsigned char *end;
    bool is_ascii;
} line_part;

/* Checks the characters from part->start to the end of the line, and fills in the rest of part. */
static bool scan_part(stern_lines *lines, const char *name, line_part *part)
{
    stern_reader *reader = &lines->reader;
    bool is_utf8 = reader->encoding == STERN_UTF8;

    reader->next = part->start;
    part->is_ascii = true;
    for (;;) {
        if (is_utf8)
            skip_plain_words(reader);
        part->end = reader->next;

        int32_t c = next_character(reader);
        if (stern_ends_line(c))
            return reader->cx->status == STERN_OK;
        if (c == 0)
            return stern_fail_line(lines, name, "has a NUL");
        if (c == INVALID)
            return stern_fail_line(lines, name,
                                   is_utf8 ? "is not valid UTF-8" : "is not valid UTF-16");
        part->is_ascii &= c < 0x80;
    }
}

static char *append_utf8(char *at, int32_t c)
{
    static const unsigned char lead_bits[] = {0x00, 0xC0, 0xE0, 0xF0};
    int trail = (c >= 0x80) + (c >= 0x800) + (c >= FIRST_PAIRED);

    *at++ = (char)(lead_bits[trail] | c >> 6 * trail);
    while (trail-- > 0)
        *at++ = (char)(0x80 | (c >> 6 * trail & 0x3F));
    return at;
}

/* Converts a part that has been checked. Two bytes of UTF-16 become at most three of UTF-8. */
static bool convert_utf16(stern_reader reader, const line_part *part, stern_text *text)
{
    char *converted = stern_allocate_array(reader.cx, (size_t)(part->end - part->start) / 2, 3);
    char *at = converted;

    if (converted == NULL)
        return false;
    reader.next = part->start;
    reader.end = part->end;
    for (int32_t c = next_character(&reader); c >= 0; c = next_character(&reader))
        at = append_utf8(at, c);
    *text = (stern_text){converted, (size_t)(at - converted)};
    return true;
}

/* Returns a valid UTF-8 text without the blanks at its ends. */
static stern_text trimmed(stern_context *cx, stern_text text)
{
    for (stern_reader first = stern_read(cx, text, STERN_UTF8); stern_is_blank(first.current);
         stern_advance(&first))
        text = (stern_text){(const char *)first.next, (size_t)(first.end - first.next)};

    while (text.size > 0) {
        size_t last = text.size - 1;

        while (last > 0 && (text.data[last] & 0xC0) == 0x80)
            last--;
        if (!stern_is_blank(
                stern_read(cx, (stern_text){text.data + last, text.size - last}, STERN_UTF8)
                    .current))
            break;
        text.size = last;
    }
    return text;
}

static bool check_storable(const stern_lines *lines, const char *name, stern_text text)
{
    stern_context *cx = lines->reader.cx;
    size_t size = cx->storable_bytes != NULL ? cx->storable_bytes(text.data, text.size) : text.size;

    return size == text.size ||
           STERN_FAIL(cx, STERN_UNSTORABLE, "Use a database whose encoding is UTF8.",
                      "the %s on line %" PRId64 " of content has the character U+%04X, which the "
                      "database's encoding cannot store",
                      name, lines->number,
                      (unsigned)stern_read(cx, (stern_text){text.data + size, text.size - size},
                                           STERN_UTF8)
                          .current);
}

bool stern_read_line_text(stern_lines *lines, const unsigned char *start, const char *part,
                          stern_text *text)
{
    stern_context *cx = lines->reader.cx;
    line_part found = {.start = start};

    if (!scan_part(lines, part, &found))
        return false;
    *text = (stern_text){(const char *)start, (size_t)(found.end - start)};
    if (lines->reader.encoding != STERN_UTF8 && !convert_utf16(lines->reader, &found, text))
        return false;
    *text = trimmed(cx, *text);
    return cx->status == STERN_OK && (found.is_ascii || check_storable(lines, part, *text));
}
