/*
 * Guarding against a fault of SQLite's planner, which 3.40.1 has and 3.53.2 does not.
 *
 * In "s LEFT JOIN t ON s.rep LIKE '+%'" it offers the condition to s, which must keep all its rows.
 * It does so for LIKE, GLOB, != and IS NOT, and nothing in the offer tells ON from WHERE. So on
 * those versions we look at the SQL, and leave such an operator to SQLite if it may stand in such a
 * clause.
 */
#include <string.h>

#include "table.h"

#define FIRST_SOUND_VERSION 3053002

static bool starts_with(const char *sql, const char *word)
{
    return sqlite3_strnicmp(sql, word, (int)strlen(word)) == 0;
}

static const char *find(const char *sql, const char *word)
{
    for (; *sql != '\0'; sql++)
        if (starts_with(sql, word))
            return sql;
    return NULL;
}

static bool is_at_operator(const char *sql, const stern_sqlite_operator *comparison)
{
    if (comparison->relation == STERN_PREFIX)
        return starts_with(sql, comparison->text);
    return starts_with(sql, "<>") || starts_with(sql, "!=") || starts_with(sql, "not") ||
           starts_with(sql, "distinct");
}

/* Whether the operator comes between an outer join and the end of its FROM clause. */
static bool follows_outer_join(const char *sql, const stern_sqlite_operator *comparison)
{
    int depth = -1; /* of parentheses, since such a join */

    for (; *sql != '\0'; sql++) {
        if (depth < 0)
            depth = starts_with(sql, "left") || starts_with(sql, "full") ? 0 : -1;
        else if (is_at_operator(sql, comparison))
            return true;
        else if (depth == 0 && (starts_with(sql, " where ") || starts_with(sql, "\nwhere ")))
            depth = -1;
        else
            depth += (*sql == '(') - (*sql == ')');
    }
    return false;
}

/* If the text does not name the set, that may be in any view that the text joins. */
static bool may_misplace(const stern_table *t, const char *sql,
                         const stern_sqlite_operator *comparison)
{
    const char *mention = find(sql, t->function->name);

    return follows_outer_join(mention != NULL ? mention : sql, comparison);
}

static bool may_be_in_schema(const stern_table *t, const stern_sqlite_operator *comparison)
{
    sqlite3_stmt *views = NULL;
    int rc = sqlite3_prepare_v2(t->db,
                                "SELECT sql FROM (SELECT sql FROM sqlite_master UNION ALL "
                                "SELECT sql FROM sqlite_temp_master) WHERE instr(lower(sql), ?)",
                                -1, &views, NULL);

    if (rc == SQLITE_OK)
        rc = sqlite3_bind_text(views, 1, t->function->name, -1, SQLITE_STATIC);
    while (rc == SQLITE_OK && (rc = sqlite3_step(views)) == SQLITE_ROW) {
        const char *sql = (const char *)sqlite3_column_text(views, 0);

        if (sql != NULL && !may_misplace(t, sql, comparison))
            rc = SQLITE_OK;
    }
    sqlite3_finalize(views);
    return rc != SQLITE_DONE;
}

bool stern_sqlite_may_be_misplaced(const stern_table *t, const stern_sqlite_operator *comparison)
{
    if (sqlite3_libversion_number() >= FIRST_SOUND_VERSION ||
        !stern_sqlite_is_auxiliary(comparison))
        return false;
    for (sqlite3_stmt *statement = sqlite3_next_stmt(t->db, NULL); statement != NULL;
         statement = sqlite3_next_stmt(t->db, statement)) {
        const char *sql = sqlite3_stmt_busy(statement) ? sqlite3_sql(statement) : NULL;

        if (sql != NULL && may_misplace(t, sql, comparison))
            return true;
    }
    return may_be_in_schema(t, comparison);
}
