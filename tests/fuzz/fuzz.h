#ifndef STERN_FUZZ_H
#define STERN_FUZZ_H

#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* That the failure is one of bad input, with a message that any client can show. */
void check_refusal(void);

#endif
