/* Replacing the function scan of a set with paths of our own, and making the chosen one a plan. */
#include "postgres.h"

#include "access/stratnum.h"
#include "access/sysattr.h"
#include "funcapi.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
#include "utils/selfuncs.h"
#include "utils/typcache.h"

#include "scan.h"

/* Opening a set, in units of cpu_operator_cost. */
#define OPENING_COST 20

/* A scan of an endless set that forgoes a join's help may never find the rows that it wants. */
#define BLIND_SCAN_COST 1e10

static set_rel_pathlist_hook_type next_pathlist_hook;
static get_relation_stats_hook_type next_stats_hook;

static FuncExpr *call_of(const RangeTblEntry *entry)
{
    if (entry->rtekind != RTE_FUNCTION || list_length(entry->functions) != 1)
        return NULL;

    Node *expression = linitial_node(RangeTblFunction, entry->functions)->funcexpr;
    return IsA(expression, FuncExpr) && ((FuncExpr *)expression)->funcretset
               ? (FuncExpr *)expression
               : NULL;
}

/* The ordinality counts rows before any condition, so only ranks can give it after a seek. */
static bool may_seek(const stern_pg_set *set)
{
    List *uses = list_concat(extract_actual_clauses(set->rel->baserestrictinfo, false),
                             set->rel->reltarget->exprs);
    Bitmapset *used = NULL;

    pull_varattnos((Node *)uses, set->rel->relid, &used);
    bool uses_ordinality =
        set->attributes > set->columns &&
        (bms_is_member(set->attributes - FirstLowInvalidHeapAttributeNumber, used) ||
         bms_is_member(InvalidAttrNumber - FirstLowInvalidHeapAttributeNumber, used));
    return set->function->seek != NULL && (stern_pg_has_ranks(set->function) || !uses_ordinality);
}

/* False if the relation is not one of our sets. */
static bool describe_set(PlannerInfo *root, RelOptInfo *rel, stern_pg_set *set)
{
    const RangeTblEntry *entry = root->simple_rte_array[rel->relid];

    *set = (stern_pg_set){.root = root, .rel = rel, .call = call_of(entry)};
    if (set->call != NULL)
        set->function = stern_pg_set_behind(set->call->funcid);
    if (set->function == NULL)
        return false;
    set->columns = stern_column_count(set->function);
    set->attributes = set->columns + entry->funcordinality;
    set->may_seek = may_seek(set);
    return list_length(entry->eref->colnames) == set->attributes;
}

static Var *attribute_of(const stern_pg_set *set, int number)
{
    Oid type = number == 0 ? RECORDOID : INT8OID;
    Oid collation = InvalidOid;

    if (number >= 1 && number <= set->columns) {
        TupleDesc description = get_expr_result_tupdesc((Node *)set->call, false);

        type = TupleDescAttr(description, number - 1)->atttypid;
        collation = TupleDescAttr(description, number - 1)->attcollation;
    }
    return makeVar((int)set->rel->relid, (AttrNumber)number, type, -1, collation, 0);
}

/* The number of the attribute that a key sorts by in its type's own order, or 0. */
static int attribute_sorted_by(const stern_pg_set *set, const PathKey *key)
{
    for (int number = 1; number <= set->attributes; number++) {
        Var *var = attribute_of(set, number);

        if (find_ec_member_matching_expr(key->pk_eclass, (Expr *)var, set->rel->relids) != NULL &&
            key->pk_opfamily ==
                lookup_type_cache(var->vartype, TYPECACHE_BTREE_OPFAMILY)->btree_opf)
            return number;
    }
    return 0;
}

static bool descends(const PathKey *key)
{
#if PG_VERSION_NUM >= 180000
    return key->pk_cmptype == COMPARE_GT;
#else
    return key->pk_strategy == BTGreaterStrategyNumber;
#endif
}

static bool extend_order(const stern_pg_set *set, stern_order *order, const PathKey *key)
{
    int number = attribute_sorted_by(set, key);

    if (number == 0 || (order->by_key == 0 && descends(key) && !set->may_seek))
        return false;
    if (number <= set->columns)
        return stern_order_by(set->function, order, number - 1, descends(key));
    if (order->by_key == 0)
        order->by_key = descends(key) ? -1 : 1;
    return true;
}

/* As many of the first keys as the set can give. No column with an order has NULLs to place. */
static List *keys_to_give(const stern_pg_set *set, List *wanted, stern_order *order)
{
    int count = 0;

    while (count < list_length(wanted) && extend_order(set, order, list_nth(wanted, count)))
        count++;
    return list_truncate(list_copy(wanted), count);
}

