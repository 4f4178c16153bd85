/* The rows for which a condition has no certain answer. doubts.c explains when that happens. */
#ifndef STERN_SQLITE_DOUBTS_H
#define STERN_SQLITE_DOUBTS_H

#include "arguments.h"

/* A list of doubts is in a context's memory, and the empty list is NULL. */
typedef struct stern_doubt stern_doubt;

/* Returns whether exactly one integer equals the operand. */
bool stern_sqlite_is_one_integer(const stern_operand *operand);

/* Returns whether an operand is a REAL that stands for several integers. */
bool stern_sqlite_is_rounded(const stern_operand *operand);

/* Adds a doubt about the values of a field that any of these rounded operands stands for. */
bool stern_sqlite_doubt_rounded(stern_context *cx, const stern_table *t, const stern_doubt **list,
                                int field, const stern_operand *operands, size_t count);

/* Adds the doubt, if there is one, for a != or IS NOT whose operand has been read from value. */
bool stern_sqlite_doubt_unequal(stern_context *cx, const stern_table *t, const stern_doubt **list,
                                int field, sqlite3_value *value, const stern_operand *operand,
                                const stern_arguments *arguments);

/* Does the same for a rechecked term. */
bool stern_sqlite_doubt_rechecked(stern_context *cx, const stern_table *t, const stern_doubt **list,
                                  const stern_plan_term *term, sqlite3_value *value,
                                  const stern_operand *operand);

/* Fails if the current row is in doubt. Call it for each row that passes the query's conditions. */
bool stern_sqlite_check_row(stern_context *cx, const stern_doubt *list,
                            const stern_value *arguments, stern_rows *rows);

#endif
