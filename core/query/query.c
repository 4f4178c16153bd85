/*
 * Combines the conditions and the order that a host pushes down, and opens a set with them.
 *
 * The conditions on each field are kept as a sorted list of disjoint ranges. For example, "n IN (3,
 * 8, 20) AND n > 5" becomes [8, 8], [20, 20]. A set seeks by the ranges of the columns that it can,
 * and stern_query_next checks the other columns row by row.
 */
#include <string.h>

#include "arithmetic/ranges.h"
#include "stern_assert.h"

/* This is the work of checking one row against the conditions, in the units of stern_spend. */
#define WORK_PER_FILTERED_ROW 16

bool stern_order_by(const stern_function *function, stern_order *order, int column, bool descends)
{
    if (order->by_key != 0)
        return true;
    if (column < 0 || column >= STERN_MAX_COLUMNS || (descends && function->seek == NULL))
        return false;
    if (function->columns[column].ascends)
        order->by_key = descends ? -1 : 1;
    else if (!function->columns[column].is_weight)
        return false;
    else if (order->by_weight == 0)
        order->by_weight = descends ? -1 : 1;
    return true;
}

/* Sets r to the bound plus a small offset. An infinite bound stays as it is. */
static bool offset_bound(stern_context *cx, stern_bound *r, const stern_bound *bound, int offset)
{
    *r = *bound;
    if (bound->infinite != 0)
        return true;
    if (!stern_nat_new(cx, &r->value, bound->value.size + 2))
        return false;
    stern_int_add_small(&r->value, &bound->value, offset);
    return true;
}

/*
 * Appends the integers x for which "x relation operand" holds. They make up at most three ranges.
 */
static bool append_related(stern_context *cx, stern_ranges *ranges, stern_operator relation,
                           const stern_operand *operand)
{
    const stern_range *equal = &operand->equal;
    stern_bound least = stern_infinite(-1);
    stern_bound bound;

    if (operand->is_null) {
        if (relation == STERN_IS_NOT)
            stern_ranges_append(ranges, least, stern_infinite(1));
        return true;
    }
    /*
     * If the host sorts the operand before all integers past 64 bits, then those below -2^63 count
     * as greater than it too.
     */
    if (operand->precedes_big) {
        least = (stern_bound){0};
        if (!stern_int_from_int64(cx, INT64_MIN, &least.value) ||
            !offset_bound(cx, &bound, &least, -1))
            return false;
        if (relation & (STERN_GT | STERN_GE | STERN_NE | STERN_IS_NOT))
            stern_ranges_append(ranges, stern_infinite(-1), bound);
    }

    if (relation & (STERN_EQ | STERN_IS))
        stern_ranges_append(ranges, equal->low, equal->high);
    if (relation == STERN_LE)
        stern_ranges_append(ranges, least, equal->high);
    if (relation == STERN_GE)
        stern_ranges_append(ranges, equal->low, stern_infinite(1));
    if (relation & (STERN_LT | STERN_NE | STERN_IS_NOT)) {
        if (!offset_bound(cx, &bound, &equal->low, -1))
            return false;
        stern_ranges_append(ranges, least, bound);
    }
    if (relation & (STERN_GT | STERN_NE | STERN_IS_NOT)) {
        if (!offset_bound(cx, &bound, &equal->high, 1))
            return false;
        stern_ranges_append(ranges, bound, stern_infinite(1));
    }
    return true;
}

/*
 * Returns whether a condition must be checked row by row. A set that can seek by equality on a
 * column can follow any ranges of that column.
 */
static bool needs_filter(const stern_function *function, int field, stern_operator relation)
{
    return field < stern_column_count(function) &&
           !(function->columns[field].pushable_operators & (relation | STERN_EQ));
}

bool stern_query_compare(stern_context *cx, stern_query *query, int field, stern_operator relation,
                         const stern_operand *operands, size_t count)
{
    STERN_ASSERT(field >= 0 && field < STERN_MAX_FIELDS);
    STERN_ASSERT(relation != STERN_PREFIX);

    stern_ranges *ranges = stern_ranges_new(cx, relation == STERN_EQ ? count : 3 * count);
    bool keeps_null = false;

    if (ranges == NULL)
        return false;
    for (size_t k = 0; k < count; k++) {
        if (!append_related(cx, ranges, relation, &operands[k]))
            return false;
        keeps_null |= relation == (operands[k].is_null ? STERN_IS : STERN_IS_NOT);
    }
    stern_ranges_sort(ranges);

    if (!keeps_null)
        query->refuse_null |= 1U << field;
    if (needs_filter(query->function, field, relation))
        query->filtered |= 1U << field;
    query->wanted[field] = stern_ranges_intersect(cx, query->wanted[field], ranges);
    return query->wanted[field] != NULL;
}

