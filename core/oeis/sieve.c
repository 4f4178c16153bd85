/* Making the needles of a list, and looking for them in a line. sieve.h has the reasoning. */
#include "oeis/sieve.h"

static size_t count_integers(const stern_term_list *list, size_t from)
{
    size_t count = 0;

    for (size_t k = from; k < list->count; k++)
        count += !stern_is_wildcard(&list->terms[k]);
    return count;
}

static void append(stern_needle *needle, stern_text text)
{
    size_t room = sizeof needle->text - needle->size;
    size_t size = text.size < room ? text.size : room;

    memcpy(needle->text + needle->size, text.data, size);
    needle->size += size;
}

/* Returns the needle for the first run at or after this place of the list, which must have one. */
static stern_needle needle_from(const stern_term_list *list, size_t lead)
{
    const stern_listed_term *term = &list->terms[lead];
    const stern_listed_term *end = &list->terms[list->count];
    stern_needle needle = {",", 1, .starts_line = lead > 0 && !stern_is_wildcard(term)};

    while (stern_is_wildcard(term))
        term++;
    for (size_t k = 0; term < end && !stern_is_wildcard(term); k++, term++) {
        append(&needle, term->digits);

        /* The last digits of the terms differ most from one sequence to another. */
        if (k < STERN_LEAST_MATCHED)
            needle.probes[k] = needle.size - 1;
        append(&needle, (stern_text){",", 1});
        if (k < STERN_LEAST_MATCHED)
            needle.required = needle.size;
    }
    return needle;
}

stern_sieve stern_sieve_for(const stern_term_list *list)
{
    stern_sieve sieve = {.count = 0};
    size_t all = count_integers(list, 0);

    for (size_t lead = 0; lead <= STERN_MAX_LEAD; lead++) {
        size_t left = count_integers(list, lead);

        if (left == all || left >= STERN_LEAST_MATCHED)
            sieve.needles[sieve.count++] = needle_from(list, lead);
    }
    return sieve;
}

static bool is_at(const stern_needle *needle, stern_text line, size_t place)
{
    if (place + needle->required > line.size)
        return false;

    size_t left = line.size - place;
    return memcmp(line.data + place, needle->text, needle->size < left ? needle->size : left) == 0;
}

/* Tries 16 places at a time, and may read as many bytes past the end of the line. */
static bool is_anywhere(const stern_needle *needle, stern_text line)
{
    const size_t *probes = needle->probes;
    const signed char *text = (const signed char *)needle->text;

    for (size_t place = 0; place + needle->required <= line.size; place += 16) {
        const char *at = line.data + place;
        stern_sixteen marks = (stern_load_sixteen(at + probes[0]) == text[probes[0]]) &
                              (stern_load_sixteen(at + probes[1]) == text[probes[1]]) &
                              (stern_load_sixteen(at + probes[2]) == text[probes[2]]) &
                              (stern_load_sixteen(at + probes[3]) == text[probes[3]]);

        while (stern_marks_any(marks)) {
            int k = stern_first_marked(marks);

            if (is_at(needle, line, place + (size_t)k))
                return true;
            marks[k] = 0;
        }
    }
    return false;
}

bool stern_may_match(const stern_sieve *sieve, stern_text plain)
{
    if (plain.size == 0 || memchr(plain.data, '-', plain.size) != NULL)
        return true;
    for (const stern_needle *needle = sieve->needles; needle < sieve->needles + sieve->count;
         needle++)
        if (needle->starts_line ? is_at(needle, plain, 0) : is_anywhere(needle, plain))
            return true;
    return false;
}
