/*
 * Runs any scalar function of the catalog. It reads the arguments, calls the core and converts the
 * result.
 */
#include "postgres.h"

#include "utils/lsyscache.h"

#include "binding.h"

/* This is kept in fn_extra, so it is set up once for each place where a query calls a function. */
typedef struct call_site {
    const stern_function *function;
    Oid argument_types[STERN_MAX_ARGUMENTS];
    Oid result_type;
    stern_memo memo; /* Its blocks are in fn_mcxt. */
} call_site;

static call_site *find_call_site(FunctionCallInfo fcinfo, const char *name)
{
    FmgrInfo *info = fcinfo->flinfo;

    if (info->fn_extra == NULL) {
        call_site *site = MemoryContextAllocZero(info->fn_mcxt, sizeof *site);

        site->function = stern_pg_function(name);
        site->result_type = get_func_rettype(info->fn_oid);
        stern_pg_argument_types(fcinfo, site->argument_types);
        site->memo.host_state = info->fn_mcxt;
        info->fn_extra = site;
    }
    return info->fn_extra;
}

Datum stern_pg_call(FunctionCallInfo fcinfo, const char *name)
{
    call_site *site = find_call_site(fcinfo, name);
    mp_limb_t spare[STERN_SPARE_LIMBS];
    stern_value arguments[STERN_MAX_ARGUMENTS];
    stern_value result;
    stern_context cx;
    Datum datum = 0;

    stern_begin(&cx, &stern_pg_host, CurrentMemoryContext, name, spare, STERN_SPARE_LIMBS);
    cx.memo = &site->memo;
    stern_pg_read_all(&cx, site->function, fcinfo, site->argument_types, arguments);
    if (!site->function->call(&cx, arguments, &result))
        stern_pg_raise(&cx);

    fcinfo->isnull = result.type == STERN_NULL;
    if (!fcinfo->isnull)
        datum = stern_pg_datum(&cx, "the result", &result, site->result_type);
    stern_end(&cx);
    return datum;
}
