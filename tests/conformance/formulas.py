"""stern_evaluate, against Python's fractions."""

import ast
import collections
import operator
import random
from fractions import Fraction

from ..slow_calls import MAX_BITS

MALFORMED = {
    "A product needs its *": ["36x^4", "2(x+1)", "(x+1)(x-1)", "x(x+1)", "(x+1)y", "x y", "x 2",
                              "2\u00d7x"],
    "The only variables are x and y": ["u^2", "36u^4", "xy", "x1", "x_1", "abs(x)", "1ULL", "2n"],
    "no separator, point, suffix or leading zero": ["1_000", "1,000", "1.0", ".5", "2.5e1", "010",
                                                    "00", "0xf_f", "0x", "1e", "1e-3", "01e3"],
    "beside another operator it needs parentheses": ["1 << x - 1", "x % 2 << 1"],
    "A formula has integers, x and y": ["", " ", "x +", "(x", "x)", "x /* 2 */", "x # 2", "x;",
                                        '"x"', "x %% 2", "x\u00b2", "x = 1"],
}

UNDEFINED = {
    "a division by zero": ["x/0", "1/(x-2)", "x//0", "x%0", "0^-1", "(1/2)/0", "0*(1/0)"],
    "an exponent that is not an integer": ["4^(1/x)", "1^(1/3)"],
    "an operand of // or % that is not an integer": ["x/3//1", "1//(1/x)", "1/x%1", "3%(3/x)"],
    "an operand of << that is not an integer": ["(1/x) << 1", "1 << (1/x)"],
    "a negative shift": ["4 << -x"],
}


class Undefined(Exception):
    pass


def on_integers(operation):
    def apply(a, b):
        if a.denominator != 1 or b.denominator != 1:
            raise Undefined
        return Fraction(operation(a.numerator, b.numerator))
    return apply


def power(a, b):
    if b.denominator != 1:
        raise Undefined
    return a**b.numerator


OPERATIONS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul,
              ast.Div: operator.truediv, ast.Pow: power, ast.USub: operator.neg,
              ast.UAdd: operator.pos, ast.FloorDiv: on_integers(operator.floordiv),
              ast.Mod: on_integers(operator.mod), ast.LShift: on_integers(operator.lshift)}


def value_of(node, variables):
    """Evaluates Python's syntax tree, whose operators have the same precedence as ours."""
    if isinstance(node, ast.Constant):
        return Fraction(node.value)
    if isinstance(node, ast.Name):
        return Fraction(variables[node.id.lower()])
    operands = [node.operand] if isinstance(node, ast.UnaryOp) else [node.left, node.right]
    return OPERATIONS[type(node.op)](*(value_of(operand, variables) for operand in operands))


def random_formula(source, depth):
    if depth == 0:
        return source.choice([*"xxXyY123", "6", "0", "0x1e", "0b100", str(6**source.randrange(70))])
    a, b = (random_formula(source, source.randrange(depth)) for _ in range(2))
    return source.choice([f"{a}+{b}", f"{a} - {b}", f"{a}*{b}", f"{a}/{b}", f"({a})/({b})", f"-{a}",
                          f"({a})*({b})", f"{a} % {b}", f"{a}//{b}", f"(({a}) << 70)",
                          f"({a})**{source.choice(['0', '2', '3', '-1', '-2', '(3/2)'])}*1"])


def random_polynomial(source, depth):
    if depth == 0:
        return source.choice([*"xxxx0123", "36", "1000", str(2**62), str(2**63 - 1)])
    a, b = (random_polynomial(source, source.randrange(depth)) for _ in range(2))
    return source.choice([f"{a} + {b}", f"{a} - ({b})", f"({a})*({b})", f"-({a})",
                          f"({a})/{source.choice([2, -3, 6, -1])}",
                          f"({a})**{source.choice([0, 1, 2, 3, 16])}"])


