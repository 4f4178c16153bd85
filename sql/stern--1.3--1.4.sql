\echo Use "ALTER EXTENSION stern UPDATE TO '1.4'" to load this file. \quit


-- Primes

-- The cost makes the planner test cheaper conditions first.
CREATE FUNCTION stern_is_probable_prime(n anycompatible) RETURNS boolean
    AS 'MODULE_PATHNAME', 'stern_sql_stern_is_probable_prime'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION stern_is_probable_prime(anycompatible) IS
    'whether n passes the Baillie-PSW primality test';


-- Names in the OEIS

CREATE FUNCTION oeis_names(content text)
    RETURNS TABLE (id text, name text)
    AS 'MODULE_PATHNAME', 'stern_sql_oeis_names' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION oeis_names(text) IS
    'names in the OEIS''s file names or in its internal format, in file order';

CREATE FUNCTION oeis_names(content bytea)
    RETURNS TABLE (id text, name text)
    AS 'MODULE_PATHNAME', 'stern_sql_oeis_names' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION oeis_names(bytea) IS
    'names in the OEIS''s file names or in its internal format, in file order';
