"""Django's expressions, as the rules see them."""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from typing import Any, Sequence

from django.core.exceptions import FieldError
from django.db import NotSupportedError, models
from django.db.models import (
    Aggregate, Case, Exists, ExpressionWrapper, Func, Lookup, OrderBy, Subquery, Value, When,
    Window)
from django.db.models.expressions import (
    BaseExpression, Col, CombinedExpression, DatabaseDefault, ExpressionList, Ref, ValueRange)
from django.db.models.functions import Cast
from django.db.models.indexes import IndexExpression
from django.db.models.sql import Query

from .. import _rules
from .._rules import Kind, Operation, Rules
from ._fields import RationalField

Node = Any  # Django's expressions have no common base: Query and WhereNode are among them

CONNECTORS = {"%%": "mod", "^": "pow"}
COMPARISONS = {"exact", "gt", "gte", "lt", "lte", "in", "range", "isnull"}
CASTS = [(RationalField, _rules.TO_RATIONAL), (models.FloatField, _rules.TO_REAL),
         (models.IntegerField, _rules.TO_INTEGER), (models.CharField, _rules.TO_TEXT),
         (models.TextField, _rules.TO_TEXT)]


class Sql(Func):
    """Text that the rules wrote."""

    def __init__(self, template: str, operands: Sequence[Node], kind: Kind) -> None:
        super().__init__(*operands, template=template, output_field=field_for(kind))


def field_for(kind: Kind) -> models.Field[Any, Any]:
    return RationalField(as_decimal=kind is Kind.DECIMAL) if kind else models.Field()


def field_kind(field: object) -> Kind:
    if isinstance(field, RationalField):
        return Kind.DECIMAL if field.as_decimal else Kind.FRACTION
    if isinstance(field, models.GeneratedField):
        return field_kind(field.output_field)
    if isinstance(field, models.ForeignKey):
        return field_kind(field.target_field)
    return Kind.PLAIN


def declared_field(node: Node) -> models.Field[Any, Any] | None:
    """The output_field that the node was given or has cached, without making Django infer one."""
    attributes = getattr(node, "__dict__", {})
    if "algt_undeclared" in attributes or is_syntax(node):
        return None
    field = attributes.get("output_field", getattr(type(node), "output_field", None))
    return field if isinstance(field, models.Field) else None


def output_field(node: Node) -> object:
    try:
        return node.output_field
    except (AttributeError, FieldError):  # it is unresolved, or of mixed types
        return None


def is_syntax(node: Node) -> bool:
    """Whether the node only lists or orders others. The last two make up composite keys."""
    return (isinstance(node, (OrderBy, ExpressionList, IndexExpression))
            or type(node).__name__ in ("ColPairs", "Tuple"))


def copy_with(node: Node, **attributes: Any) -> Node:
    """A copy, whose kind will follow from its new operands."""
    copy = node.copy()
    copy.__dict__.update(attributes, algt_undeclared=True)
    if not isinstance(node, Lookup) and not field_kind(output_field(node)):
        copy.output_field = models.Field()  # or a DecimalField would cast the result to NUMERIC
    return copy


def function_name(node: Func) -> str:
    template = node.extra.get("template", node.template)
    if template == "(%(expressions)s)" and len(node.source_expressions) == 1:
        return _rules.MODIFIED
    name = node.extra.get("function", node.function)
    if (name and template in (Func.template, Aggregate.template)
            and node.extra.get("arg_joiner", node.arg_joiner) == Func.arg_joiner):
        return str(name).lower()
    return type(node).__name__


def rebuild_function(node: Func, name: str, operands: Sequence[Node]) -> Node:
    renamed = {} if name == function_name(node) else {"function": name}
    return copy_with(node, source_expressions=list(operands), extra={**node.extra, **renamed})


def lookup_operation(node: Node) -> Operation[Node]:
    lhs, rhs = node.lhs, node.rhs
    name = _rules.COMPARISON if node.lookup_name in COMPARISONS else f"__{node.lookup_name}"
    if not hasattr(rhs, "as_sql"):  # the left side's field prepares it
        return Operation(name, [lhs])
    if isinstance(rhs, ExpressionList):
        return Operation(name, [lhs, *rhs.source_expressions], lambda _, new: copy_with(
            node, lhs=new[0], rhs=ExpressionList(*new[1:])))
    return Operation(_rules.IN_QUERY if node.lookup_name == "in" else name, [lhs, rhs],
                     lambda _, new: copy_with(node, lhs=new[0], rhs=new[1]))


def modified(node: Node, attribute: str) -> Operation[Node]:
    return Operation(_rules.MODIFIED, [getattr(node, attribute)],
                     lambda _, new: copy_with(node, **{attribute: new[0]}))


