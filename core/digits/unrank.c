/*
 * Finds a path from its rank. paths.h and path_counts.h define the terms used here.
 *
 * The basic method goes down from the top. At each fork it compares the rank with the number of
 * paths through the branch to 0. If the rank is smaller, it takes that branch. Otherwise it
 * subtracts the number from the rank, and takes the branch to 1. For example, take the rank 1 for n
 * = 3 and a width of 3. The first fork has one path through its branch to 0, so we take the branch
 * to 1, and the rank becomes 0. From there on we always take the branch to 0, which gives +-+.
 *
 * Three refinements make this practical for long representations.
 *
 * First, the counts are needed going down, but they can only be computed going up. Keeping them all
 * would take quadratic memory. We therefore cut a span of digits into at most PIECES pieces, and
 * keep only the counts between the pieces. The pieces are then handled from the top, and each is
 * cut up in the same way when its turn comes.
 *
 * Second, a subtraction of long numbers at every fork would be slow. When a piece is a single block
 * of 32 digits, we guess all its digits in machine words, from the top bits of the rank and of the
 * counts. One exact subtraction then checks the guess. The guess can be wrong only if the rank is
 * very close to the boundary between two branches. In that case the block is cut up further, and
 * its digits are chosen exactly, one at a time. The result never depends on a guess.
 *
 * Third, a short rank decides only the lowest digits, so the counts above those are not computed.
 *
 * See "Unranking" in docs/mathematics.md.
 */
#include "digits/unrank.h"

#include "digits/path_counts.h"
#include "sequence/term.h"

enum {
    PIECES = 10,
    /*
     * A guess uses this many top bits of the counts below a block. The counts grow by less than 23
     * bits within the block, so they and the rank still fit a word.
     */
    GUESS_BITS = 40
};

/* The state of the descent. */
typedef struct chooser {
    const stern_paths *paths;
    mp_limb_t *path;   /* the borrows chosen so far */
    unsigned borrow;   /* the borrow above the digits that are still to be chosen */
    stern_int rank;    /* the rank among the paths that continue from there */
    stern_int scratch; /* a buffer with the same room as rank */
} chooser;

/* The digits at the positions [from, to), cut into pieces. Piece 0 is the lowest. */
typedef struct span {
    int64_t from;
    int64_t to;
    int64_t piece_digits; /* the length of each piece, although the last may be shorter */
    int pieces;

    /* below[p] has the counts below piece p, and below[pieces] those above the whole span. */
    stern_vector below[PIECES + 1];

    /* For a piece that is a single block, this has the packed counts from stern_count_block. */
    uint64_t to_zero[PIECES][STERN_BLOCK_DIGITS];
} span;

static int64_t divide_up(int64_t a, int64_t b)
{
    return (a + b - 1) / b;
}

/* Returns the position of a piece's lowest digit, or the end of the span if there is no piece. */
static int64_t start_of(const span *s, int piece)
{
    return stern_smaller(s->from + piece * s->piece_digits, s->to);
}

/* Returns an empty vector that uses the given pair of buffers. */
static stern_vector vector_in(mp_limb_t *buffers, mp_size_t room, int pair)
{
    return (stern_vector){
        {stern_buffer(buffers, room, 2 * pair), stern_buffer(buffers, room, 2 * pair + 1)}, 0};
}

/*
 * Computes the counts above a piece from the counts below it, one block at a time. A step cannot
 * work in place, so the results alternate between other and s->below[piece + 1], in such a way that
 * the last one lands in the latter.
 */
static bool count_piece(stern_context *cx, const stern_paths *paths, span *s, int piece,
                        stern_vector *other)
{
    const stern_vector *below = &s->below[piece];
    int64_t end = start_of(s, piece + 1);

    for (int64_t at = start_of(s, piece); at < end; at += STERN_BLOCK_DIGITS) {
        int64_t later_blocks = (end - at - 1) / STERN_BLOCK_DIGITS;
        stern_vector *above = later_blocks % 2 == 0 ? &s->below[piece + 1] : other;
        stern_step step;

        stern_count_block(paths, at, stern_smaller(end - at, STERN_BLOCK_DIGITS), &step,
                          s->to_zero[piece]);
        stern_take_step(above, below, &step, 2);
        below = above;

        /* The step makes 4 passes over the limbs, and counting takes 4 units for each digit. */
        if (!stern_spend(cx, 4 * above->size + 128))
            return false;
    }
    return true;
}

