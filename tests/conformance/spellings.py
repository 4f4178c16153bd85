"""Integers and representations as people publish them."""

import random

from .. import reference
from ..slow_calls import MAX_BITS, MAX_WIDTH

P256 = 2**256 - 2**224 + 2**192 + 2**96 - 1
OPENSSL = """
    00:ff:ff:ff:ff:00:00:00:01:00:00:00:00:00:00:
    00:00:00:00:00:00:ff:ff:ff:ff:ff:ff:ff:ff:ff:
    ff:ff:ff
"""

INTEGERS = {
    P256: [
        "0xFFFFFFFF 00000001 00000000 00000000\r\n\t00000000 FFFFFFFF FFFFFFFF FFFFFFFF", OPENSSL,
        f"{str(P256)[:69]}\\\n{str(P256)[69:]}\n", f"0x{P256 >> 8:X}\\\r\nFF", f"{P256}n",
        "2^256 - 2^224 + 2^192 + 2^96 - 1", "2**224 * (2**32 \u2212 1) + 2n**192n + 0x2**96 - 1"
    ],
    511: [
        "\\x01ff", "\\x0001FF", "00:00:01:ff", "0x1ffL", "511ULL", "511l", "'511", '="511"',
        ' ="0x1ff" ', "\uff15\uff11\uff11", "5\uff111", "\uff10511", "'2^9-1", "0b1_1111_1111n"
    ],
    0: ["0E-18", "0e+10", "-0.000E-7", "0.0e5", "0L", "0^5", "00:00:00:00", "0^(2^70)", "-0^3",
        "0 << 1e30", "(-1//-2)"],
    1: ["0^0", "(-1)^(2^70)", "1^1e30", "2^-0", "(" * 100 + "1^1" + ")" * 100, "1" + "^1" * 1000],
    -1: ["(-1)^(2^70+1)", "-1^2", "2^2-3-2", "(2^70+1)/-(2^70+1)"],
    -256: ["-2^--2^3", "-2^{2^3}", "-2**+2**{3}"],
    -4: ["-2^2", "2^2*-1", "-(-2)^2", "---2**2"],
    512: ["2^3^2", "2^+9", "8^3", "2^12/4/2", "2 ** 3 * 2 ^ 6"],
    300000000: ["03e+8", "3e8", "3*1e4^2"],
    (2**100 - 1) // 3: ["(2^100-1)/3", "(2**100 + 1) // 3", "((1 << 100) - 1)/3"],
    2**255 - 19: ["(1 << 255) - 19", "2^{255}-19", "(1n << 255n) - 19n;", "2**{ 250+5 } - 19,",
                  "(1UL<<(256-1))-19"],
    6 * 4965661367192848881 + 2: ["6*4965661367192848881+2", '"6 * 0x44e992b44a6909f1 + 2";'],
    10**70 + 1: ["1e70+1", "1e70-(-1)", "(1e70+1)"],
    0xd201000000010000: ["0xd201000000010000u64", "0xd201_0000_0001_0000_u64,"],
    7: ["7_i128", "7usize", "7i8", "007u32", "0b111u16", '"7"', "7;", "7 ,\n", '"7",', '="7";',
        "(10-3)", "(0x7)", "2n*3n+1n", "1_0-3", "7<<0"],
    -2: ["(-3//2)", "(3//-2)", "-1 << 1", "(-4//2)", "(-2)"],
    2018: ["(2024-01-05)"],
}

