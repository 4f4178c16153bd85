/*
 * The rows of bsd_weights and stern_poly, which both count paths by their number of zero digits.
 *
 * This works like the counting in path_counts.h, with polynomials in t in place of the two counts.
 * The coefficient of t^z in P[b] is the number of paths from the borrow b to the bottom that have z
 * zero digits. Going up past a bit, the branch that stays on the borrow equal to the bit has a zero
 * digit, so
 *
 *     P[bit] = t * P[bit] + P[!bit]
 *
 * For the bits 011, the pair goes from (1, 0) to (1, 1), (1, t + 1) and (2t + 1, t + 1). So 3 has
 * two representations of width 3 with one zero, and one with none.
 *
 * The rule is also the recurrence of the Stern polynomials: at the top, P[1] is the Stern
 * polynomial of the bits. The link between weights and these polynomials is in Laura Monroe's
 * arXiv:2103.05810. See "Counting by weight" in docs/mathematics.md.
 */
#include "base/check.h"
#include "base/value.h"
#include "digits/paths.h"
#include "sequence/term.h"

/* The coefficients for a band of this many bits are computed together, while they are in cache. */
#define BAND_BITS 24

/*
 * A polynomial is stored as its coefficients of t^low to t^(low + terms - 1). None of these is
 * zero, because the weights of paths have no gaps. Each is in a slot of the same number of limbs,
 * whose unused limbs are zero.
 */
typedef struct polynomial {
    mp_limb_t **slots;
    int64_t terms;
} polynomial;

/* The polynomials of the two borrows. */
typedef struct pair {
    polynomial of[2];
    int64_t low;       /* the lowest power of t in both */
    mp_size_t stride;  /* the number of limbs in a slot */
    mp_size_t size;    /* no coefficient is longer than this */
    mp_limb_t *memory; /* for the slots */
    int slots_used;
    mp_limb_t *delayed[BAND_BITS]; /* these slots are zero between bands; see pass_band */
} pair;

typedef struct term_rows {
    stern_rows rows;
    polynomial source;
    mp_size_t size; /* of its coefficients, with leading zero limbs */
    int64_t given;  /* the number of rows so far */
    int64_t label;  /* the first row's power or weight */
    bool is_backward;
} term_rows;

static mp_limb_t *new_slot(pair *p)
{
    mp_limb_t *slot = stern_buffer(p->memory, p->stride, p->slots_used++);

    mpn_zero(slot, p->stride);
    return slot;
}

/* Returns whether any of these slots has a limb at this place that is not zero. */
static bool any_uses_limb(mp_limb_t *const *slots, int64_t count, mp_size_t limb)
{
    while (count > 0 && slots[count - 1][limb] == 0)
        count--;
    return count > 0;
}

/*
 * Goes up past the bits of a band. For each of them, coefficient z of the new P[bit] is the sum of
 * coefficient z of P[!bit] and coefficient z - 1 of the old P[bit]. So each power in turn can pass
 * through the whole band, if each bit keeps one coefficient from the power before.
 */
static bool pass_band(stern_context *cx, pair *p, mp_limb_t bits, int64_t length)
{
    int64_t had_slots = stern_larger(p->of[0].terms, p->of[1].terms);
    int64_t terms_after[BAND_BITS]; /* of the longer polynomial, after each bit */
    int64_t first = 0;              /* the bits below this one have only zeros left to add */
    mp_size_t size = 1;             /* enough for the coefficients in the band */

    for (int64_t j = 0; j < length; j++) {
        unsigned bit = bits >> j & 1;

        terms_after[j] = p->of[bit].terms = stern_larger(p->of[bit].terms + 1, p->of[!bit].terms);
    }
    for (int64_t z = 0; first < length; z++) {
        mp_limb_t *at[2];

        for (unsigned borrow = 0; borrow < 2; borrow++)
            at[borrow] = z < had_slots ? p->of[borrow].slots[z] : new_slot(p);

        /* The coefficients at both ends of a polynomial are much shorter than the longest. */
        while (size > 1 && !any_uses_limb(p->delayed, length, size - 1))
            size--;
        for (unsigned borrow = 0; borrow < 2; borrow++)
            size = stern_larger(size, stern_nat_of_limbs(at[borrow], p->size).size);

        for (int64_t j = first; j < length; j++) {
            unsigned bit = bits >> j & 1;
            mp_limb_t *sum = p->delayed[j];

            STERN_ASSERT(sum != NULL && size < p->stride);
            if (size == 1 ? __builtin_add_overflow(*sum, *at[!bit], sum)
                          : mpn_add_n(sum, sum, at[!bit], size) != 0)
                sum[size++] = 1;
            p->delayed[j] = at[bit];
            at[bit] = sum;
        }
        p->size = stern_larger(p->size, size);
        p->of[0].slots[z] = at[0];
        p->of[1].slots[z] = at[1];

        /* Each bit takes one addition, and the call to GMP costs as much as 4 more limbs. */
        if (!stern_spend(cx, (length - first) * (size + 4)))
            return false;
        while (first < length && terms_after[first] <= z + 1)
            first++;
    }
    return true;
}

