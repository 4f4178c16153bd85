/*
 * The costs from which SQLite chooses a join order.
 *
 * SQLite asks for the cost of each table separately, once for each combination of constraints that
 * a join order could make usable. A plan gets the first of these costs that applies to it:
 *
 * - An equality on a column that identifies a row is a lookup, which is cheap.
 * - A set of representations that is known to be short costs as much as it has rows.
 * - A plan that misses a lookup costs more than any table. The set may be huge, and only a
 *   lookup compares n by value, so SQLite should use the lookup whenever a join allows it.
 * - A set that is known to fit in an automatic index is cheap both to scan and to search.
 * - Any other scan is expensive, so that SQLite runs it only once, as the outer loop.
 */
#include "costs.h"

#include <math.h>

#include "index.h"

#define LOOKUP_COST 10

/* The set may be huge, or may have a whole file to check before its first row. */
#define SCAN_COST 1e6
#define SCAN_ROWS 1000

/* A search of an index costs 1 more for this many rows, as its share of building the index. */
#define INDEXED_ROWS_PER_COST 1000

/*
 * A search of a set of unknown size may turn out to be a scan. It is cheaper than a scan only by
 * enough to make SQLite pass us the key when it has to rescan the set anyway.
 */
#define UNCERTAIN_SEARCH_COST (0.75 * SCAN_COST)

/*
 * A set whose n is not a literal is probably opened for each row of another table. If it has more
 * rows than this, it is costed as a little longer than the 2^20 rows that SQLite assumes for a
 * table without statistics. It is then looked up from such a table, which may well be tiny.
 */
#define MAX_ROWS_OF_REPEATED_SCAN 1e4
#define LONG_REPEATED_SCAN_ROWS 0x1p21

/*
 * A constraint whose operand is unknown keeps this fraction of the rows. Two of them that bound the
 * key from both sides keep at most RANGE_ROWS.
 */
#define SELECTIVITY 0.25
#define RANGE_ROWS 10

/* This is more than any other plan costs on the versions of SQLite to which it applies. */
#define UNSAFE_PLAN_ROWS 1e18

/* These make the planner prefer any plan that supplies one more argument. */
#define OMITTED_ARGUMENT_FACTOR 1e20
#define OMITTED_OPTION_FACTOR 1e6

sqlite3_value *stern_sqlite_literal(sqlite3_index_info *info, int constraint)
{
    sqlite3_value *value = NULL;

#if SQLITE_VERSION_NUMBER >= STERN_SQLITE_WITH_LISTS
    if (stern_sqlite_has_lists())
        (void)sqlite3_vtab_rhs_value(info, constraint, &value);
#endif
    (void)info;
    (void)constraint;
    return value != NULL && sqlite3_value_type(value) != SQLITE_NULL ? value : NULL;
}

/* Returns the operand of term k if it is a literal, and otherwise NULL. */
static sqlite3_value *literal_of_term(sqlite3_index_info *info, int k)
{
    for (int constraint = 0; constraint < info->nConstraint; constraint++)
        if (info->aConstraintUsage[constraint].argvIndex == k + 1)
            return stern_sqlite_literal(info, constraint);
    return NULL;
}

/* Returns whether the set seeks by this term on its ordering column, with one of the relations. */
static bool is_on_key(const stern_table *t, const stern_plan_term *term, stern_operator relations)
{
    return term->field == stern_key_column(t->function) &&
           stern_table_seeks_by(t, term->field, term->comparison->relation & relations);
}

/* ---- Estimates ---- */

typedef struct estimate {
    double rows;          /* given the arguments and the literal bounds on the key; -1 if unknown */
    double selectivity;   /* the fraction of those rows that the other constraints keep */
    bool has_lower_bound; /* whether one of the other constraints bounds the key from below */
    bool has_upper_bound;
    bool fits_in_index;
    stern_scan_profile profile; /* only for a huge set whose plan misses a lookup */
} estimate;

static const estimate no_estimate = {.rows = -1, .selectivity = 1};

