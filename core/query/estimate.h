/* Row estimates for query planners. Each stern_estimate function is a stern_function.estimate. */
#ifndef STERN_ESTIMATE_H
#define STERN_ESTIMATE_H

#include "stern_planning.h"

/*
 * Each further digit multiplies the typical number of representations by these factors. The first
 * holds because about 2^(i+1) integers share the 3^i strings of i digits. The second, for
 * representations of least weight, is a rough fit.
 */
#define STERN_GROWTH_OF_ALL 1.5
#define STERN_GROWTH_OF_LIGHTEST 1.1

/* Returns what stern_query_extent does for a query that has no conditions. */
double stern_extent(stern_context *cx, const stern_function *function,
                    const stern_value *arguments);

double stern_estimate_reps(stern_context *cx, const stern_value *arguments);
double stern_estimate_min_reps(stern_context *cx, const stern_value *arguments);
double stern_estimate_hyperbinary_reps(stern_context *cx, const stern_value *arguments);
double stern_estimate_weights(stern_context *cx, const stern_value *arguments);
double stern_estimate_poly(stern_context *cx, const stern_value *arguments);
double stern_estimate_maxima(stern_context *cx, const stern_value *arguments);
double stern_estimate_one_row(stern_context *cx, const stern_value *arguments);
double stern_estimate_series(stern_context *cx, const stern_value *arguments);
double stern_estimate_sparse(stern_context *cx, const stern_value *arguments);
double stern_estimate_digits(stern_context *cx, const stern_value *arguments);
double stern_estimate_records(stern_context *cx, const stern_value *arguments);
double stern_estimate_path(stern_context *cx, const stern_value *arguments);
double stern_estimate_lines(stern_context *cx, const stern_value *arguments);
double stern_estimate_commas(stern_context *cx, const stern_value *arguments);
double stern_estimate_matches(stern_context *cx, const stern_value *arguments);

#endif
