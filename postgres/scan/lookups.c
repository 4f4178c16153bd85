/*
 * Finds the lookups of a set. These are its parameterized paths, in which join clauses are pushed
 * down, as they are to an index scan on the inner side of a nested loop.
 */
#include "postgres.h"

#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"

#include "planner.h"

/*
 * This is the callback of generate_implied_equalities_for_column, which handles only one of the
 * relation's expressions in each call. The head of the list is the member chosen in the current
 * call, or NULL, and the tail has the members from earlier calls.
 */
static bool is_new_member(PlannerInfo *root, RelOptInfo *rel, EquivalenceClass *equal,
                          EquivalenceMember *member, void *state)
{
    List **seen = state;

    (void)root;
    (void)rel;
    (void)equal;
    if (linitial(*seen) == NULL && !list_member_ptr(*seen, member))
        linitial(*seen) = member;
    return member == linitial(*seen);
}

/*
 * Returns the join clauses that can be moved to the scan, including those implied by equivalence
 * classes.
 */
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

/* Returns whether some of the relations are on the inner side of a special join with the set. */
static bool are_inner_to(const stern_pg_set *set, Relids others, bool include_semijoins)
{
    ListCell *cell;

    foreach (cell, set->root->join_info_list) {
        const SpecialJoinInfo *join = lfirst(cell);

        if ((include_semijoins || join->jointype != JOIN_SEMI) &&
            bms_overlap(set->rel->relids, join->syn_lefthand) &&
            bms_overlap(others, join->syn_righthand))
            return true;
    }
    return false;
}

/*
 * Each clause gives a lookup by its own outer relations, and another by those of all the clauses so
 * far. A partial condition, such as "value = t.x", gives none, because it would read much of the
 * set again for each outer row.
 */
List *stern_pg_lookups(const stern_pg_set *set)
{
    RelOptInfo *rel = set->rel;
    List *lookups = NIL;
    Relids all = NULL;
    ListCell *cell;

    foreach (cell, join_clauses(set)) {
        RestrictInfo *clause = lfirst(cell);
        Relids others =
            bms_difference(bms_union(clause->clause_relids, rel->lateral_relids), rel->relids);
        stern_pg_condition condition;

        if (stern_pg_can_push_down(set, clause, &condition) && !condition.is_partial &&
            !bms_equal(others, rel->lateral_relids) && !are_inner_to(set, others, false)) {
            all = bms_union(all, others);
            lookups =
                list_append_unique_ptr(lookups, get_baserel_parampathinfo(set->root, rel, others));
            lookups =
                list_append_unique_ptr(lookups, get_baserel_parampathinfo(set->root, rel, all));
        }
    }
    return lookups;
}

/*
 * Returns whether a relation can be read before the sets that are waiting for it. A huge set
 * cannot, if its only lookups would depend on those sets in turn.
 */
static bool can_come_first(PlannerInfo *root, int relid, Relids waiting)
{
    stern_pg_set *set = stern_pg_find_set(root, root->simple_rel_array[relid]);

    if (bms_is_member(relid, waiting))
        return false;
    if (set == NULL || !stern_pg_may_be_huge(stern_pg_estimate_scan(set, NULL)))
        return true;

    /* The depth is limited, since many huge sets may all be joined to each other. */
    List *lookups = stern_pg_lookups(set);
    return lookups == NIL ||
           (bms_num_members(waiting) <= 2 && stern_pg_usable_lookups(set, lookups, waiting) != NIL);
}

List *stern_pg_usable_lookups(const stern_pg_set *set, List *lookups, Relids waiting)
{
    List *usable = NIL;
    ListCell *cell;

    foreach (cell, lookups) {
        Relids others = ((ParamPathInfo *)lfirst(cell))->ppi_req_outer;
        int relid = bms_next_member(others, -1);

        while (relid >= 0 && can_come_first(set->root, relid, bms_union(waiting, set->rel->relids)))
            relid = bms_next_member(others, relid);
        if (relid < 0)
            usable = lappend(usable, lfirst(cell));
    }
    return usable;
}

bool stern_pg_is_outpaced(const stern_pg_set *set, List *lookups)
{
    ListCell *cell;

    /* A set that alone gives the query's order must be scanned, or the join would need a sort. */
    foreach (cell, stern_pg_is_sole_source_of_order(set) ? NIL : lookups) {
        Relids others = ((ParamPathInfo *)lfirst(cell))->ppi_req_outer;
        int relid;

        /* The inner side of a semijoin can come first only after it has all been made unique. */
        if (bms_get_singleton_member(others, &relid) && !are_inner_to(set, others, true) &&
            stern_pg_outpaces(stern_pg_find_set(set->root, find_base_rel(set->root, relid)), set))
            return true;
    }
    return false;
}

double stern_pg_size_for_join(const stern_pg_set *set, List *lookups)
{
    STERN_ASSERT(lookups != NIL);

    const ParamPathInfo *best = linitial(lookups);
    SpecialJoinInfo *join = makeNode(SpecialJoinInfo);
    ListCell *cell;

    foreach (cell, lookups)
        if (((ParamPathInfo *)lfirst(cell))->ppi_rows < best->ppi_rows)
            best = lfirst(cell);

    join->min_lefthand = join->syn_lefthand = best->ppi_req_outer;
    join->min_righthand = join->syn_righthand = set->rel->relids;
    join->jointype = JOIN_INNER;

    Selectivity kept = clauselist_selectivity(set->root, best->ppi_clauses, 0, JOIN_INNER, join);
    return kept > 0 ? clamp_row_est(best->ppi_rows / kept) : STERN_HUGE_ROWS;
}
