/* Converts between PostgreSQL's datums and the core's values. */
#include "postgres.h"

#include <float.h>

#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "storage/shmem.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "binding.h"

void stern_pg_argument_types(FunctionCallInfo fcinfo, Oid *types)
{
    for (int k = 0; k < PG_NARGS() && k < STERN_MAX_ARGUMENTS; k++) {
        Oid type = get_fn_expr_argtype(fcinfo->flinfo, k);

        if (!OidIsValid(type))
            elog(ERROR, "could not determine the type of argument %d", k + 1);
        types[k] = getBaseType(type);
    }
}

static bool is_text(Oid type)
{
    return type == TEXTOID || type == VARCHAROID || type == BPCHAROID;
}

static bool read_integer(stern_context *cx, const stern_field *argument, Oid type, Datum datum,
                         stern_int *x)
{
    switch (type) {
    case INT2OID:
        return stern_int_from_int64(cx, DatumGetInt16(datum), x);
    case INT4OID:
        return stern_int_from_int64(cx, DatumGetInt32(datum), x);
    case INT8OID:
        return stern_int_from_int64(cx, DatumGetInt64(datum), x);
    case FLOAT4OID:
        return stern_int_from_float(cx, argument->name, DatumGetFloat4(datum), FLT_MANT_DIG, x);
    case FLOAT8OID:
        return stern_int_from_float(cx, argument->name, DatumGetFloat8(datum), DBL_MANT_DIG, x);
    case NUMERICOID:
        return stern_pg_read_numeric(cx, argument->name, datum, x);
    case BYTEAOID:
        return stern_reject_type_with(cx, argument, "bytea",
                                      "For unsigned big-endian bytes, pass '0x' || encode(x, "
                                      "'hex'). That misreads a signed or offset "
                                      "encoding, so pass such an integer as numeric. For the bytes "
                                      "of a text, pass convert_from(x, 'UTF8').");
    default:
        return is_text(type) ? stern_int_from_text(cx, argument->name, stern_pg_text(datum), x)
                             : stern_reject_type_with(
                                   cx, argument, format_type_be(type),
                                   "If it is a number, cast it to numeric, bigint or text.");
    }
}

/* Reads an argument that may be a fraction. */
static bool read_number(stern_context *cx, const stern_field *argument, Oid type, Datum datum,
                        stern_value *x)
{
    switch (type) {
    case FLOAT4OID:
        return stern_number_from_float(cx, argument->name, DatumGetFloat4(datum), FLT_MANT_DIG, x);
    case FLOAT8OID:
        return stern_number_from_float(cx, argument->name, DatumGetFloat8(datum), DBL_MANT_DIG, x);
    case NUMERICOID:
        return stern_pg_read_number(cx, argument->name, datum, x);
    default:
        return read_integer(cx, argument, type, datum, &x->integer);
    }
}

/*
 * Writes an array of digits as a list in brackets, so that the core reads and checks digits in only
 * one way.
 */
static stern_text read_array(const stern_context *cx, const stern_field *argument, Datum datum)
{
    ArrayType *array = DatumGetArrayTypeP(datum);

    if (ARR_NDIM(array) > 1 || array_contains_nulls(array))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s: the array %s must have %s", cx->function, argument->name,
                       ARR_NDIM(array) > 1 ? "one dimension" : "no NULL"));

    int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
    const void *members =
        (char *)array + (ARR_HASNULL(array) ? (size_t)array->dataoffset
                                            : ARR_OVERHEAD_NONULLS((size_t)ARR_NDIM(array)));
    StringInfoData list;

    /* The core would refuse the list too, but its text might not fit a StringInfo. */
    if (count > STERN_MAX_WIDTH)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s: the width of %s is %d, past the limit of %d", cx->function,
                       argument->name, count, STERN_MAX_WIDTH));

    initStringInfo(&list);
    appendStringInfoChar(&list, '[');
    for (int k = 0; k < count; k++) {
        CHECK_FOR_INTERRUPTS();
        if (k > 0)
            appendStringInfoChar(&list, ',');
        enlargeStringInfo(&list, MAXINT8LEN);
        list.len += pg_ltoa(((const int32 *)members)[k], list.data + list.len);
    }
    appendStringInfoChar(&list, ']');
    return (stern_text){list.data, (size_t)list.len};
}

bool stern_pg_read(stern_context *cx, const stern_field *argument, Oid type, Datum datum,
                   stern_value *value)
{
    value->type = argument->type;
    if (argument->takes_fraction)
        return read_number(cx, argument, type, datum, value);
    if (argument->type == STERN_INTEGER)
        return read_integer(cx, argument, type, datum, &value->integer);

    /* The install script fixes the other types. */
    if (type == INT4ARRAYOID)
        value->text = read_array(cx, argument, datum);
    else if (argument->type == STERN_INT64)
        value->int64 = DatumGetInt64(datum);
    else
        value->text = type == BYTEAOID ? stern_pg_bytes(datum) : stern_pg_text(datum);
    return true;
}

void stern_pg_read_all(stern_context *cx, const stern_function *function, FunctionCallInfo fcinfo,
                       const Oid *types, stern_value *arguments)
{
    for (int k = 0; k < STERN_MAX_ARGUMENTS; k++) {
        arguments[k].type = STERN_NULL;
        if (k < PG_NARGS() && !stern_pg_read(cx, &function->arguments[k], types[k],
                                             PG_GETARG_DATUM(k), &arguments[k]))
            stern_pg_raise(cx);
    }
}

/*
 * Builds the array directly. construct_array needs a Datum for each digit, and would take longer
 * than all the rest of the call.
 */
static Datum smallint_array(stern_digits digits)
{
    if (digits.count == 0)
        return PointerGetDatum(construct_empty_array(INT2OID));

    size_t header = ARR_OVERHEAD_NONULLS((size_t)1);
    size_t bytes = mul_size(digits.count, sizeof(int16));
    ArrayType *array = palloc(header + bytes);

    memset(array, 0, header);
    SET_VARSIZE(array, header + bytes);
    array->ndim = 1;
    array->elemtype = INT2OID;
    *ARR_DIMS(array) = (int)digits.count;
    *(ARR_DIMS(array) + 1) = 1; /* the lower bound */
    memcpy((char *)array + header, digits.data, bytes);
    return PointerGetDatum(array);
}

static Datum bigint(const stern_context *cx, const char *name, const stern_int *x)
{
    int64_t small;

    if (!stern_int_to_int64(x, &small))
        ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                errmsg("%s: %s is out of range for bigint", cx->function, name),
                errhint("Cast n to numeric to get a numeric result."));
    return Int64GetDatum(small);
}

Datum stern_pg_datum(stern_context *cx, const char *name, const stern_value *value, Oid type)
{
    switch (value->type) {
    case STERN_INT64:
        return type == BOOLOID ? BoolGetDatum(value->int64 != 0)
                               : stern_pg_small_datum(value->int64, type);
    case STERN_INTEGER:
        return type == INT8OID ? bigint(cx, name, &value->integer)
                               : stern_pg_numeric(cx, name, &value->integer);
    case STERN_DIGITS:
        return smallint_array(value->digits);
    default:
        return stern_pg_text_datum(value->text);
    }
}
