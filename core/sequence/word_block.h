/*
 * The current block of the search in positions.c, in machine words. long_block.h does the same for
 * values of any size, and describes the functions.
 */
#ifndef STERN_WORD_BLOCK_H
#define STERN_WORD_BLOCK_H

#include "sequence/matches.h"

/*
 * The search tests a block at least every third level, and enters it only if its middle term has at
 * most this many bits. No end term can then overflow.
 */
#define STERN_WORD_VALUE_BITS 62

/* F(90) is the greatest Fibonacci number of that many bits. It is the greatest term up to 2^89. */
#define STERN_WORD_LEVELS 89

typedef struct stern_word_range {
    mp_limb_t low;
    mp_limb_t high;
} stern_word_range;

typedef struct stern_word_block {
    mp_limb_t term[2];
    mp_limb_t cofactor[2];
    stern_word_range *wanted; /* followed by a range that lies above every term */
    size_t ranges;
    mp_limb_t fibonacci[STERN_WORD_LEVELS + 2];
} stern_word_block;

static inline bool stern_fits_word_block(const stern_int *greatest_value,
                                         const stern_int *greatest_n)
{
    return stern_int_bits(greatest_value) <= STERN_WORD_VALUE_BITS ||
           stern_int_bits(greatest_n) <= STERN_WORD_LEVELS;
}

bool stern_word_block_new(stern_context *cx, stern_word_block *b, const stern_ranges *values);

/* Places the block at the index 0, where its ends are the same at every level. */
static inline void stern_word_block_place(stern_word_block *b)
{
    b->term[0] = b->cofactor[1] = 0;
    b->term[1] = b->cofactor[0] = 1;
}

static inline void stern_word_block_enter(stern_word_block *b, unsigned half)
{
    b->cofactor[!half] += b->term[0] != 0 ? b->cofactor[half] : 0;
    b->term[!half] += b->term[half];
}

static inline void stern_word_block_leave(stern_word_block *b, unsigned half)
{
    b->term[!half] -= b->term[half];
    b->cofactor[!half] -= b->term[0] != 0 ? b->cofactor[half] : 0;
}

/* Returns the number of wanted ranges that lie wholly below x, given that the first from do. */
static inline size_t stern_word_ranges_below(const stern_word_block *b, size_t from, mp_limb_t x)
{
    for (size_t left = b->ranges - from; left > 0; left /= 2)
        from += b->wanted[from + left / 2].high < x ? (left + 1) / 2 : 0;
    return from;
}

static inline bool stern_word_block_take_end(const stern_word_block *b, unsigned end,
                                             stern_int *value)
{
    stern_nat_set_limb(value, b->term[end]);
    return b->wanted[stern_word_ranges_below(b, 0, b->term[end])].low <= b->term[end];
}

/* Returns the greatest term of the block. If that exceeds 2^62, it may return 2^62 instead. */
static inline mp_limb_t stern_word_block_greatest(const stern_word_block *b, int64_t level)
{
    const mp_limb_t cap = (mp_limb_t)1 << STERN_WORD_VALUE_BITS;
    mp_limb_t greater = b->term[0] > b->term[1] ? b->term[0] : b->term[1];
    mp_limb_t lesser = b->term[0] + b->term[1] - greater;
    mp_limb_t product;

    if (level > STERN_WORD_LEVELS ||
        __builtin_mul_overflow(b->fibonacci[level + 1], greater, &product) || product > cap)
        return cap;
    return product + b->fibonacci[level] * lesser;
}

static inline int64_t stern_word_bits(mp_limb_t x)
{
    STERN_ASSERT(x != 0);
    return GMP_NUMB_BITS - __builtin_clzll(x);
}

static inline bool stern_word_block_reach(const stern_word_block *b, int64_t level,
                                          stern_reach *reach)
{
    mp_limb_t top = stern_word_block_greatest(b, level);

    reach->first = stern_word_ranges_below(b, 0, b->term[0] + b->term[1]);
    if (b->wanted[reach->first].low > top)
        return false;
    reach->past = stern_word_ranges_below(b, reach->first, top);
    if (b->wanted[reach->past].low <= top)
        reach->past++;
    else
        top = b->wanted[reach->past - 1].high;
    reach->value_bits = stern_word_bits(top);
    reach->product_bits =
        b->term[0] != 0 ? stern_word_bits(b->term[0]) + stern_word_bits(b->term[1]) : 0;
    return true;
}

bool stern_word_block_solve(stern_context *cx, const stern_word_block *b, int64_t level,
                            const stern_reach *reach, stern_matches *matches);

#endif
