"""Python's sqlite3, through the package in the wheel."""

import base64
import csv
import hashlib
import importlib.util
import sqlite3
import sys
import zipfile
from fractions import Fraction

from workspace import VERSION, WorkspaceTest, built_wheel, documented


class Python(WorkspaceTest):
    def setUp(self):
        super().setUp()
        with zipfile.ZipFile(built_wheel()) as wheel:
            wheel.extractall(self.folder)
        spec = importlib.util.spec_from_file_location("sqlite_algt",
                                                      self.folder / "sqlite_algt/__init__.py")
        self.package = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(self.package)
        self.extension = self.folder / "sqlite_algt/algt.so"
        self.db = sqlite3.connect(":memory:")
        self.addCleanup(self.db.close)

    def select(self, expression, *arguments):
        return self.db.execute(f"SELECT {expression}", arguments).fetchone()[0]

    def test_documented_example(self):
        (example,) = documented("hosts.md", "python")
        self.command(sys.executable, "-c", example)

    def test_integers_and_fractions_in_and_out(self):
        self.package.load(self.db)
        for x in (0, -2**63, 2**64, -3**5000, Fraction(-22, 7), Fraction(3**500, 7**300)):
            stored = self.select("rat(?)", str(x))
            self.assertIsInstance(stored, bytes)
            self.assertEqual(Fraction(self.select("rat_text(rat_mul(?, ?))", stored, -2**63)),
                             x * -2**63)

    def test_digits_of_a_number_that_prints_as_a_formula(self):
        self.package.load(self.db)
        self.assertEqual(self.select("rat_text(?)", hex(2**70000 - 1)), "2^70000-1")
        self.assertEqual(int(self.select("rat_decimal('2^70000-1', 0)")), 2**70000 - 1)

    def test_version(self):
        self.package.load(self.db)
        self.assertEqual(self.select("algt_version()"), VERSION)

    def test_loading_stays_disabled(self):
        self.db.enable_load_extension(False)
        self.package.load(self.db)
        with self.assertRaisesRegex(sqlite3.OperationalError, "not authorized"):
            self.db.load_extension(str(self.extension))

    def test_loading_stays_enabled(self):
        self.db.enable_load_extension(True)
        self.package.load(self.db)
        self.db.load_extension(str(self.extension))

    def test_missing_gmp(self):
        self.extension.write_bytes(self.extension.read_bytes().replace(b"libgmp.so", b"libgmp.no"))
        with self.assertRaisesRegex(sqlite3.OperationalError, "needs the system's GMP"):
            self.package.load(self.db)

    def test_python_that_cannot_load_extensions(self):
        with self.assertRaisesRegex(sqlite3.NotSupportedError, "cannot load SQLite extensions"):
            self.package.load(object())

    def test_record_matches_the_wheel(self):
        with zipfile.ZipFile(built_wheel()) as wheel:
            record = wheel.read(f"sqlite_algt-{VERSION}.dist-info/RECORD").decode()
            rows = list(csv.reader(record.splitlines()))
            self.assertEqual([name for name, _, _ in rows], wheel.namelist())
            for name, digest, size in rows[:-1]:
                content = wheel.read(name)
                self.assertEqual(int(size), len(content))
                self.assertEqual(base64.urlsafe_b64decode(digest[len("sha256="):] + "="),
                                 hashlib.sha256(content).digest())
