/* One term of Stern's sequence, as a product of matrices. */
#include "sequence/term.h"

#include "arithmetic/product.h"
#include "base/check.h"
#include "sequence/word_matrix.h"

mp_size_t stern_count_room(int64_t bits)
{
    /* One limb is for the starting row; the rest is the slack that sums and products need. */
    return stern_limbs_for(stern_limbs_for(bits) * STERN_GROWTH_PER_WORD) + 4;
}

/* From the top limb. No limbs at all are taken as one of zeros, which leaves (0, 1) alone. */
static void step_of_limb(const void *source, int64_t k, stern_step *step)
{
    const stern_int *n = source;
    stern_word_matrix m = stern_matrix_of_word(n->size > 0 ? n->limbs[n->size - 1 - k] : 0);

    *step = (stern_step){{{m.at[0][0], m.at[0][1]}, {m.at[1][0], m.at[1][1]}}, 0};
}

bool stern_terms_from(stern_context *cx, stern_int *row, int columns, mp_limb_t x, mp_limb_t y,
                      const stern_int *n)
{
    const stern_steps limbs = {step_of_limb, n, stern_max(n->size, 1), STERN_GROWTH_PER_WORD};

    return stern_product(cx, row, columns, x, y, &limbs);
}

bool stern_term(stern_context *cx, stern_int *value, const stern_int *n)
{
    if (n->size <= 1)
        return stern_int_from_int64(cx, (int64_t)stern_c_word(stern_nat_limb(n, 0)), value);
    return stern_terms_from(cx, value, 1, 0, 1, n);
}

bool stern_c(stern_context *cx, const stern_int *n, stern_value *result)
{
    result->type = STERN_INTEGER;
    return stern_check_not_negative(cx, "n", n) && stern_term(cx, &result->integer, n);
}

bool stern_hyperbinary_count(stern_context *cx, const stern_int *n, stern_value *result)
{
    stern_int successor;

    if (!stern_check_not_negative(cx, "n", n) || !stern_int_clone(cx, &successor, n, 2))
        return false;
    stern_nat_increment(&successor);
    return stern_c(cx, &successor, result);
}
