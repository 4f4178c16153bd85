/* The search behind every listing of representations. walk.h explains the method. */
#include "digits/walk.h"

#include <string.h>

/* This is an empty span. It stays empty, and does not overflow, when weights are added to it. */
#define NO_WEIGHTS ((stern_weight_span){INT32_MAX / 2, INT32_MIN / 2})

_Static_assert(STERN_ENDING_DIGITS == 8,
               "the margin is also the room that stern_rows.rep promises");

enum {
    /* A set of open branches is a mask, in which bit b stands for the branch to the borrow b. */
    BOTH_BORROWS = 3,
    /* Passing one digit takes about this much work, in the units of stern_spend. */
    WORK_PER_DIGIT = 8
};

/* Returns the set of borrows that the family allows below digit j, given the borrow above it. */
static inline unsigned branches_of(const stern_paths *paths, int64_t j, unsigned above)
{
    if (above != stern_limbs_bit(paths->bits, j))
        return 1U << above;
    return stern_limbs_bit(paths->to[0], j) | stern_limbs_bit(paths->to[1], j) << 1;
}

/*
 * Returns the set of borrows that may follow a place without leaving the bounds. A path that is on
 * the lower bound may not take a 0 where the bound has a 1. The reverse holds for the upper bound.
 */
static inline unsigned branches_from(const stern_walk *w, stern_place at)
{
    int64_t j = at.digits_left - 1;
    unsigned open = branches_of(&w->paths, j, at.borrow);

    for (unsigned b = 0; at.on_bounds != 0 && b < 2; b++)
        if ((at.on_bounds >> b & 1) && stern_limbs_bit(w->bound[b], j) != b)
            open &= ~(1U << b);
    return open;
}

/* Returns the place that is reached by passing one digit, and taking the given borrow below it. */
static inline stern_place step_down(const stern_walk *w, stern_place at, unsigned below)
{
    int32_t j = at.digits_left - 1;
    unsigned weight = at.weight + (unsigned)(below != stern_limbs_bit(w->paths.bits, j));
    unsigned on_bounds = at.on_bounds;

    for (unsigned b = 0; on_bounds != 0 && b < 2; b++)
        if ((on_bounds >> b & 1) && stern_limbs_bit(w->bound[b], j) != below)
            on_bounds &= ~(1U << b);

    /* The masks change no value. They show the compiler that each value fits its bit-field. */
    return (stern_place){j, weight & 0x1FFFFFFF, below & 1, on_bounds & 3};
}

/* Returns the place above the first digit. A path starts out on every bound that there is. */
static stern_place top_of(const stern_walk *w)
{
    unsigned on_bounds = (w->bound[0] != NULL ? 1U : 0U) | (w->bound[1] != NULL ? 2U : 0U);

    return (stern_place){(int32_t)w->paths.width, 0, w->paths.top_borrow & 1, on_bounds & 3};
}

/* Returns the total weights of the paths that continue from a place, ignoring the bounds. */
static stern_weight_span weights_from(const stern_walk *w, stern_place at)
{
    stern_weight_span below = w->filter->below[at.digits_left][at.borrow];

    return (stern_weight_span){below.least + (int32_t)at.weight, below.most + (int32_t)at.weight};
}

/* Removes from a set of open branches those that lead to no weight that the filter keeps. */
static unsigned branches_of_allowed_weight(const stern_walk *w, stern_place at, unsigned open)
{
    for (unsigned below = 0; below < 2; below++) {
        stern_weight_span weights = weights_from(w, step_down(w, at, below));

        if (!stern_allows_any(w->filter, weights.least, weights.most))
            open &= ~(1U << below);
    }
    return open;
}

/* Returns the character for digit j, given the borrows above and below it. */
static char character(const stern_walk *w, int64_t j, unsigned above, unsigned below)
{
    return w->alphabet[1 + stern_digit_between(stern_limbs_bit(w->paths.bits, j), above, below)];
}

/* Does the same as step_down, and writes the digit in the text. */
static inline stern_place write_step(stern_walk *w, stern_place at, unsigned below)
{
    w->text[w->paths.width - at.digits_left] = character(w, at.digits_left - 1, at.borrow, below);
    return step_down(w, at, below);
}

/*
 * Passes the whole limbs below a place in which every bit differs from the borrow. They have no
 * fork, and all their digits are the same. Integers such as 2^k - 1 have them in every row.
 */
static stern_place write_forced_limbs(stern_walk *w, stern_place at)
{
    while (at.on_bounds == 0 && at.digits_left - GMP_NUMB_BITS > w->endings_top &&
           w->paths.bits[at.digits_left / GMP_NUMB_BITS - 1] == (at.borrow ? 0 : GMP_NUMB_MAX)) {
        memset(&w->text[w->paths.width - at.digits_left],
               character(w, at.digits_left - 1, at.borrow, at.borrow), GMP_NUMB_BITS);
        at.digits_left -= GMP_NUMB_BITS;
        at.weight = (at.weight + (unsigned)GMP_NUMB_BITS) & 0x1FFFFFFF;
    }
    return at;
}

