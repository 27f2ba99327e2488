"""What docs/recipes.md claims beyond the output of its examples."""

import re
import tempfile
import unittest
from contextlib import closing
from pathlib import Path

from support import ROOT, connect, run_shell

PAGE = (ROOT / "docs/recipes.md").read_text(encoding="utf-8")
STATEMENT = (ROOT / "docs/examples/statement.csv").read_text(encoding="utf-8")


def scripts(heading):
    section = PAGE.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    blocks = re.findall(r"(?ms)^```sql\n(.*?)^```$", section)
    return [re.sub(r"(?m)(^| +)-- .*", "", block) for block in blocks]


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)


class Columns(InFolder):
    def without_extension(self, script):
        return run_shell(script, self.folder / "shop.db", load=False)

    def test_the_blob_schema_needs_no_extension(self):
        run_shell(scripts("Choosing a column")[0], self.folder / "shop.db")
        query = "SELECT name FROM account ORDER BY balance DESC; PRAGMA integrity_check;"
        self.assertEqual(self.without_extension(f"VACUUM; {query}"), "bob\nann\nok\n")
        restored = run_shell(self.without_extension(".dump") + query, load=False)
        self.assertEqual(restored, "bob\nann\nok\n")

    def test_either_schema_keeps_the_wrong_type_out(self):
        for script, update in zip(scripts("Choosing a column"), (
                "UPDATE account SET balance = '5';", "UPDATE stock SET price = rat(5);")):
            self.assertRegex(run_shell(script + update), "Error: .*(typeof|cannot store BLOB).*\n$")

    def test_the_text_schema_can_only_be_read_without_it(self):
        run_shell(scripts("Choosing a column")[1], self.folder / "shop.db")
        self.assertEqual(self.without_extension("SELECT * FROM stock;"), "101\n10.5\n1.(3)\n")
        for statement in ("VACUUM;", "SELECT max(price) FROM stock;", "UPDATE stock SET price=1;"):
            self.assertRegex(self.without_extension(statement), "^Error: .*(rational|rat_try)")


class Traps(unittest.TestCase):
    def test_each_way_gives_what_the_page_says(self):
        row = "SELECT rat('-19.99') AS x, rat(7) AS credit, NULL AS debit"
        with closing(connect()) as db:
            for right, value, wrong, misread in [
                    ("rat_mul(x, 2)", "-39.98", "rat_text(x) * 2", "-3998"),
                    ("rat_sum('a - b', ifnull(credit, 0), ifnull(debit, 0))", "7",
                     "rat_sum('a - b', credit, debit)", None)]:
                self.assertRegex(PAGE, f"`{re.escape(right)}`.* \\| .*`{re.escape(wrong)}`")
                query = f"SELECT rat_decimal({right}), rat_decimal({wrong}) FROM ({row})"
                self.assertEqual(db.execute(query).fetchone(), (value, misread))
                self.assertEqual(db.execute("SELECT * FROM rat_check(?)", [query]).fetchall(), [])


class InternalRate(unittest.TestCase):
    def rate(self, flows):
        setup, _, search = scripts("Present value and the internal rate of return")[0].rpartition(
            "\nWITH")
        with closing(connect()) as db:
            db.executescript(setup + "DELETE FROM flow")
            db.executemany("INSERT INTO flow VALUES (?, rat(?))", flows)
            return db.execute("WITH" + search).fetchone()[0]

    def test_other_flows(self):
        for income, rate in [(121, "0.10000000"), (25, "-0.50000000"), (100, "0.00000000"),
                             (10**4, "3.00000000"), (0, "-1.00000000")]:
            self.assertEqual(self.rate([(0, -100), (730, income)]), rate)


class Statement(InFolder):
    WHOLE, NOTHING = "6|41.30\n", "1|500.00\n"

    def imported(self, text, encoding="utf-8", command=".import --csv"):
        (self.folder / "bank.csv").write_bytes(text.encode(encoding))
        recipe = scripts("Importing a bank statement")[1]
        return run_shell(f"{command} bank.csv imported\n.mode list\n{recipe}", cwd=self.folder)

    def test_other_ways_to_save_it(self):
        american = STATEMENT.translate(str.maketrans(",.", ";,"))
        american = re.sub(r'"[^"]*"', lambda cell: cell[0].replace(";", "."), american)
        for text, options in [
                (STATEMENT.replace("\n", "\r\n"), dict(encoding="utf-8-sig")),
                ("Account 17\n\n" + STATEMENT, dict(command=".import --csv --skip 2")),
                (american, dict(command=".mode csv\n.separator ;\n.import"))]:
            self.assertEqual(self.imported(text, **options), self.WHOLE)
        self.assertTrue(self.imported(STATEMENT + " \n\n,,,,\n").endswith(self.WHOLE))

    def test_a_misread_file_stores_nothing(self):
        lines = STATEMENT.splitlines(True)
        for cause, text, encoding in [
                ("no such column", STATEMENT, "utf-16"),
                ("no such column", STATEMENT.replace("\n", "\r"), "utf-8"),
                ("no such column", STATEMENT.replace(",", ";"), "utf-8"),
                ("no such column", "Account 17\n" + STATEMENT, "utf-8"),
                ("not valid UTF-8", STATEMENT, "cp1252"),
                ("does not add up", STATEMENT.replace('"7,80"', "7,80"), "utf-8"),
                ("does not add up", STATEMENT.replace('"41,30 €"', "41,30 €"), "utf-8"),
                ("does not add up", STATEMENT.replace("1.250", "-1.250"), "utf-8"),
                ("does not add up", STATEMENT + 'Total,,"3.657,80","3.199,10",\n', "utf-8"),
                ("does not add up", "".join(lines[:2] + lines[3:]), "utf-8"),
                ("cells disagree", STATEMENT.replace('"7,80"', "7.80"), "utf-8")]:
            output = self.imported(text, encoding)
            self.assertRegex(output, f"Error: .*{cause}")
            self.assertTrue(output.endswith(self.NOTHING), output)
