"""An application's own expressions and fields: their SQL and their hooks are never bypassed."""

from decimal import Decimal
from fractions import Fraction
from unittest import mock

from django.apps.registry import Apps
from django.db import NotSupportedError, connection, models
from django.db.models import (
    Avg, Case, ExpressionWrapper, F, Func, Max, OuterRef, Subquery, Sum, Value, When, Window)
from django.db.models.expressions import RawSQL
from django.db.models.functions import Abs, Cast, Coalesce, Round
from django.db.models.lookups import GreaterThan
from django_cte import CTE, with_cte

from shop.testing import DatabaseCase
from shop.models import Sale
from sqlite_algt import InexactError
from sqlite_algt.django import DecimalField, RationalField

CENTS = DecimalField(max_digits=10, decimal_places=2)
RAISED = F("price") * Decimal("1.1")


class Expressions(DatabaseCase):
    def setUp(self):
        super().setUp()
        Sale.objects.bulk_create([Sale(price="19.90", quantity=2), Sale(price=5, quantity=5)])
        self.rows = Sale.objects.order_by("id")

    def column(self, expression):
        return list(self.rows.values_list(expression, flat=True))

    def test_one_with_sql_of_its_own_is_refused(self):
        class ByMethod(Func):
            function = "ROUND"

            def as_sqlite(self, compiler, connection):
                return self.as_sql(compiler, connection, template="ROUND(%(expressions)s, 2)")

        class Halved(Sum):
            def as_sql(self, *args, **kwargs):
                sql, params = super().as_sql(*args, **kwargs)
                return f"({sql} / 2)", params

        class Doubling(Cast):
            template = "2 * CAST(%(expressions)s AS %(db_type)s)"

        class Negated(Case):
            template = "-CASE %(cases)s ELSE %(default)s END"

        class Shifted(Window):
            template = "1 + %(expression)s OVER (%(window)s)"

        class Wrapper(ExpressionWrapper):
            def as_sqlite(self, compiler, connection):
                sql, params = compiler.compile(self.expression)
                return f"-{sql}", params

        for node in (ByMethod(RAISED), Halved("price"), Doubling("price", models.FloatField()),
                     Negated(When(id=1, then="price")), Shifted(Sum("price")),
                     Wrapper(F("price"), CENTS)):
            self.assert_fails(NotSupportedError, f"{type(node).__name__} is not exact.*cast it",
                              self.column, node)
        self.assert_fails(NotSupportedError, "ByMethod", self.rows.update, price=ByMethod(RAISED))

    def test_a_method_that_is_set_on_djangos_class(self):
        def as_sqlite(self, compiler, connection):
            return self.as_sql(compiler, connection, template="-ABS(%(expressions)s)")

        with mock.patch.object(Abs, "as_sqlite", as_sqlite):
            self.assert_fails(NotSupportedError, "Abs is not exact", self.column, Abs("price"))
            self.assertEqual(self.column(F("price") * Abs("quantity")), [Decimal("-39.80"), -25])

    def test_one_that_presets_arguments_is_rewritten(self):
        class ToCents(Round):
            def __init__(self, expression):
                super().__init__(expression, precision=2)

            def as_postgresql(self, compiler, connection):
                raise AssertionError

        class Money(ExpressionWrapper):
            def __init__(self, expression):
                super().__init__(expression, CENTS)

        self.rows.update(price=ToCents(Money(RAISED)))
        self.assertEqual(self.column("price"), [Decimal("21.89"), Decimal("5.50")])

    def test_a_subquery_with_a_template_has_its_declared_type(self):
        class Counting(Subquery):
            template = "(SELECT count(*) FROM (%(subquery)s))"

        cheaper = Sale.objects.filter(price__lt=OuterRef("price")).values("price")
        for field in models.IntegerField(), None, CENTS, models.DecimalField():
            counted = self.rows.annotate(n=Counting(cheaper, field))
            self.assertEqual([sale.n for sale in counted], [1, 0])
            self.assertEqual([sale.price for sale in counted.filter(n__lt=1)], [5])

    def test_every_row_of_a_query_that_is_only_declared_as_ours(self):
        class Distinct(Subquery):
            template = "(SELECT DISTINCT * FROM (%(subquery)s))"

        for query in (Distinct(self.rows.values("price")),
                      RawSQL("SELECT price FROM shop_sale", [], CENTS),
                      Subquery(self.rows.values("quantity"), CENTS)):
            self.assertIn(5, [sale.price for sale in self.rows.filter(price__in=query)])

    def test_a_value_and_a_lookup_keep_their_sql(self):
        class Doubled(Value):
            def as_sqlite(self, compiler, connection):
                return "(2 * %s)", [self.value]

        class Less(GreaterThan):
            def get_rhs_op(self, connection, rhs):
                return f"< {rhs}"

        class Above(GreaterThan):
            def get_rhs_op(self, connection, rhs):
                return f"> {rhs} + 1"

        self.assertEqual(self.column(F("price") + Doubled(3)), [Decimal("25.90"), 11])
        self.assertEqual([sale.price for sale in self.rows.filter(Less(F("price"), 6))], [5])
        self.assertRaises(InexactError, self.rows.filter(Above(F("price"), 6)).count)

    def test_a_lookup_may_compute_with_its_parameter(self):
        class Tenfold(GreaterThan):
            def process_rhs(self, compiler, connection):
                sql, params = super().process_rhs(compiler, connection)
                return sql, [10 * each for each in params]

        self.assertEqual(self.rows.filter(Tenfold(F("price"), Value(1))).count(), 1)

    def test_django_cte(self):
        means = CTE(Sale.objects.values("batch").annotate(mean=Avg("price")))
        self.assertEqual(with_cte(means, select=means).get(mean__lt=13)["mean"], Decimal("12.45"))
        totals = CTE(Sale.objects.values("batch").annotate(total=Sum("price")))
        rows = with_cte(totals, select=totals.join(self.rows, batch=totals.col.batch)).annotate(
            total=totals.col.total, rest=totals.col.total - F("price"))
        self.assertEqual([f"{row.total} {row.rest}" for row in rows.filter(total__gt=20)],
                         ["24.90 5.00", "24.90 19.90"])
        self.assertEqual(with_cte(totals, select=totals).get()["total"], Decimal("24.90"))


