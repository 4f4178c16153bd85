/* The moves of the block cursor. blocks.h has the method. */
#include "sequence/blocks.h"

#include "sequence/fibonacci.h"
#include "sequence/term.h"

enum {
    /*
     * A move, with the comparison before it, makes about this many passes over numbers of the
     * length of a term. Each limb of a pass is one unit of work for stern_spend.
     */
    PASSES_PER_MOVE = 12,

    /* This is the fixed cost of the function calls in a move, in the same units. */
    WORK_PER_MOVE = 64
};

bool stern_cursor_new(stern_context *cx, stern_cursor *c, int64_t index_bits)
{
    stern_int *terms[] = {&c->times_f[0].near, &c->times_f[0].far, &c->times_f[1].near,
                          &c->times_f[1].far, &c->scratch};

    /* The far end of a block may lie past the last index, so the terms get two more bits. */
    c->index_bits = index_bits;
    for (size_t k = 0; k < sizeof terms / sizeof terms[0]; k++)
        if (!stern_nat_new(cx, terms[k], stern_count_room(index_bits + 2)))
            return false;
    return stern_nat_new(cx, &c->n, stern_limbs_for(index_bits) + 1) &&
           stern_nat_new(cx, &c->distance, stern_limbs_for(index_bits) + 1);
}

/* Sets the cursor's position and direction, but not its block. */
static void set_route(stern_cursor *c, const stern_int *n, const stern_int *last)
{
    STERN_ASSERT(!n->negative && !last->negative);
    stern_nat_copy(&c->n, n);
    stern_int_difference(&c->distance, last, n);
    c->descends = c->distance.negative;
}

/* Allocates ends, and sets them to the end terms of the block at the cursor's index and level. */
static bool compute_ends(stern_context *cx, stern_cursor *c, stern_block_ends *ends)
{
    stern_int lower_end;
    stern_int pair[2];

    /* The ends of a block of level j are consecutive terms, because c(m 2^j) = c(m). */
    if (!stern_nat_new(cx, &lower_end, c->n.size + 2))
        return false;
    stern_nat_shift_right(&lower_end, &c->n, c->level);
    if (c->descends)
        stern_nat_move_by_power(&lower_end, 0, true);
    if (!stern_terms_from(cx, pair, 2, 0, 1, &lower_end))
        return false;
    *ends = (stern_block_ends){.near = pair[c->descends], .far = pair[!c->descends]};
    return true;
}

/* Gives the block these end terms, at the cursor's level. */
static bool set_ends(stern_context *cx, stern_cursor *c, const stern_block_ends *ends)
{
    stern_mark mark = cx->top;
    stern_int fibonacci[2];

    if (!stern_fibonacci_pair(cx, fibonacci, c->level))
        return false;
    for (int k = 0; k < 2; k++)
        if (!stern_nat_multiply(cx, &c->times_f[k].near, &ends->near, &fibonacci[k]) ||
            !stern_nat_multiply(cx, &c->times_f[k].far, &ends->far, &fibonacci[k]))
            return false;
    stern_release(cx, &mark);
    return true;
}

bool stern_cursor_place(stern_context *cx, stern_cursor *c, const stern_int *n,
                        const stern_int *last)
{
    stern_mark mark = cx->top;
    stern_block_ends ends;

    set_route(c, n, last);
    c->level = 0;
    if (!compute_ends(cx, c, &ends))
        return false;

    /* At level 0 the factors are F(0) = 0 and F(1) = 1. */
    c->times_f[0].near.size = 0;
    c->times_f[0].far.size = 0;
    stern_nat_copy(&c->times_f[1].near, &ends.near);
    stern_nat_copy(&c->times_f[1].far, &ends.far);
    stern_release(cx, &mark);
    return true;
}

bool stern_cursor_place_at_level(stern_context *cx, stern_cursor *c, int64_t level)
{
    stern_mark mark = cx->top;
    stern_block_ends ends;

    c->level = level;
    if (!compute_ends(cx, c, &ends) || !set_ends(cx, c, &ends))
        return false;
    stern_release(cx, &mark);
    return true;
}

