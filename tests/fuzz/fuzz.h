#ifndef STERN_FUZZ_H
#define STERN_FUZZ_H

#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Checks that the failure blames the input, and that any client can show its message. */
void check_refusal(void);

/* Copies a text, and returns the end of the copy. */
char *append_text(char *at, stern_text text);

/*
 * Checks that a file is either refused cleanly or read to its end. The function write puts the rows
 * in a buffer as another file, which must give the same text when it is read and written in turn.
 */
void check_round_trip(stern_text content, stern_rows *(*open)(stern_context *, stern_text),
                      stern_text (*write)(stern_rows *, char *));

#endif
