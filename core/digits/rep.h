/* Representations as text. */
#ifndef STERN_REP_H
#define STERN_REP_H

#include "stern.h"

/* An alphabet is the characters for the digits -1, 0 and 1. These two make up the digit map. */
#define STERN_BSD_ALPHABET "-0+"
#define STERN_HYPERBINARY_ALPHABET "210"

/* That the argument rep is within the limit and has only characters of the alphabet. */
bool stern_check_rep(stern_context *cx, stern_text rep, const char *alphabet);

static inline int stern_bsd_digit(char c)
{
    return (c == '+') - (c == '-');
}

static inline char stern_bsd_character(int digit)
{
    return STERN_BSD_ALPHABET[digit + 1];
}

#endif
