"""Our DecimalField on SQLite, against Django's own on a real PostgreSQL."""

import operator
import random
from decimal import Decimal, localcontext
from fractions import Fraction

from django.core.exceptions import FieldError, ValidationError
from django.db import DataError, IntegrityError, connection, connections, models, transaction
from django.db.models import (
    Avg, Case, Count, ExpressionWrapper, F, Max, Min, OuterRef, Q, RowRange, StdDev, Subquery, Sum,
    Value, Variance, When, Window, lookups)
from django.db.models.fields.json import KT
from django.db.models.functions import (
    Abs, Cast, Ceil, Coalesce, Concat, Exp, Floor, Greatest, JSONObject, Lag, Least, Ln, Log, Mod,
    NullIf, Power, Round, Sign, Sin, Sqrt)

import postgres
from orm_cases import SEED
from shop.testing import DatabaseCase
from shop.models import Line, NativeSale, Sale, Tier
from sqlite_algt.django import DecimalField

POSTGRES = connections["postgres"]
OURS, THEIRS = Sale.objects.order_by("id"), NativeSale.objects.using("postgres").order_by("id")
NET = F("price") * F("quantity")
TEXT, CENTS = models.TextField(), models.DecimalField(max_digits=30, decimal_places=2)
LITERALS = [2, -3, 100, Decimal("0.5"), Decimal("1.10"), Decimal("-19.995"),
            Decimal("0.12345678901234567890123")]


def setUpModule():
    found = postgres.new_database()
    POSTGRES.settings_dict.update(NAME=found["dbname"], HOST=found["host"], PORT=found["port"],
                                  USER=found["user"], PASSWORD=found["password"])
    with POSTGRES.schema_editor() as editor:
        editor.create_model(NativeSale)
        editor.create_model(Sale)


def tearDownModule():
    POSTGRES.close()


def make_rows():
    """With more places than the columns keep, and many ties."""
    chance = random.Random(SEED)
    rows = [dict(id=i + 1, batch=i % 3, quantity=chance.choice((-7, -2, 1, 3, 12, 1000)),
                 price=Decimal(5 * chance.randint(-10**5, 10**6)) / 1000,
                 tax=None if i % 4 == 3 else Decimal(chance.randint(100, 30000)) / 10**5,
                 tokens=Decimal(f"{chance.randint(1, 10**38)}e-20"),
                 rate=Decimal(chance.randint(1, 10**8)) / 10**6,
                 weight=chance.randint(1, 999) / 10) for i in range(12)]
    rows[1]["price"] = rows[2]["price"] = Decimal("19.9")
    return rows


def shown(value):
    """Decimals as text, so that their places count."""
    if isinstance(value, (list, tuple)):
        return [shown(item) for item in value]
    return f"Decimal {value:f}" if isinstance(value, Decimal) else repr(value)


def column(rows, expression):
    return list(rows.annotate(x=expression).values_list("x", flat=True))


class BothCase(DatabaseCase):
    def setUp(self):
        super().setUp()
        self.enterContext(transaction.atomic("postgres"))
        self.addCleanup(transaction.set_rollback, True, "postgres")
        self.chance = random.Random(f"{SEED} {self.id()}")
        for rows in (OURS, THEIRS):
            rows.bulk_create(rows.model(**row) for row in make_rows())

    def answers(self, action):
        """On each database: what the action returns or the class of its error. Nothing is kept."""
        for rows in (OURS, THEIRS):
            with transaction.atomic(rows.db):
                try:
                    answer = action(rows.all())
                except (DataError, FieldError, ValidationError) as error:
                    answer = type(error)
                transaction.set_rollback(True, rows.db)
            yield answer

    def assert_same(self, action, message=None, places=True, error=None):
        ours, theirs = self.answers(action)
        self.assertEqual(*map(shown, (ours, theirs)) if places else (ours, theirs), message)
        if error is not None:
            self.assertEqual(isinstance(ours, type), error, message)

    def assert_same_values(self, *expressions, places=True):
        for expression in expressions:
            self.assert_same(lambda rows: column(rows, expression), expression, places, error=False)

    def assert_close(self, expression):
        """PostgreSQL keeps about 16 digits at each step, and fewer are right at the end."""
        for ours, theirs in zip(*self.answers(lambda rows: column(rows, expression)), strict=True):
            self.assertIs(type(ours), type(theirs), expression)
            if ours is not None:
                self.assertLessEqual(abs(ours - theirs), max(abs(theirs), 1) / 10**12, expression)

    def expression(self, depth=3, choices=False):
        """One that has a decimal column in it, and whose digits end."""
        chance = self.chance
        if depth == 0 or chance.random() < 0.15:
            return F(chance.choice(("price", "price", "tax", "tokens", "half")))
        main = self.expression(depth - 1, choices)
        nonzero = chance.choice((Value(chance.choice(LITERALS)), F("quantity"), F("rate")))
        other = chance.choice((nonzero, self.expression(depth - 1, choices), F("quantity") / 2,
                               F("quantity") % 5, F("rate") * F("quantity")))
        pair = chance.sample([main, other], 2)
        options = [operator.add(*pair), operator.sub(*pair), operator.mul(*pair)] * 3 + [
            main % nonzero, Mod(main, nonzero), -main, Abs(main), Floor(main), Ceil(main),
            Sign(main), Round(main), Round(main, chance.randint(-2, 5)),
            Cast(main, models.DecimalField(max_digits=400, decimal_places=chance.randint(0, 5)))]
        if choices:
            field = dict(output_field=chance.choice((models.DecimalField, DecimalField))())
            options += [Coalesce(*pair, **field), NullIf(main, other, **field),
                        Greatest(Coalesce(main, Decimal(0)), nonzero, **field),
                        Least(F("rate"), Coalesce(main, Decimal(0))),
                        Case(When(price__lt=2000, then=pair[0]), default=pair[1], **field)]
        return chance.choice(options)


