/*
 * The matches that positions.c finds by solving one block. They are found value by value, and this
 * list puts them in order of index.
 */
#ifndef STERN_MATCHES_H
#define STERN_MATCHES_H

#include "arithmetic/ranges.h"

/* A list holds up to 2^STERN_MATCHES_BITS matches. */
#define STERN_MATCHES_BITS 12

typedef struct stern_match {
    stern_int n;
    stern_int value;
} stern_match;

/* The wanted values that a block may contain. */
typedef struct stern_reach {
    size_t first; /* they are in the ranges from first up to, but not including, past */
    size_t past;
    int64_t value_bits;   /* the length of the greatest of them */
    int64_t product_bits; /* the sum of the lengths of the end terms, or 0 if an end term is 0 */
} stern_reach;

typedef struct stern_matches {
    const stern_int *path;      /* the index at which the block starts, with any leading zeros */
    const stern_range *indices; /* a match outside this range is dropped */

    /* These are private. There is one more slot than the capacity, for the draft. */
    stern_match *slots;
    mp_limb_t *limbs;
    mp_size_t n_room;
    mp_size_t value_room;
    size_t capacity;
    uint16_t *order; /* the numbers of the slots, by ascending index */
    size_t count;
    size_t taken;
} stern_matches;

/* Allocates a list for up to this many matches, or for fewer if those would take much memory. */
bool stern_matches_new(stern_context *cx, stern_matches *m, const stern_int *path, mp_size_t n_room,
                       mp_size_t value_room, double most);

static inline void stern_matches_clear(stern_matches *m)
{
    m->count = 0;
    m->taken = 0;
}

/* Starts a match at the block's first index, to which the caller adds the lower bits. */
stern_match *stern_matches_draft(stern_matches *m, const stern_int *value);

/* Adds the draft to the list. Returns false if the list is full. */
bool stern_matches_keep(stern_matches *m);

static inline bool stern_matches_remain(const stern_matches *m)
{
    return m->taken < m->count;
}

static inline const stern_match *stern_matches_take(stern_matches *m, bool descends)
{
    size_t k = m->taken++;

    STERN_ASSERT(k < m->count);
    return &m->slots[m->order[descends ? m->count - 1 - k : k]];
}

#endif
