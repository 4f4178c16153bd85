/*
 * Reading a representation from text. There are three styles, shown here for the integer 3:
 *
 *     SIGNS      +0-
 *     COMPACT    10T or 10-1
 *     LIST       [1, 0, -1], or the same in the syntax of a programming language
 *
 * Plain text of signs has a fast path in signs.c. Any other text is scanned twice: once to check
 * and count its digits, and once to store them.
 */
#include "text/rep_spellings.h"

#include <inttypes.h>

#include "base/check.h"
#include "text/comments.h"
#include "text/dialects.h"
#include "text/source_list.h"

#define ERROR_CELL_HINT "If it is a spreadsheet's error cell, correct the source or use NULL."

enum {
    COMBINING_MACRON = 0x304,
    COMBINING_OVERLINE = 0x305
};

typedef enum style {
    SIGNS,
    COMPACT,
    LIST
} style;

typedef struct scanner {
    const char *name;
    stern_reader start;
    stern_reader reader;
    style style;
    stern_list_frame frame;
    bool takes_wide; /* The caller accepts digits other than 1, 0 and -1. */
    bool has_wide;
    bool has_comma;
    stern_sighting loose_sign; /* This is a sign with no comma between it and the digit before. */
    int64_t count;
    stern_digit_range seen; /* These are the least and the greatest of 0 and the digits so far. */
} scanner;

/* Returns whether the text is this lower-case word, ignoring case. */
static bool spells(stern_text text, const char *word)
{
    size_t k = 0;

    while (k < text.size && word[k] != '\0' && stern_lower_case(text.data[k]) == word[k])
        k++;
    return k == text.size && word[k] == '\0';
}

bool stern_read_first(stern_context *cx, stern_text text, stern_first *first)
{
    *first = spells(text, "lsb") ? STERN_LSB_FIRST : STERN_MSB_FIRST;
    return *first == STERN_LSB_FIRST || spells(text, "msb") ||
           STERN_FAIL(cx, STERN_INVALID, NULL, "first must be 'msb' or 'lsb', but is %s",
                      stern_quote(stern_read(cx, text), false).text);
}

/* Returns a hint if the reader is at the point of a fixed-point number, and otherwise NULL. */
static const char *hint_for_point(stern_reader at)
{
    return stern_accept(&at, '.') && at.current != '.'
               ? "A representation has no point: scale by a power of two to make it an integer."
               : NULL;
}

/* Fails because a text that must consist of three particular characters has another one. */
static bool fail_character(const char *name, const char *alphabet, stern_reader start,
                           stern_reader at)
{
    return STERN_FAIL(at.cx, STERN_MALFORMED, hint_for_point(at),
                      "%s must have only the digits %c, %c and %c, but has %s at position %" PRId64,
                      name, alphabet[2], alphabet[1], alphabet[0], stern_quote(at, false).text,
                      stern_position(start, at));
}

static bool check_width(stern_context *cx, const char *name, int64_t width)
{
    return width <= STERN_MAX_WIDTH ||
           STERN_FAIL(cx, STERN_TOO_BIG, NULL,
                      "the width of %s is %" PRId64 ", past the limit of %d", name, width,
                      STERN_MAX_WIDTH);
}

bool stern_read_hyperbinary(stern_context *cx, stern_text text, stern_signs *signs)
{
    if (!check_width(cx, "rep", (int64_t)text.size) ||
        !stern_signs_new(cx, signs, (int64_t)text.size))
        return false;
    if (stern_scan_signs(signs, text.data, STERN_HYPERBINARY_ALPHABET))
        return true;

    const stern_reader start = stern_read(cx, text);
    stern_reader at = start;
    while (at.current >= '0' && at.current <= '2')
        stern_advance(&at);
    return fail_character("rep", STERN_HYPERBINARY_ALPHABET, start, at);
}

