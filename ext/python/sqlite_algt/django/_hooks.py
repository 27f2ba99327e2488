"""Where the rules enter Django.

A field has no say in how operators and functions on it are typed or compiled, so a few of Django's
methods are wrapped. Each wrapper changes nothing unless a rational takes part.
"""

from __future__ import annotations

import copy
from contextlib import contextmanager, nullcontext
from fractions import Fraction
from functools import partial, wraps
from typing import Any, Callable, Collection, Iterator

from django.core.exceptions import FieldError
from django.db import models
from django.db.backends.signals import connection_created
from django.db.backends.sqlite3.schema import DatabaseSchemaEditor
from django.db.migrations.serializer import BaseSerializer
from django.db.migrations.writer import MigrationWriter
from django.db.models.expressions import BaseExpression, Col
from django.db.models.sql import Query
from django.db.models.sql.compiler import SQLCompiler

from .._rules import reader
from .._sqlite import load
from ._expressions import RULES, Node, field_for, field_kind, is_syntax, output_field

Method = Callable[..., Any]


def install() -> None:
    connection_created.connect(load_extension)
    MigrationWriter.register_serializer(Fraction, FractionSerializer)
    wrap(vars(BaseExpression)["output_field"], "func", infer_output_field)
    setattr(Query, "output_field",
            property(partial(infer_output_field, vars(Query)["output_field"].fget)))
    wrap(SQLCompiler, "compile", compile_exactly)
    wrap(SQLCompiler, "_get_combinator_part_sql", check_union)
    wrap(Query, "add_annotation", mark_annotation)
    wrap(models.Lookup, "__init__", keep_fractions)
    wrap(models.Field, "get_db_prep_save", assign)
    wrap(models.GeneratedField, "generated_sql", generate)
    wrap(DatabaseSchemaEditor, "_alter_field", convert_column)


def wrap(owner: object, name: str, wrapper: Method) -> None:
    original = getattr(owner, name)

    @wraps(original)
    def method(*args: Any, **kwargs: Any) -> Any:
        return wrapper(original, *args, **kwargs)

    setattr(owner, name, method)


def load_extension(connection: Any, **_: object) -> None:
    if connection.vendor == "sqlite":
        load(connection.connection)


class FractionSerializer(BaseSerializer):
    def serialize(self) -> tuple[str, set[str]]:
        return f"fractions.{self.value!r}", {"import fractions"}


def infer_output_field(original: Method, node: Node) -> Any:
    if kind := RULES.kind(node):
        return field_for(kind)
    field = original(node)
    if field_kind(field) and not is_syntax(node):  # as for rat_text
        raise FieldError(f"{node!r} gives no rational. You must set output_field.")
    return field


def compile_exactly(original: Method, compiler: SQLCompiler, node: Node) -> Any:
    if compiler.connection.vendor != "sqlite":
        if isinstance(node, Col) and RULES.kind(node):
            raise RULES.refusal(f"it needs SQLite, not {compiler.connection.display_name}")
        return original(compiler, node)
    rewritten = RULES.rewrite(node)
    return original(compiler, node) if rewritten is node else compiler.compile(rewritten)


def check_union(original: Method, compiler: Any, part: Any) -> Any:
    result = original(compiler, part)
    for (ours, *_), (theirs, *_) in zip(compiler.select, part.select):
        if bool(RULES.kind(ours)) != bool(RULES.kind(theirs)):
            raise RULES.refusal("a column is rational in only some of the combined queries (Cast "
                                "it in the others)")
    return result


def mark_annotation(original: Method, query: Any, annotation: Node, alias: str,
                    *args: Any, **kwargs: Any) -> None:
    """Django inlines an annotation wherever it is used, and its copies keep the mark."""
    original(query, annotation, alias, *args, **kwargs)
    query.annotations[alias].algt_annotation = True


def keep_fractions(original: Method, lookup: Any, lhs: Node, rhs: Any) -> None:
    """An IntegerField would truncate a Fraction, and a DecimalField would refuse it."""
    def kept(value: Any) -> Any:
        return models.Value(value) if isinstance(value, Fraction) else value

    is_list = lookup.lookup_name in ("in", "range") and isinstance(rhs, Collection)
    if (Fraction in map(type, rhs if is_list else [rhs])
            and isinstance(output_field(lhs), (models.IntegerField, models.DecimalField))):
        rhs = [kept(value) for value in rhs] if is_list else kept(rhs)
    original(lookup, lhs, rhs)


def assign(original: Method, field: Any, value: Any, connection: Any) -> Any:
    if hasattr(value, "as_sql"):
        value = RULES.assigned(value, field_kind(field))
    return original(field, value, connection)


def generate(original: Method, field: Any, connection: Any) -> Any:
    resolved = field.expression.resolve_expression(field._query, allow_joins=False)
    assigned = RULES.assigned(resolved, field_kind(field))
    if assigned is not resolved:
        field = copy.copy(field)
        field.expression = assigned
    return original(field, connection)


def convert_column(original: Method, editor: Any, model: Any, old: Any, new: Any,
                   *args: Any, **kwargs: Any) -> None:
    """Django copies the old column as it is, so convert it on the side where it is plain."""
    def convert(field: Any, before: str, after: str) -> None:
        table, column = map(editor.quote_name, (model._meta.db_table, field.column))
        editor.execute(f"UPDATE {table} SET {column} = {before}{column}{after}")

    was_rational, is_rational = field_kind(old), field_kind(new)
    if is_rational and not was_rational:
        with unchecked(editor):
            convert(old, *reader(getattr(old, "decimal_places", None)))
    becomes_plain = was_rational and not is_rational
    with unchecked(editor) if becomes_plain else nullcontext():
        original(editor, model, old, new, *args, **kwargs)
    if becomes_plain:
        convert(new, *writer(new))


@contextmanager
def unchecked(editor: Any) -> Iterator[None]:
    """For the step that puts BLOBs in a plain column. The step after it checks the values."""
    editor.execute("PRAGMA ignore_check_constraints = ON")
    try:
        yield
    finally:
        editor.execute("PRAGMA ignore_check_constraints = OFF")


def writer(field: Any) -> tuple[str, str]:
    """The SQL around a rational that makes it a value of a plain field."""
    if isinstance(field, models.DecimalField):
        return "rat_decimal(", f", {field.decimal_places:d}, 'half_even')"
    for target, call in ((models.IntegerField, "rat_int("), (models.FloatField, "rat_real("),
                         (models.CharField, "rat_text("), (models.TextField, "rat_text(")):
        if isinstance(field, target):
            return call, ")"
    raise RULES.refusal(f"it cannot be altered to a {type(field).__name__}")
