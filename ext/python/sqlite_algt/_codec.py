"""Between Python's exact numbers and the extension's BLOBs.

The binary converts everyday values. The plain Python here takes all that it declines.
"""

from __future__ import annotations

import decimal
import math
import numbers
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, Callable, Sequence

from ._format import MAX_FRACTION_BITS, MAX_INTEGER_BITS, Parts, Reader, Writer, too_large
from ._native import ROOM, conversions

# No value within the limits has a longer BLOB: a skip adds at most 6 bytes to a chunk's 8.
_MAX_BYTES = MAX_INTEGER_BITS // 4
EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN,
                        clamp=0, traps=[decimal.InvalidOperation])


def encode(number: int | Fraction | Decimal) -> bytes:
    """The number's BLOB.

    Raises TypeError for any other type, float included, and ValueError for NaN, an infinity or a
    number over the limits.
    """
    if isinstance(number, Decimal):
        text = Decimal.__str__(number).encode()
    else:
        numerator, denominator = ratio(number)
        is_short = numerator.bit_length() + denominator.bit_length() < 3 * ROOM
        text = b"%d/%d" % (numerator, denominator) if is_short else b""
    new_room, _, blob_of_text = conversions()
    room = new_room()
    if size := blob_of_text(room, text, len(text)):
        blob: bytes = room[:size]
        return blob
    return Writer().write(parts_of(*ratio(number)))


def decode(blob: bytes | bytearray | memoryview) -> Fraction:
    """The BLOB's number. Raises ValueError if it holds none, or one over the limits."""
    if not isinstance(blob, (bytes, bytearray, memoryview)):
        raise TypeError(f"decode takes the bytes of a BLOB, not {type(blob).__name__}")
    blob = bytes(blob)
    if len(blob) > _MAX_BYTES:
        raise too_large()
    parts = Reader(blob).read()
    if parts.terms and parts.whole.bit_length() > MAX_FRACTION_BITS:
        raise too_large()
    return Fraction(*_checked(*ratio_of(parts)))


def decode_decimal(blob: bytes | bytearray | memoryview) -> Decimal:
    """As decode, but a Decimal with no needless places, whatever the context's precision.

    Raises ValueError if the number has no finite decimal, as 1/3 has none.
    """
    return _shortest_reader()(blob)


@lru_cache(maxsize=None)
def _shortest_reader() -> Callable[[Any], Decimal]:
    return decimal_reader(0, lambda blob: as_decimal(decode(blob)))


def decimal_reader(places: int, otherwise: Callable[[Any], Any]) -> Callable[..., Any]:
    """A function from a BLOB to its exact Decimal, padded to at least that many places.

    It leaves to `otherwise` what the binary declines, and what is no bytes. It ignores any further
    arguments, so that an ORM can call it directly, which matters to a column's speed.
    """
    new_room, decimal_of_blob, _ = conversions()
    places = min(places, ROOM + 1)  # ctypes would cut a larger int short

    def read(blob: Any, _expression: object = None, _connection: object = None) -> Any:
        if type(blob) is bytes:
            room = new_room()
            if decimal_of_blob(room, blob, len(blob), places):
                return Decimal(room.value.decode())
        return otherwise(blob)
    return read


def as_decimal(number: Fraction) -> Decimal:
    numerator, denominator = number.numerator, number.denominator
    if numerator.bit_length() > MAX_FRACTION_BITS:
        raise too_large()
    places = finite_places(number)
    if places is None:
        shown = number if max(abs(numerator), denominator) < 10**30 else "the number"
        raise ValueError(f"{shown} has no finite decimal (round it, or read it as a Fraction)")
    return scaled(numerator * (10**places // denominator), places)


def finite_places(number: Fraction) -> int | None:
    """How many places the number's decimal has, or None if it never ends."""
    denominator = number.denominator
    twos = (denominator & -denominator).bit_length() - 1
    fives = round(math.log(denominator >> twos, 5))
    return max(twos, fives) if 5**fives << twos == denominator else None


def scaled(units: int, places: int) -> Decimal:
    """So many units of the last place, whatever the context's precision."""
    return Decimal(units).scaleb(-places, EXACT)


def parts_of(numerator: int, denominator: int) -> Parts:
    floor, remainder = divmod(numerator, denominator)
    terms = []
    while remainder:
        term, smaller = divmod(denominator, remainder)
        terms.append(term)
        denominator, remainder = remainder, smaller
    if len(terms) % 2:
        terms[-1:] = [terms[-1] - 1, 1]
    return Parts(floor < 0, max(floor, -1 - floor), tuple(terms))


def ratio_of(parts: Parts) -> tuple[int, int]:
    floor = -1 - parts.whole if parts.negative else parts.whole
    denominator, _, numerator, _ = _product(parts.terms)
    return floor * denominator + numerator, denominator


def _product(terms: Sequence[int]) -> tuple[int, int, int, int]:
    """Of the matrices [[term, 1], [1, 0]], row by row. Halving keeps long lists subquadratic."""
    if len(terms) > 64:
        middle = len(terms) // 2
        (a, b, c, d), (e, f, g, h) = _product(terms[:middle]), _product(terms[middle:])
        return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h
    a, b, c, d = 1, 0, 0, 1
    for term in terms:
        a, b, c, d = a * term + b, a, c * term + d, c
    return a, b, c, d


def ratio(number: object) -> tuple[int, int]:
    """In lowest terms, and within the limits."""
    if isinstance(number, Decimal):
        _, digits, exponent = number.as_tuple()
        if not isinstance(exponent, int):
            raise ValueError(f"not a finite number: {number}")
        if not number:
            return 0, 1
        if max(len(digits), abs(exponent)) > MAX_FRACTION_BITS:
            raise too_large()
        return _checked(*number.as_integer_ratio())
    if isinstance(number, numbers.Rational):
        return _checked(int(number.numerator), int(number.denominator))
    raise TypeError(f"encode takes an int, a Fraction or a Decimal, not {type(number).__name__}")


def _checked(numerator: int, denominator: int) -> tuple[int, int]:
    limit = MAX_INTEGER_BITS if denominator == 1 else MAX_FRACTION_BITS
    if max(numerator.bit_length(), denominator.bit_length()) > limit:
        raise too_large()
    return numerator, denominator
