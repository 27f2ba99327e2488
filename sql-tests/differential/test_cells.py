"""rat_error and rat_mark against their definitions in terms of rat_parse; rare cells and JSON."""

import sqlite3
from fractions import Fraction
from itertools import product

from differential.model_case import ModelCase
from differential.references.cells import cell
from models.format_model import encode

PIECES = ["1", "12", "0", "250", "250", ".", ".", ",", ",", " ", "'", "-", "(", ")", "$", "€", "kr",
          "USD", "K", "CR", "%", "/", "e", "٫", "\u200e", "\xa0"]

ONLY_POINT, ONLY_COMMA = ["1.5", "$1,234.50", "1,234,567"], ["1,5", "50,- Kč", "1.234.567 ₫"]
TWO_READINGS = ["1.234", "1,234", "12.500 ₫"]
NO_CLUE = ["7", "1 234 kr", "١٫٢٣٤", "", "-", "n/a", "31.01.2024", "1.000/0", "1.5e99999999999",
           "2^10", None, 1.5, b"1,5"]


class Cells(ModelCase):
    def cells(self):
        for _ in range(1500):
            yield "".join(self.random.choices(PIECES, k=self.random.randint(1, 5)))
        for _ in range(200):
            yield cell(self.random)[0]

    def readings(self, text):
        outcomes = {mark: self.outcome("rat_parse", text, mark) for mark in ".,"}
        return {mark: x for mark, x in outcomes.items() if isinstance(x, bytes)}

    def marks(self, column, window=""):
        rows = ", ".join(["(?)"] * len(column))
        query = f"SELECT rat_mark(column1) {window} FROM (VALUES {rows})"
        try:
            return "".join(mark for mark, in self.connection.execute(query, column))
        except sqlite3.OperationalError as error:
            return str(error)

    def test_rat_error_is_the_message_of_rat_parse(self):
        odd = [*NO_CLUE, 1e20, "1/0", "2^2^100/3", "1" * 50 + "\u200b"]
        for text, mark in product([*self.cells(), *odd], ([], [","])):
            parsed = self.outcome("rat_parse", text, *mark)
            reason = str(parsed).partition(": ")[2] if isinstance(parsed, Exception) else None
            self.assert_gives(reason, "rat_error", text, *mark)

    def test_a_cell_settles_the_mark_if_it_reads_only_one_way(self):
        seen = set()
        for text in self.cells():
            readings = self.readings(text)
            if len(set(readings.values())) == 2:
                self.assertRegex(self.marks([text]), "^rat_mark: no cell settles", text)
            else:
                self.assertEqual(self.marks([text]), "," if list(readings) == [","] else ".", text)
            seen.add((*readings, len(set(readings.values()))))
        self.assertEqual(len(seen), 5)

    def test_columns(self):
        for point, comma, unclear in product(ONLY_POINT, ONLY_COMMA, TWO_READINGS):
            self.assertEqual(self.marks([unclear, *NO_CLUE, point, unclear]), ".")
            self.assertEqual(self.marks([unclear, comma, *NO_CLUE]), ",")
            self.assertRegex(self.marks([comma, unclear, point]), "^rat_mark: cells disagree")
            self.assertTrue(self.marks([comma, point]).endswith(f": '{point}' and '{comma}'"))
            self.assertTrue(self.marks([unclear, *NO_CLUE]).endswith(f"): '{unclear}'"))
        self.assertEqual(self.marks(NO_CLUE), ".")

    def test_a_debit_is_not_taken_for_a_currency(self):
        debits = [(letters + number, *mark) for letters in ("D", "S", "Db", "Af")
                  for number, marks in [("104,12", ","), ("104,", ","), ("1.204,12", ","),
                                        ("1'204.12", "."), (" 104.12", "."), ("\t104.12", "."),
                                        ("\u2009104", "."), (" -104", "."), (" EUR 5", ".")]
                  for mark in ([], marks)]
        debits += [("D104", ","), ("D1,234", ","), ("D\xa0104,12",), ("+S104,12",), ("Ｄ１，５",),
                   ("Af104.12",), ("Af\xa05",), ("D$5",), ("DB$ 5",), ("DR$5.00", "."),
                   ("C104,12",)]
        for arguments in debits:
            self.assert_refuses("credit or debit", "rat_parse", *arguments)
        self.assert_refuses("ambiguous comma", "rat_parse", "D1,234")
        self.assertEqual(self.marks(["D104,12", "D104,123", "D104"]), ",")

    def test_those_currencies_as_their_locales_write_them(self):
        for text in ("D1,204.50", "S\xa01,204.50", "Db1204.5", "Db\xa01.204,50", "1204,50\xa0D",
                     "S$1,204.50", "S/1204,50", "DO$1204.5", "DM1204,50", "Afl.1204,50"):
            self.assert_gives(encode(Fraction("1204.5")), "rat_parse", text)
        self.assert_gives(encode(Fraction("-1204.5")), "rat_parse", "Db-1’204.50")

    def test_rare_characters(self):
        for text, value in [("1\u2007234", "1234"), ("1\u2009234", "1234"), ("٥٪", "1/20"),
                            ("١،٢٣٤،٥٦٧", "1234567"), ("𞥑⹁𞥒𞥓𞥔.𞥕", "1234.5"), ("0xCAD", "3245"),
                            ("0x10 €", "16"), ("\u2066-5\u2069", "-5"), ("12$50 CVE", "12.5")]:
            self.assert_gives(encode(Fraction(value)), "rat_parse", text)
        for text in ("1_0,000.5", "1,0_0.5", "12$50x €", "5\xa0L", "M", "5\0", "5\U0001FFFF"):
            self.assert_refuses("", "rat_parse", text)
        self.assert_refuses("misplaced digit group", "rat_parse", "12’34")

    def test_windows(self):
        window = "OVER (ROWS 1 PRECEDING)"
        self.assertEqual(self.marks(["1,5", "1.234", "2,5", "7", "7", "1.5", None], window),
                         ",,,,...")
        self.assertRegex(self.marks(["1,5", "1.234", "7"], window), "no cell settles.*'1.234'$")

    def test_a_long_cell_is_quoted_whole_characters_at_a_time(self):
        message = self.marks(["1.5", "𞥑" * 60 + ",𞥑"])
        self.assertTrue(message.endswith(f"'1.5' and '{'𞥑' * 40}...'"), message)


class Json(ModelCase):
    def test_what_is_read(self):
        for document, value in [(-7, "-7"), ("-0", "0"), ('" 12.5% "', "1/8"), ('"1\\/3"', "1/3"),
                                ('"\\u00bd"', "1/2"), ("1E400", "1e400")]:
            self.assert_gives(encode(Fraction(value)), "rat_from_json", document)

    def test_what_is_refused(self):
        for cause, documents in [
                ("not a JSON number", ["", "007", "1.", ".5", "1/3", "0x10", "NaN", "nul", "1 2",
                                       '"1', '"1"2', '"\\x31"', '"\\u0000"', "{}", "1\0"]),
                ("not a number", ['""', '"null"', '"1,000"']), ("division by zero", ['"1/0"']),
                ("exceeds the limit", ["1e99999999999"]), ("already been rounded", [0.5]),
                ("must be TEXT", [b"1"])]:
            for document in documents:
                self.assert_refuses(cause, "rat_from_json", document)
