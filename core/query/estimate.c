/*
 * Estimates how many rows each set has, for query planners. Where the arguments are known and the
 * rows can be counted quickly, the estimate is exact. An argument that the planner does not know is
 * STERN_NULL.
 */
#include "query/estimate.h"

#include "arithmetic/natural.h"

#define UNKNOWN_ROWS (-1.0)
#define TYPICAL_MATCHES 100

/* Planning should be quick, so the rows of a longer n are not counted. */
#define MAX_COUNTED_BITS 16384

/* The size of a file's set is estimated from this many pieces of the file, each of this length. */
#define SAMPLES 32
#define SAMPLE_BYTES 1024

static bool is_known(const stern_value *argument)
{
    return argument->type != STERN_NULL;
}

static double capped_count(const stern_int *count)
{
    int64_t value;

    return stern_int_to_int64(count, &value) && (double)value < STERN_HUGE_ROWS ? (double)value
                                                                                : STERN_HUGE_ROWS;
}

/*
 * Returns about how many representations of width i a typical integer has, but no more than most.
 */
static double typical_count(const stern_value *i, double growth, double most)
{
    double count = 0.5;

    if (!is_known(i))
        return UNKNOWN_ROWS;
    for (int64_t j = 0; j < i->int64 && count < most; j++)
        count *= growth;
    return count < most ? count : most;
}

static bool is_countable(const stern_value *n)
{
    return is_known(n) && stern_int_bits(&n->integer) <= MAX_COUNTED_BITS;
}

/* Counts the representations for the arguments (n, i) if it can, and otherwise guesses from i. */
static double count_or_guess(stern_context *cx, const stern_value *arguments, double growth,
                             bool (*count_rows)(stern_context *, const stern_int *, int64_t,
                                                stern_value *))
{
    stern_value count;

    if (!is_countable(&arguments[0]) || !is_known(&arguments[1]))
        return typical_count(&arguments[1], growth, STERN_MAX_GUESS);
    if (!count_rows(cx, &arguments[0].integer, arguments[1].int64, &count))
        return UNKNOWN_ROWS;
    return capped_count(&count.integer);
}

double stern_estimate_reps(stern_context *cx, const stern_value *arguments)
{
    return count_or_guess(cx, arguments, STERN_GROWTH_OF_ALL, stern_bsd_count);
}

double stern_estimate_min_reps(stern_context *cx, const stern_value *arguments)
{
    stern_value with_width[2] = {arguments[0], arguments[1]};

    /* A width that is left out, or is not known yet, is taken to be unbounded. */
    if (is_known(&arguments[0]) && !is_known(&arguments[1]))
        with_width[1] = stern_int64_value(stern_int_bits(&arguments[0].integer) + 1);
    return count_or_guess(cx, with_width, STERN_GROWTH_OF_LIGHTEST, stern_bsd_min_count);
}

double stern_estimate_hyperbinary_reps(stern_context *cx, const stern_value *arguments)
{
    stern_value count;

    if (!is_countable(&arguments[0]))
        return typical_count(&arguments[1], STERN_GROWTH_OF_ALL, STERN_MAX_GUESS);
    if (!stern_hyperbinary_count(cx, &arguments[0].integer, &count))
        return UNKNOWN_ROWS;
    return capped_count(&count.integer);
}

/* Typical weights run from a third of the width to all of it. */
double stern_estimate_weights(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    return is_known(&arguments[1]) ? (double)arguments[1].int64 * 2 / 3 : UNKNOWN_ROWS;
}

double stern_estimate_poly(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    return is_known(&arguments[0]) ? (double)stern_int_bits(&arguments[0].integer) * 2 / 3
                                   : UNKNOWN_ROWS;
}

double stern_estimate_maxima(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    (void)arguments;
    return 2;
}

double stern_estimate_one_row(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    (void)arguments;
    return 1;
}

