/* The planner hooks, which replace the function scan of a set with our own paths. */
#include "postgres.h"

#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/planner.h"

#include "planner.h"

/* A lookup in a huge set is assumed to return this many rows, if no clause limits them. */
#define UNBOUNDED_LOOKUP_ROWS 1000

static set_rel_pathlist_hook_type next_pathlist_hook;
static create_upper_paths_hook_type next_upper_hook;

/* This asks for no particular order, so the rows come in the set's natural order. */
static const stern_order own_order = {0, 0};

static stern_pg_estimate estimate_lookup(stern_pg_set *set, ParamPathInfo *lookup)
{
    stern_pg_estimate estimate = stern_pg_estimate_scan(set, lookup);

    if (stern_pg_may_be_huge(estimate))
        estimate.rows = estimate.fetched = Min(estimate.rows, UNBOUNDED_LOOKUP_ROWS);
    return estimate;
}

/*
 * Corrects the sizes that the planner has recorded for the relation and its lookups. Returns the
 * estimate for a full scan, which is one that needs no join clause.
 */
static stern_pg_estimate size_relation(stern_pg_set *set, List *lookups)
{
    RelOptInfo *rel = set->rel;
    ParamPathInfo *lateral = get_baserel_parampathinfo(set->root, rel, rel->lateral_relids);
    stern_pg_estimate full = stern_pg_estimate_scan(set, NULL);
    bool is_bounded = false;
    ListCell *cell;

    rel->rows = full.rows;
    if (lateral != NULL) {
        rel->tuples = full.fetched;
        full = stern_pg_estimate_scan(set, lateral);
        lateral->ppi_rows = full.rows;
    }
    foreach (cell, lookups) {
        stern_pg_estimate lookup = estimate_lookup(set, lfirst(cell));

        lookup.parameters->ppi_rows = lookup.rows;
        is_bounded |= lookup.is_bounded;
    }

    /*
     * If lookups can replace the full scan, it is costed at its worst case. But unbounded lookups
     * cannot be sorted, so they are no substitute for an ordered scan that a LIMIT will stop.
     */
    List *usable = stern_pg_usable_lookups(set, lookups, NULL);
    bool is_huge = stern_pg_may_be_huge(full);
    bool may_stop_early = set->root->tuple_fraction > 0 && stern_pg_is_sole_source_of_order(set);

    if ((is_bounded || !may_stop_early) &&
        (usable != NIL || (is_huge && stern_pg_is_outpaced(set, lookups)))) {
        full.fetched = Max(full.fetched, full.worst_case);
        full.is_last_resort = is_huge;
    }

    /* Otherwise the planner would expect a range join to match a ninth of the set for each row. */
    if (is_bounded || full.is_last_resort)
        rel->rows = Min(rel->rows, stern_pg_size_for_join(set, usable != NIL ? usable : lookups));
    return full;
}

#if PG_VERSION_NUM >= 190000
static bool can_compute_keys(const stern_pg_set *set, List *keys)
{
    ListCell *cell;

    foreach (cell, keys)
        if (!relation_can_be_sorted_early(set->root, set->rel,
                                          lfirst_node(PathKey, cell)->pk_eclass, false))
            return false;
    return true;
}

/*
 * From version 19, pg_plan_advice must be able to tell which relation each input of a join scans. A
 * custom scan can name only a table, but an Append can name any relation. The server removes an
 * Append of one input from the finished plan, and records its relation for this purpose.
 *
 * An Append must compute its sort keys from the columns that the query uses. That is impossible for
 * a column that a lateral subquery passes on in a PlaceHolderVar, which is evaluated later. Such an
 * order is declared by a projection instead, which changes nothing and adds no node to the plan.
 */
