"""Alembic with its stock env.py, which attaches nothing."""

import asyncio
import contextlib
import io
import random
import sqlite3
import sys
import warnings
from decimal import Decimal
from fractions import Fraction

import sqlalchemy as sa
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.config import Config
from alembic.ddl.impl import DefaultImpl
from alembic.ddl.sqlite import SQLiteImpl
from alembic.migration import MigrationContext
from alembic.operations import Operations
from alembic.util import CommandError
from sqlalchemy.ext.asyncio import create_async_engine

import postgres
from orm_cases import SEED, exact
from sqlite_algt.sqlalchemy import Numeric, Rational, attach
from workspace import WorkspaceTest


class MigrationCase(WorkspaceTest):
    def setUp(self):
        super().setUp()
        self.enterContext(warnings.catch_warnings(action="error"))
        self.path = self.folder / "shop.db"
        self.url = f"sqlite:///{self.path}"
        self.engine = sa.create_engine(self.url, poolclass=sa.NullPool)
        attach(self.engine, guard="raise")

    def create(self, type_, values, *items, **options):
        self.path.unlink(missing_ok=True)
        table = self.table(type_, *items, **options)
        with self.engine.begin() as db:
            table.create(db)
            db.execute(table.insert(), [{"price": value} for value in values])
        return table

    def table(self, type_, *items, **options):
        return sa.Table("line", sa.MetaData(), sa.Column("id", sa.Integer, primary_key=True),
                        sa.Column("price", type_, **options), *items)

    def shown(self, type_):
        with self.engine.connect() as db:
            return db.scalars(sa.select(self.table(type_).c.price).order_by("id")).all()

    def dump(self):
        with contextlib.closing(sqlite3.connect(self.path)) as db:
            return list(db.iterdump())


