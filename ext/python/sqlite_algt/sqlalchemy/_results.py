"""The types that rational results are read with. SQLAlchemy's own are often plain, or missing."""

from __future__ import annotations

from typing import Any

from sqlalchemy import BindParameter, ColumnClause, Dialect, exc, types
from sqlalchemy.engine.default import DefaultExecutionContext

from .._unmigrated import unmigrated
from .._values import Kind
from ._expressions import Node, Sql, SqlAlchemyRules, ungrouped
from ._type import Numeric, Rational, may_be_stored, type_kind


class Varying(Numeric):
    """A decimal whose places depend on parameters, as those of round(price, ?) do."""

    node: Node


class PlacesRules(SqlAlchemyRules):
    """Knows the parameters' values by their keys, so it serves for places and never for SQL."""

    def __init__(self, dialect: Dialect, values: dict[str, object]) -> None:
        super().__init__(dialect)
        self.values, self.has_met_parameter = values, False

    def constant(self, node: Node) -> object:
        if not isinstance(node, BindParameter):
            return super().constant(node)
        self.has_met_parameter = True
        return self.values.get(node.key)


def result_type(rules: SqlAlchemyRules, node: Node) -> Numeric | Rational | None:
    """None if the node's own type serves."""
    if not (kind := rules.kind(node)):
        return None
    column = ungrouped(node)
    is_stored = isinstance(column, (ColumnClause, Sql)) and not rules.sources(column)
    if rules.declared_kind(node) and (is_stored or isinstance(node.type, types.TypeDecorator)):
        return None
    if kind is not Kind.NUMERIC:
        return Rational(asdecimal=kind is Kind.DECIMAL)
    if isinstance(node.type, (types.Numeric, types.Float)) and not node.type.asdecimal:
        return Numeric(asdecimal=False)
    counter = PlacesRules(rules.dialect, {})
    places = counter.places(node)
    if not counter.has_met_parameter:
        return Numeric(scale=places)
    varying = Varying(scale=places)
    varying.node = node
    return varying


class ExecutionContext(DefaultExecutionContext):
    def pre_exec(self) -> None:
        if tables := getattr(self.compiled, "tables", None):
            for table in tables:
                self.require_migrated(table)
            setattr(self.compiled, "tables", ())
        super().pre_exec()

    def require_migrated(self, table: Node) -> None:
        connection = self.root_connection
        for column in table.c:
            if (may_be_stored(column.type) and type_kind(column.type, self.dialect) is Kind.NUMERIC
                    and column.name in self.statement):
                schema = connection.schema_for_object(table)
                if reason := unmigrated(connection.connection, schema, table.name, column.name):
                    raise exc.InvalidRequestError(f"sqlite_algt: {reason}")

    def get_result_processor(self, type_: Any, colname: str, coltype: Any) -> Any:
        if not isinstance(type_, Varying):
            return super().get_result_processor(type_, colname, coltype)
        compiled: Any = self.compiled
        given = self.compiled_parameters[0]
        values = {node.key: given.get(name) for node, name in compiled.bind_names.items()}
        places = PlacesRules(self.dialect, values).places(type_.node)
        return Numeric(scale=places).result_processor(self.dialect, coltype)
