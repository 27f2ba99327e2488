"""A long fraction and a short one, and balances that are carried exactly from row to row.

To set the rows at 65,536 bits against another build, give compare.py the word long-65536.
"""

import random
from collections.abc import Iterator
from fractions import Fraction

from data import fraction
from measure import Contender, InPython, Row
from systems import calls
from targets import OURS, Figures, Target, within

PYTHON = "Python's Fraction"
TOTAL_BITS = 2_000_000  # in the values of each size, so that no one value's branches are learned
SIZES = (1000, 32_000, 1_000_000)

CALLS = {
    "add": "rat_add({}, 19.99)",
    "sub": "rat_sub(19.99, {})",
    "mul": "rat_mul({}, 1.0525)",
    "div": "rat_div({}, 1.0525)",
    "formula": "rat_eval('a * (1 + b / 365) - c', {}, 0.0525, 19.99)",
    "round": "rat_round({}, 2)",
    "decimal": "rat_decimal({}, 2)",
    "real": "rat_real({})",
}


def table_of(bits: int, count: int) -> str:
    return (f"CREATE TABLE x{bits} AS SELECT rat({fraction(bits)}) AS x"
            f" FROM generate_series(1, {count})")


def same_as_from_text(call: str, bits: int) -> dict[str, str]:
    """Text is read as a numerator and denominator, and so takes the general path."""
    return {label: f"SELECT hex({call.format(x)}) FROM x{bits} LIMIT 3"
            for label, x in ((OURS, "x"), ("from text", "rat_text(x)"))}


def at_one_size(name: str, call: str, bits: int = 65_536) -> Row:
    count = TOTAL_BITS // bits
    return Row(
        f"long-{bits}-{name}",
        f"`{call.format('x')}`, {bits:,} bits a side",
        setup=[table_of(bits, count)],
        contenders=[calls(OURS, call.format("x"), f"x{bits}", count)],
        checks=[same_as_from_text(call, bits)],
        targets=[],
        rounds=3,
    )


def running_at_one_size(name: str, bits: int = 65_536, count: int = 200) -> Row:
    values = (f"SELECT x FROM x{bits} UNION ALL"
              f" SELECT 1 + value / 64.0 FROM generate_series(1, {count})")
    totals = f"SELECT {name}(x) OVER (ROWS UNBOUNDED PRECEDING) AS total FROM t"
    return Row(
        f"long-{bits}-running-{name[4:]}",
        f"A row of a running {name} that has {bits:,} bits a side",
        setup=[table_of(bits, 1), f"CREATE TABLE t AS {values}"],
        contenders=[Contender(OURS, f"SELECT count(total) FROM ({totals})", count)],
        checks=[{OURS: f"SELECT hex(total) FROM ({totals}) LIMIT 1 OFFSET {count}",
                 "one total": f"SELECT hex({name}(x)) FROM t"}],
        targets=[],
        rounds=2,
    )


def by_size(name: str, call: str) -> Row:
    labels = {f"{bits:,} bits": bits for bits in SIZES}

    def rise(figures: Figures) -> float:
        per_bit = [figures[label] / bits for label, bits in labels.items()]
        return max(after / before for i, before in enumerate(per_bit) for after in per_bit[i + 1:])

    def spread(figures: Figures) -> float:
        per_bit = [figures[label] / bits for label, bits in labels.items()]
        return max(per_bit) / min(per_bit)

    return Row(
        f"long-sizes-{name}",
        f"`{call.format('x')}`, by the bits a side",
        setup=[table_of(bits, TOTAL_BITS // bits) for bits in SIZES],
        contenders=[calls(label, call.format("x"), f"x{bits}", TOTAL_BITS // bits, passes=4)
                    for label, bits in labels.items()],
        checks=[same_as_from_text(call, SIZES[1])],
        targets=[Target(rise, "time per bit rises at most {}x with size", at_most=1.5),
                 Target(spread, "and differs by {}x", at_most=1.5)],
        rounds=3,
    )


def daily_interest(years: int) -> Row:
    days = 365 * years
    balances = (
        "WITH RECURSIVE balance(day, x) AS (SELECT 0, rat(1000) UNION ALL SELECT day + 1,"
        f" rat_eval('a * (1 + b / 365)', x, 0.05) FROM balance WHERE day < {days})"
    )

    def in_python() -> Fraction:
        balance, rate = Fraction(1000), Fraction("0.05")
        for _ in range(days):
            balance = balance * (1 + rate / 365)
        return balance

    return Row(
        f"long-interest-{years}-years",
        f"A day's interest at 5%, carried exactly for {years} years",
        setup=[],
        contenders=[Contender(OURS, f"{balances} SELECT count(x) FROM balance", days)],
        in_python=[InPython(PYTHON, in_python, days)],
        checks=[{OURS: f"{balances} SELECT hex(x) FROM balance WHERE day = {days}",
                 "a power": f"SELECT hex(rat_mul(1000, rat_pow('7301/7300', {days})))"}],
        targets=[within(PYTHON, 8)],
        rounds=2,
    )


def converted_total(count: int = 12_000) -> Row:
    chance = random.Random(1)
    rows = [(chance.randrange(10**6), chance.randrange(8000, 16_000)) for _ in range(count)]
    exact = [(Fraction(cents, 100), Fraction(rate, 10_000)) for cents, rate in rows]
    totals = "SELECT rat_sum('a / b', amount, rate) OVER (ROWS UNBOUNDED PRECEDING) AS total FROM t"

    def in_python() -> Fraction:
        total = Fraction(0)
        for amount, rate in exact:
            total += amount / rate
        return total

    return Row(
        "long-running-total",
        f"A running total of `a / b` over {count:,} exchange rates from 0.8000 to 1.6000",
        setup=["CREATE TABLE t AS SELECT rat(column1, 100) AS amount, rat(column2, 10000) AS rate"
               f" FROM (VALUES {', '.join(map(str, rows))})"],
        contenders=[Contender(OURS, f"SELECT count(total) FROM ({totals})", count)],
        in_python=[InPython(PYTHON, in_python, count)],
        checks=[{OURS: f"SELECT hex(total) FROM ({totals}) LIMIT 1 OFFSET {count - 1}",
                 "one total": "SELECT hex(rat_sum('a / b', amount, rate)) FROM t"}],
        targets=[within(PYTHON, 2)],
        rounds=2,
    )


def long_rows() -> Iterator[Row]:
    for name, call in CALLS.items():
        yield at_one_size(name, call)
    yield running_at_one_size("rat_sum")
    yield running_at_one_size("rat_product")
    for name in "add", "mul", "formula", "decimal":
        yield by_size(name, CALLS[name])
    yield daily_interest(10)
    yield daily_interest(30)
    yield converted_total()
