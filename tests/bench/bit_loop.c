/*
 * The baseline: one addition a bit, on GMP, as in the paper's Algorithm 1. Reads decimal integers
 * and writes c(n) for each; the last line is the seconds that took, conversions included.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <gmp.h>

int main(void)
{
    clock_t start = clock();
    mpz_t n;
    mpz_t lower;
    mpz_t upper;

    mpz_inits(n, lower, upper, NULL);
    while (mpz_inp_str(n, stdin, 10) > 0) {
        mpz_set_ui(lower, 0);
        mpz_set_ui(upper, 1);
        for (size_t j = mpz_sizeinbase(n, 2); j-- > 0;)
            mpz_add(mpz_tstbit(n, j) ? lower : upper, lower, upper);
        mpz_out_str(stdout, 10, lower);
        putchar('\n');
    }
    mpz_clears(n, lower, upper, NULL);
    printf("%f\n", (double)(clock() - start) / CLOCKS_PER_SEC);
    return EXIT_SUCCESS;
}
