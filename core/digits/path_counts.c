/* Computes counts and ranks of paths, with one step for each limb. path_counts.h has the method. */
#include "digits/path_counts.h"

#include "sequence/word_matrix.h"

/* The masks of a family, shifted so that bit 0 is the lowest digit of a block. */
typedef struct forks {
    uint64_t bits;
    uint64_t to[2];
    uint64_t taken; /* the forks at which the path being ranked takes the branch to 1 */
} forks;

/* The source from which step_of_word makes the steps. */
typedef struct counting {
    const stern_paths *paths;
    const mp_limb_t *path; /* NULL if no rank is wanted */
} counting;

static forks forks_from(const stern_paths *paths, int64_t position, uint64_t taken)
{
    mp_size_t k = position / GMP_NUMB_BITS;
    int64_t shift = position % GMP_NUMB_BITS;

    return (forks){paths->bits[k] >> shift,
                   {paths->to[0][k] >> shift, paths->to[1][k] >> shift},
                   taken >> shift};
}

/* Returns the value if bit j of the mask is set, and otherwise 0, without branching. */
static uint64_t if_set(uint64_t mask, int64_t j, uint64_t value)
{
    return value & -(mask >> j & 1);
}

/*
 * Makes the step for one block, and fills in to_zero unless it is NULL. The third column of the
 * step is what the block adds to the rank.
 *
 * This loop runs once for every digit, so it is written for speed. It selects values with masks,
 * because branches on the bits of n would be mispredicted. It is always inlined, with a constant
 * family, so that each caller gets a copy without the parts that it does not need. Among all paths
 * a closed branch has a count of 0 anyway, so that family need not look at the masks.
 */
static inline __attribute__((always_inline)) void
count_up(forks f, int64_t length, stern_family family, stern_step *step, uint64_t *to_zero)
{
    uint64_t count[2] = {1, UINT64_C(1) << 32};
    uint64_t rank = 0;

#pragma GCC unroll 4
    for (int64_t j = 0; j < length; j++) {
        uint64_t via_zero = family == STERN_ALL_PATHS ? count[0] : if_set(f.to[0], j, count[0]);
        uint64_t via_one = family == STERN_ALL_PATHS ? count[1] : if_set(f.to[1], j, count[1]);
        uint64_t is_one = -(f.bits >> j & 1);

        if (to_zero != NULL)
            to_zero[j] = via_zero;
        rank += if_set(f.taken, j, via_zero);

        /* These two lines do count[bit] = via_zero + via_one, while keeping both in registers. */
        count[0] += (via_zero + via_one - count[0]) & ~is_one;
        count[1] += (via_zero + via_one - count[1]) & is_one;
    }
    for (unsigned borrow = 0; borrow < 2; borrow++) {
        step->at[borrow][0] = stern_coefficient(count[0], borrow);
        step->at[borrow][1] = stern_coefficient(count[1], borrow);
        step->at[borrow][2] = stern_coefficient(rank, borrow);
    }
    step->scale = 1;
}

void stern_count_block(const stern_paths *paths, int64_t from, int64_t length, stern_step *step,
                       uint64_t *to_zero)
{
    STERN_ASSERT(length <= STERN_BLOCK_DIGITS && from + length <= paths->width);
    STERN_ASSERT(from % GMP_NUMB_BITS + length <= GMP_NUMB_BITS);
    if (paths->family == STERN_ALL_PATHS)
        count_up(forks_from(paths, from, 0), length, STERN_ALL_PATHS, step, to_zero);
    else
        count_up(forks_from(paths, from, 0), length, STERN_LIGHTEST_PATHS, step, to_zero);
}

/* Makes the step for the block at this position. A block beyond the width changes nothing. */
static void rank_block(const stern_paths *paths, int64_t from, uint64_t taken, stern_step *step)
{
    int64_t length = stern_smaller(paths->width - from, STERN_BLOCK_DIGITS);

    if (paths->family == STERN_ALL_PATHS)
        count_up(forks_from(paths, from, taken), length, STERN_ALL_PATHS, step, NULL);
    else
        count_up(forks_from(paths, from, taken), length, STERN_LIGHTEST_PATHS, step, NULL);
}

/* Makes the step for limb k, as the product of the steps for its two blocks. */
static void step_of_word(const void *source, int64_t k, stern_step *step)
{
    const counting *c = source;
    const stern_paths *paths = c->paths;
    uint64_t taken = 0;
    stern_step low;
    stern_step high;

    /* A fork is a place where the borrow above equals the bit. */
    if (c->path != NULL)
        taken = c->path[k] & ~(stern_borrows_above(paths, c->path, k) ^ paths->bits[k]);
    rank_block(paths, k * GMP_NUMB_BITS, taken, &low);
    rank_block(paths, k * GMP_NUMB_BITS + STERN_BLOCK_DIGITS, taken, &high);
    for (int row = 0; row < 2; row++) {
        for (int column = 0; column < 3; column++)
            step->at[row][column] =
                low.at[row][0] * high.at[0][column] + low.at[row][1] * high.at[1][column];
        step->at[row][2] += low.at[row][2];
    }
    step->scale = 1;
}

/*
 * Computes the first columns of the vector (count from borrow 0, count from borrow 1, rank) above
 * this many limbs. Every path ends on a borrow of 0, so the counts at the bottom are (1, 0).
 */
static bool count_all(stern_context *cx, const counting *c, mp_size_t limbs, stern_int *row,
                      int columns)
{
    const stern_steps words = {step_of_word, c, limbs, STERN_GROWTH_PER_WORD};

    STERN_ASSERT(c->paths->exist);
    return stern_product(cx, row, columns, 1, 0, &words);
}

bool stern_count_paths(stern_context *cx, const stern_paths *paths, stern_int *count)
{
    stern_int row[2];

    if (!count_all(cx, &(counting){paths, NULL}, paths->size, row, (int)paths->top_borrow + 1))
        return false;
    *count = row[paths->top_borrow];
    return true;
}

bool stern_count_below(stern_context *cx, const stern_paths *paths, mp_size_t limbs,
                       stern_int counts[2])
{
    STERN_ASSERT(limbs >= 1 && limbs <= paths->size);
    return count_all(cx, &(counting){paths, NULL}, limbs, counts, 2);
}

bool stern_rank_of_path(stern_context *cx, const stern_paths *paths, const mp_limb_t *path,
                        stern_int *rank)
{
    stern_int row[3];

    if (!count_all(cx, &(counting){paths, path}, paths->size, row, 3))
        return false;
    *rank = row[2];
    return true;
}
