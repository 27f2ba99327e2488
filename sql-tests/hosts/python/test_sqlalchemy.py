"""sqlite_algt.sqlalchemy, against Fraction."""

import operator
import statistics
import unittest
import warnings
from decimal import Decimal, localcontext
from fractions import Fraction

import sqlalchemy as sa
from sqlalchemy import case, cast, exc, func, select, update
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.ext.hybrid import hybrid_property
from sqlalchemy.orm import (
    DeclarativeBase, Mapped, Session, aliased, column_property, foreign, mapped_column,
    query_expression, relationship, selectinload)

from orm_cases import ROWS, SeededCases, column, exact, rounded, total
from sqlite_algt.sqlalchemy import Rational, attach

PRICES, QUANTITIES = column("price"), column("quantity")
NETS = [quantity * price for quantity, price in zip(QUANTITIES, PRICES)]
THIRD = Fraction(1, 3)


class Base(DeclarativeBase):
    pass


class Line(Base):
    __tablename__ = "line"
    id: Mapped[int] = mapped_column(primary_key=True)
    batch: Mapped[int] = mapped_column(default=0)
    quantity: Mapped[int] = mapped_column(default=1)
    price = mapped_column(Rational, index=True, nullable=False, default=THIRD)
    rebate: Mapped[Fraction | None]
    extra = query_expression()
    money = mapped_column(Rational(asdecimal=True), server_default="0.10")
    rate = mapped_column(sa.Numeric(12, 6))
    weight = mapped_column(sa.Float)
    net = column_property(quantity * price)

    @hybrid_property
    def share(self):
        return self.quantity / self.price


class Batch(Base):
    __tablename__ = "batch"
    id: Mapped[int] = mapped_column(primary_key=True)
    ceiling: Mapped[int]
    lines = relationship(Line, primaryjoin=lambda: Batch.id == foreign(Line.batch), viewonly=True)
    cheap = relationship(Line, viewonly=True, primaryjoin=lambda: (
        (Batch.id == foreign(Line.batch)) & (Line.price < Batch.ceiling)))


def attached():
    engine = sa.create_engine("sqlite://")
    attach(engine, guard="raise")
    return engine


class LineCase(unittest.TestCase):
    def setUp(self):
        self.enterContext(warnings.catch_warnings(action="error"))
        warnings.filterwarnings("ignore", "Dialect sqlite.*Decimal")
        self.engine = attached()
        self.addCleanup(self.engine.dispose)
        Base.metadata.create_all(self.engine)
        self.session = self.enterContext(Session(self.engine))
        self.session.execute(sa.insert(Line), ROWS)
        self.session.commit()

    def scalars(self, query, parameters=None):
        return list(self.session.scalars(query, parameters))

    def values(self, expression):
        return self.scalars(select(expression).select_from(Line).order_by(Line.id))

    def ids(self, condition):
        return self.scalars(select(Line.id).where(condition).order_by(Line.id))

    def sql(self, query):
        return str(query.compile(self.engine, compile_kwargs={"literal_binds": True}))

    def assert_selects(self, condition, test):
        expected = [row["id"] for row in ROWS if test(row["price"], row["quantity"])]
        self.assertTrue(0 < len(expected) < len(ROWS))
        self.assertEqual(self.ids(condition), expected)

    def assert_refused(self, cause, query):
        query = query if isinstance(query, (sa.Select, sa.CompoundSelect, sa.UpdateBase)) else (
            select(query))
        self.assertRaisesRegex(exc.CompileError, cause, self.session.execute, query)


