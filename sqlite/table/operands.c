/*
 * This file converts the values of a plan's terms into the core's operands.
 *
 * An operand that is an integer, in any spelling, is compared by value. So is a big REAL, for the
 * rows that its rounding cannot affect (see doubts.c). Any other operand keeps the meaning that it
 * has in SQLite.
 */
#include "operands.h"

#include <float.h>
#include <math.h>

#include "lists.h"
#include "stern_assert.h"

static uint64_t bits_of(double real)
{
    uint64_t bits;

    memcpy(&bits, &real, sizeof bits);
    return bits;
}

/* Returns the next double in the direction, which is 1 or -1. Nothing is beyond an infinity. */
static double neighbour(double real, int direction)
{
    bool is_outward = (real < 0) == (direction < 0);
    uint64_t bits = is_outward ? bits_of(real) + !isinf(real) : bits_of(real) - 1;

    memcpy(&real, &bits, sizeof real);
    return real;
}

/*
 * A big REAL stands for every integer that rounds to it or to either of its neighbours. SQLite
 * ignores the digits of a literal after about the 19th, so it can miss the nearest double by one.
 */
static bool read_big_real(stern_context *cx, double real, stern_operand *operand)
{
    stern_operand above;

    if (!stern_float_operand(cx, neighbour(real, -1), true, operand) ||
        !stern_float_operand(cx, neighbour(real, 1), true, &above))
        return false;
    operand->equal.high = above.equal.high;
    return true;
}

/* A class has 2^16 doubles. The offset keeps round numbers, such as 2^70, away from its ends. */
uint64_t stern_sqlite_real_class(const stern_int *x)
{
    if (stern_int_bits(x) < 63 || stern_int_bits(x) > DBL_MAX_EXP)
        return 0;
    return (bits_of(stern_int_to_double(x)) + 0x5555) >> 16;
}

static bool read_number(stern_context *cx, sqlite3_value *value, int type, bool has_affinity,
                        stern_operand *operand)
{
    stern_int x;

    if (type == SQLITE_INTEGER) {
        if (!stern_int_from_int64(cx, sqlite3_value_int64(value), &x))
            return false;
        *operand = stern_integer_operand(x);
        return true;
    }

    double real = sqlite3_value_double(value);
    if (real >= 0x1p63 || real <= -0x1p63)
        return read_big_real(cx, real, operand);
    if (!stern_float_operand(cx, real, false, operand))
        return false;

    /* SQLite sorts every number before all text, so a fraction precedes every big integer. */
    operand->precedes_big = !has_affinity && !stern_sqlite_is_one_integer(operand);
    return true;
}

/*
 * For an INTEGER column, text counts as a number exactly when SQLite would convert it to one. We
 * then read it without rounding. Other text is greater than every integer, unless it is an integer
 * beyond 64 bits, which SQLite could not compare with a rank in any form.
 */
static bool read_text(stern_context *cx, sqlite3_value *value, bool has_affinity,
                      stern_operand *operand)
{
    stern_text text;
    int64_t small;

    if (!stern_sqlite_bytes(cx, value, SQLITE_TEXT, &text) ||
        !stern_text_operand(cx, text, operand))
        return false;
    if (!has_affinity)
        return true;

    int type = sqlite3_value_numeric_type(value);
    if (type != SQLITE_TEXT)
        return operand->equal.low.infinite == 0 || read_number(cx, value, type, true, operand);
    if (stern_int_to_int64(&operand->equal.low.value, &small))
        *operand = stern_infinite_operand(1);
    return true;
}

bool stern_sqlite_operand(stern_context *cx, const stern_table *t, int field, sqlite3_value *value,
                          stern_operand *operand)
{
    bool has_affinity = stern_table_has_affinity(t, field);

    /* A plan may leave an unsought INTEGER column to SQLite, so we must convert text as it does. */
    bool follows_sqlite = has_affinity && !stern_table_seeks_by(t, field, STERN_EQ);
    int type = follows_sqlite ? sqlite3_value_numeric_type(value) : sqlite3_value_type(value);

    if (type == SQLITE_TEXT && !follows_sqlite)
        return read_text(cx, value, has_affinity, operand);
    if (type == SQLITE_INTEGER || type == SQLITE_FLOAT)
        return read_number(cx, value, type, has_affinity, operand);
    *operand = stern_infinite_operand(1);
    operand->is_null = type == SQLITE_NULL;
    return true;
}

/* Returns the relation that also accepts every integer that a rounded operand stands for. */
static stern_operator widened(stern_operator relation)
{
    return relation == STERN_LT ? STERN_LE : relation == STERN_GT ? STERN_GE : relation;
}

bool stern_sqlite_narrow(stern_context *cx, const stern_table *t, stern_sqlite_query *query,
                         const stern_plan_term *term, sqlite3_value *value)
{
    stern_operator relation = term->comparison->relation;
    const stern_doubt *earlier_doubts = query->doubts;
    size_t count = 0;
    size_t rounded = 0; /* the number of rounded operands, which are kept at the front */
    stern_operand only = {.is_null = true};
    stern_operand *operands = &only;

    STERN_ASSERT(stern_is_integer_field(stern_table_field(t, term->field)));
    STERN_ASSERT(!stern_is_not_equal(term) && (!term->is_list || relation == STERN_EQ));
    if (term->is_list)
        operands = stern_allocate_array(cx, stern_sqlite_count_members(cx, term, value, SIZE_MAX),
                                        sizeof *operands);
    if (operands == NULL || cx->status != STERN_OK)
        return false;
    STERN_EACH_MEMBER (member, cx, term, value) {
        stern_operand *operand = &operands[count++];

        if (!stern_sqlite_operand(cx, t, term->field, member, operand))
            return false;

        /* The members of a list all cause the same doubt, so one is enough. */
        if (term->is_rechecked && query->doubts == earlier_doubts &&
            !stern_sqlite_doubt_rechecked(cx, t, &query->doubts, term, member, operand))
            return false;
        if (stern_sqlite_is_rounded(operand)) {
            stern_operand displaced = operands[rounded];

            operands[rounded++] = *operand;
            *operand = displaced;
        }
    }
    if (relation == STERN_EQ && !term->is_list && term->field < t->columns) {
        query->equal_to[term->field] = only.equal.low.value;
        query->equals_no_integer |= rounded == 0 && !stern_sqlite_is_one_integer(&only);
        query->has_rounded_key |= rounded > 0;
        query->spans_classes |= rounded > 0 && stern_sqlite_real_class(&only.equal.low.value) !=
                                                   stern_sqlite_real_class(&only.equal.high.value);
    }
    if (rounded > 0) {
        relation = widened(relation);
        stern_sqlite_doubt_rounded(cx, t, &query->doubts, term->field, operands, rounded);
    }
    return cx->status == STERN_OK &&
           stern_query_compare(cx, &query->query, term->field, relation, operands, count);
}
