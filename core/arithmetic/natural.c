/* Arithmetic on GMP's mpn layer. natural.h has the conventions and each function's contract. */
#include "arithmetic/natural.h"

#include <float.h>

enum {
    /* For operands of fewer limbs than this in all, GMP keeps its scratch memory on the stack. */
    HEAP_SCRATCH_THRESHOLD = 1024,
    /* GMP 6.2 takes under 4 limbs of scratch for each limb of its operands. This adds a margin. */
    SCRATCH_PER_LIMB = 5,
    /* A GMP call cannot be stopped, so long quotients are found this many limbs at a time. */
    QUOTIENT_BLOCK = 1 << 15,
    /* Beyond operands of this many limbs, a product's cost for each limb grows only slowly. */
    MAX_WORK_PER_LIMB = 256
};

/*
 * GMP puts each scratch buffer of up to 32 KiB on the stack. For some pairs of unequal lengths it
 * nests enough of them to overflow a thread's stack of 128 KiB, so such work is given to it in
 * parts.
 */
enum {
    /* GMP needs little stack if either factor, or the quotient, has at most this many limbs. */
    SHALLOW_LIMBS = 384,
    /* A buffer of more limbs than this is on the heap. */
    MAX_STACK_LIMBS = 4096
};

/* Tells whether x keeps the rule that the top limb is never zero. */
static bool is_trimmed(const stern_int *x)
{
    return x->size == 0 || (x->size > 0 && x->limbs[x->size - 1] != 0);
}

int stern_nat_compare(const stern_int *a, const stern_int *b)
{
    STERN_ASSERT(is_trimmed(a) && is_trimmed(b));
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    return a->size == 0 ? 0 : mpn_cmp(a->limbs, b->limbs, a->size);
}

int64_t stern_nat_bits_apart(const stern_int *a, const stern_int *b)
{
    for (mp_size_t size = stern_larger(a->size, b->size); size > 0; size--) {
        mp_limb_t differing = stern_nat_limb(a, size - 1) ^ stern_nat_limb(b, size - 1);

        if (differing != 0)
            return size * GMP_NUMB_BITS - __builtin_clzll(differing);
    }
    return 0;
}

void stern_nat_copy(stern_int *r, const stern_int *a)
{
    stern_nat_shift_limbs(r, a, 0);
}

void stern_nat_shift_limbs(stern_int *r, const stern_int *a, mp_size_t limbs)
{
    STERN_ASSERT(is_trimmed(a) && limbs >= 0);
    if (a->size == 0) {
        r->size = 0;
        return;
    }
    mpn_copyd(r->limbs + limbs, a->limbs, a->size);
    if (limbs > 0)
        mpn_zero(r->limbs, limbs);
    r->size = a->size + limbs;
}

/* Finishes r after an operation that wrote size limbs and returned a carry. */
static void append_carry(stern_int *r, mp_size_t size, mp_limb_t carry)
{
    r->limbs[size] = carry;
    r->size = size + (carry != 0);
}

void stern_nat_shift_left(stern_int *r, const stern_int *a, int64_t bits)
{
    mp_size_t limbs = bits / GMP_NUMB_BITS;
    unsigned shift = (unsigned)(bits % GMP_NUMB_BITS);

    STERN_ASSERT(is_trimmed(a) && bits >= 0);
    stern_assert_room(r, a->size + limbs + 1);

    /* GMP does not allow a shift by 0 bits. */
    if (a->size == 0 || shift == 0) {
        stern_nat_shift_limbs(r, a, limbs);
        return;
    }
    append_carry(r, a->size + limbs, mpn_lshift(r->limbs + limbs, a->limbs, a->size, shift));
    if (limbs > 0)
        mpn_zero(r->limbs, limbs);
}

