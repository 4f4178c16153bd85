/* Rowids that depend on the arguments and the row alone. */
#ifndef STERN_SQLITE_ROWID_H
#define STERN_SQLITE_ROWID_H

#include "stern_catalog.h"

/* Adds a word to a hash. The automatic index uses these two functions as well. */
static inline uint64_t stern_sqlite_mix(uint64_t hash, uint64_t input)
{
    for (int round = 0; round < 2; round++) {
        hash = (hash ^ input) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 29;
    }
    return hash;
}

/* Adds an integer's sign to a hash, and its limbs from the given one upward. */
static inline uint64_t stern_sqlite_mix_integer(uint64_t hash, const stern_int *x, mp_size_t from)
{
    hash = x->negative ? stern_sqlite_mix(hash, UINT64_MAX) : hash;
    for (mp_size_t k = from; k < x->size; k++)
        hash = stern_sqlite_mix(hash, x->limbs[k]);
    return hash;
}

/* Returns the part of a rowid that comes from the arguments. */
uint64_t stern_sqlite_hash_arguments(const stern_value *arguments);

/* Returns the rowid of the current row, whose position in the scan counts from 1. */
uint64_t stern_sqlite_rowid(const stern_function *function, uint64_t arguments_hash,
                            const stern_rows *rows, uint64_t position);

#endif
