/*
 * Estimates how many rows a scan of a set returns.
 *
 * This takes two steps. First the core counts the rows of the set, given the arguments and the
 * clauses whose operands are constants. Then, for each path, the remaining clauses are applied to
 * that count as selectivities or as limits.
 *
 * Where the count is a guess, there are two figures. The expected size is modest, so that small
 * queries get low costs and are not JIT-compiled. The worst case decides whether the set must be
 * treated as huge. An invalid argument raises no error here, since the scan may never run.
 */
#include "postgres.h"

#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"

#include "planner.h"

/* These are the server's own defaults for the length of an array and the rows of a function. */
#define UNKNOWN_ARRAY_LENGTH 10
#define UNKNOWN_ROWS 1000

/*
 * These are our guesses for the rows of a set whose arguments are another relation's columns, and
 * for the rows between two bounds that are such columns.
 */
#define PER_ROW_ROWS 100
#define RANGE_ROWS 10

#define LOWER_BOUND (STERN_GT | STERN_GE)
#define UPPER_BOUND (STERN_LT | STERN_LE)

/* Implements SupportRequestRows, which also serves calls that are not planned as a custom scan. */
Datum stern_pg_support(FunctionCallInfo fcinfo)
{
    SupportRequestRows *request = (SupportRequestRows *)PG_GETARG_POINTER(0);
    bool is_wanted = IsA(request, SupportRequestRows) && is_funcclause(request->node);
    const stern_function *function = is_wanted ? stern_pg_catalog_set(request->funcid) : NULL;
    stern_pg_arguments arguments;
    stern_context cx;
    double rows = -1;

    if (function == NULL)
        PG_RETURN_POINTER(NULL);
    stern_begin(&cx, &stern_pg_host, CurrentMemoryContext, function->name, NULL, 0);
    if (stern_pg_read_constants(&cx, request->root, function, (FuncExpr *)request->node,
                                &arguments))
        rows = arguments.has_null ? 0 : function->estimate(&cx, arguments.values);
    stern_end(&cx);
    request->rows = clamp_row_est(rows);
    PG_RETURN_POINTER(rows >= 0 ? request : NULL);
}

/* The size of a set, given its arguments and the pushed-down clauses with constant operands. */
typedef struct stern_pg_size {
    double expected;
    double worst_case;
    stern_pg_arguments arguments;
    stern_query query;
    List *other_clauses; /* the restriction clauses that are not in the query */
} stern_pg_size;

/* The estimated effect of the clauses that the core cannot evaluate at planning time. */
typedef struct clause_effects {
    double max_rows;         /* the number of keys that an equality or an IN list names */
    Selectivity pushed;      /* of the other clauses that the set seeks by */
    Selectivity filtered;    /* of the clauses that are checked row by row */
    unsigned per_row_bounds; /* the operators that compare the key with another relation's column */
    bool has_upper_bound;    /* whether the key has an upper bound of unknown value */
} clause_effects;

/* Adds a clause to the query if the set can seek by it and all its operands are constants. */
static bool add_if_constant(stern_context *cx, const stern_pg_set *set, RestrictInfo *clause,
                            stern_query *query)
{
    stern_pg_condition condition;
    ListCell *cell;

    if (!stern_pg_can_push_down(set, clause, &condition) || condition.is_partial)
        return false;
    foreach (cell, condition.operands) {
        stern_pg_operand *operand = lfirst(cell);

        operand->value = (Expr *)estimate_expression_value(set->root, (Node *)operand->value);
        if (!IsA(operand->value, Const))
            return false;
    }
    stern_pg_add_condition(cx, query, &condition, NULL);
    return true;
}

