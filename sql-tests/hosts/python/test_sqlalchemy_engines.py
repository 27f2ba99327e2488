"""Attaching an engine: the guard, the check of our hooks, and engines that are left alone."""

import asyncio
import re
import shutil
import sys
import time
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path
from unittest import mock

import sqlalchemy as sa
from sqlalchemy import cast, exc, func, select
from sqlalchemy.dialects import postgresql
from sqlalchemy.ext.asyncio import create_async_engine
from sqlalchemy.orm import evaluator
from sqlalchemy.sql import compiler, ddl, sqltypes

from sqlite_algt import InexactError, InexactWarning, unguarded
from sqlite_algt.sqlalchemy import Numeric, Rational, attach
from sqlite_algt.sqlalchemy._compiler import Compiler
from sqlite_algt.sqlalchemy._engine import check_once
from sqlite_algt.sqlalchemy._schema import DDLCompiler
from workspace import WorkspaceTest, documented

THIRD = Fraction(1, 3)
LINE = sa.Table("line", sa.MetaData(), sa.Column("quantity", sa.Integer),
                sa.Column("price", Rational), sa.Column("cost", Numeric(10, 2)))
QUANTITY, PRICE, COST = LINE.c
WRONG_SUM = sa.text("SELECT sum(price) FROM line")


class EngineCase(unittest.TestCase):
    def engine(self, url="sqlite://"):
        engine = sa.create_engine(url)
        self.addCleanup(engine.dispose)
        return engine


def fill(db):
    LINE.create(db)
    db.execute(LINE.insert(), [{"quantity": n, "price": n * THIRD, "cost": n} for n in (1, 2)])


class Guard(EngineCase):
    def connect(self, **options):
        self.enterContext(warnings.catch_warnings(action="error"))
        attach(engine := self.engine(), **options)
        fill(db := self.enterContext(engine.connect()))
        return db

    def assert_refused(self, run, *arguments):
        with self.assertRaises(exc.ProgrammingError) as caught:
            run(*arguments)
        self.assertIsInstance(caught.exception.orig, InexactError)

    def test_a_write_raises_by_default_and_warns_if_asked(self):
        write = sa.text("UPDATE line SET quantity = 0 WHERE price > 100")
        self.assert_refused(self.connect().execute, write)
        db = self.connect(guard="warn")
        self.assertWarns(InexactWarning, db.execute, write)
        attach(db.engine)
        self.assert_refused(db.execute, write)

    def test_a_query_warns_by_default(self):
        db = self.connect()
        with self.assertWarnsRegex(InexactWarning, "rat_sum") as caught:
            self.assertEqual(db.scalar(WRONG_SUM), 0)
        self.assertEqual(caught.filename, __file__)

    def test_attaching_again_changes_it(self):
        db = self.connect(guard=None)
        self.assertEqual(db.scalar(WRONG_SUM), 0)
        attach(db.engine, guard="raise")
        self.assert_refused(db.execute, WRONG_SUM)
        self.assertRaisesRegex(ValueError, "'error'", attach, db.engine, guard="error")

    def test_a_refused_statement_has_not_run(self):
        db = self.connect(guard="raise")
        delete = sa.text("DELETE FROM line WHERE price > :bound")
        self.assert_refused(db.execute, delete, {"bound": 5})
        self.assert_refused(db.execute, delete, [{"bound": b"\xa0"}, {"bound": 5}])
        self.assert_refused(db.exec_driver_sql, "DELETE FROM line WHERE cost > ?", (5,))
        self.assert_refused(db.execution_options(no_parameters=True).exec_driver_sql,
                            "DELETE FROM line WHERE cost > 5")
        self.assertEqual(db.scalar(select(func.sum(PRICE))), 1)

    def test_what_the_rules_leave_to_it(self):
        db = self.connect(guard="raise")
        total = select(func.sum(PRICE).label("total")).group_by(QUANTITY)
        for query in (total.having(sa.column("total") > 1),
                      select(LINE).where(sa.literal_column("cost") > 5),
                      select(func.count().over(order_by=PRICE, range_=(-1, 0))),
                      select(LINE).where(sa.tuple_(QUANTITY * PRICE, QUANTITY) > (1, 2)),
                      select(LINE).where(sa.tuple_(PRICE, QUANTITY).in_(select(QUANTITY, COST)))):
            with self.subTest(str(query)):
                self.assert_refused(db.execute, query)

    def test_letting_one_statement_pass(self):
        db = self.connect(guard="raise")
        with unguarded():
            self.assertEqual(db.scalar(WRONG_SUM), 0)
        self.assertEqual(db.scalar(sa.text(f"{WRONG_SUM} /* inexact */")), 0)
        self.assert_refused(db.execute, WRONG_SUM)

    def test_it_checks_again_when_the_schema_changes(self):
        db, query = self.connect(guard="raise"), sa.text("SELECT sum(x) FROM seen")
        db.exec_driver_sql("CREATE VIEW seen AS SELECT quantity AS x FROM line")
        self.assertEqual(db.scalar(query), 3)
        db.exec_driver_sql("DROP VIEW seen")
        db.exec_driver_sql("CREATE VIEW seen AS SELECT price AS x FROM line")
        self.assert_refused(db.execute, query)

    def test_deserializing_behind_its_back(self):
        db = self.connect(guard="raise")
        db.exec_driver_sql("CREATE VIRTUAL TABLE words USING fts5(word)")
        db.commit()
        driver = db.connection.driver_connection
        image = driver.serialize()
        for n in range(20):
            self.assertEqual(db.scalar(sa.text(f"SELECT count(*) + {n} FROM words")), n)
            db.commit()
            driver.deserialize(image)
            db.exec_driver_sql(f"CREATE TABLE extra{n}(x)")
        self.assert_refused(db.execute, WRONG_SUM)

    def test_asyncio(self):
        async def run():
            attach(engine := create_async_engine("sqlite+aiosqlite://"), guard="raise")
            try:
                async with engine.connect() as db:
                    await db.run_sync(fill)
                    with self.assertRaisesRegex(exc.ProgrammingError, "InexactError"):
                        await db.execute(sa.text("DELETE FROM line WHERE cost > 5"))
                    with unguarded():
                        self.assertEqual(await db.scalar(WRONG_SUM), 0)
                    return await db.scalar(select(func.sum(PRICE * COST)))
            finally:
                await engine.dispose()

        self.assertEqual(asyncio.run(run()), 5 * THIRD)


