SELECT * FROM oeis_search('A000045 ,0,1,1,2,3,5,8,', '[2, 3, 5]');
--> A000045|3|3|1
SELECT * FROM oeis_search('A000045 ,0,1,1,2,3,5,8,', '1 1 2 _ 5 8 13 21 ...');
--> A000045|1|5|1
SELECT * FROM oeis_search('A000594 ,1,-24,252,-1472,', '1,24,252');
--> A000594|0|3|0
SELECT * FROM oeis_search('A000108 ,1,1,2,5,14,', '0,1,1,2,5,14');
--> A000108|-1|5|1
SELECT * FROM oeis_search('A000001 ,9,9,9,9,1,2,4,8,', '1,2,4,8,16,32');

-- The best matches come first, and each line is an entry of its own.
SELECT * FROM oeis_search('A000001 ,1,2,3,4,
A000002 ,1,2,-3,4,5,
A000001 ,0,1,2,3,4,5,
A000003 ,1,2,3,4,5,', '1,2,3,4,5');
--> A000001|1|5|1
--> A000003|0|5|1
--> A000002|0|5|0
--> A000001|0|4|1
SELECT * FROM oeis_search('%S 1,2,
%T 3
%V 1,-2,
%W 3', '-2,3') WHERE same_signs;
--> NULL|1|2|1

SELECT * FROM oeis_search('A000001 ,1,', '1,,2');
--> error 22P02: oeis_search: terms is not a list of integers: unexpected "," at position 3
