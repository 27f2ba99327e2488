"""Where the rules enter CREATE TABLE: defaults, computed columns and checks."""

# mypy: allow-untyped-calls

from __future__ import annotations

import re
from typing import Any

from sqlalchemy import Column, TextClause, literal
from sqlalchemy.dialects.sqlite.base import SQLiteDDLCompiler

from ._expressions import Node, SqlAlchemyRules, ungrouped


class DDLCompiler(SQLiteDDLCompiler):
    @property
    def rules(self) -> SqlAlchemyRules:
        return SqlAlchemyRules(self.dialect)

    def get_column_default_string(self, column: Column[Any]) -> str | None:
        default = getattr(column.server_default, "arg", None)
        if default is None or not self.rules.declared_kind(column):
            return super().get_column_default_string(column)
        if isinstance(default, str):
            default = literal(default, column.type)
        return self.render_default_string(self.rules.exact(default))

    def visit_computed_column(self, generated: Node, **kw: Any) -> Any:
        self.check_text(generated.sqltext, generated.column.table)
        value = self.rules.assigned(generated.sqltext, self.rules.declared_kind(generated.column))
        return super().visit_computed_column(type(generated)(value, generated.persisted), **kw)

    def visit_check_constraint(self, constraint: Node, **kw: Any) -> Any:
        self.check_text(constraint.sqltext, constraint.table)
        return super().visit_check_constraint(constraint, **kw)

    def visit_column_check_constraint(self, constraint: Node, **kw: Any) -> Any:
        self.check_text(constraint.sqltext, constraint.parent.table)
        return super().visit_column_check_constraint(constraint, **kw)

    def check_text(self, clause: Node, table: Node) -> None:
        """Text is never rewritten, and this catches the usual slips: price >= 0 and 2 * price."""
        if not isinstance(clause := ungrouped(clause), TextClause):
            return
        text = re.sub(r"'[^']*'", "X", clause.text)
        for column in table.c:
            name = rf'(?<!\w)"?{re.escape(column.name)}"?(?!\w)'
            slip = (rf"{name}\s*([-+*/%]|([<>=!]+|(NOT )?(BETWEEN|IN))[-+.(\s]*\d)"
                    rf"|([-+*/%]|\b\d+\s*[<>=!]+)\s*{name}")
            if self.rules.declared_kind(column) and re.search(slip, text, re.IGNORECASE):
                raise self.rules.refusal(
                    f"SQL text is not exact on {column.name} (write an expression): {clause.text}")
