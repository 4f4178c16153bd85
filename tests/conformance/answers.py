"""Answers against the definitions and published data, at sizes too large to write out."""

import hashlib
import random
import re
from pathlib import Path

from .. import reference, transcript
from ..needs import requires
from ..tools import ROOT, VERSION

CASES = sorted(Path(__file__).with_name("cases").glob("*.sql"))

# This is the hash of OEIS b002487.txt, which has the terms 0 to 10000 and then seven empty lines.
B002487_SHA256 = "2822809d4c477cb2642b3eec9f11742db55cb7f2b5caec94c83fbed9f0be80f2"


class Answers:
    def run_transcript(self, path):
        for sql, expected in transcript.split(path.read_text(encoding="utf-8")):
            with self.subTest(sql):
                for version in re.findall(r"-- Needs SQLite ([\d.]+\d)", sql):
                    self.needs_sqlite(version)
                error = expected and re.match(r"error (\w{5}): (.*)", expected[0])
                if error:
                    with self.refused(error[2], error[1]):
                        self.host.rows(sql)
                else:
                    self.assertEqual(list(map(transcript.render, self.host.rows(sql))), expected)

    def test_the_official_bfile_is_reproduced(self):
        for term in "value", "stern(n)", "stern(CAST(n AS integer))":
            lines = self.host.rows(f"SELECT n || ' ' || {term} FROM stern_series(0, 10000)")
            content = "".join(line + "\n" for line, in lines) + "\n" * 7
            self.assertEqual(hashlib.sha256(content.encode()).hexdigest(), B002487_SHA256)

    def test_reciprocals_mirror_each_row_of_the_calkin_wilf_tree(self):
        """The expected values come from the formula of OEIS A054429."""
        self.assertEqual(
            self.host.integers("SELECT calkin_wilf_index(stern(n + 1), stern(n)) "
                               "FROM stern_series(1, 10000)"),
            [(3 * 2**(n.bit_length() - 1) - 1 - n,) for n in range(1, 10001)])

    def test_curve_constants(self):
        constants = re.findall(r"'(-?0x\w+)'", (ROOT / "sql/examples/curves.sql").read_text())
        self.assertGreater(len(constants), 5)
        for text in constants:
            n = int(text, 16)
            for i in n.bit_length(), n.bit_length() + 1, 600:
                self.assertEqual(int(self.host.value("SELECT bsd_count(?, ?)", text, i)),
                                 reference.bsd_count(n, i))

    def test_small_sets_against_all_strings(self):
        for n in range(-33, 34):
            self.assertEqual(self.host.rows("SELECT * FROM bsd_reps(?, 5)", n),
                             reference.bsd_reps(n, 5))

    def test_a_huge_set_streams(self):
        n = reference.SECP256K1_ORDER
        if self.host.name == "postgres":
            self.host.rows("SET temp_file_limit = 0")
        self.host.rows("CREATE TABLE scalars (k text)")
        self.host.rows("INSERT INTO scalars VALUES (?)", hex(n))
        for source in f"bsd_reps('{n:#x}', 257)", "scalars, bsd_reps(k, 257)":
            rows = self.host.rows(f"SELECT rep, rank FROM {source} LIMIT 5")
            self.assertEqual(rows[0][0], f"{n:0257b}".replace("1", "+"))
            self.assertEqual([(reference.bsd_value(rep), rank) for rep, rank in rows],
                             [(n, rank) for rank in range(5)])

    @requires("time")
    def test_a_100000_digit_number(self):
        n = random.Random(1).randrange(10**99999, 10**100000)
        self.assertEqual(int(self.host.value("SELECT stern(?)", str(n))), reference.stern(n))

    def test_integers_of_every_length_go_in_and_out(self):
        source = random.Random(2)
        for digits in [*range(1, 90), 511, 512, 513, 5000]:
            for n in 10**digits, -10**digits + 1, source.randrange(10**digits) * 10**digits:
                twice = self.host.value("SELECT stern_integer(stern_integer(?))", hex(n))
                self.assertEqual(str(twice), str(n))

    def test_random_draws_are_uniform_and_fresh_for_each_row(self):
        self.host.rows("CREATE TABLE draws AS SELECT bsd_random(21, 6) AS rep "
                       "FROM stern_series(1, 26000)")
        counts = self.host.rows("SELECT rep, count(*) FROM draws GROUP BY rep")
        self.assertCountEqual([rep for rep, _ in counts],
                              [rep for rep, _, _ in reference.bsd_reps(21, 6)])
        # The host's source has no seed, so the bound is one that chance passes once in 10^15.
        self.assertLess(sum((count - 2000)**2 / 2000 for _, count in counts), 100)

    def test_version(self):
        self.assertEqual(self.host.value("SELECT stern_version()"), VERSION)


class ReferenceData:
    """These tests read real files from the directory that STERN_DATA names."""

    def file_terms(self, name):
        content = (self.real_data() / "oeis" / name).read_bytes()
        return self.host.integers("SELECT * FROM oeis_bfile(?)", content)

    def test_real_bfiles(self):
        paths = list(self.real_data().glob("oeis/b*.txt"))
        self.assertGreater(len(paths), 5)
        for path in paths:
            fields = [line.split("#")[0].split() for line in path.read_text().splitlines()]
            unknown = [number for number, line in enumerate(fields, 1) if "?" in line]
            if unknown:
                with self.refused(f"line {unknown[0]} of content", "22P02"):
                    self.file_terms(path.name)
            else:
                self.assertEqual(self.file_terms(path.name),
                                 [tuple(map(int, line)) for line in fields if line])

    def test_a054429(self):
        self.assertEqual(self.file_terms("b054429.txt"), self.host.integers(
            "SELECT n, calkin_wilf_index(stern(n + 1), stern(n)) FROM stern_series(1, 10000)"))

    def test_every_curve(self):
        lines = (self.real_data() / "curves.tsv").read_text().splitlines()[1:]
        self.assertGreater(len(lines), 5)
        for text in (line.split("\t")[2] for line in lines):
            i = int(text, 16).bit_length() + 1
            self.assertEqual(int(self.host.value("SELECT bsd_count(?, ?)", text, i)),
                             reference.bsd_count(int(text, 16), i))

    def test_the_primes_of_every_curve(self):
        lines = (self.real_data() / "curves.tsv").read_text().splitlines()[1:]
        primes = [text for _, quantity, text in (line.split("\t") for line in lines)
                  if quantity.endswith(("order", "prime"))]
        self.assertGreater(len(primes), 10)
        for text in primes:
            self.assertTrue(self.host.value("SELECT stern_is_probable_prime(?)", text), text)
