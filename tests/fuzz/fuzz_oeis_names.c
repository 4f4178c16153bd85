/* A file that opens can be read to its end, and has the same names when written out as names. */
#include <locale.h>
#include <wchar.h>

#include "fuzz.h"

#define START_OF_LINE "\n%N A000001 "

/* Checks for a NUL or a line break, and has the C library check that the text is UTF-8. */
static void check_name(stern_text name)
{
    mbstate_t state = {0};
    wchar_t c;

    for (size_t k = 0, size; k < name.size; k += size) {
        size = mbrtowc(&c, name.data + k, name.size - k, &state);
        CHECK(size >= 1 && size <= 4 && c <= 0x10FFFF && c != '\n' && c != '\r');
    }
}

static stern_text write_names(stern_rows *rows, char *start)
{
    char *at = start;

    while (next_row(rows)) {
        check_name(rows->row[1].text);
        at = append_text(append_text(at, text_of(START_OF_LINE)), rows->row[1].text);
    }
    return (stern_text){start, (size_t)(at - start)};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    CHECK(MB_CUR_MAX > 1 || setlocale(LC_CTYPE, "C.UTF-8") != NULL);
    check_round_trip((stern_text){(const char *)data, size}, stern_oeis_names, write_names);
    return 0;
}
