"""Every example in the docs and in sql/examples, run as a user would run it."""

import hashlib
import os
import re
import sys
from itertools import cycle, islice

from . import reference, transcript
from .case import Case, add_test
from .cluster import shared_cluster
from .conformance.answers import B002487_SHA256
from .conformance.oeis_terms import entry
from .hosts import sqlite_shell
from .needs import requires
from .packages import installed
from .tools import BUILD, ROOT, run

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


# Each sequence has its terms, computed from its definition, and its offset.
SEQUENCES = {"A000040": ([n for n in range(2, 100) if all(n % d for d in range(2, n))], 1),
             "A000045": ([reference.fibonacci_pair(k)[0] for k in range(30)], 0)}
NAMES = "# OEIS\nA000040 The prime numbers.\nA000045 Fibonacci numbers.\n"


# A block with one of these labels shows the output of the previous block, as a client prints it.
TABLE_LABELS = {"text psql", "text sqlite3"}


def labelled_blocks(page):
    return re.findall(r"(?ms)^```([^\n]*)\n(.*?)^```$", page.read_text(encoding="utf-8"))


def each_block(page, *labels):
    """Returns the text of each fenced block that has one of these labels."""
    return [text for label, text in labelled_blocks(page) if label in labels]


def blocks(page, *labels):
    return "".join(each_block(page, *labels))


def recipe(host, words):
    """Returns the one example for this host in docs/datasets.md that has these words."""
    [found] = [text for text in each_block(ROOT / "docs/datasets.md", f"sql {host.name}")
               if words in text]
    return found


def cells_of(table):
    """Returns the heading and the rows of a printed table, with | between their cells."""
    rows = [line.strip("\u2502").replace("\u2502", "|") for line in table.splitlines()
            if not re.fullmatch(r"-+(\+-+)*|[\u250c\u251c\u2514].*|\(\d+ rows?\)", line)]
    return ["|".join(cell.strip() for cell in row.split("|")) for row in rows]


def with_table(host, sql, label, table):
    """Returns a script that prints the query's headings, followed by the lines to expect.

    The output of psql must match exactly. Versions of sqlite3 draw their boxes differently, so only
    its cells are compared.
    """
    if host == "sqlite":
        before, after, lines = ".headers on\n", ".headers off\n", cells_of(table)
    else:
        assert label == "text psql", "an example that runs in PostgreSQL shows the output of psql"
        before, after, lines = "\\a \\t off\n", "\\a \\t on\n", [*table.splitlines(), ""]
    return before + sql + after + "".join(f"--> {line}\n" for line in lines)


def script_of(page, host):
    """Returns all of the page's examples for this host, with their expected output."""
    found = labelled_blocks(page)
    return "".join(with_table(host, text, *following) if following[0] in TABLE_LABELS else text
                   for (label, text), following in zip(found, [*found[1:], ("", "")])
                   if label in ("sql", f"sql {host}"))


def anchors(page):
    return [re.sub(r"[^\w -]", "", heading).replace(" ", "-").lower()
            for heading in re.findall(r"(?m)^#+ (.*)$", page.read_text())]


