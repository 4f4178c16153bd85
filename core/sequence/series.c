/* Consecutive terms, by c(n+1) = (2z + 1) c(n) - c(n-1), where n ends in z zero bits. */
#include "base/check.h"
#include "base/value.h"
#include "sequence/term.h"

typedef struct series {
    stern_rows rows;
    bool started;
    stern_int n;
    stern_int stop;
    stern_int term;      /* c(n) */
    stern_int following; /* c(n+1) */
    stern_int spare;
} series;

static bool next_term(stern_context *cx, stern_rows *rows)
{
    series *s = (series *)rows;

    if (s->started) {
        if (stern_nat_compare(&s->n, &s->stop) == 0 || !stern_spend(cx, 2 * s->term.size))
            return false;
        stern_nat_increment(&s->n);

        stern_int newest = s->spare;
        stern_nat_multiply_limb(&newest, &s->following, 2 * mpn_scan1(s->n.limbs, 0) + 1);
        stern_nat_subtract(&newest, &newest, &s->term);
        s->spare = s->term;
        s->term = s->following;
        s->following = newest;
    }
    s->started = true;
    rows->row[0] = stern_integer_value(s->n);
    rows->row[1] = stern_integer_value(s->term);
    return true;
}

stern_rows *stern_series(stern_context *cx, const stern_int *start, const stern_int *stop)
{
    if (!stern_check_not_negative(cx, "start", start))
        return NULL;
    if (stop->negative || stern_nat_compare(start, stop) > 0)
        return stern_no_rows(cx);

    mp_size_t room = stern_count_room(stern_int_bits(stop));
    series *s = stern_allocate(cx, sizeof *s);
    if (s == NULL || !stern_nat_new(cx, &s->n, stop->size + 1) ||
        !stern_nat_new(cx, &s->term, room) || !stern_nat_new(cx, &s->following, room) ||
        !stern_nat_new(cx, &s->spare, room))
        return NULL;

    stern_mark mark = cx->top;
    stern_matrix first;
    if (!stern_product(cx, &first, 2, 0, 1, start))
        return NULL;
    stern_nat_copy(&s->term, &first.at[0][0]);
    stern_nat_copy(&s->following, &first.at[0][1]);
    stern_release(cx, &mark);

    stern_nat_copy(&s->n, start);
    s->stop = *stop;
    s->started = false;
    s->rows.next = next_term;
    return &s->rows;
}
