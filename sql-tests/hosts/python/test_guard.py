"""The guarded connection, alone and under other libraries."""

import sqlite3
import threading
import time
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from decimal import Decimal
from fractions import Fraction
from unittest import mock

import peewee
import sqlite_algt
import sqlite_utils
from sqlite_algt import InexactError, InexactWarning, _guard, decode, encode
from workspace import WorkspaceTest

PRICES = [Fraction(1999, 100), Fraction(1, 100)]
INSERT = "INSERT INTO item(price) VALUES (?)"


class GuardTest(WorkspaceTest):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "shop.db"
        self.db = self.open()
        with self.db:
            self.db.execute("CREATE TABLE item(id INTEGER PRIMARY KEY, price RATIONAL BLOB)")
            self.db.executemany(INSERT, [[encode(price)] for price in PRICES])

    def open(self, connect=sqlite_algt.connect, **options):
        db = connect(self.path, **options)
        self.addCleanup(db.close)
        return db

    def prices(self):
        return [decode(price) for price, in self.db.execute("SELECT price FROM item ORDER BY id")]

    def assert_refused(self, action, *arguments, **options):
        with self.assertRaisesRegex(InexactError, "price"):
            action(*arguments, **options)
        self.assertEqual(self.prices(), PRICES)


class Statements(GuardTest):
    def test_every_way_to_run_one(self):
        class Own(sqlite3.Cursor):
            def execute(self, sql):
                return super().execute(sql.replace("PLUS", "+"))

        wrong = "UPDATE item SET price = price + 1"
        for runner in (self.db, self.db.cursor(), self.db.execute("SELECT 1")):
            self.assert_refused(runner.execute, wrong)
            self.assert_refused(runner.execute, f"/* a */ -- b\n {wrong.lower()}")
            self.assert_refused(runner.executemany, wrong, [()])
            self.assert_refused(runner.executescript, wrong)
            self.assert_refused(runner.executescript, f"\N{BYTE ORDER MARK}{wrong}")
        cursor = self.db.cursor(Own)
        self.assertIsInstance(cursor, Own)
        self.assert_refused(cursor.execute, wrong.replace("+", "PLUS"))
        self.assertTrue(issubclass(InexactError, sqlite3.ProgrammingError))

    def test_each_type_of_parameter_is_checked(self):
        for mark, bind in [("?", lambda x: ("", x)), ("?2", lambda x: ["", x]),
                           (":low", lambda x: {"low": x, "other": "", "unused": 1})]:
            first = ":other" if mark == ":low" else "?"
            query = f"SELECT count(*) FROM item WHERE {first} = '' AND price > {mark}"
            self.assertEqual(self.db.execute(query, bind(encode(5))).fetchall(), [(1,)])
            self.assertEqual(self.db.execute(query, bind(None)).fetchall(), [(0,)])
            for plain in (5, 5.0, "5", True):
                self.assert_refused(self.db.execute, query, bind(plain))

    def test_adapters_decide_the_type(self):
        query = "SELECT count(*) FROM item WHERE price > ?"
        with mock.patch.dict(sqlite3.adapters):
            sqlite3.register_adapter(Fraction, encode)
            sqlite3.register_adapter(Decimal, str)
            self.assertEqual(self.db.execute(query, [Fraction(5)]).fetchall(), [(1,)])
            self.assert_refused(self.db.execute, query, [Decimal(5)])

    def test_one_bad_row_stops_them_all(self):
        rows = [[encode(1)], [None], [2.5]]
        self.assert_refused(self.db.executemany, INSERT, rows)

    def test_an_iterator_stops_at_its_bad_row(self):
        with self.assertRaises(InexactError):
            self.db.executemany(INSERT, iter([[encode(1)], [2.5], [encode(3)]]))
        self.assertEqual(self.prices(), PRICES + [1])

    def test_an_iterator_may_reuse_a_buffer_and_read_what_it_wrote(self):
        def rows(buffer):
            for _ in range(3):
                buffer[:] = encode(len(self.prices()))
                yield (buffer,)

        self.assertEqual(self.db.executemany(INSERT, rows(bytearray())).rowcount, 3)
        self.assertEqual(self.prices(), PRICES + [2, 3, 4])

    def test_scripts_run_as_sqlite3_runs_them(self):
        script = """
            CREATE TABLE log(note); -- a comment; with a semicolon
            CREATE TRIGGER t AFTER INSERT ON log WHEN new.note = 'a;b' BEGIN
              INSERT INTO log VALUES (CASE WHEN 1 THEN 'end;' END); SELECT 1; END;;
            BEGIN; INSERT INTO log VALUES ('undone'); ROLLBACK;
            SELECT * FROM log; INSERT INTO log VALUES ('a;b') /* open; comment"""
        outcomes = []
        for connect in (sqlite3.connect, sqlite_algt.connect):
            with closing(connect(":memory:")) as db:
                db.execute("CREATE TABLE earlier(x)").execute("INSERT INTO earlier VALUES (1)")
                db.executescript(script)
                outcomes.append((db.in_transaction, db.isolation_level, list(db.iterdump())))
        self.assertEqual(*outcomes)

    def test_a_long_text_in_a_script_is_scanned_once(self):
        style = "color: red;" * 1000
        with mock.patch.object(sqlite3, "complete_statement",
                               wraps=sqlite3.complete_statement) as scan:
            self.db.executescript(f"CREATE TABLE page AS SELECT '{style}';")
        self.assertEqual(scan.call_count, 1)
        self.assertEqual(self.db.execute("SELECT * FROM page").fetchall(), [(style,)])

    def test_a_script_is_checked_against_what_it_creates(self):
        self.assert_refused(self.db.executescript, """
            CREATE VIEW v AS SELECT id, price FROM item;
            DELETE FROM item WHERE id IN (SELECT id FROM v WHERE price > 5)""")
        self.assertEqual(self.db.isolation_level, "")

    def test_bad_sql_gets_its_own_error(self):
        plain = self.open(sqlite3.connect)
        for call in [("SELECT nothing FROM item",), ("SELEC 1",), ("SELECT ?", ()), (None,),
                     ("SELECT ?", 5), ("SELECT 1; SELECT 2",), ("SELECT ?", [object()])]:
            with self.assertRaises(Exception) as expected:
                plain.execute(*call)
            with self.assertRaises(type(expected.exception)) as raised:
                self.db.execute(*call)
            self.assertEqual(str(raised.exception), str(expected.exception))

    def test_factories_apply_to_the_caller_alone(self):
        self.db.row_factory = lambda cursor, row: {"row": row}
        self.db.text_factory = bytes
        self.assertEqual(self.db.execute("SELECT 'a'").fetchall(), [{"row": (b"a",)}])
        self.assertRaisesRegex(InexactError, "rat_sum", self.db.execute,
                               "SELECT sum(price) FROM item")

    @unittest.skipUnless(hasattr(sqlite3.Connection, "deserialize"), "needs Python 3.11")
    def test_an_orm_may_deserialize_behind_the_guard(self):
        with closing(sqlite3.connect(":memory:")) as db:
            sqlite_algt.load(db)
            guard = _guard.Guard()
            guard.check(db, "SELECT * FROM sqlite_master")
            db.deserialize(self.db.serialize())
            self.assert_refused(guard.check, db, "SELECT sum(price) FROM item")

    @unittest.skipUnless(hasattr(sqlite3.Connection, "deserialize"), "needs Python 3.11")
    def test_another_database_may_be_deserialized_in_its_place(self):
        with closing(sqlite_algt.connect(":memory:")) as db:
            db.execute("CREATE TABLE item(id INTEGER PRIMARY KEY, price REAL)")
            query = "SELECT sum(price) FROM item, farey(1) WHERE value > rat(0)"
            self.assertEqual(db.execute(query).fetchall(), [(None,)])
            db.deserialize(self.db.serialize())
            self.assert_refused(db.execute, query)

    def test_letting_one_pass(self):
        query = "SELECT count(*) FROM item WHERE price > 5"
        self.assertEqual(self.db.execute(f"{query} /* inexact */").fetchall(), [(2,)])
        with sqlite_algt.unguarded():
            self.assertEqual(self.db.execute(query).fetchall(), [(2,)])
        self.assert_refused(self.db.execute, query)

    def test_a_statement_is_checked_once(self):
        traced = []
        self.db.set_trace_callback(traced.append)
        with mock.patch.object(_guard, "perf_counter", return_value=0):
            for n in range(50):
                self.db.execute("SELECT price FROM item WHERE id = ?", [n])
        self.assertEqual(sum("rat_guard(" in sql for sql in traced), 1)

    def test_parameters_are_read_as_sqlite3_reads_them(self):
        class WithoutIter:
            def __len__(self):
                return 1

            def __getitem__(self, index):
                return 5

        class WithoutLength(WithoutIter):
            def __len__(self):
                raise ZeroDivisionError

        class Emptying:
            def __conform__(self, protocol):
                changing.clear()
                return 1

        self.assertEqual(self.db.execute("SELECT ?", WithoutIter()).fetchall(), [(5,)])
        self.assert_refused(self.db.execute, INSERT, WithoutIter())
        self.assertRaises(ZeroDivisionError, self.db.execute, "SELECT ?", WithoutLength())
        for db in (self.open(sqlite3.connect), self.db):
            changing = [Emptying(), 0]
            self.assertRaises(IndexError, db.execute, "SELECT ?, ?", changing)

    def test_a_cancelled_transfer_is_whole_or_undone(self):
        def cancel_once():
            steps.append(1)
            return len(steps) == moment

        moment, steps = 0, []
        while len(steps) >= moment:
            moment, steps = moment + 1, []
            with closing(sqlite_algt.connect(self.path)) as db, suppress(sqlite3.OperationalError):
                db.execute("PRAGMA synchronous = OFF")
                with db:
                    db.execute("UPDATE item SET price = rat_sub(price, 1) WHERE id = 1")
                    db.set_progress_handler(cancel_once, 1)
                    db.execute("UPDATE item SET price = rat_add(price, 1) WHERE id = 2")
                    db.set_progress_handler(None, 1)
            self.assertEqual(sum(self.prices()), sum(PRICES), moment)

    def test_threads_may_share_a_connection(self):
        db = self.open(check_same_thread=False)

        def is_refused(n):
            try:
                db.execute(f"SELECT {'price' if n % 2 else 'id'} + {n} FROM item").fetchall()
            except InexactError:
                return True
            return False

        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(is_refused, range(200))), [False, True] * 100)

    def test_where_it_cannot_work_it_warns_once_and_steps_aside(self):
        for forbidden in (sqlite3.SQLITE_PRAGMA, sqlite3.SQLITE_FUNCTION):
            db = self.open()
            db.execute("SELECT id FROM item")
            db.set_authorizer(lambda action, *_: action == forbidden and sqlite3.SQLITE_DENY)
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                for limit in (5, 6):
                    db.execute(f"SELECT * FROM item WHERE price > {limit}")
            self.assertEqual([(w.category, w.filename) for w in caught],
                             [(InexactWarning, __file__)])
            self.assertIn("the guard is off", str(caught[0].message))

    @unittest.skipUnless(hasattr(sqlite3.Connection, "autocommit"), "needs Python 3.12")
    def test_a_connection_that_is_always_in_a_transaction(self):
        db, other = self.open(autocommit=False), self.open(sqlite3.connect, timeout=0)
        for _ in range(2):
            self.assertTrue(db.in_transaction)
            self.assert_refused(db.execute, "UPDATE item SET price = price + 1")
            other.executescript("BEGIN EXCLUSIVE; COMMIT")
            db.commit()
        db.executescript("DROP TABLE item; CREATE TABLE item(price); SELECT sum(price) FROM item")
        db.rollback()
        self.assert_refused(db.execute, " SELECT sum(price) FROM item")

    def test_an_authorizer_may_ignore_the_question(self):
        self.db.set_authorizer(lambda action, *_: sqlite3.SQLITE_IGNORE
                               if action == sqlite3.SQLITE_FUNCTION else sqlite3.SQLITE_OK)
        with self.assertWarnsRegex(InexactWarning, "the guard is off"):
            self.assertEqual(self.db.execute("SELECT id FROM item").fetchall(), [(1,), (2,)])

    def test_any_encoding_and_text_factory(self):
        for encoding in ["UTF-8", "UTF-16le", "UTF-16be"]:
            db = self.enterContext(closing(sqlite_algt.connect(":memory:")))
            db.text_factory = lambda text: text.decode().upper()
            db.executescript(f"PRAGMA encoding = '{encoding}'; CREATE TABLE t(é RATIONAL)")
            self.assertEqual(db.execute("SELECT 'a'").fetchall(), [("A",)])
            self.assertRaisesRegex(InexactError, r"t\.é", db.execute, "SELECT sum(é) FROM t")