class Batches(MigrationCase):
    @contextlib.contextmanager
    def operations(self):
        """On a new engine that is not attached, as env.py makes it."""
        with sa.create_engine(self.url, poolclass=sa.NullPool).connect() as db:
            context = MigrationContext.configure(db)
            with context.begin_transaction(_per_migration=True):
                yield Operations(context)

    def alter(self, type_, **options):
        with self.operations() as op, op.batch_alter_table("line", recreate="always") as batch:
            batch.alter_column("price", type_=type_, **options)

    def assert_kept(self, old, new):
        before = self.shown(old)
        self.alter(new)
        self.assertEqual([*map(exact, self.shown(new))], [*map(exact, before)], (old, new))

    def assert_refused(self, new, cause, error=CommandError):
        before = self.dump()
        self.assertRaisesRegex(error, cause, self.alter, new)
        self.assertEqual(self.dump(), before)

    def test_floats_that_carry_the_error_of_earlier_arithmetic(self):
        chance = random.Random(SEED)
        for ours, count in ((Numeric(12, 2), 10000), (Rational(), 1000), (Numeric(), 1000),
                            (Rational(asdecimal=True), 1000), (Numeric(20, 6), 1000)):
            plain = sa.Numeric(12, 2)
            prices = [Decimal(cents) / 100 for cents in range(1, count)]
            prices += [Decimal(chance.randint(-10**10, 10**10)) / 100 for _ in range(300)]
            table = self.create(plain, [*prices, None])
            with self.engine.begin() as db:
                db.execute(table.update().values(price=table.c.price * Decimal("1.1")))
            self.assert_kept(plain, ours)
            self.assert_kept(ours, plain)

    def test_other_plain_types(self):
        for plain, values in ((sa.Integer(), [0, -5, 2**63 - 1]), (sa.Float(), [0.1 + 0.2, -1e-30]),
                              (sa.Numeric(), [0.1 + 0.2, 5, 1 / 3]),
                              (sa.String(), ["19.90", "-1e3", "1" * 40])):
            self.create(plain, [*values, None])
            for old, new in ((plain, Numeric()), (Numeric(), Rational()), (Rational(), plain)):
                self.assert_kept(old, new)

    def test_a_value_that_would_change(self):
        long = "1.000000000000000001"
        for old, value, new, cause in [
                (Rational, "1/3", Numeric(10, 2), "cannot hold 1/3"),
                (Rational, "1/3", Numeric(), "cannot hold 1/3"),
                (Rational, "1/3", Rational(asdecimal=True), "no finite decimal"),
                (Rational, "1/3", sa.Numeric(10, 2), "cannot hold 1/3"),
                (Rational, "1/3", sa.Float(), "cannot hold 1/3"),
                (Rational, "2.5", sa.Integer(), "price to Integer"),
                (Rational, 1, sa.Date(), "holds no numbers"),
                (Numeric(20, 18), long, sa.Numeric(20, 18), f"cannot hold {long}"),
                (Numeric(10, 2), 1000, Numeric(5, 2), "overflow"),
                (sa.Numeric(5, 2), 1000, Numeric(5, 2), "overflow"),
                (sa.Float, 0.125, Numeric(5, 2), "cannot hold 0.125"),
                (sa.String, "n/a", Numeric(5, 2), "not a number")]:
            self.create(old, [1, value])
            self.assert_refused(new, cause)

    def test_values_that_become_equal_under_a_unique_index(self):
        self.create(sa.Numeric(5, 2), [0.3, 0.1 + 0.2], unique=True, index=True)
        self.assert_refused(Numeric(5, 2), "UNIQUE", sa.exc.IntegrityError)

    def test_fewer_places_round_as_on_postgresql(self):
        self.create(Numeric(10, 4), ["1.005", "-2.0049"], server_default="0.125")
        self.alter(Numeric(10, 2))
        with self.engine.begin() as db:
            db.exec_driver_sql("INSERT INTO line DEFAULT VALUES")
        self.assertEqual([*map(str, self.shown(Numeric(10, 2)))], ["1.01", "-2.00", "0.13"])

    def test_defaults_checks_and_partial_indexes_follow_the_type(self):
        for default in ("2.50", sa.text("2.5"), sa.text("2 + (0.5)")):
            self.create(sa.Numeric(10, 2), [1], sa.CheckConstraint("price <= 99.5", name="cap"),
                        sa.Index("dear", "price", unique=True, sqlite_where=sa.text("price > 50")),
                        server_default=default)
            for type_ in (Numeric(10, 2), Rational(), sa.Numeric(10, 2)):
                self.alter(type_)
                before = self.dump()
                self.alter(type_)
                self.assertEqual(self.dump(), before)
                with self.engine.connect() as db:
                    table = self.table(type_)
                    db.execute(table.insert())
                    db.execute(table.insert().prefix_with("OR IGNORE"),
                               [{"price": price} for price in (1, 60, 60, 100)])
                    self.assertEqual(db.scalars(sa.select(table.c.price).order_by("id")).all(),
                                     [1, 2.5, 1, 60])

    def test_autogenerate_sees_only_true_differences(self):
        def differences(type_, default):
            with self.engine.connect() as db:
                context = MigrationContext.configure(db, opts={"compare_server_default": True})
                model = self.table(type_, server_default=default)
                found = compare_metadata(context, model.metadata)
            return [change[0] for changes in found for change in changes]

        for default in ("0.10", sa.text("2"), sa.text("abs(-2) + 1"), sa.func.abs(-2), None):
            for type_, other in ((Rational, Numeric), (Numeric(5, 2), Numeric(5, 1))):
                self.create(type_, [1], server_default=default)
                self.assertEqual(differences(type_, default), [], default)
                self.alter(type_)
                self.assertEqual(differences(type_, default), [], default)
                self.assertEqual(differences(type_, "7"), ["modify_default"])
                self.assertIn("modify_type", differences(other, default))

    def test_a_check_that_would_misread(self):
        self.create(sa.Numeric(10, 2), [1], sa.CheckConstraint("price * 2 < 99", name="cap"))
        self.assert_refused(Numeric(10, 2), "SQL text is not exact", sa.exc.CompileError)

    def test_the_default_that_version_1_1_piled_up(self):
        with self.engine.begin() as db:
            db.exec_driver_sql("CREATE TABLE line (id INTEGER PRIMARY KEY, "
                               "price RATIONAL BLOB DEFAULT (rat((rat((X'a102'))))))")
        self.alter(None, nullable=False)
        self.assertIn("DEFAULT (X'a102') NOT NULL", "".join(self.dump()))

    def test_other_operations(self):
        self.create(Rational, [Fraction(1, 3)])
        with self.operations() as op:
            op.add_column("line", sa.Column("fee", Numeric(5, 2), server_default="0.1",
                                            nullable=False))
            with op.batch_alter_table("line") as batch:
                batch.alter_column("fee", new_column_name="cost")
            line = sa.table("line", sa.column("price", Rational), sa.column("cost", Numeric(5, 2)))
            op.bulk_insert(line, [{"price": 2, "cost": Decimal("0.125")}])
            op.execute(line.update().values(price=line.c.price + line.c.cost))
        self.assertEqual(self.shown(Rational), [Fraction(13, 30), Fraction(213, 100)])

    def test_a_hook_that_an_upgrade_removes(self):
        for impl in (SQLiteImpl, DefaultImpl):
            self.addCleanup(setattr, impl, "cast_for_batch_migrate", impl.cast_for_batch_migrate)
            del impl.cast_for_batch_migrate
        self.assertRaisesRegex(CommandError, "no longer works", self.alter, Rational)

    def test_asyncio(self):
        def migrate(db):
            with Operations(MigrationContext.configure(db)).batch_alter_table("line") as batch:
                batch.alter_column("price", type_=Numeric(5, 2))

        async def run():
            url = f"sqlite+aiosqlite:///{self.path}"
            async with create_async_engine(url, poolclass=sa.NullPool).begin() as db:
                await db.run_sync(migrate)

        self.create(sa.Numeric(5, 2), [0.1 + 0.2])
        asyncio.run(run())
        self.assertEqual(self.shown(Numeric(5, 2)), [Decimal("0.3")])

    def test_offline(self):
        output = io.StringIO()
        op = Operations(MigrationContext.configure(dialect_name="sqlite", opts={
            "as_sql": True, "literal_binds": True, "output_buffer": output}))
        table = op.create_table("line", sa.Column("price", Numeric(5, 2), server_default="2"))
        op.bulk_insert(table, [{"price": Decimal("0.125")}])
        with self.assertRaisesRegex(CommandError, "--sql"):
            with op.batch_alter_table("line", copy_from=table) as batch:
                batch.alter_column("price", type_=sa.Float)
        with self.engine.begin() as db:
            db.connection.executescript(output.getvalue())
            self.assertEqual(db.scalar(sa.select(table)), Decimal("0.13"))


