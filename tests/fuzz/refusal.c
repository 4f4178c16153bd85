#include "fuzz.h"

void check_refusal(void)
{
    CHECK(cx->status == STERN_MALFORMED || cx->status == STERN_INVALID ||
          cx->status == STERN_TOO_BIG);
    CHECK(strlen(cx->message) < 200);
    for (const char *c = cx->message; *c != '\0'; c++)
        CHECK(*c >= ' ' && *c <= '~');
}

/* The rows of a file take at most twice its size, and this many bytes more. */
#define SLACK 32

char *append_text(char *at, stern_text text)
{
    memcpy(at, text.data, text.size);
    return at + text.size;
}

void check_round_trip(stern_text content, stern_rows *(*open)(stern_context *, stern_text),
                      stern_text (*write)(stern_rows *, char *))
{
    stern_rows *rows = open(cx, content);

    if (rows == NULL) {
        check_refusal();
    } else {
        size_t room = 2 * content.size + SLACK;
        char *memory = malloc(2 * room);

        CHECK(memory != NULL);
        stern_text once = write(rows, memory);
        rows = open(cx, once);
        CHECK(rows != NULL);
        stern_text twice = write(rows, memory + room);
        CHECK(once.size == twice.size && memcmp(once.data, twice.data, once.size) == 0);
        free(memory);
    }
    restart();
}
