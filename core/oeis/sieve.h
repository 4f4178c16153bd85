/*
 * Ruling out a line of stripped by its text, before its terms are read. The sieve never drops a
 * line that has a match.
 *
 * A match covers at least the first four integers of the list that do not fall before the entry, or
 * else all of them. The line must therefore have the text of the first run among those. That text
 * goes on until either the run or the line ends.
 */
#ifndef STERN_SIEVE_H
#define STERN_SIEVE_H

#include "oeis/alignment.h"

/* The start of a run of integers, as stripped would have it, but without signs. */
typedef struct stern_needle {
    char text[64];
    size_t size;
    size_t required;                    /* The line cannot end before this many bytes of it. */
    size_t probes[STERN_LEAST_MATCHED]; /* These bytes are compared first. */
    bool starts_line;
} stern_needle;

/* There is a needle for the ranks from 0 on, and one for each negative rank that can match. */
typedef struct stern_sieve {
    stern_needle needles[1 + STERN_MAX_LEAD];
    int count;
} stern_sieve;

stern_sieve stern_sieve_for(const stern_term_list *list);

/* Returns false only if an entry has no match. Pass the member plain of stern_checked_entries. */
bool stern_may_match(const stern_sieve *sieve, stern_text plain);

#endif
