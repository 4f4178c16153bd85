"""Seeded random joins of two to five relations, which must give what they give on tables that
were filled from the definitions. STERN_JOINS sets how many, and STERN_SEED which."""

import collections
import os
import random
import re

from .. import reference
from ..hosts import QueryError

COUNT = int(os.environ.get("STERN_JOINS", 6000))
SEED = os.environ.get("STERN_SEED", "joins")

# Every integer in a table or a set is below this, and so can be an argument.
ARGUMENTS = range(40)

Set = collections.namedtuple("Set", "call columns rows")
SETS = [
    Set("bsd_reps({}, 5)", ["rep", "weight", "rank"], lambda n: reference.listed_reps(n, 5)),
    Set("bsd_reps({}, 6)", ["rep", "weight", "rank"], lambda n: reference.listed_reps(n, 6)),
    Set("bsd_min_reps({}, 6)", ["rep", "weight", "rank"], lambda n: reference.bsd_min_reps(n, 6)),
    Set("hyperbinary_reps({}, 5)", ["rep", "rank"], lambda n: reference.hyperbinary_reps(n, 5)),
    Set("stern_series({0}, {0} + 4)", ["n", "value"], lambda n: reference.stern_series(n, n + 4)),
    Set("stern_series({}, 7)", ["n", "value"], lambda n: reference.stern_series(n, 7)),
    Set("bsd_sparse({}, 14, 2)", ["n", "weight"], lambda n: reference.bsd_sparse(n, 14, 2)),
]
CONSTANTS = [1, 3, 5, 6, 11]
TYPES = {"rep": "text", "weight": "integer", "rank": "bigint"}

Relation = collections.namedtuple("Relation", "alias numbers texts flags")


def either(ours, stored):
    return f"<<{ours}<|>{stored}>>"


def version_of(template, side):
    return re.sub(r"<<(.*?)<\|>(.*?)>>", lambda found: found[side], template)


def literal(value):
    return "NULL" if value is None else repr(value)


def values(rows):
    return "VALUES " + ", ".join(f"({', '.join(map(literal, row))})" for row in rows)


