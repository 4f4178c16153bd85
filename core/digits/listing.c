/*
 * Listing a family of paths depth first, rewriting one text in place. Most rows differ from the one
 * before only in their last few digits, so all the ways to end a path are written out beforehand,
 * and the search runs only over the digits above them.
 */
#include <string.h>

#include "base/check.h"
#include "base/value.h"
#include "digits/paths.h"
#include "digits/rep.h"

enum {
    ENDING_DIGITS = 8,
    MAX_ENDINGS = 34 /* F(ENDING_DIGITS + 1) */
};

typedef struct ending {
    char text[ENDING_DIGITS];
    int32_t weight;
} ending;

typedef struct endings {
    size_t count;
    ending list[MAX_ENDINGS];
} endings;

/* A fork where the present path branched to 0, and the branch to 1 is still to be listed. */
typedef struct pending {
    int32_t position;
    int32_t weight_above;
} pending;

typedef struct walk {
    stern_rows rows;
    int64_t *rank;   /* in the row */
    int64_t *weight; /* in the row, past its last column if the set has no weights */
    const char *alphabet;
    const uint8_t *forks;
    char *units; /* the digit at position j is units[-j] */

    pending *bottom;
    pending *top;

    int32_t seam; /* the lowest position that is not part of the ending */
    int32_t weight_above_seam;
    char *ending_text;
    const ending *next_ending;
    const ending *past_endings;
    endings for_borrow[2];
} walk;

static char character(const walk *w, unsigned bit, unsigned above, unsigned below)
{
    return w->alphabet[1 + stern_digit_between(bit, above, below)];
}

/* Appends to to each of from, with one more digit at this index. */
static void extend_endings(const walk *w, endings *to, const endings *from, int32_t index,
                           unsigned bit, unsigned above, unsigned below)
{
    for (size_t k = 0; k < from->count; k++) {
        ending *e = &to->list[to->count++];

        *e = from->list[k];
        e->text[index] = character(w, bit, above, below);
        e->weight += below != bit;
    }
}

static void write_endings(walk *w, int32_t lowest)
{
    endings other[2];

    /* The lists move to and fro once a digit, and must come to rest in the walk. */
    bool odd = (w->seam - lowest) % 2;
    endings *from = odd ? other : w->for_borrow;
    endings *to = odd ? w->for_borrow : other;

    from[0].count = 1;
    from[0].list[0] = (ending){{0}, 0};
    from[1].count = 0;
    for (int32_t j = lowest; j < w->seam; j++) {
        unsigned bit = w->forks[j] & STERN_BIT;
        int32_t index = ENDING_DIGITS - 1 - (j - lowest);

        to[0].count = 0;
        to[1].count = 0;
        if (w->forks[j] & STERN_FORK_TO_0)
            extend_endings(w, &to[bit], &from[0], index, bit, bit, 0);
        if (w->forks[j] & STERN_FORK_TO_1)
            extend_endings(w, &to[bit], &from[1], index, bit, bit, 1);
        extend_endings(w, &to[!bit], &from[!bit], index, bit, !bit, !bit);

        endings *swap = from;
        from = to;
        to = swap;
    }
}

/* Follows the first path that has this borrow and weight above position j, down to the seam. */
static void descend(walk *w, int32_t j, unsigned above, int32_t weight)
{
    for (; j >= w->seam; j--) {
        unsigned fork = w->forks[j];
        unsigned bit = fork & STERN_BIT;
        unsigned below = above;

        if (above == bit) {
            below = !(fork & STERN_FORK_TO_0);
            if (below == 0 && (fork & STERN_FORK_TO_1))
                *w->top++ = (pending){j, weight};
        }
        w->units[-j] = character(w, bit, above, below);
        weight += below != bit;
        above = below;
    }
    w->weight_above_seam = weight;
    w->next_ending = w->for_borrow[above].list;
    w->past_endings = w->next_ending + w->for_borrow[above].count;
}

