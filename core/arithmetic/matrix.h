/* Matrices of natural numbers with one or two rows, and up to three columns. */
#ifndef STERN_MATRIX_H
#define STERN_MATRIX_H

#include "arithmetic/natural.h"

typedef struct stern_matrix {
    int rows;
    int columns;
    stern_int at[2][3];
} stern_matrix;

/* A matrix of zeros, each with room for that many limbs. */
bool stern_matrix_new(stern_context *cx, stern_matrix *m, int rows, int columns, mp_size_t room);

/* r = a b, by a's first two columns. Entries need two limbs of slack. r is not a or b. */
bool stern_matrix_multiply(stern_context *cx, stern_matrix *r, const stern_matrix *a,
                           const stern_matrix *b);

#endif
