/*
 * This file implements bignum_sum, bignum_min and bignum_max, as aggregates and as window
 * functions.
 */
#include "functions.h"
#include "stern_aggregate.h"
#include "values.h"

typedef struct definition {
    const char *name;
    stern_aggregation kind;
} definition;

typedef bool change(stern_context *cx, stern_aggregate *a, stern_aggregation kind,
                    const stern_int *x);

/* Adds a value to the aggregate, or removes one from it. NULL is ignored. */
static void apply(sqlite3_context *call, sqlite3_value *value, change *how)
{
    static const stern_field argument = {.name = "x", .type = STERN_INTEGER};
    const definition *d = sqlite3_user_data(call);
    stern_sqlite_context context;
    stern_value x;

    if (sqlite3_value_type(value) == SQLITE_NULL)
        return;

    stern_aggregate *a = sqlite3_aggregate_context(call, sizeof *a);
    if (a == NULL) {
        sqlite3_result_error_nomem(call);
        return;
    }

    stern_context *cx = stern_sqlite_begin(&context, sqlite3_context_db_handle(call), d->name);
    if (!stern_sqlite_read_one(cx, &argument, value, &x) || !how(cx, a, d->kind, &x.integer))
        stern_sqlite_report(call, cx);
    stern_sqlite_end(&context);
}

static void step(sqlite3_context *call, int count, sqlite3_value **values)
{
    (void)count;
    apply(call, values[0], stern_aggregate_add);
}

static void undo_step(sqlite3_context *call, int count, sqlite3_value **values)
{
    (void)count;
    apply(call, values[0], stern_aggregate_remove);
}

static void give_value(sqlite3_context *call, bool is_final)
{
    const definition *d = sqlite3_user_data(call);
    stern_aggregate *a = sqlite3_aggregate_context(call, 0);
    stern_sqlite_context context;

    if (a == NULL)
        return;

    stern_value value = stern_aggregate_value(a, d->kind);
    stern_context *cx = stern_sqlite_begin(&context, sqlite3_context_db_handle(call), d->name);
    stern_sqlite_return(call, cx, &value);
    if (is_final)
        stern_aggregate_end(cx, a);
    stern_sqlite_end(&context);
}

static void value_so_far(sqlite3_context *call)
{
    give_value(call, false);
}

static void final_value(sqlite3_context *call)
{
    give_value(call, true);
}

int stern_sqlite_register_aggregates(sqlite3 *db, const char **name)
{
    static const definition definitions[] = {
        {"bignum_sum", STERN_SUM}, {"bignum_min", STERN_MIN}, {"bignum_max", STERN_MAX}};
    int rc = SQLITE_OK;

    for (size_t k = 0; k < sizeof definitions / sizeof definitions[0] && rc == SQLITE_OK; k++) {
        *name = definitions[k].name;
        rc = sqlite3_create_window_function(db, *name, 1,
                                            SQLITE_UTF8 | SQLITE_INNOCUOUS | SQLITE_DETERMINISTIC,
                                            stern_sqlite_user_data(&definitions[k]), step,
                                            final_value, value_so_far, undo_step, NULL);
    }
    return rc;
}