/* Cuts the digits [from, to) into pieces, and computes the counts between those. */
static bool cut_span(stern_context *cx, const stern_paths *paths, span *s, int64_t from, int64_t to,
                     const stern_vector *below)
{
    /*
     * Pieces are whole blocks, unless the span is a single block whose guess has failed. A short
     * span at the bottom is a whole representation, and its guess is exact because no bits of its
     * counts are dropped.
     */
    int64_t unit = to - from > STERN_BLOCK_DIGITS || from == 0 ? STERN_BLOCK_DIGITS : 1;
    mp_size_t room = stern_count_room(to);

    s->from = from;
    s->to = to;
    s->piece_digits = stern_larger(divide_up(to - from, PIECES * unit), 1) * unit;
    s->pieces = (int)divide_up(to - from, s->piece_digits);
    s->below[0] = *below;
    STERN_ASSERT(s->pieces >= 1 && s->pieces <= PIECES);

    /* Each piece needs a pair of counts, and count_piece needs one more pair to work in. */
    mp_limb_t *limbs = stern_new_buffers(cx, 2 * (s->pieces + 1), room);
    if (limbs == NULL)
        return false;

    stern_vector other = vector_in(limbs, room, 0);
    for (int piece = 0; piece < s->pieces; piece++) {
        s->below[piece + 1] = vector_in(limbs, room, piece + 1);
        if (!count_piece(cx, paths, s, piece, &other))
            return false;
    }
    return true;
}

static stern_int count_of(const stern_vector *counts, unsigned borrow)
{
    return stern_nat_of_limbs(counts->at[borrow], counts->size);
}

/*
 * Checks a choice of digits with exact arithmetic, and commits to it if it is right.
 *
 * The choice skips a number of paths, given as a packed count over the counts in below, and it ends
 * on the given borrow. It is right if subtracting the skipped paths from the rank leaves a valid
 * rank among the paths from that borrow. If it is wrong, the chooser's state does not change.
 */
static bool try_to_skip(chooser *c, uint64_t skipped, unsigned borrow, const stern_vector *below)
{
    mp_size_t size = below->size;
    mp_limb_t *left = c->scratch.limbs;

    for (mp_size_t k = 0; k < size; k++)
        left[k] = stern_nat_limb(&c->rank, k);

    /*
     * The rank may have one limb more than the counts. The subtraction must use up exactly that
     * limb, or else the difference is negative or too large.
     */
    mp_limb_t owed = mpn_submul_1(left, below->at[0], size, stern_coefficient(skipped, 0));
    owed += mpn_submul_1(left, below->at[1], size, stern_coefficient(skipped, 1));
    if (owed != stern_nat_limb(&c->rank, size) || mpn_cmp(left, below->at[borrow], size) >= 0)
        return false;

    c->scratch = c->rank;
    c->rank = stern_nat_of_limbs(left, size);
    c->borrow = borrow;
    return true;
}

/* Returns a word of all ones if the condition holds, and otherwise 0. */
static uint64_t mask_if(bool condition)
{
    return -(uint64_t)condition;
}

/*
 * Applies the basic method to one block, with approximate numbers. rank, x and y are the top bits
 * of the rank and of the two counts below the block. Returns the borrows below the block's digits,
 * as a mask. *skipped receives the packed count of the paths that these choices skip.
 *
 * The choices are unpredictable, so the loop uses masks instead of branches. It is equivalent to:
 *
 *     if (borrow == bit) {
 *         borrow = rank >= count;
 *         if (borrow) {
 *             rank -= count;
 *             sum += to_zero[j];
 *         }
 *     }
 */
