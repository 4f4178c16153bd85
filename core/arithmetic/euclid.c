/*
 * Euclid's algorithm in subquadratic time, one run at a time.
 *
 * One division for each run would take quadratic time. But the first runs of a long fraction depend
 * only on its top limbs, so they can be found from a fraction of half the length, as in a half-gcd.
 * The runs of that short fraction are collected in a matrix, which is then applied to the long one
 * with a few multiplications. The short fraction finds its own runs in the same way.
 *
 * A short fraction is a safe guide only while both its sides stay above a floor of about half its
 * length. "Euclid's algorithm on long fractions" in docs/mathematics.md proves that bound.
 *
 * The recursion is kept as an explicit stack of frames, so that stern_brocot_path can return each
 * row as soon as it is known. Frame 0 holds the whole fraction, and each further frame holds the
 * top limbs of the one before, which is its parent.
 */
#include "arithmetic/euclid.h"

#include "arithmetic/matrix.h"

enum {
    /* A frame of fewer limbs than this would cost more than it saves. */
    MIN_FRAME_LIMBS = 4,

    /* This is the fixed cost of a division, in the units of work that stern_spend counts. */
    WORK_PER_STEP = 64
};

typedef struct stern_euclid_frame {
    stern_int side[2]; /* p and q */
    int64_t floor;     /* neither side may drop below 2^floor */

    /* These are unused in frame 0. */
    mp_size_t dropped_limbs; /* the number of the parent's low limbs that this frame leaves out */
    stern_matrix steps;      /* this times the present sides gives the frame's first sides */
} frame;

static mp_size_t half_of(mp_size_t limbs)
{
    return (limbs + 1) / 2;
}

static bool new_sides(stern_context *cx, frame *f, mp_size_t limbs)
{
    return stern_nat_new(cx, &f->side[0], limbs) && stern_nat_new(cx, &f->side[1], limbs);
}

bool stern_euclid_start(stern_context *cx, stern_euclid *e, const stern_int *p, const stern_int *q)
{
    mp_size_t limbs = stern_larger(p->size, q->size);
    size_t count = 1;

    STERN_ASSERT(p->size > 0 && q->size > 0);
    for (mp_size_t top = half_of(limbs); top >= MIN_FRAME_LIMBS; top = half_of(top))
        count++;
    e->depth = 0;
    e->frames = stern_allocate_array(cx, count, sizeof *e->frames);
    if (e->frames == NULL || !stern_nat_new(cx, &e->run, limbs) ||
        !new_sides(cx, &e->frames[0], limbs))
        return false;
    stern_nat_copy(&e->frames[0].side[0], p);
    stern_nat_copy(&e->frames[0].side[1], q);
    e->frames[0].floor = 0;

    /* A matrix has entries of at most half the frame's length, and additions need slack. */
    for (frame *f = e->frames + 1; f < e->frames + count; f++) {
        limbs = half_of(limbs);
        if (!new_sides(cx, f, limbs) || !stern_matrix_new(cx, &f->steps, 2, 2, half_of(limbs) + 2))
            return false;
    }
    return true;
}

/*
 * Starts a frame for the top limbs of the current one, and returns whether that was worthwhile. The
 * new frame has at most half the length, and is short enough that its steps cannot take the parent
 * below the parent's own floor.
 */
static bool push_frame(stern_euclid *e)
{
    frame *parent = &e->frames[e->depth];
    int64_t p_bits = stern_int_bits(&parent->side[0]);
    int64_t q_bits = stern_int_bits(&parent->side[1]);
    int64_t longer = stern_larger(p_bits, q_bits);
    mp_size_t dropped = stern_limbs_for(stern_larger(2 * parent->floor - longer, longer / 2));
    int64_t top_bits = longer - dropped * GMP_NUMB_BITS;
    int64_t floor = top_bits / 2 + 1;

    if (stern_limbs_for(top_bits) < MIN_FRAME_LIMBS ||
        stern_smaller(p_bits, q_bits) - dropped * GMP_NUMB_BITS <= floor)
        return false;

    frame *top = &e->frames[++e->depth];
    top->floor = floor;
    top->dropped_limbs = dropped;
    for (int s = 0; s < 2; s++) {
        const stern_int slice = stern_nat_slice(&parent->side[s], dropped, parent->side[s].size);

        stern_nat_copy(&top->side[s], &slice);
        for (int column = 0; column < 2; column++)
            stern_nat_set_limb(&top->steps.at[s][column], s == column);
    }
    return true;
}

/*
 * Takes the parent's sides through the steps that top has taken, by multiplying them by the inverse
 * of top's matrix. That of (a b; c d) is (d -b; -c a), because the determinant is 1. Only the low
 * limbs need to be multiplied, since top's sides are already the result for the others.
 */
static bool apply_steps(stern_context *cx, frame *parent, const frame *top)
{
    mp_size_t room = stern_larger(parent->side[0].size, parent->side[1].size) + 2;
    stern_int moved[2];
    stern_int product;

    if (!stern_nat_new(cx, &product, room))
        return false;
    for (int s = 0; s < 2; s++) {
        int other = 1 - s;
        const stern_int own_low = stern_nat_slice(&parent->side[s], 0, top->dropped_limbs);
        const stern_int other_low = stern_nat_slice(&parent->side[other], 0, top->dropped_limbs);

        if (!stern_nat_new(cx, &moved[s], room) ||
            !stern_nat_multiply(cx, &product, &top->steps.at[other][other], &own_low))
            return false;
        stern_nat_shift_limbs(&moved[s], &top->side[s], top->dropped_limbs);
        stern_nat_add(&moved[s], &moved[s], &product);
        if (!stern_nat_multiply(cx, &product, &top->steps.at[s][other], &other_low))
            return false;
        stern_nat_subtract(&moved[s], &moved[s], &product);
    }
    stern_nat_copy(&parent->side[0], &moved[0]);
    stern_nat_copy(&parent->side[1], &moved[1]);
    return true;
}