void stern_query_match(stern_query *query, stern_pattern pattern)
{
    if (query->pattern.prefix.data == NULL) {
        query->pattern = pattern;
        return;
    }

    bool is_longer = pattern.prefix.size > query->pattern.prefix.size;
    stern_pattern longer = is_longer ? pattern : query->pattern;
    stern_pattern shorter = is_longer ? query->pattern : pattern;

    /* Both patterns can hold only if the longer one extends the shorter, and that one allows it. */
    query->is_empty |= memcmp(longer.prefix.data, shorter.prefix.data, shorter.prefix.size) != 0 ||
                       (shorter.is_whole && shorter.prefix.size < longer.prefix.size);
    query->pattern = (stern_pattern){longer.prefix, longer.is_whole || shorter.is_whole};
}

/* strchr also matches a NUL, which is wanted here, since a host may end the pattern at one. */
stern_pattern stern_pattern_before(stern_text text, const char *special)
{
    size_t size = 0;

    while (size < text.size && strchr(special, text.data[size]) == NULL)
        size++;
    return (stern_pattern){{text.data, size}, size == text.size};
}

bool stern_pattern_of_like(stern_context *cx, stern_text text, stern_pattern *pattern)
{
    char *prefix = stern_allocate(cx, text.size);
    size_t size = 0;
    size_t k = 0;

    if (prefix == NULL)
        return false;
    for (; k < text.size && text.data[k] != '%' && text.data[k] != '_'; k++) {
        if (text.data[k] == '\\') {
            /* A backslash at the very end is left for the host to reject. */
            if (k + 1 == text.size)
                break;
            k++;
        }
        prefix[size++] = text.data[k];
    }
    *pattern = (stern_pattern){{prefix, size}, k == text.size};
    return true;
}

/*
 * The prefix stops at any byte outside ASCII, since only ASCII has the same order in every
 * encoding.
 */
stern_pattern stern_pattern_between(stern_text low, stern_text high, bool high_is_excluded)
{
    const unsigned char *from = (const unsigned char *)low.data;
    const unsigned char *to = (const unsigned char *)high.data;
    size_t size = 0;

    while (size < low.size && size < high.size && from[size] == to[size] && from[size] < 0x80)
        size++;

    /* Every text from "ab" up to but excluding "ac" starts with "ab", which is one byte more. */
    if (high_is_excluded && size < low.size && size + 1 == high.size && to[size] < 0x80 &&
        from[size] + 1 == to[size])
        size++;
    return (stern_pattern){{low.data, size}, false};
}

bool stern_query_accepts(const stern_query *query, int field, const stern_value *value)
{
    STERN_ASSERT(query->wanted[field] != NULL);
    if (value->type == STERN_INTEGER)
        return stern_ranges_contain(query->wanted[field], &value->integer);
    if (value->type == STERN_INT64)
        return stern_ranges_contain_small(query->wanted[field], value->int64);
    return value->type != STERN_NULL || !(query->refuse_null >> field & 1);
}

stern_rows *stern_query_open(stern_context *cx, const stern_query *query,
                             const stern_value *arguments)
{
    const stern_function *function = query->function;
    int columns = stern_column_count(function);
    bool is_empty = query->is_empty;

    /* Even for no rows the set is opened, so that a bad argument is always an error. */
    stern_rows *rows = function->seek != NULL ? function->seek(cx, arguments, query)
                                              : function->open(cx, arguments);
    for (int k = 0; k < STERN_MAX_ARGUMENTS; k++)
        is_empty |= query->wanted[columns + k] != NULL &&
                    !stern_query_accepts(query, columns + k, &arguments[k]);
    return rows != NULL && is_empty ? stern_no_rows(cx) : rows;
}

static bool row_passes(const stern_query *query, const stern_rows *rows)
{
    for (int column = 0; column < STERN_MAX_COLUMNS; column++)
        if ((query->filtered >> column & 1) &&
            !stern_query_accepts(query, column, &rows->row[column]))
            return false;
    return true;
}

bool stern_query_next(stern_context *cx, const stern_query *query, stern_rows *rows, uint64_t *seen)
{
    do {
        if (!stern_spend(cx, WORK_PER_FILTERED_ROW) || !rows->next(cx, rows))
            return false;
        ++*seen;
    } while (!row_passes(query, rows));
    return true;
}
