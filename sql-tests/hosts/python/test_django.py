"""RationalField, against Fraction."""

import io
import math
import statistics
from datetime import timedelta
from decimal import Decimal, localcontext
from fractions import Fraction
from unittest import mock

from django import forms
from django.core import serializers
from django.core.exceptions import FieldError, ValidationError
from django.core.management import call_command
from django.db import (
    IntegrityError, NotSupportedError, OperationalError, connection, models, transaction)
from django.db.models import (
    Avg, Case, Count, Exists, ExpressionWrapper, F, Func, Max, Min, OuterRef, Q, RowRange, StdDev,
    Subquery, Sum, Value, ValueRange, Variance, When, Window, functions, lookups)
from django.db.models.expressions import RawSQL
from django.db.models.functions import Cast, Coalesce, Round
from django.utils import translation

from orm_cases import ROWS, SeededCases, column, exact, rounded, total
from shop.testing import DatabaseCase
from shop.models import Account, Line, Payment
from sqlite_algt import InexactError, unguarded
from sqlite_algt.django import RationalField, RationalFormField

PRICES, QUANTITIES = column("price"), column("quantity")
NETS = [quantity * price for quantity, price in zip(QUANTITIES, PRICES)]
NET = F("quantity") * F("price")
THIRD = Fraction(1, 3)
TEXT = models.TextField()
LINES = Line.objects.order_by("id")


class LineCase(DatabaseCase):
    def setUp(self):
        super().setUp()
        Line.objects.bulk_create(Line(**row) for row in ROWS)

    def values(self, expression):
        return list(LINES.annotate(result=expression).values_list("result", flat=True))

    def ids(self, lines):
        return list(lines.values_list("id", flat=True))

    def assert_selects(self, lines, test):
        expected = [row["id"] for row in ROWS if test(row["price"], row["quantity"])]
        self.assertTrue(0 < len(expected) < len(ROWS))
        self.assertEqual(self.ids(lines), expected)

    def assert_refused(self, cause, expression):
        self.assert_fails(NotSupportedError, cause, self.values, expression)


class Seeded(SeededCases, LineCase):
    column = F
    functions = {"abs": functions.Abs, "floor": functions.Floor, "ceil": functions.Ceil,
                 "round": Round, "pow": pow, "greatest": functions.Greatest, "coalesce": Coalesce,
                 "if less": lambda x, y, yes, no: Case(When(lookups.LessThan(x, y), then=yes),
                                                       default=no)}
    aggregates = {"sum": Sum, "avg": Avg, "min": Min, "max": Max}

    def ids_where(self, comparison, left, right):
        name = {"le": "lte", "eq": "exact", "ge": "gte"}.get(comparison, comparison)
        if isinstance(left, F):
            return self.ids(LINES.filter(**{f"{left.name}__{name}": right}))
        return self.ids(LINES.filter(models.Field.get_class_lookups()[name](left, right)))

    def ids_ordered_by(self, key):
        return self.ids(Line.objects.order_by(key, "id"))

    def totals_above(self, name, value, bound):
        name, *distinct = name.split()
        result = self.aggregates[name](value, distinct=bool(distinct))
        return list(Line.objects.values("batch").annotate(total=result).filter(total__gt=bound)
                    .order_by("-total").values_list("total", flat=True))

    def totals_of_last_three(self, name, value):
        return self.values(Window(self.aggregates[name](value), order_by="id",
                                  frame=RowRange(-2, 0)))

    def rebates_after_update(self, value):
        with transaction.atomic():
            Line.objects.update(rebate=value)
            rebates = [line.rebate for line in LINES.all()]
            transaction.set_rollback(True)
        return rebates


