"""What the package adds to SQLAlchemy's time. Run it with the Python of build/hosts/venv.

Two setups take turns, and each figure is the median ratio of their CPU times. Each has a process
of its own, since CPython tunes shared code for the classes that it met first.
"""

import asyncio
import os
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from multiprocessing.util import Finalize
from statistics import median
from typing import Any, Callable

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncSession, create_async_engine
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column

from sqlite_algt.sqlalchemy import Numeric, attach
from sqlite_algt.sqlalchemy._patches import unpatched

TURNS = 100


class Base(DeclarativeBase):
    pass


class Line(Base):
    __tablename__ = "line"
    id: Mapped[int] = mapped_column(primary_key=True)
    batch: Mapped[int]
    quantity: Mapped[int]
    name: Mapped[str]
    price = mapped_column(Numeric(10, 2), deferred=True)


WIDE = sa.Table("wide", Base.metadata, *(sa.Column(f"c{i}", sa.Integer) for i in range(100)))


def report() -> Any:
    totals = (sa.select(Line.batch, sa.func.sum(Line.quantity * 2 + 1).label("total"))
              .where(Line.name.like("a%"), Line.id.in_([1, 2])).group_by(Line.batch).subquery())
    size = sa.case((totals.c.total > 10, "large"), else_="small")
    return (sa.select(Line.name, size, sa.func.rank().over(order_by=totals.c.total.desc()))
            .join(totals, totals.c.batch == Line.batch).order_by(Line.name).limit(10))


QUERIES: dict[str, Callable[[], Any]] = {
    "point query": lambda: sa.select(Line).where(Line.id == 1),
    "report": report,
    "100 columns": lambda: sa.select(WIDE),
    "30 conditions": lambda: sa.select(WIDE.c.c0).where(*(c + 1 > 5 for c in WIDE.c[:30])),
    "union": lambda: sa.union(*(sa.select(Line.id, Line.name).where(Line.id > n) for n in (1, 2))),
    "insert of 20 rows": lambda: sa.insert(Line).values([{"batch": 1, "name": "a"}] * 20),
    "insert": lambda: sa.insert(Line).values(batch=1, quantity=2, name="a"),
    "update": lambda: sa.update(Line).where(Line.id == 1).values(quantity=Line.quantity + 1)}


@cache
def building(name: str, setup: str) -> Callable[[], object]:
    """With no cache, which in a running program spares most statements the compiler."""
    engine = sa.create_engine("sqlite://")
    if setup == "stock":
        engine.dialect.statement_compiler = unpatched(engine.dialect.statement_compiler)
    elif setup == "attached":
        attach(engine)
    return lambda: QUERIES[name]().compile(engine)


@cache
def running(name: str, path: str, guard: Any) -> Callable[[], object]:
    engine = sa.create_engine(f"sqlite:///{path}")
    async_engine = create_async_engine(f"sqlite+aiosqlite:///{path}", poolclass=sa.NullPool)
    attach(engine, guard=guard)
    attach(async_engine, guard=guard)
    query, session = QUERIES["point query"], Session(engine)

    def in_new_session() -> None:
        with Session(engine) as session:
            session.get_one(Line, 1)

    if name == "async":
        runner, async_session = asyncio.Runner(), AsyncSession(async_engine)
        Finalize(None, lambda: runner.run(async_session.close()), exitpriority=0)  # ends its thread
        return lambda: runner.run(async_session.scalar(query()))
    return in_new_session if name == "in a new Session" else lambda: session.scalar(query())


def timed(depth: int, calls: int, make: Callable[..., Callable[[], object]], *words: Any) -> float:
    """CPython is slower at some depths of its stack, where it keeps allocating more of it."""
    if depth:
        return timed(depth - 1, calls, make, *words)
    work = make(*words)
    work()
    start = time.process_time()
    for _ in range(calls):
        work()
    return time.process_time() - start


def ratio(calls: int, make: Callable[..., Any], words: list[str], setups: list[Any]) -> str:
    """Of the second setup to the first."""
    with ProcessPoolExecutor(1) as first, ProcessPoolExecutor(1) as second:
        turns = [[process.submit(timed, turn, calls, make, *words, setup).result()
                  for process, setup in zip((first, second), setups)] for turn in range(TURNS)]
    return f"{median(other / base for base, other in turns):.3f}"


def main() -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})  # cores differ in their load
    print(f"SQLAlchemy {sa.__version__}")
    print("Building and compiling with no rational, attached and not (target: 1.15)")
    for name in QUERIES:
        print(f"  {name:23}", *(ratio(5, building, [name], ["stock", setup])
                                for setup in ("attached", "unattached")), flush=True)
    print("A point query that the guard has seen (target: 1.05)")
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/shop.db"
        with sa.create_engine(f"sqlite:///{path}", poolclass=sa.NullPool).begin() as connection:
            Base.metadata.create_all(connection)
            connection.execute(QUERIES["insert"]())
        for name in ("in a new Session", "in an open Session", "async"):
            print(f"  {name:23}", ratio(30, running, [name, path], [None, "raise"]), flush=True)


if __name__ == "__main__":
    main()
