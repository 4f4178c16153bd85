/*
 * A numeral describes where the digits of an integer are in a text, and how many there are.
 *
 * The digits may come in several runs, such as the groups of 1,000,000. A parser first measures
 * each run, which needs no memory. It converts the numeral only if that is within the limit.
 */
#ifndef STERN_DIGIT_RUNS_H
#define STERN_DIGIT_RUNS_H

#include "base/value.h"
#include "text/characters.h"

/* This is the number of decimal digits in 2^STERN_MAX_BITS. */
#define STERN_MAX_DECIMAL_LENGTH 5050446

#define STERN_FULL_WIDTH_ZERO 0xFF10

typedef struct stern_numeral {
    int base; /* This is 2, 10 or 16. */
    bool negative;
    stern_reader first; /* This is at the first digit that is not a leading zero. */
    int64_t digits;     /* This counts the digits from first on, without their separators. */
    bool is_plain;      /* The digits are decimal ASCII characters, with nothing between them. */
    int64_t exponent;   /* This many zeros are to be appended to the digits. */
} stern_numeral;

/* Returns the value of c as a hexadecimal digit, or 16 if it is not one. */
static inline int stern_digit_value(int32_t c)
{
    if (stern_is_decimal(c))
        return c - '0';
    if (c >= STERN_FULL_WIDTH_ZERO && c <= STERN_FULL_WIDTH_ZERO + 9)
        return c - STERN_FULL_WIDTH_ZERO;
    c |= 'a' - 'A'; /* Setting this bit makes a letter lower case, without a branch. */
    return c >= 'a' && c <= 'f' ? c - 'a' + 10 : 16;
}

/* Returns whether c is a decimal digit. Unlike stern_is_decimal, it accepts full-width digits. */
static inline bool stern_is_digit(int32_t c)
{
    return stern_digit_value(c) < 10;
}

/*
 * Steps over a run of digits, adds it to the numeral, and returns the run's length. It stops early
 * once the numeral has more digits than the limit allows.
 */
int64_t stern_numeral_scan(stern_numeral *numeral, stern_reader *reader);

/*
 * Copies the first count digits, including any zeros that the exponent appends. Each is stored as
 * its value plus zero, so pass '0' to get characters and 0 to get values.
 */
void stern_numeral_gather(const stern_numeral *numeral, unsigned char *digits, int64_t count,
                          int zero);

/*
 * Gets the ASCII digits of a decimal numeral, with no leading zeros except that 0 has one digit.
 * They are either in the numeral's text or in the context's memory.
 */
bool stern_numeral_digits(stern_context *cx, const stern_numeral *numeral, stern_text *digits);

/* Returns whether the numeral's length and first digits show that it exceeds STERN_MAX_BITS. */
bool stern_numeral_is_too_big(const stern_numeral *numeral);

/*
 * Converts a numeral that has passed the test above. That test is not exact, so the result may be
 * one bit past the limit, and the caller must check it.
 */
bool stern_numeral_convert(stern_context *cx, const stern_numeral *numeral, stern_int *x);

#endif
