/*
 * Checking and trimming the text of a line. A stern_reader is lenient, because it meets stray
 * bytes only in comments. Text that becomes a result must be valid, so this file applies the strict
 * rules.
 */
#include "oeis/line_text.h"

#include <inttypes.h>

#include "text/bytes.h"

#define SKIPPED_AT_ONCE 4096

/* Returns the end of the words of eight printable ASCII characters that follow the reader. */
static const unsigned char *end_of_plain_words(const stern_reader *reader)
{
    const unsigned char *at = reader->next;

    for (; reader->end - at >= 8 && at - reader->next < SKIPPED_AT_ONCE; at += 8) {
        uint64_t word = stern_load_eight(at);

        /* Subtracting a space sets the high bit of some byte if any byte is a control character. */
        if ((word | (word - STERN_IN_EACH_BYTE(' '))) & STERN_IN_EACH_BYTE(0x80))
            break;
    }

    /* The text may end here, so it must not take in the spaces. */
    while (at > reader->next && at[-1] == ' ')
        at--;
    return at;
}

static bool check_storable(const stern_lines *lines, const char *name, stern_text text)
{
    stern_context *cx = lines->reader.cx;
    size_t size = cx->host->storable_bytes != NULL ? cx->host->storable_bytes(text.data, text.size)
                                                   : text.size;

    return size == text.size ||
           STERN_FAIL(
               cx, STERN_UNSTORABLE, "Use a database whose encoding is UTF8.",
               "the %s on line %" PRId64 " of content has the character U+%04X, which the "
               "database's encoding cannot store",
               name, lines->number,
               (unsigned)stern_read(cx, (stern_text){text.data + size, text.size - size}).current);
}

bool stern_read_line_text(stern_lines *lines, const unsigned char *start, const char *part,
                          stern_text *text)
{
    stern_reader *reader = &lines->reader;
    const unsigned char *end = start;
    const unsigned char *at = start;
    bool is_ascii = true;

    reader->next = start;
    for (stern_advance(reader); !stern_ends_line(reader->current); stern_skip_to(reader, at)) {
        int32_t c = reader->current;

        if (c == 0)
            return stern_fail_line(lines, part, "has a NUL");
        if (c >= 0x80 && reader->next == at + 1)
            return stern_fail_line(lines, part,
                                   lines->was_utf16 ? "is not valid UTF-16" : "is not valid UTF-8");
        is_ascii &= c < 0x80;
        if (!stern_is_blank(c))
            at = end = end_of_plain_words(reader);
        else if (start == end)
            at = end = start = reader->next;
        else
            at = reader->next;
    }
    *text = (stern_text){(const char *)start, (size_t)(end - start)};
    return reader->cx->status == STERN_OK && (is_ascii || check_storable(lines, part, *text));
}
