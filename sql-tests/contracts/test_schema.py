"""The extension inside a schema that is not trusted, in every text encoding."""

import sqlite3
import tempfile
import unittest
from pathlib import Path

from support import connect, run_shell

SCRIPTS = Path(__file__).parents[1] / "shell"

SCHEMA = """
CREATE TABLE line(
  id INTEGER PRIMARY KEY,
  price TEXT COLLATE rational CHECK (rat_sign(price) >= 0),
  quantity DEFAULT (rat(1)),
  total BLOB AS (rat_mul(price, quantity)) STORED,
  shown TEXT AS (rat_decimal(total, 2)));
CREATE INDEX by_price ON line(price);
CREATE INDEX by_total ON line(total);
CREATE INDEX by_tax ON line(rat_round(rat_mul(price, '20%'), 2));
CREATE UNIQUE INDEX one_dear_price ON line(rat(price)) WHERE rat(price) > rat(100);

CREATE VIEW running AS SELECT rat_text(rat_sum(total) OVER (ORDER BY id)) AS sum FROM line;

CREATE TABLE balance(total BLOB);
INSERT INTO balance VALUES (rat(0));
CREATE TRIGGER keep_balance AFTER INSERT ON line BEGIN
  UPDATE balance SET total = rat_add(total, new.total);
END;

INSERT INTO line(price, quantity) VALUES ('19.99', 3), ('9½', '1/3'), ('1000', 0.5);
INSERT INTO line(price) VALUES ('0.1');
"""


class Utf8Schema(unittest.TestCase):
    encoding = "UTF-8"

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "shop.db"
        writer = self.open()
        writer.executescript(f"PRAGMA encoding = '{self.encoding}'; BEGIN; {SCHEMA} COMMIT")
        writer.close()
        self.db = self.open()
        self.assertEqual(self.column("PRAGMA encoding"), [self.encoding])

    def open(self):
        db = connect(self.path)
        self.addCleanup(db.close)
        db.executescript("PRAGMA trusted_schema = OFF; PRAGMA synchronous = OFF")
        return db

    def column(self, sql):
        return [row[-1] for row in self.db.execute(sql)]

    def test_generated_columns(self):
        self.assertEqual(self.column("SELECT shown FROM line ORDER BY total"),
                         ["0.10", "3.17", "59.97", "500.00"])
        self.db.execute("UPDATE line SET quantity = '2/3' WHERE id = 1")
        self.assertEqual(self.column("SELECT rat_text(total) FROM line WHERE id = 1"), ["1999/150"])
        self.assertEqual(self.column("PRAGMA integrity_check"), ["ok"])

    def test_indexes(self):
        for index, condition, ids in [
                ("by_price", "price BETWEEN '9' AND '100'", [2, 1]),
                ("by_total", "total BETWEEN rat(3) AND rat(60)", [2, 1]),
                ("by_tax", "rat_round(rat_mul(price, '20%'), 2) = rat('1.90')", [2])]:
            query = f"SELECT id FROM line WHERE {condition}"
            self.assertRegex(self.column(f"EXPLAIN QUERY PLAN {query}")[0], f"SEARCH .*{index}")
            self.assertEqual(self.column(query), ids)

    def test_view_and_trigger(self):
        self.assertEqual(self.column("SELECT sum FROM running"),
                         ["5997/100", "18941/300", "168941/300", "168971/300"])
        self.assertEqual(self.column("SELECT rat_text(total) FROM balance"), ["168971/300"])

    def test_refused_rows_change_nothing(self):
        state = "SELECT total FROM line UNION ALL SELECT total FROM balance"
        before = self.column(state)
        for price, message in [("-1/2", "CHECK constraint failed"), ("1e3", "UNIQUE constraint"),
                               ("zwölf", r"^rat_\w+: not a number: 'zwölf'$")]:
            with self.assertRaisesRegex(sqlite3.DatabaseError, message):
                self.db.execute("INSERT INTO line(price) VALUES (1), (?)", [price])
            self.assertEqual(self.column(state), before)

    def test_tables_in_views_and_triggers(self):
        for table in ["calkin_wilf(0, 2)", "calkin_wilf_signed(0, 2)", "rat_series(0, 1, '½')",
                      "farey(2)", "rat_convergents('355/113')"]:
            self.db.executescript(f"""
                CREATE VIEW fractions AS SELECT fraction FROM {table};
                CREATE TABLE copy(fraction);
                CREATE TRIGGER fill INSTEAD OF INSERT ON fractions BEGIN
                  INSERT INTO copy SELECT fraction FROM {table};
                END;
                INSERT INTO fractions VALUES (NULL)""")
            self.assertEqual(len(self.column("SELECT * FROM fractions")), 3)
            self.assertEqual(self.column("SELECT * FROM copy"),
                             self.column("SELECT * FROM fractions"))
            self.db.executescript("DROP VIEW fractions; DROP TABLE copy")

    def test_seeks_by_text(self):
        for condition in ["fraction = '3/2'", "n = '4'", "num = '3' AND den = '2'",
                          "fraction = '1½' COLLATE rational", "value = rat('1½')"]:
            self.assertEqual(self.column(f"SELECT n FROM calkin_wilf(0, 9) WHERE {condition}"), [4])

    def test_vacuum_and_reindex(self):
        self.db.executescript("VACUUM; REINDEX")
        self.assertEqual(self.column("PRAGMA integrity_check"), ["ok"])


class Utf16LittleEndianSchema(Utf8Schema):
    encoding = "UTF-16le"


class Utf16BigEndianSchema(Utf8Schema):
    encoding = "UTF-16be"


class AnySchema(unittest.TestCase):
    maxDiff = None

    def test_every_function_is_deterministic_and_innocuous(self):
        wanted = 0x800 | 0x200000  # SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS
        db = connect()
        self.addCleanup(db.close)
        functions = db.execute("""
            SELECT name, flags FROM pragma_function_list
            WHERE name GLOB 'algt*' OR name GLOB 'rat*' OR name GLOB 'cw_*'""").fetchall()
        self.assertGreater(len(functions), 70)
        # No index may hold the answers of rat_error, which change as rat_parse learns forms.
        self.assertEqual({(name, flags & wanted) for name, flags in functions
                          if flags & wanted != wanted},
                         {("rat_error", 0x200000), ("rat_check", 0x800), ("rat_guard", 0x800)})

    def test_scripts_print_the_same_in_utf16(self):
        for topic in ["text_forms", "rat_parse", "output", "rounding", "terms", "aggregates",
                      "bad_input"]:
            script = (SCRIPTS / f"{topic}.sql").read_text(encoding="utf-8")
            # Casting a BLOB to TEXT depends on the encoding.
            script = "".join(line for line in script.splitlines(True) if "CAST(x'" not in line)
            self.assertEqual(run_shell(f"PRAGMA encoding = 'UTF-16le';\n{script}"),
                             run_shell(script), topic)
