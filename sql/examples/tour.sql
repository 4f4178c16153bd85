-- Term 11 of Stern's sequence, and how many ways there are to write 5 in four signed digits.
SELECT stern(11) AS stern, bsd_count(5, 4) AS ways;

-- Those ways, in order.
SELECT * FROM bsd_reps(5, 4);

-- The same count for the order of the curve secp256k1.
SELECT bsd_count('0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141', 257) AS ways;

-- Among all those ways, the lightest that have 100 non-zero digits or more.
SELECT substr(rep, 200) AS last_digits, weight
FROM bsd_reps('0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141', 257)
WHERE weight >= 100 ORDER BY weight, rank LIMIT 3;
