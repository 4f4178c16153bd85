/*
 * Declarations for the files that plan the custom scan. scan.h has an overview, and defines the
 * terms "set", "huge" and "lookup". A set's key is the column that it is naturally ordered by,
 * which is n or rank. Include postgres.h first.
 */
#ifndef STERN_PG_PLANNER_H
#define STERN_PG_PLANNER_H

#include "scan.h"

#pragma GCC visibility push(hidden)

/* ---- relation.c ---- */

/* A call to one of our set-returning functions in FROM, as the planner sees it. */
typedef struct stern_pg_set {
    PlannerInfo *root;
    RelOptInfo *rel;
    const stern_function *function;
    FuncExpr *call;
    int columns;
    int attributes;             /* the columns, plus one for WITH ORDINALITY */
    bool may_seek;              /* whether clauses and descending orders can be pushed down */
    struct stern_pg_size *size; /* NULL until estimates.c has computed it */
} stern_pg_set;

/* Returns the catalog entry if this is a call to one of our sets alone, and otherwise NULL. */
const stern_function *stern_pg_set_in(const RangeTblEntry *entry);

/* Returns the relation's description, or NULL if it is not one of our sets. rel may be NULL. */
stern_pg_set *stern_pg_find_set(PlannerInfo *root, RelOptInfo *rel);

/* Makes a Var for one of the set's attributes. Attribute 0 is the whole row. */
Var *stern_pg_attribute(const stern_pg_set *set, int number);

/*
 * Returns whether a clause can be pushed down, and if so fills in the condition. A join clause can
 * be pushed down only in a path that is parameterized by the other relations that it mentions.
 */
bool stern_pg_can_push_down(const stern_pg_set *set, RestrictInfo *clause,
                            stern_pg_condition *condition);

/* ---- orders.c ---- */

/* Returns the longest prefix of the query's pathkeys that the set can produce, and that order. */
List *stern_pg_query_keys(const stern_pg_set *set, stern_order *order);

/* Returns whether the set can produce the query's first pathkey, and no other relation can. */
bool stern_pg_is_sole_source_of_order(const stern_pg_set *set);

/*
 * Returns the pathkeys of the set's natural order, if the query has a use for them, such as a merge
 * join.
 */
List *stern_pg_natural_keys(const stern_pg_set *set);

/* ---- arguments.c ---- */

/* How much the planner knows about the values of a call's arguments. */
typedef enum stern_pg_knowledge {
    STERN_PG_KNOWN,   /* they are constants */
    STERN_PG_SAMPLED, /* they come from a table, and typical values replace them */
    STERN_PG_PER_ROW, /* they come from a table, and nothing is known of its values */
    STERN_PG_FIXED    /* they are unknown, like $1, but take only one value or a few */
} stern_pg_knowledge;

/* A call's arguments at planning time. An argument whose value is unknown is STERN_NULL. */
typedef struct stern_pg_arguments {
    stern_pg_knowledge knowledge;
    bool has_null; /* whether an argument is the constant NULL, so that there are no rows */
    stern_value values[STERN_MAX_ARGUMENTS];
} stern_pg_arguments;

/* Returns whether an expression refers to a column of this query or of an outer one. */
bool stern_pg_is_per_row(PlannerInfo *root, void *expression);

/* Returns the product of the sizes of the relations that a set's lateral arguments refer to. */
double stern_pg_outer_rows(const PlannerInfo *root, const RelOptInfo *rel);

/* Reads the arguments that are constants. Returns false if one is invalid. root may be NULL. */
bool stern_pg_read_constants(stern_context *cx, PlannerInfo *root, const stern_function *function,
                             const FuncExpr *call, stern_pg_arguments *arguments);
/* Does the same, and then fills in typical values for the other arguments where it can. */
bool stern_pg_guess_arguments(stern_context *cx, const stern_pg_set *set,
                              stern_pg_arguments *arguments);

/* ---- estimates.c ---- */

/* The estimate for one way of scanning a set. */
typedef struct stern_pg_estimate {
    ParamPathInfo *parameters; /* NULL if the scan needs no other relation */
    double rows;               /* rows that pass all the clauses */
    double fetched;            /* rows that the set produces, before the filters */
    double worst_case;         /* what fetched could plausibly be, if it is only a guess */
    bool is_bounded;           /* whether a clause limits the rows, however large the set is */
    bool is_last_resort;       /* whether any plan with lookups must be preferred to this scan */
} stern_pg_estimate;

/* Estimates a scan with the restriction clauses, and with the join clauses of parameters. */
stern_pg_estimate stern_pg_estimate_scan(stern_pg_set *set, ParamPathInfo *parameters);

static inline bool stern_pg_may_be_huge(stern_pg_estimate estimate)
{
    return estimate.worst_case >= STERN_PG_TOO_MANY_ROWS;
}

/* Applies stern_query_outpaces to two sets, which must both have been estimated. */
bool stern_pg_outpaces(const stern_pg_set *set, const stern_pg_set *other);

/* ---- statistics.c ---- */

void stern_pg_install_statistics_hook(void);

/* ---- lookups.c ---- */

/* Returns a ParamPathInfo for each group of relations whose join clauses the set can seek by. */
List *stern_pg_lookups(const stern_pg_set *set);

/*
 * Returns the lookups whose outer relations can be read before this set. waiting lists the sets
 * that are in turn waiting for this one, and is NULL except in recursive calls.
 */
List *stern_pg_usable_lookups(const stern_pg_set *set, List *lookups, Relids waiting);

/*
 * Two huge sets that are joined to each other have no usable lookups, so one must be scanned.
 * Returns whether that should be the other one, because a scan of this set would take too long to
 * reach its rows. Call this only if stern_pg_usable_lookups has found none.
 */
bool stern_pg_is_outpaced(const stern_pg_set *set, List *lookups);

/*
 * The planner takes the size of a join to be the product of its inputs' sizes and a selectivity.
 * Returns the size of the set for which that agrees with the lookup that has the fewest rows.
 */
double stern_pg_size_for_join(const stern_pg_set *set, List *lookups);

/* ---- plan.c ---- */

/* Makes and costs a CustomPath. keys are the pathkeys that correspond to order. */
Path *stern_pg_make_path(const stern_pg_set *set, stern_pg_estimate estimate, List *keys,
                         stern_order order);

/* ---- extremes.c ---- */

/*
 * If the query's only aggregate is a min or max of a column that the set can order by, replaces the
 * paths of the grouped relation with one that reads a single row.
 */
void stern_pg_add_extreme(stern_pg_set *set, RelOptInfo *grouped, Node *having);

#pragma GCC visibility pop

#endif