/*
 * Follows the first path from a place, and sets the endings that complete it. Returns false at a
 * dead end.
 *
 * The prepared endings take no account of the bounds. A path that is still on a bound when it gets
 * to them therefore continues digit by digit to the bottom. Its only ending is a copy of the digits
 * that it has just written, so that the caller can treat it like any other.
 */
static bool descend(stern_walk *w, stern_place at)
{
    while (at.digits_left > 0 && (at.digits_left != w->endings_top || at.on_bounds != 0)) {
        if (at.digits_left % GMP_NUMB_BITS == 0)
            at = write_forced_limbs(w, at);

        unsigned open = branches_from(w, at);

        if (w->filter != NULL)
            open = branches_of_allowed_weight(w, at, open);
        if (open == 0)
            return false;

        /* The place is always stored, but is kept only at a fork. This avoids a branch. */
        STERN_ASSERT(w->stack_top < w->stack + w->paths.width);
        *w->stack_top = at;
        w->stack_top += open == BOTH_BORROWS;

        /* If the set has only one borrow, open >> 1 is that borrow. */
        at = write_step(w, at, open == BOTH_BORROWS ? w->first_branch : open >> 1);
    }

    w->weight_above = (int32_t)at.weight;
    if (at.digits_left == w->endings_top) {
        w->next_ending = w->endings[at.borrow].list;
        w->past_endings = w->next_ending + w->endings[at.borrow].count;
    } else {
        memcpy(w->only_ending.text, w->ending_text, STERN_ENDING_DIGITS);
        w->next_ending = &w->only_ending;
        w->past_endings = w->next_ending + 1;
    }
    return true;
}

bool stern_walk_resume(stern_context *cx, stern_walk *w)
{
    while (w->stack_top != w->stack) {
        stern_place fork = *--w->stack_top;

        if (!stern_spend(cx, WORK_PER_DIGIT * (int64_t)fork.digits_left))
            return false;
        if (descend(w, write_step(w, fork, !w->first_branch)))
            return true;
    }
    return false;
}

bool stern_walk_start(stern_context *cx, stern_walk *w)
{
    return stern_spend(cx, WORK_PER_DIGIT * w->paths.width) &&
           (descend(w, top_of(w)) || stern_walk_resume(cx, w));
}

/* Copies each ending in from to the end of the list to, and puts digit j in front of the copy. */
static void extend_endings(const stern_walk *w, stern_endings *to, const stern_endings *from,
                           int64_t j, unsigned above, unsigned below)
{
    int64_t index = STERN_ENDING_DIGITS - 1 - (j - w->paths.lowest_one);
    char digit = character(w, j, above, below);

    STERN_ASSERT(to->count + from->count <= STERN_MAX_ENDINGS);
    for (size_t k = 0; k < from->count; k++) {
        stern_ending *e = &to->list[to->count++];

        *e = from->list[k];
        e->text[index] = digit;
        e->weight += digit != w->alphabet[1];
    }
}

/* Builds the lists of endings from the bottom up, making them one digit longer in each round. */
static void write_endings(stern_walk *w)
{
    stern_endings other[2];

    /* Each round writes the other pair of lists. The last round must write the walk's own. */
    bool odd = (w->endings_top - w->paths.lowest_one) % 2;
    stern_endings *from = odd ? other : w->endings;
    stern_endings *to = odd ? w->endings : other;

    /* At the bottom, the borrow 0 has the empty ending and the borrow 1 has none. */
    from[0].count = 1;
    from[0].list[0] = (stern_ending){{0}, 0};
    from[1].count = 0;
    for (int64_t j = w->paths.lowest_one; j < w->endings_top; j++) {
        for (unsigned above = 0; above < 2; above++) {
            unsigned open = branches_of(&w->paths, j, above);

            to[above].count = 0;
            for (unsigned turn = 0; turn < 2; turn++) {
                unsigned below = w->first_branch ^ turn;

                if (open >> below & 1)
                    extend_endings(w, &to[above], &from[below], j, above, below);
            }
        }

        stern_endings *swap = from;
        from = to;
        to = swap;
    }
}

bool stern_walk_prepare(stern_context *cx, stern_walk *w)
{
    size_t width = (size_t)w->paths.width;

    STERN_ASSERT(w->paths.exist && w->paths.width <= STERN_MAX_WIDTH);

    /* An ending is always copied whole. If the text is too short, it spills into this margin. */
    char *margin = stern_allocate(cx, STERN_ENDING_DIGITS + width);
    w->stack = stern_allocate_array(cx, width, sizeof *w->stack);
    w->endings = stern_allocate_array(cx, 2, sizeof *w->endings);
    if (margin == NULL || w->stack == NULL || w->endings == NULL)
        return false;

    /* The text starts as all zeros, which is final for the digits below the lowest one bit. */
    memset(margin, w->alphabet[1], STERN_ENDING_DIGITS + width);
    w->stack_top = w->stack;
    w->text = margin + STERN_ENDING_DIGITS;
    w->ending_text = margin + w->paths.width - w->paths.lowest_one;
    w->endings_top =
        (int32_t)stern_smaller(w->paths.lowest_one + STERN_ENDING_DIGITS, w->paths.width);
    w->only_ending.weight = 0;
    w->next_ending = NULL;
    w->past_endings = NULL;
    write_endings(w);
    return true;
}

