/*
 * This header includes SQLite's interface, and connects the core's contexts to a database
 * connection.
 */
#ifndef STERN_SQLITE_HOST_H
#define STERN_SQLITE_HOST_H

#include <sqlite3.h>
/* Apple's header defines this for the system's library, but a different library will load us. */
#undef SQLITE_OMIT_LOAD_EXTENSION
#include <sqlite3ext.h>

#include "stern_catalog.h"

SQLITE_EXTENSION_INIT3

/* A core context, together with the state that the SQLite host keeps for it. */
typedef struct stern_sqlite_context {
    stern_context cx;
    sqlite3 *db;
    sqlite3_stmt *pulse; /* the statement that should_stop runs, or NULL */
    uint64_t polls;      /* how often should_stop has been called */
    mp_limb_t spare[2 * STERN_SPARE_LIMBS];
} stern_sqlite_context;

extern const stern_host stern_sqlite_host;

/*
 * Starts a context. Its first poll comes after a quarter of the usual work, because a query may
 * make hundreds of calls between two of SQLite's own checks for an interrupt.
 */
static inline stern_context *stern_sqlite_begin(stern_sqlite_context *context, sqlite3 *db,
                                                const char *function)
{
    context->db = db;
    context->pulse = NULL;
    context->polls = 0;
    stern_begin(&context->cx, &stern_sqlite_host, context, function, context->spare,
                sizeof context->spare / sizeof context->spare[0]);
    context->cx.work = STERN_WORK_PER_POLL - STERN_WORK_PER_POLL / 4;
    return &context->cx;
}

/*
 * Call this before each return to SQLite. The application must never find a statement of ours,
 * which it might finalize, or which would keep it from closing the connection.
 */
static inline void stern_sqlite_finalize_pulse(stern_sqlite_context *context)
{
    if (context->pulse != NULL)
        sqlite3_finalize(context->pulse);
    context->pulse = NULL;
}

static inline void stern_sqlite_end(stern_sqlite_context *context)
{
    stern_sqlite_finalize_pulse(context);
    stern_end(&context->cx);
}

/*
 * Returns the SQLite result code for the context's failure. *message is set to NULL, or to text
 * that the caller must pass to sqlite3_free.
 */
int stern_sqlite_failure(const stern_context *cx, char **message);

/*
 * Records a failure that only SQLite has, unless there is an earlier one, and returns false. The
 * format is that of sqlite3_mprintf.
 */
bool stern_sqlite_reject(stern_context *cx, const char *format, ...);

/* Records that one of SQLite's own allocations has failed, and returns false. */
static inline bool stern_sqlite_fail_for_memory(stern_context *cx)
{
    cx->status = STERN_NO_MEMORY;
    return false;
}

/*
 * Accounts for work that the wrapper does itself, and polls SQLite when enough has added up. The
 * unit is that of the core's stern_spend, which is about a nanosecond. Returns false if the
 * statement must stop.
 */
bool stern_sqlite_spend(stern_context *cx, unsigned work);

/* Returns a counter that grows with all the work done in a context, in the same units. */
static inline uint64_t stern_sqlite_total_work(const stern_sqlite_context *context)
{
    return context->polls * STERN_WORK_PER_POLL + context->cx.work;
}

/* Makes the context's failure the result of a call. */
void stern_sqlite_report(sqlite3_context *call, const stern_context *cx);

/* Returns whether the query runs without an error and its first value is 1. */
bool stern_sqlite_query_is_true(sqlite3 *db, const char *query);

/* Removes const from a callback's data. SQLite takes it as void *, but never writes through it. */
static inline void *stern_sqlite_user_data(const void *constant)
{
    union {
        const void *in;
        void *out;
    } data = {constant};

    return data.out;
}

#endif
