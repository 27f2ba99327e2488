"""Alembic's entry point. A migration that imports nothing of ours could otherwise zero a column.

It only watches each migration's database. The rest of the package is imported, and so takes effect,
once the database has one of our columns or the project has imported sqlite_algt.sqlalchemy.
"""

from __future__ import annotations

import sys
from functools import lru_cache, wraps
from importlib import import_module
from typing import Any
from weakref import WeakSet

from ._catalog import declared_types, quoted, rows

# Alembic imports the migrations, which may import us, only after it has made one of these.
waiting: WeakSet[Any] = WeakSet()


def setup(plugin: object) -> None:
    watch_alembic()


@lru_cache(maxsize=None)
def watch_alembic() -> None:
    """Alembic has one `impl` for each database. A subclass of ours would displace a project's."""
    from alembic.ddl.impl import DefaultImpl
    initialize = DefaultImpl.__init__

    @wraps(initialize)
    def initialize_and_watch(impl: Any, *args: Any, **kwargs: Any) -> None:
        initialize(impl, *args, **kwargs)
        waiting.add(impl)
        is_live = impl.dialect.name == "sqlite" and impl.connection is not None and not impl.as_sql
        if "sqlite_algt.sqlalchemy" in sys.modules:
            adopt_waiting()
            if is_live:
                our_alembic().prepare(impl.connection)
        elif is_live:
            Watcher(impl)

    setattr(DefaultImpl, "__init__", initialize_and_watch)


class Watcher:
    """Reads a file only where that keeps no lock, or just after a statement has used it."""

    def __init__(self, impl: Any) -> None:
        from sqlalchemy import event
        self.impl = impl
        self.seen: set[str] = set()  # the schemas that have none of our columns
        event.listen(impl.connection, "before_cursor_execute", self.before)
        event.listen(impl.connection, "after_cursor_execute", self.after)

    def before(self, connection: Any, cursor: object, sql: str, *_: object) -> None:
        if not getattr(connection.connection.driver_connection, "in_transaction", True):
            self.look(connection, sql)
        if self.impl not in waiting:
            our_alembic().prepare(connection)

    def after(self, connection: Any, cursor: object, sql: str, *_: object) -> None:
        if "rational" in sql.lower():  # SQL text may have made the first such column
            self.seen.clear()
        self.look(connection, sql)

    def look(self, connection: Any, sql: str) -> None:
        from sqlalchemy import exc
        if self.impl not in waiting:
            return
        driver = connection.connection  # which goes past SQLAlchemy and its events
        try:
            for _, schema, _ in rows(driver, "PRAGMA database_list"):
                if schema not in self.seen and (schema == "main" or schema.lower() in sql.lower()):
                    if has_our_column(driver, quoted(schema)):
                        return adopt_waiting()
                    self.seen.add(schema)
        except connection.dialect.loaded_dbapi.Error as error:
            raise exc.DBAPIError.instance(sql, None, error,
                                          connection.dialect.loaded_dbapi.Error) from error


def has_our_column(connection: Any, schema: str) -> bool:
    tables = rows(connection, f"SELECT name FROM {schema}.sqlite_master WHERE type = 'table' "
                              "AND rootpage > 0 AND sql LIKE '%rational%'")
    return any(declared.upper().startswith("RATIONAL") for (table,) in tables
               for declared in declared_types(connection, quoted(table), f"{schema}.").values())


def our_alembic() -> Any:
    return import_module("sqlite_algt.sqlalchemy._alembic")


def adopt_waiting() -> None:
    adopt = our_alembic().adopt
    while waiting:
        adopt(waiting.pop())
