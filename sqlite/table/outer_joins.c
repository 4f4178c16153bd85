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

/* The end of the string or the comment that starts here, or NULL. */
static const char *end_of_prose(const char *sql)
{
    if (*sql == '\'')
        return strchr(sql + 1, '\'');
    if (starts_with(sql, "--"))
        return sql + strcspn(sql, "\n") - 1;
    return starts_with(sql, "/*") ? strstr(sql + 2, "*/") : NULL;
}

/* Whether the operator comes between an outer join and the end of its FROM clause. */
static bool follows_outer_join(const char *sql, const char *end,
                               const stern_sqlite_operator *comparison)
{
    int depth = -1;           /* of parentheses, since such a join */
    const char *prose = NULL; /* what ends here cannot end the clause */

    for (; sql < end; sql++) {
        if (depth < 0) {
            depth = starts_with(sql, "left") || starts_with(sql, "full") ? 0 : -1;
        } else if (is_at_operator(sql, comparison)) {
            return true;
        } else if (prose == NULL || sql > prose) {
            prose = end_of_prose(sql);
            depth += (*sql == '(') - (*sql == ')');
            if (depth == 0 && (starts_with(sql, " where ") || starts_with(sql, "\nwhere ")))
                depth = -1;
        }
    }
    return false;
}

/*
 * The name and the SQL of the set, and of the views and triggers in any database that name it or
 * name one that does. NULL on failure.
 */
static sqlite3_stmt *find_users(const stern_table *t)
{
    static const char writer[] =
        "SELECT 'WITH RECURSIVE every(name, sql) AS (' || group_concat(printf("
        "'SELECT name, sql FROM \"%w\".sqlite_master WHERE rootpage = 0', name), ' UNION ALL ') || "
        "'), users(name, sql) AS (SELECT ' || quote(?) || ', '''' UNION SELECT e.* "
        "FROM every e, users u WHERE instr(lower(e.sql), lower(u.name))) "
        "SELECT * FROM users' FROM pragma_database_list";
    sqlite3_stmt *writing = NULL;
    sqlite3_stmt *users = NULL;

    if (sqlite3_prepare_v2(t->db, writer, -1, &writing, NULL) == SQLITE_OK &&
        sqlite3_bind_text(writing, 1, t->function->name, -1, SQLITE_STATIC) == SQLITE_OK &&
        sqlite3_step(writing) == SQLITE_ROW && sqlite3_column_text(writing, 0) != NULL)
        sqlite3_prepare_v2(t->db, (const char *)sqlite3_column_text(writing, 0), -1, &users, NULL);
    sqlite3_finalize(writing);
    return users;
}

/* What is named after a join is not on its left, unless WITH gives it another name. */
static bool may_misplace(const char *sql, const char *name, const stern_sqlite_operator *comparison)
{
    const char *mention = find(sql, name);

    return mention != NULL &&
           (follows_outer_join(mention, mention + strlen(mention), comparison) ||
            (find(sql, "with") != NULL && follows_outer_join(sql, mention, comparison)));
}

static bool may_be_running(sqlite3 *db, const char *name, const stern_sqlite_operator *comparison)
{
    for (sqlite3_stmt *statement = sqlite3_next_stmt(db, NULL); statement != NULL;
         statement = sqlite3_next_stmt(db, statement)) {
        const char *sql = sqlite3_stmt_busy(statement) ? sqlite3_sql(statement) : NULL;

        if (sql != NULL && may_misplace(sql, name, comparison))
            return true;
    }
    return false;
}

bool stern_sqlite_may_be_misplaced(const stern_table *t, const stern_sqlite_operator *comparison)
{
    if (sqlite3_libversion_number() >= FIRST_SOUND_VERSION ||
        !stern_sqlite_is_auxiliary(comparison))
        return false;

    sqlite3_stmt *users = find_users(t);
    int rc = SQLITE_ERROR;

    while (users != NULL && (rc = sqlite3_step(users)) == SQLITE_ROW) {
        const char *name = (const char *)sqlite3_column_text(users, 0);
        const char *sql = (const char *)sqlite3_column_text(users, 1);

        if (name == NULL || sql == NULL || follows_outer_join(sql, sql + strlen(sql), comparison) ||
            may_be_running(t->db, name, comparison))
            break;
    }
    sqlite3_finalize(users);
    return rc != SQLITE_DONE;
}
