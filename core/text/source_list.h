/* What stands around and among a list's digits in source code, as in docs/integers.md. */
#ifndef STERN_SOURCE_LIST_H
#define STERN_SOURCE_LIST_H

#include "text/characters.h"

#define STERN_NO_LENGTH (-1)
#define STERN_NAMED_LENGTH (-2)

typedef struct stern_list_frame {
    int32_t closing; /* the bracket after the digits, or STERN_END_OF_TEXT if there is none */
    int64_t length;  /* as its type states it */
    bool is_in_call;
    bool may_have_dtype;
} stern_list_frame;

/* Steps over padding and comments, and tells if there were any. */
bool stern_skip_comments(stern_reader *reader);

/* Steps to the first digit, or stays at the start if the text opens in no known way. */
stern_list_frame stern_open_list(stern_reader *reader);

/* From the closing bracket, steps over all that may follow. False if that is not the whole text. */
bool stern_close_list(stern_reader *reader, const stern_list_frame *frame);

/* Why a list cannot go on as it does here, among its digits or after them; or NULL. */
const char *stern_hint_for_list(stern_reader at, bool is_closed);

#endif
