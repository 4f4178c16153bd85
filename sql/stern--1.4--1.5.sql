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
