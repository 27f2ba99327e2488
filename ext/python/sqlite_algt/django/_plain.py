"""Tells that an expression has no rational in it, which spares it the rules.

Every node of every query is asked, so what depends only on a class is worked out once.
"""

from __future__ import annotations

from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, Callable, TypeVar

from django.core.exceptions import FieldError
from django.db.models import ForeignKey, Func, GeneratedField, Value
from django.db.models.expressions import BaseExpression, Col
from django.db.models.sql import Query

from .._operations import EXTENSION_FUNCTION
from .._subclasses import overrides
from ._fields import DecimalField, RationalField, field_kind

# An expression that is SELF_TYPED works out its own output_field, as a column of django-cte does.
OPERATION, FUNCTION, VALUE, SELF_TYPED, QUERY, RATIONAL, OTHER = range(7)

Answer = TypeVar("Answer")


def per_class(function: Callable[[type], Answer]) -> Callable[[type], Answer]:
    return cache(function)


def is_plain(node: Any, known: dict[int, Any] | None = None) -> bool:
    """False if it may have one. The plain operations in it are added to `known`, by id."""
    if type(node) is Col:
        target, field = node.target, node.output_field
        return not (may_be_rational(type(target)) and field_kind(target)
                    or field is not target and field_kind(field))
    if known and id(node) in known:
        return True
    role = role_of(type(node))
    if role >= QUERY:
        return role == OTHER or role == QUERY and all(
            map(is_plain, [*node.select, *node.annotation_select.values()]))
    if may_be_rational(type(node.__dict__.get("output_field"))):
        return False
    if role == SELF_TYPED and is_self_typed_leaf(node):
        return not field_kind(output_field(node))
    if role == VALUE:
        return not may_be_rational(type(node.value))
    if role == FUNCTION and is_extension_function(node.extra.get("function", node.function)):
        return False
    for source in node.get_source_expressions():
        if source is not None and not is_plain(source, known):
            return False
    if known is not None:
        known[id(node)] = node  # keeping the node keeps its id from being reused
    return True


def is_self_typed_leaf(node: Any) -> bool:
    return role_of(type(node)) == SELF_TYPED and not node.get_source_expressions()


def output_field(node: Any) -> object:
    try:
        return node.output_field
    except (AttributeError, FieldError):  # it is unresolved, or of mixed types
        return None


@per_class
def may_be_rational(cls: type) -> bool:
    """Of the class of a field or a value."""
    return issubclass(cls, (DecimalField, RationalField, ForeignKey, GeneratedField, Fraction))


@per_class
def role_of(cls: type) -> int:
    if not issubclass(cls, BaseExpression):
        return OTHER  # such as a WhereNode, whose conditions are compiled one by one
    if field_kind(cls.output_field):
        return RATIONAL
    roles = {Query: QUERY, Value: VALUE, Func: FUNCTION}
    otherwise = SELF_TYPED if overrides(cls, "output_field", "_resolve_output_field") else OPERATION
    return next((role for base, role in roles.items() if issubclass(cls, base)), otherwise)


@lru_cache
def is_extension_function(name: str | None) -> bool:
    return bool(EXTENSION_FUNCTION.fullmatch(str(name).lower()))
