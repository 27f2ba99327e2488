"""Whole projects on default settings: their threads, their migrations and their commands."""

import re
import shutil
import sys

from sqlite_algt import loadable_path
from support import ROOT
from workspace import WorkspaceTest, documented

IMPORTS = """
from decimal import Decimal
from django.db import connection, migrations, models, transaction
from django.db.models import F, Q
from sqlite_algt.django import DecimalField, RationalField
"""
SIZE = "max_digits=10, decimal_places=2"

# As in the fixture, which version 1.2.0 wrote.
MIXED = f"""
class Item(models.Model):
    price = DecimalField({SIZE})
    cost = models.DecimalField({SIZE})
"""
MIXED_EXPRESSIONS = f"""
    margin = models.GeneratedField(expression=F("price") - F("cost"), db_persist=True,
                                   output_field=DecimalField({SIZE}))

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(price__gte=F("cost")), name="gainful")]
        indexes = [models.Index(F("price") * F("cost"), name="by_product")]
"""

DEPOSITS = """
import asyncio, time
from concurrent.futures import ThreadPoolExecutor
from django.core.handlers.asgi import ASGIHandler
from django.test.client import AsyncRequestFactory
from bank.models import Account, deposit

def in_a_thread(_):
    try:
        deposit()
    finally:
        connection.close()

async def request():
    events, statuses = asyncio.Queue(), []
    events.put_nowait({"type": "http.request"})
    async def send(message):
        statuses.append(message.get("status"))
    await ASGIHandler()(AsyncRequestFactory().get("/").scope, events.get, send)
    assert statuses[0] == 200, statuses

async def requests():
    for _ in range(10):
        await asyncio.gather(*(request() for _ in range(4)))

Account.objects.create(balance=0)
with ThreadPoolExecutor(4) as threads:
    list(threads.map(in_a_thread, range(60)))
asyncio.run(requests())
print(Account.objects.get().balance)
"""


