/* These tests check the use of memory, and cancellation, for every function in the catalog. */
#include "arithmetic/ranges.h"
#include "stern_query.h"
#include "support.h"

#define FORMULA "(x^2/14 + 1e3/x^-1)*14 % (x << 1) // -7"

/* A function and its arguments, in the form in which a host has them before it reads them. */
typedef struct call {
    const stern_function *function;
    char *text[STERN_MAX_ARGUMENTS];
    int64_t width;
    bool omit_optional;
} call;

static char *repeated(const char *pattern, int64_t size)
{
    char *text = calloc((size_t)size + 1, 1);
    size_t period = strlen(pattern);

    CHECK(text != NULL);
    for (size_t k = 0; k < (size_t)size; k++)
        text[k] = pattern[k % period];
    return text;
}

/* Returns a call with valid arguments, each of about this many bits or characters. */
static call sample_call(const stern_function *function, int64_t size)
{
    call c = {.function = function, .width = size + 1};
    mpz_t n;

    mpz_init(n);
    /* The bits 0101... have the most representations, and 0011... have many of least weight. */
    mpz_setbit(n, (mp_bitcnt_t)size);
    mpz_tdiv_q_ui(n, n, strstr(function->name, "_min_") != NULL ? 5 : 3);
    for (int k = 0; k < stern_argument_count(function); k++) {
        const stern_field *argument = &function->arguments[k];

        if (strcmp(argument->name, "first") == 0) {
            c.text[k] = repeated("lsb", 3);
        } else if (strcmp(argument->name, "formula") == 0) {
            c.text[k] = repeated(FORMULA, sizeof FORMULA - 1);
        } else if (strcmp(argument->name, "terms") == 0) {
            c.text[k] = repeated("1234567890123456", 16);
        } else if (argument->type == STERN_TEXT) {
            c.text[k] = repeated(function->name[0] == 'h' ? "1021" : "0+-0-", size);
        } else if (argument->type == STERN_FILE) {
            c.text[k] =
                repeated(strcmp(function->name, "oeis_bfile") == 0 ? "1 12345678901234567890123\n"
                                                                   : "A000001 1234567890123456,\n",
                         size / 26 * 26);
        } else if (argument->type == STERN_INTEGER) {
            /* A second integer, such as a stop, is larger. A third is a rank, so it is smaller. */
            if (k > 0)
                (k == 1 ? mpz_mul_2exp : mpz_tdiv_q_2exp)(n, n, k == 1 ? 1 : (mp_bitcnt_t)size / 2);
            c.text[k] = mpz_get_str(NULL, 10, n);
        }
    }
    /*
     * A fraction of two consecutive Fibonacci numbers takes the most steps of Euclid's algorithm.
     */
    if (stern_argument_count(function) > 0 && strcmp(function->arguments[0].name, "p") == 0) {
        for (int k = 0; k < 2; k++) {
            free(c.text[k]);
            mpz_fib_ui(n, (unsigned long)(size + k));
            c.text[k] = mpz_get_str(NULL, 10, n);
        }
    }
    mpz_clear(n);
    return c;
}

static void free_call(call *c)
{
    for (int k = 0; k < STERN_MAX_ARGUMENTS; k++)
        free(c->text[k]);
}

static bool read_arguments(const call *c, stern_value *arguments)
{
    int count = stern_argument_count(c->function) - c->omit_optional;

    for (int k = 0; k < STERN_MAX_ARGUMENTS; k++) {
        stern_value *a = &arguments[k];

        a->type = k < count ? c->function->arguments[k].type : STERN_NULL;
        if (a->type == STERN_INT64)
            a->int64 = c->function->arguments[k].name[0] == 'i' ? c->width : 5;
        else if (a->type == STERN_TEXT || a->type == STERN_FILE)
            a->text = text_of(c->text[k]);
        else if (a->type == STERN_INTEGER &&
                 !stern_int_from_text(cx, "n", text_of(c->text[k]), &a->integer))
            return false;
    }
    return true;
}

