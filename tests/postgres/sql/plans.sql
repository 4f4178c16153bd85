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

-- Every set is a custom scan, with any argument, and so is not stored by a function scan.
SELECT source, plan('SELECT * FROM ' || source) #>> '{Plan,Node Type}'
FROM unnest(ARRAY['bsd_reps(5, 4)', 'bsd_min_reps(5, 4)', 'bsd_weights(5, 4)', 'bsd_maxima(4)',
                  'hyperbinary_reps(5)', 'hyperbinary_reps(5, 4)', 'stern_poly(5)',
                  'stern_series(1, 5)', 'stern_series(1, ''5'')', 'oeis_bfile('''')',
                  'bsd_min_reps(5)', 'bsd_jsf(5, 7)', 'stern_records(1, 5)', 'stern_brocot(5)',
                  'stern_brocot_path(5, 7)', 'oeis_terms('''')',
                  'oeis_bfile(''''::bytea)', 'bsd_reps(5, 4) WITH ORDINALITY',
                  'bsd_reps((SELECT 5), 4)', 'bsd_reps(floor(random() * 9), 4)']) source;

-- The estimate heeds the pushed-down clauses. 1 has one representation of each weight.
SELECT condition, plan('SELECT * FROM bsd_reps(1, 100) WHERE ' || condition) #> '{Plan,Plan Rows}'
FROM unnest(ARRAY['rank < 7', 'weight BETWEEN 11 AND 30', 'rank IN (1, 5, 5)',
                  'rep ^@ ''000''']) condition;

-- EXPLAIN shows the pushdown.
EXPLAIN (COSTS OFF) SELECT rep FROM bsd_reps('1e70', 257)
WHERE weight <= 90 AND rep LIKE '0%' AND rank % 2 = 0 ORDER BY weight DESC, rank;
EXPLAIN (COSTS OFF, VERBOSE) SELECT n FROM stern_series(0, '1e30') WHERE value > 100 ORDER BY n DESC;

-- The order that a set already has needs no sort. The last two are not that order.
SELECT source, plan('SELECT * FROM ' || source) #>> '{Plan,Node Type}'
FROM unnest(ARRAY['bsd_weights(5, 4) ORDER BY weight', 'stern_poly(5) ORDER BY power',
                  'bsd_maxima(4) ORDER BY n', 'oeis_bfile('''') WITH ORDINALITY ORDER BY 3',
                  'stern_records(0, 99) ORDER BY n', 'stern_records(0, 99) ORDER BY value',
                  'stern_brocot_path(5, 7) ORDER BY rank',
                  'bsd_weights(5, 4) ORDER BY weight DESC', 'oeis_bfile('''') ORDER BY n']) source;

-- A join never stores the huge set.
SET temp_file_limit = 0;
CREATE TABLE wanted AS SELECT generate_series(1, 20000) AS rank;
ANALYZE wanted;
SELECT count(*) FROM (SELECT FROM bsd_reps('1e70', 257) JOIN wanted USING (rank) LIMIT 3) s;

-- In a select list, too, rows stream.
SELECT count(*) FROM (SELECT bsd_reps('1e70', 257) LIMIT 3) s;

-- Short queries are too cheap to compile.
SELECT (plan(query) #> '{Plan,Total Cost}')::float8 < current_setting('jit_above_cost')::float8
FROM unnest(ARRAY['SELECT * FROM bsd_reps(5, 4)', 'SELECT * FROM bsd_reps(''1e70'', 257) LIMIT 5',
                  'SELECT * FROM generate_series(1, 200) n, bsd_reps(n, 8)',
                  'SELECT count(*) FROM wanted JOIN stern_series(0, ''1e30'') ON n = rank']) query;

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
