/*
 * The rows of bsd_reps, bsd_min_reps and hyperbinary_reps.
 *
 * This file turns the conditions of a query into walks, and the walks into rows. walk.h explains
 * how a walk lists the paths between two bounds.
 *
 * - The representations that start with a given prefix are all the paths between two bounds.
 * - So are those in a range of ranks. Unranking the two ends of the range gives the bounds. Several
 *   ranges, as from an IN list, take one walk each.
 * - A condition on the weight becomes the walks' filter.
 * - ORDER BY weight repeats all the walks for each weight in turn.
 *
 * For example, "rank IN (2, 7) ORDER BY weight" runs two walks for the least weight, then the same
 * two for the next weight, and so on.
 *
 * When the rows are consecutive and start from the first, the rank is just a counter. Otherwise it
 * would take a pass over the digits, so it is left as STERN_DEFERRED until the host asks for it.
 * After that it is counted again, for as long as the rows are consecutive.
 *
 * See "Listing" in docs/mathematics.md.
 */
#include "digits/listing.h"

#include <string.h>

#include "base/check.h"
#include "digits/path_counts.h"
#include "digits/unrank.h"
#include "digits/walk.h"

/* These index a pair of bounds. */
enum {
    LOWER,
    UPPER
};

typedef struct listing {
    stern_rows rows;
    stern_value *rank; /* the rank's place in rows.row */
    int64_t *weight;   /* the weight's place, which is past the last column for hyperbinary_reps */
    int64_t rank_step; /* 1 in ascending order, and -1 in descending order */

    const stern_ranges *ranks;  /* the wanted ranks, or NULL for all */
    size_t walks;               /* the number of walks, which is one for each range of ranks */
    size_t walks_started;       /* the number started so far, for the current weight */
    mp_limb_t *outer_bounds[2]; /* bounds around all the wanted rows, or NULL */
    mp_limb_t *walk_bounds[2];  /* the bounds of the current walk, if there are several walks */

    int by_weight;                  /* as in stern_order */
    stern_weight_span weights_left; /* in order of weight, the weights still to be walked */
    stern_weight_filter filter;
    stern_walk walk;
} listing;

/* Moves one bound inward to the path of this rank. *found tells whether there is such a path. */
static bool narrow_to_rank(stern_context *cx, const stern_paths *paths, mp_limb_t *const bounds[2],
                           unsigned side, const stern_int *rank, bool *found)
{
    stern_mark mark = cx->top;
    mp_limb_t *path = stern_new_limbs(cx, paths->size);

    if (path == NULL || !stern_path_of_rank(cx, paths, rank, path, found))
        return false;
    if (*found) {
        int order = mpn_cmp(path, bounds[side], paths->size);

        if (side == LOWER ? order > 0 : order < 0)
            mpn_copyi(bounds[side], path, paths->size);
    }
    stern_release(cx, &mark);
    return true;
}

/* Narrows both bounds to a range of ranks. Returns false on failure, or if it starts too high. */
static bool narrow_to_ranks(stern_context *cx, const stern_paths *paths, mp_limb_t *const bounds[2],
                            stern_range ranks)
{
    bool found = true;

    if (ranks.low.value.size > 0 &&
        (!narrow_to_rank(cx, paths, bounds, LOWER, &ranks.low.value, &found) || !found))
        return false;

    /* If the range ends after the last row, the upper bound stays where it is. */
    return ranks.high.infinite != 0 ||
           narrow_to_rank(cx, paths, bounds, UPPER, &ranks.high.value, &found);
}

/*
 * Narrows bounds from new_bounds to the paths that start with a prefix. The digits of the prefix
 * fix the top borrows of both bounds. Returns false if the prefix is plainly impossible.
 */
static bool narrow_to_pattern(const stern_walk *w, mp_limb_t *const bounds[2],
                              const stern_pattern *pattern)
{
    int64_t width = w->paths.width;
    int64_t length = (int64_t)pattern->prefix.size;
    int borrow = (int)w->paths.top_borrow;

    if (length > width || (pattern->is_whole && length < width))
        return false;
    for (int64_t k = 0, j = width - 1; k < length; k++, j--) {
        const char *letter = memchr(w->alphabet, pattern->prefix.data[k], 3);

        if (letter == NULL)
            return false;

        /* This solves the formula in paths.h for the borrow below the digit. */
        int digit = (int)(letter - w->alphabet) - 1;
        borrow = digit - (int)stern_limbs_bit(w->paths.bits, j) + 2 * borrow;

        mp_limb_t bit = (mp_limb_t)1 << (uint64_t)j % GMP_NUMB_BITS;
        if (borrow == 1)
            bounds[LOWER][j / GMP_NUMB_BITS] |= bit;
        else if (borrow == 0)
            bounds[UPPER][j / GMP_NUMB_BITS] &= ~bit;
        else
            return false;
    }
    return true;
}

