"""The checker, on a statement that passes, against preparing that statement."""

from collections.abc import Iterator

from measure import Contender, Row
from targets import OURS, within

SETUP = [
    "CREATE TABLE line(id INTEGER PRIMARY KEY, price RATIONAL, quantity INTEGER, note TEXT)",
    "CREATE TABLE untyped(id INTEGER PRIMARY KEY, price, quantity, note)",
    "INSERT INTO untyped SELECT value, rat(value), value, 'a' FROM generate_series(1, 100000)",
]


def report(columns: int) -> str:
    totals = ", ".join(f"rat_sum(CASE WHEN a.quantity > {i} THEN rat_mul(a.price, b.quantity) END)"
                       for i in range(columns))
    return (f"SELECT a.note, {totals} FROM line a LEFT JOIN line b ON b.id = a.quantity "
            "WHERE a.price > ? GROUP BY a.note HAVING max(a.price) > rat(5) ORDER BY 2 LIMIT 10")


def checked(name: str, work: str, sql: str, count: int) -> Row:
    """The text differs in each row, so that SQLite cannot take it for a constant."""
    text = f"'{sql} -- ' || n.value"
    rows = f"generate_series(1, {count}) n"
    return Row(
        f"check-{name}",
        f"`rat_check` of {work}",
        setup=SETUP,
        contenders=[
            Contender(OURS, f"SELECT count(*) FROM {rows}, rat_check({text}, 'blob')", count),
            Contender("a prepare", f"SELECT count(prepares({text})) FROM {rows}", count)],
        checks=[{OURS: f"SELECT count(*) FROM rat_check('{sql}', 'blob')", "none": "SELECT 0"}],
        targets=[within("a prepare", 10)],
    )


def check_rows() -> Iterator[Row]:
    yield checked("point", "a point query", "SELECT * FROM line WHERE price = ?", 5000)
    yield checked("update", "an UPDATE of untyped columns",
                  "UPDATE untyped SET price = ?, note = 1 WHERE quantity = 2", 5000)
    yield checked("report", "a join with 50 totals", report(50), 200)
    yield checked("large", "a join with 500 totals", report(500), 20)
