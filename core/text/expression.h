/* Integers written as formulas, such as 2^255-19. */
#ifndef STERN_EXPRESSION_H
#define STERN_EXPRESSION_H

#include "text/integer_literal.h"

typedef enum stern_likeness {
    STERN_LIKE_A_LITERAL,
    STERN_LIKE_AN_EXPRESSION,
    STERN_LIKE_A_DATE, /* or a fraction: only decimal digits, with - or / between them */
    STERN_LIKE_A_DEBIT /* decimal digits in parentheses, as accountants write a negative */
} stern_likeness;

/* What the rest of a text that is no literal looks like. Only an expression is to be read. */
stern_likeness stern_likeness_of(stern_reader reader);

/* Steps over an expression and the padding after it. With x NULL, only checks its form. */
bool stern_scan_expression(const stern_spelling *text, stern_reader *reader, stern_int *x);

/* Fails because an expression cannot go on with the character where this reader stands. */
bool stern_fail_expression(const stern_spelling *text, stern_reader at);

#endif
