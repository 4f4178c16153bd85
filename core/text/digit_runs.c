/* Measuring and converting the runs of digits that spell an integer. */
#include "text/digit_runs.h"

#include <string.h>

#include "arithmetic/natural.h"
#include "text/plain_decimal.h"

/* These are the first decimal digits of 2^STERN_MAX_BITS. */
static const char limit_prefix[] = "18185852985697380078927713";

static int64_t max_digits(int base)
{
    if (base == 10)
        return STERN_MAX_DECIMAL_LENGTH;
    return base == 16 ? STERN_MAX_BITS / 4 : STERN_MAX_BITS;
}

/* Steps over up to most ASCII digits without decoding them, and returns how many there were. */
static int64_t skip_plain_digits(stern_reader *reader, int64_t most)
{
    const unsigned char *first = stern_current_byte(reader);
    size_t count = stern_decimal_span(first, (size_t)stern_smaller(most, reader->end - first));

    stern_skip_to(reader, first + count);
    return (int64_t)count;
}

int64_t stern_numeral_scan(stern_numeral *numeral, stern_reader *reader)
{
    int64_t limit = max_digits(numeral->base);
    int64_t before = numeral->digits;
    int64_t zeros = 0;

    if (before == 0) {
        for (; stern_digit_value(reader->current) == 0; zeros++)
            stern_advance(reader);
        numeral->first = *reader;
    }
    numeral->is_plain = before == 0 && numeral->base == 10 && stern_is_decimal(reader->current);
    if (numeral->is_plain)
        numeral->digits = skip_plain_digits(reader, limit + 1);
    for (; stern_digit_value(reader->current) < numeral->base && numeral->digits <= limit;
         numeral->digits++) {
        numeral->is_plain = false;
        stern_advance(reader);
    }
    return zeros + numeral->digits - before;
}

/* Returns the number of significant digits, including the zeros that the exponent appends. */
static int64_t length_of(const stern_numeral *numeral)
{
    return numeral->digits == 0 ? 0 : numeral->digits + numeral->exponent;
}

void stern_numeral_gather(const stern_numeral *numeral, unsigned char *digits, int64_t count,
                          int zero)
{
    int64_t written = stern_smaller(count, numeral->digits);
    int64_t k = 0;

    for (stern_reader reader = numeral->first; k < written && reader.current != STERN_END_OF_TEXT;
         stern_advance(&reader)) {
        int value = stern_digit_value(reader.current);
        if (value < numeral->base)
            digits[k++] = (unsigned char)(zero + value);
    }
    memset(digits + k, zero, (size_t)(count - k));
}

bool stern_numeral_is_too_big(const stern_numeral *numeral)
{
    unsigned char prefix[sizeof limit_prefix - 1];

    if (numeral->base != 10 || length_of(numeral) != STERN_MAX_DECIMAL_LENGTH)
        return length_of(numeral) > max_digits(numeral->base);
    stern_numeral_gather(numeral, prefix, sizeof prefix, '0');
    return memcmp(prefix, limit_prefix, sizeof prefix) > 0;
}

bool stern_numeral_digits(stern_context *cx, const stern_numeral *numeral, stern_text *digits)
{
    int64_t count = length_of(numeral);

    if (count == 0) {
        *digits = (stern_text){"0", 1};
    } else if (numeral->is_plain && numeral->exponent == 0) {
        *digits = (stern_text){(const char *)stern_current_byte(&numeral->first), (size_t)count};
    } else {
        unsigned char *gathered = stern_allocate(cx, (size_t)count);

        if (gathered == NULL)
            return false;
        stern_numeral_gather(numeral, gathered, count, '0');
        *digits = (stern_text){(const char *)gathered, (size_t)count};
    }
    return true;
}

static bool convert_magnitude(stern_context *cx, const stern_numeral *numeral, stern_int *x)
{
    int64_t count = length_of(numeral);
    stern_text decimal;

    if (count == 0)
        return stern_int_from_int64(cx, 0, x);
    if (numeral->base == 10)
        return stern_numeral_digits(cx, numeral, &decimal) &&
               stern_nat_from_decimal(cx, x, (const unsigned char *)decimal.data, decimal.size);

    unsigned char *digits = stern_allocate(cx, (size_t)count);
    if (digits == NULL)
        return false;
    stern_numeral_gather(numeral, digits, count, 0);

    /* mpn_set_str needs room for one limb more than the result can have. */
    if (!stern_nat_new(cx, x, stern_limbs_for(numeral->base == 16 ? 4 * count : count) + 1))
        return false;
    stern_nat_trim(x, mpn_set_str(x->limbs, digits, (size_t)count, numeral->base));
    return true;
}

bool stern_numeral_convert(stern_context *cx, const stern_numeral *numeral, stern_int *x)
{
    STERN_ASSERT(length_of(numeral) <= max_digits(numeral->base));
    if (!convert_magnitude(cx, numeral, x))
        return false;
    x->negative = numeral->negative && x->size > 0;
    return cx->status == STERN_OK;
}
