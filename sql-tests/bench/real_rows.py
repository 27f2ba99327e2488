"""Logarithms and powers, rounded once."""

import decimal
import random
import re
import runpy
import subprocess
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from measure import Contender, InPython, Row, RowFailed
from systems import calls
from targets import OURS, faster

PYTHON, POSTGRESQL = "Python's decimal", "PostgreSQL"
POSTGRESQL_PLACES = 1000  # it computes no more of a logarithm or a power
SERVER = runpy.run_path(str(Path(__file__).parents[1] / "hosts/python/postgres.py"))

COUNTS = {2: 20_000, 6: 20_000, 10: 20_000, 30: 10_000, 1000: 20, 10_000: 1}
"""By the places, how many values are timed."""

ARGUMENTS = {
    "exp-rates": ("exp", 1, 1500, 4),
    "exp": ("exp", -500, 500, 2),
    "ln-rates": ("ln", 10_001, 11_500, 4),
    "ln": ("ln", 1, 1_000_000, 2),
}
"""The function; its least and greatest arguments, in units of their last place; their places."""


def has_postgresql() -> bool:
    try:
        SERVER["program"]("psql")
    except RuntimeError:
        return False
    return True


class InPostgreSQL(InPython):
    """Its work is another process's, and returns that server's own report of the time."""

    def seconds(self) -> float:
        report = str(self.work())
        found = re.search(r"Execution Time: (\S+) ms", report)
        if not found:
            raise RowFailed(report.strip())
        return float(found[1]) / 1000 / self.operations


def in_postgresql(table: str, aggregate: str, count: int) -> InPython:
    def explain() -> str:
        return subprocess.run(
            [SERVER["program"]("psql"), "-X", "postgres"],
            env={f"PG{name.upper()}": str(value) for name, value in SERVER["server"]().items()},
            input=f"CREATE TEMP TABLE t AS {table};"
            f" EXPLAIN (ANALYZE, TIMING OFF) SELECT {aggregate} FROM t;",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        ).stdout

    return InPostgreSQL(POSTGRESQL, explain, count)


def values_of(rows: Sequence[str]) -> str:
    return f"(VALUES ({'), ('.join(rows)})) AS v"


def one_function(name: str, places: int) -> Row:
    """Python is given one digit more than the places, and pays nothing for a database."""
    function, least, greatest, scale = ARGUMENTS[name]
    count, chance = COUNTS[places], random.Random(1)
    xs = [Decimal(chance.randint(least, greatest)).scaleb(-scale) for _ in range(count)]
    source = values_of([f"'{x}'" for x in xs])
    method = getattr(decimal.Context(places + 1), function)
    peers = [InPython(PYTHON, lambda: list(map(method, xs)), count)]
    if places <= POSTGRESQL_PLACES and has_postgresql():
        # Its result has as many places as the argument, and at least 16 digits.
        table = f"SELECT round(column1::numeric, {max(places, scale)}) AS x FROM {source}"
        peers.append(in_postgresql(table, f"count(round({function}(x), {places}))", count))
    shown = min(places, 30)
    expected = getattr(decimal.Context(shown + 20), function)(xs[0])
    call = f"rat_{function}(x, {places})"
    return Row(
        f"real-{name}-{places}",
        f"`{call}`, x from {Decimal(least).scaleb(-scale)} to {Decimal(greatest).scaleb(-scale)}",
        setup=[f"CREATE TABLE t AS SELECT rat(column1) AS x FROM {source}"],
        contenders=[calls(OURS, call, "t", count)],
        in_python=peers,
        checks=[{OURS: f"SELECT rat_decimal({call}, {shown}) FROM t LIMIT 1",
                 PYTHON: f"SELECT '{expected:.{shown}f}'"}],
        targets=[faster(peer.label, 1 if peer.label == PYTHON and places <= 30 else None)
                 for peer in peers],
        rounds=5 if places <= 1000 else 1,
    )


def present_value(count: int = 20_000) -> Row:
    chance = random.Random(1)
    flows = [(Decimal(chance.randint(-10**6, 10**7)).scaleb(-2), chance.randrange(3650))
             for _ in range(count)]
    source = values_of([f"'{amount}', {day}" for amount, day in flows])
    ours = "rat_sum('round(a / 1.09^(b / 365), 10)', amount, day)"
    real = "sum(real_amount / pow(1.09, day / 365.0))"

    def with_decimal() -> Decimal:
        rate, place = Decimal("1.09"), Decimal("1e-10")
        with decimal.localcontext(decimal.Context(20)):
            return sum(((amount / rate ** (Decimal(day) / 365)).quantize(place)
                        for amount, day in flows), Decimal(0))

    peers = [InPython(PYTHON, with_decimal, count)]
    if has_postgresql():
        table = f"SELECT column1::numeric AS amount, column2 AS day FROM {source}"
        peers.append(in_postgresql(table, "sum(round(amount / 1.09^(day / 365.0), 10))", count))
    return Row(
        "real-present-value",
        f"`{ours}`, {count:,} payments over ten years",
        setup=["CREATE TABLE t AS SELECT rat(column1) AS amount, column1 + 0.0 AS real_amount,"
               f" column2 AS day FROM {source}"],
        contenders=[Contender(OURS, f"SELECT {ours} IS NOT NULL FROM t", count),
                    Contender("REAL", f"SELECT {real} FROM t", count)],
        in_python=peers,
        checks=[{OURS: f"SELECT rat_decimal({ours}, 2) FROM t",
                 "REAL": f"SELECT printf('%.2f', {real}) FROM t"}],
        targets=[faster(peer.label) for peer in peers],
        rounds=3,
    )


def real_rows() -> Iterator[Row]:
    for name in ARGUMENTS:
        for places in COUNTS:
            if places <= 30 or name in ("exp", "ln"):
                yield one_function(name, places)
    yield present_value()
