/* The moves of a cursor, and the two searches that skip blocks by their greatest term. */
#include "sequence/blocks.h"

#include "sequence/term.h"

bool stern_cursor_new(stern_context *cx, stern_cursor *c, const stern_int *greatest_n)
{
    stern_int *terms[] = {&c->times[0].near, &c->times[0].far, &c->times[1].near, &c->times[1].far,
                          &c->spare};

    for (size_t k = 0; k < sizeof terms / sizeof terms[0]; k++)
        if (!stern_nat_new(cx, terms[k], stern_count_room(stern_int_bits(greatest_n) + 2)))
            return false;
    return stern_nat_new(cx, &c->n, greatest_n->size + 1) &&
           stern_nat_new(cx, &c->left, greatest_n->size + 1);
}

bool stern_cursor_place(stern_context *cx, stern_cursor *c, const stern_int *n,
                        const stern_int *last)
{
    stern_mark mark = cx->top;
    stern_int pair[2];

    stern_int_difference(&c->left, last, n);
    c->descends = c->left.negative;
    c->level = 0;
    stern_int_add_small(&c->n, n, -c->descends);
    if (!stern_terms_from(cx, pair, 2, 0, 1, &c->n))
        return false;
    stern_nat_copy(&c->n, n);
    stern_nat_copy(&c->times[1].near, &pair[c->descends]);
    stern_nat_copy(&c->times[1].far, &pair[!c->descends]);
    c->times[0].near.size = 0;
    c->times[0].far.size = 0;
    stern_release(cx, &mark);
    return true;
}

static void swap_rows(stern_cursor *c)
{
    stern_block_ends first = c->times[0];

    c->times[0] = c->times[1];
    c->times[1] = first;
}

/* Doubles the block, whose far end becomes its middle, which is the sum of the new ends. */
static void grow(stern_cursor *c)
{
    for (int row = 0; row < 2; row++)
        stern_nat_subtract(&c->times[row].far, &c->times[row].far, &c->times[row].near);
    stern_nat_add(&c->times[0].near, &c->times[0].near, &c->times[1].near);
    stern_nat_add(&c->times[0].far, &c->times[0].far, &c->times[1].far);
    swap_rows(c);
    c->level++;
}

static void shrink(stern_cursor *c)
{
    c->level--;
    swap_rows(c);
    stern_nat_subtract(&c->times[0].near, &c->times[0].near, &c->times[1].near);
    stern_nat_subtract(&c->times[0].far, &c->times[0].far, &c->times[1].far);
    for (int row = 0; row < 2; row++)
        stern_nat_add(&c->times[row].far, &c->times[row].far, &c->times[row].near);
}

static bool spend_move(stern_context *cx, const stern_cursor *c)
{
    return stern_spend(cx, 12 * c->times[1].far.size + c->n.size + 64);
}

/* Whether a block of this level ends within the way left. */
static bool fits(const stern_cursor *c, int64_t level)
{
    return stern_int_bits(&c->left) > level;
}

static bool can_grow(const stern_cursor *c)
{
    return fits(c, c->level + 1) && stern_nat_bit(&c->n, c->level) == 0;
}

/* By c(m-1) + c(m+1) = (2z + 1) c(m), where m > 0 ends in z zero bits. */
bool stern_cursor_skip(stern_context *cx, stern_cursor *c)
{
    if (!fits(c, c->level) || !spend_move(cx, c))
        return false;
    stern_nat_move(&c->left, c->level, true);
    stern_nat_move(&c->n, c->level, c->descends);

    mp_limb_t zeros = c->n.size == 0 ? 0 : mpn_scan1(c->n.limbs, 0) - (mp_limb_t)c->level;
    for (int row = c->level == 0; row < 2; row++) {
        stern_block_ends *ends = &c->times[row];
        stern_int beyond = c->spare;

        stern_nat_multiply_limb(&beyond, &ends->far, 2 * zeros + 1);
        if (c->n.size > 0)
            stern_nat_subtract(&beyond, &beyond, &ends->near);
        c->spare = ends->near;
        *ends = (stern_block_ends){ends->far, beyond};
    }
    return true;
}

/* Valid until the next move. */
static const stern_int *greatest_in_block(stern_cursor *c)
{
    if (stern_nat_compare(&c->times[1].near, &c->times[1].far) > 0)
        stern_nat_add(&c->spare, &c->times[1].near, &c->times[0].far);
    else
        stern_nat_add(&c->spare, &c->times[1].far, &c->times[0].near);
    return &c->spare;
}

bool stern_cursor_find(stern_context *cx, stern_cursor *c, const stern_int *least)
{
    while (c->level > 0 || stern_nat_compare(stern_cursor_term(c), least) < 0) {
        bool falls_short = stern_nat_compare(greatest_in_block(c), least) < 0;

        if (c->level > 0 && !falls_short) {
            shrink(c);
            if (!spend_move(cx, c))
                return false;
        } else if (!stern_cursor_skip(cx, c)) {
            return false;
        } else if (falls_short && can_grow(c)) {
            grow(c);
        }
    }
    return true;
}

bool stern_cursor_maximum(stern_context *cx, stern_cursor *c, stern_int *best)
{
    stern_nat_copy(best, stern_cursor_term(c));
    while (c->left.size > 0 && spend_move(cx, c)) {
        if (!fits(c, c->level)) {
            shrink(c);
        } else if (can_grow(c)) {
            grow(c);
        } else {
            if (stern_nat_compare(greatest_in_block(c), best) > 0)
                stern_nat_copy(best, &c->spare);
            stern_cursor_skip(cx, c);
        }
    }
    return cx->status == STERN_OK;
}
