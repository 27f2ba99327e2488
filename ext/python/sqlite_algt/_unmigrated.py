"""Finds a column that a model declares as our decimal, but that is still plain in the database.

SQLite puts every plain number before every stored one, so there price < 1 would match every row.
The guard cannot tell, since it sees only a plain column and a BLOB.
"""

from __future__ import annotations

import re
from typing import Any

from ._catalog import declared_types, quoted
from ._guard import ask_rat_guard


def is_migrated(connection: Any, schema: str | None, table: str, column: str) -> bool | None:
    """None if that cannot be told now, as for a table that is missing."""
    prefix = f"{quoted(schema)}." if schema else ""
    # To read the declared type would keep a lock. The guard keeps none, and has a finding here if
    # the column holds stored numbers. So only a column that is in doubt is looked up.
    sql = f"SELECT t.{quoted(column)} + 1 FROM {prefix}{quoted(table)} AS t NOT INDEXED"
    verdict = ask_rat_guard(connection, sql, "", None).split()[0]
    if verdict == "query":
        return True
    for name, declared in declared_types(connection, quoted(table), prefix).items():
        if name.lower() == column.lower():
            # A view, or a table made from a query, may declare no type.
            return not declared or bool(re.search("^RATIONAL|BLOB", declared.upper()))
    return None


def unmigrated_message(table: str, column: str) -> str:
    return (f"sqlite_algt: {table}.{column} is still a plain column in the database (migrate it "
            "first)")
