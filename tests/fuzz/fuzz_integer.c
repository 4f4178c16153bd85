/* Whatever is accepted has the value of its digits, by GMP, and survives a round trip. */
#include <ctype.h>

#include "fuzz.h"

/* Right only for valid spellings: it keeps the ASCII letters and digits and ignores the rest. */
static void read_loosely(mpz_t n, const uint8_t *data, size_t size)
{
    char *kept = calloc(size + 2, 1);
    bool negative = false;
    size_t count = 0;
    size_t point = 0;

    CHECK(kept != NULL);
    for (size_t k = 0; k < size; k++) {
        negative |= count == 0 && (data[k] == '-' || data[k] == 0x92); /* the end of U+2212 */
        if (data[k] == '.')
            point = count;
        if (data[k] < 0x80 && isalnum(data[k]))
            kept[count++] = (char)tolower(data[k]);
    }

    bool is_decimal = kept[1] != 'x' && kept[1] != 'b';
    char *exponent = is_decimal ? strchr(kept, 'e') : NULL;
    long scale = 0;
    if (exponent != NULL) {
        *exponent = '\0';
        scale = strtol(exponent + 1, NULL, 10);
    }
    if (point != 0)
        scale -= (long)(strlen(kept) - point);

    CHECK(mpz_set_str(n, kept, is_decimal ? 10 : 0) == 0);
    for (; scale > 0 && mpz_sgn(n) != 0; scale--)
        mpz_mul_ui(n, n, 10);
    for (; scale < 0; scale++)
        CHECK(mpz_tdiv_q_ui(n, n, 10) == 0);
    if (negative)
        mpz_neg(n, n);
    free(kept);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    stern_value v = {.type = STERN_INTEGER};
    stern_text decimal;
    mpz_t n;

    /* An exponent can ask for millions of digits; stopping such calls keeps the fuzzer quick. */
    host.stop_at = 1;
    if (!stern_int_from_text(cx, "n", (stern_text){(const char *)data, size}, &v.integer)) {
        if (cx->status != STERN_STOPPED)
            check_refusal();
    } else if (stern_int_bits(&v.integer) < 20000) {
        host.stop_at = 0;
        mpz_init(n);
        read_loosely(n, data, size);
        CHECK(equals(&v, n) && stern_int_to_text(cx, &v.integer, &decimal));
        CHECK(stern_int_from_text(cx, "n", decimal, &v.integer) && equals(&v, n));
        CHECK(stern_compare_text(decimal, text_of("0")) == mpz_sgn(n));
        mpz_clear(n);
    }
    restart();
    return 0;
}
