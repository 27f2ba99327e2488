"""CSV files through the shell's .import: the right total, or an error that names the cause."""

import csv
import io
import tempfile
import unittest
from decimal import Decimal
from pathlib import Path

from support import ROOT, run_shell

AMOUNTS = [Decimal(text) for text in [
    "1250000.10", "-3.20", "1999.99", "-0.35", "-1249500.00", "0.00", "1250.00", "19.00",
    "98765432109876543210.05"]]
TOTAL = f"{sum(AMOUNTS)}\n"
EXAMPLES = ROOT / "docs" / "examples"


def written(group="", mark=".", positive="{}", negative="-{}", places=True):
    """The amounts as a spreadsheet's number format shows them."""
    def write(amount):
        digits = f"{abs(amount):,}" if places else f"{abs(amount):,}".removesuffix(".00")
        digits = digits.translate({ord(","): group, ord("."): mark})
        return (negative if amount < 0 else positive).format(digits)
    return [write(amount) for amount in AMOUNTS]


def csv_text(cells, **dialect):
    out = io.StringIO()
    rows = [("amount", "item")] + [(cell, 'Café, "Zürich"; b') for cell in cells]
    csv.writer(out, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return out.getvalue()


def total(text, value="rat_parse(amount)", separator=",", encoding="utf-8", setup=""):
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "ledger.csv").write_bytes(text.encode(encoding))
        return run_shell(f"{setup}\n.mode csv\n.separator \"{separator}\"\n"
                         ".import ledger.csv ledger\n.mode list\n"
                         f"SELECT rat_decimal(rat_sum({value}), 2) FROM ledger;\n", cwd=folder)


FORMATS = {
    "plain": {},
    "signed": dict(positive="+{}"),
    "padded": dict(positive="  {} ", negative=" -{}\t"),
    "typographic minus": dict(negative="\u2212{}"),
    "American": dict(group=",", positive="${}", negative="-${}"),
    "accounting": dict(group=",", positive=" $ {} ", negative=" $ ({})"),
    "British": dict(group=",", positive="£{}", negative="(£{})"),
    "Swiss": dict(group="’"),
    "Swiss, typed": dict(group="'"),
    "decimal comma": dict(mark=","),
    "German": dict(group=".", mark=",", positive="{} €", negative="-{} €"),
    "Dutch": dict(group=".", mark=",", positive="€ {}", negative="€ {}-"),
    "Brazilian": dict(group=".", mark=",", positive="R$\xa0{}", negative="-R$\xa0{}"),
    "French": dict(group="\u202f", mark=",", positive="{}\xa0€", negative="-{}\xa0€"),
    "Swedish": dict(group="\xa0", mark=",", negative="\u2212{}"),
    "Polish": dict(group="\xa0", mark=",", positive="{}\xa0zł", negative="-{}\xa0zł"),
    "Swiss francs": dict(group="'", positive="CHF\xa0{}", negative="CHF-{}"),
    "Hebrew": dict(group=",", positive="\u200f{}\xa0\u200f₪",
                   negative="\u200f\u200e-{}\xa0\u200f₪"),
    "trailing minus": dict(group=" ", negative="{}-"),
}