class Generator:
    def __init__(self, host, seed):
        self.random = random.Random(seed)
        self.is_postgres = host.name == "postgres"
        self.has_all_joins = self.is_postgres or host.version >= (3, 41)
        self.has_update_from = self.is_postgres or host.version >= (3, 33)
        self.reps = [row[0] for kind in SETS if "rep" in kind.columns
                     for n in CONSTANTS for row in kind.rows(n)]
        self.aliases = 0
        self.passed_on = []

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, probability):
        return self.random.random() < probability

    def setup(self):
        """Statements that make the tables, and a view over each set and over its stored form."""
        for k, kind in enumerate(SETS):
            big = "numeric" if self.is_postgres else ""
            columns = ", ".join(f"{c} {TYPES.get(c, big)}" for c in kind.columns)
            yield f"CREATE TABLE stored{k} (argument integer, {columns})"
            yield f"INSERT INTO stored{k} " + values(
                (n, *row) for n in ARGUMENTS for row in kind.rows(n))
            yield f"CREATE INDEX by_argument{k} ON stored{k} (argument)"
            body = f"SELECT {self.computed(kind)} FROM"
            yield f"CREATE VIEW view{k} AS {body} {kind.call.format(5)}"
            yield f"CREATE VIEW stored_view{k} AS {body} stored{k} WHERE argument = 5"
        for k, size in enumerate([1, 3, 4, 6]):
            yield f"CREATE TABLE t{k} (x integer, y {'numeric' if k == 2 else 'bigint'}, rep text)"
            yield f"INSERT INTO t{k} " + values(
                (self.pick(None, *range(7)), self.pick(None, *range(12)), self.pick(*self.reps))
                for _ in range(size))
        yield "CREATE INDEX by_x ON t3 (x)"
        yield "CREATE TABLE written (a integer, b integer)"
        yield from (f"ANALYZE {name}" for name in ["t1", "t3", *map("stored{}".format, range(3))])

    def computed(self, kind):
        """A select list with the set's last column, a number and a condition."""
        last = kind.columns[-1]
        flag = self.own_condition(Relation("", kind.columns[-2:][kind.columns[-2] == "rep":],
                                           ["rep"] * ("rep" in kind.columns), []))
        return f"{last} AS x, {self.pick(f'{last} + 1', f'coalesce({last}, 0)', '2')} AS y, " \
               f"{flag} AS flag"

    def relation(self, visible, least=0, most=1):
        """Its text, its columns, and a condition if it refers to another. The bounds pick
        among tables, from 0 to 0.5, computed columns, and sets, from 0.65 to 1."""
        self.aliases += 1
        alias = f"r{self.aliases}"

        def relation(numbers, texts=(), flags=()):
            return Relation(alias, *([f"{alias}.{c}" for c in part]
                                     for part in (numbers, texts, flags)))

        k = self.random.randrange(len(SETS))
        kind, choice = SETS[k], self.random.uniform(least, most)
        if choice < 0.2:
            return f"t{self.pick(0, 1, 2, 3)} {alias}", relation("xy", ["rep"]), None
        if choice < 0.5:
            rows = [(self.pick(1, 5, 11), self.pick(1, 2)) for _ in range(2)]
            text = self.pick(f"generate_series(1, {self.pick(1, 2, 6, 6)}) {alias}(x)",
                             f"({values(rows)}) {alias}(x, y)") if self.is_postgres else \
                f"(SELECT column1 AS x, column2 AS y FROM ({values(rows)})) {alias}"
            return text, relation("x" if "generate" in text else "xy"), None
        if choice < 0.65:
            n, body = self.pick(*CONSTANTS), f"SELECT {self.computed(kind)} FROM"
            text = self.pick(either(f"view{k}", f"stored_view{k}"), either(
                f"({body} {kind.call.format(n)})", f"({body} stored{k} WHERE argument = {n})"))
            return f"{text} {alias}", relation("xy", flags=["flag"]), None

        columns = relation([c for c in kind.columns if c != "rep"],
                           ["rep"] * ("rep" in kind.columns))
        if visible and self.chance(0.6):
            outer = self.number(visible)
            argument = f"{outer} % 16"
            if self.is_postgres and self.chance(0.4):
                source = either(f"{kind.call.format(argument)} WHERE true",
                                f"stored{k} WHERE argument = {argument}")
                passed = self.pick(outer, self.number(visible))
                own = self.pick("", "", f"AND {kind.columns[-1]} {self.pick('=', '<')} {passed}")
                self.passed_on.append(f"{alias}.x")
                return f"LATERAL (SELECT {passed} AS x, {kind.columns[-1]} AS y " \
                       f"FROM {source} {own}) {alias}", relation("xxy"), "1 = 1"
            return f"{either(kind.call.format(argument), f'stored{k}')} {alias}", columns, \
                either("1 = 1", f"{alias}.argument = {argument}")
        n = self.pick(*CONSTANTS)
        stored = f"(SELECT * FROM stored{k} WHERE argument = {n})"
        return f"{either(kind.call.format(n), stored)} {alias}", columns, None

    def number(self, relations):
        return self.pick(*self.pick(*relations).numbers)

    def own_condition(self, relation):
        """About one relation alone."""
        if relation.flags and self.chance(0.6):
            return self.pick(*relation.flags)
        if relation.texts and self.chance(0.4):
            rep, column = self.pick(*self.reps), relation.texts[0]
            prefix = rep[:self.pick(1, 1, 2, 3)]
            return self.pick(
                f"{column} LIKE '{prefix}%'", f"{column} LIKE '!{prefix}%' ESCAPE '!'",
                f"{column} ^@ '{prefix}'" if self.is_postgres else f"{column} GLOB '{prefix}*'",
                f"{column} LIKE '{prefix}%'", f"{column} IN ('{rep}', '{self.pick(*self.reps)}')")
        unlike = "IS DISTINCT FROM" if self.is_postgres else "IS NOT"
        return f"{self.number([relation])} " + self.pick(
            f"{self.pick('<>', '<>', unlike, '<', '>', '>=', '=')} {self.pick(1, 2, 3, 4)}",
            f"{self.pick('<>', '<=', '>')} {self.pick(1, 2, 3)}", "IN (0, 2, 3, 5)")

    def link(self, these, those):
        """Between a column of these, and one or two of those."""
        one, other = self.pick(*these), self.pick(*those)
        if one.texts and other.texts and self.chance(0.15):
            return f"{one.texts[0]} = {other.texts[0]}"
        column, a, b = self.pick(*one.numbers), self.number(those), self.number(those)
        relation = self.pick("=", "=", "=", "<", "<", "<=", ">", ">=", "<>")
        return self.pick(
            *[f"{column} {relation} {a}"] * 4, f"{a} {relation} {column}",
            f"{column} {relation} {a} + coalesce({b}, 0)", f"{column} + {a} > 3",
            f"{column} BETWEEN {a} AND {b} + 2", f"{column} IN ({a}, {b})",
            f"({column} = {a} OR {column} > {b})")

    def on(self, left, right):
        parts = [self.link(*self.pick((right, left), (right, left), (left, right)))]
        for side in left, right:
            one = self.pick(*side)
            if self.chance(0.7 if one.flags else 0.25):
                parts.insert(self.pick(0, 1), self.own_condition(one))
        return " AND ".join(parts[:self.pick(1, 3, 3, 3)])

    def joined(self, count, outer, where, may_refer=True):
        """A tree of joins and its relations. Conditions for the WHERE are added to where."""
        text, first, needed = self.relation(outer if may_refer else [],
                                            *self.pick((0, 1), (0, 1), (0.5, 0.65)))
        relations, is_plain = [first], not needed
        where += [needed] * bool(needed)
        while len(relations) < count:
            kind = self.pick("JOIN", "JOIN", "LEFT JOIN", "LEFT JOIN", *["CROSS JOIN"] * may_refer,
                             *["RIGHT JOIN", "FULL JOIN"] * (self.has_all_joins and is_plain
                                                             and self.chance(0.4)))
            keeps_right = kind in ("RIGHT JOIN", "FULL JOIN")
            if count - len(relations) > 1 and self.chance(0.2):
                right, added = self.joined(2, [], where, may_refer=False)
                right, needed = f"({right})", None
            else:
                right, one, needed = self.relation([] if keeps_right else relations + outer)
                added = [one]
            is_plain &= not needed
            on = f"{self.number(relations)} = {self.number(added)}" if kind == "FULL JOIN" \
                else self.on(relations, added)
            on += f" AND {needed}" * bool(needed)
            if kind == "CROSS JOIN":
                is_plain = False
                where.append(on)
                text += f" CROSS JOIN {right}"
            else:
                text += f" {kind} {right} ON {on}"
            relations += added
        return text, relations

    def star(self, count, outer):
        """A few tables, and then a set with a condition for each. It shows only the tables."""
        text, first, _ = self.relation([], 0.15, 0.5)
        tables = [first]
        while len(tables) < count - 1:
            right, one, _ = self.relation([], 0.15, 0.5)
            text += f" CROSS JOIN {right}" if self.chance(0.3 if outer else 0.9) else \
                f" LEFT JOIN {right} ON {self.number(tables)} = {self.number([one])}"
            tables.append(one)
        right, one, needed = self.relation(tables[:1], 0.65)
        where = [needed or "1 = 1"]
        for table in tables[::-1][:self.pick(1, 4, 4, 4)]:
            column, a = one.numbers[-(table is first)], self.number([table])
            relation = self.pick("<", "<", "<", "=", ">=")
            where.append(self.pick(
                *[f"{column} {relation} {a}"] * 2,
                *[f"{column} + {a} > 3"] * 2 * (table is not first),
                f"{one.numbers[-1]} {relation} {self.number(outer or tables)} + coalesce({a}, 0)"))
        return f"FROM {text}, {right} WHERE {' AND '.join(where)}", tables

    def body(self, count, outer):
        """From FROM on, with that many relations in all, and those that it shows."""
        if count > 2 and self.chance(0.35):
            return self.star(count, outer)
        inner = self.pick(0, 0, count - 1, *range(count))
        where = []
        text, relations = self.joined(count - inner, outer, where)
        if outer:
            where.append(self.link(relations, outer + relations[:-1]))
        if len(relations) > 2 and self.chance(0.4):
            where.append(self.link(relations[-1:], relations[:-1]))
        if self.chance(0.3):
            where.append(self.own_condition(self.pick(*relations)))
        if inner:
            where.append(self.subquery(inner, relations + outer))
        return f"FROM {text} WHERE {' AND '.join(where or ['1 = 1'])}", relations

    def subquery(self, count, outer):
        """A semi join, an anti join or a correlated scalar."""
        kind = self.random.randrange(8)
        body, relations = self.body(count, outer if kind < 6 or self.chance(0.3) else [])
        column, negation = self.number(relations), self.pick("", "", "NOT ")
        if kind < 4:
            alternative = f"{self.own_condition(outer[0])} OR " * self.chance(0.25)
            return f"({alternative}{negation}EXISTS (SELECT 1 {body}))"
        if kind < 6:
            return f"(SELECT {self.pick('min', 'max', 'count')}({column}) {body}) " \
                   f"{self.pick('>', '<=')} {self.pick(1, 2, self.number(outer))}"
        return f"{self.number(outer)} {negation}IN (SELECT {column} {body})"

    def grouping_sets(self):
        """These put a subquery's columns in placeholders, which the planner treats specially."""
        body, relations = self.body(self.pick(2, 2, 3, 3, 4), [])
        shown = [c for relation in relations for c in relation.numbers if c in self.passed_on]
        a, b = self.pick(*shown, self.number(relations)), self.number(relations)
        columns = self.pick(a, a, f"{a}, {b}")
        groups = self.pick(*[f"ROLLUP ({columns})"] * 3, f"CUBE ({columns})",
                           f"GROUPING SETS ({columns}, ())", f"{b}, ROLLUP ({a})")
        order = self.pick("", "", f"ORDER BY 1{self.pick('', ' DESC')}, 2 LIMIT 7")
        return f"SELECT {a}, nullif(count(*), 0) {body} GROUP BY {groups} {order}"

    def statements(self):
        """The last is a query, whose rows have a fixed order just if it has an ORDER BY."""
        self.aliases, self.passed_on = 0, []
        if self.is_postgres and self.chance(0.2):
            return [self.grouping_sets()]
        body, relations = self.body(self.pick(3, 4, 4, 4, 5), [])
        a, b = self.number(relations), self.number(relations)
        kind = self.random.randrange(20)
        if kind < 17:
            return [self.pick(
                f"SELECT count(*) {body}", f"SELECT {a}, {b} {body}", f"SELECT {a}, {b} {body}",
                f"SELECT {a}, count(*) {body} GROUP BY 1", f"SELECT min({a}) {body}",
                f"SELECT {a}, {b} {body} ORDER BY 1{self.pick('', ' DESC')}, 2 LIMIT 7")]
        writes = [f"INSERT INTO written SELECT {a}, {b} {body}",
                  f"DELETE FROM written WHERE a IN (SELECT {a} {body})"]
        if self.has_update_from:
            writes.append(f"UPDATE written SET b = 1 {body} AND written.a = {a}")
        return ["DELETE FROM written", "INSERT INTO written " + values((k, 0) for k in range(6)),
                self.pick(*writes), "SELECT * FROM written"]


