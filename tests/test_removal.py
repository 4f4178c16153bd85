"""Follows the manual's steps for removing the extension, and checks what it says about them."""

import re

from .case import Case
from .hosts import MODULE, sqlite_shell
from .needs import requires
from .tools import ROOT

SECTION = (ROOT / "docs/install.md").read_text().partition("\n## Removing the extension\n")[2]


def setup_and_steps(host):
    return re.search(rf"(?ms)^```sql {host}\n(.*?)^```$", SECTION)[1].split("\n\n")


class Removal(Case):
    @requires("postgres")
    def test_in_postgres_only_cascade_drops_dependent_objects(self):
        host = self.postgres()
        host.rows(setup_and_steps("postgres")[0])
        with self.refused("other objects depend on it", "2BP01"):
            host.rows("DROP EXTENSION stern")
        host.rows("DROP EXTENSION stern CASCADE")
        self.assertEqual(host.rows("SELECT * FROM terms"), [(11,)])
        self.assertIsNone(host.value("SELECT to_regclass('by_naf')"))

    @requires("sqlite")
    def test_in_sqlite_the_database_then_works_without_the_extension(self):
        setup, steps = setup_and_steps("sqlite")
        opening = f".open '{self.scratch() / 'numbers.db'}'\n"
        use = f"{opening}INSERT INTO numbers VALUES (1); VACUUM; SELECT max(n) FROM numbers;"
        loading = f"{opening}.load '{MODULE}'\n"
        sqlite_shell(loading + setup)
        with self.assertRaisesRegex(AssertionError, "no such collation sequence"):
            sqlite_shell(use)
        sqlite_shell(loading + steps)
        self.assertEqual(sqlite_shell(use), f"{2**70}\n")
