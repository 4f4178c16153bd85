/* Scanning the formats in which one integer may be written. docs/integers.md lists them. */
#include "text/integer_literal.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/check.h"

enum {
    LEAST_COLON_BYTES = 4, /* Fewer bytes, as in 12:30:45, could be a time of day. */
    SHOWN_DIGITS = 30
};

static bool is_digit(const stern_reader *reader, int base)
{
    return stern_digit_value(reader->current) < base;
}

static bool accept_letter(stern_reader *reader, char lower_case)
{
    return stern_accept(reader, lower_case) || stern_accept(reader, lower_case - 'a' + 'A');
}

/* Steps over a prefix 0x or 0b, if there is one, and returns the base. */
static int scan_base(stern_reader *reader)
{
    stern_reader ahead = *reader;

    if (!stern_accept(&ahead, '0'))
        return 10;

    bool is_hexadecimal = accept_letter(&ahead, 'x');
    if (!is_hexadecimal && !accept_letter(&ahead, 'b'))
        return 10;
    *reader = ahead;
    return is_hexadecimal ? 16 : 2;
}

/*
 * These are the kinds of separator between digits. A FREE one, such as an underscore or a line
 * continuation, may stand anywhere. A COMMA or a SPACE may only separate thousands. One literal
 * cannot mix the kinds.
 */
typedef enum separator {
    NO_SEPARATOR,
    FREE,
    COMMA,
    SPACE
} separator;

static separator skip_separator(stern_reader *reader, int base, bool is_operand)
{
    int32_t c = reader->current;

    if (stern_accept(reader, '_'))
        return FREE;
    if (stern_accept(reader, '\\')) {
        bool ends_line = stern_is_line_break(reader->current);

        stern_skip_padding(reader);
        return ends_line ? FREE : NO_SEPARATOR;
    }
    if (is_operand || base == 2)
        return NO_SEPARATOR;
    if (base == 16)
        return stern_skip_white_space(reader) ? FREE : NO_SEPARATOR;

    /* Typesetters separate thousands with a no-break space, a thin space or a narrow one. */
    if (c != ',' && c != ' ' && c != 0xA0 && c != 0x2009 && c != 0x202F)
        return NO_SEPARATOR;
    stern_advance(reader);
    return c == ',' ? COMMA : SPACE;
}

/* Steps over a separator only if a digit follows it. */
static separator scan_separator(stern_reader *reader, int base, bool is_operand)
{
    stern_reader ahead = *reader;
    separator kind = skip_separator(&ahead, base, is_operand);

    if (kind == NO_SEPARATOR || !is_digit(&ahead, base))
        return NO_SEPARATOR;
    *reader = ahead;
    return kind;
}

/* Scans runs of digits and their separators. Returns the number of digits, or 0 if malformed. */
static int64_t scan_groups(stern_reader *reader, stern_numeral *numeral, bool is_operand)
{
    int64_t count = stern_numeral_scan(numeral, reader);
    separator first = NO_SEPARATOR;

    while (count > 0) {
        stern_reader before = *reader;
        separator kind = scan_separator(reader, numeral->base, is_operand);

        if (kind == NO_SEPARATOR)
            break;

        /* A first group of thousands has up to three digits and is not 0: 0,125 is a fraction. */
        bool is_misplaced = first != NO_SEPARATOR
                                ? kind != first
                                : kind != FREE && (count > 3 || numeral->digits == 0);
        int64_t run = is_misplaced ? 0 : stern_numeral_scan(numeral, reader);
        if (run == 0 || (kind != FREE && run != 3)) {
            *reader = before;
            return 0;
        }
        first = kind;
        count += run;
    }
    return count;
}

static bool starts_colon_bytes(stern_reader reader)
{
    for (int k = 0; k < 2; k++, stern_advance(&reader))
        if (!is_digit(&reader, 16))
            return false;
    return reader.current == ':';
}

/* Scans hexadecimal bytes between colons, such as 00:ff:01:a0, which OpenSSL prints. */
static bool scan_colon_bytes(stern_reader *reader, stern_numeral *numeral)
{
    stern_reader first_colon = *reader;
    int64_t bytes = 0;

    numeral->base = 16;
    do {
        stern_skip_white_space(reader);

        stern_reader byte = *reader;
        int64_t run = stern_numeral_scan(numeral, reader);
        if (run > 2)
            *reader = byte;
        if (run != 2)
            return false;
        if (bytes++ == 0)
            first_colon = *reader;
    } while (stern_accept(reader, ':'));

    if (bytes < LEAST_COLON_BYTES)
        *reader = first_colon;
    return bytes >= LEAST_COLON_BYTES;
}

