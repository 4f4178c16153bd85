/* Planning a scan of a set. */
#ifndef STERN_SQLITE_PLAN_H
#define STERN_SQLITE_PLAN_H

#include "table.h"

int stern_sqlite_best_index(sqlite3_vtab *base, sqlite3_index_info *info);

#endif