# Each bad text comes with the offending character and its position.
FAULTS = [("03e8", '"e"', 3), ("0e10", '"e"', 2), ("-00e0", '"e"', 4), ("2024-01-05", '"-"', 5),
          ("12:30:45", '":"', 3), ("00:ff:3a:01:", "end", 13), ("00:ff:3a:011", '"0"', 10),
          ("00:ff:3:01", '":"', 8), ("\\x1ff", "end", 6), ("\\x", "end", 3), ("0777L", '"L"', 5),
          ("12\\34", '"\\"', 3), ("0b1 1", '"1"', 5), ("0xff 0x10", '"x"', 7), ("'12'", '"\'"', 4),
          ('="12', "end", 5), ("1.5L", '"L"', 4), ("2^", "end", 3), ("^2", '"^"', 1),
          ("(2^3", "end", 5), ("2^3)", '")"', 4), ("2^3 100", '"1"', 5), ("2^1,000", '","', 4),
          ("2***3", '"*"', 4), ("2^03e8", '"e"', 5), ("9^9^9^9x", '"x"', 8), ("(" * 5000, '"("', 1),
          ("\u22121\u00a0000\u20ac", '"<U+20AC>"', 7), ("1,23", '","', 2), ("1/2", '"/"', 2),
          ("1;;", '";"', 2), ('"1', "end", 3), ("1u6", '"6"', 3), ("2^{3", "end", 5),
          ("{3}+1", '"{"', 1), ("1 < 2", '"<"', 3), ("6u+2", '"u"', 2), ("1+2n", '"n"', 4)]

# Each text could be computed, but the result would not be the number that its writer means.
MISLEADING = {
    "a date with a time zone": ["2024-01-05+01", "2024-12-31+0530", "2024-01-05 +00",
                                '"1999-10-10+14";', "2024\u221201\u221205+01"],
    "a phone number": ["+1-555-123-4567", "+44-20-79460958", "+ 1-555-1234", '="+1-555-1234"'],
    "looks like a comment": [
        "65537 // 2^16+1", "(1 << 20) // 1048576", "2^16+1 // 65537", "255 // 0xff",
        '"-0x10 // -16";', "0 // 2^0-1", "85 // (2^8-1) // 3", "65537 // 2^16+1 // 0x10001",
        "65536 // 2^16\r\n + 1", f"2^255 - 19 // {2**255 - 19}", "2^10 // 10\\\n24"],
    "^ is XOR": ["(1ULL << 63) ^ 1ULL", "36u^4+6u+1", "36u^4+36u^3+24u^2+6u+1", "6u^2", "5n ^ 3n",
                 "0xffu64 ^ 2", "2^(1L+2L)", "2^8 - 1_i32"],
    "has no **": ["36u**4+6u+1", "6u**2", "2**8 - 1L", "2ULL**63", "2n**8u64", "(1 << 3)**2_i32"],
    "a leading zero means octal": ["1 << 010", "010 << 1", "(1 << 8) - 010", "010 + 1L", "010+1u8",
                                   "010u8*2", "1 << 0_10"],
}

# Each text is close to a misleading one, and is computed.
NOT_MISLEADING = {
    "(2024-01-05+01)": 2019, "2024-01-05+1": 2019, "2024-13-05+01": 2007, "2024-01-32+01": 1992,
    "2024-01-05+24": 2042, "2024-01-05+0160": 2178, "2024-01-05+01+1": 2020, "10-20+5": -5,
    "+2^8-1": 255, "+10-3": 7, "+10 - 3 - 2": 5, "+10-3-2+1": 6, "(+1-555-1234)": -1788,
    "(2**64-1) // 3": 0x5555555555555555, "(255 // 0xff)": 1, "0x100 // 0xff": 1, "1 // 2^0": 1,
    "0x10 // -16": -1, "0x64 // 10 // 10": 1, "0xc // 3 / 2": 2, "0x8 //\n2": 4,
    "0 // 2^16777215 * 4": 0, "(1<<8)^2": 65536, "2n**8n": 256, "0xf^2": 225, "2^08": 256,
    "1 << 0x08": 256, "1 << 0b010": 4, "007": 7, "010+1": 11, "0L+0": 0, "1 << 0.0": 1,
    "2n**255n - 19n": 2**255 - 19, "2u*2u*3u": 12,
}

