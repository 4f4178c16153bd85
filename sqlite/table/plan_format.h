/* The plan that xBestIndex passes to xFilter. */
#ifndef STERN_SQLITE_PLAN_FORMAT_H
#define STERN_SQLITE_PLAN_FORMAT_H

#include "table.h"

typedef struct stern_sqlite_operator {
    unsigned char op; /* one of the SQLITE_INDEX_CONSTRAINT codes */
    stern_operator relation;
    const char *text;
    const char *wildcards; /* the special characters of LIKE or GLOB, and otherwise NULL */
} stern_sqlite_operator;

/* Returns NULL for a kind of constraint that is never pushed down. */
const stern_sqlite_operator *stern_sqlite_operator_of(unsigned char op);

/* A term is a constraint that was pushed down. Its operand is one of xFilter's values. */
typedef struct stern_plan_term {
    int field;
    const stern_sqlite_operator *comparison;
    bool is_list;
    bool is_literal; /* The operand is written in the statement, so it is the same in every scan. */

    /*
     * A hint is a LIKE or GLOB that may come from an outer join's ON clause. It must not drop any
     * rows, but the rows that match it can be returned first.
     */
    bool is_hint;

    /*
     * SQLite will check a rechecked term again by its own rules, although we asked it not to. The
     * second flag is set if those rules include a collation other than bignum. See doubts.c.
     */
    bool is_rechecked;
    bool has_other_collation;
} stern_plan_term;

/* SQLite itself decides != and IS NOT, so they never narrow a scan. See doubts.c. */
static inline bool stern_is_not_equal(const stern_plan_term *term)
{
    return term->comparison->relation & (STERN_NE | STERN_IS_NOT);
}

/*
 * The first terms are the arguments, in order. The other terms follow, usually with the IN lists
 * last.
 *
 * idxNum holds the order, the number of arguments and the serial number. idxStr holds the terms as
 * text, so that EXPLAIN QUERY PLAN shows them. A ? marks a hint, a # a literal, a * a rechecked
 * term, and a ~ its other collation:
 *
 *     arg_n =,arg_i =#,rep LIKE?#,rank IN
 */
typedef struct stern_plan {
    stern_order order;
    int arguments;
    int count;

    /*
     * An index can outlive its statement (see stern_sqlite_close), after which another plan may get
     * the same idxStr address. This number tells the two apart. It is 0 for a plan with no index.
     */
    unsigned serial;
    stern_plan_term *terms;
} stern_plan;

int stern_sqlite_encode_plan(const stern_table *t, const stern_plan *plan,
                             sqlite3_index_info *info);

/* plan->terms must have room for the number of values that xFilter receives. */
void stern_sqlite_decode_plan(const stern_table *t, int number, const char *text, stern_plan *plan);

#endif
