-- PARI/GP gives these positions from the continued fractions of v/q.
SELECT min(n) FROM stern_series(0, '1e30') WHERE value = 7608720;
--> 74445199053
SELECT n FROM stern_series('1e12', '1e30') WHERE value = 7 LIMIT 1;
--> 1090921693184

-- The odd positions of 5 are the Calkin-Wilf indices of 5/1, 5/2, 5/3 and 5/4.
SELECT n FROM stern_series(0, '1e30') WHERE value = 5 AND n < 32 ORDER BY n;
--> 11
--> 13
--> 17
--> 22
--> 26
--> 31

-- Each bit length from 100 on has one position for each of the 40 fractions 100/q.
SELECT count(*) FROM stern_series('2^199', '2^200') WHERE value = 100;
--> 40
SELECT count(*) FROM stern_series('2^199', '2^200 - 1') WHERE value IN (0, 1, 7, 100, -3);
--> 47
SELECT count(*) FROM stern_series('2^199', '2^200 - 1') WHERE value <= 10;
--> 32
SELECT count(*) FROM stern_series('2^199', '2^200 - 1') WHERE value < 10;
--> 28
SELECT count(*) FROM stern_series('2^199', '2^200 - 1') WHERE value BETWEEN 9 AND 11;
--> 20
SELECT count(*) FROM stern_series('2^199', '2^200 - 1') WHERE value > 8.5 AND value < 11.5;
--> 20
SELECT n, value FROM stern_series(0, '1e30') WHERE value < 1;
--> 0|0
SELECT n FROM stern_series(0, '1e30') WHERE value < 0;

-- The terms 1 and 2 occur at 2^k and 3 * 2^k.
SELECT stern_hex(n), value FROM stern_series(0, '2^80 - 1') WHERE value IN (1, 2)
ORDER BY n DESC LIMIT 3;
--> 0xc0000000000000000000|2
--> 0x80000000000000000000|1
--> 0x60000000000000000000|2

-- A long value is found in a range that is too long to read.
SELECT count(*) FROM stern_series('3^1000', '3^1000 + 1e40')
WHERE value = stern('3^1000 + 7^40') AND n >= stern_integer('3^1000 + 7^39');
--> 1

-- The greatest term up to 2^64 occurs twice, at alternating bits and at their mirror image.
SELECT stern_hex(n) FROM stern_series(0, '2^64') WHERE value = stern_max(0, '2^64') ORDER BY n;
--> 0xaaaaaaaaaaaaaaab
--> 0xd555555555555555