/* Allocates the widest possible bounds, which are the masks of all zeros and of all ones. */
static bool new_bounds(stern_context *cx, const stern_paths *paths, mp_limb_t *bounds[2])
{
    stern_int greatest;

    bounds[LOWER] = stern_new_limbs(cx, paths->size);
    if (bounds[LOWER] == NULL || !stern_nat_ones(cx, &greatest, paths->width))
        return false;
    mpn_zero(bounds[LOWER], paths->size);
    bounds[UPPER] = greatest.limbs;
    return true;
}

/* Sets the filter's window to the next allowed weight. Returns false if there is none. */
static bool next_weight(listing *l)
{
    stern_weight_span *left = &l->weights_left;

    while (left->least <= left->most) {
        int32_t weight = l->by_weight > 0 ? left->least++ : left->most--;

        l->filter.window = (stern_weight_span){weight, weight};
        if (stern_allows_any(&l->filter, weight, weight))
            return true;
    }
    return false;
}

/* Starts the walk with this number. Returns false on failure, or if the walk has no rows. */
static bool start_walk(stern_context *cx, listing *l, size_t number)
{
    stern_walk *w = &l->walk;

    /* A single walk uses the outer bounds as they are. */
    if (l->walks > 1) {
        size_t range = w->first_branch == 0 ? number : l->walks - 1 - number;

        for (int side = LOWER; side <= UPPER; side++) {
            mpn_copyi(l->walk_bounds[side], l->outer_bounds[side], w->paths.size);
            w->bound[side] = l->walk_bounds[side];
        }
        if (!narrow_to_ranks(cx, &w->paths, l->walk_bounds, l->ranks->list[range]))
            return false;
        *l->rank = (stern_value){.type = STERN_DEFERRED};
    }
    return stern_walk_start(cx, w);
}

/*
 * Moves to the next list of endings: in the current walk, or else in the next walk, or else for the
 * next weight. Returns false at the end of the set, and on failure.
 */
static bool next_endings(stern_context *cx, listing *l)
{
    bool found = stern_walk_resume(cx, &l->walk);

    while (!found && cx->status == STERN_OK) {
        if (l->walks_started == l->walks) {
            if (l->by_weight == 0 || !next_weight(l))
                return false;
            l->walks_started = 0;
        }
        found = start_walk(cx, l, l->walks_started++);
    }
    return found;
}

/* Completes the current row with the next ending. */
static inline void take_ending(listing *l)
{
    stern_walk *w = &l->walk;
    const stern_ending *e = w->next_ending++;

    *l->weight = w->weight_above + e->weight;
    memcpy(w->ending_text, e->text, STERN_ENDING_DIGITS);
}

static bool has_ending(const listing *l)
{
    return l->walk.next_ending != l->walk.past_endings;
}

/* This is kept out of line, so that next_in_turn needs no stack frame for most rows. */
__attribute__((noinline)) static bool next_after_endings(stern_context *cx, listing *l)
{
    return next_endings(cx, l) && l->rows.next(cx, &l->rows);
}

/*
 * The next function of a set without a filter. Its rows are consecutive within a walk, so a rank
 * that is known can be counted on until it overflows. Adding to a deferred rank does no harm.
 */
static bool next_in_turn(stern_context *cx, stern_rows *rows)
{
    listing *l = (listing *)rows;

    if (!has_ending(l))
        return next_after_endings(cx, l);
    if (__builtin_add_overflow(l->rank->int64, l->rank_step, &l->rank->int64))
        l->rank->type = STERN_DEFERRED;
    take_ending(l);
    return true;
}

/* The next function of a set with a filter. It skips rows, so every rank is deferred. */
static bool next_of_allowed_weight(stern_context *cx, stern_rows *rows)
{
    listing *l = (listing *)rows;

    do {
        if (!has_ending(l) && !next_endings(cx, l))
            return false;
        take_ending(l);
    } while (!stern_allows_any(&l->filter, (int32_t)*l->weight, (int32_t)*l->weight));
    l->rank->type = STERN_DEFERRED;
    return true;
}

