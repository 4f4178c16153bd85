/* The text is scanned twice: once to check and count its terms, and once to store them. */
#include "oeis/term_list.h"

#include <inttypes.h>

#include "text/quotation.h"

#define HORIZONTAL_ELLIPSIS 0x2026

typedef struct scanner {
    stern_reader start;
    stern_reader reader;
    int32_t closing; /* This is the bracket after the terms, or STERN_END_OF_TEXT. */
    bool has_integer;
} scanner;

static bool fail_at(const scanner *s, stern_reader at, const char *hint)
{
    return STERN_FAIL(at.cx, STERN_MALFORMED, hint, "terms is not a list of integers: %s",
                      stern_describe_fault(s->start, at).text);
}

static bool fail_here(const scanner *s)
{
    int32_t c = s->reader.current;
    const char *hint = "Write decimal integers or _, with commas or spaces between them.";

    if (c == ',')
        hint = "A term is missing before this comma. Write _ for a term that you do not know.";
    else if (c == '.')
        hint = "Every digit of a term must be written, with no decimal point.";
    else if (c == STERN_END_OF_TEXT && s->closing != STERN_END_OF_TEXT)
        hint = "The closing bracket is missing.";
    else if (stern_is_one_of(c, "[]{}()"))
        hint = "Only one pair of brackets may stand around the list.";
    return fail_at(s, s->reader, hint);
}

static bool fail_past_limit(const scanner *s, stern_reader at, int limit, const char *unit)
{
    return STERN_FAIL(at.cx, STERN_TOO_BIG, NULL,
                      "terms is past the limit of %d %s, at position %" PRId64, limit, unit,
                      stern_position(s->start, at));
}

/* Steps over white space with at most one comma in it, and returns whether there was either. */
static bool skip_separator(stern_reader *reader)
{
    bool has_space = stern_skip_padding(reader);
    bool has_comma = stern_accept(reader, ',');

    stern_skip_padding(reader);
    return has_space || has_comma;
}

static bool is_at_ellipsis(stern_reader reader)
{
    return reader.current == HORIZONTAL_ELLIPSIS || stern_accept_word(&reader, "...");
}

/* Steps over a term, and stores it unless term is NULL. */
static bool scan_term(scanner *s, stern_listed_term *term)
{
    const stern_reader at = s->reader;

    if (stern_accept(&s->reader, '_')) {
        if (term != NULL)
            *term = (stern_listed_term){{"", 0}, false};
        return true;
    }

    stern_numeral numeral = {.base = 10, .negative = stern_accept_sign(&s->reader)};
    if (stern_numeral_scan(&numeral, &s->reader) == 0)
        return s->reader.next == at.next && s->reader.current == at.current
                   ? fail_here(s)
                   : fail_at(s, s->reader, "Digits must follow a sign.");
    if (stern_numeral_is_too_big(&numeral))
        return fail_past_limit(s, at, STERN_MAX_BITS, "bits");
    s->has_integer = true;
    if (term == NULL)
        return true;
    term->negative = numeral.negative && numeral.digits > 0;
    return stern_numeral_digits(at.cx, &numeral, &term->digits);
}

/* Steps over what may follow the last term. */
static bool scan_ending(scanner *s)
{
    stern_reader *reader = &s->reader;
    const stern_reader after_terms = *reader;

    if (stern_accept(reader, HORIZONTAL_ELLIPSIS) || stern_accept_word(reader, "...")) {
        skip_separator(reader);
        if (reader->current != s->closing && reader->current != STERN_END_OF_TEXT)
            return fail_at(s, after_terms,
                           "An ellipsis may only end the list. Write _ for each unknown term.");
    }
    if (!stern_accept(reader, s->closing))
        return fail_here(s);
    stern_skip_padding(reader);
    if (reader->current != STERN_END_OF_TEXT)
        return fail_at(s, *reader, "Nothing may follow the closing bracket.");
    return s->has_integer || fail_at(s, after_terms, "The list needs at least one integer.");
}

/* Counts the terms, and stores them unless list->terms is NULL. */
static bool scan_all(scanner s, stern_term_list *list)
{
    stern_reader *reader = &s.reader;
    bool is_separated = true;

    skip_separator(reader);
    for (list->count = 0; reader->current != s.closing && !is_at_ellipsis(*reader); list->count++) {
        if (!is_separated)
            return fail_here(&s);
        if (list->count == STERN_MAX_TERMS)
            return fail_past_limit(&s, *reader, STERN_MAX_TERMS, "terms");
        if (!scan_term(&s, list->terms != NULL ? &list->terms[list->count] : NULL))
            return false;
        is_separated = skip_separator(reader);
    }
    return scan_ending(&s) && reader->cx->status == STERN_OK;
}

bool stern_read_term_list(stern_context *cx, stern_text text, stern_term_list *list)
{
    scanner s = {.start = stern_read(cx, text)};

    s.reader = s.start;
    stern_skip_padding(&s.reader);
    s.closing = stern_accept(&s.reader, '[')   ? ']'
                : stern_accept(&s.reader, '{') ? '}'
                : stern_accept(&s.reader, '(') ? ')'
                                               : STERN_END_OF_TEXT;
    list->terms = NULL;
    if (!scan_all(s, list))
        return false;
    list->terms = stern_allocate_array(cx, list->count, sizeof *list->terms);
    return list->terms != NULL && scan_all(s, list);
}
