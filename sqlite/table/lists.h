/*
 * Access to the IN lists that xFilter receives whole. A term that is not a list is treated as a
 * list whose only member is its value.
 */
#ifndef STERN_SQLITE_LISTS_H
#define STERN_SQLITE_LISTS_H

#include "plan_format.h"

/*
 * Returns the first member, or the one after the member returned last. Returns NULL at the end of
 * the list, and on failure.
 */
sqlite3_value *stern_sqlite_member(stern_context *cx, const stern_plan_term *term,
                                   sqlite3_value *value, bool is_first);

#define STERN_EACH_MEMBER(member, cx, term, value)                                                 \
    for (sqlite3_value * (member) = stern_sqlite_member(cx, term, value, true); (member) != NULL;  \
         (member) = stern_sqlite_member(cx, term, value, false))

/*
 * Counts the members, but stops at the given number. The list's cursor is left at the last one
 * counted.
 */
size_t stern_sqlite_count_members(stern_context *cx, const stern_plan_term *term,
                                  sqlite3_value *value, size_t most);

/* The evidence from a cursor's scans that a list is constant. Initialize it with zeros. */
typedef struct stern_list_watch {
    sqlite3_value *expected; /* the member that should come next, or NULL if no check is set up */
    int bits_per_check;      /* a rebuilt list passes a check with probability 2^-bits_per_check */
    int bits;                /* the sum of bits_per_check over the checks passed */
    bool may_vary;           /* whether we have stopped checking, and read the list at every scan */
    bool is_kept;            /* whether the list has proved constant, and has been read for good */
} stern_list_watch;

/*
 * Call stern_sqlite_list_is_constant before a scan reads the list. If it returns false, read the
 * list, and then call stern_sqlite_watch_list to set up the next check.
 */
bool stern_sqlite_list_is_constant(stern_context *cx, stern_list_watch *watch,
                                   const stern_plan_term *term, sqlite3_value *value);
void stern_sqlite_watch_list(stern_context *cx, stern_list_watch *watch,
                             const stern_plan_term *term, sqlite3_value *value);

void stern_sqlite_end_watch(stern_list_watch *watch);

#endif
