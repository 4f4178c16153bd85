/* Terms, counts and matrices of single machine words. */
#include "sequence/word_matrix.h"

/* Above this width, f(n,i) of a word could overflow: c(n) < 2^44. */
#define MAX_WORD_WIDTH (1 << 19)

/* Over half a word, entries stay below 2^23, so one product acts on a pair of them at once. */
#define P(first, second) ((first) | UINT64_C(second) << 32)

/* Entry b is c(256 - b) and c(b). It and the next are the columns of the matrix of the byte b. */
/* clang-format off */
static const uint64_t columns[257] = {
    P( 1, 0), P( 8, 1), P( 7, 1), P(13, 2), P( 6, 1), P(17, 3), P(11, 2), P(16, 3),
    P( 5, 1), P(19, 4), P(14, 3), P(23, 5), P( 9, 2), P(22, 5), P(13, 3), P(17, 4),
    P( 4, 1), P(19, 5), P(15, 4), P(26, 7), P(11, 3), P(29, 8), P(18, 5), P(25, 7),
    P( 7, 2), P(24, 7), P(17, 5), P(27, 8), P(10, 3), P(23, 7), P(13, 4), P(16, 5),
    P( 3, 1), P(17, 6), P(14, 5), P(25, 9), P(11, 4), P(30,11), P(19, 7), P(27,10),
    P( 8, 3), P(29,11), P(21, 8), P(34,13), P(13, 5), P(31,12), P(18, 7), P(23, 9),
    P( 5, 2), P(22, 9), P(17, 7), P(29,12), P(12, 5), P(31,13), P(19, 8), P(26,11),
    P( 7, 3), P(23,10), P(16, 7), P(25,11), P( 9, 4), P(20, 9), P(11, 5), P(13, 6),
    P( 2, 1), P(13, 7), P(11, 6), P(20,11), P( 9, 5), P(25,14), P(16, 9), P(23,13),
    P( 7, 4), P(26,15), P(19,11), P(31,18), P(12, 7), P(29,17), P(17,10), P(22,13),
    P( 5, 3), P(23,14), P(18,11), P(31,19), P(13, 8), P(34,21), P(21,13), P(29,18),
    P( 8, 5), P(27,17), P(19,12), P(30,19), P(11, 7), P(25,16), P(14, 9), P(17,11),
    P( 3, 2), P(16,11), P(13, 9), P(23,16), P(10, 7), P(27,19), P(17,12), P(24,17),
    P( 7, 5), P(25,18), P(18,13), P(29,21), P(11, 8), P(26,19), P(15,11), P(19,14),
    P( 4, 3), P(17,13), P(13,10), P(22,17), P( 9, 7), P(23,18), P(14,11), P(19,15),
    P( 5, 4), P(16,13), P(11, 9), P(17,14), P( 6, 5), P(13,11), P( 7, 6), P( 8, 7),
    P( 1, 1), P( 7, 8), P( 6, 7), P(11,13), P( 5, 6), P(14,17), P( 9,11), P(13,16),
    P( 4, 5), P(15,19), P(11,14), P(18,23), P( 7, 9), P(17,22), P(10,13), P(13,17),
    P( 3, 4), P(14,19), P(11,15), P(19,26), P( 8,11), P(21,29), P(13,18), P(18,25),
    P( 5, 7), P(17,24), P(12,17), P(19,27), P( 7,10), P(16,23), P( 9,13), P(11,16),
    P( 2, 3), P(11,17), P( 9,14), P(16,25), P( 7,11), P(19,30), P(12,19), P(17,27),
    P( 5, 8), P(18,29), P(13,21), P(21,34), P( 8,13), P(19,31), P(11,18), P(14,23),
    P( 3, 5), P(13,22), P(10,17), P(17,29), P( 7,12), P(18,31), P(11,19), P(15,26),
    P( 4, 7), P(13,23), P( 9,16), P(14,25), P( 5, 9), P(11,20), P( 6,11), P( 7,13),
    P( 1, 2), P( 6,13), P( 5,11), P( 9,20), P( 4, 9), P(11,25), P( 7,16), P(10,23),
    P( 3, 7), P(11,26), P( 8,19), P(13,31), P( 5,12), P(12,29), P( 7,17), P( 9,22),
    P( 2, 5), P( 9,23), P( 7,18), P(12,31), P( 5,13), P(13,34), P( 8,21), P(11,29),
    P( 3, 8), P(10,27), P( 7,19), P(11,30), P( 4,11), P( 9,25), P( 5,14), P( 6,17),
    P( 1, 3), P( 5,16), P( 4,13), P( 7,23), P( 3,10), P( 8,27), P( 5,17), P( 7,24),
    P( 2, 7), P( 7,25), P( 5,18), P( 8,29), P( 3,11), P( 7,26), P( 4,15), P( 5,19),
    P( 1, 4), P( 4,17), P( 3,13), P( 5,22), P( 2, 9), P( 5,23), P( 3,14), P( 4,19),
    P( 1, 5), P( 3,16), P( 2,11), P( 3,17), P( 1, 6), P( 2,13), P( 1, 7), P( 1, 8),
    P( 0, 1),
};
/* clang-format on */

