/*
 * The current block of the search in positions.c, for values of any size.
 *
 * Besides its end terms a and b, a block has cofactors u and w with u b - w a = 1, so u is the
 * inverse of b modulo a. The cofactors of a half follow from the same addition as its terms. The
 * blocks at the index 0 have the terms (0, 1), and keep the cofactors (1, 0) at every level.
 */
#ifndef STERN_LONG_BLOCK_H
#define STERN_LONG_BLOCK_H

#include "sequence/matches.h"

typedef struct stern_long_block {
    stern_int term[2]; /* at the lower and the upper end */
    stern_int cofactor[2];
    const stern_ranges *wanted;

    /* These are F(j) and F(j+1), where j is the lesser of the level and top_level. */
    stern_int fibonacci[2];
    int64_t top_level; /* a level at which the greatest term exceeds every wanted value */
    stern_int scratch;
} stern_long_block;

/* Allocates a block for any index up to greatest_n. The values must outlive it. */
bool stern_long_block_new(stern_context *cx, stern_long_block *b, const stern_ranges *values,
                          const stern_int *greatest_n);

/* Places the block at the index m 2^level. */
bool stern_long_block_place(stern_context *cx, stern_long_block *b, const stern_int *m,
                            int64_t level);

/* These go to the lower (0) or upper (1) half, and back from it. level is that of the half. */
void stern_long_block_enter(stern_long_block *b, unsigned half, int64_t level);
void stern_long_block_leave(stern_long_block *b, unsigned half, int64_t level);

/* Returns the work of a move and a test, in the units of stern_spend. */
static inline int64_t stern_long_block_work(const stern_long_block *b)
{
    return 4 * (b->term[0].size + b->term[1].size + b->fibonacci[1].size) + 64;
}

/* Returns whether the term at this end is wanted. If so, it is copied to value. */
bool stern_long_block_take_end(const stern_long_block *b, unsigned end, stern_int *value);

/* Returns whether an inner term may be wanted, and if so fills in reach. */
bool stern_long_block_reach(stern_long_block *b, stern_reach *reach);

/*
 * Adds the wanted inner terms to the matches. Returns false on failure, and if they do not fit.
 * Neither end term may be 0.
 */
bool stern_long_block_solve(stern_context *cx, const stern_long_block *b, int64_t level,
                            const stern_reach *reach, stern_matches *matches);

#endif
