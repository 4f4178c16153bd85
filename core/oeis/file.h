/* What the readers of the OEIS's files share: encodings, lines, integers and errors. */
#ifndef STERN_OEIS_FILE_H
#define STERN_OEIS_FILE_H

#include "text/digit_runs.h"
#include "text/plain_decimal.h"

typedef enum stern_oeis_format {
    STERN_BFILE,
    STERN_TERMS_FILE /* stripped, or the internal format */
} stern_oeis_format;

/* A position in a file; copy it to look ahead. */
typedef struct stern_lines {
    stern_oeis_format format;
    stern_reader reader;
    stern_reader line; /* at the first character of the line, other than blanks */
    int64_t number;
    int64_t with_data; /* of the lines so far, those that are not empty or comments */
} stern_lines;

/* An integer as found in a line. A short one is its own value; a longer one is still a numeral. */
typedef struct stern_oeis_integer {
    bool is_short;
    mp_limb_t magnitude;
    stern_numeral numeral;
} stern_oeis_integer;

/* Stands before the first line. */
bool stern_open_lines(stern_context *cx, stern_text content, stern_oeis_format format,
                      stern_lines *lines);

/* Goes to the next line that is not empty or a comment. False at the end, and if stopped. */
bool stern_next_line(stern_lines *lines);

/* Comments run from "#" to the end of a line. */
static inline bool stern_ends_data(int32_t c)
{
    return c == '#' || c == STERN_END_OF_TEXT || stern_is_line_break(c);
}

/* The number of digits in the A-number that the reader is at, which it steps over; or 0. */
int stern_scan_a_number(stern_reader *reader, char *digits);

#define STERN_MAX_A_DIGITS 12

/* The slow part of stern_scan_integer. */
bool stern_scan_long_integer(stern_lines *lines, const char *part, stern_oeis_integer *integer);

/* Steps over plain decimal with its sign, or fails. part is what messages call it. */
static inline bool stern_scan_integer(stern_lines *lines, const char *part,
                                      stern_oeis_integer *integer)
{
    stern_reader *reader = &lines->reader;
    bool negative = reader->current == '-';

    if (reader->encoding != STERN_UTF8 || (uint32_t)reader->current >= 0x80 ||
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

/* The value may point into the integer. */
bool stern_convert_long_integer(const stern_lines *lines, const char *part,
                                const stern_oeis_integer *integer, stern_int *x);

static inline bool stern_convert_integer(const stern_lines *lines, const char *part,
                                         stern_oeis_integer *integer, stern_int *x)
{
    if (!integer->is_short)
        return stern_convert_long_integer(lines, part, integer, x);
    *x = (stern_int){&integer->magnitude, integer->magnitude != 0, integer->numeral.negative};
    return true;
}

/* Fails where the reader stands. The message reads "... as its <part> <problem>". */
bool stern_fail_line(const stern_lines *lines, const char *part, const char *problem);

#endif
