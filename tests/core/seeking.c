/* Narrowed and ordered sets, against filtering and sorting all their rows. */
#include "stern_planning.h"
#include "support.h"

enum {
    MOST_ROWS = 700,
    MOST_DIGITS = 210,
    MOST_CONDITIONS = 3,
    MOST_MEMBERS = 4
};

/* The n of a series is held as its distance from the start. */
typedef struct row {
    char rep[MOST_DIGITS + 1];
    int64_t at[3];
} row;

typedef struct condition {
    int column;
    stern_operator relation;
    size_t count;
    int64_t halves[MOST_MEMBERS]; /* twice each operand, so an odd one is a fraction */
} condition;

static const stern_int *origin;

static int64_t small_value(const stern_value *value, bool is_index)
{
    mpz_t x;
    mpz_t start;

    if (value->type == STERN_INT64)
        return value->int64;
    mpz_inits(x, start, NULL);
    to_mpz(x, &value->integer);
    to_mpz(start, origin);
    if (is_index)
        mpz_sub(x, x, start);

    int64_t result;
    CHECK(get_int64(x, &result));
    mpz_clears(x, start, NULL);
    return result;
}

static row read_row(const stern_function *function, stern_rows *rows)
{
    row r = {{0}, {0}};

    for (int k = 0; k < stern_column_count(function); k++) {
        const stern_value *value = &rows->row[k];

        CHECK(value->type != STERN_DEFERRED || rows->fetch(cx, rows, true));
        if (value->type == STERN_TEXT)
            memcpy(r.rep, value->text.data, value->text.size);
        else
            r.at[k] = small_value(value, k == 0);
    }
    return r;
}

static bool holds(const condition *c, const row *r)
{
    for (size_t k = 0; k < c->count; k++) {
        int64_t difference = 2 * r->at[c->column] - c->halves[k];
        unsigned relations = difference < 0   ? STERN_LT | STERN_LE | STERN_NE
                             : difference > 0 ? STERN_GT | STERN_GE | STERN_NE
                                              : STERN_EQ | STERN_LE | STERN_GE;
        if (relations & c->relation)
            return true;
    }
    return false;
}

static stern_operand operand_of(const condition *c, int64_t halves)
{
    stern_operand operand;
    mpz_t x;

    if (c->column > 0) {
        CHECK(stern_float_operand(cx, (double)halves / 2, false, &operand));
        return operand;
    }
    mpz_init(x);
    to_mpz(x, origin);
    mpz_add_ui(x, x, (unsigned long)halves / 2);
    operand = stern_integer_operand(*big(x));
    CHECK(halves % 2 == 0 || stern_fraction_operand(cx, big(x), false, &operand));
    mpz_clear(x);
    return operand;
}

static condition add_condition(stern_query *query, const row *all, size_t count)
{
    bool is_series = query->function->columns[0].type == STERN_INTEGER;
    int columns = stern_column_count(query->function);
    condition c = {.count = 1};
    stern_operand operands[MOST_MEMBERS];

    c.column = is_series ? (int)random_below(2) : 1 + (int)random_below(columns - 1);
    c.relation = (stern_operator)(1 << random_below(6));
    if (random_below(3) == 0)
        c.count = (size_t)random_below(MOST_MEMBERS + 1);
    for (size_t k = 0; k < c.count; k++) {
        int64_t near = count > 0 ? all[random_below((int64_t)count)].at[c.column] : 0;

        c.halves[k] =
            2 * near + (random_below(2) == 0 ? 0 : random_below(7) - (c.column > 0 ? 3 : 0));
        operands[k] = operand_of(&c, c.halves[k]);
    }
    CHECK(stern_query_compare(cx, query, c.column, c.relation, operands, c.count));
    return c;
}

