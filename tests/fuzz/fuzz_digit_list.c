/* Each input byte is a digit. Every list format must give those digits back, in either order. */
#include "fuzz.h"

typedef struct style {
    const char *opening;
    const char *digits[3];
    const char *between;
    const char *closing;
} style;

static const style styles[] = {
    {"\xEF\xBB\xBF", {"\xE2\x88\x92", "0", "+"}, "", "\r\n"},
    {"", {"T", "0", "1"}, "", ""},
    {" ", {"-1", "0", "1"}, "", ""},
    {"", {"1\xCC\x84", "0", "1"}, "", " "},
    {"", {"-1", "0", "+1"}, " \n", ""},
    {"{ ", {"-1", "0", "1"}, ", ", "}"},
    {"&[", {"-1i8", "0_i8", "1"}, ", // 1]\n", "];"},
    {"[...]int8{", {"-1", "0", "1"}, "/* 1, */", "},"},
    {"new byte[] {", {"-1L", "0", "1n"}, ",", "}; # 1"},
    {"np.array([", {"-1", "0", "1"}, ",", "], dtype=np.int8)"},
};

static void append(char *text, size_t *size, const char *piece)
{
    for (; *piece != '\0'; piece++)
        text[(*size)++] = *piece;
}

static void check_style(const style *s, const uint8_t *data, size_t count, stern_first first)
{
    char *rep = stern_allocate(cx, count);
    char *text = stern_allocate(cx, 12 * count + 32);
    size_t size = 0;
    stern_value v;

    CHECK(rep != NULL && text != NULL);
    append(text, &size, s->opening);
    for (size_t k = 0; k < count; k++) {
        rep[first == STERN_LSB_FIRST ? count - 1 - k : k] = "-0+"[data[k] % 3];
        append(text, &size, s->digits[data[k] % 3]);
        append(text, &size, s->between);
    }
    append(text, &size, s->closing);
    CHECK(stern_bsd_rep(cx, (stern_text){text, size}, first, &v));
    CHECK(equals_text(&v, (stern_text){rep, count}) && stern_bsd_digits(cx, v.text, first, &v));
    for (size_t k = 0; k < count; k++)
        CHECK(v.digits.data[k] == data[k] % 3 - 1);
}

static void check_wide(const uint8_t *data, size_t count)
{
    char *text = stern_allocate(cx, 8 * count + 3);
    size_t size = 0;
    stern_value v;
    mpz_t n;

    CHECK(text != NULL);
    mpz_init(n);
    append(text, &size, "[");
    for (size_t k = 0; k < count; k++) {
        int digit = (data[k] - 128) * data[count - 1 - k];

        size += (size_t)snprintf(text + size, 9, "%d,", digit);
        mpz_mul_2exp(n, n, 1);
        (digit < 0 ? mpz_sub_ui : mpz_add_ui)(n, n, (unsigned long)abs(digit));
    }
    append(text, &size, "]");
    CHECK(stern_bsd_value(cx, (stern_text){text, size}, STERN_MSB_FIRST, &v) && equals(&v, n));
    mpz_clear(n);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    check_style(&styles[size > 0 ? data[0] % LENGTH(styles) : 0], data, size,
                (stern_first)(size % 2));
    check_wide(data, size);
    restart();
    return 0;
}
