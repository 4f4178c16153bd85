/*
 * The custom scan, which runs our set-returning functions when they are called in FROM. Include
 * postgres.h first.
 *
 * We call the rows of such a function a set. The server's Function Scan stores a whole set before
 * it returns a row, and cannot use the query's conditions. Many of our sets are far too large for
 * that, and we call those huge. But the core can seek in them, much as in a B-tree. So we
 * replace the Function Scan with a Custom Scan, which streams rows and to which clauses and sort
 * orders can be pushed down. For example,
 *
 *     SELECT s.value FROM t JOIN stern_series(0, '1e30') s ON s.n = t.k WHERE s.value % 2 = 0;
 *
 * is planned as
 *
 *     Nested Loop
 *       ->  Seq Scan on t
 *       ->  Custom Scan (stern)
 *             Filter: ((value % '2'::numeric) = '0'::numeric)
 *             Set: stern_series
 *             Set Cond: (n = t.k)
 *
 * Planning starts in set_rel_pathlist_hook (paths.c), which builds three kinds of CustomPath. One
 * is a full scan in the set's natural order. Another has the query's pathkeys, if the set can
 * produce them (orders.c). The rest are parameterized paths, which we call lookups, for the join
 * clauses that the set can seek by (lookups.c). Row counts come from the core where the arguments
 * are known (arguments.c, estimates.c). If lookups can replace the full scan of a huge set, the
 * full scan gets a prohibitive cost. Estimates only choose among plans, and never change a result.
 *
 * When the plan is made (plan.c), each clause is either pushed down or kept as a local qual. It is
 * safe to push down if it compares a column with an operand that is constant during one scan, by
 * an operator whose meaning the core reproduces exactly (conditions.c, relation.c).
 *
 * At each scan or rescan, the executor (executor.c) evaluates the arguments and the operands,
 * combines them into a stern_query (operands.c), and has the core open the set with it.
 *
 * This header declares what the planner and the executor share. planner.h has the rest.
 */
#ifndef STERN_PG_SCAN_H
#define STERN_PG_SCAN_H

#include "nodes/extensible.h"

#include "../binding.h"

#pragma GCC visibility push(hidden)

/* ---- conditions.c ---- */

/* An expression that one of the set's columns is compared with. */
typedef struct stern_pg_operand {
    Expr *value;
    ExprState *state; /* set by the executor; in the planner, value must be a Const instead */
    Oid type;         /* the base type of the value, or of its members if it is an array */
    bool is_array;
    bool is_rounded; /* whether the column is cast to floating point for the comparison */
} stern_pg_operand;

/* A clause of the form "column operator operand", which is true if it holds for any operand. */
typedef struct stern_pg_condition {
    int column;
    stern_operator comparison;
    List *operands;
    bool has_array;
    bool is_like;    /* the set seeks by the pattern's prefix, and the server checks the rest */
    bool is_partial; /* an equality for which the set seeks to a lower bound, and then filters */
} stern_pg_condition;

/*
 * If the expression is one of the set's columns, perhaps with exact casts, returns the column's
 * number, counting from 0. Otherwise returns -1. varno identifies the set's Vars.
 */
int stern_pg_column_of(const stern_function *function, int varno, Expr *expression);

/* Returns what an operator means in the type's default B-tree family, or 0 if it is not in it. */
stern_operator stern_pg_comparison_of(Oid operator_id, Oid type);

/* Returns whether a clause is a condition that the set can seek by, and if so fills it in. */
bool stern_pg_parse_condition(const stern_function *function, int varno, Expr *clause,
                              stern_pg_condition *condition);

/* ---- operands.c ---- */

/*
 * Evaluates the operands and adds the condition to the query. What the query needs of their values
 * is copied into cx. context may be NULL if all the operands are constants.
 */
bool stern_pg_add_condition(stern_context *cx, stern_query *query,
                            const stern_pg_condition *condition, ExprContext *context);

/* Evaluates an operand, and returns whether it equals exactly one integer that fits 64 bits. */
bool stern_pg_int64_operand(stern_context *cx, const stern_pg_operand *source, ExprContext *context,
                            int64_t *integer);

/* ---- parameters.c ---- */

/*
 * Returns the numbers of the PARAM_EXEC parameters in an expression and in its subplans. External
 * parameters such as $1 are left out, since they do not change while a statement runs.
 */
Bitmapset *stern_pg_parameters_in(void *expression, List *subplans);

/* ---- reads.c ---- */

/* Returns whether the scan's target list or qual uses this attribute of its custom_scan_tlist. */
bool stern_pg_scan_uses(const Plan *scan, int attribute);

/* Returns false only if no part of the statement can look at the ranks that this scan returns. */
bool stern_pg_reads_rank(const PlannedStmt *statement, const CustomScan *scan, int columns);

/* ---- executor.c ---- */

/*
 * The CustomScan has no scanrelid, so its custom_scan_tlist describes its tuples. That lists the
 * set's columns, then the ordinality if there is one, and then the whole row. Its custom_exprs are
 * the function call, followed by the clauses that are pushed down. Its custom_private, like that of
 * the path, is a list of Integer nodes with these indexes.
 */
enum {
    STERN_PG_BY_WEIGHT, /* this and the next make up the stern_order */
    STERN_PG_BY_KEY,
    STERN_PG_RANK_IS_UNREAD /* false until a parallel leader finds that nothing reads the rank */
};

extern const CustomScanMethods stern_pg_scan_methods;

#pragma GCC visibility pop

#endif
