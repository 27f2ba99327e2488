"""Reads what a database declares, through any connection that has a cursor()."""

from __future__ import annotations

from contextlib import closing
from typing import Any


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def rows(connection: Any, sql: str) -> Any:
    with closing(connection.cursor()) as cursor:
        cursor.execute(sql)
        return cursor.fetchall()


def declared_types(connection: Any, table: str, prefix: str = "") -> dict[str, str]:
    """By each column's name. The table is quoted already, as is a prefix such as `"main".`.

    In a transaction, this keeps a lock on the file.
    """
    columns = rows(connection, f"PRAGMA {prefix}table_xinfo({table})")
    return {name: declared for _, name, declared, *_ in columns}
