/*
 * The parser of integer expressions and of formulas, which have this grammar:
 *
 *     whole   = sum | signed "<<" signed
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/" | "//" | "%") signed}
 *     signed  = ("+" | "-") signed | power
 *     power   = (literal | "x" | "y" | "(" whole ")") [("^" | "**") (signed | "{" whole "}")]
 *
 * Only a formula may have % and the variables. The operands of << may have no operator but a sign
 * outside parentheses, because languages disagree on its precedence. The same parser runs twice:
 * once to check the syntax, and once to write the steps of a program.
 *
 * The parser does not recurse, because GMP may need nearly all of a small thread's stack. Operators
 * that wait for their right operands, and brackets that are open, are kept in lists in the
 * context's memory instead. An operator joins the program once the next one proves to bind no more
 * tightly.
 */
#include "text/expression.h"

#include "arithmetic/natural.h"
#include "base/check.h"
#include "stern_assert.h"
#include "text/dialects.h"

#define NUMBER_HINT                                                                                \
    "A number in a formula is like 255, 0xff, 0b11 or 1e30, with no separator, point, suffix or "  \
    "leading zero."

static const int precedence[] = {
    [STERN_DO_NOTHING] = 0,      [STERN_DO_SHIFT] = 1,     [STERN_DO_ADD] = 2,
    [STERN_DO_SUBTRACT] = 2,     [STERN_DO_MULTIPLY] = 3,  [STERN_DO_DIVIDE] = 3,
    [STERN_DO_FLOOR_DIVIDE] = 3, [STERN_DO_REMAINDER] = 3, [STERN_DO_NEGATE] = 4,
    [STERN_DO_RAISE] = 5};

/* The text inside a pair of brackets, or else the whole expression. */
typedef struct group {
    const struct group *outer;
    stern_program_step
        *waiting; /* These operators still lack their right operands. The latest is first. */
    int32_t closing;
    bool has_operator; /* The group has a binary operator other than <<. */
    stern_sighting shift;
} group;

typedef struct parser {
    stern_context *cx;
    const stern_spelling *text;
    stern_reader reader;
    stern_program *program; /* This is NULL while the parser only checks the syntax. */
    stern_program_step *last_step;
    int stacked; /* The steps so far leave this many values on the stack. */
    int operators;
    int depth;
    group group; /* This is the innermost group that is open. */
    stern_dialect_clues clues;
    stern_sighting slashes; /* This is the first // that is not in parentheses. */
} parser;

static const char *hint_for_formula(int32_t c)
{
    if (stern_is_letter(c))
        return "The only variables are x and y, and a product needs its *.";
    if (stern_is_one_of(c, "._,"))
        return NUMBER_HINT;
    return "A formula has integers, x and y, parentheses, and + - * / // % ^ ** <<.";
}

static bool fail_at(const stern_spelling *text, stern_reader at)
{
    return stern_fail_spelling(
        text, at,
        text->is_formula ? hint_for_formula(at.current)
                         : "An expression has integers, parentheses, and + - * / // ^ ** <<.");
}

/* Returns the step that pushes the variable at the reader, or STERN_DO_NOTHING if there is none. */
static stern_instruction variable_at(stern_reader reader)
{
    int32_t letter = stern_lower_case(reader.current);

    stern_advance(&reader);
    if ((letter != 'x' && letter != 'y') || stern_is_name_character(reader.current))
        return STERN_DO_NOTHING;
    return letter == 'x' ? STERN_PUSH_X : STERN_PUSH_Y;
}

