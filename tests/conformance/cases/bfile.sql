SELECT * FROM oeis_bfile('# A comment
 2   -5
1	+007 # another

-1 123456789012345678901234567890#
-1 −0');
--> 2|-5
--> 1|7
--> -1|123456789012345678901234567890
--> -1|0
SELECT * FROM oeis_bfile('');
SELECT * FROM oeis_bfile('# only a comment');

SELECT * FROM oeis_bfile('1 1

3 ?') LIMIT 1;
--> error 22P02: oeis_bfile: line 3 of content is not "index value", as its value is not a decimal integer: "3 ?". A b-file cannot have unknown terms
SELECT * FROM oeis_bfile('1 2 3');
--> error 22P02: line 1 of content is not "index value", as its value is followed by a third field
SELECT * FROM oeis_bfile('1 # 2');
--> error 22P02: as its value is missing
SELECT * FROM oeis_bfile('1-2');
--> error 22P02: as its index is not a decimal integer
SELECT * FROM oeis_bfile('1 -');
--> error 22P02: as its value is not a decimal integer
SELECT * FROM oeis_bfile('1 1.23457E+20');
--> error 22P02: as its value is not a decimal integer
SELECT * FROM oeis_bfile('1,2');
--> error 22P02: import a CSV as a table
SELECT * FROM oeis_bfile('<!DOCTYPE html>');
--> error 22P02: looks like an HTML page
SELECT * FROM oeis_bfile('b002487.txt');
--> error 22P02: Pass the content of the file, not its name
SELECT * FROM oeis_bfile('1 1
#REF! 0
3 2') LIMIT 1;
--> error 22P02: oeis_bfile: line 2 of content has a spreadsheet's error cell: "#REF! 0"
