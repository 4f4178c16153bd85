\echo Use "ALTER EXTENSION stern UPDATE TO '1.4'" to load this file. \quit


-- Primes

-- The cost makes the planner test cheaper conditions first.
CREATE FUNCTION stern_is_probable_prime(n anycompatible) RETURNS boolean
    AS 'MODULE_PATHNAME', 'stern_sql_stern_is_probable_prime'
    LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION stern_is_probable_prime(anycompatible) IS
    'whether n passes the Baillie-PSW primality test';
