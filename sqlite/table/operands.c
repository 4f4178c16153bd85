/*
 * This file converts the values of a plan's terms into the core's operands.
 *
 * An operand that is an integer, in any spelling, is compared by value. So is a big REAL, for the
 * rows that its rounding cannot affect (see doubts.c). Any other operand keeps the meaning that it
 * has in SQLite.
 */
#include "operands.h"

#include <math.h>

#include "lists.h"
#include "stern_assert.h"

/* The state of reading the operands for one field. */
typedef struct reading {
    stern_context *cx;
    bool has_affinity; /* whether the field is declared INTEGER */
    bool is_sought;    /* whether the set seeks by the field */
    bool trusts_short_decimals;
} reading;

static reading reading_for(stern_context *cx, const stern_table *t, int field)
{
    return (reading){.cx = cx,
                     .has_affinity = stern_table_has_affinity(t, field),
                     .is_sought = stern_table_seeks_by(t, field, STERN_EQ)};
}

static bool read_number(reading *r, sqlite3_value *value, int type, stern_operand *operand)
{
    stern_context *cx = r->cx;
    stern_int x;

    if (type == SQLITE_INTEGER) {
        if (!stern_int_from_int64(cx, sqlite3_value_int64(value), &x))
            return false;
        *operand = stern_integer_operand(x);
        return true;
    }

    double real = sqlite3_value_double(value);
    if (isfinite(real) && (real >= 0x1p63 || real <= -0x1p63))
        return stern_float_operand(
            cx, real, !(r->trusts_short_decimals && stern_is_short_decimal(real)), operand);

    /*
     * SQLite sorts every number before all text, and an integer beyond 64 bits is text. For a
     * big-integer column, infinity therefore lies just outside the 64-bit range, and a fraction
     * precedes every big integer.
     */
    if (!r->has_affinity && isinf(real)) {
        mp_limb_t *limit = stern_allocate(cx, sizeof *limit);

        if (limit == NULL)
            return false;
        *limit = real < 0 ? (mp_limb_t)INT64_MAX + 1 : INT64_MAX;
        if (!stern_fraction_operand(cx, &(stern_int){limit, 1, false}, real < 0, operand))
            return false;
    } else if (!stern_float_operand(cx, real, false, operand)) {
        return false;
    }
    operand->precedes_big = !r->has_affinity && stern_int_compare(&operand->equal.low.value,
                                                                  &operand->equal.high.value) != 0;
    return true;
}

/*
 * For an INTEGER column, text counts as a number exactly when SQLite would convert it to one. We
 * then read it without rounding. Other text is greater than every integer.
 */
static bool read_text(reading *r, sqlite3_value *value, stern_operand *operand)
{
    stern_text text;

    if (!stern_sqlite_bytes(r->cx, value, SQLITE_TEXT, &text) ||
        !stern_text_operand(r->cx, text, operand))
        return false;
    if (!r->has_affinity)
        return true;

    int type = sqlite3_value_numeric_type(value);
    if (type != SQLITE_TEXT)
        return operand->equal.low.infinite == 0 || read_number(r, value, type, operand);
    *operand = stern_infinite_operand(1);
    return true;
}

static bool read_any(reading *r, sqlite3_value *value, stern_operand *operand)
{
    /* A plan may leave any other INTEGER column to SQLite, so we must convert text as it does. */
    bool follows_sqlite = r->has_affinity && !r->is_sought;
    int type = follows_sqlite ? sqlite3_value_numeric_type(value) : sqlite3_value_type(value);

    if (type == SQLITE_TEXT && !follows_sqlite)
        return read_text(r, value, operand);
    if (type == SQLITE_INTEGER || type == SQLITE_FLOAT)
        return read_number(r, value, type, operand);
    *operand = stern_infinite_operand(1);
    operand->is_null = type == SQLITE_NULL;
    return true;
}

bool stern_sqlite_operand(stern_context *cx, const stern_table *t, int field, sqlite3_value *value,
                          stern_operand *operand)
{
    reading r = reading_for(cx, t, field);

    return read_any(&r, value, operand);
}

bool stern_sqlite_is_one_integer(const stern_operand *operand)
{
    const stern_range *equal = &operand->equal;

    return equal->low.infinite == 0 &&
           stern_int_compare(&equal->low.value, &equal->high.value) == 0;
}

static void swap_operands(stern_operand *a, stern_operand *b)
{
    stern_operand kept = *a;

    *a = *b;
    *b = kept;
}

/* Returns the relation that also accepts every integer that a rounded operand stands for. */
static stern_operator widened(stern_operator relation)
{
    return relation == STERN_LT ? STERN_LE : relation == STERN_GT ? STERN_GE : relation;
}

bool stern_sqlite_narrow(stern_context *cx, const stern_table *t, stern_sqlite_query *query,
                         const stern_plan_term *term, sqlite3_value *value, bool trusts_bounds)
{
    stern_operator relation = term->comparison->relation;
    reading r = reading_for(cx, t, term->field);
    stern_risk risk = STERN_RISKS_NONE;
    size_t count = 0;
    size_t rounded = 0; /* the number of rounded operands, which are kept at the front */
    stern_operand only = {.is_null = true};
    stern_operand *operands = &only;

    STERN_ASSERT(stern_is_integer_field(stern_table_field(t, term->field)));
    STERN_ASSERT(!stern_is_not_equal(term) && (!term->is_list || relation == STERN_EQ));
    r.trusts_short_decimals = trusts_bounds && !(relation & (STERN_EQ | STERN_IS));
    if (term->is_list)
        operands = stern_allocate_array(cx, stern_sqlite_count_members(cx, term, value, SIZE_MAX),
                                        sizeof *operands);
    if (operands == NULL || cx->status != STERN_OK)
        return false;
    STERN_EACH_MEMBER (member, cx, term, value) {
        stern_operand *operand = &operands[count++];

        if (!read_any(&r, member, operand))
            return false;
        if (term->is_rechecked && risk == STERN_RISKS_NONE)
            risk = stern_sqlite_recheck_risk(cx, t, term, member, operand);
        if (stern_sqlite_is_rounded(operand))
            swap_operands(operand, &operands[rounded++]);
    }
    if (relation == STERN_EQ && !term->is_list && term->field < t->columns) {
        query->equal_to[term->field] = only.equal.low.value;
        query->equals_no_integer |= rounded == 0 && !stern_sqlite_is_one_integer(&only);
        query->has_rounded_key |= rounded > 0;
    }
    if (rounded > 0) {
        relation = widened(relation);
        stern_sqlite_doubt_rounded(cx, t, &query->doubts, term->field, operands, rounded);
    }
    if (risk != STERN_RISKS_NONE)
        stern_sqlite_doubt_rechecked(cx, t, &query->doubts, term->field, risk);
    return cx->status == STERN_OK &&
           stern_query_compare(cx, &query->query, term->field, relation, operands, count);
}
