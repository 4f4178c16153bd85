/*
 * The automatic index.
 *
 * SQLite builds a temporary index on an ordinary table when a join needs one, but it never does so
 * on a virtual table. In this query, the series cannot seek by value, so it would be generated once
 * for each row of t:
 *
 *     SELECT * FROM t LEFT JOIN stern_series(0, 3000) USING (value);
 *
 * Instead, when a set is scanned repeatedly with the same arguments, we copy its rows into a hash
 * table. The key is made of the integer columns that have an equality with something other than a
 * literal. The index holds the rows that pass the plan's literal constraints, in the plan's order.
 *
 * The index only proposes rows. The cursor tests each of them against the same conditions as it
 * would in a scan, so the index cannot change a result.
 *
 * The index is built once the scans have cost about as much as building it would. A set that is
 * scanned only a few times, or whose scans end early, therefore pays little or nothing. If the rows
 * do not fit in memory, the index is abandoned without an error, and the scans continue.
 */
#include "index.h"

#include <string.h>

#include "rowid.h"
#include "stern_assert.h"

/* One index may use this many bytes, which is enough for a series of a million terms. */
#define MAX_INDEX_BYTES (64 << 20)

/* If the application has set a heap limit, one index may use only this fraction of it. */
#define HEAP_LIMIT_DIVISOR 4

/* These are roughly the nanoseconds that it takes to store a row, and to follow a link to one. */
#define WORK_TO_STORE_ROW 64
#define WORK_TO_FOLLOW_LINK 4

/* Estimating a set's size takes time too, so it waits until the scans have done this much work. */
#define WORK_BEFORE_ESTIMATE 20000

/* A stored row is this header, followed by one stored_value for each column. */
typedef struct stored_row {
    uint32_t next; /* the next row in the bucket; while building, the row stored before this one */
    uint32_t hash;
    uint64_t position;
} stored_row;

typedef struct stored_value {
    uint8_t type;
    bool is_negative;
    uint32_t size; /* in bytes */
    mp_limb_t data[];
} stored_value;

static size_t limbs_for(size_t bytes)
{
    return (bytes + sizeof(mp_limb_t) - 1) / sizeof(mp_limb_t);
}

/* ---- Which plans can have an index ---- */

/* The operand of any other term could change which rows the set generates from scan to scan. */
static bool term_allows_index(const stern_table *t, const stern_plan_term *term)
{
    stern_operator relation = term->comparison->relation;

    if (term->is_literal || stern_is_not_equal(term))
        return true;
    return term->field < t->columns && !stern_table_seeks_by(t, term->field, relation | STERN_EQ);
}

bool stern_sqlite_plan_allows_index(const stern_table *t, const stern_plan *plan)
{
    for (int k = 0; k < plan->count; k++)
        if (k < plan->arguments ? plan->terms[k].is_list : !term_allows_index(t, &plan->terms[k]))
            return false;
    return true;
}

bool stern_sqlite_is_index_key(const stern_table *t, const stern_plan_term *term)
{
    return term->comparison->relation == STERN_EQ && !term->is_list && !term->is_literal &&
           term->field < t->columns && stern_is_integer_field(stern_table_field(t, term->field)) &&
           !stern_table_seeks_by(t, term->field, STERN_EQ);
}

unsigned stern_sqlite_key_columns(const stern_table *t, const stern_plan *plan)
{
    unsigned columns = 0;

    for (int k = plan->arguments; k < plan->count; k++)
        if (stern_sqlite_is_index_key(t, &plan->terms[k]))
            columns |= 1U << plan->terms[k].field;
    return columns != 0 && stern_sqlite_plan_allows_index(t, plan) ? columns : 0;
}

/* ---- Memory ---- */

