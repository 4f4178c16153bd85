/*
 * The rows of stern_series, which are consecutive terms of Stern's sequence.
 *
 * A query's conditions on n become a list of ranges, which are visited in turn. The first two terms
 * of each range are computed directly. Each further term follows from the two before it, by
 * c(n-1) + c(n+1) = (2z + 1) c(n), where n > 0 ends in z zero bits. See "Consecutive terms" in
 * docs/mathematics.md.
 *
 * A range is read in one of three ways, and step points to the function for the current one.
 *
 * - If the indices fit in one limb and no lower bound is sought, next_word uses machine arithmetic.
 * - Otherwise next_term uses the cursor of blocks.h, which skips the terms that are too small.
 * - If the wanted values have an upper bound, next_position can use the search of positions.h.
 *
 * That search takes longer for each term that it visits than the two scans do. So next_wanted turns
 * to a scan where most terms are wanted, and back to the search where few are.
 */
#include "sequence/series.h"

#include "base/check.h"
#include "sequence/block_search.h"
#include "sequence/positions.h"

/* These decide only how fast a query with an upper bound on the value is. */
enum {
    /* Starting a search takes about as long as scanning this many terms. */
    TERMS_PER_SEARCH = 32,
    /* A scan is the faster way if at least one term in 2^DENSITY_BITS is wanted. */
    DENSITY_BITS = 2,
    /* The density is judged from about 2^SAMPLE_BITS rows. */
    SAMPLE_BITS = 8,

    /* This is the work of computing and testing one term, in the units of stern_spend. */
    WORK_PER_TEST = 16
};

enum {
    COLUMN_N,
    COLUMN_VALUE
};

/* This is the state of next_word. The integers of the current row use n and term as their limbs. */
typedef struct word_scan {
    mp_limb_t n;
    mp_limb_t term;
    mp_limb_t next_term;
    mp_limb_t step; /* 1, or -1 modulo 2^64 */
    mp_limb_t rows_left;
} word_scan;

/* This is the state of the search, and of the choice between it and a scan. */
typedef struct search {
    stern_positions *positions;
    bool is_on;
    int patience;         /* in a scan, how many more terms may be unwanted */
    uint64_t found;       /* the number of rows that the search has given */
    stern_int checkpoint; /* the index of the row that began the current sample */
    stern_range rest;     /* what was left of the range at the last turn */
    stern_int rest_start;
} search;

typedef struct series {
    stern_rows rows;
    bool (*step)(stern_context *cx, stern_rows *rows);
    word_scan word;
    mp_limb_t word_start; /* the argument start, or the greatest limb if that is less */
    mp_limb_t word_stop;  /* the same for the argument stop */
    const stern_ranges *indices;
    size_t ranges_started;
    bool descends;
    stern_int least;            /* the cursor skips the terms that are less than this */
    stern_cursor cursor;        /* allocated only if some range needs it */
    const stern_ranges *values; /* the wanted values if they have an upper bound, or else NULL */
    search *search;             /* NULL unless the ranges are long enough to be searched */
} series;

static bool next_range(stern_context *cx, stern_rows *rows);

/* Unless its rows must be tested, the host calls the step directly. */
static void set_step(series *s, bool (*step)(stern_context *, stern_rows *))
{
    s->step = step;
    if (s->values == NULL)
        s->rows.next = step;
}

/* Completes the row of a word scan. Zero has no limbs, and c(n) is zero only if n is. */
static bool finish_word_row(series *s)
{
    mp_size_t size = s->word.n != 0;

    s->rows.row[COLUMN_N].integer.size = size;
    s->rows.row[COLUMN_VALUE].integer.size = size;
    return true;
}

static bool next_word(stern_context *cx, stern_rows *rows)
{
    series *s = (series *)rows;
    word_scan *w = &s->word;
    mp_limb_t previous_term = w->term;

    if (w->rows_left == 0)
        return next_range(cx, rows);
    w->rows_left--;
    w->n += w->step;
    w->term = w->next_term;

    /* Setting the top bit avoids counting the zeros of 0. No row follows that one anyway. */
    mp_limb_t zeros = (mp_limb_t)__builtin_ctzll(w->n | UINT64_C(1) << 63);
    w->next_term = (2 * zeros + 1) * w->term - previous_term;
    return finish_word_row(s);
}

