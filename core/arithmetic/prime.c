/*
 * The Baillie-PSW test, which GMP provides. See Robert Baillie and Samuel S. Wagstaff, Jr., "Lucas
 * pseudoprimes", Mathematics of Computation 35 (1980), 1391-1417.
 */
#include <stdlib.h>

#include "arithmetic/natural.h"
#include "base/check.h"

enum {
    /* GMP follows Baillie-PSW with one Miller-Rabin round for each repetition beyond this many. */
    REPETITIONS = 24,

    /*
     * GMP's largest buffer is a table of up to 128 powers of the size of n. The fixed part is so
     * large that a host gives it back to malloc, and does not keep it in a pool.
     */
    SCRATCH_PER_LIMB = 192,
    FIXED_SCRATCH_LIMBS = 2048,

    /* The work of a test is one of these factors times the cube of the number of limbs. */
    WORK_FOR_ANY = 8,
    WORK_FOR_A_PRIME = 160
};

/*
 * This asks the library that is loaded, which may be older than the header that we were built with.
 */
static bool check_gmp(stern_context *cx)
{
    char *point;
    long major = strtol(gmp_version, &point, 10);

    return major > 6 || (major == 6 && strtol(point + 1, NULL, 10) >= 2) ||
           STERN_FAIL(cx, STERN_INVALID, "Install GMP 6.2 or later.",
                      "GMP %.16s does not have the Baillie-PSW test", gmp_version);
}

bool stern_is_probable_prime(stern_context *cx, const stern_int *n, stern_value *result)
{
    *result = stern_int64_value(false);
    if (n->negative || n->size == 0)
        return true;
    if (!stern_check_bits(cx, n, STERN_MAX_PRIME_BITS) || !check_gmp(cx))
        return false;

    /* GMP cannot be stopped, so the host is polled before a long call, and after it. */
    int64_t cube = (int64_t)n->size * n->size * n->size;
    if (!stern_spend(cx, WORK_FOR_ANY * cube) ||
        !stern_check_headroom(cx, FIXED_SCRATCH_LIMBS + SCRATCH_PER_LIMB * n->size))
        return false;

    mpz_t view;
    result->int64 = mpz_probab_prime_p(mpz_roinit_n(view, n->limbs, n->size), REPETITIONS) != 0;
    return result->int64 == 0 || stern_spend(cx, WORK_FOR_A_PRIME * cube);
}
