"""Checks the index in docs/functions.md against the page's sections and the SQL scripts."""

import re
from typing import NamedTuple

from .case import Case
from .tools import ROOT, VERSION

PAGE = (ROOT / "docs/functions.md").read_text(encoding="utf-8")

INDEX_ROW = re.compile(r"\| \[`(\w+)\((.*)\)`\]\(#([\w-]+)\)(?: \u2192 `\((.*)\)`)?"
                       r" \| (.+) \|")
DECLARATION = re.compile(r"CREATE (?:OR REPLACE )?FUNCTION (\w+)\(([^)]*)\)\s+"
                         r"RETURNS (?:TABLE \(([^)]*)\))?")


class Entry(NamedTuple):
    """One row of the index. The columns are None unless the function returns a set."""

    name: str
    arguments: str
    anchor: str
    columns: str
    description: str

    def signatures(self):
        """Returns (arguments, columns), with and without the optional argument."""
        required = self.arguments.partition(" [")[0]
        complete = self.arguments.replace(" [", "").replace("]", "")
        return {(names_in(text), names_in(self.columns)) for text in (required, complete)}


def names_in(parameters):
    """Returns the names in a list such as "n, i" or "n numeric, i bigint"."""
    return tuple(re.findall(r"(?:^|,)\s*(\w+)", parameters or ""))


def index():
    """Returns the entries of the index. A row in bold is the title of a group of functions."""
    section = PAGE.partition("\n## Index\n")[2].partition("\n## ")[0]
    _heading, _rule, *rows = re.findall(r"(?m)^\|(?! \*\*).*$", section)
    for row in rows:
        assert INDEX_ROW.fullmatch(row), f"malformed row in the index: {row}"
    return [Entry(*INDEX_ROW.fullmatch(row).groups()) for row in rows]


def declarations():
    """Yields (name, version, signature) for each public function that a script creates."""
    for script in (ROOT / "sql").glob("stern--*.sql"):
        version = script.stem.split("--")[-1]
        for name, arguments, columns in DECLARATION.findall(script.read_text()):
            if not name.startswith("stern_internal_"):
                yield name, version, (names_in(arguments), names_in(columns))


def entries_for_postgres():
    return [entry for entry in index() if not entry.description.endswith("SQLite only.")]


class FunctionIndex(Case):
    def test_it_links_to_every_section_in_order(self):
        sections = [(name, heading.replace(", ", "-"))
                    for heading in re.findall(r"(?m)^### (.*)$", PAGE)
                    for name in heading.split(", ")]
        self.assertEqual([(entry.name, entry.anchor) for entry in index()], sections)

    def test_the_signatures_are_those_of_the_scripts(self):
        declared = {}
        for name, _, signature in declarations():
            declared.setdefault(name, set()).add(signature)
        self.assertEqual({entry.name: entry.signatures() for entry in entries_for_postgres()},
                         declared)

    def test_the_changelog_has_each_version_and_the_functions_that_it_added(self):
        _, *parts = re.split(r"(?m)^## (.*)$", (ROOT / "CHANGELOG.md").read_text(encoding="utf-8"))
        changes = dict(zip(parts[::2], parts[1::2]))
        self.assertEqual(list(changes), sorted({v for _, v, _ in declarations()}, reverse=True))
        self.assertEqual(parts[0], VERSION)
        for entry in entries_for_postgres():
            added = min(version for name, version, _ in declarations() if name == entry.name)
            if added != "1.0":
                self.assertIn(f"`{entry.name}`", changes[added])
