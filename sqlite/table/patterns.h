/* Terms on the column rep. SQLite checks each of them again, so a scan may return extra rows. */
#ifndef STERN_SQLITE_PATTERNS_H
#define STERN_SQLITE_PATTERNS_H

#include "plan_format.h"

/*
 * A scan opens the set once for each of these patterns, and each such opening is called a pass. If
 * there are no patterns, it makes a single pass.
 */
typedef struct stern_passes {
    const stern_pattern *patterns;
    size_t count;

    /* If the hint has a prefix, a final pass returns every row that no earlier pass returned. */
    stern_pattern hint;
    bool is_huge; /* whether the final pass could never finish */
} stern_passes;

/*
 * Narrows the query by the terms that are certain to rule rows out, and turns an IN list or a hint
 * into passes. Returns false on failure.
 */
bool stern_sqlite_read_patterns(stern_context *cx, const stern_plan *plan, sqlite3_value **values,
                                const stern_value *arguments, stern_query *query,
                                stern_passes *passes);

bool stern_sqlite_rep_matches(stern_pattern pattern, stern_text rep);

#endif
