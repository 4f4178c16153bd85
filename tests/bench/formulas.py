"""stern_evaluate, against pasting each integer into an expression and against PARI/GP."""

from .measure import agree, both_hosts, compare, query, side_by_side
from .speed import Pari, column, create, numbers

BN_FIELD = "36*x^4 + 36*x^3 + 24*x^2 + 6*x + 1"
FORMULA = f"stern_evaluate('{BN_FIELD}', n)"
PASTED = f"stern_integer(replace('{BN_FIELD}', 'x', '(' || n || ')'))"
ROWS = 100_000


def formulas():
    """Time per integer of the polynomial for a BN curve's field size"""
    for host in both_hosts():
        for bits in 63, 256:
            values = numbers(ROWS, bits)
            big_type = "text" if host.name == "sqlite" else "numeric"
            create(host, f"seeds{bits}", big_type if bits > 63 else "bigint", map(str, values))
            pari = Pari(values, "bn_field", "formulas.gp", "apply.gp")
            ours, pasted, loop = (time / ROWS for time in side_by_side(
                *(query(host, f"SELECT count({call}) FROM seeds{bits}")
                  for call in (FORMULA, PASTED)), pari, rounds=5))
            agree(BN_FIELD, pari.answers, *(column(host, f"SELECT {call} FROM seeds{bits}")
                                            for call in (FORMULA, PASTED)))
            compare(host, f"{bits} bits: stern_evaluate / an expression made with replace", ours,
                    pasted, at_most=0.5)
            compare(host, f"{bits} bits: stern_evaluate / PARI/GP", ours, loop, at_most=1)


SECTIONS = [formulas]