REPS = [
    "+0-", "+0\u2212", "\ufeff +0-\r\n", "10T", "10-1", "10\u22121", "101\u0304", "101\u0305",
    "1 0 -1", "+1, 0, -1", "1,0,\u22121,", "[1,0,-1]", " { 1, 0, -1, } ", "(1\n0\n-1)",
    "[+1,-0,-1]", "&[1, 0, -1];",
    "vec![1i8, 0, -1_i8]", "[]int8{1, 0, -1,\n}", "[3]int8{1, 0, -1}",
    "[...]int{1, 0, -1},", "new byte[]{1, 0, -1};", "new int [3] { 1, 0, -1 }",
    "(const signed char[]){1, 0, -1};", "np.array([1, 0, -1], dtype=np.int8)",
    "array([ 1,  0, -1], dtype='int8',\n)", "vector(ZZ, [1, 0, -1])", "[1n, 0n, -1n] as const;",
    "new Int8Array([1, 0, -1])", "List.of(1L, 0L, -1L)", "1, 0, # 2, 3\n-1",
    "[ 1  0 -1]", "[1 0, -1]", "1 # top, first\n0 -1",
    "// a list [2]\n{ /* 2, ] */ 1, // top }\r\n 0/**/,-1 # 5\n}; // done",
]

BAD_REPS = [("+0x-", 'has "x-" at position 3'), ("+0-1", 'has "1" at position 4'),
            ("10-", "unexpected end at position 4"), ("10-0", 'unexpected "0" at position 4'),
            ("1+0", 'unexpected "+" at position 2'), ("012", "use hyperbinary_to_bsd"),
            ("1010 0101", "has 1010 at position 1"), ("[1,01]", "no leading zero"),
            ("1 0 3", "has 3 at position 3"), ("+0 -0", "nothing between them"),
            ("1 - 1", 'unexpected " " at position 4'), ("1,,0", 'unexpected "," at position 3'),
            ("[,]", 'unexpected "," at position 2'), ("[1,0", "unexpected end at position 5"),
            ("[1,0)", 'unexpected ")" at position 5'), ("[1],,", 'unexpected "," at position 5'),
            ("[[1]]", 'unexpected "[" at position 2'), ("[1.0]", 'unexpected "." at position 3'),
            ("[1-1]", 'unexpected "-" at position 3'),
            ("[64]int8{1, 0}", "states a length of 64, but has 2 digits"),
            ("new byte[1]{1, 0}", "states a length of 1, but has 2 digits"),
            ("[N]int8{1, 0}", "states its length by a name"), ("[1, /* 0 ]", 'unexpected "/"'),
            *((text, "A repeat is not read") for text in ("[0; 64]", "&[0i8; 3]", "[1, 0] * 3")),
            *((text, "An index") for text in ("[9]int8{5: 1}", "{[5] = 1}", "[1, 0][::-1]")),
            *((text, "a second list") for text in (
                "[1], [0]", "[1] + [0]", "[[1], [0]]", "np.array([1], [0])", "{1}; &[0]")),
            *((text, "scale by a power of two") for text in ("+0.0-", "10.T", "[1, 0.5]", "0.0")),
            ("array([1, ..., 0])", "cut short"), ("Int8Array.from([1], negate)", 'unexpected "n"'),
            *((text, "Pass the list alone") for text in ("reversed([1,0])", "X = [1]", "f([1])"))]

# Each of these lists has the digits 1, 0 and 255, or 1, 0 and -1, and a type that cannot hold them.
TOO_NARROW = [
    *(f"({name}[]){{1,0,255}}" for name in ("int8_t", "const signed char", "char", "s8", "_Bool")),
    *(f"({name}[3]){{1,0,-1}}" for name in ("uint8_t", "unsigned char", "unsigned", "uint64_t")),
    "[]int8{1,0,255}", "&[3]int8{1,0,255}", "[]byte{1,0,-1}", "[...]uint{1,0,-1}",
    "new byte[]{1,0,255}", "new char[]{1,0,-1}", "[1i8,0,255]", "vec![1,0,255_i8]", "&[1u32,0,-1]",
    "new Int8Array([1,0,255])", "Int8Array.from([1,0,255])", "Int8Array.of(1,0,255)",
    *(f"np.array([1,0,255], {dtype})" for dtype in ("dtype=np.int8", "dtype='i1'", "np.byte")),
    *(f"array([1,0,-1], {dtype})" for dtype in ("dtype=uint8", 'dtype="u8"', "dtype=bool")),
]

