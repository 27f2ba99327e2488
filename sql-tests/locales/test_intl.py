"""What Node's Intl.NumberFormat writes in every locale, for its own currency and a few others."""

import json
import os
import sqlite3
import subprocess
import sys
import tarfile
import unittest
from fractions import Fraction
from itertools import product
from pathlib import Path

from models.format_model import encode
from support import ROOT, connect

PACKAGES = [ROOT / path for path in os.environ["CLDR_PACKAGES"].split()]

# In the smallest unit. Without places, the first three show no decimal mark.
AMOUNTS = [12500, -1234, 5, 0, -99, 123456, -123456789, 10**21 + 5]

# Toki Pona groups digits in pairs, as telephone numbers do, and those stay refused.
REFUSED_LOCALES = {"tok"}


def cldr(path):
    with tarfile.open(PACKAGES[0]) as archive:
        return json.load(archive.extractfile(f"package/{path}.json"))


def currencies_by_locale():
    likely = cldr("supplemental/likelySubtags")["supplemental"]["likelySubtags"]
    regions = cldr("supplemental/currencyData")["supplemental"]["currencyData"]["region"]
    common = {"USD", "EUR", "JPY", "KWD"}
    for locale in cldr("availableLocales")["availableLocales"]["full"]:
        history = regions.get(likely.get(locale, locale).split("-")[-1], [])
        own = {code for era in history for code, dates in era.items() if "_to" not in dates}
        yield locale, sorted(own | common)


def written(jobs):
    """Each job that Node can do, and its mark, places and cells."""
    done = subprocess.run(["node", Path(__file__).with_name("intl.js")], input=json.dumps(jobs),
                          encoding="utf-8", stdout=subprocess.PIPE, check=True)
    return [(job, *result) for job, result in zip(jobs, json.loads(done.stdout)) if result]


class Intl(unittest.TestCase):
    def setUp(self):
        self.db = connect()
        self.addCleanup(self.db.close)

    def read(self, *arguments):
        """The stored value, or None if the cell is refused."""
        query = f"SELECT rat_parse({', '.join('?' * len(arguments))})"
        try:
            return self.db.execute(query, arguments).fetchone()[0]
        except sqlite3.OperationalError:
            return None

    def mark_of(self, cells):
        query = "SELECT rat_mark(value) FROM json_each(?)"
        return self.db.execute(query, [json.dumps(cells)]).fetchone()[0]

    def test_currency_formats(self):
        columns = written([
            [locale, dict(style="currency", currency=code, currencySign=sign, currencyDisplay=form),
             list(map(str, AMOUNTS))]
            for locale, codes in currencies_by_locale() if locale not in REFUSED_LOCALES
            for code, sign, form in product(codes, ("standard", "accounting"), ("symbol", "code"))])
        self.assertGreater(len({job[0] for job, *_ in columns}), 600)
        values = {places: [encode(Fraction(amount, 10**places)) for amount in AMOUNTS]
                  for places in range(5)}
        distinct = {(mark, places, *cells): job[0] for job, mark, places, cells in columns}
        wrong = []
        for (mark, places, *cells), locale in distinct.items():
            marks = {"," if mark == "," else ".", self.mark_of(cells)}
            for cell, value in zip(cells, values[places]):
                if any(self.read(cell, mark) != value for mark in marks):
                    wrong.append((locale, cell))
                # Alone, only a sign before 1.234 keeps the reading that $3.459 needs.
                elif self.read(cell) not in (value, None):
                    self.assertRegex(cell, r"^\W*[A-Z]{0,2}[^\w\s]\W*[0-9]{1,3}\.[0-9]{3}\W*$")
        self.assertEqual([], list(dict(wrong).items()))

    def test_no_magnitude_is_taken_for_a_currency(self):
        amounts = [125 * 10**zeros for zeros in range(1, 14)]
        styles = [{}, dict(style="currency", currency="USD", currencyDisplay="narrowSymbol")]
        columns = written([
            [locale, dict(notation="compact", maximumSignificantDigits=3, **style), amounts]
            for locale, _ in currencies_by_locale() for style in styles])
        self.assertGreater(len(columns), 1200)
        wrong = {cell: locale for (locale, *_), mark, _, cells in columns
                 for cell, amount in zip(cells, amounts)
                 if self.read(cell, "," if mark == "," else ".") not in (encode(amount), None)}
        # In Haiti this is the gourde, character for character.
        self.assertEqual({"1,25\xa0G": "fr-CA"}, wrong)


class Table(unittest.TestCase):
    def test_it_is_what_the_script_derives(self):
        folder = ROOT / "core/cell"
        derived = subprocess.check_output([sys.executable, folder / "derive_cldr.py", *PACKAGES])
        self.assertEqual(derived.decode(), (folder / "cldr.h").read_text(encoding="utf-8"))
