/* Steps from one sparse integer to the next, and rounds to one. sparse.h explains the method. */
#include "digits/sparse.h"

#include <string.h>

#include "base/check.h"

/*
 * The NAF of x has its non-zero digits where the bits of x + floor(x/2) and floor(x/2) differ. The
 * sum is formed one limb at a time, so that no memory is needed.
 */
int64_t stern_naf_weight(const stern_int *x)
{
    int64_t weight = 0;
    mp_limb_t carry = 0;

    for (mp_size_t k = 0; k < x->size; k++) {
        mp_limb_t half = x->limbs[k] >> 1 | stern_nat_limb(x, k + 1) << (GMP_NUMB_BITS - 1);
        mp_limb_t sum = half + carry;

        carry = sum < half;
        carry |= __builtin_add_overflow(sum, x->limbs[k], &sum);

        /* Most limbs of a sparse integer have no digits, and this test skips them quickly. */
        if (sum != half)
            weight += stern_count_ones(sum ^ half);
    }
    return weight + (int64_t)carry;
}

void stern_int_move_by_power(stern_int *x, int64_t power, bool down)
{
    STERN_ASSERT(x->size == 0 || stern_int_bits(x) > power);
    if (x->size == 0)
        x->negative = down;

    /* The magnitude shrinks if a positive x moves down, or if a negative x moves up. */
    stern_nat_move_by_power(x, power, down != x->negative);
    x->negative &= x->size > 0;
}

int64_t stern_sparse_step(stern_int *x, int64_t weight, int64_t k, bool down)
{
    STERN_ASSERT(k >= 1 && weight <= k && weight == stern_naf_weight(x));

    int64_t lowest = weight < k ? 0 : (int64_t)mpn_scan1(x->limbs, 0);

    stern_int_move_by_power(x, lowest, down);
    weight = stern_naf_weight(x);
    if (lowest == 0 || weight == k)
        return weight;

    /* x now has a digit to spare, so the point halfway back is sparse too, and it comes first. */
    stern_int_move_by_power(x, lowest - 1, !down);
    return k;
}

/*
 * Sets x to the sum of the first k non-zero digits of the NAF of n, which must have more than k.
 * Returns the position of the last of those digits. *overshoots tells whether |x| > |n|.
 */
static int64_t cut_naf(stern_int *x, const stern_int *n, int64_t k, bool *overshoots)
{
    mp_limb_t *digits = x->limbs;
    mp_size_t limb = n->size;

    STERN_ASSERT(k >= 1 && stern_naf_weight(n) > k && x->limbs != n->limbs);

    /* Bit j + 1 of 3n ^ n tells whether digit j is non-zero. x serves as scratch for that mask. */
    digits[limb] = mpn_mul_1(digits, n->limbs, n->size, 3);
    mpn_xor_n(digits, digits, n->limbs, n->size);

    /* Find the limb that has digit number k, and clear the lower digits in it one at a time. */
    for (; stern_count_ones(digits[limb]) < k; limb--)
        k -= stern_count_ones(digits[limb]);

    mp_limb_t last = digits[limb];
    for (int64_t below = stern_count_ones(last) - k; below > 0; below--)
        last &= last - 1;

    /*
     * The other digits add up to less than half of 2^position, so x is n rounded to a multiple of
     * it.
     */
    int64_t position = (int64_t)limb * GMP_NUMB_BITS + __builtin_ctzll(last) - 1;
    *overshoots = stern_nat_bit(n, position - 1);
    stern_nat_copy(x, n);
    x->limbs[n->size] = 0;
    limb = (mp_size_t)(position / GMP_NUMB_BITS);
    memset(x->limbs, 0, (size_t)limb * sizeof(mp_limb_t));
    x->limbs[limb] &= GMP_NUMB_MAX << position % GMP_NUMB_BITS;
    if (*overshoots)
        stern_nat_move_by_power(x, position, false);
    x->negative = n->negative;
    return position;
}

