"""Django's expressions, as the rules see them."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import partial
from typing import Sequence

from django.db import NotSupportedError, models
from django.db.models import (
    Aggregate, Case, ExpressionWrapper, Func, Lookup, Subquery, Value, When, Window)
from django.db.models.expressions import (
    BaseExpression, Col, CombinedExpression, DatabaseDefault, ExpressionList, Ref)
from django.db.models.functions import Cast
from django.db.models.sql import Query

from .. import _operations
from .._operations import Operation
from .._rules import Rules
from .._values import Kind, ValueType
from ._fields import RationalField, field_kind, field_type
from ._known import compiles_as, has_known_sql
from ._nodes import (
    JsonNumber, Node, PreparedValue, Sql, copy_with, declared_field, has_subclassed_field,
    is_json_key, is_literal, is_opaque, is_syntax, untyped)
from ._plain import is_extension_function, is_plain, output_field
from ._shown import plain_reader

CONNECTORS = {"%%": "mod", "^": "pow"}
LOOKUPS = {
    **dict.fromkeys(["exact", "gt", "gte", "lt", "lte", "in", "range", "isnull"],
                    _operations.COMPARISON),
    **dict.fromkeys(["iexact", "contains", "icontains", "startswith", "istartswith", "endswith",
                     "iendswith", "regex", "iregex"], _operations.TEXTUAL)}


def own_sql(node: Node) -> str:
    """A name for an operation that no rule knows, so that it is refused on a rational."""
    return f"the SQL of {type(node).__name__}"


def function_name(node: Func) -> str:
    template = node.extra.get("template", node.template)
    if template == "(%(expressions)s)" and len(node.source_expressions) == 1:
        return _operations.MODIFIED
    name = node.extra.get("function", node.function)
    if (name and template in (Func.template, Aggregate.template)
            and node.extra.get("arg_joiner", node.arg_joiner) == Func.arg_joiner):
        return _operations.TEXTUAL if name == "CONCAT" else str(name).lower()
    return own_sql(node)


def places_in_template(node: Func) -> int | None:
    """Of the usual way to round from before Django's Round took a precision."""
    template = node.extra.get("template", node.template) or ""
    template = template.replace("%(function)s", str(node.extra.get("function", node.function)))
    match = re.fullmatch(r"(?i)round\(%\(expressions\)s, ?(\d+)\)", template)
    return int(match[1]) if match and len(node.source_expressions) == 1 else None


def rebuild_function(node: Func, name: str, operands: Sequence[Node]) -> Node:
    renamed = {} if name == function_name(node) else {"function": name}
    return copy_with(node, source_expressions=list(operands), extra={**node.extra, **renamed})


def unknown_operation(node: Node) -> Operation[Node] | None:
    """A call of the extension is taken for one, since the rules leave its SQL as it is."""
    if isinstance(node, Func) and is_extension_function(function_name(node)):
        return Operation(function_name(node), node.source_expressions,
                         partial(rebuild_function, node))
    operands = [each for each in node.get_source_expressions() if each is not None]
    return Operation(own_sql(node), operands) if operands else None


def lookup_operation(node: Node) -> Operation[Node]:
    """Only its operands are ever changed, so a subclass keeps its own SQL."""
    lhs, rhs = node.lhs, node.rhs
    name = LOOKUPS.get(node.lookup_name, f"__{node.lookup_name}")
    if not hasattr(rhs, "as_sql"):  # the left side's field prepares it
        return Operation.of_attributes(name, node, copy_with, "lhs")
    if isinstance(rhs, ExpressionList):
        return Operation(name, [lhs, *rhs.source_expressions], lambda _, new: copy_with(
            node, lhs=new[0], rhs=ExpressionList(*new[1:])))
    name = _operations.IN_QUERY if node.lookup_name == "in" else name
    return Operation.of_attributes(name, node, copy_with, "lhs", "rhs")


