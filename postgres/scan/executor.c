/*
 * Executes and explains the custom scan.
 *
 * A scan may be restarted many times, as the inner side of a nested loop or in a subplan. It
 * therefore keeps three things from one pass to the next: the arguments, the clauses that have
 * arrays, and the open set. Each is in a memory context of the scan's own, and rescan decides which
 * of them are still valid.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/objectaccess.h"
#include "catalog/pg_proc.h"
#include "commands/explain.h"
#if PG_VERSION_NUM >= 180000
#include "commands/explain_format.h"
#include "commands/explain_state.h"
#endif
#include "executor/executor.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/ruleutils.h"

#include "scan.h"

/*
 * An input that the scan computes once and keeps across rescans. Everything that it points to is in
 * its own memory. is_stale decides when it must be computed again.
 */
typedef struct cached_input {
    MemoryContext memory;
    Bitmapset *parameters; /* the executor parameters that it depends on */
    bool is_valid;
} cached_input;

typedef struct scan {
    CustomScanState base;
    const stern_function *function;
    FuncExpr *call;
    List *clauses;
    stern_order order;
    List *needed_columns; /* the numbers of the columns that the plan uses */
    bool needs_ordinality;
    bool needs_whole_row;
    bool reads_rank; /* whether a rank past 64 bits must be an error */
    bool skips_rank; /* set at the first such rank that is not, to save computing the others */
    int columns;
    TupleDesc whole_row; /* the columns, and the ordinality */

    /* The arguments are cached because they may be volatile, or slow to read. */
    List *argument_states;
    Oid argument_types[STERN_MAX_ARGUMENTS];
    cached_input argument_cache;
    bool has_null_argument;
    stern_value arguments[STERN_MAX_ARGUMENTS];

    /* The clauses that have an array are cached, as a query, because an array may be long. */
    cached_input array_cache;
    stern_query array_query;

    List *conditions; /* a stern_pg_condition for each pushed-down clause */

    /* These are set only in the copy of the plan that EvalPlanQual runs. */
    ExprState *recheck; /* the pushed-down clauses, as an ordinary qual */
    TupleTableSlot *marked_row;

    /* These describe the current pass over the rows. */
    MemoryContext row_memory;
    bool is_started;
    stern_rows *rows;   /* NULL after the last row */
    stern_rows *opened; /* the same set, but kept for look_up after the last row */
    int64 returned;     /* the number of rows so far */
    uint64_t examined;  /* required by stern_query_next, and otherwise unused */
    stern_pg_word_numeric numerics[STERN_MAX_COLUMNS]; /* these save a palloc for each value */
    stern_query query;
    stern_context cx;
    mp_limb_t spare[2 * STERN_SPARE_LIMBS];
} scan;

/* Checks the EXECUTE privilege, as the server does before it calls a function. */
static void check_permission(Oid function_id)
{
#if PG_VERSION_NUM >= 160000
    AclResult result = object_aclcheck(ProcedureRelationId, function_id, GetUserId(), ACL_EXECUTE);
#else
    AclResult result = pg_proc_aclcheck(function_id, GetUserId(), ACL_EXECUTE);
#endif

    if (result != ACLCHECK_OK)
        aclcheck_error(result, OBJECT_FUNCTION, get_func_name(function_id));
    InvokeFunctionExecuteHook(function_id);
}

/* Parses a pushed-down clause again, now that its Vars refer to the custom_scan_tlist. */
static void prepare_clause(scan *s, Expr *clause)
{
    stern_pg_condition *condition = palloc(sizeof *condition);
    ListCell *cell;

    if (!stern_pg_parse_condition(s->function, INDEX_VAR, clause, condition))
        elog(ERROR, "%s cannot push down a clause that it was planned with", s->function->name);
    foreach (cell, condition->operands) {
        stern_pg_operand *operand = lfirst(cell);

        operand->state = ExecInitExpr(operand->value, &s->base.ss.ps);
    }
    if (condition->has_array)
        s->array_cache.parameters =
            bms_join(s->array_cache.parameters,
                     stern_pg_parameters_in(clause, s->base.ss.ps.state->es_plannedstmt->subplans));
    s->conditions = lappend(s->conditions, condition);
}

