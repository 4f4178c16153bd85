/*
 * The catalog, which defines the SQL interface once for every host.
 *
 * Each entry of stern_catalog gives a function's SQL name, its arguments and, for a set-returning
 * function, its columns. stern_catalog.h describes the fields. The host converts the SQL arguments
 * to the types listed there, and passes them as an array to one of the adapters in this file:
 *
 *     call_NAME    computes the result of a scalar function
 *     open_NAME    opens all the rows of a set
 *     seek_NAME    opens the rows that satisfy a query's conditions, in the query's order
 *
 * An adapter only unpacks that array for a function of the core. An optional argument that the call
 * leaves out has the type STERN_NULL. No SQL NULL ever reaches an adapter.
 */
#include <string.h>

#include "base/value.h"
#include "digits/lightest.h"
#include "digits/listing.h"
#include "digits/sparse_rows.h"
#include "query/estimate.h"
#include "sequence/series.h"
#include "stern_operators.h"
#include "text/rep_spellings.h"

/* These are the numbers of the columns that a set can seek by. They must match its entry below. */
enum {
    REPS_WEIGHT = 1,
    REPS_RANK = 2,
    HYPERBINARY_RANK = 1,
    SERIES_N = 0,
    SERIES_VALUE = 1,
    SPARSE_N = 0
};

static bool call_stern(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_c(cx, &args[0].integer, result);
}

static bool call_bsd_count(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_bsd_count(cx, &args[0].integer, args[1].int64, result);
}

/* Reads the optional argument first, which is 'msb' unless the call gives it. */
static bool optional_first(stern_context *cx, const stern_value *argument, stern_first *first)
{
    *first = STERN_MSB_FIRST;
    return argument->type == STERN_NULL || stern_read_first(cx, argument->text, first);
}

static bool call_bsd_rep(stern_context *cx, const stern_value *args, stern_value *result)
{
    stern_first first;

    return optional_first(cx, &args[1], &first) && stern_bsd_rep(cx, args[0].text, first, result);
}

static bool call_bsd_value(stern_context *cx, const stern_value *args, stern_value *result)
{
    stern_first first;

    return optional_first(cx, &args[1], &first) && stern_bsd_value(cx, args[0].text, first, result);
}

static bool call_bsd_weight(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_bsd_weight(cx, args[0].text, result);
}

static bool call_bsd_digits(stern_context *cx, const stern_value *args, stern_value *result)
{
    stern_first first;

    return optional_first(cx, &args[1], &first) &&
           stern_bsd_digits(cx, args[0].text, first, result);
}

static bool call_bsd_rank(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_bsd_rank(cx, args[0].text, result);
}

static bool call_bsd_unrank(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_bsd_unrank(cx, &args[0].integer, args[1].int64, &args[2].integer, result);
}

static bool call_bsd_random(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_bsd_random(cx, &args[0].integer, args[1].int64, result);
}

static bool call_bsd_naf(stern_context *cx, const stern_value *args, stern_value *result)
{
    if (args[1].type == STERN_NULL)
        return stern_bsd_naf(cx, &args[0].integer, result);
    return stern_bsd_naf_padded(cx, &args[0].integer, args[1].int64, result);
}

static bool call_bsd_wnaf(stern_context *cx, const stern_value *args, stern_value *result)
{
    stern_first first;

    return optional_first(cx, &args[2], &first) &&
           stern_bsd_wnaf(cx, &args[0].integer, args[1].int64, first, result);
}

static bool call_bsd_booth(stern_context *cx, const stern_value *args, stern_value *result)
{
    stern_first first;

    return optional_first(cx, &args[2], &first) &&
           stern_bsd_booth(cx, &args[0].integer, args[1].int64, first, result);
}

static bool call_radix_value(stern_context *cx, const stern_value *args, stern_value *result)
{
    stern_first first;

    return optional_first(cx, &args[2], &first) &&
           stern_bsd_radix_value(cx, args[0].text, args[1].int64, first, result);
}

static bool call_bsd_round(stern_context *cx, const stern_value *args, stern_value *result)
{
    if (args[0].type == STERN_FRACTION)
        return stern_bsd_round_fraction(cx, &args[0], args[1].int64, result);
    return stern_bsd_round(cx, &args[0].integer, args[1].int64, result);
}

static bool call_is_prime(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_is_probable_prime(cx, &args[0].integer, result);
}

static bool call_evaluate(stern_context *cx, const stern_value *args, stern_value *result)
{
    const stern_int *y = args[2].type != STERN_NULL ? &args[2].integer : NULL;

    return stern_evaluate(cx, args[0].text, &args[1].integer, y, result);
}