static bool write_result(const stern_value *value)
{
    stern_mark mark = cx->top;
    stern_text text;

    if (value->type == STERN_INTEGER && !stern_int_to_text(cx, &value->integer, &text))
        return false;
    stern_release(cx, &mark);
    return true;
}

static bool narrows;

/*
 * Opens a set in the way that takes the most preparation: with several ranges on each integer
 * column, and in descending order.
 */
static stern_rows *open_narrowed(const stern_function *function, const stern_value *arguments)
{
    static stern_query query;
    bool is_series = function->columns[0].type == STERN_INTEGER;
    stern_operand operands[3];

    query = (stern_query){.function = function, .order = {stern_weight_column(function) >= 0, -1}};
    if (!stern_float_operand(cx, 0x1p60, true, &operands[0]) ||
        !stern_float_operand(cx, 2.5, false, &operands[1]) ||
        !stern_text_operand(cx, text_of("7"), &operands[2]))
        return NULL;
    operands[1].precedes_big = true;
    for (int column = !is_series; column < stern_column_count(function); column++)
        if (!stern_query_compare(cx, &query, column, column == 1 && is_series ? STERN_GT : STERN_NE,
                                 &operands[column], 1))
            return NULL;
    return stern_query_open(cx, &query, arguments);
}

static bool compute(const stern_function *function, const stern_value *arguments, int max_rows)
{
    stern_value result;

    if (function->call != NULL)
        return function->call(cx, arguments, &result) &&
               (CHECK(result.type != STERN_NULL), write_result(&result));

    stern_rows *rows = narrows ? open_narrowed(function, arguments) : function->open(cx, arguments);
    if (rows == NULL || (narrows && rows->remaining(cx, rows, 0) < 0))
        return false;
    for (int row = 0; row < max_rows && rows->next(cx, rows); row++)
        for (int k = 0; k < stern_column_count(function); k++)
            if (rows->row[k].type == STERN_DEFERRED ? !rows->fetch(cx, rows, false)
                                                    : !write_result(&rows->row[k]))
                return false;
    return cx->status == STERN_OK;
}

static bool run(const call *c, int max_rows)
{
    stern_value arguments[STERN_MAX_ARGUMENTS];

    return read_arguments(c, arguments) && compute(c->function, arguments, max_rows);
}

/* Makes each allocation, or each poll, fail in turn. Returns how many there are. */
static long fail_each(const call *c, bool polls)
{
    CHECK(run(c, 3));
    long total = polls ? host.polls : host.allocations;

    for (long k = 1; k <= total; k++) {
        restart();
        *(polls ? &host.stop_at : &host.fail_at) = k;
        CHECK(!run(c, 3) && cx->status == (polls ? STERN_STOPPED : STERN_NO_MEMORY));
    }
    restart();
    return total;
}

TEST(every_allocation_can_fail)
{
    const int64_t sizes[] = {40, 300, 3500};
    long total = 0;

    for (const stern_function *function = stern_catalog; function->name != NULL; function++) {
        for (size_t k = 0; k < LENGTH(sizes); k++) {
            call c = sample_call(function, sizes[k]);

            total += fail_each(&c, false);
            c.omit_optional = function->last_is_optional;
            c.width += 64;
            total += fail_each(&c, false);
            free_call(&c);
        }
    }
    CHECK(total > 1000);
}

/*
 * Does the same for a call with the given first argument. This reaches code that the sample calls
 * miss: other input formats, empty sets, and the check of GMP's scratch memory.
 */
static void fail_each_with(const char *name, char *text, int64_t width, bool polls)
{
    call c = {stern_find_function(name), {text}, width, false};

    c.omit_optional = c.function->last_is_optional;
    CHECK(fail_each(&c, polls) > 0);
    free_call(&c);
}

