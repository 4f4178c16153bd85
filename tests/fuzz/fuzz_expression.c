/*
 * Any text is read or refused cleanly. The same bytes also build an expression,
 * whose value GMP works out alongside.
 */
#include "fuzz.h"

typedef struct builder {
    const uint8_t *next;
    const uint8_t *end;
    char text[8192];
    size_t size;
    const char *suffix; /* Beside a suffix ^ is refused, so a power must be written with **. */
    bool has_power;
} builder;

static unsigned take(builder *b)
{
    return b->next < b->end ? *b->next++ : 0;
}

static void append(builder *b, const char *format, unsigned number)
{
    b->size += (size_t)gmp_snprintf(b->text + b->size, sizeof b->text - b->size, format, number);
    CHECK(b->size < sizeof b->text);
}

static void append_literal(builder *b, unsigned number)
{
    append(b, number % 3 == 0 ? "0x%x" : "%u", number);
    append(b, b->suffix, 0);
}

static void append_exponent(builder *b, unsigned exponent, unsigned style)
{
    b->has_power = true;
    append(b, b->suffix[0] != '\0' || style % 3 == 2 ? " ** " : "^", 0);
    append(b, style % 3 == 0 ? "{%u}" : "%u", exponent);
}

/* Every operation is in parentheses: precedence has tests of its own. */
static void build(builder *b, mpz_t value, int depth)
{
    unsigned kind = depth == 0 ? 0 : take(b) % 9;
    unsigned number = take(b);
    mpz_t other;

    if (kind == 0) {
        append_literal(b, number);
        mpz_set_ui(value, number);
        return;
    }
    mpz_init(other);
    append(b, kind == 1 ? "(-" : "(", 0);
    build(b, value, depth - 1);
    if (kind == 1) {
        mpz_neg(value, value);
    } else if (kind == 2) {
        append_exponent(b, number % 5, number);
        mpz_pow_ui(value, value, number % 5);
    } else if (kind == 3) {
        append(b, "*3", 0);
        append_exponent(b, number, 1);
        append(b, "/-3", 0);
        append_exponent(b, number, 1);
        mpz_neg(value, value);
    } else if (kind == 7) {
        append(b, " << %u", number);
        mpz_mul_2exp(value, value, number);
    } else if (kind == 8) {
        append(b, number % 2 ? "//%u" : " // -%u", number + 1);
        append(b, b->suffix, 0);
        mpz_set_si(other, (number % 2 ? 1 : -1) * ((long)number + 1));
        mpz_fdiv_q(value, value, other);
    } else {
        append(b, kind == 4 ? "+" : kind == 5 ? " - " : "*", 0);
        build(b, other, depth - 1);
        (kind == 4 ? mpz_add : kind == 5 ? mpz_sub : mpz_mul)(value, value, other);
    }
    append(b, ")", 0);
    mpz_clear(other);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const suffixes[] = {"", "n", "", "u64", "_i128"};
    static builder b;
    stern_value v = {.type = STERN_INTEGER};
    stern_text decimal;
    mpz_t n;

    /* A power can ask for millions of digits; stopping such calls keeps the fuzzer quick. */
    mpz_init(n);
    host.stop_at = 1;
    if (!stern_int_from_text(cx, "n", (stern_text){(const char *)data, size}, &v.integer)) {
        if (cx->status != STERN_STOPPED)
            check_refusal();
    } else if (stern_int_bits(&v.integer) < 20000) {
        host.stop_at = 0;
        to_mpz(n, &v.integer);
        CHECK(stern_int_to_text(cx, &v.integer, &decimal));
        CHECK(stern_int_from_text(cx, "n", decimal, &v.integer) && equals(&v, n));
    }
    restart();

    b.next = data;
    b.end = data + size;
    b.size = 0;
    b.suffix = suffixes[size % 5];
    b.has_power = false;
    build(&b, n, 5);
    if (size % 2 == 1) {
        append(&b, "+", 0);
        append_literal(&b, 0);
        append(&b, ";", 0);
    }

    /* Of the languages that have suffixes, only JavaScript has an operator for powers. */
    bool is_valid = !b.has_power || size % 5 < 3;

    CHECK(stern_int_from_text(cx, "n", (stern_text){b.text, b.size}, &v.integer) == is_valid);
    CHECK(!is_valid || equals(&v, n));
    mpz_clear(n);
    restart();
    return 0;
}
