"""The entry in INSTALLED_APPS."""

from django.apps import AppConfig
from django.db import connections

from ._connection import prepare
from ._probes import verify_hooks


class SqliteAlgtConfig(AppConfig):
    name = "sqlite_algt.django"
    label = "sqlite_algt"

    def ready(self) -> None:
        verify_hooks()
        # A signal prepares new connections, but some may be open already.
        for connection in connections.all(initialized_only=True):
            prepare(connection)
