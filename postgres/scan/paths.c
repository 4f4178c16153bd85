/* The planner's hooks, which replace the function scan of a set with paths of our own. */
#include "postgres.h"

#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/planner.h"

#include "planner.h"

/* What a lookup in an endless set is taken to give, if nothing bounds it. */
#define UNBOUNDED_LOOKUP_ROWS 1000

/*
 * A full scan of an endless set may never find the rows that a lookup would. This outweighs any
 * sort above the lookups, and is charged only if they are possible, so no chosen plan has it.
 */
#define FULL_SCAN_COST 1e30

static set_rel_pathlist_hook_type next_pathlist_hook;
static create_upper_paths_hook_type next_upper_hook;

static const stern_order own_order = {0, 0};

/* Adds the lookups. Returns the one with the fewest rows, and tells whether any is bounded. */
static ParamPathInfo *add_lookups(const stern_pg_set *set, List *lookups, bool *is_bounded)
{
    ParamPathInfo *best = NULL;
    ListCell *cell;

    *is_bounded = false;
    foreach (cell, lookups) {
        ParamPathInfo *lookup = lfirst(cell);
        stern_pg_estimate estimate = stern_pg_estimate_rows(set, stern_pg_clauses(set, lookup));

        if (stern_pg_may_be_endless(estimate))
            estimate.rows = estimate.made = Min(estimate.rows, UNBOUNDED_LOOKUP_ROWS);
        lookup->ppi_rows = estimate.rows;
        *is_bounded |= estimate.is_bounded;
        if (best == NULL || lookup->ppi_rows < best->ppi_rows)
            best = lookup;
        add_path(set->rel, stern_pg_make_path(set, lookup, estimate, NIL, own_order));
    }
    return best;
}

/* Whether a LIMIT can end a full scan in this order, which no other relation could give. */
static bool may_stop_early(const stern_pg_set *set, List *keys)
{
    return keys != NIL && set->root->tuple_fraction > 0 &&
           bms_membership(linitial_node(PathKey, keys)->pk_eclass->ec_relids) != BMS_MULTIPLE;
}

static void add_full_scan(const stern_pg_set *set, Path *path, Cost penalty)
{
    path->startup_cost += penalty;
    path->total_cost += penalty;
    add_path(set->rel, path);
}

static void replace_paths(const stern_pg_set *set)
{
    RelOptInfo *rel = set->rel;
    ParamPathInfo *lateral = get_baserel_parampathinfo(set->root, rel, rel->lateral_relids);
    stern_pg_estimate full = stern_pg_estimate_rows(set, rel->baserestrictinfo);
    stern_order order = own_order;

    /* A parameterized path's order is of no use. */
    List *keys =
        lateral == NULL ? stern_pg_keys_to_give(set, set->root->query_pathkeys, &order) : NIL;

    rel->pathlist = NIL;
    rel->rows = full.rows;
    if (lateral != NULL) {
        rel->tuples = full.made;
        full = stern_pg_estimate_rows(set, stern_pg_clauses(set, lateral));
        lateral->ppi_rows = full.rows;
    }

    bool is_bounded;
    List *lookups = stern_pg_lookups(set);
    ParamPathInfo *best = add_lookups(set, lookups, &is_bounded);

    /* Lookups that give endless rows cannot be sorted, so then only a scan in order can end. */
    bool is_avoidable =
        (is_bounded || !may_stop_early(set, keys)) && stern_pg_can_look_up(set, lookups);
    Cost penalty = is_avoidable && stern_pg_may_be_endless(full) ? FULL_SCAN_COST : 0;

    /* The default selectivity of a range would keep a ninth of the set for each outer row. */
    if (best != NULL && (is_bounded || penalty > 0))
        rel->rows = Min(rel->rows, stern_pg_size_for_join(set, best));
    if (is_avoidable)
        full.made = Max(full.made, full.extent);

    /* Of two paths that are as good, the first stays. */
    if (keys != NIL)
        add_full_scan(set, stern_pg_make_path(set, lateral, full, keys, order), penalty);
    add_full_scan(set,
                  stern_pg_make_path(set, lateral, full, stern_pg_natural_keys(set), own_order),
                  penalty);
}

static void plan_relation(PlannerInfo *root, RelOptInfo *rel, Index number, RangeTblEntry *entry)
{
    stern_pg_set set;

    if (!IS_DUMMY_REL(rel) && stern_pg_describe_set(root, rel, &set))
        replace_paths(&set);
    if (next_pathlist_hook != NULL)
        next_pathlist_hook(root, rel, number, entry);
}

static void plan_upper(PlannerInfo *root, UpperRelationKind stage, RelOptInfo *input,
                       RelOptInfo *output, void *extra)
{
    stern_pg_set set;

    if (stage == UPPERREL_GROUP_AGG && !IS_DUMMY_REL(input) &&
        stern_pg_describe_set(root, input, &set))
        stern_pg_add_extreme(&set, output, ((GroupPathExtraData *)extra)->havingQual);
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
