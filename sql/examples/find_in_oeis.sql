-- Sets up a search of the OEIS. It needs the tables sequences and names, which docs/datasets.md
-- loads. Run this file once. Then put your terms in the table wanted, and read the view matches.

CREATE TABLE wanted (place bigint PRIMARY KEY, term text NOT NULL);

-- Four terms and their commas take at least nine characters.
CREATE INDEX sequences_by_ending ON sequences (substr(terms, length(terms) - 8));

CREATE VIEW matches AS
WITH RECURSIVE numbered (number, term) AS (
    SELECT row_number() OVER (ORDER BY place), CAST(stern_integer(term) AS text) FROM wanted
),
-- These are the first term, the first two terms and so on. Each list is written in both of the ways
-- that the table sequences uses, such as ',7,11,13,' and '713'.
prefixes (matched, pattern, digits) AS (
    SELECT number, ',' || term || ',', substr(term, length(term)) FROM numbered WHERE number = 1
    UNION ALL
    SELECT number, pattern || term || ',', digits || substr(term, length(term))
    FROM prefixes JOIN numbered ON number = matched + 1
),
whole AS (
    SELECT * FROM prefixes ORDER BY matched DESC LIMIT 1
),
overlaps_of_four AS (
    SELECT *, substr(pattern, length(pattern) - 8) AS ending FROM prefixes WHERE matched >= 4
),
-- An entry matches if it contains all the terms, or if it ends with the first four or more. The
-- last digits are short, so they quickly rule out most entries. The column onward is the entry from
-- the match on. To find it in both databases, replace marks the exact matches, and ltrim removes
-- everything before the first mark.
found (id, terms, matched, onward) AS (
    SELECT id, terms, matched, ltrim(replace(terms, pattern, '|' || pattern), '0123456789,-')
    FROM sequences CROSS JOIN whole
    WHERE last_digits LIKE (SELECT '%' || substr(digits, 1, 100) || '%' FROM whole)
    UNION ALL
    SELECT id, terms, matched, pattern
    FROM sequences CROSS JOIN overlaps_of_four
    WHERE substr(terms, length(terms) - 8) IN (SELECT ending FROM overlaps_of_four)
      AND substr(terms, length(terms) - 8) = ending
      AND substr(terms, length(terms) - length(pattern) + 1) = pattern
),
-- The rank of a match is the number of commas before it.
located AS (
    SELECT id, matched,
           length(terms) - length(replace(terms, ',', ''))
               - (length(onward) - length(replace(onward, ',', ''))) AS rank,
           row_number() OVER (PARTITION BY id ORDER BY matched DESC, length(onward) DESC) AS choice
    FROM found WHERE onward <> ''
)
SELECT id, name, rank, matched
FROM located LEFT JOIN names USING (id)
WHERE choice = 1
ORDER BY matched DESC, rank, id;
