/*
 * Refusing an expression that means something else in the language that it was copied from.
 *
 * Expressions are pasted from papers, from Python and Sage, and from C, Rust and JavaScript. Most
 * mean the same in all of these, but a few do not. For example, ^ is a power in a paper and XOR in
 * C. A suffix such as ULL shows that the text comes from a language of the second kind.
 *
 * The parser records where it first sees each telling feature, and the rules here then decide.
 */
#ifndef STERN_DIALECTS_H
#define STERN_DIALECTS_H

#include "text/integer_literal.h"

/* The first place where an expression has some feature. */
typedef struct stern_sighting {
    bool is_seen;
    stern_reader at;
} stern_sighting;

typedef struct stern_dialect_clues {
    stern_sighting caret;
    stern_sighting stars; /* This is the operator **. */
    stern_sighting leading_zero;
    stern_sighting letter; /* This is a suffix that could be a variable, like the u in 6u+2. */
    bool has_suffix;
    bool has_c_or_rust_suffix;
    bool has_plain_literal; /* Some literal has nothing but decimal digits. */
    bool has_shift;
} stern_dialect_clues;

/* Records a position, unless the feature has been seen before. */
static inline void stern_note_sighting(stern_sighting *sighting, stern_reader at)
{
    if (!sighting->is_seen)
        *sighting = (stern_sighting){true, at};
}

/* Records the features of a literal, which runs from start to end. */
void stern_note_literal(stern_dialect_clues *clues, const stern_literal *literal,
                        stern_reader start, stern_reader end);

/* Fails if the features of a whole expression show that it has another meaning. */
bool stern_check_dialect(const stern_spelling *text, const stern_dialect_clues *clues);

#endif
