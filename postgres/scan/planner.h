/* What the files that plan a set share. Include postgres.h first. */
#ifndef STERN_PG_PLANNER_H
#define STERN_PG_PLANNER_H

#include "nodes/pathnodes.h"

#include "conditions.h"

#pragma GCC visibility push(hidden)

/* ---- relation.c ---- */

/* A set in FROM, as the planner sees it. */
typedef struct stern_pg_set {
    PlannerInfo *root;
    RelOptInfo *rel;
    const stern_function *function;
    FuncExpr *call;
    int columns;
    int attributes; /* with the ordinality */
    bool may_seek;
} stern_pg_set;

/* The call of a function in FROM, or NULL. */
FuncExpr *stern_pg_call_of(const RangeTblEntry *entry);

/* False if the relation is not one of our sets. */
bool stern_pg_describe_set(PlannerInfo *root, RelOptInfo *rel, stern_pg_set *set);

/* The Var of that number; 0 is the whole row. */
Var *stern_pg_attribute(const stern_pg_set *set, int number);

/* Whether the clause can be pushed down, in a scan that has the other relations it names. */
bool stern_pg_pushes_down(const stern_pg_set *set, RestrictInfo *clause,
                          stern_pg_condition *condition);

/* The restriction clauses, and those of a parameterized path. */
List *stern_pg_clauses(const stern_pg_set *set, const ParamPathInfo *parameters);

/* ---- orders.c ---- */

/* As many of the first pathkeys as the set can give, and that order. */
List *stern_pg_keys_to_give(const stern_pg_set *set, List *wanted, stern_order *order);

/* The set's own order, if the query has a use for it, such as a merge join. */
List *stern_pg_natural_keys(const stern_pg_set *set);

/* ---- arguments.c ---- */

typedef enum stern_pg_knowledge {
    STERN_PG_KNOWN,
    STERN_PG_SAMPLED, /* from other relations' columns, whose typical values stand for them */
    STERN_PG_PER_ROW, /* from such columns, with nothing to go by */
    STERN_PG_FIXED    /* the same all through the query, but unknown, like $1 */
} stern_pg_knowledge;

/* What the planner has of a call's arguments. Those that it lacks are STERN_NULL. */
typedef struct stern_pg_arguments {
    stern_pg_knowledge knowledge;
    bool has_null;
    stern_value values[STERN_MAX_ARGUMENTS];
} stern_pg_arguments;

/* The expression's value at planning time, or NULL. root may be NULL too. */
const Const *stern_pg_constant_of(PlannerInfo *root, void *expression);

/* Whether an expression changes with the rows of a relation, of this query or an outer one. */
bool stern_pg_is_per_row(PlannerInfo *root, void *expression);

/* How many combinations of rows the relations have that the arguments name. */
double stern_pg_outer_rows(const PlannerInfo *root, const RelOptInfo *rel);

/* The first takes constants alone. Both are false for a bad argument. */
bool stern_pg_read_constants(stern_context *cx, PlannerInfo *root, const stern_function *function,
                             const FuncExpr *call, stern_pg_arguments *arguments);
bool stern_pg_guess_arguments(stern_context *cx, const stern_pg_set *set,
                              stern_pg_arguments *arguments);

/* ---- estimates.c ---- */

typedef struct stern_pg_estimate {
    double rows;     /* that pass the clauses */
    double made;     /* before those that are only filters */
    double extent;   /* what made may turn out to be, where it is a guess */
    bool is_bounded; /* by another relation's rows, in number or from above */
} stern_pg_estimate;

stern_pg_estimate stern_pg_estimate_rows(const stern_pg_set *set, List *clauses);

static inline bool stern_pg_may_be_endless(stern_pg_estimate estimate)
{
    return estimate.extent >= STERN_PG_TOO_MANY_ROWS;
}

/* ---- statistics.c ---- */

void stern_pg_install_statistics_hook(void);

/* ---- lookups.c ---- */

/* The ParamPathInfo of each set of other relations that gives the set something to seek by. */
List *stern_pg_lookups(const stern_pg_set *set);

/* Whether some plan can make one of those lookups without a full scan that is itself ruled out. */
bool stern_pg_can_look_up(const stern_pg_set *set, List *lookups);

/* The size of the set at which the join's selectivity leaves a lookup's rows per outer row. */
double stern_pg_size_for_join(const stern_pg_set *set, const ParamPathInfo *lookup);

/* ---- plan.c ---- */

Path *stern_pg_make_path(const stern_pg_set *set, ParamPathInfo *parameters,
                         stern_pg_estimate estimate, List *keys, stern_order order);

/* ---- extremes.c ---- */

/* If the only aggregate of a set is a min or a max that it can order by, adds a path of one row. */
void stern_pg_add_extreme(const stern_pg_set *set, RelOptInfo *grouped, Node *having);

#pragma GCC visibility pop

#endif
