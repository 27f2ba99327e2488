"""The guard: asks rat_guard about each statement before it runs, and remembers the answers."""

from __future__ import annotations

import re
import sqlite3
import sys
import warnings
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from threading import get_ident
from time import perf_counter
from types import FrameType
from typing import Any, Iterable, Iterator

# About the bytes that remembered statements may hold. One bulk insert can be a megabyte.
MAX_REMEMBERED = 4 << 20

_INEXACT = "/* inexact */"
# The connection forbids the question itself. Any other error is the statement's.
_CANNOT_ASK = re.compile(r"not authorized|no such function: rat_guard|too big|too long|too many ")
_TYPE_NAMES = {type(None): "null", int: "integer", float: "real", str: "text", bytes: "blob",
               bytearray: "blob", memoryview: "blob"}
_LIBRARIES = {"sqlite_algt", "django", "sqlalchemy"}

_is_unguarded = ContextVar("sqlite_algt.unguarded", default=False)


class InexactError(sqlite3.ProgrammingError):
    """SQLite's own code would misread a stored number. The statement has not run."""


class InexactWarning(UserWarning):
    """SQLite's own code would misread a stored number, or the guard cannot tell."""


@contextmanager
def unguarded() -> Iterator[None]:
    """Lets the statements that run inside the block pass, whatever the checker finds."""
    token = _is_unguarded.set(True)
    try:
        yield
    finally:
        _is_unguarded.reset(token)


def valid_mode(mode: str) -> str:
    """By "default", a finding in a write raises, and one in a query warns."""
    if mode not in ("default", "warn", "raise"):
        raise ValueError(f'the guard must be "default", "warn", "raise" or None, not {mode!r}')
    return mode


class Guard:
    """Guards the connections to one database, one at a time. docs/hosts.md explains the answers.

    A connection is sqlite3's, or anything with its `cursor()` and `in_transaction`. Asking whether
    a schema has changed costs as much as a few short queries, so a statement that has passed is
    asked about again at most once in `interval` seconds.
    """

    def __init__(self, mode: str = "raise", interval: float = 0.0005) -> None:
        self.mode, self.interval = valid_mode(mode), interval
        # For each statement and its parameters' classes: the stamp or "always", and the types.
        self.passed: dict[tuple[object, ...], tuple[str, str]] = {}
        self.size = 0
        self.stamp = ""
        self.next_poll = 0.0
        self.latest: str | None = None  # a statement that has passed until the next question
        self.may_be_undone = False  # a rollback would change a schema
        self.has_seen_change = self.has_warned = False

    def check(self, connection: Any, sql: str, parameters: Any = ()) -> None:
        """Raises or warns if the statement would misread a number. Runs none of it."""
        if not isinstance(sql, str):
            return
        if type(parameters) is tuple or type(parameters) is list:
            key = (sql, *map(type, parameters))
        elif isinstance(parameters, dict):
            key = (sql, *parameters, *map(type, parameters.values()))
        else:
            key = (sql, *map(type, _items(parameters)))
        stamp, _ = self.passed.get(key, (None, None))
        if self.may_be_undone and not connection.in_transaction:
            self.next_poll, self.may_be_undone = 0.0, False
        if (stamp == self.stamp or sql == self.latest) and perf_counter() < self.next_poll:
            return
        if stamp == "always":
            return
        if _is_unguarded.get() and not sql.startswith(_INEXACT):
            self.check(connection, _INEXACT + sql)
        else:
            self._ask(connection, sql, parameters, key)

    def use_mode(self, mode: str) -> None:
        """What has only been warned of counts as passed, so a new mode starts afresh."""
        if mode != self.mode:
            self.mode, self.passed, self.size = mode, {}, 0

    def check_many(self, connection: Any, sql: str, rows: Iterable[Any]) -> None:
        for parameters in rows:
            self.check(connection, sql, parameters)

    def before_commit(self, connection: Any) -> None:
        """With autocommit=False, the next transaction begins as soon as this one has ended."""
        if getattr(connection, "autocommit", None) is False:
            self.check(connection, "BEGIN")

    def before_rollback(self) -> None:
        """With autocommit=False, the guard never sees the connection outside a transaction."""
        if self.may_be_undone:
            self.next_poll = 0.0

    def reconnect(self) -> None:
        """Stamps can be compared between connections only if neither has changed a schema."""
        if self.has_seen_change:
            self.passed, self.size = {}, 0
        self.next_poll, self.has_seen_change = 0.0, False

    def before_deserialize(self, connection: Any) -> None:
        ask_rat_guard(connection, None, "", None)
        self.next_poll = 0.0

    def _ask(self, connection: Any, sql: str, parameters: Any, key: tuple[object, ...]) -> None:
        # The types are described once, since that calls the program's adapters.
        old_stamp, types = self.passed.get(key) or (None, _describe(parameters))
        head, _, report = ask_rat_guard(connection, sql, types, old_stamp).partition("\n")
        verdict, keep, stamp = head.split()
        self.latest = sql if keep == "next" else None
        if stamp != "-":
            self.stamp, self.next_poll = stamp, perf_counter() + self.interval
        if keep == "change":
            self.next_poll, self.may_be_undone, self.has_seen_change = 0.0, True, True
        if verdict == "off":
            if not self.has_warned:
                self.has_warned = True
                _warn(f"{report}; the guard is off")
        elif verdict != "pass":
            if self.mode == "raise" or self.mode == "default" and verdict == "write":
                raise InexactError(report)
            _warn(f"{report}\nSQL: {sql}")
        if keep in ("always", "stamp"):
            self.size += 0 if key in self.passed else 300 + len(sql) + 16 * len(key)
            if self.size > MAX_REMEMBERED:
                self.passed, self.size = {}, 0
            self.passed[key] = stamp if keep == "stamp" else keep, types


