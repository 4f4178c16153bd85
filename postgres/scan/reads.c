/*
 * Finds out whether a finished plan reads the ranks that a scan returns.
 *
 * A rank past 64 bits cannot be returned as a bigint. That is an error if anything reads the value.
 * But a plan often only carries the column upward and then drops it, as it does with a sort key or
 * a join clause that was pushed down. The scan can then return NULL in its place. For example,
 *
 *     SELECT rep FROM bsd_reps('1e70', 256) ORDER BY rank DESC LIMIT 1;
 *
 * has rank as a junk column of its Limit node, which never looks at it.
 *
 * This cannot be decided from the paths, because the server may check a clause again above the scan
 * that enforces it. So we follow the column from the scan to the top of the plan. At each node,
 * "carried" is the set of input attributes that hold the rank. A node of any type that is not
 * listed here is assumed to read it.
 */
#include "postgres.h"

#include "access/sysattr.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"

#include "scan.h"

/* Sets of attributes are numbered as pull_varattnos numbers them. */
#define BIT(attribute) (-FirstLowInvalidHeapAttributeNumber + (attribute))

/* Returns whether an expression mentions any of these attributes of the input varno. */
static bool mentions(void *expression, int varno, const Bitmapset *attributes)
{
    Bitmapset *used = NULL;

    pull_varattnos(expression, (Index)varno, &used);
    return bms_overlap(used, attributes);
}

bool stern_pg_scan_uses(const Plan *scan, int attribute)
{
    return mentions(list_make2(scan->targetlist, scan->qual), INDEX_VAR,
                    bms_make_singleton(BIT(attribute)));
}

static bool has_key(const Bitmapset *carried, const AttrNumber *keys, int count)
{
    for (int k = 0; k < count; k++)
        if (bms_is_member(BIT(keys[k]), carried))
            return true;
    return false;
}

/* With grouping sets, each further grouping is an Agg in the chain, which has the same input. */
static bool groups_by(const Agg *aggregate, const Bitmapset *carried)
{
    ListCell *cell;

    foreach (cell, aggregate->chain)
        if (groups_by(lfirst_node(Agg, cell), carried))
            return true;
    return has_key(carried, aggregate->grpColIdx, aggregate->numCols);
}

/* Returns the join's own clauses, and the values that it passes to its inner side. */
static List *nested_loop_expressions(const NestLoop *loop)
{
    List *expressions = list_make1(loop->join.joinqual);
    ListCell *cell;

    foreach (cell, loop->nestParams)
        expressions = lappend(expressions, lfirst_node(NestLoopParam, cell)->paramval);
    return expressions;
}

/*
 * Returns whether a write uses a column of its input by itself, and not only through an expression.
 * It stores the columns that are not junk, and passes the junk column wholerow to a view's trigger.
 * The copies of rows for EvalPlanQual, which are named wholerow1 and so on, only go back to a scan.
 */
static bool is_written(const TargetEntry *entry)
{
    return !entry->resjunk || (entry->resname != NULL && strcmp(entry->resname, "wholerow") == 0);
}

#if PG_VERSION_NUM >= 170000
/*
 * Returns the clauses by which MERGE tells whether the source matched. The server adds a test that
 * the source's whole row is present. That looks at none of its fields, so it is left out.
 */
static List *merge_join_clauses(const ModifyTable *write)
{
    List *clauses = NIL;
    ListCell *relation;
    ListCell *cell;

    foreach (relation, write->mergeJoinConditions)
        foreach (cell, lfirst(relation)) {
            const NullTest *test = lfirst(cell);

            if (!IsA(test, NullTest) || test->argisrow || !IsA(test->arg, Var) ||
                !type_is_rowtype(((Var *)test->arg)->vartype))
                clauses = lappend(clauses, lfirst(cell));
        }
    return clauses;
}
#endif

static bool write_reads(const ModifyTable *write, const Bitmapset *carried)
{
    List *expressions = list_make1(write->returningLists);
    ListCell *cell;

#if PG_VERSION_NUM >= 150000
    expressions = lappend(expressions, write->mergeActionLists);
#endif
#if PG_VERSION_NUM >= 170000
    expressions = lappend(expressions, merge_join_clauses(write));
#endif
    foreach (cell, write->plan.lefttree->targetlist)
        if (has_key(carried, &lfirst_node(TargetEntry, cell)->resno, 1) && is_written(lfirst(cell)))
            return true;
    return mentions(expressions, OUTER_VAR, carried) || mentions(expressions, INNER_VAR, carried);
}

#define HAS_KEY(type, keys, count) has_key(carried, ((type *)node)->keys, ((type *)node)->count)
#define HAS_CLAUSE(type, clauses)                                                                  \
    mentions(list_make2(((Join *)node)->joinqual, ((type *)node)->clauses), varno, carried)

