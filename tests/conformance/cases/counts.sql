-- The first terms, by the definition.
SELECT stern(0), stern(1), stern(2), stern(3), stern(4), stern(5), stern(11);
--> 0|1|1|2|1|3|5

-- Rosetta Code, "Fusc sequence".
SELECT stern(37), stern(1173), stern(35499), stern(699051), stern(19573419);
--> 11|108|1076|10946|103682

-- c(2^k - 1) = k, c(2^k) = 1 and c(2^k + 1) = k + 1, at the ends of the machine types.
SELECT stern(32767), stern(2147483647), stern(2147483648), stern(9223372036854775807),
       stern('9223372036854775808'), stern('0xffffffffffffffff'), stern('0x10000000000000001');
--> 15|31|1|63|1|64|65

-- 0101...01 of 2k - 1 bits gives F(2k): F(92) is the last that fits 64 bits.
SELECT stern('0x55555555555555555555555'), stern('0x155555555555555555555555');
--> 7540113804746346429|19740274219868223167

SELECT bsd_count(5, 4), bsd_count(-5, 4), bsd_count(0, 0), bsd_count(1, 0), bsd_count(0, 99);
--> 5|5|1|0|1

-- Where the paper's algorithms are wrong as printed.
SELECT bsd_count(8, 3), bsd_count(-9, 3), bsd_count(0, 7), bsd_count(2, 3), bsd_count(1, 1);
--> 0|0|1|2|1

-- f(2^k - 1, i) = 1 + (i - k) k.
SELECT bsd_count(1, 1000000000000), bsd_count(1, 9223372036854775807),
       bsd_count('7', 9223372036854775807), bsd_count(-9223372036854775807 - 1, 64);
--> 1000000000000|9223372036854775807|27670116110564327413|1

SELECT hyperbinary_count(0), hyperbinary_count(10), hyperbinary_count('0xffffffffffffffff');
--> 1|5|1

SELECT * FROM bsd_maxima(0);
--> 0|1
SELECT * FROM bsd_maxima(1);
--> 0|1
--> 1|1
SELECT * FROM bsd_maxima(2);
--> 1|2
SELECT * FROM bsd_maxima(4);
--> 3|5
--> 5|5
SELECT * FROM bsd_maxima(93);
--> 1650586719047173699865498965|19740274219868223167
--> 3301173438094347399730997931|19740274219868223167
SELECT length(CAST(n AS text)), bsd_count(n, 100000) = "count" FROM bsd_maxima(100000);
--> 30103|1
--> 30103|1

SELECT * FROM stern_series(0, 3);
--> 0|0
--> 1|1
--> 2|1
--> 3|2
SELECT * FROM stern_series(9223372036854775807, '0x8000000000000001');
--> 9223372036854775807|63
--> 9223372036854775808|1
--> 9223372036854775809|64
SELECT * FROM stern_series('0xb', 11);
--> 11|5
SELECT * FROM stern_series(4, 3);
SELECT * FROM stern_series(0, -1);
SELECT n FROM stern_series(0, '1e100') LIMIT 1;
--> 0

-- The first two are from Rosetta Code, "Calkin-Wilf sequence".
SELECT calkin_wilf_index(9, 4), calkin_wilf_index(83116, 51639), calkin_wilf_index(18, '0x8'),
       calkin_wilf_index(0, 7), calkin_wilf_index('1e50', '1e50'), calkin_wilf_index(1, 65);
--> 35|123456789|35|0|1|18446744073709551616

SELECT stern(-1);
--> error 22023: stern: n must not be negative, but is -1
SELECT stern('-1e30');
--> error 22023: stern: n must not be negative
SELECT bsd_count(5, -1);
--> error 22023: bsd_count: i must not be negative, but is -1
SELECT hyperbinary_count(-1);
--> error 22023: hyperbinary_count: n must not be negative
SELECT * FROM stern_series(-1, 5);
--> error 22023: stern_series: start must not be negative
SELECT calkin_wilf_index(-1, 2);
--> error 22023: calkin_wilf_index: p must not be negative
SELECT calkin_wilf_index(1, -2);
--> error 22023: calkin_wilf_index: q must not be negative
SELECT calkin_wilf_index(0, 0);
--> error 22023: calkin_wilf_index: q must be at least 1
SELECT calkin_wilf_index(16777217, 1);
--> error 54000: calkin_wilf_index: the index of p/q is past the limit of 16777216 bits
SELECT calkin_wilf_index(3, '1e1000');
--> error 54000: calkin_wilf_index: the index of p/q is past the limit
