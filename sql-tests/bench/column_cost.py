"""Bulk reads and writes of our decimal columns, against those of the frameworks' own types.

Each figure is the median ratio of CPU times, over alternating rounds. A table has one decimal
column, whose values are random in all their digits. The guard is on for ours. In SQLAlchemy the
other side has an engine that is not attached. It fails if a ratio misses its target.
"""

import gc
import random
import sys
import time
import warnings
from decimal import Decimal
from statistics import median
from typing import Any, Callable

import django
import sqlalchemy as sa
from django.conf import settings
from django.db import connection, models
from sqlalchemy import orm

from sqlite_algt.django import DecimalField
from sqlite_algt.sqlalchemy import Numeric, attach

ROUNDS = 15
ROWS = int(sys.argv[1]) if len(sys.argv) > 1 else 10_000
SIZES = [(10, 2, 1.5), (16, 8, 2), (28, 18, 2)]  # digits, places and the target

Work = dict[str, Callable[[], object]]
Side = tuple[Work, Work, Callable[[], object]]  # the writes, the reads, and how to empty the table


def django_side(is_ours: bool, digits: int, places: int, values: list[Decimal]) -> Side:
    field = (DecimalField if is_ours else models.DecimalField)(max_digits=digits,
                                                               decimal_places=places)
    model: Any = type(f"Item{is_ours}{places}", (models.Model,), {
        "__module__": __name__, "x": field, "Meta": type("Meta", (), {"app_label": "bench"})})
    with connection.schema_editor() as editor:
        editor.create_model(model)
    rows = model.objects
    return ({"bulk_create": lambda: rows.bulk_create([model(x=x) for x in values])},
            {"values_list": lambda: list(rows.values_list("x", flat=True)),
             "instances": lambda: list(rows.all())}, lambda: rows.all().delete())


def sqlalchemy_side(is_ours: bool, digits: int, places: int, values: list[Decimal]) -> Side:
    table = sa.Table("item", sa.MetaData(), sa.Column("id", sa.Integer, primary_key=True),
                     sa.Column("x", (Numeric if is_ours else sa.Numeric)(digits, places)))
    model = type("Item", (), {})
    orm.registry().map_imperatively(model, table)
    engine = sa.create_engine("sqlite://")
    if is_ours:
        attach(engine)
    table.create(db := engine.connect())
    rows = [{"x": x} for x in values]
    return ({"Core insert": lambda: db.execute(table.insert(), rows),
             "ORM insert": lambda: orm.Session(db).execute(sa.insert(model), rows)},
            {"Core select": lambda: db.execute(sa.select(table.c.x)).all(),
             "instances": lambda: orm.Session(db).scalars(sa.select(model)).all()},
            lambda: db.execute(table.delete()))


def seconds(work: Callable[[], object]) -> float:
    gc.collect()
    start = time.process_time()
    work()
    return time.process_time() - start


def one_round(side: Side) -> dict[str, float]:
    writes, reads, empty = side
    times = {}
    for name, write in writes.items():
        empty()
        times[name] = seconds(write)
    return {**times, **{name: seconds(read) for name, read in reads.items()}}


def main() -> bool:
    warnings.simplefilter("ignore", sa.exc.SAWarning)  # that its own Numeric is a float here
    settings.configure(DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3",
                                              "NAME": ":memory:"}})
    django.setup()
    print(f"{ROWS:,} rows: the framework's time for a row, and our ratio to it")
    chance, has_met = random.Random(1), True
    for label, make_side in ("Django", django_side), ("SQLAlchemy", sqlalchemy_side):
        for digits, places, target in SIZES:
            # Django's own field fails to read a value that its float has rounded up to 10^digits.
            values = [Decimal(f"{chance.randrange(9 * 10**(digits - 1))}e-{places}")
                      for _ in range(ROWS)]
            sides = [make_side(is_ours, digits, places, values) for is_ours in (False, True)]
            rounds = [list(map(one_round, sides)) for _ in range(ROUNDS)]
            for name in rounds[0][0]:
                ratio = median(ours[name] / theirs[name] for theirs, ours in rounds)
                base = min(theirs[name] for theirs, _ in rounds) / ROWS
                print(f"{label:10} {places:2} places  {name:12} {base * 1e6:5.1f} us  x {ratio:.2f}"
                      f"  (target {target})", flush=True)
                has_met &= ratio <= target
    return has_met


if __name__ == "__main__":
    sys.exit(not main())
