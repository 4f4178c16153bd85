/*
 * The module's initialization, and the C symbols of the scalar functions.
 *
 * A symbol can never be removed, because a database may still have the catalog of an older release.
 */
#include "postgres.h"

#include "binding.h"

PG_MODULE_MAGIC;

/* NOLINTNEXTLINE: The server chooses this name. */
PGDLLEXPORT void _PG_init(void);

/*
 * The library does not need to be preloaded. The planner calls a set-returning function's support
 * function before it builds any paths for it. That call loads the library, so the hooks are in
 * place in time for the same query.
 */
void _PG_init(void)
{
    stern_pg_register_scan();
    stern_pg_install_planner_hooks();
}

/* Defines the symbol stern_sql_NAME, which runs the catalog's entry of that name. */
#define SCALAR(name) STERN_PG_ENTRY_POINT(stern_sql_##name, stern_pg_call(fcinfo, #name))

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
SCALAR(bsd_booth);
SCALAR(bsd_radix_value);
SCALAR(bsd_round);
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
SCALAR(stern_evaluate);
SCALAR(stern_hex);
SCALAR(stern_binary);
SCALAR(stern_bit_length);
SCALAR(stern_is_probable_prime);
SCALAR(stern_version);

STERN_PG_ENTRY_POINT(stern_sql_support, stern_pg_support(fcinfo));

/*
 * For machine integers, computing stern or bsd_count takes less time than setting up a context. The
 * overloads for those types therefore call the core's word functions directly. They fall back to
 * the general function for the arguments that those cannot handle, including any that are errors.
 */

static Datum stern_of_word(FunctionCallInfo fcinfo, int64 n)
{
    return n >= 0 ? Int64GetDatum((int64)stern_c_word((uint64)n)) : stern_sql_stern(fcinfo);
}

static Datum bsd_count_of_word(FunctionCallInfo fcinfo, int64 n)
{
    int64 count = stern_bsd_count_word(n, PG_GETARG_INT64(1));

    return count >= 0 ? Int64GetDatum(count) : stern_sql_bsd_count(fcinfo);
}

STERN_PG_ENTRY_POINT(stern_sql_stern_int2, stern_of_word(fcinfo, PG_GETARG_INT16(0)));
STERN_PG_ENTRY_POINT(stern_sql_stern_int4, stern_of_word(fcinfo, PG_GETARG_INT32(0)));
STERN_PG_ENTRY_POINT(stern_sql_stern_int8, stern_of_word(fcinfo, PG_GETARG_INT64(0)));
STERN_PG_ENTRY_POINT(stern_sql_bsd_count_int2, bsd_count_of_word(fcinfo, PG_GETARG_INT16(0)));
STERN_PG_ENTRY_POINT(stern_sql_bsd_count_int4, bsd_count_of_word(fcinfo, PG_GETARG_INT32(0)));
STERN_PG_ENTRY_POINT(stern_sql_bsd_count_int8, bsd_count_of_word(fcinfo, PG_GETARG_INT64(0)));
