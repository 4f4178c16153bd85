/*
 * Searches for large terms with the cursor of blocks.h.
 *
 * A search moves through the levels one at a time, and each move is a pass over long numbers. To
 * avoid quadratic time, it leaps over many levels by computing a distant block directly.
 *
 * - Where the bits of the index alternate, as they do at the greatest terms, the search makes one
 *   stride after another. A stride goes from a block with the ends (x, y) to the adjacent block
 *   with the ends (y, 3y - x), whose level is two lower or two higher. A leap makes many strides.
 * - Where all the terms nearby are too small, it leaps to the end of an enclosing block.
 *
 * See "Leaps" in docs/mathematics.md.
 */
#include "sequence/block_search.h"

/* Trying a leap takes about as long as this many strides, so a search tries one that often. */
#define STRIDES_PER_LEAP 32

/* A leap out of an enclosing block takes several tries, so it waits for this many levels. */
#define LEVELS_PER_LEAP 512

/* A stride changes a gain by the fourth power of the golden ratio. */
#define STRIDES_PER_BIT 0.36010502

/* A guess is lowered by this many strides, so that it falls short of the obstacle. */
#define GUESS_MARGIN 8

typedef struct stride_run {
    int rise;              /* the change of level in each stride: 2 or -2 */
    int64_t strides;       /* how many the bits allow */
    const stern_int *stop; /* unless NULL, a leap may pass only terms that are less than this */
} stride_run;

/* Returns the bit length of a - b, negated if a is less than b. a may be c->scratch. */
static int64_t signed_bits(stern_cursor *c, const stern_int *a, const stern_int *b)
{
    stern_int difference = c->scratch;

    stern_int_difference(&difference, a, b);
    return difference.negative ? -stern_int_bits(&difference) : stern_int_bits(&difference);
}

/*
 * The gain of a block is how much a stride to the lower level raises the maximum. For the ends
 * x >= y it is F(j-1) x - F(j+1) y. This returns its signed length.
 */
static int64_t gain_bits(stern_cursor *c)
{
    const stern_block_ends *f = c->times_f;
    bool near_is_greater = stern_nat_compare(&f[1].near, &f[1].far) > 0;

    stern_nat_add(&c->scratch, near_is_greater ? &f[0].near : &f[0].far,
                  near_is_greater ? &f[1].far : &f[1].near);
    return -signed_bits(c, &c->scratch, near_is_greater ? &f[1].near : &f[1].far);
}

/*
 * Places to on the block that lies this many strides from c. Returns false on failure, and also if
 * that block ends past the last index.
 */
static bool place_ahead(stern_context *cx, stern_cursor *to, const stern_cursor *c, int rise,
                        int64_t strides)
{
    stern_mark mark = cx->top;
    stern_int *length = &to->distance; /* of the blocks that are passed */
    int64_t level = c->level + rise * strides;
    stern_int bits;

    if (!stern_nat_ones(cx, &bits, 2 * strides - 1))
        return false;
    for (mp_size_t k = 0; k < bits.size; k++)
        bits.limbs[k] &= GMP_NUMB_MAX / 3;
    to->descends = c->descends;
    stern_nat_shift_left(length, &bits, stern_smaller(c->level, level + 2));
    stern_release(cx, &mark);
    if (stern_nat_compare(length, &c->distance) > 0)
        return false;
    (c->descends ? stern_nat_subtract : stern_nat_add)(&to->n, &c->n, length);
    stern_nat_subtract(&to->distance, &c->distance, length);
    return stern_cursor_fits(to, level) && stern_cursor_place_at_level(cx, to, level);
}

static void copy_cursor(stern_cursor *to, const stern_cursor *c)
{
    stern_nat_copy(&to->n, &c->n);
    stern_nat_copy(&to->distance, &c->distance);
    to->level = c->level;
    for (int k = 0; k < 2; k++) {
        stern_nat_copy(&to->times_f[k].near, &c->times_f[k].near);
        stern_nat_copy(&to->times_f[k].far, &c->times_f[k].far);
    }
}

