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
    bool spans_classes; /* whether those have more than one stern_sqlite_real_class */
} stern_sqlite_query;

/* Converts a value for a comparison with the field. The operand does not point into it. */
bool stern_sqlite_operand(stern_context *cx, const stern_table *t, int field, sqlite3_value *value,
                          stern_operand *operand);

/*
 * Returns a number that an integer shares with those that round to nearby REALs. It is 0 unless
 * a finite REAL of 2^63 or more in size can stand for the integer.
 */
uint64_t stern_sqlite_real_class(const stern_int *x);

/* Adds a term on an integer field to the query. */
bool stern_sqlite_narrow(stern_context *cx, const stern_table *t, stern_sqlite_query *query,
                         const stern_plan_term *term, sqlite3_value *value);

#endif
