/* These tests compare the library with a list of all 3^i digit strings, for each width up to 12. */
#include "support.h"

enum {
    MAX_WIDTH = 12,
    MOST_REPS = 233 /* the Fibonacci number F(MAX_WIDTH + 1) */
};

typedef struct string {
    char bsd[MAX_WIDTH + 1];
    char hyperbinary[MAX_WIDTH + 1];
    int weight;
} string;

/* A bucket holds all the strings that have one value and one width, in order. */
typedef struct bucket {
    int64_t n;
    int64_t i;
    int count;
    string *strings;
} bucket;

static void fill(bucket *zero, int i)
{
    int total = 1;

    for (int k = 0; k < i; k++)
        total *= 3;
    for (int code = 0; code < total; code++) {
        string s = {.weight = 0};
        int n = 0;

        for (int j = 0, rest = code; j < i; j++, rest /= 3) {
            s.bsd[i - 1 - j] = "-0+"[rest % 3];
            s.hyperbinary[i - 1 - j] = "210"[rest % 3];
            s.weight += rest % 3 != 1;
            n += (rest % 3 - 1) * (1 << j);
        }
        CHECK(zero[n].count < MOST_REPS);
        zero[n].strings[zero[n].count++] = s;
    }
}

/*
 * Calls check for every width and every n, including a few that the width cannot hold. The argument
 * most is the size of the largest bucket of that width.
 */
static void for_each_bucket(void (*check)(const bucket *b, int most))
{
    for (int i = 0; i <= MAX_WIDTH; i++) {
        int reach = (1 << i) + 2;
        size_t count = 2 * (size_t)reach + 1;
        bucket *buckets = malloc(count * sizeof *buckets);
        string *strings = malloc(count * MOST_REPS * sizeof *strings);
        int most = 0;

        CHECK(buckets != NULL && strings != NULL);
        for (size_t k = 0; k < count; k++)
            buckets[k] = (bucket){(int64_t)k - reach, i, 0, strings + k * MOST_REPS};
        fill(buckets + reach, i);
        for (size_t k = 0; k < count; k++)
            most = buckets[k].count > most ? buckets[k].count : most;
        for (size_t k = 0; k < count; k++) {
            check(&buckets[k], most);
            restart();
        }
        free(strings);
        free(buckets);
    }
}

