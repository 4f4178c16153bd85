/*
 * Parsing and evaluating an expression, by recursive descent over this grammar:
 *
 *     whole   = sum | signed "<<" signed
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/" | "//") signed}
 *     signed  = ("+" | "-") signed | power
 *     power   = (literal | "(" whole ")") [("^" | "**") (signed | "{" whole "}")]
 *
 * The operands of << may have no operator but a sign outside parentheses, because languages
 * disagree on its precedence. The same parser runs twice: once to check the syntax, and once to
 * compute. It recurses only into brackets, so their limit also limits its use of the stack.
 */
#include "text/expression.h"

#include "arithmetic/integer.h"
#include "base/check.h"
#include "stern_assert.h"
#include "text/dialects.h"

typedef enum operation {
    NO_OPERATION,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    FLOOR_DIVIDE,
    SHIFT,
    RAISE
} operation;

typedef struct parser {
    stern_context *cx;
    const stern_spelling *text;
    stern_reader reader;
    bool evaluates;
    int operators;
    int depth;
    bool has_operator; /* The innermost parentheses have a binary operator other than <<. */
    stern_dialect_clues clues;
    stern_sighting slashes; /* This is the first // that is not in parentheses. */
} parser;

/* Steps over one rule of the grammar and the padding after it. Sets x if the parser evaluates. */
typedef bool rule(parser *p, stern_int *x);

static rule parse_whole;

static bool fail_at(const stern_spelling *text, stern_reader at)
{
    return stern_fail_spelling(text, at,
                               "An expression has integers, parentheses, and + - * / // ^ ** <<.");
}

bool stern_fail_expression(const stern_spelling *text, stern_reader at)
{
    stern_reader ahead = at;

    if (at.current == '(' || stern_is_times_sign(at.current) ||
        stern_accept_word(&ahead, "\\cdot") || stern_accept_word(&ahead, "\\times"))
        return stern_fail_spelling(text, at, "A product needs its *.");
    if (stern_is_digit(at.current))
        return stern_fail_spelling(
            text, at, "A product needs its *, and a number in an expression has no spaces in it.");
    return fail_at(text, at);
}

/* Counts the operator that was just read, and steps over the padding after it. */
static bool count_operator(parser *p)
{
    stern_skip_padding(&p->reader);
    return ++p->operators <= STERN_MAX_OPERATORS ||
           STERN_FAIL(p->cx, STERN_TOO_BIG, NULL, "%s is past the limit of %d operators",
                      p->text->name, STERN_MAX_OPERATORS);
}

static operation accept_plus_or_minus(parser *p)
{
    if (stern_accept(&p->reader, '+'))
        return ADD;
    return stern_accept_minus(&p->reader) ? SUBTRACT : NO_OPERATION;
}

static operation accept_times_or_divide(parser *p)
{
    const stern_reader at = p->reader;

    if (stern_accept(&p->reader, '*'))
        return MULTIPLY;
    if (!stern_accept(&p->reader, '/'))
        return NO_OPERATION;
    if (!stern_accept(&p->reader, '/'))
        return DIVIDE;
    if (p->depth == 0)
        stern_note_sighting(&p->slashes, at);
    return FLOOR_DIVIDE;
}

static bool fail_value(const parser *p, const char *problem)
{
    return STERN_FAIL(p->cx, STERN_INVALID, NULL, "%s is not a whole number, as it has %s: %s",
                      p->text->name, problem, stern_quote(p->text->start, false).text);
}

static bool divide(const parser *p, bool rounds_down, stern_int *x, const stern_int *y)
{
    stern_int rest;

    if (y->size == 0)
        return fail_value(p, "a division by zero");
    if (!stern_int_divide(p->cx, x, y, &rest))
        return false;
    if (rest.size > 0 && !rounds_down)
        return fail_value(p, "a division that is not exact");

    /* The quotient was rounded toward zero, which is upward if it is negative. */
    if (rest.size > 0 && rest.negative != y->negative)
        stern_int_add_small(x, x, -1);
    return true;
}

/* Replaces x with the result of the operation on x and y. */
static bool compute(const parser *p, operation op, stern_int *x, const stern_int *y)
{
    const char *name = p->text->name;
    stern_int addend = op == SUBTRACT ? stern_int_negated(*y) : *y;

    switch (op) {
    case MULTIPLY:
        return stern_int_times(p->cx, name, x, y);
    case DIVIDE:
    case FLOOR_DIVIDE:
        return divide(p, op == FLOOR_DIVIDE, x, y);
    case SHIFT:
        return y->negative ? fail_value(p, "a negative shift") : stern_int_shift(p->cx, name, x, y);
    case RAISE:
        return y->negative ? fail_value(p, "a negative exponent")
                           : stern_int_raise(p->cx, name, x, y);
    default:
        STERN_ASSERT(op == ADD || op == SUBTRACT);
        return stern_int_plus(p->cx, name, x, &addend);
    }
}

