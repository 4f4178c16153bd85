/* The ways to write an integer as text; docs/integers.md lists them. */
#include <float.h>

#include "base/check.h"
#include "text/digit_runs.h"

typedef enum verdict {
    WHOLE,
    MALFORMED,
    FRACTION,
    ROUNDED
} verdict;

static void skip_padding(stern_reader *reader)
{
    while (stern_is_blank(reader->current) || stern_is_line_break(reader->current) ||
           reader->current == STERN_BYTE_ORDER_MARK)
        stern_advance(reader);
}

static int scan_base(stern_reader *reader)
{
    stern_reader ahead = *reader;

    if (!stern_accept(&ahead, '0'))
        return 10;
    int base = 10;
    if (stern_accept(&ahead, 'x') || stern_accept(&ahead, 'X'))
        base = 16;
    else if (stern_accept(&ahead, 'b') || stern_accept(&ahead, 'B'))
        base = 2;
    if (base != 10)
        *reader = ahead;
    return base;
}

/* Steps over a separator that a digit follows, and returns its kind: '_', ',', ' ' or 0. */
static int32_t scan_separator(stern_reader *reader, int base)
{
    int32_t c = reader->current;
    bool is_space = c == ' ' || c == 0xA0 || c == 0x2009 || c == 0x202F;

    if (c != '_' && !(base == 10 && (c == ',' || is_space)))
        return 0;
    stern_reader ahead = *reader;
    stern_advance(&ahead);
    if (stern_digit_value(ahead.current) >= base)
        return 0;
    *reader = ahead;
    return is_space ? ' ' : c;
}

static bool scan_groups(stern_reader *reader, stern_numeral *numeral)
{
    int64_t run = stern_numeral_scan(numeral, reader);

    if (run == 0)
        return false;
    int32_t kind = scan_separator(reader, numeral->base);
    bool thousands = kind == ',' || kind == ' ';

    /* "0,125" has a decimal comma. */
    if (thousands && (run > 3 || numeral->digits == 0))
        return false;
    for (int32_t next = kind; next != 0; next = scan_separator(reader, numeral->base)) {
        run = stern_numeral_scan(numeral, reader);
        if (next != kind || run == 0 || (thousands && run != 3))
            return false;
    }
    return true;
}

/* Reads plain decimal digits, and holds the value at a bound that is past every limit. */
static bool scan_bounded(stern_reader *reader, int64_t *value)
{
    bool any = false;

    for (*value = 0; stern_digit_value(reader->current) < 10; stern_advance(reader)) {
        if (*value <= STERN_MAX_BITS)
            *value = *value * 10 + stern_digit_value(reader->current);
        any = true;
    }
    return any;
}

/*
 * Moves the point right by the exponent. That is exact if a digit is written for every place, as in
 * 1.25E+02, unless there are more of them than floating point could have kept.
 */
static verdict move_point(stern_reader fraction, stern_numeral *numeral)
{
    if (numeral->exponent > 0) {
        if (numeral->digits + numeral->exponent > DBL_DIG)
            return ROUNDED;
        numeral->is_plain = false;
    }
    for (; numeral->exponent > 0; stern_advance(&fraction)) {
        if (stern_digit_value(fraction.current) >= 10)
            return ROUNDED;
        numeral->exponent--;
        numeral->digits++;
    }

    int64_t rest;
    scan_bounded(&fraction, &rest);
    return rest == 0 ? WHOLE : FRACTION;
}

static verdict scan_point_and_exponent(stern_reader *reader, stern_numeral *numeral)
{
    bool has_point = stern_accept(reader, '.');
    stern_reader fraction = *reader;
    int64_t ignored;

    if (has_point && !scan_bounded(reader, &ignored))
        return MALFORMED;
    if (stern_accept(reader, 'e') || stern_accept(reader, 'E')) {
        bool scales_down = stern_accept_sign(reader);

        if (!scan_bounded(reader, &numeral->exponent))
            return MALFORMED;
        if (scales_down && numeral->exponent != 0) {
            numeral->exponent = 0;
            return FRACTION;
        }
    }
    return has_point ? move_point(fraction, numeral) : WHOLE;
}

static verdict scan_integer(stern_reader reader, stern_numeral *numeral)
{
    skip_padding(&reader);
    numeral->negative = stern_accept_sign(&reader);
    numeral->base = scan_base(&reader);
    if (!scan_groups(&reader, numeral))
        return MALFORMED;

    verdict found = numeral->base == 10 ? scan_point_and_exponent(&reader, numeral) : WHOLE;
    skip_padding(&reader);
    return reader.current == STERN_END_OF_TEXT ? found : MALFORMED;
}

bool stern_int_from_text(stern_context *cx, const char *name, stern_text text, stern_int *x)
{
    stern_reader start = stern_read(cx, text, STERN_UTF8);
    stern_numeral numeral = {.base = 10};
    verdict found = scan_integer(start, &numeral);

    if (stern_numeral_is_too_big(&numeral))
        return stern_fail_too_many_bits(cx, name);
    if (found == MALFORMED)
        return STERN_FAIL(cx, STERN_MALFORMED,
                          "Write decimal digits, or 0x and hexadecimal, or 0b and binary.",
                          "%s is not an integer: %s", name, stern_quote(start, false).text);
    if (found == FRACTION)
        return STERN_FAIL(cx, STERN_INVALID, NULL, "%s is not written as a whole number: %s", name,
                          stern_quote(start, false).text);
    if (found == ROUNDED)
        return STERN_FAIL(cx, STERN_INVALID,
                          "Go back to the source, keep the column as text, and write every digit.",
                          "%s has probably been rounded by a spreadsheet or as floating point: %s",
                          name, stern_quote(start, false).text);

    return stern_numeral_convert(cx, &numeral, x) &&
           (stern_int_bits(x) <= STERN_MAX_BITS || stern_fail_too_many_bits(cx, name));
}
