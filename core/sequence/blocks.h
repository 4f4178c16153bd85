/*
 * A cursor that moves along Stern's sequence by whole blocks of terms.
 *
 * A block of level j runs from one multiple of 2^j to the next, with both ends included. If its end
 * terms are x >= y, its greatest term is F(j+1) x + F(j) y, where F is the Fibonacci sequence. For
 * example, the block from 8 to 12 has level 2 and the terms 1, 4, 3, 5, 2, and the formula gives
 * 2 * 2 + 1 * 1 = 5. A search can therefore rule out a block without visiting its terms.
 *
 * The cursor stands at one end of a block, the near end, and faces the far end. It has three moves:
 *
 *     grow      doubles the block, and keeps the near end
 *     shrink    halves the block, and keeps the near end
 *     skip      goes to the far end, which becomes the near end of the next block
 *
 * The cursor stores the end terms already multiplied by both Fibonacci numbers. Each move then
 * takes linear time, and the greatest term of the block is a single addition. At level 0 a block is
 * just two consecutive terms, so skipping also serves to list the sequence.
 *
 * "Blocks and their maxima" in docs/mathematics.md proves the formula.
 */
#ifndef STERN_BLOCKS_H
#define STERN_BLOCKS_H

#include "arithmetic/natural.h"

typedef struct stern_block_ends {
    stern_int near;
    stern_int far;
} stern_block_ends;

typedef struct stern_cursor {
    stern_int n;        /* the index of the near end, which is a multiple of 2^level */
    stern_int distance; /* from n to the last index that the cursor may reach; ignore its sign */
    bool descends;
    int64_t level;
    stern_block_ends times_f[2]; /* element k holds the two end terms times F(level + k) */
    stern_int scratch;
    int64_t index_bits; /* the numbers have room for an index of this length */
} stern_cursor;

/* Allocates the numbers of a cursor, with room for any index of that many bits. */
bool stern_cursor_new(stern_context *cx, stern_cursor *c, int64_t index_bits);

/*
 * Places the cursor at n, at level 0. It may then move as far as last, which may be either greater
 * or less than n. This takes as long as computing one term.
 */
bool stern_cursor_place(stern_context *cx, stern_cursor *c, const stern_int *n,
                        const stern_int *last);

/*
 * Places the cursor at n, facing last, on the largest block that does not go past last. n must be a
 * multiple of that block's size. The caller provides term, which is c(n), and next_term, which is
 * c(n-1) if last is less than n and c(n+1) otherwise.
 */
bool stern_cursor_place_on_block(stern_context *cx, stern_cursor *c, const stern_int *n,
                                 const stern_int *last, const stern_int *term,
                                 const stern_int *next_term);

/* Computes the block of this level, after the caller has set n, distance and descends. */
bool stern_cursor_place_at_level(stern_context *cx, stern_cursor *c, int64_t level);

/* Returns c(n). The cursor must be at level 0, where the factor F(level + 1) is 1. */
static inline const stern_int *stern_cursor_term(const stern_cursor *c)
{
    STERN_ASSERT(c->level == 0);
    return &c->times_f[1].near;
}

/*
 * Moves to the far end of the block. Returns false on failure, and also if that end is past the
 * last index. After that, the cursor must be placed again before it is used.
 */
bool stern_cursor_skip(stern_context *cx, stern_cursor *c);

/* These double and halve the block. To double, n must be a multiple of the doubled size. */
bool stern_cursor_grow(stern_context *cx, stern_cursor *c);
bool stern_cursor_shrink(stern_context *cx, stern_cursor *c);

/* Returns whether a block of this level that starts at n ends at or before the last index. */
static inline bool stern_cursor_fits(const stern_cursor *c, int64_t level)
{
    return stern_int_bits(&c->distance) > level;
}

/* Returns the greatest term of the block. The result is in c->scratch. */
const stern_int *stern_cursor_greatest(stern_cursor *c);

#endif
