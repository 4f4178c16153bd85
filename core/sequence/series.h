/* Consecutive terms, narrowed and ordered. */
#ifndef STERN_SERIES_H
#define STERN_SERIES_H

#include "arithmetic/ranges.h"

/* The rows whose n is among indices, less those whose value is below all of values. */
stern_rows *stern_series_within(stern_context *cx, const stern_int *start, const stern_int *stop,
                                const stern_ranges *indices, const stern_ranges *values,
                                bool descends);

#endif