class Seeded(BothCase):
    def test_values_and_their_places(self):
        self.assert_same_values(*(self.expression() for _ in range(300)))

    def test_choices(self):
        self.assert_same_values(*(self.expression(choices=True) for _ in range(150)), places=False)

    def test_conditions_and_order(self):
        for _ in range(120):
            left, right = self.expression(2), self.expression(1)
            if self.chance.random() < 0.6:
                right = self.chance.choice([x for x in column(THEIRS, left) if x is not None])
            name = self.chance.choice(("lt", "lte", "exact", "gte", "gt"))
            self.assert_same(
                lambda rows: list(rows.alias(x=left).filter(**{f"x__{name}": right})
                                  .order_by("-x", "id").values_list("id")),
                (left, name, right), error=False)

    def test_totals_and_windows(self):
        for _ in range(80):
            total = self.chance.choice((Sum, Sum, Min, Max))(self.expression(2))
            self.assert_same(
                lambda rows: list(rows.values("batch").annotate(x=total).filter(x__gt=-5)
                                  .order_by("batch").values_list("x")), total, error=False)
            self.assert_same_values(Window(total, order_by="id", frame=RowRange(-2, 0)))

    def test_results_that_never_end(self):
        for _ in range(80):
            x = self.expression(1)
            positive = Abs(x) + Decimal("1.5")
            self.assert_close(self.chance.choice((
                x / 7, x / F("price"), Sqrt(positive), Ln(positive), Log(3, positive),
                Exp(x % 5), Power(positive, Decimal("0.3")), Power(x % 100, 3), Window(Avg(x)),
                Window(StdDev(x), partition_by="batch"), Window(Variance(x, sample=True)))))

    def test_updates(self):
        for _ in range(150):
            name = self.chance.choice(("price", "price", "tokens", "fee"))
            value = Coalesce(self.expression(2), Decimal(1))
            self.assert_same(lambda rows: [rows.update(**{name: value}),
                                           list(rows.values_list(name, "half"))], (name, value))