double stern_estimate_series(stern_context *cx, const stern_value *arguments)
{
    const stern_int *start = &arguments[0].integer;
    const stern_int *stop = &arguments[1].integer;
    stern_int span;

    if (!is_known(&arguments[0]) || !is_known(&arguments[1]) ||
        !stern_nat_new(cx, &span, stern_larger(start->size, stop->size)))
        return UNKNOWN_ROWS;
    stern_int_difference(&span, stop, start);
    return stop->negative || span.negative ? 0 : capped_count(&span) + 1;
}

double stern_estimate_sparse(stern_context *cx, const stern_value *arguments)
{
    if (!is_known(&arguments[0]) || !is_known(&arguments[1]))
        return UNKNOWN_ROWS;

    stern_rows *set = stern_bsd_sparse(cx, &arguments[0].integer, &arguments[1].integer,
                                       is_known(&arguments[2]) ? arguments[2].int64 : INT64_MAX);
    double rows = set != NULL ? set->remaining(cx, set, 0) : UNKNOWN_ROWS;
    double most = is_known(&arguments[2]) ? STERN_HUGE_ROWS : STERN_MAX_GUESS;
    return rows < most ? rows : most;
}

/* About a third of the digits of a non-adjacent form are nonzero. */
double stern_estimate_digits(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    return is_known(&arguments[0]) ? 1 + (double)arguments[0].text.size / 3 : UNKNOWN_ROWS;
}

/* Up to 2^k there are about 3 k^2 / 8 records. */
double stern_estimate_records(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    if (!is_known(&arguments[1]))
        return UNKNOWN_ROWS;

    double bits = (double)stern_int_bits(&arguments[1].integer);
    return bits * bits * 3 / 8 + 1;
}

/* Euclid's algorithm takes about 0.58 steps for each bit. */
double stern_estimate_path(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    if (!is_known(&arguments[0]) || !is_known(&arguments[1]))
        return UNKNOWN_ROWS;
    return 1 + 0.58 * (double)stern_smaller(stern_int_bits(&arguments[0].integer),
                                            stern_int_bits(&arguments[1].integer));
}

/* Estimates how often a byte occurs in a file, from samples that are spread evenly over it. */
static double occurrences(const stern_value *file, char byte)
{
    if (!is_known(file))
        return UNKNOWN_ROWS;

    size_t size = file->text.size;
    size_t stride = size / SAMPLES > SAMPLE_BYTES ? size / SAMPLES : SAMPLE_BYTES;
    size_t found = 0;
    size_t read = 0;

    for (size_t start = 0; start < size; start += stride)
        for (size_t k = start; k < size && k < start + SAMPLE_BYTES; k++, read++)
            found += file->text.data[k] == byte;
    return 1 + (read > 0 ? (double)found * (double)size / (double)read : 0);
}

double stern_estimate_lines(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    return occurrences(&arguments[0], '\n');
}

double stern_estimate_commas(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    return occurrences(&arguments[0], ',');
}

/* Few entries match a list, so a join with the names should start from the matches. */
double stern_estimate_matches(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    (void)arguments;
    return TYPICAL_MATCHES;
}

double stern_extent(stern_context *cx, const stern_function *function, const stern_value *arguments)
{
    const stern_value from_zero[STERN_MAX_ARGUMENTS] = {
        stern_integer_value((stern_int){NULL, 0, false}), arguments[1], arguments[2]};
    bool is_first_known = is_known(&arguments[0]);

    /* An integer that is too long to count is assumed to give a huge set. */
    if (function->growth > 0 && !is_countable(&arguments[0]))
        return is_first_known ? STERN_HUGE_ROWS
                              : typical_count(&arguments[1], function->growth, STERN_HUGE_ROWS);

    /* The other sets that can seek are ranges, and an unknown start is taken to be 0. */
    if (function->seek != NULL && !is_first_known)
        return function->estimate(cx, from_zero);
    return function->estimate(cx, arguments);
}