/* A bad argument gives no estimate, but no error either, because the scan may never run. */
static int estimate_rows(const stern_table *t, const stern_plan *plan, sqlite3_index_info *info,
                         bool needs_profile, estimate *e)
{
    stern_value arguments[STERN_MAX_ARGUMENTS] = {{.type = STERN_NULL}};
    stern_sqlite_query query = {.query.function = t->function};
    stern_sqlite_context context;
    stern_context *cx = stern_sqlite_begin(&context, t->db, t->function->name);

    *e = no_estimate;
    for (int k = 0; k < plan->count && cx->status == STERN_OK; k++) {
        const stern_plan_term *term = &plan->terms[k];
        sqlite3_value *value = term->is_literal ? literal_of_term(info, k) : NULL;

        if (k < plan->arguments) {
            if (value != NULL)
                stern_sqlite_read_one(cx, &t->function->arguments[k], value, &arguments[k]);
        } else if (value != NULL && is_on_key(t, term, term->comparison->relation)) {
            stern_sqlite_narrow(cx, t, &query, term, value);
        } else if (stern_table_seeks_by(t, term->field, term->comparison->relation)) {
            e->selectivity *= SELECTIVITY;
            e->has_lower_bound |= is_on_key(t, term, STERN_GT | STERN_GE);
            e->has_upper_bound |= is_on_key(t, term, STERN_LT | STERN_LE);
        }
    }
    if (cx->status == STERN_OK) {
        e->rows = stern_query_extent(cx, &query.query, arguments);
        e->fits_in_index = stern_sqlite_index_fits(t, arguments, e->rows);
    }
    if (needs_profile && e->rows >= STERN_HOPELESS_ROWS &&
        !stern_query_profile(cx, &query.query, arguments, &e->profile))
        e->profile = (stern_scan_profile){.start = 0, .rows = INFINITY};
    stern_sqlite_end(&context);
    if (cx->status == STERN_NO_MEMORY)
        return SQLITE_NOMEM;
    return cx->status == STERN_STOPPED ? SQLITE_INTERRUPT : SQLITE_OK;
}

int stern_sqlite_estimate_index(const stern_table *t, const stern_plan *plan,
                                sqlite3_index_info *info, double *rows)
{
    bool is_known = plan->arguments > 0 && stern_sqlite_plan_allows_index(t, plan);
    estimate e = no_estimate;

    for (int k = 0; k < plan->arguments; k++)
        is_known &= plan->terms[k].is_literal;

    int rc = is_known ? estimate_rows(t, plan, info, false, &e) : SQLITE_OK;
    *rows = e.fits_in_index ? e.rows : -1;
    return rc;
}

/* ---- Choosing between two sets that could each look the other up ---- */

/*
 * One of the two must be scanned, although both plans cost more than any table. SQLite keeps a row
 * count as a logarithm with eight steps for each power of two, so the counts from 2^50 to 2^63 give
 * us 104 levels by which to rank such plans. The set with the lower level is scanned.
 *
 * The levels are assigned in this order:
 *
 * 1. A set that can be read to its end gets a level from its size alone.
 * 2. A huge set that gives the query's order gets the next level.
 * 3. Any other huge set gets a level from its start class, and then from its size class. A higher
 *    start gives a lower level, because a scan of the other set might never get that far.
 */
#define READABLE_LEVELS 21 /* one for each power of 4 up to STERN_HOPELESS_ROWS */
#define START_CLASSES 27

/*
 * A set is in size class 0 below STERN_HUGE_ROWS, in class 1 below VAST_ROWS, and otherwise in 2.
 */
#define SIZE_CLASSES 3
#define VAST_ROWS 0x1p96

/*
 * A scan from 0 soon reaches any start of up to NEAR_START_BITS bits, so those starts share a
 * class. Each further class reaches START_CLASS_RATIO times as many bits as the one before.
 */
#define NEAR_START_BITS 24
#define START_CLASS_RATIO 1.2

_Static_assert(READABLE_LEVELS + 1 + START_CLASSES * SIZE_CLASSES <= 104, "too many levels");

static double rows_at_level(int level)
{
    return (double)((uint64_t)(8 + level % 8) << (47 + level / 8));
}

/* Returns 0 for a start far below zero, 1 for one near zero, and more for a higher one. */
static int start_class(double start)
{
    double bound = NEAR_START_BITS;
    int number = 1;

    if (start < -bound)
        return 0;
    for (; start > bound && number < START_CLASSES - 1; number++)
        bound *= START_CLASS_RATIO;
    return number;
}

static int level_of_full_scan(const stern_plan *plan, const estimate *e)
{
    double rows = e->rows < 0 ? STERN_MAX_GUESS : e->rows;
    int level = 0;

    if (e->has_upper_bound && rows > SCAN_ROWS)
        rows = SCAN_ROWS;
    if (rows < STERN_HOPELESS_ROWS) {
        for (int64_t left = (int64_t)rows; left > 0; left /= 4)
            level++;
        return level;
    }

    /* If this set gives the query's order, a scan of the other would have to be sorted whole. */
    if (plan->order.by_key != 0 || plan->order.by_weight != 0)
        return READABLE_LEVELS;

    int size_class = (e->profile.rows >= STERN_HUGE_ROWS) + (e->profile.rows >= VAST_ROWS);
    int higher_classes = START_CLASSES - 1 - start_class(e->profile.start);
    return READABLE_LEVELS + 1 + higher_classes * SIZE_CLASSES + size_class;
}

/* ---- Costs ---- */

