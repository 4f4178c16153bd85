/* From digits to limbs. The way back is stern_int_to_text. */
#ifndef STERN_RADIX_H
#define STERN_RADIX_H

#include "stern.h"

/* Longer decimals are converted in pieces. */
#define STERN_PIECE_DIGITS (1 << 17)

/*
 * Makes x, newly allocated, the number with these digit values, most significant first. base is
 * 2, 10 or 16.
 */
bool stern_nat_from_digits(stern_context *cx, stern_int *x, const unsigned char *digits,
                           size_t count, int base);

#endif
