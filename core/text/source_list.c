/*
 * Matching the text before and after a list against a table of known forms. Only forms that keep
 * the digits as they are written are in the table, so reversed([1, 0]) is refused.
 */
#include "text/source_list.h"

#include "text/comments.h"

/*
 * A form is a pattern of tokens, between which the text may have any padding and comments. In the
 * pattern a space ends a word, @ is a name, * is any number of names, and % is an optional length.
 */
typedef struct form {
    const char *pattern;
    stern_language type_language; /* If the form names an element type, it is in this language. */
} form;

#define NO_TYPE ((stern_language)0)

static const form numpy_calls[] = {{"np.array (", NO_TYPE},   {"numpy.array (", NO_TYPE},
                                   {"np.asarray (", NO_TYPE}, {"numpy.asarray (", NO_TYPE},
                                   {"array (", NO_TYPE},      {NULL, NO_TYPE}};

static const form other_calls[] = {{"vector (ZZ ,", NO_TYPE},
                                   {"vector (", NO_TYPE},
                                   {"tuple (", NO_TYPE},
                                   {"Object.freeze (", NO_TYPE},
                                   {"new Int8Array (", STERN_JAVASCRIPT},
                                   {"new Int16Array (", STERN_JAVASCRIPT},
                                   {"new Int32Array (", STERN_JAVASCRIPT},
                                   {"Int8Array.from (", STERN_JAVASCRIPT},
                                   {"Int16Array.from (", STERN_JAVASCRIPT},
                                   {"Int32Array.from (", STERN_JAVASCRIPT},
                                   {NULL, NO_TYPE}};

/* Each of these ends in the bracket that opens the list. */
static const form openings[] = {{"[%]@{", STERN_GO},
                                {"&[%]@{", STERN_GO},
                                {"new @[%]{", STERN_JAVA},
                                {"(@*[%]){", STERN_C},
                                {"List.of (", NO_TYPE},
                                {"Arrays.asList (", NO_TYPE},
                                {"Int8Array.of (", STERN_JAVASCRIPT},
                                {"&[", NO_TYPE},
                                {"vec![", NO_TYPE},
                                {"[", NO_TYPE},
                                {"{", NO_TYPE},
                                {"(", NO_TYPE},
                                {NULL, NO_TYPE}};

static const form dtypes[] = {{",dtype =@", STERN_NUMPY},
                              {",dtype ='@'", STERN_NUMPY},
                              {",dtype =\"@\"", STERN_NUMPY},
                              {",np.@", STERN_NUMPY},
                              {",numpy.@", STERN_NUMPY},
                              {",int ", NO_TYPE},
                              {NULL, NO_TYPE}};

/* Steps over a name, which may have dots in it, as np.int8 does. */
static bool skip_name(stern_reader *reader)
{
    if (!stern_is_letter(reader->current) && reader->current != '_')
        return false;
    while (stern_is_name_character(reader->current) || reader->current == '.')
        stern_advance(reader);
    return true;
}

/* Steps over an array's length, if there is one. Go's [...] states none. */
static int64_t scan_length(stern_reader *reader)
{
    int64_t length = 0;

    if (skip_name(reader))
        return STERN_NAMED_LENGTH;
    if (stern_accept_word(reader, "...") || !stern_is_decimal(reader->current))
        return STERN_NO_LENGTH;

    /* The length stops growing far beyond the limit, so that it cannot overflow. */
    for (; stern_is_decimal(reader->current); stern_advance(reader))
        if (length <= INT32_MAX)
            length = 10 * length + reader->current - '0';
    return length;
}

/* Steps over one character of a pattern. */
static bool accept_symbol(stern_reader *reader, char symbol, int64_t *length)
{
    switch (symbol) {
    case ' ':
        return true;
    case '@':
        return skip_name(reader);
    case '*':
        while (skip_name(reader))
            stern_skip_comments(reader);
        return true;
    case '%':
        *length = scan_length(reader);
        return true;
    default:
        return stern_accept(reader, symbol);
    }
}

