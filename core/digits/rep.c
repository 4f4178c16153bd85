/*
 * The functions that read a representation and give its value, its weight or its digits.
 *
 * This file also has the digit map, which replaces each signed digit d by the hyperbinary digit 1 -
 * d. It turns a representation of n of width i into a hyperbinary one of 2^i - 1 - n. This is
 * Theorem 12 of Monroe's paper, which count.c cites.
 */
#include "base/check.h"
#include "text/rep_spellings.h"

/* The value of a list of digits has at most this many bits from its top digit up, with the sign. */
#define TOP_DIGIT_BITS 17

/* Returns one of the two masks of a representation as an integer, which shares its memory. */
static stern_int mask_of(const stern_signs *signs, mp_limb_t *mask)
{
    return stern_nat_of_limbs(mask, stern_mask_size(signs->width));
}

/*
 * Allocates x, and sets it to the value of a list of signed digits in radix 2^w, highest first.
 *
 * The value is built in two's complement, from the lowest digit up. Each round adds a digit to a
 * signed carry, and moves the low w bits of the carry into x. The rounds continue past the top
 * digit until the limbs are full. By then the carry is 0 or -1, and it gives the sign.
 */
static bool value_in_radix(stern_context *cx, stern_digits digits, int64_t w, stern_int *x)
{
    mp_size_t size = stern_limbs_for(((int64_t)digits.count - 1) * w + TOP_DIGIT_BITS);
    int64_t radix = INT64_C(1) << w;
    int64_t unread = (int64_t)digits.count;
    int64_t carry = 0;

    /* The loop below takes about 8 units of work for each digit. */
    if (!stern_spend(cx, 8 * (int64_t)digits.count) || !stern_nat_new(cx, x, size + 1))
        return false;
    mpn_zero(x->limbs, size + 1);
    for (int64_t at = 0; at < (int64_t)size * GMP_NUMB_BITS; at += w) {
        if (unread > 0)
            carry += digits.data[--unread];

        /* The bits may straddle two limbs. The second shift is in two steps, as it may be by 64. */
        mp_limb_t bits = (mp_limb_t)carry & (mp_limb_t)(radix - 1);
        x->limbs[at / GMP_NUMB_BITS] |= bits << at % GMP_NUMB_BITS;
        x->limbs[at / GMP_NUMB_BITS + 1] |= bits >> 1 >> (63 - at % GMP_NUMB_BITS);
        carry = (carry - (int64_t)bits) / radix;
    }
    x->negative = carry < 0;
    if (x->negative)
        mpn_neg(x->limbs, x->limbs, size);
    stern_nat_trim(x, size);
    return true;
}

bool stern_bsd_radix_value(stern_context *cx, stern_text digits, int64_t w, stern_first first,
                           stern_value *result)
{
    stern_digits list;

    result->type = STERN_INTEGER;
    return stern_check_window(cx, w, 1, STERN_MAX_WINDOW) &&
           stern_read_digits(cx, "digits", digits, first, &list) &&
           value_in_radix(cx, list, w, &result->integer);
}

bool stern_bsd_value(stern_context *cx, stern_text rep, stern_first first, stern_value *result)
{
    stern_signs signs;
    stern_digits wide;

    result->type = STERN_INTEGER;
    if (!stern_read_rep(cx, "rep", rep, first, &signs, &wide))
        return false;

    /* wide is set only if some digit is beyond 1 or -1, as in a wNAF. */
    if (wide.data != NULL)
        return value_in_radix(cx, wide, 1, &result->integer);

    stern_int minus = mask_of(&signs, signs.minus);
    result->integer = mask_of(&signs, signs.plus);
    stern_int_difference(&result->integer, &result->integer, &minus);
    return true;
}

bool stern_hyperbinary_value(stern_context *cx, stern_text rep, stern_value *result)
{
    stern_signs signs;
    stern_int ones;

    /* By the digit map, the value is 2^width - 1 minus the value of the signed digits. */
    if (!stern_read_hyperbinary(cx, rep, &signs) || !stern_nat_ones(cx, &ones, signs.width))
        return false;
    mpn_sub_n(signs.plus, ones.limbs, signs.plus, stern_mask_size(signs.width));
    mpn_add_n(signs.plus, signs.plus, signs.minus, stern_mask_size(signs.width));
    *result = stern_integer_value(mask_of(&signs, signs.plus));
    return true;
}

bool stern_bsd_weight(stern_context *cx, stern_text rep, stern_value *result)
{
    stern_signs signs;
    stern_digits wide;

    *result = stern_int64_value(0);
    if (!stern_read_rep(cx, "rep", rep, STERN_MSB_FIRST, &signs, &wide))
        return false;
    if (wide.data == NULL)
        result->int64 = (int64_t)mpn_hamdist(signs.plus, signs.minus, stern_mask_size(signs.width));
    for (size_t k = 0; wide.data != NULL && k < wide.count; k++)
        result->int64 += wide.data[k] != 0;
    return true;
}

bool stern_bsd_digits(stern_context *cx, stern_text rep, stern_first first, stern_value *result)
{
    stern_signs signs;

    return stern_read_rep(cx, "rep", rep, STERN_MSB_FIRST, &signs, NULL) &&
           stern_signs_to_digits(cx, &signs, first, result);
}

bool stern_bsd_rep(stern_context *cx, stern_text digits, stern_first first, stern_value *result)
{
    stern_signs signs;

    return stern_read_rep(cx, "digits", digits, first, &signs, NULL) &&
           stern_signs_to_text(cx, &signs, STERN_BSD_ALPHABET, result);
}

bool stern_bsd_to_hyperbinary(stern_context *cx, stern_text rep, stern_value *result)
{
    stern_signs signs;

    return stern_read_rep(cx, "rep", rep, STERN_MSB_FIRST, &signs, NULL) &&
           stern_signs_to_text(cx, &signs, STERN_HYPERBINARY_ALPHABET, result);
}

bool stern_hyperbinary_to_bsd(stern_context *cx, stern_text rep, stern_value *result)
{
    stern_signs signs;

    return stern_read_hyperbinary(cx, rep, &signs) &&
           stern_signs_to_text(cx, &signs, STERN_BSD_ALPHABET, result);
}
