/*
 * Solinas's joint sparse form, a word at a time.
 *
 * Where a row has a non-zero digit, its sign follows from the next two bits of both integers and
 * the other row's carry. Given those signs as a mask, the row's own carries are those of adding the
 * mask to its integer. So the rows take turns until neither changes: each turn settles at least one
 * more position, and a few settle most words.
 */
#include "base/check.h"
#include "text/signs.h"

/* One word of a row. */
typedef struct row_word {
    mp_limb_t bits[3]; /* of the integer, and the same from one and two places up */
    mp_limb_t carry_in;
    mp_limb_t negative; /* where a non-zero digit would be -1 */
    mp_limb_t non_zero;
} row_word;

/* The digit leaves a multiple of 4, unless the rest is 3 or 5 mod 8 and the other's is 2 mod 4. */
static void follow(row_word *row, const row_word *other)
{
    mp_limb_t other_is_two = ~other->non_zero & (other->bits[0] ^ other->bits[1]);

    row->negative = row->bits[1] ^ ((row->bits[1] ^ row->bits[2]) & other_is_two);
    row->non_zero = (row->bits[0] + row->negative + row->carry_in) ^ row->negative;
}

static mp_limb_t carry_out(const row_word *row)
{
    return ((row->non_zero & row->negative) | (~row->non_zero & row->bits[0])) >>
           (GMP_NUMB_BITS - 1);
}

/* Fills both rows for the magnitudes, and marks in used the positions where either is not 0. */
static void recode(const stern_int *const pair[2], stern_signs rows[2], mp_limb_t *used)
{
    row_word word[2] = {{.carry_in = 0}, {.carry_in = 0}};

    for (mp_size_t k = 0; k < stern_mask_size(rows[0].width); k++) {
        mp_limb_t before;

        for (int s = 0; s < 2; s++)
            for (int shift = 0; shift < 3; shift++)
                word[s].bits[shift] = stern_nat_window(pair[s], k * GMP_NUMB_BITS + shift);
        do {
            before = word[1].non_zero;
            follow(&word[0], &word[1]);
            follow(&word[1], &word[0]);
        } while (word[1].non_zero != before);

        used[k] = word[0].non_zero | word[1].non_zero;
        for (int s = 0; s < 2; s++) {
            rows[s].plus[k] = word[s].non_zero & ~word[s].negative;
            rows[s].minus[k] = word[s].non_zero & word[s].negative;
            word[s].carry_in = carry_out(&word[s]);
        }
    }
}

stern_rows *stern_bsd_jsf(stern_context *cx, const stern_int *a, const stern_int *b)
{
    const stern_int *const pair[2] = {a, b};
    int64_t bits = stern_max(stern_int_bits(a), stern_int_bits(b));
    mp_size_t size = stern_mask_size(bits + 1);
    stern_signs rows[2];
    stern_int used;

    if (!stern_check_length(cx, "the bit length of a or b is", bits, STERN_MAX_WIDTH) ||
        !stern_signs_new(cx, &rows[0], bits + 1) || !stern_signs_new(cx, &rows[1], bits + 1) ||
        !stern_nat_new(cx, &used, size))
        return NULL;
    recode(pair, rows, used.limbs);
    stern_nat_trim(&used, size);

    int64_t width = stern_max(stern_int_bits(&used), 1);
    if (!stern_check_length(cx, "the width of the joint sparse form is", width, STERN_MAX_WIDTH))
        return NULL;

    stern_rows *result = stern_one_row(cx);
    if (result == NULL)
        return NULL;
    for (int s = 0; s < 2; s++) {
        stern_signs signs = pair[s]->negative ? stern_signs_negated(rows[s]) : rows[s];

        signs.width = width;
        if (!stern_signs_to_text(cx, &signs, STERN_BSD_ALPHABET, &result->row[s]))
            return NULL;
    }
    result->row[2] = stern_int64_value((int64_t)mpn_popcount(used.limbs, size));
    return result;
}
