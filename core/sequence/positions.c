/*
 * Finds the terms whose values are in a bounded set, in order of index.
 *
 * The blocks of blocks.h form a binary tree, in which the children of a block are its halves. An
 * in-order walk that lists the middle term of each block therefore lists the sequence. This search
 * is such a walk, with two shortcuts. Let a and b be the end terms of a block.
 *
 * - The inner terms lie between a + b and the block's greatest term. If no wanted value does, the
 *   walk skips the block.
 * - Each inner term is x a + y b for one pair of coprime positive integers x and y, and Euclid's
 *   algorithm on that pair spells its position. The equation x a + y b = v has about v / (a b)
 *   positive solutions. If those are few, the walk solves it instead of entering the block.
 *
 * For example, the block from 16 to 24 has the ends 1 and 2. The equation x + 2y = 7 has the
 * solutions (5, 1), (3, 2) and (1, 3). Reaching (1, 1) from (3, 2) takes a subtraction from x and
 * then one from y, which spell the bits 01. A last bit 1 stands for the middle term, so
 * c(16 + 3) = 7. Likewise (1, 3) gives c(16 + 7) = 7, and (5, 1) needs more than three bits.
 *
 * The walk needs no stack, because the bits of the index record its path and a subtraction undoes
 * each step. Its arithmetic is in word_block.h if the values fit in a word, and in long_block.h
 * otherwise. See "The positions of a value" in docs/mathematics.md.
 */
#include "sequence/positions.h"

#include "sequence/long_block.h"
#include "sequence/word_block.h"

/* These decide only how fast the search is. */
enum {
    /* A block is solved if the wanted values are at most this many bits longer than a and b. */
    EXCESS_BITS = 1,
    /*
     * One value is solved sooner in a deep block. Most of its solutions are matches there, so
     * entering the block would rule out few of them.
     */
    DEEP_EXCESS_BITS = 5,
    /* Each value then has at most this many solutions. */
    SOLUTIONS_PER_VALUE = 4 << DEEP_EXCESS_BITS,
    /* Solving pays only if at most one value in 2^SPARSITY_BITS is wanted. */
    SPARSITY_BITS = 4,
    /* Ranges of values are counted up to 2^COUNT_BITS, which is too many to solve for. */
    COUNT_BITS = 32,
    /* A block of this level or less is entered without a test, which would cost as much. */
    UNTESTED_LEVEL = 2,

    /* This is the fixed cost of a move and a test, in the units of stern_spend. */
    WORK_PER_MOVE = 16
};

struct stern_positions {
    bool in_words; /* which of the next two is in use */
    stern_word_block word;
    stern_long_block big;
    mp_size_t room;        /* of an index */
    double range_size;     /* about how many indices the current range has */
    double *wanted_before; /* element k is the number of values in the first k ranges */
    unsigned first_half;   /* the half that is walked first: 0 for the lower, 1 for the upper */

    /* The current block starts at this index. Its limbs may have leading zeros. */
    stern_int path;
    int64_t level;
    bool is_walked; /* whether the walk has dealt with the inside of the current block */

    /*
     * The walk starts in the block of level 0 at the index from, and ends in the one at the index
     * to. It lists the ends that lie between those two blocks.
     */
    stern_int from;
    stern_int to;
    bool is_seeking;   /* whether the walk is still on its way down to the first of them */
    int64_t end_level; /* the lowest level at which the path agrees with to */

    stern_matches solved; /* the matches of the current block, if it was solved */
    stern_match middle;
};

/* The functions that take in_words are inlined, so that each arithmetic gets its own loop. */
#define SPECIALIZED static inline __attribute__((always_inline))

SPECIALIZED bool spend_move(stern_context *cx, const stern_positions *p, bool in_words)
{
    return stern_spend(cx, WORK_PER_MOVE + (in_words ? 0 : stern_long_block_work(&p->big)));
}

