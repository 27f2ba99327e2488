"""Where the rules enter CREATE TABLE and CREATE INDEX: defaults, computed columns and checks."""

# mypy: allow-untyped-calls

from __future__ import annotations

from decimal import Decimal
from typing import Any

from sqlalchemy import Column, TextClause, literal_column
from sqlalchemy.dialects.sqlite.base import SQLiteDDLCompiler

from .._values import Kind, to_fraction, to_numeric
from ._expressions import Node, SqlAlchemyRules, ungrouped
from ._schema_text import constant_in, misreads, unwrapped, with_constants_for
from ._type import blob_literal


class DDLCompiler(SQLiteDDLCompiler):
    sql_compiler: Any

    @property
    def rules(self) -> SqlAlchemyRules:
        return SqlAlchemyRules(self.dialect)

    def get_column_default_string(self, column: Column[Any]) -> str | None:
        """A constant is written as its BLOB, since ALTER TABLE accepts nothing else."""
        default, target = getattr(column.server_default, "arg", None), self.rules.value_type(column)
        if default is None or not target.kind:
            return super().get_column_default_string(column)
        text = self.render_default_string(default)
        number: Any = to_fraction(default) if isinstance(default, str) else constant_in(text)
        if number is None:
            if isinstance(ungrouped(default), TextClause):  # it may be ours, reflected
                default = literal_column(unwrapped(text))
            return self.render_default_string(self.rules.assigned(default, target))
        if target.kind is Kind.NUMERIC:
            number = to_numeric(number, target.digits, target.places)
        return blob_literal(number, decimal=target.kind is Kind.DECIMAL)

    def visit_computed_column(self, generated: Node, **kw: Any) -> Any:
        value = self.rules.assigned(generated.sqltext, self.rules.value_type(generated.column))
        text = super().visit_computed_column(type(generated)(value, generated.persisted), **kw)
        return self.made_exact(text, " AS ", generated.column.table)

    def visit_check_constraint(self, constraint: Node, **kw: Any) -> Any:
        self.sql_compiler.check_conditions([constraint.sqltext])
        text = super().visit_check_constraint(constraint, **kw)
        return self.made_exact(text, "CHECK ", constraint.table)

    def visit_column_check_constraint(self, constraint: Node, **kw: Any) -> Any:
        text = super().visit_column_check_constraint(constraint, **kw)
        return self.made_exact(text, "CHECK ", constraint.parent.table)

    def visit_create_index(self, create: Node, **kw: Any) -> Any:  # type: ignore[override]
        self.sql_compiler.check_conditions([create.element.dialect_options["sqlite"]["where"]])
        text = super().visit_create_index(create, **kw)
        return self.made_exact(text, " ON ", create.element.table)

    def made_exact(self, sql: str, keyword: str, table: Node) -> str:
        """Of the text after the keyword. So price >= 0 holds for either type of price."""
        head, keyword, text = sql.partition(keyword)
        for column in table.c:
            kind, python, *_ = self.rules.value_type(column)
            if (kind or python in (int, float, Decimal)) and column.name.lower() in text.lower():
                text = with_constants_for(text, column.name, bool(kind))
                if kind and misreads(text, column.name):
                    raise self.rules.refusal(
                        f"SQL text is not exact on {column.name} (write an expression): {sql}")
        return head + keyword + text
