#include "fuzz.h"

void check_refusal(void)
{
    CHECK(cx->status == STERN_MALFORMED || cx->status == STERN_INVALID ||
          cx->status == STERN_TOO_BIG);
    CHECK(strlen(cx->message) < 200);
    for (const char *c = cx->message; *c != '\0'; c++)
        CHECK(*c >= ' ' && *c <= '~');
}
