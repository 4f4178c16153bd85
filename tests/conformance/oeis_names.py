"""The OEIS's file names, and the names in its internal format."""

import codecs
import gzip
import itertools

from .oeis_terms import A, B, INTERNAL, LOST_LINES, NO_RESULTS, PAGE, REAL, SEARCH, STRIPPED

NAME_ROWS = [
    (A, "Number of groups of order n."), (B, ""), ("A1000000", "#1: a(n) = #{k} # of them"),
    ("A000003", "\"a\", 'b', \\N, \\.,\tc\\"), ("A000004", "1, 2, 3, then 5"),
    ("A000005", "Erd\u0151s\u00a0\u2212\ufeff\ufffd \U0001F600\U0010FFFD\u2028\x85\x01\x7f"),
    ("A000006", ", and so on"), ("A000007", "A000008 %N %I %S"), (A, "\u00e9" * 5000),
]
NAMES = "# OEIS, M\u00fcnchen\n\n" + "".join(f"{number} {name}\n" for number, name in NAME_ROWS)
ENTRY_NAME = "Erd\u0151s, 1, 2, 3 \U0001F600"
INTERNAL_NAMES = [(number, ENTRY_NAME) for number in REAL]
PAGE_NAMES = [(None, "A000045 modulo 3.")]

SHAPES = {
    "": [], "# only a comment": [], f"# {A} x": [], A: [(A, "")],
    f"  {A}\t \u00a0x \t y\u3000 \n\ufeff{B} \u2003": [(A, "x \t y"), (B, "")],
    f"%N {A}\n%N {B} #x\n%N {B} ,1,": [(A, ""), (B, "#x"), (B, ",1,")],
    f"%S {A} 1\n%O {A} 1": [], "%N a name": [(None, "a name")], "%S 1\n%N": [(None, "")],
    "%I M0001\n%N a name": [(None, "a name")],
    SEARCH * 2: [(A, ENTRY_NAME)] * 2,
    f"login\n{A}\nIts name.\n{PAGE}Lookup | Welcome": PAGE_NAMES,
    SEARCH + NO_RESULTS + SEARCH + NO_RESULTS: [(A, ENTRY_NAME)] * 2,
    f"%N {A} x\n{NO_RESULTS}": [(A, "x")], f"{A} #REF!": [(A, "#REF!")],
    PAGE + INTERNAL: PAGE_NAMES + INTERNAL_NAMES,
    f"%I M0001\n%S 1\n{INTERNAL}": INTERNAL_NAMES,
}

SECOND_LINE = "line 2 of content is not a line with a name, as its "
FAULTS = [
    *((f"{A} x\n{line}\n{B} y", SECOND_LINE + "A-number is missing")
      for line in ("and more", "A12 x", "a000001 x", f'"{A}" x', "%N x", "%", "Search: x")),
    *((f"{A} x\n{B}{rest}", SECOND_LINE + "A-number has no space") for rest in (",x", "#", "x")),
    *((f"%N {number} a name that\n{rest}\n%K nonn", "If it continues the name before it")
      for number in (A, "") for rest in ("was wrapped", f"{B} ends", f"{B}.", "Showing how")),
    *LOST_LINES, (NAMES + INTERNAL, "in separate calls"),
    (f"{A} x\n{B} ,1,-2,", "terms for oeis_terms"),
    (PAGE * 2, "line 12 of content is not a line with a name, as its A-number is missing"),
    (INTERNAL.replace("\n", " "), "its line breaks were lost"),
    (STRIPPED, "looks like the OEIS's file stripped: read it with oeis_terms"),
    ("# b-file\n0 0\n1 1\n", "looks like a b-file: read it with oeis_bfile"),
    (NO_RESULTS, '"No results." page'), ("names", "Pass the content of the file"),
    (f"<html>\n%N {A} x", "looks like an HTML page"),
    (gzip.compress(NAMES.encode()), "content is a gzip file"),
    (NAMES.encode("utf-16-le"), "needs a byte-order mark"),
    *((f"{A} x\n{B} a long name\0".encode(encoding), SECOND_LINE + "name has a NUL")
      for encoding in ("utf-8", "utf-16")),
    *((f"{A} x\n{B}".encode() + start + junk + end, SECOND_LINE + "name is not valid UTF-8")
      for junk in (b"\xf6", b"\xa0", b"\xc3", b"\xc0\x8a", b"\xe2\x88", b"\xed\xa0\x80",
                   b"\xed\xa0\xbd\xed\xb8\x80", b"\xf4\x90\x80\x80", b"\xff")
      for start, end in ((b" ", b""), (b" eight or more", b" letters\n"))),
    *((f"{A} x\n{B} {junk}".encode("utf-16", "surrogatepass")[:end],
       SECOND_LINE + "name is not valid UTF-16")
      for junk, end in (("\ud83d", None), ("\ud83dx", None), ("\ude00", None), ("xy", -1))),
]


class OeisNames:
    def names(self, content, rest=""):
        return self.host.rows(f"SELECT * FROM oeis_names(?) {rest}", content)

    def test_names_in_every_encoding_and_with_every_line_end(self):
        for (original, rows), newline in itertools.product(
                [(NAMES, NAME_ROWS), (INTERNAL, INTERNAL_NAMES), (PAGE, PAGE_NAMES)],
                ["\n", "\r\n", "\r", " \n\n"]):
            text = original.replace("\n", newline)
            for content in (text, text.rstrip(), "\ufeff" + text, text.encode("utf-8-sig"),
                            text.encode("utf-16"), codecs.BOM_UTF16_BE + text.encode("utf-16-be")):
                self.assertEqual(self.names(content), rows, content[:200])

    def test_names_of_files_that_were_cut_or_joined(self):
        for content, rows in SHAPES.items():
            self.assertEqual(self.names(content), rows, content[:200])

    def test_a_long_name_in_utf16(self):
        name = "x\U0001F600" * 50000
        self.assertTrue(self.names(f"{A} {name}".encode("utf-16")) == [(A, name)])

    def test_only_a_name_must_be_valid_text(self):
        self.assertEqual(self.names(b"# \xf6\0\n%C A000001 \xff\n%N A000001 x"), [(A, "x")])

    def test_what_has_no_names_fails_before_the_first_row(self):
        for content, words in FAULTS:
            with self.subTest(content[:80]), self.refused(words, "22P02"):
                self.names(content, "LIMIT 1")
        for function in "oeis_terms", "oeis_bfile":
            with self.refused("read it with oeis_names", "22P02"):
                self.host.rows(f"SELECT * FROM {function}(?)", NAMES)

    def test_conditions_on_a_name_and_its_id(self):
        content = f"{PAGE}%N {A} Number of groups of order n.\n%N {B}"
        for condition, rows in (("id IS NULL", PAGE_NAMES), ("name = ''", [(B, "")]),
                                ("name LIKE '%groups%' AND id < 'B'", NAME_ROWS[:1])):
            self.assertEqual(self.names(content, f"WHERE {condition}"), rows, condition)