static size_t memory_limit(void)
{
    /* Setting a hard heap limit also sets the soft one. */
    sqlite3_int64 heap_limit = sqlite3_soft_heap_limit64(-1);
    sqlite3_int64 share = heap_limit / HEAP_LIMIT_DIVISOR;

    return heap_limit > 0 && share < MAX_INDEX_BYTES ? (size_t)share : MAX_INDEX_BYTES;
}

/*
 * This assumes that no integer in a row is longer than the longest integer argument, and that the
 * rows of a file take no more space than its text, apart from their headers.
 */
bool stern_sqlite_index_fits(const stern_table *t, const stern_value *arguments, double rows)
{
    size_t limbs = 1;
    size_t text_bytes = 0;

    for (const stern_value *a = arguments; a < arguments + t->arguments; a++) {
        if (a->type == STERN_INTEGER && (size_t)a->integer.size > limbs)
            limbs = (size_t)a->integer.size;
        if (a->type == STERN_TEXT || a->type == STERN_FILE)
            text_bytes += a->text.size;
    }

    size_t value_bytes = sizeof(stored_value) + limbs * sizeof(mp_limb_t);
    size_t row_bytes = sizeof(uint32_t) + sizeof(stored_row) + (size_t)t->columns * value_bytes;
    return rows >= 0 && rows * (double)row_bytes + (double)text_bytes <= (double)memory_limit();
}

/* Returns space for this many bytes at the end of the storage, or NULL if there is no room. */
static void *append(stern_index *index, size_t bytes)
{
    size_t needed = index->used + limbs_for(bytes);

    if (needed > index->capacity) {
        size_t limit = memory_limit() / sizeof(mp_limb_t);
        size_t capacity = 2 * needed < limit ? 2 * needed : limit;
        if (needed > capacity)
            return NULL;

        mp_limb_t *storage = sqlite3_realloc64(index->storage, capacity * sizeof *storage);
        if (storage == NULL)
            return NULL;
        index->storage = storage;
        index->capacity = capacity;
    }

    void *space = index->storage + index->used;
    index->used = needed;
    return space;
}

void stern_sqlite_drop_index(stern_index *index)
{
    if (index->state == STERN_INDEX_NEW)
        return;
    sqlite3_free(index->storage);
    sqlite3_free(index->buckets);
    *index = (stern_index){.state = STERN_INDEX_NEW};
}

/* ---- Hashing ---- */

void stern_sqlite_round_index_keys(stern_index *index)
{
    if (index->state == STERN_INDEX_READY && !index->rounds_keys)
        stern_sqlite_drop_index(index);
    index->rounds_keys = true;
}

static uint32_t hash_integer(const stern_index *index, uint32_t hash, const stern_int *x)
{
    uint64_t real_class = index->rounds_keys ? stern_sqlite_real_class(x) : 0;

    return (uint32_t)(real_class != 0 ? stern_sqlite_mix(hash, real_class)
                                      : stern_sqlite_mix_integer(hash, x, 0));
}

/* An integer has the same hash in both of its types. A NULL leaves the hash unchanged. */
static uint32_t hash_value(const stern_index *index, uint32_t hash, const stern_value *value)
{
    if (value->type != STERN_INT64)
        return value->type == STERN_INTEGER ? hash_integer(index, hash, &value->integer) : hash;

    mp_limb_t limb;
    const stern_int x = stern_int_in_limb(value->int64, &limb);
    return hash_integer(index, hash, &x);
}

/* Scaling the hash to the number of buckets avoids a division. */
static uint32_t *bucket_for(const stern_index *index, uint32_t hash)
{
    return &index->buckets[(uint64_t)hash * index->bucket_count >> 32];
}

static stored_row *row_at(const stern_index *index, uint32_t link)
{
    STERN_ASSERT(link > 0 && link <= index->used);
    return (stored_row *)(index->storage + link - 1);
}

/* ---- Building ---- */

