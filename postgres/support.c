/* Row estimates for the planner. */
#include "postgres.h"

#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"

#include "binding.h"

/* The install script names the C function behind each set-returning function this way. */
static const char prefix[] = "stern_internal_";

static const stern_function *function_behind(Oid funcid)
{
    const char *name = get_func_name(funcid);

    if (name == NULL || strncmp(name, prefix, strlen(prefix)) != 0)
        return NULL;
    return stern_find_function(name + strlen(prefix));
}

/* A bad argument gives no estimate and no error: the call may never be run. */
static double estimate_rows(stern_context *cx, const stern_function *function, PlannerInfo *root,
                            const List *expressions)
{
    stern_value arguments[STERN_MAX_ARGUMENTS] = {{.type = STERN_NULL}};

    for (int k = 0; k < list_length(expressions) && k < STERN_MAX_ARGUMENTS; k++) {
        Node *expression = list_nth(expressions, k);

        if (root != NULL)
            expression = estimate_expression_value(root, expression);
        if (!IsA(expression, Const))
            continue;

        const Const *constant = (Const *)expression;
        if (constant->constisnull)
            return 0;
        if (!stern_pg_read(cx, &function->arguments[k], getBaseType(constant->consttype),
                           constant->constvalue, &arguments[k]))
            return -1;
    }
    return function->estimate(cx, arguments);
}

Datum stern_pg_support(FunctionCallInfo fcinfo)
{
    SupportRequestRows *request = (SupportRequestRows *)PG_GETARG_POINTER(0);

    if (!IsA(request, SupportRequestRows) || !is_funcclause(request->node))
        PG_RETURN_POINTER(NULL);

    const stern_function *function = function_behind(request->funcid);
    if (function == NULL || function->estimate == NULL)
        PG_RETURN_POINTER(NULL);

    stern_context cx;
    stern_begin(&cx, &stern_pg_host, CurrentMemoryContext, function->name, NULL, 0);
    double rows = estimate_rows(&cx, function, request->root, ((FuncExpr *)request->node)->args);
    stern_end(&cx);
    if (rows < 0)
        PG_RETURN_POINTER(NULL);
    request->rows = clamp_row_est(rows);
    PG_RETURN_POINTER(request);
}
