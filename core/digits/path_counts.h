/*
 * Counts the paths of a family, and finds the rank of a path. paths.h defines these terms.
 *
 * At each position we keep two counts: the number of paths from the borrow 0 to the bottom, and the
 * number from the borrow 1. At the bottom they are (1, 0). Going up past a bit, the borrow that
 * equals the bit has a fork, so its count becomes the sum of the counts of the open branches. The
 * other count does not change. For the bits 011, the counts go from (1, 0) to (1, 1), (1, 2) and
 * (3, 2), so 3 has three representations of width 3.
 *
 * The rank of a path is the number of paths before it. Whenever the path takes a branch to 1, all
 * the paths through that fork's branch to 0 come before it. The rank is the sum of those counts.
 *
 * Both rules are linear, so the digits of one limb make one step for arithmetic/product.h. See
 * "Ranking" in docs/mathematics.md.
 */
#ifndef STERN_PATH_COUNTS_H
#define STERN_PATH_COUNTS_H

#include "arithmetic/product.h"
#include "digits/paths.h"

/* Digits are counted in blocks of this many. A block multiplies the counts by less than 2^23. */
#define STERN_BLOCK_DIGITS 32

/*
 * Within a block, every count has the form a x + b y, where x and y are the counts for the borrows
 * 0 and 1 below the block. A packed count is the word a + 2^32 b, so that one machine addition adds
 * both coefficients. This returns a for the borrow 0, and b for the borrow 1.
 */
static inline uint64_t stern_coefficient(uint64_t packed, unsigned borrow)
{
    return borrow == 0 ? (uint32_t)packed : packed >> 32;
}

/*
 * Counts through a block of length digits, from the position from upward. The block must lie within
 * one limb. step receives the step from the counts below the block to the counts above it.
 * to_zero[j] receives the packed count of the branch to 0 at digit from + j, or 0 if it is closed.
 */
void stern_count_block(const stern_paths *paths, int64_t from, int64_t length, stern_step *step,
                       uint64_t *to_zero);

/* Allocates count, and sets it to the number of paths in the family. The paths must exist. */
bool stern_count_paths(stern_context *cx, const stern_paths *paths, stern_int *count);

/* Allocates counts, and sets them to the counts of the two borrows above this many limbs. */
bool stern_count_below(stern_context *cx, const stern_paths *paths, mp_size_t limbs,
                       stern_int counts[2]);

/* Allocates rank, and sets it to the number of paths in the family that come before this one. */
bool stern_rank_of_path(stern_context *cx, const stern_paths *paths, const mp_limb_t *path,
                        stern_int *rank);

#endif
