/* SQLite's values to the core's, and back. */
#ifndef STERN_SQLITE_VALUES_H
#define STERN_SQLITE_VALUES_H

#include "host.h"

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

#endif