class RandomJoins:
    def test_random_joins_agree_with_the_definitions(self):
        generator = Generator(self.host, SEED)
        for sql in generator.setup():
            self.host.rows(sql)
        settings = []
        if self.host.name == "postgres":
            self.host.rows("SET jit = off")
            settings = [name for name, in self.host.rows(
                "SELECT name FROM pg_settings WHERE name LIKE 'enable%' AND setting = 'on'")]

        def answer(statements, side):
            try:
                rows = [self.host.rows(version_of(sql, side)) for sql in statements][-1]
            except QueryError as error:
                # SQLite 3.50.4 refuses some valid nested joins after a RIGHT JOIN, on ordinary
                # tables too. The query on sets must then be refused in the same way.
                if "ON clause references tables to its right" not in str(error):
                    raise AssertionError(version_of(f"{error}: {statements}", side)) from None
                refusals.append(statements)
                return [str(error)]
            return rows if "ORDER BY" in statements[-1] else collections.Counter(rows)

        wrong, refusals, with_rows, off = [], [], 0, []
        for turn in range(COUNT):
            if settings and turn % 10 == 0:
                off = generator.random.sample(settings, generator.pick(0, 0, 2, 5, 9))
                self.host.rows("; ".join(f"SET {name} = {name not in off}" for name in settings))
            while "<<" not in "".join(statements := generator.statements()):
                pass
            ours, stored = answer(statements, 1), answer(statements, 2)
            with_rows += not set(stored) <= {(0,), (None,), (None, None)}
            if ours != stored:
                wrong.append(f"{version_of('; '.join(statements), 1)}\n{off}\n{ours}\n{stored}")
        if wrong:
            self.fail(f"{len(wrong)} of {COUNT} are wrong, such as\n{min(wrong, key=len)}")
        self.assertGreater(with_rows, COUNT // 3)
        self.assertLessEqual(len(refusals), COUNT // 100)