static const char *hint_for_big_rank(const stern_walk *w)
{
    if (w->paths.family == STERN_LIGHTEST_PATHS)
        return "Leave the column rank out, or use bsd_rank(rep), which counts among all "
               "representations and has any size.";
    if (strcmp(w->alphabet, STERN_HYPERBINARY_ALPHABET) == 0)
        return "Leave the column rank out, or use bsd_rank(rep) of hyperbinary_to_bsd(rep).";
    return "Leave the column rank out, or use bsd_rank(rep), which has any size.";
}

/* Implements stern_rows.fetch, by reading the current row's path back from its text. */
static bool fetch_rank(stern_context *cx, stern_rows *rows, bool must_fit)
{
    listing *l = (listing *)rows;
    const stern_walk *w = &l->walk;
    stern_mark mark = cx->top;
    stern_signs digits;
    stern_int rank;

    if (!stern_signs_new(cx, &digits, w->paths.width))
        return false;
    stern_scan_signs(&digits, w->text, w->alphabet);
    if (!stern_rank_of_path(cx, &w->paths, stern_path_of_digits(&w->paths, &digits), &rank))
        return false;

    bool fits = stern_int_to_int64(&rank, &l->rank->int64);
    if (fits)
        l->rank->type = STERN_INT64;
    stern_release(cx, &mark);
    return fits || !must_fit ||
           STERN_FAIL(cx, STERN_OUT_OF_RANGE, hint_for_big_rank(w),
                      "the rank of a row is out of range for 64 bits");
}

/* Implements stern_rows.remaining. The result may be too high, but it is only an estimate. */
static double count_remaining(stern_context *cx, stern_rows *rows, double given)
{
    const listing *l = (listing *)rows;
    double width = (double)l->walk.paths.width;
    stern_walk whole = l->walk;
    double count;
    double ranks;

    whole.bound[LOWER] = l->outer_bounds[LOWER];
    whole.bound[UPPER] = l->outer_bounds[UPPER];

    /*
     * Counting with a filter takes quadratic time. The filter is ignored unless that is cheap, or
     * costs no more than the rows that have already been returned.
     */
    if (width * width > 4 * given + 1e6)
        whole.filter = NULL;
    if (!stern_walk_count(cx, &whole, &count))
        return -1;
    if (l->ranks != NULL && stern_ranges_size(cx, l->ranks, &ranks) && ranks < count)
        count = ranks;
    return count - given;
}

/* Turns the prefix and the ranks into bounds. Returns false on failure, or if there are no rows. */
static bool select_paths(stern_context *cx, listing *l, const stern_selection *wanted)
{
    const stern_paths *paths = &l->walk.paths;

    if (wanted->ranks == NULL && wanted->pattern.prefix.data == NULL)
        return true;
    if (!new_bounds(cx, paths, l->outer_bounds) ||
        !narrow_to_pattern(&l->walk, l->outer_bounds, &wanted->pattern))
        return false;
    l->walk.bound[LOWER] = l->outer_bounds[LOWER];
    l->walk.bound[UPPER] = l->outer_bounds[UPPER];
    if (wanted->ranks == NULL)
        return true;

    /* Each range costs a walk. If there are several, those past the last row are dropped first. */
    stern_bound zero = {0};
    stern_bound limit = stern_infinite(1);
    if (wanted->ranks->count > 1) {
        stern_int count;

        if (!stern_count_paths(cx, paths, &count))
            return false;
        limit = stern_finite(count);
    }
    l->ranks = stern_ranges_clip(cx, wanted->ranks, zero, limit);
    if (l->ranks == NULL || l->ranks->count == 0)
        return false;
    l->walks = l->ranks->count;

    const stern_range first_to_last = {l->ranks->list[0].low, l->ranks->list[l->walks - 1].high};
    return narrow_to_ranks(cx, paths, l->outer_bounds, first_to_last) &&
           (l->walks == 1 || new_bounds(cx, paths, l->walk_bounds));
}

