/*
 * Converts integers between binary and decimal.
 *
 * The decimal form is an array of chunks, most significant first. A chunk is one digit in base
 * 10^16. Reading makes an integer from chunks, and writing does the opposite.
 *
 * A short number, called a piece, is converted one chunk at a time. That takes quadratic time, so a
 * longer number is split at a power of ten into a high and a low half, and each half is converted
 * recursively. Reading computes high * power + low. Writing divides by the power, which gives the
 * high half as the quotient and the low half as the remainder.
 *
 * For example, 100 chunks are halved twice, into pieces of 25 chunks. That takes two levels of
 * powers: 10^(16 * 25) at level 0, and its square at level 1. A power of ten is also a multiple of
 * a large power of two, so about 30% of its limbs are zero. Those are left out of the arithmetic.
 *
 * Computing the powers is a good part of the cost, and the rows of a query tend to have similar
 * lengths. If the host provides a stern_memo, the powers are kept there for the next row.
 *
 * GMP's own conversions use the same method. We do not call them for long numbers because they
 * cannot be cancelled, they take half a second at our limit, and they bypass the host's allocator.
 */
#include "arithmetic/radix.h"

#include "arithmetic/natural.h"
#include "base/check.h"

enum {
    MAX_LEVELS = 14,
    /* The powers for fewer levels than this are so cheap that they are not kept in the memo. */
    LEAST_KEPT_LEVELS = 3
};

_Static_assert(STERN_CHUNKS_FOR(STERN_MAX_BITS) <= STERN_PIECE_CHUNKS << MAX_LEVELS,
               "too few levels");

/*
 * A plan for splitting a number. Level k splits off the low piece * 2^k chunks. Its power of ten is
 * power[k] followed by zero_limbs[k] limbs of zeros.
 */
typedef struct halving {
    int levels;
    size_t piece; /* the most chunks in a piece */
    stern_int power[MAX_LEVELS];
    mp_size_t zero_limbs[MAX_LEVELS];
} halving;

/* A plan in the memo, followed by the limbs of its powers. */
typedef struct kept_halving {
    halving plan;
    mp_limb_t limbs[];
} kept_halving;

/* The memo keeps a plan for each direction, because a query often reads and writes unlike sizes. */
typedef enum direction {
    READING,
    WRITING
} direction;

/* A chunk takes less than 7/8 of a limb. The extra limbs are slack for sums and products. */
static mp_size_t room_for_chunks(size_t count)
{
    return (mp_size_t)(count * 7 / 8 + 3);
}

/* Sets x to the value of a few chunks, by Horner's rule. */
static void read_piece(stern_int *x, const uint64_t *chunks, size_t count)
{
    mp_size_t size = 1;

    x->limbs[0] = count == 0 ? 0 : chunks[0];
    for (size_t k = 1; k < count; k++) {
        mp_limb_t top = mpn_mul_1(x->limbs, x->limbs, size, STERN_CHUNK_BASE);

        STERN_ASSERT(chunks[k] < STERN_CHUNK_BASE);
        x->limbs[size] = top + mpn_add_1(x->limbs, x->limbs, size, chunks[k]);
        size += x->limbs[size] != 0;
    }
    stern_nat_trim(x, size);
}

/*
 * Multiplies a chunk by 2^STERN_CHUNK_BITS, and divides the product by the base. The quotient is
 * returned as a carry, and is at most 0.91 times the old chunk. The remainder replaces the chunk.
 * The quotient may be 1 too small, so the remainder may be up to 1.01 times the base.
 */
static uint64_t shift_chunk(uint64_t *chunk)
{
    const uint64_t ratio =
        (uint64_t)(((stern_double_limb)1 << (64 + STERN_CHUNK_BITS)) / STERN_CHUNK_BASE);
    uint64_t carry = (uint64_t)((stern_double_limb)*chunk * ratio >> 64);

    *chunk = (*chunk << STERN_CHUNK_BITS) - carry * STERN_CHUNK_BASE;
    return carry;
}

