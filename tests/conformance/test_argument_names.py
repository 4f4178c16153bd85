"""An error about a 64-bit argument calls it by its own name."""

from ..case import OnPostgres, OnSQLite
from ..needs import requires

CALLS = {
    "bsd_round(5, {})": "k",
    "* FROM bsd_sparse(5, 7, {})": "k",
    "bsd_wnaf(5, {})": "w",
    "bsd_booth(5, {})": "w",
    "bsd_radix_value('+', {})": "w",
    "bsd_count(5, {})": "i",
}


class ArgumentNames:
    def test_a_negative_argument(self):
        for call, name in CALLS.items():
            with self.subTest(call), self.refused(f": {name} must ", "22023") as caught:
                self.host.rows("SELECT " + call.format(-1))
            self.assertNotIn("width", str(caught.exception))


@requires("every_machine")
class SQLiteCasesOfNames(ArgumentNames, OnSQLite):
    def test_an_argument_past_64_bits(self):
        """In PostgreSQL these arguments are bigint, so the server refuses the value itself."""
        for call, name in CALLS.items():
            with self.subTest(call), self.refused(
                    f": {name} is past the limit: it does not fit a signed 64-bit integer"):
                self.host.rows("SELECT " + call.format("'2^63'"))


class PostgresCasesOfNames(ArgumentNames, OnPostgres):
    pass
