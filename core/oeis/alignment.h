/*
 * Finding the best match of a list in one entry. docs/functions.md defines alignments and matches.
 *
 * The wildcards cut the list into runs of integers. One pass over the entry finds all the ranks at
 * which a run agrees, so a list without wildcards takes linear time. If a list has many runs, and
 * some rank survives the first of them, correlation.c checks all the runs at once.
 */
#ifndef STERN_ALIGNMENT_H
#define STERN_ALIGNMENT_H

#include "oeis/symbols.h"

/* An alignment may start this many terms before the entry does. */
#define STERN_MAX_LEAD 2

/* An alignment that leaves out some integer of the list must still match this many. */
#define STERN_LEAST_MATCHED 4

/* A list, with the tables that are computed from it once. */
typedef struct stern_aligner {
    stern_symbols list;
    uint32_t *integers_before; /* There is one for each place of the list, and for its end. */

    /*
     * For each integer, these count the terms from there on that repeat the start of its run. The
     * first table ignores the signs. At the start of a run, the count is the run's length.
     */
    uint32_t *repeats[2];
} stern_aligner;

typedef struct stern_alignment {
    int64_t rank;
    size_t matched; /* This is 0 if there is no match. */
    bool same_signs;
} stern_alignment;

bool stern_prepare_aligner(stern_context *cx, stern_symbols list, stern_aligner *aligner);

bool stern_best_match(stern_context *cx, const stern_aligner *aligner, stern_symbols entry,
                      stern_alignment *best);

#endif