class Pages(Case):
    """A block labelled "sql" runs on both hosts; "sql sqlite" and "sql postgres" run on one."""

    def workplace(self, save=str.encode):
        """Makes a directory with the files that the pages mention. save encodes the OEIS's."""
        directory = self.scratch()
        (directory / "build").symlink_to(BUILD)
        terms = "".join(f"{n} {reference.stern(n)}\n" for n in range(10001))
        (directory / "b002487.txt").write_text(terms + "\n" * 7)
        (directory / "scalars.csv").write_text(blocks(ROOT / "docs/datasets.md", "csv"))
        (directory / "sql").symlink_to(ROOT / "sql")
        (directory / "names").write_bytes(save(NAMES))
        (directory / "stripped").write_bytes(save("".join(
            ["# OEIS\n", *(f"{name} ,{','.join(map(str, terms[:20]))},\n"
                           for name, (terms, _) in SEQUENCES.items())])))
        (directory / "seq/A000").mkdir(parents=True)
        for name, (terms, offset) in SEQUENCES.items():
            (directory / f"seq/A000/{name}.seq").write_bytes(
                save(entry(name, [terms[:9], terms[9:]], offset)))
        return directory

    def check_output(self, script, output):
        self.assertEqual([line.rstrip() for line in output.splitlines()],
                         transcript.expected_lines(script))

    def check_in_sqlite(self, script):
        setup = ".load build/sqlite/stern\n.nullvalue NULL\n"
        self.check_output(script, sqlite_shell(setup + script, cwd=self.workplace()))

    @requires("postgres")
    def check_in_postgres(self, script):
        cluster = shared_cluster()
        database = cluster.create_database(extension=False)
        user = f"reader_of_{database}"
        cluster.psql(database, f"CREATE ROLE {user} LOGIN; GRANT CREATE ON SCHEMA public TO {user};"
                               f"GRANT CREATE ON DATABASE {database} TO {user}")

        # A page may show how to create the extension after it has already used it.
        create = "CREATE EXTENSION stern;\n"
        script = create + script.replace(create, f"DROP EXTENSION stern;\n{create}")
        self.check_output(script, cluster.psql(database, f"\\pset null NULL\n{script}", user=user,
                                               cwd=self.workplace()))

    def test_no_example_is_left_out(self):
        known = {"sql", "sql sqlite", "sql postgres", "python", "python polars", "c",
                 "js", "sh", "csv", "text", "", *TABLE_LABELS}
        for page in PAGES:
            self.assertLessEqual(set(re.findall(r"(?m)^ *```(.*)$", page.read_text())), known)
            self.assertNotRegex(page.read_text(), r"(?m)^ +```sql")
            labels = [label for label, _ in labelled_blocks(page)]
            for before, label in zip(["", *labels], labels):
                if label in TABLE_LABELS:
                    self.assertIn(before, ("sql", "sql sqlite", "sql postgres"), page.name)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text()):
                target = page.parent / (name or page.name)
                self.assertTrue(target.exists(), f"{page.name}: {name}")
                if anchor:
                    self.assertIn(anchor, anchors(target), f"{page.name}: {name}")

    def recipes(self, host):
        return [recipe(host, words) for words in ("'2, 3, 5'", "entries", "b002487")]

    @requires("sqlite", "postgres")
    def test_a_recipe_fails_if_its_file_is_missing(self):
        for host in self.sqlite(), self.postgres():
            for recipe in self.recipes(host):
                with self.assertRaisesRegex(AssertionError, "cannot stat|No such file"):
                    host.shell(recipe, cwd=self.scratch())

    @requires("sqlite", "postgres")
    def test_the_recipes_pass_the_bytes_whole(self):
        def in_utf16(text):
            return text.encode("utf-16")

        def with_mixed_line_ends(text):
            ends = cycle(["\r\n", "\n", "\r"])
            return "".join(line + next(ends) for line in text.splitlines()).encode()

        def with_a_bad_last_line(text):
            return text.encode() + b"A000001 ,x,\n"

        def run_recipes(host, save):
            directory = self.workplace(save)
            *recipes, _ = self.recipes(host)
            return host.shell("".join(recipes) + "SELECT sum(n * value) FROM entries;",
                              cwd=directory).splitlines()

        expected = ["A000040|The prime numbers.|0|3", "A000045|Fibonacci numbers.|3|3",
                    sum(n * term for pair in SEQUENCES.values() for n, term in enumerate(*pair))]
        for connect in self.sqlite, self.postgres:
            for save in in_utf16, with_mixed_line_ends:
                self.assertEqual(run_recipes(connect(), save), list(map(str, expected)))
            with self.assertRaisesRegex(AssertionError, "line 4 of content"):
                run_recipes(connect(), with_a_bad_last_line)

    @requires("sqlite", "postgres")
    def test_the_recipe_writes_the_official_bfile_and_exact_terms(self):
        for host in self.sqlite(), self.postgres():
            directory = self.scratch()

            def write(source):
                script = recipe(host, "mine.txt").replace("stern_series(0, 10000)", source)
                host.shell(script, cwd=directory)
                return (directory / "mine.txt").read_bytes()

            # The official file ends with seven empty lines.
            content = write("stern_series(0, 10000)")
            self.assertEqual(hashlib.sha256(content + b"\n" * 7).hexdigest(), B002487_SHA256)
            self.assertEqual(host.rows("SELECT * FROM oeis_bfile(?)", content),
                             [(n, reference.stern(n)) for n in range(10001)])

            start = 2**300 // 3
            self.assertEqual(write(f"stern_series('{start}', '{start + 9}')").decode(), "".join(
                f"{n} {reference.stern(n)}\n" for n in range(start, start + 10)))
            self.assertEqual(write(f"oeis_bfile('-1 {-10**40}')"), b"-1 %d\n" % -10**40)
            rounded = "CAST(1e20 AS real)"
            for n, value, words in ((2, rounded, "been rounded"), (2, "NULL", "unknown terms"),
                                    (rounded, 1, "been rounded"), ("NULL", 1, "unknown terms"),
                                    (2.5, 1, "whole number"), ("NULL", "NULL", "unknown terms")):
                with self.assertRaisesRegex(AssertionError, words):
                    write(f"(SELECT 1 AS n, 1 AS value UNION ALL SELECT {n}, {value}) AS bad")
                self.assertEqual((directory / "mine.txt").read_bytes(), b"-1 %d\n" % -10**40)

    def run_program(self, command, program):
        cluster = shared_cluster()
        return run([*command, program], cwd=installed(),
                   env=cluster.environment(cluster.create_database()))

    @requires("postgres", "npm", "tools")
    def test_programs(self):
        for label, command in ("python", [sys.executable, "-c"]), ("js", ["node", "-e"]):
            programs = [text for page in PAGES for text in each_block(page, label)]
            self.assertGreater(len(programs), 1)
            for program in programs:
                self.assertEqual(self.run_program(command, program).splitlines(),
                                 re.findall(r"(?m) --> (.*)$", program), program)

    @requires("postgres", "npm", "tools")
    def test_asyncpg_needs_its_cast(self):
        [program] = [text for text in each_block(ROOT / "docs/drivers.md", "python")
                     if "asyncpg" in text]
        with self.assertRaisesRegex(AssertionError, "expected str, got int"):
            self.run_program([sys.executable, "-c"], program.replace("::numeric", ""))

    @requires("polars", "npm", "tools")
    def test_polars_needs_its_cast(self):
        python = os.environ.get("STERN_POLARS_PYTHON")
        self.needs(python, "a Python with Polars, named in STERN_POLARS_PYTHON")
        [program] = each_block(ROOT / "docs/drivers.md", "python polars")
        self.assertEqual(run([python, "-c", program], cwd=installed()).splitlines(),
                         re.findall(r"(?m) --> (.*)$", program))
        with self.assertRaisesRegex(AssertionError, "could not append value"):
            run([python, "-c", program.replace("CAST(n AS TEXT)", "n")], cwd=installed())

    @requires("tools")
    def test_static_linking(self):
        page, directory = ROOT / "docs/install.md", self.workplace()
        (directory / "sqlite").symlink_to(ROOT / "sqlite")
        (directory / "app.c").write_text(blocks(page, "c"))
        [command] = re.findall(r"(?m)^cc .*$", blocks(page, "sh"))
        self.assertEqual(run(["sh", "-c", f"{command} && ./app"], cwd=directory), "5\n")


