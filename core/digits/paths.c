/* The families of paths: all representations, and the lightest. */
#include "digits/paths.h"

#include "base/check.h"

bool stern_paths_of(stern_context *cx, stern_paths *paths, const stern_int *n, int64_t i,
                    int64_t limit)
{
    if (!stern_check_width(cx, i, limit))
        return false;
    paths->width = i;
    paths->exist = stern_int_bits(n) <= i;
    paths->top_borrow = n->negative;
    return !paths->exist ||
           (stern_spend(cx, 8 * i) && stern_nat_residue(cx, &paths->bits, n, n->negative, i));
}

uint8_t *stern_all_forks(stern_context *cx, const stern_paths *paths)
{
    uint8_t *forks = stern_allocate(cx, (size_t)paths->width);
    unsigned open = STERN_FORK_TO_0;

    if (forks == NULL)
        return NULL;
    /* A borrow can only be paid back at a one bit further down. */
    for (int64_t j = 0; j < paths->width; j++) {
        unsigned bit = stern_nat_bit(&paths->bits, j);
        forks[j] = (uint8_t)(bit | open);
        open |= bit * STERN_FORK_TO_1;
    }
    return forks;
}

uint8_t *stern_lightest_forks(stern_context *cx, const stern_paths *paths, int64_t *weight)
{
    uint8_t *forks = stern_allocate(cx, (size_t)paths->width);

    /* The least weight of the digits below, for each borrow. No path ends on a borrow of 1. */
    int64_t least[2] = {0, INT32_MAX};

    if (forks == NULL)
        return NULL;
    for (int64_t j = 0; j < paths->width; j++) {
        unsigned bit = stern_nat_bit(&paths->bits, j);

        /* A digit is zero just when the borrow below it equals the bit. */
        least[!bit]++;
        int64_t best = stern_min(least[0], least[1]);
        forks[j] = (uint8_t)(bit | (least[0] == best ? STERN_FORK_TO_0 : 0U) |
                             (least[1] == best ? STERN_FORK_TO_1 : 0U));
        least[bit] = best;
    }
    *weight = least[paths->top_borrow];
    return forks;
}
