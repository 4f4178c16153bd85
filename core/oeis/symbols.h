/*
 * A search replaces each term by a symbol, so that comparing two terms takes one step however long
 * they are. The symbol of a term is twice a number that stands for its absolute value, plus 1 if
 * the term is negative. That number is 0 for a wildcard, and for any value that the list does not
 * have.
 */
#ifndef STERN_SYMBOLS_H
#define STERN_SYMBOLS_H

#include "oeis/term_list.h"
#include "oeis/terms.h"

#define STERN_WILDCARD 0

typedef struct stern_symbols {
    uint32_t *at;
    size_t count;
} stern_symbols;

/* A hash table of the absolute values in a list, and a buffer for the symbols of one entry. */
typedef struct stern_dictionary {
    const stern_term_list *list;
    struct stern_dictionary_slot *slots;
    int slot_bits;
    uint32_t *buffer;
    size_t room;
} stern_dictionary;

/* Makes the dictionary of a list, which must outlive it, and translates the list. */
bool stern_translate_list(stern_context *cx, const stern_term_list *list, stern_dictionary *d,
                          stern_symbols *symbols);

/* Translates an entry that has been checked. The symbols are valid until the next call. */
bool stern_translate_entry(stern_context *cx, stern_dictionary *d, stern_entry *entry,
                           stern_symbols *symbols);

#endif
