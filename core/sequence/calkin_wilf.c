/*
 * The index of a fraction in the Calkin-Wilf tree, which is the n with c(n)/c(n+1) = p/q.
 *
 * Subtracting the smaller side of p/q from the larger moves to its parent in the tree, and reveals
 * the lowest bit of its index: 1 if p shrinks, and 0 if q does. Each run of Euclid's algorithm is
 * therefore a run of equal bits. For example, 9/4 has two subtractions from p and then three from
 * q. With the root's 1 in front, its index is 1 000 11, which is 35.
 */
#include "arithmetic/euclid.h"
#include "base/check.h"

/*
 * Moves from p/q up to the root, and stores the number of moves in depth. Unless index is NULL, it
 * also sets the one bits of the index that lie below the leading one.
 */
static bool climb_to_root(stern_context *cx, const stern_int *p, const stern_int *q,
                          mp_limb_t *index, int64_t *depth)
{
    stern_mark mark = cx->top;
    stern_euclid euclid;

    *depth = 0;
    if (!stern_euclid_start(cx, &euclid, p, q))
        return false;
    do {
        int64_t run;

        if (!stern_euclid_step(cx, &euclid))
            return false;

        /* The index has one more bit than the depth. */
        if (!stern_int_to_int64(&euclid.run, &run) || run >= STERN_MAX_BITS - *depth)
            return stern_fail_too_many_bits(cx, "the index of p/q");
        if (index != NULL && euclid.from_p)
            stern_limbs_set_bits(index, *depth, *depth + run);
        *depth += run;
    } while (euclid.run.size > 0);
    stern_release(cx, &mark);
    return true;
}

bool stern_calkin_wilf_index(stern_context *cx, const stern_int *p, const stern_int *q,
                             stern_value *result)
{
    int64_t depth;

    if (!stern_check_not_negative(cx, "p", p) || !stern_check_positive(cx, "q", q))
        return false;
    *result = stern_integer_value(*p);
    if (p->size == 0)
        return true;

    /* The first climb only measures the depth, so that an index past the limit is never built. */
    return climb_to_root(cx, p, q, NULL, &depth) &&
           stern_nat_power_of_two(cx, &result->integer, depth) &&
           climb_to_root(cx, p, q, result->integer.limbs, &depth);
}
