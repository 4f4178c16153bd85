-- Release 1.1 ran this in sqlite3 to write written_by_1_1.db.
PRAGMA page_size = 512;
CREATE TABLE numbers (k TEXT, term AS (stern(k)) STORED, digits AS (bsd_wnaf(k, 4, 'lsb')));
CREATE TABLE lists (digits TEXT);
CREATE INDEX by_sum ON numbers (stern_sum(0, k), bsd_min_weight(k), digits);
CREATE INDEX by_value ON lists (bsd_value(digits, 'lsb'), bsd_weight(digits));
CREATE VIEW total AS SELECT bignum_sum(k) FROM numbers;
CREATE VIEW first_plus AS SELECT substr(rep, 1, 1) FROM bsd_reps('1e70', 256) WHERE rep LIKE '+%' LIMIT 1;
INSERT INTO numbers (k) VALUES ('2^70+1'), ('(2**8-1)/3'), ('="11"'), ('0xffL'), ('6u^2'), ('00:00:01:ff');
INSERT INTO lists VALUES ('[-7, 0, 0, 1]'), ('{1,0,-1,}'), ('(1 0 1)'), ('10T'), ('+1, 0'), ('[3]'), ('[]');