/* Defines the adapter of a bignum_ function. */
#define OPERATOR(name, operation)                                                                  \
    static bool name(stern_context *cx, const stern_value *args, stern_value *result)              \
    {                                                                                              \
        return stern_operate(cx, operation, &args[0].integer, &args[1].integer, result);           \
    }

OPERATOR(call_add, STERN_ADD)
OPERATOR(call_subtract, STERN_SUBTRACT)
OPERATOR(call_multiply, STERN_MULTIPLY)
OPERATOR(call_divide, STERN_DIVIDE)
OPERATOR(call_modulo, STERN_MODULO)

static bool call_bsd_min_weight(stern_context *cx, const stern_value *args, stern_value *result)
{
    if (args[1].type == STERN_NULL)
        return stern_min_weight_at_any_width(cx, &args[0].integer, result);
    return stern_bsd_min_weight(cx, &args[0].integer, args[1].int64, result);
}

static bool call_bsd_min_count(stern_context *cx, const stern_value *args, stern_value *result)
{
    if (args[1].type == STERN_NULL)
        return stern_min_count_at_any_width(cx, &args[0].integer, result);
    return stern_bsd_min_count(cx, &args[0].integer, args[1].int64, result);
}

static bool call_hyperbinary_count(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_hyperbinary_count(cx, &args[0].integer, result);
}

static bool call_hyperbinary_value(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_hyperbinary_value(cx, args[0].text, result);
}

static bool call_bsd_to_hyperbinary(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_bsd_to_hyperbinary(cx, args[0].text, result);
}

static bool call_hyperbinary_to_bsd(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_hyperbinary_to_bsd(cx, args[0].text, result);
}

static bool call_calkin_wilf_index(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_calkin_wilf_index(cx, &args[0].integer, &args[1].integer, result);
}

static bool call_brocot_index(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_brocot_index(cx, &args[0].integer, &args[1].integer, result);
}

static bool call_sum(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_sum(cx, &args[0].integer, &args[1].integer, result);
}

static bool call_max(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_greatest(cx, &args[0].integer, &args[1].integer, result);
}

/* The host has already done the work of stern_integer, by converting the argument. */
static bool call_integer(stern_context *cx, const stern_value *args, stern_value *result)
{
    (void)cx;
    *result = args[0];
    return true;
}

static bool call_hex(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_hex(cx, &args[0].integer, result);
}

static bool call_binary(stern_context *cx, const stern_value *args, stern_value *result)
{
    return stern_binary(cx, &args[0].integer, result);
}

static bool call_bit_length(stern_context *cx, const stern_value *args, stern_value *result)
{
    (void)cx;
    *result = stern_int64_value(stern_int_bits(&args[0].integer));
    return true;
}

static bool call_version(stern_context *cx, const stern_value *args, stern_value *result)
{
    (void)cx;
    (void)args;
    *result = stern_text_value(STERN_VERSION, sizeof STERN_VERSION - 1);
    return true;
}

static const int64_t *optional_width(const stern_value *argument)
{
    return argument->type != STERN_NULL ? &argument->int64 : NULL;
}

/* Opens one of the three sets of representations. If query is NULL, it opens all the rows. */
static stern_rows *open_listing(stern_context *cx, stern_listing kind, const stern_value *args,
                                const stern_query *query)
{
    stern_selection wanted = {.ranks = NULL};

    if (query != NULL) {
        bool is_hyperbinary = kind == STERN_LIST_HYPERBINARY;

        wanted.ranks = query->wanted[is_hyperbinary ? HYPERBINARY_RANK : REPS_RANK];
        wanted.weights = is_hyperbinary ? NULL : query->wanted[REPS_WEIGHT];
        wanted.pattern = query->pattern;
        wanted.order = query->order;
    }
    return stern_list(cx, kind, &args[0].integer, optional_width(&args[1]), &wanted);
}

static stern_rows *seek_bsd_reps(stern_context *cx, const stern_value *args,
                                 const stern_query *query)
{
    return open_listing(cx, STERN_LIST_ALL, args, query);
}

static stern_rows *seek_bsd_min_reps(stern_context *cx, const stern_value *args,
                                     const stern_query *query)
{
    return open_listing(cx, STERN_LIST_LIGHTEST, args, query);
}

static stern_rows *seek_hyperbinary_reps(stern_context *cx, const stern_value *args,
                                         const stern_query *query)
{
    return open_listing(cx, STERN_LIST_HYPERBINARY, args, query);
}

