/*
 * The text around a list of digits that is pasted from source code. In np.array([1, 0],
 * dtype=np.int8) that is everything but "1, 0". docs/integers.md lists the accepted forms.
 */
#ifndef STERN_SOURCE_LIST_H
#define STERN_SOURCE_LIST_H

#include "text/element_types.h"

#define STERN_NO_LENGTH (-1)
#define STERN_NAMED_LENGTH (-2) /* The length is a name, as in Go's [N]int8{1, 0}. */

/* This records what the text around a list says about the list. */
typedef struct stern_list_frame {
    int32_t
        closing; /* This is the bracket after the digits, or STERN_END_OF_TEXT if there is none. */
    int64_t length; /* This is the length that the list's type states, or one of the two above. */
    stern_digit_range range; /* The element type holds these digits. */
    bool is_in_call;
    bool may_have_dtype;
} stern_list_frame;

/*
 * Steps to just after the bracket that opens a list. If the text does not start in a known way, the
 * reader does not move, and the frame has no closing bracket.
 */
stern_list_frame stern_open_list(stern_reader *reader);

/*
 * Steps over the closing bracket and all that may follow it. Returns whether the text ends there.
 */
bool stern_close_list(stern_reader *reader, stern_list_frame *frame);

/*
 * Returns a sentence that says why a list cannot continue at this position, or NULL. is_closed says
 * whether the position is after the closing bracket.
 */
const char *stern_hint_for_list(stern_reader at, bool is_closed);

#endif
