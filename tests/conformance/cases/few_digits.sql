SELECT * FROM bsd_sparse(10, 17, 2);
--> 10|2
--> 12|2
--> 14|2
--> 15|2
--> 16|1
--> 17|2
SELECT * FROM bsd_sparse(-3, '0x3', 1) ORDER BY n DESC;
--> 2|1
--> 1|1
--> 0|0
--> -1|1
--> -2|1
SELECT * FROM bsd_sparse('-1e30', '1e30', 0);
--> 0|0
SELECT count(*) FROM bsd_sparse(5, 4, 9);
--> 0
SELECT count(*), sum(weight - bsd_min_weight(n)) FROM bsd_sparse('2^62', '2^63', 3);
--> 7325|0
SELECT count(*) FROM bsd_sparse(-50, 50, 9223372036854775807);
--> 101

-- An OR tells rows apart by their rowids in SQLite, where n and -n must differ.
SELECT count(*) FROM bsd_sparse(-4, 4, 1) WHERE n = 2 OR n < -1 OR weight = 0;
--> 4

-- 2^200 + 2^100 + 1 has three digits, so with 30 the next integer has no more.
SELECT n = stern_integer('2^200+2^100+1'), weight FROM bsd_sparse(0, '2^256', 30)
WHERE n > stern_integer('2^200+2^100') LIMIT 1;
--> 1|3
SELECT n = stern_integer('-2^200+2^100') FROM bsd_sparse('-2^256', 0, 2)
WHERE n < stern_integer('-2^200+2^101') ORDER BY n DESC LIMIT 1;
--> 1
SELECT * FROM bsd_sparse(0, 9, -1);
--> error 22023: bsd_sparse: k must not be negative, but is -1

SELECT bsd_round(43, 2), bsd_round(6, 1), bsd_round(-6, 1), bsd_round(5, 0), bsd_round(0, 0),
       bsd_round(43, 4), bsd_round('2^64-1', 1);
--> 40|4|-4|0|0|43|18446744073709551616
SELECT bsd_round(44.4672, 2), bsd_round(44, 2), bsd_round(-1789.1328, 3), bsd_round(2.5, 9),
       bsd_round(-0.5, 1), bsd_round(0.75, 0);
--> 48|40|-1790|2|0|0
SELECT bsd_round(1, -1);
--> error 22023: bsd_round: k must not be negative, but is -1
SELECT bsd_round('2^16777215-1+2^16777215', 1) IS NULL;
--> error 54000: bsd_round: the result is past the limit of 16777216 bits

SELECT * FROM bsd_terms('+00-0+00-');
--> 8|1
--> 5|-1
--> 3|1
--> 0|-1
SELECT * FROM bsd_terms('[-7, 0, 0, 1, 0]', 'lsb');
--> 3|1
--> 0|-7
SELECT power, digit FROM bsd_terms(bsd_wnaf(1000, 4)) ORDER BY power;
--> 3|-3
--> 10|1
SELECT count(*) FROM bsd_terms('000');
--> 0
SELECT count(*) FROM bsd_reps(5, 4) r, bsd_terms(r.rep) t WHERE t.digit < 0;
--> 6
SELECT * FROM bsd_terms('+x');
--> error 22P02: bsd_terms: rep must have only the digits

SELECT bsd_booth(-25170, 2), bsd_booth(0, 15), bsd_booth(7, 1, 'lsb'), bsd_booth(-16384, 15);
--> [-2,2,-1,2,-1,-1,0,-2]|[0]|[-1,0,0,1]|[-16384]
SELECT bsd_radix_value('[-6,3]', 4, 'lsb'), bsd_radix_value('+0-', 3), bsd_radix_value('[]', 16),
       bsd_radix_value(bsd_booth('-2^70', 5), 5);
--> 42|63|0|-1180591620717411303424
SELECT bsd_booth(1, 0);
--> error 22023: bsd_booth: w must be from 1 to 15, but is 0
SELECT bsd_booth(1, 16);
--> error 22023: bsd_booth: w must be from 1 to 15, but is 16. w is the size of a window in bits
SELECT bsd_radix_value('[1]', 17);
--> error 22023: bsd_radix_value: w must be from 1 to 16, but is 17
SELECT bsd_booth('2^2097151', 2);
--> error 54000: bsd_booth: the number of digits of n is 1048577, past the limit
