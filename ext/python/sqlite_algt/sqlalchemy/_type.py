"""The column types."""

# mypy: allow-untyped-calls

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, Callable

from sqlalchemy import Column, Dialect, exc, types
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.types import TypeDecorator, TypeEngine, UserDefinedType

from .._catalog import quoted
from .._sqlite import COLUMN_CHECK, COLUMN_TYPE
from .._subclasses import finish_outermost, is_known, overrides
from .._values import Kind, ValueType, blob_reader, numeric_column_type, to_blob, to_text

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
    return f"{declared} CHECK ({COLUMN_CHECK.format(quoted(column.name))})"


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
        return blob_reader(Kind.DECIMAL if self.asdecimal else Kind.FRACTION)


class Literal(Rational):
    """The type of a number that meets a rational. It has no say in the type of the result."""

    cache_ok = True


class Numeric(types.Numeric[Any]):
    """SQLAlchemy's Numeric, which on SQLite is exact and answers as it does on PostgreSQL.

    A parameter is bound whole, since it may only be compared. The SQL that stores it rounds it.
    """

    __module__ = "sqlite_algt.sqlalchemy"

    # On SQLite these deal in numbers, for a subclass to build on. convert_last() adds the BLOBs.

    def bind_processor(self, dialect: Dialect) -> Any:
        return unchanged if dialect.name == "sqlite" else super().bind_processor(dialect)

    def literal_processor(self, dialect: Dialect) -> Any:
        return as_text if dialect.name == "sqlite" else super().literal_processor(dialect)

    def result_processor(self, dialect: Dialect, coltype: object) -> Any:
        if dialect.name != "sqlite":
            return super().result_processor(dialect, coltype)
        return unchanged if self.asdecimal else lambda x: None if x is None else float(x)

    @cached_property
    def _expression_adaptations(self) -> Any:
        """Arithmetic keeps a TypeDecorator only if this table names SQLAlchemy's own class."""
        return {operator: {other: types.Numeric if result is Numeric else result
                           for other, result in results.items()}
                for operator, results in types.Numeric._expression_adaptations.fget(self).items()}

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        convert_last(cls)


def unchanged(value: object) -> object:
    return value


def as_text(value: object) -> str:
    return "NULL" if value is None else to_text(value)


def convert_last(cls: type[Numeric]) -> None:
    finish_outermost(cls, "bind_processor", binding_blobs)
    finish_outermost(cls, "literal_processor", writing_blobs)
    finish_outermost(cls, "result_processor", reading_blobs)


def binding_blobs(own: Any, type_: Numeric, dialect: Dialect) -> Any:
    if dialect.name != "sqlite":
        return own
    if own in (None, unchanged):
        return to_blob
    return lambda value: bound if isinstance(bound := own(value), bytes) else to_blob(bound)


def writing_blobs(own: Any, type_: Numeric, dialect: Dialect) -> Any:
    if dialect.name != "sqlite" or own is None:
        return own
    return lambda value: text if (text := own(value)) == "NULL" else blob_literal(text.strip("'"))


def reading_blobs(own: Any, type_: Numeric, dialect: Dialect, coltype: object) -> Any:
    if dialect.name != "sqlite":
        return own
    read = blob_reader(Kind.NUMERIC, type_.scale or 0)
    return read if own in (None, unchanged) else lambda value: own(read(value))


convert_last(Numeric)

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


def has_own_hooks(type_: Any, *hooks: str) -> bool:
    """Whether it is a decorator on SQLite, or a subclass that overrides one of these."""
    type_ = type_._variant_mapping.get("sqlite", type_)
    return isinstance(type_, TypeDecorator) or overrides(type(type_), *hooks)


def binds_its_own_way(type_: Any) -> bool:
    return has_own_hooks(type_, "bind_processor", "literal_processor", "bind_expression")


def reads_its_own_way(type_: Any) -> bool:
    return has_own_hooks(type_, "result_processor", "column_expression")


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
    stock: Any = next(base for base in type(type_).__mro__ if is_known(base)
                      and "result_processor" in vars(base))
    places = -stock.result_processor(type_, dialect, None)(0.0).as_tuple().exponent
    return "rat_round(rat_from_real(", f", 'exact'), {places:d}, 'half_even')"
