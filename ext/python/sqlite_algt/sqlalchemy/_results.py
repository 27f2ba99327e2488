"""The types that rational results are read with. SQLAlchemy's own are often plain, or missing."""

from __future__ import annotations

from sqlalchemy import BindParameter, ColumnClause, Dialect, types

from .._values import Kind
from ._expressions import Node, Sql, SqlAlchemyRules, ungrouped
from ._type import Numeric, Rational, reads_its_own_way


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
    if rules.declared_kind(node) and (is_stored or reads_its_own_way(node.type)):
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