class Queries(LineCase):
    def test_a_chain_is_one_call(self):
        lines = LINES.annotate(net=NET).annotate(due=F("net") * (1 - F("rebate")))
        self.assertRegex(str(lines.values(x=Round("due", 2)).query),
                         r"^SELECT rat_eval\('round\(\(\(a \* b\) \* \(c - d\)\), e\)', [^()]*\) ")
        self.assertRegex(str(lines.values("batch").annotate(x=Sum("due")).values("x").query),
                         r"^SELECT rat_sum\('[^']*', [^()]*\) AS")

    def test_comparisons_use_the_index(self):
        for condition in (Q(price__gt=5), Q(price=0.1), Q(price__in=[1, THIRD]),
                          Q(price__range=(1, Decimal("2.5")))):
            self.assertRegex(Line.objects.filter(condition).values("id").explain(),
                             "SEARCH .* INDEX shop_line_price")

    def test_in_and_range(self):
        lines = LINES.alias(net=NET)
        own = Line.objects.filter(id=OuterRef("id"))
        for condition, test in (
                (Q(price__in=[2.5, 3, "1/9", None]), lambda p, q: p in (2.5, 3)),
                (~Q(net__in=[9, Decimal("7.5")]), lambda p, q: p * q not in (9, 7.5)),
                (Q(price__in=[F("quantity"), 2.5]), lambda p, q: p in (q, 2.5)),
                (Q(quantity__in=[F("price"), 12]), lambda p, q: q in (p, 12)),
                (Q(price__in=Line.objects.values("quantity")), lambda p, q: p in QUANTITIES),
                (~Q(quantity__in=Line.objects.values("price")), lambda p, q: q not in PRICES),
                (Q(price__in=Subquery(own.values("quantity"))), lambda p, q: p == q),
                (Q(price=own.values("quantity")[:1]), lambda p, q: p == q),
                (Q(price__in=RawSQL("SELECT 3", [])), lambda p, q: p == 3),
                (Q(net__range=(0, 100)), lambda p, q: 0 <= p * q <= 100),
                (Q(quantity__range=(F("price"), 5)), lambda p, q: p <= q <= 5),
                (Q(quantity__gte=Fraction(3, 2)), lambda p, q: q >= 2),
                (Q(quantity__in=[Fraction(3, 2), Fraction(3)]), lambda p, q: q == 3),
                (Q(quantity__in={Fraction(3, 2): 0, 3: 0}.keys()), lambda p, q: q == 3),
                (lookups.In(F("price"), [3, 2.5]), lambda p, q: p in (3, 2.5))):
            with self.subTest(condition):
                self.assert_selects(lines.filter(condition), test)
        self.assertEqual(self.ids(LINES.filter(rebate=None)), [4, 8, 12])
        self.assertEqual(self.ids(LINES.filter(rate__gt=100 * THIRD)),
                         [row["id"] for row in ROWS if row["rate"] > 100 * THIRD])

    def test_empty_sets(self):
        nothing = Line.objects.filter(id__in=[])
        self.assertEqual(self.ids(LINES.filter(price__in=nothing.values("quantity"))), [])
        self.assertEqual(self.values(Coalesce(nothing.values("price")[:1], 2) * F("price")),
                         [2 * p for p in PRICES])
        self.assertEqual(Line.objects.aggregate(
            x=Sum("price", filter=Q(id__in=[]), default=5) + Count("id", filter=Q(id__in=[]))),
            {"x": 5})
        for lines in (nothing, LINES.filter(id=0)):
            self.assertEqual(lines.aggregate(x=Sum("price"), y=Avg(NET, default=THIRD)),
                             {"x": None, "y": THIRD})

    def test_annotations_of_annotations(self):
        lines = LINES.annotate(net=NET).annotate(gross=F("net") * Decimal("1.2")).annotate(
            tax=F("gross") - F("net")).filter(tax__lt=100)
        taxes = [net / 5 for net in NETS if net / 5 < 100]
        self.assertEqual([line.tax for line in lines], taxes)
        self.assertEqual(lines.all()[:5].aggregate(x=Sum(F("quantity") * 0 + F("tax")))["x"],
                         sum(taxes[:5]))
        batches = Line.objects.values("batch").annotate(sum=Sum(NET))
        self.assertEqual(batches.aggregate(x=Avg("sum"))["x"], sum(NETS) / 3)
        by_net = Line.objects.values(net=NET).annotate(n=Count("*")).order_by("net")
        self.assertEqual([row["net"] for row in by_net], sorted(set(NETS)))

    def test_an_integer_annotation_keeps_its_value(self):
        for line in LINES.annotate(half=F("quantity") / 2).annotate(
                named=F("half") * F("price"), inline=F("quantity") / 2 * F("price")):
            self.assertEqual(line.half, int(line.quantity / 2))
            self.assertEqual(line.named, line.half * line.price)
            self.assertEqual(line.inline, line.quantity * line.price / 2)
        kilos = functions.Ceil("weight", output_field=models.IntegerField())
        for line in LINES.annotate(kilos=2 * kilos).annotate(freight=F("kilos") * F("price")):
            self.assertEqual(line.freight, 2 * math.ceil(line.weight) * line.price)

    def test_subqueries(self):
        batch = Line.objects.filter(batch=OuterRef("batch")).values("batch")
        means = [total("avg", NETS[i % 3::3]) for i in range(12)]
        self.assertEqual(self.values(1 - Subquery(batch.annotate(x=Avg(NET)).values("x"))),
                         [1 - mean for mean in means])
        count = Subquery(batch.annotate(x=Count("*")).values("x"))
        self.assertEqual(self.values(count * F("price")), [4 * p for p in PRICES])
        self.assert_selects(
            LINES.filter(Exists(Line.objects.filter(quantity__gt=OuterRef("price") * 2**39))),
            lambda p, q: max(QUANTITIES) > p * 2**39)
        self.assertEqual(self.values(Line.objects.filter(id=2).values(
            x=OuterRef("price") + F("quantity"))), [p + 3 for p in PRICES])

    def test_unions(self):
        prices = Line.objects.values_list("price", flat=True)
        self.assertEqual(set(prices.union(Line.objects.values_list(NET))), {*PRICES, *NETS})
        sevens = Line.objects.values_list(Value(7), flat=True)
        self.assertEqual(set(sevens.union(prices)), {7, *PRICES})
        self.assert_fails(NotSupportedError, "only some", list,
                          Line.objects.values("quantity").union(prices))

    def test_other_aggregates_and_windows(self):
        self.assertEqual(list(Line.objects.aggregate(
            a=Sum(NET, filter=Q(price__lt=3)), b=Count("price", distinct=True),
            c=Variance("price", sample=True), d=Sum("price") / Count("*"),
            e=Sum("price") / Sum("rate")).values()),
            [sum(n for n, p in zip(NETS, PRICES) if p < 3), len(set(PRICES)),
             statistics.variance(PRICES), sum(PRICES) / 12,
             sum(PRICES) / exact(sum(column("rate")))])
        lag = Window(functions.Lag("price", default=7), order_by="id")
        self.assertEqual(self.values(F("price") - lag),
                         [p - before for p, before in zip(PRICES, [7, *PRICES])])
        self.assertEqual(self.ids(LINES.annotate(before=lag).filter(before=2.5)), [3, 4])
        rank = Window(Count("*"), order_by="price", frame=ValueRange(None, 0))
        self.assertEqual(self.values(rank), [sum(other <= p for other in PRICES) for p in PRICES])
        self.assert_fails(InexactError, "RANGE", self.values,
                          Window(Count("*"), order_by="-price", frame=ValueRange(-1, 0)))

    def test_other_functions(self):
        self.assertEqual(self.values(functions.Power("price", -2)), [p**-2 for p in PRICES])
        self.assertEqual(self.values(functions.Sqrt(F("price")**2)), list(map(abs, PRICES)))
        self.assertEqual(self.values(functions.Sign("price")), [p / abs(p) for p in PRICES])
        self.assertEqual(self.values(Round("price", -1)), [rounded(p, -1) for p in PRICES])
        self.assertEqual(self.values(functions.NullIf("price", 3)),
                         [None if p == 3 else p for p in PRICES])
        self.assert_fails(OperationalError, "by zero", self.values, F("price") / 0)

    def test_the_extensions_own_functions(self):
        self.assertEqual(self.values(Func("price", 0.05, function="rat_quantize") + 1),
                         [rounded(p * 20) / 20 + 1 for p in PRICES])
        text = Func(NET, function="rat_text", output_field=models.TextField())
        self.assertEqual(self.values(text), list(map(str, NETS)))
        self.assert_fails(FieldError, "must set", self.values, Func(NET, function="rat_text"))

    def test_casts_and_output_fields(self):
        self.assertEqual(self.values(Cast("price", models.FloatField())), list(map(float, PRICES)))
        self.assertEqual(self.values(Cast("price", models.CharField())), list(map(str, PRICES)))
        self.assertEqual(self.values(Cast(-F("money"), models.IntegerField())),
                         [int(-money) for money in column("money")])
        for sevenths in (Cast(F("quantity") / 7, RationalField()),
                         ExpressionWrapper(F("quantity") / 7, RationalField()),
                         RawSQL("quantity", [], output_field=RationalField()) / 7):
            self.assertEqual(self.values(sevenths), [Fraction(q, 7) for q in QUANTITIES])
        self.assertEqual(self.values(Cast(functions.Exp(1), RationalField()) * F("price")),
                         [exact(math.e) * p for p in PRICES])
        self.assertEqual(Line.objects.aggregate(x=Avg("rate", output_field=RationalField()))["x"],
                         exact(sum(column("rate"))) / 12)
        for wrong in (Sum("price", output_field=models.FloatField()),
                      Subquery(LINES.values("price")[:1], models.IntegerField())):
            self.assert_refused("the result is rational", wrong)

    def test_to_djangos_decimal(self):
        cents = models.DecimalField(max_digits=40, decimal_places=2)
        for expression in (Cast(Round("price", 2), cents), Cast("price", cents),
                           ExpressionWrapper(Round("price", 2), models.DecimalField())):
            results = self.values(expression)
            self.assertEqual(results, [rounded(p, 2) for p in PRICES])
            self.assertEqual({x.as_tuple().exponent for x in results}, {-2})

    def test_real_functions_are_rounded_once(self):
        lines, rebate = LINES.filter(rebate__isnull=False), F("rebate")
        with localcontext(prec=100):
            for expression, answer in (
                    (functions.Ln(rebate), Decimal.ln), (functions.Sqrt(rebate), Decimal.sqrt),
                    (functions.Log(10, rebate), Decimal.log10),
                    (1000 * functions.Exp(rebate / 7), lambda x: 1000 * (x / 7).exp()),
                    (rebate / Decimal("1.09")**(Value(60) / 365),
                     lambda x: x / Decimal("1.09")**(Decimal(60) / 365))):
                for line in lines.annotate(x=Round(expression, 40)):
                    given = Decimal(line.rebate.numerator) / line.rebate.denominator
                    self.assertEqual(line.x, round(answer(given), 40), expression)
            variance = statistics.pvariance(PRICES)
            deviation = round((Decimal(variance.numerator) / variance.denominator).sqrt(), 40)
        self.assertEqual(LINES.aggregate(x=Round(StdDev("price"), 40))["x"], deviation)
        self.assertEqual(self.values(Round(Window(StdDev("price")), 40)), [deviation] * 12)
        for irrational in (functions.Ln(rebate), F("price") * functions.Exp("batch")):
            self.assert_fails(OperationalError, "irrational", self.values, irrational)

    def test_as_text(self):
        self.assertEqual(self.ids(LINES.filter(price__iexact="5/2")), [2, 3])
        self.assertEqual(self.values(functions.Concat(Value("$"), "money", output_field=TEXT)),
                         [f"${money.normalize():f}" for money in column("money")])

    def test_json_keys(self):
        Line.objects.filter(id=2).update(data={"cap": 62.5, "in": [{"a.b": "0.1"}]})
        Line.objects.filter(id=3).update(data={"cap": "none"})
        Line.objects.filter(id=4).update(data={"cap": 10**30 + 1})
        cap = F("price") * 25
        for condition, ids in (
                (Q(data__cap=cap), [2]), (Q(data__cap__gt=cap), [4]),
                (Q(data__cap__in=[cap, F("price")]), [2]), (Q(price__lt=F("data__cap")), [2, 4]),
                (Q(data__cap=F("price") * 0 + 10**30 + 1), [4]),
                (Q(**{"data__in__0__a.b": F("price") / 25}), [2])):
            self.assertEqual(self.ids(LINES.filter(condition)), ids, condition)
        shares = LINES.values_list(F("data__cap") / F("price"), flat=True)
        self.assertEqual(list(shares.exclude(id=3)[:3]), [None, 25, Fraction(10**30 + 1, 3)])
        self.assert_fails(OperationalError, "not a number", list, shares)

    def test_decimals(self):
        results = self.values(F("quantity") * F("money") + Fraction(1, 2))
        self.assertEqual(results, [exact(row["money"]) * row["quantity"] + Fraction(1, 2)
                                   for row in ROWS])
        results += self.values(Round(F("money") / 7, 2)) + self.values(Sum("money", default=0))
        self.assertEqual(set(map(type, results)), {Decimal})
        self.assertEqual(LINES.filter(money__gt=THIRD).count(), 12)
        self.assert_fails(ValueError, "no finite decimal", self.values, F("money") / 7)

    def test_what_has_no_exact_form(self):
        for expression in (functions.Sin(NET), F("price").bitand(1), functions.Length("price"),
                           Func("price", template="%(expressions)s * 2"), NET * timedelta(days=1),
                           Cast("price", models.DateField())):
            with self.subTest(expression):
                self.assert_refused("is not exact on a rational", expression)
        for inexact in (functions.Sin("quantity"), Cast("price", models.FloatField()),
                        Subquery(Line.objects.values("batch").annotate(x=Sum("rate")).values("x"))):
            self.assert_refused("floating point", F("price") * inexact)

    def test_other_columns_are_as_before(self):
        self.assertEqual(self.values(-F("quantity") % 5 / 2)[1], -1)
        query = LINES.filter(weight__gt=F("quantity") * 1.5).values("batch").annotate(
            x=Round(Avg("rate"), 2), y=Coalesce(Sum("quantity"), 0)).query
        self.assertNotRegex(str(query), r"rat(_\w+)?\(")
        self.assert_fails(FieldError, "Cannot infer", self.values,
                          sum([F("weight")] * 40, F("rate")))

    def test_another_database(self):
        with mock.patch.object(connection, "vendor", "postgresql"):
            for use in (lambda: LINES.aggregate(Sum("price")), lambda: LINES.update(price=1),
                        lambda: Line._meta.get_field("price").db_type(connection)):
                self.assertRaisesRegex(NotSupportedError, "needs SQLite", use)


