/*
 * The place of a fraction in the Calkin-Wilf tree.
 *
 * From p/q, subtracting the smaller side from the larger climbs the Calkin-Wilf tree to its root,
 * and spells the index from its lowest bit: 1 where p shrinks, 0 where q does. Each quotient of
 * Euclid's algorithm is one run of equal bits. Long fractions find most runs from their top limbs
 * alone, as a half-gcd does; docs/mathematics.md has the bound that makes this safe.
 */
#include "sequence/calkin_wilf.h"

#include "arithmetic/matrix.h"
#include "base/check.h"
#include "base/value.h"

enum {
    /* Fewer top limbs than this are not worth a recursion. */
    MIN_TOP_LIMBS = 4
};

/* The bits of the index so far. While limbs is NULL they are only counted. */
typedef struct path {
    mp_limb_t *limbs;
    int64_t length;
} path;

/* A fraction on its way up. Its first value is the matrix, if any, times its present value. */
typedef struct climb {
    stern_int side[2];
    int64_t floor; /* neither side may drop below 2^floor */
    stern_matrix *matrix;
} climb;

static bool fail_too_long(stern_context *cx)
{
    return stern_fail_too_many_bits(cx, "the index of p/q");
}

static bool append_run(stern_context *cx, path *bits, bool ones, mp_limb_t run)
{
    /* The root's own bit is still to come. */
    if (run >= (mp_limb_t)(STERN_MAX_BITS - bits->length))
        return fail_too_long(cx);

    int64_t end = bits->length + (int64_t)run;
    for (int64_t at = bits->length; ones && bits->limbs != NULL && at < end;) {
        int64_t count = stern_min(end - at, GMP_NUMB_BITS - at % GMP_NUMB_BITS);
        bits->limbs[at / GMP_NUMB_BITS] |= GMP_NUMB_MAX >> (GMP_NUMB_BITS - count)
                                                               << at % GMP_NUMB_BITS;
        at += count;
    }
    bits->length = end;
    return true;
}

bool stern_subtract_run(stern_context *cx, stern_int *larger, const stern_int *smaller,
                        int64_t floor, stern_int *run)
{
    mp_size_t size = larger->size;
    mp_size_t floor_limb = floor / GMP_NUMB_BITS;
    mp_limb_t floor_bit = (mp_limb_t)1 << floor % GMP_NUMB_BITS;
    mp_limb_t *above_floor = larger->limbs + floor_limb;

    mpn_sub_1(above_floor, above_floor, size - floor_limb, floor_bit);
    stern_nat_trim(larger, size);
    if (!stern_spend(cx, 64) || !stern_nat_divide(cx, run, larger, smaller))
        return false;
    for (mp_size_t k = larger->size; k < size; k++)
        larger->limbs[k] = 0;
    mpn_add_1(above_floor, above_floor, size - floor_limb, floor_bit);
    stern_nat_trim(larger, size);
    return true;
}

static bool take_run(stern_context *cx, path *bits, climb *c, mp_limb_t *run)
{
    int big = stern_nat_compare(&c->side[0], &c->side[1]) < 0;
    mp_limb_t quotient_limbs[2];
    stern_int quotient = {quotient_limbs, 0, false};

    if (stern_int_bits(&c->side[big]) - stern_int_bits(&c->side[!big]) >= GMP_NUMB_BITS)
        return fail_too_long(cx);
    if (!stern_subtract_run(cx, &c->side[big], &c->side[!big], c->floor, &quotient))
        return false;

    *run = stern_nat_limb(&quotient, 0);
    for (int row = 0; row < 2 && c->matrix != NULL; row++)
        stern_nat_add_multiple(&c->matrix->at[row][!big], &c->matrix->at[row][big], *run);
    return append_run(cx, bits, big == 0, *run);
}

/* Gives c the sides of from, less their low limbs, in memory of its own. */
static bool copy_sides(stern_context *cx, climb *c, const stern_int *from, mp_size_t low)
{
    for (int s = 0; s < 2; s++) {
        stern_int top = stern_nat_slice(&from[s], low, from[s].size);
        if (!stern_int_clone(cx, &c->side[s], &top, 0))
            return false;
    }
    return true;
}

