/* Products of small matrices of long numbers. */
#include "arithmetic/matrix.h"

bool stern_matrix_new(stern_context *cx, stern_matrix *m, int rows, int columns, mp_size_t room)
{
    m->rows = rows;
    m->columns = columns;
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            if (!stern_nat_new(cx, &m->at[row][column], room))
                return false;
    return true;
}

bool stern_matrix_multiply(stern_context *cx, stern_matrix *r, const stern_matrix *a,
                           const stern_matrix *b)
{
    for (int row = 0; row < a->rows; row++) {
        for (int column = 0; column < b->columns; column++) {
            stern_int *sum = &r->at[row][column];
            stern_mark mark = cx->top;
            stern_int term;

            if (!stern_nat_new(cx, &term, a->at[row][1].size + b->at[1][column].size) ||
                !stern_nat_multiply(cx, sum, &a->at[row][0], &b->at[0][column]) ||
                !stern_nat_multiply(cx, &term, &a->at[row][1], &b->at[1][column]))
                return false;
            stern_nat_add(sum, sum, &term);
            stern_release(cx, &mark);
        }
    }
    return true;
}
