SELECT * FROM oeis_names('# A comment
A000040 The prime numbers.
A000001   a "b", ''c'' \n # d
A000002');
--> A000040|The prime numbers.
--> A000001|a "b", 'c' \n # d
--> A000002|

SELECT * FROM oeis_names('%S 2,3
%N The prime numbers.');
--> NULL|The prime numbers.

SELECT * FROM oeis_names('A000040 ,2,3,');
--> error 22P02: read it with oeis_terms
