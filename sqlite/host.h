/* SQLite's interface, and what the core needs from it: memory, interrupts and errors. */
#ifndef STERN_SQLITE_HOST_H
#define STERN_SQLITE_HOST_H

#include <sqlite3.h>
/* Apple's header defines this for its own library, but we are loaded by some other one. */
#undef SQLITE_OMIT_LOAD_EXTENSION
#include <sqlite3ext.h>

#include "stern.h"

SQLITE_EXTENSION_INIT3

/* Its state is the connection. */
extern const stern_host stern_sqlite_host;

/* The result code for the context's failure. *message is for sqlite3_free, and may be NULL. */
int stern_sqlite_failure(const stern_context *cx, char **message);

/* For when SQLite itself has run out. */
static inline bool stern_sqlite_fail_for_memory(stern_context *cx)
{
    cx->status = STERN_NO_MEMORY;
    return false;
}

/* Makes the context's failure the result of a call. */
void stern_sqlite_report(sqlite3_context *call, const stern_context *cx);

/* Whether the query runs, and gives 1. */
bool stern_sqlite_holds(sqlite3 *db, const char *query);

/* SQLite takes its callbacks' data as void *, though it never writes through it. */
static inline void *stern_sqlite_user_data(const void *constant)
{
    union {
        const void *in;
        void *out;
    } data = {constant};

    return data.out;
}

#endif
