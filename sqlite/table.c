/* One virtual-table module for every table-valued function: its columns, then hidden arguments. */
#include <string.h>

#include "binding.h"

/*
 * A scan may be endless, or have a file to check. Calling it dear makes the planner run it once, as
 * the outer loop, and makes it prefer any plan that supplies one more argument.
 */
#define SCAN_COST 1e6
#define SCAN_ROWS 1000
#define OMITTED_ARGUMENT_FACTOR 1e6

typedef struct table {
    sqlite3_vtab base;
    sqlite3 *db;
    const stern_function *function;
    int columns;
    int arguments;
} table;

typedef struct cursor {
    sqlite3_vtab_cursor base;
    stern_rows *rows; /* NULL at the end */
    int columns;
    uint64_t position;
    uint64_t first_rowid; /* 0 until a rowid is asked for */
    sqlite3_value *values[STERN_MAX_ARGUMENTS];
    stern_context cx;
    mp_limb_t spare[STERN_SPARE_LIMBS];
} cursor;

static bool ascends(const table *t, int column)
{
    return column >= 0 && column < t->columns && t->function->ordered_by != NULL &&
           strcmp(t->function->columns[column].name, t->function->ordered_by) == 0;
}

/*
 * Numeric affinity would round big integers to REAL, so a column that may hold one has no type. If
 * the rows ascend by it, it needs the collation that agrees, or EXCEPT and INTERSECT would merge
 * wrongly. The others go without, since a collation keeps a join from using a plain index.
 */
static const char *column_type(const table *t, int column)
{
    stern_type type = t->function->columns[column].type;

    if (type == STERN_INTEGER)
        return ascends(t, column) ? "COLLATE bignum" : "";
    return type == STERN_INT64 ? "INTEGER" : "TEXT";
}

/* Arguments are TEXT, because a bare HIDDEN has numeric affinity. */
static int declare(const table *t)
{
    sqlite3_str *sql = sqlite3_str_new(NULL);

    for (int k = 0; k < t->columns; k++)
        sqlite3_str_appendf(sql, "%s\"%s\" %s", k == 0 ? "CREATE TABLE x(" : ", ",
                            t->function->columns[k].name, column_type(t, k));
    for (int k = 0; k < t->arguments; k++)
        sqlite3_str_appendf(sql, ", arg_%s TEXT HIDDEN", t->function->arguments[k].name);
    sqlite3_str_appendall(sql, ")");

    int rc = sqlite3_str_errcode(sql);
    if (rc == SQLITE_OK)
        rc = sqlite3_declare_vtab(t->db, sqlite3_str_value(sql));
    sqlite3_free(sqlite3_str_finish(sql));
    return rc;
}

static int table_connect(sqlite3 *db, void *function, int argc, const char *const *argv,
                         sqlite3_vtab **out, char **error)
{
    (void)argc;
    (void)argv;
    (void)error;

    const table model = {.db = db,
                         .function = function,
                         .columns = stern_column_count(function),
                         .arguments = stern_argument_count(function)};
    int rc = declare(&model);
    if (rc == SQLITE_OK)
        rc = sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
    if (rc != SQLITE_OK)
        return rc;

    table *t = sqlite3_malloc(sizeof *t);
    if (t == NULL)
        return SQLITE_NOMEM;
    *t = model;
    *out = &t->base;
    return SQLITE_OK;
}

static int table_disconnect(sqlite3_vtab *base)
{
    sqlite3_free(base);
    return SQLITE_OK;
}

/* The first equality on the column, or the first usable one, or -1. */
static int find_equality(const sqlite3_index_info *info, int column, bool must_be_usable)
{
    for (int k = 0; k < info->nConstraint; k++) {
        const struct sqlite3_index_constraint *c = &info->aConstraint[k];

        if (c->iColumn == column && c->op == SQLITE_INDEX_CONSTRAINT_EQ &&
            (c->usable || !must_be_usable))
            return k;
    }
    return -1;
}

/*
 * Passes the leading arguments that the query gives. A missing one is left for cursor_filter to
 * report: SQLite also asks about each branch of an OR by itself, without the arguments.
 */
static int table_best_index(sqlite3_vtab *base, sqlite3_index_info *info)
{
    const table *t = (table *)base;
    int given = 0;

    info->estimatedCost = SCAN_COST;
    info->estimatedRows = SCAN_ROWS;
    for (int k = 0; k < t->arguments; k++) {
        int usable = find_equality(info, t->columns + k, true);

        if (usable < 0 && find_equality(info, t->columns + k, false) >= 0)
            return SQLITE_CONSTRAINT;
        if (usable >= 0 && given == k) {
            info->aConstraintUsage[usable].argvIndex = ++given;
            info->aConstraintUsage[usable].omit = true;
        } else {
            info->estimatedCost *= OMITTED_ARGUMENT_FACTOR;
        }
    }
    info->orderByConsumed =
        info->nOrderBy == 1 && !info->aOrderBy[0].desc && ascends(t, info->aOrderBy[0].iColumn);
    return SQLITE_OK;
}