class Cases(BothCase):
    def test_what_was_stored(self):
        self.assert_same(lambda rows: list(rows.values_list()), error=False)
        self.assertEqual(str(OURS.get(id=2).price), "19.90")

    def test_what_a_field_takes(self):
        for error, values in (
                (False, [5, "19.995", Decimal("-0.005"), Decimal("-0.001"), 2.675, 0.1 + 0.2,
                         " 1e3", "99999999.994", Decimal("1e-400"), True]),
                (True, ["99999999.995", -10**8, Decimal("1e400"), "1/3", "", "NaN",
                        Fraction(1, 2)])):
            for value in values:
                self.assert_same(lambda rows: rows.get(id=rows.create(id=99, price=value).id).price,
                                 value, error=error)

    def test_what_an_insert_returns(self):
        self.assert_same(lambda rows: operator.attrgetter("fee", "half")(
            rows.create(id=99, price=Value(Decimal("0.045")) * 2)), error=False)

    def test_in_bulk(self):
        def update(rows):
            sales = list(rows)
            for sale in sales:
                sale.price = (F("price") / 8, Decimal("1.005"), F("quantity") / 2)[sale.batch]
                sale.quantity = F("price")
            rows.bulk_update(sales, ["price", "quantity"])
            rows.bulk_create([rows.model(id=1, price="0.125")], update_conflicts=True,
                             update_fields=["price"], unique_fields=["id"])
            return list(rows.all().values_list("price", "quantity"))
        self.assert_same(update, error=False)

    def test_stored_in_plain_columns(self):
        for name in ("quantity", "rate", "weight", "note"):
            self.assert_same(lambda rows: [rows.update(**{name: F("price") * Decimal("0.15")}),
                                           list(rows.values_list(name))], name, error=False)

    def test_casts_and_output_fields(self):
        for field in (models.IntegerField(), models.FloatField(), TEXT, CENTS,
                      DecimalField(max_digits=20, decimal_places=1)):
            self.assert_same_values(Cast("price", field), Cast(NET * F("tax"), field),
                                    ExpressionWrapper(NET, field),
                                    Window(Sum("price", output_field=field)))
        for field in (models.FloatField(), models.DecimalField(), DecimalField()):
            self.assert_same(lambda rows: list(rows.alias(x=ExpressionWrapper(NET, field)).filter(
                Q(x__gt=2000.5) | Q(x__in=[Decimal("19.9"), 0])).values_list("id")), error=False)
        exact_cents = DecimalField(max_digits=20, decimal_places=2)
        self.assert_same_values(
            Cast("weight", exact_cents), Cast(Value("1.005"), exact_cents),
            Value(5, exact_cents) * 2, Cast("rate", CENTS) * F("price"),
            JSONObject(id="id", net=NET, tax="tax"), Round(Cast("quantity", exact_cents) / 8, 2),
            ExpressionWrapper(F("rate") * F("quantity"), DecimalField()),
            ExpressionWrapper(F("price") * 1.5, DecimalField()),
            Concat(Value("$"), "price", "tax", output_field=TEXT), places=False)
        self.assert_same(lambda rows: column(rows, Cast("tokens", Sale._meta.get_field("price"))),
                         error=True)

    def test_rounding_by_a_template(self):
        self.assert_same_values(
            models.Func(F("price") / 8, template="ROUND(%(expressions)s, 2)"),
            models.Func(NET, function="ROUND", template="%(function)s(%(expressions)s,1)") * 3)

    def test_with_floats(self):
        self.assert_same(lambda rows: column(rows, F("price") * F("weight")), error=True)
        self.assert_close(Sin("tax") * F("price"))
        self.assert_same(lambda rows: rows.alias(x=Sin("price")).filter(x__lt=0).count())
        self.assert_close(ExpressionWrapper(F("price") * F("weight"), models.FloatField()))
        self.assert_close(ExpressionWrapper(Cast("price", models.FloatField()) / F("tax"),
                                            models.FloatField()))

    def test_lookups(self):
        for condition in (Q(price=19.9), Q(price="19.900"), Q(price__gt=Decimal("19.899")),
                          Q(price__in=[Decimal("19.9"), F("tax")]), Q(price__range=(0, 2000)),
                          Q(price__lt=10**30), Q(tax=None), ~Q(tax__lt=F("rate") / 100),
                          Q(price__endswith="90"), Q(price__iexact="19.90"), Q(price__regex=r"\.9"),
                          Q(quantity__lt=F("price")), lookups.LessThan(5, NET),
                          Q(tax__lt=Sin("price"))):
            self.assert_same(lambda rows: list(rows.filter(condition).values_list("id")), condition,
                             error=False)
        self.assertRegex(Sale.objects.filter(price__gt=5).explain(), "SEARCH .* INDEX")

    def test_subqueries_and_defaults(self):
        def ask(rows):
            batch = rows.filter(batch=OuterRef("batch")).order_by().values("batch")
            due = Subquery(batch.annotate(x=Sum(NET)).values("x"))
            return [column(rows, due - F("tax")), column(rows, Window(Lag("price"), order_by="id")),
                    list(rows.annotate(due=due)[:5].aggregate(Max("due"), Count("price")).values()),
                    column(rows.filter(price__in=rows.filter(batch=1).values("price")), F("id")),
                    list(rows.order_by().values_list("price").union(
                        rows.order_by().values_list("half")).order_by("price")),
                    rows.filter(id=0).aggregate(x=Sum("price", default=Decimal("0.00")))["x"],
                    rows.aggregate(x=Sum("price", filter=Q(price__gt=100), distinct=True))["x"]]
        self.assert_same(ask, error=False)

    def test_unions_with_a_literal(self):
        def ledger(rows, blank):
            rows = rows.order_by()
            debits = rows.annotate(n=F("id"), debit=F("price"), credit=blank)
            credits = rows.annotate(n=-F("id"), debit=blank, credit=F("fee") * 10)
            names = "n", "debit", "credit"
            total = rows.filter(id=0).annotate(n=Value(0), debit=blank).values("n", "debit")
            both = debits.values_list(*names).union(credits.values_list(*names))
            return [list(both.order_by("n")),
                    list(debits.union(credits).order_by("n").values_list(*names)),
                    total.annotate(credit=Sum("fee")).union(debits.values(*names)).count()]

        for value in (0, None, Decimal("0.125")):
            self.assert_same(lambda rows: ledger(rows, Value(value, models.DecimalField())), value,
                             places=False, error=False)
        self.assertEqual(str(ledger(OURS, Value(0))[0][0][2]), "1.30")

    def test_on_postgres_it_is_the_native_field(self):
        ours = Sale.objects.using("postgres").order_by("id")
        ours.bulk_create(Sale(**row) for row in make_rows())
        self.assertEqual(shown(list(ours.values_list())), shown(list(THEIRS.values_list())))
        for _ in range(50):
            x = self.expression(choices=True) / 3
            first, second = (rows.values(x=x).query.get_compiler("postgres").as_sql()
                             for rows in (ours, THEIRS))
            self.assertEqual((first[0].replace("shop_sale", "shop_nativesale"), first[1]), second)
            self.assertEqual(shown(column(ours, x)), shown(column(THEIRS, x)))
        for name in ("price", "half"):
            self.assertEqual(Sale._meta.get_field(name).db_parameters(POSTGRES),
                             NativeSale._meta.get_field(name).db_parameters(POSTGRES))


