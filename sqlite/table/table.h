/*
 * Definitions that all parts of the virtual table share. module.c explains how the table works.
 *
 * A field is a column or an argument. The fields are numbered as SQLite numbers the table's
 * columns, with the arguments last, and a stern_query uses the same numbers.
 */
#ifndef STERN_SQLITE_TABLE_H
#define STERN_SQLITE_TABLE_H

#include <string.h>

#include "../collation.h"
#include "../values.h"
#include "stern_planning.h"

/* From this version on, SQLite can pass a whole IN list, and can show literals to xBestIndex. */
#define STERN_SQLITE_WITH_LISTS 3038000

/*
 * SQLite can pass a whole list only for this many constraints, counting both those that it offers
 * and those that we take. It runs any later IN as one scan for each member.
 */
#define STERN_SQLITE_MAX_LISTS 32

typedef struct stern_table {
    sqlite3_vtab base;
    sqlite3 *db;
    stern_collation *collation;
    const stern_function *function;
    int columns;
    int arguments;
    unsigned plans_with_index;          /* a counter that gives each such plan a serial number */
    sqlite3_vtab_cursor *newest_cursor; /* the cursor opened last, or NULL if it has been closed */
} stern_table;

static inline const stern_field *stern_table_field(const stern_table *t, int field)
{
    return field < t->columns ? &t->function->columns[field]
                              : &t->function->arguments[field - t->columns];
}

static inline int stern_table_required_arguments(const stern_table *t)
{
    return t->function->last_is_optional ? t->arguments - 1 : t->arguments;
}

static inline bool stern_is_integer_field(const stern_field *field)
{
    return field->type == STERN_INTEGER || field->type == STERN_INT64;
}

/*
 * Returns whether the field is declared INTEGER, so that SQLite converts text to compare with it.
 */
static inline bool stern_table_has_affinity(const stern_table *t, int field)
{
    return field < t->columns && t->function->columns[field].type == STERN_INT64;
}

/* Returns whether the set can skip rows by any of these relations on the field. */
static inline bool stern_table_seeks_by(const stern_table *t, int field, stern_operator relation)
{
    return field < t->columns && (t->function->columns[field].pushable_operators & relation);
}

/* Copies a value's text into the context. Returns false on failure, and if it is not TEXT. */
static inline bool stern_sqlite_copy_text(stern_context *cx, sqlite3_value *value, stern_text *text)
{
    if (sqlite3_value_type(value) != SQLITE_TEXT ||
        !stern_sqlite_bytes(cx, value, SQLITE_TEXT, text))
        return false;

    char *copy = stern_allocate(cx, text->size);
    if (copy != NULL)
        text->data = memcpy(copy, text->data, text->size);
    return copy != NULL;
}

/* Both the headers that we were built with and the running library must be recent enough. */
static inline bool stern_sqlite_has_lists(void)
{
    return SQLITE_VERSION_NUMBER >= STERN_SQLITE_WITH_LISTS &&
           sqlite3_libversion_number() >= STERN_SQLITE_WITH_LISTS;
}

#endif
