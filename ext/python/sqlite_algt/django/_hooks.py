"""Where the rules enter Django.

A field has no say in how operators and functions on it are typed or compiled, so a few of Django's
methods are wrapped. Each wrapper changes nothing unless a rational takes part. They run for every
query, so each takes its method's own arguments and asks the cheapest question first.
"""

from __future__ import annotations

import copy
from fractions import Fraction
from functools import partial, wraps
from typing import Any, Callable, Collection

import django
from django.core.exceptions import FieldError, ImproperlyConfigured
from django.core.management.commands import inspectdb
from django.db import models
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.backends.sqlite3.schema import DatabaseSchemaEditor
from django.db.migrations.serializer import BaseSerializer
from django.db.migrations.writer import MigrationWriter
from django.db.models.expressions import BaseExpression, Col, CombinedExpression
from django.db.models.sql import Query
from django.db.models.sql.compiler import SQLCompiler

from .._values import Kind, blob_reader, to_blob
from . import _inspection, _migrations
from ._connection import note_column
from ._expressions import RULES
from ._fields import DecimalField, RationalField, field_kind, field_of, field_type
from ._nodes import Node, is_opaque, is_syntax
from ._plain import is_plain, is_self_typed_leaf, may_be_rational, output_field
from ._unions import with_typed_literals

Method = Callable[..., Any]

TESTED_VERSIONS = "5.2 and 6.1"


def install() -> None:
    MigrationWriter.register_serializer(Fraction, FractionSerializer)
    for owner, name, hook in [*HOOKS, *UNPROBED_HOOKS]:
        original = getattr(owner, name, None)
        if original is None:
            raise unsupported(f"it has no {owner.__name__}.{name}")
        if isinstance(original, property):
            setattr(owner, name, property(wrapped(original.fget, hook)))
        elif callable(original):
            setattr(owner, name, wrapped(original, hook))
        else:  # a cached_property
            original.func = wrapped(original.func, hook)


def wrapped(original: Any, hook: Callable[[Method], Method]) -> Method:
    return wraps(original)(hook(original))


def unsupported(reason: str) -> Exception:
    return ImproperlyConfigured(
        f"sqlite_algt cannot be exact with Django {django.__version__}: {reason}. Upgrade "
        f"sqlite-algt, or use a Django that it was tested with: {TESTED_VERSIONS}.")


class FractionSerializer(BaseSerializer):
    def serialize(self) -> tuple[str, set[str]]:
        return f"fractions.{self.value!r}", {"import fractions"}


def infer_output_field(original: Method) -> Method:
    def hook(node: Node) -> Any:
        try:
            field = original(node)
        except FieldError:
            if is_opaque(node):
                raise
            kind = RULES.kind(node)
            # Django takes its own DecimalField and a subclass of it for mixed types.
            if not kind or kind is Kind.NUMERIC and not all(
                    isinstance(source, (models.DecimalField, RationalField))
                    for source in node.get_source_fields() if source):
                raise
            field = DecimalField()
        else:
            if type(node) is models.Value:
                return field
            if type(node) is CombinedExpression:  # its operands' fields tell, with no walk below
                is_ours = type(field) is models.DecimalField and (
                    isinstance(vars(node.lhs).get("output_field"), DecimalField)
                    or isinstance(vars(node.rhs).get("output_field"), DecimalField))
                return DecimalField() if is_ours else field
            # The first test keeps is_plain from asking for the field that is being worked out.
            if is_self_typed_leaf(node) or is_plain(node) or is_opaque(node):
                return field
            kind = RULES.kind(node)
        if kind is Kind.NUMERIC and type(field) is models.DecimalField:  # as Avg gives
            return DecimalField(max_digits=field.max_digits, decimal_places=field.decimal_places)
        if kind:
            is_apt = isinstance(field, RationalField) and field_kind(field) is kind
            return field if is_apt or kind is Kind.NUMERIC else field_of(kind)
        if field_kind(field) and not is_syntax(node):  # as for rat_text
            raise FieldError(f"{node!r} gives no rational. You must set output_field.")
        return field
    return hook


def compile_exactly(original: Method) -> Method:
    def hook(compiler: Any, node: Node) -> Any:
        if type(node) is Col:
            field = node.target
            if field is node.output_field and not may_be_rational(type(field)) or is_plain(node):
                return original(compiler, node)
            if isinstance(field, DecimalField) and node.alias:  # a schema's columns have none
                note_column(compiler.connection, field)
        else:
            known = getattr(compiler, "algt_plain", None)
            if known is None:
                known = compiler.algt_plain = {}
            if id(node) in known or is_plain(node, known):
                return original(compiler, node)
        if compiler.connection.vendor == "sqlite":
            rewritten = RULES.rewrite(node)
            return original(compiler, node) if rewritten is node else compiler.compile(rewritten)
        if isinstance(node, Col) and RULES.kind(node) in (Kind.DECIMAL, Kind.FRACTION):
            raise RULES.refusal(f"a rational needs SQLite, not {compiler.connection.display_name}")
        return original(compiler, node)
    return hook


def read_decimals(original: Method) -> Method:
    def hook(operations: Any, expression: Node) -> Any:
        if is_plain(expression) or RULES.kind(expression) is not Kind.NUMERIC:
            return original(operations, expression)
        places = getattr(expression, "algt_places", None) or RULES.places(expression)
        return [blob_reader(Kind.NUMERIC, places)]
    return hook