class OtherConnections(GuardTest):
    def test_a_changed_schema_is_checked_again(self):
        other = self.open(sqlite3.connect)
        self.db.execute("ATTACH ? AS far", [str(self.folder / "far.db")])
        self.db.execute("CREATE TABLE far.item AS SELECT * FROM item")
        far = sqlite3.connect(self.folder / "far.db")
        self.addCleanup(far.close)
        for name, changer in [("own", self.db), ("near", other), ("distant", far)]:
            changer.execute(f"CREATE VIEW {name} AS SELECT id AS x FROM item")
            time.sleep(0.002)
            self.assertEqual(self.db.execute(f"SELECT sum(x) FROM {name}").fetchall(), [(3,)])
            changer.executescript(f"DROP VIEW {name}; "
                                  f"CREATE VIEW {name} AS SELECT price AS x FROM item")
            time.sleep(0.002)
            self.assert_refused(self.db.execute, f"SELECT sum(x) FROM {name}")

    def test_a_transaction_still_waits_for_another_writer(self):
        other = self.open(sqlite3.connect, check_same_thread=False)
        for n, mode in enumerate(["delete", "wal"]):
            self.db.execute(f"PRAGMA journal_mode = {mode}")
            other.execute("UPDATE item SET id = id + 10")
            commit = threading.Timer(0.1, other.commit)
            commit.start()
            with self.db:
                self.db.execute("BEGIN")
                self.db.execute(f"SELECT {n}")
                self.db.execute(f"INSERT INTO item VALUES ({100 * n + 100}, rat({n}))")
            commit.join()
        self.assertEqual(self.prices(), PRICES + [0, 1])

    def test_it_locks_only_what_the_statement_writes(self):
        other = self.open(sqlite3.connect, timeout=0, isolation_level=None)
        self.db.execute("PRAGMA journal_mode = wal")
        self.db.execute("ATTACH ? AS far", [str(self.folder / "far.db")])
        self.db.execute('CREATE TABLE far."a b"(x)')
        for sql in ["WITH w AS (SELECT 'DELETE FROM item') SELECT * FROM w, item -- update item",
                    "CREATE TEMP TABLE report(x)", "INSERT INTO report SELECT price FROM item",
                    'WITH w AS (SELECT 1) UPDATE OR IGNORE far."a b" SET x = 1']:
            self.db.execute("BEGIN")
            self.db.execute(sql).fetchall()
            other.execute("UPDATE item SET id = id + 10")
            self.db.commit()
        self.assertEqual(self.prices(), PRICES)

    def test_a_pragma_comes_before_the_first_read(self):
        db, traced = self.open(), []
        db.set_trace_callback(traced.append)
        db.execute("PRAGMA busy_timeout = 0")
        self.assertEqual([sql for sql in traced if "busy_timeout" not in sql], [])

    def test_a_locked_database_lets_nothing_slip(self):
        impatient, other = self.open(timeout=0), self.open(sqlite3.connect)
        other.execute("BEGIN EXCLUSIVE")
        query = "SELECT sum(price) FROM item"
        self.assertRaisesRegex(sqlite3.OperationalError, "locked", impatient.execute, query)
        other.rollback()
        self.assert_refused(impatient.execute, query)


class Libraries(GuardTest):
    def test_peewee(self):
        shop = peewee.SqliteDatabase(self.path, factory=sqlite_algt.Connection)
        self.addCleanup(shop.close)

        class Exact(peewee.Field):
            db_value, python_value = staticmethod(encode), staticmethod(decode)

        class Item(peewee.Model):
            price = Exact()

            class Meta:
                database = shop

        self.assertEqual([item.price for item in Item.select().where(Item.price > 5)], PRICES[:1])
        for query in (Item.update(price=Item.price + 1), Item.select(peewee.fn.SUM(Item.price))):
            self.assertRaisesRegex(peewee.ProgrammingError, "price", query.execute)
        self.assertEqual(self.prices(), PRICES)

    def test_sqlite_utils(self):
        with mock.patch.dict(sqlite3.adapters):
            items = sqlite_utils.Database(self.db)["item"]
            self.assert_refused(items.insert, {"price": Decimal("0.1")})
            items.insert({"price": encode(Decimal("0.1"))})
        self.assertEqual(self.prices(), PRICES + [Fraction(1, 10)])
