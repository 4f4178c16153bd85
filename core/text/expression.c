/*
 * Parsing and evaluating an expression, by recursive descent.
 *
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed}
 *     signed  = ("+" | "-") signed | power
 *     power   = (literal | "(" sum ")") [("^" | "**") signed]
 */
#include "text/expression.h"

#include "arithmetic/integer.h"
#include "base/check.h"

typedef struct parser {
    stern_context *cx;
    const stern_spelling *text;
    stern_reader reader;
    bool evaluates;
    int operators;
    int depth;
} parser;

typedef bool rule(parser *p, stern_int *x);

static rule parse_sum;
static rule parse_signed;

static bool count_operator(parser *p)
{
    stern_skip_padding(&p->reader);
    return ++p->operators <= STERN_MAX_OPERATORS ||
           STERN_FAIL(p->cx, STERN_TOO_BIG, NULL, "%s is past the limit of %d operators",
                      p->text->name, STERN_MAX_OPERATORS);
}

static bool accept_power(parser *p)
{
    stern_reader ahead = p->reader;

    if (!stern_accept(&ahead, '^') &&
        !(stern_accept(&ahead, '*') && ahead.current == '*' && stern_accept(&ahead, '*')))
        return false;
    p->reader = ahead;
    return true;
}

/* Steps over one of two operators and returns it, or returns 0. */
static char accept_operator(parser *p, const char *choices)
{
    int32_t c = p->reader.current == STERN_MINUS_SIGN ? '-' : p->reader.current;

    if (c != choices[0] && c != choices[1])
        return 0;
    stern_advance(&p->reader);
    return (char)c;
}

static bool fail_value(const parser *p, const char *problem)
{
    return STERN_FAIL(p->cx, STERN_INVALID, NULL, "%s is not a whole number, as it has %s: %s",
                      p->text->name, problem, stern_quote(p->text->start, false).text);
}

static bool compute(const parser *p, char symbol, stern_int *x, const stern_int *y)
{
    const char *name = p->text->name;
    stern_int addend = symbol == '-' ? stern_int_negated(*y) : *y;
    stern_int rest;

    switch (symbol) {
    case '*':
        return stern_int_times(p->cx, name, x, y);
    case '/':
        if (y->size == 0)
            return fail_value(p, "a division by zero");
        return stern_int_divide(p->cx, x, y, &rest) &&
               (rest.size == 0 || fail_value(p, "a division that is not exact"));
    case '^':
        return y->negative ? fail_value(p, "a negative exponent")
                           : stern_int_raise(p->cx, name, x, y);
    default:
        return stern_int_plus(p->cx, name, x, &addend);
    }
}

/* Parses the right operand and makes x the result, which alone stays of all since the mark. */
static bool apply(parser *p, char symbol, rule *parse_right, stern_int *x, const stern_mark *mark)
{
    stern_int y;

    return count_operator(p) && parse_right(p, &y) &&
           (!p->evaluates || (compute(p, symbol, x, &y) && stern_int_keep_only(p->cx, x, mark)));
}

static bool parse_literal(parser *p, stern_int *x)
{
    stern_numeral numeral;
    stern_verdict verdict = stern_scan_literal(&p->reader, &numeral, true);

    return stern_check_literal(p->text, &numeral, verdict, p->reader) &&
           (!p->evaluates || (stern_numeral_convert(p->cx, &numeral, x) &&
                              stern_check_integer(p->cx, p->text->name, x)));
}

static bool parse_parenthesis(parser *p, stern_int *x)
{
    if (++p->depth > STERN_MAX_NESTING)
        return STERN_FAIL(p->cx, STERN_TOO_BIG, NULL,
                          "%s is past the limit of %d nested parentheses", p->text->name,
                          STERN_MAX_NESTING);
    stern_skip_padding(&p->reader);
    if (!parse_sum(p, x))
        return false;
    p->depth--;
    return stern_accept(&p->reader, ')') || stern_fail_spelling(p->text, p->reader);
}

static bool parse_power(parser *p, stern_int *x)
{
    stern_mark mark = p->cx->top;

    if (!(stern_accept(&p->reader, '(') ? parse_parenthesis(p, x) : parse_literal(p, x)))
        return false;
    stern_skip_padding(&p->reader);
    return !accept_power(p) || apply(p, '^', parse_signed, x, &mark);
}

static bool parse_signed(parser *p, stern_int *x)
{
    char sign = accept_operator(p, "+-");

    if (sign == 0)
        return parse_power(p, x);
    if (!count_operator(p) || !parse_signed(p, x))
        return false;
    if (p->evaluates && sign == '-')
        *x = stern_int_negated(*x);
    return true;
}

static bool parse_chain(parser *p, const char *operators, rule *parse_operand, stern_int *x)
{
    stern_mark mark = p->cx->top;
    bool is_good = parse_operand(p, x);

    for (char found; is_good && (found = accept_operator(p, operators)) != 0;)
        is_good = apply(p, found, parse_operand, x, &mark);
    return is_good;
}

static bool parse_product(parser *p, stern_int *x)
{
    return parse_chain(p, "*/", parse_signed, x);
}

static bool parse_sum(parser *p, stern_int *x)
{
    return parse_chain(p, "+-", parse_product, x);
}

bool stern_scan_expression(const stern_spelling *text, stern_reader *reader, stern_int *x)
{
    parser p = {reader->cx, text, *reader, x != NULL, 0, 0};
    stern_int unused;
    bool is_good = parse_sum(&p, x != NULL ? x : &unused);

    *reader = p.reader;
    return is_good && p.cx->status == STERN_OK;
}
