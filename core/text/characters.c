/* Decoding UTF-8, and the steps over text that several parsers share. */
#include "text/characters.h"

enum {
    FIRST_SURROGATE = 0xD800,
    LAST_SURROGATE = 0xDFFF,
    LAST_CODE_POINT = 0x10FFFF
};

stern_reader stern_read(stern_context *cx, stern_text text)
{
    const unsigned char *start = (const unsigned char *)text.data;
    stern_reader reader = {cx, start, start + text.size, STERN_END_OF_TEXT};

    stern_advance(&reader);
    return reader;
}

/* Returns how many bytes follow this first byte of a UTF-8 sequence, or 0 if it starts none. */
static int count_trailing_bytes(int32_t lead)
{
    if (lead < 0xC0 || lead > 0xF4)
        return 0;
    if (lead < 0xE0)
        return 1;
    return lead < 0xF0 ? 2 : 3;
}

/* If the sequence is not valid, only its first byte is consumed and returned. */
static int32_t decode_utf8(stern_reader *reader)
{
    static const int32_t least_code_point[] = {0, 0x80, 0x800, 0x10000};
    int32_t lead = *reader->next++;
    int trail = count_trailing_bytes(lead);

    if (trail == 0 || reader->end - reader->next < trail)
        return lead;
    int32_t c = lead & (0x3F >> trail);
    for (int k = 0; k < trail; k++) {
        if ((reader->next[k] & 0xC0) != 0x80)
            return lead;
        c = c << 6 | (reader->next[k] & 0x3F);
    }
    if (c < least_code_point[trail] || c > LAST_CODE_POINT ||
        (c >= FIRST_SURROGATE && c <= LAST_SURROGATE))
        return lead;
    reader->next += trail;
    return c;
}

void stern_decode(stern_reader *reader)
{
    reader->current = reader->next == reader->end ? STERN_END_OF_TEXT : decode_utf8(reader);
}

stern_reader stern_text_before(stern_reader start, stern_reader end)
{
    if (end.current == STERN_END_OF_TEXT)
        return start;
    if (start.next == end.next) {
        start.end = start.next;
        start.current = STERN_END_OF_TEXT;
        return start;
    }

    /* A reader knows where its current character ends, so find the end of the one before. */
    stern_reader last = start;
    for (stern_reader at = start; at.next < end.next; stern_advance(&at))
        last = at;
    start.end = last.next;
    return start;
}

bool stern_accept_word(stern_reader *reader, const char *word)
{
    stern_reader ahead = *reader;

    for (; *word != '\0'; word++)
        if (!stern_accept(&ahead, *word))
            return false;
    *reader = ahead;
    return true;
}

bool stern_accept_sign(stern_reader *reader)
{
    return !stern_accept(reader, '+') && stern_accept_minus(reader);
}

bool stern_skip_white_space(stern_reader *reader)
{
    bool any = false;

    while (stern_is_blank(reader->current) || stern_is_line_break(reader->current)) {
        stern_advance(reader);
        any = true;
    }
    return any;
}

bool stern_skip_padding(stern_reader *reader)
{
    bool any = false;

    while (stern_skip_white_space(reader) || stern_accept(reader, STERN_BYTE_ORDER_MARK))
        any = true;
    return any;
}
