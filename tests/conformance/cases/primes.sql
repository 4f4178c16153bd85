-- The smallest integers, and negative ones of any size.
SELECT n FROM bsd_sparse(-20, 20, 9) WHERE stern_is_probable_prime(n) AND n < 10;
--> 2
--> 3
--> 5
--> 7
SELECT stern_is_probable_prime('-(2^127 - 1)'), stern_is_probable_prime('-2^9000');
--> 0|0

-- These are the primes on either side of 2^64, and Fermat's number 2^64 + 1.
SELECT stern_is_probable_prime('2^64 - 59'), stern_is_probable_prime('2^64 + 13'),
       stern_is_probable_prime('2^64 + 1');
--> 1|1|0

SELECT stern_is_probable_prime('2^8192 - 1');
--> 0
SELECT stern_is_probable_prime('2^8192');
--> error 54000: stern_is_probable_prime: the bit length of n is 8193, past the limit of 8192
