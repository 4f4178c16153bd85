/*
 * The rows of bsd_sparse, and an estimate of their number.
 *
 * The set goes through the wanted ranges one by one. In each it finds the first sparse integer, and
 * then steps from one to the next as sparse.h describes. rows->next points to one of three
 * functions: next_range at the start, and then next_word or next_integer, whichever suits the
 * current range.
 */
#include "digits/sparse_rows.h"

#include "base/check.h"
#include "digits/sparse.h"
#include "stern_planning.h"

/* These are the columns of the set. */
enum {
    N,
    WEIGHT
};

/* An exact count takes quadratic time. For integers of more bits than this, we only estimate it. */
#define MAX_COUNTED_BITS 1024

typedef struct sparse {
    stern_rows rows;
    const stern_ranges *ranges;
    size_t ranges_started;
    const stern_int *last; /* the end of the current range that the scan moves toward */
    int64_t k;
    bool descends;
} sparse;

static bool next_range(stern_context *cx, stern_rows *rows);

/* Tells whether the current row still lies in the current range. */
static bool is_within(const sparse *s)
{
    int order = stern_int_compare(&s->rows.row[N].integer, s->last);

    return s->descends ? order >= 0 : order <= 0;
}

static bool next_integer(stern_context *cx, stern_rows *rows)
{
    const sparse *s = (sparse *)rows;
    stern_int *n = &rows->row[N].integer;

    if (!stern_spend(cx, STERN_NAF_WEIGHT_WORK * (int64_t)n->size))
        return false;
    rows->row[WEIGHT].int64 = stern_sparse_step(n, rows->row[WEIGHT].int64, s->k, s->descends);
    return is_within(s) || next_range(cx, rows);
}

/*
 * Does the same as next_integer, but in machine words, which is several times faster. The rest of
 * the range must have magnitudes of one limb, and must not include 0. x is the magnitude of the
 * row. It can grow to exactly 2^64, which wraps around to 0.
 */
static bool next_word(stern_context *cx, stern_rows *rows)
{
    const sparse *s = (sparse *)rows;
    stern_int *n = &rows->row[N].integer;
    mp_limb_t x = n->limbs[0];
    mp_limb_t last = s->last->limbs[0];
    mp_limb_t lowest = rows->row[WEIGHT].int64 < s->k ? 1 : x & -x;
    bool shrinks = s->descends != n->negative;

    x = shrinks ? x - lowest : x + lowest;

    bool has_wrapped = x == 0 && !shrinks;
    int64_t weight = has_wrapped ? 1 : stern_naf_weight_of_limb(x);
    if (lowest > 1 && weight < s->k) {
        x = shrinks ? x + lowest / 2 : x - lowest / 2;
        weight++;
    }

    /* x - 1 >= last means x > last, and it is also true for a 2^64 that has wrapped to 0. */
    if (shrinks ? x < last : x - 1 >= last)
        return next_range(cx, rows);
    n->limbs[0] = x;
    rows->row[WEIGHT].int64 = weight;
    return true;
}

/* Moves to the first row of the next range that has any. */
static bool next_range(stern_context *cx, stern_rows *rows)
{
    sparse *s = (sparse *)rows;
    stern_int *n = &rows->row[N].integer;
    size_t count = s->ranges->count;

    while (s->ranges_started < count) {
        size_t number = s->ranges_started++;
        const stern_range *range = &s->ranges->list[s->descends ? count - 1 - number : number];
        const stern_int *first = s->descends ? &range->high.value : &range->low.value;

        s->last = s->descends ? &range->low.value : &range->high.value;
        if (!stern_spend(cx, STERN_SPARSE_SEARCH_WORK * ((int64_t)first->size + 1)))
            return false;
        rows->row[WEIGHT].int64 = stern_sparse_from(n, first, s->k, s->descends);

        bool fits_word = n->size == 1 && s->last->size == 1 && n->negative == s->last->negative;
        rows->next = fits_word ? next_word : next_integer;
        if (is_within(s))
            return true;
    }
    return false;
}

/*
 * Returns how many of the integers from 1 to 2^j - 1 have a weight of at most k. It may stop early
 * once the count reaches STERN_HUGE_ROWS.
 *
 * Those of weight t have two kinds of NAF. C(j - t + 1, t) 2^(t - 1) of them fit j digits. The
 * others have a 1 at position j, and -1 as their next non-zero digit. There are C(j - t + 1, t - 1)
 * 2^(t - 2) of those, for t > 1.
 */
