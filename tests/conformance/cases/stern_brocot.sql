SELECT stern_brocot_index(3, 5), stern_brocot_index(6, '10'), stern_brocot_index(7, 7);
--> 10|10|1
SELECT p, q FROM stern_series(1, 7) s, stern_brocot(s.n) ORDER BY s.n;
--> 1|1
--> 1|2
--> 2|1
--> 1|3
--> 2|3
--> 3|2
--> 3|1
SELECT * FROM stern_brocot_path(3, 5);
--> 0|L|1
--> 1|R|1
--> 2|L|1
SELECT * FROM stern_brocot_path(355, 113);
--> 0|R|3
--> 1|L|7
--> 2|R|15
SELECT * FROM stern_brocot_path(4, 4);
SELECT * FROM stern_brocot_path(1, '1e30');
--> 0|L|999999999999999999999999999999
SELECT * FROM stern_brocot('2^100');
--> 1|101

SELECT stern_brocot_index(1, '1e30');
--> error 54000: the index of p/q is past the limit of 16777216 bits. stern_brocot_path gives the way
SELECT stern_brocot_index(0, 1);
--> error 22023: stern_brocot_index: p must be at least 1, but is 0
SELECT * FROM stern_brocot_path(1, 0);
--> error 22023: stern_brocot_path: q must be at least 1, but is 0
SELECT * FROM stern_brocot_path(-1, 2);
--> error 22023: stern_brocot_path: p must not be negative
SELECT * FROM stern_brocot(0);
--> error 22023: stern_brocot: n must be at least 1, but is 0
