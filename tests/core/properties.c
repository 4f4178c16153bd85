/* These tests check properties of seeded numbers, at widths that brute force cannot reach. */
#include "support.h"

static void for_wide_numbers(void (*property)(const mpz_t n, int64_t i))
{
    mpz_t n;

    mpz_init(n);
    for (int round = 0; round < 20 * SHAPES; round++) {
        int64_t i = round < SHAPES ? 4096 : 256;

        shaped(n, i - (int64_t)(random_word() % 3), round % SHAPES);
        if (random_word() % 2)
            mpz_neg(n, n);
        property(n, i);
        restart();
    }
    mpz_clear(n);
}

#define PROPERTY(name)                                                                             \
    static void name(const mpz_t n, int64_t i);                                                    \
    TEST(name)                                                                                     \
    {                                                                                              \
        for_wide_numbers(name);                                                                    \
    }                                                                                              \
    static void name(const mpz_t n, int64_t i)

static bool represents(stern_text rep, const mpz_t n, int64_t i)
{
    mpz_t value;

    mpz_init(value);
    reference_value(value, rep);
    bool right = mpz_cmp(value, n) == 0 && rep.size == (size_t)i;
    mpz_clear(value);
    return right;
}

static int64_t weight_of(stern_text rep)
{
    int64_t weight = 0;

    for (size_t k = 0; k < rep.size; k++)
        weight += rep.data[k] != '0';
    return weight;
}

static bool precedes(const char *a, stern_text b)
{
    size_t k = 0;

    while (k < b.size && a[k] == b.data[k])
        k++;
    return k < b.size && (a[k] == '-' || b.data[k] == '+');
}

PROPERTY(rank_and_unrank_are_inverses_in_order)
{
    mpz_t count;
    mpz_t rank;
    stern_value rep;
    stern_value following;
    stern_value v;

    mpz_inits(count, rank, NULL);
    reference_f(count, n, i);
    random_bits(rank, i);
    mpz_mod(rank, rank, count);
    CHECK(stern_bsd_unrank(cx, big(n), i, big(rank), &rep) && represents(rep.text, n, i));
    CHECK(stern_bsd_rank(cx, rep.text, &v) && equals(&v, rank));
    CHECK(stern_bsd_value(cx, rep.text, STERN_MSB_FIRST, &v) && equals(&v, n));

    mpz_add_ui(rank, rank, 1);
    CHECK(stern_bsd_unrank(cx, big(n), i, big(rank), &following));
    CHECK(mpz_cmp(rank, count) == 0 || precedes(rep.text.data, following.text));
    CHECK(stern_bsd_unrank(cx, big(n), i, big(count), &v) && v.type == STERN_NULL);
    mpz_clears(count, rank, NULL);
}

/*
 * Computes a rank one digit at a time. Wherever this path takes a branch to 1, the paths through
 * the branch to 0 come before it. core/digits/paths.h defines these terms.
 */
static void plain_rank(mpz_t rank, stern_text rep)
{
    mpz_t count[2];
    int below = 0;

    mpz_init_set_ui(count[0], 1);
    mpz_init(count[1]);
    mpz_set_ui(rank, 0);
    for (size_t k = rep.size; k-- > 0;) {
        int sum = (rep.data[k] == '+') - (rep.data[k] == '-') - below;
        int bit = sum % 2 != 0;

        if ((sum < 0) == bit && below == 1)
            mpz_add(rank, rank, count[0]);
        mpz_add(count[bit], count[0], count[1]);
        below = sum < 0;
    }
    mpz_clears(count[0], count[1], NULL);
}

