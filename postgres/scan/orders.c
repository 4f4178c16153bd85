/* Translates between the planner's pathkeys and the orders that a set can produce. */
#include "postgres.h"

#include "access/stratnum.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/paths.h"
#include "utils/typcache.h"

#include "planner.h"

/* Returns whether the pathkey sorts by the attribute, which may be in a PlaceHolderVar. */
static bool has_member(const stern_pg_set *set, const PathKey *key, Var *var)
{
    ListCell *cell;

    foreach (cell, key->pk_eclass->ec_members) {
        Expr *member = lfirst_node(EquivalenceMember, cell)->em_expr;

        if (IsA(member, PlaceHolderVar) && exprType((Node *)member) == var->vartype &&
            stern_pg_column_of(set->function, (int)set->rel->relid, member) == var->varattno - 1)
            return true;
    }
    return find_ec_member_matching_expr(key->pk_eclass, (Expr *)var, set->rel->relids) != NULL;
}

/*
 * Returns the attribute that a pathkey sorts by, or 0 if it is not one of the set's attributes in
 * its type's default order.
 */
static int attribute_sorted_by(const stern_pg_set *set, const PathKey *key)
{
    for (int number = 1; number <= set->attributes; number++) {
        Var *var = stern_pg_attribute(set, number);

        if (has_member(set, key, var) &&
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

/* Adds a pathkey to the order, if the set can produce it. The ordinality sorts as the key does. */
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

/* NULLS FIRST and NULLS LAST make no difference, since no ordered column can be NULL. */
List *stern_pg_query_keys(const stern_pg_set *set, stern_order *order)
{
    /* The planner ignores the order of a parameterized path. */
    List *wanted = bms_is_empty(set->rel->lateral_relids) ? set->root->query_pathkeys : NIL;
    int count = 0;

    *order = (stern_order){0, 0};
    while (count < list_length(wanted) && extend_order(set, order, list_nth(wanted, count)))
        count++;
    return list_truncate(list_copy(wanted), count);
}

bool stern_pg_is_sole_source_of_order(const stern_pg_set *set)
{
    stern_order order;
    List *keys = stern_pg_query_keys(set, &order);

    return keys != NIL &&
           bms_membership(linitial_node(PathKey, keys)->pk_eclass->ec_relids) != BMS_MULTIPLE;
}

List *stern_pg_natural_keys(const stern_pg_set *set)
{
    int column = stern_key_column(set->function);

    if (column < 0)
        return NIL;

    Var *var = stern_pg_attribute(set, column + 1);
    Oid less_than = lookup_type_cache(var->vartype, TYPECACHE_LT_OPR)->lt_opr;
#if PG_VERSION_NUM >= 160000
    return build_expression_pathkey(set->root, (Expr *)var, less_than, set->rel->relids, false);
#else
    return build_expression_pathkey(set->root, (Expr *)var, NULL, less_than, set->rel->relids,
                                    false);
#endif
}
