"""The column types."""

# mypy: allow-untyped-calls

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, Callable

from sqlalchemy import Column, Dialect, exc, types
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.types import TypeDecorator, TypeEngine, UserDefinedType

from .._sqlite import COLUMN_CHECK, COLUMN_TYPE
from .._values import Kind, ValueType, from_blob, numeric_column_type, to_blob

PYTHON_TYPES = [(types.Float, float), (types.Numeric, Decimal), (types.Integer, int),
                (types.String, str)]


def require_sqlite(dialect: Dialect) -> None:
    """The default dialect only prints statements."""
    if dialect.name not in ("sqlite", "default"):
        raise exc.CompileError(f"Rational needs SQLite, not {dialect.name}")


def blob_literal(value: object, decimal: bool = False) -> str:
    return "NULL" if (blob := to_blob(value, decimal)) is None else f"X'{blob.hex()}'"


def with_check(declared: str, column: object) -> str:
    """The check is part of the type, so that ALTER TABLE and Alembic's batches keep it."""
    if not isinstance(column, Column):
        return declared
    name = '"' + column.name.replace('"', '""') + '"'
    return f"{declared} CHECK ({COLUMN_CHECK.format(name)})"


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
        return with_check(COLUMN_TYPE, kw.get("type_expression"))

    def coerce_compared_value(self, op: Any, value: Any) -> Rational:
        return Literal()

    def _resolve_for_literal(self, value: Any) -> Rational:
        return Literal()

    def bind_processor(self, dialect: Dialect) -> Callable[[Any], bytes | None]:
        require_sqlite(dialect)
        return partial(to_blob, decimal=self.asdecimal)

    def literal_processor(self, dialect: Dialect) -> Callable[[Any], str]:
        require_sqlite(dialect)
        return partial(blob_literal, decimal=self.asdecimal)

    def result_processor(self, dialect: Dialect, coltype: object) -> Callable[[Any], Any]:
        return partial(from_blob, kind=Kind.DECIMAL if self.asdecimal else Kind.FRACTION)


class Literal(Rational):
    """The type of a number that meets a rational. It has no say in the type of the result."""

    cache_ok = True


class Numeric(types.Numeric[Any]):
    """SQLAlchemy's Numeric, which on SQLite is exact and answers as it does on PostgreSQL.

    A parameter is bound whole, since it may only be compared. The SQL that stores it rounds it.
    """

    __module__ = "sqlite_algt.sqlalchemy"

    def bind_processor(self, dialect: Dialect) -> Any:
        return to_blob if dialect.name == "sqlite" else super().bind_processor(dialect)

    def literal_processor(self, dialect: Dialect) -> Any:
        return blob_literal if dialect.name == "sqlite" else super().literal_processor(dialect)

    def result_processor(self, dialect: Dialect, coltype: object) -> Any:
        if dialect.name != "sqlite":
            return super().result_processor(dialect, coltype)
        read = partial(from_blob, kind=Kind.NUMERIC, places=self.scale or 0)
        if self.asdecimal:
            return read
        return lambda value: None if (number := read(value)) is None else float(number)


MAY_BE_STORED = Rational, Numeric, TypeDecorator


@compiles(Rational)
def _declare_rational(type_: Rational, compiler: Any, **kw: Any) -> str:
    require_sqlite(compiler.dialect)
    return type_.get_col_spec(**kw)


@compiles(Numeric, "sqlite")
def _declare_numeric(type_: Numeric, compiler: Any, **kw: Any) -> str:
    if (type_.scale or 0) < 0:  # reflection would drop the sign
        raise exc.CompileError("Numeric takes no negative scale on SQLite")
    return with_check(numeric_column_type(type_.precision, type_.scale), kw.get("type_expression"))


def may_be_stored(type_: Any) -> bool:
    """A quick test that most other types fail."""
    return issubclass(type(type_), MAY_BE_STORED) or bool(type_._variant_mapping)


def underlying(type_: Any, dialect: Dialect | None) -> Any:
    """What a variant or a decorator is for one dialect. None stands for SQLite's."""
    if isinstance(type_, TypeEngine) and may_be_stored(type_):
        type_ = (type_.dialect_impl(dialect) if dialect
                 else type_._variant_mapping.get("sqlite", type_))
    while isinstance(type_, TypeDecorator):
        type_ = type_.impl_instance
    return type_


def type_kind(type_: Any, dialect: Dialect | None) -> Kind:
    type_ = underlying(type_, dialect)
    if isinstance(type_, Literal):
        return Kind.LITERAL
    if isinstance(type_, Rational):
        return Kind.DECIMAL if type_.asdecimal else Kind.FRACTION
    is_stored = isinstance(type_, Numeric) and (dialect is None or dialect.name == "sqlite")
    return Kind.NUMERIC if is_stored else Kind.PLAIN


def described(type_: Any, dialect: Dialect) -> ValueType:
    kind, type_ = type_kind(type_, dialect), underlying(type_, dialect)
    if kind is Kind.DECIMAL:
        return ValueType(kind, Decimal)
    python = next((python for base, python in PYTHON_TYPES if isinstance(type_, base)), None)
    if python is Decimal and type_.precision is not None:
        return ValueType(kind, python, type_.precision, type_.scale or 0)
    return ValueType(kind, python)


def plain_reader(type_: Any, dialect: Dialect) -> tuple[str, str]:
    """The SQL around a plain value that gives the number which SQLAlchemy shows for it.

    It rounds a float's exact binary value, to as many places as it shows for zero.
    """
    type_ = underlying(type_, dialect)
    if not (isinstance(type_, (types.Numeric, types.Float)) and type_.asdecimal):
        return "rat(", ")"
    places = -type_.result_processor(dialect, None)(0.0).as_tuple().exponent
    return "rat_round(rat_from_real(", f", 'exact'), {places:d}, 'half_even')"
