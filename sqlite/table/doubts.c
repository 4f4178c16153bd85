/*
 * A doubt is a range of a field's values for which we cannot be sure of a condition's answer. A
 * scan that reaches a row with such a value fails, and any other scan is unaffected. There are
 * three causes.
 *
 * - SQLite reads the number in "n = 1180591620717411303425" as a REAL, which stands for many
 *   integers. The condition is widened to accept them all, so that a scan cannot skip the row that
 *   was meant.
 * - SQLite decides "n != '0x4'" itself, and finds that true even for the row 4. We cannot drop the
 *   row, because the condition may belong to an outer join.
 * - If a query has many conditions on one set, SQLite checks the later ones again by its own rules.
 *   It may then drop a row that we have accepted.
 *
 * The collation detects the last two only if both sides are text, and only if it is the
 * comparison's collation.
 */
#include "doubts.h"

#include <float.h>

static const char rounded[] =
    "a row is compared with floating point of at least 2^63 in size, which may have been rounded. "
    "To be exact, put the number in quotes, as in stern_integer('1e25'), or bind and store it as "
    "text.";
static const char rechecked[] =
    "the query has too many conditions on this set for SQLite to compare all of them by value. "
    "Pass each quoted operand through stern_integer, or put + before the column in the conditions "
    "on small integers.";

struct stern_doubt {
    const stern_doubt *next;
    int field;
    int argument;       /* the field's number among the arguments, which is negative for a column */
    stern_query values; /* a query whose only condition selects the doubtful values */
    const char *error;  /* NULL if the cause is the following spelling of an integer */
    stern_text spelling;
};

/* Returns the new doubt, or NULL on failure. */
static stern_doubt *add_doubt(stern_context *cx, const stern_table *t, const stern_doubt **list,
                              int field, stern_operator relation, const stern_operand *operands,
                              size_t count, const char *error)
{
    stern_doubt *doubt = stern_allocate(cx, sizeof *doubt);

    if (doubt == NULL)
        return NULL;
    *doubt = (stern_doubt){.next = *list,
                           .field = field,
                           .argument = field - t->columns,
                           .values = {.function = t->function},
                           .error = error};
    *list = doubt;
    return stern_query_compare(cx, &doubt->values, field, relation, operands, count) ? doubt : NULL;
}

bool stern_sqlite_is_one_integer(const stern_operand *operand)
{
    const stern_range *equal = &operand->equal;

    return equal->low.infinite == 0 && equal->high.infinite == 0 &&
           stern_int_compare(&equal->low.value, &equal->high.value) == 0;
}

bool stern_sqlite_is_rounded(const stern_operand *operand)
{
    const stern_range *equal = &operand->equal;

    return equal->low.infinite != equal->high.infinite ||
           stern_int_compare(&equal->low.value, &equal->high.value) < 0;
}

bool stern_sqlite_doubt_rounded(stern_context *cx, const stern_table *t, const stern_doubt **list,
                                int field, const stern_operand *operands, size_t count)
{
    return add_doubt(cx, t, list, field, STERN_EQ, operands, count, rounded) != NULL;
}

/* Returns whether a value is TEXT that differs from what a set returns for the integer x. */
static bool is_spelt_otherwise(stern_context *cx, sqlite3_value *value, const stern_int *x)
{
    stern_text text;
    int64_t small;

    if (value == NULL || sqlite3_value_type(value) != SQLITE_TEXT)
        return false;
    if (stern_int_to_int64(x, &small) || !stern_sqlite_bytes(cx, value, SQLITE_TEXT, &text))
        return true;
    for (size_t k = x->negative; k < text.size; k++)
        if (text.data[k] < (k == x->negative ? '1' : '0') || text.data[k] > '9')
            return true;
    return false;
}

bool stern_sqlite_doubt_unequal(stern_context *cx, const stern_table *t, const stern_doubt **list,
                                int field, sqlite3_value *value, const stern_operand *operand,
                                const stern_arguments *arguments)
{
    const stern_int *x = &operand->equal.low.value;

    if (stern_sqlite_is_rounded(operand))
        return stern_sqlite_doubt_rounded(cx, t, list, field, operand, 1);
    if (!stern_sqlite_is_one_integer(operand))
        return true;

    /* An argument is returned as it was given, so its own spelling matters too. */
    const stern_argument_list *given =
        field < t->columns ? NULL : &arguments->lists[field - t->columns];
    for (size_t k = 0; !is_spelt_otherwise(cx, value, x); k++) {
        if (given == NULL || k == given->count)
            return true;
        value = given->members[k].copy;
    }

    stern_doubt *doubt = add_doubt(cx, t, list, field, STERN_EQ, operand, 1, NULL);
    return doubt != NULL && stern_sqlite_copy_text(cx, value, &doubt->spelling);
}

/* SQLite sorts every number before every TEXT, and compares two TEXT values by their collation. */
bool stern_sqlite_doubt_rechecked(stern_context *cx, const stern_table *t, const stern_doubt **list,
                                  const stern_plan_term *term, sqlite3_value *value,
                                  const stern_operand *operand)
{
    const stern_int *x = &operand->equal.low.value;
    stern_operator relation = term->comparison->relation;
    bool has_affinity = stern_table_has_affinity(t, term->field);
    int type = sqlite3_value_type(value);
    stern_operand safe = stern_infinite_operand(1); /* the values that cannot be lost */

    /* An operand that no integer equals has the same meaning for us as for SQLite. */
    if (!stern_sqlite_is_one_integer(operand) && !stern_sqlite_is_rounded(operand))
        return true;

    if (type == SQLITE_TEXT) {
        bool keeps_its_order = !x->negative && !term->has_other_collation;

        if (!is_spelt_otherwise(cx, value, x) &&
            (keeps_its_order || relation & (STERN_EQ | STERN_IS)))
            return true;
    } else {
        /* For an INTEGER column, SQLite may have rounded a text that we have read exactly. */
        int64_t greatest = has_affinity ? (INT64_C(1) << DBL_MANT_DIG) - 1 : INT64_MAX;

        if (has_affinity ? type != SQLITE_FLOAT : !(relation & (STERN_LT | STERN_LE)))
            return true;
        safe.equal = (stern_range){{0}, {0}};
        if (!stern_int_from_int64(cx, -greatest - 1, &safe.equal.low.value) ||
            !stern_int_from_int64(cx, greatest, &safe.equal.high.value))
            return false;
    }
    return add_doubt(cx, t, list, term->field, STERN_NE, &safe, 1, rechecked) != NULL;
}

bool stern_sqlite_check_row(stern_context *cx, const stern_doubt *list,
                            const stern_value *arguments, stern_rows *rows)
{
    for (const stern_doubt *doubt = list; doubt != NULL; doubt = doubt->next) {
        const stern_value *value =
            doubt->argument < 0 ? &rows->row[doubt->field] : &arguments[doubt->argument];

        /* A rank that stays deferred does not fit in 64 bits, and any such rank is in doubt. */
        if (value->type == STERN_DEFERRED && !rows->fetch(cx, rows, false))
            return false;
        if (value->type == STERN_DEFERRED ||
            stern_query_accepts(&doubt->values, doubt->field, value))
            return doubt->error != NULL ? stern_sqlite_reject(cx, "%s", doubt->error)
                                        : stern_sqlite_reject_spelling(cx, doubt->spelling);
    }
    return true;
}
