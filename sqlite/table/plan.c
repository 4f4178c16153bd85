/* Choosing which of a query's constraints and orders a set takes over, and at what cost. */
#include <string.h>

#include "table.h"

/*
 * A scan may be endless, or have a file to check. Calling it dear makes the planner run it once, as
 * the outer loop, and makes it prefer any plan that supplies one more argument.
 */
#define SCAN_COST 1e6
#define SCAN_ROWS 1000
#define LOOKUP_COST 10
#define OMITTED_ARGUMENT_FACTOR 1e20
#define OMITTED_OPTION_FACTOR 1e6

/* A scan that forgoes a join's help may never find a row, so it counts as longer than any table. */
#define BLIND_SCAN_ROWS 1e15

static const stern_sqlite_operator operators[] = {
    {SQLITE_INDEX_CONSTRAINT_EQ, STERN_EQ, "=", NULL},
    {SQLITE_INDEX_CONSTRAINT_LT, STERN_LT, "<", NULL},
    {SQLITE_INDEX_CONSTRAINT_LE, STERN_LE, "<=", NULL},
    {SQLITE_INDEX_CONSTRAINT_GT, STERN_GT, ">", NULL},
    {SQLITE_INDEX_CONSTRAINT_GE, STERN_GE, ">=", NULL},
    {SQLITE_INDEX_CONSTRAINT_NE, STERN_NE, "!=", NULL},
    {SQLITE_INDEX_CONSTRAINT_IS, STERN_IS, "IS", NULL},
    {SQLITE_INDEX_CONSTRAINT_ISNOT, STERN_IS_NOT, "IS NOT", NULL},
    {SQLITE_INDEX_CONSTRAINT_LIKE, STERN_PREFIX, "LIKE", "%_"},
    {SQLITE_INDEX_CONSTRAINT_GLOB, STERN_PREFIX, "GLOB", "*?["},
};

#define OPERATORS (sizeof operators / sizeof operators[0])

static const stern_sqlite_operator *const equality = &operators[0];

static const stern_sqlite_operator *operator_of(unsigned char op)
{
    for (size_t k = 0; k < OPERATORS; k++)
        if (operators[k].op == op)
            return &operators[k];
    return NULL;
}

/* Asks for the whole list if the constraint is an IN, and tells whether it will come. */
static bool take_list(sqlite3_index_info *info, int constraint)
{
#if SQLITE_VERSION_NUMBER >= STERN_SQLITE_WITH_LISTS
    if (sqlite3_libversion_number() >= STERN_SQLITE_WITH_LISTS)
        return sqlite3_vtab_in(info, constraint, 1);
#endif
    (void)info;
    (void)constraint;
    return false;
}

/* The constraint's operand, if that is known and is not NULL. */
static sqlite3_value *constant_of(sqlite3_index_info *info, int constraint)
{
    sqlite3_value *value = NULL;

#if SQLITE_VERSION_NUMBER >= STERN_SQLITE_WITH_LISTS
    if (sqlite3_libversion_number() >= STERN_SQLITE_WITH_LISTS)
        (void)sqlite3_vtab_rhs_value(info, constraint, &value);
#endif
    (void)info;
    (void)constraint;
    return value != NULL && sqlite3_value_type(value) != SQLITE_NULL ? value : NULL;
}

/*
 * SQLite checks a condition on rep again by its own rules, so ours need only keep every row that it
 * would. A collation or a replacement for LIKE or GLOB can make it keep others.
 */
static bool has_plain_meaning(const stern_table *t, sqlite3_index_info *info, int constraint)
{
    unsigned char op = info->aConstraint[constraint].op;

    if (op == SQLITE_INDEX_CONSTRAINT_LIKE)
        return stern_sqlite_holds(t->db, "SELECT '+0-' LIKE '+_%' AND NOT ('+0-' LIKE '0%' OR "
                                         "'+0-' LIKE '+0' OR '+0-' LIKE '-%' OR '0+' LIKE '+%')");
    if (op == SQLITE_INDEX_CONSTRAINT_GLOB)
        return stern_sqlite_holds(t->db, "SELECT '+0-' GLOB '+?*' AND NOT ('+0-' GLOB '0*' OR "
                                         "'+0-' GLOB '+0' OR '+0-' GLOB '-*' OR '0+' GLOB '+*')");

    const char *collation = sqlite3_vtab_collation(info, constraint);
    return sqlite3_stricmp(collation, "BINARY") == 0 || sqlite3_stricmp(collation, "NOCASE") == 0;
}

