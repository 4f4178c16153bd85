/* The sizes that matter when converting between binary and decimal. radix.c has the method. */
#ifndef STERN_RADIX_H
#define STERN_RADIX_H

#include "stern.h"

/* A number of up to this many chunks is converted directly. A longer one is split in two. */
#define STERN_PIECE_CHUNKS 32

/* A chunk can hold this many bits, because 10^16 > 2^53. */
#define STERN_CHUNK_BITS 53

/* This many chunks are enough for a number of that many bits. */
#define STERN_CHUNKS_FOR(bits) ((bits) / STERN_CHUNK_BITS + 1)

#endif
