/*
 * The public interface of the core library: Stern's diatomic sequence, and binary signed-digit
 * (BSD) representations of integers.
 *
 * A representation is a text of the characters '+', '0' and '-', which stand for the digits 1, 0
 * and -1 in base 2, most significant first. Its width is its length, and its weight is its number
 * of non-zero digits. Representations are ordered digit by digit, with '-' < '0' < '+'. In the
 * comments below, c(n) is Stern's sequence, and f(n,i) is the number of representations of n of
 * width i. docs/mathematics.md explains the algorithms.
 *
 * Nearly every function works in a context, which owns the memory and records any failure:
 *
 *     stern_context cx;
 *     stern_int n;
 *     stern_value term;
 *
 *     stern_begin(&cx, &host, NULL, "stern", NULL, 0);
 *     if (stern_int_from_int64(&cx, 11, &n) && stern_c(&cx, &n, &term))
 *         use(&term.integer);
 *     else
 *         report(cx.message);
 *     stern_end(&cx);
 *
 * A function that takes a context and returns bool returns false on failure. The context then holds
 * the cause, and can only be ended. Results stay valid until the context's memory is released.
 *
 * The library has no mutable state outside contexts. No function runs in constant time, so none is
 * safe to use on secret values.
 */
#ifndef STERN_H
#define STERN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <gmp.h>

#define STERN_VERSION "1.5"

/*
 * These are the limits of the library. An argument or a result that exceeds one is a failure, which
 * normally comes before any memory is allocated for it. Some work is needed to find out only for a
 * decimal that starts like 2^STERN_MAX_BITS, a sum near the limit, and an index in a tree.
 */
#define STERN_MAX_BITS 16777216    /* the bit length of an integer */
#define STERN_MAX_WIDTH 1048576    /* the width of a representation */
#define STERN_MAX_POLY_WIDTH 16384 /* i in stern_bsd_weights, and the bits of n in stern_poly */
#define STERN_MAX_PRIME_BITS 8192  /* the bits of n in stern_is_probable_prime */
#define STERN_MAX_DIGIT 32767      /* the absolute value of one digit in a list of digits */
#define STERN_MAX_WINDOW 16        /* w in stern_bsd_wnaf and stern_bsd_radix_value */
#define STERN_MAX_BOOTH_WINDOW 15  /* w in stern_bsd_booth, to respect STERN_MAX_DIGIT */
#define STERN_MAX_OPERATORS 1000   /* the number of operators in an expression */
#define STERN_MAX_NESTING 100      /* the depth of parentheses in an expression */
#define STERN_MAX_TERMS 1048576    /* the number of terms that stern_oeis_search looks for */

/* ---- Contexts ---- */

/*
 * The host is the program that calls the library, and these are the services that it provides. The
 * library holds no resource other than the blocks from allocate. A host that reclaims those blocks
 * by itself may therefore leave any of these callbacks by longjmp.
 */
typedef struct stern_host {
    void *(*allocate)(void *state, size_t size); /* returns memory aligned to 8 bytes, or NULL */
    void (*release)(void *state, void *block);
    bool (*should_stop)(void *state); /* is called after every few milliseconds of work */
    void (*random_bytes)(void *state, void *buffer, size_t size);

    /*
     * Returns how many bytes at the start of a valid UTF-8 text the host can store. It is NULL if
     * the host can store every character.
     */
    size_t (*storable_bytes)(const char *text, size_t size);
} stern_host;

typedef enum stern_status {
    STERN_OK,
    STERN_MALFORMED, /* a text is not in any accepted format */
    STERN_INVALID,   /* an argument has the wrong type, sign or precision */
    STERN_TOO_BIG,   /* a limit is exceeded */
    STERN_NO_MEMORY,
    STERN_STOPPED,      /* should_stop returned true */
    STERN_OUT_OF_RANGE, /* a result does not fit its 64-bit column */
    STERN_UNSTORABLE    /* storable_bytes has refused a character of a result */
} stern_status;

/* A context's memory is a stack, and a mark is a position in it. See stern_release. */
typedef struct stern_mark {
    mp_limb_t *spare;
    size_t spare_limbs;
    struct stern_block *blocks;
} stern_mark;

