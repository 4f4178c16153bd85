/*
 * This file turns xFilter's values into a query.
 *
 * In a join, xFilter runs once for each outer row, usually with the same arguments. The context's
 * memory is a stack, so it is arranged with the longest-lived data at the bottom: first the
 * plan and its constant IN lists, then the arguments, and then the data for one scan. Each scan
 * releases and reads again only what has changed.
 */
#include "filter.h"

#include <string.h>

#include "stern_assert.h"

/* An index is valid only for the arguments with which it was built. */
static void forget_arguments(stern_filter *f)
{
    stern_sqlite_drop_index(&f->index);
    stern_sqlite_forget_arguments(&f->arguments);
}

/* Frees everything that a filter holds, and leaves it without a plan. */
static void end_plan(stern_filter *f)
{
    if (!f->has_plan)
        return;
    for (int k = 0; k < f->plan.count; k++)
        stern_sqlite_end_watch(&f->watches[k]);
    forget_arguments(f);
    stern_sqlite_end(&f->context);
    f->has_plan = false;
}

/* Before SQLite 3.38, an IN looks like an equality. We assume that an argument is not one. */
static bool may_have_list(const stern_plan *plan)
{
    for (int k = 0; k < plan->count; k++)
        if (plan->terms[k].is_list || (k >= plan->arguments && !stern_sqlite_has_lists() &&
                                       plan->terms[k].comparison->relation == STERN_EQ))
            return true;
    return false;
}

static bool start_plan(stern_filter *f, const stern_table *t, int plan_number,
                       const char *plan_text, size_t count)
{
    uint64_t work_since_poll = f->context.cx.work;

    end_plan(f);

    stern_context *cx = stern_sqlite_begin(&f->context, t->db, t->function->name);
    f->plan.terms = stern_allocate_array(cx, count, sizeof *f->plan.terms);
    f->watches = stern_allocate_array(cx, count, sizeof *f->watches);
    if (cx->status != STERN_OK) {
        stern_sqlite_end(&f->context);
        return false;
    }
    memset(f->watches, 0, count * sizeof *f->watches);
    f->after_lists = cx->top;

    /* Many short scans, as in a correlated subquery, must add up to a poll like one long scan. */
    if (f->scans > 0)
        cx->work = work_since_poll;
    stern_sqlite_decode_plan(t, plan_number, plan_text, &f->plan);
    f->has_plan = true;
    f->plan_number = plan_number;
    f->plan_text = plan_text;
    f->key_columns = stern_sqlite_key_columns(t, &f->plan);
    f->may_have_list = may_have_list(&f->plan);
    f->scans = 0;
    f->by_constant_lists =
        (stern_sqlite_query){.query = {.function = t->function, .order = f->plan.order}};
    return true;
}

static bool is_for_plan(const stern_filter *f, int plan_number, const char *plan_text)
{
    return f->has_plan && plan_number == f->plan_number && plan_text == f->plan_text &&
           f->context.cx.status == STERN_OK;
}

/*
 * A filter is kept while the cursor runs other plans only if it may build an index. A plan with an
 * IN list is not kept, because lists.c can only judge a list by consecutive scans of one cursor.
 */
static bool is_worth_keeping(const stern_filter *f)
{
    return f->has_plan && f->key_columns != 0 && !f->plan.terms[f->plan.count - 1].is_list;
}

/* Returns the link to the plan's filter, or else to one that is free, or else the list's end. */
static stern_filter **find_filter(stern_filter **list, int plan_number, const char *plan_text)
{
    for (stern_filter **link = list; *link != NULL; link = &(*link)->next)
        if (is_for_plan(*link, plan_number, plan_text))
            return link;
    while (*list != NULL && is_worth_keeping(*list))
        list = &(*list)->next;
    return list;
}

bool stern_sqlite_select_filter(stern_filter **list, const stern_table *t, int plan_number,
                                const char *plan_text, int count)
{
    stern_filter **link = find_filter(list, plan_number, plan_text);
    stern_filter *f = *link;

    if (f != NULL) {
        *link = f->next;
    } else {
        f = sqlite3_malloc(sizeof *f);
        if (f == NULL)
            return false;
        memset(f, 0, sizeof *f);
    }
    f->next = *list;
    *list = f;
    return is_for_plan(f, plan_number, plan_text) ||
           start_plan(f, t, plan_number, plan_text, (size_t)count);
}

void stern_sqlite_recycle_filters(stern_filter *list)
{
    for (stern_filter *f = list; f != NULL; f = f->next)
        if (!is_worth_keeping(f))
            end_plan(f);
}

void stern_sqlite_free_filters(stern_filter *list)
{
    while (list != NULL) {
        stern_filter *f = list;

        list = f->next;
        end_plan(f);
        sqlite3_free(f);
    }
}

