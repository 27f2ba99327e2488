"""The installed package, with Python's sqlite3."""

import shutil
import sqlite3
import sys
from contextlib import closing, suppress
from decimal import Decimal
from fractions import Fraction
from itertools import product
from pathlib import Path
from unittest import mock

import sqlite_algt
from sqlite_algt._operations import EXTENSION_FUNCTION, PLAIN_RESULT
from workspace import VERSION, WorkspaceTest


class Loading(WorkspaceTest):
    def setUp(self):
        super().setUp()
        self.db = sqlite3.connect(":memory:")
        self.addCleanup(self.db.close)

    def select(self, expression, *arguments):
        return self.db.execute(f"SELECT {expression}", arguments).fetchone()[0]

    def test_integers_and_fractions_as_text(self):
        sqlite_algt.load(self.db)
        for x in (0, -2**63, 2**64, -3**5000, Fraction(-22, 7), Fraction(3**500, 7**300)):
            stored = self.select("rat(?)", str(x))
            self.assertIsInstance(stored, bytes)
            self.assertEqual(Fraction(self.select("rat_text(rat_mul(?, ?))", stored, -2**63)),
                             x * -2**63)

    def test_digits_of_a_number_that_prints_as_a_formula(self):
        sqlite_algt.load(self.db)
        self.assertEqual(self.select("rat_text(?)", hex(2**70000 - 1)), "2^70000-1")
        self.assertEqual(int(self.select("rat_decimal('2^70000-1', 0)")), 2**70000 - 1)

    def test_version(self):
        sqlite_algt.load(self.db)
        self.assertEqual(self.select("algt_version()"), VERSION)

    def test_the_orms_know_which_functions_give_numbers(self):
        listing = "SELECT DISTINCT name FROM pragma_function_list"
        built_in = set(self.db.execute(listing))
        sqlite_algt.load(self.db)
        for name, in set(self.db.execute(listing)) - built_in - {("rat_check",), ("rat_guard",)}:
            is_number = (isinstance(self.some_result(name), bytes)
                         and name not in ("algt_pack", "algt_to_bytes", "rat_to_bytes"))
            self.assertTrue(EXTENSION_FUNCTION.fullmatch(name), name)
            self.assertEqual(not PLAIN_RESULT.fullmatch(name), is_number, name)

    def some_result(self, name):
        for count in range(4):
            for arguments in product([3, 2, 5, "T", "1", b"\xb0"], repeat=count):
                with suppress(sqlite3.Error):
                    result = self.select(f"{name}({', '.join('?' * count)}) FROM farey(2) LIMIT 1",
                                         *arguments)
                    if result is not None:
                        return result
        self.fail(f"{name} takes none of these arguments")

    def test_loading_stays_disabled(self):
        self.db.enable_load_extension(False)
        sqlite_algt.load(self.db)
        with self.assertRaisesRegex(sqlite3.OperationalError, "not authorized"):
            self.db.load_extension(sqlite_algt.loadable_path())

    def test_loading_stays_enabled(self):
        self.db.enable_load_extension(True)
        sqlite_algt.load(self.db)
        self.db.load_extension(sqlite_algt.loadable_path())

    def test_without_gmp_only_the_codec_works(self):
        shutil.copytree(Path(sqlite_algt.__file__).parent, self.folder / "sqlite_algt")
        extension = self.folder / "sqlite_algt/algt.so"
        extension.write_bytes(extension.read_bytes().replace(b"libgmp.so", b"libgmp.no"))
        output = self.command(sys.executable, "-c", """if True:
            import sqlite3, sqlite_algt
            print(sqlite_algt.decode(bytes.fromhex("A10328")))
            try:
                sqlite_algt.load(sqlite3.connect(":memory:"))
            except sqlite3.OperationalError as error:
                print(error)""")
        self.assertRegex(output, "^22/7\nsqlite_algt needs the system's GMP")

    def test_python_that_cannot_load_extensions(self):
        with self.assertRaisesRegex(sqlite3.NotSupportedError, "cannot load SQLite extensions"):
            sqlite_algt.load(object())


class Registering(WorkspaceTest):
    def setUp(self):
        """As in a process that has no adapters yet, and no Django."""
        super().setUp()
        self.enterContext(mock.patch.dict(sqlite3.adapters, clear=True))
        self.enterContext(mock.patch.dict(sqlite3.converters))
        self.enterContext(mock.patch.dict(sys.modules)).pop("django.db", None)
        self.db = self.enterContext(closing(sqlite3.connect(
            ":memory:", detect_types=sqlite3.PARSE_DECLTYPES | sqlite3.PARSE_COLNAMES)))
        self.db.execute("CREATE TABLE t(x RATIONAL BLOB)")

    def column(self, query, *arguments):
        return [value for value, in self.db.execute(query, arguments)]

    def test_binding_and_reading(self):
        sqlite_algt.register()
        sqlite_algt.register()
        self.db.executemany("INSERT INTO t VALUES (?)",
                            [[Fraction(1, 3)], [Decimal("10.50")], [Fraction(-2**70)], [None]])
        self.assertEqual(self.column("SELECT x FROM t ORDER BY x"),
                         [None, -2**70, Fraction(1, 3), Fraction(21, 2)])
        self.assertEqual(self.column("SELECT x FROM t WHERE x > ?", Decimal(5)), [Fraction(21, 2)])
        self.assertEqual(self.column("SELECT count(*) FROM t WHERE x = ?", Fraction(1, 3)), [1])
        sqlite_algt.load(self.db)
        self.assertEqual(self.column('SELECT rat_sum(x) AS "total [rational]" FROM t'),
                         [Fraction(65, 6) - 2**70])

    def test_a_plain_number_in_the_column_is_not_read(self):
        sqlite_algt.register()
        self.db.execute("INSERT INTO t VALUES (5)")
        self.assertRaisesRegex(ValueError, "foreign or damaged", self.column, "SELECT x FROM t")

    def test_another_adapter_for_decimal_is_not_displaced(self):
        sqlite3.register_adapter(Decimal, str)
        self.assertRaisesRegex(sqlite3.ProgrammingError, "decimals=False", sqlite_algt.register)
        sqlite_algt.register(decimals=False)
        row = self.db.execute("SELECT ?, ?", [Decimal("0.5"), Fraction(1, 2)]).fetchone()
        self.assertEqual(row, ("0.5", b"\xa0\x80"))

    def test_nor_is_the_one_that_django_will_install(self):
        sys.modules["django.db"] = None
        self.assertRaisesRegex(sqlite3.ProgrammingError, "Django", sqlite_algt.register)
