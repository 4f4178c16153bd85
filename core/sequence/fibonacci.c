/*
 * Computes F(j) and F(j+1) from the top bit of j down, by F(2k) = F(k) (2 F(k+1) - F(k)) and
 * F(2k+1) = F(k)^2 + F(k+1)^2. GMP has this function only for mpz, which the core cannot use.
 */
#include "sequence/fibonacci.h"

#include "sequence/term.h"

bool stern_fibonacci_pair(stern_context *cx, stern_int f[2], int64_t j)
{
    mp_size_t room = stern_count_room(j);
    stern_int even; /* F(2k) */
    stern_int odd;  /* F(2k+1) */
    stern_int scratch;
    int bits = 0;

    if (!stern_nat_new(cx, &f[0], room) || !stern_nat_new(cx, &f[1], room) ||
        !stern_nat_new(cx, &even, room) || !stern_nat_new(cx, &odd, room) ||
        !stern_nat_new(cx, &scratch, room))
        return false;
    stern_nat_set_limb(&f[1], 1);
    while (j >> bits != 0)
        bits++;

    while (bits-- > 0) {
        stern_nat_add(&scratch, &f[1], &f[1]);
        stern_nat_subtract(&scratch, &scratch, &f[0]);
        if (!stern_nat_multiply(cx, &even, &f[0], &scratch) ||
            !stern_nat_multiply(cx, &odd, &f[0], &f[0]) ||
            !stern_nat_multiply(cx, &scratch, &f[1], &f[1]))
            return false;
        stern_nat_add(&odd, &odd, &scratch);

        if ((j >> bits & 1) == 0) {
            stern_nat_copy(&f[0], &even);
            stern_nat_copy(&f[1], &odd);
        } else {
            stern_nat_copy(&f[0], &odd);
            stern_nat_add(&f[1], &even, &odd);
        }
    }
    return true;
}