def ask_rat_guard(connection: Any, sql: str | None, types: str, stamp: str | None) -> str:
    """Goes past the guard, and past the connection's factories for cursors, rows and text."""
    is_native = isinstance(connection, sqlite3.Connection)
    cursor = sqlite3.Cursor(connection) if is_native else connection.cursor()
    try:
        # Since Python 3.12, threads that run the same text on one connection share a statement.
        cursor.execute(f"SELECT CAST(rat_guard(?, ?, ?) AS BLOB) -- {get_ident()}",
                       (sql, types, stamp))
    except sqlite3.Error as error:
        if _CANNOT_ASK.search(str(error)):
            return f"off change -\n{error}"
        raise
    rows = cursor.fetchall()
    if not rows or not (answer := rows[0][0]):
        return "off change -\nan authorizer ignores rat_guard"
    # It is in the database's encoding, and begins with a letter of ASCII.
    return str(answer, "utf-16-be" if not answer[0] else "utf-8" if answer[1] else "utf-16-le")


def _items(parameters: Any) -> Iterator[object]:
    """As sqlite3 reads a sequence. Anything else is left for it to refuse."""
    is_sequence = hasattr(parameters, "__getitem__") and hasattr(parameters, "__len__")
    return (parameters[i] for i in range(len(parameters) if is_sequence else 0))


def _describe(parameters: Any) -> str:
    """The parameters' types, as rat_check takes them."""
    if isinstance(parameters, dict):
        return ",".join(f"{name}={_typeof(value)}" for name, value in parameters.items()
                        if str(name).isidentifier() or str(name).isdigit())
    return ",".join(map(_typeof, _items(parameters)))


def _typeof(value: object) -> str:
    with suppress(Exception):  # an adapter that fails will do so again, when the statement runs
        value = sqlite3.adapt(value, sqlite3.PrepareProtocol, value)
    return next((name for kind, name in _TYPE_NAMES.items() if isinstance(value, kind)), "")


def _warn(message: str) -> None:
    """Points at the application's line, not at an ORM's."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _LIBRARIES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InexactWarning, stacklevel=level)