/* Reads a decimal exponent. Its value stops growing once it is past every limit. */
static bool scan_exponent(stern_reader *reader, int64_t *value)
{
    bool any = is_digit(reader, 10);

    for (*value = 0; is_digit(reader, 10); stern_advance(reader))
        if (*value <= STERN_MAX_BITS)
            *value = *value * 10 + stern_digit_value(reader->current);
    return any;
}

typedef struct fraction {
    int64_t digits;
    int64_t significant; /* This counts the digits up to the last one that is not zero. */
} fraction;

static fraction scan_fraction(stern_reader *reader)
{
    fraction f = {0, 0};

    for (; is_digit(reader, 10); stern_advance(reader)) {
        f.digits++;
        if (stern_digit_value(reader->current) != 0)
            f.significant = f.digits;
    }
    return f;
}

/*
 * Moves the decimal point to the right by the exponent. The result counts as exact if a digit is
 * written for every place, as in 1.25E+02, and a double could have held all of those digits.
 * Otherwise a spreadsheet may have rounded it, as it does when it prints 1.23457E+11.
 */
static stern_verdict move_point(stern_numeral *numeral, fraction f)
{
    int64_t places = numeral->exponent;
    int64_t written = stern_smaller(places, f.digits);

    if (f.significant > places) {
        numeral->exponent = 0;
        return STERN_IS_FRACTION;
    }
    numeral->exponent = places - written;
    numeral->digits += written;
    numeral->is_plain &= written == 0;
    return places == 0 || (places == written && numeral->digits <= DBL_DIG) ? STERN_IS_WHOLE
                                                                            : STERN_IS_ROUNDED;
}

static stern_verdict scan_point_and_exponent(stern_reader *reader, stern_numeral *numeral,
                                             bool has_leading_zero)
{
    bool has_point = stern_accept(reader, '.');
    fraction f = has_point ? scan_fraction(reader) : (fraction){0, 0};
    stern_reader letter = *reader;
    bool scales_down = false;

    if (has_point && f.digits == 0)
        return STERN_IS_MALFORMED;
    if (accept_letter(reader, 'e')) {
        /* A text such as 03e8 is more likely to be hexadecimal that has lost its 0x. */
        if (has_leading_zero && !has_point && is_digit(reader, 10)) {
            *reader = letter;
            return STERN_IS_MALFORMED;
        }
        scales_down = stern_accept_sign(reader);
        if (!scan_exponent(reader, &numeral->exponent))
            return STERN_IS_MALFORMED;
    }
    if (numeral->digits == 0 && f.significant == 0)
        return STERN_IS_WHOLE;
    if (scales_down && numeral->exponent != 0) {
        numeral->exponent = 0;
        return STERN_IS_FRACTION;
    }
    return has_point ? move_point(numeral, f) : STERN_IS_WHOLE;
}

bool stern_scan_rust_suffix(stern_reader *reader)
{
    static const char *const sizes[] = {"8", "16", "32", "64", "128", "size"};
    stern_reader ahead = *reader;

    stern_accept(&ahead, '_');
    if (!stern_accept(&ahead, 'u') && !stern_accept(&ahead, 'i'))
        return false;
    for (size_t k = 0; k < sizeof sizes / sizeof sizes[0]; k++) {
        if (stern_accept_word(&ahead, sizes[k])) {
            *reader = ahead;
            return true;
        }
    }
    return false;
}

bool stern_scan_suffix(stern_reader *reader, bool may_be_octal)
{
    if (stern_scan_rust_suffix(reader))
        return true;
    if (may_be_octal)
        return false;
    if (stern_accept(reader, 'n'))
        return true;

    bool is_unsigned = accept_letter(reader, 'u');
    bool is_long = accept_letter(reader, 'l');
    if (is_long)
        accept_letter(reader, 'l');
    return is_unsigned || is_long;
}

static stern_verdict scan_any_format(stern_reader *reader, stern_literal *literal, bool is_operand)
{
    stern_numeral *numeral = &literal->numeral;
    bool has_leading_zero = stern_digit_value(reader->current) == 0;

    if (!is_operand && stern_accept(reader, '\\')) {
        /* PostgreSQL prints a bytea like this. An odd count means that digits were lost. */
        int64_t count = stern_accept(reader, 'x') ? scan_groups(reader, numeral, false) : 0;
        return count > 0 && count % 2 == 0 ? STERN_IS_WHOLE : STERN_IS_MALFORMED;
    }
    if (!is_operand && starts_colon_bytes(*reader))
        return scan_colon_bytes(reader, numeral) ? STERN_IS_WHOLE : STERN_IS_MALFORMED;

    numeral->base = scan_base(reader);
    int64_t count = scan_groups(reader, numeral, is_operand);
    if (count == 0)
        return STERN_IS_MALFORMED;

    literal->may_be_octal = numeral->base == 10 && has_leading_zero && count > 1;
    literal->is_bigint = reader->current == 'n';
    literal->has_suffix = stern_scan_suffix(reader, literal->may_be_octal);
    if (literal->has_suffix || numeral->base != 10)
        return STERN_IS_WHOLE;
    return scan_point_and_exponent(reader, numeral, has_leading_zero);
}

