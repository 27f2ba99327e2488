"""Makes Alembic exact with its stock env.py. _alembic_plugin.py says when this takes effect."""

from __future__ import annotations

import sqlite3
from functools import lru_cache
from typing import Any

from alembic.ddl.sqlite import SQLiteImpl
from alembic.util import CommandError
from sqlalchemy import Column, cast, exc, false, func, select, types

from .._rules import writer
from .._values import Kind, ValueType, to_text
from ._engine import adapt_dialect, attach, is_attached, load_once
from ._expressions import Node, SqlAlchemyRules
from ._guarding import MIGRATION
from ._schema_text import constant_in, unwrapped
from ._type import Numeric, Rational, described, plain_reader, type_kind

HOOKS = "autogen_column_reflect", "compare_type", "compare_server_default", "cast_for_batch_migrate"
# Where no extension can be loaded, an engine is left as it is, and refuses our columns.
CAN_LOAD = hasattr(sqlite3.Connection, "load_extension")


def adopt(impl: Any) -> None:
    """It leaves the connection alone, which may be closed, or belong to another thread."""
    import_our_types(impl)
    if not isinstance(impl, SQLiteImpl):
        return
    if lost := [name for name in HOOKS if not hasattr(SQLiteImpl, name)]:
        raise CommandError("sqlite_algt cannot keep numbers exact on this Alembic (upgrade "
                           f"sqlite-algt). What no longer works: {', '.join(lost)}")
    impl.__class__ = made_exact(type(impl))
    if impl.as_sql or impl.connection is None:
        adapt_dialect(impl.dialect)
    elif CAN_LOAD and not is_attached(impl.dialect):  # an engine that is attached keeps its guard
        attach(impl.connection.engine)


def prepare(connection: Any) -> None:
    if CAN_LOAD:
        load_once(connection.connection.dbapi_connection, connection.connection)
        connection.execution_options(**{MIGRATION: True})


def import_our_types(impl: Any) -> None:
    """On any database, a generated migration that names our types must import them."""
    render = impl.render_type

    def render_and_import(type_: object, context: Any) -> Any:
        if isinstance(type_, (Numeric, Rational)):
            context.imports.add("import sqlite_algt.sqlalchemy")
        return render(type_, context)

    impl.render_type = render_and_import


@lru_cache(maxsize=None)
def made_exact(cls: type) -> Any:
    """The class may be a project's own subclass."""
    return type(cls.__name__, (ExactSQLiteImpl, cls), {})


class ExactSQLiteImpl(SQLiteImpl):
    def is_stored(self, *column_types: object) -> bool:
        return any(type_kind(type_, self.dialect) for type_ in column_types)

    # ---- Comparing a database with its models ----

    def autogen_column_reflect(self, inspector: Any, table: Any, column_info: Any) -> None:
        """A default goes back to the form that it was given in, which suits any type."""
        if self.is_stored(column_info["type"]) and (default := column_info.get("default")):
            number = constant_in(default)
            given = unwrapped(default) if number is None else f"'{to_text(number)}'"
            column_info["default"] = given
        super().autogen_column_reflect(inspector, table, column_info)

    def compare_type(self, inspector_column: Column[Any], metadata_column: Column[Any]) -> bool:
        old, new = inspector_column.type, metadata_column.type
        if self.is_stored(old, new):
            return old.compile(self.dialect) != new.compile(self.dialect)
        return super().compare_type(inspector_column, metadata_column)

    def compare_server_default(self, inspector_column: Column[Any], metadata_column: Column[Any],
                               *rendered: str | None) -> bool:
        if not self.is_stored(inspector_column.type, metadata_column.type):
            return super().compare_server_default(inspector_column, metadata_column, *rendered)
        compiler = self.dialect.ddl_compiler(self.dialect, None)  # type: ignore[arg-type]
        old, new = (unwrapped(compiler.get_column_default_string(column) or "NULL")
                    for column in (inspector_column, metadata_column))
        old_number = constant_in(old)
        return old != new if old_number is None else old_number != constant_in(new)

    # ---- Changing a column's type ----

    def cast_for_batch_migrate(self, existing: Column[Any], existing_transfer: dict[str, Any],
                               new_type: Any) -> None:
        if not self.is_stored(existing.type, new_type) or isinstance(new_type, types.LargeBinary):
            return super().cast_for_batch_migrate(existing, existing_transfer, new_type)
        refusal = f"cannot change {existing.name} to {new_type!r}"
        if self.as_sql or self.connection is None:
            raise CommandError(f"{refusal} with --sql, since its values must be checked first")
        old = existing_transfer["expr"]
        exact = cast(old, Rational)
        new, shown = self.converted(old, new_type)
        (table,) = set(select(old).get_final_froms())
        # Any write opens the driver's transaction, so a failure leaves not even Alembic's copy.
        self.connection.execute(table.delete().where(false()))  # type: ignore[attr-defined]
        try:
            changed = self.connection.scalar(select(func.min(exact)).where(shown != exact))
        except exc.DBAPIError as error:
            raise CommandError(f"{refusal}: {error.orig}") from error
        # Between decimal columns of ours, fewer places round, as on PostgreSQL.
        kinds = {type_kind(type_, self.dialect) for type_ in (existing.type, new_type)}
        if changed is not None and kinds != {Kind.NUMERIC}:
            raise CommandError(
                f"{refusal}, which cannot hold {to_text(changed)} (round the values first)")
        existing_transfer["expr"] = new

    def converted(self, old: Node, new_type: Any) -> tuple[Node, Node]:
        """What a column of the new type stores, and the number that SQLAlchemy will show for it."""
        rules, target = SqlAlchemyRules(self.dialect), described(new_type, self.dialect)
        exact = cast(old, Rational)
        if target.kind:
            new = rules.assigned(exact, target)
            return new, new
        if target.python is str:
            return cast(old, types.String), exact
        if target.python is None:
            raise CommandError(f"{new_type!r} holds no numbers")
        before, after = writer(ValueType(python=int if target.python is int else float))
        new = rules.sql(before, [exact], after, Kind.PLAIN)
        before, after = plain_reader(new_type, self.dialect)
        return new, rules.sql(before, [new], after, Kind.LITERAL)