class Writes(LineCase):
    def test_defaults(self):
        line = Line.objects.get(id=Line.objects.create().id)
        self.assertEqual((line.price, line.rebate, line.money), (THIRD, None, Decimal("0.1")))

    def test_what_a_field_takes(self):
        for given in (5, 19.99, "1/3", " -1e-3 ", Decimal("1.50"), 2**200):
            self.assertEqual(LINES.get(id=Line.objects.create(price=given).id).price, exact(given))
        for wrong in ("five", "", "1/0", "1e99999999999", float("nan"), 1e20, b"12", [1]):
            self.assert_fails((TypeError, ValueError), "", Line.objects.create, price=wrong)
            self.assertRaises(ValidationError, Line._meta.get_field("price").clean, wrong, None)

    def test_an_expression_on_an_object(self):
        line = LINES.get(id=2)
        line.price, line.rebate = F("quantity") / 9, 1 + F("price")
        line.save()
        line.refresh_from_db()
        self.assertEqual((line.price, line.rebate), (THIRD, 3.5))

    def test_in_bulk(self):
        lines = list(LINES.all())
        for line in lines:
            line.price = (F("price") + THIRD, F("quantity") / 7, 0.1)[line.batch]
        Line.objects.bulk_update(lines, ["price", "rebate", "money"])
        self.assertEqual(self.values(F("price")), [
            (row["price"] + THIRD, Fraction(row["quantity"], 7), exact(0.1))[row["batch"]]
            for row in ROWS])
        Line.objects.bulk_create([Line(id=1, price=Value(2) / 3)], update_conflicts=True,
                                 update_fields=["price"], unique_fields=["id"])
        self.assertEqual(LINES.first().price, 2 * THIRD)

    def test_get_or_create(self):
        made = [Line.objects.get_or_create(price=x)[1] for x in (0.1, "1/10", Decimal(".10"))]
        self.assertEqual(made, [True, False, False])
        Line.objects.update_or_create(price=0.1, defaults={"price": F("price") * 3})
        self.assertEqual(LINES.last().price, Fraction(3, 10))

    def test_a_plain_column_refuses_a_rational(self):
        for name in ("quantity", "rate", "weight"):
            self.assert_fails(NotSupportedError, "plain column", LINES.update, **{name: NET})
        self.assert_fails(NotSupportedError, "is rational", LINES.bulk_update,
                          [Line(id=1, quantity=NET)], ["quantity"])
        self.assert_fails(NotSupportedError, "plain column", LINES.create, quantity=Value(THIRD))

    def test_a_field_of_decimals_refuses_a_third(self):
        LINES.update(money=F("money") / 8)
        self.assert_fails(ValueError, "no finite decimal", LINES.update, money=THIRD)
        self.assert_fails(OperationalError, r"has no finite decimal \(round it\)$",
                          LINES.update, money=F("money") / 7)
        self.assertEqual(self.values(F("money")), [money / 8 for money in column("money")])

    def test_raw_sql_cannot_store_a_plain_number(self):
        for value in ("5", "'5'", "price + 1"):
            with unguarded():
                self.assert_fails(IntegrityError, "CHECK", connection.cursor().execute,
                                  f"UPDATE shop_line SET price = {value}")

    def test_constraints_and_generated_fields(self):
        account = Account.objects.create(key=1, balance=0.1, parts=7)
        self.assertEqual((account.share, account.third), (Fraction(1, 70), Fraction(7, 3)))
        self.assertEqual(Account.objects.filter(share__lt=1, third__gt=F("share") * 2).count(), 1)
        accounts = Account.objects.annotate(x=Account.objects.values("share")[:1])
        self.assertEqual(accounts.get(x__lt=1).x, Fraction(1, 70))
        self.assert_fails(IntegrityError, "solvent", Account.objects.update, balance=-F("balance"))
        Account(key=2, balance=THIRD).full_clean()
        self.assertRaisesRegex(ValidationError, "solvent", Account(key=2, balance=-1).full_clean)

    def test_relations(self):
        account = Account.objects.create(key=THIRD, balance=1)
        Payment.objects.bulk_create(Payment(account=account, amount=THIRD) for _ in range(4))
        overdrawn = Account.objects.annotate(left=F("balance") - Sum("payment__amount")).get(
            left__lt=0)
        self.assertEqual(overdrawn.left, -THIRD)
        self.assertEqual(Payment.objects.filter(account=account, amount=F("account")).count(), 4)
        prefetched = Account.objects.prefetch_related("payment_set").get()
        self.assertEqual(len(prefetched.payment_set.all()), 4)
        self.assertEqual(account.delete()[0], 5)

    def test_serializers(self):
        LINES.filter(id=5).update(price=Fraction(7**6000, 3), money=Decimal("1e-30"))
        before = list(LINES.values())
        for language in ("json", "xml"):
            text = serializers.serialize(language, LINES.all())
            LINES.delete()
            for item in serializers.deserialize(language, text):
                item.save()
            self.assertEqual(list(LINES.values()), before)
        call_command("dumpdata", "shop.line", pks="2", stdout=(output := io.StringIO()))
        self.assertIn('"price": "2.5"', output.getvalue())


