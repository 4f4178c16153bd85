#include "product.h"

#include "word.h"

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

/* Word by word from the top, in quadratic time. */
static bool multiply_leaf(stern_context *cx, stern_matrix *m, const factors *f, mp_size_t room)
{
    stern_matrix buffers[2];
    stern_matrix *now = &buffers[0];
    stern_matrix *next = &buffers[1];

    if (!stern_matrix_new(cx, now, m->rows, 2, room) ||
        !stern_matrix_new(cx, next, m->rows, 2, room))
        return false;
    stern_matrix_set_identity(now);
    for (int column = 0; column < 2 && f->start_row != NULL; column++)
        stern_nat_set_limb(&now->at[0][column], f->start_row[column]);

    for (mp_size_t k = f->size - 1; k >= 0; k--) {
        stern_word_matrix word = stern_matrix_of_word(f->limbs[k]);

        for (int row = 0; row < m->rows; row++) {
            for (int column = 0; column < 2; column++) {
                stern_int *entry = &next->at[row][column];
                stern_nat_multiply_limb(entry, &now->at[row][0], word.at[0][column]);
                stern_nat_add_multiple(entry, &now->at[row][1], word.at[1][column]);
            }
        }
        stern_matrix *swap = now;
        now = next;
        next = swap;
    }

    for (int row = 0; row < m->rows; row++)
        for (int column = 0; column < m->columns; column++)
            stern_nat_copy(&m->at[row][column], &now->at[row][column]);
    return stern_spend(cx, 8 * f->size * f->size);
}

/*
 * The starting row goes down the tree's left edge and the choice of columns down its right, so the
 * largest products are of vectors.
 */
static bool multiply_all(stern_context *cx, stern_matrix *m, int columns, const factors *f)
{
    mp_size_t room = stern_count_room(f->size * GMP_NUMB_BITS);

    if (!stern_matrix_new(cx, m, f->start_row != NULL ? 1 : 2, columns, room))
        return false;

    stern_mark mark = cx->top;
    if (f->size <= STERN_LEAF_LIMBS) {
        if (!multiply_leaf(cx, m, f, room))
            return false;
    } else {
        mp_size_t half = f->size / 2;
        const factors high = {f->start_row, f->limbs + half, f->size - half};
        const factors low = {NULL, f->limbs, half};
        stern_matrix left;
        stern_matrix right;

        if (!multiply_all(cx, &left, 2, &high) || !multiply_all(cx, &right, columns, &low) ||
            !stern_matrix_multiply(cx, m, &left, &right))
            return false;
    }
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