static bool store_value(stern_index *index, const stern_value *value)
{
    const void *data = &value->int64;
    size_t size = value->type == STERN_INT64 ? sizeof value->int64 : 0;

    STERN_ASSERT(value->type != STERN_DEFERRED && value->type != STERN_DIGITS);
    if (value->type == STERN_INTEGER) {
        data = value->integer.limbs;
        size = (size_t)value->integer.size * sizeof(mp_limb_t);
    } else if (value->type == STERN_TEXT) {
        data = value->text.data;
        size = value->text.size;
    }

    stored_value *stored = append(index, sizeof *stored + size);
    if (stored == NULL)
        return false;
    stored->type = (uint8_t)value->type;
    stored->is_negative = value->type == STERN_INTEGER && value->integer.negative;
    stored->size = (uint32_t)size;
    if (size > 0)
        memcpy(stored->data, data, size);
    return true;
}

/* Stores a row, and makes index->next a link to it. */
static bool store_row(stern_index *index, unsigned key_columns, const stern_value *row,
                      uint64_t position)
{
    uint32_t link = (uint32_t)index->used + 1;
    stored_row *stored = append(index, sizeof *stored);

    if (stored == NULL)
        return false;
    *stored = (stored_row){.next = index->next, .hash = 0, .position = position};
    index->next = link;
    for (int column = 0; column < index->columns; column++)
        if (key_columns & (1U << column))
            stored->hash = hash_value(index, stored->hash, &row[column]);
    for (int column = 0; column < index->columns; column++)
        if (!store_value(index, &row[column]))
            return false;
    return true;
}

/* The rows are added from the last to the first, so that each bucket lists them in their order. */
static bool fill_buckets(stern_context *cx, stern_index *index, size_t row_count)
{
    index->bucket_count = row_count + 1;

    size_t bytes = index->bucket_count * sizeof *index->buckets;
    if (index->used * sizeof(mp_limb_t) + bytes > memory_limit())
        return false;

    /* Giving back the unused part of the storage keeps the total within the limit. */
    if (index->used > 0) {
        mp_limb_t *storage = sqlite3_realloc64(index->storage, index->used * sizeof *storage);

        if (storage == NULL)
            return false;
        index->storage = storage;
        index->capacity = index->used;
    }
    index->buckets = sqlite3_malloc64(bytes);
    if (index->buckets == NULL)
        return false;
    memset(index->buckets, 0, bytes);

    while (index->next != 0 && stern_sqlite_spend(cx, WORK_TO_FOLLOW_LINK)) {
        uint32_t link = index->next;
        stored_row *row = row_at(index, link);
        uint32_t *bucket = bucket_for(index, row->hash);

        index->next = row->next;
        row->next = *bucket;
        *bucket = link;
    }
    return cx->status == STERN_OK;
}

static bool build(stern_context *cx, stern_index *index, unsigned key_columns,
                  const stern_query *query, const stern_value *arguments)
{
    stern_rows *rows = stern_query_open(cx, query, arguments);
    uint64_t position = 0;
    size_t row_count = 0;

    if (rows == NULL)
        return false;
    for (; stern_query_next(cx, query, rows, &position); row_count++)
        if (!stern_sqlite_spend(cx, WORK_TO_STORE_ROW) ||
            !store_row(index, key_columns, rows->row, position))
            return false;
    return cx->status == STERN_OK && fill_buckets(cx, index, row_count);
}

static bool is_worth_building(const stern_index *index, uint64_t work)
{
    return work >= WORK_BEFORE_ESTIMATE &&
           (double)work >= index->estimated_rows * WORK_TO_STORE_ROW;
}

