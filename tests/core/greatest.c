/* The greatest term of a long range, against a search of all its blocks that never stops early. */
#include "sequence/series.h"
#include "support.h"

/*
 * Raises best to the greatest term from start to stop that lies in the block of 2^level terms from
 * first, whose end terms are x and y. A block that is inside the range is halved toward its greater
 * end until no term is left between its ends.
 */
static void search_block(mpz_t best, const mpz_t start, const mpz_t stop, const mpz_t first,
                         unsigned long level, const mpz_t x, const mpz_t y)
{
    mpz_t last;
    mpz_t lesser;
    mpz_t greater;

    mpz_inits(last, lesser, greater, NULL);
    mpz_setbit(last, level);
    mpz_add(last, last, first);
    if (mpz_cmp(start, first) <= 0 && mpz_cmp(last, stop) <= 0) {
        mpz_set(lesser, mpz_cmp(x, y) < 0 ? x : y);
        mpz_set(greater, mpz_cmp(x, y) < 0 ? y : x);
        for (unsigned long j = 0; j < level; j++) {
            mpz_add(lesser, lesser, greater);
            mpz_swap(lesser, greater);
        }
        if (mpz_cmp(greater, best) > 0)
            mpz_set(best, greater);
    } else if (mpz_cmp(start, last) < 0 && mpz_cmp(first, stop) < 0) {
        mpz_t middle;
        mpz_t term;

        mpz_inits(middle, term, NULL);
        mpz_add(middle, first, last);
        mpz_tdiv_q_2exp(middle, middle, 1);
        mpz_add(term, x, y);
        search_block(best, start, stop, first, level - 1, x, term);
        search_block(best, start, stop, middle, level - 1, term, y);
        mpz_clears(middle, term, NULL);
    }
    mpz_clears(last, lesser, greater, NULL);
}

/* The two bounds may be in either order. */
static void check_greatest(const mpz_t a, const mpz_t b)
{
    mpz_srcptr start = mpz_cmp(a, b) < 0 ? a : b;
    mpz_srcptr stop = mpz_cmp(a, b) < 0 ? b : a;
    mpz_t best;
    mpz_t zero;
    mpz_t one;
    stern_value v;

    mpz_inits(best, zero, NULL);
    mpz_init_set_ui(one, 1);
    reference_c(best, start);
    search_block(best, start, stop, zero, (unsigned long)mpz_sizeinbase(stop, 2), zero, one);
    CHECK(stern_greatest(cx, big(start), big(stop), &v) && equals(&v, best));
    mpz_clears(best, zero, one, NULL);
    restart();
}

/* Appends bits to n that mostly alternate, and are interrupted by a few runs of equal bits. */
static void append_nearly_alternating(mpz_t n, int64_t bits)
{
    int64_t rarity = 2 + random_below(bits + 1);
    int64_t run = 0;
    bool bit = random_word() & 1;

    for (int64_t j = 0; j < bits; j++, run--) {
        if (random_below(rarity) == 0)
            run = 1 + random_below(random_below(4) == 0 ? 40 : 2);
        bit ^= run <= 0;
        mpz_mul_2exp(n, n, 1);
        mpz_add_ui(n, n, bit);
    }
}

TEST(the_greatest_term_of_every_range_up_to_1100_agrees_with_a_scan)
{
    enum {
        LIMIT = 1100
    };
    int64_t terms[LIMIT + 1] = {0, 1};
    stern_value v;

    for (int n = 2; n <= LIMIT; n++)
        terms[n] = terms[n / 2] + (n % 2 == 1 ? terms[n / 2 + 1] : 0);
    for (int start = 0; start <= LIMIT; start++) {
        int64_t best = 0;

        for (int stop = start; stop <= LIMIT; stop++) {
            best = terms[stop] > best ? terms[stop] : best;
            CHECK(stern_greatest(cx, small(start), small(stop), &v) && equals_small(&v, best));
            restart();
        }
    }
}

