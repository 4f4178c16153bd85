/* Sets of representations, narrowed and ordered. */
#ifndef STERN_LISTING_H
#define STERN_LISTING_H

#include "arithmetic/ranges.h"

typedef enum stern_listing {
    STERN_LIST_ALL,
    STERN_LIST_LIGHTEST,
    STERN_LIST_HYPERBINARY
} stern_listing;

/* All zeros is every row, by ascending rank. */
typedef struct stern_selection {
    const stern_ranges *ranks;
    const stern_ranges *weights;
    stern_pattern pattern;
    stern_order order;
} stern_selection;

/* The width i may be NULL, for the set's own. */
stern_rows *stern_list(stern_context *cx, stern_listing kind, const stern_int *n, const int64_t *i,
                       const stern_selection *wanted);

#endif
