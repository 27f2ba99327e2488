"""After an UPDATE or a DELETE, a Session repeats it in Python on the objects that it holds.

There 1 / 3 is a float, 0.1 is not a tenth, and an attribute may still be the text that it was
given. So this keeps rationals from it: what it cannot evaluate, it asks the database.
Numeric is left to it, as on PostgreSQL.
"""

from __future__ import annotations

from functools import wraps
from typing import Any

from sqlalchemy import BindParameter, literal, literal_column, types
from sqlalchemy.orm import bulk_persistence, evaluator

from .._values import Kind, to_number
from ._type import Rational, binds_its_own_way, type_kind


def is_rational(type_: object) -> bool:
    return type_kind(type_, None) not in (Kind.PLAIN, Kind.NUMERIC)


def patch_session() -> None:
    module = vars(bulk_persistence)
    update = module.get("_BulkORMUpdate") or module["BulkORMUpdate"]  # 2.1 or 2.0
    compiler: Any = evaluator._EvaluatorCompiler
    assignments, process = update._resolved_keys_as_propnames, compiler.process

    @wraps(process)
    def process_if_plain(self: object, clause: object, *others: object) -> Any:
        if is_rational(getattr(clause, "type", None)):
            raise evaluator.UnevaluatableError("Rational: only the database is exact")
        return process(self, clause, *others)

    compiler.process = process_if_plain
    update._resolved_keys_as_propnames = staticmethod(lambda mapper, values: [
        (key, new_value(mapper.attrs[key].columns[0].type, value))
        for key, value in assignments(mapper, values)])


def new_value(column_type: Any, value: Any) -> Any:
    """A literal is set at once, as in any other column: an async Session cannot load lazily."""
    if not is_rational(column_type):
        return value
    if (not (isinstance(column_type, Rational) and isinstance(value, BindParameter))
            or value.required or binds_its_own_way(column_type)):
        return literal_column("unknown")
    given = value.effective_value
    return literal(None if given is None else to_number(given, column_type.asdecimal),
                   types.NullType())


def is_evaluated(clause: object) -> bool:
    compiler: Any = evaluator._EvaluatorCompiler
    try:
        compiler().process(clause)
    except evaluator.UnevaluatableError:
        return False
    return True
