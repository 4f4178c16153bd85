"""Seeded random queries on a set, which must give what they give on a stored copy of it."""

import collections
import random

BIG = 2**64

SOURCES = [
    "bsd_reps(171, 10)", "bsd_reps(-171, 9)", "bsd_reps(1365, 12)", "bsd_reps(-3, 70)",
    "bsd_reps(43008, 18)", "bsd_reps(0, 3)", "bsd_reps(0, 0)", "bsd_reps(99, 3)",
    "bsd_min_reps(13107, 16)", "bsd_min_reps(-6963, 13)", "hyperbinary_reps(170)",
    "hyperbinary_reps(20, 4)", "stern_series(0, 90)", f"stern_series('{BIG - 30}', '{BIG + 30}')",
    f"stern_series({2**63 - 20}, '{2**63 + 20}')", "stern_series(5, 4)", "bsd_weights(171, 10)",
    "stern_poly(171)", "bsd_min_reps(-819)", "stern_records(3, 2000)", "bsd_sparse(-70, 90, 2)",
    f"bsd_sparse({2**63 - 99}, '{2**63 + 99}', 3)", "stern_series('1e20-9', '1e20+9')",
]

COLUMNS = {"bsd_reps": ["rep", "weight", "rank"], "bsd_min_reps": ["rep", "weight", "rank"],
           "hyperbinary_reps": ["rep", "rank"], "stern_series": ["n", "value"],
           "bsd_weights": ["weight", "count"], "stern_poly": ["power", "coefficient"],
           "stern_records": ["n", "value"], "bsd_sparse": ["n", "weight"],
           "oeis_bfile": ["n", "value"]}

SQLITE_TYPES = {"rep": "TEXT", "weight": "INTEGER", "rank": "INTEGER", "power": "INTEGER"}

PLAN_KINDS = ["hashjoin", "mergejoin", "nestloop", "sort", "hashagg", "material"]


