/*
 * Searches for large terms with the cursor of blocks.h.
 *
 * A search moves through the levels one at a time, and each move is a pass over long numbers. That
 * would take quadratic time where the bits of the index alternate, as they do at the greatest
 * terms. There the search makes one stride after another. A stride goes from a block with the ends
 * (x, y) to the adjacent block with the ends (y, 3y - x), whose level is two lower or two higher. A
 * leap makes many strides at once, by computing the last block directly. See "Leaps" in
 * docs/mathematics.md.
 */
#include "sequence/block_search.h"

/* Trying a leap takes about as long as this many strides, so a search tries one that often. */
#define STRIDES_PER_LEAP 64

typedef struct stride_run {
    int rise;              /* the change of level in each stride: 2 or -2 */
    int64_t strides;       /* how many the bits allow */
    const stern_int *stop; /* unless NULL, a leap may pass only terms that are less than this */
} stride_run;

/* Returns whether a stride to the lower level leads to a greater maximum. */
static bool gains_below(stern_cursor *c)
{
    const stern_block_ends *f = c->times_f;
    bool near_is_greater = stern_nat_compare(&f[1].near, &f[1].far) > 0;

    /* For the ends x >= y, the gain is F(j-1) x - F(j+1) y. */
    stern_nat_add(&c->scratch, near_is_greater ? &f[0].near : &f[0].far,
                  near_is_greater ? &f[1].far : &f[1].near);
    return stern_nat_compare(near_is_greater ? &f[1].near : &f[1].far, &c->scratch) > 0;
}

/*
 * Places to on the block that lies this many strides from c. Returns false on failure, and also if
 * that block ends past the last index.
 */
static bool place_ahead(stern_context *cx, stern_cursor *to, const stern_cursor *c, int rise,
                        int64_t strides)
{
    stern_int *length = &to->distance; /* of the blocks that are passed */
    int64_t level = c->level + rise * strides;
    stern_int bits;

    if (!stern_nat_ones(cx, &bits, 2 * strides - 1))
        return false;
    for (mp_size_t k = 0; k < bits.size; k++)
        bits.limbs[k] &= GMP_NUMB_MAX / 3;
    to->descends = c->descends;
    stern_nat_shift_left(length, &bits, stern_smaller(c->level, level + 2));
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
 * Makes nearly as many strides as it can without passing a block whose maximum exceeds those of
 * both the first block and the last. The gain changes its sign at most once in a run, so the signs
 * at the two ends show whether there is such a peak. The length of the leap is found by bisection.
 */
static bool leap(stern_context *cx, stern_cursor *c, stride_run run)
{
    for (int64_t tried = run.strides; tried >= STRIDES_PER_LEAP;
         tried = stern_smaller((tried + 1) / 2, run.strides)) {
        stern_mark mark = cx->top;
        stern_cursor to;

        if (stern_cursor_new(cx, &to, c->index_bits + 2) &&
            place_ahead(cx, &to, c, run.rise, tried) &&
            (run.stop == NULL || stern_nat_compare(stern_cursor_greatest(&to), run.stop) < 0) &&
            (!gains_below(run.rise < 0 ? c : &to) || gains_below(run.rise < 0 ? &to : c))) {
            copy_cursor(c, &to);
            run.strides -= tried;
        }
        if (cx->status != STERN_OK)
            return false;
        stern_release(cx, &mark);
    }
    return true;
}

/* Counts the pairs of bits of x, going from the cursor's level by rise, that are !last and last. */
static int64_t count_strides(const stern_cursor *c, const stern_int *x, int rise, unsigned last)
{
    int64_t count = 0;

    for (int64_t j = c->level + rise;
         j >= 0 && stern_nat_bit(x, j) == last && stern_nat_bit(x, j - rise / 2) != last; j += rise)
        count++;
    return count;
}

/* Doubles or skips blocks until one contains a term of at least least. Returns as find does. */
static bool climb_to_match(stern_context *cx, stern_cursor *c, const stern_int *least)
{
    for (int64_t skips = 0; stern_nat_compare(stern_cursor_greatest(c), least) < 0;) {
        bool is_far_half = stern_nat_bit(&c->n, c->level) == 1;

        if (!is_far_half && stern_cursor_fits(c, c->level + 1)) {
            if (!stern_cursor_grow(cx, c))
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

/* Halves such a block down to level 0, and skips each near half that has no such term. */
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
