/*
 * The order of SQLite's collation bignum. Texts that are plain decimal integers come first, in
 * order of their values. All other texts follow, in order of their bytes.
 */
#include <string.h>

#include "text/plain_decimal.h"

typedef enum category {
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_AN_INTEGER
} category;

/* A long text is checked in words, of which the last may overlap the one before. */
static inline bool are_digits(const unsigned char *bytes, size_t size)
{
    if (size < 8)
        return size > 0 && stern_decimal_span(bytes, size) == size;
    for (size_t k = 0; k < size - 8; k += 8)
        if (stern_non_digits(stern_load_eight(bytes + k)) != 0)
            return false;
    return stern_non_digits(stern_load_eight(bytes + size - 8)) == 0;
}

/* Returns the text's category. If it is an integer, also removes its sign and leading zeros. */
static inline category classify(stern_text *text)
{
    bool has_sign = text->size > 0 && (text->data[0] == '-' || text->data[0] == '+');
    size_t start = has_sign;

    if (!are_digits((const unsigned char *)text->data + start, text->size - start))
        return NOT_AN_INTEGER;
    while (start < text->size && text->data[start] == '0')
        start++;

    bool negative = text->data[0] == '-' && start < text->size;
    *text = (stern_text){text->data + start, text->size - start};
    return negative ? NEGATIVE : NOT_NEGATIVE;
}

/* Returns -1, 0 or 1, as a is less than, equal to or greater than b. */
static int compare_sizes(size_t a, size_t b)
{
    return (a > b) - (a < b);
}

int stern_compare_text(stern_text a, stern_text b)
{
    category of_a = classify(&a);
    category of_b = classify(&b);

    if (of_a != of_b) {
        int size = of_a == NOT_AN_INTEGER || of_b == NOT_AN_INTEGER ? STERN_ONLY_ONE_DECIMAL : 1;

        return of_a < of_b ? -size : size;
    }

    int by_length = compare_sizes(a.size, b.size);
    int bytes = memcmp(a.data, b.data, a.size < b.size ? a.size : b.size);
    int by_bytes = (bytes > 0) - (bytes < 0);

    if (of_a == NOT_AN_INTEGER)
        return by_bytes != 0 ? by_bytes : by_length;
    int by_magnitude = by_length != 0 ? by_length : by_bytes;
    return of_a == NEGATIVE ? -by_magnitude : by_magnitude;
}
