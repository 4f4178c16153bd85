/*
 * The collation bignum, which also detects comparisons that SQLite gets wrong.
 *
 * SQLite evaluates many comparisons without telling a set, such as those under OR, NOT and FILTER.
 * In this query, '2^70' is then only text, which sorts after every decimal:
 *
 *     SELECT n FROM stern_series('2^70', '2^71') WHERE n < 5 OR n > '2^70';
 *
 * The collation cannot compare such text by value, because stored indexes depend on its order. Nor
 * can it raise an error, or be cancelled while it parses an expression. So when a big decimal meets
 * other text, it only copies that text into a note for each open cursor. The cursor reads its notes
 * when SQLite next calls it, and fails if one of them is an integer.
 *
 * The decimal need not be a value of the set. A search of an IN list may never reach the list's
 * quoted members, but SQLite compares those with its decimal members while it builds the list.
 *
 * Several statements may be open, and SQLite does not say which of them is comparing. Each note
 * therefore records a stern_moment, and a cursor ignores the note unless that proves it to be from
 * the cursor's own statement.
 */
#include "collation.h"

#include <string.h>

#include "stern_query.h"

/* A SQLite that is built without threads lacks these functions, and has no mutex to pass them. */
#if defined(SQLITE_CORE) && defined(__ELF__)
#pragma weak sqlite3_mutex_try
#pragma weak sqlite3_mutex_leave
#endif

/* An integer beyond 64 bits has at least this many digits. */
#define MIN_BIG_DIGITS 19

/* This bounds the time and memory that a sort of mixed text spends on a paused cursor. */
#define MAX_NOTES 16

/* An error quotes at most this much of a text. That is enough for 256 bits in hexadecimal. */
#define MAX_QUOTED_BYTES 80

struct stern_collation {
    sqlite3 *db;
    int holders;
    stern_inbox *inboxes;
};

typedef struct stern_note {
    struct stern_note *next;
    stern_moment moment;
    size_t size;
    char text[];
} stern_note;

/* ---- Moments ---- */

/* SQLite adds to a statement's count of steps each time that sqlite3_step returns. */
static stern_moment current_moment(sqlite3 *db)
{
    stern_moment now = {0, 0};

    for (sqlite3_stmt *s = sqlite3_next_stmt(db, NULL); s != NULL; s = sqlite3_next_stmt(db, s)) {
        if (!sqlite3_stmt_busy(s))
            continue;

        uint64_t steps = (unsigned)sqlite3_stmt_status(s, SQLITE_STMTSTATUS_VM_STEP, false);
        now.statements++;
        now.digest += (uintptr_t)s * (steps + 1);
    }
    return now;
}

static bool is_same_moment(stern_moment a, stern_moment b)
{
    return a.statements == b.statements && a.digest == b.digest;
}

/*
 * A note is from the cursor's statement if no other was open. It also is if no statement has
 * started or returned between the note and a call to the cursor, whichever of those came first.
 */
static bool is_from_own_statement(const stern_note *note, const stern_inbox *inbox,
                                  stern_moment now)
{
    return note->moment.statements == 1 || is_same_moment(note->moment, now) ||
           is_same_moment(note->moment, inbox->last_read);
}

/* ---- Writing notes ---- */

static bool contains(const stern_note *list, stern_text text)
{
    while (list != NULL &&
           (list->size != text.size || memcmp(list->text, text.data, text.size) != 0))
        list = list->next;
    return list != NULL;
}

static void leave_note(stern_inbox *inbox, stern_text text)
{
    if (inbox->count == MAX_NOTES || contains(inbox->unread, text) ||
        contains(inbox->harmless, text))
        return;

    stern_note *note = sqlite3_malloc64(sizeof *note + text.size);
    inbox->fast_rows = 0;
    inbox->fast_columns = 0;
    inbox->has_lost_note |= note == NULL;
    if (note == NULL)
        return;
    note->next = inbox->unread;
    note->moment = current_moment(inbox->collation->db);
    note->size = text.size;
    memcpy(note->text, text.data, text.size);
    inbox->unread = note;
    inbox->count++;
}

/*
 * After PRAGMA threads, SQLite's sorter also calls the collation from worker threads. Those must
 * leave the connection alone, and must not wait for its mutex, because its holder waits for them.
 */
__attribute__((noinline)) static void leave_notes(stern_collation *collation, stern_text text)
{
    sqlite3_mutex *mutex = sqlite3_db_mutex(collation->db);

    if (mutex != NULL ? sqlite3_mutex_try(mutex) != SQLITE_OK
                      : sqlite3_limit(collation->db, SQLITE_LIMIT_WORKER_THREADS, -1) > 0)
        return;
    for (stern_inbox *inbox = collation->inboxes; inbox != NULL; inbox = inbox->next)
        leave_note(inbox, text);
    if (mutex != NULL)
        sqlite3_mutex_leave(mutex);
}