void stern_nat_shift_right(stern_int *r, const stern_int *a, int64_t bits)
{
    const stern_int kept = stern_nat_slice(a, bits / GMP_NUMB_BITS, a->size);
    unsigned shift = (unsigned)(bits % GMP_NUMB_BITS);

    stern_assert_room(r, a->size);
    if (kept.size > 0 && shift == 0)
        mpn_copyi(r->limbs, kept.limbs, kept.size);
    else if (kept.size > 0)
        mpn_rshift(r->limbs, kept.limbs, kept.size, shift);
    stern_nat_trim(r, kept.size);
}

void stern_nat_add(stern_int *r, const stern_int *a, const stern_int *b)
{
    const stern_int *longer = a->size >= b->size ? a : b;
    const stern_int *shorter = a->size >= b->size ? b : a;

    STERN_ASSERT(is_trimmed(a) && is_trimmed(b));
    stern_assert_room(r, longer->size + 1);
    if (shorter->size == 0)
        stern_nat_copy(r, longer);
    else
        append_carry(r, longer->size,
                     mpn_add(r->limbs, longer->limbs, longer->size, shorter->limbs, shorter->size));
}

void stern_nat_increment(stern_int *x)
{
    append_carry(x, x->size, x->size == 0 ? 1 : mpn_add_1(x->limbs, x->limbs, x->size, 1));
}

void stern_nat_subtract(stern_int *r, const stern_int *a, const stern_int *b)
{
    STERN_ASSERT(stern_nat_compare(a, b) >= 0);
    if (b->size == 0) {
        stern_nat_copy(r, a);
        return;
    }
    mpn_sub(r->limbs, a->limbs, a->size, b->limbs, b->size);
    stern_nat_trim(r, a->size);
}

void stern_nat_move_by_power(stern_int *x, int64_t power, bool down)
{
    mp_size_t limb = power / GMP_NUMB_BITS;
    mp_limb_t bit = (mp_limb_t)1 << power % GMP_NUMB_BITS;
    mp_size_t size = stern_larger(x->size, limb) + 1;

    STERN_ASSERT(power >= 0 && (!down || stern_int_bits(x) > power));
    for (mp_size_t k = x->size; k < size; k++)
        x->limbs[k] = 0;
    if (down)
        mpn_sub_1(x->limbs + limb, x->limbs + limb, size - limb, bit);
    else
        mpn_add_1(x->limbs + limb, x->limbs + limb, size - limb, bit);
    stern_nat_trim(x, size);
}

void stern_int_difference(stern_int *r, const stern_int *a, const stern_int *b)
{
    r->negative = stern_nat_compare(a, b) < 0;
    stern_nat_subtract(r, r->negative ? b : a, r->negative ? a : b);
}

int stern_int_compare(const stern_int *a, const stern_int *b)
{
    if (a->negative != b->negative)
        return a->negative ? -1 : 1;
    return a->negative ? stern_nat_compare(b, a) : stern_nat_compare(a, b);
}

void stern_int_add(stern_int *r, const stern_int *a, const stern_int *b)
{
    stern_assert_room(r, stern_larger(a->size, b->size) + 1);
    if (a->negative != b->negative) {
        stern_int_difference(r, a->negative ? b : a, a->negative ? a : b);
        return;
    }
    r->negative = a->negative;
    stern_nat_add(r, a, b);
}

void stern_int_add_small(stern_int *r, const stern_int *a, int b)
{
    mp_limb_t magnitude = (mp_limb_t)(b < 0 ? -b : b);
    const stern_int small = {&magnitude, b != 0, b < 0};

    stern_int_add(r, a, &small);
}

bool stern_int_clone(stern_context *cx, stern_int *r, const stern_int *a, mp_size_t spare)
{
    const stern_int original = *a; /* r may be a */

    if (!stern_nat_new(cx, r, original.size + spare))
        return false;
    stern_nat_copy(r, &original);
    r->negative = original.negative;
    return true;
}