SPECIALIZED void enter_half(stern_positions *p, bool in_words, unsigned half)
{
    if (p->level == p->end_level && half == stern_nat_bit(&p->to, p->level - 1))
        p->end_level--;
    p->level--;
    stern_limbs_flip_bit(p->path.limbs, p->level, half);
    if (in_words)
        stern_word_block_enter(&p->word, half);
    else
        stern_long_block_enter(&p->big, half, p->level);
}

SPECIALIZED void leave_half(stern_positions *p, bool in_words, unsigned half)
{
    if (in_words)
        stern_word_block_leave(&p->word, half);
    else
        stern_long_block_leave(&p->big, half, p->level);
    stern_limbs_flip_bit(p->path.limbs, p->level, half);
    p->level++;
}

/*
 * Solving takes a step for each wanted value. Entering takes at most a step for each index, and for
 * each inner term up to the greatest wanted value v, of which there are about v^2 / (a b). If k
 * values are wanted, it takes about v / k steps for each match, and one solving lists only so many.
 */
static inline bool is_worth_solving(const stern_positions *p, const stern_reach *reach)
{
    int64_t v = reach->value_bits;
    double wanted = p->wanted_before[reach->past] - p->wanted_before[reach->first];
    int64_t excess = p->level > 2 * v && wanted == 1 ? DEEP_EXCESS_BITS : EXCESS_BITS;

    if (v > reach->product_bits + excess || reach->product_bits == 0)
        return false;

    int64_t by_steps = stern_smaller(p->level, 2 * v - reach->product_bits);
    int64_t by_matches = stern_smaller(v - SPARSITY_BITS, (v + STERN_MATCHES_BITS) / 2 - 1);
    int64_t bits = stern_smaller(stern_smaller(by_steps, by_matches), COUNT_BITS);

    return bits > 0 && wanted < (double)(INT64_C(1) << bits) && wanted < p->range_size;
}

/* Returns whether the current block must be entered. If not, its matches are in p->solved. */
SPECIALIZED bool must_enter(stern_context *cx, stern_positions *p, bool in_words)
{
    stern_reach reach;

    if (p->level <= UNTESTED_LEVEL)
        return p->level > 0;
    if (!(in_words ? stern_word_block_reach(&p->word, p->level, &reach)
                   : stern_long_block_reach(&p->big, &reach)))
        return false;
    if (!is_worth_solving(p, &reach))
        return true;

    /* If there are more matches than the list can hold, the halves are solved separately. */
    stern_matches_clear(&p->solved);
    if (in_words ? stern_word_block_solve(cx, &p->word, p->level, &reach, &p->solved)
                 : stern_long_block_solve(cx, &p->big, p->level, &reach, &p->solved))
        return false;
    stern_matches_clear(&p->solved);
    return cx->status == STERN_OK;
}

/* Returns whether the walk leaves the current block at a match, and stores that match. */
SPECIALIZED bool take_middle(stern_positions *p, bool in_words)
{
    unsigned end = !p->first_half;

    if (!(in_words ? stern_word_block_take_end(&p->word, end, &p->middle.value)
                   : stern_long_block_take_end(&p->big, end, &p->middle.value)))
        return false;
    for (mp_size_t k = 0; k < p->path.size; k++)
        p->middle.n.limbs[k] = p->path.limbs[k];
    stern_limbs_flip_bit(p->middle.n.limbs, p->level, end);
    stern_nat_trim(&p->middle.n, p->path.size);
    return true;
}

SPECIALIZED const stern_match *next_match(stern_context *cx, stern_positions *p, bool in_words)
{
    const unsigned first = p->first_half;

    while (spend_move(cx, p, in_words)) {
        if (!p->is_walked && must_enter(cx, p, in_words)) {
            enter_half(p, in_words, p->is_seeking ? stern_nat_bit(&p->from, p->level - 1) : first);
            continue;
        }
        p->is_seeking = false;
        p->is_walked = true;
        if (cx->status != STERN_OK)
            break;
        if (stern_matches_remain(&p->solved))
            return stern_matches_take(&p->solved, first == 1);

        while (p->level < p->end_level && stern_limbs_bit(p->path.limbs, p->level) != first) {
            leave_half(p, in_words, !first);
            if (!spend_move(cx, p, in_words))
                return NULL;
        }
        if (p->level == p->end_level)
            break;

        /* The walk has finished a first half, and passes the middle term to reach the second. */
        p->path.size = stern_larger(p->path.size, stern_limbs_for(p->level + 1));
        bool is_match = take_middle(p, in_words);
        leave_half(p, in_words, first);
        enter_half(p, in_words, !first);
        p->is_walked = false;
        if (is_match)
            return &p->middle;
    }
    return NULL;
}

