"""Alembic's entry point. A migration that imports nothing of ours could otherwise zero a column."""

import warnings
from importlib import import_module


def setup(plugin: object) -> None:
    try:
        import_module("sqlite_algt.sqlalchemy._alembic")
    except ImportError as error:  # as with SQLAlchemy 1.4, which must not stop Alembic
        warnings.warn(f"sqlite_algt cannot protect its columns in migrations: {error}")
