/* The Stern-Brocot tree, against its definition by mediants. */
#include "support.h"

/* The fraction at n. Each is the mediant of the nearest above it on either side. */
static void mediant_at(mpz_t fraction[2], const mpz_t n)
{
    mpz_t around[2][2];

    for (int side = 0; side < 2; side++)
        for (int k = 0; k < 2; k++)
            mpz_init_set_ui(around[side][k], side != k);
    for (size_t j = mpz_sizeinbase(n, 2); j-- > 0;) {
        for (int k = 0; k < 2; k++) {
            mpz_add(fraction[k], around[0][k], around[1][k]);
            if (j > 0)
                mpz_set(around[!mpz_tstbit(n, j - 1)][k], fraction[k]);
        }
    }
    mpz_clears(around[0][0], around[0][1], around[1][0], around[1][1], NULL);
}

static void check_path(const mpz_t n, const stern_int *p, const stern_int *q)
{
    stern_rows *path = stern_brocot_path(cx, p, q);
    size_t left = mpz_sizeinbase(n, 2) - 1;

    for (int64_t rank = 0; left > 0; rank++) {
        int turn = mpz_tstbit(n, left - 1);
        int64_t length = 0;

        for (; left > 0 && mpz_tstbit(n, left - 1) == turn; left--)
            length++;
        CHECK(next_row(path) && equals_small(&path->row[0], rank));
        CHECK(equals_text(&path->row[1], text_of(turn ? "R" : "L")));
        CHECK(equals_small(&path->row[2], length));
    }
    CHECK(!next_row(path));
}

static void check_place(const mpz_t n, const mpz_t common_factor)
{
    stern_rows *row = stern_brocot(cx, big(n));
    mpz_t fraction[2];
    stern_value v;

    mpz_inits(fraction[0], fraction[1], NULL);
    mediant_at(fraction, n);
    CHECK(next_row(row));
    for (int k = 0; k < 2; k++) {
        CHECK(equals(&row->row[k], fraction[k]));
        mpz_mul(fraction[k], fraction[k], common_factor);
    }
    CHECK(!next_row(row));
    CHECK(stern_brocot_index(cx, big(fraction[0]), big(fraction[1]), &v) && equals(&v, n));
    check_path(n, big(fraction[0]), big(fraction[1]));
    mpz_clears(fraction[0], fraction[1], NULL);
    restart();
}

TEST(places_fractions_and_paths_agree_with_the_mediants)
{
    mpz_t n;
    mpz_t factor;

    mpz_inits(n, factor, NULL);
    for (unsigned long k = 1; k < 2048; k++) {
        mpz_set_ui(n, k);
        mpz_set_ui(factor, 1 + k % 3);
        check_place(n, factor);
    }
    for (int64_t bits = 60; bits < 5000; bits += bits < 260 ? 1 : bits) {
        shaped(n, bits, (int)(bits % SHAPES));
        shaped(factor, 1 + random_below(100), 0);
        check_place(n, factor);
    }
    mpz_clears(n, factor, NULL);
}

TEST(every_small_fraction_has_its_place)
{
    mpz_t n;
    mpz_t fraction[2];
    stern_value v;

    mpz_inits(n, fraction[0], fraction[1], NULL);
    for (long p = 1; p <= 70; p++) {
        for (long q = 1; q <= 70; q++) {
            CHECK(stern_brocot_index(cx, small(p), small(q), &v));
            to_mpz(n, &v.integer);
            mediant_at(fraction, n);
            CHECK(mpz_get_si(fraction[0]) * q == mpz_get_si(fraction[1]) * p);
            check_path(n, small(p), small(q));
            restart();
        }
    }
    mpz_clears(n, fraction[0], fraction[1], NULL);
}

TEST(a_parent_and_its_child_have_determinant_one)
{
    mpz_t n;
    mpz_t m[2][2];

    mpz_inits(n, m[0][0], m[0][1], m[1][0], m[1][1], NULL);
    for (int round = 0; round < 100; round++) {
        shaped(n, 256, round % SHAPES);

        int is_larger = mpz_odd_p(n);
        for (int k = 0; k < 2; k++, mpz_tdiv_q_2exp(n, n, 1)) {
            stern_rows *row = stern_brocot(cx, big(n));

            CHECK(next_row(row));
            to_mpz(m[k][0], &row->row[0].integer);
            to_mpz(m[k][1], &row->row[1].integer);
        }
        mpz_mul(n, m[0][0], m[1][1]);
        mpz_submul(n, m[0][1], m[1][0]);
        CHECK(mpz_cmp_si(n, is_larger ? 1 : -1) == 0);
        restart();
    }
    mpz_clears(n, m[0][0], m[0][1], m[1][0], m[1][1], NULL);
}
