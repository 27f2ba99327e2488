"""AlterField to and from our fields: each row keeps the value that it showed, or none changes."""

import random
import sys
import unittest
from decimal import Decimal
from fractions import Fraction

from django.db import DatabaseError, DataError, NotSupportedError, connection, migrations, models
from django.db.migrations.state import ProjectState
from django.db.models import F, Q
from django.db.models.functions import Abs

import shop.testing  # noqa: F401
from orm_cases import SEED, exact
from sqlite_algt.django import DecimalField, RationalField
from workspace import WorkspaceTest

THIRD = Fraction(1, 3)


def plain(digits=12, places=2, **options):
    return models.DecimalField(max_digits=digits, decimal_places=places, **options)


def ours(digits=12, places=2, **options):
    return DecimalField(max_digits=digits, decimal_places=places, **options)


def query(sql):
    with connection.cursor() as cursor:
        return cursor.execute(sql).fetchall()


def schema():
    return query("SELECT type, name, sql FROM sqlite_master "
                 "WHERE tbl_name GLOB '*bank_*' ORDER BY name")


class MigrationCase(unittest.TestCase):
    def setUp(self):
        self.addCleanup(self.drop_tables)
        self.state = ProjectState()

    def drop_tables(self):
        with connection.constraint_checks_disabled():
            for kind, name, _ in schema():
                if kind == "table":
                    query(f"DROP TABLE {name}")
        self.state = ProjectState()

    def apply(self, *operations, **options):
        migration = migrations.Migration("test", "bank")
        migration.operations = operations
        migration.atomic = options.get("atomic", True)
        with connection.schema_editor(**options) as editor:
            state = migration.apply(self.state.clone(), editor)
        self.state = state
        return editor

    def rows(self, name="Item"):
        return self.state.apps.get_model("bank", name).objects.order_by("pk")

    def create(self, field, values, others=(), **options):
        self.drop_tables()
        self.apply(migrations.CreateModel(
            "Item", [("id", models.AutoField(primary_key=True)), ("x", field), *others], options))
        self.rows().bulk_create(self.rows().model(x=value) for value in values)

    def alter(self, field, **options):
        return self.apply(migrations.AlterField("Item", "x", field), **options)

    def values(self, expression="x"):
        return list(self.rows().values_list(expression, flat=True))


