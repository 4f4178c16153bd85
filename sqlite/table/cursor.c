/*
 * The cursor, which returns the rows of a set.
 *
 * A scan consists of passes, each of which opens the set once. There is usually one pass. There are
 * more if an argument or rep has an IN list, or if rep has a hint (see patterns.h).
 *
 * xNext and xColumn run for every row, so each has a short fast path. The slow paths are kept out
 * of line, so that the fast paths need not save registers.
 */
#include "cursor.h"

#include "filter.h"
#include "rowid.h"
#include "stern_assert.h"

/*
 * In a huge set, this many consecutive rows that fail a hint make the scan an error. The hint
 * is then almost certainly in a WHERE clause, and the scan would never end.
 */
#define MAX_ROWS_WITHOUT_MATCH (1 << 24)

typedef struct cursor {
    sqlite3_vtab_cursor base;
    stern_rows *rows;   /* NULL at the end of the scan */
    stern_rows *opened; /* the same rows, but kept after the end for the next lookup */
    uint64_t position;  /* the number of rows examined in this pass */
    stern_inbox inbox;
    uint64_t arguments_hash; /* 0 until a rowid is needed */
    size_t pass;
    int64_t rows_without_match;
    stern_query narrowed; /* the filter's query, with this pass's pattern added */
    stern_mark before_rows;
    stern_filter *filter; /* NULL before the first scan; the filters of other plans follow it */
} cursor;

int stern_sqlite_open(sqlite3_vtab *base, sqlite3_vtab_cursor **out)
{
    stern_table *t = (stern_table *)base;
    cursor *c = sqlite3_malloc(sizeof *c);

    if (c == NULL)
        return SQLITE_NOMEM;
    *c = (cursor){.filter = NULL};
    stern_sqlite_open_inbox(&c->inbox, t->collation);
    *out = &c->base;
    t->newest_cursor = &c->base;
    return SQLITE_OK;
}

/*
 * Closes a cursor, but passes its notes and its filters, with their indexes, on if it can.
 *
 * SQLite uses a new cursor for each run of a correlated subquery, and for each branch of an OR. It
 * opens the new cursor before it closes the old one. The heir is therefore the table's newest
 * cursor, provided that it has no filters yet. If that cursor belongs to another statement, it has
 * other plans, and so never uses the indexes that it inherits.
 */
int stern_sqlite_close(sqlite3_vtab_cursor *base)
{
    cursor *c = (cursor *)base;
    stern_table *t = (stern_table *)base->pVtab;

    if (t->newest_cursor == base)
        t->newest_cursor = NULL;

    cursor *successor = (cursor *)t->newest_cursor;
    if (successor != NULL && successor->filter == NULL) {
        stern_sqlite_recycle_filters(c->filter);
        successor->filter = c->filter;
        stern_sqlite_close_inbox(&c->inbox, &successor->inbox);
    } else {
        stern_sqlite_free_filters(c->filter);
        stern_sqlite_close_inbox(&c->inbox, NULL);
    }
    sqlite3_free(c);
    return SQLITE_OK;
}

static int return_to_sqlite(cursor *c)
{
    stern_sqlite_finalize_pulse(&c->filter->context);
    return SQLITE_OK;
}

/* Ends the scan, and reports the context's failure if there is one. */
static int finish(cursor *c)
{
    sqlite3_vtab *vtab = c->base.pVtab;

    stern_sqlite_finalize_pulse(&c->filter->context);
    c->rows = NULL;
    if (c->filter->context.cx.status == STERN_OK)
        return SQLITE_OK;
    sqlite3_free(vtab->zErrMsg);
    return stern_sqlite_failure(&c->filter->context.cx, &vtab->zErrMsg);
}

static bool read_notes(cursor *c)
{
    return !stern_sqlite_has_notes(&c->inbox) ||
           stern_sqlite_read_inbox(&c->filter->context.cx, &c->inbox);
}

/* Returns whether this is the pass that follows the one for a hint. */
static bool is_final_pass(const cursor *c)
{
    return c->filter->passes.hint.prefix.size > 0 && c->pass == c->filter->passes.count;
}

