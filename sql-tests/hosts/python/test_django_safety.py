"""The guard, the check of the hooks at start-up, and the manual's example."""

import inspect
import sqlite3
import sys
import unittest
import warnings
from contextlib import closing
from unittest import mock

from django.apps.registry import Apps
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError, OperationalError, ProgrammingError, connection, models
from django.db.models import FloatField, Subquery
from django.db.models.expressions import RawSQL
from django.db.utils import ConnectionHandler
from django.test import override_settings

from shop.testing import DatabaseCase
from shop.models import Line, Sale
from sqlite_algt import InexactError, InexactWarning, unguarded
from sqlite_algt.django import DecimalField, _hooks, _probes
from workspace import WorkspaceTest, documented


class SumOfPrices(Subquery):
    template = "(SELECT SUM(price) FROM (%(subquery)s))"


class Guard(DatabaseCase):
    def setUp(self):
        super().setUp()
        Sale.objects.create(price=1, quantity=1)
        self.cursor = self.enterContext(connection.cursor())

    def test_sql_text_in_a_query(self):
        for rows in (Sale.objects.annotate(x=SumOfPrices(Sale.objects.values("price"))),
                     Sale.objects.annotate(x=RawSQL("price * %s", [2], FloatField())),
                     Sale.objects.extra(where=["price > 5"]),
                     Line.objects.raw("SELECT * FROM shop_line WHERE price > %s", [5])):
            self.assertRaisesRegex(InexactError, "price", list, rows)

    def test_a_refused_statement_has_not_run(self):
        change = "UPDATE shop_sale SET quantity = 7 WHERE note NOT LIKE '%%s' AND price >= "
        for run, placeholder, good, bad in (
                (self.cursor.execute, "%s", [b"\xff"], [0]),
                (self.cursor.execute, "%(low)s", {"low": b"\xff"}, {"low": 0}),
                (self.cursor.executemany, "%s", iter([[b"\xff"]]), iter([[b"\x00"], [0]]))):
            run(change + placeholder, good)
            self.assertRaises(InexactError, run, change + placeholder, bad)
        self.assertEqual(Sale.objects.get().quantity, 1)

    def test_a_column_that_is_not_migrated_yet(self):
        class Old(models.Model):
            price = DecimalField(max_digits=5, decimal_places=2)

            class Meta:
                app_label, apps, db_table = "shop", Apps(), "old"

        self.cursor.execute("CREATE TABLE old(id, price decimal)")
        self.cursor.execute("INSERT INTO old VALUES (1, 19.99)")
        rows = Old.objects
        for action in 2 * [rows.filter(price__lt=1).delete, lambda: rows.create(price=1),
                           lambda: rows.update(price=models.F("id")), rows.first]:
            self.assert_fails(ProgrammingError, "old.price is still a plain column", action)
        self.cursor.execute("INSERT INTO old VALUES (0, x'a0')")
        self.assert_fails(ProgrammingError, "still a plain", rows.filter(price__lt=1).delete)
        self.cursor.execute("DELETE FROM old WHERE id = 0")
        str(rows.all().query)
        self.assertEqual(rows.count(), 1)
        self.assertEqual(self.cursor.execute("SELECT * FROM old").fetchall(), [(1, 19.99)])

    def test_letting_a_statement_pass(self):
        with unguarded():
            self.cursor.execute("SELECT sum(price) FROM shop_sale")
        self.assertEqual(self.cursor.fetchone(), (0,))
        self.cursor.execute("SELECT sum(price) /* inexact */ FROM shop_sale")
        self.assertRaises(InexactError, self.cursor.execute, "SELECT sum(price) FROM shop_sale")

    def test_the_setting(self):
        with override_settings(ALGT_GUARD=None), warnings.catch_warnings(action="error"):
            self.assertEqual(Sale.objects.extra(where=["price > 5"]).count(), 1)
        self.assertRaises(InexactError, Sale.objects.extra(where=["price > 5"]).count)
        with self.assertRaisesRegex(ValueError, '"warn", "raise" or None'):
            override_settings(ALGT_GUARD="yes").enable()


