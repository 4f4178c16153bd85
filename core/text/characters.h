/* Reading text a character at a time, and quoting it in messages. */
#ifndef STERN_CHARACTERS_H
#define STERN_CHARACTERS_H

#include "base/context.h"

#define STERN_END_OF_TEXT (-1)
#define STERN_BYTE_ORDER_MARK 0xFEFF

typedef enum stern_encoding {
    STERN_UTF8, /* a byte that is not valid UTF-8 stands for itself, as in Latin-1 */
    STERN_UTF16_LE,
    STERN_UTF16_BE
} stern_encoding;

/*
 * A position in a text; copy it to look ahead or to come back. A reader that the host stops jumps
 * to the end of its text, so check the context's status before trusting what was read.
 */
typedef struct stern_reader {
    stern_context *cx;
    const unsigned char *next;
    const unsigned char *end;
    stern_encoding encoding;
    int32_t current; /* a code point, or STERN_END_OF_TEXT */
} stern_reader;

/* A piece of input in double quotes: short, and ASCII so that any client encoding can show it. */
typedef struct stern_quotation {
    char text[64];
} stern_quotation;

stern_reader stern_read(stern_context *cx, stern_text text, stern_encoding encoding);

/* The part of stern_advance that is not plain ASCII. */
void stern_decode(stern_reader *reader);

static inline void stern_advance(stern_reader *reader)
{
    if (!stern_spend(reader->cx, 4))
        reader->next = reader->end;
    if (reader->next < reader->end && *reader->next < 0x80 && reader->encoding == STERN_UTF8)
        reader->current = *reader->next++;
    else
        stern_decode(reader);
}

/* Steps over the current character if it is c. */
static inline bool stern_accept(stern_reader *reader, int32_t c)
{
    if (reader->current != c)
        return false;
    stern_advance(reader);
    return true;
}

/* The bytes of a UTF-8 text from the current character on, which must be ASCII. */
static inline const unsigned char *stern_current_byte(const stern_reader *reader)
{
    return reader->next - 1;
}

/* Steps over a sign, if there is one, and tells whether it was a minus. */
bool stern_accept_sign(stern_reader *reader);

/* White space within a line, of Unicode's every width. */
bool stern_is_blank(int32_t c);

static inline bool stern_is_line_break(int32_t c)
{
    return c == '\n' || c == '\r';
}

/* The text from the reader's position to its end, or to the end of the line. */
stern_quotation stern_quote(stern_reader reader, bool one_line);

#endif
