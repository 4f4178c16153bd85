/* A host that can be watched and made to fail, and references that use only mpz. */
#ifndef STERN_TEST_SUPPORT_H
#define STERN_TEST_SUPPORT_H

#include "harness.h"

typedef struct test_host {
    long allocations; /* asked for so far */
    long fail_at;     /* the allocation to refuse, counting from 1 */
    long polls;
    long stop_at; /* the poll from which to stop, counting from 1 */
    size_t live_bytes;
    size_t peak_bytes;
} test_host;

extern test_host host;

/* It has no spare memory, so the sanitizers see the edges of every allocation. */
extern stern_context *const cx;

/* Ends the context, checks that nothing leaked, and starts it afresh with a new host. */
void restart(void);

/* Seeded, so every run sees the same numbers. */
uint64_t random_word(void);
int64_t random_below(int64_t bound);
void random_bits(mpz_t n, int64_t bits);

/* A number of exactly that many bits, in one of SHAPES shapes from random to extreme. */
#define SHAPES 6
void shaped(mpz_t n, int64_t bits, int shape);

/* Copies in the context's memory. */
const stern_int *big(const mpz_t n);
const stern_int *small(int64_t n);

stern_text text_of(const char *string);
void to_mpz(mpz_t out, const stern_int *x);

/* mpz_set_si and its kin take a long, which has 32 bits on Windows. */
void set_int64(mpz_t out, int64_t n);
bool get_int64(const mpz_t n, int64_t *out);
bool is_int64(const mpz_t n, int64_t expected);

/* These also check the value's type and that it is well formed. */
bool equals(const stern_value *value, const mpz_t expected);
bool equals_small(const stern_value *value, int64_t expected);
bool equals_text(const stern_value *value, stern_text expected);

/* Steps to the next row; it is a failed check if the set fails. */
bool next_row(stern_rows *rows);

/* c(n) by the defining recurrence, a bit at a time. */
void reference_c(mpz_t out, const mpz_t n);

/* f(n,i) by trying every last digit, with no use of Stern's sequence. */
void reference_f(mpz_t out, const mpz_t n, int64_t i);

/* The value of a representation, by Horner's rule. */
void reference_value(mpz_t out, stern_text rep);

#endif
