/*
 * Sparse integers: those that have a representation with at most k non-zero digits.
 *
 * The weight of an integer here means its least weight, which is that of its non-adjacent form
 * (NAF). Two facts let us move among sparse integers without testing the integers in between.
 *
 * First, the next sparse integer after a sparse x is easy to find. If x has fewer than k digits, it
 * is x + 1. Otherwise it is x + 2^p or x + 2^(p-1), where 2^p is the lowest one bit of x. It is the
 * latter if x + 2^p has fewer than k digits and p > 0. Going down works in the same way.
 *
 * Second, if n is not sparse, the first k non-zero digits of its NAF give one of the two sparse
 * integers on either side of it. One step from there gives the other.
 *
 * For example, let k = 2 and n = 43, whose NAF is 64 - 16 - 4 - 1. Its first two digits give 48,
 * whose lowest one bit is 16. Going down, 48 - 16 = 32 has only one digit, so the next sparse
 * integer is 48 - 8 = 40. The neighbours of 43 are thus 40 and 48.
 *
 * "Sparse integers" in docs/mathematics.md has the proofs.
 */
#ifndef STERN_SPARSE_H
#define STERN_SPARSE_H

#include "arithmetic/natural.h"

/* Returns the number of non-zero digits in the NAF of x. No representation of x has fewer. */
int64_t stern_naf_weight(const stern_int *x);

/* stern_naf_weight does this much work for each limb, in the units of stern_spend. */
#define STERN_NAF_WEIGHT_WORK 8

/* Finding a sparse integer near a given one makes about four such passes over the limbs. */
#define STERN_SPARSE_SEARCH_WORK 32

/* Does the same as stern_naf_weight for one limb. A carry out of the sum is one more digit. */
static inline int64_t stern_naf_weight_of_limb(mp_limb_t x)
{
    mp_limb_t half = x >> 1;

    return stern_count_ones((x + half) ^ half) + (x + half < x);
}

/*
 * Moves a signed x up or down by 2^power. |x| must be 0 or at least 2^power. See
 * stern_nat_move_by_power.
 */
void stern_int_move_by_power(stern_int *x, int64_t power, bool down);

/*
 * Moves a sparse x, which has the given weight, up or down to the next sparse integer. Returns the
 * new weight. k must be at least 1, and x needs one limb more than it uses.
 */
int64_t stern_sparse_step(stern_int *x, int64_t weight, int64_t k, bool down);

/*
 * Sets x to n if that is sparse, and otherwise to the next sparse integer above or below n. Returns
 * the weight of x. k must be at least 1, and x needs n->size + 2 limbs.
 */
int64_t stern_sparse_from(stern_int *x, const stern_int *n, int64_t k, bool down);

#endif
