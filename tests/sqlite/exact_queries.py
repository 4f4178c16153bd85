"""Random queries that follow the rules of docs/sqlite.md, with their answers from Python.

A row is a dictionary from the names of columns to integers, with None for NULL.
"""

import collections
import itertools
import operator
import random

from .. import reference

LEAST_INTEGER = -2**63
LANDMARKS = [4, 2**63, 10**19, 10**20, 2**70]
ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
RELATIONS = {**ORDERINGS, "=": operator.eq, "!=": operator.ne}


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1) if b else None


OPERATORS = {"bignum_add": operator.add, "bignum_sub": operator.sub, "bignum_mul": operator.mul,
             "bignum_div": quotient,
             "bignum_mod": lambda a, b: a - b * quotient(a, b) if b else None}
AGGREGATES = {"bignum_sum": sum, "bignum_min": min, "bignum_max": max, "count": len}

# The member `of` is a function that computes the expression from a row.
Expression = collections.namedtuple("Expression", "sql of has_collation", defaults=[False])
Query = collections.namedtuple("Query", "sql rows is_ordered", defaults=[False])


def column(name, has_collation=True):
    return Expression(name, operator.itemgetter(name), has_collation)


def apply(function, *operands):
    """Returns a function of a row, whose result is NULL if any operand is."""
    def of(row):
        values = [operand.of(row) for operand in operands]
        return None if None in values else function(*values)
    return of


def connect(word, conditions):
    """Joins conditions by AND or OR, in three-valued logic."""
    decisive = word == "OR"

    def of(row):
        values = [condition.of(row) for condition in conditions]
        return decisive if decisive in values else None if None in values else not decisive
    return Expression("({})".format(f" {word} ".join(c.sql for c in conditions)), of)


def aggregate(name, values):
    values = [value for value in values if value is not None]
    return AGGREGATES[name](values) if values or name == "count" else None


def sort_key(value):
    return (value is not None, value or 0)


def groups(rows, key):
    ordered = sorted(rows, key=lambda row: sort_key(key.of(row)))
    return [list(group) for _, group in itertools.groupby(ordered, key.of)]


