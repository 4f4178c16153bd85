/* Plain ASCII decimal in and out, eight digits at a time. */
#include "text/plain_decimal.h"

#define TEN_TO_THE_8 100000000

size_t stern_decimal_span(const unsigned char *bytes, size_t size)
{
    size_t count = 0;

    while (count + 8 <= size && stern_non_digits(stern_load_eight(bytes + count)) == 0)
        count += 8;
    while (count < size && bytes[count] >= '0' && bytes[count] <= '9')
        count++;
    return count;
}

/* The reverse of stern_join_eight. At these sizes x / 100 is x * 5243 >> 19, and x / 10 is x * 103
 * >> 10. */
static void write_eight(char *digits, uint64_t value)
{
    uint64_t word = value / 10000 | value % 10000 << 32;
    uint64_t high = word * 5243 >> 19 & UINT64_C(0x0000007F0000007F);

    word = high | (word - high * 100) << 16;
    high = word * 103 >> 10 & UINT64_C(0x000F000F000F000F);
    stern_store_eight(digits, (high | (word - high * 10) << 8) + STERN_IN_EACH_BYTE('0'));
}

bool stern_nat_from_decimal(stern_context *cx, stern_int *x, const unsigned char *digits,
                            size_t count)
{
    const unsigned char *end = digits + count;
    uint64_t *chunks = stern_allocate(cx, (count / STERN_CHUNK_DIGITS + 1) * sizeof *chunks);
    uint64_t first = 0;
    size_t used = 0;

    if (chunks == NULL)
        return false;
    if (count % STERN_CHUNK_DIGITS >= 8) {
        first = stern_join_eight(stern_load_eight(digits));
        digits += 8;
    }
    for (size_t k = 0; k < count % 8; k++)
        first = first * 10 + (uint64_t)(*digits++ - '0');
    chunks[used++] = first;
    for (; digits < end; digits += STERN_CHUNK_DIGITS)
        chunks[used++] = stern_join_eight(stern_load_eight(digits)) * TEN_TO_THE_8 +
                         stern_join_eight(stern_load_eight(digits + 8));
    return stern_int_from_chunks(cx, (stern_chunks){chunks, used}, x);
}

bool stern_int_to_text(stern_context *cx, const stern_int *x, stern_text *text)
{
    stern_chunks chunks;

    if (!stern_int_to_chunks(cx, x, &chunks))
        return false;

    char *sign = stern_allocate(cx, chunks.count * STERN_CHUNK_DIGITS + 2);
    if (sign == NULL)
        return false;
    char *start = sign + 1;
    char *end = start;
    for (size_t k = 0; k < chunks.count; k++, end += STERN_CHUNK_DIGITS) {
        write_eight(end, chunks.data[k] / TEN_TO_THE_8);
        write_eight(end + 8, chunks.data[k] % TEN_TO_THE_8);
    }
    *end = '\0';

    while (*start == '0' && start + 1 < end)
        start++;
    if (x->negative)
        *--start = '-';
    *text = (stern_text){start, (size_t)(end - start)};
    return true;
}
