/* Failing, and being stoppable. */
#ifndef STERN_CONTEXT_H
#define STERN_CONTEXT_H

#include <stdio.h>

#include "stern.h"

#ifdef __MINGW_PRINTF_FORMAT
#define STERN_PRINTF_FORMAT __MINGW_PRINTF_FORMAT
#else
#define STERN_PRINTF_FORMAT printf
#endif

/* Keeps the first failure only, so a later one cannot hide its cause. */
void stern_record_failure(stern_context *cx, stern_status status, const char *hint,
                          const char *format, ...)
    __attribute__((cold, format(STERN_PRINTF_FORMAT, 4, 5)));

/* Records a failure and is false, in a way that analysers can see. */
#define STERN_FAIL(cx, status, hint, ...)                                                          \
    (stern_record_failure(cx, status, hint, __VA_ARGS__), false)

bool stern_poll(stern_context *cx);

/* Accounts for work, and fails if the host wants the call stopped. */
static inline bool stern_spend(stern_context *cx, int64_t work)
{
    cx->work += (uint64_t)work;
    return cx->work < STERN_WORK_PER_POLL || stern_poll(cx);
}

#endif
