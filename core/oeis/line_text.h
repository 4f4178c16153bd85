/* Reading the rest of a line as text that can be returned to a user. */
#ifndef STERN_OEIS_LINE_TEXT_H
#define STERN_OEIS_LINE_TEXT_H

#include "oeis/diagnosis.h"

/*
 * Reads from the byte start, which must not come after the reader's current character, to the end
 * of the line, and leaves the reader there. Sets text to that part of the content, without the
 * blanks around it.
 *
 * Fails if the part is not valid in the file's encoding, has a NUL, or has a character that the
 * host cannot store. Error messages call it by the name in part.
 */
bool stern_read_line_text(stern_lines *lines, const unsigned char *start, const char *part,
                          stern_text *text);

#endif
