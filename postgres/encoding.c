/* Converts text between the database's encoding and UTF-8, which the core reads and writes. */
#include "postgres.h"

#include "catalog/namespace.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "storage/shmem.h"
#include "utils/builtins.h"

#include "binding.h"

#define PIECE_BYTES 1024
#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

stern_text stern_pg_bytes(Datum datum)
{
    struct varlena *bytes = PG_DETOAST_DATUM_PACKED(datum);

    return (stern_text){VARDATA_ANY(bytes), VARSIZE_ANY_EXHDR(bytes)};
}

/* Returns the number of ASCII characters at the start of the bytes. */
static int ascii_span(const char *bytes, int size)
{
    int count = 0;

    while (count < size && !IS_HIGHBIT_SET(bytes[count]))
        count++;
    return count;
}

/* Text in SQL_ASCII is passed unchanged in both directions, since its encoding is unknown. */
static bool needs_conversion(stern_text text)
{
    int encoding = GetDatabaseEncoding();

    return encoding != PG_UTF8 && encoding != PG_SQL_ASCII &&
           ascii_span(text.data, (int)text.size) < (int)text.size;
}

/*
 * Converts some characters from the start of bytes, and stops before any that has no equivalent.
 * Writes them at *out, which it advances, and returns how many input bytes it used.
 */
static int convert_piece(char **out, Oid conversion, int from, int to, const char *bytes, int size)
{
    unsigned char piece[PIECE_BYTES];

    if (!OidIsValid(conversion))
        return 0;
    size = Min(size, PIECE_BYTES);
    memcpy(piece, bytes, (size_t)size);
    size = pg_do_encoding_conversion_buf(conversion, from, to, piece, size, (unsigned char *)*out,
                                         size * MAX_CONVERSION_GROWTH + 1, true);
    *out += strlen(*out);
    return size;
}

static char *append(char *out, const char *bytes, size_t size)
{
    memcpy(out, bytes, size);
    return out + size;
}

/*
 * A character that has no equivalent in Unicode becomes U+FFFD. That is not an error here, because
 * it may be in a comment. Anywhere else the core rejects it and reports its position.
 */
stern_text stern_pg_text(Datum datum)
{
    stern_text text = stern_pg_bytes(datum);
    int encoding = GetDatabaseEncoding();
    int size = (int)text.size;

    if (!needs_conversion(text))
        return text;

    Oid conversion = FindDefaultConversionProc(encoding, PG_UTF8);
    char *converted = MemoryContextAllocHuge(CurrentMemoryContext,
                                             mul_size(text.size + 1, MAX_CONVERSION_GROWTH));
    char *out = converted;

    for (int at = 0, used; at < size; at += used) {
        const char *rest = text.data + at;

        CHECK_FOR_INTERRUPTS();
        used = ascii_span(rest, size - at);
        out = append(out, rest, (size_t)used);
        if (used == 0)
            used = convert_piece(&out, conversion, encoding, PG_UTF8, rest, size - at);
        if (used == 0) {
            out = append(out, REPLACEMENT_CHARACTER, strlen(REPLACEMENT_CHARACTER));
            used = pg_encoding_mblen(encoding, rest);
        }
    }
    return (stern_text){converted, (size_t)(out - converted)};
}

size_t stern_pg_storable_bytes(const char *text, size_t size)
{
    if (!needs_conversion((stern_text){text, size}))
        return size;

    int encoding = GetDatabaseEncoding();
    Oid conversion = FindDefaultConversionProc(PG_UTF8, encoding);
    int at = ascii_span(text, (int)size);

    for (int used = 1; used > 0 && at < (int)size; at += used) {
        char discarded[PIECE_BYTES * MAX_CONVERSION_GROWTH + 1];
        char *out = discarded;

        CHECK_FOR_INTERRUPTS();
        used = convert_piece(&out, conversion, PG_UTF8, encoding, text + at, (int)size - at);
    }
    return (size_t)at;
}

Datum stern_pg_text_datum(stern_text text)
{
    if (needs_conversion(text))
        return CStringGetTextDatum(pg_any_to_server(text.data, (int)text.size, PG_UTF8));
    return PointerGetDatum(cstring_to_text_with_len(text.data, (int)text.size));
}