double stern_nat_to_double(const stern_int *x)
{
    int64_t dropped = stern_int_bits(x) - GMP_NUMB_BITS;

    if (dropped <= 0)
        return (double)stern_nat_limb(x, 0);

    /* The lowest bit stands for all the dropped ones, so that the conversion sees no false tie. */
    mp_limb_t top = stern_nat_window(x, dropped) | ((int64_t)mpn_scan1(x->limbs, 0) < dropped);
    double value = (double)top * (double)((mp_limb_t)1 << dropped % GMP_NUMB_BITS);

    for (int64_t k = dropped / GMP_NUMB_BITS; k > 0 && value <= DBL_MAX; k--)
        value *= 0x1p64;
    return value;
}

void stern_nat_multiply_limb(stern_int *r, const stern_int *a, mp_limb_t b)
{
    stern_assert_room(r, a->size + 1);
    if (a->size == 0 || b == 0)
        r->size = 0;
    else
        append_carry(r, a->size, mpn_mul_1(r->limbs, a->limbs, a->size, b));
}

void stern_nat_add_multiple(stern_int *r, const stern_int *a, mp_limb_t b)
{
    STERN_ASSERT(r->limbs != a->limbs);
    stern_assert_room(r, stern_larger(r->size, a->size) + 1);
    if (a->size == 0)
        return;
    mp_size_t size = stern_larger(r->size, a->size) + 1;
    for (mp_size_t k = r->size; k < size; k++)
        r->limbs[k] = 0;

    mp_limb_t carry = mpn_addmul_1(r->limbs, a->limbs, a->size, b);
    mpn_add_1(r->limbs + a->size, r->limbs + a->size, size - a->size, carry);
    stern_nat_trim(r, size);
}

bool stern_check_headroom(stern_context *cx, mp_size_t limbs)
{
    stern_mark mark = cx->top;

    if (stern_new_limbs(cx, limbs) == NULL)
        return false;
    stern_release(cx, &mark);
    return true;
}

/*
 * Accounts for the work and the scratch memory of multiplying a limbs by b limbs, or of a division
 * of that size. The work is one unit for each pair of limbs, until GMP's faster methods take over.
 */
static bool prepare_product(stern_context *cx, mp_size_t a, mp_size_t b)
{
    int64_t work_per_limb = stern_smaller(stern_smaller(a, b), MAX_WORK_PER_LIMB);

    return stern_spend(cx, stern_larger(a, b) * work_per_limb) &&
           (a + b < HEAP_SCRATCH_THRESHOLD || stern_check_headroom(cx, SCRATCH_PER_LIMB * (a + b)));
}

/* Writes the product of a and a shorter b, which is not 0, to r. Does not trim it. */
static bool multiply_limbs(stern_context *cx, mp_limb_t *r, const mp_limb_t *a, mp_size_t a_size,
                           const stern_int *b)
{
    /* GMP takes a much longer factor in parts, with a buffer that is four times as long as b. */
    bool is_deep = b->size > SHALLOW_LIMBS && 4 * b->size <= MAX_STACK_LIMBS;
    mp_size_t part = is_deep && a_size > 2 * b->size ? b->size : a_size;
    mp_size_t size = part + a_size % part;

    if (!prepare_product(cx, size, b->size))
        return false;
    mpn_mul(r, a, size, b->limbs, b->size);
    if (size == a_size)
        return true;

    stern_mark mark = cx->top;
    mp_limb_t *product = stern_new_limbs(cx, 2 * part);
    for (; size < a_size; size += part) {
        if (product == NULL || !prepare_product(cx, part, part))
            return false;
        mpn_mul(product, a + size, part, b->limbs, part);
        mpn_add(r + size, product, 2 * part, r + size, part);
    }
    stern_release(cx, &mark);
    return true;
}

bool stern_nat_multiply(stern_context *cx, stern_int *r, const stern_int *a, const stern_int *b)
{
    const stern_int *longer = a->size >= b->size ? a : b;
    const stern_int *shorter = a->size >= b->size ? b : a;

    STERN_ASSERT(is_trimmed(a) && is_trimmed(b));
    STERN_ASSERT(shorter->size == 0 || (r->limbs != a->limbs && r->limbs != b->limbs));
    stern_assert_room(r, a->size + b->size);
    r->size = 0;
    if (shorter->size == 0)
        return true;
    if (!multiply_limbs(cx, r->limbs, longer->limbs, longer->size, shorter))
        return false;
    stern_nat_trim(r, a->size + b->size);
    return true;
}

