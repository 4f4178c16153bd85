/* The collation bignum, and the notes that it leaves for cursors. collation.c explains them. */
#ifndef STERN_SQLITE_COLLATION_H
#define STERN_SQLITE_COLLATION_H

#include "host.h"

/* What the collation and the sets of one connection share. Each load of the extension makes one. */
typedef struct stern_collation stern_collation;

/* On success, *collation is set. It lasts until SQLite and every holder have released it. */
int stern_sqlite_register_collation(sqlite3 *db, stern_collation **collation);

void stern_sqlite_hold_collation(stern_collation *collation);
void stern_sqlite_release_collation(void *collation);

/* The progress of a connection's statements. It changes whenever one starts or returns. */
typedef struct stern_moment {
    int statements; /* the number that have started and have not finished */
    uint64_t digest;
} stern_moment;

/* The notes for one cursor. */
typedef struct stern_inbox {
    struct stern_note *unread;
    bool has_lost_note;    /* whether there was no memory for a note */
    bool has_returned_big; /* The cursor sets this. Until then, its notes stay unread. */

    /* These limit the cursor's fast paths, which do not look for notes. A note sets both to 0. */
    uint64_t fast_rows;
    int fast_columns;

    struct stern_note *harmless; /* texts that are not integers, kept to avoid noting them again */
    int count;                   /* the length of both lists together */
    stern_moment last_read;
    stern_collation *collation;
    struct stern_inbox *next;
} stern_inbox;

void stern_sqlite_open_inbox(stern_inbox *inbox, stern_collation *collation);

/* If heir is not NULL, it is a new inbox, which takes over the unread notes. */
void stern_sqlite_close_inbox(stern_inbox *inbox, stern_inbox *heir);

static inline bool stern_sqlite_has_notes(const stern_inbox *inbox)
{
    return inbox->unread != NULL || inbox->has_lost_note;
}

/*
 * Fails if SQLite has compared a quoted integer as text in the cursor's own statement. Only the
 * cursor's methods may call this, because it relies on that statement being the one that runs.
 */
bool stern_sqlite_read_inbox(stern_context *cx, stern_inbox *inbox);

/* Removes from all inboxes the unread notes that the running statement has made in this step. */
void stern_sqlite_withdraw_notes(stern_collation *collation);

/* Records the failure that SQLite would compare this spelling of an integer as text. */
bool stern_sqlite_reject_spelling(stern_context *cx, stern_text text);

#endif
