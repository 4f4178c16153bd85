/*
 * The custom scan that replaces the function scan of a set. Include postgres.h first.
 *
 * It scans no relation, so it has a target list of its own: the set's columns, then the ordinality
 * if there is one, then the whole row. Its custom_exprs are the call and then the clauses that the
 * set takes over; its custom_private is a stern_pg_options.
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

/* What a scan is to give. Both sets of attributes have bit k for number k; 0 is the whole row. */
typedef struct stern_pg_options {
    stern_order order;
    int fills;
    int reads; /* of those, the ones that the query itself wants, so that a rank must fit */
} stern_pg_options;

List *stern_pg_pack_options(stern_pg_options options);
stern_pg_options stern_pg_unpack_options(const List *list);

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

/* Sets fills and reads for a scan with these clauses, which may be in the query's final order. */
void stern_pg_find_reads(const stern_pg_set *set, List *clauses, bool is_sorted,
                         stern_pg_options *options);

typedef struct stern_pg_estimate {
    double rows;
    bool is_lookup;      /* its rows are named one by one */
    bool may_be_endless; /* too many rows, or no telling */
} stern_pg_estimate;

/* The rows of the set that pass these clauses. */
stern_pg_estimate stern_pg_estimate_rows(const stern_pg_set *set, List *clauses);

#pragma GCC visibility pop

#endif
