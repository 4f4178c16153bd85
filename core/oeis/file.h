/* The parts that all readers of OEIS files need: encodings, lines, integers and error messages. */
#ifndef STERN_OEIS_FILE_H
#define STERN_OEIS_FILE_H

#include "text/digit_runs.h"
#include "text/plain_decimal.h"

typedef enum stern_oeis_format {
    STERN_BFILE,
    STERN_TERMS_FILE, /* This is the file stripped, or entries in the internal format. */
    STERN_NAMES_FILE  /* This is the file names, or entries in the internal format. */
} stern_oeis_format;

/* This is a position in a file. A parser copies it to look ahead. */
typedef struct stern_lines {
    stern_oeis_format format;
    stern_reader reader;
    stern_reader line; /* This is at the first character of the line that is not a blank. */
    int64_t number;    /* This is the number of the current line, counting from 1. */
    int64_t with_data; /* This counts the lines so far that are neither empty nor comments. */
} stern_lines;

/*
 * This is an integer that has been scanned. If it is short, magnitude already holds its absolute
 * value. Otherwise the numeral is still to be converted. The numeral has the sign in both cases.
 */
typedef struct stern_oeis_integer {
    bool is_short;
    mp_limb_t magnitude;
    stern_numeral numeral;
} stern_oeis_integer;

/* Detects the content's encoding, and sets the position to just before the first line. */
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

/*
 * Steps over an A-number, such as A002487, and copies its digits, of which there may be up to
 * STERN_MAX_A_DIGITS. Returns how many there are, or 0 if the reader was not at an A-number.
 */
int stern_scan_a_number(stern_reader *reader, char *digits);

/* This is the general case of stern_scan_integer, for any length and any encoding. */
bool stern_scan_long_integer(stern_lines *lines, const char *part, stern_oeis_integer *integer);

/*
 * Steps over a decimal integer with an optional sign, or fails. Error messages call the integer by
 * the name in part. Most integers are short and in ASCII, so that case is inline.
 */
static inline bool stern_scan_integer(stern_lines *lines, const char *part,
                                      stern_oeis_integer *integer)
{
    stern_reader *reader = &lines->reader;
    bool negative = reader->current == '-';

    if (reader->encoding != STERN_UTF8 || !stern_is_ascii(reader->current) ||
        reader->end - reader->next < STERN_SHORT_DECIMAL_BYTES)
        return stern_scan_long_integer(lines, part, integer);

    const unsigned char *digits = stern_current_byte(reader) + negative;
    size_t count = stern_read_short_decimal(digits, &integer->magnitude);
    if (count == 0 || digits[count] >= 0x80)
        return stern_scan_long_integer(lines, part, integer);
    integer->is_short = true;
    integer->numeral.negative = negative && integer->magnitude != 0;
    reader->next = digits + count;
    stern_advance(reader);
    return true;
}

/* This is the general case of stern_convert_integer. */
bool stern_convert_long_integer(const stern_lines *lines, const char *part,
                                const stern_oeis_integer *integer, stern_int *x);

/* Sets x to the value of a scanned integer. The limbs of x may point into that integer. */
static inline bool stern_convert_integer(const stern_lines *lines, const char *part,
                                         stern_oeis_integer *integer, stern_int *x)
{
    if (!integer->is_short)
        return stern_convert_long_integer(lines, part, integer, x);
    *x = (stern_int){&integer->magnitude, integer->magnitude != 0, integer->numeral.negative};
    return true;
}

/* Fails at the reader's position. The message says "line N is not ..., as its PART PROBLEM". */
bool stern_fail_line(const stern_lines *lines, const char *part, const char *problem);

/* Does the same, with the caller's hint. */
bool stern_fail_line_with(const stern_lines *lines, const char *part, const char *problem,
                          const char *hint);

#define STERN_MIXED_FORMATS_HINT                                                                   \
    "Pass the internal format and lines of stripped or names in separate calls."

#endif