class ReadsCents:
    def from_db_value(self, value, expression, connection):
        return value and value * 100


class Before(ReadsCents):
    def get_db_prep_value(self, value, connection, prepared=False):
        return super().get_db_prep_value(value and Decimal(value) / 100, connection, prepared)


class After(ReadsCents):
    def get_db_prep_value(self, value, connection, prepared=False):
        return (value := super().get_db_prep_value(value, connection, prepared)) and value / 100


class Instead(ReadsCents):
    def get_db_prep_value(self, value, connection, prepared=False):
        return value and str(Decimal(value) / 100)


class Preparing(ReadsCents):
    def get_prep_value(self, value):
        return value and Decimal(value) / 100


class Saving:
    def get_db_prep_save(self, value, connection):
        saved = super().get_db_prep_save(value, connection)
        return min(saved, Decimal(30)) if isinstance(saved, Decimal) else saved


class PreSaving:
    def pre_save(self, instance, add):
        return Decimal(super().pre_save(instance, add)) + 1


class Converting:
    def to_python(self, value):
        return super().to_python(value).copy_abs()

    def get_db_converters(self, connection):
        return [lambda value, *_: ("converted", value)]


class Placing:
    def get_placeholder(self, value, compiler, connection):
        return "nullif(%s, NULL)"


class Fields(DatabaseCase):
    def table(self, field):
        class Item(models.Model):
            x = field

            class Meta:
                app_label, apps, db_table = "shop", Apps(), "item"

        with connection.cursor() as cursor:
            cursor.execute("DROP TABLE IF EXISTS item")
            cursor.execute(*connection.schema_editor().table_sql(Item))
        return Item.objects.order_by("id")

    def observed(self, *bases):
        field = type("Own", bases, {})(max_digits=10, decimal_places=2)
        rows = self.table(field)
        first = rows.create(x=20)
        rows.bulk_create([rows.model(x=x) for x in (-25, 50, 75)])
        rows.filter(x=50).update(x=150)
        first.x = 125
        seen = [list(rows.values_list("x"))]
        rows.bulk_update([first], ["x"])
        return [*seen, list(rows.values_list("x")), rows.aggregate(Sum("x"), Max("x")),
                list(rows.values_list(Coalesce("x", Value(25, field)))),
                list(rows.values_list(ExpressionWrapper(F("x") + Value(25, field), field))),
                rows.filter(x__gt=30).count(), rows.filter(x__in=[75, 30]).count()]

    def test_hooks_run_as_on_djangos_field(self):
        for mixin in Before, After, Instead, Preparing, Saving, PreSaving, Converting, Placing:
            with self.subTest(mixin.__name__):
                theirs = type("Theirs", (mixin, models.DecimalField), {})
                expected = self.observed(theirs)
                self.assertEqual(self.observed(mixin, DecimalField), expected)
                self.assertEqual(self.observed(theirs, DecimalField), expected)
                self.assertEqual(self.observed(DecimalField, theirs), expected)

    def test_a_hook_that_a_class_decorator_wraps(self):
        class Own(DecimalField):
            pass

        inner = Own.get_db_prep_value
        Own.get_db_prep_value = lambda *args, **kwargs: inner(*args, **kwargs)
        self.assertEqual(self.observed(Own), self.observed(models.DecimalField))

    def test_what_a_hook_returns_is_rounded_once(self):
        rows = self.table(type("Own", (After, DecimalField), {})(max_digits=4, decimal_places=2))
        rows.create(x="1234.495")
        self.assertEqual(rows.get().x, 1234)
        rows.update(x=F("x") * Value("12.5", rows.model.x.field))
        self.assertEqual(rows.get().x, 154)

    def test_a_plain_fields_hook_prepares_its_value(self):
        class Dozens(models.IntegerField):
            def get_prep_value(self, value):
                return 12 * value

        Sale.objects.create(price="0.10")
        self.assertEqual(Sale.objects.values_list(F("price") * Value(2, Dozens())).get(),
                         (Decimal("2.40"),))

    def test_a_rational_fields_hook_reads_an_aggregate(self):
        class Percent(RationalField):
            def from_db_value(self, *args):
                return 100 * super().from_db_value(*args)

        rows = self.table(Percent())
        rows.create(x=Fraction(1, 4))
        self.assertEqual(rows.aggregate(x=Max("x")), {"x": 25})
