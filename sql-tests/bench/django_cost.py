"""What sqlite_algt.django costs a project: run it with the Python of `make test-python`.

Each row times the same work in one process, with the hooks or the guard in place and without them,
in alternating rounds. It prints the median ratio of their CPU times, and fails if one misses its
target.
"""

import inspect
import statistics
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from typing import Any, Callable, ContextManager, Iterator
from unittest import mock

import django
from django.conf import settings
from django.db import connection, models
from django.db.models import Case, Count, F, OuterRef, Q, Subquery, Sum, Value, When
from django.db.models.functions import Coalesce, Round
from django.db.models.sql import UpdateQuery

from sqlite_algt.django import DecimalField, _hooks

ROUNDS, CALLS = 60, 20
BUILD_TARGET, GUARD_TARGET = 1.15, 1.05

FOLDER = tempfile.TemporaryDirectory()
settings.configure(INSTALLED_APPS=["sqlite_algt.django"], DATABASES={
    "default": {"ENGINE": "django.db.backends.sqlite3", "NAME": f"{FOLDER.name}/db"}})
django.setup()


class Order(models.Model):
    name = models.CharField(max_length=20)
    total = DecimalField(max_digits=10, decimal_places=2)

    class Meta:
        app_label = "bench"


class Line(models.Model):
    order = models.ForeignKey(Order, models.CASCADE)
    name = models.CharField(max_length=20)
    quantity = models.IntegerField()
    price = models.DecimalField(max_digits=10, decimal_places=2)
    weight = models.FloatField()
    added = models.DateTimeField(null=True)

    class Meta:
        app_label = "bench"


def update() -> Any:
    query: Any = Line.objects.filter(id=1).query.chain(UpdateQuery)
    query.add_update_values({"quantity": F("quantity") + 1, "name": "tea"})
    return query


def long_chain() -> Any:
    return Line.objects.values(x=sum((F("quantity") * i for i in range(30)), F("id"))).query


QUERIES: dict[str, Callable[[], Any]] = {
    "all rows": lambda: Line.objects.all().query,
    "point": lambda: Line.objects.filter(id=1).query,
    "filters and a join": lambda: Line.objects.filter(
        Q(quantity__gt=1) | Q(name__startswith="t"), order__name="a", id__in=range(20),
        price__lt=Decimal(5)).order_by("-added")[:10].query,
    "report": lambda: Line.objects.values("order").annotate(
        n=Count("id"), due=Round(Coalesce(Sum(F("price") * F("quantity")), Decimal(0)), 2)).filter(
        due__gt=5).order_by("-due").query,
    "case and subquery": lambda: Line.objects.annotate(
        size=Case(When(quantity__gt=9, then=Value("large")), default=Value("small")),
        last=Subquery(Line.objects.filter(order=OuterRef("order")).values("price")[:1])).query,
    "update": update,
    "60 operators": long_chain}


@contextmanager
def without_hooks() -> Iterator[None]:
    with ExitStack() as stack:
        for owner, name, _ in _hooks.HOOKS:
            hooked = inspect.getattr_static(owner, name)
            if hasattr(hooked, "fget"):
                patch = owner, name, property(hooked.fget.__wrapped__)
            elif callable(hooked):
                patch = owner, name, hooked.__wrapped__
            else:
                patch = hooked, "func", hooked.func.__wrapped__
            stack.enter_context(mock.patch.object(*patch))
        yield


def seconds(work: Callable[[], object]) -> float:
    work()
    start = time.process_time()
    for _ in range(CALLS):
        work()
    return (time.process_time() - start) / CALLS


def meets(target: float, label: str, work: Callable[[], object],
          baseline: Callable[[], ContextManager[object]]) -> bool:
    pairs = []
    for _ in range(ROUNDS):
        with baseline():
            base = seconds(work)
        pairs.append((base, seconds(work)))
    ratio = statistics.median(ours / base for base, ours in pairs)
    print(f"{label:<32} {min(pairs)[0] * 1e6:7.0f} us  x {ratio:.3f}  (target {target})")
    return ratio < target


def main() -> bool:
    with connection.schema_editor() as editor:
        editor.create_model(Order)
    Order.objects.create(id=1, name="a", total=1)
    print(f"Django {django.__version__}: time without us, and the ratio with us")
    results = [meets(BUILD_TARGET, f"build: {label}",
                     lambda: build().get_compiler("default").as_sql(), without_hooks)
               for label, build in QUERIES.items()]
    return all([*results, meets(GUARD_TARGET, "guard: point query", lambda: Order.objects.get(id=1),
                                lambda: mock.patch.object(connection, "execute_wrappers", []))])


if __name__ == "__main__":
    sys.exit(not main())
