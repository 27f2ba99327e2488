"""What an ORM's column accepts from Python, and gives back."""

from __future__ import annotations

from decimal import Decimal, InvalidOperation
from fractions import Fraction

from ._codec import as_decimal, decode, encode, ratio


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


def to_text(value: object) -> str:
    """A decimal if there is a finite one. Decimal prints more digits than int is allowed to."""
    number = to_fraction(value)
    try:
        return f"{as_decimal(number):f}"
    except ValueError:
        return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}"


def to_blob(value: object, decimal: bool = False) -> bytes | None:
    """A column of Decimals refuses 1/3, which it could not give back."""
    return None if value is None else encode(to_number(value, decimal))


def from_blob(value: bytes | Fraction | None, decimal: bool) -> Fraction | Decimal | None:
    """After register(), sqlite3 may have decoded the value already."""
    if value is None:
        return None
    number = value if isinstance(value, Fraction) else decode(value)
    return as_decimal(number) if decimal else number
