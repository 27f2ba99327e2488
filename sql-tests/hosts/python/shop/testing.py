"""Sets Django up for the tests, with the guard raising. Import it before the models."""

import functools
import unittest

import django
from django.conf import settings
from django.core.management import call_command
from django.db import transaction

settings.configure(
    ALGT_GUARD="raise", SECRET_KEY="test", DEFAULT_AUTO_FIELD="django.db.models.AutoField",
    INSTALLED_APPS=["sqlite_algt.django", "shop", "django.contrib.admin", "django.contrib.auth",
                    "django.contrib.contenttypes"],
    TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}],
    ROOT_URLCONF="shop.urls", STATIC_URL="/static/", ALLOWED_HOSTS=["testserver"],
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"},
               "postgres": {"ENGINE": "django.db.backends.postgresql"}})
django.setup()


@functools.cache
def create_tables():
    call_command("migrate", run_syncdb=True, verbosity=0)


class DatabaseCase(unittest.TestCase):
    """Each test's changes are rolled back."""

    def setUp(self):
        create_tables()
        self.enterContext(transaction.atomic())
        self.addCleanup(transaction.set_rollback, True)

    def assert_fails(self, error, cause, call, *args, **kwargs):
        with self.assertRaisesRegex(error, cause), transaction.atomic():
            call(*args, **kwargs)