class BeyondPostgres(DatabaseCase):
    """Where the manual promises more, against Python's decimal."""

    def test_28_significant_digits(self):
        for tokens in ("1e-18", "0.07", "1", "2", "123456789012345678901.5"):
            sales, x = OURS.filter(id=OURS.create(price=0, tokens=tokens).id), Decimal(tokens)
            with localcontext(prec=200):
                for expression, truth in (
                        (F("tokens") / 7, x / 7), (Sqrt("tokens"), x.sqrt()),
                        (Ln("tokens"), x.ln()), (Exp(F("tokens") % 3 - 200), (x % 3 - 200).exp()),
                        (Cast(F("tokens") / 7, TEXT), x / 7), (Sum(Ln("tokens")), x.ln())):
                    (result,) = map(Decimal, column(sales, expression))
                    self.assertEqual(result, truth.quantize(result), expression)
                    self.assertLessEqual(abs(result - truth), abs(truth) / 10**27, expression)

    def test_only_the_end_is_rounded(self):
        OURS.create(price=10)
        self.assertEqual(shown([column(OURS, x) for x in (F("price") / 3 * 3, F("price") / 4)]),
                         [["Decimal 10.00"], ["Decimal 2.50"]])
        OURS.update(tokens=Ln("price") * 10**20)
        with localcontext(prec=100):
            self.assertEqual(OURS.get().tokens, round(Decimal(10).ln() * 10**20, 18))

    def test_with_rationals(self):
        OURS.create(price=10)
        Line.objects.create(price=Fraction(1, 3), data={"x": "0.125"})
        third = Subquery(Line.objects.values("price"))
        self.assertEqual(column(OURS, F("price") * third), [Fraction(10, 3)])
        self.assertEqual(shown(column(OURS, F("price") * Fraction(1, 5))), ["Decimal 2.00"])
        OURS.update(price=third)
        self.assertEqual(OURS.get().price, Decimal("0.33"))
        cents = DecimalField(max_digits=5, decimal_places=2)
        self.assertEqual(column(Line.objects, Cast(KT("data__x"), cents)), [Decimal("0.13")])

    def test_keys_and_constraints(self):
        Tier.objects.bulk_create(Tier(batch=1, least=least) for least in ("0.1", "9.5"))
        self.assertEqual(shown(Tier.objects.get(pk=(1, 0.1)).pk), ["1", "Decimal 0.10"])
        self.assertEqual(Tier.objects.filter(pk__gt=(1, 2)).count(), 1)
        self.assertEqual(Tier.objects.filter(pk__in=[(1, "9.50"), (2, 3)]).delete()[0], 1)
        Tier(batch=2, least=Decimal("19.99")).full_clean()
        self.assertRaisesRegex(ValidationError, "low", Tier(batch=2, least=20).full_clean)
        self.assert_fails(IntegrityError, "low", Tier.objects.create, batch=2, least="19.995")

    def test_raw_queries(self):
        OURS.create(price="19.9")
        self.assertEqual(str(Sale.objects.raw("SELECT * FROM shop_sale")[0].price), "19.90")
        self.assertEqual(Sale._meta.get_field("price").db_type(connection),
                         "RATIONAL DECIMAL BLOB(10, 2)")
