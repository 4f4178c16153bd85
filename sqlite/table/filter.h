/* A filter holds what xFilter makes of its values, and keeps it for the next scan. */
#ifndef STERN_SQLITE_FILTER_H
#define STERN_SQLITE_FILTER_H

#include "arguments.h"
#include "index.h"
#include "lists.h"
#include "operands.h"
#include "patterns.h"

/* The state of one plan in one cursor. */
typedef struct stern_filter {
    stern_sqlite_context context;
    stern_arguments arguments;
    stern_sqlite_query wanted; /* the query for the current scan */
    stern_passes passes;
    bool may_have_list;   /* whether a term is an IN, as far as SQLite lets us tell */
    unsigned key_columns; /* the key of the automatic index, or 0 if the plan cannot have one */
    stern_index index;

    bool has_plan;
    const char *plan_text; /* the idxStr from which the plan was decoded */
    int plan_number;
    int64_t scans; /* the number of scans with this plan */
    stern_plan plan;
    stern_list_watch *watches; /* one for each term, at the bottom of the context's memory */

    stern_mark after_lists;     /* the top of the context's memory after the constant lists */
    stern_mark after_arguments; /* the same after the arguments */
    stern_sqlite_query by_constant_lists;

    struct stern_filter *next; /* the filter for another plan of the same cursor */
} stern_filter;

/*
 * A cursor has a list of filters, because each branch of an OR has its own plan and may have its
 * own index. This moves the filter for the given plan to the front of the list, and creates it if
 * necessary. The plan has count terms. It returns false if there is no memory for that.
 */
bool stern_sqlite_select_filter(stern_filter **list, const stern_table *t, int plan_number,
                                const char *plan_text, int count);

/* Reads the values for one scan. Returns false on failure, and if there is nothing to scan. */
bool stern_sqlite_read_filter(stern_filter *f, const stern_table *t, sqlite3_value **values);

/*
 * Returns whether a scan has the same plan and arguments as the previous one, and its only other
 * term equates the first column with an INTEGER. If so, *key is set to that integer.
 */
bool stern_sqlite_is_lookup(const stern_filter *f, int plan_number, const char *plan_text,
                            sqlite3_value **values, int64_t *key);

/* Prepares a list of filters for use by another cursor. Only indexes and their plans are kept. */
void stern_sqlite_recycle_filters(stern_filter *list);

void stern_sqlite_free_filters(stern_filter *list);

#endif
