/* The parts of word_block.h that are not run for every block. */
#include "sequence/word_block.h"

/* This is the work of solving for one value, in the units of stern_spend. */
#define WORK_PER_VALUE 64

bool stern_word_block_new(stern_context *cx, stern_word_block *b, const stern_ranges *values)
{
    const mp_limb_t most = ((mp_limb_t)1 << STERN_WORD_VALUE_BITS) - 1;

    b->wanted = stern_allocate_array(cx, values->count + 1, sizeof *b->wanted);
    if (b->wanted == NULL)
        return false;

    /* If any value is too long for a word, then the indices are too small for it to occur. */
    b->ranges = 0;
    for (const stern_range *r = values->list; r < values->list + values->count; r++)
        if (stern_nat_clamp(&r->low.value, GMP_NUMB_MAX) <= most)
            b->wanted[b->ranges++] =
                (stern_word_range){r->low.value.limbs[0], stern_nat_clamp(&r->high.value, most)};
    b->wanted[b->ranges] = (stern_word_range){GMP_NUMB_MAX, GMP_NUMB_MAX};

    b->fibonacci[0] = 0;
    b->fibonacci[1] = 1;
    for (int j = 2; j <= STERN_WORD_LEVELS + 1; j++)
        b->fibonacci[j] = b->fibonacci[j - 1] + b->fibonacci[j - 2];
    return true;
}

/*
 * Returns whether x a + y b is a term of a block of this level, whose ends are a and b. Unless n is
 * NULL, it also sets the bits of the term's position in n.
 */
static inline bool spell(const stern_word_block *block, mp_limb_t x, mp_limb_t y, int64_t level,
                         mp_limb_t *n)
{
    bool in_upper_half = y > x;
    mp_limb_t larger = in_upper_half ? y : x;
    mp_limb_t smaller = in_upper_half ? x : y;

    for (; smaller > 1; in_upper_half = !in_upper_half) {
        /* Consecutive Fibonacci numbers are the greatest pair that a number of bits can spell. */
        if (level <= STERN_WORD_LEVELS && larger > block->fibonacci[level + 1])
            return false;

        int64_t run = (int64_t)(larger / smaller);
        mp_limb_t rest = larger % smaller;

        if (run >= level)
            return false;
        level -= run;
        if (n != NULL && in_upper_half)
            stern_limbs_set_bits(n, level, level + run);
        larger = smaller;
        smaller = rest;
    }

    /* The last run stops at (1, 1), and the bit of the middle term follows it. */
    int64_t lowest = level - (int64_t)larger;
    if (smaller == 0 || lowest < 0)
        return false;
    if (n != NULL)
        stern_limbs_set_bits(n, lowest, in_upper_half ? level : lowest + 1);
    return true;
}

/* Adds the positions of v in the block to the matches. Returns false if they do not fit. */
static bool solve_for(const stern_word_block *block, int64_t level, mp_limb_t v,
                      stern_matches *matches)
{
    mp_limb_t a = block->term[0];
    mp_limb_t b = block->term[1];
    mp_limb_t y = (mp_limb_t)((stern_double_limb)v * block->cofactor[0] % a);

    y = y != 0 ? y : a;
    if ((stern_double_limb)y * b >= v)
        return true;
    for (int64_t x = (int64_t)((v - y * b) / a); x > 0; x -= (int64_t)b, y += a) {
        if (!spell(block, (mp_limb_t)x, y, level, NULL))
            continue;
        spell(block, (mp_limb_t)x, y, level,
              stern_matches_draft(matches, &(stern_int){&v, 1, false})->n.limbs);
        if (!stern_matches_keep(matches))
            return false;
    }
    return true;
}

bool stern_word_block_solve(stern_context *cx, const stern_word_block *b, int64_t level,
                            const stern_reach *reach, stern_matches *matches)
{
    mp_limb_t past = (mp_limb_t)1 << reach->value_bits;

    for (size_t k = reach->first; k < reach->past; k++)
        for (mp_limb_t v = b->wanted[k].low; v <= b->wanted[k].high && v < past; v++)
            if (!stern_spend(cx, WORK_PER_VALUE) || !solve_for(b, level, v, matches))
                return false;
    return true;
}
