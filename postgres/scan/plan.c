/* Makes and costs a path for the custom scan, and turns the chosen path into a plan. */
#include "postgres.h"

#include "nodes/makefuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"

#include "planner.h"

/*
 * A full scan of a huge set may never reach the rows that a lookup finds at once. This penalty
 * outweighs any sort above the lookups. It is charged only where lookups are possible, so that the
 * chosen plan does not include it and is not JIT-compiled because of it.
 */
#define FULL_SCAN_COST 1e30

/*
 * From version 18, paths are compared by their numbers of disabled nodes before their costs. Such a
 * scan counts as more nodes than the enable_ settings could disable in a plan with lookups.
 */
#define FULL_SCAN_DISABLED_NODES 100000

/*
 * Returns the cost of opening the set, in units of cpu_operator_cost. A lookup among
 * representations costs the most, because it must count them first.
 */
static double opening_cost(const stern_pg_set *set, const ParamPathInfo *parameters)
{
    if (!stern_pg_has_ranks(set->function))
        return 8;
    return parameters != NULL && parameters->ppi_clauses != NIL ? 160 : 20;
}

/* Builds the custom_scan_tlist, whose layout scan.h describes. */
static List *target_list(const stern_pg_set *set)
{
    List *names = set->root->simple_rte_array[set->rel->relid]->eref->colnames;
    List *entries = NIL;

    for (int k = 1; k <= set->attributes + 1; k++) {
        bool is_whole_row = k > set->attributes;
        Var *var = stern_pg_attribute(set, is_whole_row ? 0 : k);
        char *name = is_whole_row ? NULL : pstrdup(strVal(list_nth(names, k - 1)));

        entries = lappend(entries, makeTargetEntry((Expr *)var, (AttrNumber)k, name, false));
    }
    return entries;
}

/*
 * Divides the clauses into those that are pushed down and local quals. A LIKE is in both groups. A
 * pseudoconstant clause is in neither, because the server checks it in a gating Result node.
 */
static Plan *make_plan(PlannerInfo *root, RelOptInfo *rel, CustomPath *path, List *targets,
                       List *clauses, List *children)
{
    CustomScan *scan = makeNode(CustomScan);
    const stern_pg_set *set = stern_pg_find_set(root, rel);
    ListCell *cell;

    (void)children;
    STERN_ASSERT(set != NULL);
    scan->scan.plan.targetlist = targets;
    scan->flags = path->flags;
    scan->custom_exprs = list_make1(set->call);
    scan->custom_private = path->custom_private;
    scan->custom_scan_tlist = target_list(set);
    scan->methods = &stern_pg_scan_methods;
    foreach (cell, clauses) {
        RestrictInfo *clause = lfirst(cell);
        stern_pg_condition condition;
        bool is_pushed = stern_pg_can_push_down(set, clause, &condition);

        if (is_pushed)
            scan->custom_exprs = lappend(scan->custom_exprs, clause->clause);
        if (!clause->pseudoconstant && (!is_pushed || condition.is_like))
            scan->scan.plan.qual = lappend(scan->scan.plan.qual, clause->clause);
    }
    return &scan->scan.plan;
}

Path *stern_pg_make_path(const stern_pg_set *set, stern_pg_estimate estimate, List *keys,
                         stern_order order)
{
    static const CustomPathMethods methods = {.CustomName = "stern", .PlanCustomPath = make_plan};
    RelOptInfo *rel = set->rel;
    CustomPath *scan = makeNode(CustomPath);
    QualCost arguments;

    cost_qual_eval(&arguments, set->call->args, set->root);

    scan->methods = &methods;
    scan->custom_private =
        list_make3(makeInteger(order.by_weight), makeInteger(order.by_key), makeInteger(false));
#ifdef CUSTOMPATH_SUPPORT_PROJECTION
    scan->flags = CUSTOMPATH_SUPPORT_PROJECTION;
#endif
    scan->path.pathtype = T_CustomScan;
    scan->path.parent = rel;
    scan->path.pathtarget = rel->reltarget;
    scan->path.param_info = estimate.parameters;
    scan->path.parallel_safe = rel->consider_parallel;
    scan->path.pathkeys = keys;
    scan->path.rows = estimate.rows;
#if PG_VERSION_NUM >= 180000
    scan->path.disabled_nodes = estimate.is_last_resort ? FULL_SCAN_DISABLED_NODES : 0;
#endif
    scan->path.startup_cost = (estimate.is_last_resort ? FULL_SCAN_COST : 0) +
                              opening_cost(set, estimate.parameters) * cpu_operator_cost +
                              arguments.startup + arguments.per_tuple +
                              rel->baserestrictcost.startup + rel->reltarget->cost.startup;
    scan->path.total_cost = scan->path.startup_cost +
                            estimate.fetched * (cpu_tuple_cost + rel->baserestrictcost.per_tuple) +
                            estimate.rows * rel->reltarget->cost.per_tuple;
    return &scan->path;
}
