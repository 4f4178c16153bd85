/* Decoding UTF-8 and UTF-16, and quoting input. */
#include "text/characters.h"

#include <stdio.h>

enum {
    MINUS_SIGN = 0x2212,
    REPLACEMENT_CHARACTER = 0xFFFD,
    QUOTED_BYTES = 32
};

stern_reader stern_read(stern_context *cx, stern_text text, stern_encoding encoding)
{
    const unsigned char *start = (const unsigned char *)text.data;
    stern_reader reader = {cx, start, start + text.size, encoding, STERN_END_OF_TEXT};

    stern_advance(&reader);
    return reader;
}

static int32_t decode_utf8(stern_reader *reader)
{
    static const int32_t least_code_point[] = {0, 0x80, 0x800, 0x10000};
    int32_t lead = *reader->next++;
    int trail = lead < 0xC0 || lead > 0xF4 ? 0 : lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;

    if (trail == 0 || reader->end - reader->next < trail)
        return lead;
    int32_t c = lead & (0x3F >> trail);
    for (int k = 0; k < trail; k++) {
        if ((reader->next[k] & 0xC0) != 0x80)
            return lead;
        c = c << 6 | (reader->next[k] & 0x3F);
    }
    if (c < least_code_point[trail])
        return lead;
    reader->next += trail;
    return c;
}

/* Surrogates stay apart: no character that matters here needs them. */
static int32_t decode_utf16(stern_reader *reader)
{
    const unsigned char *unit = reader->next;

    if (reader->end - unit < 2) {
        reader->next = reader->end;
        return REPLACEMENT_CHARACTER;
    }
    reader->next += 2;
    return reader->encoding == STERN_UTF16_LE ? unit[1] << 8 | unit[0] : unit[0] << 8 | unit[1];
}

void stern_decode(stern_reader *reader)
{
    if (reader->next == reader->end)
        reader->current = STERN_END_OF_TEXT;
    else if (reader->encoding == STERN_UTF8)
        reader->current = decode_utf8(reader);
    else
        reader->current = decode_utf16(reader);
}

bool stern_accept_sign(stern_reader *reader)
{
    return !stern_accept(reader, '+') &&
           (stern_accept(reader, '-') || stern_accept(reader, MINUS_SIGN));
}

bool stern_is_blank(int32_t c)
{
    if (c < 0x80)
        return c == ' ' || c == '\t' || c == '\v' || c == '\f';
    return c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x205F ||
           c == 0x3000;
}

stern_quotation stern_quote(stern_reader reader, bool one_line)
{
    stern_quotation quotation = {"\""};
    char *text = quotation.text;
    size_t size = 1;
    const char *closing = "\"";

    for (; reader.current != STERN_END_OF_TEXT; stern_advance(&reader)) {
        int32_t c = reader.current;

        if (one_line && stern_is_line_break(c))
            break;
        if (size > QUOTED_BYTES) {
            closing = "...\"";
            break;
        }
        if (c >= ' ' && c <= '~')
            text[size++] = (char)c;
        else
            size += (size_t)snprintf(text + size, sizeof quotation.text - size, "<U+%04X>",
                                     (unsigned)c);
    }
    (void)snprintf(text + size, sizeof quotation.text - size, "%s", closing);
    return quotation;
}
