"""Queries on sets that have no end in practice. They are held to their work, never to a time."""

import itertools

from .. import reference
from ..reference import SECP256K1_ORDER, bsd_value, stern

K = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001  # the order of BN254
REPS = f"bsd_reps('{K:#x}', 257)"
SERIES = "stern_series(0, '1e30')"


def weight(rep):
    return len(rep) - rep.count("0")


def first(count=5, **options):
    return list(itertools.islice(reference.search(K, 257, **options), count))


class HugeSets:
    def answer(self, sql):
        """The rows of a query that may look at a few hundred rows, and may not store a set."""
        if self.host.name == "sqlite":
            return self.host.rows_within(5000, sql)

        def looked_at(plan):
            rows = plan["Actual Rows"] + plan.get("Rows Removed by Filter", 0)
            return max([rows * plan["Actual Loops"], *map(looked_at, plan.get("Plans", []))])

        self.host.rows("SET temp_file_limit = 0; SET statement_timeout = '20s'")
        [plan] = self.host.value(f"EXPLAIN (ANALYZE, FORMAT JSON) {sql}")
        self.assertLess(looked_at(plan["Plan"]), 500, sql)
        return self.host.rows(sql)

    def reps(self, rest, source=REPS):
        return [rep for rep, in self.answer(f"SELECT rep FROM {source} {rest}")]

    def test_orders_and_conditions(self):
        least, most = reference.weight_range(K, 257)
        own_prefix = "rep GLOB '+-*'" if self.host.name == "sqlite" else "rep ^@ '+-'"
        for rest, expected in (
                ("ORDER BY rank LIMIT 5", first()),
                ("ORDER BY rank DESC LIMIT 5", first(backward=True)),
                ("ORDER BY weight LIMIT 5", first(weights=[least])),
                ("ORDER BY weight, rank DESC LIMIT 5", first(weights=[least], backward=True)),
                ("ORDER BY weight DESC, rank LIMIT 1", first(1, weights=[most])),
                ("WHERE weight <= 90 LIMIT 5", first(weights=range(91))),
                ("WHERE weight BETWEEN 199.5 AND 201 LIMIT 5", first(weights=[200, 201])),
                (f"WHERE weight < {least}", []), (f"WHERE weight > {most}", []),
                ("WHERE rank = 5", first(6)[5:]),
                ("WHERE rank IN (4, 2, 4)", first()[2::2]),
                ("WHERE rank BETWEEN 1 AND 3 AND weight > 0", first()[1:4]),
                ("WHERE rep LIKE '+%' LIMIT 1", first(1, prefix="+")),
                ("WHERE rep LIKE '++%'", []),
                ("WHERE rep LIKE '+--%' LIMIT 2", first(2, prefix="+--")),
                ("WHERE rep LIKE '0+-%' LIMIT 2", first(2, prefix="0+-")),
                ("WHERE rep LIKE '+%' ORDER BY rank LIMIT 1", first(1, prefix="+")),
                (f"WHERE {own_prefix} AND weight = 100 ORDER BY rank DESC LIMIT 5",
                 first(prefix="+-", weights=[100], backward=True)),
                (f"WHERE rep = '{first(backward=True)[3]}'", first(backward=True)[3:4])):
            with self.subTest(rest):
                self.assertEqual(self.reps(rest), expected)

    def test_a_prefix_that_looks_like_a_number(self):
        """SQLite derives no range from these."""
        self.needs_sqlite("3.53.2")
        self.assertEqual(self.reps("WHERE rep LIKE '-%'"), [])
        self.assertEqual(self.reps("WHERE rep LIKE '0%' ORDER BY rank DESC LIMIT 2"),
                         first(2, prefix="0", backward=True))

    def test_a_list_with_an_order(self):
        self.needs_sqlite("3.38")
        self.assertEqual(self.reps("WHERE weight IN (200, 90) ORDER BY rank DESC LIMIT 3"),
                         first(3, weights=[90, 200], backward=True))

    def test_a_rank_past_64_bits(self):
        last = reference.bsd_count(K, 257) - 1
        operand = f"'{last}'" if self.host.name == "sqlite" else last
        self.assertEqual(self.reps(f"WHERE rank >= {operand}"), first(1, backward=True))
        for rest in "ORDER BY rank DESC LIMIT 1", f"WHERE rank = {operand}":
            with self.refused("out of range for 64 bits. Leave the column rank out, or use "
                              "bsd_rank(rep)", "22003"):
                self.host.rows(f"SELECT rank FROM {REPS} {rest}")
        with self.refused("out of range", "22003"):
            self.host.rows(f"SELECT rep FROM {REPS} WHERE weight = 80 AND rank % 2 = 0 LIMIT 1")
        self.assertEqual(self.answer(f"SELECT rank FROM {REPS} WHERE rank >= {2**63 - 2} LIMIT 2"),
                         [(2**63 - 2,), (2**63 - 1,)])
        with self.refused("out of range", "22003"):
            self.host.rows(f"SELECT rank FROM {REPS} WHERE rank >= {2**63 - 2} LIMIT 3")
        with self.refused("bsd_rank(rep), which counts among all", "22003"):
            self.host.rows("SELECT rank FROM bsd_min_reps('(2^400-1)/5') ORDER BY 1 DESC LIMIT 1")

    def test_the_other_listings(self):
        n = int("3" * 300, 16)
        [rep] = self.reps("ORDER BY rank DESC LIMIT 1", f"bsd_min_reps('{n:#x}', 1201)")
        self.assertEqual(rep, next(reference.search(n, 1201, weights=[600], backward=True)))
        [rep] = self.reps("WHERE rep LIKE '02%' LIMIT 1", f"hyperbinary_reps('{K:#x}')")
        self.assertEqual((sum(int(d) << j for j, d in enumerate(rep[::-1])), rep[:2]), (K, "02"))

    def test_joins_are_lookups(self):
        self.host.rows(f"CREATE TABLE mine (n {'numeric' * (self.host.name == 'postgres')}, w int)")
        numbers = [11, 10**18, 10**25 + 1]
        for n in *numbers, 10**31:
            self.host.rows("INSERT INTO mine VALUES (stern_integer(?), 3)", str(n))
        for join in (f"mine JOIN {SERIES} USING (n)", f"{SERIES} JOIN mine USING (n)",
                     "stern_series(0, (SELECT '1e30')) JOIN mine USING (n)",
                     f"{SERIES} WHERE n IN (SELECT n FROM mine)"):
            self.assertCountEqual(self.answer(f"SELECT value FROM {join}"),
                                  [(stern(n),) for n in numbers], join)
        for join in f"mine JOIN {REPS}", f"{REPS} JOIN mine":
            for rest, expected in (("rank = w", first()[3:4] * 4), ("weight = w", []),
                                   ("weight < w + 88 LIMIT 5", first(weights=range(91))),
                                   ("rank > w AND weight = 80 LIMIT 1", first(1, weights=[80]))):
                self.assertEqual(self.reps(f"ON {rest}", join), expected, rest)

    def test_two_sets_join_by_scanning_the_smaller(self):
        self.needs_sqlite("3.38")
        for a, b in itertools.permutations(["stern_series(9, 11) a", f"{SERIES} b"]):
            self.assertCountEqual(self.answer(f"SELECT b.value FROM {a} JOIN {b} USING (n)"),
                                  [(4,), (3,), (5,)])

    def test_a_series_skips_small_values(self):
        """For even k, no term before (2^k - 1) / 3 is as great as that one, which is F(k)."""
        fibonacci = reference.fibonacci_pair(90)[0]
        [row] = self.answer(f"SELECT * FROM {SERIES} WHERE value >= {fibonacci} LIMIT 1")
        self.assertEqual(tuple(map(int, row)), ((2**90 - 1) // 3, fibonacci))
        self.assertEqual(self.answer(f"SELECT n FROM {SERIES} WHERE value > 1e21"), [])
        self.assertEqual(self.answer(f"SELECT value FROM {SERIES} ORDER BY n DESC LIMIT 1"),
                         [(stern(10**30),)])

    def test_an_argument_from_a_subquery(self):
        self.host.rows("CREATE TABLE curves (k text)")
        self.host.rows("INSERT INTO curves VALUES (?)", hex(SECP256K1_ORDER))
        [rep] = self.reps("ORDER BY weight LIMIT 1",
                          "bsd_reps((SELECT k FROM curves LIMIT 1), 257)")
        self.assertEqual((bsd_value(rep), weight(rep)), (SECP256K1_ORDER, 43))
