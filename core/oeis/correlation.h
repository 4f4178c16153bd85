/* Comparing a list that has any number of wildcards with an entry, at all ranks at once. */
#ifndef STERN_CORRELATION_H
#define STERN_CORRELATION_H

#include "oeis/symbols.h"

/*
 * Clears agrees[rank] for each of the first ranks at which an integer of the list falls on a term
 * of the entry, and their symbols differ in the bits of the mask. There must be no more ranks than
 * terms.
 */
bool stern_correlate(stern_context *cx, stern_symbols list, stern_symbols entry, uint32_t mask,
                     bool *agrees, size_t ranks);

#endif
