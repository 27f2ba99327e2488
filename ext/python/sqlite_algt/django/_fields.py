"""The model fields, and the form field of a rational."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from django import forms
from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.validators import MaxLengthValidator
from django.db import DataError, NotSupportedError, models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.utils import formats
from django.utils.choices import flatten_choices
from django.utils.translation import gettext_lazy

from .._codec import as_decimal, decode, decode_decimal, encode
from .._sqlite import COLUMN_CHECK, COLUMN_TYPE
from .._subclasses import finish_outermost
from .._values import (
    Kind, ValueType, blob_reader, numeric_column_type, to_blob, to_fraction, to_number,
    to_numeric, to_text)
from ._connection import note_column
from ._integrations import register_with_other_packages

if TYPE_CHECKING:
    Field = models.Field[Any, Any]
    DjangoDecimalField = models.DecimalField[Any, Any]
else:
    Field = models.Field
    DjangoDecimalField = models.DecimalField

MAX_FORM_LENGTH = 10_000  # bounds the work that a visitor can ask for
NUMBERS = Decimal, Fraction, float, int, str  # what a hook may give, but for None or an expression


def _require_sqlite(connection: BaseDatabaseWrapper) -> None:
    if connection.vendor != "sqlite":
        raise NotSupportedError(f"RationalField needs SQLite, not {connection.display_name}")


def _column_check(field: Field, connection: BaseDatabaseWrapper) -> str | None:
    column = getattr(field, "column", None)  # the output_field of a GeneratedField has none
    return column and COLUMN_CHECK.format(connection.ops.quote_name(column))


class RationalFormField(forms.Field):
    """Takes "19.99" or "1/3", and shows a number in the first of those forms that is exact."""

    default_error_messages = {"invalid": gettext_lazy("Enter a number.")}

    def __init__(self, *, as_decimal: bool = False, **kwargs: Any) -> None:
        self.as_decimal = as_decimal
        super().__init__(**kwargs)

    def to_python(self, value: Any) -> Fraction | Decimal | None:
        if isinstance(value, str):
            MaxLengthValidator(MAX_FORM_LENGTH)(value)
            value = (formats.sanitize_separators(value) if self.localize else value).strip()
        if value in self.empty_values:
            return None
        try:
            return to_number(value, self.as_decimal)
        except (TypeError, ValueError):
            raise ValidationError(self.error_messages["invalid"], code="invalid") from None

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, (Fraction, Decimal)):
            return value
        text = to_text(value)
        return text.replace(".", formats.get_format("DECIMAL_SEPARATOR")) if self.localize else text


class RationalChoiceField(forms.TypedChoiceField):
    def prepare_value(self, value: Any) -> Any:
        """A widget selects by text, and would not find 1/5 or 0.2 among choices that have 0.20."""
        choices: Any = self.choices
        return next((key for key, _ in flatten_choices(choices) if key == value), value)


class RationalField(Field):
    """An exact number of any size. It gives Fractions, or with as_decimal=True, Decimals."""

    __module__ = "sqlite_algt.django"  # for the migrations that Django writes
    description = "Exact rational number"
    empty_strings_allowed = False

    def __init__(self, *args: Any, as_decimal: bool = False, **kwargs: Any) -> None:
        self.as_decimal = as_decimal
        super().__init__(*args, **kwargs)

    def deconstruct(self) -> tuple[str, str, Any, dict[str, Any]]:
        name, path, args, kwargs = super().deconstruct()
        if self.as_decimal:
            kwargs["as_decimal"] = True
        return name, path, args, kwargs

    def contribute_to_class(self, cls: type[models.Model], *args: Any, **kwargs: Any) -> None:
        super().contribute_to_class(cls, *args, **kwargs)
        if cls._meta.apps is apps:  # before any serializer or filter can be made for the model
            register_with_other_packages(RationalField, RationalFormField)

    def get_internal_type(self) -> str:
        return "RationalField"

    def db_type(self, connection: BaseDatabaseWrapper) -> str:
        _require_sqlite(connection)
        return COLUMN_TYPE

    def db_check(self, connection: BaseDatabaseWrapper) -> str | None:
        return _column_check(self, connection)

    def from_db_value(self, value: Any, expression: object,
                      connection: BaseDatabaseWrapper) -> Fraction | Decimal | None:
        return blob_reader(Kind.DECIMAL if self.as_decimal else Kind.FRACTION)(value)

    def to_python(self, value: Any) -> Fraction | Decimal | None:
        try:
            return None if self._is_null(value) else to_number(value, self.as_decimal)
        except (TypeError, ValueError) as error:
            raise ValidationError(str(error), code="invalid") from None

    def get_prep_value(self, value: Any) -> Fraction | None:
        value = super().get_prep_value(decode(value) if type(value) is bytes else value)
        return None if self._is_null(value) else to_fraction(value)

    def _is_null(self, value: object) -> bool:
        """Importers give "" for an empty cell."""
        return value is None or self.null and isinstance(value, str) and not value

    def get_db_prep_value(self, value: Any, connection: BaseDatabaseWrapper,
                          prepared: bool = False) -> bytes | None:
        _require_sqlite(connection)
        return to_blob(value if prepared else self.get_prep_value(value))

    def get_db_prep_save(self, value: Any, connection: BaseDatabaseWrapper) -> Any:
        if self.as_decimal and not self._is_null(value) and not hasattr(value, "as_sql"):
            value = to_number(self.get_prep_value(value), decimal=True)
        return super().get_db_prep_save(value, connection)

    def value_to_string(self, obj: models.Model) -> str:
        return to_text(self.value_from_object(obj))

    def formfield(self, **kwargs: Any) -> Any:
        if kwargs.get("form_class") is None:
            kwargs.update(form_class=RationalFormField, as_decimal=self.as_decimal)
        return super().formfield(**{"choices_form_class": RationalChoiceField, **kwargs})


class StoredDecimal(Decimal):
    """A Decimal that sqlite3 binds as a stored number. So a subclass's hooks never meet a BLOB."""

    __slots__ = ()

    def __conform__(self, protocol: object) -> bytes:
        return encode(self)


