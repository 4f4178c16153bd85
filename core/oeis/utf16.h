/* Converting a file in UTF-16, so that the readers see only UTF-8. */
#ifndef STERN_UTF16_H
#define STERN_UTF16_H

#include "base/context.h"

/*
 * Replaces a text in UTF-16 with a copy in UTF-8, in the context's memory. A unit that is not part
 * of a character becomes a byte that is not valid UTF-8, because it is harmless in a comment.
 */
bool stern_convert_utf16(stern_context *cx, bool is_big_endian, stern_text *text);

#endif
