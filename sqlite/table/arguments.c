/* This file copies and parses the arguments of a scan, and steps through their combinations. */
#include "arguments.h"

#include <stdlib.h>

#include "lists.h"
#include "stern_assert.h"

/* Copies an argument's values, except NULLs. SQLite's own are valid only until xFilter returns. */
static bool keep_members(stern_context *cx, const stern_plan_term *term, sqlite3_value *value,
                         stern_argument_list *list)
{
    size_t count = stern_sqlite_count_members(cx, term, value, SIZE_MAX);

    list->members = stern_allocate_array(cx, count, sizeof(stern_member));
    if (cx->status != STERN_OK)
        return false;
    STERN_ASSERT(list->count == 0);
    STERN_EACH_MEMBER (given, cx, term, value) {
        int type = sqlite3_value_type(given);
        stern_member *m = &list->members[list->count];

        if (type == SQLITE_NULL)
            continue;
        m->copy = NULL;
        if (type == SQLITE_INTEGER)
            m->integer = sqlite3_value_int64(given);
        else if ((m->copy = sqlite3_value_dup(given)) == NULL)
            return stern_sqlite_fail_for_memory(cx);
        list->count++;
    }
    return cx->status == STERN_OK;
}

static int compare_members(const void *first, const void *second)
{
    const stern_value *a = &((const stern_member *)first)->value;
    const stern_value *b = &((const stern_member *)second)->value;

    if (a->type == STERN_INT64)
        return (a->int64 > b->int64) - (a->int64 < b->int64);
    return stern_int_compare(&a->integer, &b->integer);
}

/*
 * Parses an argument's values and removes duplicates. SQLite regards 5 and '5' as different
 * members, which would return every row twice.
 */
static bool read_members(stern_context *cx, const stern_field *argument, stern_argument_list *list)
{
    size_t kept = 1;

    STERN_ASSERT(list->count > 0);
    for (stern_member *m = list->members; m < list->members + list->count; m++)
        if (!(m->copy != NULL ? stern_sqlite_read_one(cx, argument, m->copy, &m->value)
                              : stern_sqlite_read_int64(cx, argument, m->integer, &m->value)))
            return false;
    if (list->count > 1)
        qsort(list->members, list->count, sizeof(stern_member), compare_members);
    for (stern_member *m = list->members + 1; m < list->members + list->count; m++) {
        if (compare_members(&list->members[kept - 1], m) != 0)
            list->members[kept++] = *m;
        else
            sqlite3_value_free(m->copy);
    }
    list->count = kept;
    return true;
}

bool stern_sqlite_read_arguments(stern_context *cx, const stern_table *t, const stern_plan *plan,
                                 sqlite3_value **values, stern_arguments *a)
{
    bool has_list = false;

    if (plan->arguments < stern_table_required_arguments(t))
        return stern_reject_missing(cx, &t->function->arguments[plan->arguments]);
    for (int k = 0; k < plan->arguments; k++)
        if (!keep_members(cx, &plan->terms[k], values[k], &a->lists[k]) || a->lists[k].count == 0)
            return false;
    for (int k = 0; k < plan->arguments; k++) {
        if (!read_members(cx, &t->function->arguments[k], &a->lists[k]))
            return false;
        a->current[k] = a->lists[k].members[0].value;
        has_list |= plan->terms[k].is_list;
    }
    a->can_be_reused = !has_list;
    return true;
}

static bool is_member(const stern_member *m, sqlite3_value *value)
{
    if (m->copy != NULL)
        return stern_sqlite_values_are_identical(m->copy, value);
    return sqlite3_value_type(value) == SQLITE_INTEGER && sqlite3_value_int64(value) == m->integer;
}

bool stern_sqlite_has_arguments(const stern_arguments *a, const stern_plan *plan,
                                sqlite3_value **values)
{
    if (!a->can_be_reused)
        return false;
    for (int k = 0; k < plan->arguments; k++)
        if (!plan->terms[k].is_literal && !is_member(a->lists[k].members, values[k]))
            return false;
    return true;
}

/* The lists advance like the digits of an odometer, with the last argument changing fastest. */
bool stern_sqlite_next_arguments(stern_arguments *a)
{
    for (int k = STERN_MAX_ARGUMENTS - 1; k >= 0; k--) {
        stern_argument_list *list = &a->lists[k];

        if (list->count <= 1)
            continue;
        list->current = (list->current + 1) % list->count;
        a->current[k] = list->members[list->current].value;
        if (list->current > 0)
            return true;
    }
    return false;
}

void stern_sqlite_return_argument(sqlite3_context *call, const stern_arguments *a, int k)
{
    const stern_argument_list *list = &a->lists[k];

    if (list->count == 0)
        sqlite3_result_null(call);
    else if (list->members[list->current].copy != NULL)
        sqlite3_result_value(call, list->members[list->current].copy);
    else
        sqlite3_result_int64(call, list->members[list->current].integer);
}

void stern_sqlite_forget_arguments(stern_arguments *a)
{
    for (int k = 0; k < STERN_MAX_ARGUMENTS; k++) {
        stern_argument_list *list = &a->lists[k];

        for (size_t m = 0; m < list->count; m++)
            if (list->members[m].copy != NULL)
                sqlite3_value_free(list->members[m].copy);
        list->count = 0;
        list->current = 0;
        a->current[k].type = STERN_NULL;
    }
    a->can_be_reused = false;
}
