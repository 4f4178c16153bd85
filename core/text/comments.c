/* Skipping comments, and telling them from the directives and error cells that look like them. */
#include "text/comments.h"

/* These are directives directly after the #. After a space they are English, as in "# if odd". */
static const char *const english_directives[] = {
    "if", "elif", "else", "include", "embed", "define", "error", "line", "warning", "pragma", NULL};

/* These are directives even after a space. Every conditional has one, because it ends in #endif. */
static const char *const other_directives[] = {"ifdef", "ifndef", "elifdef", "elifndef",
                                               "endif", "undef",  NULL};

/*
 * These follow the # of a spreadsheet's error cell. They are those of Excel and Google Sheets, and
 * then the commonest in German, French, Portuguese, Italian and Dutch.
 */
static const char *const error_cells[] = {
    "N/A",       "BLOCKED!", "BUSY!",        "CALC!",   "CONNECT!", "DIV/0!", "ERROR!",
    "EXTERNAL!", "FIELD!",   "GETTING_DATA", "NAME?",   "NULL!",    "NUM!",   "PYTHON!",
    "REF!",      "SPILL!",   "UNKNOWN!",     "VALUE!",  "NV",       "BEZUG!", "WERT!",
    "ZAHL!",     "NOM?",     "NOMBRE!",      "VALEUR!", "N/D",      "NOME?",  "VALOR!",
    "RIF!",      "VALORE!",  "N/B",          "NAAM?",   "WAARDE!",  NULL};

static bool starts_with_any(stern_reader reader, const char *const *words)
{
    for (; *words != NULL; words++) {
        stern_reader after = reader;

        if (stern_accept_word(&after, *words) && !stern_is_name_character(after.current))
            return true;
    }
    return false;
}

static bool includes_a_file(stern_reader reader)
{
    if (!stern_accept_word(&reader, "include"))
        return false;
    stern_skip_blanks(&reader);
    return reader.current == '"' || reader.current == '<';
}

bool stern_is_at_directive(stern_reader reader)
{
    if (!stern_accept(&reader, '#'))
        return false;
    if (stern_accept(&reader, '[') || stern_accept_word(&reader, "![") ||
        starts_with_any(reader, english_directives))
        return true;
    stern_skip_blanks(&reader);
    return starts_with_any(reader, other_directives) || includes_a_file(reader);
}

bool stern_is_at_error_cell(stern_reader reader)
{
    return stern_accept(&reader, '#') && starts_with_any(reader, error_cells);
}

static bool is_no_comment_in_list(stern_reader reader)
{
    return stern_is_at_directive(reader) || stern_is_at_error_cell(reader);
}

/* Steps over one comment. A block comment that is never closed does not count as one. */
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

/* Steps over padding and comments, but stops wherever stops_at is true, unless that is NULL. */
static bool skip_comments(stern_reader *reader, bool (*stops_at)(stern_reader))
{
    bool has_moved = stern_skip_padding(reader);

    while ((reader->current == '#' || reader->current == '/') &&
           !(stops_at != NULL && stops_at(*reader)) && skip_comment(reader)) {
        stern_skip_padding(reader);
        has_moved = true;
    }
    return has_moved;
}

bool stern_skip_comments(stern_reader *reader)
{
    return skip_comments(reader, NULL);
}

bool stern_skip_comments_to_error_cell(stern_reader *reader)
{
    return skip_comments(reader, stern_is_at_error_cell);
}

bool stern_skip_comments_in_list(stern_reader *reader)
{
    /* This is called twice for each digit of a list, and is nearly always at a digit or a comma. */
    if (stern_is_decimal(reader->current) || reader->current == ',')
        return false;
    return skip_comments(reader, is_no_comment_in_list);
}
