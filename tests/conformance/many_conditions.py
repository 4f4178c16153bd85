"""Seeded random queries with more conditions than SQLite lets a set take over."""

import collections
import operator
import random

from ..hosts import QueryError
from .random_queries import COLUMNS, SOURCES, SQLITE_TYPES

RELATIONS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
             ">": operator.gt, ">=": operator.ge}
WITH_BIG_VALUES = ["bsd_sparse('-2^70', '2^70', 1)", "stern_series('2^70', '2^70+50')",
                   "oeis_bfile('1 -30000000000000000000\n2 -5\n3 7\n4 90000000000000000000')"]

# SQLite makes two constraints of a BETWEEN, and a set has up to three arguments.
ALWAYS_TAKEN_OVER = (16 - 3) // 2


class Conditions:
    """Makes conditions that one row of a set meets. Each is a column, a text and a Python test."""

    def __init__(self, source, rows, spell):
        self.random, self.rows, self.spell = source, rows, spell
        self.kept = source.choice(rows)
        self.columns = [column for column in self.kept if column != "rep"]

    def near(self, column):
        return int(self.random.choice(self.rows)[column]) + self.random.choice([0, 0, 1, -1, 9, -9])

    def propose(self, column):
        kind = self.random.choice([*RELATIONS, "!=", "!=", "!=", "BETWEEN", "IN"])
        values = [self.near(column) for _ in range(2 if kind == "BETWEEN" else 8)]
        if kind == "IN":  # SQLite before 3.38 repeats a row for each spelling of a member.
            values = list(dict.fromkeys(values))
        texts = [self.spell(column, value) for value in values]
        if kind == "BETWEEN":
            return f"BETWEEN {texts[0]} AND {texts[1]}", lambda x: values[0] <= x <= values[1]
        if kind == "IN":
            return f"IN ({', '.join(texts)})", lambda x: x in values
        return f"{kind} {texts[0]}", lambda x: RELATIONS[kind](x, values[0])

    def one(self):
        while True:
            column = self.random.choice(self.columns)
            text, holds = self.propose(column)
            if holds(int(self.kept[column])):
                return column, text, holds


class ManyConditions:
    def test_long_lists_of_conditions_give_the_right_rows_or_an_error(self):
        source = random.Random(33)
        outcomes = collections.Counter()

        def spell(column, value):
            if self.host.name == "postgres" or column in SQLITE_TYPES:
                return str(value)
            if source.random() < share_in_hex:
                return f"'{value:#x}'"
            return str(value) if abs(value) < 2**63 else f"'{value}'"

        for call in SOURCES + WITH_BIG_VALUES * 5:
            names = COLUMNS[call.split("(")[0]]
            rows = [dict(zip(names, row)) for row in self.host.rows(f"SELECT * FROM {call}")]
            for _ in range(25 if rows else 0):
                share_in_hex = source.choice([0, 0, 0.05, 0.5])
                maker = Conditions(source, rows, spell)
                conditions = [maker.one() for _ in range(source.choice([6, 11, 14, 17, 25, 45]))]
                sql = f"SELECT * FROM {call} WHERE " + " AND ".join(
                    f'"{column}" {text}' for column, text, _ in conditions)
                try:
                    found = self.host.rows(sql)
                except QueryError as error:
                    if "too many conditions" in str(error):
                        self.assertGreater(len(conditions), ALWAYS_TAKEN_OVER, sql)
                    else:
                        self.assertRegex(str(error), r"write stern_integer\('-?0x", sql)
                    outcomes["refused"] += 1
                    continue
                outcomes["answered"] += 1
                self.assertCountEqual(found, [
                    tuple(row.values()) for row in rows
                    if all(holds(int(row[column])) for column, _, holds in conditions)], sql)
        self.assertGreater(outcomes["answered"], 2 * outcomes["refused"])
