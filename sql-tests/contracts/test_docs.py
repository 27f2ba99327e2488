"""Holds README.md and docs/*.md to what the extension does.

Every block marked sql is run by the sqlite3 shell: one fresh database per page, blocks in order,
NULL shown as NULL. Its `--` comments, after a statement or below it, are the whole expected
output; remarks go in /* */. A block marked `csv NAME` is a file for the page's SQL to read.
There is no way to skip a block, and SQL that is set out in any other way fails the page.

A reference entry is a table row that starts with a signature, under the heading Signature.
"""

import re
import sqlite3
import tempfile
import unittest
from collections import defaultdict, namedtuple
from contextlib import closing
from pathlib import Path

from support import BUILD, ROOT, connect, run_shell

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TABLES = [ROOT / "docs/tables.md", ROOT / "docs/checker.md"]

# Programs in these have SQL in their strings, and sql-tests/hosts/ is the place to run them.
HOST_LANGUAGES = {"c", "python", "js", "javascript"}

FENCE = re.compile(r"^( *)(```+|~~~+)(.*)\n((?s:.*?))^\1\2$", re.M)
OUTPUT = re.compile(r"(?:^|(?<=;)) *--(?: |$)")
STATEMENT = (r"^[ >]*(?:sqlite> |\.(?:load|import|read) "
             r"|(?:SELECT|WITH|VALUES|CREATE|INSERT|UPDATE|DELETE|DROP|ALTER|PRAGMA|EXPLAIN) ).*")

Block = namedtuple("Block", "language name line lines")


def read(page):
    return page.read_text(encoding="utf-8")


def prose(text):
    return FENCE.sub("", text)


def blocks(text):
    for fence in FENCE.finditer(text):
        indent, _, label, body = fence.groups()
        language, _, name = label.strip().partition(" ")
        yield Block(language, name, text.count("\n", 0, fence.start(4)) + 1,
                    [line[len(indent):] for line in body.splitlines()])


def examples(text):
    """A script, and what it must print. Both have a mark after each statement, to keep in step."""
    script, expected = [], []
    for block in blocks(text):
        if block.language != "sql":
            continue
        between_statements = True
        for number, line in enumerate(block.lines, block.line):
            code, *output = OUTPUT.split(line, maxsplit=1)
            if code.strip():
                if between_statements:
                    script.append(f".print line {number}:")
                    expected.append(f"line {number}:")
                script.append(code)
                between_statements = code.startswith(".") or code.rstrip().endswith(";")
            expected += output
    return ["".join(line + "\n" for line in lines) for lines in (script, expected)]


def run_examples(text, script=None):
    """Runs in a folder that looks like a built checkout, wherever the build really is."""
    script = script or examples(text)[0]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "build").symlink_to(BUILD)
        Path(folder, "docs").symlink_to(ROOT / "docs")
        for block in blocks(text):
            if block.language == "csv" and block.name:
                Path(folder, block.name).write_text("\n".join(block.lines) + "\n", encoding="utf-8")
        loads_itself = re.search(r"(?m)^\.load ", script)
        return run_shell(".nullvalue NULL\n" + script, cwd=folder, load=not loads_itself)


def stray_sql(text):
    """Lines that look like SQL but would not be run."""
    found = re.findall(STATEMENT, prose(text), re.M)
    found += re.findall(r"(?m)^[ >]*(?:```|~~~).*", prose(text))
    for block in blocks(text):
        if block.language != "sql" and block.language not in HOST_LANGUAGES:
            found += re.findall(STATEMENT, "\n".join(block.lines), re.M | re.I)
    return found


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(read(page)))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    text = re.sub(r"`[^`\n]*`", "", prose(read(page)))
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)", text):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or anchor and anchor not in anchors(target):
            yield link


def signatures(text):
    for table in re.findall(r"(?m)^\| Signature \|.*\n.*\n((?:\|.*\n)+)", text):
        yield from (row.split("|")[1].strip(" `") for row in table.splitlines())


