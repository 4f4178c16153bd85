/* A file that opens can be read to its end, and has the same terms when written out as stripped. */
#include "fuzz.h"

/* The file stripped needs an A-number even for an entry that had none. */
#define ANY_ID "A000001"

static stern_text write_stripped(stern_rows *rows, char *start)
{
    char *at = start;

    for (int64_t rank = 0; next_row(rows); rank++) {
        stern_text decimal;

        CHECK(rows->row[1].int64 == rank || rows->row[1].int64 == 0);
        rank = rows->row[1].int64;
        if (rank == 0)
            at = append_text(append_text(at, text_of("\n")),
                             rows->row[0].type == STERN_NULL ? text_of(ANY_ID) : rows->row[0].text);

        stern_mark mark = cx->top;
        CHECK(stern_int_to_text(cx, &rows->row[3].integer, &decimal));
        at = append_text(append_text(at, text_of(",")), decimal);
        stern_release(cx, &mark);
    }
    return (stern_text){start, (size_t)(at - start)};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    check_round_trip((stern_text){(const char *)data, size}, stern_oeis_terms, write_stripped);
    return 0;
}
