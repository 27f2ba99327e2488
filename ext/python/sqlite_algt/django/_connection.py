"""What each SQLite connection gets: the extension, the guard, and a reader of plain decimals."""

from __future__ import annotations

import sqlite3
from decimal import MAX_PREC, Decimal
from functools import cache, partial
from typing import Any, Callable, Mapping

from django.conf import settings
from django.db import ProgrammingError, connections, models
from django.db.models.expressions import Col

from .._guard import Guard, InexactError
from .._sqlite import load
from .._unmigrated import unmigrated
from .._values import ValueType

SHOWN_DECIMAL = "django_algt_decimal"
SCHEMA_POLL_SECONDS = 0.01  # how soon the guard notices that another connection changed the schema


def prepare(connection: Any, **_: object) -> None:
    if connection.vendor == "sqlite" and connection.connection is not None:
        load(connection.connection)
        connection.connection.create_function(
            SHOWN_DECIMAL, 2, partial(shown_decimal, type(connection.ops)), deterministic=True)
        set_guard(connection)


def plain_reader(column: ValueType) -> tuple[str, str]:
    """The SQL around a plain value that makes it the rational which Django shows."""
    if column.python is not Decimal:
        return "rat(", ")"
    return f"rat({SHOWN_DECIMAL}(", f", {'NULL' if column.places is None else column.places}))"


def shown_decimal(operations: type, value: object, places: int | None) -> str | None:
    """SQLite keeps Django's own decimal as a REAL. How Django rounds it depends on the version."""
    return None if value is None else str(decimal_converter(operations, places)(value))


@cache
def decimal_converter(operations: type, places: int | None) -> Callable[..., Decimal]:
    field: Any = models.DecimalField(max_digits=MAX_PREC, decimal_places=places)
    expression = models.Value(None, field) if places is None else Col("", field)
    converter = operations(None).get_decimalfield_converter(expression)
    return partial(converter, expression=expression, connection=None)


# ---- The guard ----

def set_guard(connection: Any) -> None:
    """A file's guard outlives its connections, since Django reconnects for each request."""
    mode, name = getattr(settings, "ALGT_GUARD", "warn"), connection.settings_dict["NAME"]
    wrappers = connection.execute_wrappers
    for old in [wrapper for wrapper in wrappers if isinstance(wrapper, GuardWrapper)]:
        if (old.guard.mode, old.name) == (mode, name) and not connection.is_in_memory_db():
            return old.guard.reconnect()
        wrappers.remove(old)
    if mode is not None:
        # First, since connection.execute_wrapper() removes the last when its block ends.
        wrappers.insert(0, GuardWrapper(Guard(mode, SCHEMA_POLL_SECONDS), name))


def note_column(connection: Any, field: Any) -> None:
    """A statement is being compiled with this decimal field. Its column is checked when it runs."""
    if hasattr(field, "model"):
        columns = vars(connection).setdefault("algt_columns", set())
        columns.add((field.model._meta.db_table, field.column))


def follow_setting(setting: str, **_: object) -> None:
    """For override_settings."""
    if setting == "ALGT_GUARD":
        for connection in connections.all(initialized_only=True):
            if connection.vendor == "sqlite":
                set_guard(connection)


class GuardWrapper:
    """One of a connection's execute_wrappers."""

    def __init__(self, guard: Guard, name: object) -> None:
        self.guard, self.name = guard, name
        self.migrated: set[tuple[str, str]] = set()

    def __call__(self, execute: Callable[..., Any], sql: str, params: Any, many: bool,
                 context: dict[str, Any]) -> Any:
        connection = context["cursor"].cursor.connection
        try:
            if columns := context["connection"].__dict__.pop("algt_columns", None):
                self.require_migrated(connection, sql, columns)
            if many:
                params = list(params)
                for row in params:
                    self.guard.check(connection, as_sqlite_sees(sql, row), row)
            else:
                self.guard.check(connection, as_sqlite_sees(sql, params),
                                 () if params is None else params)
        except InexactError:
            raise
        except sqlite3.Error:
            with context["connection"].wrap_database_errors:
                raise
        return execute(sql, params, many, context)

    def require_migrated(self, connection: Any, sql: str, columns: set[tuple[str, str]]) -> None:
        for table, column in columns - self.migrated:
            if table in sql and column in sql:  # or else it was compiled, and never run
                if reason := unmigrated(connection, None, table, column):
                    raise ProgrammingError(f"sqlite_algt: {reason}")
                self.migrated.add((table, column))


def as_sqlite_sees(sql: str, params: Any) -> str:
    if type(params) is not tuple and isinstance(params, Mapping):
        return sql % {name: f":{name}" for name in params}
    if params is None:
        return sql
    return "%".join([part.replace("%s", "?") for part in sql.split("%%")])
