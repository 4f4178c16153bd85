/*
 * Conversions between PostgreSQL's numeric and the core's integers.
 *
 * This file reads and writes the server's stored format directly, because going through its public
 * functions would double the cost of a row. The format is private to the server's numeric.c, but it
 * is stable, since pg_upgrade does not rewrite data. The tests compare our bytes with the server's.
 *
 * After the varlena header, a numeric consists of 16-bit words: a header, and then digits in base
 * 10000, most significant first. Leading and trailing zero digits are left out. The weight is the
 * power of the base that the first digit stands for. A short header is one word, which holds the
 * sign, the display scale and the weight. A long header has a second word for the weight. For
 * example, 1200340000 has a short header with weight 2, followed by the digits 12 and 34.
 */
#include "postgres.h"

#include "utils/builtins.h"

#include "binding.h"

/* A numeric has at most this many digits before the point. 10^131072 has MAX_BITS bits. */
#define MAX_DECIMAL_DIGITS 131072
#define MAX_BITS 435412

#define BASE 10000
#define DIGITS_PER_CHUNK (STERN_CHUNK_DIGITS / 4)

/* The top two bits of the header give its kind. NOT_FINITE covers NaN and both infinities. */
#define KIND_MASK 0xC000
#define LONG_POSITIVE 0x0000
#define LONG_NEGATIVE 0x4000
#define SHORT 0x8000
#define NOT_FINITE 0xC000
#define MINUS_INFINITY 0xF000

#define LONG_HEADER_WORDS 2

/* These are the fields of a short header. SHORT_MAX_WEIGHT is also the mask of the weight. */
#define SHORT_NEGATIVE 0x2000
#define SHORT_WEIGHT_NEGATIVE 0x0040
#define SHORT_MAX_WEIGHT 0x003F

/* This is a numeric with its header decoded. All counts are of base-10000 digits. */
typedef struct number {
    const char *digits; /* may be unaligned, so read it with word_at */
    int count;          /* the digits that are stored */
    int whole_digits;   /* the digits before the point, including zeros that are not stored */
    bool is_tiny;       /* whether the first digit after the point is a zero that is not stored */
    bool is_finite;
    bool negative;
} number;

static uint16 word_at(const char *words, int k)
{
    uint16 word;

    memcpy(&word, words + (size_t)k * sizeof word, sizeof word);
    return word;
}

static number unpack(Datum datum)
{
    stern_text stored = stern_pg_bytes(datum);
    uint16 header = word_at(stored.data, 0);
    int kind = header & KIND_MASK;

    if (kind == NOT_FINITE)
        return (number){.is_finite = false, .negative = header == MINUS_INFINITY};

    int header_words = kind == SHORT ? 1 : LONG_HEADER_WORDS;
    number n = {.digits = stored.data + (size_t)header_words * sizeof header,
                .count = (int)(stored.size / sizeof header) - header_words,
                .is_finite = true};

    /* The weight in a short header is a number of seven bits, in two's complement. */
    int weight = kind == SHORT ? (header & SHORT_MAX_WEIGHT) - (header & SHORT_WEIGHT_NEGATIVE)
                               : (int16)word_at(stored.data, 1);

    n.negative = kind == SHORT ? (header & SHORT_NEGATIVE) != 0 : kind == LONG_NEGATIVE;
    n.whole_digits = Max(weight + 1, 0);
    n.is_tiny = weight < -1;
    return n;
}

/* Trailing zeros are never stored, so any stored digit after the point means a fraction. */
static bool has_fraction(const number *n)
{
    return n->count > n->whole_digits;
}

/* Sets x to the magnitude of the part of n before the point. */
static bool read_whole(stern_context *cx, const number *n, stern_int *x)
{
    uint64_t *chunks =
        stern_allocate(cx, ((size_t)n->whole_digits / DIGITS_PER_CHUNK + 1) * sizeof *chunks);
    uint64_t chunk = 0;
    size_t used = 0;

    if (chunks == NULL)
        return false;
    for (int k = 0; k < n->whole_digits; k++) {
        chunk = chunk * BASE + (k < n->count ? word_at(n->digits, k) : 0U);

        /* Chunks are counted from the point, so only the first one may be short. */
        if ((n->whole_digits - 1 - k) % DIGITS_PER_CHUNK == 0) {
            chunks[used++] = chunk;
            chunk = 0;
        }
    }
    return stern_int_from_chunks(cx, (stern_chunks){chunks, used}, x);
}

bool stern_pg_read_numeric(stern_context *cx, const char *name, Datum datum, stern_int *x)
{
    const number n = unpack(datum);

    if (!n.is_finite || has_fraction(&n)) {
        /* The text reader rejects such a value, with the same message as on any other host. */
        char *text = DatumGetCString(DirectFunctionCall1(numeric_out, datum));
        return stern_int_from_text(cx, name, (stern_text){text, strlen(text)}, x);
    }
    if (!read_whole(cx, &n, x))
        return false;
    x->negative = n.negative && x->size > 0;
    return true;
}