/* Allocates the pair of polynomials, and computes their values at the top. */
static bool expand(stern_context *cx, pair *p, const stern_paths *paths)
{
    /* Each digit below the lowest one bit is a zero, which only multiplies by t. */
    int64_t digits = paths->width - paths->lowest_one;
    int64_t band = stern_smaller(digits, BAND_BITS);
    const stern_int bits = stern_nat_of_limbs(paths->bits, paths->size);

    *p = (pair){.low = paths->lowest_one, .stride = stern_count_room(digits), .size = 1};
    p->memory = stern_new_buffers(cx, (int)(2 * (digits + 1) + band), p->stride);
    for (unsigned borrow = 0; borrow < 2; borrow++) {
        p->of[borrow].slots = stern_allocate_array(cx, (size_t)digits + 1, sizeof(mp_limb_t *));
        if (p->memory == NULL || p->of[borrow].slots == NULL)
            return false;
        p->of[borrow].slots[0] = new_slot(p);
    }
    for (int64_t j = 0; j < band; j++)
        p->delayed[j] = new_slot(p);
    p->of[0].slots[0][0] = 1;
    p->of[0].terms = 1;

    for (int64_t j = p->low; j < paths->width; j += BAND_BITS)
        if (!pass_band(cx, p, stern_nat_window(&bits, j),
                       stern_smaller(paths->width - j, BAND_BITS)))
            return false;
    return true;
}

static bool next_term(stern_context *cx, stern_rows *rows)
{
    term_rows *r = (term_rows *)rows;
    int64_t k = r->given++;

    (void)cx;
    if (k == r->source.terms)
        return false;

    mp_limb_t *slot = r->source.slots[r->is_backward ? r->source.terms - 1 - k : k];
    rows->row[0] = stern_int64_value(r->label + k);
    rows->row[1] = stern_integer_value(stern_nat_of_limbs(slot, r->size));
    return true;
}

/* Lists the terms by ascending power, or by ascending weight (the width minus the power). */
static stern_rows *list_terms(stern_context *cx, const stern_paths *paths, bool by_weight)
{
    term_rows *r = stern_allocate(cx, sizeof *r);
    pair p;

    if (r == NULL || !expand(cx, &p, paths))
        return NULL;

    const polynomial top = p.of[paths->top_borrow];
    *r = (term_rows){
        .rows.next = next_term,
        .source = top,
        .size = p.size,
        .label = by_weight ? paths->width - (p.low + top.terms - 1) : p.low,
        .is_backward = by_weight,
    };
    return &r->rows;
}

stern_rows *stern_bsd_weights(stern_context *cx, const stern_int *n, int64_t i)
{
    stern_paths paths;

    if (!stern_paths_of(cx, &paths, n, i, STERN_MAX_POLY_WIDTH, STERN_ALL_PATHS))
        return NULL;
    return paths.exist ? list_terms(cx, &paths, true) : stern_no_rows(cx);
}

stern_rows *stern_poly(stern_context *cx, const stern_int *n)
{
    stern_paths paths;

    if (!stern_check_not_negative(cx, "n", n) || !stern_check_bits(cx, n, STERN_MAX_POLY_WIDTH) ||
        !stern_paths_of(cx, &paths, n, stern_int_bits(n), STERN_MAX_POLY_WIDTH, STERN_ALL_PATHS))
        return NULL;

    /* The Stern polynomial is that of the borrow 1. */
    paths.top_borrow = 1;
    return list_terms(cx, &paths, false);
}
