/* The extension inside a C program: failing allocations, and threads. */
#include <pthread.h>

#include "harness.h"
#include "stern_sqlite.h"

/* Each gives 1. They take every path of the wrapper, with numbers that need the heap. */
static const char *const queries[] = {
    "SELECT stern(11) = 5 AND bsd_count(5, 4) = 5 AND bsd_count('5', 4.0) = 5",
    "SELECT stern('1e2000') = stern('2e2000') AND length(stern_integer('1e2000')) = 2001",
    "SELECT length(bsd_digits(bsd_naf(1, 3000))) = 6001",
    "SELECT bsd_value(bsd_random('1e30', 3000)) = stern_integer('1e30')",
    "SELECT bsd_rank(bsd_unrank('1e900', 3000, '1e99')) = stern_integer('1e99')",
    "SELECT calkin_wilf_index(83116, 51639) = 123456789",
    "SELECT length(rep) = 3000 AND arg_n = '1' FROM bsd_reps('1', 3000) WHERE rank = 2",
    "SELECT count(*) = 8 FROM bsd_reps WHERE arg_n IN (5, '5', 3) AND arg_i IN (4, 3) AND rank < 2",
    "SELECT count(*) = 2 FROM bsd_reps(1, 3000) WHERE weight IN (2, '3', 4.5) AND rep LIKE '0%'",
    "SELECT max(rank) = 2999 FROM bsd_reps(1, 3000) WHERE rank > '7'",
    "SELECT count(*) = 1 FROM stern_series(0, '1e999') a JOIN stern_series(9, 9) b USING (n)",
    "SELECT count(DISTINCT b.rowid) = 9 FROM stern_series(0, 3) s, bsd_reps(s.n, 3) b",
    "SELECT count(\"count\") = 30 FROM bsd_weights(1, 30)",
    "SELECT count(n) = 2 AND count(\"count\") = 2 FROM bsd_maxima(9000)",
    "SELECT length(max(value)) = 2001 FROM oeis_bfile('1 1' || printf('%.2000c', '0'))",
    "SELECT count(*) = 2 FROM bsd_reps(5, 4) WHERE rep IN ('+0--', '0+0+', '0')",
    "SELECT 1 FROM bsd_reps('1e70', 256) WHERE rep LIKE '0+-%' AND rep GLOB '0*' LIMIT 1",
    ("SELECT count(*) = 17 FROM stern_series(0, 19) a CROSS JOIN stern_series(a.n, a.n) b "
     "WHERE b.n IN (SELECT n || '' FROM stern_series(1, 17))"),
    "SELECT count(*) = 1 FROM oeis_bfile(x'FFFE310020003100')",
    "SELECT name = char(337) AND id IS NULL FROM oeis_names(x'FFFE25004E0020005101')",
    "SELECT bignum_sum(value) = 10 FROM stern_series(0, 6) WHERE value != '9'",
    "SELECT count(*) = 3 FROM stern_series('1e20', '1e20+2') WHERE n < 5 OR n < 'text'",
    ("SELECT count(*) = 1 FROM stern_series('1e20', '1e21') "
     "WHERE n IN ('1e20', '10000000000000000000')"),
    "SELECT bignum_max(-n) = 0 FROM stern_series(0, 6)",
    "SELECT sum(length(stern_integer(n || 'e3000'))) = 6002 FROM stern_series(1, 2)",
    "SELECT bsd_value(bsd_wnaf(99, 4)) = 99 AND weight = 5 FROM bsd_jsf(53, 102)",
    "SELECT sum(digit) = -1 FROM bsd_sparse(-2, '0x1', 1), bsd_terms(bsd_naf(n))",
    "SELECT max(n) = 8 FROM oeis_terms('%S A000001 1,2' || char(10) || '%O A000001 7')",
    "SELECT bignum_min(n) OVER (ROWS 1 PRECEDING) = 9 FROM stern_series(9, 20) LIMIT 1 OFFSET 1",
    "SELECT '9' < '10' COLLATE bignum",
    "SELECT stern_is_probable_prime('2^255 - 19')",
    "SELECT NOT stern_is_probable_prime('-(2^{3} - 15)^2')",
    "SELECT count(*) = 2 FROM stern_series(1, 3) WHERE n IN (1, 2, 1e30) AND value != 1e20",

    /* These build an automatic index: in a join, in a subquery, and for each branch of an OR. */
    ("SELECT count(b.n) = 40 FROM stern_series(1, 40) a "
     "LEFT JOIN stern_series(0, 99) b ON b.value = a.n / 99 AND b.n < '90'"),
    ("SELECT sum((SELECT count(*) FROM stern_series(0, 99) b WHERE b.value = a.n / 99)) = 40 "
     "FROM stern_series(1, 40) a"),
    ("SELECT count(*) = 40 FROM stern_series(1, 40) a CROSS JOIN stern_series(0, 99) b "
     "ON b.value = a.n / 99 OR b.value = a.n / 98"),
};

static const char *const bad_queries[] = {
    "SELECT stern('12x')",
    "SELECT stern(-1)",
    "SELECT bignum_max(column1) FROM (VALUES (1), ('x'))",
    "SELECT * FROM bsd_reps(5)",
    "SELECT count(*) FROM stern_series(3, 5) WHERE n != '0x4'",
    "SELECT count(*) FROM stern_series('1e20', '1e20') WHERE n NOT IN ('1e20')",
    "SELECT * FROM oeis_bfile('1 ?')",
};

/* The result code, having checked the answer if there is one. */
static int ask(sqlite3 *db, const char *sql)
{
    sqlite3_stmt *statement;
    int rc = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);

    if (rc != SQLITE_OK)
        return rc;
    if (sqlite3_step(statement) == SQLITE_ROW && sqlite3_column_int(statement, 0) != 1)
        test_failed(__FILE__, __LINE__, sql);
    return sqlite3_finalize(statement);
}

