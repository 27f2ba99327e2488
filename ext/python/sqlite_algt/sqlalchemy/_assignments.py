"""The expressions that INSERT and UPDATE store, each made to suit its column."""

from __future__ import annotations

from typing import Any

from sqlalchemy import BindParameter, ClauseElement, literal, select, true

from .._values import Kind
from ._expressions import Node, SqlAlchemyRules, copy_with, selected


class Assignments:
    """Each public method returns its argument if there is nothing to change."""

    def __init__(self, rules: SqlAlchemyRules, table: Node) -> None:
        self.rules, self.table = rules, table
        self.changed = False
        # SQLAlchemy adds these later, so they cannot be changed, but they can be refused.
        for column in table.c:
            for role in ("default", "onupdate"):
                default = column.__dict__.get(role)
                if default is not None and default.is_clause_element:
                    if rules.declared_kind(column) is Kind.NUMERIC:
                        raise rules.refusal(f"{column.name}'s {role} would not be rounded (give it "
                                            "a value or a Python function, or use server_default)")
                    rules.assigned(default.arg, rules.value_type(column))

    def in_update(self, statement: Node) -> Node:
        changes = {name: self._pairs(pairs) for name in ("_values", "_ordered_values")
                   if (pairs := getattr(statement, name, None))}
        return copy_with(statement, **changes) if self.changed else statement

    def in_insert(self, statement: Node) -> Node:
        if statement.select is not None:
            return self._in_insert_from_select(statement)
        batches = tuple([self._row(row) for row in rows] for rows in statement._multi_values)
        if self.changed:
            return copy_with(statement, _multi_values=batches)
        return self.in_update(statement)

    def in_upsert(self, clause: Node) -> Node:
        pairs = self._pairs(clause.update_values_to_set, binds_literals=True)
        return copy_with(clause, update_values_to_set=pairs) if self.changed else clause

    def _in_insert_from_select(self, statement: Node) -> Node:
        names = statement._select_names
        self._pairs(list(zip(names, selected(statement.select))))
        if not self.changed:
            return statement
        columns = [self._value(*pair) for pair in zip(names, statement.select.subquery().c)]
        # Without a WHERE, SQLite would take the ON of an upsert for that of a join.
        return copy_with(statement, select=select(*columns).where(true()))

    def _row(self, row: Any) -> Any:
        return self._pairs(dict(row if hasattr(row, "items") else zip(self.table.c.keys(), row)))

    def _pairs(self, pairs: Any, binds_literals: bool = False) -> Any:
        """A mapping or a list, from columns or their names to values."""
        return type(pairs)([(key, self._value(key, value, binds_literals))
                            for key, value in dict(pairs).items()])

    def _value(self, key: Any, value: Any, binds_literals: bool = False) -> Any:
        """A parameter that SQLAlchemy makes for a column is left to the compiler, which knows it.

        It does not know those that SQLAlchemy 2.0 makes for an upsert, so we bind them here.
        """
        column = self.table.c.get(key) if isinstance(key, str) else key
        node = value.__clause_element__() if hasattr(value, "__clause_element__") else value
        if column is None or isinstance(node, BindParameter) and node._is_crud:
            return value
        is_stored = self.rules.declared_kind(column)
        if not isinstance(node, ClauseElement):
            if not (is_stored and binds_literals):
                return value
            node = literal(value, column.type)
        if not (is_stored or self.rules.kind(node)):
            return value
        if isinstance(node, BindParameter) and node.type._isnull:
            node = copy_with(node, type=column.type)
        self.changed = True
        return self.rules.assigned(node, self.rules.value_type(column))