const stern_match *stern_positions_next(stern_context *cx, stern_positions *p)
{
    return p->in_words ? next_match(cx, p, true) : next_match(cx, p, false);
}

bool stern_positions_start(stern_context *cx, stern_positions *p, const stern_range *indices)
{
    bool descends = p->first_half == 1;

    STERN_ASSERT(indices->low.value.size > 0);
    if (!stern_range_size(cx, indices, &p->range_size))
        return false;
    stern_int_add_small(descends ? &p->to : &p->from, &indices->low.value, -1);
    stern_nat_copy(descends ? &p->from : &p->to, &indices->high.value);
    p->solved.indices = indices;
    stern_matches_clear(&p->solved);
    p->is_seeking = true;
    p->is_walked = false;

    /*
     * Long terms are computed directly for the least block that holds the range. Words start from a
     * block at the index 0, since a few steps from there rule out most indices.
     */
    p->end_level =
        p->in_words ? stern_int_bits(&indices->high.value) : stern_nat_bits_apart(&p->from, &p->to);
    p->level = stern_smaller(p->end_level, stern_int_bits(&p->from));
    mpn_zero(p->path.limbs, p->room);
    p->path.size = p->from.size;
    if (p->in_words) {
        stern_word_block_place(&p->word);
        return stern_spend(cx, p->room);
    }
    stern_nat_shift_right(&p->path, &p->from, p->level);
    if (!stern_long_block_place(cx, &p->big, &p->path, p->level))
        return false;
    stern_nat_shift_left(&p->path, &p->path, p->level);
    p->path.size = p->from.size;
    return true;
}

static bool count_wanted(stern_context *cx, stern_positions *p, const stern_ranges *values)
{
    const double cap = (double)(INT64_C(1) << COUNT_BITS);

    p->wanted_before = stern_allocate_array(cx, values->count + 1, sizeof *p->wanted_before);
    if (p->wanted_before == NULL)
        return false;
    p->wanted_before[0] = 0;
    for (size_t k = 0; k < values->count; k++) {
        double size;

        if (!stern_range_size(cx, &values->list[k], &size))
            return false;

        /* The cap keeps one wide range from swamping the precision of the later counts. */
        p->wanted_before[k + 1] = p->wanted_before[k] + (size < cap ? size : cap);
    }
    return true;
}

stern_positions *stern_positions_new(stern_context *cx, const stern_ranges *values,
                                     const stern_ranges *indices, double members, bool descends)
{
    const stern_int *greatest_n = stern_ranges_greatest(indices);
    const stern_int *greatest_value = stern_ranges_greatest(values);
    stern_positions *p = stern_allocate(cx, sizeof *p);

    if (p == NULL || !count_wanted(cx, p, values))
        return NULL;
    p->in_words = stern_fits_word_block(greatest_value, greatest_n);
    p->first_half = descends;
    p->room = greatest_n->size + 2;

    double solutions = SOLUTIONS_PER_VALUE * p->wanted_before[values->count];
    bool is_ready = stern_nat_new(cx, &p->path, p->room) && stern_nat_new(cx, &p->from, p->room) &&
                    stern_nat_new(cx, &p->to, p->room) &&
                    stern_nat_new(cx, &p->middle.n, p->room) &&
                    stern_nat_new(cx, &p->middle.value, greatest_value->size) &&
                    stern_matches_new(cx, &p->solved, &p->path, p->room, greatest_value->size,
                                      solutions < members ? solutions : members) &&
                    (p->in_words ? stern_word_block_new(cx, &p->word, values)
                                 : stern_long_block_new(cx, &p->big, values, greatest_n));
    return is_ready ? p : NULL;
}
