/*
 * The representations of n as paths through two states.
 *
 * The lowest j digits of a representation add up to n mod 2^j, or to that less 2^j: call that a
 * borrow of 0 or 1. The borrow is 0 at the bottom, and at the top it is 1 just if n < 0. Going down
 * past a bit of n, the borrow must stay as it is unless it equals the bit. Then it forks, and the
 * branch to 0 has the smaller digit.
 *
 * One path is a mask whose bit j is the borrow below digit j. As integers, such masks have the
 * order of their representations.
 */
#ifndef STERN_PATHS_H
#define STERN_PATHS_H

#include "text/signs.h"

typedef enum stern_family {
    STERN_ALL_PATHS,
    STERN_LIGHTEST_PATHS
} stern_family;

typedef struct stern_paths {
    int64_t width;
    bool exist;          /* whether |n| < 2^width; if not, the rest is unset */
    unsigned top_borrow; /* where every path starts */
    mp_size_t size;      /* of each mask */
    mp_limb_t *bits;     /* n mod 2^width */
    mp_limb_t *to[2];    /* the forks whose branch to each borrow stays in the family; one does */
    stern_family family;
    int64_t lowest_one;   /* the position of n's lowest one bit, or the width; below it all is 0 */
    int64_t least_weight; /* set for the lightest paths only */
} stern_paths;

/* Fails unless the width i lies in [0, limit]. */
bool stern_paths_of(stern_context *cx, stern_paths *paths, const stern_int *n, int64_t i,
                    int64_t limit, stern_family family);

/* All the paths of the integer that the digits stand for, and their own, in their memory. */
bool stern_paths_through(stern_context *cx, stern_paths *paths, stern_signs *digits,
                         mp_limb_t **path);

/* Between a path and its digits. The first gives the path in the digits' memory. */
mp_limb_t *stern_path_of_digits(const stern_paths *paths, stern_signs *digits);
bool stern_digits_of_path(stern_context *cx, const stern_paths *paths, const mp_limb_t *path,
                          stern_signs *digits);

/* The digit at a bit of n, between the borrows above and below it. */
static inline int stern_digit_between(unsigned bit, unsigned above, unsigned below)
{
    return (int)bit - 2 * (int)above + (int)below;
}

/* The borrows above the digits of limb k of a path. */
static inline mp_limb_t stern_borrows_above(const stern_paths *paths, const mp_limb_t *path,
                                            mp_size_t k)
{
    if (k + 1 == paths->size)
        return path[k] >> 1 | ((mp_limb_t)paths->top_borrow << paths->width % GMP_NUMB_BITS) >> 1;

    bool top_is_next = (k + 1) * GMP_NUMB_BITS == paths->width;
    return path[k] >> 1 | (top_is_next ? paths->top_borrow : path[k + 1]) << (GMP_NUMB_BITS - 1);
}

#endif