/* Mostly the start of a row's own text. */
static stern_pattern add_pattern(stern_query *query, const row *sample)
{
    int64_t width = (int64_t)strlen(sample->rep);
    int64_t size = random_below(4) == 0 ? width : random_below(width + 2);
    char *text = stern_allocate(cx, (size_t)size);

    CHECK(text != NULL);
    memcpy(text, sample->rep, (size_t)size);
    if (size > 0 && random_below(4) == 0)
        text[random_below(size)] = "+0-12x"[random_below(6)];

    stern_pattern pattern = {{text, (size_t)size}, random_below(5) == 0};
    stern_query_match(query, pattern);
    return pattern;
}

static bool fits(stern_pattern pattern, const row *r)
{
    return pattern.prefix.size <= strlen(r->rep) &&
           memcmp(r->rep, pattern.prefix.data, pattern.prefix.size) == 0 &&
           (!pattern.is_whole || pattern.prefix.size == strlen(r->rep));
}

static stern_order sort_order;
static int key_column;

static int compare_rows(const void *first, const void *second)
{
    const row *a = first;
    const row *b = second;

    if (sort_order.by_weight != 0 && a->at[1] != b->at[1])
        return sort_order.by_weight * (int)(a->at[1] - b->at[1]);
    return (sort_order.by_key < 0 ? -1 : 1) * (int)(a->at[key_column] - b->at[key_column]);
}

/* Adds a random condition to the query, and returns how many of the kept rows pass it. */
static size_t narrow(stern_query *query, const row *all, size_t count, row *kept, size_t before)
{
    bool is_pattern = count > 0 &&
                      (query->function->columns[0].pushable_operators & STERN_PREFIX) &&
                      random_below(4) == 0;
    stern_pattern pattern = {{"", 0}, false};
    condition c = {0};
    size_t after = 0;

    if (is_pattern)
        pattern = add_pattern(query, &all[random_below((int64_t)count)]);
    else
        c = add_condition(query, all, count);
    for (size_t k = 0; k < before; k++)
        if (is_pattern ? fits(pattern, &kept[k]) : holds(&c, &kept[k]))
            kept[after++] = kept[k];
    return after;
}

static void check_query(const stern_function *function, const stern_value *arguments,
                        const row *all, size_t count)
{
    static row expected[MOST_ROWS];
    stern_query query = {.function = function};
    size_t kept = count;

    memcpy(expected, all, count * sizeof *all);
    for (int64_t turn = random_below(MOST_CONDITIONS + 1); turn > 0; turn--)
        kept = narrow(&query, all, count, expected, kept);
    query.order.by_weight = stern_weight_column(function) >= 0 ? (int)random_below(3) - 1 : 0;
    query.order.by_key = (int)random_below(3) - 1;
    sort_order = query.order;
    key_column = stern_key_column(function);
    qsort(expected, kept, sizeof *expected, compare_rows);

    stern_rows *rows = stern_query_open(cx, &query, arguments);
    uint64_t seen = 0;
    CHECK(rows != NULL && rows->remaining(cx, rows, 0) >= (double)kept);
    for (size_t k = 0; k < kept; k++) {
        CHECK(stern_query_next(cx, &query, rows, &seen));
        row r = read_row(function, rows);
        CHECK(strcmp(r.rep, expected[k].rep) == 0 &&
              memcmp(r.at, expected[k].at, sizeof r.at) == 0);
    }
    CHECK(!stern_query_next(cx, &query, rows, &seen) && cx->status == STERN_OK);
    CHECK(query.filtered != 0 || seen == kept);
}

/* The plain listing, which brute_force.c checks, is the reference. False if it is too long. */
static bool check_queries(const char *name, const stern_value *arguments, int queries)
{
    static row all[MOST_ROWS];
    const stern_function *function = stern_find_function(name);
    size_t count = 0;

    origin = &arguments[0].integer;
    for (stern_rows *rows = function->open(cx, arguments); next_row(rows); count++) {
        if (count == MOST_ROWS)
            return false;
        all[count] = read_row(function, rows);
    }
    for (int k = 0; k < queries; k++)
        check_query(function, arguments, all, count);
    return true;
}

