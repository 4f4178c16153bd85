/* What the files of the SQLite extension share. */
#ifndef STERN_SQLITE_BINDING_H
#define STERN_SQLITE_BINDING_H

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

bool stern_sqlite_any_null(int count, sqlite3_value **values);

/* Reads one argument that is not NULL. Text is not copied, so the value must outlive the result. */
bool stern_sqlite_read_one(stern_context *cx, const stern_field *argument, sqlite3_value *value,
                           stern_value *out);

/* The bytes of a BLOB, or the text of anything else but NULL; likewise not copied. */
bool stern_sqlite_bytes(stern_context *cx, sqlite3_value *value, int type, stern_text *text);

/* Reads the first count arguments of function, none NULL, and marks the rest as left out. */
bool stern_sqlite_read(stern_context *cx, const stern_function *function, int count,
                       sqlite3_value **values, stern_value *arguments);

/* Copied, since the core writes the next row over this one. */
static inline void stern_sqlite_return_text(sqlite3_context *call, stern_text text)
{
    sqlite3_result_text(call, text.data, (int)text.size, SQLITE_TRANSIENT);
}

/* The part of stern_sqlite_return that is for an integer of any size, or digits. */
void stern_sqlite_return_converted(sqlite3_context *call, stern_context *cx,
                                   const stern_value *value);

/* Makes value the result of a call, or reports why it cannot be. */
static inline void stern_sqlite_return(sqlite3_context *call, stern_context *cx,
                                       const stern_value *value)
{
    const stern_int *x = &value->integer;

    if (value->type == STERN_TEXT)
        stern_sqlite_return_text(call, value->text);
    else if (value->type == STERN_INT64)
        sqlite3_result_int64(call, value->int64);
    else if (value->type == STERN_INTEGER && x->size == 1 && !x->negative &&
             x->limbs[0] <= INT64_MAX)
        sqlite3_result_int64(call, (int64_t)x->limbs[0]);
    else if (value->type == STERN_NULL)
        sqlite3_result_null(call);
    else
        stern_sqlite_return_converted(call, cx, value);
}

int stern_sqlite_register_scalar(sqlite3 *db, const stern_function *function);
/* *name is the last that it tried. */
int stern_sqlite_register_aggregates(sqlite3 *db, const char **name);
int stern_sqlite_register_table(sqlite3 *db, const stern_function *function);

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
