/*
 * The list p agrees with the entry e at rank r exactly if the sum of (p[j] - e[r + j])^2 over the
 * list's integers is 0. That sum expands into sums of p[j]^2, p[j] e[r + j] and e[r + j]^2. For all
 * r together, each of the last two is a product of polynomials. See Peter Clifford and Raphael
 * Clifford, "Simple deterministic wildcard matching", Information Processing Letters 101 (2007).
 *
 * With one coefficient in each limb, GMP finds such a product in nearly linear time. A symbol is at
 * most 2^21 + 1 and a list has at most 2^20 terms, so no limb carries into the next.
 */
#include "oeis/correlation.h"

#include "arithmetic/natural.h"

/* A long entry is taken in windows of at least this many ranks, so that each product is short. */
#define LEAST_WINDOW 4096

/* Returns a number whose limbs are the symbols, or their squares. */
static stern_int pack_entry(stern_symbols entry, uint32_t mask, bool squares, mp_limb_t *limbs)
{
    for (size_t k = 0; k < entry.count; k++) {
        limbs[k] = entry.at[k] & mask;
        limbs[k] *= squares ? limbs[k] : 1;
    }
    return stern_nat_of_limbs(limbs, (mp_size_t)entry.count);
}

bool stern_correlate(stern_context *cx, stern_symbols list, stern_symbols entry, uint32_t mask,
                     bool *agrees, size_t ranks)
{
    stern_mark mark = cx->top;
    mp_size_t length = (mp_size_t)list.count;
    mp_size_t window = stern_smaller(stern_larger(length, LEAST_WINDOW), (int64_t)ranks);
    mp_limb_t *values = stern_new_limbs(cx, length);
    mp_limb_t *is_integer = stern_new_limbs(cx, length);
    mp_limb_t *squares_before = stern_new_limbs(cx, length + 1);
    mp_limb_t *packed = stern_new_limbs(cx, window + length);
    stern_int products;
    stern_int squares;

    if (values == NULL || is_integer == NULL || squares_before == NULL || packed == NULL ||
        !stern_nat_new(cx, &products, window + 2 * length) ||
        !stern_nat_new(cx, &squares, window + 2 * length))
        return false;

    /* The list is reversed, so that limb length - 1 + r of a product is the sum for rank r. */
    squares_before[0] = 0;
    for (mp_size_t j = 0; j < length; j++) {
        mp_limb_t value = list.at[j] & mask;

        values[length - 1 - j] = value;
        is_integer[length - 1 - j] = value != STERN_WILDCARD;
        squares_before[j + 1] = squares_before[j] + value * value;
    }

    const stern_int factors[] = {stern_nat_of_limbs(values, length),
                                 stern_nat_of_limbs(is_integer, length)};

    for (size_t start = 0; start < ranks; start += (size_t)window) {
        mp_size_t left = (mp_size_t)(entry.count - start);
        const stern_symbols part = {entry.at + start, (size_t)stern_smaller(left, window + length)};

        for (int k = 0; k < 2; k++) {
            const stern_int terms = pack_entry(part, mask, k == 1, packed);

            if (!stern_nat_multiply(cx, k == 1 ? &squares : &products, &factors[k], &terms))
                return false;
        }
        for (mp_size_t r = 0; r < window && start + (size_t)r < ranks; r++)
            agrees[start + (size_t)r] &= squares_before[stern_smaller(length, left - r)] +
                                             stern_nat_limb(&squares, length - 1 + r) ==
                                         2 * stern_nat_limb(&products, length - 1 + r);
    }
    stern_release(cx, &mark);
    return true;
}