static sqlite3_mem_methods system_memory;
static long allocations_left = -1; /* until the one that fails; negative once it has */

static void *failing_malloc(int size)
{
    return allocations_left-- == 0 ? NULL : system_memory.xMalloc(size);
}

static void *failing_realloc(void *block, int size)
{
    return allocations_left-- == 0 ? NULL : system_memory.xRealloc(block, size);
}

/* Registers the extension and asks, with the nth allocation failing. False if there is no nth. */
static bool fail_one(const char *setup, const char *sql, int expected, long nth)
{
    sqlite3 *db;

    CHECK(sqlite3_open(":memory:", &db) == SQLITE_OK);
    CHECK(sqlite3_exec(db, setup, NULL, NULL, NULL) == SQLITE_OK);
    if (sql != NULL)
        CHECK(sqlite3_stern_init(db, NULL, NULL) == SQLITE_OK);

    allocations_left = nth;
    int rc = sql != NULL ? ask(db, sql) : sqlite3_stern_init(db, NULL, NULL);
    bool failed = allocations_left < 0;
    allocations_left = -1;

    if (rc != expected && !(failed && rc == SQLITE_NOMEM))
        test_failed(sql != NULL ? sql : "registering", (int)nth, sqlite3_errmsg(db));
    CHECK(sql == NULL || ask(db, sql) == expected);
    CHECK(sqlite3_close(db) == SQLITE_OK && sqlite3_memory_used() == 0);
    return failed;
}

static void fail_each(const char *setup, const char *sql, int expected)
{
    long nth = 0;

    while (fail_one(setup, sql, expected, nth))
        nth++;
    CHECK(nth > 0);
}

TEST(every_allocation_can_fail)
{
    const char *setups[] = {"PRAGMA encoding = 'UTF-8'", "PRAGMA encoding = 'UTF-16le'"};

    CHECK(sqlite3_config(SQLITE_CONFIG_GETMALLOC, &system_memory) == SQLITE_OK);
    sqlite3_mem_methods failing = system_memory;
    failing.xMalloc = failing_malloc;
    failing.xRealloc = failing_realloc;
    CHECK(sqlite3_config(SQLITE_CONFIG_MALLOC, &failing) == SQLITE_OK);
    CHECK(sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0) == SQLITE_OK);

    fail_each(setups[0], NULL, SQLITE_OK);
    for (size_t s = 0; s < LENGTH(setups); s++) {
        for (size_t k = 0; k < LENGTH(queries); k++)
            fail_each(setups[s], queries[k], SQLITE_OK);
        for (size_t k = 0; k < LENGTH(bad_queries); k++)
            fail_each(setups[s], bad_queries[k], SQLITE_ERROR);
    }
}

static void *use_own_connection(void *unused)
{
    for (int round = 0; round < 5; round++) {
        sqlite3 *db;

        CHECK(sqlite3_open(":memory:", &db) == SQLITE_OK);
        CHECK(sqlite3_enable_load_extension(db, 1) == SQLITE_OK);
        CHECK(sqlite3_load_extension(db, "./sqlite/stern", NULL, NULL) == SQLITE_OK);
        for (size_t k = 0; k < LENGTH(queries); k++)
            CHECK(ask(db, queries[k]) == SQLITE_OK);
        for (size_t k = 0; k < LENGTH(bad_queries); k++)
            CHECK(ask(db, bad_queries[k]) == SQLITE_ERROR);
        CHECK(sqlite3_close(db) == SQLITE_OK);
    }
    return unused;
}

/* The sorter's worker threads call the collation while a cursor is open for notes. */
TEST(a_sort_in_several_threads)
{
    const int modes[] = {SQLITE_OPEN_FULLMUTEX, SQLITE_OPEN_NOMUTEX};

    for (size_t k = 0; k < LENGTH(modes); k++) {
        sqlite3 *db;

        CHECK(sqlite3_open_v2(":memory:", &db, SQLITE_OPEN_READWRITE | modes[k], NULL) ==
              SQLITE_OK);
        CHECK(sqlite3_stern_init(db, NULL, NULL) == SQLITE_OK);
        CHECK(sqlite3_exec(db, "PRAGMA threads = 2; PRAGMA cache_size = 1", NULL, NULL, NULL) ==
              SQLITE_OK);
        CHECK(
            ask(db,
                "SELECT count(*) = 100000 FROM (SELECT 1 FROM stern_series('1e20', '1e20 + 99999') "
                "GROUP BY CASE value % 2 WHEN 0 THEN n ELSE 'x' || n END COLLATE bignum)") ==
            SQLITE_OK);
        CHECK(sqlite3_close(db) == SQLITE_OK);
    }
}

TEST(connections_in_several_threads)
{
    pthread_t threads[4];
    sqlite3 *first;

    /* This keeps the library mapped: ThreadSanitizer cannot see the loader's own locks. */
    CHECK(sqlite3_open(":memory:", &first) == SQLITE_OK);
    CHECK(sqlite3_enable_load_extension(first, 1) == SQLITE_OK);
    CHECK(sqlite3_load_extension(first, "./sqlite/stern", NULL, NULL) == SQLITE_OK);

    for (size_t k = 0; k < LENGTH(threads); k++)
        CHECK(pthread_create(&threads[k], NULL, use_own_connection, NULL) == 0);
    for (size_t k = 0; k < LENGTH(threads); k++)
        CHECK(pthread_join(threads[k], NULL) == 0);
    CHECK(sqlite3_close(first) == SQLITE_OK);
}