/* SQLite decides a != or IS NOT itself, so such a term can only add a doubt. */
static bool read_not_equal(stern_context *cx, const stern_table *t, stern_filter *f, int field,
                           sqlite3_value *value)
{
    stern_operand operand;

    return stern_sqlite_operand(cx, t, field, value, &operand) &&
           stern_sqlite_doubt_unequal(cx, t, &f->wanted.doubts, field, value, &operand,
                                      &f->arguments);
}

/* Returns whether term k is on an integer field, and is not a list that has been read for good. */
static bool is_to_be_read(const stern_table *t, const stern_filter *f, int k)
{
    return !f->watches[k].is_kept &&
           stern_is_integer_field(stern_table_field(t, f->plan.terms[k].field));
}

/*
 * Returns the number of the first term that lists.c may watch. Only lists may follow such a term.
 */
static int first_watched(const stern_plan *plan)
{
    int k = plan->count;

    while (k > plan->arguments && plan->terms[k - 1].is_list)
        k--;
    return k;
}

/*
 * Reads each list that has just proved to be constant into f->by_constant_lists. That memory lies
 * below the arguments, so they must be read again.
 */
static bool keep_constant_lists(stern_context *cx, const stern_table *t, sqlite3_value **values,
                                stern_filter *f)
{
    for (int k = first_watched(&f->plan); k < f->plan.count; k++) {
        if (!is_to_be_read(t, f, k) ||
            !stern_sqlite_list_is_constant(cx, &f->watches[k], &f->plan.terms[k], values[k]))
            continue;
        forget_arguments(f);
        stern_release(cx, &f->after_lists);
        if (!stern_sqlite_narrow(cx, t, &f->by_constant_lists, &f->plan.terms[k], values[k]))
            return false;
        f->after_lists = cx->top;
        f->watches[k].is_kept = true;
    }
    return cx->status == STERN_OK;
}

static bool read_arguments(stern_context *cx, const stern_table *t, sqlite3_value **values,
                           stern_filter *f)
{
    if (stern_sqlite_has_arguments(&f->arguments, &f->plan, values)) {
        stern_release(cx, &f->after_arguments);
        return true;
    }
    forget_arguments(f);
    stern_release(cx, &f->after_lists);

    bool has_rows = stern_sqlite_read_arguments(cx, t, &f->plan, values, &f->arguments);
    f->after_arguments = cx->top;
    return has_rows;
}

/* Makes f->wanted and f->passes from the terms that are not arguments. */
static bool read_constraints(stern_context *cx, const stern_table *t, sqlite3_value **values,
                             stern_filter *f)
{
    f->wanted = f->by_constant_lists;
    f->passes = (stern_passes){.count = 0};
    for (int k = f->plan.arguments; k < f->plan.count; k++) {
        const stern_plan_term *term = &f->plan.terms[k];

        if (!is_to_be_read(t, f, k))
            continue;

        bool was_read = stern_is_not_equal(term)
                            ? read_not_equal(cx, t, f, term->field, values[k])
                            : stern_sqlite_narrow(cx, t, &f->wanted, term, values[k]);
        if (!was_read)
            return false;
        if (term->is_list && f->scans > 1 && k >= first_watched(&f->plan))
            stern_sqlite_watch_list(cx, &f->watches[k], term, values[k]);
    }
    if (cx->status != STERN_OK)
        return false;
    return !stern_table_seeks_by(t, 0, STERN_PREFIX) ||
           stern_sqlite_read_patterns(cx, &f->plan, values, f->arguments.current, &f->wanted.query,
                                      &f->passes);
}

bool stern_sqlite_read_filter(stern_filter *f, const stern_table *t, sqlite3_value **values)
{
    stern_context *cx = &f->context.cx;

    STERN_ASSERT(f->has_plan && cx->status == STERN_OK);
    f->scans++;
    if (!keep_constant_lists(cx, t, values, f) || !read_arguments(cx, t, values, f) ||
        !read_constraints(cx, t, values, f))
        return false;
    if (f->wanted.has_rounded_key)
        stern_sqlite_round_index_keys(&f->index);
    return f->key_columns == 0 || stern_sqlite_prepare_index(&f->index, &f->context, t, &f->plan,
                                                             values, f->arguments.current);
}

bool stern_sqlite_is_lookup(const stern_filter *f, int plan_number, const char *plan_text,
                            sqlite3_value **values, int64_t *key)
{
    const int k = f->plan.arguments;

    if (!is_for_plan(f, plan_number, plan_text) || f->plan.count != k + 1 ||
        f->wanted.doubts != NULL)
        return false;

    const stern_plan_term *term = &f->plan.terms[k];
    if (term->field != 0 || term->comparison->relation != STERN_EQ || term->is_list ||
        sqlite3_value_type(values[k]) != SQLITE_INTEGER)
        return false;
    *key = sqlite3_value_int64(values[k]);
    return stern_sqlite_has_arguments(&f->arguments, &f->plan, values);
}
