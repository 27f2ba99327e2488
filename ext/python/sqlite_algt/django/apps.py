"""The entry in INSTALLED_APPS."""

from django.apps import AppConfig
from django.db import connections

from ._hooks import load_extension


class SqliteAlgtConfig(AppConfig):
    name = "sqlite_algt.django"
    label = "sqlite_algt"

    def ready(self) -> None:
        """A signal loads the extension into new connections, but some may be open already."""
        for connection in connections.all(initialized_only=True):
            if connection.connection is not None:
                load_extension(connection)