/*
 * Unless it passes whole lists, SQLite runs "rep IN (12)" as "rep = 12", which loses the row '012'.
 * An IN looks just like a join there, so we discourage both. A constant has no other plan, so it is
 * still looked up.
 */
static bool may_lose_numbers(const stern_table *t, const stern_plan_term *term,
                             const sqlite3_index_info *info)
{
    return term->field == 0 && term->comparison->relation == STERN_EQ &&
           t->function->reps_look_like_numbers &&
           (!stern_sqlite_has_lists() || info->nConstraint > STERN_SQLITE_MAX_LISTS);
}

static bool is_unique_lookup(const stern_table *t, const stern_plan_term *term)
{
    return term->comparison->relation == STERN_EQ &&
           stern_table_seeks_by(t, term->field, STERN_EQ) &&
           term->field != stern_weight_column(t->function);
}

static void set_cost(sqlite3_index_info *info, double cost, double rows)
{
    info->estimatedCost = cost;
    info->estimatedRows = rows < 1 ? 1 : (sqlite3_int64)rows;
}

static void cost_short_listing(const stern_plan *plan, const stern_plan_facts *facts,
                               const estimate *e, sqlite3_index_info *info)
{
    double rows = e->rows * e->selectivity;

    if (e->has_lower_bound && e->has_upper_bound && rows > RANGE_ROWS)
        rows = RANGE_ROWS;
    if (facts->misses_a_lookup && !plan->terms[0].is_literal && rows > MAX_ROWS_OF_REPEATED_SCAN)
        rows = LONG_REPEATED_SCAN_ROWS;
    set_cost(info, LOOKUP_COST + rows, rows);
}

/*
 * A scan counts for no more than SCAN_ROWS, so that SQLite prefers it whenever a long table has an
 * index to search. Only that plan can stop early under ORDER BY and LIMIT.
 */
static void cost_indexed_set(const stern_plan_facts *facts, bool has_key, sqlite3_index_info *info)
{
    double search_cost = LOOKUP_COST + facts->indexed_rows / INDEXED_ROWS_PER_COST;
    double scan_rows = facts->indexed_rows < SCAN_ROWS ? facts->indexed_rows : SCAN_ROWS;

    if (has_key)
        set_cost(info, facts->misses_an_index_key ? 2 * search_cost : search_cost, 1);
    else
        set_cost(info, 2 * LOOKUP_COST + scan_rows, scan_rows);
}

static int cost_scan(const stern_table *t, const stern_plan *plan, const stern_plan_facts *facts,
                     sqlite3_index_info *info)
{
    bool lists_reps = stern_table_seeks_by(t, 0, STERN_PREFIX);
    bool reads_file = t->function->arguments[0].type == STERN_FILE;
    bool has_key = stern_sqlite_key_columns(t, plan) != 0;
    estimate e = no_estimate;
    int rc = SQLITE_OK;

    if (lists_reps || reads_file || facts->misses_a_lookup)
        rc = estimate_rows(t, plan, info, facts->misses_a_lookup, &e);
    if (lists_reps && e.rows >= 0 && e.rows < SCAN_COST) {
        cost_short_listing(plan, facts, &e, info);
    } else if (facts->misses_a_lookup) {
        double rows = rows_at_level(level_of_full_scan(plan, &e));

        set_cost(info, rows, rows);
    } else if (facts->indexed_rows >= 0) {
        cost_indexed_set(facts, has_key, info);
    } else {
        bool is_search = has_key && !facts->misses_an_index_key;
        double rows = e.rows >= 0 && e.rows < SCAN_ROWS ? e.rows : SCAN_ROWS;

        set_cost(info, is_search ? UNCERTAIN_SEARCH_COST : SCAN_COST, rows);
    }
    return rc;
}

int stern_sqlite_cost_plan(const stern_table *t, const stern_plan *plan,
                           const stern_plan_facts *facts, sqlite3_index_info *info)
{
    bool is_lookup = false;
    bool is_unsafe = false;
    int rc = SQLITE_OK;

    for (const stern_plan_term *term = plan->terms; term < plan->terms + plan->count; term++) {
        is_lookup |= is_unique_lookup(t, term);
        is_unsafe |= may_lose_numbers(t, term, info);
    }
    if (is_unsafe)
        set_cost(info, UNSAFE_PLAN_ROWS, UNSAFE_PLAN_ROWS);
    else if (is_lookup)
        set_cost(info, LOOKUP_COST, 1);
    else
        rc = cost_scan(t, plan, facts, info);

    for (int k = plan->arguments; k < stern_table_required_arguments(t); k++)
        info->estimatedCost *= OMITTED_ARGUMENT_FACTOR;

    /* SQLite compares one scan without the optional argument to an OR whose branches supply it. */
    if (plan->arguments < t->arguments)
        info->estimatedCost *= OMITTED_OPTION_FACTOR;
    return rc;
}