static Path *name_relation(const stern_pg_set *set, Path *scan)
{
    AppendPathInput input = {.subpaths = list_make1(scan)};
    List *keys = truncate_useless_pathkeys(set->root, set->rel, scan->pathkeys);
    bool is_computable = can_compute_keys(set, keys);

    scan->pathkeys = is_computable ? keys : NIL;

    Path *path = (Path *)create_append_path(set->root, set->rel, input, scan->pathkeys,
                                            PATH_REQ_OUTER(scan), 0, false, -1);
    if (!is_computable) {
        path = (Path *)create_projection_path(set->root, set->rel, path, set->rel->reltarget);
        path->pathkeys = keys;
        path->param_info = scan->param_info;
    }
    path->disabled_nodes = scan->disabled_nodes;
    return path;
}
#endif

static void add_scan(const stern_pg_set *set, stern_pg_estimate estimate, List *keys,
                     stern_order order)
{
    Path *path = stern_pg_make_path(set, estimate, keys, order);

#if PG_VERSION_NUM >= 190000
    if (set->rel->reloptkind == RELOPT_BASEREL &&
        bms_membership(set->root->all_baserels) == BMS_MULTIPLE)
        path = name_relation(set, path);
#endif
    add_path(set->rel, path);
}

/* Replaces the function scan, which would store the whole set before it returned a row. */
static void add_paths(stern_pg_set *set, List *lookups, stern_pg_estimate full)
{
    stern_order order;
    List *keys = stern_pg_query_keys(set, &order);
    ListCell *cell;

    set->rel->pathlist = NIL;
    foreach (cell, lookups)
        add_scan(set, estimate_lookup(set, lfirst(cell)), NIL, own_order);

    /* If two paths are equally good, add_path keeps the first. */
    if (keys != NIL)
        add_scan(set, full, keys, order);
    add_scan(set, full, stern_pg_natural_keys(set), own_order);
}

#if PG_VERSION_NUM >= 190000
/*
 * From version 19, the planner may aggregate part of a join early. Each node above that aggregate
 * then reads whole groups ahead, where it would have read a few rows. A query that needs only the
 * first groups of a huge set might never end, because the later groups can be far larger. Where
 * such a set supplies the order, we therefore switch this off in the set's own query, and in the
 * queries around it up to the first LIMIT.
 */
static void forbid_eager_aggregation(const stern_pg_set *set, stern_pg_estimate full)
{
    stern_order order;

    if (!stern_pg_may_be_huge(full) || full.is_last_resort ||
        stern_pg_query_keys(set, &order) == NIL)
        return;
    for (PlannerInfo *root = set->root; root != NULL; root = root->parent_root) {
        root->agg_clause_list = NIL;
        if (root->parse->limitCount != NULL)
            break;
    }
}
#endif

static void plan_relation(PlannerInfo *root, RelOptInfo *rel, Index number, RangeTblEntry *entry)
{
    stern_pg_set *set = stern_pg_find_set(root, rel);

    if (set != NULL && !IS_DUMMY_REL(rel)) {
        List *lookups = stern_pg_lookups(set);
        stern_pg_estimate full = size_relation(set, lookups);

        add_paths(set, lookups, full);
#if PG_VERSION_NUM >= 190000
        forbid_eager_aggregation(set, full);
#endif
    }
    if (next_pathlist_hook != NULL)
        next_pathlist_hook(root, rel, number, entry);
}

static void plan_upper(PlannerInfo *root, UpperRelationKind stage, RelOptInfo *input,
                       RelOptInfo *output, void *extra)
{
    stern_pg_set *set = stage == UPPERREL_GROUP_AGG ? stern_pg_find_set(root, input) : NULL;

    if (set != NULL && !IS_DUMMY_REL(input))
        stern_pg_add_extreme(set, output, ((GroupPathExtraData *)extra)->havingQual);
    if (next_upper_hook != NULL)
        next_upper_hook(root, stage, input, output, extra);
}

void stern_pg_install_planner_hooks(void)
{
    next_pathlist_hook = set_rel_pathlist_hook;
    set_rel_pathlist_hook = plan_relation;
    next_upper_hook = create_upper_paths_hook;
    create_upper_paths_hook = plan_upper;
    stern_pg_install_statistics_hook();
}