/* Each block in a list of a memo starts with this. */
typedef struct stern_memo_block {
    struct stern_memo_block *next;
} stern_memo_block;

/*
 * A memo caches what the next row of a query can reuse. It starts with only host_state set, and its
 * blocks come from allocate with that state. They never point into an argument.
 */
typedef struct stern_memo {
    void *host_state;
    void *blocks[2]; /* the powers of ten that were last used to read and to write a long decimal */
    stern_memo_block *formulas;
} stern_memo;

/* Returns the memo's blocks to the host, when the query ends. */
void stern_forget(const stern_host *host, const stern_memo *memo);

/* A context holds the memory and the outcome of one call, or of one scan of a set of rows. */
typedef struct stern_context {
    const stern_host *host;
    void *host_state;     /* the first argument of the host's callbacks */
    const char *function; /* the name that error messages start with */
    stern_mark top;       /* the current top of the memory stack */
    uint64_t work;        /* the work done since should_stop was last called */
    stern_memo *memo;     /* NULL unless the host sets it */

    /* These describe the first failure. The message is ASCII. The hint is a sentence, or NULL. */
    stern_status status;
    const char *hint;
    char message[320];

    /* This is the caller's whole spare buffer, which stern_end needs in builds that poison it. */
    mp_limb_t *spare;
    size_t spare_limbs;
} stern_context;

/* should_stop is called whenever work reaches this. base/context.h defines the unit of work. */
#define STERN_WORK_PER_POLL (1 << 22)

/* With a spare buffer of this many limbs, c(n) and f(n,i) of a 1,024-bit n never call allocate. */
#define STERN_SPARE_LIMBS 256

/*
 * Starts a context. It takes memory from the buffer spare, which may be NULL, before it calls the
 * host's allocator. Its error messages begin with the name function.
 */
static inline void stern_begin(stern_context *cx, const stern_host *host, void *host_state,
                               const char *function, mp_limb_t *spare, size_t spare_limbs)
{
    cx->host = host;
    cx->host_state = host_state;
    cx->function = function;
    cx->top.spare = cx->spare = spare;
    cx->top.spare_limbs = cx->spare_limbs = spare_limbs;
    cx->top.blocks = NULL;
    cx->work = 0;
    cx->memo = NULL;
    cx->status = STERN_OK;
}

/* Returns all of the context's memory to the host. The failure, if any, stays readable. */
void stern_end(stern_context *cx);

/* Returns memory that lasts until stern_release or stern_end frees it, or NULL on failure. */
void *stern_allocate(stern_context *cx, size_t size);

/* Allocates count elements of the given size. If the total overflows, it fails as out of memory. */
static inline void *stern_allocate_array(stern_context *cx, size_t count, size_t size)
{
    size_t total;

    return stern_allocate(cx, __builtin_mul_overflow(count, size, &total) ? SIZE_MAX : total);
}

/* Frees everything that has been allocated since cx->top was copied to mark. */
void stern_release(stern_context *cx, const stern_mark *mark);

/* ---- Values ---- */

/*
 * An integer is stored as a sign and a magnitude, with the least significant limb first. The top
 * limb is never zero. The integer zero has size 0, and is not negative.
 */
typedef struct stern_int {
    mp_limb_t *limbs;
    mp_size_t size;
    bool negative;
} stern_int;

/* A text need not end in NUL. data is never NULL, even when size is 0. */
typedef struct stern_text {
    const char *data;
    size_t size;
} stern_text;

/* This is a list of signed digits, which may be greater than 1 in absolute value. */
typedef struct stern_digits {
    const int16_t *data;
    size_t count;
} stern_digits;

typedef enum stern_type {
    STERN_NULL,
    STERN_INT64,    /* a width, a weight, a power or a row's rank */
    STERN_INTEGER,  /* an integer of any size */
    STERN_FRACTION, /* a number that is not whole; see stern_fraction_from_parts */
    STERN_TEXT,
    STERN_FILE, /* the bytes of a file, which are stored in the member text */
    STERN_DIGITS,
    STERN_DEFERRED /* a rank that has not been computed yet; see stern_rows.fetch */
} stern_type;

