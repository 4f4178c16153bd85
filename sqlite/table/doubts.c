/*
 * A doubt is a range of a field's values for which we cannot be sure of a condition's answer. A
 * scan that reaches a row with such a value fails, and any other scan is unaffected. There are two
 * causes.
 *
 * - SQLite reads the number in "n = 1180591620717411303425" as a REAL, which stands for every
 *   integer that rounds to it. The condition is widened to accept them all, so that a scan cannot
 *   skip the row that was meant.
 * - If a query has many conditions on one set, SQLite checks the later ones again by its own rules.
 *   It may then drop a row that we have accepted, because to SQLite '2^70' is only text.
 */
#include "doubts.h"

#include <float.h>

#include "stern_assert.h"

struct stern_doubt {
    const stern_doubt *next;
    int field;
    int argument;       /* the field's number among the arguments, which is negative for a column */
    stern_query values; /* a query whose only condition selects the doubtful values */
    bool (*reject)(stern_context *cx);

    /* A rank past 64 bits cannot be read from a row, so the set is searched for it instead. */
    bool is_searched;
};

static bool add_doubt(stern_context *cx, const stern_table *t, const stern_doubt **list, int field,
                      const stern_operand *ranges, size_t count, bool (*reject)(stern_context *))
{
    stern_doubt *doubt = stern_allocate(cx, sizeof *doubt);

    if (doubt == NULL)
        return false;
    *doubt = (stern_doubt){.next = *list,
                           .field = field,
                           .argument = field - t->columns,
                           .values = {.function = t->function},
                           .reject = reject,
                           .is_searched = stern_table_has_affinity(t, field) &&
                                          stern_table_seeks_by(t, field, STERN_EQ)};
    *list = doubt;
    return stern_query_compare(cx, &doubt->values, field, STERN_EQ, ranges, count);
}

bool stern_sqlite_doubt_rounded(stern_context *cx, const stern_table *t, const stern_doubt **list,
                                int field, const stern_operand *operands, size_t count)
{
    return add_doubt(cx, t, list, field, operands, count, stern_reject_rounded_operand);
}

/* Returns whether a TEXT value is exactly what a set would return for the integer x. */
static bool is_as_returned(stern_context *cx, sqlite3_value *value, const stern_int *x)
{
    stern_text text;
    int64_t small;

    if (stern_int_to_int64(x, &small) || !stern_sqlite_bytes(cx, value, SQLITE_TEXT, &text))
        return false;
    for (size_t k = x->negative; k < text.size; k++)
        if (text.data[k] < (k == x->negative ? '1' : '0') || text.data[k] > '9')
            return false;
    return true;
}

/* SQLite sorts every number before every TEXT, and compares two TEXT values by their collation. */
stern_risk stern_sqlite_recheck_risk(stern_context *cx, const stern_table *t,
                                     const stern_plan_term *term, sqlite3_value *value,
                                     const stern_operand *operand)
{
    const stern_int *x = &operand->equal.low.value;
    stern_operator relation = term->comparison->relation;
    int type = sqlite3_value_type(value);

    /* An operand that no integer equals has the same meaning for us as for SQLite. */
    if (operand->equal.low.infinite != 0 || stern_int_compare(x, &operand->equal.high.value) > 0)
        return STERN_RISKS_NONE;

    /* For an INTEGER column, SQLite may have rounded a text that we have read exactly. */
    if (stern_table_has_affinity(t, term->field))
        return type == SQLITE_FLOAT ? STERN_RISKS_BIG_VALUES : STERN_RISKS_NONE;
    if (type != SQLITE_TEXT)
        return relation & (STERN_LT | STERN_LE) ? STERN_RISKS_BIG_VALUES : STERN_RISKS_NONE;

    bool keeps_its_order = !x->negative && !term->has_other_collation;
    return is_as_returned(cx, value, x) && (keeps_its_order || relation & (STERN_EQ | STERN_IS))
               ? STERN_RISKS_NONE
               : STERN_RISKS_ALL;
}

bool stern_sqlite_doubt_rechecked(stern_context *cx, const stern_table *t, const stern_doubt **list,
                                  int field, stern_risk risk)
{
    stern_operand ranges[2] = {stern_infinite_operand(-1), stern_infinite_operand(1)};

    STERN_ASSERT(risk != STERN_RISKS_NONE);
    if (risk == STERN_RISKS_ALL) {
        ranges[0].equal.high.infinite = 1;
    } else {
        mp_limb_t *limits = stern_allocate_array(cx, 2, sizeof *limits);

        if (limits == NULL)
            return false;
        limits[1] = (mp_limb_t)1 << (stern_table_has_affinity(t, field) ? DBL_MANT_DIG : 63);
        limits[0] = limits[1] + 1;
        ranges[0].equal.high = (stern_bound){.value = {&limits[0], 1, true}};
        ranges[1].equal.low = (stern_bound){.value = {&limits[1], 1, false}};
    }
    return add_doubt(cx, t, list, field, ranges, 2, stern_reject_rechecked_condition);
}

bool stern_sqlite_check_set(stern_context *cx, const stern_doubt *list,
                            const stern_value *arguments)
{
    stern_mark mark = cx->top;

    for (const stern_doubt *doubt = list; doubt != NULL; doubt = doubt->next) {
        if (!doubt->is_searched)
            continue;

        stern_rows *rows = stern_query_open(cx, &doubt->values, arguments);
        if (rows != NULL && rows->next(cx, rows))
            return doubt->reject(cx);
        if (cx->status != STERN_OK)
            return false;
        stern_release(cx, &mark);
    }
    return true;
}

bool stern_sqlite_check_row(stern_context *cx, const stern_doubt *list,
                            const stern_value *arguments, const stern_rows *rows)
{
    for (const stern_doubt *doubt = list; doubt != NULL; doubt = doubt->next) {
        const stern_value *value =
            doubt->argument < 0 ? &rows->row[doubt->field] : &arguments[doubt->argument];

        if (!doubt->is_searched && stern_query_accepts(&doubt->values, doubt->field, value))
            return doubt->reject(cx);
    }
    return true;
}