TEST(rarer_paths_can_fail)
{
    char *hexadecimal = repeated("7", 30000);

    hexadecimal[0] = '0';
    hexadecimal[1] = 'x';
    fail_each_with("stern_integer", hexadecimal, 0, false);
    fail_each_with("bsd_reps", repeated("1_0", 30), 3, false);
    fail_each_with("stern", repeated("7", 15000), 0, false);
    fail_each_with("stern", repeated("0", 3000000), 0, true);
    fail_each_with("stern", repeated("-(3^5000-1)/2*-7+1_0**2-", 47), 0, false);
    fail_each_with("stern_integer", repeated("3^999999/3^999998+", 35), 0, true);
    fail_each_with("stern", repeated("00:\n", 1999998), 0, true);
    fail_each_with("bsd_rank", repeated("1, 0, -1, ", 300), 0, false);
    fail_each_with("bsd_value", repeated("[7, 0, -9]", 10), 0, false);
    fail_each_with("bsd_weight", repeated("10T", 999999), 0, true);
    fail_each_with("oeis_bfile", repeated("#", 3000000), 0, true);
    fail_each_with("oeis_terms", repeated("%S A000001 1,2\n%O A000001 9\n", 56), 0, false);
    fail_each_with("oeis_terms", repeated("%N A000001 prose\n", 3000000), 0, true);
    fail_each_with("oeis_names", repeated("%N A000001 Erd\xC5\x91s \n", 1900000), 0, true);

    /* This list has so many runs that it is correlated with the entry. */
    call search = {stern_find_function("oeis_search"),
                   {repeated("0,", 20010), repeated("0,_,", 4000)},
                   0,
                   false};
    memcpy(search.text[0], "A0000001 ,", 10);
    CHECK(fail_each(&search, false) > 10 && fail_each(&search, true) > 2);
    free_call(&search);
}

static bool is_one_of(const stern_function *function, const char *names)
{
    char word[40];

    (void)snprintf(word, sizeof word, " %s ", function->name);
    return strstr(names, word) != NULL;
}

/* Returns a size of argument at which the function's own work polls the host a few times. */
static int64_t size_for_polls(const stern_function *function)
{
    if (is_one_of(function, " bsd_weights stern_poly "))
        return 2000;
    if (is_one_of(function, " stern_is_probable_prime "))
        return STERN_MAX_PRIME_BITS;
    if (is_one_of(function, " stern_records "))
        return 40000;
    if (is_one_of(function, " stern_sum stern_max stern_brocot stern_evaluate "))
        return 200000;
    if (is_one_of(function, " bsd_unrank bsd_random calkin_wilf_index stern_brocot_index "))
        return 50000;
    if (is_one_of(
            function,
            " stern bsd_count hyperbinary_count stern_series bsd_maxima bsd_rank bsd_min_count "))
        return 400000;
    return is_one_of(function, " oeis_bfile oeis_terms oeis_names oeis_search ")
               ? 5000000
               : STERN_MAX_WIDTH - 1;
}

TEST(every_long_loop_can_be_stopped)
{
    const char *linear_and_short =
        " stern_version bsd_value bsd_weight bsd_digits hyperbinary_value "
        " bsd_to_hyperbinary hyperbinary_to_bsd bsd_naf bsd_min_weight bsd_rep bsd_wnaf bsd_jsf "
        "stern_brocot_path bsd_terms bsd_booth bsd_round bsd_sparse bignum_add bignum_sub "
        "bignum_div "
        "bignum_mod stern_hex stern_binary stern_bit_length ";

    for (const stern_function *function = stern_catalog; function->name != NULL; function++) {
        if (is_one_of(function, linear_and_short))
            continue;

        call c = sample_call(function, size_for_polls(function));
        stern_value arguments[STERN_MAX_ARGUMENTS];

        /* Reading the arguments polls for every function, so those polls are not counted. */
        CHECK(read_arguments(&c, arguments));
        host.polls = 0;
        CHECK(compute(function, arguments, 3) && host.polls > 0);
        restart();
        fail_each(&c, true);
        free_call(&c);
    }
}

/*
 * Starts a call with its first poll almost due, and then due later and later. The cancel thus
 * arrives at each call of stern_spend in turn.
 */
