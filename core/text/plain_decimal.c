/*
 * Converting between plain decimal text and integers. This file handles the characters, eight at a
 * time, and groups them into chunks of 16 digits. arithmetic/radix.c does the change of base.
 */
#include "text/plain_decimal.h"

#include "stern_assert.h"

size_t stern_decimal_span(const unsigned char *bytes, size_t size)
{
    size_t count = 0;

    while (count + 8 <= size && stern_non_digits(stern_load_eight(bytes + count)) == 0)
        count += 8;
    while (count < size && bytes[count] >= '0' && bytes[count] <= '9')
        count++;
    return count;
}

/*
 * Writes a value below 10^8 as eight digits. This reverses stern_join_eight: it splits the value
 * into two fours, the fours into pairs, and the pairs into digits. One multiplication divides every
 * group in the word, because for x < 10000, x / 100 equals (x * 5243) >> 19, and for x < 100,
 * x / 10 equals (x * 103) >> 10.
 */
static inline void write_eight(char *digits, uint64_t value)
{
    STERN_ASSERT(value < STERN_TEN_TO_THE_8);

    uint64_t fours = (value / 10000) | ((value % 10000) << 32);
    uint64_t hundreds = ((fours * 5243) >> 19) & UINT64_C(0x0000007F0000007F);
    uint64_t pairs = hundreds | ((fours - hundreds * 100) << 16);
    uint64_t tens = ((pairs * 103) >> 10) & UINT64_C(0x000F000F000F000F);
    uint64_t singles = tens | ((pairs - tens * 10) << 8);

    stern_store_eight(digits, singles + STERN_IN_EACH_BYTE('0'));
}

bool stern_nat_from_decimal(stern_context *cx, stern_int *x, const unsigned char *digits,
                            size_t count)
{
    const unsigned char *end = digits + count;
    uint64_t *chunks = stern_allocate_array(cx, count / STERN_CHUNK_DIGITS + 1, sizeof *chunks);
    uint64_t first = 0;
    size_t used = 0;

    STERN_ASSERT(stern_decimal_span(digits, count) == count);
    if (chunks == NULL)
        return false;

    /* The first chunk takes the digits that do not fill a whole chunk. */
    if (count % STERN_CHUNK_DIGITS >= 8) {
        first = stern_join_eight(stern_load_eight(digits));
        digits += 8;
    }
    for (size_t k = 0; k < count % 8; k++)
        first = first * 10 + (uint64_t)(*digits++ - '0');
    chunks[used++] = first;
    for (; digits < end; digits += STERN_CHUNK_DIGITS)
        chunks[used++] = stern_join_eight(stern_load_eight(digits)) * STERN_TEN_TO_THE_8 +
                         stern_join_eight(stern_load_eight(digits + 8));
    return stern_int_from_chunks(cx, (stern_chunks){chunks, used}, x);
}

bool stern_int_to_text(stern_context *cx, const stern_int *x, stern_text *text)
{
    stern_chunks chunks;

    if (!stern_int_to_chunks(cx, x, &chunks))
        return false;

    /* The two extra bytes are for a minus sign and the terminating NUL. */
    char *buffer = stern_allocate(cx, chunks.count * STERN_CHUNK_DIGITS + 2);
    if (buffer == NULL)
        return false;
    char *start = buffer + 1;
    char *end = start;
    for (size_t k = 0; k < chunks.count; k++, end += STERN_CHUNK_DIGITS) {
        write_eight(end, chunks.data[k] / STERN_TEN_TO_THE_8);
        write_eight(end + 8, chunks.data[k] % STERN_TEN_TO_THE_8);
    }
    *end = '\0';

    while (*start == '0' && start + 1 < end)
        start++;
    if (x->negative)
        *--start = '-';
    *text = (stern_text){start, (size_t)(end - start)};
    return true;
}