static bool fail_at(const scanner *s, stern_reader at, const char *hint)
{
    if (s->style == SIGNS)
        return fail_character(s->name, STERN_BSD_ALPHABET, s->start, at);
    hint = hint != NULL ? hint : hint_for_point(at);
    return STERN_FAIL(at.cx, STERN_MALFORMED, hint, "%s is not %s: %s", s->name,
                      s->style == LIST ? "a list of digits"
                                       : "a text of the digits 1, 0 and T or -1",
                      stern_describe_fault(s->start, at).text);
}

/* Returns whether the digits have no brackets around them. */
static bool is_bare(const scanner *s)
{
    return s->frame.closing == STERN_END_OF_TEXT;
}

static bool has_bracket(stern_reader reader)
{
    while (reader.current != STERN_END_OF_TEXT && !stern_is_one_of(reader.current, "[{("))
        stern_advance(&reader);
    return reader.current != STERN_END_OF_TEXT;
}

static bool fail_in_list(const scanner *s)
{
    if (stern_is_at_error_cell(s->reader))
        return fail_at(s, s->reader, ERROR_CELL_HINT);
    if (!is_bare(s) || stern_is_at_directive(s->reader))
        return fail_at(s, s->reader, stern_hint_for_list(s->reader, false));
    return fail_at(s, s->reader,
                   s->count == 0 && stern_is_letter(s->reader.current) && has_bracket(s->reader)
                       ? "Pass the list alone, with no declaration or call before it."
                       : NULL);
}

/*
 * Decides the style of a text that is not in brackets. It is a list if it has a comma or inner
 * white space, if it starts with +1, or if it starts with a name and has a bracket later. Otherwise
 * it is compact if it has a 1 or a T.
 */
static style style_of(stern_reader reader)
{
    bool starts_with_letter = stern_is_letter(reader.current);
    bool starts_with_plus = stern_accept(&reader, '+');
    style found = starts_with_plus && reader.current == '1' ? LIST : SIGNS;

    while (found != LIST && reader.current != STERN_END_OF_TEXT) {
        if (stern_skip_padding(&reader)) {
            if (reader.current != STERN_END_OF_TEXT)
                found = LIST;
            continue;
        }
        if (reader.current == ',' || (starts_with_letter && stern_is_one_of(reader.current, "[{(")))
            found = LIST;
        else if (!starts_with_plus && (reader.current == '1' || reader.current == 'T'))
            found = COMPACT;
        stern_advance(&reader);
    }
    return found;
}

static bool scan_sign(scanner *s, int *digit)
{
    int32_t c = stern_with_ascii_minus(s->reader.current);

    if (c != '+' && c != '0' && c != '-')
        return fail_at(s, s->reader, NULL);
    *digit = (c == '+') - (c == '-');
    stern_advance(&s->reader);
    return true;
}

static bool accept_overbar(stern_reader *reader)
{
    return stern_accept(reader, COMBINING_MACRON) || stern_accept(reader, COMBINING_OVERLINE);
}

/* In the compact style, the digit -1 is written as -1, as T, or as 1 with a bar over it. */
static bool scan_compact(scanner *s, int *digit)
{
    stern_reader *reader = &s->reader;
    bool has_minus = stern_accept_minus(reader);

    if (stern_accept(reader, '1'))
        *digit = has_minus || accept_overbar(reader) ? -1 : 1;
    else if (!has_minus && stern_accept(reader, '0'))
        *digit = 0;
    else if (!has_minus && stern_accept(reader, 'T'))
        *digit = -1;
    else
        return fail_at(s, *reader,
                       reader->current == '2' ? "For hyperbinary, use hyperbinary_to_bsd." : NULL);
    return true;
}

static bool check_size(scanner *s, stern_reader at, int digit)
{
    stern_context *cx = at.cx;

    if (digit >= -1 && digit <= 1)
        return true;
    s->has_wide = true;
    if (digit < -STERN_MAX_DIGIT || digit > STERN_MAX_DIGIT)
        return STERN_FAIL(cx, STERN_TOO_BIG, NULL,
                          "digit %" PRId64 " of %s is past the limit of %d in size: %s",
                          s->count + 1, s->name, STERN_MAX_DIGIT, stern_quote(at, false).text);
    return (s->takes_wide && !is_bare(s)) ||
           STERN_FAIL(cx, STERN_MALFORMED,
                      s->takes_wide ? "Put a list that has larger digits in brackets."
                                    : "Only bsd_value and bsd_weight, with bsd_terms and "
                                      "bsd_radix_value, take larger digits, in brackets.",
                      "%s must have only the digits 1, 0 and -1, but has %d at position %" PRId64,
                      s->name, digit, s->count + 1);
}

