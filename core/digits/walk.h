/*
 * Going depth first through the paths that lie between two bounds and have an allowed weight,
 * rewriting one text in place.
 *
 * The weights that can follow a position and a borrow have no gaps, so a branch is taken only if it
 * leads to a row. The two paths along the bounds are the only dead ends.
 */
#ifndef STERN_WALK_H
#define STERN_WALK_H

#include "digits/paths.h"

enum {
    STERN_ENDING_DIGITS = 8,
    STERN_MAX_ENDINGS = 34 /* F(STERN_ENDING_DIGITS + 1) */
};

typedef struct stern_weight_span {
    int32_t least;
    int32_t most;
} stern_weight_span;

/* Which weights a walk keeps. */
typedef struct stern_weight_filter {
    stern_weight_span (*below)[2]; /* [j][borrow]: the weights of the lowest j digits */
    int32_t *next_allowed;         /* [w]: the least allowed weight from w up, or past the width */
    stern_weight_span window;      /* only these are wanted for now */
} stern_weight_filter;

/* Most rows differ from the one before only in their last digits, so those are written ahead. */
typedef struct stern_ending {
    char text[STERN_ENDING_DIGITS];
    int32_t weight;
} stern_ending;

typedef struct stern_endings {
    size_t count;
    stern_ending list[STERN_MAX_ENDINGS];
} stern_endings;

/* A place on a path. */
typedef struct stern_place {
    int32_t digits_left;
    uint32_t weight : 29; /* of the digits above */
    uint32_t borrow : 1;
    uint32_t on_bounds : 2; /* bit b: whether the path so far is that of bound[b] */
} stern_place;

typedef struct stern_walk {
    /* The caller sets these. */
    stern_paths paths;
    const char *alphabet;
    unsigned first_branch;       /* 1 to go in descending order */
    const mp_limb_t *bound[2];   /* the least and the greatest mask, or NULL for no bound */
    stern_weight_filter *filter; /* or NULL */

    /* The present row is the text with the next ending, and their weights. */
    char *text;
    int32_t weight_above;
    char *ending_text;
    const stern_ending *next_ending;
    const stern_ending *past_endings;

    int32_t seam;        /* the number of digits from the top of the endings down */
    stern_place *bottom; /* a stack of the forks whose second branch is still to be taken */
    stern_place *top;
    stern_ending only_ending;
    stern_endings for_borrow[2];
} stern_walk;

/* Readies a walk with no endings and no forks left. Its bounds and window may change later. */
bool stern_walk_prepare(stern_context *cx, stern_walk *w);

/* Go to the first endings, or to the next ones. False if there are none, or if stopped. */
bool stern_walk_start(stern_context *cx, stern_walk *w);
bool stern_walk_resume(stern_context *cx, stern_walk *w);

static inline bool stern_allows_any(const stern_weight_filter *filter, int32_t least, int32_t most)
{
    least = (int32_t)stern_max(least, filter->window.least);
    most = (int32_t)stern_min(most, filter->window.most);
    return least <= most && filter->next_allowed[least] <= most;
}

/* Fills a filter's table of weights, newly allocated, for all the paths. */
bool stern_measure_weights(stern_context *cx, const stern_paths *paths,
                           stern_weight_filter *filter);

/* A span that holds the weight of every path between the bounds. Needs a filter. */
stern_weight_span stern_walk_weights(const stern_walk *w);

/* About how many paths lie between the bounds. With a filter, this takes quadratic time. */
bool stern_walk_count(stern_context *cx, const stern_walk *w, double *count);

#endif