class Forms(LineCase):
    Form = forms.modelform_factory(Line, fields=["price", "rebate", "money"])

    def test_a_round_trip(self):
        form = self.Form({"price": " 1/3 ", "rebate": "", "money": "19.990"})
        line = LINES.get(id=form.save().id)
        self.assertEqual((line.price, line.rebate, line.money), (THIRD, None, Decimal("19.99")))
        self.assertRegex(str(self.Form(instance=line)), '(?s)value="1/3".*value="19.99"')
        self.assertFalse(self.Form(form.data, instance=line).has_changed())

    def test_bad_input(self):
        for text in ("", "abc", "1/0", "1/2/3", "NaN", "inf", "1e99999999999", "1,5", "1" * 10001):
            self.assertEqual(list(self.Form({"price": text, "money": "1"}).errors), ["price"], text)
        self.assertEqual(list(self.Form({"price": "0", "money": "1/3"}).errors), ["money"])

    def test_localized(self):
        field = RationalFormField(localize=True)
        with translation.override("de"):
            self.assertEqual(field.clean("1,5"), 1.5)
            self.assertEqual(field.prepare_value(Fraction(3, 2)), "1,5")

    def test_choices(self):
        field = RationalField(choices=[(THIRD, "a third")]).formfield()
        self.assertEqual(field.clean("1/3"), THIRD)
        for as_decimal in (False, True):
            field = RationalField(as_decimal=as_decimal, choices=[
                (Decimal("0.05"), "low"), ("High", [(Decimal("0.20"), "standard")])])
            form = type("Tax", (forms.Form,), {"x": field.formfield()})
            self.assertIn('"0.20" selected', str(form(initial={"x": field.to_python("1/5")})["x"]))
