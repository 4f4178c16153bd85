\echo Use "CREATE EXTENSION stern" to load this file. \quit

-- An integer argument is anycompatible, so that every type and an untyped literal arrive as they
-- are. Overloads alone would be ambiguous, and one for double precision would capture and round
-- other types. A second integer is anyelement, so that the two are not cast to a common type; as
-- anyelement refuses an untyped literal, it has a text overload beside it.


-- Counts. Machine integers have overloads that return bigint, and text has one to settle an
-- untyped argument among them.

CREATE FUNCTION stern(n smallint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'stern_sql_stern_int2' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern(smallint) IS
    'term n of Stern''s diatomic sequence';

CREATE FUNCTION stern(n integer) RETURNS bigint
    AS 'MODULE_PATHNAME', 'stern_sql_stern_int4' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern(integer) IS
    'term n of Stern''s diatomic sequence';

CREATE FUNCTION stern(n bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'stern_sql_stern_int8' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern(bigint) IS
    'term n of Stern''s diatomic sequence';

CREATE FUNCTION stern(n text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_stern' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern(text) IS
    'term n of Stern''s diatomic sequence';

CREATE FUNCTION stern(n anycompatible) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_stern' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern(anycompatible) IS
    'term n of Stern''s diatomic sequence';

CREATE FUNCTION bsd_count(n smallint, i bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_count_int2' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_count(smallint, bigint) IS
    'number of signed-digit representations of n of width i';

CREATE FUNCTION bsd_count(n integer, i bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_count_int4' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_count(integer, bigint) IS
    'number of signed-digit representations of n of width i';

CREATE FUNCTION bsd_count(n bigint, i bigint) RETURNS bigint
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_count_int8' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_count(bigint, bigint) IS
    'number of signed-digit representations of n of width i';

CREATE FUNCTION bsd_count(n text, i bigint) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_count' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_count(text, bigint) IS
    'number of signed-digit representations of n of width i';

CREATE FUNCTION bsd_count(n anycompatible, i bigint) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_count' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_count(anycompatible, bigint) IS
    'number of signed-digit representations of n of width i';

CREATE FUNCTION hyperbinary_count(n anycompatible) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_hyperbinary_count' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION hyperbinary_count(anycompatible) IS
    'number of hyperbinary representations of n';

CREATE FUNCTION bsd_min_weight(n anycompatible, i bigint) RETURNS integer
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_min_weight' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_min_weight(anycompatible, bigint) IS
    'least weight of a representation of n of width i';

CREATE FUNCTION bsd_min_count(n anycompatible, i bigint) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_min_count' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_min_count(anycompatible, bigint) IS
    'number of representations of n of width i that have the least weight';


-- Reading a representation

CREATE FUNCTION bsd_value(rep text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_value' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_value(text) IS
    'integer that a signed-digit representation stands for';

CREATE FUNCTION bsd_weight(rep text) RETURNS integer
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_weight' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_weight(text) IS
    'number of non-zero digits in a representation';

CREATE FUNCTION bsd_digits(rep text) RETURNS smallint[]
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_digits' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_digits(text) IS
    'digits of a representation, most significant first';

CREATE FUNCTION bsd_rank(rep text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_rank' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_rank(text) IS
    'rank of a representation among those of its value and width';

CREATE FUNCTION hyperbinary_value(rep text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_hyperbinary_value' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION hyperbinary_value(text) IS
    'integer that a hyperbinary representation stands for';

CREATE FUNCTION bsd_to_hyperbinary(rep text) RETURNS text
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_to_hyperbinary' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_to_hyperbinary(text) IS
    'representation with the digits +, 0, - mapped to 0, 1, 2';

CREATE FUNCTION hyperbinary_to_bsd(rep text) RETURNS text
    AS 'MODULE_PATHNAME', 'stern_sql_hyperbinary_to_bsd' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION hyperbinary_to_bsd(text) IS
    'representation with the digits 0, 1, 2 mapped to +, 0, -';


-- Choosing a representation

CREATE FUNCTION bsd_unrank(n anycompatible, i bigint, rank numeric) RETURNS text
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_unrank' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_unrank(anycompatible, bigint, numeric) IS
    'representation of n of width i that has this rank';

CREATE FUNCTION bsd_random(n anycompatible, i bigint) RETURNS text
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_random' LANGUAGE C VOLATILE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_random(anycompatible, bigint) IS
    'uniformly random representation of n of width i';

CREATE FUNCTION bsd_naf(n anycompatible) RETURNS text
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_naf' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_naf(anycompatible) IS
    'non-adjacent form of n';

CREATE FUNCTION bsd_naf(n anycompatible, i bigint) RETURNS text
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_naf' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_naf(anycompatible, bigint) IS
    'non-adjacent form of n, padded to width i';


-- Other scalars

CREATE FUNCTION calkin_wilf_index(p anycompatible, q anyelement) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_calkin_wilf_index' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION calkin_wilf_index(anycompatible, anyelement) IS
    'position of p/q in the Calkin-Wilf sequence';

CREATE FUNCTION calkin_wilf_index(p anycompatible, q text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_calkin_wilf_index' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION calkin_wilf_index(anycompatible, text) IS
    'position of p/q in the Calkin-Wilf sequence';

CREATE FUNCTION stern_integer(x anycompatible) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_stern_integer' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern_integer(anycompatible) IS
    'x read as an exact integer';

CREATE FUNCTION stern_version() RETURNS text
    AS 'MODULE_PATHNAME', 'stern_sql_stern_version' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern_version() IS
    'version of the stern library';


-- Sets. A C function in FROM is stored in full before LIMIT applies, so each one has a SQL wrapper
-- that the planner inlines into a streaming scan. To be inlined, a wrapper must not be STRICT or
-- have a SET clause; its names are qualified instead.

CREATE FUNCTION stern_internal_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'stern_sql_support' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern_internal_support(internal) IS
    'internal: row estimates for the planner';

CREATE FUNCTION stern_internal_bsd_reps(n "any", i bigint)
    RETURNS TABLE (rep text, weight integer, rank bigint)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_reps' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT @extschema@.stern_internal_support;
COMMENT ON FUNCTION stern_internal_bsd_reps("any", bigint) IS
    'internal: the rows of bsd_reps';

CREATE FUNCTION bsd_reps(n anycompatible, i bigint)
    RETURNS TABLE (rep text, weight integer, rank bigint)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT (r).rep, (r).weight, (r).rank FROM (SELECT @extschema@.stern_internal_bsd_reps(n, i) r) s
$$;
COMMENT ON FUNCTION bsd_reps(anycompatible, bigint) IS
    'signed-digit representations of n of width i, in order';

CREATE FUNCTION stern_internal_bsd_min_reps(n "any", i bigint)
    RETURNS TABLE (rep text, weight integer, rank bigint)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_min_reps' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT @extschema@.stern_internal_support;
COMMENT ON FUNCTION stern_internal_bsd_min_reps("any", bigint) IS
    'internal: the rows of bsd_min_reps';

CREATE FUNCTION bsd_min_reps(n anycompatible, i bigint)
    RETURNS TABLE (rep text, weight integer, rank bigint)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT (r).rep, (r).weight, (r).rank FROM (SELECT @extschema@.stern_internal_bsd_min_reps(n, i) r) s
$$;
COMMENT ON FUNCTION bsd_min_reps(anycompatible, bigint) IS
    'representations of n of width i that have the least weight, in order';

CREATE FUNCTION stern_internal_bsd_weights(n "any", i bigint)
    RETURNS TABLE (weight integer, count numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_weights' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT @extschema@.stern_internal_support;
COMMENT ON FUNCTION stern_internal_bsd_weights("any", bigint) IS
    'internal: the rows of bsd_weights';

CREATE FUNCTION bsd_weights(n anycompatible, i bigint)
    RETURNS TABLE (weight integer, count numeric)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT (r).weight, (r).count FROM (SELECT @extschema@.stern_internal_bsd_weights(n, i) r) s
$$;
COMMENT ON FUNCTION bsd_weights(anycompatible, bigint) IS
    'number of representations of n of width i at each weight';

CREATE FUNCTION stern_internal_bsd_maxima(i bigint)
    RETURNS TABLE (n numeric, count numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_maxima' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT @extschema@.stern_internal_support;
COMMENT ON FUNCTION stern_internal_bsd_maxima(bigint) IS
    'internal: the rows of bsd_maxima';

CREATE FUNCTION bsd_maxima(i bigint)
    RETURNS TABLE (n numeric, count numeric)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT (r).n, (r).count FROM (SELECT @extschema@.stern_internal_bsd_maxima(i) r) s
$$;
COMMENT ON FUNCTION bsd_maxima(bigint) IS
    'each n >= 0 with the most representations of width i';

CREATE FUNCTION stern_internal_hyperbinary_reps(n "any")
    RETURNS TABLE (rep text, rank bigint)
    AS 'MODULE_PATHNAME', 'stern_sql_hyperbinary_reps' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT @extschema@.stern_internal_support;
COMMENT ON FUNCTION stern_internal_hyperbinary_reps("any") IS
    'internal: the rows of hyperbinary_reps';

CREATE FUNCTION hyperbinary_reps(n anycompatible)
    RETURNS TABLE (rep text, rank bigint)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT (r).rep, (r).rank FROM (SELECT @extschema@.stern_internal_hyperbinary_reps(n) r) s
$$;
COMMENT ON FUNCTION hyperbinary_reps(anycompatible) IS
    'hyperbinary representations of n, in order';

CREATE FUNCTION stern_internal_hyperbinary_reps(n "any", i bigint)
    RETURNS TABLE (rep text, rank bigint)
    AS 'MODULE_PATHNAME', 'stern_sql_hyperbinary_reps' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT @extschema@.stern_internal_support;
COMMENT ON FUNCTION stern_internal_hyperbinary_reps("any", bigint) IS
    'internal: the rows of hyperbinary_reps';

CREATE FUNCTION hyperbinary_reps(n anycompatible, i bigint)
    RETURNS TABLE (rep text, rank bigint)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT (r).rep, (r).rank FROM (SELECT @extschema@.stern_internal_hyperbinary_reps(n, i) r) s
$$;
COMMENT ON FUNCTION hyperbinary_reps(anycompatible, bigint) IS
    'hyperbinary representations of n of width i, in order';

CREATE FUNCTION stern_internal_stern_poly(n "any")
    RETURNS TABLE (power integer, coefficient numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_stern_poly' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT @extschema@.stern_internal_support;
COMMENT ON FUNCTION stern_internal_stern_poly("any") IS
    'internal: the rows of stern_poly';

CREATE FUNCTION stern_poly(n anycompatible)
    RETURNS TABLE (power integer, coefficient numeric)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT (r).power, (r).coefficient FROM (SELECT @extschema@.stern_internal_stern_poly(n) r) s
$$;
COMMENT ON FUNCTION stern_poly(anycompatible) IS
    'non-zero terms of the Stern polynomial of n';

CREATE FUNCTION stern_internal_stern_series(start "any", stop "any")
    RETURNS TABLE (n numeric, value numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_stern_series' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT @extschema@.stern_internal_support;
COMMENT ON FUNCTION stern_internal_stern_series("any", "any") IS
    'internal: the rows of stern_series';

CREATE FUNCTION stern_series(start anycompatible, stop anyelement)
    RETURNS TABLE (n numeric, value numeric)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT (r).n, (r).value FROM (SELECT @extschema@.stern_internal_stern_series(start, stop) r) s
$$;
COMMENT ON FUNCTION stern_series(anycompatible, anyelement) IS
    'terms of Stern''s diatomic sequence from start to stop';

CREATE FUNCTION stern_series(start anycompatible, stop text)
    RETURNS TABLE (n numeric, value numeric)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT (r).n, (r).value FROM (SELECT @extschema@.stern_internal_stern_series(start, stop) r) s
$$;
COMMENT ON FUNCTION stern_series(anycompatible, text) IS
    'terms of Stern''s diatomic sequence from start to stop';

CREATE FUNCTION stern_internal_oeis_bfile(content text)
    RETURNS TABLE (n numeric, value numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_oeis_bfile' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT @extschema@.stern_internal_support;
COMMENT ON FUNCTION stern_internal_oeis_bfile(text) IS
    'internal: the rows of oeis_bfile';

CREATE FUNCTION oeis_bfile(content text)
    RETURNS TABLE (n numeric, value numeric)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT (r).n, (r).value FROM (SELECT @extschema@.stern_internal_oeis_bfile(content) r) s
$$;
COMMENT ON FUNCTION oeis_bfile(text) IS
    'terms of an OEIS b-file, in file order';

CREATE FUNCTION stern_internal_oeis_bfile(content bytea)
    RETURNS TABLE (n numeric, value numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_oeis_bfile' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT @extschema@.stern_internal_support;
COMMENT ON FUNCTION stern_internal_oeis_bfile(bytea) IS
    'internal: the rows of oeis_bfile';

CREATE FUNCTION oeis_bfile(content bytea)
    RETURNS TABLE (n numeric, value numeric)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT (r).n, (r).value FROM (SELECT @extschema@.stern_internal_oeis_bfile(content) r) s
$$;
COMMENT ON FUNCTION oeis_bfile(bytea) IS
    'terms of an OEIS b-file, in file order';
