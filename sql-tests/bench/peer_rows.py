"""Prices, large integers and large fractions, beside other ways to do the same work."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from data import COUNT, MILLION, OTHER_PRICE, PRICE, fraction, natural
from measure import Contender, Gauge, Row
from systems import ALGT, GMP, REAL_PRICES, TEXT, Entry, same_answers, tables
from targets import OURS, Target, faster, within


def sum_row(
    name: str, work: str, count: int, x: str, entries: Sequence[Entry], targets: Sequence[Target]
) -> Row:
    return Row(
        name,
        work,
        setup=tables((entry.system for entry in entries), count, x=x),
        contenders=[entry.as_aggregate(count) for entry in entries],
        checks=[same_answers(entries)],
        targets=targets,
    )


def pair_row(
    name: str,
    work: str,
    count: int,
    operands: tuple[str, str],
    entries: Sequence[Entry],
    targets: Sequence[Target],
) -> Row:
    return Row(
        name,
        work,
        setup=tables((entry.system for entry in entries), count, a=operands[0], b=operands[1]),
        contenders=[entry.as_scalar(count) for entry in entries],
        checks=[same_answers(entries)],
        targets=targets,
    )


def price_sums() -> Iterator[Row]:
    decimal = Entry(TEXT, "decimal_sum(x)", "decimal")
    entries = [
        Entry(ALGT, "rat_sum(x)"),
        decimal,
        Entry(GMP, "gmp_sum(x)", "GMP"),
        Entry(REAL_PRICES, "sum(x)", "REAL"),
    ]
    targets = [faster("decimal", 3), faster("GMP", 2), within("REAL", 1.8)]
    yield sum_row("sum-prices", "rat_sum, 1M stored prices", MILLION, PRICE, entries, targets)

    entries = [Entry(replace(ALGT, from_text="{}"), "rat_sum(x)"), decimal]
    targets = [faster("decimal", 2)]
    yield sum_row("sum-text", "rat_sum, prices as TEXT", COUNT, PRICE, entries, targets)


def price_arithmetic(operation: str) -> Row:
    return pair_row(
        f"{operation}-prices",
        f"rat_{operation}, pairs of prices",
        COUNT,
        (PRICE, OTHER_PRICE),
        [
            Entry(ALGT, f"rat_{operation}(a, b)"),
            Entry(TEXT, f"decimal_{operation}(a, b)", "decimal"),
            Entry(GMP, f"gmp_{operation}(a, b)", "GMP"),
        ],
        [faster("decimal", 2.5), faster("GMP", 1.5)],
    )


def price_order() -> Row:
    count = 250_000
    keys = [
        Entry(ALGT, "x"),
        Entry(TEXT, "x COLLATE decimal", "decimal"),
        Entry(REAL_PRICES, "x", "REAL"),
    ]
    contenders = []
    check = {}
    for key in keys:
        ordered = f"(SELECT x FROM {key.system.table} ORDER BY {key.expression})"
        # Under count() SQLite would drop the ORDER BY, and a LIMIT would bypass its sorter.
        query = f"SELECT sum(x IS NOT NULL) FROM {ordered}"
        contenders.append(Contender(key.label, query, count))
        check[key.label] = f"SELECT {key.system.to_text.format('x')} FROM {ordered}"
    return Row(
        "order-prices",
        f"ORDER BY, {count:,} prices",
        setup=tables((key.system for key in keys), count, x=PRICE),
        contenders=contenders,
        checks=[check],
        targets=[faster("decimal", 2.5), within("REAL", 1.1)],
        rounds=3,
    )


def price_bytes() -> Row:
    systems = {OURS: ALGT, "TEXT": TEXT, "GMP": GMP}
    return Row(
        "bytes-prices",
        "Mean size of a stored price",
        setup=tables(systems.values(), COUNT, x=PRICE),
        gauges=[
            Gauge(label, f"SELECT avg(length(x)) FROM {system.table}", "bytes")
            for label, system in systems.items()
        ],
        checks=[same_answers(Entry(system, "x", label) for label, system in systems.items())],
        targets=[Target(lambda figures: figures[OURS], "{} bytes", at_most=5)],
    )


def calkin_wilf_scan() -> Row:
    ours = f"SELECT sum(num), sum(den) FROM calkin_wilf(0, {MILLION - 1})"
    # Two different columns, because SQLite computes a repeated aggregate only once.
    series = f"SELECT sum(value), sum(step) FROM generate_series(1, {MILLION}, 1)"
    recursive = (
        "WITH RECURSIVE walk(num, den) AS (SELECT 1, 1 UNION ALL"
        f" SELECT den, (2 * (num / den) + 1) * den - num FROM walk LIMIT {MILLION})"
        " SELECT sum(num), sum(den) FROM walk"
    )
    queries = {OURS: ours, "generate_series": series, "a recursive CTE": recursive}
    return Row(
        "calkin-wilf-scan",
        "calkin_wilf, 1M rows, sum(num) and sum(den)",
        setup=[],
        contenders=[Contender(label, query, MILLION) for label, query in queries.items()],
        checks=[{OURS: ours, "a recursive CTE": recursive}],
        targets=[within("generate_series", 1.3), faster("a recursive CTE", 4)],
        rounds=7,
    )


def integer_sum() -> Row:
    return sum_row(
        "sum-256-bit",
        "rat_sum, 256-bit integers",
        COUNT,
        natural(256),
        [
            Entry(ALGT, "rat_sum(x)"),
            Entry(TEXT, "decimal_sum(x)", "decimal"),
            Entry(GMP, "gmp_sum(x)", "GMP"),
            Entry(GMP, "gmp_int_sum(x)", "GMP's mpz_add"),
        ],
        [faster("decimal", 3), within("GMP", 1.3), within("GMP's mpz_add")],
    )


def harmonic_sum() -> Row:
    entries = [Entry(ALGT, "rat_sum(x)"), Entry(GMP, "gmp_sum(x)", "GMP")]
    work = "rat_sum of 1/k, k to 100,000"
    row = sum_row("sum-harmonic", work, 100_000, "'1/' || value", entries, [faster("GMP", 10)])
    return replace(row, rounds=3)


def dense_product(digits: int, count: int, passes: int) -> Row:
    bits = int(digits * math.log2(10))
    entries = [
        Entry(ALGT, "algt_mul(a, b)", passes=passes),
        Entry(GMP, "gmp_int_mul(a, b)", "GMP", passes),
    ]
    targets = [within("GMP", 1.5)]
    if digits <= 1000:  # decimal_mul is quadratic
        entries.append(Entry(TEXT, "decimal_mul(a, b)", "decimal"))
        targets.append(faster("decimal", 100))
    work = f"algt_mul, {digits:,} digits"
    operands = natural(bits), natural(bits, 1)
    return pair_row(f"mul-dense-{digits}-digits", work, count, operands, entries, targets)


def model_product() -> Row:
    row = pair_row(
        "mul-model",
        "algt_mul, 1,024 bits",
        4,
        (natural(1024), natural(1024, 1)),
        [
            Entry(ALGT, "algt_mul(a, b)", passes=25_000),
            Entry(TEXT, "model_mul(a, b)", "the paper's model"),
        ],
        [faster("the paper's model", 1000)],
    )
    return replace(row, rounds=3)


def fraction_product(bits: int, count: int) -> Row:
    row = pair_row(
        f"mul-fractions-{bits}-bits",
        f"rat_mul, random fractions of {bits:,} bits a side",
        count,
        (fraction(bits), fraction(bits, 1)),
        [Entry(ALGT, "rat_mul(a, b)"), Entry(GMP, "gmp_mul(a, b)", "GMP")],
        [within("GMP", 4)],
    )
    return replace(row, rounds=3)


def running_update(bits: int, steps: int) -> Row:
    """The format's weak case: each step goes a term at a time, where GMP goes a limb at a time."""
    setup = tables([ALGT, GMP], steps, price=PRICE)
    contenders = []
    check = {}
    for label, system, add in (OURS, ALGT, "rat_add"), ("GMP", GMP, "gmp_add"):
        start = f"SELECT {system.from_text.format(fraction(bits))} AS x FROM generate_series(1, 1)"
        setup.append(f"CREATE TABLE start_{system.table} AS {start}")
        balance = (
            f"WITH RECURSIVE balance(step, x) AS (SELECT 0, x FROM start_{system.table} UNION ALL"
            f" SELECT step + 1, {add}(x, price) FROM balance"
            f" JOIN {system.table} AS prices ON prices.rowid = step + 1)"
        )
        contenders.append(Contender(label, f"{balance} SELECT count(x) FROM balance", steps))
        last = f"SELECT {system.to_text.format('x')} FROM balance WHERE step = {steps}"
        check[label] = f"{balance} {last}"
    return Row(
        f"update-{bits}-bits",
        f"A fraction of {bits:,} bits a side plus a price, row after row",
        setup=setup,
        contenders=contenders,
        checks=[check],
        targets=[within("GMP")],
        rounds=3,
    )


def peer_rows() -> Iterator[Row]:
    yield from price_sums()
    yield price_arithmetic("add")
    yield price_arithmetic("mul")
    yield price_order()
    yield price_bytes()
    yield calkin_wilf_scan()
    yield integer_sum()
    yield harmonic_sum()
    yield dense_product(1000, count=32, passes=1000)
    yield dense_product(10_000, count=32, passes=40)
    yield dense_product(100_000, count=8, passes=6)
    yield dense_product(MILLION, count=1, passes=4)
    yield model_product()
    yield fraction_product(256, count=20_000)
    yield fraction_product(4096, count=1000)
    yield fraction_product(65_536, count=16)
    yield fraction_product(MILLION, count=1)
    yield running_update(1024, steps=10_000)
    yield running_update(65_536, steps=200)
