"""What importing the package changes in SQLAlchemy itself, for every engine."""

from __future__ import annotations

import sys
from contextlib import suppress
from fractions import Fraction
from functools import wraps
from typing import Any, Callable

from sqlalchemy import exc
from sqlalchemy.dialects import sqlite
from sqlalchemy.dialects.sqlite.base import SQLiteDialect
from sqlalchemy.sql import ddl, sqltypes
from sqlalchemy.sql.compiler import SQLCompiler

from .. import _alembic_plugin
from .._sqlite import COLUMN_TYPE
from .._values import NUMERIC_COLUMN_TYPE, Kind
from ._compiler import Compiler
from ._expressions import Node, SqlAlchemyRules, selected
from ._results import Varying, result_type
from ._session import patch_session
from ._type import Numeric, Rational, may_be_stored, require_sqlite, type_kind

REFUSING_METHODS = ("visit_column", "visit_bindparam", "visit_cast")
STOCK_METHODS: dict[object, object] = {}  # by the patch that wraps each


def install() -> None:
    for patch in (patch_types, patch_compiler, patch_views, patch_session):
        # If SQLAlchemy has changed, attach() says so. Other databases have no need of these.
        with suppress(AttributeError, KeyError):
            patch()
    patch_alembic()


def patch_alembic() -> None:
    """An Alembic that is imported later finds our plugin, unless it is older than 1.18."""
    if "alembic" in sys.modules:
        _alembic_plugin.watch_alembic()
        _alembic_plugin.adopt_waiting()


def patch_types() -> None:
    SQLiteDialect.ischema_names.update({COLUMN_TYPE: Rational, NUMERIC_COLUMN_TYPE: Numeric})
    # A Fraction gets its type wherever it stands: quantity * Fraction(1, 3), or Mapped[Fraction].
    sqltypes._type_map[Fraction] = Rational()


def patch_compiler() -> None:
    """@compiles would displace an application's own rule, or be displaced by it."""
    for name in REFUSING_METHODS:
        stock = getattr(SQLCompiler, name)
        setattr(SQLCompiler, name, patched := refusing_unattached(stock))
        STOCK_METHODS[patched] = stock


def unpatched(compiler: type) -> type:
    """A subclass that is spared the cost of our patches, for an attached engine."""
    methods = {name: getattr(compiler, name, None) for name in REFUSING_METHODS}
    return type(compiler.__name__, (compiler,), {
        name: STOCK_METHODS[method] for name, method in methods.items() if method in STOCK_METHODS})


def refusing_unattached(visit: Callable[..., str]) -> Callable[..., str]:
    @wraps(visit)
    def method(compiler: SQLCompiler, node: Node, *args: Any, **kw: Any) -> str:
        if may_be_stored(node.type) and not isinstance(compiler, Compiler):
            check_unattached(compiler, node)
        return visit(compiler, node, *args, **kw)
    return method


def check_unattached(compiler: SQLCompiler, node: Node) -> None:
    """Without our compiler a query would run and be wrong. Storing a Fraction needs no help."""
    kind = type_kind(node.type, compiler.dialect)
    if not kind:
        return
    require_sqlite(compiler.dialect)
    is_only_bound = node.__visit_name__ == "bindparam" and (
        compiler.isplaintext or node._is_crud and kind is not Kind.NUMERIC)
    if compiler.dialect.name == "sqlite" and not is_only_bound:
        name = node.name if node.__visit_name__ == "column" else "an exact number"
        raise exc.CompileError(f"sqlite_algt: {name} needs attach(engine)")


def patch_views() -> None:
    """SQLAlchemy 2.1 types the columns of CreateView and select().into() as their expressions."""
    statement = vars(ddl)["_TableViaSelect"]
    make_table = statement._gen_table

    @wraps(make_table)
    def make_table_with_rationals(self: Any) -> None:
        make_table(self)
        rules = SqlAlchemyRules(sqlite.dialect())
        for column, node in zip(self.table.c, selected(self.selectable)):
            if type_ := result_type(rules, node):
                column.type = type_.adapt(Numeric) if isinstance(type_, Varying) else type_

    statement._gen_table = make_table_with_rationals
