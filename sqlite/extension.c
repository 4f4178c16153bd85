/* The extension's entry points, which register every function and the collation bignum. */
#ifndef _WIN32
#define STERN_SQLITE_API __attribute__((visibility("default")))
#elif !defined(SQLITE_CORE)
#define STERN_SQLITE_API __declspec(dllexport)
#endif

#include "functions.h"
#include "stay_loaded.h"
#include "stern_sqlite.h"

/* This is the first version that has SQLITE_INNOCUOUS. */
#define OLDEST_SQLITE 3031000

#ifndef SQLITE_CORE
/*
 * Remembers SQLite's table of routines at the first load. Returns NULL, or the reason why this copy
 * of SQLite cannot use the library.
 *
 * The usual SQLITE_EXTENSION_INIT2 would store the pointer at every load. That would race with
 * calls in other threads, and would let a second copy of SQLite in the process take over the
 * connections of the first.
 */
static const char *bind_to(const sqlite3_api_routines *api)
{
    const sqlite3_api_routines *bound = __atomic_load_n(&sqlite3_api, __ATOMIC_ACQUIRE);

    if (bound == NULL && __atomic_compare_exchange_n(&sqlite3_api, &bound, api, false,
                                                     __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
        bound = api;
    if (bound != api)
        return "stern is in use by another copy of SQLite in this process: load a copy of the file";
    return sqlite3_libversion_number() < OLDEST_SQLITE ? "stern needs SQLite 3.31 or later" : NULL;
}
#endif

/* stern_version is registered last, so it answers only if an earlier load was complete. */
static bool is_loaded(sqlite3 *db)
{
    return stern_sqlite_query_is_true(db, "SELECT stern_version() = '" STERN_VERSION "'");
}

/* On failure, *name is set to the name that could not be registered. */
static int register_all(sqlite3 *db, const char **name)
{
    const stern_function *version = stern_find_function("stern_version");
    stern_collation *collation;

    *name = "bignum";
    int rc = stern_sqlite_register_collation(db, &collation);
    if (rc == SQLITE_BUSY && is_loaded(db))
        return SQLITE_OK;
    if (rc == SQLITE_OK)
        rc = stern_sqlite_register_aggregates(db, name);

    for (const stern_function *f = stern_catalog; f->name != NULL && rc == SQLITE_OK; f++) {
        *name = f->name;
        if (f != version)
            rc = f->open != NULL ? stern_sqlite_register_table(db, f, collation)
                                 : stern_sqlite_register_scalar(db, f);
    }
    if (rc != SQLITE_OK)
        return rc;
    *name = version->name;
    return stern_sqlite_register_scalar(db, version);
}

static char *explain_failure(int rc, const char *name)
{
    if (rc == SQLITE_BUSY)
        return sqlite3_mprintf("stern: %s is already defined, and SQLite cannot replace it while a "
                               "statement runs. Load stern with .load or through your driver.",
                               name);
    return sqlite3_mprintf("stern: could not register %s: %s", name, sqlite3_errstr(rc));
}

static int load(sqlite3 *db, char **error, const sqlite3_api_routines *api)
{
#ifdef SQLITE_CORE
    (void)api;
#else
    const char *refusal = bind_to(api);
    if (refusal != NULL) {
        *error = api->mprintf("%s", refusal);
        return SQLITE_ERROR;
    }
#endif

    const char *name;
    int rc = register_all(db, &name);
    if (rc == SQLITE_OK)
        return rc;
    stern_sqlite_stay_loaded();
    if (error != NULL)
        *error = explain_failure(rc, name);
    return rc;
}

int sqlite3_stern_init(sqlite3 *db, char **error, const sqlite3_api_routines *api)
{
    return load(db, error, api);
}

#ifndef SQLITE_CORE
/*
 * SQLite tries this name first, so a renamed copy of the library loads too. This function must not
 * call sqlite3_stern_init, because the dynamic linker may have bound that name to a copy that was
 * loaded earlier.
 */
STERN_SQLITE_API int sqlite3_extension_init(sqlite3 *db, char **error,
                                            const sqlite3_api_routines *api);

int sqlite3_extension_init(sqlite3 *db, char **error, const sqlite3_api_routines *api)
{
    return load(db, error, api);
}
#endif
