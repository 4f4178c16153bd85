/*
 * Arithmetic on integers of any size, in the memory of a context.
 *
 * These functions are thin wrappers around GMP's low-level mpn layer, which works in buffers that
 * the caller provides. GMP's mpz layer cannot hold our integers, because it allocates through
 * process-wide hooks that other extensions change.
 *
 * An integer is a stern_int: a sign, and an array of 64-bit words called limbs, least significant
 * first. Functions named stern_nat_ work on magnitudes. They ignore the signs of their operands,
 * and do not set the sign of a result that already exists. Functions named stern_int_ use signs.
 *
 * The number of limbs that were allocated for an integer is called its room. A stern_int does not
 * record its room. Unless a function allocates its result, the caller must provide the room that
 * the function's comment asks for, and sanitized test builds check that it has. The result may be
 * one of the operands, unless the comment says otherwise. A function that takes a context returns
 * false on failure.
 *
 * Zero has no limbs. GMP forbids operands of no limbs, so these functions handle zero themselves.
 */
#ifndef STERN_NATURAL_H
#define STERN_NATURAL_H

#include "arithmetic/checked_gmp.h"
#include "base/context.h"
#include "base/value.h"

_Static_assert(GMP_NUMB_BITS == 64, "stern needs a GMP with 64-bit limbs");

__extension__ typedef unsigned __int128 stern_double_limb;

/* Returns the number of limbs that hold this many bits. */
static inline mp_size_t stern_limbs_for(int64_t bits)
{
    return (bits + GMP_NUMB_BITS - 1) / GMP_NUMB_BITS;
}

/*
 * Allocates limbs, or returns NULL on failure. Every count follows from the sizes of integers that
 * are already in memory, or from a width that has been checked, so the product cannot overflow.
 */
static inline mp_limb_t *stern_new_limbs(stern_context *cx, mp_size_t count)
{
    STERN_ASSERT(count >= 0 && (size_t)count <= SIZE_MAX / sizeof(mp_limb_t));
    return stern_allocate(cx, (size_t)count * sizeof(mp_limb_t));
}

/* Returns buffer k of those that stern_new_buffers allocated with the same room. */
static inline mp_limb_t *stern_buffer(mp_limb_t *buffers, mp_size_t room, int k)
{
    return buffers + k * (room + STERN_RED_ZONE_LIMBS);
}

/*
 * Allocates count buffers of room limbs each, in one call for speed, or returns NULL on failure.
 * Sanitized builds put a red zone after each buffer.
 */
static inline mp_limb_t *stern_new_buffers(stern_context *cx, int count, mp_size_t room)
{
    mp_limb_t *buffers = stern_new_limbs(cx, count * (room + STERN_RED_ZONE_LIMBS));

    for (int k = 0; k < count && buffers != NULL; k++)
        stern_poison(stern_buffer(buffers, room, k) + room, STERN_RED_ZONE_LIMBS * sizeof *buffers);
    return buffers;
}

/* Asserts that x has room for this many limbs. Only a sanitized build can tell. */
static inline void stern_assert_room(const stern_int *x, mp_size_t room)
{
    stern_assert_usable(x->limbs, (size_t)room * sizeof(mp_limb_t));
}

/* Allocates x with the given room, and sets it to zero. */
static inline bool stern_nat_new(stern_context *cx, stern_int *x, mp_size_t room)
{
    *x = (stern_int){stern_new_limbs(cx, room), 0, false};
    return x->limbs != NULL;
}

/* Sets the size of x after its first size limbs have been written, dropping leading zero limbs. */
static inline void stern_nat_trim(stern_int *x, mp_size_t size)
{
    STERN_ASSERT(size >= 0);
    while (size > 0 && x->limbs[size - 1] == 0)
        size--;
    x->size = size;
}

/* Sets x to a value of one limb. x needs room for one limb even if the value is 0. */
static inline void stern_nat_set_limb(stern_int *x, mp_limb_t value)
{
    x->limbs[0] = value;
    x->size = value != 0;
}

/* Returns the number in limbs [from, to) of x. It shares the memory of x. */
static inline stern_int stern_nat_slice(const stern_int *x, mp_size_t from, mp_size_t to)
{
    STERN_ASSERT(from >= 0 && (from <= to || to >= x->size));
    from = stern_smaller(from, x->size);
    stern_int slice = {x->limbs + from, 0, false};
    stern_nat_trim(&slice, stern_smaller(to, x->size) - from);
    return slice;
}

