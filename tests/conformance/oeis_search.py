"""The search in sql/examples/find_in_oeis.sql, against a search by brute force."""

import random

from .. import transcript
from ..tools import ROOT

SEARCH = ROOT / "sql/examples/find_in_oeis.sql"

# Several of these end in the digits of others, so only whole terms may be matched.
TERMS = [0, 1, -1, 11, 2**64, 2**64 + 1, -2**64, 10**30 + 1]


def search(entries, wanted):
    """Returns the id, the rank and the number of matched terms of each entry's best match."""
    found = []
    for number, terms in entries.items():
        overlaps = [(rank, terms[rank:rank + len(wanted)]) for rank in range(len(terms))]
        fits = [(-len(part), rank, number) for rank, part in overlaps
                if part == wanted[:len(part)] and len(part) >= min(4, len(wanted)) > 0]
        found += [min(fits)] if fits else []
    return [(number, rank, -negated) for negated, rank, number in sorted(found)]


class OeisSearch:
    def test_the_search_finds_what_brute_force_finds(self):
        source = random.Random(35)

        def some_terms(most):
            return source.choices(TERMS[:source.choice([2, 2, 3, 8])], k=source.randrange(most + 1))

        entries = {f"A{k:06}": some_terms(14) or [7] for k in range(200)}
        self.host.rows("CREATE TABLE sequences (id text PRIMARY KEY, terms text, last_digits text)")
        self.host.rows("CREATE TABLE names (id text PRIMARY KEY, name text)")
        for number, terms in entries.items():
            self.host.rows("INSERT INTO sequences VALUES (?, ?, ?)", number,
                           f",{','.join(map(str, terms))},",
                           "".join(str(term)[-1] for term in terms))
        self.host.rows("INSERT INTO names SELECT id, lower(id) FROM sequences WHERE id < 'A000100'")
        for statement, _ in transcript.split(SEARCH.read_text()):
            self.host.rows(statement)

        partial = 0
        for _ in range(150):
            terms = source.choice(list(entries.values()))
            tail = terms[source.randrange(len(terms) + 1):]
            wanted = tail[:source.randint(1, 20)] + some_terms(3)
            self.host.rows("DELETE FROM wanted")
            for place, term in source.sample(list(enumerate(wanted)), len(wanted)):
                self.host.rows("INSERT INTO wanted VALUES (?, ?)", 7 * place - 20,
                               source.choice([str, hex])(term))
            expected = search(entries, wanted)
            partial += sum(matched < len(wanted) for _, _, matched in expected)
            self.assertEqual(self.host.rows("SELECT * FROM matches"),
                             [(number, number.lower() if number < "A000100" else None, *rest)
                              for number, *rest in expected], wanted)
        self.assertGreater(partial, 100)
