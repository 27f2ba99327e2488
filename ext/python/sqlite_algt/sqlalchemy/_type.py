"""The column type."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, Callable

from sqlalchemy import Column, Dialect, exc
from sqlalchemy.sql import sqltypes
from sqlalchemy.types import TypeDecorator, TypeEngine, UserDefinedType

from .._rules import Kind
from .._sqlite import COLUMN_CHECK, COLUMN_TYPE
from .._values import from_blob, to_blob


def require_sqlite(dialect: Dialect) -> None:
    """The default dialect only prints statements."""
    if dialect.name not in ("sqlite", "default"):
        raise exc.CompileError(f"Rational needs SQLite, not {dialect.name}")


class Rational(UserDefinedType[Any]):
    """An exact number of any size. It gives Fractions, or with asdecimal=True, Decimals."""

    __module__ = "sqlite_algt.sqlalchemy"  # for the migrations that Alembic writes
    cache_ok = True

    def __init__(self, asdecimal: bool = False) -> None:
        self.asdecimal = asdecimal

    @property
    def python_type(self) -> type:
        return Decimal if self.asdecimal else Fraction

    def get_col_spec(self, **kw: Any) -> str:
        """The check is part of the type, so that ALTER TABLE and Alembic's batches keep it."""
        column = kw.get("type_expression")
        if not isinstance(column, Column):
            return COLUMN_TYPE
        name = '"' + column.name.replace('"', '""') + '"'
        return f"{COLUMN_TYPE} CHECK ({COLUMN_CHECK.format(name)})"

    def coerce_compared_value(self, op: Any, value: Any) -> Rational:
        return Literal()

    def _resolve_for_literal(self, value: Any) -> Rational:
        return Literal()

    def bind_processor(self, dialect: Dialect) -> Callable[[Any], bytes | None]:
        require_sqlite(dialect)
        return partial(to_blob, decimal=self.asdecimal)

    def literal_processor(self, dialect: Dialect) -> Callable[[Any], str]:
        bind = self.bind_processor(dialect)
        return lambda value: "NULL" if (blob := bind(value)) is None else f"X'{blob.hex()}'"

    def result_processor(self, dialect: Dialect, coltype: object) -> Callable[[Any], Any]:
        return partial(from_blob, decimal=self.asdecimal)


class Literal(Rational):
    """The type of a number that meets a rational. It has no say in the type of the result."""

    cache_ok = True


def type_kind(type_: Any, dialect: Dialect | None) -> Kind:
    """A variant or a decorator may be Rational for one dialect only. None stands for SQLite's."""
    if isinstance(type_, TypeEngine):
        type_ = (type_.dialect_impl(dialect) if dialect
                 else type_._variant_mapping.get("sqlite", type_))
    while isinstance(type_, TypeDecorator):
        type_ = type_.impl_instance
    if not isinstance(type_, Rational):
        return Kind.PLAIN
    if isinstance(type_, Literal):
        return Kind.LITERAL
    return Kind.DECIMAL if type_.asdecimal else Kind.FRACTION


# Gives a Fraction its type wherever it stands, as in quantity * Fraction(1, 3) or Mapped[Fraction].
sqltypes._type_map[Fraction] = Rational()
