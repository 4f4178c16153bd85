/*
 * Loading and storing eight bytes of text as one 64-bit word, so that they can be processed at
 * once. The first byte of the text is the lowest byte of the word, even on a big-endian machine.
 *
 * Sixteen bytes are loaded as one of the compiler's vectors. A comparison of vectors marks each
 * byte for which it is true, by setting all its bits.
 */
#ifndef STERN_BYTES_H
#define STERN_BYTES_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* This is the word that has the value in each of its eight bytes. */
#define STERN_IN_EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (uint64_t)(value))

static inline uint64_t stern_in_text_order(uint64_t word)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(word);
#else
    return word;
#endif
}

static inline uint64_t stern_load_eight(const void *bytes)
{
    uint64_t word;

    memcpy(&word, bytes, sizeof word);
    return stern_in_text_order(word);
}

static inline void stern_store_eight(void *bytes, uint64_t word)
{
    word = stern_in_text_order(word);
    memcpy(bytes, &word, sizeof word);
}

typedef signed char stern_sixteen __attribute__((vector_size(16)));
typedef unsigned char stern_unsigned_sixteen __attribute__((vector_size(16)));

static inline stern_sixteen stern_load_sixteen(const void *bytes)
{
    stern_sixteen vector;

    memcpy(&vector, bytes, sizeof vector);
    return vector;
}

static inline bool stern_marks_any(stern_sixteen marks)
{
    return (stern_load_eight(&marks) | stern_load_eight((const char *)&marks + 8)) != 0;
}

/* Returns the position of the first byte that is marked, which must exist. */
static inline int stern_first_marked(stern_sixteen marks)
{
    uint64_t first = stern_load_eight(&marks);

    return first != 0 ? __builtin_ctzll(first) / 8
                      : 8 + __builtin_ctzll(stern_load_eight((const char *)&marks + 8)) / 8;
}

#endif
