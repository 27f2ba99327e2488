"""rat_check leaves its connection as it was, and fails aloud when it cannot do its work."""

import sqlite3
import tempfile
from pathlib import Path

from differential.test_check import SHOP, CheckCase
from support import connect

WRONG = "UPDATE line SET v = v + 1"


class Conduct(CheckCase):
    def value(self, sql):
        return self.db.execute(sql).fetchone()[0]

    def test_nothing_is_run(self):
        calls = []
        self.db.create_function("spy", 0, lambda: calls.append(1))
        before = list(self.db.iterdump())
        for sql in ["DELETE FROM line WHERE spy() IS NULL", "SELECT spy()", WRONG, "BEGIN",
                    "DROP TABLE line", "ALTER TABLE line RENAME TO x", "ANALYZE", "ATTACH '' AS a",
                    "CREATE TEMP TABLE t AS SELECT spy()", "CREATE TABLE t(x DEFAULT (spy()))",
                    "CREATE TRIGGER t DELETE ON line BEGIN DELETE FROM line; END"]:
            self.findings(sql)
            self.assertEqual((calls, self.db.in_transaction), ([], False), sql)
        self.assertEqual(list(self.db.iterdump()), before)
        self.assertEqual(self.value("SELECT count(*) FROM pragma_database_list WHERE seq > 1"), 0)

    def test_no_pragma_is_even_prepared(self):
        for before in ["", "\ufeff", " \v", ";", "/**/", "--\n", "SELECT 1;", "EXPLAIN ",
                       "explain/**/query\tplan \ufeff ", "QUERY PLAN ", "EXPLAIN \ufeff",
                       "PRAGMA a = [;];", "SELECT $a(') ;"]:
            for pragma in ["foreign_keys", "query_only"]:
                self.assert_right(f"{before}pRaGmA {pragma} = 1")
                self.assertEqual(self.value(f"PRAGMA {pragma}"), 0, before)

    def test_a_transaction_and_running_statements_go_on(self):
        self.db.execute("BEGIN")
        self.db.execute("INSERT INTO line(id) VALUES (7), (8), (9)")
        running = self.db.execute("SELECT id FROM line ORDER BY id")
        state = "SELECT last_insert_rowid() || ' ' || total_changes()"
        before = self.value(state), running.fetchone()
        self.assert_wrong("SELECT sum(v) FROM line")
        self.assertEqual(self.value("SELECT changes()"), 3)
        self.assert_wrong(WRONG, "INSERT INTO line(price) VALUES (1)", "CREATE INDEX i ON line(-v)")
        self.assertEqual(self.findings(), [])
        self.assertEqual((self.value(state), (1,)), before)
        self.assertEqual(running.fetchall(), [(7,), (8,), (9,)])
        self.db.execute("ROLLBACK")
        self.assertEqual(self.value("SELECT count(*) FROM line"), 1)

    def test_a_write_still_sees_the_count_of_changes(self):
        self.db.execute("INSERT INTO line(id) VALUES (7), (8)")
        self.assert_right("UPDATE line SET quantity = changes ()")
        self.assertEqual(self.value("SELECT changes()"), 2)

    def test_the_function_gives_the_rows_as_text(self):
        self.db.execute("CREATE TRIGGER t AFTER DELETE ON line BEGIN SELECT -rat(old.rowid); END")
        for sql, count in [("SELECT 1", 0), ("DELETE FROM line WHERE rat(rowid) > ?", 2)]:
            rows = self.db.execute("SELECT * FROM rat_check(?, 'real')", [sql]).fetchall()
            lines = [f"in {place}: {message}" if place else message for place, message in rows]
            self.assertEqual(len(lines), count)
            self.assertEqual(self.db.execute("SELECT rat_check(?, 'real')", [sql]).fetchall(),
                             [("\n".join(lines) or None,)])
        with self.assertRaisesRegex(sqlite3.OperationalError, "no such column: absent"):
            self.db.execute("SELECT rat_check('SELECT absent', '')")

    def test_a_schema_cannot_call_the_function(self):
        call = "rat_check('SELECT 1', '')"
        for script in [f"CREATE VIEW v AS SELECT {call}; SELECT * FROM v",
                       f"CREATE TABLE c(x CHECK ({call})); INSERT INTO c VALUES (1)",
                       f"CREATE TABLE d(x DEFAULT ({call})); INSERT INTO d DEFAULT VALUES",
                       f"CREATE TABLE i(x); CREATE INDEX i_x ON i(x || {call})"]:
            with self.assertRaisesRegex(sqlite3.DatabaseError, "unsafe use", msg=script):
                self.db.executescript(script)

    def test_a_schema_cannot_call_it(self):
        self.db.executescript("""
            CREATE VIEW v AS SELECT * FROM rat_check('SELECT 1');
            CREATE TRIGGER t AFTER DELETE ON line BEGIN SELECT * FROM rat_check; END""")
        for sql in ["SELECT * FROM v", "DELETE FROM line"]:
            with self.assertRaisesRegex(sqlite3.OperationalError, "unsafe use of virtual table"):
                self.db.execute(sql)

    def test_work_does_not_grow_with_the_data(self):
        def steps():
            counted = []
            self.db.set_progress_handler(lambda: counted.append(1), 1)
            self.assert_wrong("SELECT sum(v), sum(photo) FROM line")
            self.db.set_progress_handler(None, 1)
            return len(counted)
        grow = "INSERT INTO line(v) SELECT value FROM calkin_wilf(0, ?)"
        self.db.execute(grow, [200])
        self.db.execute("UPDATE line SET photo = NULL")
        few = steps()
        self.db.execute(grow, [20_000])
        self.assertLessEqual(steps(), few)

    def test_an_interrupt_at_any_point_is_an_error(self):
        def interrupt_once(*_):
            calls.append(1)
            if len(calls) == moment:
                self.db.interrupt()
            return sqlite3.SQLITE_OK
        sql, moment, calls = "SELECT sum(v) FROM line, farey(2) WHERE value > 0", 0, []
        while len(calls) >= moment:
            self.setUp()
            moment, calls = moment + 1, []
            self.db.execute("EXPLAIN SELECT * FROM rat_check").fetchall()
            self.db.set_authorizer(interrupt_once)
            try:
                self.assertEqual(len(self.findings(sql)), 2)
            except sqlite3.OperationalError as error:
                # The others are what SQLite says if it was just connecting to farey.
                self.assertRegex(str(error), "interrupted|failed: farey|no such table: farey")
                self.assertEqual(len(self.findings(sql)), 2)
        self.assertGreater(moment, 20)

    def test_what_an_authorizer_hides_is_unknown(self):
        self.assert_right("SELECT 1")
        self.db.set_authorizer(lambda action, *_: sqlite3.SQLITE_DENY
                               if action == sqlite3.SQLITE_PRAGMA else sqlite3.SQLITE_OK)
        self.assert_right("SELECT sum(price) FROM line")
        self.assert_wrong("SELECT sum(rat(price)) FROM line")

    def test_a_sqlite_that_it_does_not_understand(self):
        """This one compiles sum(x) to NULL."""
        self.db.set_authorizer(lambda action, _, name, *rest: sqlite3.SQLITE_IGNORE
                               if name == "sum" else sqlite3.SQLITE_OK)
        for arguments in [["SELECT 1"], []]:
            with self.assertRaisesRegex(sqlite3.OperationalError,
                                        "^rat_check: cannot read this SQLite"):
                self.findings(*arguments)
        self.assertEqual(self.value("SELECT rat_text(price) FROM line"), "1999/100")


class OtherConnections(CheckCase):
    schema = "PRAGMA busy_timeout = 0"

    def setUp(self):
        super().setUp()
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        path = str(Path(folder.name) / "shop.db")
        self.other = connect(path)
        self.addCleanup(self.other.close)
        self.other.executescript(f"PRAGMA synchronous = OFF; {SHOP}")
        self.db.execute("ATTACH ? AS shop", [path])

    def test_a_lock_is_an_error_only_for_those_who_need_the_file(self):
        self.assert_wrong(WRONG)
        self.other.execute("BEGIN EXCLUSIVE")
        self.assert_right("SELECT 1")
        with self.assertRaisesRegex(sqlite3.OperationalError, "^database is locked$"):
            self.findings(WRONG)
        self.other.execute("COMMIT")
        self.assert_wrong(WRONG)
        self.other.executescript("BEGIN EXCLUSIVE; COMMIT")

    def test_their_change_of_the_schema_is_seen_at_once(self):
        for column, check in [("id", self.assert_right), ("price", self.assert_wrong)] * 2:
            self.other.executescript(
                f"DROP VIEW IF EXISTS v; CREATE VIEW v AS SELECT {column} AS x FROM line")
            check("SELECT sum(x) FROM v")