MISLEADING_REPS = {
    "only a comment": ["#N/A", "#NAME?", "#DIV/0!", " #REF!\r\n", "// [1,0,-1]", "/* 1 */ # 0",
                       "#define NAF {1,0,-1}"],
    "a spreadsheet's error cell": [
        text.format(cell) for cell in ("#N/A", "#REF!", "#DIV/0!", "#NAME?", "#VALUE!", "#WERT!")
        for text in ("1, 0, {}, -1", "1 0 {} -1", "1\t0\t{}", "1\r\n{}\r\n-1", "{}\n1", "{},1\n0",
                     "[1, {},\n0]", "[{}\n]", "1, # note\n{}\n0")],
    "A preprocessor line or an attribute": [
        *(text.format(line) for text in ("{{1,\n{}\n0}}", "{{\n{}\n1, 0}}", "[1, 0\n  {}\n]",
                                         "1, 0,\n{}\n-1", "{}\n1, 0")
          for line in ("#if BIG", "#if(BIG)", "#else", '#include "x"', "#[cfg(test)]", "#ifdef X",
                       "#elif 1", "#endif", "#  endif", "# include <x>", "#![a]", "#embed <x>")),
        "[1, #[cfg(test)] 0,\n-1]"],
    "A comma is missing before this sign": [
        "[1, 0 -1]", "[1 -1, 0]", "1, 0 +1", "{1, 0\n-1, 0}", "{1, 0/**/-1}", "[1, 0 # top\n-1]",
        "[1 0 \u22121,]", "np.array([1, 1 -1])", "&[1i8, 0i8 -1i8]"],
    "does not fit its element type": [
        *TOO_NARROW, "(int8_t[]){128}", "(int8_t[]){-129}", "[]uint8{256}", "[256u8]"],
}

# Each text is close to a misleading one, and has this value.
NOT_MISLEADING_REPS = {
    "": 0, "[]": 0, "[ /* none */ ]": 0, "[] # empty": 0, "# top first\n+0-": 3,
    **{f"[1, {comment}\n0]": 2 for comment in (
        "# if odd", "# else", "#iffy", "# include the carry", "# [1]", "#", "// #if", "/* #if */",
        "#note", "#TODO!", "#WHY?", "# N/A", "#NVIDIA", "# was #N/A")},
    "1, 0 #note": 2, "[1, 0] #N/A": 2,
    "#include <stdint.h>\n{1, 0};\n#endif": 2, "#[rustfmt::skip]\n[1, 0]": 2,
    "[1,0,255]": 259, "(int8_t[]){127, -128}": 126, "(char[]){1,0,-1}": 3, "[1u, -1]": 1,
    **{text.replace("...", "1,0,255"): 259 for text in (
        "(unsigned char[]){...}", "(int16_t[]){...}", "(digit /* int8 */ []){...}", "[]byte{...}",
        "[]int80{...}", "new short[]{...}", "[...u8]", "[...i16]", "new Int16Array([...])",
        "np.array([...], dtype='i8')", "np.array([...], dtype=np.uint8)")},
}


def random_expression(source, depth):
    """Returns text that Python can evaluate too, since its operators have the same precedence."""
    if depth == 0:
        return str(source.randrange(12))
    a, b = (random_expression(source, source.randrange(depth)) for _ in range(2))
    return source.choice([f"{a}+{b}", f"{a} - {b}", f"{a}*{b}", f"-{a}", f"({a})", f"({a})*({b})",
                          f"({a})**{source.randrange(4)}*1", f"{a}*2**{source.randrange(200)}*1",
                          f"{a}//{source.choice([2, -3, 7])}",
                          f"(({a}) << {source.randrange(99)})"])


