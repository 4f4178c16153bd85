/*
 * Support for the core's tests: a host that can be watched and made to fail, and reference
 * implementations that use only GMP's mpz layer.
 */
#ifndef STERN_TEST_SUPPORT_H
#define STERN_TEST_SUPPORT_H

#include "digits/listing.h"
#include "harness.h"

typedef struct test_host {
    long allocations; /* the number requested so far */
    long fail_at;     /* the allocation to refuse, counting from 1 */
    long polls;
    long stop_at; /* the poll from which to stop, counting from 1 */
    size_t live_bytes;
    size_t peak_bytes;
} test_host;

extern test_host host;

/* This context has no spare buffer, so each allocation is a block of its own and can be refused. */
extern stern_context *const cx;

/* Ends the context, checks that nothing leaked, and starts it afresh with a new host. */
void restart(void);

/* These random numbers have a fixed seed, so every run sees the same ones. */
uint64_t random_word(void);
int64_t random_below(int64_t bound);
void random_bits(mpz_t n, int64_t bits);

/* Sets n to a number of exactly that many bits, in one of SHAPES patterns, such as all ones. */
#define SHAPES 6
void shaped(mpz_t n, int64_t bits, int shape);

/* These return a copy of n in the context's memory. */
const stern_int *big(const mpz_t n);
const stern_int *small(int64_t n);

stern_text text_of(const char *string);
void to_mpz(mpz_t out, const stern_int *x);

/* These replace mpz_set_si and the like, which take a long. A long has 32 bits on Windows. */
void set_int64(mpz_t out, int64_t n);
bool get_int64(const mpz_t n, int64_t *out);
bool is_int64(const mpz_t n, int64_t expected);

/* These compare a value with the expected one. They also check its type and its form. */
bool equals(const stern_value *value, const mpz_t expected);
bool equals_small(const stern_value *value, int64_t expected);
bool equals_text(const stern_value *value, stern_text expected);

/* Opens all the rows of a set of representations of width i. */
stern_rows *list_reps(stern_listing kind, const stern_int *n, int64_t i);

/* Steps to the next row, and tells whether there is one. If the set fails, so does the test. */
bool next_row(stern_rows *rows);

/* Computes c(n) by the defining recurrence, one bit at a time. */
void reference_c(mpz_t out, const mpz_t n);

/* Computes f(n,i) by trying every last digit, without using Stern's sequence. */
void reference_f(mpz_t out, const mpz_t n, int64_t i);

/* Computes the value of a representation by Horner's rule. */
void reference_value(mpz_t out, stern_text rep);

#endif