class Commands(MigrationCase):
    def setUp(self):
        super().setUp()
        self.config = Config(self.folder / "alembic.ini", stdout=io.StringIO())
        with contextlib.redirect_stdout(io.StringIO()):
            command.init(self.config, str(self.folder / "migrations"))
        self.edit("alembic.ini", "driver://user:pass@localhost/dbname", self.url)

    def edit(self, name, old, new):
        text = (self.folder / name).read_text()
        self.assertIn(old, text)
        (self.folder / name).write_text(text.replace(old, new))

    def alembic(self, *words):
        return self.command(sys.executable, "-m", "alembic", *words)

    def test_a_migration_that_imports_nothing_of_ours(self):
        self.create(Rational, ["19.99", 5])
        (self.folder / "migrations/versions/a.py").write_text("""
import sqlalchemy as sa
from alembic import op
revision, down_revision = "a", None

def upgrade():
    with op.batch_alter_table("line") as batch:
        batch.alter_column("price", type_=sa.Numeric(10, 2))
""")
        self.alembic("upgrade", "head")
        self.assertEqual([*map(str, self.shown(sa.Numeric(10, 2)))], ["19.99", "5.00"])

    def upgrade(self, body, imports=""):
        """Runs one migration on default settings. Returns its error, and whether we were loaded."""
        (self.folder / "migrations/versions/a.py").write_text(
            f"import sqlalchemy as sa\nfrom alembic import op\n{imports}\n"
            f"revision, down_revision = 'a', None\ndef upgrade():\n    {body}")
        return self.command(sys.executable, "-B", "-c", """
import sys, alembic.config
try:
    alembic.config.main(["--raiseerr", "upgrade", "head"])
except Exception as error:
    print(error)
print("sqlite_algt.sqlalchemy" in sys.modules)""")

    def test_a_project_that_does_not_use_us_is_left_alone(self):
        self.create(sa.Numeric(10, 2), [5], sa.Column("operational", sa.Text))
        self.assertEqual(self.upgrade("op.execute('CREATE TABLE irrational(x)')"), "False\n")

    def test_the_plugin_takes_no_lock_and_an_import_uses_no_connection(self):
        self.assertEqual(self.command(sys.executable, "-c", """
import sqlite3, threading, sqlalchemy as sa
from alembic.migration import MigrationContext
other, far = (sqlite3.connect(name, isolation_level=None) for name in ("main", "far"))
other.executescript("PRAGMA journal_mode = WAL; CREATE TABLE t(x)")
db = sa.create_engine("sqlite:///main", connect_args={"timeout": 0}).connect()
for sql in "ATTACH 'far' AS far", "SELECT * FROM t", "BEGIN":
    db.exec_driver_sql(sql)
far.execute("BEGIN EXCLUSIVE")
context = MigrationContext.configure(db)
other.execute("INSERT INTO t VALUES (1)")
context.execute("INSERT INTO t VALUES (2)")
far.execute("COMMIT")
importer = threading.Thread(target=__import__, args=["sqlite_algt.sqlalchemy"])
importer.start()
importer.join()
print(db.scalar(sa.text("SELECT rat_text(rat_sum(x)) FROM t")))"""), "3\n")

    def test_only_the_migration_imports_us(self):
        self.create(sa.Numeric(10, 2), [19.9])
        self.assertEqual(self.upgrade(
            "with op.batch_alter_table('line') as batch: "
            "batch.alter_column('price', type_=Numeric(10, 2))",
            "from sqlite_algt.sqlalchemy import Numeric"), "True\n")
        self.assertEqual([*map(str, self.shown(Numeric(10, 2)))], ["19.90"])

    def test_sql_text_makes_the_first_column(self):
        self.assertEqual(self.upgrade("op.execute('CREATE TABLE line(id, price RATIONAL BLOB)'); "
                                      "op.execute('INSERT INTO line VALUES (1, rat(5))')"),
                         "True\n")
        self.assertEqual(self.shown(Rational), [5])

    def test_any_finding_fails_a_migration(self):
        self.create(Numeric(10, 2), [5, 500])
        for body in ("t = sa.table('line', sa.column('price')); "
                     "op.execute(t.delete().where(t.c.price > 100))",
                     "op.get_bind().scalar(sa.text('SELECT sum(price) FROM line'))"):
            self.assertIn("misreads the stored number line.price", self.upgrade(body))
        self.assertEqual(self.shown(Numeric(10, 2)), [5, 500])

    def test_a_check_between_a_changed_and_a_plain_column_fails_it(self):
        self.create(sa.Numeric(10, 2), [5], sa.Column("cost", sa.Numeric(10, 2), default=1),
                    sa.CheckConstraint("price >= cost", name="gainful"))
        before = self.dump()
        self.assertIn("misreads", self.upgrade(
            "with op.batch_alter_table('line') as batch: "
            "batch.alter_column('price', type_=Numeric(10, 2))",
            "from sqlite_algt.sqlalchemy import Numeric"))
        self.assertEqual([line for line in self.dump() if "alembic_version" not in line], before)

    def test_a_project_may_have_its_own_impl(self):
        self.create(Rational, ["19.99"])
        self.edit("migrations/env.py", "target_metadata = None", """target_metadata = None
from alembic.ddl.sqlite import SQLiteImpl
class Own(SQLiteImpl):
    __dialect__ = "sqlite"
    def start_migrations(self): print("own")""")
        self.assertEqual(self.upgrade("with op.batch_alter_table('line') as batch: "
                                      "batch.alter_column('price', type_=sa.Numeric(10, 2))"),
                         "own\nTrue\n")
        self.assertEqual(self.shown(sa.Numeric(10, 2)), [Decimal("19.99")])

    def use_models(self, source):
        """The edits that any project makes, with Alembic's own options for SQLite and defaults."""
        (self.folder / "models.py").write_text(f"""
import sqlalchemy as sa
from {source} import Numeric
metadata = sa.MetaData()
sa.Table("line", metadata, sa.Column("id", sa.Integer, primary_key=True),
         sa.Column("price", Numeric(10, 2), server_default="0.10"))
""")
        self.edit("migrations/env.py", "target_metadata = None",
                  "from models import metadata as target_metadata")
        self.edit("migrations/env.py", "connection=connection,",
                  "connection=connection, render_as_batch=True, compare_server_default=True,")

    def migrate(self):
        self.alembic("revision", "--autogenerate")
        self.alembic("upgrade", "head")
        self.assertIn("No new upgrade operations", self.alembic("check"))

    def test_autogenerate_after_one_import_changes(self):
        self.use_models("sqlalchemy")
        self.create(sa.Numeric(10, 2), [19.9, 0.1 + 0.2], server_default="0.10")
        self.edit("models.py", "from sqlalchemy import", "from sqlite_algt.sqlalchemy import")
        self.migrate()
        self.assertEqual([*map(str, self.shown(Numeric(10, 2)))], ["19.90", "0.30"])
        self.edit("models.py", '(10, 2), server_default="0.10"', '(12, 3), server_default="0.125"')
        self.migrate()
        self.assertRegex("".join(self.dump()), r"RATIONAL DECIMAL BLOB\(12, 3\)")
        self.alembic("downgrade", "base")
        self.assertEqual([*map(str, self.shown(sa.Numeric(10, 2)))], ["19.90", "0.30"])

    def test_autogenerate_on_postgresql(self):
        url = "postgresql+psycopg://{user}:{password}@{host}:{port}/{dbname}"
        self.edit("alembic.ini", self.url, url.format(**postgres.new_database()))
        self.use_models("sqlite_algt.sqlalchemy")
        self.migrate()
