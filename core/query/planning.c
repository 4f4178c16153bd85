/*
 * What a host's planner can learn about a query before it runs. estimate.c counts the rows of a
 * whole set. This file applies the query's conditions, by opening the set where that is quick.
 */
#include <math.h>

#include "arithmetic/ranges.h"
#include "query/estimate.h"

/* Planning must be quick, so a set is not opened if an integer or a width has more bits. */
#define MAX_OPENED_BITS 16384

/*
 * These define stern_query_outpaces. A scan that can catch up within a few seconds is left to the
 * planner, because a merge join may then be much faster than lookups.
 */
#define TRIAL_ROWS 100
#define MAX_ROWS_TO_CATCH_UP 1e7

/* The trial stops at a key that is longer than this, since each row may then take milliseconds. */
#define MAX_TRIAL_BITS 1024

static int key_column(const stern_query *query)
{
    return stern_key_column(query->function);
}

/* Returns whether the set can seek, and its arguments are known and short enough to open it. */
static bool can_examine(const stern_query *query, const stern_value *arguments)
{
    const stern_function *function = query->function;
    int count = stern_argument_count(function);
    int required = function->last_is_optional ? count - 1 : count;
    bool takes_a_width = function->growth > 0;

    for (int k = 0; k < count; k++) {
        const stern_value *argument = &arguments[k];

        if (argument->type == STERN_NULL && k < required)
            return false;
        if (argument->type == STERN_INTEGER && stern_int_bits(&argument->integer) > MAX_OPENED_BITS)
            return false;
        if (argument->type == STERN_INT64 && takes_a_width && argument->int64 > MAX_OPENED_BITS)
            return false;
    }
    return function->seek != NULL;
}

/* Estimates how many rows the query selects, given an estimate (or -1) for the whole set. */
static double narrow_estimate(stern_context *cx, const stern_query *query,
                              const stern_value *arguments, double rows)
{
    int key = key_column(query);
    bool is_narrowed = query->refuse_null != 0 || query->pattern.prefix.data != NULL;
    double most = STERN_HUGE_ROWS;

    if (query->function->seek == NULL || !is_narrowed || cx->status != STERN_OK)
        return rows;
    if (can_examine(query, arguments)) {
        stern_rows *set = stern_query_open(cx, query, arguments);

        rows = set != NULL ? set->remaining(cx, set, 0) : -1;
    } else if (query->pattern.is_whole) {
        most = 1;
    } else if (query->wanted[key] != NULL && !stern_ranges_size(cx, query->wanted[key], &most)) {
        return -1;
    }
    if (most < STERN_HUGE_ROWS)
        return rows < 0 || rows > most ? most : rows;
    return rows < STERN_HUGE_ROWS ? rows : STERN_HUGE_ROWS;
}

double stern_query_estimate(stern_context *cx, const stern_query *query,
                            const stern_value *arguments)
{
    return narrow_estimate(cx, query, arguments, query->function->estimate(cx, arguments));
}

double stern_query_extent(stern_context *cx, const stern_query *query, const stern_value *arguments)
{
    return narrow_estimate(cx, query, arguments, stern_extent(cx, query->function, arguments));
}

/* Maps an integer to the scale of stern_scan_profile.start. */
static double logarithmic_scale(const stern_int *x)
{
    if (x->size == 0)
        return 0;

    mp_limb_t top = x->limbs[x->size - 1];
    mp_limb_t next = x->size > 1 ? x->limbs[x->size - 2] : 0;
    mp_limb_t leading_bit = (mp_limb_t)1 << (stern_int_bits(x) - 1) % GMP_NUMB_BITS;
    double fraction = ((double)(top - leading_bit) + (double)next / 0x1p64) / (double)leading_bit;
    double scaled = (double)stern_int_bits(x) + fraction;

    return x->negative ? -scaled : scaled;
}

/*
 * Copies the key of the current row, which is an integer of any size or a rank. A rank that does
 * not fit 64 bits is given as the largest one that does.
 */
