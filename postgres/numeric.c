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

typedef struct wire_numeric {
    uint16 count;  /* of digits; zeros at the end may be left out */
    uint16 weight; /* the power of the base at the first digit, signed */
    uint16 sign;
    uint16 scale;
    uint16 digits[FLEXIBLE_ARRAY_MEMBER];
} wire_numeric;

bool stern_pg_read_numeric(stern_context *cx, const char *name, Datum datum, stern_int *x)
{
    const void *bytes = VARDATA(DatumGetPointer(DirectFunctionCall1(numeric_send, datum)));
    const wire_numeric *wire = bytes;
    int count = pg_ntoh16(wire->count);
    int whole_digits = (int16)pg_ntoh16(wire->weight) + 1;
    int sign = pg_ntoh16(wire->sign);

    if (count > whole_digits || (sign != WIRE_POSITIVE && sign != WIRE_NEGATIVE)) {
        /* A fraction, NaN or infinity: the reader of text has the words to refuse it. */
        char *text = DatumGetCString(DirectFunctionCall1(numeric_out, datum));
        return stern_int_from_text(cx, name, (stern_text){text, strlen(text)}, x);
    }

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
    if (!stern_int_from_chunks(cx, (stern_chunks){chunks, used}, x))
        return false;
    x->negative = sign == WIRE_NEGATIVE && x->size > 0;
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