static uint64_t guess_borrows(const uint64_t *to_zero, int64_t length, uint64_t bits,
                              unsigned borrow, uint64_t rank, uint64_t x, uint64_t y,
                              uint64_t *skipped)
{
    uint64_t has_borrow = mask_if(borrow);
    uint64_t borrows = 0;
    uint64_t sum = 0;

#pragma GCC unroll 4
    for (int64_t j = length - 1; j >= 0; j--) {
        uint64_t count =
            stern_coefficient(to_zero[j], 0) * x + stern_coefficient(to_zero[j], 1) * y;
        uint64_t no_fork = has_borrow ^ mask_if(bits >> j & 1);
        uint64_t skips = ~(no_fork | mask_if(rank < count));

        rank -= count & skips;
        sum += to_zero[j] & skips;
        has_borrow = (has_borrow & no_fork) | skips;
        borrows = 2 * borrows - has_borrow; /* A mask of all ones is -1. */
    }
    *skipped = sum;
    return borrows;
}

/* Chooses the digits of a piece that is a single block. Returns false if the guess is wrong. */
static bool guess_block(chooser *c, const span *s, int piece)
{
    const stern_vector *below = &s->below[piece];
    const stern_int x = count_of(below, 0);
    const stern_int y = count_of(below, 1);
    int64_t dropped =
        stern_larger(stern_larger(stern_int_bits(&x), stern_int_bits(&y)) - GUESS_BITS, 0);

    int64_t from = start_of(s, piece);
    int64_t length = start_of(s, piece + 1) - from;
    mp_size_t limb = from / GMP_NUMB_BITS;
    int64_t shift = from % GMP_NUMB_BITS;
    uint64_t bits = c->paths->bits[limb] >> shift;
    uint64_t skipped;
    uint64_t borrows = guess_borrows(
        s->to_zero[piece], length, bits, c->borrow, stern_nat_window(&c->rank, dropped),
        stern_nat_window(&x, dropped), stern_nat_window(&y, dropped), &skipped);

    /*
     * A wrong guess may have taken a branch to 1 that is closed. The exact subtraction does not
     * always notice that, so it is checked first.
     */
    uint64_t above = (borrows | (uint64_t)c->borrow << length) >> 1;
    uint64_t forks = ~(above ^ bits);
    uint64_t closed = ~(c->paths->to[1][limb] >> shift);
    if ((borrows & forks & closed) != 0 || !try_to_skip(c, skipped, borrows & 1, below))
        return false;
    c->path[limb] |= borrows << shift;
    return true;
}

/* Chooses the digit of a piece that has only one, by trying each branch exactly. */
static void choose_digit(chooser *c, const span *s, int piece)
{
    const stern_vector *below = &s->below[piece];
    int64_t j = start_of(s, piece);

    if (c->borrow == stern_limbs_bit(c->paths->bits, j)) {
        /* As a packed count, 1 stands for all the paths from the borrow 0 below this digit. */
        uint64_t to_zero = stern_limbs_bit(c->paths->to[0], j);
        bool is_chosen =
            (to_zero != 0 && try_to_skip(c, 0, 0, below)) || try_to_skip(c, to_zero, 1, below);

        STERN_ASSERT(is_chosen);
    }
    c->path[j / GMP_NUMB_BITS] |= (mp_limb_t)c->borrow << j % GMP_NUMB_BITS;
}

/* Chooses all the digits of a span, from its top piece down. */
static bool choose_in(stern_context *cx, chooser *c, const span *s)
{
    for (int piece = s->pieces - 1; piece >= 0; piece--) {
        int64_t from = start_of(s, piece);
        int64_t to = start_of(s, piece + 1);

        if (to - from == 1) {
            choose_digit(c, s, piece);
        } else if (to - from > STERN_BLOCK_DIGITS || !guess_block(c, s, piece)) {
            stern_mark mark = cx->top;
            span part;

            if (!cut_span(cx, c->paths, &part, from, to, &s->below[piece]) ||
                !choose_in(cx, c, &part))
                return false;
            stern_release(cx, &mark);
        }
    }
    return true;
}

