"""Every ordinary way of joining a set to an indexed table, on both hosts.

The grid has each column of each set, each kind of join in both directions, both orders of the
operands, and each kind of index, before and after ANALYZE. Every query must return the right count,
and its work must be proportional to the size of the table plus the size of the set. Work is counted
in rows and in steps, and never in time.
"""

import collections
import itertools

from .. import reference
from ..case import OnPostgres, OnSQLite, add_test
from ..hosts import QueryError
from .inputs import CALLS
from .joins import STEPS_FOR_A_ROW, work_of

TABLE_ROWS = 5000
MATCHING_KEYS = 40

# A query may do as much work as this many passes over both the table and the set.
PASSES = 4

# The extension runs its statement stern_pulse once for every few milliseconds of its own work.
ROWS_FOR_A_PULSE = 10000

FIBONACCI = reference.fibonacci_pair(1000)
BFILE = "".join(f"{n} {3 ** (n % 60) + n}\n" for n in range(1000))
STRIPPED = "".join(f"%S A{k:06} {k},{k * k},{k ** 9}\n%O A{k:06} {k},1\n" for k in range(1, 334))
NAMES = "".join(f"A{k:06} Multiples of {k}.\n" for k in range(1, 1000))
SEARCHED = "".join(f"A{k:06} ,{'0,' * (k % 50)}1,2,3,\n" for k in range(1, 1000))

# These are the arguments of each set. Most sets then have about 1,000 rows.
ARGUMENTS = {
    "stern_series": "0, 999",
    "stern_records": "0, '2^50'",
    "stern_poly": "'2^999 - 1'",
    "stern_brocot": "'2^200 + 12345'",
    "stern_brocot_path": "'{}', '{}'".format(*FIBONACCI),
    "bsd_reps": "10923, 15",
    "bsd_min_reps": "'(2^32 - 1) / 5 + 2^31'",
    "bsd_sparse": "0, 5000, 3",
    "bsd_weights": "'(2^200 - 1) / 3', 600",
    "bsd_maxima": "200",
    "bsd_terms": f"'{'+0-' * 500}'",
    "bsd_jsf": "'3^50', '5^30'",
    "hyperbinary_reps": "21844",
    "oeis_bfile": f"'{BFILE}'",
    "oeis_terms": f"'{STRIPPED}'",
    "oeis_names": f"'{NAMES}'",
    "oeis_search": f"'{SEARCHED}', '1, 2, 3'",
}

# A boolean has too few values to be the key of a table.
BOOLEANS = {"same_signs"}

# The outer relation is the one whose rows are counted or kept. An inner join has none.
Shape = collections.namedtuple("Shape", "outer text")
SHAPES = [
    Shape(None, "count(*) FROM {set} s JOIN {table} t ON {equality}"),
    Shape(None, "count(*) FROM {table} t JOIN {set} s ON {equality}"),
    Shape("set", "count(t.k) FROM {set} s LEFT JOIN {table} t ON {equality}"),
    Shape("table", "count(s.{column}) FROM {table} t LEFT JOIN {set} s ON {equality}"),
    Shape("set", "count(*) FROM {set} s WHERE s.{column} IN (SELECT k FROM {table})"),
    Shape("table", "count(*) FROM {table} t WHERE k IN (SELECT s.{column} FROM {set} s)"),
    Shape("set", "count(*) FROM {set} s WHERE EXISTS (SELECT 1 FROM {table} t WHERE {equality})"),
    Shape("table", "count(*) FROM {table} t WHERE EXISTS (SELECT 1 FROM {set} s WHERE {equality})"),
]


class Cell(collections.namedtuple("Cell", "call column index shape set_is_first")):
    """One query of the grid. set_is_first says which operand of the equality comes first."""

    def sql(self, table):
        operands = [f"s.{self.column}", "t.k"][::1 if self.set_is_first else -1]
        return "SELECT " + self.shape.text.format(set=self.call, table=table, column=self.column,
                                                  equality=" = ".join(operands))

    def describe(self):
        return f"{self._replace(call=self.call.split('(')[0]).sql('t')}, {self.index} index"

    def expected_count(self, values, keys):
        """The keys are distinct, and each of them occurs among the values."""
        if self.shape.outer == "table" and "JOIN" not in self.shape.text:
            return len(keys)
        return sum(value in keys for value in values)


def cells_of(call, column, index):
    for shape, set_is_first in itertools.product(SHAPES, (True, False)):
        if set_is_first or "{equality}" in shape.text:
            yield Cell(call, column, index, shape, set_is_first)


