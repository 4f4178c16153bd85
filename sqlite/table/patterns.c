/*
 * This file turns the terms on the column rep into prefixes by which a set can seek.
 *
 * Only a TEXT operand narrows a scan. Which rows an operand of another type equals depends on
 * affinities that only SQLite knows.
 */
#include "patterns.h"

#include <string.h>

#include "lists.h"

/* A set with fewer rows is quick to read whole, so a hint does not change its order. */
#define MIN_REORDERED_ROWS 10000

/* No longer list would fit in memory. The limit is exact both as a double and as any size_t. */
#define LONGEST_LIST INT32_MAX

bool stern_sqlite_rep_matches(stern_pattern pattern, stern_text rep)
{
    return (pattern.is_whole ? rep.size == pattern.prefix.size : rep.size >= pattern.prefix.size) &&
           memcmp(rep.data, pattern.prefix.data, pattern.prefix.size) == 0;
}

/* Reads the pattern of a term. Returns false on failure, and if the value is not TEXT. */
static bool read_pattern(stern_context *cx, const stern_plan_term *term, sqlite3_value *value,
                         stern_pattern *pattern)
{
    pattern->is_whole = true;
    if (!stern_sqlite_copy_text(cx, value, &pattern->prefix))
        return false;
    if (term->comparison->wildcards != NULL)
        *pattern = stern_pattern_before(pattern->prefix, term->comparison->wildcards);
    return true;
}

static bool is_on_rep(const stern_plan_term *term, stern_operator relations)
{
    return term->field == 0 && (term->comparison->relation & relations);
}

/*
 * Pairs a lower bound with each upper bound, and narrows the query to their common prefix. SQLite
 * derives such pairs from LIKE and GLOB.
 */
static void match_range(stern_context *cx, const stern_plan *plan, sqlite3_value **values,
                        stern_text low, stern_query *query)
{
    stern_text high;

    for (int k = plan->arguments; k < plan->count; k++)
        if (is_on_rep(&plan->terms[k], STERN_LT | STERN_LE) &&
            stern_sqlite_copy_text(cx, values[k], &high))
            stern_query_match(
                query, stern_pattern_between(low, high, is_on_rep(&plan->terms[k], STERN_LT)));
}

/*
 * Makes one pass for each member of an IN list. A list that is longer than the set is left to
 * SQLite, because scanning the set is then cheaper than reading the list.
 */
static void pass_over_list(stern_context *cx, const stern_plan_term *term, sqlite3_value *list,
                           double rows, stern_query *query, stern_passes *passes)
{
    size_t most = rows >= 0 && rows < LONGEST_LIST ? (size_t)rows : LONGEST_LIST;
    size_t count = stern_sqlite_count_members(cx, term, list, most + 1);

    if (count > most)
        return;

    stern_pattern *patterns = stern_allocate_array(cx, count, sizeof *patterns);
    if (patterns == NULL || cx->status != STERN_OK)
        return;
    count = 0;
    STERN_EACH_MEMBER (member, cx, term, list)
        if (sqlite3_value_type(member) != SQLITE_NULL &&
            !read_pattern(cx, term, member, &patterns[count++]))
            return;
    passes->patterns = patterns;
    passes->count = count;
    query->is_empty |= count == 0;
}

/*
 * A hint may not drop rows, but if the plan promised no order, the matching rows can come first. If
 * the hint is really in a WHERE clause, a LIMIT can then end the scan before the other rows.
 */
static void put_first(stern_pattern pattern, double rows, const stern_query *query,
                      stern_passes *passes)
{
    if (rows < MIN_REORDERED_ROWS || (query->pattern.prefix.data != NULL &&
                                      stern_sqlite_rep_matches(pattern, query->pattern.prefix)))
        return;

    bool is_ordered = query->order.by_key != 0 || query->order.by_weight != 0;
    passes->hint = pattern;
    passes->is_huge = rows >= STERN_HOPELESS_ROWS;
    passes->patterns = &passes->hint;
    passes->count = is_ordered ? 0 : 1;
}

bool stern_sqlite_read_patterns(stern_context *cx, const stern_plan *plan, sqlite3_value **values,
                                const stern_value *arguments, stern_query *query,
                                stern_passes *passes)
{
    stern_pattern hint = {{"", 0}, false};
    stern_pattern pattern;
    int list = -1;

    for (int k = plan->arguments; k < plan->count; k++) {
        const stern_plan_term *term = &plan->terms[k];

        if (term->field != 0 || is_on_rep(term, STERN_LT | STERN_LE))
            continue;
        if (term->is_list)
            list = k;
        else if (!read_pattern(cx, term, values[k], &pattern))
            query->is_empty |= sqlite3_value_type(values[k]) == SQLITE_NULL && !term->is_hint;
        else if (is_on_rep(term, STERN_GT | STERN_GE))
            match_range(cx, plan, values, pattern.prefix, query);
        else if (!term->is_hint)
            stern_query_match(query, pattern);
        else if (pattern.prefix.size > hint.prefix.size)
            hint = pattern;
    }
    if (cx->status != STERN_OK || (list < 0 && hint.prefix.size == 0))
        return cx->status == STERN_OK;

    double rows = stern_query_extent(cx, &(stern_query){.function = query->function}, arguments);
    if (list >= 0 && cx->status == STERN_OK)
        pass_over_list(cx, &plan->terms[list], values[list], rows, query, passes);
    else
        put_first(hint, rows, query, passes);
    return cx->status == STERN_OK;
}
