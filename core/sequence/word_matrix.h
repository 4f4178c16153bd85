/*
 * The matrix of a machine word.
 *
 * A block of k bits with value b acts on the row (c(m), c(m+1)), and gives the row of 2^k m + b,
 * through the matrix
 *
 *     c(2^k - b)   c(2^k - b - 1)
 *     c(b)         c(b + 1)
 */
#ifndef STERN_WORD_MATRIX_H
#define STERN_WORD_MATRIX_H

#include "stern.h"

/* A word's matrix makes a row's entries longer by at most this: F(66) < 2^45. */
#define STERN_GROWTH_PER_WORD 45

typedef struct stern_word_matrix {
    uint64_t at[2][2];
} stern_word_matrix;

stern_word_matrix stern_matrix_of_word(uint64_t word);

#endif
