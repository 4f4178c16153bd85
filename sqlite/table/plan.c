/* xBestIndex, which chooses the constraints and the order that are pushed down to a set. */
#include "plan.h"

#include "costs.h"
#include "index.h"
#include "stern_assert.h"

/*
 * In "s LEFT JOIN t ON s.rep LIKE '+%'", s must keep all its rows, but earlier versions may offer
 * it the constraint anyway. They do so for LIKE, GLOB, != and IS NOT, and nothing tells us whether
 * such a constraint comes from ON or from WHERE. The range that SQLite derives from a LIKE or a
 * GLOB is always offered correctly.
 */
#define FIRST_VERSION_WITHOUT_MISPLACEMENT 3053002

/* This is SQLITE_INDEX_CONSTRAINT_LIMIT, which older headers do not define. */
#define CONSTRAINT_LIMIT 73

/*
 * SQLite honours the omit flag only for this many constraints. A constraint must be among the first
 * of those that SQLite offers, whether or not we take them, and also among the first that we take.
 */
#define MAX_OMITTED 16

/*
 * An IN that SQLite cannot pass whole looks like an equality with something other than a literal.
 * We call both opaque. SQLite runs one scan for each combination of the members of such lists, so
 * we take only this many opaque terms on a field. The limit is higher before SQLite 3.38, where
 * every equality is opaque.
 */
#define MAX_OPAQUE_TERMS (stern_sqlite_has_lists() ? 2 : 4)

#define INEQUALITIES (STERN_LT | STERN_LE | STERN_GT | STERN_GE)

/*
 * Returns whether the constraint is an IN that SQLite can pass as a whole list. As in
 * sqlite3_vtab_in, wanted is 1 to ask for the list, 0 to decline it, and -1 to change nothing.
 */
static bool as_list(sqlite3_index_info *info, int constraint, int wanted)
{
#if SQLITE_VERSION_NUMBER >= STERN_SQLITE_WITH_LISTS
    if (stern_sqlite_has_lists())
        return sqlite3_vtab_in(info, constraint, wanted);
#endif
    (void)info;
    (void)constraint;
    (void)wanted;
    return false;
}

/*
 * Returns whether a constraint may really belong to an outer join. SQLite offers a LIMIT only if
 * there is no join, so a LIMIT rules that out.
 */
static bool may_be_misplaced(const sqlite3_index_info *info)
{
    for (int k = 0; k < info->nConstraint; k++)
        if (info->aConstraint[k].op == CONSTRAINT_LIMIT)
            return false;
    return sqlite3_libversion_number() < FIRST_VERSION_WITHOUT_MISPLACEMENT;
}

static bool has_collation(sqlite3_index_info *info, int constraint, const char *name)
{
    return sqlite3_stricmp(sqlite3_vtab_collation(info, constraint), name) == 0;
}

/*
 * Returns whether a constraint on rep has its usual meaning. SQLite checks such a constraint again,
 * so we need only return every row that it would accept. With another collation, or with the
 * application's own LIKE or GLOB, we cannot know which rows those are.
 */
static bool has_plain_meaning(const stern_table *t, sqlite3_index_info *info, int constraint)
{
    unsigned char op = info->aConstraint[constraint].op;

    if (op == SQLITE_INDEX_CONSTRAINT_LIKE)
        return stern_sqlite_query_is_true(t->db,
                                          "SELECT '+0-' LIKE '+_%' AND NOT ('+0-' LIKE '0%' OR "
                                          "'+0-' LIKE '+0' OR '+0-' LIKE '-%' OR '0+' LIKE '+%')");
    if (op == SQLITE_INDEX_CONSTRAINT_GLOB)
        return stern_sqlite_query_is_true(t->db,
                                          "SELECT '+0-' GLOB '+?*' AND NOT ('+0-' GLOB '0*' OR "
                                          "'+0-' GLOB '+0' OR '+0-' GLOB '-*' OR '0+' GLOB '+*')");
    return has_collation(info, constraint, "BINARY") || has_collation(info, constraint, "NOCASE");
}

/* Returns the number of the last equality on the field, or -1 if there is none. */
static int find_equality(const sqlite3_index_info *info, int field, bool must_be_usable)
{
    for (int k = info->nConstraint - 1; k >= 0; k--) {
        const struct sqlite3_index_constraint *c = &info->aConstraint[k];

        if (c->iColumn == field && c->op == SQLITE_INDEX_CONSTRAINT_EQ &&
            (c->usable || !must_be_usable))
            return k;
    }
    return -1;
}

/* Describes a constraint as a term. Returns false if it is of a kind that is never pushed down. */
static bool describe(const stern_table *t, const stern_plan *plan, sqlite3_index_info *info,
                     int constraint, stern_plan_term *term)
{
    *term = (stern_plan_term){
        .field = info->aConstraint[constraint].iColumn,
        .comparison = stern_sqlite_operator_of(info->aConstraint[constraint].op),
        .is_list = plan->count < STERN_SQLITE_MAX_LISTS && as_list(info, constraint, -1),
        .is_literal = stern_sqlite_literal(info, constraint) != NULL};
    return term->comparison != NULL && term->field >= 0 &&
           term->field < t->columns + plan->arguments;
}

