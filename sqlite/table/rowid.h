/* Rowids that depend on the arguments and the row alone. */
#ifndef STERN_SQLITE_ROWID_H
#define STERN_SQLITE_ROWID_H

#include "stern.h"

/* The arguments' share of a rowid, and the rowid of a row after this many of a scan. */
uint64_t stern_sqlite_hash_arguments(const stern_value *arguments);
uint64_t stern_sqlite_rowid(const stern_function *function, uint64_t arguments_hash,
                            const stern_rows *rows, uint64_t position);

#endif
