/* The sets of representations, with the conditions and the order that a query asks for. */
#ifndef STERN_LISTING_H
#define STERN_LISTING_H

#include "arithmetic/ranges.h"

/* These stand for bsd_reps, bsd_min_reps and hyperbinary_reps. */
typedef enum stern_listing {
    STERN_LIST_ALL,        /* (rep, weight, rank) */
    STERN_LIST_LIGHTEST,   /* the same columns, where the rank counts only these rows */
    STERN_LIST_HYPERBINARY /* (rep, rank), for n >= 0 */
} stern_listing;

/* The rows that are wanted. A selection of all zeros means every row, by ascending rank. */
typedef struct stern_selection {
    const stern_ranges *ranks;   /* NULL for any rank */
    const stern_ranges *weights; /* NULL for any weight */
    stern_pattern pattern;
    stern_order order;
} stern_selection;

/* Opens a set, or returns NULL on failure. If i is NULL, the set's default width is used. */
stern_rows *stern_list(stern_context *cx, stern_listing kind, const stern_int *n, const int64_t *i,
                       const stern_selection *wanted);

#endif
