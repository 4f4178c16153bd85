/* The order of the collation bignum. */
#include <string.h>

#include "text/plain_decimal.h"

typedef enum category {
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_AN_INTEGER
} category;

/* Cuts an integer down to its significant digits, and leaves other text whole. */
static category classify(stern_text *text)
{
    bool has_sign = text->size > 0 && (text->data[0] == '-' || text->data[0] == '+');
    size_t start = has_sign;
    size_t digits = text->size - start;

    if (digits == 0 ||
        stern_decimal_span((const unsigned char *)text->data + start, digits) < digits)
        return NOT_AN_INTEGER;
    while (start < text->size && text->data[start] == '0')
        start++;

    bool negative = text->data[0] == '-' && start < text->size;
    *text = (stern_text){text->data + start, text->size - start};
    return negative ? NEGATIVE : NOT_NEGATIVE;
}

int stern_compare_text(stern_text a, stern_text b)
{
    category of_a = classify(&a);
    category of_b = classify(&b);

    if (of_a != of_b)
        return of_a < of_b ? -1 : 1;

    int by_length = (a.size > b.size) - (a.size < b.size);
    int bytes = memcmp(a.data, b.data, a.size < b.size ? a.size : b.size);
    int by_bytes = (bytes > 0) - (bytes < 0);

    if (of_a == NOT_AN_INTEGER)
        return by_bytes != 0 ? by_bytes : by_length;
    int by_magnitude = by_length != 0 ? by_length : by_bytes;
    return of_a == NEGATIVE ? -by_magnitude : by_magnitude;
}
