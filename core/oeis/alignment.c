/* Ruling out ranks, one run of the list at a time. alignment.h describes the method. */
#include "oeis/alignment.h"

#include "oeis/correlation.h"

enum {
    /* This many passes over an entry take about as long as its correlation with the list. */
    MOST_PASSES = 64,
    WORK_PER_SYMBOL = 8
};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Returns the bits of a symbol that are to be compared. */
static uint32_t mask_for(bool compares_signs)
{
    return compares_signs ? UINT32_MAX : UINT32_MAX - 1;
}

/*
 * For each place of the text from first on, counts the symbols from there that equal the start of
 * the run. This is the Z algorithm of Dan Gusfield, Algorithms on Strings, Trees, and Sequences,
 * section 1.4. repeats holds the same counts for the run itself, and may be the array that is being
 * filled.
 */
static bool count_repeats(stern_context *cx, stern_symbols run, const uint32_t *repeats,
                          uint32_t mask, stern_symbols text, size_t first, uint32_t *counts)
{
    /* The text from left to right is known to equal the start of the run. */
    size_t left = 0;
    size_t right = 0;

    for (size_t k = first; k < text.count; k++) {
        size_t count = k < right ? smaller(repeats[k - left], right - k) : 0;
        size_t most = smaller(run.count, text.count - k);

        if (!stern_spend(cx, WORK_PER_SYMBOL))
            return false;
        while (count < most && ((run.at[count] ^ text.at[k + count]) & mask) == 0)
            count++;
        counts[k] = (uint32_t)count;
        if (k + count > right) {
            left = k;
            right = k + count;
        }
    }
    return true;
}

bool stern_prepare_aligner(stern_context *cx, stern_symbols list, stern_aligner *aligner)
{
    uint32_t *tables = stern_allocate_array(cx, 3 * list.count + 1, sizeof *tables);

    if (tables == NULL)
        return false;
    *aligner = (stern_aligner){list, tables + 2 * list.count, {tables, tables + list.count}};
    aligner->integers_before[0] = 0;
    for (size_t k = 0; k < list.count; k++)
        aligner->integers_before[k + 1] =
            aligner->integers_before[k] + (list.at[k] != STERN_WILDCARD);

    for (size_t start = 0; start < list.count; start++) {
        stern_symbols run = {list.at + start, 0};

        while (start + run.count < list.count && run.at[run.count] != STERN_WILDCARD)
            run.count++;
        for (int signs = 0; signs < 2; signs++) {
            uint32_t *repeats = aligner->repeats[signs] + start;

            repeats[0] = (uint32_t)run.count;
            if (!count_repeats(cx, run, repeats, mask_for(signs), run, 1, repeats))
                return false;
        }
        start += run.count;
    }
    return true;
}

/* Counts the list's integers that fall on a term. From rank 0 on, the count never grows. */
static size_t matched_at(const stern_aligner *aligner, size_t terms, int64_t rank)
{
    size_t from = smaller(rank < 0 ? (size_t)-rank : 0, aligner->list.count);
    size_t to = smaller((size_t)((int64_t)terms - rank), aligner->list.count);

    return aligner->integers_before[to] - aligner->integers_before[from];
}

/* Returns whether an alignment at this rank is a match if it agrees. */
static bool can_match(const stern_aligner *aligner, size_t terms, int64_t rank)
{
    size_t matched = matched_at(aligner, terms, rank);

    return matched == aligner->integers_before[aligner->list.count] ||
           (matched >= STERN_LEAST_MATCHED && (int64_t)matched > rank);
}

static size_t first_true(const bool *flags, size_t count)
{
    const bool *found = memchr(flags, true, count);

    return found != NULL ? (size_t)(found - flags) : count;
}

