"""How time and space grow with size.

No peer holds towers or Calkin-Wilf indexes, so those answers are checked by identities.
"""

from collections.abc import Iterator

from data import MILLION, PRICE, fraction, natural
from measure import Check, Gauge, Row
from systems import calls
from targets import OURS, Target, linear, subquadratic, within

TOWER_PAIRS = 16
TOWER_HEIGHTS = (10, 25, 50, 100, 200)
TOWER_OPERATIONS = ("add", "mul", "cmp")


def identity(table: str, left: str, right: str) -> Check:
    """Both sides have the same bytes on every row."""
    return {side: f"SELECT quote({side}) FROM {table}" for side in (left, right)}


def fraction_growth() -> Row:
    counts = {65_536: 16, MILLION: 1}
    setup, contenders, checks = [], [], []
    for bits, count in counts.items():
        table = f"pairs_{bits}"
        setup.append(
            f"CREATE TABLE {table} AS SELECT rat(x) AS a, rat(y) AS b, x, y FROM (SELECT"
            f" {fraction(bits)} AS x, {fraction(bits, 1)} AS y FROM generate_series(1, {count}))"
        )
        contenders.append(calls(f"{bits:,} bits", "rat_mul(a, b)", table, count))
        checks.append(
            identity(table, "rat_text(rat_mul(a, b))", "gmp_text(gmp_mul(gmp(x), gmp(y)))")
        )
    return Row(
        "mul-fractions-growth",
        "rat_mul, random fractions, by size",
        setup=setup,
        contenders=contenders,
        checks=checks,
        targets=[subquadratic({f"{bits:,} bits": bits for bits in counts})],
        rounds=2,
    )


def calkin_wilf_growth(direction: str, argument: str) -> Row:
    sizes = {f"{bits:,} bits": bits for bits in (1000, 32_000, MILLION)}
    setup, contenders, checks = [], [], []
    for label, bits in sizes.items():
        # As many distinct bits at each size, or the branch predictor would learn the small ones.
        table, count = f"indexes_{bits}", 4 * MILLION // bits
        setup.append(
            f"CREATE TABLE {table} AS SELECT n, cw_decode(n) AS q"
            f" FROM (SELECT algt({natural(bits)}) AS n FROM generate_series(1, {count}))"
        )
        contenders.append(calls(label, f"cw_{direction}({argument})", table, count))
        checks.append(identity(table, "cw_encode(q)", "n"))
    return Row(
        f"cw-{direction}",
        f"cw_{direction}, by size of the index",
        setup=setup,
        contenders=contenders,
        checks=checks,
        targets=[linear(sizes, "time per bit")],
    )


def towers(height: int) -> str:
    """A table of pairs 2^2^...^k and 2^2^...^(k+1), each `height` numbers high.

    They differ only at the very top, so that no operation can stop early.
    """
    return (
        f"CREATE TABLE towers_{height} AS WITH RECURSIVE pair(height, a, b) AS ("
        f"SELECT 1, algt(value + 1), algt(value + 2) FROM generate_series(1, {TOWER_PAIRS})"
        " UNION ALL SELECT height + 1, algt_exp2(a), algt_exp2(b) FROM pair"
        f" WHERE height < {height}) SELECT a, b FROM pair WHERE height = {height}"
    )


def tower_identity(operation: str, height: int) -> Check:
    left, right = {
        "add": ("algt_sub(algt_add(a, b), b)", "a"),
        "mul": ("algt_mul(a, b)", "algt_exp2(algt_add(algt_log2(a), algt_log2(b)))"),
        "cmp": ("algt_cmp(a, b)", "-1"),
    }[operation]
    return identity(f"towers_{height}", left, right)


def tower_against_word(operation: str) -> Row:
    call = f"algt_{operation}(a, b)"
    words = (
        f"CREATE TABLE words AS SELECT algt({natural(31)}) AS a, algt({natural(31, 1)}) AS b"
        f" FROM generate_series(1, {TOWER_PAIRS})"
    )
    return Row(
        f"tower-{operation}-word",
        f"algt_{operation}, towers of height 10",
        setup=[towers(10), words],
        contenders=[
            calls(OURS, call, "towers_10", TOWER_PAIRS, passes=2000),
            calls("a word-sized call", call, "words", TOWER_PAIRS, passes=20_000),
        ],
        checks=[tower_identity(operation, 10)],
        targets=[within("a word-sized call", 20)],
    )


def tower_growth(operation: str) -> Row:
    sizes = {f"height {height}": height for height in TOWER_HEIGHTS}
    call = f"algt_{operation}(a, b)"
    return Row(
        f"tower-{operation}-growth",
        f"algt_{operation}, towers by height",
        setup=[towers(height) for height in TOWER_HEIGHTS],
        contenders=[
            calls(label, call, f"towers_{height}", TOWER_PAIRS, passes=5000 // height)
            for label, height in sizes.items()
        ],
        checks=[tower_identity(operation, height) for height in TOWER_HEIGHTS],
        targets=[linear(sizes, "time per level")],
    )


def tower_bytes() -> Row:
    sizes = {f"height {height}": height for height in TOWER_HEIGHTS}
    return Row(
        "tower-bytes",
        "Mean size of a stored tower, by height",
        setup=[towers(height) for height in TOWER_HEIGHTS],
        gauges=[
            Gauge(label, f"SELECT avg(length(a)) FROM towers_{height}", "bytes")
            for label, height in sizes.items()
        ],
        checks=[tower_identity("cmp", height) for height in TOWER_HEIGHTS],
        targets=[linear(sizes, "bytes per level")],
    )


def memory_row(name: str, work: str, query: str, expected: str) -> Row:
    """Runs a query twice, with {rows} for its length, on rows that are never stored."""
    lengths = {"300,000 rows": 300_000, "3M rows": 3 * MILLION}
    setup = ["CREATE TABLE runs(length, answer, peak)"]
    for rows in lengths.values():
        setup.append(f"INSERT INTO runs VALUES ({rows}, ({query.format(rows=rows)}), NULL)")
        setup.append(f"UPDATE runs SET peak = peak_megabytes() WHERE length = {rows}")
    longest = max(lengths.values())
    answer = f"SELECT answer FROM runs WHERE length = {longest}"
    return Row(
        name,
        work,
        setup=setup,
        gauges=[
            Gauge(label, f"SELECT peak FROM runs WHERE length = {rows}", "MB")
            for label, rows in lengths.items()
        ],
        checks=[{OURS: answer, "expected": expected.format(rows=longest)}],
        targets=[Target(lambda f: f["3M rows"] - f["300,000 rows"], "{} MB more", at_most=1)],
    )


def growth_rows() -> Iterator[Row]:
    yield fraction_growth()
    yield calkin_wilf_growth("encode", "q")
    yield calkin_wilf_growth("decode", "n")
    yield from map(tower_against_word, TOWER_OPERATIONS)
    yield from map(tower_growth, TOWER_OPERATIONS)
    yield tower_bytes()
    yield memory_row(
        "memory-sum",
        "Peak memory, rat_sum of prices",
        f"SELECT rat_text(rat_sum({PRICE})) FROM generate_series(1, {{rows}})",
        f"SELECT gmp_text(gmp(decimal_sum({PRICE}))) FROM generate_series(1, {{rows}})",
    )
    yield memory_row(
        "memory-calkin-wilf",
        "Peak memory, calkin_wilf's fraction and value",
        "SELECT count(fraction) + count(value) FROM calkin_wilf(1, {rows})",
        "SELECT 2 * {rows}",
    )