/*
 * Returns strides if c may leap that far, to the block to. Otherwise it guesses how many strides
 * lie before the obstacle, from the fact that the gains grow or shrink geometrically.
 *
 * The gain changes its sign at most once in a run. Unless it does so at a peak, no block on the way
 * has a greater maximum than both c and to.
 */
static int64_t strides_allowed(stern_cursor *c, stern_cursor *to, stride_run run, int64_t strides)
{
    int64_t upper_gain = gain_bits(run.rise < 0 ? c : to);
    int64_t lower_gain = gain_bits(run.rise < 0 ? to : c);
    int64_t guess;

    if (upper_gain > 0 && lower_gain <= 0) {
        int64_t lead = run.rise < 0 ? upper_gain + lower_gain : -upper_gain - lower_gain;

        guess = (strides + (int64_t)(STRIDES_PER_BIT * (double)lead)) / 2;
    } else {
        if (run.stop == NULL || stern_nat_compare(stern_cursor_greatest(to), run.stop) < 0)
            return strides;

        int64_t excess = signed_bits(to, stern_cursor_greatest(to), run.stop);
        int64_t deficit = -signed_bits(c, stern_cursor_greatest(c), run.stop);
        guess = (int64_t)(STRIDES_PER_BIT * (double)(deficit - excess));
        guess += guess < 0 ? strides : 0;
    }
    guess -= GUESS_MARGIN;
    return guess >= STRIDES_PER_LEAP && guess < strides ? guess : strides / 2;
}

/* Makes many strides of a run at once, if it can. The guesses decide only how many. */
static bool leap(stern_context *cx, stern_cursor *c, stride_run run)
{
    stern_mark mark = cx->top;
    stern_cursor to;

    /* The obstacle is often in the last few strides of the run. */
    int64_t strides = run.strides - GUESS_MARGIN;
    if (strides < STRIDES_PER_LEAP)
        return true;
    if (!stern_cursor_new(cx, &to, c->index_bits + 2))
        return false;
    while (strides >= STRIDES_PER_LEAP && cx->status == STERN_OK) {
        int64_t allowed = place_ahead(cx, &to, c, run.rise, strides)
                              ? strides_allowed(c, &to, run, strides)
                              : strides / 2;

        if (allowed == strides) {
            copy_cursor(c, &to);
            break;
        }
        strides = allowed;
    }
    stern_release(cx, &mark);
    return cx->status == STERN_OK;
}

/* Places to on the block of a higher level that contains the block of c. */
static bool place_around(stern_context *cx, stern_cursor *to, const stern_cursor *c, int64_t level)
{
    stern_mark mark = cx->top;
    stern_int behind; /* how far the near end lies behind that of c */

    if (!stern_nat_residue(cx, &behind, &c->n, c->descends, level))
        return false;
    (c->descends ? stern_nat_add : stern_nat_subtract)(&to->n, &c->n, &behind);
    stern_nat_add(&to->distance, &c->distance, &behind);
    stern_release(cx, &mark);
    to->descends = c->descends;
    return stern_cursor_place_at_level(cx, to, level);
}

/*
 * Skips the rest of an enclosing block whose terms are all less than least. Such blocks are nested,
 * so the highest is found by doubling the rise in level and then bisecting it.
 */
static bool leap_out(stern_context *cx, stern_cursor *c, const stern_int *least)
{
    stern_mark mark = cx->top;
    bool has_overshot = false;
    stern_cursor to;

    if (!stern_cursor_new(cx, &to, c->index_bits + 2))
        return false;
    for (int64_t rise = LEVELS_PER_LEAP; rise >= LEVELS_PER_LEAP && cx->status == STERN_OK;) {
        if (stern_cursor_fits(c, c->level + rise) && place_around(cx, &to, c, c->level + rise) &&
            stern_nat_compare(stern_cursor_greatest(&to), least) < 0 && stern_cursor_skip(cx, &to))
            copy_cursor(c, &to);
        else
            has_overshot = true;
        rise = has_overshot ? rise / 2 : 2 * rise;
    }
    stern_release(cx, &mark);
    return cx->status == STERN_OK;
}