class Formulas:
    def evaluate(self, formula, *variables):
        value = self.host.value(f"SELECT stern_evaluate(?{', ?' * len(variables)})", formula,
                                *map(str, variables))
        return value if value is None else int(value)

    def test_random_formulas(self):
        source, outcomes = random.Random(43), collections.Counter()
        for _ in range(1500):
            formula = random_formula(source, 6)
            x, y = (source.choice([1, -1]) * source.getrandbits(source.choice([2, 4, 64, 700]))
                    for _ in range(2))
            spelling = formula.replace("**", source.choice(["^", "**"]))
            try:
                value = value_of(ast.parse(formula, mode="eval").body, {"x": x, "y": y})
            except (Undefined, ZeroDivisionError):
                outcomes["error"] += 1
                with self.subTest(formula), self.refused("stern_evaluate: formula has", "22023"):
                    self.evaluate(spelling, x, y)
                continue
            outcomes[value.denominator == 1] += 1
            self.assertEqual(self.evaluate(spelling, x, y),
                             value if value.denominator == 1 else None, (formula, x, y))

            # This shows the fraction itself, where the result above is only NULL.
            self.assertEqual(self.evaluate(f"({spelling})*{value.denominator}", x, y),
                             value.numerator, (formula, x, y))
        self.assertGreater(min(outcomes[kind] for kind in ("error", True, False)), 150)

    def test_random_polynomials_on_many_rows(self):
        """After its first row, a polynomial with small coefficients takes a path of its own."""
        source = random.Random(44)
        values = [5, 0, 1, -1, 6, -6, 2**63 - 1, -2**63, 2**64 - 1, -6**99, 2**1024 - 1, -2**1024]
        self.host.rows("CREATE TABLE t (k integer, x text)")
        for row in enumerate(map(str, values)):
            self.host.rows("INSERT INTO t VALUES (?, ?)", *row)
        for _ in range(300):
            formula = random_polynomial(source, 5)
            tree = ast.parse(formula, mode="eval").body
            if abs(value_of(tree, {"x": 2**10})) < 2**1000:
                exact = [value_of(tree, {"x": x}) for x in values]
                self.assertEqual(
                    [value and int(value) for value, in self.host.rows(
                        "SELECT stern_evaluate(?, x) FROM t ORDER BY k", formula)],
                    [value if value.denominator == 1 else None for value in exact], formula)

    def test_a_bad_formula_is_refused_with_its_cause(self):
        for table, sqlstate in (MALFORMED, "22P02"), (UNDEFINED, "22023"):
            for words, formulas in table.items():
                for formula in formulas:
                    with self.subTest(formula), self.refused(words, sqlstate):
                        self.evaluate(formula, 2, 3)
        with self.refused("the variable y, but the call has no third argument", "22P02"):
            self.evaluate("x + 0*y", 2)

    def test_a_query_with_more_formulas_than_are_kept(self):
        self.assertEqual(
            self.host.integers("SELECT stern_evaluate('x*' || (n % 100), n), "
                               "stern_evaluate('x/7*14', n) FROM stern_series(0, 999) ORDER BY n"),
            [(n * (n % 100), 2 * n) for n in range(1000)])

    def test_the_limits_of_a_formula(self):
        top = MAX_BITS - 1
        self.assertEqual(self.evaluate("2^-x * 2^x + 2^x/3 * (3/2^x)", top), 2)
        for formula, limit in (("2^(x+1)", MAX_BITS), ("2^-(x+1)", MAX_BITS), ("9^9^9^9", MAX_BITS),
                               ("2^-x / 2", MAX_BITS), ("2^-x + 1/3", MAX_BITS),
                               ("(1/3)^x", MAX_BITS), ("1e9999999", MAX_BITS),
                               ("x" + "%x" * 1001, 1000), ("(" * 101 + "x" + ")" * 101, 100)):
            with self.subTest(formula[:30]), self.refused(f"past the limit of {limit} ", "54000"):
                self.evaluate(formula, top)
