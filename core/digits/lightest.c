/* The least weight, and how many representations have it. */
#include "base/check.h"
#include "digits/path_counts.h"

/* A longer representation starts with +- or -+, where 0+ or 0- is lighter. */
bool stern_unbounded_width(stern_context *cx, const stern_int *n, int64_t *i)
{
    *i = stern_int_bits(n) + 1;
    return stern_check_length(cx, "the bit length of n plus one is", *i, STERN_MAX_WIDTH);
}

bool stern_bsd_min_weight(stern_context *cx, const stern_int *n, int64_t i, stern_value *result)
{
    stern_paths paths;

    if (!stern_paths_of(cx, &paths, n, i, STERN_MAX_WIDTH, STERN_LIGHTEST_PATHS))
        return false;
    *result = paths.exist ? stern_int64_value(paths.least_weight) : stern_null_value();
    return true;
}

bool stern_bsd_min_count(stern_context *cx, const stern_int *n, int64_t i, stern_value *result)
{
    stern_paths paths;

    if (!stern_paths_of(cx, &paths, n, i, STERN_MAX_WIDTH, STERN_LIGHTEST_PATHS))
        return false;
    result->type = STERN_INTEGER;
    return paths.exist ? stern_count_paths(cx, &paths, &result->integer)
                       : stern_int_from_int64(cx, 0, &result->integer);
}
