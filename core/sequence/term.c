/*
 * One term of Stern's sequence, for an index of any size.
 *
 * Each limb of the index has a 2x2 matrix, which word_matrix.h describes. Multiplying the vector
 * (c(0), c(1)) = (0, 1) by those matrices, from the highest limb down, gives (c(n), c(n+1)).
 * arithmetic/product.h multiplies them in a balanced tree. See "Terms as matrix products" in
 * docs/mathematics.md.
 */
#include "sequence/term.h"

#include "arithmetic/product.h"
#include "base/check.h"
#include "sequence/word_matrix.h"

mp_size_t stern_count_room(int64_t bits)
{
    /* One extra limb is for the starting vector, and three are slack for sums and products. */
    return stern_limbs_for(stern_limbs_for(bits) * STERN_GROWTH_PER_WORD) + 4;
}

/*
 * Makes the step for the kth limb of the integer source, counting from the highest. Zero has no
 * limbs, so it is treated as one limb of zero bits, whose matrix leaves (0, 1) unchanged.
 */
static void step_of_limb(const void *source, int64_t k, stern_step *step)
{
    const stern_int *n = source;
    stern_word_matrix m = stern_matrix_of_word(n->size > 0 ? n->limbs[n->size - 1 - k] : 0);

    *step = (stern_step){{{m.at[0][0], m.at[0][1]}, {m.at[1][0], m.at[1][1]}}, 0};
}

bool stern_terms_from(stern_context *cx, stern_int *row, int columns, mp_limb_t x, mp_limb_t y,
                      const stern_int *n)
{
    const stern_steps limbs = {step_of_limb, n, stern_larger(n->size, 1), STERN_GROWTH_PER_WORD};

    STERN_ASSERT(columns == 1 || columns == 2);
    STERN_ASSERT(n->size > 0 || (x == 0 && y == 1));
    return stern_product(cx, row, columns, x, y, &limbs);
}

bool stern_term_at(stern_context *cx, stern_int *value, const stern_int *n)
{
    if (n->size <= 1)
        return stern_int_from_int64(cx, (int64_t)stern_c_word(stern_nat_limb(n, 0)), value);
    return stern_terms_from(cx, value, 1, 0, 1, n);
}

bool stern_c(stern_context *cx, const stern_int *n, stern_value *result)
{
    result->type = STERN_INTEGER;
    return stern_check_not_negative(cx, "n", n) && stern_term_at(cx, &result->integer, n);
}

/* This is Theorem 14 of Monroe's paper, which docs/mathematics.md cites: h(n) = c(n+1). */
bool stern_hyperbinary_count(stern_context *cx, const stern_int *n, stern_value *result)
{
    stern_int successor;

    if (!stern_check_not_negative(cx, "n", n) || !stern_int_clone(cx, &successor, n, 2))
        return false;
    stern_nat_increment(&successor);
    return stern_c(cx, &successor, result);
}
