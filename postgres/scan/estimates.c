/* Row estimates for the planner. A bad argument gives none, and no error: it may never be run. */
#include "postgres.h"

#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"

#include "scan.h"

/* How many members the planner takes a list to have, if it cannot see them. */
#define UNKNOWN_LIST_LENGTH 10

static const Const *constant_of(PlannerInfo *root, Node *expression)
{
    if (root != NULL)
        expression = estimate_expression_value(root, expression);
    return IsA(expression, Const) ? (Const *)expression : NULL;
}

/* The rows that the query wants, or -1. Tells whether all the arguments were known. */
static double estimate_call(stern_context *cx, PlannerInfo *root, const stern_query *query,
                            const FuncExpr *call, bool *is_known)
{
    stern_value arguments[STERN_MAX_ARGUMENTS] = {{.type = STERN_NULL}};

    *is_known = true;
    for (int k = 0; k < list_length(call->args) && k < STERN_MAX_ARGUMENTS; k++) {
        const stern_field *argument = &query->function->arguments[k];
        const Const *constant = constant_of(root, list_nth(call->args, k));

        *is_known &= constant != NULL;
        if (constant == NULL)
            continue;
        if (constant->constisnull)
            return 0;

        /* A file is only sampled, so it is read as bytes, with no conversion. */
        Oid type = argument->type == STERN_FILE ? BYTEAOID : getBaseType(constant->consttype);
        if (!stern_pg_read(cx, argument, type, constant->constvalue, &arguments[k]))
            return -1;
    }
    return stern_query_estimate(cx, query, arguments);
}

Datum stern_pg_support(FunctionCallInfo fcinfo)
{
    SupportRequestRows *request = (SupportRequestRows *)PG_GETARG_POINTER(0);

    if (!IsA(request, SupportRequestRows) || !is_funcclause(request->node))
        PG_RETURN_POINTER(NULL);

    const stern_query query = {.function = stern_pg_set_behind(request->funcid)};
    if (query.function == NULL)
        PG_RETURN_POINTER(NULL);

    stern_context cx;
    bool is_known;
    stern_begin(&cx, &stern_pg_host, CurrentMemoryContext, query.function->name, NULL, 0);
    double rows = estimate_call(&cx, request->root, &query, (FuncExpr *)request->node, &is_known);
    stern_end(&cx);
    if (rows < 0)
        PG_RETURN_POINTER(NULL);
    request->rows = clamp_row_est(rows);
    PG_RETURN_POINTER(request);
}

static bool names_rows(const stern_function *function, const stern_pg_condition *condition)
{
    return condition->relation == STERN_EQ &&
           condition->column != stern_column_number(function, function->weighed_by);
}

stern_pg_estimate stern_pg_estimate_rows(const stern_pg_set *set, List *clauses)
{
    stern_query query = {.function = set->function};
    stern_pg_estimate estimate = {.rows = STERN_ENDLESS_ROWS};
    Selectivity kept = 1;
    List *filters = NIL;
    stern_context cx;
    ListCell *cell;
    bool is_known;

    stern_begin(&cx, &stern_pg_host, CurrentMemoryContext, set->function->name, NULL, 0);
    foreach (cell, clauses) {
        stern_pg_condition condition;

        if (!stern_pg_takes(set, lfirst(cell), &condition)) {
            filters = lappend(filters, lfirst(cell));
            continue;
        }

        const Const *operand = constant_of(set->root, (Node *)condition.operand);
        estimate.is_lookup |= names_rows(set->function, &condition);
        if (operand != NULL)
            stern_pg_narrow(&cx, &query, &condition, operand->constvalue, operand->constisnull);
        else if (names_rows(set->function, &condition))
            estimate.rows = Min(estimate.rows, condition.is_list ? UNKNOWN_LIST_LENGTH : 1);
        else
            kept *= condition.relation == STERN_EQ ? DEFAULT_EQ_SEL : DEFAULT_INEQ_SEL;
    }

    double rows = estimate_call(&cx, set->root, &query, set->call, &is_known);
    stern_end(&cx);
    estimate.may_be_endless =
        !estimate.is_lookup && set->function->seek != NULL &&
        (rows < 0 || rows >= (is_known ? STERN_PG_TOO_MANY_ROWS : STERN_MAX_GUESS) ||
         rows == STERN_MAX_GUESS);
    kept *= clauselist_selectivity(set->root, filters, (int)set->rel->relid, JOIN_INNER, NULL);
    estimate.rows = clamp_row_est(Min(estimate.rows, (rows < 0 ? set->rel->tuples : rows) * kept));
    return estimate;
}
