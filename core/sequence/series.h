/* stern_series with a query's conditions and order pushed down to it. */
#ifndef STERN_SERIES_H
#define STERN_SERIES_H

#include "arithmetic/ranges.h"

/*
 * Opens the rows of stern_series whose n is in indices, and whose value is in values. If values has
 * no upper bound, only its least non-negative member is used, as a lower bound. Either set of
 * ranges may be NULL, which stands for all integers. Returns NULL on failure.
 */
stern_rows *stern_series_within(stern_context *cx, const stern_int *start, const stern_int *stop,
                                const stern_ranges *indices, const stern_ranges *values,
                                bool descends);

#endif