static inline uint64_t first_of(uint64_t pair)
{
    return (uint32_t)pair;
}

static inline uint64_t second_of(uint64_t pair)
{
    return pair >> 32;
}

static inline uint64_t byte_times_column(uint64_t bits, uint64_t column)
{
    return first_of(column) * columns[bits & 0xFF] + second_of(column) * columns[(bits & 0xFF) + 1];
}

/* Of the matrix of the lowest 32 bits. */
static inline uint64_t column_of_half(uint64_t bits, unsigned number)
{
    uint64_t column = byte_times_column(bits >> 8, columns[(bits & 0xFF) + number]);

    return byte_times_column(bits >> 24, byte_times_column(bits >> 16, column));
}

/* The row is held second first, so that the top half of each product is a dot product. */
static inline uint64_t row_times_byte(uint64_t row, uint64_t bits)
{
    return second_of(row * columns[bits & 0xFF]) << 32 |
           second_of(row * columns[(bits & 0xFF) + 1]);
}

stern_word_matrix stern_matrix_of_word(uint64_t word)
{
    const uint64_t high[2] = {column_of_half(word >> 32, 0), column_of_half(word >> 32, 1)};
    stern_word_matrix m;

    for (unsigned k = 0; k < 2; k++) {
        uint64_t low = column_of_half(word, k);

        m.at[0][k] = first_of(high[0]) * first_of(low) + first_of(high[1]) * second_of(low);
        m.at[1][k] = second_of(high[0]) * first_of(low) + second_of(high[1]) * second_of(low);
    }
    return m;
}

uint64_t stern_c_word(uint64_t n)
{
    uint64_t row = second_of(columns[n >> 56]) << 32 | second_of(columns[(n >> 56) + 1]);
    uint64_t column = column_of_half(n, 0);

    row = row_times_byte(row_times_byte(row_times_byte(row, n >> 48), n >> 40), n >> 32);
    return second_of(row) * first_of(column) + first_of(row) * second_of(column);
}

int64_t stern_bsd_count_word(int64_t n, int64_t i)
{
    uint64_t magnitude = n < 0 ? -(uint64_t)n : (uint64_t)n;

    if (i < 0 || i > MAX_WORD_WIDTH)
        return -1;
    if (n == 0)
        return 1;
    if (i < 64)
        return magnitude >> i != 0 ? 0 : (int64_t)stern_c_word(((uint64_t)1 << i) - magnitude);

    uint64_t count = stern_c_word(-magnitude);
    if (i > 64)
        count += (uint64_t)(i - 64) * stern_c_word(magnitude);
    return (int64_t)count;
}
