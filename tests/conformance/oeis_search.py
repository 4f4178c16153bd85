"""oeis_search, against its definition."""

import collections
import math
import random

from ..needs import requires
from ..slow_calls import MAX_BITS, MAX_TERMS
from .oeis_terms import A, FAULTS, INTERNAL, entry

# Several of these end in the digits of others, or lie where the readers of a term change.
TERMS = [0, 1, -1, 11, 10**15 - 1, 10**15, 10**18 - 1, 10**18, 2**64 + 1, -2**64 - 1, 10**70 + 1]

LISTS = ["2,-3,5", "[2, -3, 5]", "{2,-3,5,}", "( 2 -3\t5 )", ",2,-3,5,", "+2 ,\u22123,\r\n05",
         "\ufeff 2,-3,5, ...", "[2,-3,5\u2026]\n", "2\u00a0-3 5...", "[,2,-3,5, ..., ]", "2,-3,5,_"]

BAD_LISTS = [
    ("1,,2", 3, "A term is missing"), (",,1", 2, "A term is missing"), ("1, ,", 4, "is missing"),
    ("1, ..., 9", 4, "An ellipsis may only end"), ("\u2026 1", 1, "An ellipsis may only end"),
    ("1, 2.0", 5, "no decimal point"), ("1..2", 2, "no decimal point"), ("1 .5", 3, "point"),
    ("", 1, "at least one integer"), ("[ ]", 3, "at least one integer"), ("_,_", 4, "at least one"),
    ("...", 1, "at least one integer"), ("[1,2", 5, "closing bracket is missing"),
    ("[1,2)", 5, "one pair of brackets"), ("[[1]]", 2, "one pair"), ("1]", 2, "one pair"),
    ("[1],", 4, "Nothing may follow"), ("- 1", 2, "follow a sign"), ("1,-", 4, "follow a sign"),
    *((text, 2, "Write decimal") for text in ("1e3", "0x1", "2^3", "1-2", "1_0", "__", "1;2")),
]


def best_match(terms, wanted):
    """Returns (rank, matched, same_signs), or None. In wanted, None is the wildcard."""
    integers = [(place, term) for place, term in enumerate(wanted) if term is not None]
    matches = []
    for rank in range(-2, len(terms)):
        pairs = [(term, terms[rank + place]) for place, term in integers
                 if 0 <= rank + place < len(terms)]
        if all(abs(a) == abs(b) for a, b in pairs) and \
                (len(pairs) == len(integers) or len(pairs) >= max(4, rank + 1)):
            matches.append((rank, len(pairs), all(a == b for a, b in pairs)))
    return max(matches, key=lambda m: (m[1], m[2], -abs(m[0]), m[0]), default=None)


def search(entries, wanted):
    rows = [(number, *match) for number, terms in entries if (match := best_match(terms, wanted))]
    return sorted(rows, key=lambda row: (-row[2], -row[3]))


def spelled(terms):
    return ",".join("_" if term is None else str(term) for term in terms)


def stripped(entries):
    return "".join(f"{number} ,{spelled(terms)},\n" for number, terms in entries)


def list_from(source, terms, others):
    """Returns a part of the terms, with a few changes of the kinds that people make."""
    start = source.choice([0, 0, 1, source.randrange(len(terms))])
    wanted = source.choice([others, [None] * 3])[:source.choice([0, 0, 1, 2, 3])]
    wanted += terms[start:start + source.randint(1, 30)]
    wanted += others[:source.randrange(3)]
    for place in source.choices(range(len(wanted)), k=source.randrange(3) if wanted else 0):
        wanted[place] = source.choice([None, None, -(wanted[place] or 0)])
    return wanted if any(term is not None for term in wanted) else [*wanted, 1]