/* Returns how many of the sets were checked. */
static int check_listings(const stern_int *n, int64_t i, int queries)
{
    const stern_value arguments[STERN_MAX_ARGUMENTS] = {{STERN_INTEGER, .integer = *n},
                                                        {STERN_INT64, .int64 = i}};
    int checked = check_queries("bsd_reps", arguments, queries);

    checked += check_queries("bsd_min_reps", arguments, queries);
    checked += !n->negative && check_queries("hyperbinary_reps", arguments, queries);
    restart();
    return checked;
}

TEST(seeking_in_every_small_set)
{
    for (int64_t i = 0; i <= 7; i++)
        for (int64_t n = -(1 << i); n <= 1 << i; n++)
            CHECK(check_listings(small(n), i, 30) == 2 + (n >= 0));
}

TEST(seeking_past_the_endings_and_across_limbs)
{
    int checked = 0;
    mpz_t n;

    mpz_init(n);
    for (int round = 0; round < 900; round++) {
        int64_t shift = round % 2 ? random_below(190) : 0;
        int64_t bits = 1 + random_below(14);
        int64_t padding = round % 5 == 0 ? random_below(MOST_DIGITS - shift - bits) : 1;

        random_bits(n, bits);
        mpz_mul_2exp(n, n, (mp_bitcnt_t)shift);
        if (round % 3 == 0)
            mpz_neg(n, n);
        checked += check_listings(big(n), shift + bits + padding, 12);
    }
    CHECK(checked > 1800);
    mpz_clear(n);
}

/* The walk writes a whole limb of equal bits at once. */
TEST(seeking_through_long_runs_of_equal_bits)
{
    mpz_t n;
    stern_value v;

    mpz_init(n);
    for (int round = 0; round < 40; round++) {
        int64_t bits = 120 + random_below(MOST_DIGITS - 122);
        int64_t rank = 0;

        mpz_ui_pow_ui(n, 2, (unsigned long)bits);
        (round % 2 ? mpz_add_ui : mpz_sub_ui)(n, n, 1UL << round % 5);
        if (round % 4 < 2)
            mpz_neg(n, n);
        for (stern_rows *rows = list_reps(STERN_LIST_ALL, big(n), bits + 1); next_row(rows);) {
            CHECK(stern_bsd_unrank(cx, big(n), bits + 1, small(rank++), &v));
            CHECK(equals_text(&v, rows->row[0].text));
            CHECK(stern_bsd_weight(cx, v.text, &v) && equals_small(&v, rows->row[1].int64));
        }
        CHECK(stern_bsd_count(cx, big(n), bits + 1, &v) && equals_small(&v, rank));
        CHECK(check_listings(big(n), bits + 1, 12) >= 2);
    }
    mpz_clear(n);
}

TEST(seeking_in_a_series)
{
    mpz_t start;
    mpz_t stop;

    mpz_inits(start, stop, NULL);
    for (int round = 0; round < 600; round++) {
        mpz_set_ui(start, round % 3 == 0 ? 0 : (unsigned long)random_below(900));
        if (round % 3 == 2) {
            mpz_ui_pow_ui(stop, 2, (unsigned long)(round % 2 ? 63 : 127) + random_word() % 3);
            mpz_sub(start, stop, start);
        }
        mpz_add_ui(stop, start, (unsigned long)random_below(MOST_ROWS - 1));

        const stern_value bounds[STERN_MAX_ARGUMENTS] = {{STERN_INTEGER, .integer = *big(start)},
                                                         {STERN_INTEGER, .integer = *big(stop)}};
        CHECK(check_queries("stern_series", bounds, 12));
        restart();
    }
    mpz_clears(start, stop, NULL);
}

static stern_rows *open_with(const char *name, const mpz_t n, int64_t i, stern_query *query,
                             int column, stern_operator relation, const stern_int *operand)
{
    const stern_value arguments[STERN_MAX_ARGUMENTS] = {{STERN_INTEGER, .integer = *big(n)},
                                                        {STERN_INT64, .int64 = i}};
    const stern_operand operands[] = {stern_integer_operand(*operand)};

    query->function = stern_find_function(name);
    CHECK(stern_query_compare(cx, query, column, relation, operands, 1));
    return stern_query_open(cx, query, arguments);
}

