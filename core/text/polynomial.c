/* The static functions here replace p with their result, and return false if that does not fit. */
#include "text/polynomial.h"

#include "arithmetic/natural.h"

/* No integer but 0, 1 and -1 has a higher power that fits in a coefficient. */
#define MAX_EXPONENT 63

static stern_polynomial constant(int64_t numerator, int64_t denominator)
{
    return (stern_polynomial){.denominator = denominator, .coefficient = {numerator}};
}

static bool add_product(int64_t *sum, int64_t a, int64_t b)
{
    int64_t product;

    return !__builtin_mul_overflow(a, b, &product) && !__builtin_add_overflow(*sum, product, sum);
}

static bool multiply(stern_polynomial *p, stern_polynomial q)
{
    stern_polynomial product = {.degree = p->degree + q.degree};
    bool fits = product.degree <= STERN_MAX_DEGREE &&
                add_product(&product.denominator, p->denominator, q.denominator);

    for (int j = 0; j <= p->degree; j++)
        for (int k = 0; k <= q.degree && fits; k++)
            fits = add_product(&product.coefficient[j + k], p->coefficient[j], q.coefficient[k]);
    *p = product;
    return fits;
}

/* Adds q to p if sign is 1, and subtracts it if sign is -1. */
static bool add(stern_polynomial *p, stern_polynomial q, int sign)
{
    int64_t denominator = p->denominator;
    bool fits = multiply(p, constant(q.denominator, q.denominator)) &&
                multiply(&q, constant(denominator, 1));

    p->degree = (int)stern_larger(p->degree, q.degree);
    for (int k = 0; k <= q.degree && fits; k++)
        fits = add_product(&p->coefficient[k], q.coefficient[k], sign);
    return fits;
}

static bool raise_to(stern_polynomial *p, int64_t exponent)
{
    const stern_polynomial base = *p;
    bool fits = exponent >= 0 && exponent <= MAX_EXPONENT;

    for (*p = constant(1, 1); fits && exponent > 0; exponent--)
        fits = multiply(p, base);
    return fits;
}

static bool set_number(stern_polynomial *p, const stern_program_step *step)
{
    int64_t digits;

    *p = constant(10, 1);
    return stern_int_to_int64(&step->digits, &digits) && raise_to(p, step->zeros) &&
           multiply(p, constant(digits, 1));
}

static bool combine(stern_polynomial *p, stern_instruction instruction, const stern_polynomial *q)
{
    switch (instruction) {
    case STERN_DO_ADD:
        return add(p, *q, 1);
    case STERN_DO_SUBTRACT:
        return add(p, *q, -1);
    case STERN_DO_MULTIPLY:
        return multiply(p, *q);
    case STERN_DO_DIVIDE:
        return q->degree == 0 && q->coefficient[0] != 0 &&
               multiply(p, constant(q->denominator, q->coefficient[0]));
    case STERN_DO_RAISE:
        return q->degree == 0 && q->denominator == 1 && raise_to(p, q->coefficient[0]);
    default:
        return false;
    }
}

bool stern_expand(stern_context *cx, const stern_program *program, stern_polynomial *polynomial)
{
    stern_mark mark = cx->top;
    stern_polynomial *stack = stern_allocate_array(cx, (size_t)program->depth, sizeof *stack);
    stern_polynomial *end = stack;
    bool fits = stack != NULL && !program->uses_y;

    for (const stern_program_step *step = program->first; step != NULL && fits; step = step->next) {
        if (step->instruction == STERN_PUSH_NUMBER) {
            fits = set_number(end++, step);
        } else if (step->instruction == STERN_PUSH_X) {
            *end++ = (stern_polynomial){.degree = 1, .denominator = 1, .coefficient = {0, 1}};
        } else if (step->instruction == STERN_DO_NEGATE) {
            fits = multiply(end - 1, constant(-1, 1));
        } else {
            end--;
            fits = combine(end - 1, step->instruction, end);
        }
    }
    if (fits)
        *polynomial = *stack;
    stern_release(cx, &mark);
    return fits;
}

bool stern_polynomial_value(stern_context *cx, const stern_polynomial *polynomial,
                            const stern_int *x, stern_value *result)
{
    mp_size_t room = polynomial->degree * x->size + 3;
    stern_int *sum = &result->integer;
    stern_int product;
    mp_limb_t limb;

    STERN_ASSERT(x->size <= STERN_MAX_POLYNOMIAL_LIMBS);
    result->type = STERN_INTEGER;
    if (!stern_nat_new(cx, sum, room) || !stern_nat_new(cx, &product, room))
        return false;
    for (int k = polynomial->degree; k >= 0; k--) {
        const stern_int coefficient = stern_int_in_limb(polynomial->coefficient[k], &limb);

        if (!stern_int_multiply(cx, &product, sum, x))
            return false;
        stern_int_add(sum, &product, &coefficient);
    }
    if (polynomial->denominator == 1 || sum->size == 0)
        return true;

    sum->negative ^= stern_int_in_limb(polynomial->denominator, &limb).negative;
    if (mpn_divrem_1(sum->limbs, 0, sum->limbs, sum->size, limb) != 0)
        *result = stern_null_value();
    else
        stern_nat_trim(sum, sum->size);
    return true;
}