/* Returns whether the part of n after the point, which must not be 0, is more than 1/2. */
static bool exceeds_half(const number *n)
{
    uint16 first = n->is_tiny ? 0 : word_at(n->digits, n->whole_digits);

    return first > BASE / 2 || (first == BASE / 2 && n->count > n->whole_digits + 1);
}

bool stern_pg_read_number(stern_context *cx, const char *name, Datum datum, stern_value *x)
{
    const number n = unpack(datum);
    stern_int whole;

    x->type = STERN_INTEGER;
    if (!n.is_finite || !has_fraction(&n))
        return stern_pg_read_numeric(cx, name, datum, &x->integer);
    return read_whole(cx, &n, &whole) &&
           stern_fraction_from_parts(cx, &whole, exceeds_half(&n), n.negative, x);
}

bool stern_pg_numeric_operand(stern_context *cx, Datum datum, stern_operand *operand)
{
    const number n = unpack(datum);
    stern_int whole;

    /* PostgreSQL sorts NaN above every number, so it compares like positive infinity. */
    *operand = stern_infinite_operand(n.negative ? -1 : 1);
    if (!n.is_finite)
        return true;
    if (!read_whole(cx, &n, &whole))
        return false;
    if (has_fraction(&n))
        return stern_fraction_operand(cx, &whole, n.negative, operand);
    whole.negative = n.negative && whole.size > 0;
    *operand = stern_integer_operand(whole);
    return true;
}

static void check_size(const stern_context *cx, const char *name, bool fits)
{
    if (!fits)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s: %s is past numeric's limit of %d digits", cx->function, name,
                       MAX_DECIMAL_DIGITS));
}

/* Returns the number of base-10000 digits in a word. Zero has none. */
static int digits_in(uint64_t word)
{
    if (word < UINT64_C(100000000))
        return (word > 0) + (word >= BASE);
    return 3 + (word >= UINT64_C(1000000000000)) + (word >= UINT64_C(10000000000000000));
}

/* Writes the lowest count digits of a word, most significant first. */
static void write_digits(uint16 *digits, int count, uint64_t word)
{
    for (; count > 0; word /= BASE)
        digits[--count] = (uint16)(word % BASE);
}

/* Sets the size of a numeric whose digits are written, leaving out any zeros at their end. */
static Datum finish(void *numeric, const uint16 *digits, int count)
{
    while (count > 0 && digits[count - 1] == 0)
        count--;
    SET_VARSIZE(numeric, (const char *)(digits + count) - (char *)numeric);
    return PointerGetDatum(numeric);
}

static uint16 short_header(int weight, bool negative)
{
    return (uint16)(SHORT | (negative ? SHORT_NEGATIVE : 0) | weight);
}

Datum stern_pg_numeric_in_place(stern_pg_word_numeric *numeric, const stern_int *x)
{
    uint64_t magnitude = x->size > 0 ? x->limbs[0] : 0;
    int count = digits_in(magnitude);

    STERN_ASSERT(x->size <= 1);
    numeric->header = short_header(Max(count - 1, 0), x->negative);
    write_digits(numeric->digits, count, magnitude);
    return finish(numeric, numeric->digits, count);
}

/* Allocates the numeric for a magnitude that is not zero. */
static Datum numeric_of_chunks(stern_chunks chunks, bool negative)
{
    int first_count = digits_in(chunks.data[0]);
    int count = first_count + (int)(chunks.count - 1) * DIGITS_PER_CHUNK;
    int weight = count - 1;
    void *numeric = palloc(VARHDRSZ + (size_t)(LONG_HEADER_WORDS + count) * sizeof(uint16));
    uint16 *words = (uint16 *)numeric + VARHDRSZ / sizeof(uint16);

    if (weight <= SHORT_MAX_WEIGHT) {
        *words++ = short_header(weight, negative);
    } else {
        *words++ = negative ? LONG_NEGATIVE : LONG_POSITIVE;
        *words++ = (uint16)weight;
    }

    write_digits(words, first_count, chunks.data[0]);
    for (size_t k = 1; k < chunks.count; k++)
        write_digits(words + first_count + (k - 1) * DIGITS_PER_CHUNK, DIGITS_PER_CHUNK,
                     chunks.data[k]);
    return finish(numeric, words, count);
}

Datum stern_pg_numeric(stern_context *cx, const char *name, const stern_int *x)
{
    if (x->size <= 1)
        return stern_pg_numeric_in_place(palloc(sizeof(stern_pg_word_numeric)), x);

    stern_mark mark = cx->top;
    stern_chunks chunks;

    /* The first check avoids converting a huge integer, and the second is exact. */
    check_size(cx, name, stern_int_bits(x) <= MAX_BITS);
    if (!stern_int_to_chunks(cx, x, &chunks))
        stern_pg_raise(cx);
    check_size(cx, name, chunks.count <= MAX_DECIMAL_DIGITS / STERN_CHUNK_DIGITS);

    Datum result = numeric_of_chunks(chunks, x->negative);
    stern_release(cx, &mark);
    return result;
}