static stern_rows *seek_series(stern_context *cx, const stern_value *args, const stern_query *query)
{
    return stern_series_within(cx, &args[0].integer, &args[1].integer, query->wanted[SERIES_N],
                               query->wanted[SERIES_VALUE], query->order.by_key < 0);
}

static stern_rows *seek_sparse(stern_context *cx, const stern_value *args, const stern_query *query)
{
    return stern_sparse_within(cx, &args[0].integer, &args[1].integer, args[2].int64,
                               query->wanted[SPARSE_N], query->order.by_key < 0);
}

static stern_rows *open_sparse(stern_context *cx, const stern_value *args)
{
    return stern_bsd_sparse(cx, &args[0].integer, &args[1].integer, args[2].int64);
}

static stern_rows *open_bsd_terms(stern_context *cx, const stern_value *args)
{
    stern_first first;

    return optional_first(cx, &args[1], &first) ? stern_bsd_terms(cx, args[0].text, first) : NULL;
}

static stern_rows *open_bsd_reps(stern_context *cx, const stern_value *args)
{
    return open_listing(cx, STERN_LIST_ALL, args, NULL);
}

static stern_rows *open_bsd_min_reps(stern_context *cx, const stern_value *args)
{
    return open_listing(cx, STERN_LIST_LIGHTEST, args, NULL);
}

static stern_rows *open_bsd_jsf(stern_context *cx, const stern_value *args)
{
    return stern_bsd_jsf(cx, &args[0].integer, &args[1].integer);
}

static stern_rows *open_bsd_weights(stern_context *cx, const stern_value *args)
{
    return stern_bsd_weights(cx, &args[0].integer, args[1].int64);
}

static stern_rows *open_bsd_maxima(stern_context *cx, const stern_value *args)
{
    return stern_bsd_maxima(cx, args[0].int64);
}

static stern_rows *open_hyperbinary_reps(stern_context *cx, const stern_value *args)
{
    return open_listing(cx, STERN_LIST_HYPERBINARY, args, NULL);
}

static stern_rows *open_poly(stern_context *cx, const stern_value *args)
{
    return stern_poly(cx, &args[0].integer);
}

static stern_rows *open_series(stern_context *cx, const stern_value *args)
{
    return stern_series(cx, &args[0].integer, &args[1].integer);
}

static stern_rows *open_records(stern_context *cx, const stern_value *args)
{
    return stern_records(cx, &args[0].integer, &args[1].integer);
}

static stern_rows *open_brocot(stern_context *cx, const stern_value *args)
{
    return stern_brocot(cx, &args[0].integer);
}

static stern_rows *open_brocot_path(stern_context *cx, const stern_value *args)
{
    return stern_brocot_path(cx, &args[0].integer, &args[1].integer);
}

static stern_rows *open_terms(stern_context *cx, const stern_value *args)
{
    return stern_oeis_terms(cx, args[0].text);
}

static stern_rows *open_names(stern_context *cx, const stern_value *args)
{
    return stern_oeis_names(cx, args[0].text);
}

static stern_rows *open_search(stern_context *cx, const stern_value *args)
{
    return stern_oeis_search(cx, args[0].text, args[1].text);
}

static stern_rows *open_bfile(stern_context *cx, const stern_value *args)
{
    return stern_oeis_bfile(cx, args[0].text);
}

/*
 * These macros keep the entries short. BIG is an integer of any size, and SMALL is one of 64 bits.
 * A column's properties follow its name. RANGES, BOUNDS and PATTERNS are the operators that a
 * set can seek by.
 */
/* clang-format off */
#define FIELD(field_type, ...) {.type = field_type, .name = __VA_ARGS__}
#define BIG(...) FIELD(STERN_INTEGER, __VA_ARGS__)
#define SMALL(...) FIELD(STERN_INT64, __VA_ARGS__)
#define N BIG("n")
#define N_OR_FRACTION BIG("n", .takes_fraction = true)
#define I SMALL("i")
#define K SMALL("k")
#define W SMALL("w")
#define TEXT(...) FIELD(STERN_TEXT, __VA_ARGS__)
#define REP TEXT("rep")
#define DIGITS TEXT("digits")
#define FIRST TEXT("first")
#define A_AND_B BIG("a"), BIG("b")
#define P_AND_Q BIG("p"), BIG("q")
#define START_AND_STOP BIG("start"), BIG("stop")
#define CONTENT FIELD(STERN_FILE, "content")
#define OPTIONAL_LAST .last_is_optional = true
#define ASCENDS .ascends = true
#define NULLABLE .is_nullable = true
#define RANGES .pushable_operators = (STERN_EQ | STERN_LT | STERN_LE | STERN_GT | STERN_GE)
#define BOUNDS .pushable_operators = (STERN_LT | STERN_LE | STERN_GT | STERN_GE)
#define PATTERNS .pushable_operators = (STERN_EQ | STERN_PREFIX)
#define REP_WEIGHT_AND_RANK \
    TEXT("rep", PATTERNS), SMALL("weight", RANGES, .is_weight = true), SMALL("rank", RANGES, ASCENDS)

