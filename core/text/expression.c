/*
 * Parsing and evaluating an expression, which has this grammar:
 *
 *     whole   = sum | signed "<<" signed
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/" | "//") signed}
 *     signed  = ("+" | "-") signed | power
 *     power   = (literal | "(" whole ")") [("^" | "**") (signed | "{" whole "}")]
 *
 * The operands of << may have no operator but a sign outside parentheses, because languages
 * disagree on its precedence. The same parser runs twice: once to check the syntax, and once to
 * compute.
 *
 * The parser does not recurse, because GMP may need nearly all of a small thread's stack. Operators
 * that wait for their right operands, and brackets that are open, are kept in lists in the
 * context's memory instead. An operator is applied once the next one proves to bind no more
 * tightly.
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
    RAISE,
    NEGATE
} operation;

static const int precedence[] = {
    [NO_OPERATION] = 0, [SHIFT] = 1,        [ADD] = 2,    [SUBTRACT] = 2, [MULTIPLY] = 3,
    [DIVIDE] = 3,       [FLOOR_DIVIDE] = 3, [NEGATE] = 4, [RAISE] = 5};

/* An operator whose right operand is still being read. */
typedef struct waiting_operator {
    const struct waiting_operator *earlier;
    operation op;
    stern_int left;  /* NEGATE has no left operand. */
    stern_mark mark; /* This is the top of the memory before the left operand was read. */
} waiting_operator;

/* The text inside a pair of brackets, or else the whole expression. */
typedef struct group {
    const struct group *outer;
    const waiting_operator *waiting;
    int32_t closing;
    bool has_operator; /* The group has a binary operator other than <<. */
    stern_sighting shift;
    stern_mark mark; /* This is the top of the memory before the opening bracket. */
} group;

typedef struct parser {
    stern_context *cx;
    const stern_spelling *text;
    stern_reader reader;
    bool evaluates;
    int operators;
    int depth;
    group group;     /* This is the innermost group that is open. */
    stern_mark mark; /* This is the top of the memory before the latest operand was read. */
    stern_dialect_clues clues;
    stern_sighting slashes; /* This is the first // that is not in parentheses. */
} parser;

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
 * Applies the group's waiting operators to x, as far as they bind more tightly than the next one.
 * Each frees the memory of its operands, so a long sum needs no more memory than a short one.
 */
static bool apply_waiting(parser *p, operation next, stern_int *x)
{
    /* Powers group to the right, and nothing binds more tightly than they do. */
    while (next != RAISE && p->group.waiting != NULL &&
           precedence[p->group.waiting->op] >= precedence[next]) {
        const waiting_operator w = *p->group.waiting;
        const stern_int right = *x;

        p->group.waiting = w.earlier;
        p->mark = w.mark;
        *x = w.op == NEGATE ? stern_int_negated(right) : w.left;
        if (w.op != NEGATE &&
            !(compute(p, w.op, x, &right) && stern_int_keep_only(p->cx, x, &w.mark)))
            return false;
    }
    return true;
}