static int compare(void *collation, int a_size, const void *a_data, int b_size, const void *b_data)
{
    stern_text a = {a_size > 0 ? a_data : "", (size_t)a_size};
    stern_text b = {b_size > 0 ? b_data : "", (size_t)b_size};
    int order = stern_compare_text(a, b);

    if (order == -STERN_ONLY_ONE_DECIMAL && a.size >= MIN_BIG_DIGITS)
        leave_notes(collation, b);
    else if (order == STERN_ONLY_ONE_DECIMAL && b.size >= MIN_BIG_DIGITS)
        leave_notes(collation, a);
    return order;
}

/* ---- Reading notes ---- */

static void delete_note(stern_inbox *inbox, stern_note **link)
{
    stern_note *note = *link;

    *link = note->next;
    inbox->count--;
    sqlite3_free(note);
}

static void delete_notes(stern_inbox *inbox, stern_note **list)
{
    while (*list != NULL)
        delete_note(inbox, list);
}

static void move_note(stern_note **from, stern_note **to)
{
    stern_note *note = *from;

    *from = note->next;
    note->next = *to;
    *to = note;
}

bool stern_sqlite_reject_spelling(stern_context *cx, stern_text text)
{
    int size = text.size > MAX_QUOTED_BYTES ? MAX_QUOTED_BYTES : (int)text.size;

    /* The quotation must not end inside a character. */
    while ((size_t)size < text.size && (text.data[size] & 0xC0) == 0x80)
        size--;

    const char *rest = (size_t)size < text.size ? "..." : "";
    return stern_sqlite_reject(cx,
                               "SQLite compares '%.*q%s' as text in this query. To compare it by "
                               "value, write stern_integer('%.*q%s').",
                               size, text.data, rest, size, text.data, rest);
}

static bool is_harmless(stern_context *cx, stern_text text)
{
    stern_mark mark = cx->top;
    stern_operand operand;

    if (!stern_text_operand(cx, text, &operand))
        return false;
    stern_release(cx, &mark);
    return operand.equal.low.infinite != 0 || stern_sqlite_reject_spelling(cx, text);
}

bool stern_sqlite_read_inbox(stern_context *cx, stern_inbox *inbox)
{
    if (!inbox->has_returned_big)
        return true;
    if (inbox->has_lost_note)
        return stern_sqlite_fail_for_memory(cx);

    stern_moment now = current_moment(inbox->collation->db);
    while (inbox->unread != NULL) {
        if (!is_from_own_statement(inbox->unread, inbox, now))
            delete_note(inbox, &inbox->unread);
        else if (is_harmless(cx, (stern_text){inbox->unread->text, inbox->unread->size}))
            move_note(&inbox->unread, &inbox->harmless);
        else
            return false;
    }
    inbox->last_read = now;
    if (inbox->count > MAX_NOTES / 2)
        delete_notes(inbox, &inbox->harmless);
    return true;
}

void stern_sqlite_withdraw_notes(stern_collation *collation)
{
    for (stern_inbox *inbox = collation->inboxes; inbox != NULL; inbox = inbox->next)
        while (inbox->unread != NULL &&
               is_same_moment(inbox->unread->moment, current_moment(collation->db)))
            delete_note(inbox, &inbox->unread);
}

/* ---- Lifetimes ---- */

void stern_sqlite_open_inbox(stern_inbox *inbox, stern_collation *collation)
{
    *inbox = (stern_inbox){.collation = collation, .next = collation->inboxes};
    collation->inboxes = inbox;
}

void stern_sqlite_close_inbox(stern_inbox *inbox, stern_inbox *heir)
{
    stern_inbox **link = &inbox->collation->inboxes;

    while (*link != inbox)
        link = &(*link)->next;
    *link = inbox->next;
    delete_notes(inbox, &inbox->harmless);

    /* If another statement is open, the heir may belong to that one. */
    if (heir != NULL && inbox->unread != NULL && heir->count == 0 &&
        current_moment(inbox->collation->db).statements == 1) {
        heir->unread = inbox->unread;
        heir->count = inbox->count;
        heir->has_returned_big = inbox->has_returned_big;
    } else {
        delete_notes(inbox, &inbox->unread);
    }
}

void stern_sqlite_hold_collation(stern_collation *collation)
{
    collation->holders++;
}

void stern_sqlite_release_collation(void *collation)
{
    if (--((stern_collation *)collation)->holders == 0)
        sqlite3_free(collation);
}

int stern_sqlite_register_collation(sqlite3 *db, stern_collation **collation)
{
    *collation = sqlite3_malloc(sizeof **collation);
    if (*collation == NULL)
        return SQLITE_NOMEM;
    **collation = (stern_collation){.db = db, .holders = 1};

    /* Unlike SQLite's other functions, this one does not call the destructor if it fails. */
    int rc = sqlite3_create_collation_v2(db, "bignum", SQLITE_UTF8, *collation, compare,
                                         stern_sqlite_release_collation);
    if (rc != SQLITE_OK)
        sqlite3_free(*collation);
    return rc;
}
