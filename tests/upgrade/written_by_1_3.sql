-- Release 1.3 ran this in sqlite3 to write written_by_1_3.db.
PRAGMA page_size = 512;
CREATE TABLE numbers (k TEXT, hex AS (stern_hex(k)) STORED, bits AS (stern_bit_length(k)));
CREATE TABLE cells (rep TEXT, weight AS (bsd_weight(rep)) STORED);
CREATE INDEX by_binary ON numbers (stern_binary(k));
CREATE INDEX by_rep ON cells (bsd_value(rep));
CREATE VIEW terms AS SELECT n, value FROM stern_series(9, 11) WHERE n < 1e30;
INSERT INTO numbers (k) VALUES ('2n**70n + 1n'), ('1ULL << 8'), ('36u**4+6u+1');
INSERT INTO cells (rep) VALUES ('1, 0, #note' || char(10) || '-1'), ('1, 0, #N/A, -1');
