\pset format unaligned
\pset tuples_only on
CREATE FUNCTION plan(query text) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    result jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT JSON) ' || query INTO result;
    RETURN result -> 0;
END $$;

-- The estimate is the count, where the arguments are known.
SELECT source, plan('SELECT * FROM ' || source) #> '{Plan,Plan Rows}'
FROM unnest(ARRAY['bsd_reps(5, 4)', 'bsd_reps(715827883, 31)', 'bsd_reps(''0x5'', 2 + 2)',
                  'bsd_reps(NULL, 4)', 'bsd_min_reps(11, 5)', 'hyperbinary_reps(10)',
                  'bsd_maxima(9)', 'stern_series(1, 50)']) source;

-- A bad argument in a call that never runs is no error.
SELECT count(*) FROM generate_series(1, 0) g, bsd_reps('junk', g);

-- Every set is inlined, and so not stored by a function scan.
SELECT source, plan('SELECT * FROM ' || source)::text ~ 'Function Scan'
FROM unnest(ARRAY['bsd_reps(5, 4)', 'bsd_min_reps(5, 4)', 'bsd_weights(5, 4)', 'bsd_maxima(4)',
                  'hyperbinary_reps(5)', 'hyperbinary_reps(5, 4)', 'stern_poly(5)',
                  'stern_series(1, 5)', 'stern_series(1, ''5'')', 'oeis_bfile('''')',
                  'oeis_bfile(''''::bytea)']) source;

-- These three are not; docs/queries.md has the ways round.
SELECT source, plan('SELECT * FROM ' || source)::text ~ 'Function Scan'
FROM unnest(ARRAY['bsd_reps(5, 4) WITH ORDINALITY', 'bsd_reps((SELECT 5), 4)',
                  'bsd_reps(floor(random() * 9), 4)']) source;

-- A join hashes the table, not the endless set.
SET temp_file_limit = 0;
CREATE TABLE wanted AS SELECT generate_series(1, 20000) AS rank;
ANALYZE wanted;
SELECT count(*) FROM (SELECT FROM bsd_reps('1e70', 257) JOIN wanted USING (rank) LIMIT 3) s;

-- In a select list, too, rows stream.
SELECT count(*) FROM (SELECT bsd_reps('1e70', 257) LIMIT 3) s;

-- Short queries are too cheap to compile.
SELECT (plan(query) #> '{Plan,Total Cost}')::float8 < current_setting('jit_above_cost')::float8
FROM unnest(ARRAY['SELECT * FROM bsd_reps(5, 4)', 'SELECT * FROM bsd_reps(''1e70'', 257) LIMIT 5',
                  'SELECT * FROM generate_series(1, 200) n, bsd_reps(n, 8)']) query;

-- Rows that the executor keeps are its own copies.
BEGIN;
DECLARE c SCROLL CURSOR FOR SELECT * FROM bsd_reps(5, 4);
FETCH LAST FROM c;
FETCH BACKWARD 2 FROM c;
COMMIT;
SELECT array_agg(r) FROM bsd_reps(3, 3) r;
SELECT * FROM bsd_reps(3, 3) WITH ORDINALITY;

DROP TABLE wanted;
DROP FUNCTION plan;