int64_t stern_sparse_from(stern_int *x, const stern_int *n, int64_t k, bool down)
{
    int64_t weight = stern_naf_weight(n);
    bool overshoots;

    STERN_ASSERT(k >= 1);
    stern_assert_room(x, n->size + 2);
    if (weight <= k) {
        stern_nat_copy(x, n);
        x->negative = n->negative;
        return weight;
    }
    cut_naf(x, n, k, &overshoots);

    /* If x is on the wrong side of n, one step takes it to the other side. */
    bool is_below_n = overshoots == n->negative;
    return is_below_n == down ? k : stern_sparse_step(x, k, k, down);
}

/*
 * Tells whether an n that is not sparse rounds to 2^STERN_MAX_BITS in magnitude, which is past the
 * limit. That cannot happen for k >= 2, because 2^STERN_MAX_BITS - 1 is then sparse and nearer. For
 * k = 1 it happens if |n| is more than three quarters of that power.
 */
static bool rounds_past_the_limit(const stern_int *n, int64_t k)
{
    return k == 1 && stern_int_bits(n) == STERN_MAX_BITS && stern_nat_bit(n, STERN_MAX_BITS - 2) &&
           mpn_scan1(n->limbs, 0) < STERN_MAX_BITS - 2;
}

bool stern_bsd_round(stern_context *cx, const stern_int *n, int64_t k, stern_value *result)
{
    stern_int *x = &result->integer;
    stern_int other;
    bool overshoots;

    result->type = STERN_INTEGER;
    if (!stern_check_count(cx, "k", k) ||
        !stern_spend(cx, STERN_SPARSE_SEARCH_WORK * (int64_t)n->size))
        return false;
    if (k == 0)
        return stern_int_from_int64(cx, 0, x);
    if (stern_naf_weight(n) <= k)
        return stern_int_clone(cx, x, n, 0);
    if (rounds_past_the_limit(n, k))
        return stern_fail_too_many_bits(cx, "the result");
    if (!stern_nat_new(cx, x, n->size + 2) || !stern_nat_new(cx, &other, n->size + 2))
        return false;

    /*
     * x is one sparse neighbour of n, and it is less than 2^position / 3 away. The other neighbour
     * can be nearer only if it lies 2^(position - 1) from x, and n is at least halfway there. If n
     * is exactly halfway, the neighbour nearer to 0 wins, and that is the other one if x
     * overshoots.
     */
    int64_t position = cut_naf(x, n, k, &overshoots);
    stern_int distance = other; /* This borrows the memory of other until that is needed. */

    stern_int_difference(&distance, x, n);
    if (stern_int_bits(&distance) < position - 1)
        return true;

    bool is_tie = (int64_t)mpn_scan1(distance.limbs, 0) == position - 2;
    if (!is_tie || overshoots) {
        stern_nat_copy(&other, x);
        stern_nat_move_by_power(&other, position - 1, overshoots);
        if (stern_naf_weight(&other) <= k)
            stern_nat_copy(x, &other);
    }
    return true;
}

bool stern_bsd_round_fraction(stern_context *cx, const stern_value *fraction, int64_t k,
                              stern_value *result)
{
    const stern_int *halves = &fraction->integer;
    mp_size_t room = halves->size + 4;
    stern_int whole;
    stern_int below;
    stern_int above;
    stern_int sum;

    STERN_ASSERT(fraction->type == STERN_FRACTION && halves->size > 0);
    if (k <= 0)
        return stern_bsd_round(cx, halves, k, result);
    if (!stern_spend(cx, 2 * (int64_t)room * STERN_SPARSE_SEARCH_WORK) ||
        !stern_nat_new(cx, &whole, room) || !stern_nat_new(cx, &below, room) ||
        !stern_nat_new(cx, &above, room) || !stern_nat_new(cx, &sum, room))
        return false;

    /* Find the sparse integers on either side of the fraction's magnitude. */
    stern_nat_copy(&whole, halves);
    stern_int_add_small(&whole, &whole, -1);
    stern_nat_shift_right(&whole, &whole, 1);
    int64_t weight = stern_sparse_from(&below, &whole, k, true);
    stern_nat_copy(&above, &below);
    stern_sparse_step(&above, weight, k, false);

    /* The upper one is nearer if their midpoint is below the fraction. */
    stern_nat_add(&sum, &below, &above);
    const stern_int nearest = stern_nat_compare(&sum, halves) < 0 ? above : below;
    *result = stern_integer_value(halves->negative ? stern_int_negated(nearest) : nearest);
    return true;
}