/* Clears agrees[rank] for each rank below ranks at which the list and the entry disagree. */
static bool rule_out(stern_context *cx, const stern_aligner *aligner, bool compares_signs,
                     stern_symbols entry, bool *agrees, size_t ranks, uint32_t *counts)
{
    const stern_symbols list = {aligner->list.at, smaller(aligner->list.count, entry.count)};
    const uint32_t *repeats = aligner->repeats[compares_signs];
    uint32_t mask = mask_for(compares_signs);
    int passes = 0;

    for (size_t start = 0; start < list.count; start += repeats[start] + 1) {
        const stern_symbols run = {list.at + start, repeats[start]};
        const stern_symbols text = {entry.at + start,
                                    smaller(entry.count - start, ranks + run.count)};

        if (run.count == 0)
            continue;
        if (first_true(agrees, ranks) == ranks)
            break;
        if (++passes > MOST_PASSES)
            return stern_correlate(cx, list, entry, mask, agrees, ranks);
        if (!count_repeats(cx, run, repeats + start, mask, text, 0, counts))
            return false;
        for (size_t rank = 0; rank < smaller(ranks, text.count); rank++)
            agrees[rank] &= counts[rank] == smaller(run.count, text.count - rank);
    }
    return true;
}

/* Finds the best match whose rank is not negative. */
static bool match_inside(stern_context *cx, const stern_aligner *aligner, stern_symbols entry,
                         stern_alignment *best)
{
    size_t ranks = 0;

    while (ranks < entry.count && can_match(aligner, entry.count, (int64_t)ranks))
        ranks++;

    bool *agrees = stern_allocate(cx, ranks);
    uint32_t *counts = stern_allocate_array(cx, entry.count, sizeof *counts);
    if (agrees == NULL || counts == NULL)
        return false;
    memset(agrees, true, ranks);
    if (!rule_out(cx, aligner, false, entry, agrees, ranks, counts))
        return false;

    size_t first = first_true(agrees, ranks);
    if (first == ranks)
        return true;

    /* The signs decide only among the ranks that match as many terms as the first. */
    size_t matched = matched_at(aligner, entry.count, (int64_t)first);
    while (matched_at(aligner, entry.count, (int64_t)ranks - 1) < matched)
        ranks--;
    if (!rule_out(cx, aligner, true, entry, agrees, ranks, counts))
        return false;

    size_t with_signs = first_true(agrees, ranks);
    *best = (stern_alignment){(int64_t)(with_signs < ranks ? with_signs : first), matched,
                              with_signs < ranks};
    return true;
}

/* Returns the match that starts this many terms before the entry, if there is one. */
static stern_alignment match_before(const stern_aligner *aligner, stern_symbols entry, size_t lead)
{
    const stern_symbols *list = &aligner->list;
    stern_alignment match = {-(int64_t)lead, 0, true};

    for (size_t k = lead; k < smaller(list->count, entry.count + lead); k++) {
        uint32_t difference = list->at[k] == STERN_WILDCARD ? 0 : list->at[k] ^ entry.at[k - lead];

        if (difference & mask_for(false))
            return match;
        match.same_signs &= difference == 0;
    }
    if (can_match(aligner, entry.count, match.rank))
        match.matched = matched_at(aligner, entry.count, match.rank);
    return match;
}

/* In a tie, the match that was found first stays. That is the one with the positive rank. */
static bool is_better(const stern_alignment *match, const stern_alignment *best)
{
    if (match->matched != best->matched)
        return match->matched > best->matched;
    if (match->same_signs != best->same_signs)
        return match->same_signs;
    return -match->rank < best->rank;
}

bool stern_best_match(stern_context *cx, const stern_aligner *aligner, stern_symbols entry,
                      stern_alignment *best)
{
    stern_mark mark = cx->top;

    *best = (stern_alignment){.matched = 0};
    if (!match_inside(cx, aligner, entry, best))
        return false;
    stern_release(cx, &mark);
    for (size_t lead = 1; lead <= STERN_MAX_LEAD; lead++) {
        const stern_alignment match = match_before(aligner, entry, lead);

        if (is_better(&match, best))
            *best = match;
    }
    return true;
}
