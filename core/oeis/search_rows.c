/*
 * The rows of oeis_search. The content is read once, when the set is opened. Each entry is checked
 * as for oeis_terms, and sieve.c rules most of them out. symbols.c translates the others, and
 * alignment.c finds their best matches.
 */
#include "oeis/sieve.h"

/* These are the columns of a row. */
enum {
    ID,
    RANK,
    MATCHED,
    SAME_SIGNS
};

/* An entry that has a match. It is small enough to share a block of memory with others. */
typedef struct found {
    struct found *next;
    int64_t rank;
    stern_a_number id;
} found;

/*
 * The matches are sorted by keeping a list for each grade, which is 2 * matched + same_signs. Each
 * list is a ring in the order of the content, and lasts points to its last member, or is NULL.
 */
typedef struct search {
    stern_rows rows;
    found **lasts;
    size_t grade;
    found *current;
} search;

static bool add_match(stern_context *cx, search *s, const stern_a_number *id, stern_alignment match)
{
    found **last = &s->lasts[2 * match.matched + match.same_signs];
    found *added = stern_allocate(cx, sizeof *added);

    if (added == NULL)
        return false;
    *added = (found){*last != NULL ? (*last)->next : added, match.rank, *id};
    if (*last != NULL)
        (*last)->next = added;
    *last = added;
    return true;
}

static bool find_matches(stern_context *cx, search *s, stern_text content,
                         const stern_term_list *list)
{
    const stern_sieve sieve = stern_sieve_for(list);
    stern_checked_entries checked = {.has_final_comma = false};
    stern_dictionary dictionary;
    stern_aligner aligner;
    stern_symbols symbols;
    stern_entry entry;
    stern_alignment match;

    if (!stern_translate_list(cx, list, &dictionary, &symbols) ||
        !stern_prepare_aligner(cx, symbols, &aligner) ||
        !stern_open_entries(cx, content, STERN_TERMS_FILE, &checked.entries))
        return false;
    while (stern_next_checked_entry(&checked, &entry)) {
        if (!stern_may_match(&sieve, checked.plain))
            continue;
        if (!stern_translate_entry(cx, &dictionary, &entry, &symbols) ||
            !stern_best_match(cx, &aligner, symbols, &match) ||
            (match.matched > 0 && !add_match(cx, s, &entry.id, match)))
            return false;
    }
    return cx->status == STERN_OK;
}

static bool next_match(stern_context *cx, stern_rows *rows)
{
    search *s = (search *)rows;

    (void)cx;
    if (s->current != NULL && s->current == s->lasts[s->grade])
        s->current = NULL;
    while (s->current == NULL) {
        if (s->grade == 0)
            return false;
        s->current = s->lasts[--s->grade];
    }
    s->current = s->current->next;
    stern_set_id(&rows->row[ID], &s->current->id);
    rows->row[RANK] = stern_int64_value(s->current->rank);
    rows->row[MATCHED] = stern_int64_value((int64_t)s->grade / 2);
    rows->row[SAME_SIGNS] = stern_int64_value((int64_t)s->grade % 2);
    return true;
}

stern_rows *stern_oeis_search(stern_context *cx, stern_text content, stern_text terms)
{
    stern_term_list list;

    if (!stern_read_term_list(cx, terms, &list))
        return NULL;

    size_t grades = 2 * list.count + 2;
    search *s = stern_allocate(cx, sizeof *s);
    found **lasts = stern_allocate_array(cx, grades, sizeof(found *));

    if (s == NULL || lasts == NULL)
        return NULL;
    for (size_t grade = 0; grade < grades; grade++)
        lasts[grade] = NULL;
    *s = (search){.rows.next = next_match, .lasts = lasts, .grade = grades};
    return find_matches(cx, s, content, &list) ? &s->rows : NULL;
}