static void stop_everywhere(const stern_function *function, int64_t size, uint64_t step)
{
    call c = sample_call(function, size);
    bool finished = false;

    for (uint64_t head_start = 1; !finished; head_start += step) {
        cx->work = STERN_WORK_PER_POLL - head_start;
        host.stop_at = 1;
        finished = run(&c, 3);
        CHECK(finished ? host.polls == 0 : cx->status == STERN_STOPPED);
        restart();
    }
    free_call(&c);
}

TEST(a_stop_can_land_anywhere)
{
    for (const stern_function *function = stern_catalog; function->name != NULL; function++)
        stop_everywhere(function, 40, 3);
    stop_everywhere(stern_find_function("stern_integer"), 7000, 101);
    stop_everywhere(stern_find_function("calkin_wilf_index"), 1000, 53);
}

TEST(seeking_can_fail_or_be_stopped_anywhere)
{
    narrows = true;
    for (const stern_function *function = stern_catalog; function->name != NULL; function++) {
        if (function->seek == NULL)
            continue;

        call c = sample_call(function, 400);
        CHECK(fail_each(&c, false) > 20);
        free_call(&c);
        stop_everywhere(function, 70, 7);
    }
}

static size_t peak_bytes(const char *name, int64_t size, int rows)
{
    call c = sample_call(stern_find_function(name), size);

    CHECK(run(&c, rows));
    size_t peak = host.peak_bytes;
    free_call(&c);
    restart();
    return peak;
}

TEST(memory_does_not_grow_with_the_rows)
{
    const char *names[] = {"bsd_reps", "bsd_min_reps", "hyperbinary_reps", "stern_series",
                           "bsd_sparse"};

    for (size_t k = 0; k < LENGTH(names); k++)
        CHECK(peak_bytes(names[k], 256, 100000) <= peak_bytes(names[k], 256, 10) + 64);
    for (const char *const *name = (const char *[]){"oeis_bfile", "oeis_terms", "oeis_names", NULL};
         *name; name++)
        CHECK(peak_bytes(*name, INT64_C(26) * 400000, 400000) == peak_bytes(*name, 26, 1));

    /* A few of a path's later rows need scratch memory that is proportional to the arguments. */
    for (int size = 9000; size <= 90000; size *= 10)
        CHECK(peak_bytes("stern_brocot_path", size, size) <=
              3 * peak_bytes("stern_brocot_path", size, 3));
}

TEST(memory_is_linear_in_the_width)
{
    const char *names[] = {"bsd_reps",       "bsd_rank",      "bsd_unrank",  "bsd_random",
                           "bsd_min_weight", "bsd_min_count", "bsd_min_reps"};

    for (size_t k = 0; k < LENGTH(names); k++)
        CHECK(peak_bytes(names[k], 50000, 3) < (size_t)12 * 50000);
}

TEST(short_numbers_need_no_heap)
{
    const char *names[] = {"stern", "bsd_count"};
    mp_limb_t spare[STERN_SPARE_LIMBS];

    for (int64_t bits = 1; bits <= 1025; bits++) {
        call c = sample_call(stern_find_function(names[bits % 2]), bits);

        stern_begin(cx, cx->host, NULL, "test", spare, STERN_SPARE_LIMBS);
        CHECK(run(&c, 0) && host.allocations == 0);
        free_call(&c);
        restart();
    }
}

TEST(small_numbers_past_the_spare_share_blocks)
{
    enum {
        COUNT = 4 * STERN_SPARE_LIMBS
    };
    mp_limb_t spare[STERN_SPARE_LIMBS];
    stern_int numbers[COUNT];
    stern_mark half = cx->top;
    int64_t value;

    stern_begin(cx, cx->host, NULL, "test", spare, STERN_SPARE_LIMBS);
    for (int k = 0; k < COUNT; k++) {
        half = k == COUNT / 2 ? cx->top : half;
        CHECK(stern_int_from_int64(cx, k, &numbers[k]));
    }

    /* In the sanitized build, each number also takes the space of a red zone. */
    CHECK(host.allocations <= 4L * (1 + STERN_RED_ZONE_LIMBS));

    stern_release(cx, &half);
    for (int k = COUNT / 2; k < COUNT; k++)
        CHECK(stern_int_from_int64(cx, k, &numbers[k]));
    for (int k = 0; k < COUNT; k++)
        CHECK(stern_int_to_int64(&numbers[k], &value) && value == k);

    host.fail_at = host.allocations + 1;
    for (int k = 0; k < STERN_SPARE_LIMBS && cx->status == STERN_OK; k++)
        (void)stern_allocate(cx, 1);
    CHECK(cx->status == STERN_NO_MEMORY);
    restart();
}

