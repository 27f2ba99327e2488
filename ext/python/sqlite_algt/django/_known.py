"""Tells whether an expression's SQL is what its base class would give.

The rules reinterpret only those. A subclass that presets arguments is among them, but not one that
has a template or a compile method of its own.
"""

from __future__ import annotations

from typing import Any, TypeGuard, TypeVar

from django.db.models import Case, Expression, Subquery, When, Window
from django.db.models.functions import Cast

from .._subclasses import is_known

Base = TypeVar("Base", bound=Expression)

METHODS = ("as_sql", "as_sqlite", "process_lhs", "process_rhs", "batch_process_rhs", "get_rhs_op",
           "preprocess_lhs")
# Any other Func is known by its template, and so may have one of its own.
TEMPLATES = {Case: ("template", "case_joiner"), Cast: ("template", "function"),
             Subquery: ("template",), When: ("template",), Window: ("template",)}


def has_known_sql(node: Any) -> bool:
    """Django documents setting a method on one of its own classes, so each is looked at."""
    extra = getattr(node, "extra", {})
    return all(is_known(getattr(node, name)) for name in METHODS if hasattr(node, name)) and all(
        extra.get(name, getattr(node, name)) == getattr(base, name)
        for base, names in TEMPLATES.items() if isinstance(node, base) for name in names)


def compiles_as(node: Any, base: type[Base]) -> TypeGuard[Base]:
    """Of a node whose SQL is known. Some of Django's own subclasses have other SQL than their base,
    as NegatedExpression has."""
    return isinstance(node, base) and type(node).as_sql is base.as_sql
