/* One integer without its sign, in any spelling but an expression. */
#ifndef STERN_INTEGER_LITERAL_H
#define STERN_INTEGER_LITERAL_H

#include "text/digit_runs.h"

typedef enum stern_verdict {
    STERN_IS_WHOLE,
    STERN_IS_MALFORMED, /* the reader is left at the offending character */
    STERN_IS_FRACTION,
    STERN_IS_ROUNDED /* the numeral is what was written, were it exact */
} stern_verdict;

/* An operand of an expression cannot have spaces, commas or colons among its digits. */
stern_verdict stern_scan_literal(stern_reader *reader, stern_numeral *numeral, bool is_operand);

/* Steps over a type's suffix: Rust's, JavaScript's n, or C's U, L, LL, UL and ULL. */
bool stern_scan_suffix(stern_reader *reader, bool may_be_octal);

/* An argument's text, for messages. */
typedef struct stern_spelling {
    const char *name;
    stern_reader start;
} stern_spelling;

/* Fails, with the reason, unless the literal is whole and may be within the limit. */
bool stern_check_literal(const stern_spelling *text, const stern_numeral *numeral,
                         stern_verdict verdict, stern_reader end);

/* Fails because of the character where this reader stands. With no hint, gives one on literals. */
bool stern_fail_spelling(const stern_spelling *text, stern_reader at, const char *hint);

#endif
