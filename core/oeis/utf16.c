/* The conversion itself is the system's. */
#include "oeis/utf16.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <errno.h>
#include <iconv.h>
#include <string.h>
#endif

#include "base/value.h"

enum {
    UNIT_BYTES = 2,
    MOST_BYTES_FOR_A_UNIT = 3,
    PIECE_BYTES = 65536,
    WORK_PER_PIECE = 256,
    WORK_PER_BYTE = 2
};

/*
 * convert_piece converts some characters from the start of *in, and stops before any that is not
 * valid. It advances *in past those, and *out past their UTF-8.
 */
#ifdef _WIN32
static bool convert_piece(stern_context *cx, bool is_big_endian, stern_text *in, char **out)
{
    const unsigned char *bytes = (const unsigned char *)in->data;
    wchar_t units[2] = {0, 0};

    (void)cx;
    for (size_t k = 0; k < 2 && (k + 1) * UNIT_BYTES <= in->size; k++, bytes += UNIT_BYTES)
        units[k] = (wchar_t)(bytes[!is_big_endian] << 8 | bytes[is_big_endian]);

    /* Windows does not say where a text went wrong, so it gets one character at a time. */
    int count = IS_SURROGATE_PAIR(units[0], units[1]) ? 2 : in->size >= UNIT_BYTES;
    int written = WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, units, count, *out,
                                      count * MOST_BYTES_FOR_A_UNIT, NULL, NULL);
    size_t used = written > 0 ? (size_t)count * UNIT_BYTES : 0;

    *in = (stern_text){in->data + used, in->size - used};
    *out += written;
    return true;
}
#else
static bool convert_piece(stern_context *cx, bool is_big_endian, stern_text *in, char **out)
{
    /* The host may leave any poll by longjmp, so no converter stays open between pieces. */
    iconv_t converter = iconv_open("UTF-8", is_big_endian ? "UTF-16BE" : "UTF-16LE");
    size_t size = (size_t)stern_smaller((int64_t)in->size, PIECE_BYTES);
    size_t room = size / UNIT_BYTES * MOST_BYTES_FOR_A_UNIT;
    union {
        const char *read_only;
        char *for_iconv;
    } at = {in->data};

    if ((intptr_t)converter == -1)
        return STERN_FAIL(cx, STERN_INVALID, "Save it as UTF-8.",
                          "content is in UTF-16, which iconv cannot convert: %s", strerror(errno));
    (void)iconv(converter, &at.for_iconv, &size, out, &room);
    iconv_close(converter);
    *in = (stern_text){at.read_only, in->size - (size_t)(at.read_only - in->data)};
    return true;
}
#endif

bool stern_convert_utf16(stern_context *cx, bool is_big_endian, stern_text *text)
{
    char *converted = stern_allocate_array(cx, text->size / UNIT_BYTES + 1, MOST_BYTES_FOR_A_UNIT);
    char *out = converted;

    if (converted == NULL)
        return false;
    for (stern_text in = *text; in.size > 0;) {
        size_t before = in.size;

        if (!convert_piece(cx, is_big_endian, &in, &out) ||
            !stern_spend(cx, WORK_PER_PIECE + WORK_PER_BYTE * (int64_t)(before - in.size)))
            return false;
        if (in.size == before) {
            size_t skipped = in.size < UNIT_BYTES ? in.size : UNIT_BYTES;

            in = (stern_text){in.data + skipped, in.size - skipped};
            *out++ = '\xFF';
        }
    }
    *text = (stern_text){converted, (size_t)(out - converted)};
    return true;
}
