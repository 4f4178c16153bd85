/* Estimates of a query's rows, for a host's planner and for its warning about a huge set. */
#ifndef STERN_PLANNING_H
#define STERN_PLANNING_H

#include "stern_query.h"

/*
 * No estimate is greater than this. No query reads so many rows, and a planner can still multiply
 * such numbers without overflow.
 */
#define STERN_HUGE_ROWS 1e18

/*
 * No guess for an unknown n is greater than this. A larger one would make PostgreSQL JIT-compile
 * small queries.
 */
#define STERN_MAX_GUESS 1e5

/* Estimates how many rows the query selects, in the same way as stern_function.estimate. */
double stern_query_estimate(stern_context *cx, const stern_query *query,
                            const stern_value *arguments);

/*
 * Returns a more pessimistic estimate, for deciding whether a set may be too large to read. A guess
 * from the width is not limited to STERN_MAX_GUESS, and a range with an unknown start is taken to
 * start at 0.
 */
double stern_query_extent(stern_context *cx, const stern_query *query,
                          const stern_value *arguments);

/*
 * What a planner compares when two sets that are too large to read are joined on their key
 * columns. It should scan the set with the greater start, and look its rows up in the other, since
 * a scan of the other might never reach the first match. If the starts are equal, it should scan
 * the set with fewer rows.
 */
typedef struct stern_scan_profile {
    /*
     * The key of the first row on a logarithmic scale: 0 for 0, k + 1 for 2^k, and
     * linear in between. It is negated for a negative value, and again for a descending scan. It is
     * infinity if there are no rows.
     */
    double start;
    double rows; /* not limited to STERN_HUGE_ROWS, and possibly infinity */
} stern_scan_profile;

/*
 * Fills in the profile of a query. Returns false on failure. It also returns false, without a
 * failure, if the set cannot seek, or if an argument is unknown or too long to examine quickly.
 */
bool stern_query_profile(stern_context *cx, const stern_query *query, const stern_value *arguments,
                         stern_scan_profile *profile);

/*
 * This is a more exact test than the profile, for a planner that can see both sets of such a join.
 * Returns whether a scan of the other set would read more than 10^7 rows before it reached the key
 * of this set's 100th row, or its first key of more than 1024 bits. That happens if this set starts
 * much higher, or is much sparser. Both scans are in the direction of query->order. The result is
 * false where there is no profile.
 */
bool stern_query_outpaces(stern_context *cx, const stern_query *query, const stern_value *arguments,
                          const stern_query *other, const stern_value *other_arguments);

/* A scan with more rows than this still to return is assumed to be a mistake. */
#define STERN_HOPELESS_ROWS 1e12

/* A host calls stern_query_warning once a scan has returned this many rows. */
#define STERN_ROWS_BEFORE_WARNING 1000000

/*
 * Returns a message if the scan is nowhere near its end, and otherwise NULL. The host puts the
 * function's name before the message, and the function's advice after it.
 */
const char *stern_query_warning(stern_context *cx, stern_rows *rows);

#endif
