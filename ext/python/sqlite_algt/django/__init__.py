"""Exact numbers for Django on SQLite: add "sqlite_algt.django" to INSTALLED_APPS."""

from django.apps import apps as _registry
from django.core.signals import setting_changed
from django.db.backends.signals import connection_created

from . import _connection, _hooks
from ._fields import DecimalField, RationalField, RationalFormField
from ._probes import verify_hooks

__all__ = ["DecimalField", "RationalField", "RationalFormField"]


def _verify_late(**_: object) -> None:
    """For a project that has not installed the app, whose ready() would do it."""
    if _registry.ready:
        verify_hooks()


# On import, so that no field can be in use without them.
_hooks.install()
connection_created.connect(_connection.prepare)
connection_created.connect(_verify_late)
setting_changed.connect(_connection.follow_setting)