/* Steps to the end of the pattern's last token if the text matches, and sets the stated length. */
static bool match(stern_reader *reader, const char *pattern, int64_t *length)
{
    stern_reader ahead = *reader;
    bool is_in_word = false;

    *length = STERN_NO_LENGTH;
    for (; *pattern != '\0'; pattern++) {
        if (!is_in_word)
            stern_skip_comments(&ahead);
        if (!accept_symbol(&ahead, *pattern, length))
            return false;
        is_in_word = stern_is_letter(*pattern) || stern_is_decimal(*pattern);
    }
    *reader = ahead;
    return true;
}

static bool accept_pattern(stern_reader *reader, const char *pattern)
{
    int64_t unused;

    return match(reader, pattern, &unused);
}

/*
 * Steps over the first form that matches, adds what it states to the frame, and returns its
 * pattern.
 */
static const char *accept_form(stern_reader *reader, const form *forms, stern_list_frame *frame)
{
    const stern_reader start = *reader;
    int64_t length;

    while (forms->pattern != NULL && !match(reader, forms->pattern, &length))
        forms++;
    if (forms->pattern == NULL)
        return NULL;
    if (length != STERN_NO_LENGTH)
        frame->length = length;
    if (forms->type_language != NO_TYPE)
        stern_narrow_to_type(&frame->range, stern_text_before(start, *reader),
                             forms->type_language);
    return forms->pattern;
}

static stern_list_frame bare_frame(void)
{
    return (stern_list_frame){
        .closing = STERN_END_OF_TEXT, .length = STERN_NO_LENGTH, .range = STERN_ANY_DIGIT};
}

stern_list_frame stern_open_list(stern_reader *reader)
{
    stern_list_frame frame = bare_frame();
    stern_reader ahead = *reader;

    stern_skip_comments(&ahead);
    if (stern_is_letter(ahead.current)) {
        frame.may_have_dtype = accept_form(&ahead, numpy_calls, &frame) != NULL;
        frame.is_in_call = frame.may_have_dtype || accept_form(&ahead, other_calls, &frame) != NULL;
    }

    const char *opening = accept_form(&ahead, openings, &frame);
    if (opening == NULL)
        return bare_frame();

    char bracket = opening[strlen(opening) - 1];
    frame.closing = bracket == '[' ? ']' : bracket == '{' ? '}' : ')';
    *reader = ahead;
    return frame;
}

bool stern_close_list(stern_reader *reader, stern_list_frame *frame)
{
    bool is_closed = true;

    stern_advance(reader);
    if (frame->may_have_dtype)
        accept_form(reader, dtypes, frame);
    if (frame->is_in_call) {
        accept_pattern(reader, ",");
        is_closed = accept_pattern(reader, ")");
    }
    if (is_closed) {
        accept_pattern(reader, "as const");
        if (!accept_pattern(reader, ";"))
            accept_pattern(reader, ",");
    }
    stern_skip_comments(reader);
    return is_closed && reader->current == STERN_END_OF_TEXT;
}

const char *stern_hint_for_list(stern_reader at, bool is_closed)
{
    stern_list_frame unused = bare_frame();

    if (stern_is_at_directive(at))
        return "A preprocessor line or an attribute can change the digits: write out the list that "
               "is meant, without it.";
    if (at.current == (is_closed ? '*' : ';'))
        return "A repeat is not read: write out every digit.";
    if (at.current == ':' || accept_pattern(&at, "[%]=") || accept_pattern(&at, "[:"))
        return "An index or a slice is not read: write out every digit, in order.";
    if (is_closed)
        accept_pattern(&at, "+");
    if (accept_form(&at, openings, &unused) != NULL)
        return "This is a second list: pass one plain list at a time.";
    return stern_accept_word(&at, "...") ? "The list was cut short: write out every digit." : NULL;
}
