/* The arithmetic of a block whose terms have any size. positions.c has the method. */
#include "sequence/long_block.h"

#include "arithmetic/euclid.h"
#include "sequence/fibonacci.h"
#include "sequence/term.h"

/* The bound on the greatest term uses this many top bits of each factor, so that it fits a word. */
#define BOUND_BITS 31

bool stern_long_block_new(stern_context *cx, stern_long_block *b, const stern_ranges *values,
                          const stern_int *greatest_n)
{
    stern_int *numbers[] = {&b->term[0],      &b->term[1],      &b->cofactor[0], &b->cofactor[1],
                            &b->fibonacci[0], &b->fibonacci[1], &b->scratch};

    /* Every two levels more than double the greatest term, and every three multiply it by 4. */
    b->top_level = 3 * (stern_int_bits(stern_ranges_greatest(values)) / 2 + 2);
    b->wanted = values;
    for (size_t k = 0; k < sizeof numbers / sizeof numbers[0]; k++)
        if (!stern_nat_new(cx, numbers[k], stern_count_room(stern_int_bits(greatest_n)) + 1))
            return false;
    return true;
}

/* The matrix of m has the determinant 1, so its top row holds the cofactors of its bottom row. */
bool stern_long_block_place(stern_context *cx, stern_long_block *b, const stern_int *m,
                            int64_t level)
{
    stern_mark mark = cx->top;
    mp_limb_t one = 1;
    stern_int terms[2];
    stern_int cofactors[2] = {{&one, 1, false}, {&one, 0, false}};
    stern_int fibonacci[2];

    if (!stern_terms_from(cx, terms, 2, 0, 1, m) ||
        (m->size > 0 && !stern_terms_from(cx, cofactors, 2, 1, 0, m)) ||
        !stern_fibonacci_pair(cx, fibonacci, stern_smaller(level, b->top_level)))
        return false;
    for (int k = 0; k < 2; k++) {
        stern_nat_copy(&b->term[k], &terms[k]);
        stern_nat_copy(&b->cofactor[k], &cofactors[k]);
        stern_nat_copy(&b->fibonacci[k], &fibonacci[k]);
    }
    stern_release(cx, &mark);
    return true;
}

void stern_long_block_enter(stern_long_block *b, unsigned half, int64_t level)
{
    if (b->term[0].size > 0)
        stern_nat_add(&b->cofactor[!half], &b->cofactor[0], &b->cofactor[1]);
    stern_nat_add(&b->term[!half], &b->term[0], &b->term[1]);
    if (level < b->top_level) {
        stern_nat_subtract(&b->fibonacci[1], &b->fibonacci[1], &b->fibonacci[0]);
        stern_int_swap(&b->fibonacci[0], &b->fibonacci[1]);
    }
}

void stern_long_block_leave(stern_long_block *b, unsigned half, int64_t level)
{
    stern_nat_subtract(&b->term[!half], &b->term[!half], &b->term[half]);
    if (b->term[0].size > 0)
        stern_nat_subtract(&b->cofactor[!half], &b->cofactor[!half], &b->cofactor[half]);
    if (level < b->top_level) {
        stern_int_swap(&b->fibonacci[0], &b->fibonacci[1]);
        stern_nat_add(&b->fibonacci[1], &b->fibonacci[1], &b->fibonacci[0]);
    }
}

bool stern_long_block_take_end(const stern_long_block *b, unsigned end, stern_int *value)
{
    if (!stern_ranges_contain(b->wanted, &b->term[end]))
        return false;
    stern_nat_copy(value, &b->term[end]);
    return true;
}

/* Stores the top bits of two numbers, rounded up. Returns how many bits were dropped from both. */
static int64_t round_up(mp_limb_t top[2], const stern_int *lesser, const stern_int *greater)
{
    int64_t dropped = stern_larger(stern_int_bits(greater) - BOUND_BITS, 0);

    top[0] = stern_nat_window(lesser, dropped) + (dropped > 0);
    top[1] = stern_nat_window(greater, dropped) + (dropped > 0);
    return dropped;
}

/*
 * Sets b->scratch to the greatest term of the block, or slightly more. That takes no long
 * multiplication, and at worst makes the search enter a block in vain.
 */
static void bound_greatest(stern_long_block *b)
{
    unsigned greater = stern_nat_compare(&b->term[1], &b->term[0]) > 0;
    mp_limb_t term[2];
    mp_limb_t factor[2];
    int64_t dropped = round_up(term, &b->term[!greater], &b->term[greater]) +
                      round_up(factor, &b->fibonacci[0], &b->fibonacci[1]);

    stern_nat_set_limb(&b->scratch, factor[0] * term[0] + factor[1] * term[1]);
    stern_nat_shift_left(&b->scratch, &b->scratch, dropped);
}

