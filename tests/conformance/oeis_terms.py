"""The OEIS's file stripped and its internal format, as people download, cut and save them."""

import codecs
import gzip
import itertools

from .. import reference

# The figures of two entries of the OEIS: A002070 by N. J. A. Sloane, and A212288 by Charles R
# Greathouse IV. Each list is one of its lines of terms, cut short, and both have the offset 1.
REAL = {
    "A002070": [[-2, -1, 1, -2, 1, 4, -2, 0, -1, 0, 7, 3, -8, -6, 8, -6, 5, 12, -7, -3, 4, -10, -6,
                 15, -7, 2], [-16, 18, 10, 9, 8, -18, -7, 10, -10, 2]],
    "A212288": [[1, 3, 5, 9, 11, 19, 21, 35, 37, 43, 69, 73, 75, 83, 85, 139, 147, 149, 165, 171,
                 277, 293], [299, 331, 339, 341, 555, 587, 595, 597, 661, 683, 1109, 1173, 1189,
                             1195, 1323], [1355, 1363, 1365, 2219]],
}
SEQUENCES = {"A000045": [0, 1, 1], "A000001": [], "A1000000": [-10**40, 10**15, -10**16, 2**63]}
STRIPPED = "# OEIS, M\u00fcnchen\n" + "".join(
    f"{name} ,{','.join(map(str, terms))},\n" for name, terms in SEQUENCES.items())


def entry(name, lines, offset=1):
    data = ",\n".join(f"%{letter} {name} {','.join(map(str, terms))}"
                      for letter, terms in zip("STU", lines))
    return (f"%I {name} M0001 #7\n{data}\n%N {name} Erd\u0151s, 1, 2, 3 \U0001F600\n"
            f"%t {name} f[n_] := 4\n%o {name} 5,6\n%O {name} {offset},2\n%A {name} _Author_\n")


def rows_of(name, terms, offset=None):
    return [(name, rank, None if offset is None else offset + rank, term)
            for rank, term in enumerate(terms)]


INTERNAL = "\n".join(entry(*item) for item in REAL.items())
INTERNAL_ROWS = [row for name, lines in REAL.items() for row in rows_of(name, sum(lines, []), 1)]
STRIPPED_ROWS = [row for item in SEQUENCES.items() for row in rows_of(*item)]

# This is laid out as the page oeis.org/Annnnnn/internal is. Some text starts with an A-number.
PAGE = ("%I M0001 #7 Jan 05 2024\n%S 0,1,1,\n%T 0,1,\n%U 2\n%N A000045 modulo 3.\n"
        "%Y A000045, A000032.\n%o time(\"%H:%M:%S \")\n%K nonn\n%O 0,6\n%A _Author_\n")
PAGE_ROWS = rows_of(None, [0, 1, 1, 0, 1, 2], 0)

A, B = "A000001", "A000002"
SEARCH = "# Greetings\n\nSearch: id:a000001\nShowing 1-1 of 1\n\n" + entry(A, [[7]]) + "\n# Terms\n"
NO_RESULTS = "# Greetings\n\nSearch: id:a999999\nNo results.\n\n# Terms\n"
SHAPES = {
    "": [],
    "# only a comment": [],
    f"{A} 1,2\n{B},3 , \u22124,,,\n{A}\t,5": [*rows_of(A, [1, 2]), *rows_of(B, [3, -4]),
                                              *rows_of(A, [5])],
    f"%S {A} 1,2\n%S {B} 3\n%O {B} -1": rows_of(A, [1, 2]) + rows_of(B, [3], -1),
    f"%S {A} 1\n%O {A} 5\n%S {A} 2": rows_of(A, [1], 5) + rows_of(A, [2]),
    f"%I {A}\n%S {A}\n%O {A}\n%I {B}\n%N {B} no terms": [],
    f"%S {A} 1,2,\n%T {A} 3,\n%U {A} 4\n%V {A} 1,-2,\n%W {A} 3,\n%X {A} -4\n%O {A} -2,2":
        rows_of(A, [1, -2, 3, -4], -2),
    f"%O {A} {2**64 - 2},1\n%S {A} 7,8,9": rows_of(A, [7, 8, 9], 2**64 - 2),
    "# Greetings\n\nSearch: id:a000001\nShowing 1-1 of 1\n\n" + entry(A, [[7]], 0) + "\n# Terms":
        rows_of(A, [7], 0),
    entry(A, [[7]]) * 2: rows_of(A, [7], 1) * 2,
    SEARCH + NO_RESULTS + SEARCH + NO_RESULTS: rows_of(A, [7], 1) * 2,
    f"#N/AA\n# REF!\n{A} ,1, # N/A": rows_of(A, [1]),
    "%S 0,1,1,0,1,2\n%O 0,6": PAGE_ROWS,
    "%O -1\n%S 1,2\n%V 1,-2": rows_of(None, [1, -2], -1),
    "%I M0001\n%S 1,2": rows_of(None, [1, 2]),
    f"%I M0001\n%S {A} 1,2": rows_of(A, [1, 2]),
    f"login\n{A}\nIts name.\n{PAGE}Lookup | Welcome": PAGE_ROWS,
    PAGE + INTERNAL: PAGE_ROWS + INTERNAL_ROWS,
    f"# %S {A} 1,2": [],
}


