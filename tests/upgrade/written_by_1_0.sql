-- Release 1.0 ran this in sqlite3 to write written_by_1_0.db.
PRAGMA page_size = 512;
CREATE TABLE numbers (k TEXT, term AS (stern(ltrim(k, '-'))) STORED, naf AS (bsd_naf(k)));
CREATE TABLE labels (label TEXT COLLATE bignum);
CREATE INDEX by_value ON numbers (k COLLATE bignum);
CREATE INDEX by_count ON numbers (bsd_count(k, 80), bsd_rank(naf), bsd_min_weight(k, 80));
CREATE INDEX by_label ON labels (label);
CREATE VIEW lightest AS SELECT k, rep, weight, rank FROM numbers, bsd_min_reps(k, 80);
INSERT INTO numbers (k) SELECT n FROM stern_series(0, 11)
    UNION ALL SELECT n FROM stern_series('99999999999999999998', '100000000000000000001')
    UNION ALL VALUES ('-30000000000000000000'), ('-7'), ('007'), ('0xff'), ('1e20'), ('1,024');
INSERT INTO labels SELECT k FROM numbers
    UNION ALL VALUES (''), ('abc'), ('2^10'), ('123n'), ('+5'), ('-0'), (char(0xFF11));
