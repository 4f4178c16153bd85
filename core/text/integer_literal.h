/*
 * Scanning a literal, which is one integer without its sign, such as 0xff, 1,000 or 1e30.
 *
 * Scanning only measures the digits, so a literal that is past the limit is refused before any
 * memory is allocated for it. docs/integers.md lists the accepted formats.
 */
#ifndef STERN_INTEGER_LITERAL_H
#define STERN_INTEGER_LITERAL_H

#include "text/digit_runs.h"
#include "text/quotation.h"

typedef enum stern_verdict {
    STERN_IS_WHOLE,
    STERN_IS_MALFORMED, /* The reader is left at the offending character. */
    STERN_IS_FRACTION,
    STERN_IS_ROUNDED /* The numeral holds what was written, but that may have been rounded. */
} stern_verdict;

typedef struct stern_literal {
    stern_verdict verdict;
    stern_numeral numeral;
    bool may_be_octal; /* The literal is decimal and has a leading zero, as in 010. */
    bool has_suffix;   /* The literal ends in the name of a type, as in 1ULL. */
    bool is_bigint;    /* That suffix is JavaScript's n. */
} stern_literal;

/* The place of a literal decides which formats it may have. */
typedef enum stern_literal_place {
    STERN_BY_ITSELF,
    STERN_IN_EXPRESSION, /* There are no spaces, commas or colons among the digits. */
    STERN_IN_FORMULA     /* There are no separators, suffixes, points or leading zeros at all. */
} stern_literal_place;

/* Steps over a literal and describes it. */
stern_literal stern_scan_literal(stern_reader *reader, stern_literal_place place);

/*
 * Steps over a suffix that names a type, and returns whether there was one. The suffixes are those
 * of Rust, the n of JavaScript, and the U, L, LL, UL and ULL of C. Rust has no octal literals with
 * a leading zero, so only its suffixes may follow digits that could be octal.
 */
bool stern_scan_suffix(stern_reader *reader, bool may_be_octal);

/* This is like stern_scan_suffix, but only for Rust's suffixes, such as i8 and _u64. */
bool stern_scan_rust_suffix(stern_reader *reader);

/* An argument's name and the start of its text, for error messages. */
typedef struct stern_spelling {
    const char *name;
    stern_reader start;
    bool is_formula;
} stern_spelling;

/* Fails, with the reason, if the literal is not a whole number or is clearly past the limit. */
bool stern_check_literal(const stern_spelling *text, const stern_literal *literal,
                         stern_reader end);

/* Fails because of the character at this position. If hint is NULL, gives a hint on literals. */
bool stern_fail_spelling(const stern_spelling *text, stern_reader at, const char *hint);

#endif