class GuardOfAFile(WorkspaceTest):
    def setUp(self):
        super().setUp()
        self.db = ConnectionHandler({"default": {
            "ENGINE": "django.db.backends.sqlite3", "NAME": self.folder / "db",
            "OPTIONS": {"timeout": 0}}})["default"]
        self.addCleanup(self.db.close)

    def test_by_default_a_query_warns_and_a_write_or_a_migration_raises(self):
        query, write = "SELECT total(x) FROM t", "DELETE FROM t WHERE x > 100"
        self.enterContext(override_settings())
        del settings.ALGT_GUARD
        self.db.cursor().execute("CREATE TABLE t(x RATIONAL)")
        for _ in range(2):
            with self.assertWarns(InexactWarning) as caught:
                self.assertEqual(self.db.cursor().execute(query).fetchone(), (0,))
            self.assertEqual(caught.filename, __file__)
            with self.assertRaises(DatabaseError) as caught:
                self.db.cursor().execute(write)
            self.assertIsInstance(caught.exception, InexactError)
            with self.assertRaises(InexactError), self.db.schema_editor(atomic=False) as editor:
                editor.execute(query)

    def test_a_given_setting_holds_for_writes_and_migrations(self):
        with override_settings(ALGT_GUARD="warn"), self.db.schema_editor(atomic=False) as editor:
            editor.execute("CREATE TABLE t(x RATIONAL)")
            self.assertWarns(InexactWarning, editor.execute, "DELETE FROM t WHERE x > 100")

    def test_reconnecting_inside_another_wrapper(self):
        for _ in range(2):
            with self.db.execute_wrapper(lambda execute, *arguments: execute(*arguments)):
                self.db.cursor().execute("CREATE TABLE IF NOT EXISTS t(x RATIONAL)")
            self.assertEqual(len(self.db.execute_wrappers), 1)
            self.assertRaises(InexactError, self.db.cursor().execute, "SELECT sum(x) FROM t")
            self.db.close()

    def test_each_connection_has_its_own_temporary_tables(self):
        self.db.cursor().execute("CREATE TEMP TABLE t(x INTEGER)")
        self.db.cursor().execute("SELECT sum(x) FROM t")
        self.db.close()
        self.db.cursor().execute("CREATE TEMP TABLE t(x RATIONAL)")
        self.assertRaises(InexactError, self.db.cursor().execute, "SELECT sum(x) FROM t")

    def test_a_closed_connection_is_djangos_error(self):
        cursor = self.db.cursor()
        self.db.close()
        self.assertRaisesRegex(ProgrammingError, "closed", cursor.execute, "SELECT 1")

    def test_a_lock_is_djangos_error(self):
        self.db.cursor().execute("CREATE TABLE t(x RATIONAL)")
        with closing(sqlite3.connect(self.folder / "db")) as other:
            other.execute("BEGIN EXCLUSIVE")
            self.assertRaisesRegex(OperationalError, "locked", self.db.cursor().execute,
                                   "SELECT x FROM t")

    @override_settings(ALGT_GUARD="warn")
    def test_an_interrupted_transfer_is_whole_or_undone(self):
        def interrupt_once(*_):
            calls.append(1)
            if len(calls) == moment:
                self.db.connection.interrupt()
            return sqlite3.SQLITE_OK

        run = self.db.cursor().execute
        run("PRAGMA synchronous = OFF")
        run("CREATE TABLE t AS SELECT n AS id, rat(0) AS x FROM calkin_wilf LIMIT 2")
        moment, calls = 0, []
        while len(calls) >= moment:
            moment, calls = moment + 1, []
            try:
                run("BEGIN")
                run("UPDATE t SET x = rat_sub(x, 1) WHERE rowid = 1")
                self.db.connection.set_authorizer(interrupt_once)
                run(f"UPDATE t SET x = rat_add(x, 1) WHERE rowid = 2 -- {moment}")
                self.db.connection.set_authorizer(None)
                self.db.connection.commit()
            except OperationalError:
                self.db.connection.set_authorizer(None)
                self.db.connection.rollback()
            self.assertEqual(run("SELECT rat_text(rat_sum(x)) FROM t").fetchone(), ("0",), moment)


def without(owner, name):
    """As if Django had stopped calling the method that a hook wraps."""
    hooked = inspect.getattr_static(owner, name)
    if isinstance(hooked, property):
        return mock.patch.object(owner, name, property(hooked.fget.__wrapped__))
    if callable(hooked):
        return mock.patch.object(owner, name, hooked.__wrapped__)
    return mock.patch.object(hooked, "func", hooked.func.__wrapped__)


class StartUp(unittest.TestCase):
    def test_each_hook_disabled_in_turn(self):
        verify = _probes.verify_hooks.__wrapped__
        for owner, name, _ in _hooks.HOOKS:
            with self.subTest(name), without(owner, name):
                self.assertRaisesRegex(ImproperlyConfigured,
                                       rf"{owner.__name__}\.{name} does not act.*5\.2", verify)
        verify()


class Projects(WorkspaceTest):
    def test_django_does_not_start_without_a_hook(self):
        for change, cause in (("del SQLCompiler._get_combinator_part_sql", "it has no SQLCompiler"),
                              ("original = SQLCompiler.compile; import sqlite_algt.django\n"
                               "SQLCompiler.compile = original", "compile does not act")):
            self.assertIn(cause, self.command(sys.executable, "-c", f"""
import django
from django.conf import settings
from django.db.models.sql.compiler import SQLCompiler
settings.configure(INSTALLED_APPS=["sqlite_algt.django"])
{change}
try:
    django.setup()
except django.core.exceptions.ImproperlyConfigured as error:
    print(error)
"""))

    def test_the_manuals_example(self):
        *files, example = documented("django.md", "python")[:3]
        (self.folder / "shop").mkdir()
        for text in files:
            (self.folder / text.split()[1]).write_text(text)
        for command in (["migrate", "--run-syncdb"], ["shell", "-c", example]):
            self.command(sys.executable, "-m", "django", *command, "--settings", "settings")
