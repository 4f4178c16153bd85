/* Building, intersecting and searching lists of ranges. */
#include "arithmetic/ranges.h"

#include <math.h>

static int compare_bounds(const stern_bound *a, const stern_bound *b)
{
    if (a->infinite != 0 || b->infinite != 0)
        return a->infinite - b->infinite;
    return stern_int_compare(&a->value, &b->value);
}

stern_ranges *stern_ranges_new(stern_context *cx, size_t room)
{
    /* A size that would overflow becomes SIZE_MAX, which stern_allocate refuses. */
    size_t size = room <= (SIZE_MAX - sizeof(stern_ranges)) / sizeof(stern_range)
                      ? sizeof(stern_ranges) + room * sizeof(stern_range)
                      : SIZE_MAX;
    stern_ranges *ranges = stern_allocate(cx, size);

    /* Filling and sorting take no context, so their work for each range is accounted for here. */
    if (ranges == NULL || !stern_spend(cx, 64 * (int64_t)room))
        return NULL;
    ranges->count = 0;
    return ranges;
}

void stern_ranges_append(stern_ranges *ranges, stern_bound low, stern_bound high)
{
    if (low.infinite <= 0 && high.infinite >= 0 && compare_bounds(&low, &high) <= 0)
        ranges->list[ranges->count++] = (stern_range){low, high};
}

static void swap_ranges(stern_range *a, stern_range *b)
{
    stern_range kept = *a;

    *a = *b;
    *b = kept;
}

/* Moves a range down the heap until neither of its children has a greater low bound. */
static void sift_down(stern_range *heap, size_t parent, size_t count)
{
    while (2 * parent + 1 < count) {
        size_t child = 2 * parent + 1;

        if (child + 1 < count && compare_bounds(&heap[child].low, &heap[child + 1].low) < 0)
            child++;
        if (compare_bounds(&heap[parent].low, &heap[child].low) >= 0)
            return;
        swap_ranges(&heap[parent], &heap[child]);
        parent = child;
    }
}

/* Sorts ranges by their low bounds. qsort is avoided because it may call malloc. */
static void sort_by_heap(stern_range *list, size_t count)
{
    for (size_t k = count / 2; k-- > 0;)
        sift_down(list, k, count);
    for (size_t k = count; k-- > 1;) {
        swap_ranges(&list[0], &list[k]);
        sift_down(list, 0, k);
    }
}

void stern_ranges_sort(stern_ranges *ranges)
{
    stern_range *list = ranges->list;
    size_t sorted = 1;
    size_t kept = 0;

    /* The ranges are often in order already, and then the sort is skipped. */
    while (sorted < ranges->count && compare_bounds(&list[sorted - 1].low, &list[sorted].low) <= 0)
        sorted++;
    if (sorted < ranges->count)
        sort_by_heap(list, ranges->count);

    /* Each range either starts a new one, or is merged into the last one that was kept. */
    for (size_t k = 0; k < ranges->count; k++) {
        if (kept == 0 || compare_bounds(&list[kept - 1].high, &list[k].low) < 0)
            list[kept++] = list[k];
        else if (compare_bounds(&list[kept - 1].high, &list[k].high) < 0)
            list[kept - 1].high = list[k].high;
    }
    ranges->count = kept;
}

size_t stern_ranges_below(const stern_ranges *ranges, stern_bound bound)
{
    size_t from = 0;

    for (size_t to = ranges->count; from < to;) {
        size_t middle = from + (to - from) / 2;

        if (compare_bounds(&ranges->list[middle].high, &bound) < 0)
            from = middle + 1;
        else
            to = middle;
    }
    return from;
}

/*
 * This merges the two lists. Binary searches first find the part of the longer list that overlaps
 * the shorter, so that intersecting a long IN list with one value does not scan the whole list.
 */
const stern_ranges *stern_ranges_intersect(stern_context *cx, const stern_ranges *a,
                                           const stern_ranges *b)
{
    STERN_ASSERT(b != NULL);
    if (a == NULL)
        return b;
    if (a->count > b->count)
        return stern_ranges_intersect(cx, b, a);
    if (a->count == 0)
        return a;

    const stern_range *x = a->list;
    const stern_range *y = b->list + stern_ranges_below(b, x->low);
    size_t last = stern_ranges_below(b, x[a->count - 1].high);
    const stern_range *end = b->list + (last < b->count ? last + 1 : last);
    stern_ranges *both = stern_ranges_new(cx, a->count + (size_t)(end - y));

    while (both != NULL && x < a->list + a->count && y < end) {
        stern_bound low = compare_bounds(&x->low, &y->low) > 0 ? x->low : y->low;

        /* The range that ends first cannot overlap any later range of the other list. */
        if (compare_bounds(&x->high, &y->high) < 0) {
            stern_ranges_append(both, low, x->high);
            x++;
        } else {
            stern_ranges_append(both, low, y->high);
            y++;
        }
    }
    return both;
}

const stern_ranges *stern_ranges_clip(stern_context *cx, const stern_ranges *ranges,
                                      stern_bound low, stern_bound high)
{
    /* A set that already lies within the bounds is returned as it is. */
    if (ranges != NULL &&
        (ranges->count == 0 || (compare_bounds(&low, &ranges->list[0].low) <= 0 &&
                                compare_bounds(&ranges->list[ranges->count - 1].high, &high) <= 0)))
        return ranges;

    stern_ranges *within = stern_ranges_new(cx, 1);
    if (within == NULL)
        return NULL;
    stern_ranges_append(within, low, high);
    return stern_ranges_intersect(cx, ranges, within);
}

bool stern_ranges_contain(const stern_ranges *ranges, const stern_int *x)
{
    const stern_bound wanted = stern_finite(*x);

    if (ranges == NULL)
        return true;

    size_t k = stern_ranges_below(ranges, wanted);
    return k < ranges->count && compare_bounds(&ranges->list[k].low, &wanted) <= 0;
}

bool stern_ranges_contain_small(const stern_ranges *ranges, int64_t x)
{
    mp_limb_t limb;
    const stern_int integer = stern_int_in_limb(x, &limb);

    return stern_ranges_contain(ranges, &integer);
}

bool stern_range_size(stern_context *cx, const stern_range *range, double *size)
{
    stern_int negated_low = stern_int_negated(range->low.value);
    stern_mark mark = cx->top;
    stern_int span;

    if (range->low.infinite != 0 || range->high.infinite != 0) {
        *size = INFINITY;
        return true;
    }

    /* Each member of an IN list is a range of one integer, which needs no arithmetic. */
    *size = 1;
    if (compare_bounds(&range->low, &range->high) == 0)
        return true;
    if (!stern_nat_new(cx, &span, stern_larger(negated_low.size, range->high.value.size) + 1))
        return false;
    stern_int_add(&span, &range->high.value, &negated_low);
    *size += stern_nat_to_double(&span);
    stern_release(cx, &mark);
    return true;
}

bool stern_ranges_size(stern_context *cx, const stern_ranges *ranges, double *size)
{
    *size = 0;
    for (const stern_range *r = ranges->list; r < ranges->list + ranges->count; r++) {
        double members;

        if (!stern_range_size(cx, r, &members))
            return false;
        *size += members;
    }
    return true;
}
