/* The symbols that the server and the install scripts name. */
#include "postgres.h"

#include "utils/lsyscache.h"

#include "binding.h"

PG_MODULE_MAGIC;

/* NOLINTNEXTLINE: the server's own name */
PGDLLEXPORT void _PG_init(void);

/* Planning a set calls its support function, which loads us in time for that very query. */
void _PG_init(void)
{
    stern_pg_register_scan();
    stern_pg_install_planner_hooks();
}

#define ENTRY_POINT(symbol, body)                                                                  \
    PG_FUNCTION_INFO_V1(symbol);                                                                   \
    Datum symbol(PG_FUNCTION_ARGS)                                                                 \
    {                                                                                              \
        return body;                                                                               \
    }                                                                                              \
    extern int no_such_variable

#define SCALAR(name) ENTRY_POINT(stern_sql_##name, stern_pg_call(fcinfo, #name))

SCALAR(stern);
SCALAR(bsd_count);
SCALAR(bsd_rep);
SCALAR(bsd_value);
SCALAR(bsd_weight);
SCALAR(bsd_digits);
SCALAR(bsd_rank);
SCALAR(bsd_unrank);
SCALAR(bsd_random);
SCALAR(bsd_naf);
SCALAR(bsd_wnaf);
SCALAR(bsd_min_weight);
SCALAR(bsd_min_count);
SCALAR(hyperbinary_count);
SCALAR(hyperbinary_value);
SCALAR(bsd_to_hyperbinary);
SCALAR(hyperbinary_to_bsd);
SCALAR(calkin_wilf_index);
SCALAR(stern_brocot_index);
SCALAR(stern_sum);
SCALAR(stern_max);
SCALAR(stern_integer);
SCALAR(stern_version);

/* clang-format off */
#define EACH_SET(DO) \
    DO(bsd_reps) \
    DO(bsd_min_reps) \
    DO(bsd_jsf) \
    DO(bsd_weights) \
    DO(bsd_maxima) \
    DO(hyperbinary_reps) \
    DO(stern_poly) \
    DO(stern_series) \
    DO(stern_records) \
    DO(stern_brocot) \
    DO(stern_brocot_path) \
    DO(oeis_bfile) \
    DO(oeis_terms)
/* clang-format on */

#define SET_RETURNING(name) ENTRY_POINT(stern_sql_##name, stern_pg_next_row(fcinfo, #name));
EACH_SET(SET_RETURNING)

/* By its address, which no renaming changes and no other function shares. */
const stern_function *stern_pg_set_behind(Oid function_id)
{
#define ADDRESS(name) {stern_sql_##name, #name},
    static const struct {
        PGFunction address;
        const char *name;
    } sets[] = {EACH_SET(ADDRESS)};
    FmgrInfo info;

    /* The planner has loaded any function that has support, so looking it up costs little. */
    if (!OidIsValid(get_func_support(function_id)))
        return NULL;
    fmgr_info(function_id, &info);
    for (size_t k = 0; k < lengthof(sets); k++)
        if (sets[k].address == info.fn_addr)
            return stern_pg_function(sets[k].name);
    return NULL;
}

ENTRY_POINT(stern_sql_support, stern_pg_support(fcinfo));

/* On machine words these two take less time than setting up a context would. */

static Datum stern_of_word(FunctionCallInfo fcinfo, int64 n)
{
    return n >= 0 ? Int64GetDatum((int64)stern_c_word((uint64)n)) : stern_sql_stern(fcinfo);
}

static Datum bsd_count_of_word(FunctionCallInfo fcinfo, int64 n)
{
    int64 count = stern_bsd_count_word(n, PG_GETARG_INT64(1));

    return count >= 0 ? Int64GetDatum(count) : stern_sql_bsd_count(fcinfo);
}

ENTRY_POINT(stern_sql_stern_int2, stern_of_word(fcinfo, PG_GETARG_INT16(0)));
ENTRY_POINT(stern_sql_stern_int4, stern_of_word(fcinfo, PG_GETARG_INT32(0)));
ENTRY_POINT(stern_sql_stern_int8, stern_of_word(fcinfo, PG_GETARG_INT64(0)));
ENTRY_POINT(stern_sql_bsd_count_int2, bsd_count_of_word(fcinfo, PG_GETARG_INT16(0)));
ENTRY_POINT(stern_sql_bsd_count_int4, bsd_count_of_word(fcinfo, PG_GETARG_INT32(0)));
ENTRY_POINT(stern_sql_bsd_count_int8, bsd_count_of_word(fcinfo, PG_GETARG_INT64(0)));
