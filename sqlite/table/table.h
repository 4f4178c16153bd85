/*
 * One virtual-table module serves every set. Its columns are the set's, and then the arguments,
 * hidden: so a column's number is that of its field in a stern_query.
 */
#ifndef STERN_SQLITE_TABLE_H
#define STERN_SQLITE_TABLE_H

#include "../values.h"

/* From this version SQLite can hand over a whole IN list, and show constants to the planner. */
#define STERN_SQLITE_WITH_LISTS 3038000

/* SQLite checks any further constraint again by its own rules, whatever we say. */
#define STERN_SQLITE_MAX_VALUES 16

typedef struct stern_table {
    sqlite3_vtab base;
    sqlite3 *db;
    const stern_function *function;
    int columns;
    int arguments;
} stern_table;

static inline const stern_field *stern_table_field(const stern_table *t, int field)
{
    return field < t->columns ? &t->function->columns[field]
                              : &t->function->arguments[field - t->columns];
}

typedef struct stern_sqlite_operator {
    unsigned char op; /* SQLite's code */
    stern_operator relation;
    const char *text;
    const char *wildcards; /* for STERN_PREFIX */
} stern_sqlite_operator;

/* SQLite offers these by a way of their own, which has a fault: it must check them again itself. */
static inline bool stern_sqlite_is_auxiliary(const stern_sqlite_operator *comparison)
{
    return comparison->relation & (STERN_PREFIX | STERN_NE | STERN_IS_NOT);
}

/* Whether the running statement may have this operator where it is not the set's to apply. */
bool stern_sqlite_may_be_misplaced(const stern_table *t, const stern_sqlite_operator *comparison);

/* What xFilter is to do with one of its values. */
typedef struct stern_term {
    int field;
    const stern_sqlite_operator *comparison;
    bool is_list;
    bool is_ignored;
} stern_term;

/*
 * What xBestIndex hands to xFilter. The first terms are the arguments, in order; the rest only
 * narrow the rows. It travels as idxNum, for the order and the number of arguments, and as idxStr,
 * which spells the terms so that EXPLAIN QUERY PLAN can show them: "arg_n =,arg_i =,weight <=,rank
 * IN".
 */
typedef struct stern_plan {
    stern_order order;
    int arguments;
    int count;
    stern_term terms[STERN_SQLITE_MAX_VALUES];
} stern_plan;

int stern_sqlite_best_index(sqlite3_vtab *base, sqlite3_index_info *info);
void stern_sqlite_decode_plan(const stern_table *t, int number, const char *text, stern_plan *plan);

/* Calls visit with the value of a term, or with each member of its list, until one call fails. */
bool stern_sqlite_each_member(stern_context *cx, const stern_term *term, sqlite3_value *value,
                              bool (*visit)(void *state, sqlite3_value *member), void *state);

/* The number of those members, or -1 on failure. */
int64_t stern_sqlite_count_members(stern_context *cx, const stern_term *term, sqlite3_value *value);

/* Adds a term that is no argument to the query. It keeps nothing of the value. */
bool stern_sqlite_narrow(stern_context *cx, const stern_table *t, stern_query *query,
                         const stern_term *term, sqlite3_value *value, bool *has_rounded);

/* The arguments' share of a rowid, and the rowid of a row after this many of a scan. */
uint64_t stern_sqlite_hash_arguments(const stern_value *arguments);
uint64_t stern_sqlite_rowid(const stern_function *function, uint64_t arguments_hash,
                            const stern_rows *rows, uint64_t position);

/* The methods of a cursor. */
int stern_sqlite_open(sqlite3_vtab *base, sqlite3_vtab_cursor **out);
int stern_sqlite_close(sqlite3_vtab_cursor *base);
int stern_sqlite_filter(sqlite3_vtab_cursor *base, int plan_number, const char *plan_text,
                        int count, sqlite3_value **values);
int stern_sqlite_next(sqlite3_vtab_cursor *base);
int stern_sqlite_eof(sqlite3_vtab_cursor *base);
int stern_sqlite_column(sqlite3_vtab_cursor *base, sqlite3_context *call, int column);
int stern_sqlite_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);

#endif
