/*
 * Any text is read as a list of terms or refused cleanly. A list that is read must find itself when
 * it is written out as an entry, and the same bytes as content must fail only where oeis_terms
 * does.
 */
#include "fuzz.h"
#include "oeis/term_list.h"

static void check_finds_itself(stern_text text, const stern_term_list *list)
{
    char *entry = stern_allocate(cx, 2 * text.size + 16);
    int64_t integers = 0;

    CHECK(entry != NULL);

    char *at = append_text(entry, text_of("A000001 ,"));
    for (const stern_listed_term *term = list->terms; term < list->terms + list->count; term++) {
        at = append_text(at, text_of(term->negative ? "-" : ""));
        at = append_text(at, stern_is_wildcard(term) ? text_of("7") : term->digits);
        at = append_text(at, text_of(","));
        integers += !stern_is_wildcard(term);
    }

    stern_rows *rows = stern_oeis_search(cx, (stern_text){entry, (size_t)(at - entry)}, text);
    CHECK(rows != NULL && next_row(rows));
    CHECK(rows->row[1].int64 == 0 && rows->row[2].int64 == integers && rows->row[3].int64 == 1);
    CHECK(!next_row(rows));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const stern_text text = {(const char *)data, size};
    stern_term_list list;

    if (stern_read_term_list(cx, text, &list))
        check_finds_itself(text, &list);
    else
        check_refusal();
    restart();

    bool has_terms = stern_oeis_terms(cx, text) != NULL;
    restart();
    CHECK((stern_oeis_search(cx, text, text_of("1 _ 2 3 5")) != NULL) == has_terms);
    restart();
    return 0;
}
