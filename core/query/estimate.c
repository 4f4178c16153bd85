/* How many rows each set has, for query planners. */
#include "query/estimate.h"

#include "arithmetic/natural.h"

#define NO_IDEA (-1.0)

/* Planning should be quick, so the rows of a longer n are not counted. */
#define MAX_COUNTED_BITS 16384

#define SAMPLES 32
#define SAMPLE_BYTES 1024

static bool known(const stern_value *argument)
{
    return argument->type != STERN_NULL;
}

static double rows_of(const stern_int *count)
{
    int64_t value;

    return stern_int_to_int64(count, &value) && (double)value < STERN_ENDLESS_ROWS
               ? (double)value
               : STERN_ENDLESS_ROWS;
}

static double typical_count(const stern_value *i, double growth, double most)
{
    double count = 0.5;

    if (!known(i))
        return NO_IDEA;
    for (int64_t j = 0; j < i->int64 && count < most; j++)
        count *= growth;
    return count < most ? count : most;
}

static bool countable(const stern_value *n)
{
    return known(n) && stern_int_bits(&n->integer) <= MAX_COUNTED_BITS;
}

static double count_or_guess(stern_context *cx, const stern_value *arguments, double growth,
                             bool (*count_rows)(stern_context *, const stern_int *, int64_t,
                                                stern_value *))
{
    stern_value count;

    if (!countable(&arguments[0]) || !known(&arguments[1]))
        return typical_count(&arguments[1], growth, STERN_MAX_GUESS);
    if (!count_rows(cx, &arguments[0].integer, arguments[1].int64, &count))
        return NO_IDEA;
    return rows_of(&count.integer);
}

double stern_estimate_reps(stern_context *cx, const stern_value *arguments)
{
    return count_or_guess(cx, arguments, STERN_GROWTH_OF_ALL, stern_bsd_count);
}

double stern_estimate_min_reps(stern_context *cx, const stern_value *arguments)
{
    stern_value with_width[2] = {arguments[0], arguments[1]};

    /* A width that is left out, or is not known yet, is taken to be unbounded. */
    if (known(&arguments[0]) && !known(&arguments[1]))
        with_width[1] = stern_int64_value(stern_int_bits(&arguments[0].integer) + 1);
    return count_or_guess(cx, with_width, STERN_GROWTH_OF_LIGHTEST, stern_bsd_min_count);
}

double stern_estimate_hyperbinary_reps(stern_context *cx, const stern_value *arguments)
{
    stern_value count;

    if (!countable(&arguments[0]))
        return typical_count(&arguments[1], STERN_GROWTH_OF_ALL, STERN_MAX_GUESS);
    if (!stern_hyperbinary_count(cx, &arguments[0].integer, &count))
        return NO_IDEA;
    return rows_of(&count.integer);
}

/* Typical weights run from a third of the width to all of it. */
double stern_estimate_weights(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    return known(&arguments[1]) ? (double)arguments[1].int64 * 2 / 3 : NO_IDEA;
}

double stern_estimate_poly(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    return known(&arguments[0]) ? (double)stern_int_bits(&arguments[0].integer) * 2 / 3 : NO_IDEA;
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

    if (!known(&arguments[0]) || !known(&arguments[1]) ||
        !stern_nat_new(cx, &span, stern_max(start->size, stop->size)))
        return NO_IDEA;
    stern_int_difference(&span, stop, start);
    return stop->negative || span.negative ? 0 : rows_of(&span) + 1;
}

double stern_estimate_sparse(stern_context *cx, const stern_value *arguments)
{
    if (!known(&arguments[0]) || !known(&arguments[1]))
        return NO_IDEA;

    stern_rows *set = stern_bsd_sparse(cx, &arguments[0].integer, &arguments[1].integer,
                                       known(&arguments[2]) ? arguments[2].int64 : INT64_MAX);
    double rows = set != NULL ? set->remaining(cx, set, 0) : NO_IDEA;
    double most = known(&arguments[2]) ? STERN_ENDLESS_ROWS : STERN_MAX_GUESS;
    return rows < most ? rows : most;
}

/* A third of a NAF is not zero. */
double stern_estimate_digits(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    return known(&arguments[0]) ? 1 + (double)arguments[0].text.size / 3 : NO_IDEA;
}

/* Up to 2^k there are about 3 k^2 / 8 records. */
double stern_estimate_records(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    if (!known(&arguments[1]))
        return NO_IDEA;

    double bits = (double)stern_int_bits(&arguments[1].integer);
    return bits * bits * 3 / 8 + 1;
}

/* Euclid's algorithm takes about 0.58 steps for each bit. */
double stern_estimate_path(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    if (!known(&arguments[0]) || !known(&arguments[1]))
        return NO_IDEA;
    return 1 + 0.58 * (double)stern_min(stern_int_bits(&arguments[0].integer),
                                        stern_int_bits(&arguments[1].integer));
}

/* About how often the byte occurs in a file, from samples that are spread evenly over it. */
static double occurrences(const stern_value *file, char byte)
{
    if (!known(file))
        return NO_IDEA;

    size_t size = file->text.size;
    size_t stride = size / SAMPLES > SAMPLE_BYTES ? size / SAMPLES : SAMPLE_BYTES;
    size_t found = 0;
    size_t read = 0;

    for (size_t start = 0; start < size; start += stride)
        for (size_t k = start; k < size && k < start + SAMPLE_BYTES; k++, read++)
            found += file->text.data[k] == byte;
    return 1 + (read > 0 ? (double)found * (double)size / (double)read : 0);
}

double stern_estimate_bfile(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    return occurrences(&arguments[0], '\n');
}

double stern_estimate_terms(stern_context *cx, const stern_value *arguments)
{
    (void)cx;
    return occurrences(&arguments[0], ',');
}

double stern_extent(stern_context *cx, const stern_function *function, const stern_value *arguments)
{
    const stern_value from_zero[STERN_MAX_ARGUMENTS] = {
        stern_integer_value((stern_int){NULL, 0, false}), arguments[1], arguments[2]};

    if (function->growth > 0 && !countable(&arguments[0]))
        return known(&arguments[0])
                   ? STERN_ENDLESS_ROWS
                   : typical_count(&arguments[1], function->growth, STERN_ENDLESS_ROWS);
    return function->estimate(cx, function->seek != NULL && !known(&arguments[0]) ? from_zero
                                                                                  : arguments);
}
