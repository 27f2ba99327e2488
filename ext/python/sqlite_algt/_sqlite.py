"""What joins the extension and the codec to Python's sqlite3."""

import sqlite3
import sys
from decimal import Decimal
from fractions import Fraction

from ._codec import decode, encode
from ._native import loadable_path

# The first word picks sqlite3's converter, and the second gives the column its affinity.
COLUMN_TYPE = "RATIONAL BLOB"
# Keeps plain numbers out of a column, even where the extension is not loaded.
COLUMN_CHECK = "typeof({}) IN ('blob', 'null')"


def load(connection: sqlite3.Connection) -> None:
    """Adds the functions, tables and collation to a connection.

    Extension loading stays enabled or disabled, as it was. Raises sqlite3.NotSupportedError if
    this Python cannot load extensions, and sqlite3.OperationalError if loading fails.
    """
    if not hasattr(connection, "load_extension"):
        raise sqlite3.NotSupportedError(
            "this Python cannot load SQLite extensions: use Debian's or Homebrew's, or one built "
            "with --enable-loadable-sqlite-extensions")
    path = loadable_path()
    try:
        _load_with_permission(connection, path)
    except sqlite3.OperationalError:
        _explain_if_unloadable(path)
        raise


def register(*, decimals: bool = True) -> None:
    """Makes sqlite3 bind Fractions and Decimals as BLOBs, and read RATIONAL columns as Fractions.

    This holds for the whole process. Reading needs detect_types=sqlite3.PARSE_DECLTYPES on the
    connection. With decimals=False, Decimals are left to whatever adapter they have.
    """
    if decimals:
        adapter = sqlite3.adapters.get((Decimal, sqlite3.PrepareProtocol), encode)
        # Django installs its adapter late, and its DecimalField stores whatever that returns.
        if adapter is not encode or "django.db" in sys.modules:
            raise sqlite3.ProgrammingError(
                "register: Django or other code here has its own adapter for Decimal, and its "
                "columns would get BLOBs (pass decimals=False, and bind encode(x))")
        sqlite3.register_adapter(Decimal, encode)
    sqlite3.register_adapter(Fraction, encode)
    sqlite3.register_converter("RATIONAL", decode)


def _load_with_permission(connection: sqlite3.Connection, path: str) -> None:
    try:
        connection.load_extension(path)
        return
    except sqlite3.OperationalError as error:
        if str(error) != "not authorized":
            raise
    connection.enable_load_extension(True)
    try:
        connection.load_extension(path)
    finally:
        connection.enable_load_extension(False)


def _explain_if_unloadable(path: str) -> None:
    """SQLite retries under another file name and reports only that, so ask the system itself."""
    import ctypes
    try:
        ctypes.CDLL(path)
    except OSError as error:
        message = str(error)
        if "libgmp" in message:
            message = ("sqlite_algt needs the system's GMP library (apt-get install libgmp10, "
                       f"or brew install gmp): {message}")
        raise sqlite3.OperationalError(message) from None
