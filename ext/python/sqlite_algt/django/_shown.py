"""The number that Django shows for a value of its own DecimalField on SQLite."""

from __future__ import annotations

from decimal import MAX_PREC, Decimal
from functools import cache, partial
from typing import Any, Callable

from django.db import models
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.models.expressions import Col

from .._values import ValueType

LONG = 10**15 + 1
# Django 6.1 keeps all 19 digits of an INTEGER. In a decimal column, those are just the whole
# numbers below 2^63, for which both factors here are 1.
DIGITS_OF_EITHER = "15 + 4 * (1 + floor(a) - ceil(a)) * max(0, min(1, 2^63 - a, 2^63 + 1 + a))"


def plain_reader(column: ValueType) -> tuple[str, str]:
    """The SQL around a plain value that makes it the rational which Django shows.

    SQLite keeps Django's own decimal as a REAL or an INTEGER. Django rounds that to 15 digits, and
    then to the field's places.
    """
    if column.python is not Decimal:
        return "rat(", ")"
    is_integer_kept = shown_decimal(DatabaseWrapper.ops_class, LONG, None) == str(LONG)
    formula = f"significant(a, {DIGITS_OF_EITHER if is_integer_kept else 15}, half_even)"
    if column.places is not None:
        formula = f"round({formula}, {column.places:d}, half_even)"
    # Spaces after the commas would trip inspectdb.
    return f"rat_eval('{formula.replace(', ', ',')}', rat_from_real(", ", 'exact'))"


def shown_decimal(operations: type, value: object, places: int | None) -> str | None:
    return None if value is None else str(decimal_converter(operations, places)(value))


@cache
def decimal_converter(operations: type, places: int | None) -> Callable[..., Decimal]:
    field: Any = models.DecimalField(max_digits=MAX_PREC, decimal_places=places)
    expression = models.Value(None, field) if places is None else Col("", field)
    converter = operations(None).get_decimalfield_converter(expression)
    return partial(converter, expression=expression, connection=None)
