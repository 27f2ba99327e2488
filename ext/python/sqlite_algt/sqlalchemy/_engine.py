"""Attaching an engine, and refusing one that is not attached."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

from sqlalchemy import Column, Engine, event, exc
from sqlalchemy.ext.compiler import compiles

from .._sqlite import COLUMN_CHECK, COLUMN_TYPE, load, loadable_path
from ._compiler import Compiler
from ._schema import DDLCompiler
from ._type import Rational, require_sqlite, type_kind

if TYPE_CHECKING:
    from sqlalchemy.ext.asyncio import AsyncEngine


def attach(engine: Engine | AsyncEngine) -> None:
    """Loads the extension into the engine's connections, and makes its expressions exact."""
    engine = engine if isinstance(engine, Engine) else engine.sync_engine
    dialect: Any = engine.dialect
    require_sqlite(dialect)
    if issubclass(dialect.statement_compiler, Compiler):
        return
    for role, ours in (("statement_compiler", Compiler), ("ddl_compiler", DDLCompiler)):
        setattr(dialect, role, type(ours.__name__, (ours, getattr(dialect, role)), {}))
    _reflect_rationals(dialect)
    engine.clear_compiled_cache()
    event.listen(engine, "checkout", _load_once)  # "connect" would miss those that are open


def _reflect_rationals(dialect: Any) -> None:
    """The type brings its own check, so that is not reflected apart from it."""
    get_checks = dialect.get_check_constraints
    ours = re.compile(re.escape(COLUMN_CHECK).replace(re.escape("{}"), '"[^"]+"'))
    dialect.ischema_names = {**dialect.ischema_names, COLUMN_TYPE: Rational}
    dialect.get_check_constraints = lambda *args, **kw: [
        check for check in get_checks(*args, **kw)
        if check["name"] or not ours.fullmatch(check["sqltext"])]


def _load_once(connection: Any, record: Any, proxy: object) -> None:
    if "sqlite_algt" in record.info:
        return
    if hasattr(connection, "run_async"):
        connection.run_async(_load_async)
    else:
        load(connection)
    record.info["sqlite_algt"] = True


async def _load_async(connection: Any) -> None:
    await connection.enable_load_extension(True)
    try:
        await connection.load_extension(loadable_path())
    finally:
        await connection.enable_load_extension(False)


@compiles(Column)
def _visit_column(column: Column[Any], compiler: Any, **kw: Any) -> str:
    """Without our compiler, a query would run and be wrong."""
    if not isinstance(compiler, Compiler) and type_kind(column.type, compiler.dialect):
        require_sqlite(compiler.dialect)
        if compiler.dialect.name == "sqlite":
            raise exc.CompileError(f"Rational: {column.name} needs attach(engine)")
    return str(compiler.visit_column(column, **kw))


@compiles(Rational)
def _visit_type(type_: Rational, compiler: Any, **kw: Any) -> str:
    require_sqlite(compiler.dialect)
    return type_.get_col_spec(**kw)
