"""Shows each statement to the guard, just before the driver gets it."""

from __future__ import annotations

import sys
from contextlib import suppress
from functools import partial
from operator import itemgetter
from typing import Any, Callable, Sequence

from sqlalchemy import Engine, event, exc

from .._guard import Guard
from .._unmigrated import is_migrated, unmigrated_message
from .._values import Kind
from ._type import may_be_stored, type_kind

# Seconds between looks at the schema's version. In aiosqlite each look waits for another thread.
INTERVAL, ASYNC_INTERVAL = 0.01, 0.05
MIGRATION = "sqlite_algt_migration"  # an execution option of a connection that Alembic uses


class AsyncConnection:
    """SQLAlchemy's blocking form of an aiosqlite connection, as the guard needs it."""

    def __init__(self, adapter: Any) -> None:
        self.cursor, self.driver = adapter.cursor, adapter.driver_connection

    @property
    def in_transaction(self) -> bool:
        return bool(self.driver.in_transaction)

    @property
    def autocommit(self) -> bool:
        """aiosqlite does not show this setting, so any transaction may be followed by another."""
        return sys.version_info < (3, 12)


class EngineGuard:
    """Refuses columns that are not migrated. Unless `mode` is None, it also guards statements."""

    def __init__(self, engine: Engine) -> None:
        self.mode: str | None = None
        # These cost less than before_cursor_execute, which turns on all the engine's events.
        event.listen(engine, "do_execute", self.check_one)
        event.listen(engine, "do_executemany", self.check_many)
        event.listen(engine, "do_execute_no_params", self.check_bare)
        setattr(engine.dialect, "do_commit", partial(self.commit, engine.dialect.do_commit))
        setattr(engine.dialect, "do_rollback", partial(self.rollback, engine.dialect.do_rollback))

    def commit(self, do_commit: Callable[[Any], None], pooled: Any) -> None:
        if self.mode and self in getattr(pooled, "info", ()):
            guard, connection = pooled.info[self]
            guard.before_commit(connection)
        do_commit(pooled)

    def rollback(self, do_rollback: Callable[[Any], None], pooled: Any) -> None:
        # An engine's first connection is rolled back before it has any `info`.
        with suppress(NotImplementedError):
            if self in getattr(pooled, "info", ()):
                pooled.info[self][0].before_rollback()
        do_rollback(pooled)

    def check_one(self, cursor: object, sql: str, parameters: object, context: Any) -> None:
        if context and getattr(context.compiled, "tables", None):
            require_migrated(context)
        if self.mode and context:
            pooled = context.root_connection.connection
            guard, connection = pooled.info.get(self) or self._start(pooled)
            is_strict = self.mode == "default" and (
                MIGRATION in context.root_connection.get_execution_options())
            guard.use_mode("raise" if is_strict else self.mode)
            guard.check(connection, sql, parameters)

    def check_many(self, cursor: object, sql: str, rows: Sequence[Any], context: Any) -> None:
        """Rows with the same types get the same verdict. Those that are not tuples are all seen."""
        if not self.mode or are_all_alike(rows):
            rows = rows[:1]
        kinds = {tuple(map(type, row)) if type(row) is tuple else id(row): row for row in rows}
        for parameters in kinds.values():
            self.check_one(cursor, sql, parameters, context)

    def check_bare(self, cursor: object, sql: str, context: Any) -> None:
        self.check_one(cursor, sql, (), context)

    def _start(self, pooled: Any) -> tuple[Guard, Any]:
        connection = pooled.dbapi_connection
        if hasattr(connection, "run_async"):
            guarded = Guard(interval=ASYNC_INTERVAL), AsyncConnection(connection)
        else:
            guarded = Guard(interval=INTERVAL), connection
        pooled.info[self] = guarded
        return guarded


def are_all_alike(rows: Sequence[Any]) -> bool:
    """This is the usual case, and quicker to tell by columns than by rows."""
    return set(map(type, rows)) == {tuple} and len(set(map(len, rows))) == 1 and all(
        len(set(map(type, map(itemgetter(i), rows)))) == 1 for i in range(len(rows[0])))


def require_migrated(context: Any) -> None:
    """Once every column is known to be migrated, the compiled statement is not looked at again."""
    connection, is_sure = context.root_connection, True
    migrated = connection.info.setdefault("sqlite_algt_migrated", set())
    for table in set(context.compiled.tables):
        for column in table.c:
            if not (may_be_stored(column.type) and column.name in context.statement
                    and type_kind(column.type, context.dialect) is Kind.NUMERIC):
                continue
            name = connection.schema_for_object(table), table.name, column.name
            answer = name in migrated or is_migrated(connection.connection.dbapi_connection, *name)
            if answer is False:
                raise exc.InvalidRequestError(unmigrated_message(table.name, column.name))
            if answer:
                migrated.add(name)
            is_sure &= bool(answer)
    if is_sure:
        context.compiled.tables = ()