class OeisSearch:
    def search(self, content, terms):
        return self.host.rows("SELECT * FROM oeis_search(?, ?)", content, terms)

    def test_the_search_finds_what_its_definition_finds(self):
        source, kinds = random.Random(35), collections.Counter()

        def some_terms(most):
            choices = TERMS[:source.choice([1, 2, 2, 2, 3, 4, len(TERMS)])]
            return source.choices(choices, k=source.randint(1, most))

        entries = [(f"A{k % 70:06}", some_terms(source.choice([6, 14, 40]))) for k in range(80)]
        plain = stripped(entries)
        others = [plain.replace(",", " , "), plain.replace(",1", ",+01").replace(",0", ",-00"),
                  plain.replace(",1", ",001").replace("\n", "\r"), plain.encode("utf-16"),
                  "".join(entry(number, [terms[:3], terms[3:]]) for number, terms in entries)]
        for _ in range(300):
            wanted = list_from(source, source.choice(entries)[1], some_terms(3))
            expected = search(entries, wanted)
            integers = len(wanted) - wanted.count(None)
            for _, rank, matched, same_signs in expected:
                kinds[min(rank, 0), matched < integers, same_signs] += 1
            for content in plain, source.choice(others):
                self.assertEqual(self.search(content, spelled(wanted)), expected, wanted)
        self.assertEqual(len(kinds), 3 * 2 * 2)

    def test_the_search_with_many_wildcards(self):
        """The first 64 runs of the list agree at most ranks, so only the later ones can decide."""
        source, ranks = random.Random(36), set()
        for length in *[300] * 8, 4500:
            wanted = [2**70, None] * 80 + [source.choice([None, 2**70]) for _ in range(30)] + [-3]
            terms = [2**70] * length
            for place in source.sample(range(length - 120, length), 4):
                terms[place] = source.choice([3, -3, -2**70, 0])
            expected = search([(A, terms)], wanted)
            ranks |= {rank for _, rank, _, _ in expected}
            self.assertEqual(self.search(stripped([(A, terms)]), spelled(wanted)), expected)
        self.assertGreater(len(ranks), 4)

    def test_the_search_in_real_entries(self):
        content = (self.real_data() / "oeis/stripped").read_text()
        lines = [line.split() for line in content.splitlines() if line[0] != "#"]
        source = random.Random(37)
        entries = [(number, list(map(int, terms.strip(",").split(","))))
                   for number, terms in source.sample(lines, 500)]
        for _, terms in entries[:12]:
            wanted = list_from(source, terms, [1, 0, 1])
            self.assertEqual(self.search(stripped(entries), spelled(wanted)),
                             search(entries, wanted), wanted)
        factorials = self.search(content, spelled(map(math.factorial, range(1000))))
        self.assertEqual([row[:2] for row in factorials if row[0] == "A000142"], [("A000142", 0)])

    def test_the_search_reads_lists_as_people_paste_them(self):
        for text in LISTS:
            self.assertEqual(self.search(f"{A} ,1,2,-3,5,", text), [(A, 1, 3, True)], text)
        self.assertEqual(self.search(f"{A} ,1000,1,0,", "1,000"), [(A, 1, 2, True)])

    def test_the_search_refuses_a_bad_list(self):
        for text, position, words in BAD_LISTS:
            with self.subTest(text), self.refused(words, "22P02") as caught:
                self.search(INTERNAL, text)
            self.assertIn(f"at position {position} of", str(caught.exception), text)

    def test_the_search_refuses_what_oeis_terms_refuses(self):
        for content, words in FAULTS:
            with self.subTest(content), self.refused(words, "22P02"):
                self.search(content, "1")

    @requires("time")
    def test_the_search_at_its_limits(self):
        """Comparing each rank term by term would take hours."""
        half, longest = MAX_TERMS // 2, "0," * (MAX_TERMS - 1) + "1"
        self.assertEqual(self.search(f"{A} ,{'0,' * 6}{longest},", longest),
                         [(A, 6, MAX_TERMS, True)])
        self.assertEqual(self.search(f"{A} ,{'0,' * half}1,", "0,_," * (half // 4) + "-1"),
                         [(A, half // 2, half // 4 + 1, False)])
        huge = "7" * 5_000_000
        self.assertEqual(self.search(f"{A} ,{huge}1,{huge}2,", f"{huge}2"), [(A, 1, 1, True)])
        with self.refused(f"limit of {MAX_TERMS} terms, at position {2 * MAX_TERMS + 1}", "54000"):
            self.search("", "0," * MAX_TERMS + "_")
        with self.refused(f"limit of {MAX_BITS} bits, at position 3", "54000"):
            self.search("", f"1,{huge}{huge}")