/* Unranking guesses from the top bits of the counts. That fails for ranks just below a branch. */
TEST(ranks_at_every_width_and_beside_every_branch)
{
    mpz_t n;
    mpz_t rank;
    mpz_t found;
    stern_value v;

    mpz_inits(n, rank, found, NULL);
    for (int64_t i = 1; i < 9000; i += i < 400 ? 1 : i / 5) {
        char *rep = stern_allocate(cx, (size_t)i);
        int64_t random_digits = random_below(i + 1);

        /* The low digits are only 0 and 1, which makes this the first path of its branch. */
        for (int64_t k = 0; k < i; k++)
            rep[k] = "0+-"[random_below(k < random_digits ? 3 : 2)];
        reference_value(n, (stern_text){rep, (size_t)i});
        plain_rank(rank, (stern_text){rep, (size_t)i});
        CHECK(stern_bsd_rank(cx, (stern_text){rep, (size_t)i}, &v) && equals(&v, rank));
        for (int back = 0; back < 3 && mpz_sgn(rank) >= 0; back++, mpz_sub_ui(rank, rank, 1)) {
            CHECK(stern_bsd_unrank(cx, big(n), i, big(rank), &v) && represents(v.text, n, i));
            plain_rank(found, v.text);
            CHECK(mpz_cmp(found, rank) == 0);
        }
        restart();
    }
    mpz_clears(n, rank, found, NULL);
}

PROPERTY(rows_agree_with_unrank)
{
    stern_rows *rows = list_reps(STERN_LIST_ALL, big(n), i);

    for (int64_t rank = 0; rank < 40; rank++) {
        stern_value rep;

        CHECK(stern_bsd_unrank(cx, big(n), i, small(rank), &rep));
        CHECK(next_row(rows) == (rep.type != STERN_NULL));
        if (rep.type == STERN_NULL)
            break;
        CHECK(equals_text(&rows->row[0], rep.text) && represents(rep.text, n, i));
        CHECK(equals_small(&rows->row[1], weight_of(rep.text)));
    }
}

PROPERTY(weights_sum_to_the_count_and_start_at_the_least)
{
    stern_rows *rows = stern_bsd_weights(cx, big(n), i);
    mpz_t left;
    mpz_t count;
    stern_value v;

    mpz_inits(left, count, NULL);
    reference_f(left, n, i);
    CHECK(next_row(rows));
    to_mpz(count, &rows->row[1].integer);
    CHECK(stern_bsd_min_weight(cx, big(n), i, &v) && v.int64 == rows->row[0].int64);
    CHECK(stern_bsd_min_count(cx, big(n), i, &v) && equals(&v, count));
    do {
        to_mpz(count, &rows->row[1].integer);
        mpz_sub(left, left, count);
    } while (next_row(rows));
    CHECK(mpz_sgn(left) == 0);
    mpz_clears(left, count, NULL);
}

/* Here the Stern polynomials follow their recurrence, from the top bit of n down. */
TEST(every_coefficient_of_a_long_polynomial_follows_the_recurrence)
{
    enum {
        MOST_BITS = 700
    };
    static mpz_t of[2][MOST_BITS + 2]; /* the coefficients of B(m) and B(m + 1) */
    mpz_t n;

    mpz_init(n);
    for (int round = 0; round < 8 * SHAPES; round++) {
        int64_t bits = 1 + random_below(round < 4 * SHAPES ? 100 : MOST_BITS);

        shaped(n, bits, round % SHAPES);
        for (int z = 0; z <= bits; z++) {
            mpz_init(of[0][z]);
            mpz_init_set_ui(of[1][z], z == 0);
        }
        for (int64_t j = bits - 1; j >= 0; j--) {
            int bit = mpz_tstbit(n, (mp_bitcnt_t)j);

            /* B(2m + 1) = B(m) + B(m + 1), and B(2m) = t B(m). */
            for (int z = 0; z <= bits; z++)
                mpz_add(of[!bit][z], of[0][z], of[1][z]);
            for (int64_t z = bits; z > 0; z--)
                mpz_swap(of[bit][z], of[bit][z - 1]);
        }

        stern_rows *rows = stern_poly(cx, big(n));
        for (int z = 0; z <= bits; z++) {
            if (mpz_sgn(of[0][z]) != 0)
                CHECK(next_row(rows) && equals_small(&rows->row[0], z) &&
                      equals(&rows->row[1], of[0][z]));
            mpz_clears(of[0][z], of[1][z], NULL);
        }
        CHECK(!next_row(rows));
        restart();
    }
    mpz_clear(n);
}