typedef struct stern_value {
    stern_type type;
    union {
        int64_t int64;
        stern_int integer;
        stern_text text;
        stern_digits digits;
    };
} stern_value;

/*
 * ---- Reading and writing integers ----
 *
 * The parameter name is the name of the SQL argument, which is used in error messages.
 */

bool stern_int_from_int64(stern_context *cx, int64_t value, stern_int *x);

/*
 * Converts a floating-point value whose type has that many bits of precision, at most 53. It fails
 * unless the value is whole, and less than 2^precision in absolute value.
 */
bool stern_int_from_float(stern_context *cx, const char *name, double value, int precision,
                          stern_int *x);

/*
 * Makes the STERN_FRACTION whose magnitude is between whole and whole + 1. Its member integer holds
 * twice the number, rounded away from 0. That is all that it takes to find the nearer of two
 * integers, because their midpoint is a multiple of 1/2.
 */
bool stern_fraction_from_parts(stern_context *cx, const stern_int *whole, bool exceeds_half,
                               bool negative, stern_value *x);

/* This is like stern_int_from_float, but a value that is not whole gives a STERN_FRACTION. */
bool stern_number_from_float(stern_context *cx, const char *name, double value, int precision,
                             stern_value *x);

/* Reads a UTF-8 text, all of which must be in one of the input formats of docs/integers.md. */
bool stern_int_from_text(stern_context *cx, const char *name, stern_text text, stern_int *x);

/* Returns whether x fits in an int64_t, and stores it in value if so. */
bool stern_int_to_int64(const stern_int *x, int64_t *value);

/* Rounds x to the nearest double. The result is infinite if x is too large. */
double stern_int_to_double(const stern_int *x);

/* Reads any STERN_INT64 argument, not only a width. Its sign is checked where it is used. */
bool stern_int_to_width(stern_context *cx, const char *name, const stern_int *x, int64_t *width);

/* Writes x in plain decimal, followed by a NUL that text->size does not count. */
bool stern_int_to_text(stern_context *cx, const stern_int *x, stern_text *text);

/*
 * Chunks are the digits of a magnitude in base 10^16, most significant first. They let a host
 * convert to and from a decimal type of its own without going through text.
 */
#define STERN_CHUNK_DIGITS 16
#define STERN_CHUNK_BASE UINT64_C(10000000000000000)

typedef struct stern_chunks {
    const uint64_t *data;
    size_t count;
} stern_chunks;

/*
 * These convert only the magnitude, so the caller must handle the sign. The first chunk that
 * stern_int_to_chunks writes is not zero, unless x is zero and it is the only one.
 */
bool stern_int_from_chunks(stern_context *cx, stern_chunks chunks, stern_int *x);
bool stern_int_to_chunks(stern_context *cx, const stern_int *x, stern_chunks *chunks);

/* Returns a negative number if a < b, zero if a = b, and a positive number if a > b. */
int stern_int_compare(const stern_int *a, const stern_int *b);

/* Returns a 64-bit value as an integer, without allocating. Its magnitude is stored in *limb. */
static inline stern_int stern_int_in_limb(int64_t value, mp_limb_t *limb)
{
    *limb = value < 0 ? -(mp_limb_t)value : (mp_limb_t)value;
    return (stern_int){limb, value != 0, value < 0};
}

/* Returns the number of bits in |x|, which is 0 for 0. */
static inline int64_t stern_int_bits(const stern_int *x)
{
    return x->size == 0 ? 0 : x->size * GMP_NUMB_BITS - __builtin_clzll(x->limbs[x->size - 1]);
}

/*
 * Compares any two texts, for SQLite's collation bignum. Decimal integers, which are digits after
 * an optional sign, come first and are ordered by value. All other texts follow, in the order of
 * their bytes. Users' indexes store this order, so it can never change.
 *
 * The result is -1, 0 or 1, but STERN_ONLY_ONE_DECIMAL or its negative if just one is a decimal.
 */
