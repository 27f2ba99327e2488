"""Checks that each hook into SQLAlchemy still acts, by compiling statements whose SQL is known.

Many of the hooks are private. If one were renamed, some answers would be wrong in silence.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any, Iterator

import sqlalchemy as sa
from sqlalchemy import exc, func, select
from sqlalchemy.dialects import sqlite
from sqlalchemy.schema import CreateIndex, CreateTable

from ._session import is_evaluated
from ._type import Numeric, Rational

VERSIONS = "2.0.44 and later, up to 2.1"
ONE = "X'a101'"


def check_hooks(dialect: sa.Dialect) -> None:
    try:
        failed = [name for name, holds in probes(dialect) if not holds]
    except (AttributeError, TypeError, exc.SQLAlchemyError) as error:
        failed = [repr(error)]
    if failed:
        raise exc.InvalidRequestError(
            f"sqlite_algt cannot keep numbers exact on SQLAlchemy {sa.__version__}, and was made "
            f"for {VERSIONS} (upgrade sqlite-algt). What no longer works: {', '.join(failed)}")


def probes(dialect: sa.Dialect) -> Iterator[tuple[str, bool]]:
    def sql(statement: Any, dialect: sa.Dialect = dialect) -> str:
        try:
            return str(statement.compile(dialect=dialect))
        except exc.CompileError as error:
            return f"refused: {error}"

    def new_table(*items: Any) -> sa.Table:
        return sa.Table("t", sa.MetaData(), sa.Column("n", sa.Integer), *items)

    table = new_table(sa.Column("x", Rational), sa.Column("d", Numeric(5, 2), server_default="1"))
    n, x, d = table.c
    product: Any = n * x
    parameter: Any = sa.bindparam("p", 1)
    insert, update = sqlite.insert(table), table.update()
    rounded, no_condition = "rat_numeric(", "no condition"
    expected = {
        "operators": (n - x, "rat_eval("),
        "chains of operators": (n + n + x, "rat_eval("),
        "negation": (-x, "rat_eval("),
        "functions": (func.sum(x), "rat_sum("),
        "filters": (func.stddev_pop(d).filter(n.is_(None)), "IS NULL))"),
        "windows": (func.stddev_pop(d).over(), "OVER ())"),
        "case": (sa.case((n > 0, n), else_=x), "rat("),
        "cast": (sa.cast(x, sa.Float), "rat_real("),
        "type_coerce": (sa.type_coerce(n, Rational), "rat("),
        "extract": (sa.extract("year", x), "not exact"),
        "plain decimals": (x * sa.column("plain", sa.Numeric(5, 3)), "3, 'half_even'"),
        "fractions": (n * Fraction(1, 3), "rat_eval("),
        "subqueries": (func.sum(select(product).subquery().c[0]), "rat_sum("),
        "parameters": (select(product > parameter, n > parameter), "used both"),
        "unions": (select(n).union(select(x)), "rat("),
        "values()": (sa.values(sa.column("v"), name="v").data([(x,)]).select(), "only some"),
        "WHERE": (select(n).where(x), no_condition),
        "ON": (select(n).join(table.alias(), x), no_condition),
        "inserts": (insert.values(d=n), rounded),
        "inserts of parameters": (insert.values(d=1), rounded),
        "inserts of many rows": (insert.values([{"d": n}, {"d": n}]), rounded),
        "inserts from a query": (insert.from_select(["d"], select(n)), rounded),
        "upserts": (insert.values(n=1).on_conflict_do_update(set_={"d": n}), rounded),
        "updates": (update.values(d=n), rounded),
        "ordered updates": (update.ordered_values((d, n)), rounded),
        "defaults": (CreateTable(table), ONE),
        "indexes": (CreateIndex(sa.Index("i", n, sqlite_where=sa.text("x > 1"))), ONE)}
    for name, item, text in [
            ("checks", sa.CheckConstraint("x > 1"), ONE),
            ("a column's checks", sa.Column("y", Rational, sa.CheckConstraint("y > 1")), ONE),
            ("computed columns", sa.Column("y", Rational, sa.Computed("n")), "rat(")]:
        expected[name] = CreateTable(new_table(sa.Column("x", Rational), item)), text
    for name, (statement, text) in expected.items():
        yield name, text in sql(statement)

    unattached = sqlite.dialect()
    yield "engines that are not attached", all(
        "needs attach" in sql(node, unattached) for node in
        (sa.column("x", Rational), sa.literal(1, Rational), sa.cast(sa.null(), Rational)))
    yield "results", all(
        isinstance(statement.compile(dialect=dialect)._result_columns[0].type, Rational)
        for statement in (select(product), select(select(product).subquery()),
                          update.returning(product)))
    empty = x.in_([]).compile(dialect=dialect, compile_kwargs={"literal_binds": True})
    yield "empty lists", "NULL" in str(empty)
    yield "tables", table in getattr(select(n).compile(dialect=dialect), "tables")
    yield "sessions", not is_evaluated(sa.literal(1, Rational))
    if hasattr(sa.Select, "into"):
        view = getattr(select(product.label("v")), "into")("v")
        yield "views", isinstance(view.table.c.v.type, Rational)
