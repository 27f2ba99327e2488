"""What the guard adds to a point query through Python's sqlite3. It needs the installed package."""

import sqlite3
import tempfile
from collections.abc import Callable
from contextlib import closing
from itertools import count
from pathlib import Path
from time import process_time

import sqlite_algt

QUERY = "SELECT name, price FROM item WHERE id = ?"
ROUNDS, CALLS = 9, 2000

Work = Callable[[sqlite3.Connection], object]


def seconds(db: sqlite3.Connection, work: Work) -> float:
    start = process_time()
    for _ in range(CALLS):
        work(db)
    return (process_time() - start) / CALLS


def compare(label: str, path: str, work: Work, target: float) -> None:
    with closing(sqlite3.connect(path)) as bare, closing(sqlite_algt.connect(path)) as guarded:
        sqlite_algt.load(bare)
        for db in (bare, guarded):
            db.executescript("""
                CREATE TABLE IF NOT EXISTS item(id INTEGER PRIMARY KEY, name, price RATIONAL BLOB);
                REPLACE INTO item SELECT n, 'item ' || n, value FROM rat_series(0, 99, '0.01')""")
        rounds = [(seconds(bare, work), seconds(guarded, work)) for _ in range(ROUNDS)]
    plain, checked = map(min, zip(*rounds))
    print(f"| {label} | bare: {plain * 1e6:.2f} us; guarded: {checked * 1e6:.2f} us "
          f"| {checked / plain:.2f}x the time (at most {target:g}) |")


def main() -> None:
    serial = count()
    with tempfile.TemporaryDirectory() as folder:
        for place, path in [("in memory", ":memory:"), ("in a file", str(Path(folder, "shop.db")))]:
            compare(f"Python, a statement already seen, {place}", path,
                    lambda db: db.execute(QUERY, (7,)).fetchone(), 2)
            compare(f"Python, a new statement, {place}", path,
                    lambda db: db.execute(f"{QUERY} -- {next(serial)}", (7,)).fetchone(), 11)


if __name__ == "__main__":
    main()
