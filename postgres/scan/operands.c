/* Evaluates the operands of a condition, and passes their values to the core. */
#include "postgres.h"

#include "executor/executor.h"
#include "miscadmin.h"
#include "storage/shmem.h"
#include "utils/array.h"

#include "scan.h"

/* The result may point into memory that lasts only until the next row. */
static NullableDatum evaluate(const stern_pg_operand *source, ExprContext *context)
{
    const Const *constant = (Const *)source->value;
    NullableDatum result;

    if (IsA(constant, Const))
        return (NullableDatum){constant->constvalue, constant->constisnull};
    STERN_ASSERT(source->state != NULL && context != NULL);
    result.value = ExecEvalExpr(source->state, context, &result.isnull);
    return result;
}

/* Converts a number of any type to the range of integers that equal it. */
static bool read_operand(stern_context *cx, const stern_pg_operand *source, NullableDatum datum,
                         stern_operand *operand)
{
    static const stern_field field = {.name = "an operand", .type = STERN_INTEGER};
    Datum value = datum.value;
    stern_value whole;

    if (datum.isnull) {
        *operand = (stern_operand){.is_null = true};
        return true;
    }
    if (source->type == NUMERICOID)
        return stern_pg_numeric_operand(cx, value, operand);
    if (source->type == FLOAT4OID || source->type == FLOAT8OID)
        return stern_float_operand(
            cx, source->type == FLOAT4OID ? DatumGetFloat4(value) : DatumGetFloat8(value),
            source->is_rounded, operand);
    if (!stern_pg_read(cx, &field, source->type, value, &whole))
        return false;
    *operand = stern_integer_operand(whole.integer);
    return true;
}

bool stern_pg_int64_operand(stern_context *cx, const stern_pg_operand *source, ExprContext *context,
                            int64_t *integer)
{
    const stern_mark mark = cx->top;
    stern_operand operand;
    int64_t highest;

    if (!read_operand(cx, source, evaluate(source, context), &operand))
        stern_pg_raise(cx);

    bool fits = !operand.is_null && operand.equal.low.infinite == 0 &&
                stern_int_to_int64(&operand.equal.low.value, integer) &&
                stern_int_to_int64(&operand.equal.high.value, &highest) && highest == *integer;
    stern_release(cx, &mark);
    return fits;
}

/* Keeps the rows that match at least one operand, or one member of an operand that is an array. */
static bool compare_with_any(stern_context *cx, stern_query *query,
                             const stern_pg_condition *condition, ExprContext *context)
{
    stern_operand *operands = palloc(sizeof *operands);
    size_t count = 0;

    for (int k = 0; k < list_length(condition->operands); k++) {
        const stern_pg_operand *source = list_nth(condition->operands, k);
        NullableDatum value = evaluate(source, context);
        ArrayType *array =
            source->is_array && !value.isnull ? DatumGetArrayTypeP(value.value) : NULL;
        ArrayIterator members = array != NULL ? array_create_iterator(array, 0, NULL) : NULL;
        int added = array != NULL ? ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)) : 1;

        operands = repalloc_huge(operands, mul_size(count + (size_t)added, sizeof *operands));
        for (int j = 0; j < added; j++) {
            CHECK_FOR_INTERRUPTS();
            if (members != NULL)
                array_iterate(members, &value.value, &value.isnull);
            if (!read_operand(cx, source, value, &operands[count++]))
                return false;
        }
    }

    bool ok =
        stern_query_compare(cx, query, condition->column, condition->comparison, operands, count);
    pfree(operands);
    return ok;
}

/* Keeps the rows whose rep equals a text, starts with it, or starts as a LIKE pattern requires. */
static bool match(stern_context *cx, stern_query *query, const stern_pg_condition *condition,
                  NullableDatum value)
{
    query->is_empty |= value.isnull;
    if (value.isnull)
        return true;

    stern_text text = stern_pg_bytes(value.value);
    char *copy = stern_allocate(cx, text.size);

    if (copy == NULL)
        return false;
    memcpy(copy, text.data, text.size);

    stern_pattern pattern = {{copy, text.size}, condition->comparison == STERN_EQ};
    if (condition->is_like && !stern_pattern_of_like(cx, pattern.prefix, &pattern))
        return false;
    stern_query_match(query, pattern);
    return true;
}

bool stern_pg_add_condition(stern_context *cx, stern_query *query,
                            const stern_pg_condition *condition, ExprContext *context)
{
    const stern_pg_operand *first = linitial(condition->operands);
    stern_operand operand;

    if (first->is_array || list_length(condition->operands) > 1)
        return compare_with_any(cx, query, condition, context);
    if (first->type == TEXTOID)
        return match(cx, query, condition, evaluate(first, context));
    return read_operand(cx, first, evaluate(first, context), &operand) &&
           stern_query_compare(cx, query, condition->column, condition->comparison, &operand, 1);
}
