/* Only forms that are known to keep the digits as written are read: reversed([1, 0]) is not one. */
#include "text/source_list.h"

static bool skip_comment(stern_reader *reader)
{
    stern_reader ahead = *reader;

    if (stern_accept(&ahead, '#') || stern_accept_word(&ahead, "//")) {
        while (ahead.current != STERN_END_OF_TEXT && !stern_is_line_break(ahead.current))
            stern_advance(&ahead);
    } else if (stern_accept_word(&ahead, "/*")) {
        for (; !stern_accept_word(&ahead, "*/"); stern_advance(&ahead))
            if (ahead.current == STERN_END_OF_TEXT)
                return false;
    } else {
        return false;
    }
    *reader = ahead;
    return true;
}

bool stern_skip_comments(stern_reader *reader)
{
    bool any = stern_skip_padding(reader);

    for (; (reader->current == '#' || reader->current == '/') && skip_comment(reader); any = true)
        stern_skip_padding(reader);
    return any;
}

static bool skip_name(stern_reader *reader)
{
    bool any = stern_is_letter(reader->current) || reader->current == '_';

    while (any && (stern_is_letter(reader->current) || stern_is_decimal(reader->current) ||
                   reader->current == '_' || reader->current == '.'))
        stern_advance(reader);
    return any;
}

/* Steps over an array's length, if there is one. Go's [...] states none. */
static int64_t scan_length(stern_reader *reader)
{
    int64_t length = 0;

    if (skip_name(reader))
        return STERN_NAMED_LENGTH;
    if (stern_accept_word(reader, "...") || !stern_is_decimal(reader->current))
        return STERN_NO_LENGTH;
    for (; stern_is_decimal(reader->current); stern_advance(reader))
        length = length > INT32_MAX ? length : 10 * length + reader->current - '0';
    return length;
}

/*
 * Steps over the text if it has this form, with any comments between its tokens. In a form, a space
 * ends a word, @ is a name, * is any number of names, and % is a length.
 */
static bool accept_form(stern_reader *reader, const char *form, int64_t *length)
{
    stern_reader ahead = *reader;
    int64_t stated = STERN_NO_LENGTH;

    for (; *form != '\0'; form++) {
        if (*form == '%')
            stated = scan_length(&ahead);
        else if (*form == '*')
            while (skip_name(&ahead))
                stern_skip_comments(&ahead);
        else if (*form == '@' ? !skip_name(&ahead) : *form != ' ' && !stern_accept(&ahead, *form))
            return false;
        if (!stern_is_letter(*form) && !stern_is_decimal(*form))
            stern_skip_comments(&ahead);
    }
    *reader = ahead;
    *length = stated;
    return true;
}

/* The one of these forms that the text has, which it steps over; or NULL. */
static const char *accept_any(stern_reader *reader, const char *const *forms, int64_t *length)
{
    while (*forms != NULL && !accept_form(reader, *forms, length))
        forms++;
    return *forms;
}

static const char *const numpy_calls[] = {"np.array (",      "numpy.array (", "np.asarray (",
                                          "numpy.asarray (", "array (",       NULL};

static const char *const other_calls[] = {"vector (ZZ ,",
                                          "vector (",
                                          "tuple (",
                                          "Object.freeze (",
                                          "new Int8Array (",
                                          "new Int16Array (",
                                          "new Int32Array (",
                                          "Int8Array.from (",
                                          "Int16Array.from (",
                                          "Int32Array.from (",
                                          NULL};

/* Go, Java, C, Rust, and the plain brackets. */
static const char *const openings[] = {"[%]@{",
                                       "&[%]@{",
                                       "new @[%]{",
                                       "(@*[%]){",
                                       "List.of (",
                                       "Arrays.asList (",
                                       "Int8Array.of (",
                                       "&[",
                                       "vec![",
                                       "[",
                                       "{",
                                       "(",
                                       NULL};

stern_list_frame stern_open_list(stern_reader *reader)
{
    stern_list_frame frame = {STERN_END_OF_TEXT, STERN_NO_LENGTH, false, false};

    stern_skip_comments(reader);
    stern_reader ahead = *reader;
    if (stern_is_letter(ahead.current)) {
        frame.may_have_dtype = accept_any(&ahead, numpy_calls, &frame.length) != NULL;
        frame.is_in_call =
            frame.may_have_dtype || accept_any(&ahead, other_calls, &frame.length) != NULL;
    }

    const char *opening = accept_any(&ahead, openings, &frame.length);
    if (opening == NULL)
        return (stern_list_frame){STERN_END_OF_TEXT, STERN_NO_LENGTH, false, false};

    char bracket = opening[strlen(opening) - 1];
    frame.closing = bracket == '[' ? ']' : bracket == '{' ? '}' : ')';
    *reader = ahead;
    return frame;
}

bool stern_close_list(stern_reader *reader, const stern_list_frame *frame)
{
    static const char *const dtypes[] = {
        ",dtype =@", ",dtype ='@'", ",dtype =\"@\"", ",np.@", ",numpy.@", ",int ", NULL};
    int64_t unused;

    stern_advance(reader);
    stern_skip_comments(reader);
    if (frame->may_have_dtype)
        accept_any(reader, dtypes, &unused);
    if (frame->is_in_call) {
        accept_form(reader, ",", &unused);
        if (!accept_form(reader, ")", &unused))
            return false;
    }
    accept_form(reader, "as const ", &unused);
    accept_any(reader, (const char *const[]){";", ",", NULL}, &unused);
    return reader->current == STERN_END_OF_TEXT;
}

const char *stern_hint_for_list(stern_reader at, bool is_closed)
{
    int64_t unused;

    if (at.current == (is_closed ? '*' : ';'))
        return "A repeat is not read: write out every digit.";
    if (at.current == ':' || accept_form(&at, "[%]=", &unused) || accept_form(&at, "[:", &unused))
        return "An index or a slice is not read: write out every digit, in order.";
    if (is_closed)
        accept_form(&at, "+", &unused);
    if (accept_any(&at, openings, &unused) != NULL)
        return "This is a second list: pass one plain list at a time.";
    return stern_accept_word(&at, "...") ? "The list was cut short: write out every digit." : NULL;
}