/* The set's own order, if the query has a use for it, such as a merge join. */
static List *natural_keys(const stern_pg_set *set)
{
    int column = stern_column_number(set->function, set->function->ordered_by);

    if (column < 0)
        return NIL;

    Var *var = attribute_of(set, column + 1);
    Oid less_than = lookup_type_cache(var->vartype, TYPECACHE_LT_OPR)->lt_opr;
#if PG_VERSION_NUM >= 160000
    return build_expression_pathkey(set->root, (Expr *)var, less_than, set->rel->relids, false);
#else
    return build_expression_pathkey(set->root, (Expr *)var, NULL, less_than, set->rel->relids,
                                    false);
#endif
}

static List *target_list(const stern_pg_set *set)
{
    List *names = set->root->simple_rte_array[set->rel->relid]->eref->colnames;
    List *entries = NIL;

    for (int k = 1; k <= set->attributes + 1; k++) {
        bool is_whole_row = k > set->attributes;
        Var *var = attribute_of(set, is_whole_row ? 0 : k);
        char *name = is_whole_row ? NULL : pstrdup(strVal(list_nth(names, k - 1)));

        entries = lappend(entries, makeTargetEntry((Expr *)var, (AttrNumber)k, name, false));
    }
    return entries;
}

static Plan *make_plan(PlannerInfo *root, RelOptInfo *rel, CustomPath *path, List *targets,
                       List *clauses, List *children)
{
    CustomScan *scan = makeNode(CustomScan);
    stern_pg_set set;
    ListCell *cell;

    (void)children;
    if (!describe_set(root, rel, &set))
        elog(ERROR, "stern has a path for a relation that is not its own");
    set.may_seek = intVal(lthird(path->custom_private));

    scan->scan.plan.targetlist = targets;
    scan->flags = path->flags;
    scan->custom_exprs = list_make1(set.call);
    scan->custom_private = path->custom_private;
    scan->custom_scan_tlist = target_list(&set);
    scan->methods = &stern_pg_scan_methods;
    foreach (cell, clauses) {
        RestrictInfo *clause = lfirst(cell);
        stern_pg_condition condition;
        bool is_taken = stern_pg_takes(&set, clause, &condition);

        if (is_taken)
            scan->custom_exprs = lappend(scan->custom_exprs, clause->clause);
        if (!clause->pseudoconstant && (!is_taken || condition.is_like))
            scan->scan.plan.qual = lappend(scan->scan.plan.qual, clause->clause);
    }
    return &scan->scan.plan;
}

static List *clauses_with(const stern_pg_set *set, const ParamPathInfo *parameters)
{
    return list_concat_copy(set->rel->baserestrictinfo,
                            parameters != NULL ? parameters->ppi_clauses : NIL);
}

static void add_scan(const stern_pg_set *set, ParamPathInfo *parameters, double rows, Cost delay,
                     List *keys, stern_order order)
{
    static const CustomPathMethods methods = {.CustomName = "stern", .PlanCustomPath = make_plan};
    RelOptInfo *rel = set->rel;
    CustomPath *scan = makeNode(CustomPath);
    QualCost arguments;

    cost_qual_eval(&arguments, set->call->args, set->root);

    scan->methods = &methods;
    scan->custom_private = list_make3(makeInteger(order.by_weight), makeInteger(order.by_key),
                                      makeInteger(set->may_seek));
#ifdef CUSTOMPATH_SUPPORT_PROJECTION
    scan->flags = CUSTOMPATH_SUPPORT_PROJECTION;
#endif
    scan->path.pathtype = T_CustomScan;
    scan->path.parent = rel;
    scan->path.pathtarget = rel->reltarget;
    scan->path.param_info = parameters;
    scan->path.parallel_safe = rel->consider_parallel;
    scan->path.pathkeys = keys;
    scan->path.rows = rows;
    scan->path.startup_cost = delay + OPENING_COST * cpu_operator_cost + arguments.startup +
                              arguments.per_tuple + rel->baserestrictcost.startup +
                              rel->reltarget->cost.startup;
    scan->path.total_cost =
        scan->path.startup_cost +
        rows * (cpu_tuple_cost + rel->baserestrictcost.per_tuple + rel->reltarget->cost.per_tuple);
    add_path(rel, &scan->path);
}

/* Accepts each of the set's expressions once: the planner looks at one for each call. */
static bool is_new_member(PlannerInfo *root, RelOptInfo *rel, EquivalenceClass *equal,
                          EquivalenceMember *member, void *state)
{
    List **seen = state;
    EquivalenceMember *present = linitial(*seen);

    (void)root;
    (void)rel;
    (void)equal;
    if (present == NULL && !list_member_ptr(*seen, member))
        linitial(*seen) = present = member;
    return member == present;
}

