"""The number systems under test, and the SQL that gives each the same work."""

from collections.abc import Iterable
from dataclasses import dataclass

from measure import Check, Contender
from targets import OURS


@dataclass(frozen=True)
class System:
    """A way to store numbers. Each has its own table, so that none pays for another's bytes."""

    table: str
    from_text: str  # SQL around {}: text to stored value
    to_text: str  # SQL around {}: stored value to "3" or "3/4", in lowest terms


ALGT = System("as_algt", "rat({})", "rat_text({})")
GMP = System("as_gmp", "gmp({})", "gmp_text({})")
TEXT = System("as_text", "{}", "gmp_text(gmp({}))")
REAL_PRICES = System("as_real", "CAST({} AS REAL)", "gmp_text(gmp(printf('%.2f', {})))")


def tables(systems: Iterable[System], count: int, **columns: str) -> list[str]:
    """Stores the same numbers in each system. A column is text made from `value`, 1 to count."""
    texts = ", ".join(f"{text} AS {name}" for name, text in columns.items())
    setup = [f"CREATE TABLE source AS SELECT {texts} FROM generate_series(1, {count})"]
    for system in dict.fromkeys(systems):
        values = ", ".join(f"{system.from_text.format(name)} AS {name}" for name in columns)
        setup.append(f"CREATE TABLE {system.table} AS SELECT {values} FROM source")
    return setup


def calls(label: str, expression: str, table: str, count: int, passes: int = 1) -> Contender:
    """Evaluates the expression on each of the table's `count` rows, `passes` times over.

    Its arguments must be columns, or SQLite would evaluate it once. count() is the cheapest
    consumer that needs every result: it only asks whether that is NULL.
    """
    source = table if passes == 1 else f"generate_series(1, {passes}) CROSS JOIN {table}"
    return Contender(label, f"SELECT count({expression}) FROM {source}", count * passes)


@dataclass(frozen=True)
class Entry:
    """An expression over the columns of one system's table."""

    system: System
    expression: str
    label: str = OURS
    passes: int = 1

    def as_scalar(self, count: int) -> Contender:
        return calls(self.label, self.expression, self.system.table, count, self.passes)

    def as_aggregate(self, count: int) -> Contender:
        query = f"SELECT {self.expression} IS NOT NULL FROM {self.system.table}"
        return Contender(self.label, query, count)

    def answer(self) -> str:
        return f"SELECT {self.system.to_text.format(self.expression)} FROM {self.system.table}"


def same_answers(entries: Iterable[Entry]) -> Check:
    return {entry.label: entry.answer() for entry in entries}
