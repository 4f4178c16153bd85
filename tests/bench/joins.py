"""Joins of sets to long tables, compared with the same joins on a stored copy of the set."""

import random

from .measure import agree, both_hosts, compare, query, side_by_side
from .speed import create

HUGE = "stern_series(0, '1e30')"
REPS = "bsd_reps(715827883, 31)"

# Each entry has a name, a set, the column on which the set's copy is indexed, and a query. If that
# column is a, the query opens the set once for each row of the table starts.
JOINS = [
    ("big JOIN a huge series", HUGE, "n", "sum(value) FROM big JOIN {set} USING (n)"),
    ("big JOIN a series as long", "stern_series(0, {rows})", "n",
     "sum(value) FROM big JOIN {set} USING (n)"),
    ("a short series JOIN big", "stern_series(0, 9999)", "n",
     "sum(value) FROM {set} {first} big ON big.n = s.n"),
    ("big WHERE EXISTS", HUGE, "n",
     "count(*) FROM big WHERE EXISTS (SELECT 1 FROM {set} WHERE s.n = big.n AND value > 99)"),
    ("spans, BETWEEN, GROUP BY n", HUGE, "n",
     "count(*) FROM (SELECT n FROM spans JOIN {set} ON n BETWEEN a AND b GROUP BY n) q"),
    ("spans, IN (a, b)", HUGE, "n", "sum(value) FROM spans JOIN {set} ON n IN (a, b)"),
    ("big JOIN bsd_sparse", "bsd_sparse(0, 4 * {rows}, 8)", "n",
     "sum(weight) FROM big JOIN {set} USING (n)"),
    ("big JOIN bsd_reps by rank", REPS, "rank", "sum(weight) FROM big JOIN {set} ON rank = n"),
    ("known JOIN bsd_reps", "bsd_reps(349525, 20)", "rep",
     "sum(weight) FROM known JOIN {set} USING (rep)"),
    ("starts, series JOIN big", "stern_series(a, a + 3)", "a",
     "sum(value) FROM starts, {set} {first} big ON big.n = s.n WHERE {tie}"),
    ("starts, bsd_min_reps JOIN known", "bsd_min_reps(a, 20)", "a",
     "sum(weight) FROM starts, {set} JOIN known USING (rep) WHERE {tie}"),
    ("starts, series, value IN big", "stern_series(a, a + 3)", "a",
     "sum(n) FROM starts, {set} WHERE value IN (SELECT n FROM big) AND {tie}"),
    ("starts, series, value IN 10,000", "stern_series(a, a + 3)", "a",
     "sum(n) FROM starts, {set} WHERE value IN (SELECT n FROM list) AND {tie}"),
]
STARTS = 2000
ROWS = 10**6

# In SQLite, a set reads the whole of an IN list, where a stored copy would use the table's index.
SLOW_IN_SQLITE = {"starts, series, value IN big": 2500, "starts, series, value IN 10,000": 3.5}


def create_tables(host, rows):
    """The table big holds a random half of the integers below 2 * rows."""
    source = random.Random(rows)
    create(host, "big", "bigint", source.sample(range(2 * rows), rows))
    for sql in ("INDEX big_n ON big (n)",
                f"TABLE starts AS SELECT n AS a FROM big LIMIT {STARTS}",
                "TABLE list AS SELECT n FROM big LIMIT 10000",
                f"TABLE spans AS SELECT n AS a, n + 3 AS b FROM big LIMIT {rows // 10}",
                "TABLE known AS SELECT bsd_naf(n / 4, 20) AS rep FROM big",
                "INDEX known_rep ON known (rep)"):
        host.rows(f"CREATE {sql}")
    host.rows("VACUUM")
    host.rows("ANALYZE")


def store(host, call, key, rows):
    """Makes the table copy, with as much of the set as the joins can reach."""
    # SQLite cannot look up a column of integers in an index on a column that has no type.
    number = "integer" if host.name == "sqlite" else "numeric"
    columns = (f"n {number}, value {number}" if "series" in call else
               f"n {number}, weight integer" if "sparse" in call else
               "rep text, weight integer, rank bigint")
    host.rows("DROP TABLE IF EXISTS copy")
    host.rows(f"CREATE TABLE copy ({columns}{', of_a bigint' * (key == 'a')})")
    host.rows("INSERT INTO copy SELECT s.*" + (
        f", a FROM starts, {call} s" if key == "a" else
        f" FROM {call} s" + f" WHERE n < {2 * rows + 3}" * (call == HUGE)))
    host.rows(f"CREATE INDEX copy_key ON copy ({'of_a' if key == 'a' else key})")
    host.rows("VACUUM ANALYZE copy" if host.name == "postgres" else "ANALYZE copy")


