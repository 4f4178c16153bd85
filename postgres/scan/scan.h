/*
 * The custom scan that replaces the function scan of a set. Include postgres.h first.
 *
 * It scans no relation, so it has a target list of its own: the set's columns, then the ordinality
 * if there is one, then the whole row. Its custom_exprs are the call and then the clauses that the
 * set takes over; its custom_private is the two members of a stern_order, and whether it may seek.
 */
#ifndef STERN_PG_SCAN_H
#define STERN_PG_SCAN_H

#include "nodes/extensible.h"
#include "nodes/pathnodes.h"

#include "../binding.h"

#pragma GCC visibility push(hidden)

extern const CustomScanMethods stern_pg_scan_methods;

/* A clause that a set takes over, as "column relation operand". */
typedef struct stern_pg_condition {
    int column;
    stern_operator relation;
    Expr *operand;
    Oid operand_type; /* of its members, if it is a list */
    bool is_list;
    bool is_rounded; /* the column is cast to floating point */
    bool is_like;    /* so the set keeps too many rows, and the clause is still needed */
} stern_pg_condition;

/* Whether a clause has such a form, for a set whose columns are the Vars of this number. */
bool stern_pg_parse_condition(const stern_function *function, int varno, Expr *clause,
                              stern_pg_condition *condition);

/* Adds the condition to the query, with its operand's value, which must outlive the query. */
bool stern_pg_narrow(stern_context *cx, stern_query *query, const stern_pg_condition *condition,
                     Datum value, bool is_null);

/* The attributes that a plan takes from its scan, for its target list or its filter. */
typedef struct stern_pg_needs {
    int count;
    int columns[STERN_MAX_COLUMNS];
    bool ordinality;
    bool whole_row;
} stern_pg_needs;

stern_pg_needs stern_pg_find_needs(const CustomScan *scan, int columns);

/* False only if no part of the statement can look at the ranks that this scan gives. */
bool stern_pg_reads_rank(const PlannedStmt *statement, const CustomScan *scan, int columns);

/* The PARAM_EXEC parameters of an expression, and of the plans of its sub-SELECTs. */
Bitmapset *stern_pg_parameters_in(void *expression, List *subplans);

/* A set in FROM, as the planner sees it. */
typedef struct stern_pg_set {
    PlannerInfo *root;
    RelOptInfo *rel;
    const stern_function *function;
    FuncExpr *call;
    int columns;
    int attributes; /* with the ordinality */
    bool may_seek;
} stern_pg_set;

/* Whether the set can take over this clause, in a scan that has the other relations it names. */
bool stern_pg_takes(const stern_pg_set *set, RestrictInfo *clause, stern_pg_condition *condition);

typedef struct stern_pg_estimate {
    double rows;
    bool is_lookup;      /* its rows are named one by one */
    bool may_be_endless; /* too many rows, or no telling */
} stern_pg_estimate;

/* The rows of the set that pass these clauses. */
stern_pg_estimate stern_pg_estimate_rows(const stern_pg_set *set, List *clauses);

#pragma GCC visibility pop

#endif
