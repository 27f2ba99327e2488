"""Finds a column that a model declares as our decimal, but that is still plain in the database.

SQLite puts every plain number before every stored one, so there price < 1 would match every row.
The guard cannot tell from the ORM's statement, in which it sees only a plain column and a BLOB. So
it is asked about one that compares the column with rat(0). That way it keeps no lock.
"""

from __future__ import annotations

from typing import Any

from ._guard import ask_rat_guard


def is_migrated(connection: Any, schema: str | None, table: str, column: str) -> bool | None:
    """None if that cannot be told now, as for a table that is missing."""
    source = ".".join(quoted(name) for name in (schema, table) if name)

    def ask(expression: str) -> list[str]:
        sql = f"SELECT t.{quoted(column)}{expression} FROM {source} AS t NOT INDEXED"
        return ask_rat_guard(connection, sql, "", None).split()[:2]

    verdict, keep = ask(" > rat(0)")
    if verdict == "query":
        return ask("")[0] == "query"  # a view may have a finding of its own, for the guard to give
    return keep == "stamp" or None


def unmigrated_message(table: str, column: str) -> str:
    return (f"sqlite_algt: {table}.{column} is still a plain column in the database (migrate it "
            "first)")


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