int stern_compare_text(stern_text a, stern_text b);

#define STERN_ONLY_ONE_DECIMAL 2

/*
 * ---- Functions with one result ----
 *
 * If the representation that a function asks about does not exist, a count is 0, and any other
 * result is STERN_NULL. A function fails for a negative width, for a malformed representation, for
 * an argument outside the range that its comment states, and for anything that exceeds a limit.
 */

/* Returns c(n), which is less than 2^44. */
uint64_t stern_c_word(uint64_t n);

/* Returns f(n,i). If i is negative or over 2^19, it returns -1; call stern_bsd_count instead. */
int64_t stern_bsd_count_word(int64_t n, int64_t i);

/* Computes c(n), for n >= 0. */
bool stern_c(stern_context *cx, const stern_int *n, stern_value *result);

/* Computes f(n,i). The time does not depend on i, so STERN_MAX_WIDTH does not apply. */
bool stern_bsd_count(stern_context *cx, const stern_int *n, int64_t i, stern_value *result);

/* Counts the ways to write n >= 0 in base 2 with the digits 0, 1 and 2. That count is c(n+1). */
bool stern_hyperbinary_count(stern_context *cx, const stern_int *n, stern_value *result);

/*
 * These write n as text: "0x" and lower-case hexadecimal digits, or "0b" and binary digits. There
 * are no leading zeros, and a minus sign comes before the prefix. stern_int_from_text reads both.
 */
bool stern_hex(stern_context *cx, const stern_int *n, stern_value *result);
bool stern_binary(stern_context *cx, const stern_int *n, stern_value *result);

/*
 * Returns 1 if n passes the Baillie-PSW test, and 0 if it is composite or less than 2. No composite
 * is known to pass, and none below 2^64 does. The function fails if GMP is older than 6.2.
 */
bool stern_is_probable_prime(stern_context *cx, const stern_int *n, stern_value *result);

/*
 * Computes a formula in x and y, as docs/functions.md defines it, or STERN_NULL if its value is not
 * an integer. y is NULL if the call has no such argument. The result may share memory with x, y or
 * the memo.
 */
bool stern_evaluate(stern_context *cx, stern_text formula, const stern_int *x, const stern_int *y,
                    stern_value *result);

/* Adds up c(n) for n from start >= 0 to stop inclusive. The sum of an empty range is 0. */
bool stern_sum(stern_context *cx, const stern_int *start, const stern_int *stop,
               stern_value *result);

/* Finds the greatest of those terms, or STERN_NULL for an empty range. SQL calls it stern_max. */
bool stern_greatest(stern_context *cx, const stern_int *start, const stern_int *stop,
                    stern_value *result);

/* Finds the n with c(n)/c(n+1) = p/q, for p >= 0 and q >= 1. They may have a common factor. */
bool stern_calkin_wilf_index(stern_context *cx, const stern_int *p, const stern_int *q,
                             stern_value *result);

/*
 * Finds the index of p/q in the Stern-Brocot tree, where the root is 1 and the children of n are 2n
 * and 2n+1. Both p and q must be at least 1. They may have a common factor.
 */
bool stern_brocot_index(stern_context *cx, const stern_int *p, const stern_int *q,
                        stern_value *result);

/*
 * The argument rep or digits of a stern_bsd_ function may be in any of the input formats of
 * docs/integers.md. Only the functions for its value, its weight and its terms accept digits other
 * than -1, 0 and 1.
 */

/* This tells whether a list of digits starts with the most or the least significant one. */
typedef enum stern_first {
    STERN_MSB_FIRST,
    STERN_LSB_FIRST
} stern_first;

/* Counts the non-zero digits of rep. */
bool stern_bsd_weight(stern_context *cx, stern_text rep, stern_value *result);

/* Computes the integer that rep stands for. first gives the order of the digits in rep. */
bool stern_bsd_value(stern_context *cx, stern_text rep, stern_first first, stern_value *result);

/* Lists the digits of rep. first gives the order of the digits in the result. */
bool stern_bsd_digits(stern_context *cx, stern_text rep, stern_first first, stern_value *result);