bool stern_measure_weights(stern_context *cx, const stern_paths *paths, stern_weight_filter *filter)
{
    stern_weight_span(*below)[2] =
        stern_allocate_array(cx, (size_t)paths->width + 1, sizeof *below);

    STERN_ASSERT(paths->family == STERN_ALL_PATHS);
    if (below == NULL)
        return false;
    below[0][0] = (stern_weight_span){0, 0};
    below[0][1] = NO_WEIGHTS;
    for (int64_t j = 0; j < paths->width; j++) {
        unsigned bit = stern_limbs_bit(paths->bits, j);
        stern_weight_span zero = below[j][bit];
        stern_weight_span non_zero = {below[j][!bit].least + 1, below[j][!bit].most + 1};

        /* The borrow that differs from the bit has only the non-zero digit. The fork has both. */
        below[j + 1][!bit] = non_zero;
        below[j + 1][bit] = (stern_weight_span){(int32_t)stern_smaller(zero.least, non_zero.least),
                                                (int32_t)stern_larger(zero.most, non_zero.most)};
    }
    filter->below = below;
    return stern_spend(cx, WORK_PER_DIGIT * paths->width);
}

stern_weight_span stern_walk_weights(const stern_walk *w)
{
    stern_place at = top_of(w);

    STERN_ASSERT(w->filter != NULL);

    /* All the paths between the bounds start alike, down to the first fork with a real choice. */
    while (at.digits_left > 0 && at.on_bounds != 0) {
        unsigned open = branches_from(w, at);

        if (open == 0)
            return NO_WEIGHTS;
        if (open == BOTH_BORROWS)
            break;
        at = step_down(w, at, open >> 1);
    }
    return weights_from(w, at);
}

/*
 * The number of partial paths from the top down to some position, for stern_walk_count. At most two
 * of them are still on a bound, and those are followed individually. The others are only counted.
 */
typedef struct tally {
    double *inside[2]; /* counts by borrow and weight; without a filter every weight is 0 */
    stern_place on_bounds[2];
    int bounds; /* the number of places in on_bounds */
} tally;

/* Adds one partial path to a tally. */
static void add_to_tally(const stern_walk *w, tally *t, stern_place at)
{
    if (at.on_bounds != 0 && at.digits_left > 0) {
        STERN_ASSERT(t->bounds < 2);
        t->on_bounds[t->bounds++] = at;
    } else {
        t->inside[at.borrow][w->filter != NULL ? at.weight : 0] += 1;
    }
}

/* Computes the tally below digit j from the tally above it, whose weights are in [0, weights). */
static void tally_digit(const stern_walk *w, tally *to, const tally *from, int64_t j,
                        size_t weights)
{
    to->bounds = 0;
    for (unsigned below = 0; below < 2; below++) {
        bool adds_weight = w->filter != NULL && below != stern_limbs_bit(w->paths.bits, j);

        memset(to->inside[below], 0, (weights + 1) * sizeof(double));
        for (unsigned above = 0; above < 2; above++)
            if (branches_of(&w->paths, j, above) >> below & 1)
                for (size_t weight = 0; weight < weights; weight++)
                    to->inside[below][weight + adds_weight] += from->inside[above][weight];
        for (int b = 0; b < from->bounds; b++)
            if (branches_from(w, from->on_bounds[b]) >> below & 1)
                add_to_tally(w, to, step_down(w, from->on_bounds[b], below));
    }
}

bool stern_walk_count(stern_context *cx, const stern_walk *w, double *count)
{
    int64_t width = w->paths.width;
    size_t room = (w->filter != NULL ? (size_t)width : 0) + 2;
    stern_mark mark = cx->top;
    double *memory = stern_allocate_array(cx, 4 * room, sizeof *memory);

    if (memory == NULL)
        return false;

    /* The tally at position j is tallies[j % 2]. */
    tally tallies[2] = {{.inside = {memory, memory + room}},
                        {.inside = {memory + 2 * room, memory + 3 * room}}};
    size_t weights = 1;
    memset(memory, 0, 4 * room * sizeof *memory);
    add_to_tally(w, &tallies[width % 2], top_of(w));
    for (int64_t j = width - 1; j >= 0; j--) {
        tally_digit(w, &tallies[j % 2], &tallies[(j + 1) % 2], j, weights);

        /* Each weight takes up to 4 additions, and following the bounds takes a fixed amount. */
        if (!stern_spend(cx, 4 * (int64_t)weights + 32))
            return false;
        if (w->filter != NULL)
            weights++;
    }

    *count = 0;
    for (int32_t weight = 0; weight < (int32_t)weights; weight++)
        if (w->filter == NULL || w->filter->next_allowed[weight] == weight)
            *count += tallies[0].inside[0][weight];
    stern_release(cx, &mark);
    return true;
}
