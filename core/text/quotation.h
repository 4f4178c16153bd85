/* Showing a piece of input in an error message. */
#ifndef STERN_QUOTATION_H
#define STERN_QUOTATION_H

#include "text/characters.h"

/* A quotation is a short piece of input for a message. It is ASCII, so any client can show it. */
typedef struct stern_quotation {
    char text[128];
} stern_quotation;

/* Quotes the start of the remaining text. With one_line, it stops at the end of the line. */
stern_quotation stern_quote(stern_reader reader, bool one_line);

/* Returns the position of the reader at, counting characters from 1 at the earlier reader start. */
int64_t stern_position(stern_reader start, stern_reader at);

/* Describes an unexpected character, with its position and a quotation of the text around it. */
stern_quotation stern_describe_fault(stern_reader start, stern_reader at);

/* Quotes a line. If the fault is far into the line, quotes the part near it, with its position. */
stern_quotation stern_quote_line(stern_reader start, stern_reader at);

#endif