/* The last row but one, by its rank, is the second in descending order. */
TEST(ranks_past_64_bits_can_be_sought_but_not_read)
{
    const char *names[] = {"bsd_reps", "bsd_min_reps"};
    mpz_t n;
    mpz_t rank;
    stern_value count;

    mpz_inits(n, rank, NULL);
    for (int round = 0; round < 40; round++) {
        stern_query by_rank = {.function = NULL};
        stern_query backward = {.order = {0, -1}};

        shaped(n, 1000 + round, 0);
        CHECK((round % 2 ? stern_bsd_min_count : stern_bsd_count)(cx, big(n), 1100, &count));
        to_mpz(rank, &count.integer);
        mpz_sub_ui(rank, rank, 2);

        stern_rows *one = open_with(names[round % 2], n, 1100, &by_rank, 2, STERN_EQ, big(rank));
        stern_rows *all = open_with(names[round % 2], n, 1100, &backward, 2, STERN_GE, small(0));
        CHECK(next_row(one) && next_row(all) && next_row(all));
        CHECK(equals_text(&one->row[0], all->row[0].text));
        CHECK(one->fetch(cx, one, false) && one->row[2].type == STERN_DEFERRED && !next_row(one));
        CHECK(!all->fetch(cx, all, true) && cx->status == STERN_OUT_OF_RANGE);
        restart();
    }
    mpz_clears(n, rank, NULL);
}

/* Unranking computes no counts above the digits that a short rank decides. */
TEST(a_short_rank_is_sought_quickly_in_a_long_representation)
{
    const char *names[] = {"bsd_reps", "bsd_min_reps"};
    mpz_t n;
    mpz_t rank;

    mpz_inits(n, rank, NULL);
    for (int round = 0; round < 240; round++) {
        int64_t bits = round < 2 * SHAPES ? 300000 : 300 + random_below(9000);
        stern_query query = {.function = NULL};
        stern_value count;

        shaped(n, bits, round / 2 % SHAPES);
        mpz_mul_2exp(n, n, (mp_bitcnt_t)(round % 5 == 0 ? random_below(900) : 0));
        if (round % 7 == 0)
            mpz_neg(n, n);

        int64_t i = (int64_t)mpz_sizeinbase(n, 2) + random_below(3);
        CHECK((round % 2 ? stern_bsd_min_count : stern_bsd_count)(cx, big(n), i, &count));
        random_bits(rank, random_below(63));
        host.stop_at = host.polls + 4;

        stern_rows *rows = open_with(names[round % 2], n, i, &query, 2, STERN_EQ, big(rank));
        bool exists = stern_int_compare(big(rank), &count.integer) < 0;
        CHECK(next_row(rows) == exists);
        host.stop_at = 0;
        if (exists) {
            CHECK(rows->fetch(cx, rows, true) && equals(&rows->row[2], rank));
            CHECK(stern_bsd_value(cx, rows->row[0].text, STERN_MSB_FIRST, &count) &&
                  equals(&count, n));
            CHECK(!next_row(rows));
        }
        restart();
    }
    mpz_clears(n, rank, NULL);
}

TEST(a_rank_stops_fitting_at_2_to_the_63)
{
    stern_query query = {.function = NULL};
    mpz_t n;

    mpz_init(n);
    shaped(n, 256, 0);
    stern_rows *rows = open_with("bsd_reps", n, 257, &query, 2, STERN_GE, small(INT64_MAX - 1));
    CHECK(next_row(rows) && rows->fetch(cx, rows, true) && rows->row[2].int64 == INT64_MAX - 1);
    CHECK(next_row(rows) && equals_small(&rows->row[2], INT64_MAX));
    CHECK(next_row(rows) && rows->row[2].type == STERN_DEFERRED && !rows->fetch(cx, rows, true));
    mpz_clear(n);
}