/* Multiplies the parent's matrix by top's, so that it includes top's steps. */
static bool append_steps(stern_context *cx, frame *parent, const frame *top)
{
    stern_matrix product;

    /* No entry of the product is longer than the parent's floor. */
    if (!stern_matrix_new(cx, &product, 2, 2, stern_limbs_for(parent->floor) + 2) ||
        !stern_matrix_multiply(cx, &product, &parent->steps, &top->steps))
        return false;
    for (int row = 0; row < 2; row++)
        for (int column = 0; column < 2; column++)
            stern_nat_copy(&parent->steps.at[row][column], &product.at[row][column]);
    return true;
}

/* Ends the current frame, which has reached its floor, and brings its parent up to date. */
static bool pop_frame(stern_context *cx, stern_euclid *e)
{
    const frame *top = &e->frames[e->depth--];
    frame *parent = &e->frames[e->depth];
    stern_mark mark = cx->top;

    if (!apply_steps(cx, parent, top) || (e->depth > 0 && !append_steps(cx, parent, top)))
        return false;
    stern_release(cx, &mark);
    return true;
}

/* This is subtract_run for single limbs and a floor of 2^0, where GMP's calls would dominate. */
static void subtract_run_of_words(stern_int *larger, const stern_int *smaller, stern_int *run)
{
    mp_limb_t count = (larger->limbs[0] - 1) / smaller->limbs[0];

    larger->limbs[0] -= count * smaller->limbs[0];
    stern_nat_set_limb(run, count);
}

/*
 * Subtracts smaller from larger as many times as leaves larger at least 2^floor, and stores that
 * number in run. It does so by taking 2^floor away, dividing, and adding 2^floor back.
 */
static bool subtract_run(stern_context *cx, stern_int *larger, const stern_int *smaller,
                         int64_t floor, stern_int *run)
{
    mp_size_t size = larger->size;
    mp_size_t floor_limb = floor / GMP_NUMB_BITS;
    mp_limb_t floor_bit = (mp_limb_t)1 << floor % GMP_NUMB_BITS;
    mp_limb_t *above_floor = larger->limbs + floor_limb;

    STERN_ASSERT(stern_int_bits(larger) > floor && stern_int_bits(smaller) > floor);
    if (!stern_spend(cx, WORK_PER_STEP))
        return false;
    if (size == 1 && floor == 0) {
        subtract_run_of_words(larger, smaller, run);
        return true;
    }

    mpn_sub_1(above_floor, above_floor, size - floor_limb, floor_bit);
    stern_nat_trim(larger, size);
    if (!stern_nat_divide(cx, run, larger, smaller))
        return false;
    for (mp_size_t k = larger->size; k < size; k++)
        larger->limbs[k] = 0;
    mpn_add_1(above_floor, above_floor, size - floor_limb, floor_bit);
    stern_nat_trim(larger, size);
    return true;
}

/* Adds factor times x to sum. Nearly every factor is a single limb, which needs no scratch. */
static bool add_product(stern_context *cx, stern_int *sum, const stern_int *x,
                        const stern_int *factor)
{
    if (factor->size <= 1) {
        stern_nat_add_multiple(sum, x, stern_nat_limb(factor, 0));
        return true;
    }

    stern_mark mark = cx->top;
    stern_int product;

    if (!stern_nat_new(cx, &product, x->size + factor->size) ||
        !stern_nat_multiply(cx, &product, x, factor))
        return false;
    stern_nat_add(sum, sum, &product);
    stern_release(cx, &mark);
    return true;
}

/* Takes as much of the next run as the current frame's floor allows, which may be none of it. */
static bool take_run(stern_context *cx, stern_euclid *e)
{
    frame *f = &e->frames[e->depth];

    e->from_p = stern_nat_compare(&f->side[0], &f->side[1]) >= 0;

    int larger = e->from_p ? 0 : 1;
    int smaller = 1 - larger;
    if (!subtract_run(cx, &f->side[larger], &f->side[smaller], f->floor, &e->run))
        return false;
    for (int row = 0; row < 2 && e->depth > 0; row++)
        if (!add_product(cx, &f->steps.at[row][smaller], &f->steps.at[row][larger], &e->run))
            return false;
    return true;
}

/* A frame that can take no more steps hands over to its parent, until one makes progress. */
bool stern_euclid_step(stern_context *cx, stern_euclid *e)
{
    while (push_frame(e))
        continue;
    while (take_run(cx, e)) {
        if (e->run.size > 0 || e->depth == 0)
            return true;
        if (!pop_frame(cx, e))
            return false;
    }
    return false;
}

/* GMP's own function cannot be stopped, and takes seconds on the longest integers. */
bool stern_nat_gcd(stern_context *cx, stern_int *r, const stern_int *a, const stern_int *b)
{
    stern_euclid e;

    if (!stern_nat_new(cx, r, stern_smaller(a->size, b->size)))
        return false;

    stern_mark mark = cx->top;
    if (!stern_euclid_start(cx, &e, a, b))
        return false;
    do {
        if (!stern_euclid_step(cx, &e))
            return false;
    } while (e.run.size > 0);
    stern_nat_copy(r, &e.frames[0].side[0]);
    stern_release(cx, &mark);
    return true;
}
