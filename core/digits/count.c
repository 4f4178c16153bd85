/*
 * Computes f(n,i), the number of representations of n of width i, from Stern's sequence c.
 *
 * This implements Laura Monroe, "Binary signed-digit integers and the Stern diatomic sequence",
 * Designs, Codes and Cryptography 89 (2021), arXiv:2108.11495. The results are numbered as in the
 * preprint LA-UR-21-25242. For 0 < |n| < 2^i:
 *
 *     Lemma 2      f(n,i) = f(-n,i)
 *     Theorem 6    f(n,i) = c(2^i - |n|)
 *     Theorem 19   f(n,i) = c(2^k - |n|) + (i - k) c(|n|)
 *
 * Theorem 19 needs only the terms of c below 2^k, so with it the time does not depend on i. The
 * paper takes k to be ceil(log2 |n|), but the formula also holds for every greater k up to i. We
 * choose the number of bits in the limbs of n, so that no limb has to be cut. If i is less than
 * that, we use Theorem 6.
 *
 * tests/core/paper.c has the paper's Algorithms 1 and 2, which compute the same counts bit by bit.
 * See "The main theorem" and "Errata" in docs/mathematics.md.
 */
#include "base/check.h"
#include "base/value.h"
#include "sequence/term.h"

bool stern_bsd_count(stern_context *cx, const stern_int *n, int64_t i, stern_value *result)
{
    int64_t k = n->size * GMP_NUMB_BITS;

    if (!stern_check_width(cx, i, INT64_MAX))
        return false;
    result->type = STERN_INTEGER;

    /* By the paper's Equations 1 and 2, f(0,i) = 1, and f(n,i) = 0 if n does not fit the width. */
    if (n->size == 0 || stern_int_bits(n) > i)
        return stern_int_from_int64(cx, n->size == 0 ? 1 : 0, &result->integer);

    if (i < k) {
        /* This is Theorem 6. 2^i - |n| is -|n| modulo 2^i. */
        stern_int mirror;
        return stern_nat_residue(cx, &mirror, n, true, i) &&
               stern_term_at(cx, &result->integer, &mirror);
    }

    /*
     * This is Theorem 19. Its two terms of c are the first column of the matrix of n, which
     * sequence/word_matrix.h defines. The count is the row (1, i - k) times that column.
     */
    return stern_terms_from(cx, &result->integer, 1, 1, (mp_limb_t)(i - k), n);
}