class Generator:
    """Writes queries on "{set} s", which may be joined to a small table t of likely operands."""

    def __init__(self, host, source, seed):
        self.random = random.Random(seed)
        self.is_postgres = host.name == "postgres"
        self.has_all_joins = self.is_postgres or host.version >= (3, 41)
        self.columns = COLUMNS[source.split("(")[0]]
        self.numbers = [column for column in self.columns if column != "rep"]
        self.key = "rank" if "rank" in self.columns else self.columns[0]
        self.rows = host.rows(f"SELECT * FROM {source}")
        self.parameters = None

    def pick(self, *choices):
        return self.random.choice(choices)

    def sample(self, column):
        if not self.rows:
            return "0+" if column == "rep" else 1
        return self.random.choice(self.rows)[self.columns.index(column)]

    def integer(self, column):
        value = int(self.sample(column)) + self.pick(0, 0, 0, 1, -1, 3, -50)
        return str(value) if self.is_postgres or value < 2**63 else f"'{value}'"

    def number(self, column):
        value = self.integer(column)
        if self.random.random() < 0.6 or "'" in value:
            return value
        if self.is_postgres:
            return self.pick(
                "NULL", f"{value}.5", f"{value}.0", f"({value})::float8", f"({value}.25)::real",
                f"({value})::numeric", "'NaN'::numeric", "'-Infinity'::float8", "1e30", "-1e30",
                "1e300::float8", "2::smallint", "3::bigint", f"(SELECT {value})", "0.00001", "-0.5")
        # A column of any size is compared by value with these, as no stored copy is.
        texts = [f"'{value}'", f"' {value}.0'", "'0x2'", "1e300", "9e999"]
        texts *= column in SQLITE_TYPES
        return self.pick("NULL", "2.5", "-0.5", "3.0", "'abc'", "x'31'", "-1e300", "-9e999",
                         f"(SELECT {value})", *texts)

    def operand(self, column):
        text = self.number(column)
        if self.parameters is None or not text.isdigit():
            return text
        self.parameters.append(int(text))
        return f"${len(self.parameters)}" if self.is_postgres else f"?{len(self.parameters)}"

    def text_condition(self):
        rep = self.sample("rep")
        prefix = rep[:self.random.randrange(len(rep) + 1)] + self.pick("", "", "", "+", "0", "2")
        forms = [f"rep = '{rep}'", f"rep = '{prefix}'", f"'{rep}' = rep", f"rep LIKE '{prefix}%'",
                 f"rep LIKE '{prefix}_%0'", f"rep LIKE '{self.pick(rep, prefix)}'", "rep = NULL",
                 f"rep IN ('{rep}', '{self.sample('rep')}', '{rep}')", f"rep > '{prefix}'",
                 f"rep LIKE '{prefix}!+%' ESCAPE '!'", f"'{rep}' LIKE rep"]
        if self.is_postgres:
            return self.pick(*forms, f"rep ^@ '{prefix}'", f"starts_with(rep, '{prefix}')",
                             f"starts_with('{rep}+', rep)", f"rep = '{rep}'::varchar")
        return self.pick(*forms, f"rep GLOB '{prefix}*'", f"rep GLOB '{prefix}[+0]*'", "rep = 0",
                         "rep = 1212", f"rep IN (1212, 2012, '{rep}')")

    def expression(self, column):
        """The value of a column of t, which SQLite may no longer take for a column."""
        return self.pick(column, column, f"coalesce({column}, NULL)", f"(SELECT {column})")

    def comparison(self, other=None):
        column = self.pick(*self.columns)
        relation = self.pick("=", "=", "<", "<=", ">", ">=", "<>")
        if other:
            sides = [f"s.{column}", self.expression(f"{other}.x_{column}")]
            return f" {'=' if column == 'rep' else relation} ".join(self.random.sample(sides, 2))
        if column == "rep":
            return self.text_condition()
        kind = self.random.randrange(9)
        if kind == 0:
            return f"s.{column} BETWEEN {self.operand(column)} AND {self.operand(column)}"
        if kind < 3:
            members = [self.operand(column) for _ in range(self.random.randrange(1, 5))]
            return f"s.{column} IN ({', '.join(members + members[:self.pick(0, 1)])})"
        if kind == 3:
            return f"{self.operand(column)} {relation} s.{column}"
        if kind == 4 and self.is_postgres:
            members = ", ".join(self.integer(column) for _ in range(self.random.randrange(3)))
            return f"s.{column} {relation} {self.pick('ANY', 'ALL')} (ARRAY[{members}]::numeric[])"
        if kind == 4:
            return f"s.{column} {self.pick('IS', 'IS NOT')} {self.operand(column)}"
        return f"s.{column} {relation} {self.operand(column)}"

    def condition(self, depth=2):
        kind = self.random.random()
        if depth == 0 or kind < 0.45:
            return self.comparison()
        if kind < 0.5:
            return f"NOT ({self.condition(depth - 1)})"
        joiner = "AND" if kind < 0.85 else "OR"
        return f"({self.condition(depth - 1)} {joiner} {self.condition(depth - 1)})"

    def where(self):
        return f" WHERE {self.condition()}" if self.random.random() < 0.8 else ""

    def order(self):
        """A total order, often one that the set can give."""
        first = self.pick([], [], ["weight"] * ("weight" in self.columns), [self.numbers[-1]])
        return " ORDER BY " + ", ".join(f"s.{key}{self.pick('', '', ' DESC', ' DESC NULLS LAST')}"
                                        for key in [*first, self.key])

    def limit(self):
        return self.pick("", " LIMIT 3", " LIMIT 5 OFFSET 2", " LIMIT 1 OFFSET 40", " LIMIT 0")

    def outputs(self):
        return ", ".join(f"s.{c}" for c in self.random.sample(self.columns, self.pick(1, 2)))

    def type_in_table(self, column):
        if column == "rep":
            return "text"
        if self.is_postgres:
            return "numeric" if column == "n" else self.pick("numeric", "bigint", "int", "float8")
        return "COLLATE bignum" if column == "n" else self.pick("", "INTEGER")

    def table(self):
        """The columns of t, and its rows."""
        def cell(column):
            value = f"'{self.sample(column)}'" if column == "rep" else self.integer(column)
            return self.pick("NULL", *[value] * 6)

        return ("id integer, " + ", ".join(f"x_{c} {self.type_in_table(c)}" for c in self.columns),
                ", ".join(f"({k}, {', '.join(map(cell, self.columns))})" for k in range(7)))

    def join(self):
        kind = self.pick("JOIN", "JOIN", "LEFT JOIN", "LEFT JOIN",
                         *["RIGHT JOIN", "FULL JOIN"] * self.has_all_joins)
        on = f"s.{self.key} = t.x_{self.key}" if kind == "FULL JOIN" else self.comparison("t")
        on += self.pick("", "", f" AND {self.comparison('t')}", f" AND {self.comparison()}")
        left, right = self.pick(("t", "{set} s"), ("{set} s", "t"))
        third = f" {self.pick('JOIN', 'LEFT JOIN')} t u ON {self.comparison('u')}"
        return f"SELECT t.id, {self.outputs()} FROM {left} {kind} {right} ON {on}" \
               f"{self.pick('', '', third)}{self.pick('', self.where())}"

    def view(self):
        """A view v that computes the numbers of t."""
        columns = [self.pick(f"stern_integer(x_{c}) AS x_{c}", f"x_{c}") for c in self.numbers]
        return f"CREATE VIEW v AS SELECT id, {', '.join(columns)} FROM t"

    def query_on_view(self):
        """A query that reads v before the set, so that each comparison is pushed down. The stored
        copy needs {by_value}, because in SQLite a view's computed column compares by its bytes."""
        def comparison():
            column = self.pick(*self.numbers)
            sides = [f"s.{column}{{by_value}}", self.expression(f"v.x_{column}")]
            relation = self.pick("=", "<", "<=", ">", ">=")
            return f" {relation} ".join(self.random.sample(sides, 2))

        on = " AND ".join(comparison() for _ in range(self.pick(1, 1, 2)))
        return self.pick(f"SELECT id, {self.outputs()} FROM v CROSS JOIN {{set}} s WHERE {on}",
                         f"SELECT id, {self.outputs()} FROM v LEFT JOIN {{set}} s ON {on}",
                         f"SELECT id, (SELECT count(*) FROM {{set}} s WHERE {on}) FROM v")

    def query_with_rescans(self):
        """A query that looks the set up many times by equalities with t, which should be long."""
        def equality():
            column = self.pick(*self.numbers)
            sides = [f"s.{column}", self.expression(f"t.x_{column}")]
            return " = ".join(self.random.sample(sides, 2))

        on = self.pick(equality(), equality(), f"({equality()} OR {equality()})")
        on += self.pick("", "", f" AND {equality()}", f" AND {self.comparison('t')}",
                        f" AND {self.comparison()}", f" AND {self.condition(1)}")
        join = self.pick("JOIN", "CROSS JOIN", "LEFT JOIN", *["FULL JOIN"] * self.has_all_joins)
        first, second = self.pick(*self.numbers), self.pick(*self.numbers)
        return self.pick(
            f"SELECT id, s.* FROM t {join} {{set}} s ON {on}",
            f"SELECT id, {self.outputs()} FROM {{set}} s JOIN t ON {on}",
            f"SELECT id FROM t WHERE {self.pick('', 'NOT ')}EXISTS "
            f"(SELECT 1 FROM {{set}} s WHERE {on})",
            f"SELECT id, (SELECT s.{first} FROM {{set}} s WHERE {on}{self.order()} LIMIT 1) FROM t",
            f"SELECT s.*, z.* FROM {{set}} z JOIN {{set}} s ON s.{first} = z.{first}{self.where()}"
            if self.numbers == self.columns else f"SELECT s.* FROM t, {{set}} s WHERE {on}",
            f"SELECT s.* FROM {{set}} s WHERE (s.{first}, s.{second}) IN "
            f"(SELECT x_{first}, x_{second} FROM t)")

    def query(self):
        """A query, and whether its rows have a fixed order."""
        kind = self.random.randrange(12)
        number = self.pick(*self.numbers)
        direction = self.pick("", " DESC")
        if kind < 4:
            return f"SELECT {self.outputs()} FROM {{set}} s{self.where()}{self.order()}" \
                   f"{self.limit()}", True
        if kind < 7:
            return self.join(), False
        if kind == 7:
            operation = self.pick("UNION", "UNION ALL", "EXCEPT", "INTERSECT")
            sides = [f"SELECT s.{number} FROM {{set}} s{self.where()}" for _ in range(2)]
            return f"{sides[0]} {operation} {sides[1]} ORDER BY 1{direction}{self.limit()}", True
        if kind == 8:
            return self.pick(
                f"SELECT DISTINCT s.{number} FROM {{set}} s{self.where()}",
                f"SELECT s.{number}, count(*) FROM {{set}} s{self.where()} GROUP BY 1",
                f"SELECT {self.pick('min', 'max')}(s.{number}) FROM {{set}} s{self.where()}",
                f"SELECT count(*) FROM {{set}} s{self.where()}"), False
        if kind == 9:
            inner = f"FROM {{set}} s WHERE {self.comparison('t')} AND {self.condition(1)}"
            return self.pick(
                f"SELECT id FROM t WHERE {self.pick('', 'NOT ')}EXISTS (SELECT 1 {inner})",
                f"SELECT id, (SELECT s.{number} {inner}{self.order()} LIMIT 1) FROM t",
                f"SELECT id FROM t WHERE x_{number} IN (SELECT s.{number} FROM {{set}} s"
                f"{self.where()})",
                f"SELECT {self.outputs()} FROM {{set}} s WHERE s.{number} IN "
                f"(SELECT x_{number} FROM t)"), False
        if kind == 10:
            return f"SELECT s.{self.key} FROM (SELECT * FROM {{set}} a UNION ALL SELECT * FROM " \
                   f"{{set}} b) s{self.where()} ORDER BY 1{direction}", True
        whole = "s::text" if self.is_postgres else "s.*"
        return f"SELECT {whole} FROM {{set}} s{self.where()}{self.order()}", True


