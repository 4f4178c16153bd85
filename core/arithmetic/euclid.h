/*
 * Euclid's algorithm by subtraction, for the trees of fractions and for lowest terms.
 *
 * The algorithm subtracts the smaller side of a fraction p/q from the larger until the two are
 * equal. A run is a series of subtractions from the same side. For example, 9/4 has a run of two
 * subtractions from p, which leaves 1/4, and then a run of three from q, which leaves 1/1.
 */
#ifndef STERN_EUCLID_H
#define STERN_EUCLID_H

#include "arithmetic/natural.h"

typedef struct stern_euclid {
    stern_int run; /* the number of subtractions in the last step; 0 once the sides are equal */
    bool from_p;   /* whether that step subtracted from p rather than q */

    /* These are private to euclid.c. */
    struct stern_euclid_frame *frames;
    int depth;
} stern_euclid;

/* Prepares to run the algorithm on p >= 1 and q >= 1. The memory that it takes is linear. */
bool stern_euclid_start(stern_context *cx, stern_euclid *e, const stern_int *p, const stern_int *q);

/*
 * Takes the next subtractions, and describes them in e->run and e->from_p. One run may be split
 * over several consecutive steps. The function keeps no new memory, and returns false on failure.
 */
bool stern_euclid_step(stern_context *cx, stern_euclid *e);

/* Allocates r, and sets it to the greatest common divisor of a and b, neither of which may be 0. */
bool stern_nat_gcd(stern_context *cx, stern_int *r, const stern_int *a, const stern_int *b);

#endif
