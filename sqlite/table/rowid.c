/*
 * OR and RIGHT JOIN use the rowid to recognize a row that they have seen in another scan. A rowid
 * must therefore depend only on the arguments and the row, and not on which rows a scan skipped.
 *
 * A rowid is the sum of a 64-bit hash and a number that is exact for the low part of the row's key.
 * Neighbouring rows thus never collide, and others do so with a probability of about 2^-64.
 */
#include "rowid.h"

/* This many ternary digits fit in 64 bits, because 3^40 < 2^64. */
#define EXACT_DIGITS 40

static uint64_t mix_bytes(uint64_t hash, const char *bytes, size_t size)
{
    for (size_t k = 0; k < size; k++)
        hash = stern_sqlite_mix(hash, (unsigned char)bytes[k]);
    return hash;
}

uint64_t stern_sqlite_hash_arguments(const stern_value *arguments)
{
    uint64_t hash = 1;

    for (const stern_value *a = arguments; a < arguments + STERN_MAX_ARGUMENTS; a++) {
        if (a->type == STERN_INTEGER)
            hash = stern_sqlite_mix_integer(hash, &a->integer, 0);
        else if (a->type == STERN_INT64)
            hash = stern_sqlite_mix(hash, (uint64_t)a->int64);
        else if (a->type != STERN_NULL)
            hash = mix_bytes(hash, a->text.data, a->text.size);
        hash = stern_sqlite_mix(hash, a->type);
    }
    return hash;
}

static uint64_t ternary_digit(char c)
{
    return c == '+' || c == '1' ? 1 : c == '0' ? 0 : 2;
}

uint64_t stern_sqlite_rowid(const stern_function *function, uint64_t arguments_hash,
                            const stern_rows *rows, uint64_t position)
{
    const stern_value *key = &rows->row[0];

    /* A set that cannot seek skips no rows, so the position identifies a row. */
    if (function->seek == NULL)
        return arguments_hash + position;
    if (key->type == STERN_INTEGER)
        return stern_sqlite_mix_integer(arguments_hash, &key->integer, 1) +
               (key->integer.size > 0 ? key->integer.limbs[0] : 0);

    size_t hashed = key->text.size > EXACT_DIGITS ? key->text.size - EXACT_DIGITS : 0;
    uint64_t ending = 0;
    for (size_t k = hashed; k < key->text.size; k++)
        ending = 3 * ending + ternary_digit(key->text.data[k]);
    return mix_bytes(arguments_hash, key->text.data, hashed) + ending;
}
