"""What the package adds to SQLAlchemy's time. Run it with the Python of build/hosts/venv.

Two setups take turns, and each figure is the median ratio of their CPU times.
"""

import asyncio
import tempfile
import time
from functools import partial
from statistics import median
from typing import Any, Callable, Iterator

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
    "insert": lambda: sa.insert(Line).values(batch=1, quantity=2, name="a"),
    "update": lambda: sa.update(Line).where(Line.id == 1).values(quantity=Line.quantity + 1)}


def timed(work: Callable[[], object], calls: int) -> float:
    work()  # the other setup has just had the processor's caches
    start = time.process_time()
    for _ in range(calls):
        work()
    return time.process_time() - start


def ratio(work: Callable[[Any], object], base: object, other: object, calls: int) -> float:
    return median(timed(partial(work, other), calls) / timed(partial(work, base), calls)
                  for _ in range(TURNS))


def building(query: Callable[[], Any]) -> Iterator[float]:
    """With no cache, which in a running program spares most statements the compiler."""
    stock, attached, unattached = (sa.create_engine("sqlite://") for _ in range(3))
    stock.dialect.statement_compiler = unpatched(stock.dialect.statement_compiler)
    attach(attached)
    for engine in (attached, unattached):
        yield ratio(lambda each: query().compile(each), stock, engine, calls=3)


def point_query(engine: Any) -> None:
    with Session(engine) as session:
        session.get_one(Line, 1)


async def async_point_queries(engine: Any) -> None:
    async with AsyncSession(engine) as session:
        for _ in range(10):
            await session.scalar(QUERIES["point query"]())


def guarding(path: str) -> Iterator[tuple[str, float]]:
    engines = [sa.create_engine(f"sqlite:///{path}") for _ in range(2)]
    async_engines = [create_async_engine(f"sqlite+aiosqlite:///{path}") for _ in range(2)]
    for off, on in (engines, async_engines):
        attach(off, guard=None)
        attach(on, guard="raise")
    with engines[0].begin() as connection:
        Base.metadata.create_all(connection)
        connection.execute(QUERIES["insert"]())

    yield "in a new Session", ratio(point_query, engines[0], engines[1], calls=20)
    yield "in an open Session", ratio(lambda session: session.scalar(QUERIES["point query"]()),
                                      Session(engines[0]), Session(engines[1]), calls=20)
    with asyncio.Runner() as runner:
        yield "async", ratio(lambda engine: runner.run(async_point_queries(engine)),
                             async_engines[0], async_engines[1], calls=1)
        for engine in async_engines:
            runner.run(engine.dispose())


def main() -> None:
    print(f"SQLAlchemy {sa.__version__}")
    print("Building and compiling with no rational, attached and not (target: 1.15)")
    for name, query in QUERIES.items():
        print(f"  {name:23}", *(f"{figure:.3f}" for figure in building(query)), flush=True)
    print("A point query that the guard has seen (target: 1.05)")
    with tempfile.TemporaryDirectory() as folder:
        for name, figure in guarding(f"{folder}/shop.db"):
            print(f"  {name:24}{figure:.3f}", flush=True)


if __name__ == "__main__":
    main()