/* In Rust, a suffix such as i8 on any digit is the element type of the whole list. */
static void scan_member_suffix(scanner *s)
{
    const stern_reader suffix = s->reader;

    if (stern_scan_rust_suffix(&s->reader))
        stern_narrow_to_type(&s->frame.range, stern_text_before(suffix, s->reader), STERN_RUST);
    else
        stern_scan_suffix(&s->reader, false);
}

/* Steps over what follows a digit of a list. A compiler reads [1, 0 -1] as a subtraction. */
static bool skip_separator(scanner *s)
{
    stern_reader *reader = &s->reader;
    bool has_space = stern_skip_comments_in_list(reader);

    if (stern_accept(reader, ',')) {
        s->has_comma = true;
        stern_skip_comments_in_list(reader);
    } else if (!has_space && reader->current != s->frame.closing) {
        return fail_in_list(s);
    } else if (stern_is_one_of(stern_with_ascii_minus(reader->current), "+-")) {
        stern_note_sighting(&s->loose_sign, *reader);
    }
    return !s->has_comma || !s->loose_sign.is_seen ||
           fail_at(
               s, s->loose_sign.at,
               "A comma is missing before this sign, so a compiler would add or subtract here.");
}

/* Scans one digit of a list, with the separator and any comments after it. */
static bool scan_member(scanner *s, int *digit)
{
    stern_reader *reader = &s->reader;
    const stern_reader at = *reader;
    bool negative = stern_accept_sign(reader);
    const stern_reader first = *reader;

    if (!stern_is_decimal(reader->current))
        return fail_in_list(s);
    for (*digit = 0; stern_is_decimal(reader->current); stern_advance(reader)) {
        if (first.current == '0' && reader->next != first.next)
            return fail_at(s, first, "A digit in a list has no leading zero.");
        if (*digit <= STERN_MAX_DIGIT)
            *digit = *digit * 10 + reader->current - '0';
    }

    /* Without brackets, "+0 -0" could be either two digits or four. */
    if (*digit == 0 && at.current != '0' && is_bare(s))
        return fail_at(s, at, "Write signs with nothing between them, or 0 with no sign.");
    *digit = negative ? -*digit : *digit;

    s->seen.least = (int)stern_smaller(s->seen.least, *digit);
    s->seen.greatest = (int)stern_larger(s->seen.greatest, *digit);
    if (reader->current != ',')
        scan_member_suffix(s);
    return skip_separator(s) && check_size(s, at, *digit);
}

static bool check_stated_length(const scanner *s)
{
    if (s->frame.length == STERN_NAMED_LENGTH)
        return STERN_FAIL(s->reader.cx, STERN_MALFORMED, "Write the number, or leave it out.",
                          "%s states its length by a name, which cannot be checked", s->name);
    return s->frame.length == STERN_NO_LENGTH || s->frame.length == s->count ||
           STERN_FAIL(s->reader.cx, STERN_MALFORMED, NULL,
                      "%s states a length of %" PRId64 ", but has %" PRId64 " digits", s->name,
                      s->frame.length, s->count);
}

static bool check_stated_type(const scanner *s)
{
    bool is_too_small = s->seen.least < s->frame.range.least;

    if (!is_too_small && s->seen.greatest <= s->frame.range.greatest)
        return true;
    return STERN_FAIL(
        s->reader.cx, STERN_MALFORMED,
        "A compiler would change or refuse it: write the signed digit that is meant, "
        "and correct the type or leave it out.",
        "%s has the digit %d, which does not fit its element type, whose %s value is %d", s->name,
        is_too_small ? s->seen.least : s->seen.greatest, is_too_small ? "least" : "greatest",
        is_too_small ? s->frame.range.least : s->frame.range.greatest);
}