static int cursor_open(sqlite3_vtab *base, sqlite3_vtab_cursor **out)
{
    cursor *c = sqlite3_malloc(sizeof *c);

    if (c == NULL)
        return SQLITE_NOMEM;
    *c = (cursor){.columns = ((table *)base)->columns};
    *out = &c->base;
    return SQLITE_OK;
}

static void cursor_reset(cursor *c)
{
    stern_end(&c->cx);
    for (int k = 0; k < STERN_MAX_ARGUMENTS; k++) {
        sqlite3_value_free(c->values[k]);
        c->values[k] = NULL;
    }
    c->rows = NULL;
    c->position = 0;
    c->first_rowid = 0;
}

static int cursor_close(sqlite3_vtab_cursor *base)
{
    cursor_reset((cursor *)base);
    sqlite3_free(base);
    return SQLITE_OK;
}

static int cursor_finish(cursor *c)
{
    sqlite3_vtab *vtab = c->base.pVtab;

    c->rows = NULL;
    if (c->cx.status == STERN_OK)
        return SQLITE_OK;
    sqlite3_free(vtab->zErrMsg);
    return stern_sqlite_failure(&c->cx, &vtab->zErrMsg);
}

static int cursor_next(sqlite3_vtab_cursor *base)
{
    cursor *c = (cursor *)base;

    c->position++;
    return c->rows->next(&c->cx, c->rows) ? SQLITE_OK : cursor_finish(c);
}

static int cursor_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_text, int count,
                         sqlite3_value **values)
{
    cursor *c = (cursor *)base;
    const table *t = (table *)base->pVtab;
    const stern_function *function = t->function;
    stern_value arguments[STERN_MAX_ARGUMENTS];

    (void)plan;
    (void)plan_text;
    cursor_reset(c);
    stern_begin(&c->cx, &stern_sqlite_host, t->db, function->name, c->spare, STERN_SPARE_LIMBS);
    if (count < t->arguments - function->last_is_optional) {
        stern_reject_missing(&c->cx, &function->arguments[count]);
        return cursor_finish(c);
    }
    if (stern_sqlite_any_null(count, values))
        return SQLITE_OK;

    /* SQLite promises its own values only until this call returns. */
    for (int k = 0; k < count; k++) {
        c->values[k] = sqlite3_value_dup(values[k]);
        if (c->values[k] == NULL)
            return SQLITE_NOMEM;
    }
    if (stern_sqlite_read(&c->cx, function, count, c->values, arguments))
        c->rows = function->open(&c->cx, arguments);
    return c->rows != NULL ? cursor_next(base) : cursor_finish(c);
}

static int cursor_eof(sqlite3_vtab_cursor *base)
{
    return ((cursor *)base)->rows == NULL;
}

static int cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *call, int column)
{
    cursor *c = (cursor *)base;

    if (column < c->columns)
        stern_sqlite_return(call, &c->cx, &c->rows->row[column]);
    else if (c->values[column - c->columns] != NULL)
        sqlite3_result_value(call, c->values[column - c->columns]);
    return SQLITE_OK;
}

static uint64_t mix(uint64_t hash, uint64_t input)
{
    hash = (hash ^ input) * UINT64_C(0x9E3779B97F4A7C15);
    return hash ^ hash >> 29;
}

/* The value has been read as an argument: a number is whole, and text needs no conversion. */
static uint64_t mix_argument(uint64_t hash, sqlite3_value *value)
{
    int type = sqlite3_value_type(value);

    if (type == SQLITE_INTEGER || type == SQLITE_FLOAT)
        return mix(hash, (uint64_t)sqlite3_value_int64(value));

    const unsigned char *bytes =
        type == SQLITE_BLOB ? sqlite3_value_blob(value) : sqlite3_value_text(value);
    for (int at = 0, size = sqlite3_value_bytes(value); at < size; at++)
        hash = mix(hash, bytes[at]);
    return hash;
}

/*
 * OR and RIGHT JOIN recognise a row across scans by its rowid, so it must be the same whenever the
 * arguments are, and differ when they do. Each scan counts up from a 64-bit hash of its arguments.
 */
static int cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid)
{
    cursor *c = (cursor *)base;

    if (c->first_rowid == 0) {
        for (int k = 0; k < STERN_MAX_ARGUMENTS && c->values[k] != NULL; k++) {
            uint64_t salted = mix(c->first_rowid, (uint64_t)sqlite3_value_type(c->values[k]));
            c->first_rowid = mix(mix_argument(salted, c->values[k]), 0);
        }
    }

    uint64_t id = c->first_rowid + c->position;
    *rowid = (sqlite3_int64)id;
    return SQLITE_OK;
}

int stern_sqlite_register_table(sqlite3 *db, const stern_function *function)
{
    /* With no xCreate, the table exists under the module's own name only. */
    static const sqlite3_module module = {
        .xConnect = table_connect,
        .xBestIndex = table_best_index,
        .xDisconnect = table_disconnect,
        .xOpen = cursor_open,
        .xClose = cursor_close,
        .xFilter = cursor_filter,
        .xNext = cursor_next,
        .xEof = cursor_eof,
        .xColumn = cursor_column,
        .xRowid = cursor_rowid,
    };

    return sqlite3_create_module(db, function->name, &module, stern_sqlite_user_data(function));
}
