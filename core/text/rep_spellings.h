/* Reading the argument rep. */
#ifndef STERN_REP_SPELLINGS_H
#define STERN_REP_SPELLINGS_H

#include "text/signs.h"

/* Text that has only characters of the alphabet. */
bool stern_read_plain_rep(stern_context *cx, stern_text rep, const char *alphabet,
                          stern_signs *signs);

#endif