class Spellings:
    def test_published_spellings(self):
        for value, texts in INTEGERS.items():
            for text in texts:
                with self.subTest(text):
                    self.assertEqual(self.read(text), value)

    def test_text_that_means_something_else_is_refused(self):
        for cause, texts in MISLEADING.items():
            for text in texts:
                with self.subTest(text), self.refused(cause, "22P02"):
                    self.read(text)
        for text, value in NOT_MISLEADING.items():
            with self.subTest(text):
                self.assertEqual(self.read(text), value)

    def test_random_expressions(self):
        source = random.Random(11)
        for _ in range(500):
            text = f"({random_expression(source, 6)}+0)"
            for spelling in text, text.replace("**", "^"), f"({text})*-77/(7*11)*-1":
                self.assertEqual(self.read(spelling), eval(text), spelling)

    def test_an_error_gives_the_character_and_its_position(self):
        for text, character, position in FAULTS:
            words = f"x is not an integer: unexpected {character} at position {position} of"
            with self.subTest(text), self.refused(words, "22P02"):
                self.read(text)
        with self.refused('unexpected "x" at position 78 of "...77777777777777777777x"', "22P02"):
            self.read("7" * 77 + "x")
        with self.refused('"...77777777777777777777x", at position 80', "22P02"):
            self.terms("1 " + "7" * 77 + "x")

    def test_hints_fit_the_input(self):
        as_hex = "hex(x)" if self.host.name == "sqlite" else "encode(x, 'hex')"
        for value, words in (("03e8", "write 0x before it"), ("FFFF 00AB", "write 0x before it"),
                             ("2024-01-05", "a date or a fraction"), ("(5)", "a negative number"),
                             *((text, "A product needs its *") for text in (
                                 "2(3+1)", "(2)(3)", "3 2^5", "3\u00d72", "3\\cdot 2^{5}")),
                             *((text, "beside another operator it needs parentheses") for text in (
                                 "1 << 255 - 19", "2 * 1 << 3", "1<<2<<3", "2^3<<1", "(1<<2^3)")),
                             (b"\3\xe8", f"'0x' || {as_hex}"),
                             ("2.5e6", "If it is exact, write 25e5."),
                             ("0.0025E+9", "If it is exact, write 25e5."),
                             ("1.152921504606846976e18", "write 1152921504606846976.")):
            with self.subTest(value), self.refused(words):
                self.read(value)
        for text in "2.5", "1e-3", "1.23456789012345678e16", "12x", "7^2/2":
            with self.refused("stern_integer: x is not") as caught:
                self.read(text)
            self.assertNotIn("rounded", str(caught.exception))
        for text in "1-", "--1", "2^", "2^3 +", "2^3)", "1e70+x", "(2**64-1)%3", "1,,", "2*(":
            with self.refused("stern_integer: x is not") as caught:
                self.read(text)
            self.assertNotRegex(str(caught.exception), "power|date|product|thousands|negative")

    def test_an_expression_is_exact_or_an_error(self):
        for text, words in (("2^3/3", "a division that is not exact"),
                            ("2^-1", "a negative exponent"),
                            ("1 << -1", "a negative shift"), ("(1//0)", "a division by zero"),
                            ("1^-1", "a negative exponent"), ("2^3/0", "a division by zero"),
                            ("2.5^2", "not written as a whole number"),
                            ("1.5e3^2", "been rounded")):
            with self.subTest(text), self.refused(words, "22023"):
                self.read(text)

    def test_the_limits_of_an_expression(self):
        top = MAX_BITS - 1
        self.assertEqual(self.host.value(f"SELECT stern('2^{top}-1+2^{top}')"), MAX_BITS)
        self.assertEqual(self.host.value("SELECT bsd_count('3^10585244', 5)"), 0)
        for text, limit in (("9^9^9^9", MAX_BITS), (f"2^{MAX_BITS}/4", MAX_BITS),
                            (f"3 << {top}", MAX_BITS), ("1 << 1e30", MAX_BITS),
                            ("3^10585245", MAX_BITS), (f"2^{top}*2*0", MAX_BITS),
                            (f"2^{top}+2^{top}-1", MAX_BITS), ("1e9999999^0", MAX_BITS),
                            ("1" + "^1" * 1001, 1000), ("-" * 5000 + "2^2", 1000),
                            ("(" * 101 + "1^1" + ")" * 101, 100), ("(" * 5000 + "2^2", 100)):
            with self.subTest(text[:30]), self.refused(f"x is past the limit of {limit} ", "54000"):
                self.read(text)

    def test_every_function_reads_every_spelling_of_a_representation(self):
        for text in REPS:
            self.assertEqual(self.host.rows(
                "SELECT bsd_value(r), bsd_weight(r), bsd_rank(r), bsd_to_hyperbinary(r), "
                "bsd_value(bsd_digits(r)) FROM (SELECT CAST(? AS text) AS r) s", text),
                [(3, 2, 2, "012", 3)], text)
        for text, rep in (("[]", ""), (" ", ""), ("+1", "+"), ("-1", "-"), ("0,", "0"),
                          ("-10", "-0")):
            self.assertEqual(
                self.host.value("SELECT hyperbinary_to_bsd(bsd_to_hyperbinary(?))", text), rep)

    def test_bad_representations(self):
        for text, words in BAD_REPS:
            with self.subTest(text), self.refused(words, "22P02"):
                self.host.rows("SELECT bsd_value(?)", text)

    def test_a_representation_that_means_something_else_is_refused(self):
        for cause, texts in MISLEADING_REPS.items():
            for text in texts:
                with self.subTest(text), self.refused(cause, "22P02"):
                    self.host.rows("SELECT bsd_value(?)", text)
        for query in ("bsd_weight(?)", "bsd_rank(?)", "bsd_digits(?)", "bsd_to_hyperbinary(?)",
                      "bsd_radix_value(?, 4)", "* FROM bsd_terms(?)", "bsd_value(?, 'lsb')"):
            with self.subTest(query), self.refused("only a comment", "22P02"):
                self.host.rows(f"SELECT {query}", "#N/A")
        for text, value in NOT_MISLEADING_REPS.items():
            with self.subTest(text):
                self.assertEqual(self.host.value("SELECT bsd_value(?)", text), value)

    def test_larger_digits_have_a_value_and_a_weight(self):
        source = random.Random(12)
        for length in 1, 2, 46, 47, 48, 63, 64, 65, 300:
            mixed = [source.choice([0, source.randint(-32767, 32767)]) for _ in range(length)]
            for digits in [32767] * length, [-32767] * length, mixed:
                self.assertEqual(
                    self.host.integers("SELECT bsd_value(?), bsd_weight(?)", *[str(digits)] * 2),
                    [(reference.value_of_digits(digits), length - digits.count(0))])
        for name in "bsd_rank", "bsd_digits", "bsd_to_hyperbinary":
            with self.refused("but has -7 at position 3. Only bsd_value and bsd_weight", "22P02"):
                self.host.rows(f"SELECT {name}('[1, 0, -7]')")
        for digit in 32768, -32768, 10**30:
            with self.refused("digit 2 of rep is past the limit of 32767", "54000"):
                self.host.rows(f"SELECT bsd_value('[1, {digit}]')")

    def test_the_width_of_a_list_is_its_number_of_digits(self):
        self.assertEqual(self.host.value("SELECT bsd_weight(?)", "-1, " * MAX_WIDTH), MAX_WIDTH)
        with self.refused(f"the width of rep is {MAX_WIDTH + 1}", "54000"):
            self.host.rows("SELECT bsd_weight(?)", "0 " * (MAX_WIDTH + 1))

    def test_what_is_passed_in_place_of_a_bfile_is_named(self):
        pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:0123\nsize 83361\n"
        for content, words in ((pointer, "Git LFS pointer"), ('{"results": []}', "JSON"),
                               ("data/b002487.txt", "not its name"), ("b002487", "not its name"),
                               ("C:\\My files\\b1.txt\n", "not its name"),
                               ("2024 data/b1.txt", "not its name"),
                               ("https://oeis.org/A002487/b002487.txt", "not its name or address"),
                               ("1 2.7e+11", "Every digit of a term must be written")):
            with self.subTest(content), self.refused(words, "22P02"):
                self.terms(content)
