/* Row estimates for planners. */
#include <math.h>

#include "stern_planning.h"
#include "support.h"

#ifdef _WIN32
#include <windows.h>

static size_t page_size(void)
{
    return 4096;
}

static char *reserve(size_t size)
{
    return VirtualAlloc(NULL, size, MEM_RESERVE, PAGE_NOACCESS);
}

static bool open_page(char *page)
{
    return VirtualAlloc(page, page_size(), MEM_COMMIT, PAGE_READWRITE) != NULL;
}
#else
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

static size_t page_size(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

/* Addresses that cannot be read or written, until their page is opened. */
static char *reserve(size_t size)
{
    char *start = mmap(NULL, size, PROT_NONE, MAP_PRIVATE, open("/dev/zero", O_RDONLY), 0);

    return start != MAP_FAILED ? start : NULL;
}

static bool open_page(char *page)
{
    return mprotect(page, page_size(), PROT_READ | PROT_WRITE) == 0;
}
#endif

static const stern_value unknown = {.type = STERN_NULL};

static stern_value integer(const char *text)
{
    stern_value v = {.type = STERN_INTEGER};

    CHECK(stern_int_from_text(cx, "n", text_of(text), &v.integer));
    return v;
}

static stern_value width(int64_t i)
{
    return (stern_value){.type = STERN_INT64, .int64 = i};
}

static double estimate(const char *name, stern_value first, stern_value second)
{
    const stern_value arguments[STERN_MAX_ARGUMENTS] = {first, second};

    return stern_find_function(name)->estimate(cx, arguments);
}

TEST(known_arguments_give_the_count)
{
    const stern_value file = {.type = STERN_FILE, .text = text_of("1 1\n2 1\n3 2")};

    CHECK(estimate("bsd_reps", integer("5"), width(4)) == 5);
    CHECK(estimate("bsd_reps", integer("1"), width(INT64_MAX)) == 1e18);
    CHECK(estimate("bsd_min_reps", integer("11"), width(5)) == 3);
    CHECK(estimate("bsd_min_reps", integer("11"), unknown) == 3);
    CHECK(estimate("bsd_jsf", unknown, unknown) == 1);
    CHECK(estimate("hyperbinary_reps", integer("10"), unknown) == 5);
    CHECK(estimate("bsd_maxima", width(4), unknown) == 2);
    CHECK(estimate("stern_series", integer("3"), integer("12")) == 10);
    CHECK(estimate("stern_series", integer("3"), integer("2")) == 0);
    CHECK(estimate("stern_series", integer("3"), integer("-4")) == 0);
    CHECK(estimate("stern_series", integer("0"), integer("1e30")) >= 1e18);
    CHECK(estimate("oeis_bfile", file, unknown) == 3);
}

/* All but the first page of each 32nd part is unreadable, so a reader of the whole would crash. */
TEST(a_file_is_only_sampled)
{
    const size_t part = (size_t)1 << 20;
    char *data = reserve(32 * part);
    const stern_value file = {.type = STERN_FILE, .text = {data, 32 * part}};

    CHECK(data != NULL);
    for (size_t start = 0; start < 32 * part; start += part) {
        CHECK(open_page(data + start));
        for (size_t k = 0; k < page_size(); k++)
            data[start + k] = "1,2,3,4\n"[k % 8];
    }
    CHECK(estimate("oeis_terms", file, unknown) == 1 + 12.0 * (double)part);
    CHECK(estimate("oeis_bfile", file, unknown) == 1 + 4.0 * (double)part);
}

TEST(the_extent_goes_by_the_width_or_the_stop)
{
    const stern_query reps = {.function = stern_find_function("bsd_reps")};
    const stern_query series = {.function = stern_find_function("stern_series")};

    CHECK(stern_query_extent(cx, &reps, (stern_value[3]){unknown, width(3)}) == 27.0 / 16);
    CHECK(stern_query_extent(cx, &reps, (stern_value[3]){unknown, width(257)}) == 1e18);
    CHECK(stern_query_extent(cx, &reps, (stern_value[3]){integer("5"), width(4)}) == 5);
    CHECK(stern_query_extent(cx, &reps, (stern_value[3]){integer("5"), unknown}) == -1);
    CHECK(stern_query_extent(cx, &series, (stern_value[3]){unknown, integer("99")}) == 100);
    CHECK(stern_query_extent(cx, &series, (stern_value[3]){integer("0"), unknown}) == -1);
}

TEST(other_arguments_give_a_guess_or_none)
{
    CHECK(estimate("bsd_reps", unknown, width(3)) == 27.0 / 16);
    CHECK(estimate("bsd_reps", unknown, width(257)) == 1e5);
    CHECK(estimate("bsd_reps", integer("1e10000"), width(40000)) == 1e5);
    CHECK(estimate("bsd_weights", unknown, width(300)) == 200);
    CHECK(estimate("stern_records", unknown, integer("2^255")) == 24577);
    CHECK(estimate("stern_brocot_path", integer("0"), integer("1e30")) == 1);
    CHECK(estimate("stern_poly", integer("0xfff"), unknown) == 8);
    CHECK(estimate("bsd_reps", integer("5"), unknown) == -1);
    CHECK(estimate("stern_series", unknown, integer("5")) == -1);
    CHECK(estimate("bsd_reps", integer("5"), width(-1)) == -1);
    restart();
    CHECK(estimate("hyperbinary_reps", integer("-1"), unknown) == -1);
    restart();
    CHECK(estimate("stern_series", integer("0"), unknown) == -1);
    for (const stern_function *function = stern_catalog; function->name != NULL; function++)
        if (function->open != NULL &&
            strstr("bsd_maxima bsd_jsf stern_brocot oeis_search", function->name) == NULL)
            CHECK(estimate(function->name, unknown, unknown) == -1);
    CHECK(stern_find_function("fusc") == NULL);
}

static stern_scan_profile profile_of(const stern_query *query, const char *start, const char *stop)
{
    const stern_value arguments[STERN_MAX_ARGUMENTS] = {integer(start), integer(stop), width(9)};
    stern_scan_profile profile;

    CHECK(stern_query_profile(cx, query, arguments, &profile));
    return profile;
}

TEST(a_profile_tells_huge_sets_apart)
{
    const stern_query sparse = {.function = stern_find_function("bsd_sparse")};
    const stern_query series = {.function = stern_find_function("stern_series")};
    const stern_query descending = {.function = series.function, .order.by_key = -1};

    CHECK(profile_of(&series, "0", "2^256").start == 0);
    CHECK(profile_of(&series, "2^64+2^62", "2^256").start == 65.25);
    CHECK(profile_of(&sparse, "2^200", "2^256").start == 201);
    CHECK(profile_of(&sparse, "-2^200", "2^256").start == -201);
    CHECK(profile_of(&descending, "0", "2^256").start == -257);
    CHECK(isinf(profile_of(&series, "9", "8").start));

    CHECK(profile_of(&series, "1", "2^256").rows == 0x1p256);
    CHECK(profile_of(&sparse, "1", "2^256").rows < 0x1p256);
}

static bool outpaces(const stern_query *query, const char *start, const stern_query *other,
                     const char *other_start)
{
    const stern_value arguments[] = {integer(start), integer("2^256"), width(9)};
    const stern_value other_arguments[] = {integer(other_start), integer("2^256"), width(9)};
    bool result = stern_query_outpaces(cx, query, arguments, other, other_arguments);

    CHECK(cx->status == STERN_OK);
    return result;
}

TEST(a_set_outpaces_one_that_starts_far_below_it_or_is_far_denser)
{
    const stern_query sparse = {.function = stern_find_function("bsd_sparse")};
    const stern_query series = {.function = stern_find_function("stern_series")};
    const char *nine_digits = "2^200+2^190+2^180+2^170+2^160+2^150+2^140+2^130+2^120";

    /* The 100th row is 99 above the first. */
    CHECK(outpaces(&series, "2^200+9999902", &series, "2^200"));
    CHECK(!outpaces(&series, "2^200+9999901", &series, "2^200"));
    CHECK(!outpaces(&series, "2^200", &series, "2^201"));
    CHECK(!outpaces(&series, "2^256-98", &series, "0"));

    CHECK(!outpaces(&sparse, "0", &series, "0"));
    CHECK(outpaces(&sparse, nine_digits, &series, nine_digits));
    CHECK(!outpaces(&series, nine_digits, &sparse, nine_digits));
}

TEST(a_profile_starts_at_the_first_row_that_the_query_wants)
{
    const stern_value arguments[STERN_MAX_ARGUMENTS] = {integer("1e70"), width(256)};
    const stern_operand bound = stern_integer_operand(*small(1024));
    stern_query series = {.function = stern_find_function("stern_series")};
    stern_query reps = {.function = stern_find_function("bsd_reps")};
    stern_scan_profile profile;

    CHECK(stern_query_compare(cx, &series, 0, STERN_GE, &bound, 1));
    CHECK(profile_of(&series, "0", "2^256").start == 11);
    CHECK(stern_query_compare(cx, &reps, 2, STERN_GE, &bound, 1));
    CHECK(stern_query_profile(cx, &reps, arguments, &profile) && profile.start == 11);

    CHECK(!stern_query_profile(cx, &series, (stern_value[3]){integer("0"), unknown}, &profile));
    CHECK(cx->status == STERN_OK);
}
