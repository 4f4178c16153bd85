\echo Use "ALTER EXTENSION stern UPDATE TO '1.2'" to load this file. \quit


-- Few digits

CREATE FUNCTION bsd_sparse(start anycompatible, stop anyelement, k bigint)
    RETURNS TABLE (n numeric, weight integer)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_sparse' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION bsd_sparse(anycompatible, anyelement, bigint) IS
    'integers from start to stop that have at most k non-zero signed digits';

CREATE FUNCTION bsd_sparse(start anycompatible, stop text, k bigint)
    RETURNS TABLE (n numeric, weight integer)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_sparse' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION bsd_sparse(anycompatible, text, bigint) IS
    'integers from start to stop that have at most k non-zero signed digits';

CREATE FUNCTION bsd_round(n anycompatible, k bigint) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_round' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_round(anycompatible, bigint) IS
    'nearest integer to n that has at most k non-zero signed digits';

CREATE FUNCTION bsd_terms(rep text)
    RETURNS TABLE (power integer, digit integer)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_terms' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION bsd_terms(text) IS
    'non-zero digits of a representation, with their powers';

CREATE FUNCTION bsd_terms(rep text, first text)
    RETURNS TABLE (power integer, digit integer)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_terms' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION bsd_terms(text, text) IS
    'non-zero digits of a representation that has msb or lsb first, with their powers';

CREATE FUNCTION bsd_terms(rep integer[])
    RETURNS TABLE (power integer, digit integer)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_terms' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION bsd_terms(integer[]) IS
    'non-zero digits of a representation, with their powers';

CREATE FUNCTION bsd_terms(rep integer[], first text)
    RETURNS TABLE (power integer, digit integer)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_terms' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION bsd_terms(integer[], text) IS
    'non-zero digits of a representation that has msb or lsb first, with their powers';


-- Higher radices

CREATE FUNCTION bsd_booth(n anycompatible, w bigint) RETURNS smallint[]
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_booth' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_booth(anycompatible, bigint) IS
    'Booth recoding of n in radix 2^w, most significant digit first';

CREATE FUNCTION bsd_booth(n anycompatible, w bigint, first text) RETURNS smallint[]
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_booth' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_booth(anycompatible, bigint, text) IS
    'Booth recoding of n in radix 2^w, with msb or lsb first';

CREATE FUNCTION bsd_radix_value(digits text, w bigint) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_radix_value' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_radix_value(text, bigint) IS
    'integer that digits stand for in radix 2^w';

CREATE FUNCTION bsd_radix_value(digits text, w bigint, first text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_radix_value' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_radix_value(text, bigint, text) IS
    'integer that digits with msb or lsb first stand for in radix 2^w';

CREATE FUNCTION bsd_radix_value(digits integer[], w bigint) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_radix_value' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_radix_value(integer[], bigint) IS
    'integer that digits stand for in radix 2^w';

CREATE FUNCTION bsd_radix_value(digits integer[], w bigint, first text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_radix_value' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_radix_value(integer[], bigint, text) IS
    'integer that digits with msb or lsb first stand for in radix 2^w';