/* Nearly alternating bits give many blocks whose greatest terms are close or equal. */
TEST(the_greatest_term_is_found_among_close_rivals)
{
    mpz_t bound[2];

    mpz_inits(bound[0], bound[1], NULL);
    for (int round = 0; round < 4000; round++) {
        int64_t differing_bits = 1 + random_below(round % 8 == 0 ? 200 : 70);

        mpz_set_ui(bound[0], 0);
        append_nearly_alternating(bound[0], random_below(140));
        mpz_set(bound[1], bound[0]);
        for (int k = 0; k < 2; k++)
            append_nearly_alternating(bound[k], differing_bits);
        check_greatest(bound[0], bound[1]);

        /* With one bound at the split, the blocks of the other side alone decide. */
        mpz_tdiv_q_2exp(bound[0], bound[0], (mp_bitcnt_t)differing_bits);
        mpz_add_ui(bound[0], bound[0], (unsigned long)round % 2);
        mpz_mul_2exp(bound[0], bound[0], (mp_bitcnt_t)differing_bits);
        check_greatest(bound[0], bound[1]);
    }
    mpz_clears(bound[0], bound[1], NULL);
}

/* Sets n to a random prefix, followed by long alternating runs with a few bits between them. */
static void set_long_runs(mpz_t n, int64_t prefix_bits)
{
    random_bits(n, prefix_bits);
    for (int64_t runs = 1 + random_below(3); runs > 0; runs--) {
        for (int64_t pairs = 60 + random_below(400); pairs > 0; pairs--) {
            mpz_mul_2exp(n, n, 2);
            mpz_add_ui(n, n, 1);
        }
        mpz_mul_2exp(n, n, (mp_bitcnt_t)random_below(3));
        mpz_add_ui(n, n, random_word() & 1);
    }
}

TEST(the_greatest_term_is_found_along_long_alternating_runs)
{
    mpz_t bound;
    mpz_t split;

    mpz_inits(bound, split, NULL);
    for (int round = 0; round < 150; round++) {
        set_long_runs(bound, round % 2 * random_below(200));

        mp_bitcnt_t zeros = (mp_bitcnt_t)random_below((int64_t)mpz_sizeinbase(bound, 2) * 5 / 4);
        (round % 4 < 2 ? mpz_fdiv_q_2exp : mpz_cdiv_q_2exp)(split, bound, zeros);
        mpz_mul_2exp(split, split, zeros);
        check_greatest(bound, split);
    }
    mpz_clears(bound, split, NULL);
}

/*
 * The next term that exceeds a bound, in either direction, is checked with stern_greatest, which
 * the tests above check on such bits.
 */
TEST(the_next_greater_term_is_found_many_levels_away)
{
    mpz_t from;
    mpz_t last;
    mpz_t least;
    mpz_t term;
    stern_value v;

    mpz_inits(from, last, least, term, NULL);
    for (int round = 0; round < 1000; round++) {
        set_long_runs(from, round % 2 * random_below(200));
        set_long_runs(last, round % 2 * random_below(200));
        if (round >= 400)
            shaped(from, 600 + random_below(3000), (int)random_below(SHAPES));
        if (round >= 400 && round % 2 == 0)
            shaped(last, (int64_t)mpz_sizeinbase(from, 2) + random_below(3) - 1, 0);
        if (round % 3 == 0) {
            mpz_tdiv_r_2exp(last, last, mpz_sizeinbase(from, 2) - 1 - (size_t)random_below(99));
            (round % 4 < 2 ? mpz_add : mpz_sub)(last, from, last);
        }

        bool descends = mpz_cmp(last, from) < 0;
        stern_ranges *values = stern_ranges_new(cx, 1);
        CHECK(values != NULL);
        reference_c(least, round % 5 == 0 ? last : from);
        mpz_mul_2exp(least, least, (mp_bitcnt_t)(round < 400 ? 0 : random_below(600)));
        mpz_add_ui(least, least, 1);
        stern_ranges_append(values, stern_finite(*big(least)), stern_infinite(1));

        stern_rows *rows = stern_series_within(cx, big(descends ? last : from),
                                               big(descends ? from : last), NULL, values, descends);
        if (next_row(rows)) {
            to_mpz(term, &rows->row[0].integer);
            CHECK((descends ? mpz_cmp(term, last) : mpz_cmp(last, term)) >= 0);
            (descends ? mpz_add_ui : mpz_sub_ui)(last, term, 1);
            reference_c(term, term);
            CHECK(equals(&rows->row[1], term) && mpz_cmp(term, least) >= 0);
        }
        CHECK(stern_greatest(cx, big(descends ? last : from), big(descends ? from : last), &v));
        CHECK(v.type == STERN_NULL || stern_int_compare(&v.integer, big(least)) < 0);
        restart();
    }
    mpz_clears(from, last, least, term, NULL);
}

