"""What each SQLite connection gets: the extension and the guard."""

from __future__ import annotations

import sqlite3
from functools import partial
from typing import Any, Callable, Mapping

from django.conf import settings
from django.db import ProgrammingError, connections

from .. import _guard
from .._guard import Guard
from .._sqlite import load
from .._subclasses import is_known
from .._unmigrated import is_migrated, unmigrated_message
from ._shown import shown_decimal

# Schemas that version 1.2.0 wrote may call this. docs/upgrading.md says how to free them of it.
SHOWN_DECIMAL = "django_algt_decimal"
SCHEMA_POLL_SECONDS = 0.01  # how soon the guard notices that another connection changed the schema

SUBCLASS_REMEDY = (
    ". If only the base of {field} has changed, makemigrations cannot see that. Write a migration "
    "that first alters all such fields to Django's DecimalField, inside SeparateDatabaseAndState("
    "state_operations=[...]), and then alters each to {field}, whose db_type must be ours")


class InexactError(_guard.InexactError, ProgrammingError):
    """One that `except django.db.DatabaseError` catches too."""


def prepare(connection: Any, **_: object) -> None:
    if connection.vendor == "sqlite" and connection.connection is not None:
        load(connection.connection)
        connection.connection.create_function(
            SHOWN_DECIMAL, 2, partial(shown_decimal, type(connection.ops)), deterministic=True)
        set_guard(connection)


def set_guard(connection: Any) -> None:
    """A file's guard outlives its connections, since Django reconnects for each request."""
    mode, name = getattr(settings, "ALGT_GUARD", "default"), connection.settings_dict["NAME"]
    wrappers = connection.execute_wrappers
    for old in [wrapper for wrapper in wrappers if isinstance(wrapper, GuardWrapper)]:
        if (old.mode, old.name) == (mode, name) and not connection.is_in_memory_db():
            return old.guard.reconnect()
        wrappers.remove(old)
    if mode is not None:
        # First, since connection.execute_wrapper() removes the last when its block ends.
        wrappers.insert(0, GuardWrapper(mode, name))


def note_column(connection: Any, field: Any) -> None:
    """A statement is being compiled with this decimal field. Its column is checked when it runs."""
    if hasattr(field, "model"):
        columns = vars(connection).setdefault("algt_columns", set())
        columns.add((field.model._meta.db_table, field.column, type(field)))


def follow_setting(setting: str, **_: object) -> None:
    """For override_settings."""
    if setting == "ALGT_GUARD":
        for connection in connections.all(initialized_only=True):
            if connection.vendor == "sqlite":
                set_guard(connection)


class GuardWrapper:
    """One of a connection's execute_wrappers."""

    def __init__(self, mode: str, name: object) -> None:
        self.mode, self.name = mode, name
        self.guard = Guard(mode, SCHEMA_POLL_SECONDS)
        self.migrated: set[tuple[str, str, type]] = set()

    def __call__(self, execute: Callable[..., Any], sql: str, params: Any, many: bool,
                 context: dict[str, Any]) -> Any:
        connection, notes = context["cursor"].cursor.connection, context["connection"].__dict__
        if self.mode == "default":
            self.guard.use_mode("raise" if notes.get("algt_open_editors") else "default")
        try:
            if (columns := notes.pop("algt_columns", None)) and not columns <= self.migrated:
                self.require_migrated(connection, sql, columns)
            if many:
                params = list(params)
                for row in params:
                    self.guard.check(connection, as_sqlite_sees(sql, row), row)
            else:
                self.guard.check(connection, as_sqlite_sees(sql, params),
                                 () if params is None else params)
        except _guard.InexactError as error:
            raise InexactError(*error.args) from None
        except sqlite3.Error:
            with context["connection"].wrap_database_errors:
                raise
        return execute(sql, params, many, context)

    def require_migrated(self, connection: Any, sql: str,
                         columns: set[tuple[str, str, type]]) -> None:
        for table, column, field in columns - self.migrated:
            if table not in sql or column not in sql:  # it was compiled, and never run
                continue
            answer = is_migrated(connection, None, table, column)
            if answer is False:
                remedy = "" if is_known(field) else SUBCLASS_REMEDY.format(field=field.__name__)
                raise ProgrammingError(unmigrated_message(table, column) + remedy)
            if answer:
                self.migrated.add((table, column, field))


def as_sqlite_sees(sql: str, params: Any) -> str:
    if type(params) is not tuple and isinstance(params, Mapping):
        return sql % {name: f":{name}" for name in params}
    if params is None:
        return sql
    if "%%" not in sql:
        return sql.replace("%s", "?")
    return "%".join([part.replace("%s", "?") for part in sql.split("%%")])