/*
 * Counts the strides that the bits of x allow. Each passes two bits, in the direction of rise from
 * the cursor's level. The second of them must equal last, and the first must not.
 */
static int64_t count_strides(const stern_cursor *c, const stern_int *x, int rise, unsigned last)
{
    int64_t count = 0;

    for (int64_t j = c->level + rise;
         j >= 0 && stern_nat_bit(x, j) == last && stern_nat_bit(x, j - rise / 2) != last; j += rise)
        count++;
    return count;
}

/*
 * Doubles or skips the block until it contains a match, which is a term of least or more. Returns
 * false on failure, and if it reaches the last index first.
 */
static bool climb_to_match(stern_context *cx, stern_cursor *c, const stern_int *least)
{
    for (int64_t skips = 0, grows = 0; stern_nat_compare(stern_cursor_greatest(c), least) < 0;) {
        bool is_far_half = stern_nat_bit(&c->n, c->level) == 1;

        if (!is_far_half && stern_cursor_fits(c, c->level + 1)) {
            if (!stern_cursor_grow(cx, c) ||
                (++grows % LEVELS_PER_LEAP == 0 && !leap_out(cx, c, least)))
                return false;
            continue;
        }
        if (++skips % STRIDES_PER_LEAP == 0 && is_far_half &&
            !leap(cx, c, (stride_run){2, count_strides(c, &c->n, 2, c->descends), least}))
            return false;
        if (!stern_cursor_skip(cx, c))
            return false;
    }
    return true;
}

/* Halves a block with a match down to level 0, and skips each near half that has none. */
static bool halve_to_match(stern_context *cx, stern_cursor *c, const stern_int *least)
{
    for (int64_t skips = 0; c->level > 0;) {
        if (!stern_cursor_shrink(cx, c))
            return false;
        if (stern_nat_compare(stern_cursor_greatest(c), least) >= 0)
            continue;
        if (++skips % STRIDES_PER_LEAP == 0 && !leap(cx, c, (stride_run){-2, c->level / 2, least}))
            return false;
        if (!stern_cursor_skip(cx, c))
            return false;
    }
    return true;
}

bool stern_cursor_find(stern_context *cx, stern_cursor *c, const stern_int *least)
{
    if (stern_nat_compare(stern_cursor_term(c), least) >= 0)
        return true;
    return climb_to_match(cx, c, least) && halve_to_match(cx, c, least) &&
           (stern_nat_compare(stern_cursor_term(c), least) >= 0 || stern_cursor_skip(cx, c));
}

static void raise_to_greatest(stern_cursor *c, stern_int *best)
{
    if (stern_nat_compare(stern_cursor_greatest(c), best) > 0)
        stern_nat_copy(best, &c->scratch);
}

/* Throughout, the current block either fits in the range or contains all the rest of it. */
bool stern_cursor_maximum(stern_context *cx, stern_cursor *c, stern_int *best)
{
    for (int64_t skips = 0; c->distance.size > 0;) {
        if (stern_cursor_fits(c, c->level)) {
            raise_to_greatest(c, best);
            if (++skips % STRIDES_PER_LEAP == 0) {
                if (!leap(cx, c, (stride_run){-2, count_strides(c, &c->distance, -2, 1), NULL}))
                    return false;
                raise_to_greatest(c, best);
            }
            if (!stern_cursor_skip(cx, c))
                return false;
        } else if (stern_nat_compare(stern_cursor_greatest(c), best) > 0) {
            if (!stern_cursor_shrink(cx, c))
                return false;
        } else {
            /* The block contains all the remaining terms, so none of them beats best. */
            break;
        }
    }
    return true;
}