/*
 * Writes x as exactly count chunks, with leading zeros, by Horner's rule in the chunks' own base.
 * Until the last loop, a carry moves only one place, and a chunk may reach 12 times the base. The
 * chunks thus do not wait for each other, which is several times faster than repeated division.
 */
static void write_piece(const stern_int *x, uint64_t *chunks, size_t count)
{
    const uint64_t mask = (UINT64_C(1) << STERN_CHUNK_BITS) - 1;
    size_t first = count;
    uint64_t carry;

    for (int64_t slice = stern_int_bits(x) / STERN_CHUNK_BITS; slice >= 0; slice--) {
        carry = stern_nat_window(x, slice * STERN_CHUNK_BITS) & mask;
        for (size_t k = count; k-- > first;) {
            uint64_t next = shift_chunk(&chunks[k]);

            chunks[k] += carry;
            carry = next;
        }
        STERN_ASSERT(first > 0 || carry == 0);
        if (first > 0)
            chunks[--first] = carry;
    }
    carry = 0;
    for (size_t k = count; k-- > 0; carry /= STERN_CHUNK_BASE) {
        carry += k >= first ? chunks[k] : 0;
        chunks[k] = carry % STERN_CHUNK_BASE;
    }
    STERN_ASSERT(carry == 0);
}

/* Computes the powers of a plan whose levels and piece are set. Each is the square of the last. */
static bool compute_powers(stern_context *cx, halving *plan)
{
    static const uint64_t one_then_zeros[STERN_PIECE_CHUNKS + 1] = {1};

    for (int k = 0; k < plan->levels; k++) {
        stern_int power;

        if (!stern_nat_new(cx, &power, room_for_chunks((plan->piece << k) + 1)))
            return false;
        if (k == 0)
            read_piece(&power, one_then_zeros, plan->piece + 1);
        else if (!stern_nat_multiply(cx, &power, &plan->power[k - 1], &plan->power[k - 1]))
            return false;

        mp_size_t zeros = (mp_size_t)(mpn_scan1(power.limbs, 0) / GMP_NUMB_BITS);
        plan->power[k] = stern_nat_slice(&power, zeros, power.size);
        plan->zero_limbs[k] = zeros + (k == 0 ? 0 : 2 * plan->zero_limbs[k - 1]);
    }
    return true;
}

/*
 * Copies a plan to a block of the memo, in place of the plan that was there. If the host has no
 * memory for it, that is not a failure: the next row just computes the powers again.
 */
static void keep_powers(const stern_context *cx, const halving *plan, void **block)
{
    size_t limbs = 0;

    for (int k = 0; k < plan->levels; k++)
        limbs += (size_t)plan->power[k].size;

    kept_halving *kept =
        cx->host->allocate(cx->memo->host_state, sizeof *kept + limbs * sizeof(mp_limb_t));
    if (kept == NULL)
        return;
    kept->plan = *plan;
    for (int k = plan->levels - 1; k >= 0; k--) {
        limbs -= (size_t)plan->power[k].size;
        kept->plan.power[k].limbs = kept->limbs + limbs;
        stern_nat_copy(&kept->plan.power[k], &plan->power[k]);
    }
    if (*block != NULL)
        cx->host->release(cx->memo->host_state, *block);
    *block = kept;
}

/* Makes a plan for a number of count chunks, or takes a suitable one from the memo. */
static bool plan_halving(stern_context *cx, halving *plan, size_t count, direction way)
{
    plan->levels = 0;
    plan->piece = count;
    while (plan->piece > STERN_PIECE_CHUNKS) {
        plan->piece = (plan->piece + 1) / 2;
        plan->levels++;
    }
    STERN_ASSERT(plan->levels <= MAX_LEVELS);
    if (plan->levels < LEAST_KEPT_LEVELS || cx->memo == NULL)
        return compute_powers(cx, plan);

    const kept_halving *kept = cx->memo->blocks[way];
    if (kept != NULL && kept->plan.piece == plan->piece && kept->plan.levels >= plan->levels) {
        *plan = kept->plan;
        return true;
    }
    if (!compute_powers(cx, plan))
        return false;
    keep_powers(cx, plan, &cx->memo->blocks[way]);
    return true;
}

