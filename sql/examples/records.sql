-- The terms of Stern's sequence that exceed every term before them.
SELECT n, value
FROM (SELECT n, value,
             max(value) OVER (ORDER BY n ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS best
      FROM stern_series(0, 1000)) terms
WHERE best IS NULL OR value > best
ORDER BY n;
