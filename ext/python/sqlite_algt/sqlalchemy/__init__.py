"""Exact numbers for SQLAlchemy on SQLite: the column type Rational, on an attached engine."""

from . import _session
from ._engine import attach
from ._type import Rational

__all__ = ["Rational", "attach"]

_session.install()
