/* The step of Euclid's algorithm that both trees of fractions take. */
#ifndef STERN_CALKIN_WILF_H
#define STERN_CALKIN_WILF_H

#include "arithmetic/natural.h"

/*
 * Subtracts smaller from larger as often as leaves it at least 2^floor, which it must be already.
 * That is run times; run needs room for the quotient.
 */
bool stern_subtract_run(stern_context *cx, stern_int *larger, const stern_int *smaller,
                        int64_t floor, stern_int *run);

#endif
