/*
 * Converting between the text of a representation and its masks.
 *
 * For speed, the conversions handle eight digits at once, and use a word of flags between the two
 * forms. Such a word has one byte for each character, and the byte is 1 or 0.
 */
#include "text/signs.h"

#include "text/bytes.h"

/* This has bit k set in byte k. A product with it adds up eight copies, each shifted by 9 more. */
#define DIAGONAL UINT64_C(0x8040201008040201)

/*
 * Packs a word of flags into eight bits. The flag of the first character becomes the highest bit.
 */
static uint64_t pack_flags(uint64_t flags)
{
    return (flags * DIAGONAL) >> 56;
}

/* Reverses pack_flags for the lowest eight bits. */
static uint64_t unpack_flags(mp_limb_t bits)
{
    return (((bits & 0xFF) * DIAGONAL) >> 7) & STERN_IN_EACH_BYTE(1);
}

/* Returns flags for the bytes that equal c. The result is right only if every byte is ASCII. */
static uint64_t bytes_equal_to(uint64_t word, char c)
{
    uint64_t differences = word ^ STERN_IN_EACH_BYTE(c);

    /* Adding 0x7F sets the top bit of every byte that is not zero. */
    return (~(differences + STERN_IN_EACH_BYTE(0x7F)) >> 7) & STERN_IN_EACH_BYTE(1);
}

/* Returns eight characters, given flags for the digits that are 1 and for those that are -1. */
static uint64_t characters_of(uint64_t plus, uint64_t minus, const char *alphabet)
{
    return STERN_IN_EACH_BYTE(alphabet[1]) + plus * (uint64_t)(alphabet[2] - alphabet[1]) +
           minus * (uint64_t)(alphabet[0] - alphabet[1]);
}

/* Reads one limb of each mask from up to eight words of text. Returns 0 if the text is valid. */
static uint64_t scan_limb(mp_limb_t *plus_limb, mp_limb_t *minus_limb, const char *text,
                          size_t words, const char *alphabet)
{
    mp_limb_t pluses = 0;
    mp_limb_t minuses = 0;
    uint64_t strays = 0;

    for (size_t k = 0; k < words; k++) {
        uint64_t word = stern_load_eight(text + 8 * k);
        uint64_t plus = bytes_equal_to(word, alphabet[2]);
        uint64_t minus = bytes_equal_to(word, alphabet[0]);

        /* The characters are valid if they are ASCII and the flags reproduce them. */
        strays |= word ^ characters_of(plus, minus, alphabet);
        strays |= word & STERN_IN_EACH_BYTE(0x80);
        pluses = pluses << 8 | pack_flags(plus);
        minuses = minuses << 8 | pack_flags(minus);
    }
    *plus_limb = pluses;
    *minus_limb = minuses;
    return strays;
}

bool stern_scan_signs(stern_signs *signs, const char *text, const char *alphabet)
{
    mp_size_t top = signs->width / GMP_NUMB_BITS;
    size_t first_digits = (size_t)(signs->width % GMP_NUMB_BITS);
    size_t first_words = (first_digits + 7) / 8;
    char padded[GMP_NUMB_BITS];

    /* The digits of the top limb are padded with leading zeros to a whole number of words. */
    stern_store_eight(padded, STERN_IN_EACH_BYTE(alphabet[1]));
    memcpy(padded + 8 * first_words - first_digits, text, first_digits);
    text += first_digits;

    uint64_t strays = 0;
    for (mp_size_t k = top - 1; k >= 0; k--, text += GMP_NUMB_BITS)
        strays |= scan_limb(&signs->plus[k], &signs->minus[k], text, 8, alphabet);
    strays |= scan_limb(&signs->plus[top], &signs->minus[top], padded, first_words, alphabet);
    return strays == 0;
}

bool stern_signs_to_text(stern_context *cx, const stern_signs *signs, const char *alphabet,
                         stern_value *text)
{
    /* Words are written from the end, so the last one may start up to 7 bytes before the text. */
    char *margin = stern_allocate(cx, (size_t)signs->width + 8);

    /* With a local copy, the compiler knows that writing the text cannot change the alphabet. */
    const char letters[3] = {alphabet[0], alphabet[1], alphabet[2]};

    if (margin == NULL)
        return false;

    char *start = margin + 8;
    char *at = start + signs->width;
    for (mp_size_t k = 0; at > start; k++) {
        mp_limb_t plus = signs->plus[k];
        mp_limb_t minus = signs->minus[k];

        for (int word = 0; word < 8 && at > start; word++, plus >>= 8, minus >>= 8) {
            at -= 8;
            stern_store_eight(at, characters_of(unpack_flags(plus), unpack_flags(minus), letters));
        }
    }
    *text = stern_text_value(start, signs->width);
    return true;
}

bool stern_signs_of_digits(stern_context *cx, stern_signs *signs, stern_digits digits)
{
    if (!stern_signs_new(cx, signs, (int64_t)digits.count))
        return false;
    mpn_zero(signs->plus, stern_mask_size(signs->width));
    mpn_zero(signs->minus, stern_mask_size(signs->width));
    for (size_t j = 0; j < digits.count; j++) {
        int digit = digits.data[digits.count - 1 - j];

        STERN_ASSERT(digit >= -1 && digit <= 1);
        signs->plus[j / GMP_NUMB_BITS] |= (mp_limb_t)(digit > 0) << (j % GMP_NUMB_BITS);
        signs->minus[j / GMP_NUMB_BITS] |= (mp_limb_t)(digit < 0) << (j % GMP_NUMB_BITS);
    }
    return true;
}

/*
 * Sets digit k from the bit of the masks that bit[k] selects. The loop has a fixed length and no
 * branch, so that compilers turn it into vector instructions.
 */
static void spread_sixteen(int16_t *restrict digits, uint16_t plus, uint16_t minus,
                           const uint16_t *restrict bit)
{
    for (int k = 0; k < 16; k++)
        digits[k] = (int16_t)(((plus & bit[k]) != 0) - ((minus & bit[k]) != 0));
}

bool stern_signs_to_digits(stern_context *cx, const stern_signs *signs, stern_first first,
                           stern_value *list)
{
    size_t count = (size_t)signs->width;
    size_t groups = (count + 15) / 16;
    int16_t *digits = stern_allocate_array(cx, 16 * groups, sizeof *digits);
    bool ascends = first == STERN_LSB_FIRST;
    uint16_t bit[16];

    if (digits == NULL)
        return false;
    for (int k = 0; k < 16; k++)
        bit[k] = (uint16_t)(1 << (ascends ? k : 15 - k));
    for (size_t group = 0; group < groups; group++) {
        size_t limb = 16 * group / GMP_NUMB_BITS;
        size_t shift = 16 * group % GMP_NUMB_BITS;

        spread_sixteen(digits + 16 * (ascends ? group : groups - 1 - group),
                       (uint16_t)(signs->plus[limb] >> shift),
                       (uint16_t)(signs->minus[limb] >> shift), bit);
    }

    /* The highest group is padded with zeros, which the list leaves out. */
    *list = (stern_value){.type = STERN_DIGITS,
                          .digits = {ascends ? digits : digits + 16 * groups - count, count}};
    return true;
}

void stern_reverse_digits(int16_t *digits, size_t count)
{
    for (size_t k = 0; k < count / 2; k++) {
        int16_t kept = digits[k];

        digits[k] = digits[count - 1 - k];
        digits[count - 1 - k] = kept;
    }
}
