/* The values that xFilter gets for a query's conditions, as the core's operands. */
#include <math.h>
#include <string.h>

#include "table.h"

typedef struct gathering {
    stern_context *cx;
    bool has_integer_affinity;
    bool has_rounded;
    stern_operand *operands;
    size_t count;
} gathering;

bool stern_sqlite_each_member(stern_context *cx, const stern_term *term, sqlite3_value *value,
                              bool (*visit)(void *state, sqlite3_value *member), void *state)
{
#if SQLITE_VERSION_NUMBER >= STERN_SQLITE_WITH_LISTS
    if (term->is_list) {
        sqlite3_value *member;
        int rc = sqlite3_vtab_in_first(value, &member);

        for (; rc == SQLITE_OK; rc = sqlite3_vtab_in_next(value, &member))
            if (!visit(state, member))
                return false;
        return rc == SQLITE_DONE || stern_sqlite_fail_for_memory(cx);
    }
#endif
    (void)cx;
    (void)term;
    return visit(state, value);
}

static bool count_member(void *count, sqlite3_value *member)
{
    (void)member;
    ++*(int64_t *)count;
    return true;
}

int64_t stern_sqlite_count_members(stern_context *cx, const stern_term *term, sqlite3_value *value)
{
    int64_t count = 0;

    return stern_sqlite_each_member(cx, term, value, count_member, &count) ? count : -1;
}

static bool read_number(gathering *g, sqlite3_value *value, stern_operand *operand)
{
    double real = sqlite3_value_double(value);
    stern_int x;

    if (sqlite3_value_type(value) == SQLITE_INTEGER) {
        if (!stern_int_from_int64(g->cx, sqlite3_value_int64(value), &x))
            return false;
        *operand = stern_integer_operand(x);
        return true;
    }

    /* What is no integer keeps SQLite's meaning, in which every number comes before all text. */
    if (!g->has_integer_affinity && isinf(real)) {
        mp_limb_t *limit = stern_allocate(g->cx, sizeof *limit);

        if (limit == NULL)
            return false;
        *limit = (mp_limb_t)INT64_MAX + (real < 0);
        if (!stern_fraction_operand(g->cx, &(stern_int){limit, 1, false}, real < 0, operand))
            return false;
    } else if (!stern_float_operand(g->cx, real, false, operand)) {
        return false;
    }
    operand->precedes_big =
        !g->has_integer_affinity &&
        stern_int_compare(&operand->equal.low.value, &operand->equal.high.value) != 0;
    g->has_rounded |= isfinite(real) && real >= 0x1p63;
    return true;
}

/* An INTEGER column takes text for a number just where SQLite would, but then reads it exactly. */
static bool read_text(gathering *g, sqlite3_value *value, stern_operand *operand)
{
    stern_text text;

    if (!stern_sqlite_bytes(g->cx, value, SQLITE_TEXT, &text) ||
        !stern_text_operand(g->cx, text, operand))
        return false;
    if (!g->has_integer_affinity)
        return true;
    if (sqlite3_value_numeric_type(value) != SQLITE_TEXT)
        return operand->equal.low.infinite == 0 || read_number(g, value, operand);
    *operand = stern_infinite_operand(1);
    return true;
}

static bool gather_operand(void *state, sqlite3_value *value)
{
    gathering *g = state;
    stern_operand *operand = &g->operands[g->count++];
    int type = sqlite3_value_type(value);

    *operand = stern_infinite_operand(1);
    operand->is_null = type == SQLITE_NULL;
    if (type == SQLITE_TEXT)
        return read_text(g, value, operand);
    return type == SQLITE_NULL || type == SQLITE_BLOB || read_number(g, value, operand);
}

/* Only text narrows: what another type equals depends on affinities that only SQLite knows. */
static bool match(stern_context *cx, stern_query *query, const stern_term *term,
                  sqlite3_value *value)
{
    int type = sqlite3_value_type(value);
    stern_text text;

    query->is_empty |= type == SQLITE_NULL;
    if (type != SQLITE_TEXT)
        return true;
    if (!stern_sqlite_bytes(cx, value, type, &text))
        return false;

    const char *wildcards = term->comparison->wildcards;
    stern_pattern pattern =
        wildcards != NULL ? stern_pattern_before(text, wildcards) : (stern_pattern){text, true};
    char *copy = stern_allocate(cx, pattern.prefix.size);
    if (copy == NULL)
        return false;
    pattern.prefix.data = memcpy(copy, text.data, pattern.prefix.size);
    stern_query_match(query, pattern);
    return true;
}

bool stern_sqlite_narrow(stern_context *cx, const stern_table *t, stern_query *query,
                         const stern_term *term, sqlite3_value *value, bool *has_rounded)
{
    stern_type type = stern_table_field(t, term->field)->type;
    stern_operator relation = term->comparison->relation;

    if (type == STERN_TEXT)
        return match(cx, query, term, value);

    gathering g = {cx, type == STERN_INT64 && term->field < t->columns, false, NULL, 0};
    int64_t count = stern_sqlite_count_members(cx, term, value);
    if (count >= 0)
        g.operands = stern_allocate(cx, (size_t)count * sizeof *g.operands);
    if (g.operands == NULL || !stern_sqlite_each_member(cx, term, value, gather_operand, &g))
        return false;
    *has_rounded |= g.has_rounded && relation == STERN_EQ;
    return stern_query_compare(cx, query, term->field, relation, g.operands, g.count);
}