const stern_function stern_catalog[] = {
    {"stern",              {N},                     .call = call_stern},
    {"bsd_count",          {N, I},                  .call = call_bsd_count},
    {"bsd_rep",            {DIGITS, FIRST},         .call = call_bsd_rep, OPTIONAL_LAST},
    {"bsd_value",          {REP, FIRST},            .call = call_bsd_value, OPTIONAL_LAST},
    {"bsd_weight",         {REP},                   .call = call_bsd_weight},
    {"bsd_digits",         {REP, FIRST},            .call = call_bsd_digits, OPTIONAL_LAST},
    {"bsd_rank",           {REP},                   .call = call_bsd_rank},
    {"bsd_unrank",         {N, I, BIG("rank")},     .call = call_bsd_unrank},
    {"bsd_random",         {N, I},                  .call = call_bsd_random, .is_volatile = true},
    {"bsd_naf",            {N, I},                  .call = call_bsd_naf, OPTIONAL_LAST},
    {"bsd_wnaf",           {N, W, FIRST},           .call = call_bsd_wnaf, OPTIONAL_LAST},
    {"bsd_booth",          {N, W, FIRST},           .call = call_bsd_booth, OPTIONAL_LAST},
    {"bsd_radix_value",    {DIGITS, W, FIRST},      .call = call_radix_value, OPTIONAL_LAST},
    {"bsd_round",          {N_OR_FRACTION, K},      .call = call_bsd_round},
    {"bsd_min_weight",     {N, I},                  .call = call_bsd_min_weight, OPTIONAL_LAST},
    {"bsd_min_count",      {N, I},                  .call = call_bsd_min_count, OPTIONAL_LAST},
    {"hyperbinary_count",  {N},                     .call = call_hyperbinary_count},
    {"hyperbinary_value",  {REP},                   .call = call_hyperbinary_value},
    {"bsd_to_hyperbinary", {REP},                   .call = call_bsd_to_hyperbinary},
    {"hyperbinary_to_bsd", {REP},                   .call = call_hyperbinary_to_bsd},
    {"calkin_wilf_index",  {P_AND_Q},               .call = call_calkin_wilf_index},
    {"stern_brocot_index", {P_AND_Q},               .call = call_brocot_index},
    {"stern_sum",          {START_AND_STOP},        .call = call_sum},
    {"stern_max",          {START_AND_STOP},        .call = call_max},
    {"stern_integer",      {BIG("x")},              .call = call_integer},
    {"stern_evaluate",     {TEXT("formula"), BIG("x"), BIG("y")}, .call = call_evaluate, OPTIONAL_LAST},
    {"stern_hex",          {N},                     .call = call_hex},
    {"stern_binary",       {N},                     .call = call_binary},
    {"stern_bit_length",   {N},                     .call = call_bit_length},
    {"stern_is_probable_prime", {N},                .call = call_is_prime},
    {"stern_version",                               .call = call_version},

    /* Only SQLite has these, because PostgreSQL's numeric already has exact arithmetic. */
    {"bignum_add",         {A_AND_B},               .call = call_add},
    {"bignum_sub",         {A_AND_B},               .call = call_subtract},
    {"bignum_mul",         {A_AND_B},               .call = call_multiply},
    {"bignum_div",         {A_AND_B},               .call = call_divide},
    {"bignum_mod",         {A_AND_B},               .call = call_modulo},

    {"bsd_reps", {N, I},
     .open = open_bsd_reps, .estimate = stern_estimate_reps, .growth = STERN_GROWTH_OF_ALL,
     .columns = {REP_WEIGHT_AND_RANK},
     .seek = seek_bsd_reps,
     .advice = "bsd_count counts the rows at once, and bsd_weights counts them by weight."},
    {"bsd_min_reps", {N, I}, OPTIONAL_LAST,
     .open = open_bsd_min_reps, .estimate = stern_estimate_min_reps,
     .growth = STERN_GROWTH_OF_LIGHTEST,
     .columns = {REP_WEIGHT_AND_RANK},
     .seek = seek_bsd_min_reps,
     .advice = "bsd_min_count counts the rows at once, as bsd_weights does for every weight."},
    {"bsd_jsf", {A_AND_B},
     .open = open_bsd_jsf, .estimate = stern_estimate_one_row,
     .columns = {TEXT("rep_a"), TEXT("rep_b"), SMALL("weight")}},
    {"bsd_terms", {REP, FIRST}, OPTIONAL_LAST,
     .open = open_bsd_terms, .estimate = stern_estimate_digits,
     .columns = {SMALL("power"), SMALL("digit")}},
    {"bsd_sparse", {START_AND_STOP, K},
     .open = open_sparse, .estimate = stern_estimate_sparse,
     .columns = {BIG("n", RANGES, ASCENDS), SMALL("weight")},
     .seek = seek_sparse,
     .advice = "Narrow the range or lower k; bsd_round finds the nearest at once."},
    {"bsd_weights", {N, I},
     .open = open_bsd_weights, .estimate = stern_estimate_weights,
     .columns = {SMALL("weight", ASCENDS), BIG("count")}},
    {"bsd_maxima", {I},
     .open = open_bsd_maxima, .estimate = stern_estimate_maxima,
     .columns = {BIG("n", ASCENDS), BIG("count")}},
    {"hyperbinary_reps", {N, I}, OPTIONAL_LAST,
     .open = open_hyperbinary_reps, .estimate = stern_estimate_hyperbinary_reps,
     .growth = STERN_GROWTH_OF_ALL, .reps_look_like_numbers = true,
     .columns = {TEXT("rep", PATTERNS), SMALL("rank", RANGES, ASCENDS)},
     .seek = seek_hyperbinary_reps,
     .advice = "hyperbinary_count counts the rows at once, and bsd_count those of one width."},
    {"stern_poly", {N},
     .open = open_poly, .estimate = stern_estimate_poly,
     .columns = {SMALL("power", ASCENDS), BIG("coefficient")}},
    {"stern_series", {START_AND_STOP},
     .open = open_series, .estimate = stern_estimate_series,
     .columns = {BIG("n", RANGES, ASCENDS), BIG("value", BOUNDS)},
     .seek = seek_series,
     .advice = "stern_sum, stern_max and stern_records answer for a whole range at once."},
    {"stern_records", {START_AND_STOP},
     .open = open_records, .estimate = stern_estimate_records,
     .columns = {BIG("n", ASCENDS), BIG("value", ASCENDS)}},
    {"stern_brocot", {N},
     .open = open_brocot, .estimate = stern_estimate_one_row,
     .columns = {P_AND_Q}},
    {"stern_brocot_path", {P_AND_Q},
     .open = open_brocot_path, .estimate = stern_estimate_path,
     .columns = {SMALL("rank", ASCENDS), TEXT("direction"), BIG("length")}},
    {"oeis_bfile", {CONTENT},
     .open = open_bfile, .estimate = stern_estimate_lines,
     .columns = {N, BIG("value")}},
    {"oeis_terms", {CONTENT},
     .open = open_terms, .estimate = stern_estimate_commas,
     .columns = {TEXT("id", NULLABLE), SMALL("rank"), BIG("n", NULLABLE), BIG("value")}},
    {"oeis_names", {CONTENT},
     .open = open_names, .estimate = stern_estimate_lines,
     .columns = {TEXT("id", NULLABLE), TEXT("name")}},
    {"oeis_search", {CONTENT, TEXT("terms")},
     .open = open_search, .estimate = stern_estimate_matches,
     .columns = {TEXT("id", NULLABLE), SMALL("rank"), SMALL("matched"), SMALL("same_signs")}},

    {.name = NULL},
};
/* clang-format on */

const stern_function *stern_find_function(const char *name)
{
    for (const stern_function *function = stern_catalog; function->name != NULL; function++)
        if (strcmp(function->name, name) == 0)
            return function;
    return NULL;
}

/* A list of fields ends at the first one without a name, or when the array is full. */
static int count_fields(const stern_field *fields, int most)
{
    int count = 0;

    while (count < most && fields[count].name != NULL)
        count++;
    return count;
}

int stern_argument_count(const stern_function *function)
{
    return count_fields(function->arguments, STERN_MAX_ARGUMENTS);
}

int stern_column_count(const stern_function *function)
{
    return count_fields(function->columns, STERN_MAX_COLUMNS);
}

int stern_key_column(const stern_function *function)
{
    for (int k = 0; k < STERN_MAX_COLUMNS; k++)
        if (function->columns[k].ascends)
            return k;
    return -1;
}

int stern_weight_column(const stern_function *function)
{
    for (int k = 0; k < STERN_MAX_COLUMNS; k++)
        if (function->columns[k].is_weight)
            return k;
    return -1;
}
