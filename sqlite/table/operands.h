/* Comparisons with a set's integer fields, which are made by value. */
#ifndef STERN_SQLITE_OPERANDS_H
#define STERN_SQLITE_OPERANDS_H

#include "doubts.h"

typedef struct stern_sqlite_query {
    stern_query query;
    const stern_doubt *doubts;

    /* The index finds its bucket from these. They do not cover IN lists. */
    stern_int equal_to[STERN_MAX_COLUMNS]; /* the operand of an equality on each column */
    bool equals_no_integer;                /* whether such an operand rules out every row */
    bool has_rounded_key;                  /* whether such an operand stands for several integers */
} stern_sqlite_query;

/* Converts a value for a test of equality with the field. The operand does not point into it. */
bool stern_sqlite_operand(stern_context *cx, const stern_table *t, int field, sqlite3_value *value,
                          stern_operand *operand);

/* Returns whether exactly one integer equals the operand. */
bool stern_sqlite_is_one_integer(const stern_operand *operand);

/*
 * Adds a term on an integer field to the query. A REAL of 2^63 or more in size stands for all the
 * integers that round to it. The exception is a short decimal such as 1e20 in an inequality, which
 * is taken at its exact value if trusts_bounds is true.
 */
bool stern_sqlite_narrow(stern_context *cx, const stern_table *t, stern_sqlite_query *query,
                         const stern_plan_term *term, sqlite3_value *value, bool trusts_bounds);

#endif