static bool seeks_by(const stern_table *t, int field, stern_operator relation)
{
    return field < t->columns && (t->function->takes[field] & relation);
}

/* We take what lets the set seek, and every comparison that SQLite would not decide by value. */
static bool can_take(const stern_table *t, const stern_plan *plan, sqlite3_index_info *info,
                     int constraint, stern_operator relation)
{
    int field = info->aConstraint[constraint].iColumn;

    if (field < 0 || field >= t->columns + plan->arguments)
        return false;

    stern_type type = stern_table_field(t, field)->type;
    if (type == STERN_TEXT || type == STERN_FILE)
        return seeks_by(t, field, relation) && has_plain_meaning(t, info, constraint);
    return relation != STERN_PREFIX &&
           (type == STERN_INTEGER || field >= t->columns || seeks_by(t, field, relation));
}

static void take(const stern_table *t, stern_plan *plan, sqlite3_index_info *info, int constraint,
                 const stern_sqlite_operator *comparison)
{
    int field = info->aConstraint[constraint].iColumn;
    stern_type type = stern_table_field(t, field)->type;
    bool is_list = (type == STERN_INTEGER || type == STERN_INT64) && take_list(info, constraint);

    plan->terms[plan->count++] = (stern_term){field, comparison, is_list, false};
    info->aConstraintUsage[constraint].argvIndex = plan->count;
    info->aConstraintUsage[constraint].omit =
        type != STERN_TEXT && !stern_sqlite_is_auxiliary(comparison);
}

/* The last equality on the field, or the last usable one, or -1. A call's arguments come last. */
static int find_equality(const sqlite3_index_info *info, int field, bool must_be_usable)
{
    for (int k = info->nConstraint - 1; k >= 0; k--) {
        const struct sqlite3_index_constraint *c = &info->aConstraint[k];

        if (c->iColumn == field && c->op == equality->op && (c->usable || !must_be_usable))
            return k;
    }
    return -1;
}

/*
 * Takes the leading arguments that the query gives; false if one is not known yet. A missing one is
 * left for xFilter to report: SQLite also asks about each branch of an OR, without the arguments.
 */
static bool take_arguments(const stern_table *t, stern_plan *plan, sqlite3_index_info *info)
{
    for (int k = 0; k < t->arguments; k++) {
        int usable = find_equality(info, t->columns + k, true);

        if (usable < 0 && find_equality(info, t->columns + k, false) >= 0)
            return false;
        if (usable >= 0 && plan->count == k)
            take(t, plan, info, usable, equality);
    }
    plan->arguments = plan->count;
    return true;
}

/* Returns whether there is a constraint to seek by that this order of the join does not allow. */
static bool take_conditions(const stern_table *t, stern_plan *plan, sqlite3_index_info *info)
{
    bool is_blind = false;

    for (int k = 0; k < info->nConstraint && plan->count < STERN_SQLITE_MAX_VALUES; k++) {
        const struct sqlite3_index_constraint *c = &info->aConstraint[k];
        const stern_sqlite_operator *comparison = operator_of(c->op);

        if (comparison == NULL || info->aConstraintUsage[k].argvIndex != 0 ||
            !can_take(t, plan, info, k, comparison->relation))
            continue;
        if (c->usable)
            take(t, plan, info, k, comparison);
        else
            is_blind |= seeks_by(t, c->iColumn, comparison->relation);
    }
    return is_blind;
}

static bool take_order(const stern_table *t, stern_plan *plan, const sqlite3_index_info *info)
{
    stern_order order = {0, 0};

    for (int k = 0; k < plan->arguments; k++)
        if (plan->terms[k].is_list)
            return false;
    for (int k = 0; k < info->nOrderBy; k++)
        if (!stern_order_by(t->function, &order, info->aOrderBy[k].iColumn, info->aOrderBy[k].desc))
            return false;
    plan->order = order;
    return info->nOrderBy > 0;
}

static bool is_lookup(const stern_table *t, const stern_plan *plan)
{
    for (const stern_term *term = plan->terms; term < plan->terms + plan->count; term++)
        if (term->comparison == equality && seeks_by(t, term->field, STERN_EQ) &&
            term->field != stern_column_number(t->function, t->function->weighed_by))
            return true;
    return false;
}

