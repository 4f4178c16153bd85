/* The list of terms that oeis_search looks for. docs/functions.md has its format. */
#ifndef STERN_TERM_LIST_H
#define STERN_TERM_LIST_H

#include "text/digit_runs.h"

typedef struct stern_listed_term {
    stern_text digits; /* These are as stern_numeral_digits gives them. There are none for _. */
    bool negative;
} stern_listed_term;

typedef struct stern_term_list {
    stern_listed_term *terms;
    size_t count;
} stern_term_list;

static inline bool stern_is_wildcard(const stern_listed_term *term)
{
    return term->digits.size == 0;
}

/* Reads a list, which has at least one integer. Its digits may point into the text. */
bool stern_read_term_list(stern_context *cx, stern_text text, stern_term_list *list);

#endif
