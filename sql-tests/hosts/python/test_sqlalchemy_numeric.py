"""Our Numeric on SQLite, against SQLAlchemy's own on a real PostgreSQL."""

import functools
import operator
import random
import unittest
import warnings
from decimal import Decimal, localcontext
from types import SimpleNamespace

import sqlalchemy as sa
import sqlmodel
from sqlalchemy import case, cast, exc, func, select
from sqlalchemy.dialects import mssql, mysql, oracle, postgresql, sqlite
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column

import postgres
from orm_cases import SEED
from sqlite_algt.sqlalchemy import Numeric, attach

DECIMALS = ["price", "rate", "whole"]
LITERALS = [2, -3, 100, Decimal("1.10"), Decimal("-0.125"), Decimal("1234567890123456789.5")]


def some_decimal(chance, digits, places):
    """Often on a tie, one place past those given."""
    units = chance.randrange(10**chance.randint(1, digits))
    return Decimal(f"{chance.choice('++-')}{units}{chance.choice('055947')}e{-places - 1}")


def make_rows():
    chance = random.Random(SEED)
    return [dict(id=i, batch=i % 3, quantity=chance.choice((-7, 1, 3, 12)),
                 price=some_decimal(chance, 7, 2), whole=some_decimal(chance, 5, 0),
                 rate=None if i % 5 == 0 else some_decimal(chance, 29, 18)) for i in range(1, 25)]


@functools.cache
def postgres_url():
    names = {"user": "username", "dbname": "database"}
    return sa.URL.create("postgresql+psycopg", **{
        names.get(name, name): value for name, value in postgres.new_database().items()})


@functools.cache
def model(numeric):
    class Base(DeclarativeBase):
        type_annotation_map = {Decimal: numeric(10, 2)}

    class Cents(sa.TypeDecorator):
        impl, cache_ok = numeric(10, 2), True

        def process_bind_param(self, value, dialect):
            return None if value is None else Decimal(value) / 100

    class Item(Base):
        __tablename__ = "item"
        __table_args__ = (sa.CheckConstraint("fee >= 0 AND fee < 99.5"),)
        id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
        batch: Mapped[int] = mapped_column(default=0)
        quantity: Mapped[int] = mapped_column(default=1)
        price: Mapped[Decimal] = mapped_column(index=True, default=Decimal("1.005"))
        rate = mapped_column(numeric(38, 18))
        whole = mapped_column(numeric(8))
        fee = mapped_column(numeric(4, 2), server_default="0.125")
        tip = mapped_column(numeric(4, 1), server_default=sa.text("1 + 0.25"))
        free = mapped_column(numeric())
        real = mapped_column(numeric(6, 1, asdecimal=False), default=0.25)
        cents = mapped_column(Cents)
        total = mapped_column(numeric(14, 1), sa.Computed(price * quantity, persisted=True))

    return Item


def shown(rows):
    """Each value with its type and, for a Decimal, its places. PostgreSQL's 0E-18 is 0.000..."""
    return [[f"{value:f}" if isinstance(value, Decimal) else (type(value), value) for value in row]
            for row in rows]


