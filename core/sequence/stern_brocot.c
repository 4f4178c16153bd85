/*
 * The Stern-Brocot tree: the index of a fraction, the fraction at an index, and the path to it.
 *
 * The subtractions that climb the Calkin-Wilf tree from p/q are also the turns that lead down to
 * p/q in this tree. A subtraction from p is a right turn, and one from q is a left turn. So the two
 * indices of a fraction have the same bits after the leading 1, in opposite orders. For example,
 * 9/4 has the path RRLLL, the Stern-Brocot index 1 11000, and the Calkin-Wilf index 1 00011.
 *
 * See "The trees of fractions" in docs/mathematics.md.
 */
#include "arithmetic/euclid.h"
#include "base/check.h"
#include "sequence/term.h"

/* These are the columns of stern_brocot_path. */
enum {
    PATH_RANK,
    PATH_DIRECTION,
    PATH_LENGTH
};

typedef struct path_rows {
    stern_rows rows;
    stern_euclid euclid; /* always one step ahead of the current row */
} path_rows;

/*
 * Reverses the bits of a word. Swapping neighbouring bits, then pairs, and then groups of four
 * reverses each byte, which leaves only the order of the bytes.
 */
static mp_limb_t reverse_bits(mp_limb_t word)
{
    static const mp_limb_t lower_halves[] = {
        UINT64_C(0x5555555555555555), UINT64_C(0x3333333333333333), UINT64_C(0x0F0F0F0F0F0F0F0F)};

    for (int k = 0; k < 3; k++) {
        int group_size = 1 << k;

        word = (word & lower_halves[k]) << group_size | (word >> group_size & lower_halves[k]);
    }
    return __builtin_bswap64(word);
}

/*
 * Allocates r, and sets it to n with the bits after the leading 1 reversed. This turns an index in
 * either tree into the index in the other. n is passed by value so that r may be the same variable.
 */
static bool reverse_below_top(stern_context *cx, stern_int *r, stern_int n)
{
    int64_t turns = stern_int_bits(&n) - 1;

    STERN_ASSERT(n.size > 0);
    if (!stern_nat_power_of_two(cx, r, turns))
        return false;
    for (mp_size_t k = 0; k < stern_limbs_for(turns); k++) {
        /* The last window may start below bit 0, and is then padded with zeros. */
        int64_t from = turns - (k + 1) * GMP_NUMB_BITS;
        mp_limb_t window = from >= 0 ? stern_nat_window(&n, from) : n.limbs[0] << -from;

        r->limbs[k] |= reverse_bits(window);
    }
    return true;
}

static bool check_fraction(stern_context *cx, const stern_int *p, const stern_int *q)
{
    return stern_check_positive(cx, "p", p) && stern_check_positive(cx, "q", q);
}

bool stern_brocot_index(stern_context *cx, const stern_int *p, const stern_int *q,
                        stern_value *result)
{
    if (check_fraction(cx, p, q) && stern_calkin_wilf_index(cx, p, q, result))
        return reverse_below_top(cx, &result->integer, result->integer);
    if (cx->status == STERN_TOO_BIG)
        cx->hint = "stern_brocot_path gives the way to any fraction.";
    return false;
}

stern_rows *stern_brocot(stern_context *cx, const stern_int *n)
{
    stern_int index;
    stern_int fraction[2];

    if (!stern_check_positive(cx, "n", n) || !reverse_below_top(cx, &index, *n) ||
        !stern_terms_from(cx, fraction, 2, 0, 1, &index))
        return NULL;

    stern_rows *rows = stern_one_row(cx);
    if (rows == NULL)
        return NULL;
    for (int k = 0; k < 2; k++)
        rows->row[k] = stern_integer_value(fraction[k]);
    return rows;
}

/* A row is a whole run, so it adds up Euclid's steps until one of them changes sides. */
static bool next_run(stern_context *cx, stern_rows *rows)
{
    stern_euclid *euclid = &((path_rows *)rows)->euclid;
    stern_int *length = &rows->row[PATH_LENGTH].integer;
    bool turns_right = euclid->from_p;

    length->size = 0;
    while (euclid->run.size > 0 && euclid->from_p == turns_right) {
        stern_nat_add(length, length, &euclid->run);
        if (!stern_euclid_step(cx, euclid))
            return false;
    }
    rows->row[PATH_RANK].int64++;
    rows->row[PATH_DIRECTION] = stern_text_value(turns_right ? "R" : "L", 1);
    return length->size > 0;
}

stern_rows *stern_brocot_path(stern_context *cx, const stern_int *p, const stern_int *q)
{
    if (!check_fraction(cx, p, q))
        return NULL;

    path_rows *path = stern_allocate(cx, sizeof *path);
    stern_int length;

    if (path == NULL || !stern_nat_new(cx, &length, stern_larger(p->size, q->size) + 1) ||
        !stern_euclid_start(cx, &path->euclid, p, q) || !stern_euclid_step(cx, &path->euclid))
        return NULL;
    path->rows = (stern_rows){.next = next_run};
    path->rows.row[PATH_RANK] = stern_int64_value(-1);
    path->rows.row[PATH_LENGTH] = stern_integer_value(length);
    return &path->rows;
}