class Generator:
    """Writes queries on one set s and one table t. The statements in `setup` create the table.

    With `quotes`, a big operand of a set's column is quoted, and not passed to stern_integer. The
    places where the manual says that this can go unnoticed are left out.
    """

    def __init__(self, seed, version, quotes):
        self.random = random.Random(seed)
        self.quotes = quotes
        self.may_quote = True
        self.has_right_joins = version >= (3, 41)
        self.set, self.set_rows = self.make_set()
        self.pool = [value for row in self.set_rows for value in row.values()]
        self.table_rows = [{"t.k": self.pick(None, *[self.number()] * 6)} for _ in range(7)]
        kind, strict = self.pick(("", ""), ("ANY", "STRICT") if version >= (3, 37) else ("", ""))
        values = ", ".join(f"({self.standard(row['t.k'])})" for row in self.table_rows)
        self.setup = ["DROP TABLE IF EXISTS t",
                      f"CREATE TABLE t (k {kind} COLLATE bignum) {strict}",
                      *["CREATE INDEX by_k ON t (k)"] * self.pick(0, 1),
                      f"INSERT INTO t VALUES {values}"]

    def pick(self, *choices):
        return self.random.choice(choices)

    def make_set(self):
        middle = self.pick(*LANDMARKS)
        if self.pick(True, True, False):
            pairs = [(n, reference.stern(n)) for n in range(middle - 4, middle + 5)]
            call = f"stern_series('{middle - 4}', '{middle + 4:#x}')"
        else:
            signs = self.pick([1], [1, 1, -1])
            pairs = [(n, self.pick(*signs) * self.pick(*LANDMARKS) + self.pick(-1, 0, 1))
                     for n in range(middle - 3, middle + 4)]
            call = "oeis_bfile('{}')".format("\n".join(f"{n} {value}" for n, value in pairs))
        return f"{call} s", [{"s.n": n, "s.value": value} for n, value in pairs]

    # ---- Rule 1: standard form ----

    def number(self):
        return self.pick(*self.pool, *LANDMARKS) + self.pick(0, 0, 0, 1, -1)

    def spelling(self, n):
        power = 2**max(n.bit_length() - 1, 0)
        return self.pick(f"'{n:#x}'", f"'{n:,}'", f"'2^{power.bit_length() - 1}{n - power:+}'",
                         f"'{n}'")

    def standard(self, n):
        if n is None:
            return "NULL"
        return f"({n})" if abs(n) < 2**63 else f"stern_integer({self.spelling(n)})"

    def literal(self, may_quote=False):
        n = self.number()
        is_quoted = may_quote and self.quotes and n >= 2**63 and self.may_quote
        return Expression(self.spelling(n) if is_quoted else self.standard(n), lambda row: n)

    # ---- Rule 2: the collation ----

    def for_order(self, operands, rows):
        """Returns the operands as they must be written to be sorted, or compared by their order."""
        if any((operand.of(row) or 0) < LEAST_INTEGER for operand in operands for row in rows):
            return [f"CAST(stern_integer({x.sql}) AS TEXT) COLLATE bignum" if x.sql[0] == "'" else
                    f"CAST({x.sql} AS TEXT) COLLATE bignum" for x in operands]
        first, *others = operands
        return [first.sql + " COLLATE bignum" * (not first.has_collation), *(x.sql for x in others)]

    # ---- Rule 3: arithmetic ----

    def expression(self, columns, depth=2):
        kind = self.random.randrange(8) if depth else 0
        if kind < 5:
            return self.pick(*columns)
        a = self.expression(columns, depth - 1)
        b = self.pick(self.expression(columns, depth - 1), self.literal())
        if kind == 5:
            return Expression(f"coalesce({a.sql}, {b.sql})",
                              lambda row: b.of(row) if a.of(row) is None else a.of(row))
        name = self.pick(*OPERATORS)
        return Expression(f"{name}({a.sql}, {b.sql})", apply(OPERATORS[name], a, b))

    # ---- Conditions ----

    def compare(self, a, relation, b, rows):
        texts = self.for_order([a, b], rows) if relation in ORDERINGS else [a.sql, b.sql]
        return Expression(f" {relation} ".join(texts), apply(RELATIONS[relation], a, b))

    def comparison(self, columns, rows):
        a = self.expression(columns)
        b, c, d, e = (self.literal(a.sql in ("s.n", "s.value")) for _ in range(4))
        kind = self.random.randrange(9)
        if kind == 0:
            return Expression("{} BETWEEN {} AND {}".format(*self.for_order([a, b, c], rows)),
                              apply(lambda x, low, high: low <= x <= high, a, b, c))
        if kind < 3:
            members = [b, c, d, e][:self.pick(1, 2, 3, 4)]
            word = self.pick("IN", "NOT IN")
            # Before 3.38, a member that is listed in two spellings is one of the rare cases.
            members = {member.of(None): member for member in members}
            return Expression(f"{a.sql} {word} ({', '.join(m.sql for m in members.values())})",
                              apply(lambda x: (x in members) == (word == "IN"), a))
        if kind == 3:
            word = self.pick("IS", "IS NOT")
            return Expression(f"{a.sql} {word} {b.sql}",
                              lambda row: (a.of(row) == b.of(row)) == (word == "IS"))
        if kind < 6:
            b = self.expression(columns)
        a, b = self.random.sample([a, b], 2)
        return self.compare(a, self.pick(*RELATIONS), b, rows)

    def condition(self, columns, rows, depth=2):
        kind = self.random.randrange(7) if depth else 0
        if kind < 4:
            return self.comparison(columns, rows)
        a, b = (self.condition(columns, rows, depth - 1) for _ in range(2))
        if kind == 4:
            return Expression(f"NOT ({a.sql})", apply(operator.not_, a))
        return connect("AND" if kind == 5 else "OR", [a, b])

    # ---- Sources: each is a FROM clause, its columns and its rows ----

    def join(self):
        columns = [column("s.n"), column("s.value"), column("t.k")]
        pairs = [{**s, **t} for s in self.set_rows for t in self.table_rows]
        sides = self.random.sample([self.pick(*columns[:2]), columns[2]], 2)
        relation = self.pick("=", "=", "=", *RELATIONS)

        # SQLite may apply a condition on the set's column to the table's column instead.
        self.may_quote &= relation != "="
        on = self.compare(sides[0], relation, sides[1], pairs)
        if self.pick(False, False, True):
            on = connect(self.pick("AND", "AND", "OR"), [on, self.condition(columns, pairs, 1)])

        (left, outer), (right, inner) = self.random.sample(
            [(self.set, self.set_rows), ("t", self.table_rows)], 2)
        kind = self.pick("JOIN", "CROSS JOIN", "LEFT JOIN", *["RIGHT JOIN"] * self.has_right_joins)
        rows = [row for row in pairs if on.of(row)]
        if kind in ("LEFT JOIN", "RIGHT JOIN"):
            kept, other = (outer, inner) if kind == "LEFT JOIN" else (inner, outer)
            rows += [{**dict.fromkeys(other[0]), **row} for row in kept
                     if not any(on.of({**row, **match}) for match in other)]
        return f"{left} {kind} {right} ON {on.sql}", columns, rows

    def subquery(self):
        """The computed column v.x has no collation, but v.y keeps that of its source."""
        source, columns, rows = self.filtered(self.pick(self.join, self.only_set)())
        x, y = self.expression(columns), self.pick(*columns)
        barrier = self.pick("", " LIMIT 999")
        return (f"(SELECT {x.sql} AS x, {y.sql} AS y FROM {source}{barrier}) v",
                [column("v.x", x.has_collation), column("v.y")],
                [{"v.x": x.of(row), "v.y": y.of(row)} for row in rows])

    def only_set(self):
        return self.set, [column("s.n"), column("s.value")], self.set_rows

    def only_table(self):
        return "t", [column("t.k")], self.table_rows

    def filtered(self, source):
        text, columns, rows = source
        if self.pick(True, False, False, False):
            return source
        where = self.condition(columns, rows)
        return f"{text} WHERE {where.sql}", columns, [row for row in rows if where.of(row)]

    def source(self):
        return self.filtered(self.pick(self.only_set, self.only_set, self.join, self.join,
                                       self.only_table, self.subquery)())

    # ---- Queries ----

    def sort(self, keys, source, rows):
        directions = [self.pick("", " DESC") for _ in keys]
        order = ", ".join(self.for_order([key], rows)[0] + direction
                          for key, direction in zip(keys, directions))
        for key, direction in reversed([*zip(keys, directions)]):
            rows = sorted(rows, key=lambda row: sort_key(key.of(row)), reverse=bool(direction))
        limit = self.pick(1, 3, 999, 999)
        return Query(f"SELECT {', '.join(key.sql for key in keys)} FROM {source} "
                     f"ORDER BY {order} LIMIT {limit}",
                     [tuple(key.of(row) for key in keys) for row in rows[:limit]], True)

    def sorting(self):
        source, columns, rows = self.source()
        return self.sort([self.expression(columns) for _ in range(self.pick(1, 2))], source, rows)

    def select_list(self):
        source, columns, rows = self.source()
        test, a = self.condition(columns, rows), self.expression(columns)
        return Query(f"SELECT {test.sql}, CASE WHEN {test.sql} THEN {a.sql} END FROM {source}",
                     [(test.of(row), a.of(row) if test.of(row) else None) for row in rows])

    def totals(self):
        source, columns, rows = self.source()
        name, a = self.pick(*AGGREGATES), self.expression(columns)
        test = self.condition(columns, rows)
        return Query(f"SELECT {name}({a.sql}) FILTER (WHERE {test.sql}), count(DISTINCT {a.sql}) "
                     f"FROM {source}",
                     [(aggregate(name, [a.of(row) for row in rows if test.of(row)]),
                       len({a.of(row) for row in rows} - {None}))])

    def grouping(self):
        source, columns, rows = self.source()
        key, name, a = self.expression(columns), self.pick(*AGGREGATES), self.expression(columns)
        total = f"{name}({a.sql})"
        outputs = [column(total, False), column(key.sql, key.has_collation)]
        rows = [{key.sql: key.of(group[0]), total: aggregate(name, map(a.of, group))}
                for group in groups(rows, key)]

        self.may_quote = False  # SQLite evaluates HAVING after it has read the set.
        having = self.condition(outputs, rows, 1)
        return self.sort(outputs, f"{source} GROUP BY {key.sql} HAVING {having.sql}",
                         [row for row in rows if having.of(row)])

    def window(self):
        source, columns, rows = self.source()
        key, name = self.expression(columns), self.pick(*AGGREGATES)
        unit, before = self.pick(("GROUPS", 1), ("ROWS", 2), ("RANGE", len(rows)))
        start = "UNBOUNDED" if unit == "RANGE" else before

        # ROWS puts equal keys in any order, so there the argument must be the key itself.
        a = key if unit == "ROWS" else self.expression(columns)
        peers = groups(rows, key)
        ranked = [[(row, 1 + sum(map(len, peers[:k]))) for row in group]
                  for k, group in enumerate(peers)]
        steps = [[pair] for group in ranked for pair in group] if unit == "ROWS" else ranked
        return Query(
            f"SELECT {key.sql}, rank() OVER w, {name}({a.sql}) OVER w FROM {source} WINDOW w AS "
            f"(ORDER BY {self.for_order([key], rows)[0]} {unit} {start} PRECEDING)",
            [(key.of(row), rank, aggregate(name, [a.of(member) for frame in
                                                  steps[max(k - before, 0):k + 1]
                                                  for member, _ in frame]))
             for k, step in enumerate(steps) for row, rank in step])

    def compound(self):
        selects, results = [], []
        for _ in range(2):
            source, columns, rows = self.source()
            a = self.expression(columns)
            selects.append(f"SELECT {a.sql} FROM {source}")
            results.append({(a.of(row),) for row in rows})
        word, combine = self.pick(("UNION", set.union), ("INTERSECT", set.intersection),
                                  ("EXCEPT", set.difference))
        return Query(f" {word} ".join(selects), list(combine(*results)))

    def correlated(self):
        columns = [column("s.n"), column("s.value"), column("t.k")]
        pairs = [{**s, **t} for s in self.set_rows for t in self.table_rows]
        is_exists = self.pick(False, True)
        self.may_quote = not is_exists  # EXISTS ends the scan at its first match.
        where = self.condition(columns, pairs)
        (outer, outer_rows, output), (inner, inner_rows, _) = self.random.sample(
            [(self.set, self.set_rows, "s.n"), ("t", self.table_rows, "t.k")], 2)
        counts = [(row[output], sum(bool(where.of({**row, **other})) for other in inner_rows))
                  for row in outer_rows]
        if is_exists:
            return Query(f"SELECT {output} FROM {outer} "
                         f"WHERE EXISTS (SELECT 1 FROM {inner} WHERE {where.sql})",
                         [(value,) for value, count in counts if count])
        return Query(f"SELECT {output}, (SELECT count(*) FROM {inner} WHERE {where.sql}) "
                     f"FROM {outer}", counts)

    def query(self):
        self.may_quote = True
        return self.pick(self.sorting, self.select_list, self.totals, self.grouping, self.window,
                         self.compound, self.correlated)()


def is_answer(query, rows):
    """Returns whether these rows are the query's answer, with every integer in standard form."""
    expected = [tuple(x if x is None or LEAST_INTEGER <= x < 2**63 else str(x) for x in row)
                for row in query.rows]
    if any(isinstance(x, float) for row in rows for x in row):
        return False
    if query.is_ordered:
        return rows == expected
    return collections.Counter(rows) == collections.Counter(expected)
