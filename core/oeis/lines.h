/* Reading an OEIS file line by line. */
#ifndef STERN_OEIS_LINES_H
#define STERN_OEIS_LINES_H

#include "base/value.h"
#include "text/characters.h"

typedef enum stern_oeis_format {
    STERN_BFILE,
    STERN_TERMS_FILE, /* This is the file stripped, or entries in the internal format. */
    STERN_NAMES_FILE  /* This is the file names, or entries in the internal format. */
} stern_oeis_format;

/* This is a position in a file. A parser copies it to look ahead. */
typedef struct stern_lines {
    stern_oeis_format format;
    bool was_utf16; /* This is only for error messages. */
    stern_reader reader;
    stern_reader line; /* This is at the first character of the line that is not a blank. */
    int64_t number;    /* This is the number of the current line, counting from 1. */
    int64_t with_data; /* This counts the lines so far that are neither empty nor comments. */
} stern_lines;

/* Converts UTF-16 content to UTF-8, and sets the position to just before the first line. */
bool stern_open_lines(stern_context *cx, stern_text content, stern_oeis_format format,
                      stern_lines *lines);

/* Moves to the next line that has data. Returns false at the end of the file, and on failure. */
bool stern_next_line(stern_lines *lines);

/*
 * Fails if the reader is at a spreadsheet's error cell, such as #REF!. Call this wherever a comment
 * may stand in place of data, which would otherwise be lost.
 */
bool stern_check_comment(const stern_lines *lines);

static inline bool stern_ends_line(int32_t c)
{
    return c == STERN_END_OF_TEXT || stern_is_line_break(c);
}

/* Returns whether c ends the data of a line. A comment runs from # to the end of the line. */
static inline bool stern_ends_data(int32_t c)
{
    return c == '#' || stern_ends_line(c);
}

#define STERN_MAX_A_DIGITS 12

typedef struct stern_a_number {
    char text[1 + STERN_MAX_A_DIGITS];
    uint8_t size;
} stern_a_number;

/* Sets the value of a column id, which then shares the memory of id. */
static inline void stern_set_id(stern_value *value, const stern_a_number *id)
{
    value->type = id->size > 0 ? STERN_TEXT : STERN_NULL;
    value->text = (stern_text){id->text, id->size};
}

/*
 * Steps over an A-number, such as A002487, and the blanks after it. The A-number must be followed
 * by a blank, the end of the line, or one of the separators. If it is not, this function returns
 * false and leaves the reader where it was, but still sets id. If there is no A-number at all, the
 * size of id is 0.
 */
bool stern_scan_id(stern_reader *reader, const char *separators, stern_a_number *id);

#endif
