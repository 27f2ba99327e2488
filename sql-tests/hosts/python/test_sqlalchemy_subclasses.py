"""An application's own constructs and types: their SQL and their hooks are never bypassed."""

import unittest
import warnings
from decimal import Decimal

import sqlalchemy as sa
from sqlalchemy import exc, func, select
from sqlalchemy.dialects.sqlite.base import SQLiteCompiler
from sqlalchemy.ext.compiler import compiles, deregister
from sqlalchemy.sql.functions import GenericFunction

from sqlite_algt.sqlalchemy import Numeric, attach


class SubclassCase(unittest.TestCase):
    def open(self, type_, engine=None):
        self.enterContext(warnings.catch_warnings(action="error"))
        attach(engine := engine or sa.create_engine("sqlite://"), guard="raise")
        self.addCleanup(engine.dispose)
        self.db = self.enterContext(engine.connect())
        self.table = sa.Table("t", sa.MetaData(), sa.Column("n", sa.Integer), sa.Column("x", type_))
        self.table.create(self.db)
        return self.table.c

    def column(self, node):
        return self.db.scalars(select(node).select_from(self.table)).all()


class Constructs(SubclassCase):
    def setUp(self):
        self.n, self.x = self.open(Numeric(10, 2))
        self.db.execute(self.table.insert().values(n=-3, x=Decimal("19.90")))

    def function(self, name, dialect, rule):
        cls = type("Own", (GenericFunction,), dict(name=name, _register=False, inherit_cache=True))
        compiles(cls, dialect)(rule)
        return cls

    def test_a_rule_of_its_own_is_left_to_the_guard(self):
        cents = self.function("round", "sqlite", lambda node, compiler, **kw: (
            f"round({compiler.process(node.clauses, **kw)}, 2)"))
        for value in cents(self.x * Decimal("1.1")), 1 * cents(self.x * Decimal("1.1")):
            self.assertRaisesRegex(exc.ProgrammingError, "round.. misreads", self.db.execute,
                                   self.table.update().values(x=value))

    def test_a_plain_one_keeps_its_sql_beside_our_column(self):
        twice = self.function("abs", "sqlite", lambda node, compiler, **kw: (
            f"(2 * {compiler.process(node.clauses, **kw)})"))
        self.assertEqual(self.column(self.x * twice(self.n)), [Decimal("-119.40")])

    def test_a_rule_for_another_database_changes_nothing(self):
        plain = self.function("abs", "postgresql", lambda *_, **kw: "never")
        self.assertEqual(self.column(plain(self.x * self.n)), [Decimal("59.70")])

    def test_a_rule_that_builds_on_the_usual_sql_runs_once(self):
        compiles(sa.Case, "sqlite")(lambda node, compiler, **kw: (
            f"rat_neg({compiler.visit_case(node, **kw)})"))
        self.addCleanup(deregister, sa.Case)
        self.assertEqual(self.column(sa.case((self.x > 5, self.x), else_=self.n)),
                         [Decimal("-19.90")])

    def test_one_over_our_column_is_taken_for_a_number(self):
        same = self.function("abs", "sqlite", lambda node, compiler, **kw: (
            compiler.visit_function(node, **kw)))
        most = self.function("greatest", "sqlite", lambda node, compiler, **kw: (
            f"max({compiler.process(node.clauses, **kw)})"))
        for node in same(self.x), most(self.x, self.x / 2):
            self.assertEqual([self.column(each) for each in (node, 2 * node, node > 20)],
                             [[Decimal("19.90")], [Decimal("39.80")], [False]])

    def test_a_subquery_whose_rule_counts_its_rows(self):
        counting = type("Counting", (sa.ScalarSelect,), {"inherit_cache": True})
        compiles(counting)(lambda node, compiler, **kw: (
            f"(SELECT count(*) FROM ({compiler.process(node.element, **kw)}))"))
        count = counting(select(self.table.alias().c.x))
        self.assertEqual([self.column(count < 1), self.column(count < 2)], [[False], [True]])

    def test_a_dialects_own_function_is_refused(self):
        engine = sa.create_engine("sqlite://")
        engine.dialect.statement_compiler = type("Own", (SQLiteCompiler,), {
            "visit_abs_func": lambda self, node, **kw: f"-{self.function_argspec(node, **kw)}"})
        _, x = self.open(Numeric(10, 2), engine)
        self.assertRaisesRegex(exc.CompileError, "abs is not exact", self.column, func.abs(x))


