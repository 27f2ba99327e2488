"""Alembic's entry point. A migration that imports nothing of ours could otherwise zero a column.

It only watches each migration's database. The rest of the package is imported, and so takes effect,
once the database has one of our columns or the project has imported sqlite_algt.sqlalchemy.
"""

from __future__ import annotations

import sys
from contextlib import closing
from functools import lru_cache, wraps
from importlib import import_module
from typing import Any
from weakref import WeakSet

from ._unmigrated import quoted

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
        if "sqlite_algt.sqlalchemy" in sys.modules:
            adopt_waiting()
        elif impl.dialect.name == "sqlite" and impl.connection is not None and not impl.as_sql:
            watch_database(impl)

    setattr(DefaultImpl, "__init__", initialize_and_watch)


def watch_database(impl: Any) -> None:
    from sqlalchemy import event

    def look() -> None:
        if impl in waiting and has_our_column(impl.connection):
            adopt_waiting()

    def look_after(connection: object, cursor: object, sql: str, *_: object) -> None:
        if "rational" in sql.lower():  # SQL text may have made the first such column
            look()

    event.listen(impl.connection, "after_cursor_execute", look_after)
    look()


def has_our_column(connection: Any) -> bool:
    """This goes past SQLAlchemy, which would begin a transaction."""
    with closing(connection.connection.cursor()) as cursor:
        def rows(sql: str) -> Any:
            cursor.execute(sql)
            return cursor.fetchall()

        return any(
            column[2].upper().startswith("RATIONAL")
            for _, schema, _ in rows("PRAGMA database_list")
            for (table,) in rows(f"SELECT name FROM {quoted(schema)}.sqlite_master WHERE type = "
                                 "'table' AND rootpage > 0 AND sql LIKE '%rational%'")
            for column in rows(f"PRAGMA {quoted(schema)}.table_xinfo({quoted(table)})"))


def adopt_waiting() -> None:
    adopt = import_module("sqlite_algt.sqlalchemy._alembic").adopt
    while waiting:
        adopt(waiting.pop())