/*
 * Describes a constraint as a term, and returns whether to push it down. We push down whatever lets
 * the set seek, and every comparison that SQLite would not make by value.
 */
static bool make_term(const stern_table *t, const stern_plan *plan, sqlite3_index_info *info,
                      int constraint, stern_plan_term *term)
{
    if (!describe(t, plan, info, constraint, term))
        return false;

    int field = term->field;
    stern_operator relation = term->comparison->relation;
    if (!stern_is_integer_field(stern_table_field(t, field))) {
        term->is_hint = relation == STERN_PREFIX && may_be_misplaced(info);
        return stern_table_seeks_by(t, field, STERN_PREFIX) &&
               (relation & (STERN_EQ | STERN_PREFIX | INEQUALITIES)) &&
               (term->is_hint || has_plain_meaning(t, info, constraint));
    }
    if (stern_table_has_affinity(t, field))
        return stern_table_seeks_by(t, field, relation);
    return relation != STERN_PREFIX;
}

/*
 * Returns whether a constraint may be the first half of a BETWEEN. SQLite checks the whole BETWEEN
 * again unless it omits both halves.
 */
static bool may_start_between(const sqlite3_index_info *info, int constraint)
{
    const struct sqlite3_index_constraint *c = &info->aConstraint[constraint];

    return constraint + 1 < info->nConstraint && c[0].op == SQLITE_INDEX_CONSTRAINT_GE &&
           c[1].op == SQLITE_INDEX_CONSTRAINT_LE && c[0].iColumn == c[1].iColumn;
}

/* Adds a term to the plan. If is_decided is true, SQLite is asked not to check it again. */
static void take(stern_plan *plan, sqlite3_index_info *info, int constraint, stern_plan_term term,
                 bool is_decided)
{
    STERN_ASSERT(plan->count < info->nConstraint && info->aConstraint[constraint].usable);
    as_list(info, constraint, term.is_list);
    plan->terms[plan->count++] = term;
    info->aConstraintUsage[constraint].argvIndex = plan->count;
    info->aConstraintUsage[constraint].omit = is_decided;
}

/*
 * Adds the arguments to the plan, up to the first one that the query omits. Returns false if an
 * argument is not available in this join order.
 *
 * A missing argument is left for xFilter to report. It cannot be an error here, because SQLite also
 * asks about each branch of an OR without offering the arguments.
 */
static bool take_arguments(const stern_table *t, stern_plan *plan, sqlite3_index_info *info)
{
    for (int field = t->columns; field < t->columns + t->arguments; field++) {
        int usable = find_equality(info, field, true);

        if (usable < 0 && find_equality(info, field, false) >= 0)
            return false;
        if (usable >= 0 && plan->count == field - t->columns)
            take(plan, info, usable,
                 (stern_plan_term){.field = field,
                                   .comparison =
                                       stern_sqlite_operator_of(SQLITE_INDEX_CONSTRAINT_EQ),
                                   .is_list = stern_is_integer_field(stern_table_field(t, field)) &&
                                              as_list(info, usable, -1),
                                   .is_literal = stern_sqlite_literal(info, usable) != NULL},
                 true);
    }
    plan->arguments = plan->count;
    return true;
}

static bool is_opaque(const stern_plan_term *term)
{
    return term->comparison->relation == STERN_EQ && !term->is_list && !term->is_literal;
}

/* Returns how many opaque terms the plan has on the field of this one, or 0 if it is not opaque. */
static int count_opaque_terms(const stern_plan *plan, const stern_plan_term *term)
{
    int count = 0;

    for (int k = plan->arguments; k < plan->count && is_opaque(term); k++)
        count += plan->terms[k].field == term->field && is_opaque(&plan->terms[k]);
    return count;
}

/*
 * Adds a term that is not an argument. An opaque term past the limit is left to SQLite, unless it
 * may be an ordinary IN, whose quoted members would lose their meaning. We then refuse the plan.
 */
static void take_constraint(const stern_table *t, stern_plan *plan, sqlite3_index_info *info,
                            int constraint, stern_plan_term term)
{
    const stern_field *field = stern_table_field(t, term.field);
    bool is_by_value = stern_is_integer_field(field) && !stern_is_not_equal(&term);
    bool may_be_ordinary_list = !stern_sqlite_has_lists() || constraint >= STERN_SQLITE_MAX_LISTS ||
                                plan->count >= STERN_SQLITE_MAX_LISTS;
    int limit = may_start_between(info, constraint) ? MAX_OMITTED - 1 : MAX_OMITTED;

    term.is_rechecked = is_by_value && (constraint >= limit || plan->count >= limit);
    term.has_other_collation = term.is_rechecked && !has_collation(info, constraint, "bignum");
    if (count_opaque_terms(plan, &term) < MAX_OPAQUE_TERMS ||
        (may_be_ordinary_list && field->type == STERN_INTEGER))
        take(plan, info, constraint, term, is_by_value);
}

