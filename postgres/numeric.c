/* numeric to and from the core's integers, through the type's own functions: its layout is private.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/numeric.h"

#include "binding.h"

/* Before the decimal point. The bits are those of 10^MAX_NUMERIC_DIGITS. */
#define MAX_NUMERIC_DIGITS 131072
#define MAX_NUMERIC_BITS 435412

bool stern_pg_read_numeric(stern_context *cx, const char *name, Datum datum, stern_int *x)
{
    char *text = DatumGetCString(DirectFunctionCall1(numeric_out, datum));

    return stern_int_from_text(cx, name, (stern_text){text, strlen(text)}, x);
}

static void check_numeric_size(const stern_context *cx, const char *name, bool fits)
{
    if (!fits)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s: %s is past numeric's limit of %d digits", cx->function, name,
                       MAX_NUMERIC_DIGITS));
}

Datum stern_pg_numeric(stern_context *cx, const char *name, const stern_int *x)
{
    stern_mark mark = cx->top;
    stern_text text;
    int64_t small;

    if (stern_int_to_int64(x, &small))
        return NumericGetDatum(int64_to_numeric(small));

    check_numeric_size(cx, name, stern_int_bits(x) <= MAX_NUMERIC_BITS);
    if (!stern_int_to_text(cx, x, &text))
        stern_pg_raise(cx);
    check_numeric_size(cx, name, text.size - x->negative <= MAX_NUMERIC_DIGITS);

    Datum result = DirectFunctionCall3(numeric_in, CStringGetDatum(text.data),
                                       ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
    stern_release(cx, &mark);
    return result;
}
