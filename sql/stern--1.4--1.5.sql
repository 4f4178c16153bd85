\echo Use "ALTER EXTENSION stern UPDATE TO '1.5'" to load this file. \quit


-- Formulas

CREATE FUNCTION stern_evaluate(formula text, x anycompatible) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_stern_evaluate' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern_evaluate(text, anycompatible) IS
    'exact value of a formula in x, or null if that is not an integer';

CREATE FUNCTION stern_evaluate(formula text, x anycompatible, y anyelement) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_stern_evaluate' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern_evaluate(text, anycompatible, anyelement) IS
    'exact value of a formula in x and y, or null if that is not an integer';

CREATE FUNCTION stern_evaluate(formula text, x anycompatible, y text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_stern_evaluate' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern_evaluate(text, anycompatible, text) IS
    'exact value of a formula in x and y, or null if that is not an integer';


-- Searching the OEIS

CREATE FUNCTION oeis_search(content text, terms text)
    RETURNS TABLE (id text, rank bigint, matched integer, same_signs boolean)
    AS 'MODULE_PATHNAME', 'stern_sql_oeis_search' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION oeis_search(text, text) IS
    'entries in the OEIS''s file stripped or in its internal format that match a list of terms';

CREATE FUNCTION oeis_search(content bytea, terms text)
    RETURNS TABLE (id text, rank bigint, matched integer, same_signs boolean)
    AS 'MODULE_PATHNAME', 'stern_sql_oeis_search' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION oeis_search(bytea, text) IS
    'entries in the OEIS''s file stripped or in its internal format that match a list of terms';
