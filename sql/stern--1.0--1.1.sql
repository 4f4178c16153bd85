\echo Use "ALTER EXTENSION stern UPDATE TO '1.1'" to load this file. \quit

-- A new installation runs stern--1.0.sql and then this file.


-- Sets are C functions, whose support function loads the library in time to plan a custom scan.
-- They are replaced, not dropped, so that the views on them stay.

CREATE OR REPLACE FUNCTION bsd_reps(n anycompatible, i bigint)
    RETURNS TABLE (rep text, weight integer, rank bigint)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_reps' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;

CREATE OR REPLACE FUNCTION bsd_min_reps(n anycompatible, i bigint)
    RETURNS TABLE (rep text, weight integer, rank bigint)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_min_reps' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;

CREATE OR REPLACE FUNCTION bsd_weights(n anycompatible, i bigint)
    RETURNS TABLE (weight integer, count numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_weights' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;

CREATE OR REPLACE FUNCTION bsd_maxima(i bigint)
    RETURNS TABLE (n numeric, count numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_maxima' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;

CREATE OR REPLACE FUNCTION hyperbinary_reps(n anycompatible)
    RETURNS TABLE (rep text, rank bigint)
    AS 'MODULE_PATHNAME', 'stern_sql_hyperbinary_reps' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;

CREATE OR REPLACE FUNCTION hyperbinary_reps(n anycompatible, i bigint)
    RETURNS TABLE (rep text, rank bigint)
    AS 'MODULE_PATHNAME', 'stern_sql_hyperbinary_reps' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;

CREATE OR REPLACE FUNCTION stern_poly(n anycompatible)
    RETURNS TABLE (power integer, coefficient numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_stern_poly' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;

CREATE OR REPLACE FUNCTION stern_series(start anycompatible, stop anyelement)
    RETURNS TABLE (n numeric, value numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_stern_series' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;

CREATE OR REPLACE FUNCTION stern_series(start anycompatible, stop text)
    RETURNS TABLE (n numeric, value numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_stern_series' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;

CREATE OR REPLACE FUNCTION oeis_bfile(content text)
    RETURNS TABLE (n numeric, value numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_oeis_bfile' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;

CREATE OR REPLACE FUNCTION oeis_bfile(content bytea)
    RETURNS TABLE (n numeric, value numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_oeis_bfile' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;

DROP FUNCTION
    stern_internal_bsd_reps("any", bigint),
    stern_internal_bsd_min_reps("any", bigint),
    stern_internal_bsd_weights("any", bigint),
    stern_internal_bsd_maxima(bigint),
    stern_internal_hyperbinary_reps("any"),
    stern_internal_hyperbinary_reps("any", bigint),
    stern_internal_stern_poly("any"),
    stern_internal_stern_series("any", "any"),
    stern_internal_oeis_bfile(text),
    stern_internal_oeis_bfile(bytea);


-- Arrays of digits. smallint[] is cast to integer[], and an untyped argument still goes to text.

CREATE FUNCTION bsd_value(rep integer[]) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_value' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_value(integer[]) IS
    'integer that an array of signed digits stands for';

CREATE FUNCTION bsd_weight(rep integer[]) RETURNS integer
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_weight' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_weight(integer[]) IS
    'number of non-zero digits in an array';

CREATE FUNCTION bsd_digits(rep integer[]) RETURNS smallint[]
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_digits' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_digits(integer[]) IS
    'digits of a representation, most significant first';

CREATE FUNCTION bsd_rank(rep integer[]) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_rank' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_rank(integer[]) IS
    'rank of a representation among those of its value and width';

CREATE FUNCTION bsd_to_hyperbinary(rep integer[]) RETURNS text
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_to_hyperbinary' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_to_hyperbinary(integer[]) IS
    'representation with the digits 1, 0, -1 mapped to 0, 1, 2';


-- Recodings

CREATE FUNCTION bsd_rep(digits text) RETURNS text
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_rep' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_rep(text) IS
    'digits as text of +, 0 and -';

CREATE FUNCTION bsd_rep(digits text, first text) RETURNS text
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_rep' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_rep(text, text) IS
    'digits that have msb or lsb first, as text of +, 0 and -';

CREATE FUNCTION bsd_value(rep text, first text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_value' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_value(text, text) IS
    'integer that digits with msb or lsb first stand for';

CREATE FUNCTION bsd_digits(rep text, first text) RETURNS smallint[]
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_digits' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_digits(text, text) IS
    'digits of a representation, with msb or lsb first';

CREATE FUNCTION bsd_rep(digits integer[]) RETURNS text
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_rep' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_rep(integer[]) IS
    'digits as text of +, 0 and -';

CREATE FUNCTION bsd_rep(digits integer[], first text) RETURNS text
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_rep' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_rep(integer[], text) IS
    'digits that have msb or lsb first, as text of +, 0 and -';

CREATE FUNCTION bsd_value(rep integer[], first text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_value' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_value(integer[], text) IS
    'integer that digits with msb or lsb first stand for';

CREATE FUNCTION bsd_digits(rep integer[], first text) RETURNS smallint[]
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_digits' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_digits(integer[], text) IS
    'digits of a representation, with msb or lsb first';

CREATE FUNCTION bsd_wnaf(n anycompatible, w bigint) RETURNS smallint[]
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_wnaf' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_wnaf(anycompatible, bigint) IS
    'width-w non-adjacent form of n, most significant digit first';

CREATE FUNCTION bsd_wnaf(n anycompatible, w bigint, first text) RETURNS smallint[]
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_wnaf' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_wnaf(anycompatible, bigint, text) IS
    'width-w non-adjacent form of n, with msb or lsb first';

CREATE FUNCTION bsd_jsf(a anycompatible, b anyelement)
    RETURNS TABLE (rep_a text, rep_b text, weight integer)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_jsf' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION bsd_jsf(anycompatible, anyelement) IS
    'joint sparse form of a and b';

CREATE FUNCTION bsd_jsf(a anycompatible, b text)
    RETURNS TABLE (rep_a text, rep_b text, weight integer)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_jsf' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION bsd_jsf(anycompatible, text) IS
    'joint sparse form of a and b';

CREATE FUNCTION bsd_min_weight(n anycompatible) RETURNS integer
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_min_weight' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_min_weight(anycompatible) IS
    'least weight of a representation of n of any width';

CREATE FUNCTION bsd_min_count(n anycompatible) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_min_count' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION bsd_min_count(anycompatible) IS
    'number of representations of n of any width that have the least weight';

CREATE FUNCTION bsd_min_reps(n anycompatible)
    RETURNS TABLE (rep text, weight integer, rank bigint)
    AS 'MODULE_PATHNAME', 'stern_sql_bsd_min_reps' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION bsd_min_reps(anycompatible) IS
    'representations of n of any width that have the least weight, in order';


-- Ranges

CREATE FUNCTION stern_sum(start anycompatible, stop anyelement) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_stern_sum' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern_sum(anycompatible, anyelement) IS
    'sum of the terms of Stern''s diatomic sequence from start to stop';

CREATE FUNCTION stern_sum(start anycompatible, stop text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_stern_sum' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern_sum(anycompatible, text) IS
    'sum of the terms of Stern''s diatomic sequence from start to stop';

CREATE FUNCTION stern_max(start anycompatible, stop anyelement) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_stern_max' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern_max(anycompatible, anyelement) IS
    'greatest term of Stern''s diatomic sequence from start to stop';

CREATE FUNCTION stern_max(start anycompatible, stop text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_stern_max' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern_max(anycompatible, text) IS
    'greatest term of Stern''s diatomic sequence from start to stop';

CREATE FUNCTION stern_records(start anycompatible, stop anyelement)
    RETURNS TABLE (n numeric, value numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_stern_records' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION stern_records(anycompatible, anyelement) IS
    'terms from start to stop that are greater than all before them';

CREATE FUNCTION stern_records(start anycompatible, stop text)
    RETURNS TABLE (n numeric, value numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_stern_records' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION stern_records(anycompatible, text) IS
    'terms from start to stop that are greater than all before them';


-- The Stern-Brocot tree

CREATE FUNCTION stern_brocot_index(p anycompatible, q anyelement) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_stern_brocot_index' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern_brocot_index(anycompatible, anyelement) IS
    'place of p/q in the Stern-Brocot tree';

CREATE FUNCTION stern_brocot_index(p anycompatible, q text) RETURNS numeric
    AS 'MODULE_PATHNAME', 'stern_sql_stern_brocot_index' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION stern_brocot_index(anycompatible, text) IS
    'place of p/q in the Stern-Brocot tree';

CREATE FUNCTION stern_brocot(n anycompatible)
    RETURNS TABLE (p numeric, q numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_stern_brocot' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION stern_brocot(anycompatible) IS
    'fraction at place n in the Stern-Brocot tree';

CREATE FUNCTION stern_brocot_path(p anycompatible, q anyelement)
    RETURNS TABLE (rank bigint, direction text, length numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_stern_brocot_path' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION stern_brocot_path(anycompatible, anyelement) IS
    'runs of turns on the way down the Stern-Brocot tree to p/q';

CREATE FUNCTION stern_brocot_path(p anycompatible, q text)
    RETURNS TABLE (rank bigint, direction text, length numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_stern_brocot_path' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION stern_brocot_path(anycompatible, text) IS
    'runs of turns on the way down the Stern-Brocot tree to p/q';


-- The whole OEIS

CREATE FUNCTION oeis_terms(content text)
    RETURNS TABLE (id text, rank bigint, n numeric, value numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_oeis_terms' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION oeis_terms(text) IS
    'terms in the OEIS''s file stripped or in its internal format, in file order';

CREATE FUNCTION oeis_terms(content bytea)
    RETURNS TABLE (id text, rank bigint, n numeric, value numeric)
    AS 'MODULE_PATHNAME', 'stern_sql_oeis_terms' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT stern_internal_support;
COMMENT ON FUNCTION oeis_terms(bytea) IS
    'terms in the OEIS''s file stripped or in its internal format, in file order';
