/*
 * Plain text must always be accepted. Any representation that is accepted must survive a round trip
 * through its rank, and another through hyperbinary.
 */
#include "fuzz.h"

static void check_rep(stern_text text)
{
    bool is_plain = true;
    stern_value value;
    stern_value rank;
    stern_value v;
    mpz_t n;

    for (size_t k = 0; k < text.size; k++)
        is_plain &= text.data[k] == '+' || text.data[k] == '0' || text.data[k] == '-';
    if (!stern_bsd_value(cx, text, STERN_MSB_FIRST, &value) ||
        !stern_bsd_rep(cx, text, STERN_MSB_FIRST, &v)) {
        CHECK(!is_plain);
        check_refusal();
        return;
    }
    CHECK(!is_plain || equals_text(&v, text));

    stern_text rep = v.text;
    int64_t width = (int64_t)rep.size;
    mpz_init(n);
    reference_value(n, rep);
    CHECK(equals(&value, n) && stern_bsd_rank(cx, rep, &rank));
    CHECK(stern_bsd_unrank(cx, &value.integer, width, &rank.integer, &v) && equals_text(&v, rep));
    CHECK(stern_bsd_to_hyperbinary(cx, rep, &v) && stern_hyperbinary_value(cx, v.text, &value));
    CHECK(stern_hyperbinary_to_bsd(cx, v.text, &v) && equals_text(&v, rep));

    /* This computes 2^i - 1 - n from the complement of n, which is -1 - n. */
    mpz_t mirror;
    mpz_init(mirror);
    mpz_setbit(mirror, rep.size);
    mpz_com(n, n);
    mpz_add(mirror, mirror, n);
    CHECK(equals(&value, mirror));
    mpz_clears(n, mirror, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    check_rep((stern_text){(const char *)data, size});
    restart();

    /* Random bytes are seldom a long representation, so each also stands for a digit. */
    char *digits = stern_allocate(cx, size);
    CHECK(digits != NULL);
    for (size_t k = 0; k < size; k++)
        digits[k] = "-0+"[data[k] % 3];
    check_rep((stern_text){digits, size});
    restart();
    return 0;
}
