"""Makes inspectdb write our fields. Wrapping its methods keeps another app's subclass working."""

from __future__ import annotations

import re
from typing import Any, Callable, Iterator

from .._sqlite import COLUMN_TYPE
from .._values import NUMERIC_COLUMN_TYPE

PACKAGE = "sqlite_algt.django"
DECIMAL = re.compile(rf"{NUMERIC_COLUMN_TYPE}(?:\((\d+), *(\d+)\))?")


def name_our_fields(original: Callable[..., Any]) -> Callable[..., Any]:
    def hook(command: Any, connection: Any, table: str, row: Any) -> Any:
        declared = row.type_code.upper() if connection.vendor == "sqlite" else ""
        if match := DECIMAL.fullmatch(declared):
            size = match[1] and {"max_digits": int(match[1]), "decimal_places": int(match[2])}
            return f"{PACKAGE}.DecimalField", size or {}, []
        if declared in (COLUMN_TYPE, "RATIONAL"):
            return f"{PACKAGE}.RationalField", {}, []
        return original(command, connection, table, row)
    return hook


def import_our_fields(original: Callable[..., Any]) -> Callable[..., Any]:
    def hook(command: Any, options: Any) -> Iterator[str]:
        lines = list(original(command, options))
        is_needed = any(f"= {PACKAGE}." in line for line in lines)
        for line in lines:
            yield line
            if is_needed and line == f"from {command.db_module} import models":
                yield f"import {PACKAGE}"
    return hook