class StoredCopies:
    def each_generator(self, seed, sources=SOURCES):
        for source in sources:
            generator = Generator(self.host, source, f"{seed} {source}")
            columns, rows = generator.table()
            for relation in "VIEW IF EXISTS v", "TABLE IF EXISTS copy", "TABLE IF EXISTS t":
                self.host.rows(f"DROP {relation}")
            if self.host.name == "postgres":
                self.host.rows(f"SET jit = off; CREATE TABLE copy AS SELECT * FROM {source}")
            else:
                self.host.rows("CREATE TABLE copy ({})".format(", ".join(
                    f"{c} {SQLITE_TYPES.get(c, 'COLLATE bignum')}" for c in generator.columns)))
                self.host.rows(f"INSERT INTO copy SELECT * FROM {source}")
            self.host.rows(f"CREATE TABLE t ({columns})")
            self.host.rows(f"INSERT INTO t VALUES {rows}")
            yield source, generator

    def agree(self, source, template, is_ordered, run):
        collate = " COLLATE bignum" if self.host.name == "sqlite" else ""
        ours = run(template.replace("{set}", source).replace("{by_value}", ""))
        stored = run(template.replace("{set}", "copy").replace("{by_value}", collate))
        if not is_ordered:
            ours, stored = collections.Counter(ours), collections.Counter(stored)
        self.assertTrue(ours == stored, f"{template.replace('{set}', source)}\n{ours}\n{stored}")
        return bool(stored)


