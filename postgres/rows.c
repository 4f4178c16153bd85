/* The driver of every set-returning function, one row a call. */
#include "postgres.h"

#include "access/htup_details.h"
#include "funcapi.h"

#include "binding.h"

/* All of it is in the set's memory context, which the executor deletes however the scan ends. */
typedef struct scan {
    const stern_function *function;
    stern_rows *rows;
    stern_context cx;
    mp_limb_t spare[STERN_SPARE_LIMBS];
} scan;

static void start_scan(FunctionCallInfo fcinfo, const char *name)
{
    FuncCallContext *set = SRF_FIRSTCALL_INIT();
    MemoryContext caller = MemoryContextSwitchTo(set->multi_call_memory_ctx);
    scan *s = palloc(sizeof *s);
    Oid types[STERN_MAX_ARGUMENTS];
    stern_value arguments[STERN_MAX_ARGUMENTS];

    s->function = stern_pg_function(name);
    if (get_call_result_type(fcinfo, NULL, &set->tuple_desc) != TYPEFUNC_COMPOSITE ||
        set->tuple_desc->natts != stern_column_count(s->function))
        elog(ERROR, "%s is declared with the wrong columns", name);
    set->tuple_desc = BlessTupleDesc(set->tuple_desc);

    stern_begin(&s->cx, &stern_pg_host, CurrentMemoryContext, name, s->spare, STERN_SPARE_LIMBS);
    stern_pg_argument_types(fcinfo, types);
    stern_pg_read_all(&s->cx, s->function, fcinfo, types, arguments);
    s->rows = s->function->open(&s->cx, arguments);
    if (s->rows == NULL)
        stern_pg_raise(&s->cx);

    set->user_fctx = s;
    MemoryContextSwitchTo(caller);
}

static Datum form_row(scan *s, TupleDesc description)
{
    Datum columns[STERN_MAX_COLUMNS];
    bool nulls[STERN_MAX_COLUMNS] = {false};

    for (int k = 0; k < description->natts; k++)
        columns[k] = stern_pg_datum(&s->cx, s->function->columns[k].name, &s->rows->row[k],
                                    TupleDescAttr(description, k)->atttypid);
    return HeapTupleGetDatum(heap_form_tuple(description, columns, nulls));
}

Datum stern_pg_next_row(FunctionCallInfo fcinfo, const char *name)
{
    if (SRF_IS_FIRSTCALL())
        start_scan(fcinfo, name);

    FuncCallContext *set = SRF_PERCALL_SETUP();
    scan *s = set->user_fctx;

    if (s->rows->next(&s->cx, s->rows))
        SRF_RETURN_NEXT(set, form_row(s, set->tuple_desc));
    if (s->cx.status != STERN_OK)
        stern_pg_raise(&s->cx);
    SRF_RETURN_DONE(set);
}
