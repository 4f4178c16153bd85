/* Defines the symbols of the set-returning functions, and recognizes those functions by OID. */
#include "postgres.h"

#include "utils/lsyscache.h"

#include "binding.h"

/* clang-format off */
#define EACH_SET(DO) \
    DO(bsd_reps) \
    DO(bsd_min_reps) \
    DO(bsd_jsf) \
    DO(bsd_terms) \
    DO(bsd_sparse) \
    DO(bsd_weights) \
    DO(bsd_maxima) \
    DO(hyperbinary_reps) \
    DO(stern_poly) \
    DO(stern_series) \
    DO(stern_records) \
    DO(stern_brocot) \
    DO(stern_brocot_path) \
    DO(oeis_bfile) \
    DO(oeis_terms) \
    DO(oeis_names) \
    DO(oeis_search)
/* clang-format on */

#define SET_RETURNING(name)                                                                        \
    STERN_PG_ENTRY_POINT(stern_sql_##name, stern_pg_next_row(fcinfo, #name));
EACH_SET(SET_RETURNING)

/*
 * A function is recognized by the address of its code, because a user can rename it, or create
 * another function with the same name.
 */
const stern_function *stern_pg_catalog_set(Oid function_id)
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
