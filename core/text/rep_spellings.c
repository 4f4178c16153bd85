/* The ways to write a representation as text. */
#include "text/rep_spellings.h"

#include <string.h>

#include "base/check.h"
#include "text/characters.h"

bool stern_read_plain_rep(stern_context *cx, stern_text rep, const char *alphabet,
                          stern_signs *signs)
{
    if (!stern_check_length(cx, "the width of rep is", (int64_t)rep.size, STERN_MAX_WIDTH) ||
        !stern_signs_new(cx, signs, (int64_t)rep.size))
        return false;
    if (stern_scan_signs(signs, rep.data, alphabet))
        return true;

    size_t k = 0;
    while (memchr(alphabet, rep.data[k], 3) != NULL)
        k++;
    stern_reader rest = stern_read(cx, (stern_text){rep.data + k, rep.size - k}, STERN_UTF8);
    return STERN_FAIL(cx, STERN_MALFORMED, NULL,
                      "rep must have only the digits %c, %c and %c, but has %s at position %zu",
                      alphabet[2], alphabet[1], alphabet[0], stern_quote(rest, false).text, k + 1);
}
