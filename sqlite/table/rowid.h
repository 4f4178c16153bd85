/* Rowids that depend on the arguments and the row alone. */
#ifndef STERN_SQLITE_ROWID_H
#define STERN_SQLITE_ROWID_H

#include "stern_catalog.h"

/* Returns the part of a rowid that comes from the arguments. */
uint64_t stern_sqlite_hash_arguments(const stern_value *arguments);

/* Returns the rowid of the current row, whose position in the scan counts from 1. */
uint64_t stern_sqlite_rowid(const stern_function *function, uint64_t arguments_hash,
                            const stern_rows *rows, uint64_t position);

#endif