/* Converts digits, in any input format, to a text of '+', '0' and '-'. */
bool stern_bsd_rep(stern_context *cx, stern_text digits, stern_first first, stern_value *result);

/* Computes the integer that a text of '0', '1' and '2' stands for in base 2. */
bool stern_hyperbinary_value(stern_context *cx, stern_text rep, stern_value *result);

/* These apply the digit map, which replaces '+', '0', '-' with '0', '1', '2', and its inverse. */
bool stern_bsd_to_hyperbinary(stern_context *cx, stern_text rep, stern_value *result);
bool stern_hyperbinary_to_bsd(stern_context *cx, stern_text rep, stern_value *result);

/* Computes rep's rank: the number of representations of its value and width that precede it. */
bool stern_bsd_rank(stern_context *cx, stern_text rep, stern_value *result);

/* Finds the representation of n of width i that has the given rank. */
bool stern_bsd_unrank(stern_context *cx, const stern_int *n, int64_t i, const stern_int *rank,
                      stern_value *result);

/* Chooses a representation of n of width i. The choice is uniform if the host's bytes are. */
bool stern_bsd_random(stern_context *cx, const stern_int *n, int64_t i, stern_value *result);

/* Computes the non-adjacent form (NAF) of n, without leading zeros. That of 0 is one digit. */
bool stern_bsd_naf(stern_context *cx, const stern_int *n, stern_value *result);

/* Computes the NAF of n padded to i digits, or STERN_NULL if it does not fit. */
bool stern_bsd_naf_padded(stern_context *cx, const stern_int *n, int64_t i, stern_value *result);

/*
 * Lists the digits of the width-w NAF of n, for w from 2 to STERN_MAX_WINDOW. There are no leading
 * zeros, except that 0 has one digit.
 */
bool stern_bsd_wnaf(stern_context *cx, const stern_int *n, int64_t w, stern_first first,
                    stern_value *result);

/*
 * Lists the digits of Booth's recoding of n in radix 2^w, for w from 1 to STERN_MAX_BOOTH_WINDOW.
 * There are no leading zeros, except that 0 has one digit.
 */
bool stern_bsd_booth(stern_context *cx, const stern_int *n, int64_t w, stern_first first,
                     stern_value *result);

/* Computes the integer that digits stand for in radix 2^w, for w from 1 to STERN_MAX_WINDOW. */
bool stern_bsd_radix_value(stern_context *cx, stern_text digits, int64_t w, stern_first first,
                           stern_value *result);

/* Finds the nearest integer to n that has at most k >= 0 non-zero digits. Ties go toward 0. */
bool stern_bsd_round(stern_context *cx, const stern_int *n, int64_t k, stern_value *result);

/* Does the same for a STERN_FRACTION. */
bool stern_bsd_round_fraction(stern_context *cx, const stern_value *fraction, int64_t k,
                              stern_value *result);

/*
 * Sets i to the bit length of n plus one. That width is enough for every representation of least
 * weight. The function fails if it exceeds STERN_MAX_WIDTH.
 */
bool stern_unbounded_width(stern_context *cx, const stern_int *n, int64_t *i);

/* Computes the least weight among the representations of n of width i. */
bool stern_bsd_min_weight(stern_context *cx, const stern_int *n, int64_t i, stern_value *result);

/* Counts the representations of n of width i that have that least weight. */
bool stern_bsd_min_count(stern_context *cx, const stern_int *n, int64_t i, stern_value *result);

/*
 * ---- Functions that return rows ----
 *
 * Each of these functions returns a set of rows, or NULL on failure. The set is positioned before
 * its first row. The parentheses at the start of each comment list the columns. Integer arguments
 * and the argument content must outlive the set. Memory does not grow with the number of rows.
 *
 * If a set has the column rep, that column has the same width in every row, and all the columns
 * after it are of type STERN_INT64.
 */

#define STERN_MAX_COLUMNS 4