/* Returns whether the node reads a carried attribute anywhere but in its target list and qual. */
static bool node_reads(Plan *node, int varno, const Bitmapset *carried)
{
    switch (nodeTag(node)) {
    case T_Append:
    case T_Gather:
    case T_LockRows:
    case T_Material:
    case T_Memoize:
    case T_ProjectSet:
    case T_Result:
    case T_SubqueryScan:
        return false;
    case T_Limit:
        return HAS_KEY(Limit, uniqColIdx, uniqNumCols);
    case T_Sort:
    case T_IncrementalSort:
        return HAS_KEY(Sort, sortColIdx, numCols);
    case T_GatherMerge:
        return HAS_KEY(GatherMerge, sortColIdx, numCols);
    case T_MergeAppend:
        return HAS_KEY(MergeAppend, sortColIdx, numCols);
    case T_Unique:
        return HAS_KEY(Unique, uniqColIdx, numCols);
    case T_Group:
        return HAS_KEY(Group, grpColIdx, numCols);
    case T_Agg:
        return groups_by((Agg *)node, carried);
    case T_WindowAgg:
        return HAS_KEY(WindowAgg, partColIdx, partNumCols) ||
               HAS_KEY(WindowAgg, ordColIdx, ordNumCols);
    case T_Hash:
        return mentions(((Hash *)node)->hashkeys, varno, carried);
    case T_NestLoop:
        return mentions(nested_loop_expressions((NestLoop *)node), varno, carried);
    case T_HashJoin:
        return HAS_CLAUSE(HashJoin, hashclauses);
    case T_MergeJoin:
        return HAS_CLAUSE(MergeJoin, mergeclauses);
    case T_ModifyTable:
        return write_reads((ModifyTable *)node, carried);
    default:
        return true;
    }
}

/* Returns whether an expression only copies its inputs, perhaps into the fields of a row. */
static bool only_copies(Expr *expression, int varno, const Bitmapset *inputs)
{
    ListCell *cell;

    if (!IsA(expression, RowExpr))
        return IsA(expression, Var) || !mentions(expression, varno, inputs);
    foreach (cell, ((RowExpr *)expression)->args)
        if (!only_copies(lfirst(cell), varno, inputs))
            return false;
    return true;
}

/*
 * Changes *carried from the node's input attributes to its output attributes. Returns false if the
 * target list or the qual computes anything from them. Junk columns are dropped at the top of a
 * query or subquery, since they are no part of its result.
 */
static bool passes_on(const Plan *node, int varno, bool is_top, Bitmapset **carried)
{
    const Bitmapset *inputs = *carried;
    ListCell *cell;

    *carried = NULL;
    foreach (cell, node->targetlist) {
        TargetEntry *entry = lfirst(cell);

        if (!mentions(entry->expr, varno, inputs))
            continue;
        if (!only_copies(entry->expr, varno, inputs))
            return false;
        if (!(is_top && entry->resjunk))
            *carried = bms_add_member(*carried, BIT(entry->resno));
    }
    return !mentions(node->qual, varno, inputs);
}

static List *inputs_of(const Plan *node)
{
    switch (nodeTag(node)) {
    case T_Append:
        return ((const Append *)node)->appendplans;
    case T_MergeAppend:
        return ((const MergeAppend *)node)->mergeplans;
    case T_SubqueryScan:
        return list_make1(((const SubqueryScan *)node)->subplan);
    case T_CustomScan:
        return ((const CustomScan *)node)->custom_plans;
    default:
        return list_make2(node->lefttree, node->righttree);
    }
}

/*
 * Searches sibling nodes, which may be NULL, for the scan. Returns the sibling that it is under, if
 * nothing on the way up reads the rank, and otherwise NULL. *carried starts as attributes of the
 * scan, and ends as output attributes of that sibling.
 */
static const Plan *follow(const Plan *scan, List *siblings, bool is_top, Bitmapset **carried)
{
    ListCell *cell;

    foreach (cell, siblings) {
        Plan *node = lfirst(cell);

        if (node == scan)
            return passes_on(node, INDEX_VAR, is_top, carried) ? node : NULL;

        bool is_subquery = node != NULL && IsA(node, SubqueryScan);
        const Plan *input =
            node != NULL ? follow(scan, inputs_of(node), is_subquery, carried) : NULL;
        if (input == NULL)
            continue;

        int side = input == node->righttree ? INNER_VAR : OUTER_VAR;
        int varno = is_subquery ? (int)((Scan *)node)->scanrelid : side;

        /* Attribute 0 is the subquery's whole row. */
        if (is_subquery && !bms_is_empty(*carried))
            *carried = bms_add_member(*carried, BIT(0));
        if (bms_is_empty(*carried) ||
            (!node_reads(node, varno, *carried) && passes_on(node, varno, is_top, carried)))
            return node;
    }
    return NULL;
}

bool stern_pg_reads_rank(const PlannedStmt *statement, const CustomScan *scan, int columns)
{
    List *tops = lcons(statement->planTree, list_copy(statement->subplans));

    /* The rank is the last column, and the ordinality and the whole row after it depend on it. */
    Bitmapset *carried =
        bms_add_range(NULL, BIT(columns), BIT(list_length(scan->custom_scan_tlist)));

    return follow(&scan->scan.plan, tops, true, &carried) == NULL || !bms_is_empty(carried);
}