class OtherEngines(EngineCase):
    def test_one_that_is_not_attached(self):
        engine, query = self.engine(), select(func.sum(PRICE + 1))
        with engine.begin() as db:
            LINE.create(db)
            db.execute(LINE.insert().values(price=THIRD))
            db.execute(sa.text("INSERT INTO line (price) VALUES (:x)").bindparams(x=THIRD))
            reflected = sa.Table("line", sa.MetaData(), autoload_with=db)
            for statement in (query, select(QUANTITY * THIRD), select(QUANTITY).where(COST > 1),
                              select(cast(QUANTITY, Rational)), LINE.insert().values(cost=1),
                              select(func.sum(reflected.c.cost))):
                self.assertRaisesRegex(exc.CompileError, "needs attach", db.execute, statement)
        attach(engine)
        attach(engine)
        with engine.connect() as db:
            self.assertEqual(db.scalar(query), 8 * THIRD)

    def test_another_database(self):
        for statement in (select(func.avg(PRICE)), sa.schema.CreateTable(LINE)):
            self.assertRaisesRegex(exc.CompileError, "needs SQLite", statement.compile,
                                   dialect=postgresql.dialect())
        self.assertIn("line.price", str(select(PRICE)))


class Hooks(EngineCase, WorkspaceTest):
    def assert_noticed(self, patch):
        engine = self.engine()
        check_once.cache_clear()
        with patch:
            self.assertRaisesRegex(exc.InvalidRequestError, "no longer works", attach, engine)
        self.assertRaisesRegex(exc.CompileError, "needs attach", select(PRICE).compile, engine)

    def test_each_method_that_we_override(self):
        for ours in (Compiler, DDLCompiler):
            (stock,) = ours.__bases__
            for name, method in vars(ours).items():
                if callable(method) and hasattr(stock, name) and name != "__init__":
                    with self.subTest(name):
                        self.assert_noticed(mock.patch.object(ours, name, getattr(stock, name)))

    def test_each_patch(self):
        patched = [(compiler.SQLCompiler, name)
                   for name in ("visit_column", "visit_bindparam", "visit_cast")]
        patched.append((evaluator._EvaluatorCompiler, "process"))
        if hasattr(ddl, "_TableViaSelect"):
            patched.append((ddl._TableViaSelect, "_gen_table"))
        for owner, name in patched:
            with self.subTest(name):
                self.assert_noticed(
                    mock.patch.object(owner, name, getattr(owner, name).__wrapped__))
        self.assert_noticed(mock.patch.dict(sqltypes._type_map, {Fraction: sa.types.NullType()}))

    def test_private_names_that_an_upgrade_changes(self):
        """Each is renamed throughout a copy of SQLAlchemy."""
        copy = self.folder / "sqlalchemy"
        shutil.copytree(Path(sa.__file__).parent, copy, ignore=shutil.ignore_patterns("*.so"))
        sources = {path: path.read_text() for path in copy.rglob("*.py")}
        for name in ("_proxies", "_values", "_label_select_column", "_generate_delimited_and_list",
                     "_is_crud", "_resolved_keys_as_propnames"):
            changed = {path: new for path, text in sources.items()
                       if name in text and (new := re.sub(rf"\b{name}\b", f"{name}2", text))}
            for path, text in changed.items():
                path.write_text(text)
            self.assertIn("no longer works", self.command(sys.executable, "-c", """
import sqlalchemy, sqlite_algt.sqlalchemy
try:
    sqlite_algt.sqlalchemy.attach(sqlalchemy.create_engine("sqlite://"))
except sqlalchemy.exc.InvalidRequestError as error:
    print(error)"""), name)
            for path in changed:
                path.write_text(sources[path])

    def test_an_applications_own_rule_for_columns(self):
        rule = """
@compiles(sa.Column)
def shout(column, compiler, **kw):
    return compiler.visit_column(column, **kw).upper()
"""
        ours = "from sqlite_algt.sqlalchemy import Rational, attach\n"
        for middle in (rule + ours, ours + rule):
            self.assertEqual(self.command(sys.executable, "-c", f"""
import sqlalchemy as sa
from sqlalchemy.ext.compiler import compiles
{middle}
engine, total = sa.create_engine("sqlite://"), sa.func.sum(sa.Column("x", Rational))
try:
    total.compile(engine)
except sa.exc.CompileError:
    attach(engine)
    print(total.compile(engine))"""), "rat_sum(X)\n")