typedef struct stern_rows {
    /*
     * Moves to the next row, which overwrites the current one. It returns false at the end and on
     * failure, and must not be called again after that. The context's status tells the two apart.
     */
    bool (*next)(stern_context *cx, struct stern_rows *rows);
    stern_value row[STERN_MAX_COLUMNS];

    /*
     * Computes the current row's STERN_DEFERRED value, and makes it a STERN_INT64. Only the sets
     * from stern_query_open have such values. If the value does not fit in 64 bits, the function
     * fails when must_fit is true, and otherwise leaves the value deferred.
     */
    bool (*fetch)(stern_context *cx, struct stern_rows *rows, bool must_fit);

    /*
     * Estimates the number of rows still to come, once given rows have been returned. It returns -1
     * on failure. The pointer is NULL if the set cannot estimate this.
     */
    double (*remaining)(stern_context *cx, struct stern_rows *rows, double given);

    /*
     * This points to the text of the column rep. The 8 bytes before it are aligned and unused, so a
     * host can put its own header there instead of copying the text.
     */
    char *rep;

    /*
     * Restarts the set, at any time, so that it returns only the row whose first column equals key,
     * if there is one. The conditions of an earlier query no longer apply. The pointer is NULL
     * unless this is quicker than opening the set again.
     */
    void (*look_up)(struct stern_rows *rows, int64_t key);
} stern_rows;

/*
 * (rep_a, rep_b, weight): Returns one row, the joint sparse form of a and b. The weight is the
 * number of positions at which either representation is not zero.
 */
stern_rows *stern_bsd_jsf(stern_context *cx, const stern_int *a, const stern_int *b);

/* (power, digit): Lists the non-zero digits of rep, from the highest power down. */
stern_rows *stern_bsd_terms(stern_context *cx, stern_text rep, stern_first first);

/* (n, weight): Lists each n from start to stop inclusive whose least weight is at most k >= 0. */
stern_rows *stern_bsd_sparse(stern_context *cx, const stern_int *start, const stern_int *stop,
                             int64_t k);

/* (weight, count): Counts the representations of n for each weight that occurs, lightest first. */
stern_rows *stern_bsd_weights(stern_context *cx, const stern_int *n, int64_t i);

/* (power, coefficient): Lists the non-zero terms of the Stern polynomial of n >= 0, by power. */
stern_rows *stern_poly(stern_context *cx, const stern_int *n);

/* (n, count): Lists each n >= 0 that has the most representations of width i, in order. */
stern_rows *stern_bsd_maxima(stern_context *cx, int64_t i);

/* (n, value): Lists c(n) for n from start >= 0 to stop inclusive. */
stern_rows *stern_series(stern_context *cx, const stern_int *start, const stern_int *stop);

/* (n, value): Lists each term of that range that is greater than all the earlier ones in it. */
stern_rows *stern_records(stern_context *cx, const stern_int *start, const stern_int *stop);

/* (p, q): Returns one row, the fraction at the index n >= 1 in the Stern-Brocot tree. */
stern_rows *stern_brocot(stern_context *cx, const stern_int *n);

/* (rank, direction, length): Lists the runs of "L" and "R" turns from that tree's root to p/q. */
stern_rows *stern_brocot_path(stern_context *cx, const stern_int *p, const stern_int *q);

/* (n, value): Lists the terms of an OEIS b-file. Any bad line fails before the first row. */
stern_rows *stern_oeis_bfile(stern_context *cx, stern_text content);

/*
 * (id, rank, n, value): Lists the terms in the OEIS's file "stripped" or in its internal format. id
 * is NULL for an entry whose lines have no A-number, and n is NULL for an entry that has no offset.
 */
stern_rows *stern_oeis_terms(stern_context *cx, stern_text content);

/*
 * (id, name): Lists the names in the OEIS's file "names" or in its internal format. A name is valid
 * UTF-8 with no NUL. id is NULL for an entry whose lines have no A-number.
 */
stern_rows *stern_oeis_names(stern_context *cx, stern_text content);

/*
 * (id, rank, matched, same_signs): Lists the entries that match a list of terms, best first, as
 * docs/functions.md defines them. Unlike the other sets, it keeps all its rows, at 32 bytes each.
 */
stern_rows *stern_oeis_search(stern_context *cx, stern_text content, stern_text terms);

#endif
