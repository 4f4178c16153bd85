/*
 * GMP converts between bases in one call that cannot be stopped, and takes half a second at our
 * limit. Long decimals are therefore halved, by powers of ten, into pieces that it converts fast.
 */
#include "radix.h"

#include <string.h>

#include "check.h"
#include "natural.h"

enum {
    MAX_LEVELS = 8,
    WORK_PER_DIGIT = 32
};

_Static_assert(STERN_MAX_BITS / 3 < STERN_PIECE_DIGITS << MAX_LEVELS, "too few levels");

/* power[k] is 10^(piece_digits * 2^k) without its low zero_limbs[k] limbs, which are zero. */
typedef struct halving {
    int levels;
    size_t piece_digits;
    stern_int power[MAX_LEVELS];
    mp_size_t zero_limbs[MAX_LEVELS];
} halving;

/* With the slack that mpn_set_str and a product need. */
static mp_size_t room_for_digits(size_t count, int base)
{
    size_t bits = base == 2 ? count : base == 16 ? count * 4 : count * 10 / 3;
    return stern_limbs_for((int64_t)bits) + 3;
}

static bool prepare_piece(stern_context *cx, size_t digits)
{
    return stern_spend(cx, (int64_t)digits * WORK_PER_DIGIT) &&
           stern_nat_check_headroom(cx, room_for_digits(digits, 10));
}

static bool read_piece(stern_context *cx, stern_int *x, const unsigned char *digits, size_t count,
                       int base)
{
    if (base == 10 && !prepare_piece(cx, count))
        return false;
    stern_nat_trim(x, count == 0 ? 0 : mpn_set_str(x->limbs, digits, count, base));
    return true;
}

static bool power_of_ten(stern_context *cx, stern_int *power, size_t exponent)
{
    unsigned char *digits = stern_allocate(cx, exponent + 1);

    if (digits == NULL)
        return false;
    digits[0] = 1;
    memset(digits + 1, 0, exponent);
    return stern_nat_new(cx, power, room_for_digits(exponent + 1, 10)) &&
           read_piece(cx, power, digits, exponent + 1, 10);
}

static bool plan_halving(stern_context *cx, halving *plan, size_t digits)
{
    plan->levels = 0;
    for (plan->piece_digits = digits; plan->piece_digits > STERN_PIECE_DIGITS; plan->levels++)
        plan->piece_digits = (plan->piece_digits + 1) / 2;

    for (int k = 0; k < plan->levels; k++) {
        stern_int power;

        if (k == 0) {
            if (!power_of_ten(cx, &power, plan->piece_digits))
                return false;
        } else {
            const stern_int *root = &plan->power[k - 1];
            if (!stern_nat_new(cx, &power, 2 * root->size) ||
                !stern_nat_multiply(cx, &power, root, root))
                return false;
        }
        mp_size_t zeros = (mp_size_t)(mpn_scan1(power.limbs, 0) / GMP_NUMB_BITS);
        plan->power[k] = stern_nat_slice(&power, zeros, power.size);
        plan->zero_limbs[k] = zeros + (k == 0 ? 0 : 2 * plan->zero_limbs[k - 1]);
    }
    return true;
}

static bool read_halves(stern_context *cx, const halving *plan, int levels, stern_int *x,
                        const unsigned char *digits, size_t count)
{
    if (levels == 0)
        return read_piece(cx, x, digits, count, 10);

    int level = levels - 1;
    size_t low_count = plan->piece_digits << level;
    size_t high_count = count - low_count;
    stern_mark mark = cx->top;
    stern_int half;

    if (!stern_nat_new(cx, &half, room_for_digits(low_count, 10)) ||
        !read_halves(cx, plan, level, &half, digits, high_count) ||
        !stern_nat_multiply(cx, x, &half, &plan->power[level]) ||
        !read_halves(cx, plan, level, &half, digits + high_count, low_count))
        return false;
    stern_nat_shift_limbs(x, x, plan->zero_limbs[level]);
    stern_nat_add(x, x, &half);
    stern_release(cx, &mark);
    return true;
}

bool stern_nat_from_digits(stern_context *cx, stern_int *x, const unsigned char *digits,
                           size_t count, int base)
{
    if (!stern_nat_new(cx, x, room_for_digits(count, base)))
        return false;
    if (base != 10)
        return read_piece(cx, x, digits, count, base);

    stern_mark mark = cx->top;
    halving plan;
    if (!plan_halving(cx, &plan, count) || !read_halves(cx, &plan, plan.levels, x, digits, count))
        return false;
    stern_release(cx, &mark);
    return true;
}

static bool write_piece(stern_context *cx, stern_int *x, char *text, size_t count)
{
    stern_mark mark = cx->top;
    unsigned char *digits = stern_allocate(cx, (size_t)x->size * 20 + 1);

    if (digits == NULL || !prepare_piece(cx, count))
        return false;
    size_t length = x->size == 0 ? 0 : mpn_get_str(digits, 10, x->limbs, x->size);
    for (size_t k = 1; k <= count; k++)
        text[count - k] = (char)('0' + (k <= length ? digits[length - k] : 0));
    stern_release(cx, &mark);
    return true;
}

/* Writes exactly count digits, with leading zeros. Destroys x, and one limb past its end. */
static bool write_halves(stern_context *cx, const halving *plan, int levels, stern_int *x,
                         char *text, size_t count)
{
    if (levels == 0)
        return write_piece(cx, x, text, count);

    int level = levels - 1;
    size_t low_count = plan->piece_digits << level;
    size_t high_count = count - low_count;
    mp_size_t zeros = stern_min(plan->zero_limbs[level], x->size);
    stern_int upper = stern_nat_slice(x, zeros, x->size);
    stern_mark mark = cx->top;
    stern_int high;

    if (!stern_nat_new(cx, &high, upper.size + 1) ||
        !stern_nat_divide(cx, &high, &upper, &plan->power[level]) ||
        !write_halves(cx, plan, level, &high, text, high_count))
        return false;
    stern_release(cx, &mark);
    stern_nat_trim(x, zeros + upper.size);
    return write_halves(cx, plan, level, x, text + high_count, low_count);
}

bool stern_int_to_text(stern_context *cx, const stern_int *x, stern_text *text)
{
    if (stern_int_bits(x) > STERN_MAX_BITS)
        return stern_fail_too_many_bits(cx, "the result");

    /* log10(2) < 0.30103 */
    size_t count = (size_t)(stern_int_bits(x) * 30103 / 100000 + 1);
    char *buffer = stern_allocate(cx, count + 2);
    stern_mark mark = cx->top;
    stern_int copy;
    halving plan;

    if (buffer == NULL || !stern_nat_new(cx, &copy, x->size + 1))
        return false;
    stern_nat_copy(&copy, x);

    char *start = buffer + 1;
    char *end = start + count;
    if (!plan_halving(cx, &plan, count) ||
        !write_halves(cx, &plan, plan.levels, &copy, start, count))
        return false;
    stern_release(cx, &mark);

    while (*start == '0' && start + 1 < end)
        start++;
    if (x->negative)
        *--start = '-';
    *end = '\0';
    *text = (stern_text){start, (size_t)(end - start)};
    return true;
}
