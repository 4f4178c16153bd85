/*
 * This file reads IN lists, and finds out which of them need to be read only once. Without that, a
 * query like this one would read the whole list for each row of t:
 *
 *     SELECT * FROM t, stern_series(t.a, t.a + 3) WHERE n IN (SELECT k FROM big);
 *
 * SQLite builds an uncorrelated list once for the statement. It rebuilds a correlated list before
 * every xFilter, provided that no other term follows the lists. It does not tell us which kind we
 * have, but we can observe it. The list has its own cursor, which stays where we left it unless the
 * list is rebuilt.
 *
 * So we leave that cursor at a random member, and check at the next scan whether the expected
 * member follows. A rebuilt list of m members passes this check with a probability of at most 1/m.
 * We treat a list as constant once these probabilities multiply to 2^-64, which is also the risk
 * that we accept for a collision of rowids.
 */
#include "lists.h"

#include "stern_assert.h"

/* This is roughly the nanoseconds that it takes to fetch one member from SQLite and convert it. */
#define WORK_PER_MEMBER 100

#define ENOUGH_BITS 64

/* A list with no more members than this is as quick to read again as to check. */
#define MIN_WATCHED_MEMBERS 16

/* The cursor is left within this many members of the start. Four checks are then enough. */
#define MAX_WATCHED_MEMBERS (1 << 16)

/* SQLite does not document this behaviour, so on an untested version every list is read again. */
#define FIRST_UNCHECKED_VERSION 3055000

sqlite3_value *stern_sqlite_member(stern_context *cx, const stern_plan_term *term,
                                   sqlite3_value *value, bool is_first)
{
#if SQLITE_VERSION_NUMBER >= STERN_SQLITE_WITH_LISTS
    if (term->is_list) {
        if (!stern_sqlite_spend(cx, WORK_PER_MEMBER))
            return NULL;

        sqlite3_value *member;
        int rc =
            is_first ? sqlite3_vtab_in_first(value, &member) : sqlite3_vtab_in_next(value, &member);

        if (rc != SQLITE_OK && rc != SQLITE_DONE)
            stern_sqlite_fail_for_memory(cx);
        return rc == SQLITE_OK ? member : NULL;
    }
#endif
    (void)cx;
    (void)term;
    return is_first ? value : NULL;
}

size_t stern_sqlite_count_members(stern_context *cx, const stern_plan_term *term,
                                  sqlite3_value *value, size_t most)
{
    size_t count = 0;

    while (count < most && stern_sqlite_member(cx, term, value, count == 0) != NULL)
        count++;
    return count;
}

void stern_sqlite_end_watch(stern_list_watch *watch)
{
    sqlite3_value_free(watch->expected);
    watch->expected = NULL;
}

bool stern_sqlite_list_is_constant(stern_context *cx, stern_list_watch *watch,
                                   const stern_plan_term *term, sqlite3_value *value)
{
    if (watch->expected != NULL) {
        sqlite3_value *next = stern_sqlite_member(cx, term, value, false);

        watch->may_vary = next == NULL || !stern_sqlite_values_are_identical(watch->expected, next);
        if (!watch->may_vary)
            watch->bits += watch->bits_per_check;
        stern_sqlite_end_watch(watch);
    }
    return watch->bits >= ENOUGH_BITS;
}

void stern_sqlite_watch_list(stern_context *cx, stern_list_watch *watch,
                             const stern_plan_term *term, sqlite3_value *value)
{
    STERN_ASSERT(term->is_list && watch->expected == NULL);
    if (watch->may_vary || sqlite3_libversion_number() >= FIRST_UNCHECKED_VERSION)
        return;
    if (watch->bits_per_check == 0) {
        size_t count = stern_sqlite_count_members(cx, term, value, MAX_WATCHED_MEMBERS + 1);

        watch->may_vary = count <= MIN_WATCHED_MEMBERS;
        if (watch->may_vary)
            return;

        /* The first member is never the expected one, so this is floor(log2(count - 1)). */
        watch->bits_per_check = 31 - __builtin_clz((unsigned)count - 1);
    }

    uint16_t random;
    sqlite3_randomness(sizeof random, &random);

    /* Fetch a random member, and then move the list's cursor back to just before it. */
    size_t before = 1 + random % (1U << watch->bits_per_check);
    stern_sqlite_count_members(cx, term, value, before);
    watch->expected = sqlite3_value_dup(stern_sqlite_member(cx, term, value, false));
    watch->may_vary = watch->expected == NULL;
    stern_sqlite_count_members(cx, term, value, before);
}
