/*
 * This header has what a database host needs beyond the mathematics: the functions of stern.h by
 * their SQL names, exact aggregates, and queries on sets. A set is the result of a function that
 * returns rows. Do not include this header directly, since stern.h includes it.
 */
#ifndef STERN_CATALOG_H
#define STERN_CATALOG_H

#ifndef STERN_H
#error Include stern.h instead.
#endif

/* ---- The catalog: every function by its SQL name, with one calling convention ---- */

#define STERN_MAX_ARGUMENTS 3

/* An argument or a column of a function. */
typedef struct stern_field {
    const char *name; /* NULL past the last field */
    stern_type type;
} stern_field;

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

struct stern_query;

/* In each union, the second member is an older name that existing programs may still use. */
typedef struct stern_function {
    const char *name;
    stern_field arguments[STERN_MAX_ARGUMENTS];
    bool last_is_optional;       /* if left out it is STERN_NULL, which no other argument may be */
    bool is_volatile;            /* whether the same arguments may give different results */
    bool reps_look_like_numbers; /* whether rep has only decimal digits, as in hyperbinary */
    union {
        unsigned pushable_operators[STERN_MAX_COLUMNS]; /* a mask for each column */
        unsigned takes[STERN_MAX_COLUMNS];
    };

    /*
     * A scalar function has only call. A function that returns a set has open and the members after
     * it instead.
     */
    bool (*call)(stern_context *cx, const stern_value *arguments, stern_value *result);
    stern_rows *(*open)(stern_context *cx, const stern_value *arguments);
    stern_field columns[STERN_MAX_COLUMNS];
    const char *ordered_by; /* the column whose values strictly ascend, if any */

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
    union {
        const char *weight_column; /* a column that it can order by before ordered_by */
        const char *weighed_by;
    };
    const char *advice; /* a hint for a user who starts to read all of a huge set */

    union {
        const char *nullable_column;
        const char *nullable;
    };
    const char *also_ordered_by; /* a second column that strictly ascends, if any */

    double growth; /* for a set of representations, the typical factor in rows for each digit */

    union {
        const char *second_nullable_column;
        const char *also_nullable;
    };
} stern_function;

/* The catalog ends with an entry whose name is NULL. */
extern const stern_function stern_catalog[];

/* Returns the entry of that name, or NULL if there is none. */
const stern_function *stern_find_function(const char *name);

int stern_argument_count(const stern_function *function);
int stern_column_count(const stern_function *function);

/* Returns the number of a column, counting from 0. Returns -1 if name is NULL or unknown. */
int stern_column_number(const stern_function *function, const char *name);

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

/* ---- Operators and aggregates, for a host that has no exact ones of its own ---- */

typedef enum stern_operation {
    STERN_ADD,
    STERN_SUBTRACT,
    STERN_MULTIPLY,
    STERN_DIVIDE,
    STERN_MODULO
} stern_operation;

/*
 * Computes "a operation b". A quotient is truncated toward 0, and a remainder has the sign of a.
 * Both are STERN_NULL if b is 0.
 */
bool stern_operate(stern_context *cx, stern_operation operation, const stern_int *a,
                   const stern_int *b, stern_value *result);

/*
 * Does the same on 64-bit integers. Returns false on overflow, and for a divisor of 0 or -1. The
 * caller must then use stern_operate.
 */
static inline bool stern_operate_on_words(stern_operation operation, int64_t a, int64_t b,
                                          int64_t *result)
{
    if (operation == STERN_ADD)
        return !__builtin_add_overflow(a, b, result);
    if (operation == STERN_SUBTRACT)
        return !__builtin_sub_overflow(a, b, result);
    if (operation == STERN_MULTIPLY)
        return !__builtin_mul_overflow(a, b, result);
    if (b == 0 || b == -1)
        return false;
    *result = operation == STERN_DIVIDE ? a / b : a % b;
    return true;
}

typedef enum stern_aggregation {
    STERN_SUM,
    STERN_MIN,
    STERN_MAX
} stern_aggregation;

/*
 * The state of an aggregate. It must be zeroed at first. It holds memory from the host's allocator
 * until stern_aggregate_end is called.
 */
typedef struct stern_aggregate {
    int64_t count;
    mp_limb_t *memory;
    size_t capacity;
    size_t front;
    size_t back;
    bool is_negative;
} stern_aggregate;

/*
 * These add a value to an aggregate and remove one, as a window function does. Values must be
 * removed in the order in which they were added.
 */
