"""Converts a column when a migration changes it to or from one of our fields.

Django alters a SQLite column by copying the table into a new one, value for value. So the table is
first replaced by one with the converted values and no constraints, which that copy puts back.
"""

from __future__ import annotations

from collections import defaultdict
from contextlib import nullcontext
from decimal import Decimal
from typing import Any, Callable

from django.db import DataError, transaction
from django.db.backends.base import schema

from .._catalog import declared_types
from .._rules import writer
from .._values import NUMERIC_COLUMN_TYPE, Kind, ValueType
from ._expressions import RULES
from ._fields import field_type
from ._shown import plain_reader


def alter_field(editor: Any, model: Any, old: Any, new: Any, alter: Callable[[], None]) -> None:
    """Calls Django's own `alter`. Every row keeps the value that it showed, or nothing changes."""
    before, after = field_type(old), field_type(new)
    if before == after or not (before.kind or after.kind) or new.generated:
        return alter()
    if after.kind and not editor.collect_sql and is_stored_already(editor, model, old, before):
        before = before._replace(kind=Kind.NUMERIC)
    if not (after.kind or after.python):
        raise RULES.refusal(f"a rational cannot be altered to a {type(new).__name__}")
    with nullcontext() if editor.collect_sql else transaction.atomic(editor.connection.alias):
        if not editor.collect_sql and not (before.kind is after.kind is Kind.NUMERIC):
            require_same_values(editor, model, old, before, after)
        if old.db_type(editor.connection) == new.db_type(editor.connection):
            return alter()
        relations = list(vars(schema)["_related_non_m2m_objects"](old, new)) if (
            old.unique and new.unique and hasattr(old, "model") and hasattr(new, "model")) else []
        columns = defaultdict(set, {model: {old.column}})
        for relation, _ in relations:
            columns[relation.related_model].add(relation.field.column)
        for owner, names in columns.items():
            replace_table(editor, owner, names, before, after)
        alter()
        for owner in {relation.related_model: None for _, relation in relations}:
            if owner._meta.db_table != model._meta.db_table:
                editor._remake_table(owner)


def is_stored_already(editor: Any, model: Any, field: Any, before: ValueType) -> bool:
    """Once a subclassed field has changed its base, even its first migration makes our column."""
    if before.kind or before.python is not Decimal:
        return False
    types = declared_types(editor.connection, editor.quote_name(model._meta.db_table))
    return types.get(field.column, "").startswith(NUMERIC_COLUMN_TYPE)


def as_rational(sql: str, column: ValueType) -> str:
    return sql if column.kind else sql.join(plain_reader(column))


def converted(sql: str, before: ValueType, after: ValueType) -> str:
    if after.python is str and before.python is Decimal:
        return f"rat_decimal({sql}{'' if before.places is None else f', {before.places}'})"
    sql = as_rational(sql, before).join(writer(after))
    return f"CAST({sql} AS NUMERIC)" if after.python is Decimal and not after.kind else sql


def require_same_values(editor: Any, model: Any, field: Any, before: ValueType,
                        after: ValueType) -> None:
    table, column = map(editor.quote_name, (model._meta.db_table, field.column))
    old, new = as_rational(column, before), as_rational(converted(column, before, after), after)
    with editor.connection.cursor() as cursor:
        cursor.execute(f"SELECT rat_decimal(rat_numeric({old})), rat_decimal(rat_numeric({new})) "
                       f"FROM {table} WHERE {old} <> {new} LIMIT 1")
        for shown, changed in cursor.fetchall():
            raise DataError(f"sqlite_algt: altering {table}.{column} would change {shown} to "
                            f"{changed} (round the values in an earlier migration)")


def replace_table(editor: Any, model: Any, names: set[str], before: ValueType,
                  after: ValueType) -> None:
    table = editor.quote_name(model._meta.db_table)
    columns = []
    for field in model._meta.local_concrete_fields:
        name = editor.quote_name(field.column)
        if field.column in names:
            columns.append(f"{converted(name, before, after)} AS {name}")
        elif not field.generated:
            columns.append(name)
    editor.execute(f"CREATE TABLE new__algt AS SELECT {', '.join(columns)} FROM {table}", None)
    editor.execute(f"DROP TABLE {table}", None)
    editor.execute(f"ALTER TABLE new__algt RENAME TO {table}", None)
