/* Fibonacci numbers, which give the greatest terms of blocks. */
#ifndef STERN_FIBONACCI_H
#define STERN_FIBONACCI_H

#include "arithmetic/natural.h"

/* Allocates f, and sets it to F(j) and F(j+1). */
bool stern_fibonacci_pair(stern_context *cx, stern_int f[2], int64_t j);

#endif
