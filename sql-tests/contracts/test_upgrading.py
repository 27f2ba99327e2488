"""The steps of docs/upgrading.md, on files that the releases themselves wrote.

Each file has the page's schema, and a table `other` that calls rat_parse in every other way. That
of 1.0.0 also has an index on the collation. The step for Django is in test_django_projects.py.
"""

import re
import shutil
import sqlite3
import tempfile
import unittest
from itertools import product

from support import ROOT, connect

PAGE = (ROOT / "docs/upgrading.md").read_text(encoding="utf-8")
SCHEMA, LIST, CORRECT, REINDEX, _ = re.findall(r"(?ms)^```sql\n(.*?)^```$", PAGE)

# Each cell, in order, and what it means. Only the first two can still be read.
CELLS = {
    "1.0.0": {"$3.459": "3.459", "12,50 €": "12.5", "1.234 €": "1234", "-20.000€": "-20000",
              "DR$5": "-5", "DB$1,200.50": "-1200.5", "D$7": "-7"},
    "1.1.0": {"D12.50": "12.5", "12,50 €": "12.5", "DR$5": "-5", "D104,12": "-104.12",
              "S1.234,56": "-1234.56", "Db0,5": "-0.5", "Af12.50": "-12.5"},
}

# This is 1 today. For 1.0.0 it was just too much work, and so no number.
COSTLY = "((2^(100000*2^100)+1)/(2^(2^100)-1))^0"


class Steps(unittest.TestCase):
    def open(self, version):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        db = connect(shutil.copy(ROOT / f"sql-tests/fixtures/upgrade-{version}.db", folder.name))
        self.addCleanup(db.close)
        return db

    def test_refused_cells(self):
        for (version, cells), table in product(CELLS.items(), ("payment", "other")):
            with self.subTest(version=version, table=table):
                db = self.open(version)

                def column(sql):
                    return [row[0] for row in db.execute(sql.replace("payment", table))]

                self.assertEqual(column("SELECT cell FROM payment ORDER BY rowid"), list(cells))
                for statement in ("DELETE FROM payment WHERE rowid = 3", "REINDEX payment"):
                    with self.assertRaisesRegex(sqlite3.OperationalError, "^rat_parse"):
                        column(statement)
                self.assertEqual(column(LIST), list(range(3, len(cells) + 1)))
                db.executescript(CORRECT.replace("payment", table))
                self.assertEqual(column("SELECT rat_decimal(amount) FROM payment ORDER BY rowid"),
                                 list(cells.values()))
                self.assertEqual(column("PRAGMA integrity_check(payment)"), ["ok"])

    def test_the_files_have_the_schema_of_the_page(self):
        for version in CELLS:
            rows = self.open(version).execute("SELECT sql || ';\n' FROM sqlite_master "
                                              "WHERE tbl_name = 'payment' ORDER BY rowid")
            self.assertEqual("".join(sql for sql, in rows), SCHEMA)

    def test_an_index_on_the_collation(self):
        db, query = self.open("1.0.0"), "SELECT x FROM label INDEXED BY label_x ORDER BY x"
        self.assertEqual(db.execute(query).fetchall(), [("2",), (COSTLY,)])
        db.executescript(REINDEX)
        self.assertEqual(db.execute(query).fetchall(), [(COSTLY,), ("2",)])