/* Returns the number in these limbs, of which the top ones may be zero. It shares their memory. */
static inline stern_int stern_nat_of_limbs(mp_limb_t *limbs, mp_size_t size)
{
    stern_int x = {limbs, 0, false};

    stern_nat_trim(&x, size);
    return x;
}

/* Returns limb k of x, or 0 if x is not that long. */
static inline mp_limb_t stern_nat_limb(const stern_int *x, mp_size_t k)
{
    STERN_ASSERT(k >= 0);
    return k < x->size ? x->limbs[k] : 0;
}

/* Returns the lesser of x and most. */
static inline mp_limb_t stern_nat_clamp(const stern_int *x, mp_limb_t most)
{
    return x->size > 1 || stern_nat_limb(x, 0) > most ? most : stern_nat_limb(x, 0);
}

/* Returns the 64 bits of x from this position up. */
static inline mp_limb_t stern_nat_window(const stern_int *x, int64_t position)
{
    mp_size_t k = position / GMP_NUMB_BITS;
    unsigned shift = (unsigned)(position % GMP_NUMB_BITS);

    STERN_ASSERT(position >= 0);

    /* The upper limb is shifted in two steps, because a shift by 64 would be undefined. */
    return stern_nat_limb(x, k) >> shift | stern_nat_limb(x, k + 1) << 1 << (63 - shift);
}

/*
 * Returns the number of one bits in x. It adds the bits in groups of 2, 4 and 8, and then sums the
 * bytes with a multiplication. A portable x86 build may not use the popcount instruction, and this
 * is faster than the library call that __builtin_popcountll then becomes.
 */