/* Each poll stands for a fixed amount of work, and dead ends would cost exponentially many. */
TEST(no_weight_leads_to_a_dead_end)
{
    mpz_t n;
    stern_value least;

    mpz_init(n);
    for (int shape = 0; shape < SHAPES; shape++) {
        stern_query query = {.order = {shape % 3 - 1, shape % 2 * 2 - 1}};

        shaped(n, 20000, shape);
        CHECK(stern_bsd_min_weight(cx, big(n), 20100, &least));
        host.stop_at = 4;

        int64_t most = least.int64 + 60;
        stern_rows *rows = open_with("bsd_reps", n, 20100, &query, 1, STERN_LE, small(most));
        for (int k = 0; k < 50; k++)
            CHECK(next_row(rows) && rows->row[1].int64 <= most);
        CHECK(host.peak_bytes < (size_t)32 * 20100);
        restart();
    }
    mpz_clear(n);
}

/* Whether value is the nearest double to bound + offset; of two, the one with an even mantissa. */
static bool rounds_to(const stern_bound *bound, int offset, double value)
{
    mpz_t x;
    mpz_t distance[3];
    int64_t bits;

    mpz_init(x);
    to_mpz(x, &bound->value);
    (offset < 0 ? mpz_sub_ui : mpz_add_ui)(x, x, offset != 0);
    mpz_mul_2exp(x, x, 1);
    memcpy(&bits, &value, sizeof bits);
    for (int k = 0; k < 3; k++) {
        memcpy(&value, &(int64_t){bits + k - 1}, sizeof value);
        mpz_init_set_d(distance[k], 2 * value); /* twice, since one may end in a half */
        mpz_sub(distance[k], distance[k], x);
    }

    int margin = bits % 2 != 0;
    bool rounds = mpz_cmpabs(distance[0], distance[1]) >= margin &&
                  mpz_cmpabs(distance[2], distance[1]) >= margin;
    mpz_clears(x, distance[0], distance[1], distance[2], NULL);
    return rounds;
}

TEST(a_float_equals_the_integers_that_round_to_it)
{
    for (int round = 0; round < 3000; round++) {
        double value =
            0x1p52 + (double)(round % 3 == 0 ? round % 2 : random_below(INT64_C(1) << 52));
        stern_operand o;
        mpz_t exact;

        for (int64_t doublings = round < 60 ? round / 6 : random_below(900); doublings > 0;
             doublings--)
            value *= 2;
        value = round % 5 == 0 ? -value : value;
        CHECK(stern_float_operand(cx, value, true, &o));
        CHECK(rounds_to(&o.equal.low, 0, value) && !rounds_to(&o.equal.low, -1, value));
        CHECK(rounds_to(&o.equal.high, 0, value) && !rounds_to(&o.equal.high, 1, value));
        CHECK(stern_int_to_double(&o.equal.low.value) == value);
        CHECK(stern_int_to_double(&o.equal.high.value) == value);

        mpz_init_set_d(exact, value);
        CHECK(stern_float_operand(cx, value, false, &o));
        CHECK(equals(&(stern_value){STERN_INTEGER, .integer = o.equal.low.value}, exact));
        CHECK(stern_int_compare(&o.equal.low.value, &o.equal.high.value) == 0);
        mpz_clear(exact);
        restart();
    }
}

TEST(only_a_scan_with_far_to_go_is_warned)
{
    mpz_t n;
    stern_value least;

    mpz_init(n);
    shaped(n, 256, 0);
    CHECK(stern_bsd_min_weight(cx, big(n), 257, &least));
    for (int64_t far = 0; far < 2; far++) {
        stern_query by_rank = {.function = NULL};
        stern_query by_weight = {.function = NULL};
        const stern_int *bound = small(INT64_C(1000000000000) + far * 200000000);
        stern_rows *sets[] = {
            open_with("bsd_reps", n, 257, &by_rank, 2, STERN_LT, bound),
            open_with("bsd_reps", n, 257, &by_weight, 1, STERN_LE, small(least.int64 + 30 * far)),
            stern_series(cx, small(0), bound)};

        for (size_t k = 0; k < LENGTH(sets); k++)
            CHECK(next_row(sets[k]) && (stern_query_warning(cx, sets[k]) != NULL) == far);
    }
    mpz_clear(n);
}
