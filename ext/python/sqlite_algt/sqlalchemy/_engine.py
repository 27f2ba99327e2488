"""Attaching an engine."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal

from sqlalchemy import Dialect, Engine, event

from .._guard import valid_mode
from .._native import loadable_path
from .._sqlite import COLUMN_CHECK, load
from ._compiler import Compiler
from ._execution import ExecutionContext
from ._guarding import EngineGuard
from ._patches import patch_alembic, unpatched
from ._probes import check_hooks
from ._schema import DDLCompiler

if TYPE_CHECKING:
    from sqlalchemy.ext.asyncio import AsyncEngine

OUR_CHECK = re.compile(re.escape(COLUMN_CHECK).replace(re.escape("{}"), '"[^"]+"'))
MIXINS = {"statement_compiler": Compiler, "ddl_compiler": DDLCompiler,
          "execution_ctx_cls": ExecutionContext}


def attach(engine: Engine | AsyncEngine,
           guard: Literal["default", "warn", "raise"] | None = "default") -> None:
    """Loads the extension into a SQLite engine's connections, and makes its expressions exact.

    The guard warns of, or refuses, any statement in which SQLite would misread a stored number.
    By default it refuses a write, or any statement of a migration, and warns of a query.
    Calling this again changes only the guard. An engine for another database is left as it is.
    """
    mode = None if guard is None else valid_mode(guard)
    engine = engine if isinstance(engine, Engine) else engine.sync_engine
    dialect: Any = engine.dialect
    patch_alembic()
    if dialect.name != "sqlite":
        return
    if not is_attached(dialect):
        adapt_dialect(dialect)
        engine.clear_compiled_cache()
        event.listen(engine, "checkout", load_once)  # "connect" would miss those that are open
        dialect.algt_guard = EngineGuard(engine)
    dialect.algt_guard.mode = mode


def is_attached(dialect: Dialect) -> bool:
    return hasattr(dialect, "algt_guard")


@lru_cache(maxsize=None)
def check_once(dialect_class: Any) -> None:
    dialect = dialect_class()
    add_mixins(dialect)
    check_hooks(dialect)


def add_mixins(dialect: Dialect) -> None:
    for role, ours in MIXINS.items():
        setattr(dialect, role, type(ours.__name__, (ours, unpatched(getattr(dialect, role))), {}))


def adapt_dialect(dialect: Any) -> None:
    if issubclass(dialect.statement_compiler, Compiler):
        return
    check_once(dialect.__class__)
    add_mixins(dialect)
    # The types bring their own check, so that is not reflected apart from them.
    get_checks = dialect.get_check_constraints
    dialect.get_check_constraints = lambda *args, **kw: [
        check for check in get_checks(*args, **kw)
        if check["name"] or not OUR_CHECK.fullmatch(check["sqltext"])]


def load_once(connection: Any, record: Any, proxy: object = None) -> None:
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
