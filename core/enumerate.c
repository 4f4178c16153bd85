/* Listing a family of paths depth first, rewriting one text in place. */
#include <string.h>

#include "borrow.h"
#include "check.h"
#include "rep.h"
#include "value.h"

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
    int32_t lowest; /* the position of n's lowest one bit: all digits below it are 0 */
    char *units;    /* the end of the text: the digit at position j is units[-1 - j] */
    pending *bottom;
    pending *top;
} walk;

/* Writes the first path that has this borrow and weight above position j. */
static inline void descend(walk *w, int32_t j, unsigned above, int32_t weight)
{
    const char *characters = w->alphabet + 1;
    const uint8_t *forks = w->forks;
    char *units = w->units;
    pending *top = w->top;

    for (int32_t lowest = w->lowest; j >= lowest; j--) {
        unsigned fork = forks[j];
        unsigned bit = fork & STERN_BIT;
        unsigned below = above;

        if (above == bit) {
            below = !(fork & STERN_FORK_TO_0);
            if (below == 0 && (fork & STERN_FORK_TO_1))
                *top++ = (pending){j, weight};
        }
        units[-1 - j] = characters[stern_digit_between(bit, above, below)];
        weight += below != bit;
        above = below;
    }
    w->top = top;
    *w->weight = weight;
}

static bool next_path(stern_context *cx, stern_rows *rows)
{
    walk *w = (walk *)rows;

    (void)cx;
    if (++*w->rank == 0)
        return true;
    if (w->top == w->bottom)
        return false;

    pending fork = *--w->top;
    unsigned bit = w->forks[fork.position] & STERN_BIT;
    w->units[-1 - fork.position] = w->alphabet[1 + stern_digit_between(bit, bit, 1)];
    descend(w, fork.position - 1, 1, fork.weight_above + (bit == 0));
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

    walk *w = stern_allocate(cx, sizeof *w);
    char *text = stern_allocate(cx, (size_t)i);
    pending *stack = stern_allocate(cx, (size_t)i * sizeof *stack);
    const uint8_t *forks =
        kind == LIGHTEST ? stern_lightest_forks(cx, &paths, &least) : stern_all_forks(cx, &paths);
    if (w == NULL || text == NULL || stack == NULL || forks == NULL)
        return NULL;

    *w = (walk){
        .rows = {next_path,
                 {stern_text_value(text, i), stern_int64_value(0), stern_int64_value(0)}},
        .rank = &w->rows.row[kind == HYPERBINARY ? 1 : 2].int64,
        .weight = &w->rows.row[kind == HYPERBINARY ? 2 : 1].int64,
        .alphabet = kind == HYPERBINARY ? STERN_HYPERBINARY_ALPHABET : STERN_BSD_ALPHABET,
        .forks = forks,
        .lowest = n->size == 0 ? (int32_t)i : (int32_t)mpn_scan1(n->limbs, 0),
        .units = text + i,
        .bottom = stack,
        .top = stack,
    };
    *w->rank = -1;
    memset(text, w->alphabet[1], (size_t)i);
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
