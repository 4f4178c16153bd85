"""bignum_min and bignum_max on more rows than they can remember."""

import re

from ..case import OnSQLite
from ..needs import requires

FRAME_ROWS = 2**20


def numbers(count, formula="n"):
    return f"(SELECT n, {formula} AS x FROM stern_series(0, {count - 1}))"


@requires("time", "one_run")
class LongAggregates(OnSQLite):
    def test_an_ordinary_aggregate_has_bounded_memory(self):
        count = 5 * FRAME_ROWS
        for function, formula, expected in ("min", "n + 7", 7), ("max", "-n", 0):
            output = self.host.shell(
                f".stats on\nSELECT bignum_{function}(x) FROM {numbers(count, formula)};")
            self.assertEqual(int(output.split()[0]), expected)
            self.assertLess(int(re.search(r"Memory Used: .*max (\d+)", output)[1]), 64 * 2**20)

    def test_a_late_value_beats_those_that_were_forgotten(self):
        count = FRAME_ROWS + 9
        self.assertEqual(self.host.value(
            f"SELECT bignum_min(x) FROM {numbers(count, f'(n + 1) % {count} - 5')}"), -5)

    def frames(self, count, formula, rows):
        """Returns how many frames have another minimum than SQLite's own function finds."""
        return self.host.value(
            "SELECT sum(ours IS NOT theirs) FROM (SELECT bignum_min(x) OVER w AS ours, "
            f"min(x) OVER w AS theirs FROM {numbers(count, formula)} "
            f"WINDOW w AS (ORDER BY n ROWS {rows - 1} PRECEDING))")

    def test_a_frame_at_the_limit_moves(self):
        self.assertEqual(self.frames(2 * FRAME_ROWS + 9, "n", FRAME_ROWS), 0)

    def test_a_longer_frame_is_right_or_refused(self):
        count, rows = 2 * FRAME_ROWS + 9, FRAME_ROWS + 2
        self.assertEqual(self.frames(count, f"n % {rows}", rows), 0)
        with self.refused(f"bignum_min: a moving window frame is past the limit of {FRAME_ROWS}"):
            self.frames(count, "n", rows)
