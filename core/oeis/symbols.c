/* Terms are compared by their digits, because converting them would not take linear time. */
#include "oeis/symbols.h"

/* A value of up to this many digits is its own key. A longer one's key has LONG_KEY set. */
#define SHORT_DIGITS 18
#define LONG_KEY (UINT64_C(1) << 63)

#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15)

typedef struct stern_dictionary_slot {
    uint64_t key;
    uint32_t number; /* This is 1 plus the value's first place in the list, or 0 in a free slot. */
} slot;

static uint64_t key_of(stern_text digits)
{
    uint64_t factor = digits.size <= SHORT_DIGITS ? 10 : GOLDEN_RATIO;
    uint64_t key = 0;

    for (size_t k = 0; k < digits.size; k++)
        key = key * factor + (uint64_t)(digits.data[k] - '0');
    return digits.size <= SHORT_DIGITS ? key : (key + digits.size) | LONG_KEY;
}

static bool has_value(const stern_dictionary *d, const slot *s, uint64_t key, stern_text digits)
{
    const stern_text *listed = &d->list->terms[s->number - 1].digits;

    return s->key == key &&
           (key < LONG_KEY ||
            (listed->size == digits.size && memcmp(listed->data, digits.data, digits.size) == 0));
}

/* Returns the slot of a value, or else the free slot for it. A short key needs no digits. */
static inline slot *find(stern_context *cx, const stern_dictionary *d, uint64_t key,
                         stern_text digits)
{
    size_t last = ((size_t)1 << d->slot_bits) - 1;
    size_t k = (size_t)(key * GOLDEN_RATIO >> (64 - d->slot_bits));

    /* The work is only counted here. Reading the next term checks for a cancel. */
    for (; d->slots[k].number != 0 && !has_value(d, &d->slots[k], key, digits); k = (k + 1) & last)
        cx->work++;
    return &d->slots[k];
}

bool stern_translate_list(stern_context *cx, const stern_term_list *list, stern_dictionary *d,
                          stern_symbols *symbols)
{
    *d = (stern_dictionary){.list = list, .slot_bits = 6};
    while ((size_t)1 << d->slot_bits < 2 * list->count)
        d->slot_bits++;
    d->slots = stern_allocate(cx, sizeof(slot) << d->slot_bits);
    *symbols =
        (stern_symbols){stern_allocate_array(cx, list->count, sizeof(uint32_t)), list->count};
    if (d->slots == NULL || symbols->at == NULL)
        return false;
    memset(d->slots, 0, sizeof(slot) << d->slot_bits);

    for (size_t k = 0; k < list->count; k++) {
        const stern_listed_term *term = &list->terms[k];

        symbols->at[k] = STERN_WILDCARD;
        if (!stern_spend(cx, 32 + (int64_t)term->digits.size))
            return false;
        if (stern_is_wildcard(term))
            continue;

        uint64_t key = key_of(term->digits);
        slot *s = find(cx, d, key, term->digits);
        if (s->number == 0)
            *s = (slot){key, (uint32_t)k + 1};
        symbols->at[k] = 2 * s->number + term->negative;
    }
    return true;
}

static bool translate_term(stern_context *cx, const stern_dictionary *d,
                           const stern_oeis_integer *term, uint32_t *symbol)
{
    stern_text digits = {"", 0};

    if (term->is_short) {
        *symbol = 2 * find(cx, d, term->magnitude, digits)->number + term->numeral.negative;
        return true;
    }

    stern_mark mark = cx->top;
    if (!stern_numeral_digits(cx, &term->numeral, &digits))
        return false;
    *symbol = 2 * find(cx, d, key_of(digits), digits)->number +
              (term->numeral.negative && term->numeral.digits > 0);
    stern_release(cx, &mark);
    return true;
}

/* The old buffer stays on the context's stack, but all of them add up to less than the new one. */
static bool grow_buffer(stern_context *cx, stern_dictionary *d)
{
    size_t room = 2 * d->room + 256;
    uint32_t *buffer = stern_allocate_array(cx, room, sizeof *buffer);

    if (buffer == NULL)
        return false;
    if (d->room > 0)
        memcpy(buffer, d->buffer, d->room * sizeof *buffer);
    d->buffer = buffer;
    d->room = room;
    return true;
}

bool stern_translate_entry(stern_context *cx, stern_dictionary *d, stern_entry *entry,
                           stern_symbols *symbols)
{
    stern_term_cursor cursor = stern_terms_of(entry);
    stern_oeis_integer term;
    size_t count = 0;

    for (; stern_next_term(&cursor, &term); count++)
        if ((count == d->room && !grow_buffer(cx, d)) ||
            !translate_term(cx, d, &term, &d->buffer[count]))
            return false;
    *symbols = (stern_symbols){d->buffer, count};
    return cx->status == STERN_OK;
}
