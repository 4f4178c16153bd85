"""The rows of bsd_sparse, against those of stern_series and against PARI/GP."""

from ..tools import run
from .measure import agree, both_hosts, compare, query, side_by_side
from .speed import HERE, Outside, column, numbers


class NestedLoops(Outside):
    seconds_per_unit = 1e-3

    def __init__(self, t, k):
        self.input = f"measure({t}, {k})\n"

    def output(self):
        return run(["gp", "-qf", "-s", "1G", HERE / "sparse.gp"], input=self.input)


def sparse():
    """Time per row of bsd_sparse, against stern_series and against nested loops in PARI/GP"""
    for host in both_hosts():
        for bits, k, target in (63, 4, 8), (256, 3, 3):
            call = f"bsd_sparse('2^{bits - 1}', '2^{bits}-1', {k})"
            found = column(host, f"SELECT n FROM {call}")
            start = 2**(bits - 1) + numbers(1, bits - 2)[0]
            pari = NestedLoops(bits - 1, k)
            ours, series, loops = (time / len(found) for time in side_by_side(
                *(query(host, f"SELECT count(n) FROM {source}") for source in (
                    call, f"stern_series('{start}', '{start + len(found) - 1}')")),
                pari, rounds=11))
            agree(call, found, pari.answers)
            what = f"{bits} bits, k = {k}, {len(found):,} rows"
            compare(host, f"bsd_sparse / stern_series, {what}", ours, series, at_most=2)
            compare(host, f"PARI/GP / bsd_sparse, {what}", loops, ours, at_least=target)


SECTIONS = [sparse]
