/* Scanning a set, once for each combination of its arguments if some are IN lists. */
#include <stdlib.h>

#include "table.h"

/* An argument as it was given, and as it was read. */
typedef struct member {
    sqlite3_value *given;
    stern_value value;
} member;

/* The distinct values of one argument. */
typedef struct choice {
    member *members;
    size_t count;
    size_t present;
} choice;

typedef struct cursor {
    sqlite3_vtab_cursor base;
    stern_rows *rows;      /* NULL at the end */
    uint64_t position;     /* rows seen for the present arguments */
    uint64_t careful_from; /* the position from which a row may need a filter, or a warning */
    int columns;
    stern_query query;
    uint64_t arguments_hash; /* 0 until a rowid is asked for */
    bool has_rounded;        /* whether an equality has a REAL past 64 bits */

    choice choices[STERN_MAX_ARGUMENTS];
    stern_value arguments[STERN_MAX_ARGUMENTS];
    stern_mark before_rows;

    const char *plan_text; /* with the number, what plan was decoded from */
    int plan_number;
    stern_plan plan;
    stern_context cx;
    mp_limb_t spare[2 * STERN_SPARE_LIMBS];
} cursor;

int stern_sqlite_open(sqlite3_vtab *base, sqlite3_vtab_cursor **out)
{
    cursor *c = sqlite3_malloc(sizeof *c);

    if (c == NULL)
        return SQLITE_NOMEM;
    *c = (cursor){.columns = ((stern_table *)base)->columns, .plan_number = -1};
    *out = &c->base;
    return SQLITE_OK;
}

static void reset(cursor *c)
{
    for (choice *one = c->choices; one < c->choices + STERN_MAX_ARGUMENTS; one++) {
        while (one->count > 0)
            sqlite3_value_free(one->members[--one->count].given);
        one->present = 0;
    }
    stern_end(&c->cx);
    c->rows = NULL;
    c->has_rounded = false;
}

int stern_sqlite_close(sqlite3_vtab_cursor *base)
{
    reset((cursor *)base);
    sqlite3_free(base);
    return SQLITE_OK;
}

static int finish(cursor *c)
{
    sqlite3_vtab *vtab = c->base.pVtab;

    c->rows = NULL;
    if (c->cx.status == STERN_OK)
        return SQLITE_OK;
    sqlite3_free(vtab->zErrMsg);
    return stern_sqlite_failure(&c->cx, &vtab->zErrMsg);
}

/* SQLite promises its own values only until xFilter returns. */
static bool keep_member(void *state, sqlite3_value *value)
{
    choice *one = state;

    if (sqlite3_value_type(value) == SQLITE_NULL)
        return true;
    one->members[one->count].given = sqlite3_value_dup(value);
    return one->members[one->count++].given != NULL;
}

static bool keep_members(cursor *c, int k, sqlite3_value *value)
{
    const stern_term *term = &c->plan.terms[k];
    int64_t count = stern_sqlite_count_members(&c->cx, term, value);

    if (count < 0)
        return false;
    c->choices[k].members = stern_allocate(&c->cx, (size_t)count * sizeof(member));
    return (c->choices[k].members != NULL &&
            stern_sqlite_each_member(&c->cx, term, value, keep_member, &c->choices[k])) ||
           stern_sqlite_fail_for_memory(&c->cx);
}

static int compare_members(const void *first, const void *second)
{
    const stern_value *a = &((const member *)first)->value;
    const stern_value *b = &((const member *)second)->value;

    if (a->type == STERN_INT64)
        return (a->int64 > b->int64) - (a->int64 < b->int64);
    return stern_int_compare(&a->integer, &b->integer);
}

/* SQLite takes 5 and '5' for two members, which would give every row twice. */
static bool read_members(stern_context *cx, const stern_field *argument, choice *one)
{
    size_t kept = 1;

    for (member *m = one->members; m < one->members + one->count; m++)
        if (!stern_sqlite_read_one(cx, argument, m->given, &m->value))
            return false;
    if (one->count > 1)
        qsort(one->members, one->count, sizeof(member), compare_members);
    for (member *m = one->members + 1; m < one->members + one->count; m++) {
        if (compare_members(&one->members[kept - 1], m) != 0)
            one->members[kept++] = *m;
        else
            sqlite3_value_free(m->given);
    }
    one->count = kept;
    return true;
}

/* False on failure, and if an argument is NULL or an empty list. */
static bool read_values(cursor *c, const stern_table *t, sqlite3_value **values)
{
    const stern_plan *plan = &c->plan;

    if (plan->arguments < t->arguments - t->function->last_is_optional)
        return stern_reject_missing(&c->cx, &t->function->arguments[plan->arguments]);
    for (int k = 0; k < plan->arguments; k++)
        if (!keep_members(c, k, values[k]) || c->choices[k].count == 0)
            return false;
    for (int k = 0; k < plan->arguments; k++)
        if (!read_members(&c->cx, &t->function->arguments[k], &c->choices[k]))
            return false;

    c->query = (stern_query){.function = t->function, .order = plan->order};
    for (int k = plan->arguments; k < plan->count; k++)
        if (!plan->terms[k].is_ignored &&
            !stern_sqlite_narrow(&c->cx, t, &c->query, &plan->terms[k], values[k], &c->has_rounded))
            return false;
    return true;
}