TEST(a_distant_greater_term_takes_the_work_of_a_few_terms)
{
    mpz_t start;
    mpz_t stop;
    stern_value v;

    mpz_inits(start, stop, NULL);
    shaped(start, 299999, 1);
    mpz_mul_2exp(stop, start, 2);
    CHECK(stern_c(cx, big(start), &v) && host.polls > 0);
    host.stop_at = 100 * host.polls;

    stern_rows *rows = stern_records(cx, big(start), big(stop));
    for (int k = 0; k < 4; k++)
        CHECK(next_row(rows));

    /* From other bits, the search for the greatest term has to rise through every level. */
    long most_polls = 2 * host.stop_at;
    for (int shape = 0; shape < SHAPES; shape++) {
        restart();
        shaped(start, 299999, shape);
        host.stop_at = most_polls;

        stern_ranges *values = stern_ranges_new(cx, 1);
        CHECK(values != NULL && stern_greatest(cx, big(start), big(stop), &v));
        stern_ranges_append(values, stern_finite(v.integer), stern_infinite(1));
        CHECK(next_row(stern_series_within(cx, big(start), big(stop), NULL, values, false)));
    }
    mpz_clears(start, stop, NULL);
}

TEST(the_greatest_term_is_found_between_bounds_of_every_shape)
{
    const int64_t lengths[] = {1, 63, 64, 65, 128, 129, 1700};
    mpz_t a;
    mpz_t b;

    mpz_inits(a, b, NULL);
    for (int shapes = 0; shapes < SHAPES * SHAPES; shapes++) {
        for (size_t j = 0; j < LENGTH(lengths); j++) {
            shaped(a, lengths[j], shapes / SHAPES);
            shaped(b, lengths[random_below((int64_t)j + 1)], shapes % SHAPES);
            check_greatest(a, b);
            mpz_add(b, a, b);
            check_greatest(a, b);
        }
    }
    mpz_clears(a, b, NULL);
}

/* The host is polled after a fixed amount of work, so polls measure work without a clock. */
TEST(the_greatest_term_takes_little_more_work_than_one_term)
{
    enum {
        BITS = 500000,
        ALTERNATING = 1
    };
    mpz_t start;
    mpz_t stop;
    stern_value v;

    mpz_inits(start, stop, NULL);
    random_bits(stop, BITS);
    CHECK(stern_c(cx, big(stop), &v));

    long polls_for_one_term = host.polls;
    for (int shape = 0; shape < SHAPES; shape++) {
        restart();
        shaped(start, BITS - 1, shape);
        shaped(stop, BITS, shape);
        CHECK(stern_greatest(cx, big(start), big(stop), &v));

        /* With alternating bits, each side takes a few leaps, each of which computes a term. */
        CHECK(host.polls <= (shape == ALTERNATING ? 20 : 2) * polls_for_one_term);
    }

    /* By Lucas's theorem, the greatest term up to 2^k is F(k+1). */
    mpz_ui_pow_ui(stop, 2, BITS);
    mpz_fib_ui(start, BITS + 1);
    CHECK(stern_greatest(cx, small(0), big(stop), &v) && equals(&v, start));
    mpz_clears(start, stop, NULL);
}