class DjangoRules(Rules[Node]):
    error = NotSupportedError

    def kind(self, node: Node) -> Kind:
        if is_plain(node):
            return Kind.PLAIN
        field = declared_field(node)
        declared = field_kind(field)
        if is_literal(node):
            if field is None:
                return Kind(isinstance(node.value, Fraction))
            # A field of a model stands for its column, as when Django validates a constraint.
            is_free = declared is Kind.FRACTION and not hasattr(field, "model")
            return Kind.LITERAL if is_free else declared
        if declared or isinstance(node, (Col, Sql)):
            return declared
        if is_opaque(node) and isinstance(field, models.DecimalField):
            return Kind.NUMERIC  # it has a rational in it, and may give either kind of decimal
        inferred = self.inferred_kind(node)
        if field is None or not inferred:
            return inferred
        # As on PostgreSQL, the output_field of a decimal says only how Python reads it.
        is_numeric = inferred is Kind.NUMERIC or isinstance(field, models.DecimalField)
        return Kind.NUMERIC if is_numeric else Kind.PLAIN

    def inferred_kind(self, node: Node) -> Kind:
        return field_kind(node.target) if isinstance(node, Col) else super().inferred_kind(node)

    def rewrite(self, node: Node) -> Node:
        if isinstance(node, Sql) or type(node) is Col and node.output_field is node.target:
            return node
        if isinstance(node, Lookup):
            return self.rewrite_lookup(node)
        kind, field = self.kind(node), declared_field(node)
        if is_literal(node):
            if kind is not Kind.NUMERIC:
                return node
            if has_subclassed_field(node):
                return PreparedValue(node)
            return Value(node.output_field.get_prep_value(node.value), RationalField())
        if field is not None and bool(kind) != bool(self.inferred_kind(node)):
            if kind:
                return self.exact(untyped(node), kind, cast=kind is Kind.NUMERIC)
            super().rewrite(node)  # which may have a better reason to give
            raise self.refusal(f"the result is rational, not a {type(field).__name__} (leave "
                               "out output_field, or use RationalField or Cast)")
        rewritten = super().rewrite(node)
        if (rewritten is node and kind and self.operation(node)
                and isinstance(output_field(node), models.DecimalField)):
            return untyped(node)
        return rewritten

    def rewrite_lookup(self, node: Node) -> Node:
        sides = node.get_source_expressions()
        name = node.lookup_name
        if LOOKUPS.get(name) == _operations.COMPARISON and name != "isnull":
            if len(sides) == 1 and self.kind(node.lhs) and not field_kind(output_field(node.lhs)):
                # The left side's field binds the value, and must make it a BLOB.
                return copy_with(node, lhs=self.sql("", sides, "", Kind.LITERAL))
            if any(map(is_json_key, sides)) and has_known_sql(node) and any(
                    map(self.kind, lookup_operation(node).operands)):
                # A key that holds no number equals none, and JSON's own lookups want JSON.
                return models.Field.get_class_lookups()[name](*(
                    JsonNumber(side, """rat_try(trim(%s, '"'))""")
                    if is_json_key(side) else side for side in sides))
        if (is_literal(node.rhs) and node.rhs.value is not None and not has_known_sql(node)
                and self.kind(node.lhs)):
            # Its own methods may compute with the parameter, which must not be a BLOB yet.
            return copy_with(node, rhs=PreparedValue(node.rhs))
        return super().rewrite(node)

    def operation(self, node: Node) -> Operation[Node] | None:
        if (not isinstance(node, BaseExpression) or is_syntax(node)
                or isinstance(node, (Col, Value, Ref, Subquery, Query, Sql))):
            return None
        if isinstance(node, Lookup):
            return lookup_operation(node)
        if not has_known_sql(node):
            return unknown_operation(node)
        if compiles_as(node, CombinedExpression):
            return Operation(CONNECTORS.get(node.connector, node.connector), [node.lhs, node.rhs])
        if compiles_as(node, ExpressionWrapper):
            return Operation(_operations.GROUP, [node.expression])
        if isinstance(node, Cast):
            return Operation(_operations.CAST, node.source_expressions,
                             target=field_type(node.output_field))
        if isinstance(node, Func):
            if (places := places_in_template(node)) is not None:
                return Operation("round", [*node.source_expressions, Value(places)])
            return Operation(function_name(node), node.source_expressions,
                             partial(rebuild_function, node), getattr(node, "distinct", False))
        if isinstance(node, Case):
            return Operation(_operations.CASE, [*node.cases, node.default],
                             lambda _, new: copy_with(node, cases=list(new[:-1]), default=new[-1]))
        if isinstance(node, Window):
            return Operation.of_attributes(_operations.WINDOW, node, copy_with, "source_expression")
        if isinstance(node, (When, DatabaseDefault)):
            return Operation.of_attributes(_operations.MODIFIED, node, copy_with,
                                           "result" if isinstance(node, When) else "expression")
        return unknown_operation(node)

    def sources(self, node: Node) -> Sequence[Node]:
        if isinstance(node, Ref):
            return node.get_source_expressions()
        if isinstance(node, Subquery) and has_known_sql(node):
            return [node.query]
        if isinstance(node, Query):
            columns = [*node.select, *node.annotation_select.values()]
            return columns if len(columns) == 1 else []
        return []

    def literal(self, node: Node) -> Node | None:
        if not is_literal(node):
            return None
        if has_subclassed_field(node):
            return PreparedValue(node)
        return node if node.value is None else Value(node.value, RationalField())

    def constant(self, node: Node) -> object:
        if not is_literal(node) or has_subclassed_field(node):
            return None
        return 0 if node.value is None else node.value

    def value_type(self, node: Node) -> ValueType:
        return field_type(output_field(node))

    def is_named_integer(self, node: Node) -> bool:
        return ((hasattr(node, "algt_annotation") or isinstance(node, ExpressionWrapper))
                and isinstance(output_field(node), models.IntegerField))

    def reader(self, node: Node) -> tuple[str, str]:
        if is_json_key(node):
            return "rat(nullif(", ", 'null'))"
        return plain_reader(self.value_type(node) if isinstance(node, Col) else ValueType())

    def exact(self, node: Node, within: Kind = Kind.LITERAL, cast: bool = False) -> Node:
        if is_json_key(node):
            return JsonNumber(node)
        return super().exact(node, within, cast)

    def exact_rows(self, query: Node, within: Kind) -> Node:
        if self.kind(query) and not (isinstance(query, Sql) or self.inferred_kind(query)):
            query = untyped(query)  # or else rat() would take only its first row
        rows = super().exact_rows(query, within)
        if rows is not query:
            # Func would put NULL for a query that is known to be empty, and In checks the database.
            rows.source_expressions = [ExpressionWrapper(query, models.Field())]
            rows._db = getattr(query, "_db", None)
        return rows

    def sql(self, before: str, operands: Sequence[Node], after: str, kind: Kind) -> Node:
        # inspectdb splits a table's SQL at each ", ", and fails on a piece of one character.
        return Sql(f"{before}%(expressions)s{after.replace(', ', ',')}", operands, kind)


RULES = DjangoRules()