static inline int64_t stern_count_ones(mp_limb_t x)
{
    x -= x >> 1 & UINT64_C(0x5555555555555555);
    x = (x & UINT64_C(0x3333333333333333)) + (x >> 2 & UINT64_C(0x3333333333333333));
    x = (x + (x >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F);
    return (int64_t)(x * UINT64_C(0x0101010101010101) >> 56);
}

/* Returns one bit of an array of limbs. The position must lie inside the array. */
static inline unsigned stern_limbs_bit(const mp_limb_t *limbs, int64_t position)
{
    STERN_ASSERT(position >= 0);
    return limbs[(uint64_t)position / GMP_NUMB_BITS] >> (uint64_t)position % GMP_NUMB_BITS & 1;
}

/* Inverts one bit of an array of limbs if flip is 1, and does nothing if it is 0. */
static inline void stern_limbs_flip_bit(mp_limb_t *limbs, int64_t position, mp_limb_t flip)
{
    STERN_ASSERT(position >= 0 && flip <= 1);
    limbs[(uint64_t)position / GMP_NUMB_BITS] ^= flip << (uint64_t)position % GMP_NUMB_BITS;
}

/* Sets the bits at the positions from start up to, but not including, end. */
static inline void stern_limbs_set_bits(mp_limb_t *limbs, int64_t start, int64_t end)
{
    while (start < end) {
        int64_t shift = start % GMP_NUMB_BITS;
        int64_t count = stern_smaller(end - start, GMP_NUMB_BITS - shift);
        mp_limb_t ones = GMP_NUMB_MAX >> (GMP_NUMB_BITS - count);

        limbs[start / GMP_NUMB_BITS] |= ones << shift;
        start += count;
    }
}

/* Returns one bit of x, or 0 if x is not that long. */
static inline unsigned stern_nat_bit(const stern_int *x, int64_t position)
{
    mp_size_t limb = position / GMP_NUMB_BITS;

    STERN_ASSERT(position >= 0);
    return limb < x->size && (x->limbs[limb] >> (position % GMP_NUMB_BITS) & 1);
}

/* Returns a negative number if a < b, 0 if a = b, and a positive number if a > b. */
int stern_nat_compare(const stern_int *a, const stern_int *b);

/* Returns how many low bits must be dropped from a and b to make them equal. */
int64_t stern_nat_bits_apart(const stern_int *a, const stern_int *b);

/* Exchanges two integers, together with their memory. */
static inline void stern_int_swap(stern_int *a, stern_int *b)
{
    stern_int kept = *a;

    *a = *b;
    *b = kept;
}

/* Sets r to a, which needs a->size limbs. */
void stern_nat_copy(stern_int *r, const stern_int *a);

/* Sets r to a * 2^(64 * limbs), which needs a->size + limbs limbs. */
void stern_nat_shift_limbs(stern_int *r, const stern_int *a, mp_size_t limbs);

/* Sets r to a * 2^bits, which needs a->size + bits / 64 + 1 limbs. */
void stern_nat_shift_left(stern_int *r, const stern_int *a, int64_t bits);

/* Sets r to a / 2^bits, rounded down, which needs a->size limbs. */
void stern_nat_shift_right(stern_int *r, const stern_int *a, int64_t bits);

/* Sets r to a + b, which needs one limb more than the longer operand. */
void stern_nat_add(stern_int *r, const stern_int *a, const stern_int *b);

/* Adds 1 to x, which needs one limb more than it uses. */
void stern_nat_increment(stern_int *x);

/* Sets r to a - b, which needs a->size limbs. a must be at least b. */
void stern_nat_subtract(stern_int *r, const stern_int *a, const stern_int *b);

/*
 * Moves x up or down by 2^power. To move down, x must be at least 2^power. x needs one limb more
 * than it uses, and at least as many limbs as 2^power has.
 */
void stern_nat_move_by_power(stern_int *x, int64_t power, bool down);

/* Sets r to |a| - |b|, which may be negative. It needs as many limbs as the longer operand. */
void stern_int_difference(stern_int *r, const stern_int *a, const stern_int *b);

/* Sets r to the signed sum a + b, which needs one limb more than the longer operand. */
void stern_int_add(stern_int *r, const stern_int *a, const stern_int *b);

/* Does the same for a small b, which counts as an operand of one limb. */
void stern_int_add_small(stern_int *r, const stern_int *a, int b);

/* Returns -x, which shares the memory of x. */
static inline stern_int stern_int_negated(stern_int x)
{
    x.negative = !x.negative && x.size > 0;
    return x;
}

/* Allocates r with room for a and this many spare limbs, and copies a to it with its sign. */
bool stern_int_clone(stern_context *cx, stern_int *r, const stern_int *a, mp_size_t spare);

/* Returns the double that is nearest to |x|, or infinity if |x| is too large. */
double stern_nat_to_double(const stern_int *x);

/* Sets r to a * b, which needs a->size + 1 limbs. */
void stern_nat_multiply_limb(stern_int *r, const stern_int *a, mp_limb_t b);

/* Adds a * b to r, which needs one limb more than the longer of r and a. r must not be a. */
void stern_nat_add_multiple(stern_int *r, const stern_int *a, mp_limb_t b);

/*
 * GMP aborts the process if it gets no scratch memory. This takes that many limbs from the host and
 * frees them again, so that a shortage becomes an ordinary failure before GMP is called.
 */
bool stern_check_headroom(stern_context *cx, mp_size_t limbs);

/* Sets r to a * b, which needs a->size + b->size limbs. r must not be a or b. */
bool stern_nat_multiply(stern_context *cx, stern_int *r, const stern_int *a, const stern_int *b);

/* Does the same for signed integers. */
static inline bool stern_int_multiply(stern_context *cx, stern_int *r, const stern_int *a,
                                      const stern_int *b)
{
    r->negative = a->negative != b->negative && a->size > 0 && b->size > 0;
    return stern_nat_multiply(cx, r, a, b);
}

/*
 * Divides x by a divisor that is not 0, and replaces x with the remainder. The quotient needs
 * x->size - divisor->size + 1 limbs, and must not be one of the operands.
 */
bool stern_nat_divide(stern_context *cx, stern_int *quotient, stern_int *x,
                      const stern_int *divisor);

/*
 * Allocates r and sets it to |a| mod 2^bits, or to -|a| mod 2^bits if negate is true. The latter is
 * the two's complement of |a|. All the bits / 64 + 1 limbs of r are written, including leading
 * zeros, so the caller may use them as a bit mask.
 */
bool stern_nat_residue(stern_context *cx, stern_int *r, const stern_int *a, bool negate,
                       int64_t bits);

/* Allocates r and sets it to 2^k. */
bool stern_nat_power_of_two(stern_context *cx, stern_int *r, int64_t k);

/* Allocates r and sets it to 2^bits - 1. Its limbs are written as in stern_nat_residue. */
bool stern_nat_ones(stern_context *cx, stern_int *r, int64_t bits);

#endif
