/* One term of Stern's sequence, as a product of matrices. */
#include "sequence/term.h"

#include "base/check.h"
#include "sequence/word_matrix.h"

/* The limbs whose matrices to multiply, and the row to multiply into them, if any. */
typedef struct factors {
    const mp_limb_t *start_row;
    const mp_limb_t *limbs;
    mp_size_t size;
} factors;

mp_size_t stern_count_room(int64_t bits)
{
    /* One limb is for the starting row; the rest is the slack that sums and products need. */
    return stern_limbs_for(stern_limbs_for(bits) * STERN_GROWTH_PER_WORD) + 4;
}

/* r = a x + b y, in size + 1 limbs. */
static void combine(mp_limb_t *r, const mp_limb_t *x, const mp_limb_t *y, mp_size_t size,
                    mp_limb_t a, mp_limb_t b)
{
    r[size] = mpn_mul_1(r, x, size, a);
    r[size] += mpn_addmul_1(r, y, size, b);
}

/* Takes one row through the words from the top, in quadratic time. */
static void multiply_row(stern_int *row, int columns, const mp_limb_t start[2],
                         const stern_word_matrix *words, mp_size_t count)
{
    mp_limb_t buffers[2][2][STERN_LEAF_LIMBS + 1];
    const mp_limb_t *x = &start[0];
    const mp_limb_t *y = &start[1];
    mp_size_t size = 1;

    for (mp_size_t k = count - 1; k > 0; k--) {
        mp_limb_t *next_x = buffers[k % 2][0];
        mp_limb_t *next_y = buffers[k % 2][1];

        combine(next_x, x, y, size, words[k].at[0][0], words[k].at[1][0]);
        combine(next_y, x, y, size, words[k].at[0][1], words[k].at[1][1]);
        x = next_x;
        y = next_y;
        size += (x[size] | y[size]) != 0;
    }
    for (int column = 0; column < columns; column++) {
        combine(row[column].limbs, x, y, size, words[0].at[0][column], words[0].at[1][column]);
        stern_nat_trim(&row[column], size + 1);
    }
}

static void multiply_leaf(stern_matrix *m, const factors *f)
{
    static const mp_limb_t identity[2][2] = {{1, 0}, {0, 1}};
    stern_word_matrix words[STERN_LEAF_LIMBS];

    /* No limbs at all are taken as one limb of zeros, which leaves the row (0, 1) alone. */
    words[0] = stern_matrix_of_word(f->size > 0 ? f->limbs[0] : 0);
    for (mp_size_t k = 1; k < f->size; k++)
        words[k] = stern_matrix_of_word(f->limbs[k]);
    for (int row = 0; row < m->rows; row++)
        multiply_row(m->at[row], m->columns, f->start_row != NULL ? f->start_row : identity[row],
                     words, f->size);
}

/*
 * The starting row goes down the tree's left edge and the choice of columns down its right, so the
 * largest products are of vectors.
 */
static bool multiply_all(stern_context *cx, stern_matrix *m, int columns, const factors *f)
{
    if (!stern_matrix_new(cx, m, f->start_row != NULL ? 1 : 2, columns,
                          stern_count_room(f->size * GMP_NUMB_BITS)))
        return false;
    if (f->size <= STERN_LEAF_LIMBS) {
        multiply_leaf(m, f);
        return stern_spend(cx, 8 * f->size * f->size);
    }

    mp_size_t half = f->size / 2;
    const factors high = {f->start_row, f->limbs + half, f->size - half};
    const factors low = {NULL, f->limbs, half};
    stern_mark mark = cx->top;
    stern_matrix left;
    stern_matrix right;

    if (!multiply_all(cx, &left, 2, &high) || !multiply_all(cx, &right, columns, &low) ||
        !stern_matrix_multiply(cx, m, &left, &right))
        return false;
    stern_release(cx, &mark);
    return true;
}

bool stern_product(stern_context *cx, stern_matrix *row, int columns, mp_limb_t x, mp_limb_t y,
                   const stern_int *n)
{
    const mp_limb_t start_row[2] = {x, y};
    const factors all = {start_row, n->limbs, n->size};

    return multiply_all(cx, row, columns, &all);
}

bool stern_term(stern_context *cx, stern_int *value, const stern_int *n)
{
    stern_matrix row;

    if (n->size <= 1)
        return stern_int_from_int64(cx, (int64_t)stern_c_word(n->size == 0 ? 0 : n->limbs[0]),
                                    value);
    if (!stern_product(cx, &row, 1, 0, 1, n))
        return false;
    *value = row.at[0][0];
    return true;
}

bool stern_c(stern_context *cx, const stern_int *n, stern_value *result)
{
    result->type = STERN_INTEGER;
    return stern_check_not_negative(cx, "n", n) && stern_term(cx, &result->integer, n);
}

bool stern_hyperbinary_count(stern_context *cx, const stern_int *n, stern_value *result)
{
    stern_int successor;

    if (!stern_check_not_negative(cx, "n", n) || !stern_nat_new(cx, &successor, n->size + 2))
        return false;
    stern_nat_copy(&successor, n);
    stern_nat_increment(&successor);
    return stern_c(cx, &successor, result);
}
