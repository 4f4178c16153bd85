"""Queries that follow the manual's rules are exact, and quoted operands are right or refused."""

import collections

from ..case import OnSQLite
from ..hosts import QueryError
from .exact_queries import Generator, is_answer


class Rules(OnSQLite):
    def queries(self, quotes):
        for seed in range(120):
            generator = Generator(seed, self.host.version, quotes)
            for sql in generator.setup:
                self.host.rows(sql)
            for _ in range(50):
                yield generator.query()

    def test_a_query_that_follows_the_rules_is_exact(self):
        with_rows = 0
        for query in self.queries(quotes=False):
            rows = self.host.rows(query.sql)
            self.assertTrue(is_answer(query, rows), f"{query}\n{rows}")
            with_rows += bool(rows)
        self.assertGreater(with_rows, 3000)

    def test_a_quoted_operand_gives_the_right_answer_or_an_error(self):
        outcomes = collections.Counter()
        for query in self.queries(quotes=True):
            try:
                rows = self.host.rows(query.sql)
            except QueryError as error:
                self.assertIn("write stern_integer('", str(error), query.sql)
                outcomes["refused"] += 1
            else:
                self.assertTrue(is_answer(query, rows), f"{query}\n{rows}")
                outcomes["answered"] += 1
        self.assertGreater(outcomes["refused"], 300)
        self.assertGreater(outcomes["answered"], 4000)
