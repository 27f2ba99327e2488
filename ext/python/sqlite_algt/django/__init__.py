"""Exact numbers for Django on SQLite: add "sqlite_algt.django" to INSTALLED_APPS."""

from django.core.signals import setting_changed
from django.db.backends.signals import connection_created

from . import _connection, _hooks, _probes
from ._fields import DecimalField, RationalField, RationalFormField

__all__ = ["DecimalField", "RationalField", "RationalFormField"]

# On import, so that no field can be in use without them.
_hooks.install()
connection_created.connect(_probes.verify_on_connecting)
connection_created.connect(_connection.prepare)
setting_changed.connect(_connection.follow_setting)