def spell(host, template, source, tie="true"):
    """In SQLite only CROSS JOIN reads stern_series before a table that it is joined to by n."""
    return "SELECT " + template.format(set=f"{source} s", tie=tie,
                                       first="CROSS JOIN" if host.name == "sqlite" else "JOIN")


def joins():
    """A join with a set / the same join with an indexed copy of it; a lookup / stern(n)"""
    for host in both_hosts():
        create_tables(host, ROWS)
        for name, call, key, template in JOINS:
            call = call.format(rows=ROWS)
            store(host, call, key, ROWS)
            pair = (spell(host, template, call),
                    spell(host, template, "copy", "of_a = a" if key == "a" else "true"))
            agree(name, *map(host.rows, pair))
            compare(host, name, *side_by_side(*(query(host, sql) for sql in pair), rounds=5),
                    at_most=SLOW_IN_SQLITE.get(name, 2) if host.name == "sqlite" else 2)

        # These keys have the same type as the set's own column n.
        host.rows("CREATE TABLE keys AS SELECT CAST(n AS numeric) AS n FROM big")
        pair = (f"SELECT count(value) FROM keys JOIN {HUGE} USING (n)",
                "SELECT count(stern(n)) FROM keys")
        times = side_by_side(*(query(host, sql) for sql in pair), rounds=11)
        compare(host, "a lookup / stern(n)", *(time / ROWS for time in times),
                at_most=3 if host.name == "sqlite" else 2.5)


DATASET_ROWS = 300000
SHORT_SERIES = "stern_series(0, 3000)"
VALUE_JOINS = {
    "JOIN": "SELECT count(*) FROM {set} s JOIN {table} t ON {equality}",
    "LEFT JOIN": "SELECT count(t.value) FROM {set} s LEFT JOIN {table} t ON {equality}",
    "EXISTS": "SELECT count(*) FROM {set} s "
              "WHERE EXISTS (SELECT 1 FROM {table} t WHERE {equality})",
}


def create_dataset(host, table, declaration):
    """Like the OEIS, the table has some small values and many that exceed 64 bits."""
    source = random.Random(DATASET_ROWS)
    large = (source.getrandbits(source.randint(16, 100)) for _ in range(DATASET_ROWS - 200))
    values = [*range(200), *large]
    host.rows(f"CREATE TABLE {table} (value {declaration})")
    host.load(table, (value if value < 2**63 else str(value) for value in values))
    host.rows(f"CREATE INDEX {table}_by_value ON {table} (value)")


def compare_queries(host, name, first, second, **target):
    compare(host, name, *side_by_side(query(host, first), query(host, second), rounds=11), **target)


def join_on_values(host):
    big_integer = "COLLATE bignum" if host.name == "sqlite" else "numeric"
    create_dataset(host, "dataset", big_integer)
    host.rows(f"CREATE TABLE copy (n {big_integer}, value {big_integer})")
    host.rows(f"INSERT INTO copy SELECT * FROM {SHORT_SERIES}")
    host.rows("ANALYZE")
    for name, template in VALUE_JOINS.items():
        for equality in "s.value = t.value", "t.value = s.value":
            pair = [template.format(set=source, table="dataset", equality=equality)
                    for source in (SHORT_SERIES, "copy")]
            agree(name, *map(host.rows, pair))
            compare_queries(host, f"{name}, {equality}", *pair,
                            at_most=2 if host.name == "sqlite" else 5)


def join_with_an_ordinary_index(host):
    """SQLite cannot use such an index, so it reads the table once and probes the set."""
    create_dataset(host, "ordinary", "")
    join = f"SELECT count(*) FROM {SHORT_SERIES} JOIN {{}} USING (value)"
    agree("ordinary index", host.rows(join.format("ordinary")), host.rows(join.format("dataset")))
    compare_queries(host, "JOIN with an ordinary index / one pass of IN (SELECT ...)",
                    join.format("ordinary"),
                    "SELECT count(*) FROM ordinary WHERE +value IN (SELECT value FROM copy)",
                    at_most=5)


def datasets():
    """A join with a dataset of 300,000 values / the same join with a stored copy of the set"""
    for host in both_hosts():
        join_on_values(host)
        if host.name == "sqlite":
            join_with_an_ordinary_index(host)


SECTIONS = [joins, datasets]
