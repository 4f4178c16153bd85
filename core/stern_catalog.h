/*
 * The catalog lists every function by its SQL name, with one calling convention. A set is the
 * result of a function that returns rows.
 */
#ifndef STERN_CATALOG_H
#define STERN_CATALOG_H

#include "stern.h"

#define STERN_MAX_ARGUMENTS 3

/*
 * The comparisons that a host can push down. They are bit flags, so that several can be combined in
 * a mask. STERN_IS and STERN_IS_NOT treat NULL as an ordinary value.
 */
typedef enum stern_operator {
    STERN_EQ = 1 << 0,
    STERN_LT = 1 << 1,
    STERN_LE = 1 << 2,
    STERN_GT = 1 << 3,
    STERN_GE = 1 << 4,
    STERN_NE = 1 << 5,
    STERN_PREFIX = 1 << 6,
    STERN_IS = 1 << 7,
    STERN_IS_NOT = 1 << 8
} stern_operator;

/* An argument or a column of a function. */
typedef struct stern_field {
    const char *name; /* NULL past the last field */
    stern_type type;
    bool takes_fraction; /* whether a STERN_INTEGER argument may also be a STERN_FRACTION */

    /* These apply only to a column. */
    unsigned pushable_operators; /* a mask of the operators that the set can seek by */
    bool is_nullable;
    bool ascends;   /* whether its values strictly ascend; the first such column is the key */
    bool is_weight; /* whether the set can order its rows by this column before the key */
} stern_field;

struct stern_query;

typedef struct stern_function {
    const char *name;
    stern_field arguments[STERN_MAX_ARGUMENTS];
    bool last_is_optional;       /* if left out it is STERN_NULL, which no other argument may be */
    bool is_volatile;            /* whether the same arguments may give different results */
    bool reps_look_like_numbers; /* whether rep has only decimal digits, as in hyperbinary */

    /*
     * A scalar function has only call. A function that returns a set has open and the members after
     * it instead.
     */
    bool (*call)(stern_context *cx, const stern_value *arguments, stern_value *result);
    stern_rows *(*open)(stern_context *cx, const stern_value *arguments);
    stern_field columns[STERN_MAX_COLUMNS];

    /*
     * Returns about how many rows the set has, or -1 if it cannot tell. An argument that is not
     * known yet is passed as STERN_NULL.
     */
    double (*estimate)(stern_context *cx, const stern_value *arguments);

    /*
     * Opens the set at the rows that a query wants, in either direction. It is NULL if the set
     * cannot seek. Hosts do not call it directly, but use stern_query_open.
     */
    stern_rows *(*seek)(stern_context *cx, const stern_value *arguments,
                        const struct stern_query *query);
    const char *advice; /* a hint for a user who starts to read all of a huge set */
    double growth; /* for a set of representations, the typical factor in rows for each digit */
} stern_function;

/* The catalog ends with an entry whose name is NULL. */
extern const stern_function stern_catalog[];

/* Returns the entry of that name, or NULL if there is none. */
const stern_function *stern_find_function(const char *name);

int stern_argument_count(const stern_function *function);
int stern_column_count(const stern_function *function);

/* These return the number of a column, counting from 0, or -1 if the set has no such column. */
int stern_key_column(const stern_function *function);
int stern_weight_column(const stern_function *function);

/*
 * Records the failure that an argument has a type which it cannot take. type_name is the host's
 * name for that type. Like every stern_reject function, this always returns false.
 */
bool stern_reject_type(stern_context *cx, const stern_field *argument, const char *type_name);

/* Does the same, with a hint that the host supplies. */
bool stern_reject_type_with(stern_context *cx, const stern_field *argument, const char *type_name,
                            const char *hint);

/* Records the failure that the call does not supply this argument. */
bool stern_reject_missing(stern_context *cx, const stern_field *argument);

#endif
