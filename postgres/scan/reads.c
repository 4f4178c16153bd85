/*
 * Which of a set's attributes a query reads. A rank may not fit its column, so this looks past the
 * uses that need no value: a clause that the set takes over, a sort that it makes needless, and the
 * copy of the row that is kept in case of a concurrent update.
 */
#include "postgres.h"

#include "access/sysattr.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"

#include "scan.h"

#define WHOLE_ROW 1

static int attributes_in(const stern_pg_set *set, void *node)
{
    Bitmapset *numbers = NULL;
    int attributes = 0;

    pull_varattnos(node, set->rel->relid, &numbers);
    for (int k = 0; k <= set->attributes; k++)
        attributes |= bms_is_member(k - FirstLowInvalidHeapAttributeNumber, numbers) << k;
    return attributes;
}

static int read_by_clauses(const stern_pg_set *set, List *clauses, List *enforced)
{
    stern_pg_condition condition;
    int attributes = 0;
    ListCell *cell;

    foreach (cell, clauses) {
        RestrictInfo *clause = lfirst(cell);

        if (!list_member_ptr(enforced, clause) || !stern_pg_takes(set, clause, &condition) ||
            condition.is_like)
            attributes |= attributes_in(set, clause->clause);
    }
    return attributes;
}

/* Joins above the scan, and expressions that are carried up through them. */
static int read_by_joins(const stern_pg_set *set, List *enforced)
{
    const PlannerInfo *root = set->root;
    int attributes = read_by_clauses(set, set->rel->joininfo, enforced);
    ListCell *cell;
    ListCell *member;

    foreach (cell, root->eq_classes) {
        const EquivalenceClass *equal = lfirst(cell);

        if (bms_membership(equal->ec_relids) == BMS_MULTIPLE &&
            (!equal->ec_has_const || equal->ec_broken))
            foreach (member, equal->ec_members)
                attributes |= attributes_in(set, ((EquivalenceMember *)lfirst(member))->em_expr);
    }
    foreach (cell, root->placeholder_list)
        attributes |= attributes_in(set, ((PlaceHolderInfo *)lfirst(cell))->ph_var);
    for (int k = 1; k < root->simple_rel_array_size; k++)
        if (root->simple_rel_array[k] != NULL)
            attributes |= attributes_in(set, root->simple_rel_array[k]->lateral_vars);
    return attributes;
}

/* Whether nothing stands between a sorted scan and the result that could look at a sort key. */
static bool only_sorts(const PlannerInfo *root)
{
    const Query *query = root->parse;

    return query->commandType == CMD_SELECT &&
           bms_membership(root->all_baserels) == BMS_SINGLETON && !query->hasAggs &&
           !query->hasWindowFuncs && !query->hasTargetSRFs && query->groupClause == NIL &&
           query->groupingSets == NIL && query->distinctClause == NIL &&
           query->limitOption != LIMIT_OPTION_WITH_TIES;
}

static int read_by_result(const stern_pg_set *set, bool is_sorted)
{
    const Query *query = set->root->parse;
    int attributes =
        attributes_in(set, query->havingQual) | attributes_in(set, query->returningList);
    ListCell *cell;

#if PG_VERSION_NUM >= 150000
    attributes |= attributes_in(set, query->mergeActionList);
#endif
#if PG_VERSION_NUM >= 170000
    attributes |= attributes_in(set, query->mergeJoinCondition);
#endif
    foreach (cell, set->root->processed_tlist) {
        TargetEntry *entry = lfirst(cell);
        bool is_row_mark = entry->resname != NULL && strncmp(entry->resname, "wholerow", 8) == 0;
        bool is_idle_key = entry->ressortgroupref != 0 && is_sorted && only_sorts(set->root);

        if (!entry->resjunk || !IsA(entry->expr, Var) || !(is_row_mark || is_idle_key))
            attributes |= attributes_in(set, entry->expr);
    }
    return attributes;
}

void stern_pg_find_reads(const stern_pg_set *set, List *clauses, bool is_sorted,
                         stern_pg_options *options)
{
    int everything = (2 << set->attributes) - 1;
    int in_clauses = read_by_clauses(set, clauses, clauses);
    int in_target = attributes_in(set, set->rel->reltarget->exprs);

    /* The members of a UNION ALL are known to the rest of the query by their parent's Vars. */
    if (set->rel->reloptkind == RELOPT_BASEREL)
        options->reads = in_target & (read_by_joins(set, clauses) | read_by_result(set, is_sorted));
    else
        options->reads = in_target;
    options->reads |= in_clauses;
    if (options->reads & WHOLE_ROW)
        options->reads = everything;
    options->fills = in_target & WHOLE_ROW ? everything : options->reads;

    /* Only a rank is worth leaving out on that evidence. */
    int ranks = stern_pg_has_ranks(set->function) ? 3 << set->columns : 0;
    options->fills |= in_target & ~ranks;
}
