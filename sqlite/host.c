/* The services that the core needs from its host, implemented with SQLite's interface. */
#include "host.h"

#include <stdarg.h>
#include <string.h>

SQLITE_EXTENSION_INIT1

static void *allocate(void *context, size_t size)
{
    (void)context;
    return sqlite3_malloc64(size);
}

static void release(void *context, void *block)
{
    (void)context;
    sqlite3_free(block);
}

/*
 * Returns whether the application wants the current statement to stop.
 *
 * SQLite calls a progress handler only between the steps of a statement, and a long call of ours
 * takes no steps. We therefore run a statement of our own, the pulse, which reads no table and
 * takes more than 1,000 steps. It stays prepared until we return to SQLite, so that its steps add
 * up for a handler with a longer period.
 */
static bool should_stop(void *state)
{
    static const char pulse[] = "WITH stern_pulse(k) AS (VALUES (1), (2), (3), (4), (5), (6)) "
                                "SELECT 1 FROM stern_pulse a, stern_pulse b, stern_pulse c "
                                "WHERE a.k + b.k = -c.k";
    stern_sqlite_context *context = state;
    int rc = SQLITE_OK;

    context->polls++;
    if (context->pulse == NULL)
        rc = sqlite3_prepare_v2(context->db, pulse, -1, &context->pulse, NULL);
    if (rc == SQLITE_OK) {
        (void)sqlite3_step(context->pulse);
        rc = sqlite3_reset(context->pulse);
    }
#if SQLITE_VERSION_NUMBER >= 3041000
    /* An authorizer may have refused the pulse, so ask directly where that is possible. */
    if (rc != SQLITE_INTERRUPT && sqlite3_libversion_number() >= 3041000)
        return sqlite3_is_interrupted(context->db);
#endif
    return rc == SQLITE_INTERRUPT;
}

static void random_bytes(void *context, void *buffer, size_t size)
{
    (void)context;
    sqlite3_randomness((int)size, buffer);
}

const stern_host stern_sqlite_host = {allocate, release, should_stop, random_bytes, NULL};

bool stern_sqlite_spend(stern_context *cx, unsigned work)
{
    cx->work += work;
    if (cx->work < STERN_WORK_PER_POLL)
        return true;
    cx->work = 0;
    if (!should_stop(cx->host_state))
        return true;
    cx->status = STERN_STOPPED;
    return false;
}

bool stern_sqlite_reject(stern_context *cx, const char *format, ...)
{
    va_list arguments;

    if (cx->status != STERN_OK)
        return false;
    cx->status = STERN_INVALID;
    cx->hint = NULL;

    size_t used = strlen(sqlite3_snprintf(sizeof cx->message, cx->message, "%s: ", cx->function));
    va_start(arguments, format);
    sqlite3_vsnprintf((int)(sizeof cx->message - used), cx->message + used, format, arguments);
    va_end(arguments);
    return false;
}

int stern_sqlite_failure(const stern_context *cx, char **message)
{
    *message = NULL;
    if (cx->status == STERN_NO_MEMORY)
        return SQLITE_NOMEM;
    if (cx->status == STERN_STOPPED)
        return SQLITE_INTERRUPT;
    *message = cx->hint != NULL ? sqlite3_mprintf("%s. %s", cx->message, cx->hint)
                                : sqlite3_mprintf("%s", cx->message);
    return *message != NULL ? SQLITE_ERROR : SQLITE_NOMEM;
}

void stern_sqlite_report(sqlite3_context *call, const stern_context *cx)
{
    char *message;
    int code = stern_sqlite_failure(cx, &message);

    if (code == SQLITE_NOMEM)
        sqlite3_result_error_nomem(call);
    else if (message != NULL)
        sqlite3_result_error(call, message, -1);
    else
        sqlite3_result_error_code(call, code);
    sqlite3_free(message);
}

bool stern_sqlite_query_is_true(sqlite3 *db, const char *query)
{
    sqlite3_stmt *statement = NULL;
    bool holds = sqlite3_prepare_v2(db, query, -1, &statement, NULL) == SQLITE_OK &&
                 sqlite3_step(statement) == SQLITE_ROW && sqlite3_column_int(statement, 0) == 1;

    sqlite3_finalize(statement);
    return holds;
}