/* Starts a word scan of the indices from low to high, and makes its first row the current one. */
static bool start_word_scan(series *s, mp_limb_t low, mp_limb_t high)
{
    word_scan *w = &s->word;

    STERN_ASSERT(low <= high);
    w->n = s->descends ? high : low;
    w->step = s->descends ? GMP_NUMB_MAX : 1;
    w->rows_left = high - low;
    w->term = stern_c_word(w->n);
    w->next_term = w->rows_left > 0 ? stern_c_word(w->n + w->step) : 0;
    s->rows.row[COLUMN_N] = stern_integer_value((stern_int){&w->n, 0, false});
    s->rows.row[COLUMN_VALUE] = stern_integer_value((stern_int){&w->term, 0, false});
    set_step(s, next_word);
    return finish_word_row(s);
}

/* Moves the cursor to the next wanted term of the range, if any, and makes that the current row. */
static bool find_term(stern_context *cx, series *s)
{
    if (!stern_cursor_find(cx, &s->cursor, &s->least))
        return false;
    s->rows.row[COLUMN_N] = stern_integer_value(s->cursor.n);
    s->rows.row[COLUMN_VALUE] = stern_integer_value(*stern_cursor_term(&s->cursor));
    return true;
}

static bool next_term(stern_context *cx, stern_rows *rows)
{
    series *s = (series *)rows;

    if (stern_cursor_skip(cx, &s->cursor) && find_term(cx, s))
        return true;
    return next_range(cx, rows);
}

static bool find_position(stern_context *cx, series *s)
{
    const stern_match *match = stern_positions_next(cx, s->search->positions);

    if (match == NULL)
        return false;
    s->rows.row[COLUMN_N] = stern_integer_value(match->n);
    s->rows.row[COLUMN_VALUE] = stern_integer_value(match->value);
    return true;
}

static bool next_position(stern_context *cx, stern_rows *rows)
{
    return find_position(cx, (series *)rows) || next_range(cx, rows);
}

/* Moves to the first row of a range. Returns false on failure, and if there is none. */
static bool start_range(stern_context *cx, series *s, const stern_range *range)
{
    const stern_int *low = &range->low.value;
    const stern_int *high = &range->high.value;

    if (s->search != NULL && s->search->is_on && low->size > 0) {
        set_step(s, next_position);
        return stern_positions_start(cx, s->search->positions, range) && find_position(cx, s);
    }
    if (high->size <= 1 && s->least.size == 0)
        return start_word_scan(s, stern_nat_limb(low, 0), stern_nat_limb(high, 0));
    set_step(s, next_term);
    return stern_cursor_place(cx, &s->cursor, s->descends ? high : low, s->descends ? low : high) &&
           find_term(cx, s);
}

static const stern_range *current_range(const series *s)
{
    size_t number = s->ranges_started - 1;

    return &s->indices->list[s->descends ? s->indices->count - 1 - number : number];
}

/* Moves to the first row of the next range that has one. After a failure it does nothing. */
static bool next_range(stern_context *cx, stern_rows *rows)
{
    series *s = (series *)rows;

    while (cx->status == STERN_OK && s->ranges_started < s->indices->count) {
        s->ranges_started++;
        if (start_range(cx, s, current_range(s)))
            return true;
    }
    return false;
}

/* Goes on after the current row with a search instead of a scan, or the other way round. */
static bool next_after_turn(stern_context *cx, stern_rows *rows)
{
    series *s = (series *)rows;
    search *t = s->search;

    t->is_on = !t->is_on;
    t->patience = 1 << SAMPLE_BITS;
    t->rest = *current_range(s);
    stern_int_add_small(&t->rest_start, &rows->row[COLUMN_N].integer, s->descends ? -1 : 1);
    (s->descends ? &t->rest.high : &t->rest.low)->value = t->rest_start;
    return (stern_int_compare(&t->rest.low.value, &t->rest.high.value) <= 0 &&
            start_range(cx, s, &t->rest)) ||
           next_range(cx, rows);
}

