/* The searches for large terms, which rule out whole blocks by their greatest terms. */
#ifndef STERN_BLOCK_SEARCH_H
#define STERN_BLOCK_SEARCH_H

#include "sequence/blocks.h"

/*
 * Moves to the first term that is greater than or equal to least, which may be the current term.
 * The cursor starts and ends at level 0. Returns false on failure, and also if there is no such
 * term up to the last index. After that, the cursor must be placed again before it is used.
 */
bool stern_cursor_find(stern_context *cx, stern_cursor *c, const stern_int *least);

/*
 * After stern_cursor_place_on_block, raises best to the greatest term from n to last, if that is
 * greater. It does nothing if n is last. best must have room for any term of the range.
 */
bool stern_cursor_maximum(stern_context *cx, stern_cursor *c, stern_int *best);

#endif