/* Returns how many of the remaining limbs of a quotient to find in one call to GMP. */
static mp_size_t quotient_block(mp_size_t remaining, mp_size_t divisor_size)
{
    mp_size_t block = stern_smaller(remaining, QUOTIENT_BLOCK);

    /* GMP multiplies a short quotient by the rest of the divisor, which may need a deep stack. */
    bool has_deep_product =
        block < divisor_size && stern_smaller(block, divisor_size - block) <= MAX_STACK_LIMBS;
    bool copies_long_operands =
        divisor_size > MAX_STACK_LIMBS / 4 && divisor_size + block <= MAX_STACK_LIMBS;

    return has_deep_product || copies_long_operands ? stern_smaller(block, SHALLOW_LIMBS) : block;
}

bool stern_nat_divide(stern_context *cx, stern_int *quotient, stern_int *x,
                      const stern_int *divisor)
{
    STERN_ASSERT(divisor->size > 0 && is_trimmed(divisor) && is_trimmed(x));
    STERN_ASSERT((x->size == 0 || quotient->limbs != x->limbs) &&
                 quotient->limbs != divisor->limbs);
    quotient->size = 0;
    if (x->size < divisor->size)
        return true;

    /*
     * This is long division in blocks, from the top. Each round divides the remainder so far and
     * the next limbs of x, and writes limbs start to end of the quotient. After the first round,
     * limb end already belongs to the previous block. GMP writes a 0 there, so it is restored.
     */
    mp_size_t top = x->size - divisor->size;
    mp_size_t end = top;
    do {
        mp_size_t start = end - quotient_block(end, divisor->size);
        mp_limb_t overwritten = end < top ? quotient->limbs[end] : 0;

        if (!prepare_product(cx, divisor->size + end - start, end - start + 1))
            return false;
        mpn_tdiv_qr(quotient->limbs + start, x->limbs + start, 0, x->limbs + start,
                    divisor->size + end - start, divisor->limbs, divisor->size);
        quotient->limbs[end] += overwritten;
        end = start;
    } while (end > 0);

    stern_nat_trim(quotient, top + 1);
    stern_nat_trim(x, divisor->size);
    return true;
}

bool stern_nat_residue(stern_context *cx, stern_int *r, const stern_int *a, bool negate,
                       int64_t bits)
{
    mp_size_t size = bits / GMP_NUMB_BITS + 1;

    STERN_ASSERT(bits >= 0 && r != a);
    if (!stern_nat_new(cx, r, size))
        return false;
    for (mp_size_t k = 0; k < size; k++)
        r->limbs[k] = stern_nat_limb(a, k);
    if (negate)
        mpn_neg(r->limbs, r->limbs, size);
    r->limbs[size - 1] &= ((mp_limb_t)1 << bits % GMP_NUMB_BITS) - 1;
    stern_nat_trim(r, size);
    return true;
}

bool stern_nat_power_of_two(stern_context *cx, stern_int *r, int64_t k)
{
    mp_size_t size = stern_limbs_for(k + 1);

    STERN_ASSERT(k >= 0);
    if (!stern_nat_new(cx, r, size))
        return false;
    mpn_zero(r->limbs, size);
    r->limbs[size - 1] = (mp_limb_t)1 << k % GMP_NUMB_BITS;
    r->size = size;
    return true;
}

bool stern_nat_ones(stern_context *cx, stern_int *r, int64_t bits)
{
    mp_limb_t limb = 1;
    const stern_int one = {&limb, 1, false};

    /* 2^bits - 1 is -1 modulo 2^bits. */
    return stern_nat_residue(cx, r, &one, true, bits);
}