/*
 * Sets x to a uniformly random integer below the bound. It draws as many bits as the bound has, and
 * tries again if they are too large. Each try succeeds at least half of the time.
 */
static bool draw_below(stern_context *cx, stern_int *x, const stern_int *bound)
{
    mp_size_t size = bound->size;

    do {
        /* The work is one unit for each random byte, and 256 for the call to the host. */
        if (!stern_spend(cx, 8 * size + 256))
            return false;
        cx->host->random_bytes(cx->host_state, x->limbs, (size_t)size * sizeof(mp_limb_t));
        x->limbs[size - 1] &= GMP_NUMB_MAX >> (size * GMP_NUMB_BITS - stern_int_bits(bound));
        stern_nat_trim(x, size);
    } while (stern_nat_compare(x, bound) >= 0);
    return true;
}

/*
 * Lowers height, which starts as the width, to a position at which both counts exceed the rank. The
 * counts further up are sums of those two, so the path takes the first open branch at every fork
 * there. A height of more than a quarter of the width would save too little to be worth finding.
 */
static bool find_height(stern_context *cx, const stern_paths *paths, const stern_int *rank,
                        int64_t *height)
{
    mp_size_t limbs = 2 * rank->size + 1;

    for (bool is_enough = false; !is_enough && limbs <= paths->size / 4; limbs *= 2) {
        stern_mark mark = cx->top;
        stern_int counts[2];

        if (!stern_count_below(cx, paths, limbs, counts))
            return false;
        is_enough =
            stern_nat_compare(rank, &counts[0]) < 0 && stern_nat_compare(rank, &counts[1]) < 0;
        if (is_enough)
            *height = limbs * GMP_NUMB_BITS;
        stern_release(cx, &mark);
    }
    return true;
}

/* Takes the first open branch at each fork from the top down to this height. */
static void choose_first_above(chooser *c, int64_t height)
{
    for (int64_t j = c->paths->width - 1; j >= height; j--) {
        if (c->borrow == stern_limbs_bit(c->paths->bits, j))
            c->borrow = !stern_limbs_bit(c->paths->to[0], j);
        stern_limbs_flip_bit(c->path, j, c->borrow);
    }
}

bool stern_path_of_rank(stern_context *cx, const stern_paths *paths, const stern_int *rank,
                        mp_limb_t *path, bool *found)
{
    mp_limb_t at_bottom[2] = {1, 0};
    const stern_vector bottom = {{&at_bottom[0], &at_bottom[1]}, 1};
    chooser c = {.paths = paths, .path = path, .borrow = paths->top_borrow};
    stern_mark mark = cx->top;
    int64_t height = paths->width;
    span whole;

    STERN_ASSERT(paths->exist && (rank == NULL || !rank->negative));
    mpn_zero(path, paths->size);
    if (paths->width == 0) {
        /* The only path is the empty one. */
        *found = rank == NULL || rank->size == 0;
        return true;
    }
    if ((rank != NULL && !find_height(cx, paths, rank, &height)) ||
        !stern_nat_new(cx, &c.rank, stern_count_room(height)) ||
        !stern_nat_new(cx, &c.scratch, stern_count_room(height)) ||
        !cut_span(cx, paths, &whole, 0, height, &bottom))
        return false;
    choose_first_above(&c, height);

    stern_int count = count_of(&whole.below[whole.pieces], c.borrow);
    *found = rank == NULL || stern_nat_compare(rank, &count) < 0;
    if (*found) {
        if (rank != NULL)
            stern_nat_copy(&c.rank, rank);
        else if (!draw_below(cx, &c.rank, &count))
            return false;
        if (!choose_in(cx, &c, &whole))
            return false;
        STERN_ASSERT(c.rank.size == 0 && c.borrow == 0);
    }
    stern_release(cx, &mark);
    return true;
}
