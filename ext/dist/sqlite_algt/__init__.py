"""Exact numbers of any size for SQLite."""

import sqlite3
from pathlib import Path

__all__ = ["load"]

_EXTENSION = str(Path(__file__).resolve().with_name("algt.so"))


def load(connection: sqlite3.Connection) -> None:
    """Adds the functions, tables and collation to a connection.

    Extension loading stays enabled or disabled, as it was. Raises sqlite3.NotSupportedError if
    this Python cannot load extensions, and sqlite3.OperationalError if loading fails.
    """
    if not hasattr(connection, "load_extension"):
        raise sqlite3.NotSupportedError(
            "this Python cannot load SQLite extensions: use Debian's or Homebrew's, or one built "
            "with --enable-loadable-sqlite-extensions")
    try:
        _load_with_permission(connection)
    except sqlite3.OperationalError:
        _explain_if_unloadable()
        raise


def _load_with_permission(connection: sqlite3.Connection) -> None:
    try:
        connection.load_extension(_EXTENSION)
        return
    except sqlite3.OperationalError as error:
        if str(error) != "not authorized":
            raise
    connection.enable_load_extension(True)
    try:
        connection.load_extension(_EXTENSION)
    finally:
        connection.enable_load_extension(False)


def _explain_if_unloadable() -> None:
    """SQLite retries under another file name and reports only that, so ask the system itself."""
    import ctypes
    try:
        ctypes.CDLL(_EXTENSION)
    except OSError as error:
        message = str(error)
        if "libgmp" in message:
            message = ("sqlite_algt needs the system's GMP library (apt-get install libgmp10, "
                       f"or brew install gmp): {message}")
        raise sqlite3.OperationalError(message) from None
