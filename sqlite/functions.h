/* These functions register each kind of SQL function, and return an SQLite result code. */
#ifndef STERN_SQLITE_FUNCTIONS_H
#define STERN_SQLITE_FUNCTIONS_H

#include "collation.h"

int stern_sqlite_register_scalar(sqlite3 *db, const stern_function *function);
int stern_sqlite_register_table(sqlite3 *db, const stern_function *function,
                                stern_collation *collation);

/* On failure, *name is set to the aggregate that could not be registered. */
int stern_sqlite_register_aggregates(sqlite3 *db, const char **name);

#endif
