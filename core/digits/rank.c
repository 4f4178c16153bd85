/*
 * Choosing a representation by its rank. count[b] is the number of paths from borrow b to the
 * bottom. Going up past a bit adds the other count to count[bit]; going down subtracts it again,
 * so no count is stored for any position but the present one.
 */
#include "base/value.h"
#include "digits/paths.h"
#include "digits/rep.h"
#include "sequence/term.h"

bool stern_bsd_rank(stern_context *cx, stern_text rep, stern_value *result)
{
    mp_size_t room = stern_count_room((int64_t)rep.size);
    stern_int count[2];
    stern_int rank;

    if (!stern_check_rep(cx, rep, STERN_BSD_ALPHABET) || !stern_nat_new(cx, &rank, room) ||
        !stern_nat_new(cx, &count[0], room) || !stern_nat_new(cx, &count[1], room))
        return false;
    stern_nat_set_limb(&count[0], 1);

    unsigned below = 0;
    for (size_t k = rep.size; k-- > 0;) {
        int sum = stern_bsd_digit(rep.data[k]) - (int)below;
        unsigned bit = sum % 2 != 0;
        unsigned above = sum < 0;

        /* Every path that branched to 0 at this fork comes earlier. */
        if (above == bit && below == 1)
            stern_nat_add(&rank, &rank, &count[0]);
        stern_nat_add(&count[bit], &count[0], &count[1]);
        below = above;
        if (!stern_spend(cx, 2 * count[bit].size + 8))
            return false;
    }
    *result = stern_integer_value(rank);
    return true;
}

static bool count_from_top(stern_context *cx, const stern_paths *paths, stern_int count[2])
{
    stern_value from_0;

    if (!stern_bsd_count(cx, &paths->bits, paths->width, &from_0))
        return false;
    count[0] = from_0.integer;
    return stern_term(cx, &count[1], &paths->bits);
}

/* Uses up count and rank, which must be less than the count at the top borrow. */
static bool descend(stern_context *cx, const stern_paths *paths, stern_int count[2],
                    stern_int *rank, stern_value *result)
{
    char *text = stern_allocate(cx, (size_t)paths->width);
    unsigned above = paths->top_borrow;

    if (text == NULL)
        return false;
    for (int64_t j = paths->width - 1; j >= 0; j--) {
        unsigned bit = stern_nat_bit(&paths->bits, j);
        unsigned below = above;

        stern_nat_subtract(&count[bit], &count[bit], &count[!bit]);
        if (above == bit) {
            below = stern_nat_compare(rank, &count[0]) >= 0;
            if (below == 1)
                stern_nat_subtract(rank, rank, &count[0]);
        }
        text[paths->width - 1 - j] = stern_bsd_character(stern_digit_between(bit, above, below));
        above = below;
        if (!stern_spend(cx, 2 * count[bit].size + 8))
            return false;
    }
    *result = stern_text_value(text, paths->width);
    return true;
}

bool stern_bsd_unrank(stern_context *cx, const stern_int *n, int64_t i, const stern_int *rank,
                      stern_value *result)
{
    stern_paths paths;
    stern_int count[2];
    stern_int remaining;

    *result = stern_null_value();
    if (!stern_paths_of(cx, &paths, n, i, STERN_MAX_WIDTH))
        return false;
    if (!paths.exist || rank->negative)
        return true;
    if (!count_from_top(cx, &paths, count))
        return false;
    if (stern_nat_compare(rank, &count[paths.top_borrow]) >= 0)
        return true;
    if (!stern_nat_new(cx, &remaining, rank->size))
        return false;
    stern_nat_copy(&remaining, rank);
    return descend(cx, &paths, count, &remaining, result);
}

/* Draws as many bits as bound has until they are below it: fewer than two tries on average. */
static bool draw_below(stern_context *cx, stern_int *x, const stern_int *bound)
{
    mp_size_t size = bound->size;

    if (!stern_nat_new(cx, x, size))
        return false;
    do {
        if (!stern_spend(cx, 8 * size + 256))
            return false;
        cx->host->random_bytes(cx->host_state, x->limbs, (size_t)size * sizeof(mp_limb_t));
        x->limbs[size - 1] &= GMP_NUMB_MAX >> (size * GMP_NUMB_BITS - stern_int_bits(bound));
        stern_nat_trim(x, size);
    } while (stern_nat_compare(x, bound) >= 0);
    return true;
}

bool stern_bsd_random(stern_context *cx, const stern_int *n, int64_t i, stern_value *result)
{
    stern_paths paths;
    stern_int count[2];
    stern_int rank;

    *result = stern_null_value();
    if (!stern_paths_of(cx, &paths, n, i, STERN_MAX_WIDTH))
        return false;
    return !paths.exist ||
           (count_from_top(cx, &paths, count) && draw_below(cx, &rank, &count[paths.top_borrow]) &&
            descend(cx, &paths, count, &rank, result));
}