/*
 * Parses the right operand, and replaces the left operand x with the result. Everything else that
 * was allocated since the mark is freed, so a long sum needs no more memory than a short one.
 */
static bool apply(parser *p, operation op, rule *parse_right, stern_int *x, const stern_mark *mark)
{
    stern_int y;

    p->has_operator |= op != SHIFT;
    return count_operator(p) && parse_right(p, &y) &&
           (!p->evaluates || (compute(p, op, x, &y) && stern_int_keep_only(p->cx, x, mark)));
}

static bool parse_literal(parser *p, stern_int *x)
{
    const stern_reader start = p->reader;
    const stern_literal literal = stern_scan_literal(&p->reader, true);

    if (literal.verdict == STERN_IS_MALFORMED && !stern_numeral_is_too_big(&literal.numeral))
        return fail_at(p->text, p->reader);
    stern_note_literal(&p->clues, &literal, start, p->reader);
    return stern_check_literal(p->text, &literal, p->reader) &&
           (!p->evaluates || (stern_numeral_convert(p->cx, &literal.numeral, x) &&
                              stern_check_integer(p->cx, p->text->name, x)));
}

/* The reader must be at the opening bracket. */
static bool parse_brackets(parser *p, int32_t closing, stern_int *x)
{
    bool had_operator = p->has_operator;

    if (++p->depth > STERN_MAX_NESTING)
        return STERN_FAIL(p->cx, STERN_TOO_BIG, NULL,
                          "%s is past the limit of %d nested parentheses", p->text->name,
                          STERN_MAX_NESTING);
    stern_advance(&p->reader);
    stern_skip_padding(&p->reader);
    if (!parse_whole(p, x))
        return false;
    if (!stern_accept(&p->reader, closing))
        return stern_fail_expression(p->text, p->reader);
    stern_skip_padding(&p->reader);
    p->depth--;
    p->has_operator = had_operator;
    return true;
}

/* Steps over any number of signs, and sets *negative to whether they make a minus together. */
static bool parse_signs(parser *p, bool *negative)
{
    *negative = false;
    for (operation sign; (sign = accept_plus_or_minus(p)) != NO_OPERATION;) {
        if (!count_operator(p))
            return false;
        *negative ^= sign == SUBTRACT;
    }
    return true;
}

static bool accept_power(parser *p)
{
    const stern_reader at = p->reader;

    if (stern_accept(&p->reader, '^'))
        stern_note_sighting(&p->clues.caret, at);
    else if (at.current == '*' && stern_accept_word(&p->reader, "**"))
        stern_note_sighting(&p->clues.stars, at);
    else
        return false;
    p->has_operator = true;
    return true;
}

/* A power whose exponent is still being read. The exponent may itself be such a power. */
typedef struct open_power {
    const struct open_power *outer;
    stern_int base;
    bool negative;   /* A minus stands before the base, and so applies to the whole power. */
    stern_mark mark; /* This is the top of the memory before the base was read. */
} open_power;

/* Given the innermost exponent in x, computes the powers from right to left. */
static bool close_powers(const parser *p, const open_power *innermost, stern_int *x)
{
    while (innermost != NULL) {
        const open_power power = *innermost;
        const stern_int exponent = *x;

        *x = power.base;
        if (!compute(p, RAISE, x, &exponent) || !stern_int_keep_only(p->cx, x, &power.mark))
            return false;
        if (power.negative)
            *x = stern_int_negated(*x);
        innermost = power.outer;
    }
    return true;
}

/*
 * A chain such as 2^-3^4 may have a thousand operators, which is too deep for recursion on a small
 * stack. Its open powers therefore wait in a list in the context's memory.
 */
static bool parse_signed(parser *p, stern_int *x)
{
    const open_power *innermost = NULL;
    bool negative;

    for (;;) {
        stern_mark mark = p->cx->top;

        if (!parse_signs(p, &negative) ||
            !(p->reader.current == '(' ? parse_brackets(p, ')', x) : parse_literal(p, x)))
            return false;
        stern_skip_padding(&p->reader);
        if (!accept_power(p))
            break;
        if (!count_operator(p))
            return false;
        if (p->evaluates) {
            open_power *power = stern_allocate(p->cx, sizeof *power);

            if (power == NULL)
                return false;
            *power = (open_power){innermost, *x, negative, mark};
            innermost = power;
        }
        if (p->reader.current == '{')
            return parse_brackets(p, '}', x) && close_powers(p, innermost, x);
    }
    if (p->evaluates && negative)
        *x = stern_int_negated(*x);
    return close_powers(p, innermost, x);
}