class Transactions(WorkspaceTest):
    def engine(self, **options):
        """SQLAlchemy's own recipe for an explicit BEGIN."""
        engine = sa.create_engine(f"sqlite:///{self.folder / 'db'}", poolclass=sa.NullPool,
                                  connect_args={"isolation_level": None}, query_cache_size=0)
        sa.event.listen(engine, "begin", lambda db: db.exec_driver_sql("BEGIN"))
        attach(engine, **options)
        return engine

    def test_writers_wait_for_each_other(self):
        def deposit(engine):
            with engine.begin() as db:
                db.execute(LINE.update().values(cost=COST + 1))
                time.sleep(0.001)

        with self.engine().begin() as db:
            fill(db)
        with ThreadPoolExecutor(4) as threads:
            list(threads.map(deposit, 30 * [self.engine(), self.engine(guard=None)]))
        with self.engine().begin() as db:
            self.assertEqual(db.scalars(select(COST)).all(), [61, 62])

    def test_a_first_write_is_refused_on_a_column_that_is_not_migrated(self):
        for declared in "NUMERIC(10, 2)", "REAL", "INTEGER", "VARCHAR(9)":
            with self.engine().begin() as db:
                db.exec_driver_sql("DROP TABLE IF EXISTS line")
                db.exec_driver_sql(f"CREATE TABLE line(quantity, price, cost {declared})")
            for guard in "default", None:
                with self.engine(guard=guard).begin() as db:
                    self.assertRaisesRegex(exc.InvalidRequestError, "line.cost is still a plain",
                                           db.execute, LINE.delete().where(COST < 1))


class Manual(WorkspaceTest):
    def test_the_examples_and_pandas(self):
        self.command(sys.executable, "-c", "".join(documented("sqlalchemy.md", "python")) + """
import pandas
with engine.connect() as db:
    frame = pandas.DataFrame({"quantity": [2], "price": [1], "share": [Fraction(1, 3)]})
    frame.to_sql("line", db, if_exists="append", index=False,
                 dtype={"price": Numeric, "share": Rational})
    net = select((Line.quantity * Line.price * Line.share).label("net"))
    assert list(pandas.read_sql(net, db, coerce_float=False).net) == [Fraction(2, 3)]
""")
