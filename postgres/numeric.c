/*
 * numeric to and from the core's integers. Its layout in memory is private, so this goes through
 * its binary wire format: a header, then digits in base 10000, all 16-bit and big-endian.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "port/pg_bswap.h"
#include "utils/builtins.h"
#include "utils/numeric.h"

#include "binding.h"

/* Before the decimal point. The bits are those of 10^MAX_DECIMAL_DIGITS. */
#define MAX_DECIMAL_DIGITS 131072
#define MAX_BITS 435412

#define WIRE_BASE 10000
#define DIGITS_PER_CHUNK (STERN_CHUNK_DIGITS / 4)
#define WIRE_POSITIVE 0x0000
#define WIRE_NEGATIVE 0x4000
#define WIRE_MINUS_INFINITY 0xF000

typedef struct wire_numeric {
    uint16 count;  /* of digits; zeros at the end may be left out */
    uint16 weight; /* the power of the base at the first digit, signed */
    uint16 sign;
    uint16 scale;
    uint16 digits[FLEXIBLE_ARRAY_MEMBER];
} wire_numeric;

static const wire_numeric *to_wire(Datum datum)
{
    const void *bytes = VARDATA(DatumGetPointer(DirectFunctionCall1(numeric_send, datum)));

    return bytes;
}

static bool is_finite(const wire_numeric *wire)
{
    return pg_ntoh16(wire->sign) == WIRE_POSITIVE || pg_ntoh16(wire->sign) == WIRE_NEGATIVE;
}

static int digits_before_point(const wire_numeric *wire)
{
    return Max((int16)pg_ntoh16(wire->weight) + 1, 0);
}

static bool has_fraction(const wire_numeric *wire)
{
    return pg_ntoh16(wire->count) > digits_before_point(wire);
}

/* The magnitude before the point. */
static bool read_whole(stern_context *cx, const wire_numeric *wire, stern_int *x)
{
    int count = pg_ntoh16(wire->count);
    int whole_digits = digits_before_point(wire);
    size_t used = 0;
    uint64_t *chunks =
        stern_allocate(cx, ((size_t)whole_digits / DIGITS_PER_CHUNK + 1) * sizeof *chunks);
    if (chunks == NULL)
        return false;
    uint64_t chunk = 0;
    for (int k = 0; k < whole_digits; k++) {
        chunk = chunk * WIRE_BASE + (k < count ? pg_ntoh16(wire->digits[k]) : 0U);
        if ((whole_digits - 1 - k) % DIGITS_PER_CHUNK == 0) {
            chunks[used++] = chunk;
            chunk = 0;
        }
    }
    return stern_int_from_chunks(cx, (stern_chunks){chunks, used}, x);
}

bool stern_pg_read_numeric(stern_context *cx, const char *name, Datum datum, stern_int *x)
{
    const wire_numeric *wire = to_wire(datum);

    if (!is_finite(wire) || has_fraction(wire)) {
        /* The reader of text has the words to refuse it. */
        char *text = DatumGetCString(DirectFunctionCall1(numeric_out, datum));
        return stern_int_from_text(cx, name, (stern_text){text, strlen(text)}, x);
    }
    if (!read_whole(cx, wire, x))
        return false;
    x->negative = pg_ntoh16(wire->sign) == WIRE_NEGATIVE && x->size > 0;
    return true;
}

bool stern_pg_numeric_operand(stern_context *cx, Datum datum, stern_operand *operand)
{
    const wire_numeric *wire = to_wire(datum);
    bool negative = pg_ntoh16(wire->sign) == WIRE_NEGATIVE;
    stern_int whole;

    /* NaN is above every number. */
    *operand = stern_infinite_operand(pg_ntoh16(wire->sign) == WIRE_MINUS_INFINITY ? -1 : 1);
    if (!is_finite(wire))
        return true;
    if (!read_whole(cx, wire, &whole))
        return false;
    if (has_fraction(wire))
        return stern_fraction_operand(cx, &whole, negative, operand);
    whole.negative = negative && whole.size > 0;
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

static Datum receive(stern_context *cx, stern_chunks chunks, bool negative)
{
    size_t count = chunks.count * DIGITS_PER_CHUNK;
    size_t size = sizeof(wire_numeric) + count * sizeof(uint16);
    wire_numeric *wire = stern_allocate(cx, size);

    if (wire == NULL)
        stern_pg_raise(cx);
    wire->count = pg_hton16((uint16)count);
    wire->weight = pg_hton16((uint16)(count - 1));
    wire->sign = pg_hton16(negative ? WIRE_NEGATIVE : WIRE_POSITIVE);
    wire->scale = 0;
    for (size_t k = 0; k < chunks.count; k++) {
        uint64_t rest = chunks.data[k];

        for (size_t j = DIGITS_PER_CHUNK; j-- > 0; rest /= WIRE_BASE)
            wire->digits[k * DIGITS_PER_CHUNK + j] = pg_hton16((uint16)(rest % WIRE_BASE));
    }

    StringInfoData message = {.data = (char *)wire, .len = (int)size, .maxlen = (int)size};
    return DirectFunctionCall3(numeric_recv, PointerGetDatum(&message),
                               ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
}

Datum stern_pg_numeric(stern_context *cx, const char *name, const stern_int *x)
{
    stern_mark mark = cx->top;
    stern_chunks chunks;
    int64_t small;

    if (stern_int_to_int64(x, &small))
        return NumericGetDatum(int64_to_numeric(small));

    check_size(cx, name, stern_int_bits(x) <= MAX_BITS);
    if (!stern_int_to_chunks(cx, x, &chunks))
        stern_pg_raise(cx);
    check_size(cx, name, chunks.count <= MAX_DECIMAL_DIGITS / STERN_CHUNK_DIGITS);

    Datum result = receive(cx, chunks, x->negative);
    stern_release(cx, &mark);
    return result;
}
