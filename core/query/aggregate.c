/*
 * The exact sum, minimum and maximum of integers, as aggregates and as window functions.
 *
 * A window function removes values in the order in which it added them. The state lasts from call
 * to call, so its memory comes directly from the host. The limbs from front to back are in use.
 *
 * For a sum, those limbs are the magnitude of the total, and front is always 0.
 *
 * For a maximum, they hold a queue of the values that are the maximum or may still become it. A new
 * value drops all smaller ones from the back, because they will leave the window before it does.
 * The queue therefore descends, and its front is the answer. For example, adding 7, 3, 5, 5 and 2
 * leaves 7, 5 (twice) and 2. A minimum works in the same way, with the order reversed.
 *
 * SQLite does not say whether a call is an ordinary aggregate, which needs only the front. The
 * queue therefore has a limit. Once it is full, it forgets each new value that is worse than its
 * last entry. A value that is at least as good as that entry beats all the forgotten ones. A frame
 * needs one of those only if the queue runs empty first, and that is an error.
 */
#include "arithmetic/natural.h"
#include "stern_aggregate.h"

/*
 * An entry of the queue is a header, the limbs of the value, and a last limb that repeats the
 * value's size. The last limb lets the queue be read from the back.
 */
enum {
    SIZE_AND_SIGN, /* twice the size, plus 1 for a negative value */
    REPEATS,       /* the number of equal values that the entry stands for */
    HEADER_LIMBS,
    OVERHEAD_LIMBS = HEADER_LIMBS + 1
};

/* Makes room for this many limbs after the back, by moving the state to a new block if needed. */
static bool make_room(stern_context *cx, stern_aggregate *a, size_t limbs)
{
    size_t live = a->back - a->front;

    STERN_ASSERT(a->front <= a->back && a->back <= a->capacity);
    if (a->back + limbs <= a->capacity)
        return true;

    /*
     * A full queue of 64-bit values fills a power of two exactly. The state and the new value are
     * both in memory already, so this size cannot overflow.
     */
    size_t capacity = 1;
    while (capacity < 2 * live || capacity < live + limbs)
        capacity *= 2;

    mp_limb_t *memory = cx->host->allocate(cx->host_state, capacity * sizeof *memory);
    if (memory == NULL)
        return stern_fail_for_memory(cx, capacity * sizeof *memory);
    if (live > 0)
        mpn_copyi(memory, a->memory + a->front, (mp_size_t)live);
    stern_aggregate_end(cx, a);
    a->memory = memory;
    a->capacity = capacity;
    a->front = 0;
    a->back = live;
    return true;
}

static stern_int sum_of(const stern_aggregate *a)
{
    return (stern_int){a->memory, (mp_size_t)a->back, a->is_negative};
}

static bool add_to_sum(stern_context *cx, stern_aggregate *a, const stern_int *x)
{
    /* The sum needs one limb more than the longer of itself and x. */
    if (!make_room(cx, a, (size_t)stern_larger(x->size - (mp_size_t)a->back, 0) + 1))
        return false;

    stern_int sum = sum_of(a);
    stern_int_add(&sum, &sum, x);
    a->back = (size_t)sum.size;
    a->is_negative = sum.negative;
    return true;
}

static stern_int value_at(mp_limb_t *entry)
{
    return (stern_int){entry + HEADER_LIMBS, (mp_size_t)(entry[SIZE_AND_SIGN] / 2),
                       entry[SIZE_AND_SIGN] % 2};
}

/* Adds x at the back of the queue, after dropping the entries that it beats. */
static bool enqueue(stern_context *cx, stern_aggregate *a, bool is_maximum, const stern_int *x)
{
    while (a->back > a->front) {
        mp_limb_t last_size = a->memory[a->back - 1];
        mp_limb_t *last = a->memory + a->back - last_size - OVERHEAD_LIMBS;
        stern_int value = value_at(last);
        int order = stern_int_compare(&value, x);

        if (is_maximum ? order > 0 : order < 0)
            break;
        a->has_forgotten = false;
        if (order == 0) {
            last[REPEATS]++;
            return true;
        }
        a->back = (size_t)(last - a->memory);
        a->entries--;
    }
    a->has_forgotten |= a->entries == STERN_MAX_FRAME_ROWS;
    if (a->has_forgotten)
        return true;

    size_t size = (size_t)x->size;
    if (!make_room(cx, a, size + OVERHEAD_LIMBS))
        return false;

    mp_limb_t *entry = a->memory + a->back;
    stern_int copy = {entry + HEADER_LIMBS, 0, false};
    entry[SIZE_AND_SIGN] = 2 * size + x->negative;
    entry[REPEATS] = 1;
    stern_nat_copy(&copy, x);
    entry[HEADER_LIMBS + size] = size;
    a->back += size + OVERHEAD_LIMBS;
    a->entries++;
    return true;
}

bool stern_aggregate_add(stern_context *cx, stern_aggregate *a, stern_aggregation kind,
                         const stern_int *x)
{
    a->count++;
    return kind == STERN_SUM ? add_to_sum(cx, a, x) : enqueue(cx, a, kind == STERN_MAX, x);
}

bool stern_aggregate_remove(stern_context *cx, stern_aggregate *a, stern_aggregation kind,
                            const stern_int *oldest)
{
    const stern_int opposite = stern_int_negated(*oldest);

    a->count--;
    if (kind == STERN_SUM)
        return add_to_sum(cx, a, &opposite);

    /* The oldest value is at the front of the queue, unless a later one has already dropped it. */
    if (a->back > a->front) {
        mp_limb_t *first = a->memory + a->front;
        stern_int best = value_at(first);

        if (stern_int_compare(&best, oldest) == 0 && --first[REPEATS] == 0) {
            a->front += (size_t)best.size + OVERHEAD_LIMBS;
            a->entries--;
        }
    }
    return a->entries > 0 || !a->has_forgotten ||
           STERN_FAIL(cx, STERN_TOO_BIG,
                      "Use a shorter frame, or one that starts at UNBOUNDED PRECEDING.",
                      "a moving window frame is past the limit of %d rows", STERN_MAX_FRAME_ROWS);
}

stern_value stern_aggregate_value(const stern_aggregate *a, stern_aggregation kind)
{
    if (a->count == 0 || (kind != STERN_SUM && a->back == a->front))
        return stern_null_value();
    return stern_integer_value(kind == STERN_SUM ? sum_of(a) : value_at(a->memory + a->front));
}

void stern_aggregate_end(stern_context *cx, stern_aggregate *a)
{
    if (a->memory != NULL)
        cx->host->release(cx->host_state, a->memory);
    a->memory = NULL;
}