class Values(MigrationCase):
    def test_prices_raised_in_floating_point(self):
        for field in (ours(), RationalField(), RationalField(as_decimal=True)):
            self.create(plain(), [Decimal(cents) / 100 for cents in range(1, 10001, 2)])
            self.rows().update(x=F("x") * Decimal("1.1"))
            shown = self.values()
            self.assertEqual(self.values(F("x") * Fraction(1)), shown)
            for step in (field, plain()):
                self.alter(step)
                self.assertEqual(self.values(), shown)

    def test_long_integers_as_this_django_shows_them(self):
        self.create(plain(40), [])
        for x in 2**63 - 1, -2**63, 2.0**63, -1.5 * 2**63, 10**15 + 5, 10**15 + 15, 2**52 - 0.5:
            query(f"INSERT INTO bank_item(x) VALUES ({x})")
        shown = self.values()
        self.alter(ours(40))
        self.assertEqual(self.values(), shown)

    def test_seeded_floats_of_earlier_arithmetic(self):
        chance = random.Random(SEED)
        for places in (0, 2, 6, 12, 18):
            self.create(plain(40, places, null=True), [None, *(
                Decimal(chance.randint(-10**size, 10**size)).scaleb(-places)
                for size in range(1, 18) for _ in range(20))])
            for _ in range(3):
                self.rows().update(x=F("x") * Decimal(chance.randint(1, 30)) / Decimal("8.0") + 1)
            shown = self.values()
            for step in (ours, plain):
                self.alter(step(40, places, null=True))
                self.assertEqual(self.values(), shown)

    def test_other_plain_fields(self):
        for make, values in ((models.IntegerField, [-5, 2**62]), (models.FloatField, [0.1, -2.5]),
                             (models.TextField, ["19.90", "-3.00"])):
            for field in (ours(30), RationalField()):
                self.create(make(), values)
                self.alter(field)
                self.assertEqual(self.values(), list(map(exact, values)))
                self.alter(make())
                self.assertEqual(list(map(exact, self.values())), list(map(exact, values)))
        self.create(ours(), ["19.9"])
        self.alter(models.TextField())
        self.assertEqual(self.values(), ["19.90"])

    def test_a_decimal_field_with_no_places(self):
        self.create(RationalField(), ["0.125", 3])
        for field in (ours(None, None), RationalField()):
            self.alter(field)
            self.assertEqual(self.values(), [0.125, 3])
        if getattr(connection.features, "supports_no_precision_decimalfield", False):
            self.alter(plain(None, None))
            self.assertEqual(self.values(), [0.125, 3])

    def test_fewer_places_round_as_on_postgres(self):
        self.create(ours(), ["0.25", "-0.35"])
        self.alter(ours(12, 1))
        self.assertEqual(list(map(str, self.values())), ["0.3", "-0.4"])

    def test_a_default_for_nulls(self):
        self.create(plain(null=True), [None, "0.1"])
        self.alter(ours(default=Decimal("0.125")))
        self.assertEqual(self.values(), [Decimal("0.13"), Decimal("0.1")])
        self.apply(migrations.AddField("Item", "y", ours(db_default=models.Value(Decimal(1)) / 8)),
                   migrations.AddField("Item", "z", RationalField(db_default=models.Value(2))))
        self.assertEqual(self.values(F("y") + F("z")), [Decimal("2.13")] * 2)

    def test_what_would_change_is_refused(self):
        for before, value, after, error, cause in (
                (RationalField(), THIRD, RationalField(as_decimal=True), DatabaseError, "finite"),
                (RationalField(), THIRD, plain(), DataError, r"0\.333+ to 0\.33 "),
                (RationalField(), THIRD, ours(), DataError, r"0\.333+ to 0\.33 "),
                (RationalField(), THIRD, models.FloatField(), DataError, "would change"),
                (ours(30, 18), "1.000000000000000001", plain(30, 18), DataError, "01 to 1 "),
                (ours(), "0.5", models.IntegerField(), DatabaseError, "not an integer"),
                (ours(), "100", ours(4, 2), DataError, "overflow"),
                (plain(), "100", ours(4, 2), DataError, "overflow"),
                (models.FloatField(), 0.1 + 0.2, ours(), DataError, "would change"),
                (models.TextField(), "n/a", ours(), DatabaseError, "not a number"),
                (ours(unique=True), "1.01", ours(12, 1, unique=True), DatabaseError, "UNIQUE"),
                (ours(), "5", models.DateField(), NotSupportedError, "DateField")):
            for atomic in (True, False):
                with self.subTest(value=value, after=after, atomic=atomic):
                    self.create(before, [1, value])
                    stored = schema(), query("SELECT * FROM bank_item")
                    with self.assertRaisesRegex(error, cause):
                        self.alter(after, atomic=atomic)
                    self.assertEqual((schema(), query("SELECT * FROM bank_item")), stored)

    def test_sqlmigrate(self):
        self.create(plain(), ["19.99"])
        for sql in self.alter(ours(), collect_sql=True).collected_sql:
            query(sql)
        self.assertEqual(self.values(), [Decimal("19.99")])


