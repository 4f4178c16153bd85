/* The sparse integers of a range, narrowed and ordered. */
#ifndef STERN_SPARSE_ROWS_H
#define STERN_SPARSE_ROWS_H

#include "arithmetic/ranges.h"

/* The rows of stern_bsd_sparse whose n is among those wanted. */
stern_rows *stern_sparse_within(stern_context *cx, const stern_int *start, const stern_int *stop,
                                int64_t k, const stern_ranges *wanted, bool descends);

#endif
