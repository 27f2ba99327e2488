"""Exact numbers for SQLAlchemy on SQLite: the types Numeric and Rational, on an attached engine."""

from . import _patches
from ._engine import attach
from ._type import Numeric, Rational

__all__ = ["Numeric", "Rational", "attach"]

_patches.install()
