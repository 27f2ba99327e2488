"""Gives a union's literal, such as the 0 in a ledger's empty column, the other side's type."""

from __future__ import annotations

from typing import Any, Sequence

from django.db.models import ExpressionWrapper

from ._expressions import RULES
from ._fields import field_of
from ._nodes import Node, is_literal


def last_columns(query: Any) -> Sequence[tuple[str | None, Node]]:
    """From the last backwards, each with its name if it is an annotation."""
    selected = query.annotation_select if query.selected is None else query.selected.values()
    return [(key, query.annotations[key]) if isinstance(key, str) else
            (None, query.select[key] if isinstance(key, int) else key) for key in selected][::-1]


def with_typed_literals(parts: Sequence[Any]) -> list[Any]:
    """Of querysets. Those that change are copies."""
    typed = list(parts)
    may_be_reordered = any(part.query.selected is None for part in parts)  # by a later values()
    for columns in zip(*(last_columns(part.query) for part in parts)):
        kind = max(RULES.kind(node) for _, node in columns)
        if not kind or may_be_reordered and len({name for name, _ in columns}) > 1:
            continue
        for i, (name, node) in enumerate(columns):
            if name and is_literal(node) and not RULES.kind(node):
                literal: Node = ExpressionWrapper(node, field_of(kind))
                literal.algt_places = max(RULES.places(node) for _, node in columns)
                typed[i] = typed[i].all()
                typed[i].query.annotations[name] = literal
    return typed