static double count_below(int64_t j, int64_t k)
{
    double count = 0;

    for (int64_t t = 1; t <= k && 2 * t <= j + 2 && count < STERN_HUGE_ROWS; t++) {
        double places = (double)(j - t + 1);
        double ways = 1; /* C(places, t - 1) 2^(t - 1) */

        for (int64_t m = 1; m < t; m++)
            ways = ways * 2 * (places - (double)m + 1) / (double)m;
        count += ways * (places - (double)t + 1) / (double)t + (t > 1 ? ways / 2 : 0);
    }
    return count;
}

/*
 * Returns the number of sparse integers strictly between two neighbouring multiples of 2^j, whose
 * weights are first and second. Each such integer is best written as an offset from the lighter
 * end. If the weights are equal, each half uses its own end, and the midpoint is counted
 * separately.
 */
static double count_inside(int64_t j, int64_t first, int64_t second, int64_t k)
{
    k -= stern_smaller(first, second);
    if (j == 0 || k < 1)
        return 0;
    return first != second ? count_below(j, k) : 1 + 2 * count_below(j - 1, k);
}

/*
 * Adds the number of sparse integers in a range to *count. It cuts the range into the longest
 * possible blocks between neighbouring multiples of a power of two. x is the start of the next
 * block, and left is the distance from there to the end of the range.
 */
static bool count_range(stern_context *cx, const stern_range *range, int64_t k, double *count)
{
    mp_size_t room = (mp_size_t)stern_larger(range->low.value.size, range->high.value.size) + 2;
    const stern_int negated_low = stern_int_negated(range->low.value);
    stern_int x;
    stern_int left;

    if (!stern_int_clone(cx, &x, &range->low.value, room) || !stern_nat_new(cx, &left, room))
        return false;
    stern_int_add(&left, &range->high.value, &negated_low);

    /* Sparse integers are densest around 0, so a range there gives an upper bound. */
    if (room > MAX_COUNTED_BITS / GMP_NUMB_BITS + 2) {
        *count += 1 + 2 * count_below(stern_int_bits(&left), k);
        return true;
    }

    int64_t weight = stern_naf_weight(&x);
    if (weight <= k)
        *count += 1;
    while (left.size > 0 && *count < STERN_HUGE_ROWS) {
        int64_t j = stern_int_bits(&left) - 1;
        int64_t before = weight;

        if (x.size > 0)
            j = stern_smaller(j, (int64_t)mpn_scan1(x.limbs, 0));
        stern_int_move_by_power(&x, j, false);
        stern_nat_move_by_power(&left, j, true);
        weight = stern_naf_weight(&x);
        *count += count_inside(j, before, weight, k) + (weight <= k);
    }

    /* There are about 64 blocks for each limb, and each takes a pass over the limbs. */
    return stern_spend(cx, 64 * (int64_t)room * room);
}

/* Implements stern_rows.remaining. */
static double count_remaining(stern_context *cx, stern_rows *rows, double given)
{
    const sparse *s = (sparse *)rows;
    stern_mark mark = cx->top;
    double count = 0;

    for (size_t r = 0; r < s->ranges->count; r++) {
        if (!count_range(cx, &s->ranges->list[r], s->k, &count))
            return -1;
        stern_release(cx, &mark);
    }
    return count - given;
}

stern_rows *stern_sparse_within(stern_context *cx, const stern_int *start, const stern_int *stop,
                                int64_t k, const stern_ranges *wanted, bool descends)
{
    if (!stern_check_count(cx, "k", k))
        return NULL;

    wanted = stern_ranges_clip(cx, wanted, stern_finite(*start), stern_finite(*stop));

    /* Stepping needs k >= 1. Only 0 has no digits, so for k = 0 we search [0, 0] with k = 1. */
    if (wanted != NULL && k == 0)
        wanted = stern_ranges_clip(cx, wanted, (stern_bound){0}, (stern_bound){0});

    sparse *s = wanted != NULL ? stern_allocate(cx, sizeof *s) : NULL;
    if (s == NULL)
        return NULL;
    *s = (sparse){.rows = {.next = next_range,
                           .row = {{.type = STERN_INTEGER}, {.type = STERN_INT64}},
                           .remaining = count_remaining},
                  .ranges = wanted,
                  .k = stern_larger(k, 1),
                  .descends = descends};

    mp_size_t room = (mp_size_t)stern_larger(start->size, stop->size) + 2;
    return stern_nat_new(cx, &s->rows.row[N].integer, room) ? &s->rows : NULL;
}

stern_rows *stern_bsd_sparse(stern_context *cx, const stern_int *start, const stern_int *stop,
                             int64_t k)
{
    return stern_sparse_within(cx, start, stop, k, NULL, false);
}