for path in PAGES:
    for host, check in ("sqlite", Pages.check_in_sqlite), ("postgres", Pages.check_in_postgres):
        if text := script_of(path, host):
            add_test(Pages, f"{path.stem}_in_{host}", check, text)


def naf_weights(n):
    """Returns the length and the weight of the non-adjacent form, by the textbook loop."""
    digits = []
    while n:
        digits.append(2 - n % 4 if n % 2 else 0)
        n = (n - digits[-1]) // 2
    return len(digits), sum(map(abs, digits))


def curves():
    text = (ROOT / "sql/examples/curves.sql").read_text()
    for name, k in re.findall(r"\('([^']+)', '(-?0x\w+)'\)", text):
        n = abs(int(k, 16))
        width, least = naf_weights(n)
        yield name, width, reference.bsd_count(n, width), least, bin(n).count("1") - least


c = reference.stern
EXAMPLES = {
    "tour": [(5, 5), *reference.bsd_reps(5, 4),
             (reference.bsd_count(reference.SECP256K1_ORDER, 257),),
             *((rep[199:], 100) for rep in islice(
                 reference.search(reference.SECP256K1_ORDER, 257, weights=[100]), 3))],
    "check_bfile": [(11, 6, 5)],
    "records": [(n, c(n)) for n in range(1001) if all(c(m) < c(n) for m in range(n))],
    "rationals": [(n, f"{c(n)}/{c(n + 1)}", n) for n in range(1, 16)],
    "curves": list(curves()),
    "picture": [(line,) for line in (ROOT / "docs/bsd_count.svg").read_text().splitlines()],
}


class Examples(Case):
    @requires("sqlite", "postgres")
    def check(self, path):
        expected = list(map(transcript.render, EXAMPLES[path.stem]))
        for host in self.sqlite(), self.postgres():
            self.assertEqual(host.shell(path.read_text()).splitlines(), expected, host.name)

    def test_the_picture_has_the_right_bars(self):
        bars = re.findall(r'"M(-?\d+) 0V(-\d+)"', (ROOT / "docs/bsd_count.svg").read_text())
        self.assertEqual([(int(x) / 2, int(y) / -7) for x, y in bars],
                         [(n, reference.bsd_count(n, 8)) for n in range(-255, 256)])


for path in (ROOT / "sql/examples").glob("*.sql"):
    add_test(Examples, path.stem, Examples.check, path)