class DecimalField(DjangoDecimalField):
    """Django's DecimalField. On SQLite it is exact, and answers as it does on PostgreSQL."""

    __module__ = "sqlite_algt.django"

    def db_type(self, connection: BaseDatabaseWrapper) -> str | None:
        if connection.vendor != "sqlite":
            return super().db_type(connection)
        return numeric_column_type(self.max_digits, self.decimal_places)

    def db_check(self, connection: BaseDatabaseWrapper) -> str | None:
        if connection.vendor != "sqlite":
            return super().db_check(connection)
        return _column_check(self, connection)

    def get_prep_value(self, value: Any) -> Any:
        """A prefetch across a ManyToManyField passes a key here just as SQLite gave it."""
        return super().get_prep_value(decode_decimal(value) if type(value) is bytes else value)

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        bind_as_stored(cls)


def bind_as_stored(cls: type[DecimalField]) -> None:
    finish_outermost(cls, "get_db_prep_value", as_parameter)
    finish_outermost(cls, "get_db_prep_save", as_saved)


def as_parameter(result: Any, /, field: DecimalField, value: object,
                 connection: BaseDatabaseWrapper, prepared: bool = False) -> Any:
    if connection.vendor != "sqlite" or not isinstance(result, NUMBERS):
        return result
    return StoredDecimal(result if isinstance(result, Decimal) else as_decimal(to_fraction(result)))


def as_saved(result: Any, /, field: DecimalField, value: object,
             connection: BaseDatabaseWrapper) -> Any:
    note_column(connection, field)
    if connection.vendor != "sqlite" or not isinstance(result, NUMBERS):
        return result
    digits, places = (None, None) if "algt_is_operand" in vars(field) else declared_size(field)
    try:
        return StoredDecimal(to_numeric(result, digits, places))
    except (OverflowError, ValueError) as error:
        raise DataError(str(error)) from None


bind_as_stored(DecimalField)

PYTHON_TYPES = {models.IntegerField: int, models.FloatField: float, models.CharField: str,
                models.TextField: str}


def value_field(field: object) -> object:
    """The field whose values a foreign key or a generated field holds."""
    while isinstance(field, (models.ForeignKey, models.GeneratedField)):
        field = field.target_field if isinstance(field, models.ForeignKey) else field.output_field
    return field


def field_kind(field: object) -> Kind:
    field = value_field(field)
    if isinstance(field, RationalField):
        return Kind.DECIMAL if field.as_decimal else Kind.FRACTION
    return Kind.NUMERIC if isinstance(field, DecimalField) else Kind.PLAIN


def field_of(kind: Kind) -> Field:
    if kind is Kind.NUMERIC:
        return DecimalField()
    return RationalField(as_decimal=kind is Kind.DECIMAL)


def declared_size(field: DjangoDecimalField) -> tuple[int | None, int | None]:
    digits, places = field.max_digits, field.decimal_places  # Django allows "2"
    return None if digits is None else int(digits), None if places is None else int(places)


def field_type(field: object) -> ValueType:
    field, kind = value_field(field), field_kind(field)
    if isinstance(field, models.DecimalField):
        return ValueType(kind, Decimal, *declared_size(field))
    return ValueType(kind, Decimal if kind is Kind.DECIMAL else next(
        (python for target, python in PYTHON_TYPES.items() if isinstance(field, target)), None))
