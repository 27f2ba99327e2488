"""Exact numbers for SQLAlchemy on SQLite: the types Numeric and Rational, on an attached engine."""

import sys

from . import _patches
from ._engine import attach
from ._type import Numeric, Rational

__all__ = ["Numeric", "Rational", "attach"]

_patches.install()
if "alembic" in sys.modules:  # if it comes later, it finds our plugin
    from . import _alembic  # noqa: F401