bool stern_long_block_reach(stern_long_block *b, stern_reach *reach)
{
    const stern_range *list = b->wanted->list;
    const stern_int *top = &b->scratch;

    stern_nat_add(&b->scratch, &b->term[0], &b->term[1]);
    reach->first = stern_ranges_below(b->wanted, stern_finite(b->scratch));
    if (reach->first == b->wanted->count)
        return false;
    bound_greatest(b);
    if (stern_nat_compare(&list[reach->first].low.value, top) > 0)
        return false;
    reach->past = stern_ranges_below(b->wanted, stern_finite(*top));
    if (reach->past < b->wanted->count && stern_nat_compare(&list[reach->past].low.value, top) <= 0)
        reach->past++;
    else
        top = &list[reach->past - 1].high.value;
    reach->value_bits = stern_int_bits(top);
    reach->product_bits =
        b->term[0].size > 0 ? stern_int_bits(&b->term[0]) + stern_int_bits(&b->term[1]) : 0;
    return true;
}

/*
 * Sets the bits that Euclid's algorithm on x and y spells in n, from below this level down. Returns
 * false on failure, and if there are more bits than that.
 */
static bool spell(stern_context *cx, const stern_int *x, const stern_int *y, int64_t level,
                  mp_limb_t *n)
{
    stern_euclid euclid;

    if (!stern_euclid_start(cx, &euclid, x, y))
        return false;
    do {
        int64_t run;

        if (!stern_euclid_step(cx, &euclid) || !stern_int_to_int64(&euclid.run, &run) ||
            run >= level)
            return false;
        level -= run;
        if (!euclid.from_p)
            stern_limbs_set_bits(n, level, level + run);
    } while (euclid.run.size > 0);
    stern_limbs_set_bits(n, level - 1, level);
    return true;
}

/* Adds the position of the solution (x, y), if it has one. Returns false as the caller does. */
static bool try_solution(stern_context *cx, const stern_int *x, const stern_int *y, int64_t level,
                         const stern_int *v, stern_matches *matches)
{
    stern_mark mark = cx->top;
    stern_int *n = &stern_matches_draft(matches, v)->n;
    stern_int term;
    bool is_match = spell(cx, x, y, level, n->limbs);

    /* If x and y have a common factor, the term at their position is v divided by that factor. */
    stern_nat_trim(n, n->size);
    is_match = is_match && stern_term_at(cx, &term, n) && stern_nat_compare(&term, v) == 0;
    stern_release(cx, &mark);
    return is_match ? stern_matches_keep(matches) : cx->status == STERN_OK;
}

/* Adds the positions of v in the block. Returns false on failure, and if they do not fit. */
static bool solve_for(stern_context *cx, const stern_long_block *block, int64_t level,
                      const stern_int *v, stern_matches *matches)
{
    const stern_int *a = &block->term[0];
    const stern_int *b = &block->term[1];
    mp_size_t room = v->size + block->cofactor[0].size + a->size + b->size + 1;
    mp_limb_t *limbs = stern_new_buffers(cx, 3, room);

    if (limbs == NULL)
        return false;

    stern_int x = {stern_buffer(limbs, room, 0), 0, false};
    stern_int y = {stern_buffer(limbs, room, 1), 0, false};
    stern_int rest = {stern_buffer(limbs, room, 2), 0, false};

    /* The least positive y is v u modulo a. */
    if (!stern_nat_multiply(cx, &y, v, &block->cofactor[0]) || !stern_nat_divide(cx, &x, &y, a))
        return false;
    if (y.size == 0)
        stern_nat_copy(&y, a);
    if (!stern_nat_multiply(cx, &rest, &y, b))
        return false;
    if (stern_nat_compare(&rest, v) >= 0)
        return true;
    stern_nat_subtract(&rest, v, &rest);
    if (!stern_nat_divide(cx, &x, &rest, a))
        return false;

    while (try_solution(cx, &x, &y, level, v, matches)) {
        if (stern_nat_compare(&x, b) <= 0)
            return true;
        stern_nat_subtract(&x, &x, b);
        stern_nat_add(&y, &y, a);
    }
    return false;
}

bool stern_long_block_solve(stern_context *cx, const stern_long_block *b, int64_t level,
                            const stern_reach *reach, stern_matches *matches)
{
    stern_mark mark = cx->top;
    stern_int v;
    bool fits = stern_nat_new(cx, &v, stern_ranges_greatest(b->wanted)->size + 1);

    for (size_t k = reach->first; fits && k < reach->past; k++) {
        const stern_range *range = &b->wanted->list[k];
        stern_mark after_v = cx->top;

        stern_nat_copy(&v, &range->low.value);
        while (fits && stern_nat_compare(&v, &range->high.value) <= 0 &&
               stern_int_bits(&v) <= reach->value_bits) {
            fits =
                stern_spend(cx, stern_long_block_work(b)) && solve_for(cx, b, level, &v, matches);
            stern_release(cx, &after_v);
            stern_nat_increment(&v);
        }
    }
    stern_release(cx, &mark);
    return fits;
}