/* Grows with the set's size, so that of two joined sets the smaller is scanned. 0 for no memory. */
static double size_class(const stern_table *t, const stern_plan *plan, sqlite3_index_info *info)
{
    stern_value arguments[STERN_MAX_ARGUMENTS] = {{.type = STERN_NULL}};
    stern_context cx;
    double size = 1;

    stern_begin(&cx, &stern_sqlite_host, t->db, t->function->name, NULL, 0);
    for (int k = 0; k < plan->arguments && cx.status == STERN_OK; k++) {
        sqlite3_value *value = constant_of(info, find_equality(info, t->columns + k, true));

        if (value != NULL)
            stern_sqlite_read_one(&cx, &t->function->arguments[k], value, &arguments[k]);
    }

    double rows = cx.status == STERN_OK ? t->function->estimate(&cx, arguments) : 0;
    stern_end(&cx);
    for (int64_t left = (int64_t)(rows < 0 ? STERN_MAX_GUESS : rows); left > 0; left /= 4)
        size *= 1.25;
    return cx.status == STERN_NO_MEMORY ? 0 : size;
}

static int encode_plan(const stern_table *t, const stern_plan *plan, sqlite3_index_info *info)
{
    sqlite3_str *text = sqlite3_str_new(NULL);

    for (const stern_term *term = plan->terms; term < plan->terms + plan->count; term++)
        sqlite3_str_appendf(text, "%s%s%s %s", term == plan->terms ? "" : ",",
                            term->field < t->columns ? "" : "arg_",
                            stern_table_field(t, term->field)->name,
                            term->is_list ? "IN" : term->comparison->text);

    int rc = sqlite3_str_errcode(text);
    info->idxNum = (plan->arguments * 3 + plan->order.by_weight + 1) * 3 + plan->order.by_key + 1;
    info->idxStr = sqlite3_str_finish(text);
    info->needToFreeIdxStr = true;
    return rc;
}

/* Steps over the word if it is next in the text, and over what separates it from the one after. */
static bool accept(const char **text, const char *word, char separator)
{
    size_t size = strlen(word);

    if (strncmp(*text, word, size) != 0 || ((*text)[size] != separator && (*text)[size] != '\0'))
        return false;
    *text += size + ((*text)[size] != '\0');
    return true;
}

void stern_sqlite_decode_plan(const stern_table *t, int number, const char *text, stern_plan *plan)
{
    plan->order = (stern_order){number / 3 % 3 - 1, number % 3 - 1};
    plan->arguments = number / 9;
    for (plan->count = 0; text != NULL && *text != '\0'; plan->count++) {
        stern_term *term = &plan->terms[plan->count];

        term->field = accept(&text, "arg", '_') ? t->columns : 0;
        while (!accept(&text, stern_table_field(t, term->field)->name, ' '))
            term->field++;
        term->is_list = accept(&text, "IN", ',');
        term->comparison = equality;
        while (!term->is_list && !accept(&text, term->comparison->text, ','))
            term->comparison++;
        term->is_ignored = stern_sqlite_may_be_misplaced(t, term->comparison);
    }
}

int stern_sqlite_best_index(sqlite3_vtab *base, sqlite3_index_info *info)
{
    const stern_table *t = (stern_table *)base;
    stern_plan plan = {.count = 0};

    if (!take_arguments(t, &plan, info))
        return SQLITE_CONSTRAINT;
    bool is_blind = take_conditions(t, &plan, info);
    info->orderByConsumed = take_order(t, &plan, info);

    if (is_lookup(t, &plan)) {
        info->estimatedCost = LOOKUP_COST;
        info->estimatedRows = 1;
    } else if (is_blind) {
        info->estimatedCost = BLIND_SCAN_ROWS * size_class(t, &plan, info);
        info->estimatedRows = (sqlite3_int64)info->estimatedCost;
        if (info->estimatedRows == 0)
            return SQLITE_NOMEM;
    } else {
        info->estimatedCost = SCAN_COST;
        info->estimatedRows = SCAN_ROWS;
    }
    for (int k = plan.arguments; k < t->arguments - t->function->last_is_optional; k++)
        info->estimatedCost *= OMITTED_ARGUMENT_FACTOR;

    /* SQLite weighs one scan without the optional argument against an OR whose branches give it. */
    if (plan.arguments < t->arguments)
        info->estimatedCost *= OMITTED_OPTION_FACTOR;
    return encode_plan(t, &plan, info);
}
