"""A search of the OEIS is run once in a join with the names, whichever of them is written first."""

import itertools

from ..case import OnSQLite

FILES = {"stripped": "".join(f"A{k:06} ,{k},{k + 1},\n" for k in range(50)),
         "names": "".join(f"A{k:06} From {k}.\n" for k in range(50))}


class SearchJoins(OnSQLite):
    def test_the_terms_are_read_once(self):
        reads = []
        self.host.connection.create_function("file", 1,
                                             lambda name: reads.append(name) or FILES[name])
        for sets in itertools.permutations(["oeis_search(file('stripped'), '7 8')",
                                            "oeis_names(file('names'))"]):
            reads.clear()
            self.assertEqual(self.host.rows(f"SELECT name FROM {' JOIN '.join(sets)} USING (id)"),
                             [("From 7.",)])
            self.assertEqual(reads, ["stripped", "names"])
