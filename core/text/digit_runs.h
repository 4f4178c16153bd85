/* The digits of an integer as found in a text: first measured, then converted. */
#ifndef STERN_DIGIT_RUNS_H
#define STERN_DIGIT_RUNS_H

#include "base/value.h"
#include "text/characters.h"

/* The decimal digits of 2^STERN_MAX_BITS. */
#define STERN_MAX_DIGITS 5050446

#define STERN_FULL_WIDTH_ZERO 0xFF10

typedef struct stern_numeral {
    int base; /* 2, 10 or 16 */
    bool negative;
    stern_reader first; /* at the first digit that is not a leading zero */
    int64_t digits;     /* from there on, not counting what stands between them */
    bool is_plain;      /* whether those are decimal, a byte each, with nothing between them */
    int64_t exponent;   /* zeros to append */
} stern_numeral;

/* The value of c as a digit, or 16. */
static inline int stern_digit_value(int32_t c)
{
    if (stern_is_decimal(c))
        return c - '0';
    if (c >= STERN_FULL_WIDTH_ZERO && c <= STERN_FULL_WIDTH_ZERO + 9)
        return c - STERN_FULL_WIDTH_ZERO;
    c |= 'a' - 'A';
    return c >= 'a' && c <= 'f' ? c - 'a' + 10 : 16;
}

/* Adds a run of digits to the numeral and returns its length. Gives up once it is too big. */
int64_t stern_numeral_scan(stern_numeral *numeral, stern_reader *reader);

/* Stores zero plus the value of each of the first count digits, which may run into the exponent. */
void stern_numeral_gather(const stern_numeral *numeral, unsigned char *digits, int64_t count,
                          int zero);

/* Whether its length and first digits show that the numeral is past STERN_MAX_BITS. */
bool stern_numeral_is_too_big(const stern_numeral *numeral);

/* For one that is not too big by that test. It may yet turn out to be one bit past the limit. */
bool stern_numeral_convert(stern_context *cx, const stern_numeral *numeral, stern_int *x);

#endif
