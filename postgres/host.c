/* Connects the core to PostgreSQL's memory contexts, interrupts, random numbers and errors. */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "binding.h"

/* The server raises an internal error for a size that it does not allow, even with NO_OOM. */
static void *allocate(void *memory_context, size_t size)
{
    if (!AllocHugeSizeIsValid(size))
        return NULL;
    return MemoryContextAllocExtended(memory_context, size, MCXT_ALLOC_HUGE | MCXT_ALLOC_NO_OOM);
}

static void release(void *memory_context, void *block)
{
    (void)memory_context;
    pfree(block);
}

/*
 * Only the server can tell a cancellation from its other interrupts. It handles one by a longjmp
 * out of the core, which is safe because the core holds nothing but memory in our context.
 */
static bool should_stop(void *memory_context)
{
    (void)memory_context;
    CHECK_FOR_INTERRUPTS();
    return false;
}

/*
 * The generator behind random() has only 128 bits of state, too few to reach every representation,
 * so this uses pg_strong_random. A call to that takes microseconds whatever its size, so the bytes
 * are drawn in batches. Only backends get here and they never fork, so no two processes share a
 * batch.
 */
static void random_bytes(void *memory_context, void *buffer, size_t size)
{
    static char pool[4096];
    static size_t left;

    (void)memory_context;
    for (char *at = buffer, *end = at + size; at < end;) {
        if (left == 0) {
            if (!pg_strong_random(pool, sizeof pool))
                ereport(ERROR, errcode(ERRCODE_INTERNAL_ERROR),
                        errmsg("could not generate random bytes"));
            left = sizeof pool;
        }

        size_t taken = Min(left, (size_t)(end - at));
        left -= taken;
        memcpy(at, pool + left, taken);
        at += taken;
    }
}

const stern_host stern_pg_host = {allocate, release, should_stop, random_bytes,
                                  stern_pg_storable_bytes};

void stern_pg_raise(const stern_context *cx)
{
    static const int sqlstates[] = {
        [STERN_OK] = ERRCODE_INTERNAL_ERROR,
        [STERN_MALFORMED] = ERRCODE_INVALID_TEXT_REPRESENTATION,
        [STERN_INVALID] = ERRCODE_INVALID_PARAMETER_VALUE,
        [STERN_TOO_BIG] = ERRCODE_PROGRAM_LIMIT_EXCEEDED,
        [STERN_NO_MEMORY] = ERRCODE_OUT_OF_MEMORY,
        [STERN_STOPPED] = ERRCODE_QUERY_CANCELED,
        [STERN_OUT_OF_RANGE] = ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE,
        [STERN_UNSTORABLE] = ERRCODE_UNTRANSLATABLE_CHARACTER,
    };

    STERN_ASSERT(cx->status != STERN_OK);
    ereport(ERROR, errcode(sqlstates[cx->status]), errmsg("%s", cx->message),
            cx->hint != NULL ? errhint("%s", cx->hint) : 0);
}

void stern_pg_warn(stern_context *cx, const stern_function *function, stern_rows *rows)
{
    const char *warning = stern_query_warning(cx, rows);

    if (cx->status != STERN_OK)
        stern_pg_raise(cx);
    if (warning != NULL)
        ereport(NOTICE, errmsg("%s %s", function->name, warning),
                errhint("%s psql keeps all the rows in memory unless FETCH_COUNT is set.",
                        function->advice));
}

const stern_function *stern_pg_function(const char *name)
{
    const stern_function *function = stern_find_function(name);

    if (function == NULL)
        elog(ERROR, "stern has no function \"%s\"", name);
    return function;
}