bool stern_fail_expression(const stern_spelling *text, stern_reader at)
{
    stern_reader ahead = at;

    if (at.current == '(' || stern_is_times_sign(at.current) ||
        (text->is_formula && variable_at(at) != STERN_DO_NOTHING) ||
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

static stern_instruction accept_plus_or_minus(parser *p)
{
    if (stern_accept(&p->reader, '+'))
        return STERN_DO_ADD;
    return stern_accept_minus(&p->reader) ? STERN_DO_SUBTRACT : STERN_DO_NOTHING;
}

static stern_instruction accept_times_or_divide(parser *p)
{
    const stern_reader at = p->reader;

    if (stern_accept(&p->reader, '*'))
        return STERN_DO_MULTIPLY;
    if (p->text->is_formula && stern_accept(&p->reader, '%'))
        return STERN_DO_REMAINDER;
    if (!stern_accept(&p->reader, '/'))
        return STERN_DO_NOTHING;
    if (!stern_accept(&p->reader, '/'))
        return STERN_DO_DIVIDE;
    if (p->depth == 0)
        stern_note_sighting(&p->slashes, at);
    return STERN_DO_FLOOR_DIVIDE;
}

/* Returns a step that is not yet in the program, or NULL on failure. */
static stern_program_step *new_step(parser *p, stern_instruction instruction,
                                    stern_program_step *next)
{
    stern_program_step *step = stern_allocate(p->cx, sizeof *step);

    if (step != NULL)
        *step = (stern_program_step){.next = next, .instruction = instruction};
    return step;
}

static void append_step(parser *p, stern_program_step *step)
{
    if (p->last_step == NULL)
        p->program->first = step;
    else
        p->last_step->next = step;
    p->last_step = step;
    step->next = NULL;
    p->stacked += (step->instruction < STERN_DO_NEGATE) - (step->instruction > STERN_DO_NEGATE);
    p->program->depth = (int)stern_larger(p->program->depth, p->stacked);
    p->program->uses_y |= step->instruction == STERN_PUSH_Y;
}

/* Appends the group's waiting operators, as far as they bind more tightly than the next one. */
static void append_waiting(parser *p, stern_instruction next)
{
    /* Powers group to the right, and nothing binds more tightly than they do. */
    while (next != STERN_DO_RAISE && p->group.waiting != NULL &&
           precedence[p->group.waiting->instruction] >= precedence[next]) {
        stern_program_step *step = p->group.waiting;

        p->group.waiting = step->next;
        append_step(p, step);
    }
}

static bool add_waiting(parser *p, stern_instruction instruction)
{
    if (p->program == NULL)
        return true;
    p->group.waiting = new_step(p, instruction, p->group.waiting);
    return p->group.waiting != NULL;
}

static bool append_operand(parser *p, stern_instruction instruction)
{
    stern_program_step *step = new_step(p, instruction, NULL);

    if (step != NULL)
        append_step(p, step);
    return step != NULL;
}

static bool append_number(parser *p, stern_numeral numeral)
{
    if (!append_operand(p, STERN_PUSH_NUMBER))
        return false;

    stern_program_step *step = p->last_step;
    step->zeros = numeral.digits > 0 ? (int32_t)numeral.exponent : 0;
    numeral.exponent = 0;
    return stern_numeral_convert(p->cx, &numeral, &step->digits) &&
           stern_check_integer(p->cx, p->text->name, &step->digits);
}

static bool parse_literal(parser *p)
{
    const stern_reader start = p->reader;
    const stern_literal literal = stern_scan_literal(
        &p->reader, p->text->is_formula ? STERN_IN_FORMULA : STERN_IN_EXPRESSION);

    if (literal.verdict == STERN_IS_MALFORMED && !stern_numeral_is_too_big(&literal.numeral))
        return p->text->is_formula && stern_is_digit(start.current)
                   ? stern_fail_spelling(p->text, p->reader, NUMBER_HINT)
                   : fail_at(p->text, p->reader);
    stern_note_literal(&p->clues, &literal, start, p->reader);
    return stern_check_literal(p->text, &literal, p->reader) &&
           (p->program == NULL || append_number(p, literal.numeral));
}

static bool parse_literal_or_variable(parser *p)
{
    stern_instruction variable = p->text->is_formula ? variable_at(p->reader) : STERN_DO_NOTHING;

    if (variable == STERN_DO_NOTHING)
        return parse_literal(p);
    stern_advance(&p->reader);
    return p->program == NULL || append_operand(p, variable);
}

/* The reader must be at the opening bracket. */
static bool open_group(parser *p, int32_t closing)
{
    if (++p->depth > STERN_MAX_NESTING)
        return STERN_FAIL(p->cx, STERN_TOO_BIG, NULL,
                          "%s is past the limit of %d nested parentheses", p->text->name,
                          STERN_MAX_NESTING);

    group *outer = stern_allocate(p->cx, sizeof *outer);
    if (outer == NULL)
        return false;
    *outer = p->group;
    p->group = (group){.outer = outer, .closing = closing};
    stern_advance(&p->reader);
    stern_skip_padding(&p->reader);
    return true;
}

/* Ends a group after its last operand. The reader is left before any closing bracket. */
static bool finish_group(parser *p)
{
    append_waiting(p, STERN_DO_NOTHING);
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
    p->group = *p->group.outer;
    return true;
}

/* Steps over any signs and opening parentheses, and then over a literal or a variable. */
static bool parse_operand(parser *p)
{
    for (;;) {
        stern_instruction sign = accept_plus_or_minus(p);

        if (sign != STERN_DO_NOTHING) {
            if (!count_operator(p) ||
                (sign == STERN_DO_SUBTRACT && !add_waiting(p, STERN_DO_NEGATE)))
                return false;
        } else if (p->reader.current != '(') {
            break;
        } else if (!open_group(p, ')')) {
            return false;
        }
    }
    if (!parse_literal_or_variable(p))
        return false;
    stern_skip_padding(&p->reader);
    return true;
}

static stern_instruction accept_power(parser *p)
{
    const stern_reader at = p->reader;

    if (stern_accept(&p->reader, '^'))
        stern_note_sighting(&p->clues.caret, at);
    else if (at.current == '*' && stern_accept_word(&p->reader, "**"))
        stern_note_sighting(&p->clues.stars, at);
    else
        return STERN_DO_NOTHING;
    return STERN_DO_RAISE;
}

/* A group may have only one <<. */
static stern_instruction accept_shift(parser *p)
{
    const stern_reader at = p->reader;

    if (p->group.shift.is_seen || at.current != '<' || !stern_accept_word(&p->reader, "<<"))
        return STERN_DO_NOTHING;
    stern_note_sighting(&p->group.shift, at);
    p->clues.has_shift = true;
    return STERN_DO_SHIFT;
}

static stern_instruction accept_operator(parser *p, bool allows_power)
{
    stern_instruction op = allows_power ? accept_power(p) : STERN_DO_NOTHING;

    if (op == STERN_DO_NOTHING)
        op = accept_times_or_divide(p);
    if (op == STERN_DO_NOTHING)
        op = accept_plus_or_minus(p);
    p->group.has_operator |= op != STERN_DO_NOTHING;
    return op != STERN_DO_NOTHING ? op : accept_shift(p);
}

/* Steps over an expression and the padding after it. */
static bool parse_whole(parser *p)
{
    while (parse_operand(p)) {
        stern_instruction op = accept_operator(p, true);

        while (op == STERN_DO_NOTHING) {
            bool ends_exponent = p->group.closing == '}';

            if (!finish_group(p))
                return false;
            if (p->group.outer == NULL)
                return true;
            if (!close_group(p))
                return false;
            op = accept_operator(p, !ends_exponent);
        }
        append_waiting(p, op);
        if (!count_operator(p) || !add_waiting(p, op) ||
            (op == STERN_DO_RAISE && p->reader.current == '{' && !open_group(p, '}')))
            return false;
    }
    return false;
}

static parser new_parser(const stern_spelling *text, stern_reader start, stern_program *program)
{
    if (program != NULL)
        *program = (stern_program){.first = NULL};
    return (parser){.cx = start.cx, .text = text, .reader = start, .program = program};
}

bool stern_skip_expression(const stern_spelling *text, stern_reader *reader)
{
    parser p = new_parser(text, *reader, NULL);
    stern_mark mark = p.cx->top;
    bool is_valid = parse_whole(&p) && stern_check_dialect(text, &p.clues);

    stern_release(p.cx, &mark);
    *reader = p.reader;
    return is_valid && p.cx->status == STERN_OK;
}

bool stern_parse_formula(const stern_spelling *text, stern_program *program)
{
    parser p = new_parser(text, text->start, program);

    stern_skip_padding(&p.reader);

    stern_reader end = p.reader;
    return stern_skip_expression(text, &end) &&
           (end.current == STERN_END_OF_TEXT || stern_fail_expression(text, end)) &&
           parse_whole(&p) && p.cx->status == STERN_OK;
}

static bool parse_and_run(parser *p, stern_int *x)
{
    stern_value value;

    if (!parse_whole(p) || p->cx->status != STERN_OK ||
        !stern_run_program(p->text, p->program, NULL, &value))
        return false;
    *x = value.integer;
    return true;
}

/*
 * Computes a part of the text as if it stood alone, and returns whether it has a value. A part that
 * has none is not a failure. Running out of memory or being stopped is one, and stays in the
 * context.
 */
static bool evaluate_part(const stern_spelling *text, stern_reader part, stern_int *x)
{
    stern_program program;
    parser p = new_parser(text, part, &program);

    stern_skip_padding(&p.reader);
    if (p.cx->status == STERN_OK && parse_and_run(&p, x))
        return true;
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
    stern_program program;
    parser p = new_parser(text, start, &program);

    if (!parse_and_run(&p, x))
        return false;
    if (!p.slashes.is_seen)
        return true;

    stern_mark mark = p.cx->top;
    bool is_division = check_slashes(text, start, p.slashes.at, x);
    stern_release(p.cx, &mark);
    return is_division;
}
