SELECT stern_sum(0, '1e18'), stern_sum(9, 11), stern_sum(0, 0), stern_sum(5, 4), stern_sum(5, -9);
--> 17893030990361265081002539917|12|0|0|0
SELECT stern_max('1e18', '2e18'), stern_max(0, 0), stern_max(6, 8), stern_max(5, 4), stern_max(0, -1);
--> 4052739537881|0|3|NULL|NULL
SELECT stern_sum('2^9999', '2^10000-1') = stern_integer('3^9999');
--> 1
SELECT stern_sum('2^3000000', '2^3000000+1'), stern_max('2^3000000-1', '2^3000000+1');
--> 3000002|3000001
SELECT * FROM stern_records(0, 12);
--> 0|0
--> 1|1
--> 3|2
--> 5|3
--> 9|4
--> 11|5
SELECT * FROM stern_records(12, 19) ORDER BY value DESC;
--> 19|7
--> 13|5
--> 12|2
SELECT * FROM stern_records(5, 4);
SELECT count(*) FROM stern_records(0, '2^256');
--> 24571

-- The last terms that the entry of OEIS A212288, by Charles R Greathouse IV, shows.
SELECT n FROM stern_records(1, 5300) WHERE n > 4000 ORDER BY n;
--> 4437
--> 4691
--> 4693
--> 4757
--> 4779
--> 5291

SELECT stern_sum(-1, 5);
--> error 22023: stern_sum: start must not be negative, but is -1
SELECT stern_max(-1, -5);
--> error 22023: stern_max: start must not be negative
SELECT * FROM stern_records(-1, 5);
--> error 22023: stern_records: start must not be negative
SELECT stern_sum(0, '2^11000000');
--> error 54000: stern_sum: the sum is past the limit of 16777216 bits