/* Sets up the filter if one is needed. Returns false on failure, or if there are no rows. */
static bool select_weights(stern_context *cx, listing *l, const stern_selection *wanted)
{
    const stern_paths *paths = &l->walk.paths;
    int32_t width = (int32_t)paths->width;

    /* The lightest paths all have the same weight, so either all of them are wanted or none is. */
    if (paths->family == STERN_LIGHTEST_PATHS)
        return stern_ranges_contain_small(wanted->weights, paths->least_weight);
    if (wanted->weights == NULL && wanted->order.by_weight == 0)
        return true;

    int32_t *next_allowed = stern_allocate_array(cx, (size_t)width + 2, sizeof *next_allowed);
    if (next_allowed == NULL || !stern_measure_weights(cx, paths, &l->filter))
        return false;
    next_allowed[width + 1] = width + 1;
    for (int32_t weight = width; weight >= 0; weight--)
        next_allowed[weight] =
            stern_ranges_contain_small(wanted->weights, weight) ? weight : next_allowed[weight + 1];

    l->filter.next_allowed = next_allowed;
    l->filter.window = (stern_weight_span){0, width};
    l->walk.filter = &l->filter;
    l->weights_left = stern_walk_weights(&l->walk);
    l->by_weight = wanted->order.by_weight;
    l->rows.next = next_of_allowed_weight;
    return l->by_weight == 0 || next_weight(l);
}

/*
 * Replacing each digit d by 1 - d turns the signed-digit representations of 2^i - 1 - n into the
 * hyperbinary representations of n. This is Theorem 12 of Monroe's paper, which count.c cites. We
 * therefore walk the paths of 2^i - 1 - n, and write their digits in another alphabet.
 */
static bool hyperbinary_paths(stern_context *cx, stern_paths *paths, const stern_int *n,
                              const int64_t *i)
{
    int64_t width = i != NULL ? *i : stern_larger(stern_int_bits(n), 1);
    stern_int ones;
    stern_int mirror;

    if (!stern_check_not_negative(cx, "n", n) ||
        (i == NULL && !stern_check_bits(cx, n, STERN_MAX_WIDTH)) ||
        !stern_check_width(cx, width, STERN_MAX_WIDTH) || !stern_nat_ones(cx, &ones, width) ||
        !stern_nat_new(cx, &mirror, stern_larger(ones.size, n->size)))
        return false;
    stern_int_difference(&mirror, &ones, n);
    return stern_paths_of(cx, paths, &mirror, width, STERN_MAX_WIDTH, STERN_ALL_PATHS);
}

static bool find_paths(stern_context *cx, stern_paths *paths, stern_listing kind,
                       const stern_int *n, const int64_t *i)
{
    int64_t width = i != NULL ? *i : 0;

    if (kind == STERN_LIST_HYPERBINARY)
        return hyperbinary_paths(cx, paths, n, i);
    return (i != NULL || stern_unbounded_width(cx, n, &width)) &&
           stern_paths_of(cx, paths, n, width, STERN_MAX_WIDTH,
                          kind == STERN_LIST_ALL ? STERN_ALL_PATHS : STERN_LIGHTEST_PATHS);
}

stern_rows *stern_list(stern_context *cx, stern_listing kind, const stern_int *n, const int64_t *i,
                       const stern_selection *wanted)
{
    bool is_hyperbinary = kind == STERN_LIST_HYPERBINARY;
    bool descends = wanted->order.by_key < 0;
    stern_paths paths;

    if (!find_paths(cx, &paths, kind, n, i))
        return NULL;
    if (!paths.exist)
        return stern_no_rows(cx);

    listing *l = stern_allocate(cx, sizeof *l);
    if (l == NULL)
        return NULL;
    *l = (listing){
        .rows = {.next = next_in_turn, .fetch = fetch_rank, .remaining = count_remaining},
        .walks = 1,
        .walk.paths = paths,
        .walk.alphabet = is_hyperbinary ? STERN_HYPERBINARY_ALPHABET : STERN_BSD_ALPHABET,
        .walk.first_branch = descends,
    };
    if (!select_paths(cx, l, wanted) || !select_weights(cx, l, wanted) ||
        !stern_walk_prepare(cx, &l->walk))
        return cx->status == STERN_OK ? stern_no_rows(cx) : NULL;

    /* The columns are (rep, weight, rank), or (rep, rank). The rank starts one before the first. */
    l->rows.row[0] = stern_text_value(l->walk.text, paths.width);
    l->rows.rep = l->walk.text;
    l->rows.row[1] = l->rows.row[2] = stern_int64_value(-1);
    l->rank = &l->rows.row[is_hyperbinary ? 1 : 2];
    l->weight = &l->rows.row[is_hyperbinary ? 2 : 1].int64;
    l->rank_step = descends ? -1 : 1;
    if (descends || l->outer_bounds[LOWER] != NULL)
        l->rank->type = STERN_DEFERRED;
    return &l->rows;
}