/* Takes c through the steps that top, which is c without its low limbs, has taken. */
static bool follow(stern_context *cx, climb *c, const climb *top, mp_size_t low)
{
    mp_size_t room = stern_max(c->side[0].size, c->side[1].size) + 2;
    const stern_matrix *steps = top->matrix;
    stern_int moved[2];
    stern_int term;

    if (!stern_nat_new(cx, &term, room))
        return false;
    for (int s = 0; s < 2; s++) {
        /* The inverse of (a b; c d) is (d -b; -c a), as the determinant is 1. */
        stern_int own = stern_nat_slice(&c->side[s], 0, low);
        stern_int other = stern_nat_slice(&c->side[!s], 0, low);

        if (!stern_nat_new(cx, &moved[s], room) ||
            !stern_nat_multiply(cx, &term, &steps->at[!s][!s], &own))
            return false;
        stern_nat_shift_limbs(&moved[s], &top->side[s], low);
        stern_nat_add(&moved[s], &moved[s], &term);
        if (!stern_nat_multiply(cx, &term, &steps->at[s][!s], &other))
            return false;
        stern_nat_subtract(&moved[s], &moved[s], &term);
    }
    stern_nat_copy(&c->side[0], &moved[0]);
    stern_nat_copy(&c->side[1], &moved[1]);
    if (c->matrix == NULL)
        return true;

    stern_matrix product;
    mp_size_t longest = 0;
    for (int k = 0; k < 4; k++)
        longest = stern_max(longest, c->matrix->at[k / 2][k % 2].size);
    if (!stern_matrix_new(cx, &product, 2, 2, longest + room) ||
        !stern_matrix_multiply(cx, &product, c->matrix, steps))
        return false;
    for (int k = 0; k < 4; k++)
        stern_nat_copy(&c->matrix->at[k / 2][k % 2], &product.at[k / 2][k % 2]);
    return true;
}

static bool climb_to_floor(stern_context *cx, path *bits, climb *c);

/* Takes the steps that the top limbs decide: at most half of them, and none that risk the floor. */
static bool leap(stern_context *cx, path *bits, climb *c)
{
    int64_t longer = stern_max(stern_int_bits(&c->side[0]), stern_int_bits(&c->side[1]));
    int64_t shorter = stern_min(stern_int_bits(&c->side[0]), stern_int_bits(&c->side[1]));
    mp_size_t low = stern_limbs_for(stern_max(2 * c->floor - longer, longer / 2));
    int64_t top_bits = longer - low * GMP_NUMB_BITS;
    stern_mark mark = cx->top;
    stern_matrix steps;
    climb top = {.floor = top_bits / 2 + 1, .matrix = &steps};

    if (stern_limbs_for(top_bits) < MIN_TOP_LIMBS || shorter - low * GMP_NUMB_BITS <= top.floor)
        return true;
    if (!copy_sides(cx, &top, c->side, low) ||
        !stern_matrix_new(cx, &steps, 2, 2, stern_limbs_for(top.floor) + 2))
        return false;
    stern_nat_set_limb(&steps.at[0][0], 1);
    stern_nat_set_limb(&steps.at[1][1], 1);
    if (!climb_to_floor(cx, bits, &top) || !follow(cx, c, &top, low))
        return false;
    stern_release(cx, &mark);
    return true;
}

static bool climb_to_floor(stern_context *cx, path *bits, climb *c)
{
    mp_limb_t run;

    do {
        if (!leap(cx, bits, c) || !take_run(cx, bits, c, &run))
            return false;
    } while (run != 0);
    return true;
}

static bool climb_to_root(stern_context *cx, path *bits, const stern_int *p, const stern_int *q)
{
    const stern_int fraction[2] = {*p, *q};
    stern_mark mark = cx->top;
    climb c = {.floor = 0, .matrix = NULL};

    if (!copy_sides(cx, &c, fraction, 0) || !climb_to_floor(cx, bits, &c))
        return false;
    stern_release(cx, &mark);
    return true;
}

bool stern_calkin_wilf_index(stern_context *cx, const stern_int *p, const stern_int *q,
                             stern_value *result)
{
    if (!stern_check_not_negative(cx, "p", p) || !stern_check_positive(cx, "q", q))
        return false;
    *result = stern_integer_value(*p);
    if (p->size == 0)
        return true;

    /* The first climb only measures, so that an index past the limit is never built. */
    path measured = {NULL, 0};
    if (!climb_to_root(cx, &measured, p, q) ||
        !stern_nat_power_of_two(cx, &result->integer, measured.length))
        return false;

    path written = {result->integer.limbs, 0};
    return climb_to_root(cx, &written, p, q);
}
