/* Reading the decimal integers of an OEIS file. */
#ifndef STERN_OEIS_INTEGERS_H
#define STERN_OEIS_INTEGERS_H

#include "oeis/diagnosis.h"
#include "text/digit_runs.h"
#include "text/plain_decimal.h"

/*
 * This is an integer that has been scanned. If it is short, magnitude already holds its absolute
 * value. Otherwise the numeral is still to be converted. The numeral has the sign in both cases.
 */
typedef struct stern_oeis_integer {
    bool is_short;
    mp_limb_t magnitude;
    stern_numeral numeral;
} stern_oeis_integer;

/* This is the general case of stern_scan_integer. */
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

    if (!stern_is_ascii(reader->current) || reader->end - reader->next < STERN_SHORT_DECIMAL_BYTES)
        return stern_scan_long_integer(lines, part, integer);

    const unsigned char *digits = stern_current_byte(reader) + negative;
    size_t count = stern_read_short_decimal(digits, &integer->magnitude);
    if (count == 0 || digits[count] >= 0x80)
        return stern_scan_long_integer(lines, part, integer);
    integer->is_short = true;
    integer->numeral.negative = negative && integer->magnitude != 0;
    stern_skip_to(reader, digits + count);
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

#endif
