/*
 * Counting the paths of a family, and those before a given one.
 *
 * Each borrow has a count of its paths to the bottom. Going up past a bit gives the borrow that
 * equals it the counts of its open branches. A path's rank is the sum, over the forks where it took
 * the branch to 1, of the count of the branch to 0.
 */
#ifndef STERN_PATH_COUNTS_H
#define STERN_PATH_COUNTS_H

#include "arithmetic/product.h"
#include "digits/paths.h"

/* Over this many digits, counts grow less than 2^23 times. */
#define STERN_BLOCK_DIGITS 32

/*
 * Within a block, a count is a x + b y, where x and y are the two counts below the block. It is
 * held as the one word a + 2^32 b.
 */
static inline uint64_t stern_multiple_of(uint64_t packed, unsigned borrow)
{
    return borrow == 0 ? (uint32_t)packed : packed >> 32;
}

/*
 * Counts through a block of digits, which must lie within one limb. Gives its step, and for each of
 * its forks the packed count of the branch to 0, which is 0 if that is closed.
 */
void stern_count_block(const stern_paths *paths, int64_t from, int64_t length, stern_step *step,
                       uint64_t *to_zero);

/* Each makes its result newly allocated. */
bool stern_count_paths(stern_context *cx, const stern_paths *paths, stern_int *count);
bool stern_rank_of_path(stern_context *cx, const stern_paths *paths, const mp_limb_t *path,
                        stern_int *rank);

#endif