class RandomQueries(StoredCopies):
    def test_random_queries_agree_with_a_stored_copy(self):
        with_rows = 0
        for source, generator in self.each_generator("queries"):
            for turn in range(400):
                if self.host.name == "postgres" and turn % 25 == 0:
                    off = generator.random.sample(PLAN_KINDS, generator.pick(0, 1, 2))
                    for kind in PLAN_KINDS:
                        self.host.rows(f"SET enable_{kind} = {kind not in off}")
                with_rows += self.agree(source, *generator.query(), self.host.rows)
        self.assertGreater(with_rows, 3000)

    def test_comparisons_with_a_view_agree_with_a_stored_copy(self):
        with_rows = 0
        for source, generator in self.each_generator("views"):
            self.host.rows(generator.view())
            for _ in range(40):
                with_rows += self.agree(source, generator.query_on_view(), False, self.host.rows)
        self.assertGreater(with_rows, 600)

    def test_prepared_statements_agree_with_a_stored_copy(self):
        def run(sql):
            rounds = [[value + shift * (value < 2**62) for value in generator.parameters]
                      for shift in (0, 1, -2)]
            if self.host.name == "sqlite":
                return [self.host.rows(sql, *values) for values in rounds]
            types = ", ".join(["numeric"] * len(generator.parameters) + ["integer"])
            self.host.rows("SET plan_cache_mode = force_generic_plan; DEALLOCATE ALL;"
                           f"PREPARE p ({types}) AS {sql}")
            return [self.host.rows(f"EXECUTE p ({', '.join(map(str, values + [0]))})")
                    for values in rounds]

        for source, generator in self.each_generator("prepared"):
            for _ in range(40):
                generator.parameters = []
                self.agree(source, f"SELECT * FROM {{set}} s{generator.where()}{generator.order()}",
                           True, run)

    def test_updates_agree_with_a_stored_copy(self):
        def run(sql):
            for statement in "BEGIN", sql:
                self.host.rows(statement)
            rows = self.host.rows("SELECT * FROM t")
            self.host.rows("ROLLBACK")
            return rows

        self.needs_sqlite("3.33")
        for source, generator in self.each_generator("updates"):
            for _ in range(25):
                key = generator.key
                self.agree(source, f"UPDATE t SET id = -id, x_{key} = s.{key} FROM {{set}} s WHERE "
                           f"s.{key} = t.x_{key} AND {generator.condition(1)}", False, run)