#define BRUTE_FORCE(name)                                                                          \
    static void check_##name(const bucket *b, int most);                                           \
    TEST(brute_force_##name)                                                                       \
    {                                                                                              \
        for_each_bucket(check_##name);                                                             \
    }                                                                                              \
    static void check_##name(const bucket *b, int most __attribute__((unused)))

/* Checks that the rows are the bucket's strings of at most that weight. Returns their number. */
static int check_listing(const bucket *b, stern_rows *rows, int max_weight)
{
    int rank = 0;

    for (const string *s = b->strings; s < b->strings + b->count; s++) {
        if (s->weight > max_weight)
            continue;
        CHECK(next_row(rows) && equals_text(&rows->row[0], text_of(s->bsd)));
        CHECK(equals_small(&rows->row[1], s->weight) && equals_small(&rows->row[2], rank++));
    }
    CHECK(!next_row(rows));
    return rank;
}

static int count_of_weight(const bucket *b, int64_t weight)
{
    int count = 0;

    for (int k = 0; k < b->count; k++)
        count += b->strings[k].weight == weight;
    return count;
}

BRUTE_FORCE(count_and_reps)
{
    stern_value v;

    CHECK(stern_bsd_count(cx, small(b->n), b->i, &v) && equals_small(&v, b->count));
    CHECK(stern_bsd_count_word(b->n, b->i) == b->count);
    check_listing(b, list_reps(STERN_LIST_ALL, small(b->n), b->i), MAX_WIDTH);
}

BRUTE_FORCE(reading)
{
    for (const string *s = b->strings; s < b->strings + b->count; s++) {
        stern_value v;

        CHECK(stern_bsd_value(cx, text_of(s->bsd), STERN_MSB_FIRST, &v) && equals_small(&v, b->n));
        CHECK(stern_bsd_weight(cx, text_of(s->bsd), &v) && equals_small(&v, s->weight));
        CHECK(stern_bsd_digits(cx, text_of(s->bsd), STERN_MSB_FIRST, &v) &&
              v.digits.count == (size_t)b->i);
        for (int k = 0; k < b->i; k++)
            CHECK("-0+"[v.digits.data[k] + 1] == s->bsd[k]);
    }
}

BRUTE_FORCE(rank_and_unrank)
{
    const stern_int *n = small(b->n);
    stern_value v;

    for (int rank = 0; rank < b->count; rank++) {
        stern_text rep = text_of(b->strings[rank].bsd);

        CHECK(stern_bsd_rank(cx, rep, &v) && equals_small(&v, rank));
        CHECK(stern_bsd_unrank(cx, n, b->i, small(rank), &v) && equals_text(&v, rep));
    }
    CHECK(stern_bsd_unrank(cx, n, b->i, small(b->count), &v) && v.type == STERN_NULL);
    CHECK(stern_bsd_unrank(cx, n, b->i, small(-1), &v) && v.type == STERN_NULL);

    int matches = 0;
    CHECK(stern_bsd_random(cx, n, b->i, &v));
    for (int k = 0; k < b->count; k++)
        matches += equals_text(&v, text_of(b->strings[k].bsd));
    CHECK(b->count == 0 ? v.type == STERN_NULL : matches == 1);
}

BRUTE_FORCE(lightest)
{
    const stern_int *n = small(b->n);
    int least = 0;
    stern_value v;

    while (least < MAX_WIDTH && count_of_weight(b, least) == 0)
        least++;
    int count = check_listing(b, list_reps(STERN_LIST_LIGHTEST, n, b->i), least);
    CHECK(stern_bsd_min_count(cx, n, b->i, &v) && equals_small(&v, count));
    CHECK(stern_bsd_min_weight(cx, n, b->i, &v));
    CHECK(b->count == 0 ? v.type == STERN_NULL : equals_small(&v, least));
}

BRUTE_FORCE(naf)
{
    const char *expected = NULL;
    stern_value v;

    for (const string *s = b->strings; s < b->strings + b->count; s++)
        if (!strstr(s->bsd, "++") && !strstr(s->bsd, "+-") && !strstr(s->bsd, "-+") &&
            !strstr(s->bsd, "--"))
            expected = s->bsd;
    CHECK(stern_bsd_naf_padded(cx, small(b->n), b->i, &v));
    CHECK(expected == NULL ? v.type == STERN_NULL : equals_text(&v, text_of(expected)));
    if (expected != NULL && (b->n == 0 ? b->i == 1 : expected[0] != '0'))
        CHECK(stern_bsd_naf(cx, small(b->n), &v) && equals_text(&v, text_of(expected)));
}

BRUTE_FORCE(weights_and_polynomial)
{
    stern_rows *rows = stern_bsd_weights(cx, small(b->n), b->i);

    for (int64_t weight = 0; weight <= b->i; weight++)
        if (count_of_weight(b, weight) > 0)
            CHECK(next_row(rows) && equals_small(&rows->row[0], weight) &&
                  equals_small(&rows->row[1], count_of_weight(b, weight)));
    CHECK(!next_row(rows));

    int64_t mirror = (1 << b->i) - llabs(b->n);
    if (mirror < 0)
        return;
    rows = stern_poly(cx, small(mirror));
    for (int64_t zeros = 0; zeros <= b->i; zeros++)
        if (count_of_weight(b, b->i - zeros) > 0)
            CHECK(next_row(rows) && equals_small(&rows->row[0], zeros) &&
                  equals_small(&rows->row[1], count_of_weight(b, b->i - zeros)));
    CHECK(!next_row(rows));
}

BRUTE_FORCE(hyperbinary)
{
    int64_t m = (1 << b->i) - 1 - b->n;
    stern_value v;

    if (m < 0)
        return;
    bool is_default_width = m >> b->i == 0 && b->i > 0 && (b->i == 1 || m >> (b->i - 1) == 1);
    stern_rows *rows =
        stern_list(cx, STERN_LIST_HYPERBINARY, small(m), is_default_width ? NULL : &b->i,
                   &(stern_selection){.ranks = NULL});
    for (int rank = 0; rank < b->count; rank++) {
        stern_text bsd = text_of(b->strings[rank].bsd);
        stern_text rep = text_of(b->strings[rank].hyperbinary);

        CHECK(next_row(rows) && equals_text(&rows->row[0], rep) &&
              equals_small(&rows->row[1], rank));
        CHECK(stern_hyperbinary_value(cx, rep, &v) && equals_small(&v, m));
        CHECK(stern_bsd_to_hyperbinary(cx, bsd, &v) && equals_text(&v, rep));
        CHECK(stern_hyperbinary_to_bsd(cx, rep, &v) && equals_text(&v, bsd));
    }
    CHECK(!next_row(rows));
    if (b->n >= 0)
        CHECK(stern_hyperbinary_count(cx, small(m), &v) && equals_small(&v, b->count));
}

BRUTE_FORCE(maxima)
{
    stern_rows *rows = stern_bsd_maxima(cx, b->i);
    int listed = 0;

    while (next_row(rows)) {
        CHECK(equals_small(&rows->row[1], most));
        listed += equals_small(&rows->row[0], b->n);
    }
    CHECK(listed == (b->n >= 0 && b->count == most));
}