TEST(a_size_that_overflows_is_out_of_memory)
{
    mp_limb_t spare[STERN_SPARE_LIMBS];

    /* Each of these sizes would wrap around to a small one. */
    for (int k = 0; k < 3; k++) {
        stern_begin(cx, cx->host, NULL, "test", spare, STERN_SPARE_LIMBS);
        CHECK(k != 0 || stern_allocate(cx, SIZE_MAX - 1) == NULL);
        CHECK(k != 1 || stern_allocate_array(cx, SIZE_MAX / 8 + 2, 8) == NULL);
        CHECK(k != 2 || stern_ranges_new(cx, SIZE_MAX / sizeof(stern_range) + 1) == NULL);
        CHECK(cx->status == STERN_NO_MEMORY && host.allocations == 0);
        restart();
    }
}

TEST(limits_are_refused_before_allocating)
{
    char *digits = repeated("7", 50000000);
    const char *numbers[] = {"1e999999999999", "2e5050445", "1e5050446", digits};
    stern_value v;

    for (size_t k = 0; k < LENGTH(numbers); k++) {
        CHECK(!stern_int_from_text(cx, "n", text_of(numbers[k]), &v.integer));
        CHECK(cx->status == STERN_TOO_BIG && host.allocations == 0);
        restart();
    }
    free(digits);

    for (const stern_function *function = stern_catalog; function->name != NULL; function++) {
        bool has_width = function->arguments[0].type == STERN_INT64 ||
                         function->arguments[1].type == STERN_INT64;
        if (!has_width ||
            is_one_of(function, " bsd_count bsd_wnaf bsd_booth bsd_radix_value bsd_round "))
            continue;

        call c = sample_call(function, 8);
        c.width =
            1 + (is_one_of(function, " bsd_weights ") ? STERN_MAX_POLY_WIDTH : STERN_MAX_WIDTH);
        CHECK(!run(&c, 1) && cx->status == STERN_TOO_BIG && host.peak_bytes < 500);
        free_call(&c);
        restart();
    }

    CHECK(!stern_calkin_wilf_index(cx, small(STERN_MAX_BITS + 1), small(1), &v));
    CHECK(cx->status == STERN_TOO_BIG && host.peak_bytes < 500);
}

TEST(an_expression_keeps_only_what_it_needs)
{
    char *long_sum = repeated("2^400000-", 9 * 400 - 1);
    stern_int x;

    CHECK(stern_int_from_text(cx, "n", text_of(long_sum), &x) && host.peak_bytes < 1000000);
    free(long_sum);
    restart();

    /* This leaves room for the program and its stack, but for no part of the power. */
    CHECK(!stern_int_from_text(cx, "n", text_of("3^10585245"), &x) && host.peak_bytes < 600);
}

static long allocations_to_convert(const char *decimal)
{
    long before = host.allocations;
    stern_text text;
    stern_int x;

    CHECK(stern_int_from_text(cx, "n", text_of(decimal), &x) && stern_int_to_text(cx, &x, &text));
    CHECK(strcmp(text.data, decimal) == 0);
    return host.allocations - before;
}

TEST(powers_of_ten_are_kept_for_the_next_row)
{
    const int64_t lengths[] = {20000, 9990, 40000, 30000, 100, 20000};
    stern_memo memo = {.host_state = NULL};
    mpz_t expected;
    stern_value v = {.type = STERN_INTEGER};

    mpz_init(expected);
    cx->memo = &memo;
    for (size_t k = 0; k < LENGTH(lengths); k++) {
        char *decimal = repeated("7308195", lengths[k]);
        long first = allocations_to_convert(decimal);

        CHECK(allocations_to_convert(decimal) < first || lengths[k] < 10000);
        mpz_set_str(expected, decimal, 10);
        CHECK(stern_int_from_text(cx, "n", text_of(decimal), &v.integer) && equals(&v, expected));
        free(decimal);
    }
    stern_forget(cx->host, &memo);
    mpz_clear(expected);
    restart();
}

