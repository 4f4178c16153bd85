/* The value, weight and digits of a representation, and the digit map. */
#include "digits/rep.h"

#include "arithmetic/natural.h"
#include "base/check.h"
#include "base/value.h"
#include "text/characters.h"

bool stern_check_rep(stern_context *cx, stern_text rep, const char *alphabet)
{
    if (!stern_check_length(cx, "the width of rep is", (int64_t)rep.size, STERN_MAX_WIDTH))
        return false;
    for (size_t k = 0; k < rep.size; k++) {
        char c = rep.data[k];

        if (c != alphabet[0] && c != alphabet[1] && c != alphabet[2]) {
            stern_reader rest =
                stern_read(cx, (stern_text){rep.data + k, rep.size - k}, STERN_UTF8);
            return STERN_FAIL(cx, STERN_MALFORMED, NULL,
                              "rep must have only the digits %c, %c and %c, but has %s at "
                              "position %zu",
                              alphabet[2], alphabet[1], alphabet[0], stern_quote(rest, false).text,
                              k + 1);
        }
    }
    return stern_spend(cx, 4 * (int64_t)rep.size);
}

/* The integer with a one bit wherever rep has this digit, and room for two such to be added. */
static bool positions_of(stern_context *cx, stern_int *x, stern_text rep, char digit)
{
    mp_size_t size = stern_limbs_for((int64_t)rep.size) + 2;

    if (!stern_nat_new(cx, x, size))
        return false;
    mpn_zero(x->limbs, size);
    for (size_t j = 0; j < rep.size; j++)
        x->limbs[j / GMP_NUMB_BITS] |= (mp_limb_t)(rep.data[rep.size - 1 - j] == digit)
                                       << j % GMP_NUMB_BITS;
    stern_nat_trim(x, size);
    return true;
}

bool stern_bsd_value(stern_context *cx, stern_text rep, stern_value *result)
{
    stern_int plus;
    stern_int minus;

    if (!stern_check_rep(cx, rep, STERN_BSD_ALPHABET) || !positions_of(cx, &plus, rep, '+') ||
        !positions_of(cx, &minus, rep, '-'))
        return false;
    stern_int_difference(&plus, &plus, &minus);
    *result = stern_integer_value(plus);
    return true;
}

bool stern_hyperbinary_value(stern_context *cx, stern_text rep, stern_value *result)
{
    stern_int ones;
    stern_int twos;

    if (!stern_check_rep(cx, rep, STERN_HYPERBINARY_ALPHABET) ||
        !positions_of(cx, &ones, rep, '1') || !positions_of(cx, &twos, rep, '2'))
        return false;
    stern_nat_add_multiple(&ones, &twos, 2);
    *result = stern_integer_value(ones);
    return true;
}

bool stern_bsd_weight(stern_context *cx, stern_text rep, stern_value *result)
{
    int64_t weight = 0;

    if (!stern_check_rep(cx, rep, STERN_BSD_ALPHABET))
        return false;
    for (size_t k = 0; k < rep.size; k++)
        weight += rep.data[k] != '0';
    *result = stern_int64_value(weight);
    return true;
}

bool stern_bsd_digits(stern_context *cx, stern_text rep, stern_value *result)
{
    if (!stern_check_rep(cx, rep, STERN_BSD_ALPHABET))
        return false;

    int16_t *digits = stern_allocate(cx, rep.size * sizeof *digits);
    if (digits == NULL)
        return false;
    for (size_t k = 0; k < rep.size; k++)
        digits[k] = (int16_t)stern_bsd_digit(rep.data[k]);
    *result = (stern_value){.type = STERN_DIGITS, .digits = {digits, rep.size}};
    return true;
}

static bool translate(stern_context *cx, stern_text rep, const char *from, const char *to,
                      stern_value *result)
{
    if (!stern_check_rep(cx, rep, from))
        return false;

    char *text = stern_allocate(cx, rep.size);
    if (text == NULL)
        return false;
    for (size_t k = 0; k < rep.size; k++)
        text[k] = to[(rep.data[k] == from[1]) + 2 * (rep.data[k] == from[2])];
    *result = stern_text_value(text, (int64_t)rep.size);
    return true;
}

bool stern_bsd_to_hyperbinary(stern_context *cx, stern_text rep, stern_value *result)
{
    return translate(cx, rep, STERN_BSD_ALPHABET, STERN_HYPERBINARY_ALPHABET, result);
}

bool stern_hyperbinary_to_bsd(stern_context *cx, stern_text rep, stern_value *result)
{
    return translate(cx, rep, STERN_HYPERBINARY_ALPHABET, STERN_BSD_ALPHABET, result);
}