class Seeded(SeededCases, LineCase):
    functions = {"abs": func.abs, "floor": func.floor, "ceil": func.ceil, "round": func.round,
                 "pow": func.pow, "greatest": func.max, "coalesce": func.coalesce,
                 "if less": lambda x, y, yes, no: case((x < y, yes), else_=no)}

    def column(self, name):
        return getattr(Line, name)

    def ids_where(self, comparison, left, right):
        return self.ids(getattr(operator, comparison)(left, right))

    def ids_ordered_by(self, key):
        return self.scalars(select(Line.id).order_by(key, Line.id))

    def totals_above(self, name, value, bound):
        name, *distinct = name.split()
        result = getattr(func, name)(value.distinct() if distinct else value).label("total")
        return self.scalars(select(result).group_by(Line.batch).having(result > bound)
                            .order_by(result.desc()))

    def totals_of_last_three(self, name, value):
        return self.values(getattr(func, name)(value).over(order_by=Line.id, rows=(-2, 0)))

    def rebates_after_update(self, value):
        lines = self.scalars(select(Line).order_by(Line.id))
        self.session.execute(update(Line).values(rebate=value))
        rebates = [line.rebate for line in lines]
        self.session.rollback()
        return rebates


class Queries(LineCase):
    def test_a_chain_is_one_call(self):
        net = Line.quantity * Line.price * (1 - Line.rebate)
        self.assertIn("rat_eval('round(((a * b) * (c - d)), e)', line.quantity, line.price, X'a1",
                      self.sql(select(func.round(net, 2))))
        self.assertRegex(self.sql(select(func.sum(net))), r"^SELECT rat_sum\('[^']*', [^()]*\) AS")

    def test_comparisons_use_the_index(self):
        for condition in (Line.price > 5, 0.1 == Line.price, Line.price.in_([1, THIRD]),
                          Line.price.between(1, Decimal("2.5"))):
            plan = self.session.execute(
                sa.text("EXPLAIN QUERY PLAN " + self.sql(select(Line.id).where(condition)))).all()
            self.assertRegex(str(plan), "SEARCH .* INDEX ix_line_price")

    def test_in_and_between(self):
        net, other = Line.quantity * Line.price, aliased(Line)
        self.assert_selects(Line.price.in_([2.5, 3, "1/9"]), lambda p, q: p in (2.5, 3))
        self.assert_selects(net.not_in([9, Decimal("7.5")]), lambda p, q: p * q not in (9, 7.5))
        self.assert_selects(Line.price.in_([Line.quantity, 2.5]), lambda p, q: p in (q, 2.5))
        self.assert_selects(Line.quantity.in_([Line.price, 12]), lambda p, q: q in (p, 12))
        self.assert_selects(Line.price.in_(select(other.quantity)), lambda p, q: p in QUANTITIES)
        self.assert_selects(Line.quantity.not_in(select(other.price)), lambda p, q: q not in PRICES)
        self.assert_selects(Line.price.in_(select(other.quantity).where(other.id == Line.id)),
                            lambda p, q: p == q)
        self.assert_selects(net.between(0, 100), lambda p, q: 0 <= p * q <= 100)
        self.assert_selects(~Line.quantity.between(Line.price, 5), lambda p, q: not p <= q <= 5)
        self.assert_selects(Line.quantity >= Fraction(3, 2), lambda p, q: q >= 2)
        self.assert_selects(Line.quantity.is_distinct_from(Line.price), lambda p, q: p != q)
        self.assertEqual(self.ids(Line.price.in_([])), [])
        self.assertEqual(self.ids((Line.quantity * Line.rebate).is_(None)), [4, 8, 12])

    def test_tuples(self):
        pair = sa.tuple_(Line.price, Line.quantity)
        self.assert_selects(pair > (2.5, 3), lambda p, q: (p, q) > (2.5, 3))
        self.assert_selects(pair.in_([(3, 3), (1, 1)]), lambda p, q: p == q == 3)

    def test_floor_division_and_powers(self):
        self.assertEqual(self.values(Line.quantity // Line.price),
                         [q // p for q, p in zip(QUANTITIES, PRICES)])
        self.assertEqual(self.values(func.pow(Line.price, -2)), [p**-2 for p in PRICES])
        self.assertEqual(self.values(func.sqrt(Line.price * Line.price)), list(map(abs, PRICES)))
        self.assertEqual(self.values(func.sign(Line.price)), [p / abs(p) for p in PRICES])
        self.assertRaisesRegex(exc.OperationalError, "rat_eval", self.values, func.sqrt(Line.money))
        self.assertRaisesRegex(exc.OperationalError, "by zero", self.values, Line.price / 0)

    def test_subqueries(self):
        inner = select(Line.batch, func.avg(Line.quantity * Line.price).label("mean")).group_by(
            Line.batch).subquery()
        doubled = select((2 * inner.c.mean).label("twice")).where(inner.c.mean > 5).cte()
        means = [total("avg", NETS[batch::3]) for batch in range(3)]
        self.assertEqual(self.scalars(select(func.sum(doubled.c.twice) - 1)),
                         [sum(2 * mean for mean in means if mean > 5) - 1])
        least = select(func.min(aliased(Line).net)).scalar_subquery()
        self.assertEqual(self.values(Line.quantity - least), [q - min(NETS) for q in QUANTITIES])
        count = select(func.count()).select_from(aliased(Line)).scalar_subquery()
        self.assertEqual(self.values(count * Line.price), [12 * p for p in PRICES])

    def test_recursion(self):
        steps = select(cast(1, Rational).label("x")).cte(recursive=True)
        steps = steps.union_all(select(steps.c.x / 3).where(steps.c.x > 0.1))
        self.assertEqual(self.scalars(select(steps.c.x)), [THIRD**n for n in range(4)])

    def test_unions(self):
        both = sa.union(select(Line.quantity * Line.price), select(Line.price), select(sa.null()))
        self.assertEqual(set(self.scalars(both)), {*NETS, *PRICES, None})
        mixed = sa.union(select(sa.literal(7)), select(Line.price))
        self.assertEqual(set(self.scalars(mixed)), {7, *PRICES})
        self.assert_refused("only some", sa.union(select(Line.price), sa.text("SELECT 1").columns(
            sa.column("n"))))
        self.assert_refused("plain column", sa.insert(Line).from_select(["quantity"], mixed))

    def test_mapped_expressions(self):
        line = self.session.get(Line, 2)
        self.assertEqual((line.net, type(line.net)), (Fraction(15, 2), Fraction))
        self.assert_selects(Line.share > 1, lambda p, q: q / p > 1)
        self.assertEqual(self.session.query(Line).filter(Line.net == 9).count(), NETS.count(9))

    def test_results_without_a_label(self):
        negated, again = -Line.price, Line.quantity * Line.price
        row = self.session.execute(select(negated, again, again, cast(Line.quantity, Rational))
                                   .where(Line.id == 2)).one()
        self.assertEqual(tuple(row), (-2.5, 7.5, 7.5, 3))
        self.assertEqual(row._mapping[negated], -2.5)
        self.assertEqual(set(self.scalars(select(Line.price).distinct())), set(PRICES))

    def test_cached_statements_take_new_values(self):
        for n in (2, 3, 2**70):
            plain = Line.quantity + n % 5
            query = select(plain, plain * Line.price, Line.quantity * n * Line.price, Line.rebate)
            self.session.execute(update(Line).values(rebate=Line.quantity / n))
            self.assertEqual(self.session.execute(select(plain * Line.price, plain)).all()[1],
                             ((3 + n % 5) * PRICES[1], 3 + n % 5))
            row = self.session.execute(query.where(Line.net.in_([7.5, n]), Line.id == 2)).one()
            self.assertEqual(row, (3 + n % 5, (3 + n % 5) * PRICES[1], n * NETS[1], Fraction(3, n)))

    def test_loaders_bind_their_own_values(self):
        self.session.execute(sa.insert(Batch), [{"id": i, "ceiling": 3 - i} for i in range(3)])
        for batch in self.scalars(select(Batch)):
            self.assertEqual({line.price for line in batch.cheap},
                             {p for p in PRICES[batch.id::3] if p < batch.ceiling})
        for n in (8, -100, 10**9):
            self.session.expunge_all()
            loader = selectinload(Batch.lines.and_(Line.quantity * Line.price > n))
            batches = self.scalars(select(Batch).options(
                loader.with_expression(Line.extra, Line.quantity * n * Line.price)))
            self.assertEqual({line.extra for batch in batches for line in batch.lines},
                             {n * net for net in NETS if net > n})

    def test_named_parameters(self):
        bound = sa.bindparam("bound")
        count = select(func.count()).where(Line.net > bound)
        self.assertEqual(self.scalars(count, {"bound": THIRD}), [sum(net > THIRD for net in NETS)])
        self.assert_refused("used both", select(Line.id).where(Line.net > bound, Line.id > bound)
                            .params(bound=1))

    def test_case_on_a_value(self):
        self.assertEqual(self.values(case({3: 1, 2.5: 2}, value=Line.price, else_=0)),
                         [{3: 1, 2.5: 2}.get(p, 0) for p in PRICES])

    def test_other_aggregates_and_windows(self):
        self.assertEqual(
            self.session.execute(select(
                func.sum(Line.net).filter(Line.price < 3), func.count(Line.price.distinct()),
                func.var_samp(Line.price), func.median(Line.net),
                func.sum(Line.price) / func.count(),
                func.coalesce(func.sum(Line.price).filter(sa.false()), 0))).one(),
            (sum(n for n, p in zip(NETS, PRICES) if p < 3), len(set(PRICES)),
             statistics.variance(PRICES), statistics.median(NETS), sum(PRICES) / 12, 0))
        lag = func.lag(Line.price, 1, 7).over(order_by=Line.id)
        self.assertEqual(self.values(Line.price - lag),
                         [p - before for p, before in zip(PRICES, [7, *PRICES])])
        self.assertEqual(self.values(func.count().over(order_by=Line.price, range_=(None, 0))),
                         [sum(other <= p for other in PRICES) for p in PRICES])

    @unittest.skipUnless(hasattr(sa.Function, "aggregate_order_by"), "new in SQLAlchemy 2.1")
    def test_an_ordered_aggregate(self):
        ordered = func.sum(Line.quantity * Line.price).aggregate_order_by(Line.id)
        self.assertEqual(self.scalars(select(ordered + 1)), [sum(NETS) + 1])

    def test_the_extensions_own_functions(self):
        self.assertEqual(self.values(func.rat_quantize(Line.price, 0.05) + 1),
                         [rounded(p * 20) / 20 + 1 for p in PRICES])
        self.assertEqual(self.values(func.rat_text(Line.net)), list(map(str, NETS)))
        long = Decimal("0.12345678901234567890123")
        self.assertEqual(self.scalars(select(func.rat_neg(long))), [-long])

    def test_casts(self):
        self.assertEqual(self.values(cast(Line.price, sa.Float)), list(map(float, PRICES)))
        self.assertEqual(self.values(cast(Line.price, sa.String)), list(map(str, PRICES)))
        self.assertEqual(self.values(cast(-Line.money, sa.Integer)),
                         [int(-money) for money in column("money")])
        self.assertEqual(self.values(cast(Line.quantity / 7, Rational)),
                         [Fraction(q, 7) for q in QUANTITIES])
        self.assertEqual(self.scalars(select(func.avg(Line.quantity, type_=Rational))),
                         [Fraction(sum(QUANTITIES), 12)])
        self.assertEqual(self.values(cast(func.exp(0), Rational) * Line.price), PRICES)
        self.assertEqual(self.values(cast(Line.net, sa.Numeric(40, 2))),
                         [rounded(net, 2) for net in NETS])
        self.assertEqual(self.values(sa.literal("$").concat(Line.price)), [f"${p}" for p in PRICES])
        self.assertEqual(self.values(sa.type_coerce(Line.price, sa.LargeBinary))[3], b"\xa1\x03")

    def test_decimals(self):
        results = self.values(Line.quantity * Line.money + Fraction(1, 2))
        self.assertEqual(results, [exact(row["money"]) * row["quantity"] + Fraction(1, 2)
                                   for row in ROWS])
        self.assertEqual(set(map(type, results + self.values(func.round(Line.money / 7, 2)))),
                         {Decimal})
        self.assertEqual(len(self.ids(Line.money > THIRD)), 12)
        self.assertRaisesRegex(ValueError, "no finite decimal", self.values, Line.money / 7)

    def test_logarithms_and_powers_inside_a_rounding(self):
        with localcontext(prec=80):
            for name, true in (("ln", Decimal.ln), ("log", Decimal.log10), ("sqrt", Decimal.sqrt),
                               ("exp", Decimal.exp)):
                result = func.round(7 * getattr(func, name)(Line.money / 1000), 30)
                self.assertEqual(self.values(result), [rounded(Fraction(7 * true(money / 1000)), 30)
                                                       for money in column("money")], name)
            value = func.round(Line.money / func.power(1.09, Line.id / 365), 25)
            self.assertEqual(self.values(value), [
                rounded(Fraction(row["money"] / Decimal("1.09")**(Decimal(row["id"]) / 365)), 25)
                for row in ROWS])
        self.assertEqual(self.scalars(select(func.floor(func.log(10, cast(1000, Rational))))), [3])
        self.assertRaisesRegex(exc.OperationalError, "round", self.values, func.ln(Line.money))

    def test_rows_of_values(self):
        def rows(*type_):
            return sa.values(sa.column("v", *type_)).data([(THIRD,), (None,), (2 * THIRD,)])

        self.assert_refused("give the column its type", Line.id.in_(rows().scalar_values()))
        self.assert_refused("give the column its type", func.sum(rows().cte().c.v))
        self.assertEqual(self.scalars(select(func.sum(rows(Rational).cte().c.v))), [1])
        self.assertEqual(self.ids((Line.id / 3).in_(rows(Rational).scalar_values())), [1, 2])

    @unittest.skipUnless(hasattr(sa.Select, "into"), "new in SQLAlchemy 2.1")
    def test_views_and_tables_from_a_query(self):
        query = select(Line.id, (Line.quantity * Line.price).label("net"))
        for create in (sa.CreateView(query, "seen"), query.into("kept")):
            self.session.execute(create)
            net = create.table.c.net
            self.assertEqual(self.scalars(select(func.sum(net)).where(net > 5)),
                             [sum(net for net in NETS if net > 5)])

    def test_a_labelled_integer_keeps_its_value(self):
        half = (Line.quantity // 2).label("half")
        query = select(half, half * Line.price, Line.price)
        for shown, product, price in self.session.execute(query):
            self.assertEqual(product, shown * price)

    def test_what_has_no_exact_form(self):
        net = Line.quantity * Line.price
        for expression in (func.sin(net), func.total(Line.price), func.group_concat(Line.price),
                           Line.price.like("1"), net.op("<<")(1), ~Line.price,
                           Line.price.op("+")(1), sa.and_(Line.price, Line.id > 1),
                           sa.extract("year", net), cast(net, sa.Date),
                           sa.type_coerce(net, sa.Integer)):
            self.assert_refused("is not exact on a rational", expression)
        for statement in (case((Line.price, 1)), select(Line.id).where(Line.price),
                          select(Line.batch).group_by(Line.batch).having(func.sum(Line.price)),
                          func.count().filter(Line.price), select(Line.id).join(Batch, net),
                          sa.delete(Line).where(net), sqlite.insert(Line).values(id=1)
                          .on_conflict_do_update(set_={"batch": 1}, where=Line.price)):
            self.assert_refused("no condition", statement)
        self.assert_refused("as a condition", func.iif(Line.price, 1, 2))
        mean = select(func.avg(Line.quantity).label("mean")).subquery()
        for inexact in (func.sin(Line.quantity), mean.c.mean, cast(Line.price, sa.Float),
                        select(func.sum(Line.rate)).scalar_subquery(),
                        select(func.sum(func.ifnull(Line.weight, 0))).scalar_subquery(),
                        (Line.quantity * func.abs(Line.weight)).label("load")):
            self.assert_refused("floating point", Line.price * inexact)

    def test_other_columns_are_as_before(self):
        plain = select(func.sum(Line.quantity / 2), func.round(func.avg(Line.rate), 2),
                       case((Line.weight > 1.5, -Line.quantity % 3), else_=Line.id.in_([1])))
        self.assertEqual(str(plain.compile(self.engine)),
                         str(plain.compile(dialect=sqlite.dialect())))


class Writes(LineCase):
    def test_defaults(self):
        self.session.add(line := Line())
        self.session.commit()
        self.assertEqual((line.price, line.rebate, line.money), (THIRD, None, Decimal("0.1")))

    def test_what_a_column_takes(self):
        line = self.session.get(Line, 1)
        for given in (5, 19.99, "1/3", " -1e-3 ", Decimal("1.50"), 2**200):
            line.price = given
            self.session.commit()
            self.assertEqual(line.price, exact(given))
        for wrong in ("five", "1/0", "1e99999999999", float("nan"), 1e20, b"\xa0", [1]):
            line.price = wrong
            self.assertRaises(exc.StatementError, self.session.commit)
            self.session.rollback()

    def test_an_expression_on_an_object(self):
        line = self.session.get(Line, 2)
        line.price, line.rebate = Line.quantity / 9, 1 + Line.price
        self.session.commit()
        self.assertEqual((line.price, line.rebate), (THIRD, 3.5))

    def test_the_session_follows_an_update(self):
        line = self.session.get(Line, 2)
        self.session.execute(update(Line).where(Line.id == 2).values(price=0.1))
        self.assertEqual(line.price, Fraction(1, 10))
        self.session.execute(update(Line).where(Line.price == 0.1).values(batch=9))
        self.assertEqual(line.batch, 9)
        self.session.execute(update(Line).values(rebate=sa.bindparam("x"))
                             .execution_options(dml_strategy="orm"), {"x": 4})
        self.assertEqual(line.rebate, 4)

    def test_the_session_does_not_compare_in_python(self):
        for price, condition in (("0.10", Line.price < 1), (0.1, Line.price == 0.1),
                                 (Fraction(1, 10), Line.price == Line.weight),
                                 (1, Line.weight == Fraction(1, 10))):
            self.session.add(line := Line(price=price, weight=0.1))
            self.session.execute(update(Line).where(condition).values(batch=9))
            self.assertEqual(line.batch, 9)
            self.session.execute(sa.delete(Line).where(condition))
            self.assertNotIn(line, self.session)

    def test_in_bulk(self):
        self.session.execute(update(Line), [{"id": i, "price": THIRD * i} for i in column("id")])
        table = Line.__table__
        self.session.execute(update(table).where(table.c.id == sa.bindparam("key"))
                             .ordered_values((table.c.price, sa.bindparam("more") + table.c.price)),
                             [{"key": i, "more": Decimal("0.1")} for i in column("id")])
        self.assertEqual(self.values(Line.price), [THIRD * i + exact(0.1) for i in column("id")])

    def test_returning(self):
        self.assertEqual(self.session.execute(
            update(Line).where(Line.id == 2).values(price=Line.price / 3)
            .returning(Line.price, Line.quantity * Line.price)).one(), (Fraction(5, 6), 2.5))

    def test_inserts(self):
        self.session.execute(sa.insert(Line).values([{"price": sa.literal(1) / 3}, {"price": 2}]))
        self.session.execute(sa.insert(Line).from_select(
            ["price", "rebate"], select(Line.quantity, Line.net).where(Line.id == 2)))
        self.assertEqual(self.values(Line.price)[12:], [THIRD, 2, 3])
        self.assertEqual(self.values(Line.rebate)[-1], 7.5)
        upsert = sqlite.insert(Line).values(id=2, price=THIRD)
        self.session.execute(upsert.on_conflict_do_update(index_elements=["id"], set_={
            "price": Line.price + upsert.excluded.price, "rebate": Line.quantity / 9}))
        line = self.session.get(Line, 2)
        self.assertEqual((line.price, line.rebate), (Fraction(17, 6), THIRD))

    def test_a_plain_column_refuses_a_rational(self):
        for statement in (update(Line).values(quantity=Line.quantity * Line.price),
                          sa.insert(Line).values(weight=sa.literal(THIRD)),
                          sa.insert(Line).from_select(["rate"], select(Line.price)),
                          sqlite.insert(Line).on_conflict_do_update(set_={"rate": Line.price})):
            self.assert_refused("plain column", statement)

    def test_a_column_of_decimals_refuses_a_third(self):
        self.session.execute(update(Line).values(money=Line.money / 8))
        for value, cause in ((THIRD, "no finite decimal"), (Line.money / 7, "round it")):
            self.assertRaisesRegex(exc.StatementError, cause, self.session.execute,
                                   update(Line).values(money=value))
        self.assertEqual(self.values(Line.money), [money / 8 for money in column("money")])

    def test_raw_sql_cannot_store_a_plain_number(self):
        for value in ("5", "'5'", "price + 1"):
            self.assertRaisesRegex(exc.IntegrityError, "CHECK", self.session.execute,
                                   sa.text(f"UPDATE line SET price = {value} /* inexact */"))


class Schemas(unittest.TestCase):
    def create(self, *items):
        engine = attached()
        self.addCleanup(engine.dispose)
        self.db = self.enterContext(engine.connect())
        table = sa.Table("t", sa.MetaData(), sa.Column("n", sa.Integer), *items)
        table.create(self.db)
        return table

    def test_checks_indexes_and_computed_columns(self):
        x = sa.Column("x", Rational, server_default=sa.text("2"))
        table = self.create(x, sa.Column("half", Rational, sa.Computed(x / 2)),
                            sa.Column("copy", Rational, sa.Computed("n")),
                            sa.CheckConstraint(x >= 0), sa.Index("i", func.round(x), unique=True))
        self.db.execute(table.insert().values(n=5))
        self.assertEqual(self.db.execute(select(table)).one(), (5, 2, 1, 5))
        for cause, value in (("CHECK", -THIRD), ("UNIQUE", 1.9)):
            self.assertRaisesRegex(exc.IntegrityError, cause, self.db.execute,
                                   table.insert().values(x=value))

    def test_simple_comparisons_in_sql_text(self):
        values = [Fraction(n, 2) for n in range(-2, 7)]
        for text, holds in (
                ("x >= 0", lambda x: x >= 0), ('.5<"x"', lambda x: x > 0.5),
                ("X BETWEEN -0.5 AND 1e0", lambda x: -0.5 <= x <= 1),
                ("x not in (1, '1.5') and (x<>2)", lambda x: x not in (1, 1.5, 2)),
                ("NOT x = 1 OR 'a OR x > 0 OR b' <> 'a OR x > ' || '0 OR b'", lambda x: x != 1)):
            table = self.create(sa.Column("x", Rational), sa.CheckConstraint(text))
            self.db.execute(table.insert().prefix_with("OR IGNORE"), [{"x": x} for x in values])
            self.assertEqual(self.db.scalars(select(table.c.x)).all(), [*filter(holds, values)])
        table = self.create(sa.Column("x", Rational),
                            sa.Index("i", "n", unique=True, sqlite_where=sa.text("x > 2")))
        self.db.execute(table.insert().prefix_with("OR IGNORE"), [{"n": 1, "x": x} for x in values])
        self.assertEqual(self.db.scalars(select(table.c.x)).all(), values[:-1])

    def test_slips_in_sql_text(self):
        for text in ("x >= 1 + n", '2 * 3<"x"', "X BETWEEN -1 AND n", "n * x > rat(0)"):
            with self.assertRaisesRegex(exc.CompileError, "SQL text is not exact on x"):
                self.create(sa.Column("x", Rational), sa.CheckConstraint(text))
        with self.assertRaisesRegex(exc.CompileError, "SQL text"):
            self.create(sa.Column("x", Rational, sa.CheckConstraint("-x > 0")))
        with self.assertRaisesRegex(exc.CompileError, "SQL text"):
            self.create(sa.Column("x", Rational), sa.Column("y", Rational, sa.Computed("x * 2")))
        table = self.create(sa.Column("x", Rational),
                            sa.CheckConstraint("x > rat('1/2') AND n > 0 AND x <> X'a101'"))
        self.assertRaises(exc.IntegrityError, self.db.execute, table.insert().values(x=1))

    def test_a_plain_column_refuses_a_rational_default(self):
        x = sa.Column("x", Rational)
        table = self.create(x, sa.Column("y", sa.Float, onupdate=x * 2))
        self.assertRaisesRegex(exc.CompileError, "plain column", self.db.execute,
                               table.update().values(n=1))

    def test_reflection(self):
        self.create(sa.Column("x", Rational))
        table = sa.Table("t", sa.MetaData(), autoload_with=self.db)
        self.db.execute(table.insert().values(x=THIRD))
        self.assertEqual(self.db.scalar(select(1 - table.c.x)), 1 - THIRD)
        self.assertEqual(str(sa.schema.CreateTable(table).compile(self.db)).count("CHECK"), 1)

    def test_a_type_that_is_rational_only_on_sqlite(self):
        class Portable(sa.TypeDecorator):
            impl, cache_ok = sa.Numeric, True

            def load_dialect_impl(self, dialect):
                return Rational() if dialect.name == "sqlite" else sa.Numeric()

        for type_ in (sa.Numeric().with_variant(Rational(), "sqlite"), Portable):
            table = self.create(sa.Column("x", type_))
            self.db.execute(table.insert().values(n=2, x=0.1))
            query = select(func.avg(table.c.n * table.c.x / 3)).where(table.c.x < 1)
            self.assertEqual(self.db.scalar(query), Fraction(1, 15))
            self.assertIn("avg(", str(query.compile(dialect=postgresql.dialect())))

    def test_a_plain_decimal_counts_as_sqlalchemy_shows_it(self):
        class Money(sa.TypeDecorator):
            impl, cache_ok = sa.Numeric(10, 2), True

        for type_ in (sa.Numeric(10, 2), Money, sa.Numeric, sa.Float(asdecimal=True),
                      sa.Numeric(10, 2, decimal_return_scale=3),
                      sa.Float().with_variant(sa.Numeric(10, 2), "sqlite")):
            table = self.create(sa.Column("x", type_))
            self.db.execute(table.insert(), [{"x": cents / 100 * 1.1} for cents in range(1000)])
            rows = self.db.execute(select(table.c.x, cast(1, Rational) * table.c.x)).all()
            self.assertEqual([row for row in rows if row[0] != row[1]], [], type_)

    def test_a_decorated_type(self):
        class Euros(sa.TypeDecorator):
            impl, cache_ok = Rational, True

            def process_result_value(self, value, dialect):
                return f"{value} EUR"

        table = self.create(sa.Column("x", Euros))
        self.db.execute(table.insert().values(n=2, x=THIRD))
        product = select(table.c.x * table.c.n).where(table.c.x < 1)
        self.assertEqual(self.db.scalar(product), "2/3 EUR")
