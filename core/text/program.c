/* Running the steps of an expression or a formula. */
#include "text/program.h"

#include "arithmetic/rational.h"
#include "base/check.h"

/* A step on short numbers costs about this many units of work. */
#define WORK_PER_STEP 16

typedef struct operand {
    stern_rational value;
    stern_mark mark; /* This is the top of the memory before the value was computed. */
} operand;

typedef struct machine {
    stern_context *cx;
    const stern_spelling *text;
    const char *name; /* This is what the message calls a value that is past the limit. */
    stern_int one;
} machine;

static bool fail(const machine *m, const char *problem)
{
    return STERN_FAIL(m->cx, STERN_INVALID, NULL, "%s %s %s: %s", m->text->name,
                      m->text->is_formula ? "has" : "is not a whole number, as it has", problem,
                      stern_quote(m->text->start, false).text);
}

static bool push_number(const machine *m, const stern_program_step *step, stern_int *x)
{
    mp_limb_t zeros = (mp_limb_t)step->zeros;
    const stern_int exponent = stern_nat_of_limbs(&zeros, 1);

    *x = step->digits;
    return zeros == 0 ||
           (stern_int_from_int64(m->cx, 10, x) && stern_int_raise(m->cx, m->name, x, &exponent) &&
            stern_int_times(m->cx, m->name, x, &step->digits));
}

/* Replaces x with the quotient of x and y, rounded down, or with the remainder of that division. */
static bool divide_down(const machine *m, bool wants_remainder, stern_int *x, const stern_int *y)
{
    stern_int rest;

    if (!stern_int_divide(m->cx, x, y, &rest))
        return false;

    /* The quotient was rounded toward zero, which is upward if it is negative. */
    bool is_too_high = rest.size > 0 && rest.negative != y->negative;
    if (wants_remainder) {
        *x = rest;
        return !is_too_high || stern_int_plus(m->cx, m->name, x, y);
    }
    if (is_too_high)
        stern_int_add_small(x, x, -1);
    return true;
}

/* An exact division of integers, which is the usual case, needs no greatest common divisor. */
static bool divide(const machine *m, bool is_last, stern_rational *x, const stern_rational *y)
{
    if (stern_rational_is_whole(x) && stern_rational_is_whole(y)) {
        stern_int quotient = x->numerator;
        stern_int rest;

        if (!stern_int_divide(m->cx, &quotient, &y->numerator, &rest))
            return false;
        if (rest.size == 0) {
            x->numerator = quotient;
            return true;
        }
        if (!m->text->is_formula)
            return fail(m, "a division that is not exact");

        /* A final value that is a fraction becomes NULL, so it need not be in lowest terms. */
        if (is_last) {
            x->denominator = y->numerator;
            return true;
        }
    }

    const stern_rational inverse = stern_rational_inverse(y);
    return stern_rational_times(m->cx, m->name, x, &inverse);
}

static bool raise_to(const machine *m, stern_rational *x, const stern_rational *y)
{
    if (!stern_rational_is_whole(y))
        return fail(m, "an exponent that is not an integer");
    if (y->numerator.negative && !m->text->is_formula)
        return fail(m, "a negative exponent");
    if (y->numerator.negative && x->numerator.size == 0)
        return fail(m, "a division by zero");
    return stern_rational_raise(m->cx, m->name, x, &y->numerator);
}

/* Replaces x with the result of the step on x and y. */
static bool compute(const machine *m, const stern_program_step *step, stern_rational *x,
                    stern_rational *y)
{
    stern_instruction instruction = step->instruction;
    bool are_whole = stern_rational_is_whole(x) && stern_rational_is_whole(y);

    switch (instruction) {
    case STERN_DO_SUBTRACT:
        y->numerator = stern_int_negated(y->numerator);
        return stern_rational_plus(m->cx, m->name, x, y);
    case STERN_DO_ADD:
        return stern_rational_plus(m->cx, m->name, x, y);
    case STERN_DO_MULTIPLY:
        return stern_rational_times(m->cx, m->name, x, y);
    case STERN_DO_RAISE:
        return raise_to(m, x, y);
    case STERN_DO_SHIFT:
        if (!are_whole)
            return fail(m, "an operand of << that is not an integer");
        return y->numerator.negative
                   ? fail(m, "a negative shift")
                   : stern_int_shift(m->cx, m->name, &x->numerator, &y->numerator);
    default:
        break;
    }

    if (y->numerator.size == 0)
        return fail(m, "a division by zero");
    if (instruction == STERN_DO_DIVIDE)
        return divide(m, step->next == NULL, x, y);
    if (!are_whole)
        return fail(m, "an operand of // or % that is not an integer");
    return divide_down(m, instruction == STERN_DO_REMAINDER, &x->numerator, &y->numerator);
}

bool stern_run_program(const stern_spelling *text, const stern_program *program,
                       const stern_int *variables, stern_value *result)
{
    stern_context *cx = text->start.cx;
    machine m = {cx, text, .name = text->is_formula ? "a value in formula" : text->name};
    operand *stack = stern_allocate_array(cx, (size_t)program->depth, sizeof *stack);
    operand *end = stack;

    if (stack == NULL || !stern_int_from_int64(cx, 1, &m.one))
        return false;
    for (const stern_program_step *step = program->first; step != NULL; step = step->next) {
        if (!stern_spend(cx, WORK_PER_STEP))
            return false;
        if (step->instruction >= STERN_DO_ADD) {
            operand *left = --end - 1;

            /* The operands are freed, so a long sum needs no more memory than a short one. */
            if (!compute(&m, step, &left->value, &end->value) ||
                !stern_rational_keep_only(cx, &left->value, &left->mark))
                return false;
        } else if (step->instruction == STERN_DO_NEGATE) {
            end[-1].value.numerator = stern_int_negated(end[-1].value.numerator);
        } else {
            end->mark = cx->top;
            end->value.denominator = m.one;
            if (step->instruction != STERN_PUSH_NUMBER)
                end->value.numerator = variables[step->instruction == STERN_PUSH_Y];
            else if (!push_number(&m, step, &end->value.numerator))
                return false;
            end++;
        }
    }
    STERN_ASSERT(end == stack + 1);
    *result = stern_rational_is_whole(&stack->value) ? stern_integer_value(stack->value.numerator)
                                                     : stern_null_value();
    return true;
}
