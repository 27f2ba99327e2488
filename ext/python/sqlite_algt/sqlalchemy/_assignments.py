"""The expressions that INSERT and UPDATE store, each made to suit its column."""

from __future__ import annotations

from decimal import Decimal
from itertools import chain
from typing import Any, Collection

from sqlalchemy import BindParameter, ClauseElement, literal, select, true

from .._values import Kind
from ._expressions import Node, SqlAlchemyRules, copy_with, is_surely_plain, selected
from ._type import may_be_stored

LITERAL_TYPES = {type(None), bool, int, float, Decimal, str, bytes}


def needs_rules(statement: Node, role: str) -> bool:
    """A quick test, which the usual INSERT or UPDATE of plain columns fails."""
    if statement.select is not None:
        return True
    for row in chain.from_iterable(statement._multi_values):
        if set(map(type, row.values() if hasattr(row, "values") else row)) - LITERAL_TYPES:
            return True
    for key, value in given_values(statement).items():
        if value.__visit_name__ != "bindparam" or not value._is_crud:
            if isinstance(key, str) or may_be_stored(key.type) or not is_surely_plain(value):
                return True
    return bool(sql_defaults(statement.table, role))


def given_values(statement: Node) -> dict[Any, Node]:
    return dict(vars(statement).get("_ordered_values") or statement._values or ())


def sql_defaults(table: Node, role: str) -> list[tuple[Node, Node]]:
    """The columns whose "default" or "onupdate" is an expression, each with that."""
    return [(column, default.arg) for column in table.c
            if (default := column.__dict__.get(role)) is not None and default.is_clause_element]


class Assignments:
    """Each public method returns its argument if there is nothing to change.

    The parameters that SQLAlchemy makes for plain values are marked `_is_crud`. They are left to
    the compiler, which also meets those that come with the execution.
    """

    def __init__(self, rules: SqlAlchemyRules, table: Node) -> None:
        self.rules, self.table = rules, table
        self.changed = False

    def in_update(self, statement: Node, keys: Collection[str] | None) -> Node:
        return self._in_values(self._with_defaults(statement, "onupdate", keys))

    def in_insert(self, statement: Node, keys: Collection[str] | None) -> Node:
        statement = self._with_defaults(statement, "default", keys)
        if statement.select is not None:
            return self._in_insert_from_select(statement)
        if not statement._multi_values:
            return self._in_values(statement)
        batches = tuple([self._row(row) for row in rows] for rows in statement._multi_values)
        return copy_with(statement, _multi_values=batches) if self.changed else statement

    def in_upsert(self, clause: Node) -> Node:
        given = dict(clause.update_values_to_set)
        for key, value in given.items():  # SQLAlchemy 2.0 would bind plain values with no mark
            if not (isinstance(value, ClauseElement) or hasattr(value, "__clause_element__")):
                given[key] = literal(value, getattr(self._column(key), "type", None))
        pairs = self._pairs(given)
        return copy_with(clause, update_values_to_set=pairs) if self.changed else clause

    def _with_defaults(self, statement: Node, role: str, keys: Collection[str] | None) -> Node:
        """SQLAlchemy would add these later, unrounded. The keys are those of the execution."""
        for column, default in sql_defaults(self.table, role):
            if self.rules.declared_kind(column) is not Kind.NUMERIC:
                self.rules.assigned(default, self.rules.value_type(column))  # which may refuse it
            elif statement.select is not None or statement._multi_values:
                raise self.rules.refusal(f"the {role} of {column.name} would not be rounded here "
                                         "(use a value, a Python function or a server_default)")
            elif column.key not in [getattr(key, "key", key)
                                    for key in (*(keys or ()), *given_values(statement))]:
                statement = statement.values({column: default})
        return statement

    def _in_values(self, statement: Node) -> Node:
        changes = {name: self._pairs(pairs) for name in ("_values", "_ordered_values")
                   if (pairs := getattr(statement, name, None))}
        return copy_with(statement, **changes) if self.changed else statement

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

    def _pairs(self, pairs: Any) -> Any:
        """A mapping or a list, from columns or their names to values."""
        return type(pairs)([(key, self._value(key, value)) for key, value in dict(pairs).items()])

    def _column(self, key: Any) -> Node:
        return self.table.c.get(key) if isinstance(key, str) else key

    def _value(self, key: Any, value: Any) -> Any:
        if isinstance(value, BindParameter) and value._is_crud:
            return value
        node, column = value, self._column(key)
        if not isinstance(node, ClauseElement):
            if not hasattr(node, "__clause_element__"):
                return value
            node = node.__clause_element__()
        if column is None:
            return value
        if isinstance(node, BindParameter) and node.type._isnull and may_be_stored(column.type):
            node = copy_with(node, type=column.type)
        assigned = self.rules.assigned(node, self.rules.value_type(column))
        self.changed |= assigned is not value
        return assigned
