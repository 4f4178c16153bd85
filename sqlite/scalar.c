/*
 * The scalar functions. call_any can run any of them from its catalog entry, and a few have a
 * faster callback for 64-bit integers.
 */
#include <string.h>

#include "functions.h"
#include "stern_operators.h"
#include "values.h"

typedef void callback(sqlite3_context *call, int count, sqlite3_value **values);

/*
 * The statement's stern_memo is stored as auxiliary data under this arbitrary number. SQLite keeps
 * data with a negative number until the statement ends, and uses that for its own JSON cache. If it
 * dropped the memo sooner, we would lose only time.
 */
#define MEMO_NUMBER (-18580002)

static void release_memo(void *memo)
{
    stern_forget(&stern_sqlite_host, memo);
    sqlite3_free(memo);
}

/* Hands the memo's blocks to the statement, or frees them if there is no memory to do that. */
static void keep_memo(sqlite3_context *call, const stern_memo *memo)
{
    stern_memo *copy = sqlite3_malloc(sizeof *copy);

    if (copy == NULL) {
        stern_forget(&stern_sqlite_host, memo);
        return;
    }
    *copy = *memo;
    sqlite3_set_auxdata(call, MEMO_NUMBER, copy, release_memo);
}

__attribute__((noinline)) static void call_any(sqlite3_context *call, int count,
                                               sqlite3_value **values)
{
    const stern_function *function = sqlite3_user_data(call);
    stern_value arguments[STERN_MAX_ARGUMENTS];
    stern_value result;
    stern_memo *kept = sqlite3_get_auxdata(call, MEMO_NUMBER);
    stern_memo fresh = {.host_state = NULL};
    stern_sqlite_context context;

    if (stern_sqlite_any_null(count, values))
        return;

    stern_context *cx =
        stern_sqlite_begin(&context, sqlite3_context_db_handle(call), function->name);
    cx->memo = kept != NULL ? kept : &fresh;
    if (stern_sqlite_read(cx, function, count, values, arguments) &&
        function->call(cx, arguments, &result))
        stern_sqlite_return(call, cx, &result);
    else
        stern_sqlite_report(call, cx);
    stern_sqlite_end(&context);
    if (fresh.blocks[0] != NULL || fresh.blocks[1] != NULL || fresh.formulas != NULL)
        keep_memo(call, &fresh);
}

/*
 * On 64-bit integers, the following functions take less time than setting up a context would. Each
 * falls back to call_any for any other argument, and for a result that does not fit.
 */

static void call_stern(sqlite3_context *call, int count, sqlite3_value **values)
{
    int64_t n =
        sqlite3_value_type(values[0]) == SQLITE_INTEGER ? sqlite3_value_int64(values[0]) : -1;

    if (n >= 0)
        sqlite3_result_int64(call, (int64_t)stern_c_word((uint64_t)n));
    else
        call_any(call, count, values);
}

static void call_bsd_count(sqlite3_context *call, int count, sqlite3_value **values)
{
    int64_t result = -1;

    if (sqlite3_value_type(values[0]) == SQLITE_INTEGER &&
        sqlite3_value_type(values[1]) == SQLITE_INTEGER)
        result =
            stern_bsd_count_word(sqlite3_value_int64(values[0]), sqlite3_value_int64(values[1]));
    if (result >= 0)
        sqlite3_result_int64(call, result);
    else
        call_any(call, count, values);
}

static inline void operate(sqlite3_context *call, int count, sqlite3_value **values,
                           stern_operation operation)
{
    int64_t result;

    if (sqlite3_value_type(values[0]) == SQLITE_INTEGER &&
        sqlite3_value_type(values[1]) == SQLITE_INTEGER &&
        stern_operate_on_words(operation, sqlite3_value_int64(values[0]),
                               sqlite3_value_int64(values[1]), &result))
        sqlite3_result_int64(call, result);
    else
        call_any(call, count, values);
}

#define OPERATOR(name, operation)                                                                  \
    static void name(sqlite3_context *call, int count, sqlite3_value **values)                     \
    {                                                                                              \
        operate(call, count, values, operation);                                                   \
    }

OPERATOR(call_add, STERN_ADD)
OPERATOR(call_subtract, STERN_SUBTRACT)
OPERATOR(call_multiply, STERN_MULTIPLY)
OPERATOR(call_divide, STERN_DIVIDE)
OPERATOR(call_modulo, STERN_MODULO)

static callback *callback_for(const stern_function *function)
{
    static const struct {
        const char *name;
        callback *call;
    } quick[] = {{"stern", call_stern},         {"bsd_count", call_bsd_count},
                 {"bignum_add", call_add},      {"bignum_sub", call_subtract},
                 {"bignum_mul", call_multiply}, {"bignum_div", call_divide},
                 {"bignum_mod", call_modulo}};

    for (size_t k = 0; k < sizeof quick / sizeof quick[0]; k++)
        if (strcmp(function->name, quick[k].name) == 0)
            return quick[k].call;
    return call_any;
}

int stern_sqlite_register_scalar(sqlite3 *db, const stern_function *function)
{
    int flags = SQLITE_UTF8 | SQLITE_INNOCUOUS | (function->is_volatile ? 0 : SQLITE_DETERMINISTIC);
    int most = stern_argument_count(function);
    int least = function->last_is_optional ? most - 1 : most;
    int rc = SQLITE_OK;

    for (int count = least; count <= most && rc == SQLITE_OK; count++)
        rc = sqlite3_create_function(db, function->name, count, flags,
                                     stern_sqlite_user_data(function), callback_for(function), NULL,
                                     NULL);
    return rc;
}
