-- Release 1.4 ran this in sqlite3 to write written_by_1_4.db.
PRAGMA page_size = 512;
CREATE TABLE numbers (k COLLATE bignum, near AS (bsd_round(k, 2)) STORED);
CREATE TABLE lists (rep TEXT, weight AS (bsd_weight(rep)) STORED);
CREATE INDEX by_value ON numbers (k);
CREATE INDEX primes ON numbers (near) WHERE stern_is_probable_prime(k);
CREATE INDEX by_rep ON lists (bsd_value(rep));
CREATE VIEW terms AS SELECT value FROM stern_series('2^70', '2^71') WHERE n < '2^70+2';
CREATE VIEW names AS SELECT * FROM oeis_names('A000040 The prime numbers.');
INSERT INTO numbers (k) VALUES (43), (44.0), ('2^89-1'), (stern_integer('2^70')), ('0x7');
INSERT INTO lists (rep) VALUES ('[1 0 -1]'), ('[1, 0 -1]');