/* Finds out which attributes the plan uses, so that only those are computed for each row. */
static void find_needs(scan *s, const CustomScan *plan)
{
    const PlannedStmt *statement = s->base.ss.ps.state->es_plannedstmt;
    Node *rank_is_unread = list_nth(plan->custom_private, STERN_PG_RANK_IS_UNREAD);
    int attributes = s->whole_row->natts;

    s->needs_whole_row = stern_pg_scan_uses(&plan->scan.plan, attributes + 1);
    s->needs_ordinality = attributes > s->columns &&
                          (s->needs_whole_row || stern_pg_scan_uses(&plan->scan.plan, attributes));
    for (int k = 0; k < s->columns; k++)
        if (s->needs_whole_row || stern_pg_scan_uses(&plan->scan.plan, k + 1))
            s->needed_columns = lappend_int(s->needed_columns, k);
    if (s->needs_whole_row)
        BlessTupleDesc(s->whole_row);

    /*
     * A parallel worker receives only the part of the plan below the Gather, and so cannot tell
     * what reads the rank. The leader therefore writes the answer in the plan before it is sent.
     * This is safe even in a cached plan, because the answer depends on the plan alone.
     */
    s->reads_rank = stern_pg_has_ranks(s->function) && !intVal(rank_is_unread) &&
                    stern_pg_reads_rank(statement, plan, s->columns);
    if (statement->parallelModeNeeded)
        intVal(rank_is_unread) = !s->reads_rank;
}

static void begin_scan(CustomScanState *node, EState *estate, int flags)
{
    scan *s = (scan *)node;
    const CustomScan *plan = (CustomScan *)node->ss.ps.plan;
    List *attributes = list_copy(plan->custom_scan_tlist);

    (void)flags;
    s->call = linitial_node(FuncExpr, plan->custom_exprs);
    s->clauses = list_copy_tail(plan->custom_exprs, 1);
    s->order = (stern_order){intVal(list_nth(plan->custom_private, STERN_PG_BY_WEIGHT)),
                             intVal(list_nth(plan->custom_private, STERN_PG_BY_KEY))};
    check_permission(s->call->funcid);
    s->function = stern_pg_catalog_set(s->call->funcid);
    if (s->function == NULL)
        elog(ERROR, "function %u is no longer one of stern's sets", s->call->funcid);
    s->columns = stern_column_count(s->function);
    s->whole_row = ExecTypeFromTL(list_delete_last(attributes));
    find_needs(s, plan);

    s->argument_states = ExecInitExprList(s->call->args, &node->ss.ps);
    for (int k = 0; k < list_length(s->call->args) && k < STERN_MAX_ARGUMENTS; k++)
        s->argument_types[k] = getBaseType(exprType(list_nth(s->call->args, k)));
    s->argument_cache.parameters =
        stern_pg_parameters_in(s->call, estate->es_plannedstmt->subplans);
    for (int k = 0; k < list_length(s->clauses); k++)
        prepare_clause(s, list_nth(s->clauses, k));
    if (estate->es_epq_active != NULL) {
        s->recheck = ExecInitQual(s->clauses, &node->ss.ps);
        s->marked_row = ExecInitExtraTupleSlot(estate, s->whole_row, &TTSOpsVirtual);
    }

    s->argument_cache.memory =
        AllocSetContextCreate(CurrentMemoryContext, "stern arguments", ALLOCSET_DEFAULT_SIZES);
    s->array_cache.memory =
        AllocSetContextCreate(CurrentMemoryContext, "stern arrays", ALLOCSET_DEFAULT_SIZES);
    s->row_memory =
        AllocSetContextCreate(CurrentMemoryContext, "stern rows", ALLOCSET_DEFAULT_SIZES);
}

/* Evaluates the arguments into their cache. If any is NULL, the others are not even checked. */
static void read_arguments(scan *s)
{
    int count = Min(list_length(s->argument_states), STERN_MAX_ARGUMENTS);
    ExprContext *context = s->base.ss.ps.ps_ExprContext;
    Datum values[STERN_MAX_ARGUMENTS];
    stern_context cx;

    MemoryContextReset(s->argument_cache.memory);
    MemoryContext caller = MemoryContextSwitchTo(s->argument_cache.memory);

    s->has_null_argument = false;
    for (int k = 0; k < count; k++) {
        bool is_null;

        values[k] = ExecEvalExpr(list_nth(s->argument_states, k), context, &is_null);
        s->has_null_argument |= is_null;
    }

    stern_begin(&cx, &stern_pg_host, CurrentMemoryContext, s->function->name, NULL, 0);
    for (int k = 0; k < count && !s->has_null_argument; k++) {
        const stern_field *argument = &s->function->arguments[k];

        /*
         * The core reads a text where it lies, for as long as the set is open. Only the value of an
         * executor parameter may be freed before then, so a file from a function is not copied.
         */
        if ((argument->type == STERN_TEXT || argument->type == STERN_FILE) &&
            !bms_is_empty(s->argument_cache.parameters))
            values[k] = PointerGetDatum(PG_DETOAST_DATUM_COPY(values[k]));
        if (!stern_pg_read(&cx, argument, s->argument_types[k], values[k], &s->arguments[k]))
            stern_pg_raise(&cx);
    }
    MemoryContextSwitchTo(caller);
    s->argument_cache.is_valid = true;
}

