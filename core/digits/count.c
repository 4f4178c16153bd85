/* The number of representations, from Stern's sequence. */
#include "base/check.h"
#include "base/value.h"
#include "sequence/term.h"

bool stern_bsd_count(stern_context *cx, const stern_int *n, int64_t i, stern_value *result)
{
    int64_t k = n->size * GMP_NUMB_BITS;

    if (!stern_check_width(cx, i, INT64_MAX))
        return false;
    result->type = STERN_INTEGER;
    if (n->size == 0 || stern_int_bits(n) > i)
        return stern_int_from_int64(cx, n->size == 0, &result->integer);

    if (i < k) {
        /* f(n,i) = c(2^i - |n|) */
        stern_int mirror;
        return stern_nat_residue(cx, &mirror, n, true, i) &&
               stern_term(cx, &result->integer, &mirror);
    }

    /* f(n,i) = c(2^k - |n|) + (i - k) c(|n|), and those two are the first column of n's matrix. */
    return stern_terms_from(cx, &result->integer, 1, 1, (mp_limb_t)(i - k), n);
}