class Compared(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.enterContext(warnings.catch_warnings(action="error"))
        self.chance = random.Random(f"{SEED} {self.id()}")
        self.ours = self.side("sqlite://", Numeric, sqlite.insert)
        self.theirs = self.side(postgres_url(), sa.Numeric, postgresql.insert)

    def side(self, url, numeric, insert):
        """Nothing is committed, so PostgreSQL forgets even the table."""
        attach(engine := sa.create_engine(url), guard="raise")
        self.addCleanup(engine.dispose)
        session, item = self.enterContext(Session(engine)), model(numeric)
        item.metadata.create_all(session.connection())
        session.execute(sa.insert(item), make_rows())
        return SimpleNamespace(session=session, Item=item, Numeric=numeric, insert=insert)

    def both(self, query):
        """The query is a function of a side."""
        return [side.session.execute(query(side)).all() for side in (self.ours, self.theirs)]

    def assert_same(self, query, message=None, places=True):
        ours, theirs = self.both(query)
        self.assertTrue(theirs, message)
        self.assertEqual(*(map(shown, (ours, theirs)) if places else (ours, theirs)), message)

    def assert_same_tables(self, message=None):
        self.assert_same(lambda side: select(side.Item.__table__).order_by(side.Item.id), message)

    def assert_same_columns(self, columns, **options):
        self.assert_same(lambda side: select(*(
            column.label(f"c{i}") for i, column in enumerate(columns(side.Item, side.Numeric))))
            .select_from(side.Item).order_by(side.Item.id), **options)


def expression(chance, depth):
    """One whose digits end, as a tuple of a function's name and its operands."""
    if depth == 0 or chance.random() < 0.2:
        return chance.choice(DECIMALS)
    main = expression(chance, depth - 1)
    name = chance.choice("add sub mul add sub mul mod neg abs floor round cast".split())
    if name in ("neg", "abs", "floor"):
        return name, main
    if name in ("round", "cast"):
        return name, main, chance.randint(0, 4)
    if name == "mod":
        return name, main, chance.choice(LITERALS)
    other = chance.choice([chance.choice(LITERALS), "quantity", expression(chance, depth - 1)])
    return (name, *chance.sample([main, other], 2))


def build(made, side):
    if not isinstance(made, tuple):
        return getattr(side.Item, made) if isinstance(made, str) else made
    name, *operands = made[0], *(build(operand, side) for operand in made[1:])
    if name == "cast":
        return cast(operands[0], side.Numeric(200, operands[1]))
    if name in ("abs", "floor", "round"):
        return getattr(func, name)(*operands, type_=side.Numeric)
    return getattr(operator, name)(*operands)


class Queries(Compared):
    def test_seeded_values(self):
        for _ in range(200):
            made = expression(self.chance, 3)
            self.assert_same(lambda side: select(build(made, side)).order_by(side.Item.id), made)

    def test_seeded_conditions_and_order(self):
        for _ in range(60):
            left, right = expression(self.chance, 2), self.chance.choice(
                [expression(self.chance, 1), "quantity", *LITERALS])
            name = self.chance.choice(["lt", "le", "eq", "ge", "gt"])
            self.assert_same(lambda side: select(side.Item.id, build((name, left, right), side))
                             .order_by(build(left, side).nulls_last(), side.Item.id), (left, right))

    def test_seeded_totals_and_windows(self):
        for _ in range(60):
            made, name = expression(self.chance, 2), self.chance.choice(["sum", "min", "max"])
            total = getattr(func, name)
            self.assert_same(lambda side: select(total(build(made, side))).group_by(side.Item.batch)
                             .order_by(side.Item.batch), (name, made))
            self.assert_same(lambda side: select(
                total(build(made, side)).over(order_by=side.Item.id, rows=(-2, 0))), (name, made))

    def test_seeded_results_that_never_end(self):
        """PostgreSQL is given 60 places to work with, since it would keep only 16 digits."""
        functions = [lambda x: x / 7, lambda x: 1 / x, func.sqrt, func.ln, func.log,
                     lambda x: func.exp(1 / x), lambda x: func.power(x, Decimal("0.3")),
                     lambda x: func.avg(x).over(), lambda x: func.stddev_samp(x).over(),
                     lambda x: func.var_pop(x).over()]
        for function in functions * 2:
            made = "add", ("abs", expression(self.chance, 1)), 2

            def query(side):
                x = cast(build(made, side), side.Numeric(300, 200))
                return select(function(x), func.round(function(x), 9)).where(x > 0).order_by(
                    side.Item.id)

            for ours, theirs in zip(*self.both(query), strict=True):
                self.assertIsInstance(ours[0], Decimal)
                with localcontext(prec=300):
                    self.assertLessEqual(abs(ours[0] - theirs[0]), theirs[0] / 10**27, made)
                self.assertEqual(f"{ours[1]:f}", f"{theirs[1]:f}", made)

    def test_a_parameter_is_not_rounded_to_its_column(self):
        near = self.theirs.session.get(self.theirs.Item, 1).price + Decimal("0.001")
        self.assert_same_columns(lambda item, numeric: [
            item.price == near, item.price < near, item.price.in_([near, 10**30]),
            item.price.between(near, Decimal(10**30)), item.price > sa.bindparam("bound", near),
            sa.tuple_(item.price, item.id) < (near, 0), item.cents.is_(None),
            sa.literal(near, numeric(3, 1)), item.price + near], places=False)

    def test_places_follow_the_parameters_of_a_cached_statement(self):
        for places, factor in ((4, "1.5"), (1, "1.500"), (0, "2"), (-1, "0.10")):
            self.assert_same_columns(lambda item, numeric: [
                func.round(item.price, places), item.price * Decimal(factor)])

    def test_casts(self):
        self.assert_same_columns(lambda item, numeric: [
            cast(item.price, sa.Integer), cast(item.rate, sa.Float), cast(item.price, sa.String),
            cast(item.rate, sa.Numeric(30, 3)), cast(item.quantity / 8, numeric(5, 2)),
            cast("1.005", numeric(5, 2)), sa.literal("$").concat(item.price),
            cast(item.price, numeric(9, 1, asdecimal=False)), func.sum(item.real).over(),
            sa.type_coerce(item.price * item.price, numeric(10, 2)),
            item.price * (item.quantity // 2), func.sign(item.price)])

    def test_choices(self):
        self.assert_same_columns(lambda item, numeric: [
            func.coalesce(item.rate, item.price, 0), func.nullif(item.price, item.whole),
            case((item.price > 0, item.price), else_=item.quantity),
            func.lag(item.price, 1, 0).over(order_by=item.id)], places=False)

    def test_subqueries_and_unions(self):
        def totals(side):
            item = side.Item
            nets = select(item.batch, (item.quantity * item.price).label("net")).union_all(
                select(item.batch, -item.fee)).subquery()
            total = func.sum(nets.c.net).label("total")
            least = select(func.min(item.price)).scalar_subquery()
            return (select(total, total - least).group_by(nets.c.batch)
                    .having(total > -10**9).order_by(total))

        self.assert_same(totals)

    def test_unions_with_a_plain_side(self):
        def ledger(item, blank):
            return sa.union_all(select(item.id, item.price, blank(item)),
                                select(-item.id, blank(item), item.fee))

        def totals(item, blank):
            _, debit, credit = ledger(item, blank).subquery().c
            return select(func.sum(debit), func.max(credit), func.count(credit))

        for blank in (lambda _: sa.literal(0), lambda _: sa.literal(1), lambda _: sa.null(),
                      lambda _: sa.literal(LITERALS[-1]).label("x"), lambda item: item.quantity,
                      lambda _: sa.literal_column("0").label("x")):
            self.assert_same(lambda side: ledger(side.Item, blank).order_by("id"), places=False)
            self.assert_same(lambda side: totals(side.Item, blank), places=False)
        self.assert_same(lambda side: select(side.Item.id).order_by(side.Item.id).where(
            side.Item.id.in_(sa.union(select(sa.literal(2)), select(side.Item.fee * 100)))))
        null = sa.null().label("x")
        self.assert_same(lambda side: sa.union(select(null), select(side.Item.price))
                         .order_by(null.nulls_last()))

    def test_greatest_and_least(self):
        self.assert_same_columns(lambda item, numeric: [
            func.greatest(item.price, 0), func.least(item.price, item.whole, 5)], places=False)


class Writes(Compared):
    def write(self, statement, *parameters):
        """Returns whether it was stored, which must be the same on both."""
        errors = []
        for side in (self.ours, self.theirs):
            try:
                with side.session.begin_nested():
                    side.session.execute(statement(side), *parameters)
                errors.append(None)
            except exc.DBAPIError as error:
                errors.append(type(error))
        self.assertEqual(*errors, parameters)
        self.assert_same_tables(parameters)
        return errors[0] is None

    def test_defaults_and_computed_columns(self):
        for side in (self.ours, self.theirs):
            side.session.add_all([side.Item(id=98), side.Item(id=99, price=19.9, cents=1999.5)])
        self.assertEqual(str(self.ours.session.get(self.ours.Item, 99).price), "19.90")
        self.theirs.session.flush()
        self.assert_same_tables()

    def test_expressions_as_defaults(self):
        found = []
        for side in (self.ours, self.theirs):
            class Base(DeclarativeBase):
                pass

            class Fee(Base):
                __tablename__ = "fee"
                id: Mapped[int] = mapped_column(primary_key=True)
                n: Mapped[int | None]
                due = mapped_column("owed", side.Numeric(5, 2), default=func.abs(Decimal("-1.005")),
                                    onupdate=select(func.max(side.Item.fee) / 4).scalar_subquery())

            session, update = side.session, sa.update(Fee)
            Base.metadata.create_all(session.connection())
            session.add_all(fees := [Fee(id=1), Fee(id=2), Fee(id=3, due=3)])
            session.flush()
            fees[1].n = 1
            session.execute(sa.insert(Fee), [{"id": i} for i in range(4, 9)])
            session.execute(sa.insert(Fee).values(id=9, due=9))
            session.execute(update.where(Fee.id == 4).values(n=1))
            session.execute(update.where(Fee.id == 5).values(due=5))
            session.execute(update.where(Fee.id == 6).values({Fee.due: Fee.due * 6}))
            session.execute(update, [{"id": 7, "due": 7}])
            found.append(shown([[fee.due for fee in fees],
                                session.scalars(select(Fee.due).order_by(Fee.id))]))
        self.assertEqual(*found)

    def test_the_limits_of_a_column(self):
        for name, value, fits in [
                ("price", "99999999.994", True), ("price", "99999999.995", False),
                ("price", "-99999999.995", False), ("price", "-0.004", True),
                ("whole", "99999999.5", False), ("fee", "-0.005", False), ("fee", "99.495", False),
                ("fee", "99.494", True), ("free", "1e-40", True), ("free", "1" * 60, True)]:
            self.assertEqual(self.write(lambda side: sa.update(side.Item),
                                        [{"id": 1, name: Decimal(value)}]), fits, value)

    def test_seeded_updates(self):
        stored = []
        for _ in range(60):
            made, name = expression(self.chance, 2), self.chance.choice(["tip", "real", "cents"])
            row = self.chance.randint(1, 24)
            stored.append(self.write(lambda side: sa.update(side.Item).where(side.Item.id == row)
                                     .values({name: build(made, side)})))
        self.assertEqual(set(stored), {True, False})

    def test_each_way_to_write(self):
        tie = Decimal("2.345")
        for statement, *parameters in [
                [lambda side: sa.insert(side.Item).values(id=30, price=tie, cents=12.5)],
                [lambda side: sa.insert(side.Item).values(
                    [{"id": 31, "price": tie}, {"id": 32, "price": sa.literal(tie) * 3}])],
                [lambda side: sa.insert(side.Item).returning(side.Item.price),
                 [{"id": 33, "price": tie}, {"id": 34, "price": "-1.115"}]],
                [lambda side: sa.insert(side.Item).from_select(
                    ["id", "whole"], select(side.Item.id + 100, side.Item.price / 2))],
                [lambda side: side.insert(side.Item).values(id=1).on_conflict_do_update(
                    index_elements=["id"], set_={"price": tie, "whole": side.Item.price / 4})],
                [lambda side: sa.update(side.Item.__table__).values(
                    fee=sa.bindparam("x"), cents=sa.bindparam("y")), {"x": tie, "y": 150}],
                [lambda side: sa.update(side.Item).values(quantity=side.Item.fee * 3)],
                [lambda side: sa.update(side.Item).values(price=func.sqrt(side.Item.fee))]]:
            self.assertTrue(self.write(statement, *parameters))

    def test_a_session_follows_an_update(self):
        prices = []
        for side in (self.ours, self.theirs):
            item = side.session.get(side.Item, 1)
            side.session.execute(sa.update(side.Item).where(side.Item.price == item.price)
                                 .values(price=side.Item.price + 1),
                                 execution_options={"synchronize_session": "evaluate"})
            prices.append(str(vars(item)["price"]))
        self.assertEqual(*prices)


class Elsewhere(Compared):
    def test_on_postgresql_it_is_the_native_type(self):
        self.theirs.session.close()
        self.ours = self.side(postgres_url(), Numeric, postgresql.insert)
        item = self.ours.Item
        self.assertEqual(
            shown(self.ours.session.execute(select(item.fee / 3, item.real).limit(1))),
            [["0.04333333333333333333", (float, 0.3)]])

    def test_other_dialects_get_the_same_sql(self):
        for dialect in (postgresql, mysql, mssql, oracle):
            ours, theirs = (
                [str(statement.compile(dialect=dialect.dialect())) for statement in (
                    sa.schema.CreateColumn(item.__table__.c.price),
                    sa.update(item).values(fee=1, price=cast(item.price * 2, numeric(5, 1))))]
                for numeric in (Numeric, sa.Numeric) for item in [model(numeric)])
            self.assertEqual(ours, theirs)

    def test_what_sqlite_refuses(self):
        for column in (sa.Column("x", Numeric(5, -2)),
                       sa.Column("x", Numeric(5, 2), default=func.abs(-1))):
            table, db = sa.Table("t", sa.MetaData(), column), self.ours.session.connection()
            with self.assertRaisesRegex(exc.CompileError, "negative scale|server_default"):
                table.create(db)
                db.execute(table.insert().values([{}, {}]))

    def test_a_column_that_is_not_migrated_yet(self):
        db = self.ours.session.connection()
        db.exec_driver_sql("CREATE TABLE old(n, price NUMERIC(5, 2))")
        db.exec_driver_sql("INSERT INTO old VALUES (1, 19.99)")
        old = sa.Table("old", sa.MetaData(), sa.Column("n"), sa.Column("price", Numeric(5, 2)))
        for statement in 2 * [old.delete().where(old.c.price < 1), old.insert().values(price=1),
                              old.update().values(price=1), select(func.sum(old.alias().c.price))]:
            self.assertRaisesRegex(exc.InvalidRequestError, "old.price is still a plain column",
                                   db.execute, statement)
        self.assertEqual(db.scalar(select(old.c.n)), 1)
        self.assertEqual(db.exec_driver_sql("SELECT * FROM old").all(), [(1, 19.99)])

    def test_sqlmodel(self):
        class Product(sqlmodel.SQLModel, table=True):
            id: int | None = sqlmodel.Field(default=None, primary_key=True)
            price: Decimal = sqlmodel.Field(sa_type=Numeric(22, 2))

        db = self.ours.session.connection()
        sqlmodel.SQLModel.metadata.create_all(db)
        with sqlmodel.Session(db) as session:
            session.add_all(Product.model_validate({"price": price})
                            for price in ("19.9", "12345678901234567890.10"))
            self.assertEqual(str(session.exec(sqlmodel.select(func.sum(Product.price))).one()),
                             "12345678901234567910.00")
            cheap = session.exec(sqlmodel.select(Product).where(Product.price < 20)).one()
            self.assertIn('"price":"19.90"', cheap.model_dump_json())
