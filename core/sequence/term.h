/* Terms of any size, from the matrices of an integer's limbs: see word_matrix.h. */
#ifndef STERN_TERM_H
#define STERN_TERM_H

#include "arithmetic/natural.h"

/* Room for c(n), for a count, or for a sum of a few, where n has that many bits. */
mp_size_t stern_count_room(int64_t bits);

/*
 * Makes row, newly allocated, the first one or two columns of (x, y) M, where M is the matrix of
 * all the limbs of |n|. From (0, 1) that is (c(n), c(n+1)). If n is 0, (x, y) must be (0, 1).
 */
bool stern_terms_from(stern_context *cx, stern_int *row, int columns, mp_limb_t x, mp_limb_t y,
                      const stern_int *n);

/* Makes value, newly allocated, c(|n|). */
bool stern_term(stern_context *cx, stern_int *value, const stern_int *n);

#endif
