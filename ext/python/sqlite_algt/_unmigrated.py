"""Finds a column that a model declares as our decimal, but that is still plain in the database.

SQLite puts every plain number before every stored one, so there price < 1 would match every row.
The guard cannot tell, since it sees only a plain column and a BLOB.
"""

from __future__ import annotations

from contextlib import closing
from typing import Any

# A view, or a table made from a query, may declare no type.
IS_PLAIN = ("SELECT 1 FROM pragma_table_xinfo(?, ?) WHERE name = ? COLLATE NOCASE "
            "AND type <> '' AND type NOT LIKE 'RATIONAL%' AND type NOT LIKE '%BLOB%'")


def unmigrated(connection: Any, schema: str | None, table: str, column: str) -> str | None:
    """The reason to refuse a statement that uses the column, if there is one."""
    with closing(connection.cursor()) as cursor:
        cursor.execute(IS_PLAIN, (table, schema, column))
        if not cursor.fetchall():
            return None
    return f"{table}.{column} is still a plain column in the database (migrate it first)"