/* Returns whether to turn after the row at the index n. */
static bool should_turn(search *t, const stern_int *n, bool is_wanted)
{
    if (!t->is_on) {
        t->patience += (is_wanted && t->patience < 1 << SAMPLE_BITS ? 1 << DENSITY_BITS : 0) - 1;
        return t->patience <= 0;
    }
    if (++t->found % (1 << SAMPLE_BITS) != 0)
        return false;

    bool is_dense = stern_nat_bits_apart(&t->checkpoint, n) <= SAMPLE_BITS + DENSITY_BITS;
    stern_nat_copy(&t->checkpoint, n);
    return is_dense;
}

/* The next function of a set whose wanted values have an upper bound. */
static bool next_wanted(stern_context *cx, stern_rows *rows)
{
    series *s = (series *)rows;

    while (stern_spend(cx, WORK_PER_TEST) && s->step(cx, rows)) {
        bool is_wanted = s->step == next_position ||
                         stern_ranges_contain(s->values, &rows->row[COLUMN_VALUE].integer);

        if (s->search != NULL && should_turn(s->search, &rows->row[COLUMN_N].integer, is_wanted))
            s->step = next_after_turn;
        if (is_wanted)
            return true;
    }
    return false;
}

/* Returns the row of the key that look_up stored. A negative key has become a large limb. */
static bool next_looked_up(stern_context *cx, stern_rows *rows)
{
    series *s = (series *)rows;
    mp_limb_t n = s->word.n;

    (void)cx;
    return n <= INT64_MAX && s->word_start <= n && n <= s->word_stop && start_word_scan(s, n, n);
}

/* Implements stern_rows.look_up. Marking every range as started ends the scan after one row. */
static void look_up(stern_rows *rows, int64_t n)
{
    series *s = (series *)rows;

    s->word.n = (mp_limb_t)n;
    s->ranges_started = s->indices->count;
    rows->next = next_looked_up;
}

/*
 * Lowers rows to a bound on the number of terms with wanted values. A value v > 0 occurs at most v
 * times among the indices of one bit length.
 */
static bool limit_by_values(stern_context *cx, const series *s, double *rows)
{
    int64_t lengths = stern_int_bits(stern_ranges_greatest(s->indices)) -
                      stern_int_bits(&s->indices->list[0].low.value) + 1;
    const stern_ranges *values =
        stern_ranges_clip(cx, s->values, (stern_bound){0}, stern_infinite(1));
    double most;

    if (values == NULL || !stern_ranges_size(cx, values, &most))
        return false;
    most *= (stern_nat_to_double(stern_ranges_greatest(s->values)) + 1) * (double)lengths;
    *rows = most < *rows ? most : *rows;
    return true;
}

/*
 * Implements stern_rows.remaining. If terms are being skipped, it assumes that the indices ahead
 * will give rows at the same rate as those already passed.
 */
static double count_remaining(stern_context *cx, stern_rows *rows, double given)
{
    const series *s = (series *)rows;
    double all;

    if (!stern_ranges_size(cx, s->indices, &all))
        return -1;
    if (given > 0 && (s->least.size > 0 || s->values != NULL)) {
        const stern_bound here = stern_finite(rows->row[COLUMN_N].integer);
        const stern_ranges *behind =
            s->descends ? stern_ranges_clip(cx, s->indices, here, stern_infinite(1))
                        : stern_ranges_clip(cx, s->indices, stern_infinite(-1), here);
        double passed;

        if (behind == NULL || !stern_ranges_size(cx, behind, &passed))
            return -1;
        all = all / passed * given;
    }
    return s->values == NULL || limit_by_values(cx, s, &all) ? all - given : -1;
}

/*
 * Prepares a search of the ranges, which have about this many members. The search cannot find the
 * term 0, so the index 0 gets a range of its own.
 */
