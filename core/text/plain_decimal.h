/* Plain ASCII decimal digits, eight at a time. The way back is stern_int_to_text. */
#ifndef STERN_PLAIN_DECIMAL_H
#define STERN_PLAIN_DECIMAL_H

#include "stern.h"

/* How many of the first size bytes are digits before one is not. */
size_t stern_decimal_span(const unsigned char *bytes, size_t size);

/* Makes x, newly allocated, the number with these digits. */
bool stern_nat_from_decimal(stern_context *cx, stern_int *x, const unsigned char *digits,
                            size_t count);

#endif