/* Adds to the query either the pushed-down clauses that have an array, or all the others. */
static void add_clauses(scan *s, stern_context *cx, stern_query *query, bool with_array)
{
    ListCell *cell;

    foreach (cell, s->conditions)
        if (((stern_pg_condition *)lfirst(cell))->has_array == with_array &&
            !stern_pg_add_condition(cx, query, lfirst(cell), s->base.ss.ps.ps_ExprContext))
            stern_pg_raise(cx);
}

static void read_arrays(scan *s)
{
    stern_context cx;

    MemoryContextReset(s->array_cache.memory);
    stern_begin(&cx, &stern_pg_host, s->array_cache.memory, s->function->name, NULL, 0);
    s->array_query = (stern_query){.function = s->function, .order = s->order};
    add_clauses(s, &cx, &s->array_query, true);
    s->array_cache.is_valid = true;
}

/* Opens the set with the current arguments and operands. Returns NULL if an argument is NULL. */
static stern_rows *open_rows(scan *s)
{
    if (!s->argument_cache.is_valid)
        read_arguments(s);
    if (s->has_null_argument)
        return NULL;
    if (!s->array_cache.is_valid)
        read_arrays(s);

    MemoryContextReset(s->row_memory);
    stern_begin(&s->cx, &stern_pg_host, s->row_memory, s->function->name, s->spare,
                lengthof(s->spare));
    s->query = s->array_query;
    add_clauses(s, &s->cx, &s->query, false);

    stern_rows *rows = stern_query_open(&s->cx, &s->query, s->arguments);
    if (rows == NULL)
        stern_pg_raise(&s->cx);
    return rows;
}

/*
 * Tries to answer a rescan from the set that is still open, which is faster than opening it again.
 * This works if the only pushed-down clause is "first column = an integer that fits 64 bits".
 */
static bool look_up(scan *s)
{
    if (s->opened == NULL || s->opened->look_up == NULL || list_length(s->conditions) != 1)
        return false;

    const stern_pg_condition *only = linitial(s->conditions);
    ExprContext *context = s->base.ss.ps.ps_ExprContext;
    int64_t key;

    if (only->column != 0 || only->comparison != STERN_EQ || only->has_array ||
        list_length(only->operands) != 1 ||
        !stern_pg_int64_operand(&s->cx, linitial(only->operands), context, &key))
        return false;
    s->opened->look_up(s->opened, key);
    return true;
}

/* Computes the current row's rank. One past 64 bits stays STERN_DEFERRED, if nothing reads it. */
static void fetch_rank(scan *s)
{
    if (!s->skips_rank && !s->rows->fetch(&s->cx, s->rows, s->reads_rank))
        stern_pg_raise(&s->cx);

    /* A recheck may need the whole row's rank, so that is filled in whenever it fits. */
    s->skips_rank = s->rows->row[s->columns - 1].type == STERN_DEFERRED && !s->needs_whole_row;
}

static pg_attribute_always_inline void fill_column(scan *s, TupleTableSlot *slot, int column)
{
    const stern_value *value = &s->rows->row[column];
    Oid type = TupleDescAttr(slot->tts_tupleDescriptor, column)->atttypid;

    if (value->type == STERN_DEFERRED)
        fetch_rank(s);
    slot->tts_isnull[column] = value->type == STERN_NULL || value->type == STERN_DEFERRED;
    if (value->type == STERN_INTEGER && value->integer.size <= 1 && type == NUMERICOID)
        slot->tts_values[column] = stern_pg_numeric_in_place(&s->numerics[column], &value->integer);
    else if (column == 0 && stern_pg_has_ranks(s->function))
        slot->tts_values[column] = stern_pg_rep_in_place(s->rows);
    else if (!slot->tts_isnull[column])
        slot->tts_values[column] =
            stern_pg_datum(&s->cx, s->function->columns[column].name, value, type);
}

