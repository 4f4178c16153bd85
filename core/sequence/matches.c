/* A short list of matches that is kept in order by insertion. */
#include "sequence/matches.h"

#include <string.h>

/* The numbers of a list take about this many limbs at most, unless a single match needs more. */
#define MAX_LIMBS (1 << 17)

bool stern_matches_new(stern_context *cx, stern_matches *m, const stern_int *path, mp_size_t n_room,
                       mp_size_t value_room, double most)
{
    int64_t limit = stern_smaller(1 << STERN_MATCHES_BITS, 1 + MAX_LIMBS / (n_room + value_room));

    *m = (stern_matches){.path = path, .n_room = n_room, .value_room = value_room};
    m->capacity = (size_t)(most < (double)limit ? most : (double)limit);
    m->slots = stern_allocate_array(cx, m->capacity + 1, sizeof *m->slots);
    m->order = stern_allocate_array(cx, m->capacity + 1, sizeof *m->order);
    m->limbs = stern_new_buffers(cx, (int)m->capacity + 1, n_room + value_room);
    return m->slots != NULL && m->order != NULL && m->limbs != NULL;
}

stern_match *stern_matches_draft(stern_matches *m, const stern_int *value)
{
    stern_match *draft = &m->slots[m->count];
    mp_limb_t *limbs = stern_buffer(m->limbs, m->n_room + m->value_room, (int)m->count);

    *draft = (stern_match){{limbs, m->path->size, false}, {limbs + m->n_room, 0, false}};
    mpn_copyi(limbs, m->path->limbs, m->path->size);
    stern_nat_copy(&draft->value, value);
    return draft;
}

bool stern_matches_keep(stern_matches *m)
{
    stern_int *n = &m->slots[m->count].n;
    size_t place = 0;

    stern_nat_trim(n, n->size);
    if (stern_nat_compare(n, &m->indices->low.value) < 0 ||
        stern_nat_compare(n, &m->indices->high.value) > 0)
        return true;
    if (m->count == m->capacity)
        return false;

    for (size_t past = m->count; place < past;) {
        size_t middle = (place + past) / 2;

        if (stern_nat_compare(&m->slots[m->order[middle]].n, n) < 0)
            place = middle + 1;
        else
            past = middle;
    }
    memmove(&m->order[place + 1], &m->order[place], (m->count - place) * sizeof *m->order);
    m->order[place] = (uint16_t)m->count++;
    return true;
}
