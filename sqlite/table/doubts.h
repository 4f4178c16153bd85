/* The rows for which a condition has no certain answer. doubts.c explains when that happens. */
#ifndef STERN_SQLITE_DOUBTS_H
#define STERN_SQLITE_DOUBTS_H

#include "plan_format.h"

/* A list of doubts is in a context's memory, and the empty list is NULL. */
typedef struct stern_doubt stern_doubt;

/* Returns whether an operand is a REAL that stands for several integers. */
static inline bool stern_sqlite_is_rounded(const stern_operand *operand)
{
    const stern_range *equal = &operand->equal;

    return equal->low.infinite == 0 && stern_int_compare(&equal->low.value, &equal->high.value) < 0;
}

/* Adds a doubt about the values of a field that round to any of these operands. */
bool stern_sqlite_doubt_rounded(stern_context *cx, const stern_table *t, const stern_doubt **list,
                                int field, const stern_operand *operands, size_t count);

/* These are the values that SQLite's own check of a term may wrongly reject. */
typedef enum stern_risk {
    STERN_RISKS_NONE,
    STERN_RISKS_BIG_VALUES, /* those that are TEXT, or in an INTEGER column too long for a REAL */
    STERN_RISKS_ALL
} stern_risk;

/* Returns the risk for a rechecked term whose operand has been read from value. */
stern_risk stern_sqlite_recheck_risk(stern_context *cx, const stern_table *t,
                                     const stern_plan_term *term, sqlite3_value *value,
                                     const stern_operand *operand);

/* Adds a doubt about the values of a field that are at risk. */
bool stern_sqlite_doubt_rechecked(stern_context *cx, const stern_table *t, const stern_doubt **list,
                                  int field, stern_risk risk);

/*
 * These fail if a row is in doubt. Call the first when the set is opened, and the second for each
 * row that passes the query's conditions.
 */
bool stern_sqlite_check_set(stern_context *cx, const stern_doubt *list,
                            const stern_value *arguments);
bool stern_sqlite_check_row(stern_context *cx, const stern_doubt *list,
                            const stern_value *arguments, const stern_rows *rows);

#endif
