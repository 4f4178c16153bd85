/* A test is a function that returns, or ends the process at its first failed check. */
#ifndef STERN_TEST_HARNESS_H
#define STERN_TEST_HARNESS_H

#include <stdio.h> /* before gmp.h, for its printing functions */
#include <stdlib.h>
#include <string.h>

#include "stern.h"

#define LENGTH(array) (sizeof(array) / sizeof(array)[0])

#define CHECK(condition) ((condition) ? (void)0 : test_failed(__FILE__, __LINE__, #condition))

#define TEST(name)                                                                                 \
    static void test_##name(void);                                                                 \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        test_register(#name, test_##name);                                                         \
    }                                                                                              \
    static void test_##name(void)

static inline _Noreturn void test_failed(const char *file, int line, const char *condition)
{
    (void)fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    abort();
}

void test_register(const char *name, void (*run)(void));

#endif
