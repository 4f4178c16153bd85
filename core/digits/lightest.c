/* The least weight, and how many representations have it. */
#include "base/value.h"
#include "digits/paths.h"
#include "sequence/term.h"

bool stern_bsd_min_weight(stern_context *cx, const stern_int *n, int64_t i, stern_value *result)
{
    stern_paths paths;

    if (!stern_paths_of(cx, &paths, n, i, STERN_MAX_WIDTH))
        return false;
    *result = paths.exist ? stern_int64_value(0) : stern_null_value();
    return !paths.exist || stern_lightest_forks(cx, &paths, &result->int64) != NULL;
}

bool stern_bsd_min_count(stern_context *cx, const stern_int *n, int64_t i, stern_value *result)
{
    stern_paths paths;

    if (!stern_paths_of(cx, &paths, n, i, STERN_MAX_WIDTH))
        return false;
    result->type = STERN_INTEGER;
    if (!paths.exist)
        return stern_int_from_int64(cx, 0, &result->integer);

    int64_t weight;
    const uint8_t *forks = stern_lightest_forks(cx, &paths, &weight);
    stern_int count[2];
    if (forks == NULL || !stern_nat_new(cx, &count[0], stern_count_room(i)) ||
        !stern_nat_new(cx, &count[1], stern_count_room(i)))
        return false;
    stern_nat_set_limb(&count[0], 1);

    for (int64_t j = 0; j < i; j++) {
        unsigned bit = forks[j] & STERN_BIT;
        bool to_0 = forks[j] & STERN_FORK_TO_0;
        bool to_1 = forks[j] & STERN_FORK_TO_1;

        if (to_0 && to_1)
            stern_nat_add(&count[bit], &count[0], &count[1]);
        else if (to_1 != bit)
            stern_nat_copy(&count[bit], &count[to_1]);
        if (!stern_spend(cx, count[bit].size + 8))
            return false;
    }
    result->integer = count[paths.top_borrow];
    return true;
}
