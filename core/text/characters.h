/* Reading UTF-8 one character at a time. An invalid byte stands for itself, as in Latin-1. */
#ifndef STERN_CHARACTERS_H
#define STERN_CHARACTERS_H

#include <string.h>

#include "base/context.h"

#define STERN_END_OF_TEXT (-1)
#define STERN_BYTE_ORDER_MARK 0xFEFF
#define STERN_MINUS_SIGN 0x2212

/*
 * A reader is a position in a text. A parser copies it to look ahead, or to come back later.
 *
 * If the host cancels the call, the reader jumps to the end of its text, which ends every loop. The
 * caller must therefore check the context's status before it trusts what was read.
 */
typedef struct stern_reader {
    stern_context *cx;
    const unsigned char *next; /* This points just after the current character. */
    const unsigned char *end;
    int32_t current; /* This is a code point, or STERN_END_OF_TEXT. */
} stern_reader;

/* Returns a reader at the first character of the text. */
stern_reader stern_read(stern_context *cx, stern_text text);

/* Decodes the next character. stern_advance calls this for anything but plain ASCII. */
void stern_decode(stern_reader *reader);

/* Reading one character and testing it in a parser costs about this many units of work. */
#define STERN_WORK_PER_CHARACTER 4

/* Moves to the next character. At the end of the text, the reader stays there. */
static inline void stern_advance(stern_reader *reader)
{
    if (!stern_spend(reader->cx, STERN_WORK_PER_CHARACTER))
        reader->next = reader->end;
    if (reader->next < reader->end && *reader->next < 0x80)
        reader->current = *reader->next++;
    else
        stern_decode(reader);
}

/* Moves forward to the character that starts at this byte. Skipping a byte costs a unit of work. */
static inline void stern_skip_to(stern_reader *reader, const unsigned char *byte)
{
    reader->cx->work += (uint64_t)(byte + 1 - reader->next);
    reader->next = byte;
    stern_advance(reader);
}

/* Steps over the current character if it is c, and returns whether it was. */
static inline bool stern_accept(stern_reader *reader, int32_t c)
{
    if (reader->current != c)
        return false;
    stern_advance(reader);
    return true;
}

static inline bool stern_is_ascii(int32_t c)
{
    return c >= 0 && c < 0x80;
}

/* Returns the address of the current character, which must be an ASCII character. */
static inline const unsigned char *stern_current_byte(const stern_reader *reader)
{
    STERN_ASSERT(stern_is_ascii(reader->current));
    return reader->next - 1;
}

/* Returns a reader for the text from start up to, but not including, the character at end. */
stern_reader stern_text_before(stern_reader start, stern_reader end);

/* Steps over the word if the text continues with all of it, and returns whether it did. */
bool stern_accept_word(stern_reader *reader, const char *word);

/* Steps over a hyphen or Unicode's minus sign, and returns whether there was one. */
static inline bool stern_accept_minus(stern_reader *reader)
{
    return stern_accept(reader, '-') || stern_accept(reader, STERN_MINUS_SIGN);
}

/* Steps over a sign, if there is one, and returns whether it was a minus. */
bool stern_accept_sign(stern_reader *reader);

/* Returns whether c is white space other than a line break. This includes Unicode's spaces. */
static inline bool stern_is_blank(int32_t c)
{
    if (c < 0x80)
        return c == ' ' || c == '\t' || c == '\v' || c == '\f';
    return c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x205F ||
           c == 0x3000;
}

static inline bool stern_is_letter(int32_t c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* Returns the lower case of an ASCII capital letter, and any other character unchanged. */
static inline int32_t stern_lower_case(int32_t c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static inline bool stern_is_decimal(int32_t c)
{
    return c >= '0' && c <= '9';
}

static inline bool stern_is_name_character(int32_t c)
{
    return stern_is_letter(c) || stern_is_decimal(c) || c == '_';
}

/* Returns whether c is one of these ASCII characters. */
static inline bool stern_is_one_of(int32_t c, const char *characters)
{
    return c > 0 && c < 0x80 && strchr(characters, c) != NULL;
}

/* Returns whether c is a multiplication sign, a middle dot or a dot operator. */
static inline bool stern_is_times_sign(int32_t c)
{
    return c == 0xD7 || c == 0xB7 || c == 0x22C5;
}

/* Returns a hyphen for Unicode's minus sign, and any other character unchanged. */
static inline int32_t stern_with_ascii_minus(int32_t c)
{
    return c == STERN_MINUS_SIGN ? '-' : c;
}

static inline bool stern_is_line_break(int32_t c)
{
    return c == '\n' || c == '\r';
}

/* Steps over blanks, and returns whether there were any. */
static inline bool stern_skip_blanks(stern_reader *reader)
{
    bool any = stern_is_blank(reader->current);

    while (stern_is_blank(reader->current))
        stern_advance(reader);
    return any;
}

/* Steps over blanks and line breaks, and returns whether there were any. */
bool stern_skip_white_space(stern_reader *reader);

/* Steps over blanks, line breaks and byte-order marks, and returns whether there were any. */
bool stern_skip_padding(stern_reader *reader);

#endif
