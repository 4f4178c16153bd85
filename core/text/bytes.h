/* Eight bytes of text as one word, whose lowest byte is the first on every machine. */
#ifndef STERN_BYTES_H
#define STERN_BYTES_H

#include <stdint.h>
#include <string.h>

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

#endif
