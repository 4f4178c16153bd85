"""Spellings of integers and of b-files, and the edges that every function shares."""

import codecs
import gzip
import random

from ..needs import requires
from ..slow_calls import MAX_BITS, MAX_POLY_WIDTH, MAX_WIDTH, SETS

SPELLINGS = {
    255: ["255", "+255", "000255", " 255\t\r\n", "\ufeff255", "\u00a0255\u3000", "0xff", "0XfF",
          "0x00_ff", "0b1111_1111", "0B11111111", "2_5_5", "0_255", "255.0", "255.000", "255e0",
          "255E-0", "2.55E+02", "2.5500e2", "0.0255e4", "\u2003255\u205f\u1680\v\f"],
    -255: ["-255", "\u2212255", "-0xff", " -0255.00 "],
    0: ["0", "-0", "+00", "0x0", "0b0", "0.0", "0e+999999999999", "0_0"],
    0x1e30: ["0x1e30"],
    0xb1: ["0xb1"],
    1234567: ["1,234,567", "1 234 567", "1\u00a0234\u00a0567", "1\u202f234\u2009567", "1_234_567",
              "1,234,567.00", "001,234,567"],
    10**30: ["1e30", "1E+30", "1,000e27", "10e0029"],
    10**15 - 1: ["9.99999999999999E+14"],
    -2**63: ["-9223372036854775808"],
    2**63: ["9223372036854775808"],
}

MALFORMED = ["", " ", "12x", "x12", "-", "+-1", "--1", "- 1", "1-", "0x", "0b", "0b12", "0xfg",
             "0o17", "_1", "1_", "1__0", "0x_ff", "0xff.0", "0xf,fff", "1,23", "1,2345", "1234,567",
             "0,125", "12 34", "1,234 567", "1_234,567", "1,,", ",123", "1\t234", "1\n2", "5.",
             ".5", "1.0.0", "1.234.567", "1e", "e5", "1e+", "1e1.5", "NaN", "Infinity", "NULL",
             "$5", "(5)", "5\U0001F600", "1\ufeff2", "1" * 200 + "x", "1234567:9", "\x7f"]

FRACTIONS = ["2.5", "-0.1", "5.0000000000000000000000001", "1e-3", "2.5e-1", "2.555e2",
             "1e-999999999"]
ROUNDED = ["1.23457E+20", "1.0e+20", "-9.00719925474099e+15", "1.5e3", "1.23E+06",
           "1.152921504606846976e+18"]

# This has one legal call of each function.
CALLS = {
    "stern": "5", "bsd_count": "5, 4", "bsd_reps": "5, 4", "bsd_value": "'+'", "bsd_weight": "'+'",
    "bsd_digits": "'+'", "bsd_rank": "'+'", "bsd_unrank": "5, 4, 0", "bsd_random": "7, 3",
    "bsd_naf": "5, 4", "bsd_min_weight": "5, 4", "bsd_min_count": "5, 4", "bsd_min_reps": "5, 4",
    "bsd_weights": "5, 4", "bsd_maxima": "4", "hyperbinary_count": "5", "hyperbinary_reps": "5, 4",
    "hyperbinary_value": "'1'", "bsd_to_hyperbinary": "'+'", "hyperbinary_to_bsd": "'1'",
    "stern_poly": "5", "calkin_wilf_index": "5, 7", "stern_series": "5, 7", "stern_integer": "5",
    "oeis_bfile": "'1 1'", "stern_version": "", "bsd_rep": "'+', 'lsb'",
    "bsd_wnaf": "5, 2, 'lsb'", "bsd_jsf": "5, 7", "stern_sum": "5, 7", "stern_max": "5, 7",
    "stern_records": "5, 7", "stern_brocot_index": "5, 7", "stern_brocot": "5",
    "stern_brocot_path": "5, 7", "oeis_terms": "'A000001 1'", "bsd_sparse": "5, 7, 2",
    "bsd_round": "5, 2", "bsd_terms": "'+', 'lsb'", "bsd_booth": "5, 2, 'lsb'",
    "bsd_radix_value": "'+', 2, 'lsb'", "stern_hex": "5", "stern_binary": "5",
    "stern_bit_length": "5", "stern_is_probable_prime": "5", "oeis_names": "'A000001 x'",
    "stern_evaluate": "'x-y', 5, 7", "oeis_search": "'A000001 1', '1 _'",
}