static bool add_waiting(parser *p, operation op, stern_int left)
{
    if (!p->evaluates)
        return true;

    waiting_operator *w = stern_allocate(p->cx, sizeof *w);
    if (w == NULL)
        return false;
    *w = (waiting_operator){p->group.waiting, op, left, p->mark};
    p->group.waiting = w;
    return true;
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
static bool open_group(parser *p, int32_t closing)
{
    if (++p->depth > STERN_MAX_NESTING)
        return STERN_FAIL(p->cx, STERN_TOO_BIG, NULL,
                          "%s is past the limit of %d nested parentheses", p->text->name,
                          STERN_MAX_NESTING);

    stern_mark mark = p->cx->top;
    group *outer = stern_allocate(p->cx, sizeof *outer);
    if (outer == NULL)
        return false;
    *outer = p->group;
    p->group = (group){.outer = outer, .closing = closing, .mark = mark};
    stern_advance(&p->reader);
    stern_skip_padding(&p->reader);
    return true;
}

/* Computes a group whose last operand is x. The reader is left before any closing bracket. */
static bool finish_group(parser *p, stern_int *x)
{
    if (!apply_waiting(p, NO_OPERATION, x))
        return false;
    if (!p->group.shift.is_seen || (!p->group.has_operator && p->reader.current != '<'))
        return true;
    return stern_fail_spelling(
        p->text, p->group.shift.at,
        "Languages disagree on how tightly << binds: beside another operator "
        "it needs parentheses, as in (1 << 255) - 19.");
}

static bool close_group(parser *p)
{
    if (!stern_accept(&p->reader, p->group.closing))
        return stern_fail_expression(p->text, p->reader);
    stern_skip_padding(&p->reader);
    p->depth--;
    p->mark = p->group.mark;
    p->group = *p->group.outer;
    return true;
}

/* Steps over any signs and opening parentheses, and then over a literal and its padding. */
static bool parse_operand(parser *p, stern_int *x)
{
    for (;;) {
        operation sign = accept_plus_or_minus(p);

        p->mark = p->cx->top;
        if (sign != NO_OPERATION) {
            if (!count_operator(p) ||
                (sign == SUBTRACT && !add_waiting(p, NEGATE, (stern_int){NULL, 0, false})))
                return false;
        } else if (p->reader.current != '(') {
            break;
        } else if (!open_group(p, ')')) {
            return false;
        }
    }
    if (!parse_literal(p, x))
        return false;
    stern_skip_padding(&p->reader);
    return true;
}

static operation accept_power(parser *p)
{
    const stern_reader at = p->reader;

    if (stern_accept(&p->reader, '^'))
        stern_note_sighting(&p->clues.caret, at);
    else if (at.current == '*' && stern_accept_word(&p->reader, "**"))
        stern_note_sighting(&p->clues.stars, at);
    else
        return NO_OPERATION;
    return RAISE;
}

/* A group may have only one <<. */
static operation accept_shift(parser *p)
{
    const stern_reader at = p->reader;

    if (p->group.shift.is_seen || at.current != '<' || !stern_accept_word(&p->reader, "<<"))
        return NO_OPERATION;
    stern_note_sighting(&p->group.shift, at);
    p->clues.has_shift = true;
    return SHIFT;
}

static operation accept_operator(parser *p, bool allows_power)
{
    operation op = allows_power ? accept_power(p) : NO_OPERATION;

    if (op == NO_OPERATION)
        op = accept_times_or_divide(p);
    if (op == NO_OPERATION)
        op = accept_plus_or_minus(p);
    p->group.has_operator |= op != NO_OPERATION;
    return op != NO_OPERATION ? op : accept_shift(p);
}

/* Steps over an expression and the padding after it. Sets x if the parser evaluates. */
static bool parse_whole(parser *p, stern_int *x)
{
    *x = (stern_int){NULL, 0, false};
    while (parse_operand(p, x)) {
        operation op = accept_operator(p, true);

        while (op == NO_OPERATION) {
            bool ends_exponent = p->group.closing == '}';

            if (!finish_group(p, x))
                return false;
            if (p->group.outer == NULL)
                return true;
            if (!close_group(p))
                return false;
            op = accept_operator(p, !ends_exponent);
        }
        if (!count_operator(p) || !apply_waiting(p, op, x) || !add_waiting(p, op, *x) ||
            (op == RAISE && p->reader.current == '{' && !open_group(p, '}')))
            return false;
    }
    return false;
}

static parser new_parser(const stern_spelling *text, stern_reader start, bool evaluates)
{
    return (parser){.cx = start.cx, .text = text, .reader = start, .evaluates = evaluates};
}

bool stern_skip_expression(const stern_spelling *text, stern_reader *reader)
{
    parser p = new_parser(text, *reader, false);
    stern_mark mark = p.cx->top;
    stern_int unused;
    bool is_valid = parse_whole(&p, &unused) && stern_check_dialect(text, &p.clues);

    stern_release(p.cx, &mark);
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
