/*
 * The representations of n as paths through two states.
 *
 * The lowest j digits of a representation add up to n mod 2^j, or to that less 2^j: call that a
 * borrow of 0 or 1. The borrow is 0 at the bottom, and at the top it is 1 just if n < 0. Going down
 * past a bit of n, the borrow must stay as it is unless it equals the bit. Then it forks, and the
 * branch to 0 has the smaller digit.
 */
#ifndef STERN_PATHS_H
#define STERN_PATHS_H

#include "arithmetic/natural.h"

typedef struct stern_paths {
    int64_t width;
    bool exist;          /* whether |n| < 2^width; if not, the rest is unset */
    stern_int bits;      /* n mod 2^width */
    unsigned top_borrow; /* where every path starts */
} stern_paths;

/* Fails unless the width i lies in [0, limit]. */
bool stern_paths_of(stern_context *cx, stern_paths *paths, const stern_int *n, int64_t i,
                    int64_t limit);

/* The position of n's lowest one bit, or the width if n is 0. Every digit below it is 0. */
static inline int64_t stern_lowest_one(const stern_paths *paths)
{
    return paths->bits.size == 0 ? paths->width : (int64_t)mpn_scan1(paths->bits.limbs, 0);
}

/* The digit at a bit of n, between the borrows above and below it. */
static inline int stern_digit_between(unsigned bit, unsigned above, unsigned below)
{
    return (int)bit - 2 * (int)above + (int)below;
}

/* A family of paths is a byte for each position, lowest first, with these flags. */
enum {
    STERN_BIT = 1,       /* the bit of n */
    STERN_FORK_TO_0 = 2, /* the branches of its fork that stay in the family; at least one does */
    STERN_FORK_TO_1 = 4
};

/* The family of all paths, or NULL on failure. */
uint8_t *stern_all_forks(stern_context *cx, const stern_paths *paths);

/* The family of paths of least weight, and that weight, or NULL on failure. */
uint8_t *stern_lightest_forks(stern_context *cx, const stern_paths *paths, int64_t *weight);

#endif
