/* Parsing integers that are written as expressions, such as 2^255-19, and formulas in x and y. */
#ifndef STERN_EXPRESSION_H
#define STERN_EXPRESSION_H

#include "text/program.h"

/* Checks the syntax of an expression, and steps over it and the padding after it. */
bool stern_skip_expression(const stern_spelling *text, stern_reader *reader);

/*
 * Computes an expression whose syntax has been checked. Fails if the result is not a whole number
 * or is past the limit, and also if the expression has another meaning in the language that it is
 * from.
 */
bool stern_evaluate_expression(const stern_spelling *text, stern_reader start, stern_int *x);

/* Parses a whole text as a formula. The program is in the context's memory. */
bool stern_parse_formula(const stern_spelling *text, stern_program *program);

/* Fails because an expression cannot continue with the character at this position. */
bool stern_fail_expression(const stern_spelling *text, stern_reader at);

#endif
