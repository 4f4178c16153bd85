/* A representation as two masks of bits, and its plain text. */
#ifndef STERN_SIGNS_H
#define STERN_SIGNS_H

#include "arithmetic/natural.h"

/* An alphabet is the characters for the digits -1, 0 and 1. These two make up the digit map. */
#define STERN_BSD_ALPHABET "-0+"
#define STERN_HYPERBINARY_ALPHABET "210"

/* Bit j of a mask tells whether digit j is 1, or -1. Bits from the width up are zero. */
typedef struct stern_signs {
    int64_t width;
    mp_limb_t *plus;
    mp_limb_t *minus;
} stern_signs;

/* The limbs of a mask, which has room for one bit more than the width. */
static inline mp_size_t stern_mask_size(int64_t width)
{
    return width / GMP_NUMB_BITS + 1;
}

/* The masks are left for the caller to fill. */
static inline bool stern_signs_new(stern_context *cx, stern_signs *signs, int64_t width)
{
    mp_size_t size = stern_mask_size(width);
    mp_limb_t *masks = stern_spend(cx, width) ? stern_new_limbs(cx, 2 * size) : NULL;

    if (masks == NULL)
        return false;
    *signs = (stern_signs){width, masks, masks + size};
    return true;
}

static inline stern_signs stern_signs_negated(stern_signs signs)
{
    return (stern_signs){signs.width, signs.minus, signs.plus};
}

/* Fills the masks from width characters. False if one is not of the alphabet. */
bool stern_scan_signs(stern_signs *signs, const char *text, const char *alphabet);

bool stern_signs_to_text(stern_context *cx, const stern_signs *signs, const char *alphabet,
                         stern_value *text);

/* From a list of 1, 0 and -1, highest first; and back, in either order. */
bool stern_signs_of_digits(stern_context *cx, stern_signs *signs, stern_digits digits);
bool stern_signs_to_digits(stern_context *cx, const stern_signs *signs, stern_first first,
                           stern_value *list);

void stern_reverse_digits(int16_t *digits, size_t count);

#endif