/* Moves to the next row, but skips those that the pass for the hint has already returned. */
static bool step_final_pass(cursor *c)
{
    const stern_passes *passes = &c->filter->passes;
    stern_context *cx = &c->filter->context.cx;

    while (stern_query_next(cx, &c->filter->wanted.query, c->rows, &c->position)) {
        if (!stern_sqlite_rep_matches(passes->hint, c->rows->row[0].text)) {
            c->rows_without_match++;
            if (passes->is_huge && c->rows_without_match >= MAX_ROWS_WITHOUT_MATCH)
                return stern_sqlite_reject(cx,
                                           "this version of SQLite cannot push this LIKE or GLOB "
                                           "down, and the set is too long to read. To seek by a "
                                           "prefix such as 0-, write rep BETWEEN '0-' AND '0-~'.");
            return true;
        }
        c->rows_without_match = 0;
        if (passes->count == 0)
            return true;
    }
    return false;
}

static bool step_by_conditions(cursor *c)
{
    const stern_query *query = &c->filter->wanted.query;

    if (is_final_pass(c))
        return step_final_pass(c);
    if (query->filtered != 0)
        return stern_query_next(&c->filter->context.cx, query, c->rows, &c->position);
    c->position++;
    return c->rows->next(&c->filter->context.cx, c->rows);
}

static bool step(cursor *c)
{
    stern_filter *f = c->filter;

    return step_by_conditions(c) &&
           (f->wanted.doubts == NULL || stern_sqlite_check_row(&f->context.cx, f->wanted.doubts,
                                                               f->arguments.current, c->rows));
}

/* Opens the set for the current arguments and pattern. Returns whether it has a first row. */
static bool start_pass(cursor *c)
{
    stern_filter *f = c->filter;
    const stern_query *query = &f->wanted.query;
    stern_context *cx = &f->context.cx;
    bool has_notes = stern_sqlite_has_notes(&c->inbox);

    if (c->pass < f->passes.count) {
        c->narrowed = *query;
        stern_query_match(&c->narrowed, f->passes.patterns[c->pass]);
        query = &c->narrowed;
    }
    c->position = 0;
    c->rows_without_match = 0;
    c->inbox.fast_rows =
        query->filtered != 0 || f->wanted.doubts != NULL || is_final_pass(c) || has_notes
            ? 0
            : STERN_ROWS_BEFORE_WARNING;
    c->inbox.fast_columns = has_notes ? 0 : ((stern_table *)c->base.pVtab)->columns;
    c->arguments_hash = 0;
    c->opened = f->index.state == STERN_INDEX_READY && !f->wanted.spans_classes
                    ? stern_sqlite_search_index(&f->index, f->key_columns, &f->wanted)
                    : stern_query_open(cx, query, f->arguments.current);
    c->rows = c->opened;
    return c->rows != NULL && step(c);
}

static bool select_next_pass(cursor *c)
{
    if (++c->pass < c->filter->passes.count || is_final_pass(c))
        return true;
    c->pass = 0;
    return !c->filter->arguments.can_be_reused &&
           stern_sqlite_next_arguments(&c->filter->arguments);
}

/* Goes to the first row of the next pass that has one, or ends the scan. */
__attribute__((noinline)) static int start_next_pass(cursor *c)
{
    while (c->filter->context.cx.status == STERN_OK && select_next_pass(c)) {
        stern_release(&c->filter->context.cx, &c->before_rows);
        if (start_pass(c))
            return return_to_sqlite(c);
    }
    return finish(c);
}