/* Estimates the set's size, builds the index if it is still worthwhile, and returns its state. */
static stern_index_state try_to_build(stern_context *cx, stern_index *index, const stern_table *t,
                                      const stern_plan *plan, sqlite3_value **values,
                                      const stern_value *arguments, uint64_t work)
{
    stern_sqlite_query literals = {.query = {.function = t->function, .order = plan->order}};

    for (int k = plan->arguments; k < plan->count; k++) {
        const stern_plan_term *term = &plan->terms[k];

        if (term->is_literal && !stern_is_not_equal(term) &&
            !stern_sqlite_narrow(cx, t, &literals, term, values[k]))
            return STERN_INDEX_ABANDONED;
    }
    if (index->estimated_rows == 0)
        index->estimated_rows = stern_query_extent(cx, &literals.query, arguments);
    if (cx->status != STERN_OK || !stern_sqlite_index_fits(t, arguments, index->estimated_rows))
        return STERN_INDEX_ABANDONED;
    if (!is_worth_building(index, work))
        return STERN_INDEX_WAITING;
    index->columns = t->columns;
    return build(cx, index, stern_sqlite_key_columns(t, plan), &literals.query, arguments)
               ? STERN_INDEX_READY
               : STERN_INDEX_ABANDONED;
}

bool stern_sqlite_prepare_index(stern_index *index, stern_sqlite_context *context,
                                const stern_table *t, const stern_plan *plan,
                                sqlite3_value **values, const stern_value *arguments)
{
    if (index->state == STERN_INDEX_NEW) {
        index->state = STERN_INDEX_WAITING;
        index->work_at_start = stern_sqlite_total_work(context);
    }

    uint64_t work = stern_sqlite_total_work(context) - index->work_at_start;
    if (index->state != STERN_INDEX_WAITING || !is_worth_building(index, work))
        return true;

    /* A separate context keeps a failure, which a scan might never meet, from ending the query. */
    stern_sqlite_context building;
    stern_context *cx = stern_sqlite_begin(&building, t->db, t->function->name);
    stern_index_state state = try_to_build(cx, index, t, plan, values, arguments, work);

    stern_sqlite_end(&building);
    if (state == STERN_INDEX_ABANDONED)
        stern_sqlite_drop_index(index);
    index->state = state;
    if (cx->status == STERN_STOPPED)
        context->cx.status = STERN_STOPPED;
    return cx->status != STERN_STOPPED;
}

/* ---- Searching ---- */

/* The values point into the storage, which does not move once the index is built. */
static void load_row(stern_index *index, stored_row *row)
{
    stored_value *stored = (stored_value *)(row + 1);

    for (stern_value *value = index->rows.row; value < index->rows.row + index->columns; value++) {
        size_t limbs = limbs_for(stored->size);

        value->type = (stern_type)stored->type;
        if (value->type == STERN_INTEGER)
            value->integer = (stern_int){stored->data, (mp_size_t)limbs, stored->is_negative};
        else if (value->type == STERN_TEXT)
            value->text = (stern_text){(const char *)stored->data, stored->size};
        else if (value->type == STERN_INT64)
            memcpy(&value->int64, stored->data, sizeof value->int64);
        stored = (stored_value *)(stored->data + limbs);
    }
    index->position = row->position;
}

static bool next_in_bucket(stern_context *cx, stern_rows *rows)
{
    stern_index *index = (stern_index *)rows;

    while (index->next != 0) {
        stored_row *row = row_at(index, index->next);

        index->next = row->next;
        if (row->hash == index->hash) {
            load_row(index, row);
            return true;
        }
        if (!stern_sqlite_spend(cx, WORK_TO_FOLLOW_LINK))
            return false;
    }
    return false;
}

stern_rows *stern_sqlite_search_index(stern_index *index, unsigned key_columns,
                                      const stern_sqlite_query *query)
{
    STERN_ASSERT(index->state == STERN_INDEX_READY && !query->spans_classes);
    STERN_ASSERT((query->query.filtered & key_columns) == key_columns);

    index->hash = 0;
    for (int column = 0; column < index->columns; column++)
        if (key_columns & (1U << column))
            index->hash = hash_integer(index, index->hash, &query->equal_to[column]);
    index->next = query->equals_no_integer ? 0 : *bucket_for(index, index->hash);
    index->rows.next = next_in_bucket;
    return &index->rows;
}
