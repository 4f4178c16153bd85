/* The rules that tell when an expression from another language would be misread. */
#include "text/dialects.h"

static bool is_same_position(stern_reader a, stern_reader b)
{
    return a.next == b.next && a.current == b.current;
}

void stern_note_literal(stern_dialect_clues *clues, const stern_literal *literal,
                        stern_reader start, stern_reader end)
{
    stern_reader after_digits = start;

    clues->has_suffix |= literal->has_suffix;
    clues->has_c_or_rust_suffix |= literal->has_suffix && !literal->is_bigint;
    if (literal->may_be_octal)
        stern_note_sighting(&clues->leading_zero, start);

    while (stern_is_digit(after_digits.current))
        stern_advance(&after_digits);
    clues->has_plain_literal |= is_same_position(after_digits, end);

    stern_reader after_letter = after_digits;
    stern_advance(&after_letter);
    if (stern_is_one_of(after_digits.current, "nul") && is_same_position(after_letter, end))
        stern_note_sighting(&clues->letter, after_digits);
}

bool stern_check_dialect(const stern_spelling *text, const stern_dialect_clues *clues)
{
    if (clues->has_suffix && clues->caret.is_seen)
        return stern_fail_spelling(text, clues->caret.at,
                                   "In a language with suffixes, ^ is XOR, which is not supported. "
                                   "For a power, leave out the suffix; for a variable, write * and "
                                   "its value.");
    if (clues->has_c_or_rust_suffix && clues->stars.is_seen)
        return stern_fail_spelling(text, clues->stars.at,
                                   "A language with these suffixes has no **. For a power, leave "
                                   "out the suffix; for a variable, write * and its value.");
    if ((clues->has_suffix || clues->has_shift) && clues->leading_zero.is_seen)
        return stern_fail_spelling(text, clues->leading_zero.at,
                                   "In a language with << or suffixes, a leading zero means octal. "
                                   "Write the number in decimal without it, or in hexadecimal.");

    /* The u in 6u+2 is a variable, but those in 6u+2u and in 1u << 31 are suffixes. */
    if (clues->letter.is_seen && clues->has_plain_literal && !clues->stars.is_seen &&
        !clues->has_shift)
        return stern_fail_spelling(text, clues->letter.at,
                                   "If that is a variable, write * and its value; if it is a "
                                   "suffix, leave it out.");
    return true;
}