/* The join clauses that could be checked in the scan, were their other relations read first. */
static List *join_clauses(const stern_pg_set *set)
{
    RelOptInfo *rel = set->rel;
    List *clauses = NIL;
    List *seen = list_make1(NULL);
    ListCell *cell;

    foreach (cell, rel->joininfo)
        if (join_clause_is_movable_to(lfirst(cell), rel))
            clauses = lappend(clauses, lfirst(cell));
    while (rel->has_eclass_joins) {
        clauses = list_concat(
            clauses, generate_implied_equalities_for_column(set->root, rel, is_new_member, &seen,
                                                            rel->lateral_referencers));
        if (linitial(seen) == NULL)
            break;
        seen = lcons(NULL, seen);
    }
    return clauses;
}

/* Whether an outer join must read the set before one of these relations. */
static bool must_come_first(const stern_pg_set *set, Relids others)
{
    ListCell *cell;

    foreach (cell, set->root->join_info_list) {
        const SpecialJoinInfo *join = lfirst(cell);

        if (join->jointype != JOIN_SEMI && bms_overlap(set->rel->relids, join->syn_lefthand) &&
            bms_overlap(others, join->syn_righthand))
            return true;
    }
    return false;
}

/* Adds a scan for each set of other relations that gives it something to seek by. True if any. */
static bool add_lookups(const stern_pg_set *set)
{
    RelOptInfo *rel = set->rel;
    List *choices = NIL;
    Relids all = NULL;
    ListCell *cell;

    foreach (cell, join_clauses(set)) {
        RestrictInfo *clause = lfirst(cell);
        Relids others =
            bms_difference(bms_union(clause->clause_relids, rel->lateral_relids), rel->relids);
        stern_pg_condition condition;

        if (stern_pg_takes(set, clause, &condition) && !bms_equal(others, rel->lateral_relids) &&
            !must_come_first(set, others)) {
            all = bms_union(all, others);
            choices =
                list_append_unique_ptr(choices, get_baserel_parampathinfo(set->root, rel, others));
            choices =
                list_append_unique_ptr(choices, get_baserel_parampathinfo(set->root, rel, all));
        }
    }
    foreach (cell, choices) {
        ParamPathInfo *parameters = lfirst(cell);
        stern_pg_estimate estimate = stern_pg_estimate_rows(set, clauses_with(set, parameters));

        parameters->ppi_rows =
            estimate.may_be_endless ? Min(estimate.rows, STERN_MAX_GUESS) : estimate.rows;
        add_scan(set, parameters, parameters->ppi_rows, 0, NIL, (stern_order){0, 0});
    }
    return choices != NIL;
}

static void replace_paths(stern_pg_set *set)
{
    RelOptInfo *rel = set->rel;
    ParamPathInfo *lateral = get_baserel_parampathinfo(set->root, rel, rel->lateral_relids);
    stern_order order = {0, 0};

    rel->pathlist = NIL;

    stern_pg_estimate estimate = stern_pg_estimate_rows(set, rel->baserestrictinfo);
    rel->rows = estimate.rows;
    if (lateral != NULL) {
        estimate = stern_pg_estimate_rows(set, clauses_with(set, lateral));
        lateral->ppi_rows = estimate.rows;
    }

    Cost delay = add_lookups(set) && estimate.may_be_endless ? BLIND_SCAN_COST : 0;
    List *keys = keys_to_give(set, set->root->query_pathkeys, &order);

    /* Of two paths that are as good, the first stays. A parameterised path's order is of no use. */
    if (lateral == NULL && keys != NIL)
        add_scan(set, lateral, estimate.rows, delay, keys, order);
    add_scan(set, lateral, estimate.rows, delay, natural_keys(set), (stern_order){0, 0});
}

static void plan_relation(PlannerInfo *root, RelOptInfo *rel, Index number, RangeTblEntry *entry)
{
    stern_pg_set set;

    if (!IS_DUMMY_REL(rel) && describe_set(root, rel, &set))
        replace_paths(&set);
    if (next_pathlist_hook != NULL)
        next_pathlist_hook(root, rel, number, entry);
}

/* Without this, a join on a set's key would be taken to multiply the rows of the other side. */
static bool mark_keys_unique(PlannerInfo *root, RangeTblEntry *entry, AttrNumber number,
                             VariableStatData *statistics)
{
    const FuncExpr *call = call_of(entry);
    const stern_function *function = call != NULL ? stern_pg_set_behind(call->funcid) : NULL;

    if (function != NULL && number >= 1)
        statistics->isunique |= number - 1 == stern_column_number(function, function->ordered_by) ||
                                (number == 1 && function->seek != NULL);
    return next_stats_hook != NULL && next_stats_hook(root, entry, number, statistics);
}

void stern_pg_install_planner_hooks(void)
{
    next_pathlist_hook = set_rel_pathlist_hook;
    set_rel_pathlist_hook = plan_relation;
    next_stats_hook = get_relation_stats_hook;
    get_relation_stats_hook = mark_keys_unique;
}
