-- The NAF of 7 needs four digits.
SELECT bsd_min_weight(7, 3), bsd_min_weight(7, 4), bsd_min_weight(7, 2), bsd_min_weight(0, 0);
--> 3|2|NULL|0
SELECT bsd_min_count(11, 5), bsd_min_count(-11, 4), bsd_min_count(11, 3), bsd_min_count(0, 0);
--> 3|2|0|1
SELECT * FROM bsd_min_reps(11, 5);
--> 0+0++|3|0
--> 0++0-|3|1
--> +0-0-|3|2
SELECT * FROM bsd_min_reps(11, 3);

-- BN254's 6u+2, whose least weight is known to be 22.
SELECT bsd_min_weight('0x19d797039be763ba8', 66), bsd_weight(bsd_naf('0x19d797039be763ba8'));
--> 22|22

SELECT * FROM bsd_weights(5, 4);
--> 2|1
--> 3|3
--> 4|1
SELECT * FROM bsd_weights(0, 0);
--> 0|1
SELECT * FROM bsd_weights(16, 4);

SELECT * FROM stern_poly(11);
--> 0|1
--> 1|3
--> 2|1
SELECT * FROM stern_poly(0);
SELECT * FROM stern_poly('0x10000000000000000');
--> 64|1
SELECT * FROM stern_poly(-1);
--> error 22023: stern_poly: n must not be negative
