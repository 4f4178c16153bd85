/* Registering each kind of function with a connection. */
#ifndef STERN_SQLITE_FUNCTIONS_H
#define STERN_SQLITE_FUNCTIONS_H

#include "host.h"

int stern_sqlite_register_scalar(sqlite3 *db, const stern_function *function);
/* *name is the last that it tried. */
int stern_sqlite_register_aggregates(sqlite3 *db, const char **name);
int stern_sqlite_register_table(sqlite3 *db, const stern_function *function);

#endif