static void add_effect(const stern_pg_set *set, const stern_pg_condition *condition,
                       clause_effects *effects)
{
    int key = stern_key_column(set->function);
    bool is_per_row = false;
    double members = 0;
    ListCell *cell;

    foreach (cell, condition->operands) {
        const stern_pg_operand *operand = lfirst(cell);

        is_per_row |= stern_pg_is_per_row(set->root, operand->value);
        members += operand->is_array ? UNKNOWN_ARRAY_LENGTH : 1;
    }

    if (condition->is_partial) {
        effects->filtered *= Min(members * DEFAULT_EQ_SEL, 1);
    } else if (condition->comparison != STERN_EQ) {
        effects->pushed *= DEFAULT_INEQ_SEL;
        if (condition->column == key) {
            effects->per_row_bounds |= is_per_row ? condition->comparison : 0;
            effects->has_upper_bound |= (condition->comparison & UPPER_BOUND) != 0;
        }
    } else if (condition->column == key || condition->column == 0) {
        /* Both the key and the first column are unique. */
        effects->max_rows = Min(effects->max_rows, members);
    } else {
        effects->pushed *= DEFAULT_EQ_SEL;
    }
}

static clause_effects effects_of(const stern_pg_set *set, List *clauses)
{
    clause_effects effects = {.max_rows = STERN_HUGE_ROWS, .pushed = 1, .filtered = 1};
    stern_pg_condition condition;
    List *filters = NIL;
    ListCell *cell;

    foreach (cell, clauses)
        if (stern_pg_can_push_down(set, lfirst(cell), &condition))
            add_effect(set, &condition, &effects);
        else
            filters = lappend(filters, lfirst(cell));
    effects.filtered *=
        clauselist_selectivity(set->root, filters, (int)set->rel->relid, JOIN_INNER, NULL);
    return effects;
}

/*
 * Returns whether the set is in the hashed form of an EXISTS subquery. The planner costs both a
 * correlated subplan, which looks rows up, and a hashed one, which reads the whole set. We can
 * recognize the second by its target list, which the planner builds without column names.
 */
static bool may_be_hashed_whole(const stern_pg_set *set)
{
    ListCell *cell;

    foreach (cell, set->root->parent_root != NULL ? set->root->parse->targetList : NIL) {
        const TargetEntry *entry = lfirst(cell);
        int column = stern_pg_column_of(set->function, (int)set->rel->relid, entry->expr);

        if (entry->resname == NULL && !entry->resjunk && column >= 0 &&
            (set->function->columns[column].pushable_operators & STERN_EQ))
            return true;
    }
    return false;
}

/*
 * Returns the size to assume for a set that may be huge. A large guess would make small queries
 * costly enough to be JIT-compiled. That does not apply under a LIMIT, which scales the cost down,
 * or in a hashed subplan that we want the planner to reject.
 */
static double rows_to_assume(const stern_pg_set *set)
{
    if (may_be_hashed_whole(set))
        return STERN_HUGE_ROWS;
    return set->root->tuple_fraction >= 1 ? STERN_MAX_GUESS : UNKNOWN_ROWS;
}

/*
 * Returns whether the set lists the representations of a smallint or an integer. Those are few
 * enough to read, even at a width that would make the set huge for a larger n.
 */
static bool lists_a_short_integer(const stern_pg_set *set)
{
    Oid type = getBaseType(exprType(linitial(set->call->args)));

    return stern_pg_has_ranks(set->function) && (type == INT2OID || type == INT4OID);
}

/* Sets the expected and worst-case sizes. The core returns a negative count if it cannot tell. */
static void count_rows(stern_context *cx, const stern_pg_set *set, stern_pg_size *size)
{
    stern_pg_knowledge knowledge = size->arguments.knowledge;
    bool can_seek = set->function->seek != NULL;
    double rows = stern_query_estimate(cx, &size->query, size->arguments.values);
    double extent = can_seek ? stern_query_extent(cx, &size->query, size->arguments.values) : -1;

    if (knowledge == STERN_PG_FIXED && can_seek && (extent < 0 || extent >= STERN_MAX_GUESS)) {
        /* An unknown argument such as $1 may well make the set huge. */
        size->expected = Max(rows, rows_to_assume(set));
        size->worst_case = STERN_HUGE_ROWS;
    } else if (knowledge == STERN_PG_PER_ROW) {
        size->expected = rows >= 0 ? rows : PER_ROW_ROWS;
        size->worst_case = extent < 0 || lists_a_short_integer(set) ? size->expected : extent;
    } else {
        /* Only the largest sample was measured, and the other rows may give much smaller sets. */
        double limit = knowledge == STERN_PG_SAMPLED ? STERN_MAX_GUESS : STERN_HUGE_ROWS;

        size->expected = rows >= 0 ? Min(rows, limit) : UNKNOWN_ROWS;
        size->worst_case = extent < 0 ? size->expected : extent;
    }
}

