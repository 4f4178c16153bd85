SELECT * FROM bsd_reps(5, 4);
--> 0+0+|2|0
--> 0++-|3|1
--> +-0+|3|2
--> +-+-|4|3
--> +0--|3|4
SELECT * FROM bsd_reps(-3, 3);
--> -0+|2|0
--> -+-|3|1
--> 0--|2|2
SELECT * FROM bsd_reps(0, 0);
--> |0|0
SELECT * FROM bsd_reps(0, 3);
--> 000|0|0
SELECT * FROM bsd_reps(16, 4);
SELECT * FROM bsd_reps(-16, 4);
SELECT * FROM bsd_reps(1, 0);

SELECT bsd_value('+0--'), bsd_weight('+0--'), bsd_digits('+0--'), bsd_rank('+0--');
--> 5|3|[1,0,-1,-1]|4
SELECT bsd_value(''), bsd_weight(''), bsd_digits(''), bsd_rank(''), hyperbinary_value('');
--> 0|0|[]|0|0
SELECT bsd_value('-000000000000000000000000000000000000000000000000000000000000000'),
       bsd_value('-00000000000000000000000000000000000000000000000000000000000000-');
--> -9223372036854775808|-9223372036854775809

SELECT bsd_unrank(5, 4, 0), bsd_unrank(5, 4, 4), bsd_unrank(-3, 3, 0), bsd_unrank(0, 0, 0);
--> 0+0+|+0--|-0+|
SELECT bsd_unrank(5, 4, 5), bsd_unrank(5, 4, -1), bsd_unrank(16, 4, 0), bsd_unrank(5, 4, '1e30');
--> NULL|NULL|NULL|NULL
SELECT bsd_random(7, 3), bsd_random(8, 3), bsd_random(0, 0), bsd_value(bsd_random(-1000, 70));
--> +++|NULL||-1000

SELECT bsd_naf(7), bsd_naf(-7), bsd_naf(0), bsd_naf(11), bsd_naf(7, 6), bsd_naf(7, 3), bsd_naf(0, 0);
--> +00-|-00+|0|+0-0-|00+00-|NULL|

SELECT * FROM hyperbinary_reps(10);
--> 1010|0
--> 1002|1
--> 0210|2
--> 0202|3
--> 0122|4
SELECT * FROM hyperbinary_reps(10, 3);
--> 210|0
--> 202|1
--> 122|2
SELECT * FROM hyperbinary_reps(0);
--> 0|0
SELECT * FROM hyperbinary_reps(0, 0);
--> |0
SELECT * FROM hyperbinary_reps(15, 3);
SELECT hyperbinary_value('0122'), bsd_to_hyperbinary('+0--'), hyperbinary_to_bsd('0122');
--> 10|0122|+0--

SELECT bsd_value('+0x-');
--> error 22P02: bsd_value: rep must have only the digits +, 0 and -, but has "x-" at position 3
SELECT bsd_weight('101'), bsd_digits('+0 '), bsd_rank('+−');
--> 2|[1,0]|1
SELECT bsd_rank('+–');
--> error 22P02: but has "<U+2013>" at position 2
SELECT bsd_to_hyperbinary('012');
--> error 22P02: bsd_to_hyperbinary: rep is not a text of the digits 1, 0 and T or -1
SELECT hyperbinary_value('0123');
--> error 22P02: hyperbinary_value: rep must have only the digits 0, 1 and 2
SELECT hyperbinary_to_bsd('+');
--> error 22P02: hyperbinary_to_bsd: rep must have only
SELECT * FROM bsd_reps(5, 1000000000000);
--> error 54000: bsd_reps: the width i is 1000000000000, past the limit of 1048576
SELECT bsd_unrank(5, 4, 0.5);
--> error 22023: bsd_unrank: rank is not
SELECT * FROM hyperbinary_reps(-1);
--> error 22023: hyperbinary_reps: n must not be negative
SELECT * FROM hyperbinary_reps(-1, 4);
--> error 22023: hyperbinary_reps: n must not be negative
