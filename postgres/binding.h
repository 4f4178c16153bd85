/* Declarations that the files of the PostgreSQL module share. Include postgres.h first. */
#ifndef STERN_PG_BINDING_H
#define STERN_PG_BINDING_H

#include "catalog/pg_type.h"
#include "fmgr.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "stern_assert.h"
#include "stern_planning.h"

/* A set with this many rows cannot be stored, or read to its end. */
#define STERN_PG_TOO_MANY_ROWS 0x1p36

/* Defines a symbol that an install script names. */
#define STERN_PG_ENTRY_POINT(symbol, body)                                                         \
    PG_FUNCTION_INFO_V1(symbol);                                                                   \
    Datum symbol(PG_FUNCTION_ARGS)                                                                 \
    {                                                                                              \
        return body;                                                                               \
    }                                                                                              \
    extern int no_such_variable

/* Before version 16, PGXS exports every symbol. */
#pragma GCC visibility push(hidden)

/*
 * The callbacks for the core. The host state that goes with them is the MemoryContext to allocate
 * in.
 */
extern const stern_host stern_pg_host;

/* Reports the context's failure as an ERROR. */
void stern_pg_raise(const stern_context *cx) __attribute__((noreturn));

/* Sends a NOTICE if a scan that has returned STERN_ROWS_BEFORE_WARNING rows is far from its end. */
void stern_pg_warn(stern_context *cx, const stern_function *function, stern_rows *rows);

/*
 * Returns the catalog entry of an SQL function, or NULL if it is not one of our set-returning
 * functions.
 */
const stern_function *stern_pg_catalog_set(Oid function_id);

/* Returns the catalog entry of that name, which must exist. */
const stern_function *stern_pg_function(const char *name);

/*
 * Returns whether the set lists representations. Its first column is then rep, and its last is
 * rank.
 */
static inline bool stern_pg_has_ranks(const stern_function *function)
{
    return function->columns[0].pushable_operators & STERN_PREFIX;
}

/* Finds the base type of each argument of a call. */
void stern_pg_argument_types(FunctionCallInfo fcinfo, Oid *types);

/*
 * These return the content of a varlena, and the content of a text converted to UTF-8. The result
 * points into the datum, or into a copy in the current memory context.
 */
stern_text stern_pg_bytes(Datum datum);
stern_text stern_pg_text(Datum datum);

/* This is the core's storable_bytes, for the database's encoding. */
size_t stern_pg_storable_bytes(const char *text, size_t size);

/* Converts UTF-8 text, all of which must be storable, to a datum in the database's encoding. */
Datum stern_pg_text_datum(stern_text text);

/* Reads one argument. Text may point into the datum, or into the current memory context. */
bool stern_pg_read(stern_context *cx, const stern_field *argument, Oid type, Datum datum,
                   stern_value *value);

/* Reads the arguments of a call to a strict function, or raises an error. */
void stern_pg_read_all(stern_context *cx, const stern_function *function, FunctionCallInfo fcinfo,
                       const Oid *types, stern_value *arguments);

/*
 * Converts a value other than NULL to a datum of the given type, in the current memory context.
 * Raises an error that mentions name if the value does not fit the type.
 */
Datum stern_pg_datum(stern_context *cx, const char *name, const stern_value *value, Oid type);

/* Does the same for a STERN_INT64, which always fits the type that the install script declares. */
static inline Datum stern_pg_small_datum(int64_t value, Oid type)
{
    STERN_ASSERT(type == INT8OID || (type == INT4OID && value == (int32)value));
    return type == INT4OID ? Int32GetDatum((int32)value) : Int64GetDatum(value);
}

/*
 * Returns the column rep as a text datum without copying it, by writing a varlena header in front
 * of it. The datum is valid only until the next row.
 */
static inline Datum stern_pg_rep_in_place(const stern_rows *rows)
{
    STERN_ASSERT(rows->rep != NULL && rows->row[0].text.data == rows->rep);

    void *header = rows->rep - VARHDRSZ;

    SET_VARSIZE(header, VARHDRSZ + rows->row[0].text.size);
    return PointerGetDatum(header);
}

/* These convert a numeric to an integer, to an integer or a fraction, or to an operand. */
bool stern_pg_read_numeric(stern_context *cx, const char *name, Datum datum, stern_int *x);
bool stern_pg_read_number(stern_context *cx, const char *name, Datum datum, stern_value *x);
bool stern_pg_numeric_operand(stern_context *cx, Datum datum, stern_operand *operand);

/* Converts an integer to a numeric. */
Datum stern_pg_numeric(stern_context *cx, const char *name, const stern_int *x);

/* This has the layout of a stored numeric, with room for any integer of one limb. */
typedef struct stern_pg_word_numeric {
    int32 varlena_header;
    uint16 header;
    uint16 digits[5];
} stern_pg_word_numeric;

/* Writes x, which has at most one limb, into the caller's buffer, and returns it as a datum. */
Datum stern_pg_numeric_in_place(stern_pg_word_numeric *numeric, const stern_int *x);

/* These implement every scalar function, every set-returning function, and planner support. */
Datum stern_pg_call(FunctionCallInfo fcinfo, const char *name);
Datum stern_pg_next_row(FunctionCallInfo fcinfo, const char *name);
Datum stern_pg_support(FunctionCallInfo fcinfo);

/* These two set up the custom scan, once in each process. */
void stern_pg_install_planner_hooks(void);
void stern_pg_register_scan(void);

#pragma GCC visibility pop

#endif