/* Parses operands with operators of one precedence between them, and works from left to right. */
static bool parse_chain(parser *p, operation (*accept_operator)(parser *), rule *parse_operand,
                        stern_int *x)
{
    stern_mark mark = p->cx->top;

    if (!parse_operand(p, x))
        return false;
    for (operation op = accept_operator(p); op != NO_OPERATION; op = accept_operator(p))
        if (!apply(p, op, parse_operand, x, &mark))
            return false;
    return true;
}

static bool parse_product(parser *p, stern_int *x)
{
    return parse_chain(p, accept_times_or_divide, parse_signed, x);
}

static bool parse_sum(parser *p, stern_int *x)
{
    return parse_chain(p, accept_plus_or_minus, parse_product, x);
}

static bool parse_whole(parser *p, stern_int *x)
{
    stern_mark mark = p->cx->top;

    p->has_operator = false;
    if (!parse_sum(p, x))
        return false;

    const stern_reader shift = p->reader;
    if (!stern_accept_word(&p->reader, "<<"))
        return true;
    p->clues.has_shift = true;
    if (!apply(p, SHIFT, parse_sum, x, &mark))
        return false;
    if (!p->has_operator && p->reader.current != '<')
        return true;
    return stern_fail_spelling(
        p->text, shift,
        "Languages disagree on how tightly << binds: beside another operator "
        "it needs parentheses, as in (1 << 255) - 19.");
}

static parser new_parser(const stern_spelling *text, stern_reader start, bool evaluates)
{
    return (parser){.cx = start.cx, .text = text, .reader = start, .evaluates = evaluates};
}

bool stern_skip_expression(const stern_spelling *text, stern_reader *reader)
{
    parser p = new_parser(text, *reader, false);
    stern_int unused;
    bool is_valid = parse_whole(&p, &unused) && stern_check_dialect(text, &p.clues);

    *reader = p.reader;
    return is_valid && p.cx->status == STERN_OK;
}

/*
 * Computes a part of the text as if it stood alone, and returns whether it has a value. A part that
 * has none is not a failure. Running out of memory or being stopped is one, and stays in the
 * context.
 */
static bool evaluate_part(const stern_spelling *text, stern_reader part, stern_int *x)
{
    parser p = new_parser(text, part, true);

    stern_skip_padding(&p.reader);
    if (p.cx->status == STERN_OK && parse_whole(&p, x))
        return p.cx->status == STERN_OK;
    if (p.cx->status != STERN_NO_MEMORY && p.cx->status != STERN_STOPPED)
        p.cx->status = STERN_OK;
    return false;
}

/* Returns a reader that ends before the next occurrence of an ASCII word, if there is one. */
static stern_reader cut_before(stern_reader reader, const char *word)
{
    for (stern_reader at = reader; at.current != STERN_END_OF_TEXT; stern_advance(&at)) {
        stern_reader after = at;

        if (stern_accept_word(&after, word))
            return stern_text_before(reader, at);
    }
    return reader;
}

/* Returns whether a part of the text has this value. */
static bool part_equals(const stern_spelling *text, stern_reader part, const stern_int *value)
{
    stern_mark mark = part.cx->top;
    stern_int x;
    bool is_equal = evaluate_part(text, part, &x) && stern_int_compare(&x, value) == 0;

    stern_release(part.cx, &mark);
    return is_equal;
}

/*
 * In Python // divides, but in C it starts a comment. It is taken for a comment if what follows it
 * has the same value as what precedes it, as in 65537 // 2^16+1. That is a failure, unless the
 * quotient happens to have this value too. The comment may end with the text, with its line, or at
 * another //.
 */
static bool check_slashes(const stern_spelling *text, stern_reader start, stern_reader slashes,
                          const stern_int *quotient)
{
    stern_reader comment = slashes;
    stern_int value;

    stern_accept_word(&comment, "//");
    if (!evaluate_part(text, stern_text_before(start, slashes), &value) ||
        stern_int_compare(&value, quotient) == 0)
        return start.cx->status == STERN_OK;

    const stern_reader line = cut_before(cut_before(comment, "\n"), "\r");
    const stern_reader phrase = cut_before(line, "//");
    if (part_equals(text, comment, &value) ||
        (line.end != comment.end && part_equals(text, line, &value)) ||
        (phrase.end != line.end && part_equals(text, phrase, &value)))
        return stern_fail_spelling(
            text, slashes,
            "The same value stands on both sides of //, so it looks like a "
            "comment. Remove the comment, or put the division in parentheses.");
    return start.cx->status == STERN_OK;
}

bool stern_evaluate_expression(const stern_spelling *text, stern_reader start, stern_int *x)
{
    parser p = new_parser(text, start, true);

    if (!parse_whole(&p, x) || p.cx->status != STERN_OK)
        return false;
    if (!p.slashes.is_seen)
        return true;

    stern_mark mark = p.cx->top;
    bool is_division = check_slashes(text, start, p.slashes.at, x);
    stern_release(p.cx, &mark);
    return is_division;
}