class DjangoRules(Rules[Node]):
    def kind(self, node: Node) -> Kind:
        field = declared_field(node)
        if isinstance(node, Value):
            if field is None:
                return Kind(isinstance(node.value, Fraction))
            # A field of a model stands for its column, as when Django validates a constraint.
            kind = field_kind(field)
            return Kind.LITERAL if kind is Kind.FRACTION and not hasattr(field, "model") else kind
        return self.inferred_kind(node) if field is None else field_kind(field)

    def inferred_kind(self, node: Node) -> Kind:
        return field_kind(node.target) if isinstance(node, Col) else super().inferred_kind(node)

    def rewrite(self, node: Node) -> Node:
        if isinstance(node, (Value, Sql)) or not isinstance(node, BaseExpression):
            return node
        if type(node) is Col and node.output_field is node.target:  # most nodes, so spare them
            return node
        if isinstance(node, Window):
            self.check_frame(node)
        field = declared_field(node)
        if field is not None:
            declared, inferred = field_kind(field), self.inferred_kind(node)
            if declared and not inferred:
                return self.exact(copy_with(node))
            if inferred and not declared and not isinstance(node, Cast):
                super().rewrite(node)  # which may have a better reason to give
                raise self.refusal(f"the result is rational, not a {type(field).__name__} (leave "
                                   "out output_field, or use RationalField or Cast)")
        return super().rewrite(node)

    def check_frame(self, window: Node) -> None:
        if isinstance(window.frame, ValueRange) and any(
                end.value for end in window.frame.get_source_expressions()):
            for key in window.order_by.source_expressions if window.order_by else ():
                if self.kind(key.expression if isinstance(key, OrderBy) else key):
                    raise self.refusal("ValueRange cannot measure between rationals (use RowRange)")

    def operation(self, node: Node) -> Operation[Node] | None:
        if (not isinstance(node, BaseExpression) or is_syntax(node)
                or isinstance(node, (Col, Value, Ref, Subquery, Query, Sql))):
            return None
        if isinstance(node, Lookup):
            return lookup_operation(node)
        if type(node) is CombinedExpression:
            return Operation(CONNECTORS.get(node.connector, node.connector), [node.lhs, node.rhs])
        if type(node) is ExpressionWrapper:
            return Operation(_rules.GROUP, [node.expression])
        if isinstance(node, Cast):
            field = node.output_field
            return Operation(next((name for target, name in CASTS if isinstance(field, target)),
                                  f"a cast to {type(field).__name__}"), node.source_expressions)
        if isinstance(node, Func):
            return Operation(function_name(node), node.source_expressions,
                             partial(rebuild_function, node), getattr(node, "distinct", False))
        if isinstance(node, Case):
            return Operation(_rules.CASE, [*node.cases, node.default], lambda _, new: copy_with(
                node, cases=list(new[:-1]), default=new[-1]))
        for wrapper, attribute in ((When, "result"), (Window, "source_expression"),
                                   (DatabaseDefault, "expression")):
            if isinstance(node, wrapper):
                return modified(node, attribute)
        operands = node.get_source_expressions()
        return Operation(type(node).__name__, operands) if operands else None

    def sources(self, node: Node) -> Sequence[Node]:
        if isinstance(node, Ref):
            return node.get_source_expressions()
        if isinstance(node, Subquery) and not isinstance(node, Exists):
            return [node.query]
        if isinstance(node, Query):
            columns = [*node.select, *node.annotation_select.values()]
            return columns if len(columns) == 1 else []
        return []

    def literal(self, node: Node) -> Node | None:
        if not isinstance(node, Value):
            return None
        return node if node.value is None else Value(node.value, RationalField())

    def is_fractional(self, node: Node) -> bool:
        return isinstance(output_field(node), (models.FloatField, models.DecimalField))

    def is_named_integer(self, node: Node) -> bool:
        return ((hasattr(node, "algt_annotation") or isinstance(node, ExpressionWrapper))
                and isinstance(output_field(node), models.IntegerField))

    def decimal_places(self, node: Node) -> int | None:
        return getattr(node.output_field, "decimal_places", None) if isinstance(node, Col) else None

    def exact_rows(self, query: Node) -> Node:
        rows = super().exact_rows(query)
        if rows is not query:
            # Func would put NULL for a query that is known to be empty, and In checks the database.
            rows.source_expressions = [ExpressionWrapper(query, models.Field())]
            rows._db = getattr(query, "_db", None)
        return rows

    def sql(self, before: str, operands: Sequence[Node], after: str, kind: Kind) -> Node:
        return Sql(f"{before}%(expressions)s{after}", operands, kind)

    def refusal(self, message: str) -> Exception:
        return NotSupportedError(f"RationalField: {message}")


RULES = DjangoRules()
