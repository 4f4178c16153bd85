/* The rows of stern_series. */
#include "sequence/series.h"

#include "base/check.h"
#include "sequence/blocks.h"

/* A range of one limb that has every term wanted needs no cursor. */
typedef struct word_range {
    mp_limb_t n;
    mp_limb_t term;
    mp_limb_t ahead; /* the next term */
    mp_limb_t step;  /* 1 or -1 */
    mp_limb_t left;
} word_range;

typedef struct series {
    stern_rows rows;
    word_range word;
    mp_limb_t word_bounds[2]; /* start and stop, or the greatest limb */
    const stern_ranges *indices;
    size_t ranges_started;
    bool descends;
    stern_int least;     /* the least value that is wanted */
    stern_cursor cursor; /* without memory if every range is of words */
} series;

static bool next_range(stern_context *cx, stern_rows *rows);

static bool show_word(series *s)
{
    s->rows.row[0].integer.size = s->word.n != 0;
    s->rows.row[1].integer.size = s->word.n != 0;
    return true;
}

/* By c(n-1) + c(n+1) = (2z + 1) c(n), where n > 0 ends in z zero bits. */
static bool next_word(stern_context *cx, stern_rows *rows)
{
    series *s = (series *)rows;
    word_range *w = &s->word;
    mp_limb_t behind = w->term;

    if (w->left == 0)
        return next_range(cx, rows);
    w->left--;
    w->n += w->step;
    w->term = w->ahead;
    w->ahead = (2 * (mp_limb_t)__builtin_ctzll(w->n | UINT64_C(1) << 63) + 1) * w->term - behind;
    return show_word(s);
}

static bool start_words(series *s, mp_limb_t low, mp_limb_t high)
{
    word_range *w = &s->word;

    w->n = s->descends ? high : low;
    w->step = s->descends ? GMP_NUMB_MAX : 1;
    w->left = high - low;
    w->term = stern_c_word(w->n);
    w->ahead = w->left > 0 ? stern_c_word(w->n + w->step) : 0;
    s->rows.row[0] = stern_integer_value((stern_int){&w->n, 0, false});
    s->rows.row[1] = stern_integer_value((stern_int){&w->term, 0, false});
    s->rows.next = next_word;
    return show_word(s);
}

static bool find_term(stern_context *cx, series *s)
{
    if (!stern_cursor_find(cx, &s->cursor, &s->least))
        return false;
    s->rows.row[0] = stern_integer_value(s->cursor.n);
    s->rows.row[1] = stern_integer_value(*stern_cursor_term(&s->cursor));
    return true;
}

static bool next_term(stern_context *cx, stern_rows *rows)
{
    series *s = (series *)rows;

    return (stern_cursor_skip(cx, &s->cursor) && find_term(cx, s)) || next_range(cx, rows);
}

static bool next_range(stern_context *cx, stern_rows *rows)
{
    series *s = (series *)rows;
    size_t count = s->indices->count;

    while (cx->status == STERN_OK && s->ranges_started < count) {
        size_t number = s->ranges_started++;
        const stern_range *range = &s->indices->list[s->descends ? count - 1 - number : number];
        const stern_int *ends[2] = {&range->low.value, &range->high.value};

        if (ends[1]->size <= 1 && s->least.size == 0)
            return start_words(s, stern_nat_limb(ends[0], 0), stern_nat_limb(ends[1], 0));
        rows->next = next_term;
        if (stern_cursor_place(cx, &s->cursor, ends[s->descends], ends[!s->descends]) &&
            find_term(cx, s))
            return true;
    }
    return false;
}

static bool next_looked_up(stern_context *cx, stern_rows *rows)
{
    series *s = (series *)rows;
    mp_limb_t n = s->word.n;

    (void)cx;
    return n <= INT64_MAX && s->word_bounds[0] <= n && n <= s->word_bounds[1] &&
           start_words(s, n, n);
}

static void look_up(stern_rows *rows, int64_t n)
{
    series *s = (series *)rows;

    s->word.n = (mp_limb_t)n;
    s->ranges_started = s->indices->count;
    rows->next = next_looked_up;
}

static mp_limb_t saturated(const stern_int *x)
{
    return x->size > 1 ? GMP_NUMB_MAX : stern_nat_limb(x, 0);
}

/* If small values are skipped, the rest of the way is taken to be as dense as the way so far. */
static double count_remaining(stern_context *cx, stern_rows *rows, double given)
{
    const series *s = (series *)rows;
    const stern_bound here = stern_finite(s->cursor.n);
    double all;
    double passed = given;

    if (!stern_ranges_size(cx, s->indices, &all))
        return -1;
    if (s->least.size == 0 || given == 0)
        return all - given;

    const stern_ranges *behind = s->descends
                                     ? stern_ranges_clip(cx, s->indices, here, stern_infinite(1))
                                     : stern_ranges_clip(cx, s->indices, stern_infinite(-1), here);
    return behind != NULL && stern_ranges_size(cx, behind, &passed) ? (all / passed - 1) * given
                                                                    : -1;
}

stern_rows *stern_series_within(stern_context *cx, const stern_int *start, const stern_int *stop,
                                const stern_ranges *indices, const stern_ranges *values,
                                bool descends)
{
    if (!stern_check_not_negative(cx, "start", start))
        return NULL;

    indices = stern_ranges_clip(cx, indices, stern_finite(*start), stern_finite(*stop));
    if (indices == NULL)
        return NULL;

    size_t negatives = values != NULL ? stern_ranges_below(values, (stern_bound){0}) : 0;
    if (indices->count == 0 || (values != NULL && negatives == values->count))
        return stern_no_rows(cx);

    series *s = stern_allocate(cx, sizeof *s);
    if (s == NULL)
        return NULL;
    *s = (series){.rows = {.next = next_range, .remaining = count_remaining},
                  .word_bounds = {saturated(start), saturated(stop)},
                  .indices = indices,
                  .descends = descends};
    if (values != NULL && !stern_ranges_contain_small(values, 0))
        s->least = values->list[negatives].low.value;

    const stern_int *greatest_n = &indices->list[indices->count - 1].high.value;
    bool needs_cursor = greatest_n->size > 1 || s->least.size > 0;
    s->rows.look_up = values == NULL && !needs_cursor ? look_up : NULL;
    return !needs_cursor || stern_cursor_new(cx, &s->cursor, greatest_n) ? &s->rows : NULL;
}

stern_rows *stern_series(stern_context *cx, const stern_int *start, const stern_int *stop)
{
    return stern_series_within(cx, start, stop, NULL, NULL, false);
}
