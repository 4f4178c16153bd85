/* Terms of Stern's sequence at indices of any size. term.c explains the method. */
#ifndef STERN_TERM_H
#define STERN_TERM_H

#include "arithmetic/natural.h"

/*
 * Returns the number of limbs to allocate for c(n), where n has that many bits. This is also enough
 * for a count of the representations of that width, and for a sum of a few such numbers.
 */
mp_size_t stern_count_room(int64_t bits);

/*
 * Multiplies the vector (x, y) by the matrices of all the limbs of |n|. It allocates row[0], and
 * also row[1] if columns is 2, and stores the entries of the product there. If (x, y) is (0, 1),
 * those are c(|n|) and c(|n| + 1). If n is 0, (x, y) must be (0, 1).
 */
bool stern_terms_from(stern_context *cx, stern_int *row, int columns, mp_limb_t x, mp_limb_t y,
                      const stern_int *n);

/* Allocates value, and sets it to c(|n|). */
bool stern_term_at(stern_context *cx, stern_int *value, const stern_int *n);

#endif