/* Pushes down either the IN lists or the other constraints. */
static void take_constraints(const stern_table *t, stern_plan *plan, sqlite3_index_info *info,
                             bool lists, stern_plan_facts *facts)
{
    stern_plan_term term;

    for (int k = 0; k < info->nConstraint; k++) {
        if (info->aConstraintUsage[k].argvIndex != 0 || !make_term(t, plan, info, k, &term) ||
            term.is_list != lists)
            continue;

        if (!info->aConstraint[k].usable) {
            facts->misses_a_lookup |=
                stern_table_seeks_by(t, term.field, term.comparison->relation);
            facts->misses_an_index_key |= stern_sqlite_is_index_key(t, &term);
        } else {
            take_constraint(t, plan, info, k, term);
        }
    }
}

/* Returns whether there is a constraint, usable or not, that an automatic index could serve. */
static bool offers_index_key(const stern_table *t, const stern_plan *plan, sqlite3_index_info *info)
{
    stern_plan_term term;

    for (int k = 0; k < info->nConstraint; k++)
        if (describe(t, plan, info, k, &term) && stern_sqlite_is_index_key(t, &term))
            return true;
    return false;
}

/*
 * SQLite compares an INTEGER column correctly by itself, so make_term leaves it alone unless the
 * set can seek by it. An equality is worth taking too if the set is known to fit in an index. For
 * any other set it could do harm, because SQLite would run a row-value IN as one scan per member.
 */
static void take_index_keys(const stern_table *t, stern_plan *plan, sqlite3_index_info *info,
                            stern_plan_facts *facts)
{
    stern_plan_term term;

    for (int k = 0; k < info->nConstraint; k++) {
        if (info->aConstraintUsage[k].argvIndex != 0 || !describe(t, plan, info, k, &term) ||
            !stern_sqlite_is_index_key(t, &term))
            continue;
        if (info->aConstraint[k].usable)
            take_constraint(t, plan, info, k, term);
        else
            facts->misses_an_index_key = true;
    }
}

/*
 * Adds the query's order to the plan, and returns true, if the set can produce it. That is
 * impossible with a list of arguments or of representations, because the set is then opened once
 * for each member.
 */
static bool take_order(const stern_table *t, stern_plan *plan, const sqlite3_index_info *info)
{
    stern_order order = {0, 0};

    for (int k = 0; k < plan->count; k++)
        if (plan->terms[k].is_list &&
            (k < plan->arguments ||
             !stern_is_integer_field(stern_table_field(t, plan->terms[k].field))))
            return false;
    for (int k = 0; k < info->nOrderBy; k++)
        if (!stern_order_by(t->function, &order, info->aOrderBy[k].iColumn, info->aOrderBy[k].desc))
            return false;
    plan->order = order;
    return info->nOrderBy > 0;
}

static int reject_lists(stern_table *t)
{
    sqlite3_free(t->base.zErrMsg);
    t->base.zErrMsg = sqlite3_mprintf("%s: the query has too many conditions with IN or = on one "
                                      "column of this set. Combine them into fewer.",
                                      t->function->name);
    return t->base.zErrMsg != NULL ? SQLITE_ERROR : SQLITE_NOMEM;
}

static int make_plan(stern_table *t, stern_plan_term *terms, sqlite3_index_info *info)
{
    stern_plan plan = {.terms = terms};
    stern_plan_facts facts = {.indexed_rows = -1};
    int rc = SQLITE_OK;

    if (!take_arguments(t, &plan, info))
        return SQLITE_CONSTRAINT;

    /* In a long plan the lists go first, since SQLite could not pass them whole at the end. */
    if (info->nConstraint > MAX_OMITTED)
        take_constraints(t, &plan, info, true, &facts);
    take_constraints(t, &plan, info, false, &facts);
    if (offers_index_key(t, &plan, info))
        rc = stern_sqlite_estimate_index(t, &plan, info, &facts.indexed_rows);
    if (facts.indexed_rows >= 0)
        take_index_keys(t, &plan, info, &facts);

    /* Only lists that are the last terms can be found to be constant, as lists.c explains. */
    take_constraints(t, &plan, info, true, &facts);
    for (int k = plan.arguments; k < plan.count; k++)
        if (count_opaque_terms(&plan, &terms[k]) > MAX_OPAQUE_TERMS)
            return reject_lists(t);
    info->orderByConsumed = take_order(t, &plan, info);
    if (stern_sqlite_key_columns(t, &plan) != 0)
        plan.serial = ++t->plans_with_index;

    if (rc == SQLITE_OK)
        rc = stern_sqlite_cost_plan(t, &plan, &facts, info);
    return rc == SQLITE_OK ? stern_sqlite_encode_plan(t, &plan, info) : rc;
}

int stern_sqlite_best_index(sqlite3_vtab *base, sqlite3_index_info *info)
{
    /* The extra element avoids asking SQLite for no bytes. */
    stern_plan_term *terms = sqlite3_malloc64(((size_t)info->nConstraint + 1) * sizeof *terms);
    int rc = terms != NULL ? make_plan((stern_table *)base, terms, info) : SQLITE_NOMEM;

    sqlite3_free(terms);
    return rc;
}