static bool prepare_search(stern_context *cx, series *s, double members)
{
    const stern_bound zero = {0};
    stern_bound one = {0};
    mp_size_t room = stern_ranges_greatest(s->indices)->size + 1;
    stern_ranges *parts = stern_ranges_new(cx, 2);
    search *t = stern_allocate(cx, sizeof *t);
    double wanted;

    if (parts == NULL || t == NULL || !stern_int_from_int64(cx, 1, &one.value))
        return false;
    stern_ranges_append(parts, zero, zero);
    stern_ranges_append(parts, one, stern_infinite(1));
    s->indices = stern_ranges_intersect(cx, s->indices, parts);

    const stern_ranges *positive = stern_ranges_clip(cx, s->values, one, stern_infinite(1));
    if (s->indices == NULL || positive == NULL || !stern_ranges_size(cx, positive, &wanted))
        return false;

    /* Few terms have one of a few values, but a wide range of values may well cover most. */
    *t = (search){.is_on = wanted < (double)(TERMS_PER_SEARCH * positive->count),
                  .patience = TERMS_PER_SEARCH};
    t->positions = stern_positions_new(cx, positive, s->indices, members, s->descends);
    s->search = t;
    return t->positions != NULL && stern_nat_new(cx, &t->checkpoint, room) &&
           stern_nat_new(cx, &t->rest_start, room);
}

/* Chooses how to find the wanted values, of which first is the first range that reaches 0. */
static bool select_values(stern_context *cx, series *s, const stern_ranges *values,
                          const stern_range *first)
{
    double members;

    if (stern_ranges_greatest(values) == NULL) {
        if (!stern_ranges_contain_small(values, 0))
            s->least = first->low.value;
        return true;
    }
    s->values = values;
    s->rows.next = next_wanted;

    /* A search also has to read all the values first. */
    return stern_ranges_size(cx, s->indices, &members) &&
           (members <= (double)(TERMS_PER_SEARCH * s->indices->count + values->count) ||
            prepare_search(cx, s, members));
}

stern_rows *stern_series_within(stern_context *cx, const stern_int *start, const stern_int *stop,
                                const stern_ranges *indices, const stern_ranges *values,
                                bool descends)
{
    const stern_bound zero = {0};

    if (!stern_check_not_negative(cx, "start", start))
        return NULL;

    /* No term is negative, and the only term that is 0 is the first. */
    size_t negative_ranges = values != NULL ? stern_ranges_below(values, zero) : 0;
    if (values != NULL && negative_ranges == values->count)
        return stern_no_rows(cx);

    const stern_int *greatest_value = values != NULL ? stern_ranges_greatest(values) : NULL;
    bool wants_only_zero = greatest_value != NULL && greatest_value->size == 0 && !stop->negative;
    indices = stern_ranges_clip(cx, indices, stern_finite(*start),
                                wants_only_zero ? zero : stern_finite(*stop));
    if (indices == NULL)
        return NULL;
    if (indices->count == 0)
        return stern_no_rows(cx);

    series *s = stern_allocate(cx, sizeof *s);
    if (s == NULL)
        return NULL;
    *s = (series){.rows = {.next = next_range, .remaining = count_remaining},
                  .step = next_range,
                  .word_start = stern_nat_clamp(start, GMP_NUMB_MAX),
                  .word_stop = stern_nat_clamp(stop, GMP_NUMB_MAX),
                  .indices = indices,
                  .descends = descends};
    if (values != NULL && !select_values(cx, s, values, &values->list[negative_ranges]))
        return NULL;

    const stern_int *greatest_n = stern_ranges_greatest(indices);
    if (greatest_n->size > 1 || s->least.size > 0)
        return stern_cursor_new(cx, &s->cursor, stern_int_bits(greatest_n)) ? &s->rows : NULL;
    if (values == NULL)
        s->rows.look_up = look_up;
    return &s->rows;
}

stern_rows *stern_series(stern_context *cx, const stern_int *start, const stern_int *stop)
{
    return stern_series_within(cx, start, stop, NULL, NULL, false);
}
