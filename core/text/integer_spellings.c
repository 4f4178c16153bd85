/*
 * Reading a whole text as an integer.
 *
 * The text may have padding, quotes and a final semicolon or comma around the integer. What is
 * inside is tried as a signed literal first. If it is not one, it is read as an expression, unless
 * it looks like a date or the like.
 */
#include "base/check.h"
#include "text/expression.h"
#include "text/likeness.h"
#include "text/plain_decimal.h"

/* A text of up to this many plain digits is far within the limit, so it needs no scanning. */
#define MAX_QUICK_DIGITS 4096

/* Steps over what may come before the integer, and returns whether a closing quote must follow. */
static bool skip_opening(stern_reader *reader)
{
    stern_skip_padding(reader);

    /* A spreadsheet protects a long number from rounding by writing it as ="123" or as '123. */
    bool is_quoted = stern_accept_word(reader, "=\"") || stern_accept(reader, '"');
    if (!is_quoted)
        stern_accept(reader, '\'');
    stern_skip_padding(reader);
    return is_quoted;
}

/* Steps over what may come after the integer, and returns whether nothing else follows. */
static bool skip_closing(stern_reader *reader, bool is_quoted)
{
    stern_skip_padding(reader);
    if (is_quoted && !stern_accept(reader, '"'))
        return false;
    stern_skip_padding(reader);

    stern_reader ahead = *reader;
    if (stern_accept(&ahead, ';') || stern_accept(&ahead, ','))
        stern_skip_padding(&ahead);
    return ahead.current == STERN_END_OF_TEXT;
}

/* Checks all the syntax first, so that a typing error is reported without a long computation. */
static bool read_expression(const stern_spelling *text, stern_reader start, bool is_quoted,
                            stern_int *x)
{
    stern_reader end = start;

    return stern_skip_expression(text, &end) &&
           (skip_closing(&end, is_quoted) || stern_fail_expression(text, end)) &&
           stern_evaluate_expression(text, start, x);
}

static bool read_any_format(stern_context *cx, const char *name, stern_text text, stern_int *x)
{
    const stern_spelling spelling = {name, stern_read(cx, text), .is_formula = false};
    stern_reader inside = spelling.start;
    bool is_quoted = skip_opening(&inside);

    stern_reader reader = inside;
    bool negative = stern_accept_sign(&reader);
    stern_literal literal = stern_scan_literal(&reader, STERN_BY_ITSELF);

    if (literal.verdict != STERN_IS_MALFORMED && !skip_closing(&reader, is_quoted))
        literal.verdict = STERN_IS_MALFORMED;
    if (literal.verdict == STERN_IS_MALFORMED && !stern_numeral_is_too_big(&literal.numeral)) {
        stern_likeness likeness = stern_likeness_of(inside);

        if (likeness == STERN_LIKE_AN_EXPRESSION)
            return read_expression(&spelling, inside, is_quoted, x);
        return stern_fail_spelling(&spelling, reader, stern_hint_for_likeness(likeness));
    }

    literal.numeral.negative = negative;
    return stern_check_literal(&spelling, &literal, reader) &&
           stern_numeral_convert(cx, &literal.numeral, x) && stern_check_integer(cx, name, x);
}

bool stern_int_from_text(stern_context *cx, const char *name, stern_text text, stern_int *x)
{
    const unsigned char *bytes = (const unsigned char *)text.data;

    if (text.size == 0 || text.size > MAX_QUICK_DIGITS ||
        stern_decimal_span(bytes, text.size) < text.size)
        return read_any_format(cx, name, text, x);

    /* Converting costs about one unit of work for each digit. */
    return stern_spend(cx, (int64_t)text.size) && stern_nat_from_decimal(cx, x, bytes, text.size);
}
