/*
 * The virtual table that implements every set, which is our word for a table-valued function.
 *
 * Each set in the core's catalog becomes an eponymous virtual table. Its visible columns are the
 * set's columns, and its arguments follow them as hidden columns. For example, stern_series is
 * declared as
 *
 *     CREATE TABLE x("n" COLLATE bignum NOT NULL, "value" COLLATE bignum NOT NULL,
 *                    arg_start BLOB HIDDEN COLLATE bignum, arg_stop BLOB HIDDEN COLLATE bignum)
 *
 * SQLite turns the arguments of a call into equalities on the hidden columns, so these two queries
 * are the same:
 *
 *     SELECT * FROM stern_series(0, 99);
 *     SELECT * FROM stern_series WHERE arg_start = 0 AND arg_stop = 99;
 *
 * A set may be far too long to read, so constraints and orders are pushed down to it where
 * possible. This query computes only three terms:
 *
 *     SELECT * FROM stern_series(0, '1e30') WHERE n < '1e20' ORDER BY n DESC LIMIT 3;
 *
 * A comparison with a big-integer column is pushed down even if the set cannot seek by it. An
 * integer beyond 64 bits is TEXT in SQLite, and only we can compare it by value with any other
 * spelling.
 *
 * A query passes through these files:
 *
 * - plan.c implements xBestIndex. It chooses the constraints and the order to push down. Each
 *   chosen constraint is called a term. costs.c prices the plan, and plan_format.c encodes it.
 * - filter.c does the first half of xFilter. It turns the terms' values into a stern_query, with
 *   the help of arguments.c, operands.c, patterns.c and lists.c. In a join, xFilter runs for every
 *   outer row, so the filter keeps whatever has not changed since the last scan.
 * - cursor.c opens the set with that query, and returns its rows. doubts.c stops it at a row for
 *   which a condition has no certain answer. ../collation.c stops it if SQLite compares a quoted
 *   integer without telling us.
 * - index.c replaces repeated scans with lookups in a hash table.
 *
 * The seeking itself, and all of the mathematics, is in the core.
 */
#include "../functions.h"
#include "cursor.h"
#include "plan.h"

/*
 * Appends the declaration of one column.
 *
 * A column that may hold a big integer has no affinity. Numeric affinity would round such an
 * integer to REAL, and text affinity would turn the members of an IN list into text. The collation
 * orders big integers by value. NOT NULL lets SQLite find min() by asking for an order.
 */
static void declare_field(sqlite3_str *sql, const stern_table *t, int number)
{
    const stern_field *field = stern_table_field(t, number);

    if (number >= t->columns) {
        sqlite3_str_appendf(sql, "arg_%s BLOB HIDDEN%s", field->name,
                            stern_is_integer_field(field) ? " COLLATE bignum" : "");
        return;
    }
    sqlite3_str_appendf(sql, "\"%s\" %s%s", field->name,
                        field->type == STERN_INTEGER ? "COLLATE bignum"
                        : field->type == STERN_INT64 ? "INTEGER"
                                                     : "TEXT",
                        field->is_nullable ? "" : " NOT NULL");
}

static int declare(const stern_table *t)
{
    sqlite3_str *sql = sqlite3_str_new(NULL);

    for (int k = 0; k < t->columns + t->arguments; k++) {
        sqlite3_str_appendall(sql, k == 0 ? "CREATE TABLE x(" : ", ");
        declare_field(sql, t, k);
    }
    sqlite3_str_appendall(sql, ")");

    int rc = sqlite3_str_errcode(sql);
    if (rc == SQLITE_OK)
        rc = sqlite3_declare_vtab(t->db, sqlite3_str_value(sql));
    sqlite3_free(sqlite3_str_finish(sql));
    return rc;
}

static int table_connect(sqlite3 *db, void *collation, int argc, const char *const *argv,
                         sqlite3_vtab **out, char **error)
{
    (void)argc;
    (void)error;

    /* The first argument is the module's name. */
    const stern_function *function = stern_find_function(argv[0]);
    const stern_table model = {.db = db,
                               .collation = collation,
                               .function = function,
                               .columns = stern_column_count(function),
                               .arguments = stern_argument_count(function)};
    int rc = declare(&model);
    if (rc == SQLITE_OK)
        rc = sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
    if (rc != SQLITE_OK)
        return rc;

    stern_table *t = sqlite3_malloc(sizeof *t);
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

int stern_sqlite_register_table(sqlite3 *db, const stern_function *function,
                                stern_collation *collation)
{
    /* Without xCreate the table is eponymous: it exists only under the module's own name. */
    static const sqlite3_module module = {
        .xConnect = table_connect,
        .xBestIndex = stern_sqlite_best_index,
        .xDisconnect = table_disconnect,
        .xOpen = stern_sqlite_open,
        .xClose = stern_sqlite_close,
        .xFilter = stern_sqlite_filter,
        .xNext = stern_sqlite_next,
        .xEof = stern_sqlite_eof,
        .xColumn = stern_sqlite_column,
        .xRowid = stern_sqlite_cursor_rowid,
    };

    stern_sqlite_hold_collation(collation);
    return sqlite3_create_module_v2(db, function->name, &module, collation,
                                    stern_sqlite_release_collation);
}
