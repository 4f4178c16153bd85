/* The positions of the terms whose values are in a bounded set. positions.c has the method. */
#ifndef STERN_POSITIONS_H
#define STERN_POSITIONS_H

#include "sequence/matches.h"

typedef struct stern_positions stern_positions;

/*
 * Allocates a search for values, which must be positive, bounded and not empty. It has room for the
 * ranges of indices, which have about this many members in all. Returns NULL on failure.
 */
stern_positions *stern_positions_new(stern_context *cx, const stern_ranges *values,
                                     const stern_ranges *indices, double members, bool descends);

/* Starts to search one of those ranges, which must not include 0. It keeps no new memory. */
bool stern_positions_start(stern_context *cx, stern_positions *p, const stern_range *indices);

/*
 * Returns the next match, which is valid until the next call. Returns NULL on failure and at the
 * end of the range, and must then be started again.
 */
const stern_match *stern_positions_next(stern_context *cx, stern_positions *p);

#endif
