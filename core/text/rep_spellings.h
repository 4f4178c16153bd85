/* Reading an argument that is a representation. name is the argument's, for messages. */
#ifndef STERN_REP_SPELLINGS_H
#define STERN_REP_SPELLINGS_H

#include "text/signs.h"

/* The argument first: msb or lsb, in either case. */
bool stern_read_first(stern_context *cx, stern_text text, stern_first *first);

/* Text that has only the characters 0, 1 and 2, through the digit map. */
bool stern_read_hyperbinary(stern_context *cx, stern_text text, stern_signs *signs);

/*
 * Signed digits in any spelling of docs/integers.md. Digits beyond 1 and -1 are a failure if wide
 * is NULL. Otherwise a list that has some is given there, highest first, and not in signs;
 * wide->data is NULL for any other.
 */
bool stern_read_rep(stern_context *cx, const char *name, stern_text text, stern_first first,
                    stern_signs *signs, stern_digits *wide);

/* The same as a list, highest first, whatever its digits. */
bool stern_read_digits(stern_context *cx, const char *name, stern_text text, stern_first first,
                       stern_digits *digits);

#endif