bool stern_cursor_place_on_block(stern_context *cx, stern_cursor *c, const stern_int *n,
                                 const stern_int *last, const stern_int *term,
                                 const stern_int *next_term)
{
    stern_int *far = &c->scratch;

    set_route(c, n, last);
    c->level = stern_larger(stern_int_bits(&c->distance) - 1, 0);
    STERN_ASSERT(n->size == 0 || (int64_t)mpn_scan1(n->limbs, 0) >= c->level);

    /* Each doubling of a block subtracts the near end from the far end, as in grow. */
    stern_nat_multiply_limb(far, term, (mp_limb_t)c->level);
    stern_nat_subtract(far, next_term, far);
    return set_ends(cx, c, &(stern_block_ends){.near = *term, .far = *far});
}

/* Accounts for one move, which also makes one pass over the index. */
static bool spend_move(stern_context *cx, const stern_cursor *c)
{
    return stern_spend(cx, PASSES_PER_MOVE * c->times_f[1].far.size + c->n.size + WORK_PER_MOVE);
}

static void swap_multiples(stern_cursor *c)
{
    stern_block_ends first = c->times_f[0];

    c->times_f[0] = c->times_f[1];
    c->times_f[1] = first;
}

/*
 * Doubles the block. The old far end becomes the middle term, which is the sum of the new ends, so
 * the new far end is far - near. The factors then advance by F(j+2) = F(j) + F(j+1).
 */
bool stern_cursor_grow(stern_context *cx, stern_cursor *c)
{
    for (int k = 0; k < 2; k++)
        stern_nat_subtract(&c->times_f[k].far, &c->times_f[k].far, &c->times_f[k].near);
    stern_nat_add(&c->times_f[0].near, &c->times_f[0].near, &c->times_f[1].near);
    stern_nat_add(&c->times_f[0].far, &c->times_f[0].far, &c->times_f[1].far);
    swap_multiples(c);
    c->level++;
    return spend_move(cx, c);
}

/* Halves the block, by undoing the steps of grow in reverse order. */
bool stern_cursor_shrink(stern_context *cx, stern_cursor *c)
{
    STERN_ASSERT(c->level > 0);
    c->level--;
    swap_multiples(c);
    stern_nat_subtract(&c->times_f[0].near, &c->times_f[0].near, &c->times_f[1].near);
    stern_nat_subtract(&c->times_f[0].far, &c->times_f[0].far, &c->times_f[1].far);
    for (int k = 0; k < 2; k++)
        stern_nat_add(&c->times_f[k].far, &c->times_f[k].far, &c->times_f[k].near);
    return spend_move(cx, c);
}

/*
 * The end terms of the blocks of one level are consecutive terms of the sequence, because
 * c(m 2^j) = c(m). So the next end follows from c(m-1) + c(m+1) = (2z + 1) c(m), which holds if
 * m > 0 ends in z zero bits. That relation is linear, so it holds for the stored multiples too.
 */
bool stern_cursor_skip(stern_context *cx, stern_cursor *c)
{
    if (!stern_cursor_fits(c, c->level) || !spend_move(cx, c))
        return false;
    stern_nat_move_by_power(&c->distance, c->level, true);
    stern_nat_move_by_power(&c->n, c->level, c->descends);

    /* No block follows index 0, so the far end that is computed there only has to be a number. */
    bool has_next_block = c->n.size > 0;
    mp_limb_t zeros = has_next_block ? mpn_scan1(c->n.limbs, 0) - (mp_limb_t)c->level : 0;

    /* At level 0 the multiples of F(0) are zero and stay so. Skipping them speeds up a listing. */
    for (int k = c->level == 0 ? 1 : 0; k < 2; k++) {
        stern_block_ends *ends = &c->times_f[k];
        stern_int next_far = c->scratch;

        stern_nat_multiply_limb(&next_far, &ends->far, 2 * zeros + 1);
        if (has_next_block)
            stern_nat_subtract(&next_far, &next_far, &ends->near);

        /* The three buffers change roles, so that no limbs are copied. */
        c->scratch = ends->near;
        *ends = (stern_block_ends){.near = ends->far, .far = next_far};
    }
    return true;
}

const stern_int *stern_cursor_greatest(stern_cursor *c)
{
    if (stern_nat_compare(&c->times_f[1].near, &c->times_f[1].far) > 0)
        stern_nat_add(&c->scratch, &c->times_f[1].near, &c->times_f[0].far);
    else
        stern_nat_add(&c->scratch, &c->times_f[1].far, &c->times_f[0].near);
    return &c->scratch;
}