def entries(*pages):
    """The argument counts that pages give for each name, and none for a collation."""
    arities = defaultdict(set)
    for signature in signatures("\n".join(map(read, pages))):
        name, is_call, arguments = signature.partition("(")
        if "..." in arguments:
            arities[name].add(-1)
            continue
        least, most = (len(re.findall(r"\w+", part))
                       for part in (arguments.partition("[")[0], arguments))
        arities[name].update(range(least, most + 1) if is_call else ())
    return dict(arities)


def added_by_loading(query):
    with closing(sqlite3.connect(":memory:")) as before, closing(connect()) as after:
        return set(after.execute(query)) - set(before.execute(query))


def table_columns():
    """The columns of each table, and whether each is hidden."""
    with closing(connect()) as db:
        return {table: dict(db.execute("SELECT name, hidden FROM pragma_table_xinfo(?)", [table]))
                for table, in added_by_loading("SELECT name FROM pragma_module_list")}


def accepts(table, count):
    arguments = ", ".join(["''" if table == "rat_check" else "1"] * count)
    with closing(connect()) as db:
        try:
            db.execute(f"SELECT * FROM {table}({arguments}) LIMIT 1").fetchall()
        except sqlite3.OperationalError:
            return False
    return True


class Pages(unittest.TestCase):
    maxDiff = None

    def for_each_page(self, check):
        for page in PAGES:
            with self.subTest(page.name):
                check(page)

    def test_all_sql_is_run(self):
        self.for_each_page(lambda page: self.assertEqual([], stray_sql(read(page))))

    def test_links_lead_somewhere(self):
        self.for_each_page(lambda page: self.assertEqual([], list(broken_links(page))))

    def test_readme_lists_every_page(self):
        for page in PAGES[1:]:
            self.assertIn(f"| [{page.name}](docs/{page.name}) |", read(PAGES[0]))


def example_test(page):
    return lambda self: self.assertEqual(examples(read(page))[1], run_examples(read(page)))


for page in PAGES:
    setattr(Pages, f"test_examples_in_{page.stem}", example_test(page))


class Reference(unittest.TestCase):
    maxDiff = None

    def test_functions_and_collations_match_their_entries(self):
        registered = defaultdict(set)
        for name, arity in added_by_loading("SELECT name, narg FROM pragma_function_list"):
            registered[name].add(arity)
        for name, in added_by_loading("SELECT name FROM pragma_collation_list"):
            registered[f"COLLATE {name}"] = set()
        self.assertEqual(dict(registered), entries(*set(PAGES) - set(TABLES)))

    def test_tables_match_their_entries(self):
        registered = {table: {n for n in range(sum(columns.values()) + 1) if accepts(table, n)}
                      for table, columns in table_columns().items()}
        self.assertEqual(registered, entries(*TABLES))

    def test_every_column_is_described(self):
        first_cells = " ".join(re.findall(r"(?m)^\|([^|]*)", "\n".join(map(read, TABLES))))
        columns = {column for columns in table_columns().values() for column in columns}
        self.assertEqual(set(), columns - set(re.findall(r"`([\w()]+)`", first_cells)))

    def test_every_entry_has_an_example_in_its_section(self):
        for section in re.split(r"(?m)^##? ", "\n".join(map(read, PAGES))):
            script, _ = examples(section)
            for signature in signatures(section):
                self.assertRegex(script, r"\b" + re.escape("".join(signature.partition("(")[:2])))


class Checker(unittest.TestCase):
    """A mistake on a page must not get past the checks above."""

    def test_wrong_output_is_noticed(self):
        for sql in ["SELECT 1;", "SELECT 1;  -- 2", "SELECT 1;\n-- 1\n-- 1", "SELECT rat('x');",
                    "SELECT 1;\nSELECT 2 WHERE 0;  -- 1"]:
            text = f"```sql\n{sql}\n```\n"
            self.assertNotEqual(examples(text)[1], run_examples(text), sql)

    def test_sql_that_would_not_run_is_noticed(self):
        for text in ["```\nselect 1;\n```\n", "```SQL\nSELECT 1;\n```\n", "    SELECT 1;\n",
                     "```text\nsqlite> .tables\n```\n", "```sql\nselect 1;\n"]:
            self.assertTrue(stray_sql(text), text)
