#include "numeral.h"

#include <string.h>

#include "radix.h"

/* The first decimal digits of 2^STERN_MAX_BITS. */
static const char limit_prefix[] = "18185852985697380078927713";

static int64_t max_digits(int base)
{
    return base == 10 ? STERN_MAX_DIGITS : base == 16 ? STERN_MAX_BITS / 4 : STERN_MAX_BITS;
}

int64_t stern_numeral_scan(stern_numeral *numeral, stern_reader *reader)
{
    int64_t limit = max_digits(numeral->base);
    int64_t run = 0;

    if (numeral->digits == 0) {
        while (stern_accept(reader, '0'))
            run++;
        numeral->first = *reader;
    }
    for (; stern_digit_value(reader->current) < numeral->base && numeral->digits <= limit; run++) {
        numeral->digits++;
        stern_advance(reader);
    }
    return run;
}

/* Stores the values of the numeral's first count digits. */
static void gather(const stern_numeral *numeral, unsigned char *digits, int64_t count)
{
    stern_reader reader = numeral->first;
    int64_t written = count < numeral->digits ? count : numeral->digits;
    int64_t k = 0;

    for (; k < written && reader.current != STERN_END_OF_TEXT; stern_advance(&reader)) {
        int value = stern_digit_value(reader.current);
        if (value < numeral->base)
            digits[k++] = (unsigned char)value;
    }
    memset(digits + k, 0, (size_t)(count - k));
}

bool stern_numeral_is_too_big(const stern_numeral *numeral)
{
    int64_t length = numeral->digits == 0 ? 0 : numeral->digits + numeral->exponent;

    if (numeral->base != 10 || length != STERN_MAX_DIGITS)
        return length > max_digits(numeral->base);

    unsigned char prefix[sizeof limit_prefix - 1];
    gather(numeral, prefix, sizeof prefix);
    for (size_t k = 0; k < sizeof prefix; k++)
        prefix[k] += '0';
    return memcmp(prefix, limit_prefix, sizeof prefix) > 0;
}

bool stern_numeral_convert(stern_context *cx, const stern_numeral *numeral, stern_int *x)
{
    int64_t count = numeral->digits == 0 ? 0 : numeral->digits + numeral->exponent;
    unsigned char *digits = stern_allocate(cx, (size_t)count);

    if (digits == NULL)
        return false;
    gather(numeral, digits, count);
    if (cx->status != STERN_OK ||
        !stern_nat_from_digits(cx, x, digits, (size_t)count, numeral->base))
        return false;
    x->negative = numeral->negative && x->size > 0;
    return true;
}
