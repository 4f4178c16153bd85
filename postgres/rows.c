/*
 * Runs a set-returning function in value-per-call mode. This is used in a select list, and in ROWS
 * FROM with other functions. Everywhere else in FROM, the custom scan in scan/ is used instead.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "funcapi.h"

#include "binding.h"

/*
 * The state of a call. It is in the multi-call memory context, which the executor deletes however
 * the call ends.
 */
typedef struct scan {
    const stern_function *function;
    stern_rows *rows;
    HeapTuple tuple; /* the tuple that refill_row reuses */
    stern_context cx;
    mp_limb_t spare[STERN_SPARE_LIMBS];
} scan;

/* Raises an error if the server is about to store a set that would fill its disk. */
static void reject_materializing(scan *s, const ReturnSetInfo *caller)
{
    if ((caller->allowedModes & SFRM_Materialize_Preferred) && s->rows->remaining != NULL &&
        s->rows->remaining(&s->cx, s->rows, 0) >= STERN_PG_TOO_MANY_ROWS)
        ereport(
            ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("%s: the server would store all the rows first, and there are 2^36 or more",
                   s->function->name),
            errhint("Give the set an item of its own in FROM, not one in ROWS FROM with others."));
    if (s->cx.status != STERN_OK)
        stern_pg_raise(&s->cx);
}

static void start_scan(FunctionCallInfo fcinfo, const char *name)
{
    FuncCallContext *set = SRF_FIRSTCALL_INIT();
    MemoryContext caller = MemoryContextSwitchTo(set->multi_call_memory_ctx);
    scan *s = palloc(sizeof *s);
    Oid types[STERN_MAX_ARGUMENTS];
    stern_value arguments[STERN_MAX_ARGUMENTS];

    s->function = stern_pg_function(name);
    s->tuple = NULL;
    if (get_call_result_type(fcinfo, NULL, &set->tuple_desc) != TYPEFUNC_COMPOSITE ||
        set->tuple_desc->natts != stern_column_count(s->function))
        elog(ERROR, "%s is declared with the wrong columns", name);
    set->tuple_desc = BlessTupleDesc(set->tuple_desc);

    stern_begin(&s->cx, &stern_pg_host, CurrentMemoryContext, name, s->spare, STERN_SPARE_LIMBS);

    /*
     * A text argument is not copied. The server keeps a call's arguments until the last row, and
     * abandons the call at any rescan, so nothing here can outlive them.
     */
    stern_pg_argument_types(fcinfo, types);
    stern_pg_read_all(&s->cx, s->function, fcinfo, types, arguments);
    s->rows = s->function->open(&s->cx, arguments);
    if (s->rows == NULL)
        stern_pg_raise(&s->cx);
    reject_materializing(s, (ReturnSetInfo *)fcinfo->resultinfo);

    set->user_fctx = s;
    MemoryContextSwitchTo(caller);
}

static HeapTuple form_row(scan *s, TupleDesc description)
{
    Datum columns[STERN_MAX_COLUMNS];
    bool nulls[STERN_MAX_COLUMNS] = {false};

    for (int k = 0; k < description->natts; k++) {
        nulls[k] = s->rows->row[k].type == STERN_NULL;
        columns[k] = nulls[k]
                         ? 0
                         : stern_pg_datum(&s->cx, s->function->columns[k].name, &s->rows->row[k],
                                          TupleDescAttr(description, k)->atttypid);
    }
    return heap_form_tuple(description, columns, nulls);
}

/*
 * Forms a row of a representation and small integers, without allocating. All the rows of such a
 * set have the same size, and the executor has finished with each before it asks for the next. One
 * tuple can therefore be overwritten for all of them.
 */
static HeapTuple refill_row(scan *s, FuncCallContext *set)
{
    const stern_value *row = s->rows->row;
    TupleDesc description = set->tuple_desc;
    Datum columns[STERN_MAX_COLUMNS];
    bool nulls[STERN_MAX_COLUMNS] = {false};

    if (s->tuple == NULL) {
        MemoryContext caller = MemoryContextSwitchTo(set->multi_call_memory_ctx);

        s->tuple = form_row(s, description);
        MemoryContextSwitchTo(caller);
        return s->tuple;
    }

    columns[0] = stern_pg_rep_in_place(s->rows);
    for (int k = 1; k < description->natts; k++)
        columns[k] = stern_pg_small_datum(row[k].int64, TupleDescAttr(description, k)->atttypid);

    HeapTupleHeader header = s->tuple->t_data;
    heap_fill_tuple(description, columns, nulls, (char *)header + header->t_hoff,
                    s->tuple->t_len - header->t_hoff, &header->t_infomask, NULL);
    return s->tuple;
}

Datum stern_pg_next_row(FunctionCallInfo fcinfo, const char *name)
{
    if (SRF_IS_FIRSTCALL())
        start_scan(fcinfo, name);

    FuncCallContext *set = SRF_PERCALL_SETUP();
    scan *s = set->user_fctx;

    if (s->rows->next(&s->cx, s->rows)) {
        if (set->call_cntr == STERN_ROWS_BEFORE_WARNING)
            stern_pg_warn(&s->cx, s->function, s->rows);

        HeapTuple tuple =
            stern_pg_has_ranks(s->function) ? refill_row(s, set) : form_row(s, set->tuple_desc);
        SRF_RETURN_NEXT(set, HeapTupleGetDatum(tuple));
    }
    if (s->cx.status != STERN_OK)
        stern_pg_raise(&s->cx);
    SRF_RETURN_DONE(set);
}