/* The Stern polynomial of n has the value n at t = 2, by induction from its definition. */
PROPERTY(the_polynomial_at_two_is_n)
{
    mpz_t left;
    mpz_t term;

    (void)i;
    mpz_inits(left, term, NULL);
    mpz_abs(left, n);
    for (stern_rows *rows = stern_poly(cx, big(left)); next_row(rows);) {
        to_mpz(term, &rows->row[1].integer);
        mpz_mul_2exp(term, term, (mp_bitcnt_t)rows->row[0].int64);
        mpz_sub(left, left, term);
    }
    CHECK(mpz_sgn(left) == 0);
    mpz_clears(left, term, NULL);
}

PROPERTY(the_naf_has_the_least_weight)
{
    stern_value naf;
    stern_value least;

    CHECK(stern_bsd_naf_padded(cx, big(n), i + 1, &naf) && represents(naf.text, n, i + 1));
    for (int64_t k = 0; k < i; k++)
        CHECK(naf.text.data[k] == '0' || naf.text.data[k + 1] == '0');
    CHECK(stern_bsd_min_weight(cx, big(n), i + 1, &least) && least.int64 == weight_of(naf.text));
}

PROPERTY(lightest_rows_are_light_and_in_order)
{
    stern_rows *rows = list_reps(STERN_LIST_LIGHTEST, big(n), i);
    char *previous = stern_allocate(cx, (size_t)i);
    stern_value least;

    CHECK(stern_bsd_min_weight(cx, big(n), i, &least));
    for (int rank = 0; rank < 40 && next_row(rows); rank++) {
        stern_text rep = rows->row[0].text;

        CHECK(represents(rep, n, i) && weight_of(rep) == least.int64);
        CHECK(rank == 0 || precedes(previous, rep));
        memcpy(previous, rep.data, rep.size);
    }
}

PROPERTY(the_digit_map_pairs_the_rows)
{
    mpz_t mirror;
    stern_value v;

    mpz_init(mirror);
    mpz_setbit(mirror, (mp_bitcnt_t)i);
    mpz_sub_ui(mirror, mirror, 1);
    mpz_sub(mirror, mirror, n);

    stern_rows *bsd = list_reps(STERN_LIST_ALL, big(n), i);
    stern_rows *hyperbinary = list_reps(STERN_LIST_HYPERBINARY, big(mirror), i);
    for (int rank = 0; rank < 20 && next_row(bsd); rank++) {
        CHECK(next_row(hyperbinary) && stern_bsd_to_hyperbinary(cx, bsd->row[0].text, &v));
        CHECK(equals_text(&hyperbinary->row[0], v.text));
        CHECK(stern_hyperbinary_value(cx, v.text, &v) && equals(&v, mirror));
    }
    mpz_clear(mirror);
}

/* Applies Pearson's chi-squared test. A fair draw exceeds the limit of 51 once in 10^6 runs. */
static bool looks_uniform(const int cells[13], int draws)
{
    double expected = draws / 13.0;
    double statistic = 0;

    for (int k = 0; k < 13; k++)
        statistic += (cells[k] - expected) * (cells[k] - expected) / expected;
    return statistic < 51;
}

TEST(random_is_uniform)
{
    enum {
        DRAWS = 13000
    };
    int drawn[13] = {0};
    int by_remainder[13] = {0};

    /* 21 has 13 representations of width 6. */
    for (int draw = 0; draw < DRAWS; draw++) {
        stern_rows *rows = list_reps(STERN_LIST_ALL, small(21), 6);
        stern_value rep;

        CHECK(stern_bsd_random(cx, small(21), 6, &rep));
        while (next_row(rows))
            drawn[rows->row[2].int64] += equals_text(&rows->row[0], rep.text);
        by_remainder[random_word() % 16 % 13]++;
        restart();
    }
    CHECK(looks_uniform(drawn, DRAWS));
    CHECK(!looks_uniform(by_remainder, DRAWS));
}

