/* The value, weight and digits of a representation, and the digit map. */
#include "text/rep_spellings.h"

static stern_int mask_of(const stern_signs *signs, mp_limb_t *mask)
{
    return stern_nat_of_limbs(mask, stern_mask_size(signs->width));
}

bool stern_bsd_value(stern_context *cx, stern_text rep, stern_value *result)
{
    stern_signs signs;

    if (!stern_read_plain_rep(cx, rep, STERN_BSD_ALPHABET, &signs))
        return false;

    stern_int plus = mask_of(&signs, signs.plus);
    stern_int minus = mask_of(&signs, signs.minus);
    stern_int_difference(&plus, &plus, &minus);
    *result = stern_integer_value(plus);
    return true;
}

bool stern_hyperbinary_value(stern_context *cx, stern_text rep, stern_value *result)
{
    stern_signs signs;
    stern_int ones;

    /* By the digit map, it is 2^width - 1 less the value of the signs. */
    if (!stern_read_plain_rep(cx, rep, STERN_HYPERBINARY_ALPHABET, &signs) ||
        !stern_nat_ones(cx, &ones, signs.width))
        return false;
    mpn_sub_n(signs.plus, ones.limbs, signs.plus, stern_mask_size(signs.width));
    mpn_add_n(signs.plus, signs.plus, signs.minus, stern_mask_size(signs.width));
    *result = stern_integer_value(mask_of(&signs, signs.plus));
    return true;
}

bool stern_bsd_weight(stern_context *cx, stern_text rep, stern_value *result)
{
    stern_signs signs;

    if (!stern_read_plain_rep(cx, rep, STERN_BSD_ALPHABET, &signs))
        return false;
    *result = stern_int64_value(
        (int64_t)mpn_hamdist(signs.plus, signs.minus, stern_mask_size(signs.width)));
    return true;
}

bool stern_bsd_digits(stern_context *cx, stern_text rep, stern_value *result)
{
    stern_signs signs;

    if (!stern_read_plain_rep(cx, rep, STERN_BSD_ALPHABET, &signs))
        return false;

    int16_t *digits = stern_allocate(cx, rep.size * sizeof *digits);
    if (digits == NULL)
        return false;
    for (size_t k = 0; k < rep.size; k++)
        digits[k] = (int16_t)((rep.data[k] == '+') - (rep.data[k] == '-'));
    *result = (stern_value){.type = STERN_DIGITS, .digits = {digits, rep.size}};
    return true;
}

bool stern_bsd_to_hyperbinary(stern_context *cx, stern_text rep, stern_value *result)
{
    stern_signs signs;

    return stern_read_plain_rep(cx, rep, STERN_BSD_ALPHABET, &signs) &&
           stern_signs_to_text(cx, &signs, STERN_HYPERBINARY_ALPHABET, result);
}

bool stern_hyperbinary_to_bsd(stern_context *cx, stern_text rep, stern_value *result)
{
    stern_signs signs;

    return stern_read_plain_rep(cx, rep, STERN_HYPERBINARY_ALPHABET, &signs) &&
           stern_signs_to_text(cx, &signs, STERN_BSD_ALPHABET, result);
}