static bool read_key(stern_context *cx, const stern_query *query, stern_rows *rows, stern_int *key)
{
    const stern_value *value = &rows->row[key_column(query)];

    if (value->type == STERN_INTEGER)
        return stern_int_clone(cx, key, &value->integer, 0);
    if (value->type == STERN_DEFERRED && !rows->fetch(cx, rows, false))
        return false;
    return stern_int_from_int64(cx, value->type == STERN_INT64 ? value->int64 : INT64_MAX, key);
}

/*
 * Opens the set in order to read its first rows. A search for particular values may take any time.
 * The trial therefore keeps only the least wanted value, as a lower bound, which is quick to seek.
 */
static stern_rows *open_for_trial(stern_context *cx, const stern_query *query,
                                  const stern_value *arguments)
{
    stern_query *trial = stern_allocate(cx, sizeof *trial);

    if (trial == NULL)
        return NULL;
    *trial = *query;
    for (int k = 0; k < stern_column_count(query->function); k++) {
        const stern_ranges *wanted = query->wanted[k];

        if (k == key_column(query) || query->function->columns[k].type != STERN_INTEGER ||
            wanted == NULL || wanted->count == 0)
            continue;
        trial->wanted[k] = stern_ranges_clip(cx, NULL, wanted->list[0].low, stern_infinite(1));
        if (trial->wanted[k] == NULL)
            return NULL;
    }
    return stern_query_open(cx, trial, arguments);
}

bool stern_query_profile(stern_context *cx, const stern_query *query, const stern_value *arguments,
                         stern_scan_profile *profile)
{
    if (!can_examine(query, arguments))
        return false;

    stern_rows *rows = open_for_trial(cx, query, arguments);
    if (rows == NULL)
        return false;
    *profile = (stern_scan_profile){.start = INFINITY, .rows = rows->remaining(cx, rows, 0)};

    stern_int key;
    if (cx->status == STERN_OK && rows->next(cx, rows) && read_key(cx, query, rows, &key))
        profile->start =
            query->order.by_key < 0 ? -logarithmic_scale(&key) : logarithmic_scale(&key);
    return cx->status == STERN_OK;
}

bool stern_query_outpaces(stern_context *cx, const stern_query *query, const stern_value *arguments,
                          const stern_query *other, const stern_value *other_arguments)
{
    bool descends = query->order.by_key < 0;

    if (!can_examine(query, arguments) || !can_examine(other, other_arguments))
        return false;

    stern_rows *rows = open_for_trial(cx, query, arguments);
    stern_int key;

    for (int k = 0; k < TRIAL_ROWS; k++) {
        if (rows == NULL || !rows->next(cx, rows))
            return false;

        const stern_value *value = &rows->row[key_column(query)];
        if (value->type == STERN_INTEGER && stern_int_bits(&value->integer) > MAX_TRIAL_BITS)
            break;
    }
    if (!read_key(cx, query, rows, &key))
        return false;

    /* In a descending scan, an understated rank would overstate the rows that come before it. */
    if (descends && rows->row[key_column(query)].type == STERN_DEFERRED)
        return false;

    stern_query earlier = *other;
    stern_operand bound = stern_integer_operand(key);

    return stern_query_compare(cx, &earlier, key_column(other), descends ? STERN_GT : STERN_LT,
                               &bound, 1) &&
           narrow_estimate(cx, &earlier, other_arguments, -1) > MAX_ROWS_TO_CATCH_UP;
}

const char *stern_query_warning(stern_context *cx, stern_rows *rows)
{
    stern_mark mark = cx->top;
    bool is_hopeless = rows->remaining != NULL &&
                       rows->remaining(cx, rows, STERN_ROWS_BEFORE_WARNING) > STERN_HOPELESS_ROWS;

    stern_release(cx, &mark);
    return is_hopeless ? "has returned 10^6 rows, and has over 10^12 more; a LIMIT ends it sooner"
                       : NULL;
}