bool stern_aggregate_add(stern_context *cx, stern_aggregate *a, stern_aggregation kind,
                         const stern_int *x);
bool stern_aggregate_remove(stern_context *cx, stern_aggregate *a, stern_aggregation kind,
                            const stern_int *oldest);

/*
 * Returns the aggregate's result, or STERN_NULL if it has no values. The result is valid until the
 * aggregate changes.
 */
stern_value stern_aggregate_value(const stern_aggregate *a, stern_aggregation kind);
void stern_aggregate_end(stern_context *cx, stern_aggregate *a);

/* ---- Queries: which rows of a set are wanted, and in what order ---- */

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
 * Returns whether a double is what a decimal of at most 15 significant digits, such as 1e20, rounds
 * to. No two such decimals round to the same double.
 */
bool stern_is_short_decimal(double value);

/* Records the failure that a row is compared with a floating-point number too large to be exact. */
bool stern_reject_rounded_operand(stern_context *cx);

/*
 * A condition on the column rep, which must start with prefix, or equal it if is_whole is true.
 * There is no condition if prefix.data is NULL.
 */
typedef struct stern_pattern {
    stern_text prefix;
    bool is_whole;
} stern_pattern;

/*
 * An order of the rows, first by the column weight_column and then by the column ordered_by. Each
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

/* Records the failure that the host would check a condition again, and might then lose a row. */
bool stern_reject_rechecked_condition(stern_context *cx);

/* Records the failure that the host cannot push a pattern down, and the set is too long to scan. */
bool stern_reject_unsought_prefix(stern_context *cx);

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

/*
 * No estimate is greater than this. No query reads so many rows, and a planner can still multiply
 * such numbers without overflow.
 */
#define STERN_HUGE_ROWS 1e18
#define STERN_ENDLESS_ROWS STERN_HUGE_ROWS /* an older name */

/*
 * No guess for an unknown n is greater than this. A larger one would make PostgreSQL JIT-compile
 * small queries.
 */
#define STERN_MAX_GUESS 1e5

/* Estimates how many rows the query selects, in the same way as stern_function.estimate. */
double stern_query_estimate(stern_context *cx, const stern_query *query,
                            const stern_value *arguments);

/*
 * Returns a more pessimistic estimate, for deciding whether a set may be too large to read. A guess
 * from the width is not limited to STERN_MAX_GUESS, and a range with an unknown start is taken to
 * start at 0.
 */
double stern_query_extent(stern_context *cx, const stern_query *query,
                          const stern_value *arguments);

/*
 * What a planner compares when two sets that are too large to read are joined on their ordered_by
 * columns. It should scan the set with the greater start, and look its rows up in the other, since
 * a scan of the other might never reach the first match. If the starts are equal, it should scan
 * the set with fewer rows.
 */
typedef struct stern_scan_profile {
    /*
     * The ordered_by value of the first row on a logarithmic scale: 0 for 0, k + 1 for 2^k, and
     * linear in between. It is negated for a negative value, and again for a descending scan. It is
     * infinity if there are no rows.
     */
    double start;
    double rows; /* not limited to STERN_HUGE_ROWS, and possibly infinity */
} stern_scan_profile;

/*
 * Fills in the profile of a query. Returns false on failure. It also returns false, without a
 * failure, if the set cannot seek, or if an argument is unknown or too long to examine quickly.
 */
bool stern_query_profile(stern_context *cx, const stern_query *query, const stern_value *arguments,
                         stern_scan_profile *profile);

/*
 * This is a more exact test than the profile, for a planner that can see both sets of such a join.
 * Returns whether a scan of the other set would read more than 10^7 rows before it reached the key
 * of this set's 100th row, or its first key of more than 1024 bits. That happens if this set starts
 * much higher, or is much sparser. Both scans are in the direction of query->order. The result is
 * false where there is no profile.
 */
bool stern_query_outpaces(stern_context *cx, const stern_query *query, const stern_value *arguments,
                          const stern_query *other, const stern_value *other_arguments);

/* A scan with more rows than this still to return is assumed to be a mistake. */
#define STERN_HOPELESS_ROWS 1e12

/* A host calls stern_query_warning once a scan has returned this many rows. */
#define STERN_ROWS_BEFORE_WARNING 1000000

/*
 * Returns a message if the scan is nowhere near its end, and otherwise NULL. The host puts the
 * function's name before the message, and the function's advice after it.
 */
const char *stern_query_warning(stern_context *cx, stern_rows *rows);

#endif