def then(first, second):
    return lambda value: value if value is None else second(first(value) if first else value)


class Before:
    def bind_processor(self, dialect):
        return then(lambda value: Decimal(value) / 100, super().bind_processor(dialect))

    def literal_processor(self, dialect):
        return then(lambda value: Decimal(value) / 100, super().literal_processor(dialect))

    def result_processor(self, dialect, coltype):
        return then(super().result_processor(dialect, coltype), lambda value: value * 100)


class After(Before):
    def bind_processor(self, dialect):
        return then(super().bind_processor(dialect), lambda value: value * 2)


class Instead:
    def bind_processor(self, dialect):
        return then(None, lambda value: value / 100)

    def result_processor(self, dialect, coltype):
        return then(None, lambda value: round(value * 100))


class InSql:
    def bind_expression(self, value):
        return value / 100

    def column_expression(self, column):
        return sa.type_coerce(column * 100, self)


class Comparing:
    class comparator_factory(sa.Numeric.Comparator):
        def __add__(self, other):
            return self.expr - other

    def coerce_compared_value(self, op, value):
        return self


def decorated(base):
    class Cents(sa.TypeDecorator):
        impl, cache_ok = base, True

        def process_bind_param(self, value, dialect):
            return Decimal(value) / 100

        def process_result_value(self, value, dialect):
            return value * 100

    return Cents


class Types(SubclassCase):
    def observed(self, type_):
        _, x = self.open(type_(10, 2))
        self.db.execute(self.table.insert(), [{"x": each} for each in (25, 50, 75)])
        self.db.execute(self.table.update().where(x == sa.literal(50, x.type)).values(x=150))
        inline = self.table.insert().values(x=25).compile(
            self.db, compile_kwargs={"literal_binds": True})
        self.db.exec_driver_sql(str(inline))
        inner = select(x).subquery()
        return [self.db.scalars(select(inner)).all(), *map(self.column, [
            x, func.sum(x), func.max(x), x + x, x > sa.literal(30, x.type)])]

    def test_hooks_run_as_on_sqlalchemys_type(self):
        for mixin in Before, After, InSql, Comparing:
            with self.subTest(mixin.__name__):
                theirs = type("Theirs", (mixin, sa.Numeric), {})
                expected = self.observed(theirs)
                for bases in (mixin, Numeric), (theirs, Numeric):
                    self.assertEqual(self.observed(type("Ours", bases, {})), expected)
        self.assertEqual(self.observed(decorated(Numeric)), self.observed(decorated(sa.Numeric)))

    def test_hooks_that_replace_the_base_see_numbers(self):
        _, x = self.open(type("Ours", (Instead, Numeric), {})(10, 2))
        self.db.execute(self.table.insert(), [{"x": 20}, {"x": 5}])
        self.assertEqual(self.column(x), [20, 5])
        self.assertEqual(self.column(x > sa.literal(10, x.type)), [True, False])

    def test_a_value_is_rounded_after_its_bind_expression(self):
        _, x = self.open(type("Ours", (InSql, Numeric), {})(4, 2))
        self.db.execute(self.table.insert().values(x=Decimal("1234.495")))
        self.assertEqual(self.column(x), [1234])

    def test_a_bind_expression_gets_a_stored_number(self):
        class NotNegative(sa.TypeDecorator):
            impl, cache_ok = Numeric, True

            def bind_expression(self, value):
                return func.max(value, 0)

        _, x = self.open(NotNegative(10, 2))
        self.db.execute(self.table.insert(), [{"x": Decimal("19.90")}, {"x": Decimal(-1)}])
        self.assertEqual(self.column(x), [Decimal("19.90"), 0])

    def test_a_plain_types_hook_binds_its_value(self):
        class Dozens(sa.Integer):
            def bind_processor(self, dialect):
                return lambda value: 12 * value

        _, x = self.open(Numeric(10, 2))
        self.db.execute(self.table.insert().values(x=Decimal("0.10")))
        self.assertEqual(self.column(x * sa.literal(2, Dozens())), [Decimal("2.40")])
