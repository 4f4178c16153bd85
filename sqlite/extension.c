/* The entry points, and the collation. */
#include "binding.h"
#include "stern_sqlite.h"

SQLITE_EXTENSION_INIT1

/* The first version with SQLITE_INNOCUOUS. */
#define OLDEST_SQLITE 3031000

static int compare_bignum(void *unused, int a_size, const void *a, int b_size, const void *b)
{
    (void)unused;
    return stern_compare_text((stern_text){a_size > 0 ? a : "", (size_t)a_size},
                              (stern_text){b_size > 0 ? b : "", (size_t)b_size});
}

#ifndef SQLITE_CORE
/*
 * SQLITE_EXTENSION_INIT2 would store on every load. That races with calls in other threads, and
 * lets a second copy of SQLite in the process take over the first one's connections.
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

int sqlite3_stern_init(sqlite3 *db, char **error, const sqlite3_api_routines *api)
{
#ifdef SQLITE_CORE
    (void)error;
    (void)api;
#else
    const char *refusal = bind_to(api);
    if (refusal != NULL) {
        *error = api->mprintf("%s", refusal);
        return SQLITE_ERROR;
    }
#endif

    int rc = sqlite3_create_collation(db, "bignum", SQLITE_UTF8, NULL, compare_bignum);
    for (const stern_function *f = stern_catalog; f->name != NULL && rc == SQLITE_OK; f++)
        rc = f->open != NULL ? stern_sqlite_register_table(db, f)
                             : stern_sqlite_register_scalar(db, f);
    return rc;
}

#ifndef SQLITE_CORE
/* SQLite tries this name first, so a renamed copy of the library loads too. */
__attribute__((visibility("default"))) int sqlite3_extension_init(sqlite3 *db, char **error,
                                                                  const sqlite3_api_routines *api);

int sqlite3_extension_init(sqlite3 *db, char **error, const sqlite3_api_routines *api)
{
    return sqlite3_stern_init(db, error, api);
}
#endif
