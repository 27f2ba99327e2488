"""What an ORM's column accepts from Python, and gives back."""

from __future__ import annotations

from decimal import ROUND_HALF_UP, Decimal, InvalidOperation
from enum import IntEnum
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, Callable, NamedTuple

from ._codec import EXACT, as_decimal, decimal_reader, decode, encode, finite_places, ratio, scaled
from ._native import ROOM

SIGNIFICANT_DIGITS = 28  # of a decimal that never ends, as in rat_numeric
# The first word marks stored numbers, and the last gives the column its affinity.
NUMERIC_COLUMN_TYPE = "RATIONAL DECIMAL BLOB"


class Kind(IntEnum):
    """What a value is. An expression has the greatest kind among its operands."""

    PLAIN = 0  # one of SQLite's own values; all the others are stored numbers
    LITERAL = 1  # no column gave it
    DECIMAL = 2  # a rational that is read as a Decimal, and is never rounded
    NUMERIC = 3  # of a decimal column, which answers as PostgreSQL's NUMERIC does
    FRACTION = 4


class ValueType(NamedTuple):
    """The type of a column, a cast or an expression, in either ORM."""

    kind: Kind = Kind.PLAIN
    python: type | None = None  # int, float, Decimal or str, if it is read as one of those
    digits: int | None = None  # of a decimal type that has a limit
    places: int | None = None  # of a decimal type that rounds


def numeric_column_type(digits: int | None, places: int | None) -> str:
    return NUMERIC_COLUMN_TYPE + ("" if digits is None else f"({digits}, {places or 0})")


def to_fraction(value: object) -> Fraction:
    """Of an exact number, text such as "19.99" or "1/3", or a float, read as the extension does."""
    if isinstance(value, float):
        if abs(value) >= 2**53:
            raise ValueError(f"a float of 2^53 or more is already rounded (use an int): {value}")
        value = Decimal(repr(float(value)))
    if not isinstance(value, str):
        return Fraction(*ratio(value))
    # Fraction's own parser would try to write out 1e999999999.
    numerator, slash, denominator = value.partition("/")
    try:
        return to_fraction(Decimal(numerator)) / to_fraction(Decimal(denominator) if slash else 1)
    except (InvalidOperation, ZeroDivisionError):
        raise ValueError(f"not a number: {value[:40]!r}") from None


def to_number(value: object, decimal: bool) -> Fraction | Decimal:
    number = to_fraction(value)
    return as_decimal(number) if decimal else number


def to_numeric(value: object, digits: int | None, places: int | None) -> Decimal:
    """As a decimal column stores it. Raises OverflowError past the column's digits."""
    if places is None:
        result = _padded(to_fraction(value), 0)
    elif isinstance(value, Decimal) and value.is_finite() and value.adjusted() < ROOM:
        result = value.quantize(_last_place(places), ROUND_HALF_UP, EXACT)
    else:
        result = _rounded(to_fraction(value), places)
    if digits is not None and result and result.adjusted() >= digits - (places or 0):
        raise OverflowError(f"numeric field overflow: {result:.40g} needs more than {digits} "
                            f"digits, with {places or 0} of them after the point")
    return result


def to_text(value: object) -> str:
    """A decimal if there is a finite one. Decimal prints more digits than int is allowed to."""
    number = to_fraction(value)
    try:
        return f"{as_decimal(number):f}"
    except ValueError:
        return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}"


def to_blob(value: object, decimal: bool = False) -> bytes | None:
    """A column of Decimals refuses 1/3, which it could not give back."""
    if isinstance(value, Decimal):
        return encode(value)
    return None if value is None else encode(to_number(value, decimal))


def to_text_or_blob(value: object) -> str | bytes | None:
    """For an argument of one of the extension's functions."""
    return str(value) if type(value) is Decimal and value.is_finite() else to_blob(value)


@lru_cache(maxsize=256)
def blob_reader(kind: Kind, places: int = 0) -> Callable[..., Fraction | Decimal | None]:
    """A function from a result to its number. A NUMERIC has at least that many places."""
    in_python = partial(_from_blob, kind, max(places, 0))
    if kind in (Kind.DECIMAL, Kind.NUMERIC):
        return decimal_reader(max(places, 0), in_python)
    return in_python


def _from_blob(kind: Kind, places: int, value: Any) -> Fraction | Decimal | None:
    """After register(), sqlite3 may have decoded the value already."""
    if value is None:
        return None
    number = value if isinstance(value, Fraction) else decode(value)
    if kind is Kind.NUMERIC:
        return _padded(number, places)
    return as_decimal(number) if kind is Kind.DECIMAL else number


@lru_cache(maxsize=64)
def _last_place(places: int) -> Decimal:
    return scaled(1, places)


def _padded(number: Fraction, places: int) -> Decimal:
    """Exact if the digits end. If not, rounded as by rat_numeric."""
    whole, remainder = divmod(number.numerator * 10**places, number.denominator)
    if not remainder:
        return scaled(whole, places)
    needed = finite_places(number)
    if needed is None:
        leading_zeros = Decimal(number.denominator // abs(number.numerator)).adjusted()
        needed = SIGNIFICANT_DIGITS + leading_zeros
    return _rounded(number, max(needed, places))


def _rounded(number: Fraction, places: int) -> Decimal:
    """Ties go away from zero. Negative places round to tens, hundreds and so on."""
    up, down = 10**max(places, 0), 10**max(-places, 0)
    denominator = number.denominator * down
    units = (2 * abs(number.numerator) * up + denominator) // (2 * denominator)
    return scaled((-units if number.numerator < 0 else units) * down, max(places, 0))