/* In a set of representations the ordinality is the rank plus one, even if rows were skipped. */
static void fill_ordinality(scan *s, TupleTableSlot *slot)
{
    int64 before = s->returned - 1;

    slot->tts_isnull[s->columns] = false;
    if (stern_pg_has_ranks(s->function)) {
        fill_column(s, slot, s->columns - 1);
        slot->tts_isnull[s->columns] = slot->tts_isnull[s->columns - 1];
        before = slot->tts_isnull[s->columns] ? 0 : s->rows->row[s->columns - 1].int64;
    }
    if (before == PG_INT64_MAX)
        ereport(
            ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
            errmsg("%s: the ordinality of a row is out of range for 64 bits", s->function->name));
    slot->tts_values[s->columns] = Int64GetDatum(before + 1);
}

static void fill_whole_row(const scan *s, TupleTableSlot *slot)
{
    HeapTuple tuple = heap_form_tuple(s->whole_row, slot->tts_values, slot->tts_isnull);

    slot->tts_values[s->whole_row->natts] = HeapTupleGetDatum(tuple);
    slot->tts_isnull[s->whole_row->natts] = false;
}

/* Fills the slot with the next row, or returns false. The caller switches to per-tuple memory. */
static bool next_row(scan *s, TupleTableSlot *slot)
{
    if (unlikely(!s->is_started)) {
        if (!look_up(s))
            s->opened = open_rows(s);
        s->rows = s->opened;
        s->returned = 0;
        s->is_started = true;
        memset(slot->tts_isnull, true, (size_t)slot->tts_tupleDescriptor->natts);
    }
    if (s->rows == NULL)
        return false;
    if (!(s->query.filtered != 0 ? stern_query_next(&s->cx, &s->query, s->rows, &s->examined)
                                 : s->rows->next(&s->cx, s->rows))) {
        if (s->cx.status != STERN_OK)
            stern_pg_raise(&s->cx);
        s->rows = NULL;
        return false;
    }
    if (unlikely(s->returned++ == STERN_ROWS_BEFORE_WARNING))
        stern_pg_warn(&s->cx, s->function, s->rows);

    ListCell *cell;
    foreach (cell, s->needed_columns)
        fill_column(s, slot, lfirst_int(cell));
    if (unlikely(s->needs_ordinality))
        fill_ordinality(s, slot);
    if (unlikely(s->needs_whole_row))
        fill_whole_row(s, slot);
    return true;
}

/*
 * After a concurrent update, EvalPlanQual runs the plan again for one joined row. If this set
 * supplied part of that row, returns its range table index. Returns 0 if it is to be scanned as
 * usual, as it is in a subquery.
 */
static Index rechecked_relation(const scan *s)
{
    const EPQState *recheck = s->base.ss.ps.state->es_epq_active;
    int number = bms_singleton_member(((CustomScan *)s->base.ss.ps.plan)->custom_relids);

    return recheck->relsubs_rowmark[number - 1] != NULL ? (Index)number : 0;
}

/* Fills the slot, only once, with the row that the set supplied before the concurrent update. */
static bool next_marked_row(scan *s, TupleTableSlot *slot, Index number)
{
    EPQState *recheck = s->base.ss.ps.state->es_epq_active;
    ListCell *cell;

    if (recheck->relsubs_done[number - 1])
        return false;
    recheck->relsubs_done[number - 1] = true;
    if (!EvalPlanQualFetchRowMark(recheck, number, s->marked_row))
        return false;

    slot_getallattrs(s->marked_row);
    memcpy(slot->tts_values, s->marked_row->tts_values,
           (size_t)s->whole_row->natts * sizeof(Datum));
    memcpy(slot->tts_isnull, s->marked_row->tts_isnull, (size_t)s->whole_row->natts);
    fill_whole_row(s, slot);
    foreach (cell, s->conditions)
        if (slot->tts_isnull[((stern_pg_condition *)lfirst(cell))->column])
            ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                    errmsg("%s: a rank past 64 bits cannot be rechecked after a concurrent update",
                           s->function->name),
                    errhint("Run the statement again."));
    return true;
}

