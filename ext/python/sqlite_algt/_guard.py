"""The guard: asks rat_check about each statement before it runs, and remembers those that pass."""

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
from typing import Any, Iterable, Iterator, Mapping, Sequence

# About the bytes that remembered statements may hold. One bulk insert can be a megabyte.
MAX_REMEMBERED = 4 << 20

_FIRST_WORD = re.compile(r"(?:[\s;\ufeff]|--[^\n]*\n|/\*.*?\*/)*(\w*)", re.S)
QUOTED = r"""'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]"""
COMMENT = r"--[^\n]*|/\*.*?(?:\*/|\Z)"
_NAME = rf"(?:(?:{QUOTED})+|[\w$]+)"
_WRITTEN_TABLE = re.compile(
    rf"{QUOTED}|{COMMENT}|\b(?:INTO|UPDATE(?:\s+OR\s+\w+)?|DELETE\s+FROM)\b"
    rf"(?:\s|{COMMENT})*({_NAME}(?:\s*\.\s*{_NAME})?)", re.I | re.S)
_CREATES_TEMPORARY = re.compile(r"\bCREATE\s+TEMP", re.I)
# The checker takes a read lock, which a query such as SELECT 1 would not.
_MAY_MEET_A_NUMBER = re.compile(r"\b(?:FROM\b|INTO\b|SET\b|CREATE\b|ALTER\b|rat|algt|cw_)", re.I)
# Any of these but a lock may have rolled the transaction back.
_STOPS_THE_STATEMENT = re.compile(r"^database.* is locked|\binterrupted$|disk I/O|disk is full")
_QUERIES = {"SELECT", "VALUES"}
_DEFINITIONS = {"CREATE", "ALTER"}
_SCHEMA_CHANGES = {"CREATE", "ALTER", "DROP", "ATTACH", "DETACH"}
_CHECKED = _QUERIES | _DEFINITIONS | {"WITH", "INSERT", "REPLACE", "UPDATE", "DELETE"}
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


class Guard:
    """Guards the connections to one database, one at a time.

    A connection is sqlite3's, or anything with its `cursor()` and `in_transaction`. Asking whether
    others have changed the schema costs as much as a short query, so it is done at most once in
    `interval` seconds.
    """

    def __init__(self, mode: str = "raise", interval: float = 0.0005) -> None:
        if mode not in ("warn", "raise"):
            raise ValueError(f'the guard must be "warn", "raise" or None, not {mode!r}')
        self.mode, self.interval = mode, interval
        self.passed: set[tuple[object, ...]] = set()
        self.size = 0
        self.next_poll = 0.0
        self.databases: list[str] = []
        self.schema_versions: list[object] | None = None
        self.has_stepped_aside = False

    def check(self, connection: Any, sql: str, parameters: Any = ()) -> None:
        """Raises or warns if the statement would misread a number. Runs none of it."""
        if not isinstance(sql, str):
            return
        if perf_counter() > self.next_poll:
            self._notice_schema_changes(connection, sql)
        if type(parameters) is tuple or type(parameters) is list:
            key = (sql, *map(type, parameters))
        else:
            key = (sql, _describe(parameters))
        if key not in self.passed and self._may_remember(connection, sql, parameters):
            self.size += 200 + len(sql) + 8 * len(key)
            if self.size > MAX_REMEMBERED:
                self.passed, self.size = set(), 0
            self.passed.add(key)

    def check_many(self, connection: Any, sql: str, rows: Iterable[Any]) -> None:
        for parameters in rows:
            self.check(connection, sql, parameters)

    def _notice_schema_changes(self, connection: Any, sql: str) -> None:
        # This reads the file. A transaction would keep the read lock (see _lock_for_writing), and
        # some PRAGMAs, such as busy_timeout and locking_mode, must come before the first read.
        if connection.in_transaction or _first_word(sql) == "PRAGMA":
            return
        try:
            if self.schema_versions is None:
                self.databases = [name for _, name, _ in _rows(connection, "PRAGMA database_list")]
            versions: list[object] | None = [
                _rows(connection, 'PRAGMA "{}".schema_version'.format(name.replace('"', '""')))
                for name in self.databases if name != "temp"]
        except sqlite3.Error:
            versions = None
        if versions != self.schema_versions:
            self.passed.clear()
        self.schema_versions = versions
        self.next_poll = perf_counter() + self.interval

    def _may_remember(self, connection: Any, sql: str, parameters: Any) -> bool:
        """Checks a statement that has not passed before."""
        word = _first_word(sql)
        if word in _SCHEMA_CHANGES:
            self.passed.clear()
            self.schema_versions = None
        if (word not in _CHECKED or not _MAY_MEET_A_NUMBER.search(sql) or "/* inexact */" in sql
                or self.has_stepped_aside):
            return word not in _SCHEMA_CHANGES
        if _is_unguarded.get():
            return False
        try:
            if connection.in_transaction and word not in _QUERIES:
                _lock_for_writing(connection, sql, word)
            [[report]] = _rows(connection, "SELECT rat_check(?, ?)", (sql, _describe(parameters)))
        except sqlite3.Error as error:
            self._handle_failure(error)
            return False
        if report:
            if self.mode == "raise":
                raise InexactError(report)
            _warn(f"{report}\nSQL: {sql}")
        return word not in _SCHEMA_CHANGES

    def _handle_failure(self, error: sqlite3.Error) -> None:
        """SQL that cannot be checked usually cannot run, and is left to give its own error."""
        if str(error).startswith("rat_check: cannot read this SQLite"):
            self.has_stepped_aside = True
            _warn(f"{error}; the guard is off")
        elif _STOPS_THE_STATEMENT.search(str(error)):
            raise error


