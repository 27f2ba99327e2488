"""What the package adds to SQLAlchemy's time. Run it with the Python of build/hosts/venv.

Each figure is a ratio of the least CPU times that two setups took, in turns.
"""

import asyncio
import tempfile
import time
from contextlib import contextmanager
from functools import partial
from typing import Any, Callable, Iterator

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncSession, create_async_engine
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column
from sqlalchemy.sql.compiler import SQLCompiler

STOCK_COMPILER = dict(vars(SQLCompiler))

from sqlite_algt.sqlalchemy import Numeric, attach  # noqa: E402

PATCHED = {name: new for name, new in vars(SQLCompiler).items() if new is not STOCK_COMPILER[name]}
TURNS, CALLS = 150, 20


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


def ratio(base: Callable[[], float], other: Callable[[], float]) -> float:
    base_times, other_times = zip(*((base(), other()) for _ in range(TURNS)))
    return float(min(other_times) / min(base_times))


def timed(work: Callable[[], object]) -> float:
    start = time.process_time()
    for _ in range(CALLS):
        work()
    return time.process_time() - start


@contextmanager
def as_if_never_imported() -> Iterator[None]:
    for name in PATCHED:
        setattr(SQLCompiler, name, STOCK_COMPILER[name])
    yield
    for name in PATCHED:
        setattr(SQLCompiler, name, PATCHED[name])


def building(query: Callable[[], Any]) -> float:
    """With no cache, which in a running program spares most statements the compiler."""
    stock, attached = sa.create_engine("sqlite://"), sa.create_engine("sqlite://")
    attach(attached)

    def time_stock() -> float:
        with as_if_never_imported():
            return timed(lambda: query().compile(stock))

    return ratio(time_stock, lambda: timed(lambda: query().compile(attached)))


def point_query(engine: Any) -> None:
    with Session(engine) as session:
        session.get_one(Line, 1)


async def async_point_queries(engine: Any) -> None:
    async with AsyncSession(engine) as session:
        for _ in range(5):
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

    def compared(work: Callable[[Any], object], pair: list[Any]) -> float:
        return ratio(*(partial(timed, partial(work, each)) for each in pair))

    yield "in a new Session", compared(point_query, engines)
    yield "in an open Session", compared(lambda session: session.scalar(QUERIES["point query"]()),
                                         [Session(engine) for engine in engines])
    with asyncio.Runner() as runner:
        yield "async", compared(lambda each: runner.run(async_point_queries(each)), async_engines)
        for engine in async_engines:
            runner.run(engine.dispose())


def main() -> None:
    print(f"SQLAlchemy {sa.__version__}\nBuilding and compiling with no rational (target: 1.15)")
    for name, query in QUERIES.items():
        print(f"  {name:24}{building(query):.3f}", flush=True)
    print("A point query that the guard has seen (target: 1.05)")
    with tempfile.TemporaryDirectory() as folder:
        for name, figure in guarding(f"{folder}/shop.db"):
            print(f"  {name:24}{figure:.3f}", flush=True)


if __name__ == "__main__":
    main()