class Constraints(MigrationCase):
    def test_indexes_and_constraints_stay(self):
        twice = models.GeneratedField(expression=F("x") * 2, output_field=plain(), db_persist=True)
        self.create(plain(db_index=True), ["0.1", "7", "-8"], [("twice", twice)], constraints=[
            models.UniqueConstraint(fields=["x"], condition=Q(x__gt=5), name="partial"),
            models.UniqueConstraint(Abs("x"), name="expression"),
            models.CheckConstraint(condition=Q(x__lt=100), name="small")])
        before = [name for _, name, _ in schema()], self.values(), self.values("twice")
        for field in (ours(db_index=True), plain(db_index=True)):
            self.alter(field)
            after = [name for _, name, _ in schema()], self.values(), self.values("twice")
            self.assertEqual(after, before)
            for value, name in ((8, "expression"), (100, "small")):
                self.assertRaisesRegex(DatabaseError, name, self.rows().create, x=value)

    def test_foreign_keys_follow(self):
        def key(target, **options):
            return models.ForeignKey(target, models.CASCADE, **options)

        number = "id", models.AutoField(primary_key=True)
        self.apply(
            migrations.CreateModel("Item", [("x", plain(primary_key=True)),
                                            ("parent", key("bank.Item", null=True))]),
            migrations.CreateModel("Detail", [("item", models.OneToOneField(
                "bank.Item", models.CASCADE, primary_key=True))]),
            migrations.CreateModel("Note", [
                number, ("detail", key("bank.Detail")),
                ("item", key("bank.Item", related_name="+")),
                ("links", models.ManyToManyField("bank.Item"))]))
        x = Decimal("0.10")
        item = self.rows().create(x=x, parent_id=x)
        self.rows("Detail").create(item=item)
        self.rows("Note").create(detail_id=x, item=item).links.add(item)
        names = [name for kind, name, _ in schema() if kind == "table"]
        for field in (ours(primary_key=True), RationalField(primary_key=True),
                      plain(primary_key=True)):
            self.alter(field)
            self.assertEqual(list(self.rows("Note").filter(links=x).values_list(
                "detail__item__parent__parent", "item__parent", "links__parent")), [(x, x, x)])
            tables = {name: sql for kind, name, sql in schema() if kind == "table"}
            self.assertEqual(list(tables), names)
            self.assertEqual([sql.count("REFERENCES") for sql in tables.values()], [1, 1, 2, 2])


class Project(WorkspaceTest):
    """The commands of manage.py, on a database in a file."""

    def manage(self, field, *commands):
        (self.folder / "bank/models.py").write_text(
            "from fractions import Fraction\nfrom django.db import models\n"
            "from sqlite_algt.django import DecimalField, RationalField\n"
            f"class Account(models.Model):\n    {field}\n")
        script = "import django; from django.core.management import call_command; django.setup()"
        script += "".join(f"; call_command(*{command!r}, verbosity=0)" for command in commands)
        return self.command(sys.executable, "-B", "-c", script, DJANGO_SETTINGS_MODULE="settings")

    def test_from_djangos_decimal_field_and_back(self):
        (self.folder / "bank").mkdir()
        (self.folder / "settings.py").write_text(
            "INSTALLED_APPS = ['sqlite_algt.django', 'bank']\nALGT_GUARD = 'raise'\n"
            "DEFAULT_AUTO_FIELD = 'django.db.models.AutoField'\n"
            "DATABASES = {'default': {'ENGINE': 'django.db.backends.sqlite3', 'NAME': 'db'}}\n")
        (self.folder / "old.json").write_text(
            '[{"model": "bank.account", "pk": 1, "fields": {"x": "30.009741"}}]')
        migrate = ("makemigrations", "bank"), ("migrate",)
        decimal = "DecimalField(max_digits=12, decimal_places=7)"
        self.manage(f"x = models.{decimal}", *migrate, ("loaddata", "old.json"))

        dump = self.manage(f"x = {decimal}; y = RationalField(default=Fraction(1, 3))", *migrate,
                           ("makemigrations", "--check"), ("dumpdata", "-o", "new.json"),
                           ("flush", "--no-input"), ("loaddata", "new.json"), ("dumpdata",))
        self.assertIn('{"x": "30.0097410", "y": "1/3"}', dump)
        (migration,) = self.folder.glob("bank/migrations/0002*")
        for name in ("DecimalField", "RationalField"):
            self.assertIn(f"sqlite_algt.django.{name}(", migration.read_text())

        dump = self.manage(f"x = models.{decimal}", ("migrate", "bank", "0001"), ("dumpdata",))
        self.assertIn('{"x": "30.0097410"}', dump)