static bool is_at_end(scanner *s)
{
    if (s->style != LIST)
        stern_skip_padding(&s->reader);
    return s->reader.current == s->frame.closing;
}

/* Checks and counts the digits, and stores them unless digits is NULL. */
static bool scan_all(scanner *s, int16_t *digits)
{
    bool (*const scan_digit[])(scanner *, int *) = {
        [SIGNS] = scan_sign, [COMPACT] = scan_compact, [LIST] = scan_member};

    for (; !is_at_end(s); s->count++) {
        int digit;

        if (!scan_digit[s->style](s, &digit))
            return false;
        if (digits != NULL)
            digits[s->count] = (int16_t)digit;
    }
    return (stern_close_list(&s->reader, &s->frame) ||
            fail_at(s, s->reader, stern_hint_for_list(s->reader, true))) &&
           check_stated_length(s) && check_stated_type(s) && s->reader.cx->status == STERN_OK;
}

static scanner start_scan(stern_context *cx, const char *name, stern_text text, bool takes_wide)
{
    scanner s = {name, stern_read(cx, text), .style = LIST, .takes_wide = takes_wide};

    s.reader = s.start;
    s.frame = stern_open_list(&s.reader);
    if (is_bare(&s)) {
        stern_reader first_digit = s.reader;

        stern_skip_comments_to_error_cell(&first_digit);
        s.style = style_of(first_digit);
    }
    if (s.style == LIST)
        stern_skip_comments_in_list(&s.reader);
    else
        stern_skip_comments(&s.reader);
    return s;
}

/*
 * A text with no digits is the empty representation, unless it is a comment. A spreadsheet's error
 * cell, such as #N/A, is a comment too, and must not be read as 0.
 */
static bool check_not_only_a_comment(const scanner *s)
{
    stern_reader after_padding = s->start;

    if (!is_bare(s) || s->reader.current != STERN_END_OF_TEXT)
        return true;
    stern_skip_padding(&after_padding);
    return after_padding.current == STERN_END_OF_TEXT ||
           STERN_FAIL(s->reader.cx, STERN_MALFORMED,
                      after_padding.current == '#' ? ERROR_CELL_HINT : NULL,
                      "%s has no digits, but only a comment: %s", s->name,
                      stern_quote(after_padding, false).text);
}

bool stern_read_rep(stern_context *cx, const char *name, stern_text text, stern_first first,
                    stern_signs *signs, stern_digits *wide)
{
    if (wide != NULL)
        wide->data = NULL;
    if (first == STERN_MSB_FIRST && text.size <= STERN_MAX_WIDTH) {
        if (!stern_signs_new(cx, signs, (int64_t)text.size))
            return false;
        if (stern_scan_signs(signs, text.data, STERN_BSD_ALPHABET))
            return true;
    }

    scanner storing = start_scan(cx, name, text, wide != NULL);
    scanner counting = storing;
    if (!check_not_only_a_comment(&counting) || !scan_all(&counting, NULL) ||
        !check_width(cx, name, counting.count))
        return false;

    size_t count = (size_t)counting.count;
    int16_t *digits = stern_allocate_array(cx, count, sizeof *digits);
    if (digits == NULL || !scan_all(&storing, digits))
        return false;
    if (first == STERN_LSB_FIRST)
        stern_reverse_digits(digits, count);
    if (wide == NULL || !counting.has_wide)
        return stern_signs_of_digits(cx, signs, (stern_digits){digits, count});
    *wide = (stern_digits){digits, count};
    return true;
}

bool stern_read_digits(stern_context *cx, const char *name, stern_text text, stern_first first,
                       stern_digits *digits)
{
    stern_signs signs;
    stern_value list;

    if (!stern_read_rep(cx, name, text, first, &signs, digits))
        return false;
    if (digits->data != NULL)
        return true;
    if (!stern_signs_to_digits(cx, &signs, STERN_MSB_FIRST, &list))
        return false;
    *digits = list.digits;
    return true;
}
