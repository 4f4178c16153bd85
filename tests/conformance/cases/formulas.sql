SELECT stern_evaluate('2^x - 19', 5), stern_evaluate('x^2', -3), stern_evaluate('9*(x/3)', 1),
       stern_evaluate('(x+2)/3', 2), stern_evaluate('x % 2^32', '2^64 - 2^32 + 1');
--> 13|9|3|NULL|1
SELECT stern_evaluate('2^x + 2^y + 1', 64, 3), stern_evaluate('X - Y', 1.0, '0x3');
--> 18446744073709551625|-2
SELECT stern_evaluate('-28 % 42', 0), stern_evaluate('28 % -42', 0), stern_evaluate('x // 2', -3),
       stern_evaluate('2^-x', -3), stern_evaluate('2^-x', 3), stern_evaluate('(-2/3)^-3 * 8', 0);
--> 14|-14|-2|8|NULL|-27
SELECT stern_evaluate('2024-01-05', 0);
--> error 22P02: stern_evaluate: formula is malformed: unexpected "0" at position 6
SELECT stern_evaluate('(5)', 0), stern_evaluate('6/2', 0), stern_evaluate('2024-11-15', 0),
       stern_evaluate('+1-555-1234', 0), stern_evaluate('65537 // 2^16+1', 0);
--> 5|3|1998|-1788|2
SELECT stern_evaluate(' 0xFF + 0b11 − 1E+3*x^{2} + 0e9 ', 1), stern_evaluate('0^x', 0);
--> -742|1

-- The formula may differ from row to row.
SELECT stern_evaluate(CASE WHEN n % 2 = 0 THEN 'x/2' ELSE '3*x+1' END, n) FROM stern_series(5, 8);
--> 16
--> 3
--> 22
--> 4

-- An integer argument has neither variables nor a remainder.
SELECT stern_integer('2^8 % 3');
--> error 22P02: x is not an integer: unexpected "%"
SELECT stern_integer('2^x');
--> error 22P02: x is not an integer: unexpected "x"