class Import(unittest.TestCase):
    def test_number_formats(self):
        for name, style in FORMATS.items():
            text, mark = csv_text(written(**style)), style.get("mark", ".")
            with self.subTest(name):
                self.assertEqual(total(text), TOTAL)
                self.assertEqual(total(text, f"rat_parse(amount, '{mark}')"), TOTAL)

    def test_the_wrong_decimal_mark_is_noticed(self):
        for name, style in FORMATS.items():
            wrong = "." if "mark" in style else ","
            self.assertRegex(total(csv_text(written(**style)), f"rat_parse(amount, '{wrong}')"),
                             "^Error: rat_parse: misplaced digit group or decimal mark: '", name)

    def test_plain_reading_is_right_or_refuses(self):
        for name, style in FORMATS.items():
            result = total(csv_text(written(**style)), "amount")
            if result != TOTAL:
                self.assertRegex(result, "^Error: rat_sum: not a number.*: '", name)

    def test_file_layouts(self):
        cells = written(**FORMATS["German"])
        self.assertEqual(total(csv_text(cells, lineterminator="\r\n")), TOTAL)
        self.assertEqual(total(csv_text(cells, quoting=csv.QUOTE_ALL)), TOTAL)
        self.assertEqual(total(csv_text(cells, delimiter=";"), separator=";"), TOTAL)
        self.assertEqual(total(csv_text(cells, delimiter="\t"), separator="\\t"), TOTAL)
        self.assertEqual(total(csv_text(cells), encoding="utf-8-sig"), TOTAL)
        self.assertEqual(total(csv_text(cells).rstrip()), TOTAL)

    def test_blank_cells(self):
        text = csv_text(["", " ", *written(), "\xa0"]) + ",\n"
        self.assertEqual(total(text), TOTAL)
        self.assertEqual(total(text, "amount"), "Error: rat_sum: not a number: ''\n")

    def test_exponents(self):
        cells = [f"{amount:E}" for amount in AMOUNTS]
        self.assertEqual(total(csv_text(cells)), TOTAL)
        with_commas = csv_text(cell.replace(".", ",") for cell in cells)
        self.assertEqual(total(with_commas, "rat_parse(amount, ',')"), TOTAL)

    def test_whole_thousands_need_the_decimal_mark(self):
        american = csv_text(written(group=",", places=False))
        self.assertRegex(total(american), "^Error: rat_parse: ambiguous comma .*: '1,250'")
        self.assertEqual(total(american, "rat_parse(amount, '.')"), TOTAL)
        german = csv_text(written(group=".", mark=",", places=False))
        self.assertEqual(total(german, "rat_parse(amount, ',')"), TOTAL)
        by_column = "rat_parse(amount, (SELECT rat_mark(amount) FROM ledger))"
        self.assertEqual((total(american, by_column), total(german, by_column)), (TOTAL, TOTAL))

    def test_a_dash_for_the_cents_is_not_a_minus_sign(self):
        for cell in ("19,-", "19.-", "€ 19,-"):
            self.assertEqual(total(csv_text([cell])), "19.00\n")

    def test_a_cell_that_is_no_amount_is_named(self):
        for cell in ["n/a", "#DIV/0!", "#####", "NaN", "about 12", "12.50 CR", "1.2M", "--",
                     "2024-01-31", "31.01.2024", "1/31/2024", "12:50", "=SUM(A2:A9)", "amount"]:
            result = total(csv_text(written() + [cell]))
            self.assertTrue(result.startswith("Error: rat_parse: "), result)
            self.assertTrue(result.endswith(f": '{cell}'\n"), result)

    def test_a_legacy_code_page_is_named(self):
        for style in (FORMATS["German"], FORMATS["British"], dict(group="\xa0")):
            self.assertRegex(total(csv_text(written(**style)), encoding="cp1252"),
                             "^Error: rat_parse: .*not valid UTF-8")
        self.assertEqual(total(csv_text(written()), encoding="cp1252"), TOTAL)

    def test_utf16_databases(self):
        for encoding in ("UTF-16le", "UTF-16be"):
            self.assertEqual(total(csv_text(written(**FORMATS["French"])),
                                   setup=f"PRAGMA encoding = '{encoding}';"), TOTAL)

    def test_a_numeric_column_that_lost_digits_is_noticed(self):
        setup = "CREATE TABLE ledger(amount NUMERIC, item);"
        rows = csv_text(written()).splitlines(True)[1:]
        self.assertRegex(total("".join(rows), setup=setup), "^Error: rat_parse: .*already rounded")
        self.assertEqual(total("".join(rows[:-1]), setup=setup), f"{sum(AMOUNTS[:-1])}\n")


class Examples(unittest.TestCase):
    def run_example(self, name):
        return run_shell((EXAMPLES / name).read_text(encoding="utf-8"))

    def test_demo(self):
        with open(EXAMPLES / "amounts.csv", encoding="utf-8", newline="") as file:
            exact = sum(Decimal(row["amount"]) for row in csv.DictReader(file))
        output = self.run_example("demo.sql")
        lines = [" ".join(line.split()) for line in output.splitlines()]
        for line in [str(2**64), "3/2", "4", "6 3 1 3 2", "493/157"]:
            self.assertIn(line, lines)
        self.assertIn("INDEX q_value (value>?)", output)
        self.assertIn("misreads the stored number q.value", output)
        self.assertNotIn("Error", output)
        self.assertEqual(lines[-1].split()[0], str(exact))

    def test_a002845(self):
        counts = [1, 1, 1, 2, 4, 8, 17, 36, 78, 171, 379, 851]
        self.assertEqual(self.run_example("a002845.sql").split(),
                         [f"{twos}|{count}" for twos, count in enumerate(counts, 1)])