BFILE = "# Stern, M\u00fcnchen \U0001F600\n0 0\n1 \u22121 # minus\n\n2\u00a0" + "9" * 40 + "\n"
TERMS = [(0, 0), (1, -1), (2, 10**40 - 1)]


def select(name, arguments):
    return f"SELECT {'* FROM ' if name in SETS else ''}{name}({', '.join(arguments)})"


def with_each_argument(matches, replacement):
    """Yields each legal call, with one of its arguments replaced."""
    for name, text in CALLS.items():
        arguments = text.split(", ") if text else []
        for k, argument in enumerate(arguments):
            if matches(argument):
                yield name, select(name, [*arguments[:k], replacement, *arguments[k + 1:]])


def is_integer(argument):
    return argument in ("5", "7")


def is_width(argument):
    return argument in ("3", "4")


class Inputs:
    def read(self, value):
        return int(self.host.value("SELECT stern_integer(?)", value))

    def test_spellings(self):
        for value, texts in SPELLINGS.items():
            for text in texts:
                with self.subTest(text):
                    self.assertEqual(self.read(text), value)

    def check_written(self, argument, n):
        """Python's hex and bin write the same formats."""
        row = self.host.rows("SELECT stern_hex(x), stern_binary(x), stern_bit_length(x) "
                             "FROM (SELECT ? AS x) s", argument)
        self.assertTrue(row == [(hex(n), bin(n), n.bit_length())], str(argument)[:80])

    def test_every_spelling_can_be_written_in_hexadecimal_and_binary(self):
        for value, texts in SPELLINGS.items():
            for text in texts:
                self.check_written(text, value)

    def test_hexadecimal_and_binary_at_the_edges_of_limbs(self):
        source = random.Random(3)
        for bits in [*range(10), *range(59, 70), *range(123, 134), 255, 256, 257, 4096]:
            for magnitude in 2**bits - 1, 2**bits, 2**bits + source.getrandbits(bits):
                for n in magnitude, -magnitude:
                    self.check_written(n if -2**63 <= n < 2**63 else str(n), n)
                    self.assertEqual(self.host.integers(
                        "SELECT stern_integer(stern_hex(?)), stern_integer(stern_binary(?))",
                        str(n), str(n)), [(n, n)])

    @requires("time")
    def test_the_longest_hexadecimal_and_binary_are_read_back(self):
        n = -(2**(MAX_BITS - 1) + random.Random(4).getrandbits(MAX_BITS - 1))
        self.check_written(hex(n), n)
        self.assertTrue(self.host.value("SELECT stern_hex(stern_binary(stern_hex(?)))",
                                        f"-(2^{MAX_BITS - 1}-1)*2-1") == hex(1 - 2**MAX_BITS))

    def test_bad_spellings(self):
        for texts, words, sqlstate in ((MALFORMED, "x is not an integer", "22P02"),
                                       (FRACTIONS, "x is not written as a whole number", "22023"),
                                       (ROUNDED, "x may have been rounded", "22023")):
            for text in texts:
                with self.subTest(text), self.refused(f"stern_integer: {words}", sqlstate):
                    self.read(text)

    def test_floating_point(self):
        def read(text):
            return self.host.value(f"SELECT stern_integer(CAST('{text}' AS double precision))")

        for n in 0, -1023, 2**53 - 1, 1 - 2**53:
            self.assertEqual(read(n), n)
        for n in 2**53, -2**53, 10**300:
            with self.refused("may have been rounded", "22023"):
                read(n)
        with self.refused("x is not a whole number: 2.5", "22023"):
            read(2.5)

    def test_bytes_are_not_an_integer(self):
        with self.refused("stern_integer: x must be an integer, not", "22023"):
            self.read(b"5")

    def test_null_in_any_argument(self):
        for name, sql in with_each_argument(lambda argument: True, "NULL"):
            self.assertEqual(self.host.rows(sql), [] if name in SETS else [(None,)], sql)
        self.assertIsNone(self.host.value("SELECT bsd_count('junk', NULL)"))
        self.assertEqual(self.host.rows("SELECT * FROM bsd_reps(NULL, -1)"), [])

    def test_every_integer_argument_is_read_alike(self):
        for spelling in ("'0x7'", "7.0", "CAST(7 AS real)", "CAST(7 AS smallint)", "round(6.9)",
                         "stern_hex(7)", "stern_binary(7)"):
            for (_, sql), (_, plain) in zip(with_each_argument(is_integer, spelling),
                                            with_each_argument(is_integer, "7")):
                self.assertEqual(self.host.rows(sql), self.host.rows(plain), sql)
        for spelling, sqlstate in ("'12x'", "22P02"), ("2.5", "22023"), ("'1e9999999'", "54000"):
            for name, sql in with_each_argument(is_integer, spelling):
                if (name, spelling) != ("bsd_round", "2.5"):
                    with self.subTest(sql), self.refused(f"{name}: ", sqlstate):
                        self.host.rows(sql)

    def test_every_width_is_checked(self):
        for name, sql in with_each_argument(is_width, "-1"):
            with self.subTest(sql), self.refused(f"{name}: i must not be negative", "22023"):
                self.host.rows(sql)
        for width in MAX_WIDTH + 1, 2**63 - 1:
            for name, sql in with_each_argument(is_width, str(width)):
                if name != "bsd_count":
                    with self.subTest(sql), self.refused(f"{name}: the width i is", "54000"):
                        self.host.rows(sql)

    def test_the_widest_representations(self):
        rep = "0" * (MAX_WIDTH - 1) + "+"
        for call in "bsd_naf(1, ?)", "bsd_unrank(1, ?, 0)", "rep FROM bsd_min_reps(1, ?)", \
                    "rep FROM bsd_reps(1, ?) LIMIT 1":
            self.assertTrue(self.host.value(f"SELECT {call}", MAX_WIDTH) == rep, call)
        self.assertEqual(self.host.rows(
            "SELECT bsd_value(r), bsd_rank(r), bsd_min_weight(1, length(r)), "
            "bsd_min_count(1, length(r)) FROM (SELECT bsd_random(0, ?) AS r) s", MAX_WIDTH),
            [(0, 0, 1, 1)])
        for name, sql in with_each_argument(lambda a: a in ("'+'", "'1'"), "?"):
            counting = sql.replace("*", "count(*)") if name in SETS else \
                sql.replace("SELECT", "SELECT count(") + ")"
            self.assertEqual(self.host.value(counting, "0" * MAX_WIDTH), name not in SETS)
            argument = "digits" if name in ("bsd_rep", "bsd_radix_value") else "rep"
            with self.refused(f"{name}: the width of {argument} is {MAX_WIDTH + 1}", "54000"):
                self.host.rows(sql, "0" * (MAX_WIDTH + 1))

    def test_widths_that_follow_from_n(self):
        top = 2**(MAX_WIDTH - 1)
        for sql in "SELECT bsd_naf(?)", "SELECT rep FROM hyperbinary_reps(?) LIMIT 1":
            self.assertEqual(len(self.host.value(sql, hex(top))), MAX_WIDTH)
        for sql, n in (("bsd_naf(?)", 2 * top - 1), ("bsd_naf(?)", 2 * top),
                       ("* FROM hyperbinary_reps(?)", 2 * top)):
            with self.refused(f"n is {MAX_WIDTH + 1}, past the limit", "54000"):
                self.host.rows(f"SELECT {sql}", hex(n))

    @requires("time")
    def test_the_widest_polynomials(self):
        """1 has one representation of each weight, and B(2^k - 1) = 1 + t + ... + t^(k-1)."""
        i = MAX_POLY_WIDTH
        self.assertEqual(self.host.rows("SELECT * FROM bsd_weights(1, ?)", i),
                         [(weight, 1) for weight in range(1, i + 1)])
        self.assertEqual(self.host.rows("SELECT * FROM stern_poly(?)", hex(2**i - 1)),
                         [(power, 1) for power in range(i)])
        with self.refused(f"past the limit of {i}", "54000"):
            self.host.rows("SELECT * FROM bsd_weights(1, ?)", i + 1)
        with self.refused(f"past the limit of {i}", "54000"):
            self.host.rows("SELECT * FROM stern_poly(?)", hex(2**i))

    @requires("time")
    def test_the_longest_integers(self):
        self.assertEqual(self.host.value("SELECT stern(?)", hex(2**MAX_BITS - 1)), MAX_BITS)
        self.assertEqual(self.host.value("SELECT stern(?)", bin(2**MAX_BITS - 1)), MAX_BITS)
        self.assertEqual(self.host.value("SELECT hyperbinary_count(?)", hex(2**MAX_BITS - 1)), 1)
        self.assertEqual(self.host.value("SELECT bsd_count('1e5050445', 5)"), 0)
        for text in (hex(2**MAX_BITS), bin(2**MAX_BITS), "2e5050445", "1e999999999999",
                     "7" * 50_000_000, "1" + ",000" * 2_000_000):
            with self.refused(f"stern: n is past the limit of {MAX_BITS} bits", "54000"):
                self.host.rows("SELECT stern(?)", text)
        with self.refused("the value on line 2 of content is past the limit", "54000"):
            self.terms("1 1\n2 " + "7" * 6_000_000)

    def terms(self, content):
        return self.host.integers("SELECT * FROM oeis_bfile(?)", content)

    def test_bfile_encodings_and_line_ends(self):
        for newline in "\n", "\r\n", "\r":
            for text in BFILE.replace("\n", newline), BFILE.replace("\n", newline).rstrip():
                for content in (text, "\ufeff" + text, text.encode(), text.encode("utf-8-sig"),
                                codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
                                codecs.BOM_UTF16_BE + text.encode("utf-16-be")):
                    self.assertEqual(self.terms(content), TERMS, content)
            with self.refused("line 6 of content", "22P02"):
                self.terms((BFILE + "3 ?").replace("\n", newline).encode("utf-16"))

    def test_bfile_comments_may_hold_any_bytes(self):
        junk = bytes(b for b in range(256) if b not in b"\r\n")
        self.assertEqual(self.terms(b"#" + junk + b"\n1\xa02 #\xe2\n3 4 #\xc0\x8a5 6\xf0\x9f"),
                         [(1, 2), (3, 4)])

    def test_utf16_comments_may_hold_any_units(self):
        text = "\ufeff1 2 #\ud83d\n#\ude00 x\n3 4 #\ud83d"
        for encoding in "utf-16-le", "utf-16-be":
            for end in None, -1:
                self.assertEqual(self.terms(text.encode(encoding, "surrogatepass")[:end]),
                                 [(1, 2), (3, 4)])

    def test_bfiles_joined_end_to_end(self):
        self.assertEqual(self.terms(BFILE.encode("utf-8-sig") * 2), TERMS * 2)
        self.assertEqual(self.terms(b""), [])

    def test_what_is_not_a_bfile(self):
        for content, words in ((gzip.compress(b"1 1\n"), "content is a gzip file"),
                               (BFILE.encode("utf-32"), "content is in UTF-32"),
                               (codecs.BOM_UTF32_BE + b"\0\0\0#", "content is in UTF-32"),
                               ("1 1\n".encode("utf-16-le"), "needs a byte-order mark"),
                               (BFILE.encode("utf-16-le"), "needs a byte-order mark"),
                               ("1 12".encode("utf-16")[:-1], "line 1 of content"),
                               (b"1 1\n2 3\xff", '"2 3<U+00FF>"'),
                               (b"1 1\n2;3", "line 2 of content")):
            with self.subTest(content), self.refused(words, "22P02"):
                self.terms(content)

    @requires("time")
    def test_a_million_lines(self):
        content = "".join(f"{n} {n % 1000}\n" for n in range(10**6))
        self.assertEqual(self.host.rows("SELECT count(*), sum(value) FROM oeis_bfile(?)", content),
                         [(10**6, 1000 * sum(range(1000)))])
