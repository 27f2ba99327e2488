"""Exact numbers for Django on SQLite: add "sqlite_algt.django" to INSTALLED_APPS."""

from . import _hooks
from ._fields import RationalField, RationalFormField

__all__ = ["RationalField", "RationalFormField"]

# On import, so that no RationalField can be in use without them.
_hooks.install()
