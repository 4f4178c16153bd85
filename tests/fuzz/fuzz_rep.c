/* Only text of the alphabet is accepted, and it comes back through its rank and the digit map. */
#include "fuzz.h"

static void check_rep(stern_text rep)
{
    int64_t width = (int64_t)rep.size;
    bool valid = true;
    stern_value value;
    stern_value rank;
    stern_value v;
    mpz_t n;

    for (size_t k = 0; k < rep.size; k++)
        valid &= rep.data[k] == '+' || rep.data[k] == '0' || rep.data[k] == '-';
    CHECK(stern_bsd_value(cx, rep, &value) == valid);
    if (!valid) {
        check_refusal();
        return;
    }

    mpz_init(n);
    reference_value(n, rep);
    CHECK(equals(&value, n) && stern_bsd_rank(cx, rep, &rank));
    CHECK(stern_bsd_unrank(cx, &value.integer, width, &rank.integer, &v) && equals_text(&v, rep));
    CHECK(stern_bsd_to_hyperbinary(cx, rep, &v) && stern_hyperbinary_value(cx, v.text, &value));
    CHECK(stern_hyperbinary_to_bsd(cx, v.text, &v) && equals_text(&v, rep));

    /* 2^i - 1 - n, where the complement of n is -1 - n. */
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
