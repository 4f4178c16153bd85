/* The non-adjacent form of n >= 0 is (3n - n)/2, subtracted bit by bit with no borrows. */
#include "arithmetic/natural.h"
#include "base/check.h"
#include "base/value.h"
#include "text/signs.h"

static bool triple(stern_context *cx, stern_int *three_n, const stern_int *n)
{
    if (!stern_nat_new(cx, three_n, n->size + 1))
        return false;
    stern_nat_multiply_limb(three_n, n, 3);
    return true;
}

static bool write_naf(stern_context *cx, const stern_int *n, const stern_int *three_n,
                      int64_t width, stern_value *result)
{
    stern_signs naf;

    if (!stern_signs_new(cx, &naf, width))
        return false;
    for (mp_size_t k = 0; k < stern_mask_size(width); k++) {
        mp_limb_t added = stern_nat_window(three_n, k * GMP_NUMB_BITS + 1);
        mp_limb_t taken = stern_nat_window(n, k * GMP_NUMB_BITS + 1);

        naf.plus[k] = added & ~taken;
        naf.minus[k] = taken & ~added;
    }
    if (n->negative)
        naf = stern_signs_negated(naf);
    return stern_signs_to_text(cx, &naf, STERN_BSD_ALPHABET, result);
}

bool stern_bsd_naf(stern_context *cx, const stern_int *n, stern_value *result)
{
    stern_int three_n;

    if (!stern_check_bits(cx, n, STERN_MAX_WIDTH) || !triple(cx, &three_n, n))
        return false;

    int64_t width = stern_max(stern_int_bits(&three_n) - 1, 1);
    return stern_check_length(cx, "the width of the NAF of n is", width, STERN_MAX_WIDTH) &&
           write_naf(cx, n, &three_n, width, result);
}

bool stern_bsd_naf_padded(stern_context *cx, const stern_int *n, int64_t i, stern_value *result)
{
    stern_int three_n;

    if (!stern_check_width(cx, i, STERN_MAX_WIDTH) || !triple(cx, &three_n, n))
        return false;
    *result = stern_null_value();
    return stern_int_bits(&three_n) - 1 > i || write_naf(cx, n, &three_n, i, result);
}