def matching_keys(values):
    """Returns some of the distinct values, spread evenly over them."""
    distinct = sorted(set(values))
    return set(distinct[::max(2, len(distinct) // MATCHING_KEYS)])


def other_keys(values):
    """Returns keys that match no value, but that have the same type and are as small as can be."""
    candidates = (f"{k:015b}" if isinstance(values[0], str) else k for k in itertools.count())
    taken = set(values)
    return list(itertools.islice((key for key in candidates if key not in taken), TABLE_ROWS))


class JoinGrid:
    def columns_of(self, call):
        """Returns each column's name with its values. Other tests check those values."""
        cursor = self.host.connection.cursor()
        cursor.execute(f"SELECT * FROM {call}")
        names = [description[0] for description in cursor.description]
        is_text = {"rep", "rep_a", "rep_b", "direction", "id", "name"}.__contains__
        return {name: [value if is_text(name) else int(value) for value in values]
                for name, values in zip(names, zip(*cursor.fetchall())) if name not in BOOLEANS}

    def create_table(self, table, call, column, index, keys):
        self.host.rows(f"DROP TABLE IF EXISTS {table}")
        primary_key = "PRIMARY KEY" if index == "primary" else ""
        declaration = self.declaration(call, column, index, keys)
        self.host.rows(f"CREATE TABLE {table} (k {declaration} {primary_key}, note text)")
        self.insert(table, keys)
        if not primary_key:
            self.host.rows(f"CREATE INDEX {table}_k ON {table} (k)")

    def check_column(self, call, column, values, index):
        keys = matching_keys(values)
        self.create_table("short", call, column, index, list(keys))
        self.create_table("long", call, column, index, [*keys, *other_keys(values)])
        budget = PASSES * (TABLE_ROWS + len(values))
        for is_analyzed in False, True:
            if is_analyzed:
                self.host.rows("ANALYZE long")
            for cell in cells_of(call, column, index):
                with self.subTest(cell.describe(), is_analyzed=is_analyzed):
                    count = (self.host.value(cell.sql("short")) if self.is_known_limit(cell, keys)
                             else self.count_within(budget, cell.sql("long")))
                    self.assertEqual(count, cell.expected_count(values, keys))

    def check_set(self, name):
        call = f"{name}({ARGUMENTS[name]})"
        for column, values in self.columns_of(call).items():
            for index in self.indexes_for(call, column):
                self.check_column(call, column, values, index)

    def test_every_set_is_in_the_grid(self):
        self.assertEqual(set(ARGUMENTS), set(CALLS) & self.names_of_sets())


for set_name in ARGUMENTS:
    add_test(JoinGrid, set_name, JoinGrid.check_set, set_name)


def fits_64_bits(key):
    return isinstance(key, int) and -2**63 <= key < 2**63


class SQLiteGrid(JoinGrid, OnSQLite):
    def names_of_sets(self):
        return {name for name, in self.host.rows("SELECT name FROM pragma_module_list")}

    def columns_of(self, call):
        """Also measures one pass over the set, since a few sets take long to compute their rows."""
        statements = []
        self.host.connection.set_trace_callback(statements.append)
        columns = super().columns_of(call)
        self.host.connection.set_trace_callback(None)
        self.pulses_for_a_pass = sum("stern_pulse" in statement for statement in statements)
        return columns

    def type_of(self, call, column):
        """Returns INTEGER or TEXT, or the empty text for a column of big integers."""
        return self.host.value("SELECT type FROM pragma_table_info(?) WHERE name = ?",
                               call.split("(")[0], column)

    def indexes_for(self, call, column):
        return ["primary", "ordinary"] + ["bignum"] * (self.type_of(call, column) == "")

    def declaration(self, call, column, index, keys):
        if index == "primary" and all(map(fits_64_bits, keys)):
            return "INTEGER"
        return "COLLATE bignum" if index == "bignum" else self.type_of(call, column)

    def insert(self, table, keys):
        self.host.load(f"{table} (k)", (key if fits_64_bits(key) else str(key) for key in keys))

    def is_known_limit(self, cell, keys):
        """Tells whether one side is scanned for each row of the other, for a documented reason."""
        if "{equality}" not in cell.shape.text:
            return False
        kind = self.type_of(cell.call, cell.column)
        has_literals = self.host.version >= (3, 38)

        # The automatic index does not cover text, and covers INTEGER only if the size is known.
        if cell.shape.outer == "table":
            is_sought = "_reps" in cell.call.split("(")[0]
            return not is_sought and (kind == "TEXT" or (kind == "INTEGER" and not has_literals))

        # A comparison has the collation of its left operand. If that is a column of big integers,
        # only a bignum index or a rowid can serve it. A stored copy of the set has the same limit.
        declaration = self.declaration(cell.call, cell.column, cell.index, list(keys))
        return declaration == "" and cell.set_is_first and cell.shape.outer == "set"

    def count_within(self, rows, sql):
        """SQLite's steps show its own work, and the pulses show the work inside a set."""
        work = collections.Counter()
        rows += PASSES * self.pulses_for_a_pass * ROWS_FOR_A_PULSE

        def count_pulses(statement):
            work["in the set"] += ROWS_FOR_A_PULSE * ("stern_pulse" in statement)

        def is_over_budget():
            work["in SQLite"] += 100
            return sum(work.values()) > rows

        self.host.connection.set_trace_callback(count_pulses)
        self.host.connection.set_progress_handler(is_over_budget, 100 * STEPS_FOR_A_ROW)
        try:
            return self.host.value(sql)
        except QueryError as error:
            raise AssertionError(f"{error}, after this many rows of work: {dict(work)}") from None
        finally:
            self.host.connection.set_trace_callback(None)
            self.host.connection.set_progress_handler(None, 0)


class PostgresGrid(JoinGrid, OnPostgres):
    def names_of_sets(self):
        return {name for name, in self.host.rows("SELECT proname FROM pg_proc WHERE proretset")}

    def indexes_for(self, call, column):
        return ["primary", "ordinary"]

    def declaration(self, call, column, index, keys):
        return self.host.value(f"SELECT pg_typeof(s.{column})::text FROM {call} s LIMIT 1")

    def insert(self, table, keys):
        """Unlike the host's load, this leaves the table without statistics."""
        array = "{" + ",".join(f'"{key}"' for key in keys) + "}"
        kind = self.host.value(f"SELECT pg_typeof((NULL::{table}).k)::text")
        self.host.rows(f"INSERT INTO {table} (k) SELECT unnest(?::{kind}[])", array)

    def is_known_limit(self, cell, keys):
        return False

    def count_within(self, rows, sql):
        self.host.rows("SET statement_timeout = '20s'; SET jit = off")
        [plan] = self.host.value(f"EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) {sql}")
        self.assertLess(work_of(plan["Plan"]), rows)
        return self.host.value(sql)