/* This may count the rows of the set, so it is done only once for each relation. */
static stern_pg_size *estimate_size(const stern_pg_set *set)
{
    stern_pg_size *size = palloc0(sizeof *size);
    stern_context cx;
    ListCell *cell;

    stern_begin(&cx, &stern_pg_host, CurrentMemoryContext, set->function->name, NULL, 0);
    bool is_valid = stern_pg_guess_arguments(&cx, set, &size->arguments);

    size->query.function = set->function;
    foreach (cell, set->rel->baserestrictinfo)
        if (!add_if_constant(&cx, set, lfirst(cell), &size->query))
            size->other_clauses = lappend(size->other_clauses, lfirst(cell));

    /* The arguments and the query stay in the planner's memory. The rest is released. */
    stern_mark mark = cx.top;
    if (is_valid && !size->arguments.has_null)
        count_rows(&cx, set, size);
    stern_release(&cx, &mark);
    return size;
}

stern_pg_estimate stern_pg_estimate_scan(stern_pg_set *set, ParamPathInfo *parameters)
{
    if (set->size == NULL)
        set->size = estimate_size(set);

    const stern_pg_size *size = set->size;
    List *join_clauses = parameters != NULL ? parameters->ppi_clauses : NIL;
    clause_effects effects = effects_of(set, list_concat_copy(size->other_clauses, join_clauses));
    bool is_huge = size->worst_case >= STERN_PG_TOO_MANY_ROWS;
    double limit = effects.max_rows;

    if ((effects.per_row_bounds & UPPER_BOUND) && (effects.per_row_bounds & LOWER_BOUND))
        limit = Min(limit, RANGE_ROWS);
    else if ((effects.per_row_bounds & UPPER_BOUND) && is_huge)
        limit = Min(limit, UNKNOWN_ROWS);

    /* An unknown upper bound, as in n < $1, is like an unknown argument. */
    double guess = is_huge && effects.has_upper_bound ? rows_to_assume(set) : limit;
    double fetched = clamp_row_est(Min(size->expected * effects.pushed, Min(limit, guess)));

    /* A fraction of a huge set is still huge. */
    double worst_case = Min(size->worst_case * (is_huge ? 1 : effects.pushed), limit);

    return (stern_pg_estimate){.parameters = parameters,
                               .rows = clamp_row_est(fetched * effects.filtered),
                               .fetched = fetched,
                               .worst_case = worst_case,
                               .is_bounded = limit < STERN_HUGE_ROWS};
}

bool stern_pg_outpaces(const stern_pg_set *set, const stern_pg_set *other)
{
    STERN_ASSERT(set->size != NULL && other->size != NULL);

    stern_pg_size a = *set->size;
    stern_pg_size b = *other->size;
    stern_context cx;

    stern_pg_query_keys(set, &a.query.order);
    stern_begin(&cx, &stern_pg_host, CurrentMemoryContext, set->function->name, NULL, 0);

    /* An unknown argument or operand could make the other set start anywhere. */
    bool outpaces =
        a.arguments.knowledge == STERN_PG_KNOWN && b.arguments.knowledge == STERN_PG_KNOWN &&
        effects_of(other, b.other_clauses).pushed == 1 &&
        stern_query_outpaces(&cx, &a.query, a.arguments.values, &b.query, b.arguments.values);
    stern_end(&cx);
    return outpaces;
}
