/*
 * Tells the planner how many distinct values a set's columns have. It uses that number to estimate
 * the sizes of joins and hash tables.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_statistic.h"
#include "utils/rel.h"
#include "utils/selfuncs.h"

#include "planner.h"

static get_relation_stats_hook_type next_hook;

/* Makes a row of pg_statistic that has a number of distinct values and no other statistics. */
static HeapTuple with_distinct_values(double count)
{
    Datum values[Natts_pg_statistic] = {0};
    bool nulls[Natts_pg_statistic];
    Relation catalog = table_open(StatisticRelationId, AccessShareLock);

    for (int k = 0; k < Natts_pg_statistic; k++)
        nulls[k] = k + 1 >= Anum_pg_statistic_stanumbers1;
    values[Anum_pg_statistic_stadistinct - 1] = Float4GetDatum((float4)Min(count, 1e30));

    HeapTuple row = heap_form_tuple(RelationGetDescr(catalog), values, nulls);
    table_close(catalog, AccessShareLock);
    return row;
}

/*
 * The first column of a set that can seek is unique within one scan, and so is its key. A set with
 * lateral arguments is scanned once for each outer row. Ranks repeat from scan to scan, but the
 * integers or representations in the first column are assumed not to.
 */
static bool describe_keys(PlannerInfo *root, RangeTblEntry *entry, AttrNumber number,
                          VariableStatData *statistics)
{
    const stern_function *function = stern_pg_set_in(entry);
    const RelOptInfo *rel = statistics->rel;

    if (function != NULL && number >= 1) {
        bool identifies_row = number == 1 && function->seek != NULL;

        /* If the server is looking into a subquery, rel belongs to the outer query instead. */
        if (identifies_row && rel != NULL && (int)rel->relid < root->simple_rel_array_size &&
            root->simple_rte_array[rel->relid] == entry && !bms_is_empty(rel->lateral_relids)) {
            statistics->statsTuple =
                with_distinct_values(rel->tuples * stern_pg_outer_rows(root, rel));
            statistics->freefunc = heap_freetuple;
            return true;
        }
        statistics->isunique |= identifies_row || number - 1 == stern_key_column(function);
    }
    return next_hook != NULL && next_hook(root, entry, number, statistics);
}

void stern_pg_install_statistics_hook(void)
{
    next_hook = get_relation_stats_hook;
    get_relation_stats_hook = describe_keys;
}