/* Returns the highest level that splits count chunks, or -1 if they are a single piece. */
static int level_for(const halving *plan, size_t count)
{
    int level = plan->levels - 1;

    while (level >= 0 && plan->piece << level >= count)
        level--;
    return level;
}

/* Sets x, which needs room_for_chunks(count) limbs, to the value of the chunks. */
static bool read_halves(stern_context *cx, const halving *plan, stern_int *x,
                        const uint64_t *chunks, size_t count)
{
    int level = level_for(plan, count);

    if (level < 0) {
        read_piece(x, chunks, count);
        return true;
    }

    size_t low_count = plan->piece << level;
    size_t high_count = count - low_count;
    stern_mark mark = cx->top;
    stern_int half;

    if (!stern_nat_new(cx, &half, room_for_chunks(low_count)) ||
        !read_halves(cx, plan, &half, chunks, high_count) ||
        !stern_nat_multiply(cx, x, &half, &plan->power[level]) ||
        !read_halves(cx, plan, &half, chunks + high_count, low_count))
        return false;
    stern_nat_shift_limbs(x, x, plan->zero_limbs[level]);
    stern_nat_add(x, x, &half);
    stern_release(cx, &mark);
    return true;
}

bool stern_int_from_chunks(stern_context *cx, stern_chunks chunks, stern_int *x)
{
    if (chunks.count > STERN_CHUNKS_FOR(STERN_MAX_BITS))
        return stern_fail_too_many_bits(cx, "an integer");
    if (!stern_nat_new(cx, x, room_for_chunks(chunks.count)))
        return false;

    stern_mark mark = cx->top;
    halving plan;
    if (!plan_halving(cx, &plan, chunks.count, READING) ||
        !read_halves(cx, &plan, x, chunks.data, chunks.count))
        return false;
    stern_release(cx, &mark);
    return true;
}

/* Writes x as exactly count chunks, with leading zeros. Destroys x. */
static bool write_halves(stern_context *cx, const halving *plan, stern_int *x, uint64_t *chunks,
                         size_t count)
{
    int level = level_for(plan, count);

    if (level < 0) {
        write_piece(x, chunks, count);
        return true;
    }

    size_t low_count = plan->piece << level;
    size_t high_count = count - low_count;

    /* Where the power has zero limbs, the limbs of x already belong to the remainder. */
    mp_size_t zeros = stern_smaller(plan->zero_limbs[level], x->size);
    stern_int upper = stern_nat_slice(x, zeros, x->size);
    stern_mark mark = cx->top;
    stern_int high;

    if (!stern_nat_new(cx, &high, room_for_chunks(high_count)) ||
        !stern_nat_divide(cx, &high, &upper, &plan->power[level]) ||
        !write_halves(cx, plan, &high, chunks, high_count))
        return false;
    stern_release(cx, &mark);

    /* upper shares the memory of x, so the division has left the low half there. */
    stern_nat_trim(x, zeros + upper.size);
    return write_halves(cx, plan, x, chunks + high_count, low_count);
}

bool stern_int_to_chunks(stern_context *cx, const stern_int *x, stern_chunks *chunks)
{
    int64_t bits = stern_int_bits(x);

    if (bits > STERN_MAX_BITS)
        return stern_fail_too_many_bits(cx, "an integer");

    size_t count = STERN_CHUNKS_FOR((size_t)bits);
    uint64_t *data = stern_allocate_array(cx, count, sizeof *data);
    stern_mark mark = cx->top;
    stern_int copy;
    halving plan;

    if (data == NULL || !stern_int_clone(cx, &copy, x, 0) ||
        !plan_halving(cx, &plan, count, WRITING) || !write_halves(cx, &plan, &copy, data, count))
        return false;
    stern_release(cx, &mark);

    /* The count was an upper bound, so there may be leading zeros to drop. */
    *chunks = (stern_chunks){data, count};
    for (; chunks->count > 1 && chunks->data[0] == 0; chunks->count--)
        chunks->data++;
    return true;
}
