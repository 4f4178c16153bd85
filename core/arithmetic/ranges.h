/*
 * Sets of integers, stored as sorted lists of ranges.
 *
 * The conditions of a query on one column become one such set. For example, n >= 5 AND n <> 8
 * becomes the two ranges [5, 7] and [9, infinity]. A range includes both of its bounds. The bounds
 * share the limbs of the integers that they were made from, so those must outlive the set.
 */
#ifndef STERN_RANGES_H
#define STERN_RANGES_H

#include "arithmetic/natural.h"
#include "stern_query.h"

/*
 * The ranges are in ascending order, they do not overlap, and none of them is empty. Where a
 * function below allows it, a NULL pointer stands for the set of all integers.
 */
typedef struct stern_ranges {
    size_t count;
    stern_range list[];
} stern_ranges;

static inline stern_bound stern_finite(stern_int value)
{
    return (stern_bound){0, value};
}

/* Returns a bound below all integers if sign is -1, and above them all if it is 1. */
static inline stern_bound stern_infinite(int sign)
{
    return (stern_bound){.infinite = sign};
}

/* Returns an empty set with room for this many ranges, or NULL on failure. */
stern_ranges *stern_ranges_new(stern_context *cx, size_t room);

/* Appends the range from low to high, unless it is empty. The set must have room for it. */
void stern_ranges_append(stern_ranges *ranges, stern_bound low, stern_bound high);

/* Sorts ranges that were appended in any order, and joins those that overlap. */
void stern_ranges_sort(stern_ranges *ranges);

/* Returns the number of ranges that lie wholly below the bound. */
size_t stern_ranges_below(const stern_ranges *ranges, stern_bound bound);

/* Returns the intersection of a and b, or NULL on failure. a may be NULL, but b may not. */
const stern_ranges *stern_ranges_intersect(stern_context *cx, const stern_ranges *a,
                                           const stern_ranges *b);

/* Returns the part of a set from low to high, or NULL on failure. The set may be NULL. */
const stern_ranges *stern_ranges_clip(stern_context *cx, const stern_ranges *ranges,
                                      stern_bound low, stern_bound high);

/* These tell whether x is in a set, which may be NULL. */
bool stern_ranges_contain(const stern_ranges *ranges, const stern_int *x);
bool stern_ranges_contain_small(const stern_ranges *ranges, int64_t x);

/* Returns the greatest member of a set that is not empty, or NULL if it has no upper bound. */
static inline const stern_int *stern_ranges_greatest(const stern_ranges *ranges)
{
    const stern_bound *high = &ranges->list[ranges->count - 1].high;

    return high->infinite == 0 ? &high->value : NULL;
}

/* These compute the approximate number of integers in a range or a set, which may be infinity. */
bool stern_range_size(stern_context *cx, const stern_range *range, double *size);
bool stern_ranges_size(stern_context *cx, const stern_ranges *ranges, double *size);

#endif
