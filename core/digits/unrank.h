/* The path of a given rank, in memory linear in the width. */
#ifndef STERN_UNRANK_H
#define STERN_UNRANK_H

#include "digits/paths.h"

/* Writes the path of this rank >= 0 in the family, if there is one; or for NULL, a random path. */
bool stern_path_of_rank(stern_context *cx, const stern_paths *paths, const stern_int *rank,
                        mp_limb_t *path, bool *found);

#endif
