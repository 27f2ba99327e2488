"""Alembic's entry point. A migration that imports nothing of ours could otherwise zero a column."""

from contextlib import suppress
from importlib import import_module


def setup(plugin: object) -> None:
    with suppress(ImportError):  # a SQLAlchemy that is too old for us must not stop Alembic
        import_module("sqlite_algt.sqlalchemy._alembic")