static stern_verdict scan_in_formula(stern_reader *reader, stern_numeral *numeral)
{
    const stern_reader start = *reader;

    numeral->base = scan_base(reader);

    int64_t count = stern_numeral_scan(numeral, reader);
    if (count == 0)
        return STERN_IS_MALFORMED;
    if (numeral->base != 10)
        return STERN_IS_WHOLE;
    if (count > stern_larger(numeral->digits, 1)) {
        *reader = start;
        return STERN_IS_MALFORMED;
    }
    if (!accept_letter(reader, 'e'))
        return STERN_IS_WHOLE;
    stern_accept(reader, '+');
    return scan_exponent(reader, &numeral->exponent) ? STERN_IS_WHOLE : STERN_IS_MALFORMED;
}

stern_literal stern_scan_literal(stern_reader *reader, stern_literal_place place)
{
    stern_literal literal = {.numeral.base = 16};

    literal.verdict = place == STERN_IN_FORMULA
                          ? scan_in_formula(reader, &literal.numeral)
                          : scan_any_format(reader, &literal, place == STERN_IN_EXPRESSION);
    return literal;
}

/* Returns whether the whole text is hexadecimal digits, with at least one letter among them. */
static bool looks_hexadecimal(stern_reader reader)
{
    bool has_letter = false;

    stern_skip_padding(&reader);
    stern_accept_sign(&reader);
    for (; is_digit(&reader, 16); stern_skip_padding(&reader)) {
        has_letter |= !is_digit(&reader, 10);
        stern_advance(&reader);
    }
    return has_letter && reader.current == STERN_END_OF_TEXT;
}

static const char *hint_for(const stern_spelling *text, stern_reader at)
{
    stern_reader after = at;

    stern_advance(&after);
    if (looks_hexadecimal(text->start))
        return "If it is hexadecimal, write 0x before it.";
    if (at.current == ':')
        return "Bytes between colons need two hexadecimal digits each, and there must be four or "
               "more.";
    if ((at.current == ',' || at.current == ' ') && is_digit(&after, 10))
        return "A comma or a space can only separate thousands, in threes.";
    return "Write decimal digits, or 0x and hexadecimal, or 0b and binary.";
}

bool stern_fail_spelling(const stern_spelling *text, stern_reader at, const char *hint)
{
    return STERN_FAIL(at.cx, STERN_MALFORMED, hint != NULL ? hint : hint_for(text, at),
                      "%s is %s: %s", text->name, text->is_formula ? "malformed" : "not an integer",
                      stern_describe_fault(text->start, at).text);
}

/* The message says how to write the same value so that it is accepted. */
static bool fail_rounded(const stern_spelling *text, const stern_numeral *numeral)
{
    char digits[SHOWN_DIGITS + 1] = "";
    char exact[SHOWN_DIGITS + 24] = "it with no point";

    if (numeral->digits <= SHOWN_DIGITS) {
        stern_numeral_gather(numeral, (unsigned char *)digits, numeral->digits, '0');
        const char *significant = digits + strspn(digits, "0");

        if (numeral->exponent > 0)
            (void)snprintf(exact, sizeof exact, "%se%" PRId64, significant, numeral->exponent);
        else
            (void)snprintf(exact, sizeof exact, "%s", significant);
    }
    return STERN_FAIL(
        text->start.cx, STERN_INVALID,
        "If not, go back to the source, and keep the column as text.",
        "%s may have been rounded by a spreadsheet or as floating point: %s. If it is "
        "exact, write %s",
        text->name, stern_quote(text->start, false).text, exact);
}

bool stern_check_literal(const stern_spelling *text, const stern_literal *literal, stern_reader end)
{
    const stern_numeral *numeral = &literal->numeral;
    stern_verdict verdict = literal->verdict;

    if (stern_numeral_is_too_big(numeral))
        return stern_fail_too_many_bits(end.cx, text->name);
    if (verdict == STERN_IS_MALFORMED)
        return stern_fail_spelling(text, end, NULL);
    if (verdict == STERN_IS_FRACTION)
        return STERN_FAIL(end.cx, STERN_INVALID, NULL, "%s is not written as a whole number: %s",
                          text->name, stern_quote(text->start, false).text);
    return verdict == STERN_IS_WHOLE || fail_rounded(text, numeral);
}