static bool step(cursor *c)
{
    if (c->query.filtered != 0)
        return stern_query_next(&c->cx, &c->query, c->rows, &c->position);
    c->position++;
    return c->rows->next(&c->cx, c->rows);
}

/* Opens the set for the present arguments, and goes to its first row. */
static bool start_rows(cursor *c)
{
    stern_release(&c->cx, &c->before_rows);
    for (int k = 0; k < STERN_MAX_ARGUMENTS; k++) {
        const choice *one = &c->choices[k];

        c->arguments[k] =
            one->count > 0 ? one->members[one->present].value : (stern_value){.type = STERN_NULL};
    }
    c->position = 0;
    c->careful_from = c->query.filtered != 0 ? 0 : STERN_ROWS_BEFORE_WARNING;
    c->arguments_hash = 0;
    c->rows = stern_query_open(&c->cx, &c->query, c->arguments);
    if (c->rows == NULL)
        return false;

    /* Only in an endless set would such an operand find a row, and then hardly the one meant. */
    if (c->has_rounded && c->query.function->estimate(&c->cx, c->arguments) >= STERN_ENDLESS_ROWS)
        return stern_reject_rounded_operand(&c->cx);
    return step(c);
}

static bool next_arguments(cursor *c)
{
    for (int k = c->plan.arguments - 1; k >= 0; k--) {
        if (++c->choices[k].present < c->choices[k].count)
            return true;
        c->choices[k].present = 0;
    }
    return false;
}

/* After the last row for the present arguments. */
__attribute__((noinline)) static int go_on(cursor *c)
{
    while (c->cx.status == STERN_OK && next_arguments(c))
        if (start_rows(c))
            return SQLITE_OK;
    return finish(c);
}

int stern_sqlite_filter(sqlite3_vtab_cursor *base, int plan_number, const char *plan_text,
                        int count, sqlite3_value **values)
{
    cursor *c = (cursor *)base;
    const stern_table *t = (stern_table *)base->pVtab;

    (void)count;
    reset(c);
    stern_begin(&c->cx, &stern_sqlite_host, t->db, t->function->name, c->spare,
                sizeof c->spare / sizeof c->spare[0]);
    if (plan_number != c->plan_number || plan_text != c->plan_text)
        stern_sqlite_decode_plan(t, plan_number, plan_text, &c->plan);
    c->plan_number = plan_number;
    c->plan_text = plan_text;
    if (!read_values(c, t, values))
        return finish(c);
    c->before_rows = c->cx.top;
    return start_rows(c) ? SQLITE_OK : go_on(c);
}

__attribute__((noinline)) static int next_with_care(cursor *c)
{
    uint64_t before = c->position;

    if (!step(c))
        return go_on(c);
    if (before <= STERN_ROWS_BEFORE_WARNING && c->position > STERN_ROWS_BEFORE_WARNING) {
        const char *warning = stern_query_warning(&c->cx, c->rows);

        if (warning != NULL)
            sqlite3_log(SQLITE_WARNING, "%s %s. %s", c->cx.function, warning,
                        c->query.function->advice);
    }
    return c->cx.status == STERN_OK ? SQLITE_OK : finish(c);
}

int stern_sqlite_next(sqlite3_vtab_cursor *base)
{
    cursor *c = (cursor *)base;

    if (c->position >= c->careful_from)
        return next_with_care(c);
    c->position++;
    return c->rows->next(&c->cx, c->rows) ? SQLITE_OK : go_on(c);
}

int stern_sqlite_eof(sqlite3_vtab_cursor *base)
{
    return ((cursor *)base)->rows == NULL;
}

__attribute__((noinline)) static void return_other(cursor *c, sqlite3_context *call, int column)
{
    if (column >= c->columns) {
        const choice *one = &c->choices[column - c->columns];

        if (one->count > 0)
            sqlite3_result_value(call, one->members[one->present].given);
    } else if (c->rows->fetch(&c->cx, c->rows, true)) {
        sqlite3_result_int64(call, c->rows->row[column].int64);
    } else {
        stern_sqlite_report(call, &c->cx);
    }
}

int stern_sqlite_column(sqlite3_vtab_cursor *base, sqlite3_context *call, int column)
{
    cursor *c = (cursor *)base;
    const stern_value *row = c->rows->row;

    if (column < c->columns && row[column].type == STERN_TEXT)
        stern_sqlite_return_text(call, row[column].text);
    else if (column < c->columns && row[column].type != STERN_DEFERRED)
        stern_sqlite_return(call, &c->cx, &row[column]);
    else
        return_other(c, call, column);
    return SQLITE_OK;
}

int stern_sqlite_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid)
{
    cursor *c = (cursor *)base;

    if (c->arguments_hash == 0)
        c->arguments_hash = stern_sqlite_hash_arguments(c->arguments);
    *rowid = (sqlite3_int64)stern_sqlite_rowid(c->query.function, c->arguments_hash, c->rows,
                                               c->position);
    return SQLITE_OK;
}
