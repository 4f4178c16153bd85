/* Sets of integers, as sorted lists of ranges. */
#ifndef STERN_RANGES_H
#define STERN_RANGES_H

#include "arithmetic/natural.h"

/* The ranges ascend, share no integer, and are not empty. NULL stands for every integer. */
typedef struct stern_ranges {
    size_t count;
    stern_range list[];
} stern_ranges;

static inline stern_bound stern_finite(stern_int value)
{
    return (stern_bound){0, value};
}

static inline stern_bound stern_infinite(int sign)
{
    return (stern_bound){.infinite = sign};
}

/* No ranges yet, with room for that many; or NULL on failure. */
stern_ranges *stern_ranges_new(stern_context *cx, size_t room);

/* Appends the range from low to high, unless it is empty. */
void stern_ranges_append(stern_ranges *ranges, stern_bound low, stern_bound high);

/* Sorts ranges that were appended in any order, and joins those that overlap. */
void stern_ranges_sort(stern_ranges *ranges);

/* How many of the ranges lie wholly below the bound. */
size_t stern_ranges_below(const stern_ranges *ranges, stern_bound bound);

/* The integers in both, of which b is not NULL; or NULL on failure. */
const stern_ranges *stern_ranges_intersect(stern_context *cx, const stern_ranges *a,
                                           const stern_ranges *b);

/* Those from low to high; or NULL on failure. */
const stern_ranges *stern_ranges_clip(stern_context *cx, const stern_ranges *ranges,
                                      stern_bound low, stern_bound high);

bool stern_ranges_contain(const stern_ranges *ranges, const stern_int *x);
bool stern_ranges_contain_small(const stern_ranges *ranges, int64_t x);

/* About how many integers there are, or infinity. */
bool stern_ranges_size(stern_context *cx, const stern_ranges *ranges, double *size);

#endif
