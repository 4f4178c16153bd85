/* Between limbs and chunks: see stern_int_from_chunks. */
#ifndef STERN_RADIX_H
#define STERN_RADIX_H

#include "stern.h"

/* Numbers of more chunks than this are halved. */
#define STERN_PIECE_CHUNKS 32

/* A chunk holds more than 53 bits. */
#define STERN_CHUNKS_FOR(bits) ((bits) / 53 + 1)

#endif
