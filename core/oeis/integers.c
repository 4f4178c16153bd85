/* The integers that the inline functions of integers.h do not handle. */
#include "oeis/integers.h"

#include <inttypes.h>

static bool fail_too_big(const stern_lines *lines, const char *part)
{
    return STERN_FAIL(lines->reader.cx, STERN_TOO_BIG, NULL,
                      "the %s on line %" PRId64 " of content is past the limit of %d bits", part,
                      lines->number, STERN_MAX_BITS);
}

bool stern_scan_long_integer(stern_lines *lines, const char *part, stern_oeis_integer *integer)
{
    stern_numeral *numeral = &integer->numeral;

    integer->is_short = false;
    *numeral = (stern_numeral){.base = 10, .negative = stern_accept_sign(&lines->reader)};
    if (stern_numeral_scan(numeral, &lines->reader) == 0)
        return stern_fail_line(lines, part, "is not a decimal integer");
    return !stern_numeral_is_too_big(numeral) || fail_too_big(lines, part);
}

bool stern_convert_long_integer(const stern_lines *lines, const char *part,
                                const stern_oeis_integer *integer, stern_int *x)
{
    return stern_numeral_convert(lines->reader.cx, &integer->numeral, x) &&
           (stern_int_bits(x) <= STERN_MAX_BITS || fail_too_big(lines, part));
}
