/* An automatic index on a set that is scanned repeatedly. index.c explains how it works. */
#ifndef STERN_SQLITE_INDEX_H
#define STERN_SQLITE_INDEX_H

#include "operands.h"

typedef enum stern_index_state {
    STERN_INDEX_NEW,       /* The set has not been scanned with these arguments. */
    STERN_INDEX_WAITING,   /* The scans so far have cost less than building the index would. */
    STERN_INDEX_READY,     /* The index is built. */
    STERN_INDEX_ABANDONED, /* The set is too large, so every lookup scans it. */
} stern_index_state;

/* The index for one plan and one combination of arguments. It must be initialized with zeros. */
typedef struct stern_index {
    stern_rows rows; /* the result of the current lookup */
    stern_index_state state;
    uint64_t work_at_start; /* the context's total work before the first scan */
    int columns;
    bool rounds_keys;      /* see stern_sqlite_round_index_keys */
    double estimated_rows; /* 0 until the set's size has been estimated */

    /* The rows are stored end to end. A link to a row is its offset plus 1, or 0 for none. */
    mp_limb_t *storage;
    size_t used;     /* in limbs */
    size_t capacity; /* in limbs */
    uint32_t *buckets;
    size_t bucket_count;

    uint32_t hash;     /* the hash of the key that is being looked up */
    uint32_t next;     /* a link to the next row to examine */
    uint64_t position; /* the position that the current row has in a scan of the set */
} stern_index;

/* Returns whether a plan has no term that rules out an index. */
bool stern_sqlite_plan_allows_index(const stern_table *t, const stern_plan *plan);

/* Returns whether a term is an equality that can be part of an index's key. */
bool stern_sqlite_is_index_key(const stern_table *t, const stern_plan_term *term);

/* Returns one bit for each column in the key of a plan's index, or 0 if it cannot have an index. */
unsigned stern_sqlite_key_columns(const stern_table *t, const stern_plan *plan);

/* Returns whether an index on this many rows, or -1 for unknown, is expected to fit in memory. */
bool stern_sqlite_index_fits(const stern_table *t, const stern_value *arguments, double rows);

/*
 * Makes the index hash each big key by its stern_sqlite_real_class, so that a REAL can find all the
 * rows that it stands for. That is slower for keys that lie close together, so it is not the
 * default.
 */
void stern_sqlite_round_index_keys(stern_index *index);

/*
 * Builds the index if that has become worthwhile. Call this before each scan of a plan that has key
 * columns. It returns false only if the statement was interrupted.
 */
bool stern_sqlite_prepare_index(stern_index *index, stern_sqlite_context *context,
                                const stern_table *t, const stern_plan *plan,
                                sqlite3_value **values, const stern_value *arguments);

/*
 * Returns rows that include all those that the query selects, in the plan's order. The caller must
 * read them with stern_query_next, which discards the others.
 */
stern_rows *stern_sqlite_search_index(stern_index *index, unsigned key_columns,
                                      const stern_sqlite_query *query);

/* Frees the index, and leaves it as if it were new. */
void stern_sqlite_drop_index(stern_index *index);

#endif