/* Evaluates x+k for x = 5, and returns how many allocations that takes. */
static long allocations_to_add(int k)
{
    char formula[16];
    const stern_int *x = small(5);
    long before = host.allocations;
    stern_value v;

    (void)snprintf(formula, sizeof formula, "x+%d", k);
    CHECK(stern_evaluate(cx, text_of(formula), x, NULL, &v) && equals_small(&v, 5 + k));
    return host.allocations - before;
}

TEST(formulas_are_parsed_once_and_few_are_kept)
{
    stern_memo memo = {.host_state = NULL};
    stern_mark mark = cx->top;
    size_t kept_bytes = 0;

    cx->memo = &memo;
    long to_parse = allocations_to_add(1);
    for (int k = 1000; k < 2000; k++) {
        CHECK(allocations_to_add(k) == to_parse && allocations_to_add(1) < to_parse);
        stern_release(cx, &mark);
        kept_bytes = k == 1100 ? host.live_bytes : kept_bytes;
    }
    CHECK(host.live_bytes == kept_bytes);
    stern_forget(cx->host, &memo);
    restart();
}

static size_t gmp_live_bytes;
static size_t headroom_bytes;

static void *watched_allocate(size_t size)
{
    gmp_live_bytes += size;
    CHECK(gmp_live_bytes <= headroom_bytes);
    return malloc(size);
}

static void watched_free(void *block, size_t size)
{
    gmp_live_bytes -= size;
    free(block);
}

static const stern_host *inner_host;

static void watched_release(void *state, void *block)
{
    size_t before = host.live_bytes;

    inner_host->release(state, block);
    headroom_bytes = before - host.live_bytes;
}

/* GMP aborts if it cannot allocate, so it must never take more than the core has just freed. */
TEST(gmp_stays_within_the_checked_headroom)
{
    const char *names[] = {"stern", "calkin_wilf_index"};
    stern_host watched = *cx->host;

    inner_host = cx->host;
    watched.release = watched_release;
    for (int64_t size = 20000; size < 3000000; size *= 3) {
        for (size_t k = 0; k < LENGTH(names); k++) {
            call c = sample_call(stern_find_function(names[k]), size);

            cx->host = &watched;
            mp_set_memory_functions(watched_allocate, NULL, watched_free);
            CHECK(run(&c, 0) && gmp_live_bytes == 0);
            mp_set_memory_functions(NULL, NULL, NULL);
            free_call(&c);
            restart();
        }
    }
}

static void *watched_reallocate(void *block, size_t old_size, size_t size)
{
    gmp_live_bytes += size;
    CHECK(gmp_live_bytes <= headroom_bytes);
    gmp_live_bytes -= old_size;
    return realloc(block, size);
}

TEST(the_primality_test_stays_within_the_checked_headroom)
{
    const char *primes[] = {"2^31-1",   "2^61-1",   "2^64-59",  "2^255-19",   "2^521-1",
                            "2^1279-1", "2^2203-1", "2^4253-1", "2^8192-2439"};
    stern_host watched = *cx->host;
    stern_value result;
    stern_int n;

    inner_host = cx->host;
    watched.release = watched_release;
    for (size_t k = 0; k < LENGTH(primes); k++) {
        CHECK(stern_int_from_text(cx, "n", text_of(primes[k]), &n));
        cx->host = &watched;
        headroom_bytes = 0;
        mp_set_memory_functions(watched_allocate, watched_reallocate, watched_free);
        CHECK(stern_is_probable_prime(cx, &n, &result) && result.int64 == 1);
        CHECK(gmp_live_bytes == 0 && headroom_bytes > 0);
        mp_set_memory_functions(NULL, NULL, NULL);
        restart();
    }
}