class Project(WorkspaceTest):
    def setUp(self):
        super().setUp()
        (self.folder / "bank").mkdir()
        (self.folder / "settings.py").write_text(
            "INSTALLED_APPS = ['sqlite_algt.django', 'bank']\nROOT_URLCONF = 'bank.models'\n"
            "DEFAULT_AUTO_FIELD = 'django.db.models.AutoField'\nALLOWED_HOSTS = ['*']\n"
            "DATABASES = {'default': {'ENGINE': 'django.db.backends.sqlite3', 'NAME': 'db'}}\n")

    def script(self, text):
        """Returns what it prints, and then its error."""
        program = "import django; django.setup()\nfrom django.core.management import call_command"
        return self.command(sys.executable, "-B", "-c", f"""
try:
    exec({program + IMPORTS + text!r})
except Exception as error:
    print(type(error).__name__, error)""", DJANGO_SETTINGS_MODULE="settings").strip()

    def migrate(self, models, *options):
        (self.folder / "bank/models.py").write_text(IMPORTS + models)
        return self.script("call_command('makemigrations', 'bank', verbosity=0)\n"
                           f"call_command('migrate', *{options}, verbosity=0)")

    def shell(self, path, sql):
        return self.command("sqlite3", "-bail", "-cmd", f".load {loadable_path()}", path, stdin=sql)

    def test_concurrent_writes_from_threads_and_asgi(self):
        for field in "models.DecimalField", "DecimalField":
            (self.folder / "db").unlink(missing_ok=True)
            self.migrate(f"""
import time
from django.http import HttpResponse
from django.urls import path

class Account(models.Model):
    balance = {field}({SIZE})

def deposit(request=None):
    with transaction.atomic():
        Account.objects.update(balance=F("balance") + Decimal("0.25"))
        time.sleep(0.001)
    return HttpResponse()

urlpatterns = [path("", deposit)]
""")
            self.assertEqual(self.script(DEPOSITS), "25.00")

    def assert_needs_only_the_extension(self):
        self.shell("restored", self.shell("db", ".dump"))
        self.assertEqual(self.shell("restored", """
            INSERT INTO bank_item(price, cost) VALUES (rat('0.30'), 0.1 + 0.2);
            INSERT OR IGNORE INTO bank_item(price, cost) VALUES (rat('0.29'), 0.3);
            SELECT rat_decimal(margin, 2) FROM bank_item ORDER BY id;
            PRAGMA integrity_check"""), "7.55\n0.00\nok\n")

    def test_a_dump_restores(self):
        self.migrate(MIXED + MIXED_EXPRESSIONS)
        self.script("from bank.models import Item; Item.objects.create(price=19.9, cost=12.35)")
        self.assert_needs_only_the_extension()

    def test_a_file_of_1_2_works_and_can_be_freed(self):
        shutil.copy(ROOT / "sql-tests/fixtures/django-1.2.0.db", self.folder / "db")
        self.assertEqual(self.migrate(MIXED + MIXED_EXPRESSIONS), "")
        self.assertRegex(self.script("""
from bank.models import Item
print(Item.objects.update(cost=F("cost")), Item.objects.get().margin)
Item.objects.create(price=1, cost=2)"""), "1 7.55\nIntegrityError.*gainful")
        (listing,) = (sql for sql in documented("upgrading.md", "sql") if "django_algt" in sql)
        self.assertEqual(self.shell("db", listing), "bank_item\nby_product\n")
        self.assertEqual(self.migrate(MIXED) + self.migrate(MIXED + MIXED_EXPRESSIONS), "")
        self.assertEqual(self.shell("db", listing), "")
        self.assert_needs_only_the_extension()

    def test_a_subclass_that_changes_its_base(self):
        models = f"class Money({{}}): pass\nclass Account(models.Model): balance = Money({SIZE})"
        show = "from bank.models import Account; print(Account.objects.get().balance)"
        self.migrate(models.format("models.DecimalField"))
        (self.folder / "bank/migrations/0002_fill.py").write_text(IMPORTS + """
def fill(apps, editor):
    apps.get_model("bank", "Account").objects.create(balance="19.90")

class Migration(migrations.Migration):
    dependencies, operations = [("bank", "0001_initial")], [migrations.RunPython(fill)]""")
        self.migrate(models.format("models.DecimalField"))
        self.migrate(models.format("DecimalField"))
        self.assertRegex(self.script(show), "still a plain.*base of Money.*SeparateDatabase")
        (recipe,) = (text for text in documented("django.md", "python") if "Separate" in text)
        (self.folder / "bank/migrations/0003_exact.py").write_text(
            re.sub(r"000\w+", "0002_fill", recipe))
        for _ in "the old database", "a new one":
            self.assertEqual(self.migrate(models.format("DecimalField")), "")
            self.assertEqual(self.script(show), "19.90")
            (self.folder / "db").unlink()
        self.assertEqual(len(list(self.folder.glob("bank/migrations/0*"))), 3)

    def test_inspectdb_and_dbshell(self):
        self.migrate(MIXED + "    share = RationalField(null=True)"
                     + MIXED_EXPRESSIONS.replace("max_digits=10", "max_digits=8"))
        inspected = self.script("call_command('inspectdb', 'bank_item')")
        self.assertIn(f"price = sqlite_algt.django.DecimalField({SIZE})", inspected)
        self.assertNotIn("algt", self.script("call_command('inspectdb', 'django_migrations')"))
        (self.folder / "bank/models.py").write_text(re.sub(".*margin.*", "", inspected))
        self.assertEqual(self.script("""
from bank.models import BankItem
BankItem.objects.create(price="19.9", cost=1, share="1/3")
print(*BankItem.objects.values_list("price", "share").get())"""), "19.90 1/3")
        (line,) = documented("django.md", "sh")
        line = line.replace("manage.py", "-m django").replace("python", sys.executable)
        self.assertEqual(self.command("sh", "-c", line, DJANGO_SETTINGS_MODULE="settings",
                                      stdin="SELECT rat_text(share) FROM bank_item"), "1/3\n")

    def test_a_prefetch_by_a_key_of_ours(self):
        self.migrate(f"""
class Coin(models.Model):
    worth = DecimalField({SIZE}, primary_key=True)
class Share(models.Model):
    part = RationalField(primary_key=True)
    coins = models.ManyToManyField(Coin)""")
        self.assertEqual(self.script("""
from bank.models import Coin, Share
Share.objects.create(part=Decimal("0.5")).coins.create(worth=Decimal("0.10"))
print(*(share.part for share in Coin.objects.prefetch_related("share_set")[0].share_set.all()),
      *(coin.worth for coin in Share.objects.prefetch_related("coins")[0].coins.all()))"""),
                         "1/2 0.10")

    def test_replacing_djangos_field_is_refused(self):
        self.assertRegex(self.migrate("models.DecimalField = DecimalField"),
                         "ImproperlyConfigured.*DecimalField has been replaced")
