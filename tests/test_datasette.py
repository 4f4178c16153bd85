"""Follows the manual's recipe for Datasette, whose option --get renders a page without a port."""

import html
import os
import re
import shlex
import shutil

from . import reference
from .case import Case
from .hosts import sqlite_shell
from .needs import requires
from .tools import BUILD, ROOT, run

PAGE = (ROOT / "docs/drivers.md").read_text().partition("\n## Datasette\n")[2]
DATASETTE = os.environ.get("STERN_DATASETTE") or shutil.which("datasette")


def block(label):
    """Returns the section's first block that has this label."""
    return re.search(rf"(?ms)^```{label}\n(.*?)^```$", PAGE)[1]


def with_terms(indexes):
    return [(n, reference.stern(n)) for n in indexes]


@requires("datasette")
class Datasette(Case):
    def setUp(self):
        self.needs(DATASETTE, "Datasette")
        self.directory = self.scratch()
        (self.directory / "build").symlink_to(BUILD)
        sqlite_shell(block("sql sqlite"), cwd=self.directory)

    def rows_on(self, path, command=block("sh")):
        """Returns the index and the term in each row of the HTML table on that page."""
        program, *arguments = shlex.split(command)
        self.assertEqual(program, "datasette")
        page = run([DATASETTE, *arguments, "--get", path], cwd=self.directory)
        cells = [int(html.unescape(text))
                 for text in re.findall(r'<td class="col-(?:n|term|value) [^>]*>([^<]*)', page)]
        return list(zip(cells[::2], cells[1::2]))

    def test_each_suggested_page(self):
        expected = [[999, 2**70 + 1, 10**22], [999], [10**22], range(2**70, 2**70 + 100)]
        paths = re.findall(r"(?m)^\| `(/.*?)` \|", PAGE)
        self.assertEqual(list(map(self.rows_on, paths)), list(map(with_terms, expected)))

    def test_a_huge_view_fails_while_facets_are_suggested(self):
        with self.assertRaisesRegex(AssertionError, "SQL query took too long"):
            self.rows_on("/numbers/sequence", block("sh").replace("facets off", "facets on"))

    def test_its_own_filter_fails_above_64_bits(self):
        self.assertEqual(self.rows_on("/numbers/scalars?n__lt=1000"), with_terms([999]))
        with self.assertRaisesRegex(AssertionError, "too large to convert"):
            self.rows_on(f"/numbers/scalars?n__lt={2**64}")