def check_union(original: Method) -> Method:
    def hook(compiler: Any, part: Any) -> Any:
        result = original(compiler, part)
        if compiler.connection.vendor == "sqlite":
            for (ours, *_), (theirs, *_) in zip(compiler.select, part.select):
                is_null = isinstance(theirs, models.Value) and theirs.value is None
                if not (is_null or RULES.are_alike(ours, theirs)):
                    raise RULES.refusal("a column is rational in only some of the combined queries "
                                        "(Cast it in the others)")
        return result
    return hook


def type_literals(original: Method) -> Method:
    def hook(first: Any, combinator: str, *others: Any, **kwargs: Any) -> Any:
        first, *typed = with_typed_literals([first, *others])
        return original(first, combinator, *typed, **kwargs)
    return hook


def mark_annotation(original: Method) -> Method:
    """Django inlines an annotation wherever it is used, and its copies keep the mark."""
    def hook(query: Any, annotation: Node, alias: str, *args: Any, **kwargs: Any) -> None:
        original(query, annotation, alias, *args, **kwargs)
        query.annotations[alias].algt_annotation = True
    return hook


def keep_fractions(original: Method) -> Method:
    """An IntegerField would truncate a Fraction, and a DecimalField would refuse it."""
    def kept(value: Any) -> Any:
        return models.Value(value) if isinstance(value, Fraction) else value

    def hook(lookup: Any, lhs: Node, rhs: Any) -> None:
        is_list = lookup.lookup_name in ("in", "range") and isinstance(rhs, Collection)
        if ((Fraction in map(type, rhs) if is_list else type(rhs) is Fraction)
                and isinstance(output_field(lhs), (models.IntegerField, models.DecimalField))):
            rhs = [kept(value) for value in rhs] if is_list else kept(rhs)
        original(lookup, lhs, rhs)
    return hook


def assigned(value: Node, field: Any, connection: Any) -> Node:
    if connection.vendor == "sqlite" and (field_kind(field) or not is_plain(value)):
        return RULES.assigned(value, field_type(field))
    return value


def assign(original: Method) -> Method:
    def hook(field: Any, value: Any, connection: Any) -> Any:
        if hasattr(value, "as_sql"):
            value = assigned(value, field, connection)
        return original(field, value, connection)
    return hook


def generate(original: Method) -> Method:
    def hook(field: Any, connection: Any) -> Any:
        resolved = field.expression.resolve_expression(field._query, allow_joins=False)
        expression = assigned(resolved, field, connection)
        if expression is not resolved:
            field = copy.copy(field)
            field.expression = expression
        return original(field, connection)
    return hook


def assign_default(original: Method) -> Method:
    def hook(editor: Any, field: Any) -> Any:
        if field_kind(field):
            field, default = copy.copy(field), field._db_default_expression
            if isinstance(default, models.Value):  # as a BLOB, which needs no extension
                value = field.get_db_prep_save(default.value, editor.connection)
                field._db_default_expression = models.Value(
                    value if isinstance(value, bytes) else to_blob(value))
            else:
                field._db_default_expression = assigned(default, field, editor.connection)
        return original(editor, field)
    return hook


def convert_column(original: Method) -> Method:
    def hook(editor: Any, model: Any, old: Any, new: Any, *args: Any, **kwargs: Any) -> None:
        alter = partial(original, editor, model, old, new, *args, **kwargs)
        _migrations.alter_field(editor, model, old, new, alter)
    return hook


def open_editor(original: Method) -> Method:
    """Django applies each migration inside a schema editor, RunPython and RunSQL included."""
    def hook(editor: Any) -> Any:
        entered = original(editor)
        vars(editor.connection).setdefault("algt_open_editors", set()).add(editor)
        return entered
    return hook


def close_editor(original: Method) -> Method:
    def hook(editor: Any, *raised: Any) -> Any:
        try:
            return original(editor, *raised)
        finally:
            vars(editor.connection).get("algt_open_editors", set()).discard(editor)
    return hook


# Each has a probe in _probes.py.
HOOKS: list[tuple[type, str, Callable[[Method], Method]]] = [
    (BaseExpression, "output_field", infer_output_field),
    (Query, "output_field", infer_output_field),
    (SQLCompiler, "compile", compile_exactly),
    (DatabaseWrapper.ops_class, "get_db_converters", read_decimals),
    (SQLCompiler, "_get_combinator_part_sql", check_union),
    (models.QuerySet, "_combinator_query", type_literals),
    (Query, "add_annotation", mark_annotation),
    (models.Lookup, "__init__", keep_fractions),
    (models.Field, "get_db_prep_save", assign),
    (models.GeneratedField, "generated_sql", generate),
    (DatabaseSchemaEditor, "db_default_sql", assign_default),
    (DatabaseSchemaEditor, "_alter_field", convert_column)]

# No answer depends on these.
UNPROBED_HOOKS: list[tuple[type, str, Callable[[Method], Method]]] = [
    (DatabaseSchemaEditor, "__enter__", open_editor),
    (DatabaseSchemaEditor, "__exit__", close_editor),
    (inspectdb.Command, "get_field_type", _inspection.name_our_fields),
    (inspectdb.Command, "handle_inspection", _inspection.import_our_fields)]
