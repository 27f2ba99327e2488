"""The nodes that the rules add to Django's expressions, and what they ask of any node."""

from __future__ import annotations

import copy
from typing import Any, Sequence

from django.db import models
from django.db.models import Exists, Func, OrderBy, Subquery, Value
from django.db.models.expressions import ExpressionList
from django.db.models.fields.json import KeyTransform
from django.db.models.indexes import IndexExpression

from .._subclasses import is_known
from .._values import Kind
from ._fields import RationalField
from ._known import has_known_sql
from ._plain import is_self_typed_leaf, output_field

Node = Any  # Django's expressions have no common base: Query and WhereNode are among them


class Sql(Func):
    """Text that the rules wrote."""

    def __init__(self, template: str, operands: Sequence[Node], kind: Kind) -> None:
        super().__init__(*operands, template=template,
                         output_field=RationalField() if kind else models.Field())


class JsonNumber(Sql):
    """The value under a JSON key, read from its text, since JSON_EXTRACT would round it."""

    def __init__(self, key: KeyTransform, template: str = "rat_from_json(%s)") -> None:
        super().__init__(template, [key], Kind.LITERAL)

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **kwargs: Any) -> Any:
        key: Any = self.source_expressions[0]
        document, params, _ = key.preprocess_lhs(compiler, connection)
        path = KeyTransform.as_sqlite(key, compiler, connection)[1][-1]
        return self.extra["template"] % f"{document} -> %s", (*params, path)


class PreparedValue(Sql):
    """A Value that its own field prepares, with any hooks, and that only SQL makes a rational."""

    def __init__(self, value: Node) -> None:
        super().__init__("", [], Kind.LITERAL)
        # It may be an operand, so it is not rounded to the field's places, even in a write.
        self.value, field = value.copy(), copy.copy(value.output_field)
        self.value.output_field, field.algt_is_operand = field, True

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **kwargs: Any) -> Any:
        sql, params = self.value.as_sql(compiler, connection)
        return f"rat({sql})", params


def is_opaque(node: Node) -> bool:
    """Whether its own SQL gives a value, of which only the output_field says anything."""
    if isinstance(node, (Subquery, Value)):
        return not (has_known_sql(node) or isinstance(node, Exists))
    return is_self_typed_leaf(node)


def is_literal(node: Node) -> bool:
    return isinstance(node, Value) and has_known_sql(node)


def is_json_key(node: Node) -> bool:
    return isinstance(node, KeyTransform) and has_known_sql(node)


def has_subclassed_field(value: Node) -> bool:
    field = declared_field(value)
    return field is not None and not is_known(type(field))


def declared_field(node: Node) -> models.Field[Any, Any] | None:
    """The output_field that the node was given or has cached, without making Django infer one."""
    attributes = getattr(node, "__dict__", {})
    if "algt_undeclared" in attributes or is_syntax(node):
        return None
    field = attributes.get("output_field", getattr(type(node), "output_field", None))
    if not isinstance(field, models.Field) and is_opaque(node):
        field = output_field(node)
    return field if isinstance(field, models.Field) else None


def is_syntax(node: Node) -> bool:
    """Whether the node only lists or orders others. The last two make up composite keys."""
    return (isinstance(node, (OrderBy, ExpressionList, IndexExpression))
            or type(node).__name__ in ("ColPairs", "Tuple"))


def copy_with(node: Node, **attributes: Any) -> Node:
    """A copy, whose kind will follow from its new operands."""
    twin = node.copy()
    vars(twin).update({"output_field": output_field(node) or models.Field(), **attributes},
                      algt_undeclared=True)
    return twin


def untyped(node: Node) -> Node:
    """Django casts whatever has a DecimalField to NUMERIC, which makes 0 of a stored number."""
    field, declared = models.Field(), output_field(node)
    for name in ("max_digits", "decimal_places"):  # which a subclass's own as_sql may read
        setattr(field, name, getattr(declared, name, None))
    return copy_with(node, output_field=field)
