/*
 * The greatest term of a range, for the SQL function stern_max.
 *
 * The range is split at the index that is divisible by the greatest power of two. Each side of
 * that index consists of ever smaller blocks, and blocks.h has a formula for the greatest term of a
 * block. For example, the range from 3 to 14 is split at 8. The blocks above it are 8 to 12 and 12
 * to 14, and those below it are 8 to 4 and 4 to 3.
 *
 * The search takes the largest blocks first, and stops as soon as the rest of a side cannot contain
 * a greater term. "The maximum of a range" in docs/mathematics.md shows that this happens after a
 * few blocks, unless the bits of a bound alternate. block_search.c leaps over such bits.
 */
#include "base/check.h"
#include "sequence/block_search.h"
#include "sequence/term.h"

/* Allocates best, and sets it to the greatest term of a range that has at least two terms. */
static bool find_greatest(stern_context *cx, stern_int *best, const stern_int *start,
                          const stern_int *stop)
{
    mp_size_t room = stern_count_room(stern_int_bits(stop));
    int64_t zeros = stern_nat_bits_apart(start, stop) - 1;
    stern_int split;    /* stop, with that many low bits cleared */
    stern_int terms[2]; /* c(split) and c(split + 1) */
    stern_int previous; /* c(split - 1) */
    stern_cursor cursor;

    if (!stern_nat_new(cx, &split, stop->size + 1))
        return false;
    stern_nat_shift_right(&split, stop, zeros);
    stern_nat_shift_left(&split, &split, zeros);
    if (!stern_terms_from(cx, terms, 2, 0, 1, &split) || !stern_nat_new(cx, &previous, room) ||
        !stern_nat_new(cx, best, room) || !stern_cursor_new(cx, &cursor, stern_int_bits(stop)))
        return false;

    /* If m > 0 ends in z zero bits, then c(m-1) + c(m+1) = (2z + 1) c(m). */
    stern_nat_multiply_limb(&previous, &terms[0], 2 * (mp_limb_t)zeros + 1);
    stern_nat_subtract(&previous, &previous, &terms[1]);

    return stern_cursor_place_on_block(cx, &cursor, &split, stop, &terms[0], &terms[1]) &&
           stern_cursor_maximum(cx, &cursor, best) &&
           stern_cursor_place_on_block(cx, &cursor, &split, start, &terms[0], &previous) &&
           stern_cursor_maximum(cx, &cursor, best);
}

bool stern_greatest(stern_context *cx, const stern_int *start, const stern_int *stop,
                    stern_value *result)
{
    int order = stern_int_compare(start, stop);

    *result = stern_null_value();
    if (!stern_check_not_negative(cx, "start", start))
        return false;
    if (order > 0)
        return true;
    result->type = STERN_INTEGER;
    return order == 0 ? stern_term_at(cx, &result->integer, start)
                      : find_greatest(cx, &result->integer, start, stop);
}
