/* A query says which rows of a set are wanted, and in what order. */
#ifndef STERN_QUERY_H
#define STERN_QUERY_H

#include "stern_catalog.h"

/*
 * One end of a range. It is value if infinite is 0, and minus or plus infinity if that is -1 or 1.
 */
typedef struct stern_bound {
    int infinite;
    stern_int value;
} stern_bound;

/* The integers from low to high, inclusive. */
typedef struct stern_range {
    stern_bound low;
    stern_bound high;
} stern_range;

/*
 * A value that a column is compared with, described by the range of integers that equal it. A
 * fraction equals none, so 2.5 has the empty range from 3 to 2.
 */
typedef struct stern_operand {
    stern_range equal; /* the integers that equal the value */
    bool is_null;
    bool precedes_big; /* whether the host sorts it before every integer past 64 bits */
} stern_operand;

static inline stern_operand stern_integer_operand(stern_int x)
{
    stern_operand operand = {{{0, x}, {0, x}}, false, false};

    return operand;
}

static inline stern_operand stern_infinite_operand(int sign)
{
    stern_operand operand = {{{sign, {NULL, 0, false}}, {sign, {NULL, 0, false}}}, false, false};

    return operand;
}

/* Makes the operand for a fraction whose magnitude is between whole and whole + 1. */
bool stern_fraction_operand(stern_context *cx, const stern_int *whole, bool negative,
                            stern_operand *operand);

/*
 * Makes the operand for a double. NaN is greater than every integer. If the host rounds the column
 * to floating point before it compares, then every integer that rounds to the value equals it.
 */
bool stern_float_operand(stern_context *cx, double value, bool column_is_rounded,
                         stern_operand *operand);

/*
 * Makes the operand for a text. A text that is not an integer is greater than every integer. This
 * fails only if the text exceeds a limit, memory runs out, or the call is cancelled.
 */
bool stern_text_operand(stern_context *cx, stern_text text, stern_operand *operand);

/*
 * A condition on the column rep, which must start with prefix, or equal it if is_whole is true.
 * There is no condition if prefix.data is NULL.
 */
typedef struct stern_pattern {
    stern_text prefix;
    bool is_whole;
} stern_pattern;

/*
 * An order of the rows, first by the weight column and then by the key column. Each
 * member is 1 for ascending, -1 for descending, or 0 if that column is not part of the order.
 */
typedef struct stern_order {
    int by_weight;
    int by_key;
} stern_order;

/*
 * Appends a column to an order, and returns whether the set can produce the result. Once by_key is
 * set, the order is total, so any further column is accepted and changes nothing.
 */
bool stern_order_by(const stern_function *function, stern_order *order, int column, bool descends);

/* A query's fields are the set's columns, followed by its arguments. */
#define STERN_MAX_FIELDS (STERN_MAX_COLUMNS + STERN_MAX_ARGUMENTS)

/*
 * The conditions and the order that a host has pushed down. Set function and order, zero the rest,
 * and then add conditions with the functions below. The operands must outlive the query, and the
 * query must outlive the rows that are opened with it.
 */
typedef struct stern_query {
    const stern_function *function;
    stern_order order;

    const struct stern_ranges *wanted[STERN_MAX_FIELDS]; /* NULL for a field with no condition */
    unsigned refuse_null; /* a bit for each field that must not be NULL */
    unsigned filtered;    /* a bit for each column that must be checked row by row */
    stern_pattern pattern;
    bool is_empty; /* whether the conditions are known to exclude every row */
} stern_query;

/* Keeps the rows where an integer field has this relation to at least one of the operands. */
bool stern_query_compare(stern_context *cx, stern_query *query, int field, stern_operator relation,
                         const stern_operand *operands, size_t count);

/* Returns whether a value meets the conditions on a field, which must have some. */
bool stern_query_accepts(const stern_query *query, int field, const stern_value *value);

/* Keeps the rows whose rep fits the pattern, in a set that seeks by STERN_PREFIX. */
void stern_query_match(stern_query *query, stern_pattern pattern);

/* Returns the literal prefix of a LIKE or GLOB pattern, up to the first special character. */
stern_pattern stern_pattern_before(stern_text text, const char *special);

/* Does the same for a LIKE pattern in which a backslash escapes the next character. */
bool stern_pattern_of_like(stern_context *cx, stern_text text, stern_pattern *pattern);

/* Returns the prefix that all the texts between low and high share, when compared as bytes. */
stern_pattern stern_pattern_between(stern_text low, stern_text high, bool high_is_excluded);

/*
 * Opens the set with the query's conditions and order. Returns NULL on failure. If query->filtered
 * is not 0, the caller must step through the rows with stern_query_next.
 */
stern_rows *stern_query_open(stern_context *cx, const stern_query *query,
                             const stern_value *arguments);

/*
 * Moves to the next row that meets the conditions on the filtered columns. Adds to *seen the number
 * of rows that it has examined.
 */
bool stern_query_next(stern_context *cx, const stern_query *query, stern_rows *rows,
                      uint64_t *seen);

#endif
