"""A sqlite3 connection that has the extension loaded, and puts every statement to the guard."""

from __future__ import annotations

import re
import sqlite3
import sys
from functools import lru_cache
from typing import Any, Iterable, Iterator, Literal, Sequence

from ._guard import Guard
from ._sqlite import load

# A semicolon, or something quoted or a comment, which may have one inside.
_SEMICOLON = re.compile(r""";|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--[^\n]*|/\*.*?(?:\*/|\Z)""", re.S)
_cursor, _execute = sqlite3.Connection.cursor, sqlite3.Cursor.execute


class Cursor(sqlite3.Cursor):
    connection: Connection

    def execute(self, sql: str, parameters: Any = (), /) -> Cursor:
        self.connection._guard.check(self.connection, sql, parameters)
        return super().execute(sql, parameters)

    def executemany(self, sql: str, rows: Iterable[Any], /) -> Cursor:
        if not isinstance(rows, Sequence):
            # sqlite3 may begin a transaction before it takes the first row.
            self.connection._guard.check(self.connection, "BEGIN")
            return super().executemany(sql, self._checked(sql, iter(rows)))
        self.connection._guard.check_many(self.connection, sql, rows)
        return super().executemany(sql, rows)

    def _checked(self, sql: str, rows: Iterator[Any]) -> Iterator[Any]:
        # No reading ahead: an iterator may reuse a buffer, or query what its earlier rows wrote.
        for row in rows:
            self.connection._guard.check(self.connection, sql, row)
            yield row

    def executescript(self, script: str, /) -> Cursor:
        """Takes the statements one by one, since each may need what those before it create."""
        if not isinstance(script, str) or "\0" in script:
            super().executescript(script)  # raises
        super().executescript("")  # commits, where sqlite3 would
        level = self.connection.isolation_level
        begins_by_itself = level is not None and getattr(self.connection, "autocommit", -1) == -1
        if begins_by_itself:
            self.connection.isolation_level = None
        try:
            for statement in _statements(script):
                for _ in Cursor(self.connection).execute(statement):
                    pass
        finally:
            if begins_by_itself:
                self.connection.isolation_level = level
        return self


class Connection(sqlite3.Connection):
    """Raises InexactError in place of running a statement that would misread a stored number."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        # The first transaction of autocommit=False is put off until the guard has seen the schema.
        begins = sys.version_info >= (3, 12) and kwargs.get("autocommit") is False
        super().__init__(*args, **{**kwargs, "autocommit": True} if begins else kwargs)
        self._guard = Guard()
        load(self)
        if begins:
            self._guard.check(self, "BEGIN")
            setattr(self, "autocommit", False)

    def cursor(self, factory: Any = sqlite3.Cursor) -> Any:
        return _cursor(self, _guarded(factory))

    def execute(self, sql: str, parameters: Any = (), /) -> sqlite3.Cursor:
        self._guard.check(self, sql, parameters)
        return _execute(_cursor(self, Cursor), sql, parameters)

    def executemany(self, sql: str, rows: Iterable[Any], /) -> sqlite3.Cursor:
        return _cursor(self, Cursor).executemany(sql, rows)

    def executescript(self, script: str, /) -> sqlite3.Cursor:
        return _cursor(self, Cursor).executescript(script)

    def commit(self) -> None:
        self._guard.before_commit(self)
        super().commit()

    def rollback(self) -> None:
        self._guard.before_rollback()
        super().rollback()

    def __exit__(self, *raised: Any) -> Literal[False]:
        try:
            if raised[0] is None:
                self._guard.before_commit(self)
        except BaseException:
            self.rollback()
            raise
        self._guard.before_rollback()  # even a commit ends in one, if it fails
        return super().__exit__(*raised)

    if sys.version_info >= (3, 11):
        def deserialize(self, data: Any, /, *, name: str = "main") -> None:
            self._guard.before_deserialize(self)
            super().deserialize(data, name=name)


def connect(*args: Any, **kwargs: Any) -> Connection:
    """sqlite3.connect, giving a connection that is loaded and guarded."""
    kwargs.setdefault("factory", Connection)
    connection = sqlite3.connect(*args, **kwargs)
    if not isinstance(connection, Connection):
        connection.close()
        raise TypeError("connect: the factory must be a subclass of sqlite_algt.Connection")
    return connection


@lru_cache(maxsize=64)
def _guarded(factory: Any) -> type[Cursor]:
    """The guard goes under a library's cursor class, where it sees the SQL as SQLite will."""
    if factory is sqlite3.Cursor:
        return Cursor
    if not isinstance(factory, type):
        raise TypeError("a guarded connection's cursor factory must be a class")
    return factory if issubclass(factory, Cursor) else type(factory.__name__, (factory, Cursor), {})


def _statements(script: str) -> Iterator[str]:
    start = 0
    for match in _SEMICOLON.finditer(script):
        if match[0] == ";" and sqlite3.complete_statement(script[start:match.end()]):
            yield script[start:match.end()]
            start = match.end()
    yield script[start:]