# Neither oeis_terms nor oeis_names may skip a line of these.
LOST_LINES = [
    *((text.format(line), "in separate calls")
      for line in (f"{B} ,1,2,", f"{B} 1,2", f"{B},1", f"{B} A name.")
      for text in (INTERNAL + "{}", PAGE + "{}", "Greetings\n{}\n" + INTERNAL, "Hello\n{}\n" + PAGE,
                   SEARCH + "{}\n" + SEARCH)),
    (INTERNAL + B, "in separate calls"),
    *((text, "of content has a spreadsheet's error cell")
      for text in ("#REF! ,1,", f"{INTERNAL} #N/A\t1", f"#NAME?\n{PAGE}")),
]
FAULTS = [
    *LOST_LINES, (STRIPPED + INTERNAL, "in separate calls"),
    *((text, "line 2 of content has a spreadsheet's error cell")
      for text in (f"{A} ,1,\n{B} ,1,#REF!,3,", f"%S {A} 1,\n%T {A} #N/A", "%S 1\n%O #VALUE!")),
    (f"{A} ,1,\n{B} ,1,,2,", "line 2 of content is not a line of terms, as its term is not a"),
    (f"{A} ,1,2 3,", "its term is not a decimal integer"),
    (f"{A} ,1.2E+20,", "Every digit of a term must be written"),
    (f"{A} ,1,\n2,3,", "line 2 of content is not a line of terms, as its A-number is missing"),
    (f"{A} ,1,\n{B}", "its terms are missing"),
    (f"%S {A} 1,2,\n3,4\n%O {A} 1", "line 2 of content is not a line of terms, as its tag"),
    (f"{A} ,1,\n{B} ,13,2",
     "line 2 of content is not a line of terms, as its last term may be cut"),
    (f"{A} ,1,\r\n{B} ,2\r\n# end".encode("utf-16"), "its last term may be cut short"),
    (NO_RESULTS, 'the OEIS\'s "No results." page'),
    (f"%T {A} 1", "do not follow on"),
    (f"%S {A} 1\n%U {A} 1", "do not follow on"),
    (f"%S {A} 1\n%W {A} 1", "do not follow on"),
    (f"%S {A} 1,x\n%V {A} 1", "its term is not a decimal integer"),
    (f"%S {A} 1\n%O {A} one", "its offset is not a decimal integer"),
    (f"%I {A}\n%S 1,2", "line 2 of content is not a line of terms, as its A-number is missing"),
    (f"%S {A} 1,\n%T 2", "line 2 of content is not a line of terms, as its A-number is missing"),
    (PAGE * 2, "line 12 of content is not a line of terms, as its A-number is missing"),
    ("%S 1\n%S 2", "line 2 of content is not a line of terms, as its A-number is missing"),
    ("%S 1,2,\n3,4", "line 2 of content is not a line of terms, as its tag"),
    (f"%O 5\n%S {A} 2", "line 2 of content is not a line of terms, as its term is not a decimal"),
    ("%T 1", "do not follow on"),
    *((before + text.replace("\n", space), "its line breaks were lost")
      for text in (INTERNAL, PAGE) for space in (" ", "")
      for before in ("", "# Greetings ", INTERNAL)),
    ("# b-file\n0 0\n1 1\n", "looks like a b-file: read it with oeis_bfile"),
    (f"# names\n{A} Number of groups of order n.\n", "looks like the OEIS's file names"),
    ('[\n{"number": 45, "data": "0,1,1"}\n]', "looks like JSON"),
    (f"<html>\n%S {A} 1", "looks like an HTML page"),
    ("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 5\n", "Git LFS pointer"),
    *((name, "Pass the content of the file, not its name")
      for name in ("stripped", "A000045.seq", "A000045", "seq/A000/A000045.seq",
                   "https://oeis.org/stripped.gz")),
    (gzip.compress(STRIPPED.encode()), "content is a gzip file"),
    (STRIPPED.encode("utf-16-le"), "needs a byte-order mark"),
    (INTERNAL.encode("utf-16-be"), "needs a byte-order mark"),
]


