CREATE TABLE t (n integer, i integer);
INSERT INTO t VALUES (1, 2), (3, 3), (9, 3), (NULL, 3);

-- The user's column n is not ambiguous.
SELECT n, rep FROM t, bsd_reps(n, i) ORDER BY n, rank;
--> 1|0+
--> 1|+-
--> 3|0++
--> 3|+-+
--> 3|+0-
SELECT n, count(rep) FROM t LEFT JOIN bsd_reps(n, i) ON true WHERE n > 0 GROUP BY n ORDER BY n;
--> 1|2
--> 3|3
--> 9|0
SELECT n, rep FROM bsd_reps(5, 4) JOIN t ON n = rank ORDER BY n;
--> 1|0++-
--> 3|+-+-
SELECT a.rep, b.rep FROM bsd_reps(1, 2) a, bsd_reps(1, 2) b ORDER BY a.rank, b.rank;
--> 0+|0+
--> 0+|+-
--> +-|0+
--> +-|+-
SELECT a.rank, count(*) FROM bsd_reps(5, 4) a, bsd_reps(a.rank, 3) b GROUP BY 1 ORDER BY 1;
--> 0|1
--> 1|3
--> 2|2
--> 3|3
--> 4|1
-- Needs SQLite 3.39.
SELECT count(*), count(a.rep), count(b.rep) FROM bsd_reps(5, 4) a FULL JOIN bsd_reps(3, 3) b USING (weight);
--> 6|6|5

-- Rows are ordered within each call, so the whole join still needs its sort.
SELECT rank FROM t, bsd_reps(n, i) ORDER BY rank;
--> 0
--> 0
--> 1
--> 1
--> 2
SELECT rank FROM bsd_reps(3, 3) ORDER BY rank DESC;
--> 2
--> 1
--> 0

SELECT rep FROM bsd_reps(5, 4) WHERE weight = 2 OR rank = 3 OR rank = 0;
--> 0+0+
--> +-+-
SELECT rep FROM bsd_reps(5, 4) WHERE weight IN (2, 4);
--> 0+0+
--> +-+-
SELECT n FROM t WHERE '+0-' IN (SELECT rep FROM bsd_reps(n, i));
--> 3
SELECT rep FROM bsd_reps(1, 2) UNION ALL SELECT rep FROM bsd_reps(3, 3) LIMIT 2 OFFSET 3;
--> +-+
--> +0-

-- A row that is kept must not change when the next is written over it.
SELECT min(rep), max(rep), count(DISTINCT rep) FROM bsd_reps(5, 4);
--> +-+-|0+0+|5
SELECT rep, lag(rep) OVER (ORDER BY rank) FROM bsd_reps(3, 3);
--> 0++|NULL
--> +-+|0++
--> +0-|+-+

-- As text, 10^19 would come before the number below it.
SELECT n FROM stern_series('9999999999999999999', '10000000000000000001')
EXCEPT SELECT stern_integer('1e19') ORDER BY n;
--> 9999999999999999999
--> 10000000000000000001
SELECT stern_integer('1e19') AS n
INTERSECT SELECT n FROM stern_series('9999999999999999999', '10000000000000000001') ORDER BY n;
--> 10000000000000000000
SELECT min(n), max(n) FROM stern_series('9999999999999999999', '10000000000000000001');
--> 9999999999999999999|10000000000000000001

-- 2^70 and 2^70 + 1 are the same as floating point.
SELECT count(*) FROM stern_series('0x400000000000000000', '0x400000000000000001') a
JOIN stern_series('0x400000000000000000', '0x400000000000000001') b USING (n);
--> 2