TEST(random_is_uniform_over_several_limbs)
{
    enum {
        DRAWS = 2600
    };
    int by_top[13] = {0};
    int by_bottom[13] = {0};
    mpz_t n;
    mpz_t count;
    mpz_t rank;

    mpz_inits(n, count, rank, NULL);
    shaped(n, 256, 0);
    reference_f(count, n, 257);
    for (int draw = 0; draw < DRAWS; draw++) {
        stern_value v;

        CHECK(stern_bsd_random(cx, big(n), 257, &v) && stern_bsd_rank(cx, v.text, &v));
        to_mpz(rank, &v.integer);
        by_bottom[mpz_fdiv_ui(rank, 13)]++;
        mpz_mul_ui(rank, rank, 13);
        mpz_fdiv_q(rank, rank, count);
        by_top[mpz_get_ui(rank)]++;
        restart();
    }
    CHECK(looks_uniform(by_top, DRAWS) && looks_uniform(by_bottom, DRAWS));
    mpz_clears(n, count, rank, NULL);
}

TEST(calkin_wilf_inverts_long_fractions_in_any_terms)
{
    mpz_t n;
    mpz_t side[2];
    mpz_t factor;
    stern_value v;

    mpz_inits(n, side[0], side[1], factor, NULL);
    for (int round = 0; round < 100 * SHAPES; round++) {
        shaped(n, round < SHAPES ? 60000 : 1 + (int64_t)(random_word() % 6000), round % SHAPES);
        shaped(factor, 1 + (int64_t)(random_word() % 2 * (random_word() % 3000)), 0);
        for (unsigned long s = 0; s < 2; s++) {
            mpz_add_ui(side[s], n, s);
            reference_c(side[s], side[s]);
            mpz_mul(side[s], side[s], factor);
        }
        CHECK(stern_calkin_wilf_index(cx, big(side[0]), big(side[1]), &v) && equals(&v, n));
        restart();
    }
    mpz_clears(n, side[0], side[1], factor, NULL);
}

TEST(calkin_wilf_refuses_a_long_run_deep_in_a_fraction)
{
    mpz_t side[2];
    stern_value v;

    /* Every descendant of 2^70/1 has a run of about 2^70 steps on its way back up to the root. */
    mpz_init(side[0]);
    mpz_init_set_ui(side[1], 1);
    mpz_setbit(side[0], 70);
    for (int step = 0; step < 4000; step++) {
        mpz_add(side[step % 2], side[0], side[1]);
        if (step % 100 == 99) {
            mpz_mul_2exp(side[0], side[0], 500);
            mpz_mul_2exp(side[1], side[1], 500);
            CHECK(!stern_calkin_wilf_index(cx, big(side[0]), big(side[1]), &v));
            CHECK(cx->status == STERN_TOO_BIG);
            restart();
        }
    }
    mpz_clears(side[0], side[1], NULL);
}

TEST(maxima_at_width_100000)
{
    stern_rows *rows = stern_bsd_maxima(cx, 100000);
    mpz_t fibonacci;
    mpz_t count;

    mpz_inits(fibonacci, count, NULL);
    mpz_fib_ui(fibonacci, 100001);
    for (int row = 0; row < 2; row++) {
        CHECK(next_row(rows) && equals(&rows->row[1], fibonacci));
        to_mpz(count, &rows->row[0].integer);
        reference_f(count, count, 100000);
        CHECK(mpz_cmp(count, fibonacci) == 0);
    }
    CHECK(!next_row(rows));
    mpz_clears(fibonacci, count, NULL);
}
