/* That the core keeps to GMP's manual, which forbids operands of no limbs. */
#include "support.h"

/* The tests build natural.c again, with a check before each call that could get such an operand. */
static mp_size_t checked(mp_size_t size)
{
    CHECK(size > 0);
    return size;
}

#undef mpn_cmp
#undef mpn_add
#undef mpn_sub
#define mpn_cmp(a, b, size) __MPN(cmp)(a, b, checked(size))
#define mpn_add(r, a, a_size, b, b_size) __MPN(add)(r, a, checked(a_size), b, checked(b_size))
#define mpn_sub(r, a, a_size, b, b_size) __MPN(sub)(r, a, checked(a_size), b, checked(b_size))

/* The linker then takes these definitions, and so every test of the core runs with the checks. */
#define cx its_cx
#include "arithmetic/natural.c" /* NOLINT(bugprone-suspicious-include) */
#undef cx

TEST(zero_never_reaches_gmp)
{
    stern_int r;

    CHECK(stern_nat_new(cx, &r, 2) && stern_nat_compare(small(0), small(0)) == 0);
    for (int64_t a = 0; a < 2; a++) {
        stern_nat_add(&r, small(0), small(a));
        CHECK(stern_nat_compare(&r, small(a)) == 0);
        stern_nat_subtract(&r, &r, small(0));
        CHECK(stern_nat_compare(&r, small(a)) == 0);
    }
}