class OeisTerms:
    def entries(self, content, rest=""):
        return [(name, rank, None if n is None else int(n), int(value)) for name, rank, n, value
                in self.host.rows(f"SELECT * FROM oeis_terms(?) {rest}", content)]

    def test_terms_in_every_encoding_and_with_every_line_end(self):
        for (original, rows), newline in itertools.product(
                [(STRIPPED, STRIPPED_ROWS), (INTERNAL, INTERNAL_ROWS), (PAGE, PAGE_ROWS)],
                ["\n", "\r\n", "\r", " \n\n"]):
            text = original.replace("\n", newline)
            for content in (text, text.rstrip(), "\ufeff" + text, text.encode("utf-8-sig"),
                            text.encode("latin-1", "replace"), text.encode("utf-16"),
                            codecs.BOM_UTF16_BE + text.encode("utf-16-be")):
                self.assertEqual(self.entries(content), rows, content)

    def test_terms_of_files_that_were_cut_or_joined(self):
        for content, rows in SHAPES.items():
            self.assertEqual(self.entries(content), rows, content)

    def test_terms_of_every_length_in_both_readers(self):
        terms = [sign * int("9081726354908172635490"[:length])
                 for length in range(1, 23) for sign in (1, -1)]
        self.assertEqual(self.entries(f"{A} ,{','.join(map(str, terms))},"), rows_of(A, terms))
        self.assertEqual(self.terms("".join(f"{-term} {term}\n" for term in terms)),
                         [(-term, term) for term in terms])

    def test_what_has_no_terms_fails_before_the_first_row(self):
        for content, words in FAULTS:
            with self.subTest(content), self.refused(words, "22P02"):
                self.entries(content, "LIMIT 1")
        with self.refused('"No results." page', "22P02"):
            self.terms(NO_RESULTS)
        for content in STRIPPED, INTERNAL:
            with self.refused("read it with oeis_terms", "22P02"):
                self.host.rows("SELECT * FROM oeis_bfile(?)", content)

    def test_conditions_on_an_n_that_may_be_null(self):
        rows = rows_of(A, [1, 2]) + INTERNAL_ROWS
        for condition, keeps in (("n IS NULL", lambda n: n is None),
                                 ("n < 3", lambda n: n and n < 3),
                                 ("n IS NOT NULL", bool), ("n <> 2", lambda n: n and n != 2)):
            self.assertEqual(self.entries(f"%S {A} 1,2\n{INTERNAL}", f"WHERE {condition}"),
                             [row for row in rows if keeps(row[2])], condition)

    def test_conditions_on_an_id_that_may_be_null(self):
        for condition, rows in (("id IS NULL", PAGE_ROWS), ("id IS NOT NULL", INTERNAL_ROWS),
                                ("id <> ''", INTERNAL_ROWS)):
            self.assertEqual(self.entries(PAGE + INTERNAL, f"WHERE {condition}"), rows, condition)

    def test_a_published_entry_lists_the_records(self):
        self.assertEqual(self.host.rows(
            "SELECT t.value, r.value FROM oeis_terms(?) t JOIN stern_records(1, 2219) r "
            "ON r.n = t.value WHERE id = 'A212288' ORDER BY 1", INTERNAL),
            [(n, reference.stern(n)) for n in sum(REAL["A212288"], [])])