def _first_word(sql: str) -> str:
    match = _FIRST_WORD.match(sql)
    return match[1].upper() if match else ""


def _rows(connection: Any, sql: str, parameters: Sequence[object] = ()) -> list[list[Any]]:
    """Runs our own SQL, past the guard and the connection's factories for rows and text."""
    is_native = isinstance(connection, sqlite3.Connection)
    cursor = sqlite3.Cursor(connection) if is_native else connection.cursor()
    # Since Python 3.12, threads that run the same text on one connection share a statement.
    cursor.execute(f"{sql} -- {get_ident()}", parameters)
    return [[cell.decode() if isinstance(cell, (bytes, bytearray)) else cell for cell in row]
            for row in cursor.fetchall()]


def _lock_for_writing(connection: Any, sql: str, word: str) -> None:
    """Takes the write lock that a statement is about to take, before the checker reads.

    A transaction that has read does not wait for other writers: it fails at once. Deleting no rows
    locks just the table's own database. Where there is no table to delete from, BEGIN IMMEDIATE
    locks them all, and only then objects to the nesting.
    """
    if word in _DEFINITIONS:
        attempts = [] if _CREATES_TEMPORARY.search(sql) else ["BEGIN IMMEDIATE"]
    else:
        table = next((match[1] for match in _WRITTEN_TABLE.finditer(sql) if match[1]), None)
        attempts = [f"DELETE FROM {table} WHERE 0", "BEGIN IMMEDIATE"] if table else []
        if re.search(r"(?i)\bchanges\s*\(", sql):  # a DELETE would reset changes()
            del attempts[:-1]
    for attempt in attempts:
        try:
            _rows(connection, attempt)
            return
        except sqlite3.DatabaseError as error:
            if _STOPS_THE_STATEMENT.search(str(error)):
                raise


def _describe(parameters: Any) -> str:
    """The parameters' types, as rat_check takes them."""
    if isinstance(parameters, Mapping):
        return ",".join(f"{name}={_typeof(value)}" for name, value in parameters.items()
                        if str(name).isidentifier() or str(name).isdigit())
    return ",".join(map(_typeof, parameters)) if hasattr(parameters, "__getitem__") else ""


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