static TupleTableSlot *run_scan(CustomScanState *node)
{
    scan *s = (scan *)node;
    PlanState *state = &node->ss.ps;
    ExprContext *context = state->ps_ExprContext;
    TupleTableSlot *slot = node->ss.ss_ScanTupleSlot;
    Index rechecked = unlikely(s->marked_row != NULL) ? rechecked_relation(s) : 0;

    context->ecxt_scantuple = slot;
    for (;;) {
        ResetExprContext(context);

        MemoryContext caller = MemoryContextSwitchTo(context->ecxt_per_tuple_memory);
        bool found = rechecked != 0 ? next_marked_row(s, slot, rechecked) : next_row(s, slot);
        MemoryContextSwitchTo(caller);

        ExecClearTuple(slot);
        if (!found)
            return NULL;
        ExecStoreVirtualTuple(slot);
        if ((rechecked == 0 || ExecQual(s->recheck, context)) && ExecQual(state->qual, context))
            return state->ps_ProjInfo != NULL ? ExecProject(state->ps_ProjInfo) : slot;
        InstrCountFiltered1(state, 1);
        CHECK_FOR_INTERRUPTS();
    }
}

/*
 * The server normally lists in chgParam the parameters that have changed since the last scan.
 * EvalPlanQual does not: it copies the outer query's parameters for each row that it rechecks. So
 * during a recheck, any input that depends on a parameter may have changed.
 */
static bool is_stale(const cached_input *input, const PlanState *state)
{
    if (state->state->es_epq_active != NULL)
        return !bms_is_empty(input->parameters);
    return bms_overlap(input->parameters, state->chgParam);
}

static void rescan(CustomScanState *node)
{
    scan *s = (scan *)node;

    ExecScanReScan(&node->ss);
    s->is_started = false;
    if (is_stale(&s->argument_cache, &node->ss.ps))
        s->argument_cache.is_valid = false;
    if (is_stale(&s->array_cache, &node->ss.ps))
        s->array_cache.is_valid = false;

    /* The open set points into both caches. */
    if (!s->argument_cache.is_valid || !s->array_cache.is_valid)
        s->opened = NULL;
}

/* The scan holds nothing but memory, which is freed with the executor's per-query context. */
static void end_scan(CustomScanState *node)
{
    (void)node;
}

static void explain_expression(const scan *s, const char *label, Expr *expression, List *ancestors,
                               ExplainState *es)
{
    List *context = set_deparse_context_plan(es->deparse_cxt, s->base.ss.ps.plan, ancestors);

    ExplainPropertyText(label, deparse_expression((Node *)expression, context, es->verbose, false),
                        es);
}

/* The column is -1 for the key of a set that has none, which is the row's number. */
static List *append_key(List *keys, const stern_function *function, int column, int direction)
{
    const char *name = column < 0 ? "ordinality" : function->columns[column].name;

    return direction == 0 ? keys
                          : lappend(keys, psprintf("%s%s", name, direction < 0 ? " DESC" : ""));
}

static void explain_scan(CustomScanState *node, List *ancestors, ExplainState *es)
{
    const scan *s = (scan *)node;
    const stern_function *function = s->function;
    List *keys = append_key(NIL, function, stern_weight_column(function), s->order.by_weight);

    keys = append_key(keys, function, stern_key_column(function), s->order.by_key);
    ExplainPropertyText("Set", function->name, es);
    if (es->verbose)
        explain_expression(s, "Function Call", (Expr *)s->call, ancestors, es);
    if (s->clauses != NIL)
        explain_expression(s, "Set Cond", make_ands_explicit(s->clauses), ancestors, es);
    if (keys != NIL)
        ExplainPropertyList("Set Order", keys, es);
}

static Node *create_state(CustomScan *plan)
{
    static const CustomExecMethods methods = {.CustomName = "stern",
                                              .BeginCustomScan = begin_scan,
                                              .ExecCustomScan = run_scan,
                                              .EndCustomScan = end_scan,
                                              .ReScanCustomScan = rescan,
                                              .ExplainCustomScan = explain_scan};
    scan *s = palloc0(sizeof *s);

    (void)plan;
    NodeSetTag(s, T_CustomScanState);
    s->base.methods = &methods;
    return (Node *)s;
}

const CustomScanMethods stern_pg_scan_methods = {"stern", create_state};

/* A parallel worker needs the methods to be registered, so that it can read the plan. */
void stern_pg_register_scan(void)
{
    RegisterCustomScanMethods(&stern_pg_scan_methods);
}
