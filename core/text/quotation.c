/* Quoting the input around a fault, and counting its position. */
#include "text/quotation.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    QUOTED_BYTES = 32,
    QUOTED_BEFORE_FAULT = 20
};

stern_quotation stern_quote(stern_reader reader, bool one_line)
{
    stern_quotation quotation = {"\""};
    char *text = quotation.text;
    size_t size = 1;
    const char *closing = "\"";

    for (; reader.current != STERN_END_OF_TEXT; stern_advance(&reader)) {
        int32_t c = reader.current;

        if (one_line && stern_is_line_break(c))
            break;
        if (size > QUOTED_BYTES) {
            closing = "...\"";
            break;
        }
        if (c >= ' ' && c <= '~')
            text[size++] = (char)c;
        else
            size += (size_t)snprintf(text + size, sizeof quotation.text - size, "<U+%04X>",
                                     (unsigned)c);
    }
    (void)snprintf(text + size, sizeof quotation.text - size, "%s", closing);
    return quotation;
}

int64_t stern_position(stern_reader start, stern_reader at)
{
    int64_t position = 1;

    /* A reader at the last character and a reader at the end have the same next byte. */
    for (; start.current != STERN_END_OF_TEXT; position++) {
        if (start.next == at.next && at.current != STERN_END_OF_TEXT)
            break;
        stern_advance(&start);
    }
    return position;
}

/* Quotes the text from its start or, if that would miss the position, from a little before it. */
static stern_quotation quote_around(stern_reader reader, int64_t position, bool one_line)
{
    stern_quotation around;

    if (position <= QUOTED_BYTES)
        return stern_quote(reader, one_line);
    for (int64_t k = 1; k < position - QUOTED_BEFORE_FAULT; k++)
        stern_advance(&reader);
    (void)snprintf(around.text, sizeof around.text, "\"...%.60s",
                   stern_quote(reader, one_line).text + 1);
    return around;
}

stern_quotation stern_describe_fault(stern_reader start, stern_reader at)
{
    int64_t position = stern_position(start, at);
    const stern_quotation around = quote_around(start, position, false);
    stern_quotation fault;

    at.end = at.next; /* Only the offending character is quoted by itself. */
    if (at.current == STERN_END_OF_TEXT)
        (void)snprintf(fault.text, sizeof fault.text,
                       "unexpected end at position %" PRId64 " of %.64s", position, around.text);
    else
        (void)snprintf(fault.text, sizeof fault.text,
                       "unexpected %.12s at position %" PRId64 " of %.64s",
                       stern_quote(at, false).text, position, around.text);
    return fault;
}

stern_quotation stern_quote_line(stern_reader start, stern_reader at)
{
    int64_t position = stern_position(start, at);
    const stern_quotation around = quote_around(start, position, true);
    stern_quotation located = around;

    if (position > QUOTED_BYTES)
        (void)snprintf(located.text, sizeof located.text, "%.64s, at position %" PRId64,
                       around.text, position);
    return located;
}
