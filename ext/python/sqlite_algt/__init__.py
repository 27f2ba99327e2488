"""Exact numbers of any size for SQLite.

The ORMs' column types are in sqlite_algt.sqlalchemy and sqlite_algt.django.
"""

from ._codec import decode, decode_decimal, encode
from ._connection import Connection, connect
from ._guard import InexactError, InexactWarning, unguarded
from ._native import loadable_path
from ._sqlite import load, register

__all__ = ["Connection", "InexactError", "InexactWarning", "connect", "decode", "decode_decimal",
           "encode", "load", "loadable_path", "register", "unguarded"]