static bool next_path(stern_context *cx, stern_rows *rows)
{
    walk *w = (walk *)rows;

    (void)cx;
    if (w->next_ending == w->past_endings) {
        if (w->top == w->bottom)
            return false;

        pending fork = *--w->top;
        unsigned bit = w->forks[fork.position] & STERN_BIT;
        w->units[-fork.position] = character(w, bit, bit, 1);
        descend(w, fork.position - 1, 1, fork.weight_above + (bit == 0));
    }

    const ending *e = w->next_ending++;
    *w->weight = w->weight_above_seam + e->weight;
    ++*w->rank;
    memcpy(w->ending_text, e->text, ENDING_DIGITS);
    return true;
}

typedef enum listing {
    ALL,
    LIGHTEST,
    HYPERBINARY
} listing;

static stern_rows *start_walk(stern_context *cx, const stern_int *n, int64_t i, listing kind)
{
    stern_paths paths;
    int64_t least;

    if (!stern_paths_of(cx, &paths, n, i, STERN_MAX_WIDTH))
        return NULL;
    if (!paths.exist)
        return stern_no_rows(cx);

    /* An ending may reach past the first digit, into the margin before it. */
    walk *w = stern_allocate(cx, sizeof *w);
    char *margin = stern_allocate(cx, ENDING_DIGITS + (size_t)i);
    pending *stack = stern_allocate(cx, (size_t)i * sizeof *stack);
    const uint8_t *forks =
        kind == LIGHTEST ? stern_lightest_forks(cx, &paths, &least) : stern_all_forks(cx, &paths);
    if (w == NULL || margin == NULL || stack == NULL || forks == NULL)
        return NULL;

    int32_t lowest = (int32_t)stern_lowest_one(&paths);
    char *text = margin + ENDING_DIGITS;

    w->rows = (stern_rows){
        next_path, {stern_text_value(text, i), stern_int64_value(-1), stern_int64_value(-1)}};
    w->rank = &w->rows.row[kind == HYPERBINARY ? 1 : 2].int64;
    w->weight = &w->rows.row[kind == HYPERBINARY ? 2 : 1].int64;
    w->alphabet = kind == HYPERBINARY ? STERN_HYPERBINARY_ALPHABET : STERN_BSD_ALPHABET;
    w->forks = forks;
    w->units = text + i - 1;
    w->bottom = stack;
    w->top = stack;
    w->seam = (int32_t)stern_min(lowest + ENDING_DIGITS, i);
    w->ending_text = margin + i - lowest;

    memset(text, w->alphabet[1], (size_t)i);
    write_endings(w, lowest);
    descend(w, (int32_t)i - 1, paths.top_borrow, 0);
    return &w->rows;
}

stern_rows *stern_bsd_reps(stern_context *cx, const stern_int *n, int64_t i)
{
    return start_walk(cx, n, i, ALL);
}

stern_rows *stern_bsd_min_reps(stern_context *cx, const stern_int *n, int64_t i)
{
    return start_walk(cx, n, i, LIGHTEST);
}

stern_rows *stern_hyperbinary_reps_padded(stern_context *cx, const stern_int *n, int64_t i)
{
    stern_int ones;
    stern_int mirror;

    if (!stern_check_not_negative(cx, "n", n) || !stern_check_width(cx, i, STERN_MAX_WIDTH) ||
        !stern_nat_ones(cx, &ones, i) || !stern_nat_new(cx, &mirror, stern_max(ones.size, n->size)))
        return NULL;
    stern_int_difference(&mirror, &ones, n);
    return start_walk(cx, &mirror, i, HYPERBINARY);
}

stern_rows *stern_hyperbinary_reps(stern_context *cx, const stern_int *n)
{
    int64_t bits = stern_int_bits(n);

    if (!stern_check_not_negative(cx, "n", n) || !stern_check_bits(cx, n, STERN_MAX_WIDTH))
        return NULL;
    return stern_hyperbinary_reps_padded(cx, n, stern_max(bits, 1));
}
