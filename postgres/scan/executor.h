/*
 * The custom scan that replaces the function scan of a set. Include postgres.h first.
 *
 * It scans no relation, so it has a target list of its own: the set's columns, then the ordinality
 * if there is one, then the whole row. Its custom_exprs are the call and then the clauses that are
 * pushed down; its custom_private starts with the two members of a stern_order.
 */
#ifndef STERN_PG_EXECUTOR_H
#define STERN_PG_EXECUTOR_H

#include "nodes/extensible.h"

#pragma GCC visibility push(hidden)

extern const CustomScanMethods stern_pg_scan_methods;

#pragma GCC visibility pop

#endif
