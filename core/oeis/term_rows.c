/* The rows of oeis_terms. The content is read twice: once to check it, and once for the rows. */
#include "arithmetic/natural.h"
#include "oeis/terms.h"

/* These are the columns of a row. */
enum {
    ID,
    RANK,
    N,
    VALUE
};

typedef struct terms {
    stern_rows rows;
    stern_term_cursor cursor;
    stern_oeis_integer term;
    stern_mark before_entry;
    stern_mark before_row;
    stern_entries entries;
    stern_entry entry;
} terms;

/* Sets the id. Sets rank and n to one less than for the first term, since next_term adds 1. */
static bool start_entry(stern_context *cx, terms *t)
{
    stern_entry *entry = &t->entry;
    stern_value *row = t->rows.row;
    stern_int offset;

    stern_set_id(&row[ID], &entry->id);
    row[RANK] = stern_int64_value(-1);
    row[N].type = entry->has_offset ? STERN_INTEGER : STERN_NULL;
    stern_release(cx, &t->before_entry);
    if (entry->has_offset) {
        /* The limbs beyond the offset's size leave room for the carries of adding to n. */
        if (!stern_scan_field(&entry->offset, "offset", &t->term) ||
            !stern_convert_integer(&entry->offset, "offset", &t->term, &offset) ||
            !stern_nat_new(cx, &row[N].integer, offset.size + 3))
            return false;
        stern_int_add_small(&row[N].integer, &offset, -1);
    }
    t->cursor = stern_terms_of(entry);
    t->before_row = cx->top;
    return true;
}

static bool next_term(stern_context *cx, stern_rows *rows)
{
    terms *t = (terms *)rows;
    stern_value *row = rows->row;

    /* Only a long term has allocated memory. */
    if (!t->term.is_short)
        stern_release(cx, &t->before_row);
    while (!stern_next_term(&t->cursor, &t->term))
        if (!stern_next_entry(&t->entries, &t->entry) || !start_entry(cx, t))
            return false;

    row[RANK].int64++;
    if (row[N].type == STERN_INTEGER)
        stern_int_add_small(&row[N].integer, &row[N].integer, 1);
    return stern_convert_integer(t->cursor.line, "term", &t->term, &row[VALUE].integer) &&
           cx->status == STERN_OK;
}

stern_rows *stern_oeis_terms(stern_context *cx, stern_text content)
{
    stern_entries entries;
    stern_entry unused;

    if (!stern_open_entries(cx, content, STERN_TERMS_FILE, &entries))
        return NULL;

    /* Every line is checked first, because rows before an error could pass for the whole file. */
    for (stern_checked_entries check = {.entries = entries};
         stern_next_checked_entry(&check, &unused);)
        continue;

    terms *t = cx->status == STERN_OK ? stern_allocate(cx, sizeof *t) : NULL;
    if (t == NULL)
        return NULL;
    *t = (terms){
        .rows.next = next_term, .before_entry = cx->top, .before_row = cx->top, .entries = entries};
    t->rows.row[VALUE].type = STERN_INTEGER;
    return &t->rows;
}
