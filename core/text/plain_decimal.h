/* Plain ASCII decimal digits, eight at a time. The way back is stern_int_to_text. */
#ifndef STERN_PLAIN_DECIMAL_H
#define STERN_PLAIN_DECIMAL_H

#include "stern.h"
#include "text/bytes.h"

/* Non-zero in the first byte that is no digit, and zero before it. */
static inline uint64_t stern_non_digits(uint64_t word)
{
    /* A byte is a digit if its high half is 3, both before and after adding 6. */
    return ((word ^ STERN_IN_EACH_BYTE('0')) |
            ((word + STERN_IN_EACH_BYTE(6)) ^ STERN_IN_EACH_BYTE('0'))) &
           STERN_IN_EACH_BYTE(0xF0);
}

/* Joins neighbours within the word: digits into pairs, pairs into fours, and then the fours. */
static inline uint64_t stern_join_eight(uint64_t word)
{
    word &= STERN_IN_EACH_BYTE(0x0F);
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (word * 10000 + (word >> 32)) & UINT64_C(0xFFFFFFFF);
}

#define STERN_SHORT_DECIMAL_BYTES 16

/* Of that many bytes, the number of digits at the start, and their value; 0 if all are digits. */
static inline size_t stern_read_short_decimal(const unsigned char *bytes, mp_limb_t *value)
{
    uint64_t first = stern_load_eight(bytes);
    uint64_t strays = stern_non_digits(first);

    if (strays != 0) {
        size_t count = (size_t)__builtin_ctzll(strays) / 8;

        *value = stern_join_eight(first << 8 << (56 - 8 * count));
        return count;
    }
    strays = stern_non_digits(stern_load_eight(bytes + 8));
    if (strays == 0)
        return 0;

    size_t more = (size_t)__builtin_ctzll(strays) / 8;
    *value = stern_join_eight(first << 8 << (56 - 8 * more)) * 100000000 +
             stern_join_eight(stern_load_eight(bytes + more));
    return 8 + more;
}

/* How many of the first size bytes are digits before one is not. */
size_t stern_decimal_span(const unsigned char *bytes, size_t size);

/* Makes x, newly allocated, the number with these digits. */
bool stern_nat_from_decimal(stern_context *cx, stern_int *x, const unsigned char *digits,
                            size_t count);

#endif