int stern_sqlite_filter(sqlite3_vtab_cursor *base, int plan_number, const char *plan_text,
                        int count, sqlite3_value **values)
{
    cursor *c = (cursor *)base;
    const stern_table *t = (stern_table *)base->pVtab;
    int64_t key;

    /* A join on n can reuse the open set, which is much quicker than opening it again. */
    if (c->opened != NULL && c->opened->look_up != NULL &&
        stern_sqlite_is_lookup(c->filter, plan_number, plan_text, values, &key)) {
        c->opened->look_up(c->opened, key);
        c->rows = c->opened;
        c->position = 0;
        return stern_sqlite_next(base);
    }
    c->opened = NULL;
    c->rows = NULL;
    if (!stern_sqlite_select_filter(&c->filter, t, plan_number, plan_text, count))
        return SQLITE_NOMEM;

    /* SQLite compares the members of a list as it builds it, but we compare them by value. */
    if (c->filter->may_have_list)
        stern_sqlite_withdraw_notes(t->collation);
    if (!read_notes(c) || !stern_sqlite_read_filter(c->filter, t, values))
        return finish(c);
    c->pass = 0;
    c->before_rows = c->filter->context.cx.top;
    return start_pass(c) ? return_to_sqlite(c) : start_next_pass(c);
}

/* Logs a warning if the scan is nowhere near its end. This happens only once in a pass. */
static void warn_of_huge_scan(cursor *c)
{
    stern_context *cx = &c->filter->context.cx;
    const char *warning = stern_query_warning(cx, c->rows);

    if (warning != NULL)
        sqlite3_log(SQLITE_WARNING, "%s %s. %s", cx->function, warning,
                    c->filter->wanted.query.function->advice);
    if (c->inbox.fast_rows != 0)
        c->inbox.fast_rows = UINT64_MAX;
}

__attribute__((noinline)) static int next_slow_path(cursor *c)
{
    uint64_t before = c->position;

    if (!read_notes(c) || !step(c))
        return start_next_pass(c);
    if (before <= STERN_ROWS_BEFORE_WARNING && c->position > STERN_ROWS_BEFORE_WARNING)
        warn_of_huge_scan(c);
    return c->filter->context.cx.status == STERN_OK ? return_to_sqlite(c) : finish(c);
}

int stern_sqlite_next(sqlite3_vtab_cursor *base)
{
    cursor *c = (cursor *)base;

    STERN_ASSERT(c->rows != NULL);
    if (c->position >= c->inbox.fast_rows)
        return next_slow_path(c);
    c->position++;
    return c->rows->next(&c->filter->context.cx, c->rows) ? return_to_sqlite(c)
                                                          : start_next_pass(c);
}

int stern_sqlite_eof(sqlite3_vtab_cursor *base)
{
    return ((cursor *)base)->rows == NULL;
}

__attribute__((noinline)) static int column_slow_path(cursor *c, sqlite3_context *call, int field)
{
    int argument = field - ((stern_table *)c->base.pVtab)->columns;
    const stern_value *value =
        argument < 0 ? &c->rows->row[field] : &c->filter->arguments.current[argument];
    stern_context *cx = &c->filter->context.cx;
    int64_t small;

    if (!c->inbox.has_returned_big && value->type == STERN_INTEGER)
        c->inbox.has_returned_big = !stern_int_to_int64(&value->integer, &small);
    if (!read_notes(c) || (value->type == STERN_DEFERRED && !c->rows->fetch(cx, c->rows, true)))
        stern_sqlite_report(call, cx);
    else if (argument >= 0)
        stern_sqlite_return_argument(call, &c->filter->arguments, argument);
    else
        stern_sqlite_return(call, cx, value);
    return return_to_sqlite(c);
}

int stern_sqlite_column(sqlite3_vtab_cursor *base, sqlite3_context *call, int column)
{
    cursor *c = (cursor *)base;

    STERN_ASSERT(c->rows != NULL);
    if (column < c->inbox.fast_columns && stern_sqlite_return_plain(call, &c->rows->row[column]))
        return SQLITE_OK;
    return column_slow_path(c, call, column);
}

int stern_sqlite_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid)
{
    cursor *c = (cursor *)base;
    const stern_index *index = &c->filter->index;
    uint64_t position = c->rows == &index->rows ? index->position : c->position;

    if (c->arguments_hash == 0)
        c->arguments_hash = stern_sqlite_hash_arguments(c->filter->arguments.current);
    *rowid = (sqlite3_int64)stern_sqlite_rowid(c->filter->wanted.query.function, c->arguments_hash,
                                               c->rows, position);
    return SQLITE_OK;
}
