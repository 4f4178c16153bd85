/*
 * The rows of oeis_names. In the OEIS's file names, each line has an A-number and a name:
 *
 *     A000040 The prime numbers.
 *
 * In the internal format (see entries.h), such a line has the tag %N before it, and the lines with
 * other tags are skipped. The content is read twice: once to check it, and once for the rows.
 */
#include "base/value.h"
#include "oeis/entries.h"
#include "oeis/line_text.h"

/* These are the columns of a row. */
enum {
    ID,
    NAME
};

typedef struct names {
    stern_rows rows;
    stern_entries entries;
    stern_a_number id;
    bool is_in_preface; /* The first tag of a search result or a web page is still to come. */
    bool is_in_page;    /* The lines belong to an entry that has no A-numbers. */
    bool page_has_begun;
    bool page_has_name;
    bool follows_name; /* The line before had the tag %N. */
    stern_mark before_row;
} names;

static bool has_id(stern_reader reader)
{
    stern_a_number unused;

    return stern_scan_id(&reader, "", &unused);
}

/*
 * Returns whether the text after an A-number is that of the file stripped: a comma and then terms.
 */
static bool has_only_terms(const stern_reader *text)
{
    if (text->current != ',')
        return false;

    stern_reader reader = *text;
    while (stern_is_decimal(reader.current) || stern_is_blank(reader.current) ||
           stern_is_one_of(stern_with_ascii_minus(reader.current), ",+-"))
        stern_advance(&reader);
    return stern_ends_data(reader.current);
}

/* Reads a row from an A-number and the name after it. */
static bool read_numbered(names *n)
{
    stern_lines *line = &n->entries.lines;
    const unsigned char *digits = line->reader.next;

    if (!stern_scan_id(&line->reader, "", &n->id))
        return stern_fail_line(line, "A-number",
                               n->id.size > 0 ? "has no space after it" : "is missing");
    if (line->line.current == 'A' && has_only_terms(&line->reader))
        return stern_fail_line(line, "A-number", "is followed by terms for oeis_terms");
    stern_set_id(&n->rows.row[ID], &n->id);
    return stern_read_line_text(line, digits + n->id.size - 1, "name", &n->rows.row[NAME].text);
}

/*
 * Finds out whether a tagged line belongs to the entry that has no A-numbers. Only the first entry
 * can be written so. The text of its name may itself start with an A-number, so it is not examined.
 */
static bool continues_page(names *n, int32_t letter)
{
    if ((letter == 'I' && n->page_has_begun) || (letter == 'N' && n->page_has_name))
        n->is_in_page = false;
    n->page_has_begun = true;
    n->page_has_name |= letter == 'N';
    return n->is_in_page;
}

/* Returns whether a line is one of those with which the OEIS's site starts a search result. */
static bool is_search_heading(stern_reader reader)
{
    return stern_accept_word(&reader, "Search:") || stern_accept_word(&reader, "No results.") ||
           (stern_accept_word(&reader, "Showing ") && stern_is_decimal(reader.current));
}

/* Fails unless a line without a tag is text that the OEIS's site puts around its entries. */
static bool check_untagged(const names *n)
{
    const stern_lines *line = &n->entries.lines;

    if (is_search_heading(line->reader))
        return true;
    if (n->follows_name)
        return stern_fail_line_with(line, "A-number", "is missing, with its tag",
                                    "If it continues the name before it, join the two lines.");
    return stern_check_prose(line, n->is_in_preface && !n->page_has_begun) &&
           (n->is_in_preface || n->is_in_page || stern_fail_line(line, "A-number", "is missing"));
}

/* Reads the current line. Returns false on failure, and if the line has no name. */
static bool read_line(names *n)
{
    stern_lines *line = &n->entries.lines;

    if (!n->entries.is_internal)
        return read_numbered(n);

    stern_reader after_tag = line->reader;
    int32_t letter = stern_scan_tag(&after_tag);
    bool has_tag = letter != 0;

    if (!has_tag && !check_untagged(n))
        return false;
    n->follows_name = letter == 'N';
    if (!has_tag)
        return false;

    /* If an entry has no lines of data, only its name can show that it has no A-numbers. */
    if (n->is_in_preface && letter != 'I') {
        n->is_in_page |= letter == 'N' && !has_id(after_tag);
        n->is_in_preface = false;
    }
    if (letter == 'I' && !stern_check_line_breaks(*line))
        return false;
    if (continues_page(n, letter)) {
        n->rows.row[ID] = stern_null_value();
        return letter == 'N' &&
               stern_read_line_text(line, stern_current_byte(&line->reader) + strlen("%N"), "name",
                                    &n->rows.row[NAME].text);
    }

    /* The line %S is checked too, so that a second unnumbered entry is never misread. */
    line->reader = after_tag;
    if (letter == 'S' && !has_id(after_tag))
        return stern_fail_line(line, "A-number", "is missing");
    return letter == 'N' && read_numbered(n);
}

static bool next_name(stern_context *cx, stern_rows *rows)
{
    names *n = (names *)rows;
    bool is_found = false;

    stern_release(cx, &n->before_row);
    while (!is_found && n->entries.has_line && cx->status == STERN_OK) {
        is_found = read_line(n);
        n->entries.has_line = stern_next_line(&n->entries.lines);
    }
    return is_found && cx->status == STERN_OK;
}

stern_rows *stern_oeis_names(stern_context *cx, stern_text content)
{
    stern_entries entries;

    if (!stern_open_entries(cx, content, STERN_NAMES_FILE, &entries))
        return NULL;

    names *n = stern_allocate(cx, sizeof *n);
    if (n == NULL)
        return NULL;
    *n = (names){.rows.next = next_name,
                 .entries = entries,
                 .is_in_preface = entries.is_internal,
                 .is_in_page = entries.next_is_unnumbered,
                 .before_row = cx->top};
    n->rows.row[NAME].type = STERN_TEXT;

    /* Every line is checked first, because rows before an error could pass for the whole file. */
    for (names check = *n; next_name(cx, &check.rows);)
        continue;
    return cx->status == STERN_OK ? &n->rows : NULL;
}
