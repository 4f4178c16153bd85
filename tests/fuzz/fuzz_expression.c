/*
 * Any text is read or refused cleanly, as an integer and as a formula. The same bytes also build an
 * expression and a formula, whose values GMP works out alongside.
 */
#include "fuzz.h"

typedef struct builder {
    const uint8_t *next;
    const uint8_t *end;
    char text[8192];
    size_t size;
    const char *suffix; /* Beside a suffix ^ is refused, so a power must be written with **. */
    bool has_power;
    bool is_undefined;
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

#define X (-12)
#define Y INT64_MAX

static bool is_whole(const mpq_t value)
{
    return is_int64(mpq_denref(value), 1);
}

/* Appends a formula that has no // or <<, since the expressions cover those. */
static void build_formula(builder *b, mpq_t value, int depth)
{
    unsigned kind = take(b) % (depth == 0 ? 3 : 9);
    unsigned number = take(b);
    mpq_t other;

    if (kind < 3) {
        append(b, kind == 0 ? "%u" : kind == 1 ? "x" : "Y", number);
        mpq_set_ui(value, 0, 1);
        set_int64(mpq_numref(value), kind == 0 ? (int64_t)number : kind == 1 ? X : Y);
        return;
    }
    mpq_init(other);
    append(b, "(", 0);
    build_formula(b, value, depth - 1);
    if (kind == 3) {
        append(b, "^-%u", number % 3);
        b->is_undefined |= mpq_sgn(value) == 0 && number % 3 > 0;
        if (mpq_sgn(value) != 0)
            mpq_inv(value, value);
        mpz_pow_ui(mpq_numref(value), mpq_numref(value), number % 3);
        mpz_pow_ui(mpq_denref(value), mpq_denref(value), number % 3);
    } else {
        append(b, "%c", (unsigned)"+-*/%"[kind - 4]);
        build_formula(b, other, depth - 1);
        b->is_undefined |= kind >= 7 && mpq_sgn(other) == 0;
        b->is_undefined |= kind == 8 && !(is_whole(value) && is_whole(other));
        if (kind == 8 && !b->is_undefined)
            mpz_fdiv_r(mpq_numref(value), mpq_numref(value), mpq_numref(other));
        else if (!b->is_undefined)
            (kind == 4   ? mpq_add
             : kind == 5 ? mpq_sub
             : kind == 6 ? mpq_mul
                         : mpq_div)(value, value, other);
    }
    append(b, ")", 0);
    mpq_clear(other);
}

/*
 * Evaluates a formula twice, which must give the same result, although the second call finds the
 * formula in the memo. Checks the value too, unless expected is NULL.
 */
static bool check_formula(stern_text formula, const mpq_t expected)
{
    stern_memo memo = {.host_state = NULL};
    stern_value parsed;
    stern_value recalled;

    cx->memo = &memo;
    bool has_result = stern_evaluate(cx, formula, small(X), small(Y), &parsed);
    if (has_result) {
        host.stop_at = 0;
        CHECK(stern_evaluate(cx, formula, small(X), small(Y), &recalled));
        CHECK(parsed.type == recalled.type);
        CHECK(parsed.type == STERN_NULL ||
              stern_int_compare(&parsed.integer, &recalled.integer) == 0);
        if (expected != NULL)
            CHECK(is_whole(expected) ? equals(&recalled, mpq_numref(expected))
                                     : recalled.type == STERN_NULL);
    } else if (cx->status != STERN_STOPPED) {
        check_refusal();
    }
    stern_forget(cx->host, &memo);
    restart();
    return has_result;
}

static void fuzz_formula(const uint8_t *data, size_t size)
{
    static builder b;
    mpq_t value;

    host.stop_at = 1;
    check_formula((stern_text){(const char *)data, size}, NULL);

    b = (builder){.next = data, .end = data + size};
    mpq_init(value);
    build_formula(&b, value, 5);
    CHECK(check_formula((stern_text){b.text, b.size}, value) == !b.is_undefined);
    mpq_clear(value);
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
    fuzz_formula(data, size);
    return 0;
}
