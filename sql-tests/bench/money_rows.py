"""Statistics, rounded powers and the bits of giants."""

from collections.abc import Iterator

from data import MILLION, PRICE, natural
from measure import Check, Contender, Row
from systems import calls
from targets import OURS, linear, subquadratic, within

MEDIAN_COLUMNS = {
    "prices": ("1M prices", f"rat({PRICE})"),
    "rising": ("1M prices that are in order", "rat(value, 100)"),
    "long": ("1M 256-bit numbers", f"rat({natural(256)})"),
}

SERIES = {
    "prices": f"rat({PRICE})",
    "cancelling": "rat(1 - value % 2 * 2, (value + 1) / 2)",
    "telescoping": "rat(1, value * (value + 1))",
    "denominators": "rat(value % 1009, 1 + value * value % 997)",
}
SERIES_ROWS = {"1x": 10_000, "10x": 100_000}

STATISTICS = {
    "variance": "rat_var_pop(x)",
    "median": "rat_median(x)",
    "percentile": "rat_percentile(x, 95)",
}

POWERS = {
    "1.05^(1/12)": ("1.05", "1/12"),
    "1.07^(1/365)": ("1.07", "1/365"),
    "1.2345^0.3712345": ("1.2345", "0.3712345"),
    "1e6^(365.25/1234)": ("1e6", "36525/123400"),
}


def by_definition(statistic: str, source: str, count: int) -> str:
    """The statistic of `count` values, from a mean or a sort."""
    if statistic == "variance":
        # Distances from a long mean would each be as long, so this takes the mean square instead.
        return (
            "SELECT rat_text(rat_sub(rat_avg(rat_mul(x, x)), rat_pow(rat_avg(x), 2)))"
            f" FROM {source}"
        )
    rank, share = divmod((count - 1) * (50 if statistic == "median" else 95), 100)
    return (
        f"SELECT rat_text(rat_add(min(x), rat_mul(rat_sub(max(x), min(x)), '{share}/100')))"
        f" FROM (SELECT x FROM {source} ORDER BY x LIMIT 2 OFFSET {rank})"
    )


def agrees(statistic: str, query: str, source: str, count: int) -> Check:
    return {OURS: query, "the definition": by_definition(statistic, source, count)}


def median_against_sorting(name: str) -> Row:
    work, x = MEDIAN_COLUMNS[name]
    median = "SELECT rat_text(rat_median(x)) FROM t"
    # Under count() SQLite would drop the ORDER BY, and a LIMIT would bypass its sorter.
    ordered = "SELECT sum(x IS NOT NULL) FROM (SELECT x FROM t ORDER BY x)"
    return Row(
        f"median-{name}",
        f"rat_median, {work}",
        setup=[f"CREATE TABLE t AS SELECT {x} AS x FROM generate_series(1, {MILLION})"],
        contenders=[Contender(OURS, median, MILLION), Contender("ORDER BY", ordered, MILLION)],
        checks=[agrees("median", median, "t", MILLION)],
        targets=[within("ORDER BY", 1)],
        rounds=3,
    )


def statistic_growth(statistic: str, series: str, sliding: bool) -> Row:
    """A rank's frame grows with the rows. A variance's does not, since its answer would too."""
    call = STATISTICS[statistic]
    setup, contenders, checks = [], [], []
    for label, count in SERIES_ROWS.items():
        table = source = f"t_{count}"
        setup.append(
            f"CREATE TABLE {table} AS SELECT value AS id, {SERIES[series]} AS x"
            f" FROM generate_series(1, {count})"
        )
        query, frame = f"SELECT {call} AS answer, max(id) AS id FROM {table}", count
        if sliding:
            frame = 10 if statistic == "variance" else count // 10
            query = f"SELECT {call} OVER (ROWS {frame - 1} PRECEDING) AS answer, id FROM {table}"
            source = f"(SELECT x FROM {table} WHERE id > {count - frame})"
        contenders.append(Contender(label, f"SELECT count(answer) FROM ({query})"))
        last = f"SELECT rat_text(answer) FROM ({query}) WHERE id = {count}"
        checks.append(agrees(statistic, last, source, frame))
    answer_grows = statistic == "variance" and series in ("cancelling", "telescoping")
    return Row(
        f"{statistic}-{'window' if sliding else 'total'}-{series}",
        f"{call}{' over a sliding frame' * sliding}, {series}, 10,000 and 100,000 rows",
        setup=setup,
        contenders=contenders,
        checks=checks,
        targets=[
            subquadratic(SERIES_ROWS)
            if answer_grows and not sliding
            else linear(SERIES_ROWS, "time per row")
        ],
        rounds=3,
    )


def everyday_powers() -> Row:
    """Checked against SQLite's own floating point, as far as that reaches."""
    count = 2000
    setup, contenders, checks = [], [], []
    for number, (label, (x, y)) in enumerate(POWERS.items()):
        table = f"power_{number}"
        setup.append(
            f"CREATE TABLE {table} AS SELECT rat('{x}') AS x, rat('{y}') AS y"
            f" FROM generate_series(1, {count})"
        )
        contenders.append(calls(label, "rat_pow(x, y, 30)", table, count))
        powers = {OURS: "rat_pow(x, y, 30)", "REAL": "pow(rat_real(x), rat_real(y))"}
        checks.append(
            {by: f"SELECT rat_decimal({z}, 10) FROM {table} LIMIT 1" for by, z in powers.items()}
        )
    return Row(
        "rounded-powers",
        "rat_pow to 30 places",
        setup=setup,
        contenders=contenders,
        checks=checks,
        targets=[],
    )


def giant_bits() -> Row:
    def giant(offset: str) -> str:
        return f"rat_sum(algt_exp2(algt_add('2^100', 1000 * value + {offset})))"

    sums = {
        "by bits": "algt_add(algt_xor(a, b), algt_double(algt_and(a, b)))",
        "sum": "algt_add(a, b)",
    }
    return Row(
        "xor-giants",
        "algt_xor, giants of 2^100 bits and 10,000 terms",
        setup=[
            f"CREATE TABLE t AS SELECT {giant('0')} AS a, {giant('value % 2 * 500')} AS b"
            " FROM generate_series(1, 10000)"
        ],
        contenders=[
            calls(OURS, "algt_xor(a, b)", "t", 1, passes=5),
            calls("algt_add", "algt_add(a, b)", "t", 1, passes=5),
        ],
        checks=[{label: f"SELECT quote({total}) FROM t" for label, total in sums.items()}],
        targets=[within("algt_add", 2)],
    )


def money_rows() -> Iterator[Row]:
    yield from map(median_against_sorting, MEDIAN_COLUMNS)
    for statistic in STATISTICS:
        for series in SERIES:
            yield statistic_growth(statistic, series, sliding=False)
            yield statistic_growth(statistic, series, sliding=True)
    yield everyday_powers()
    yield giant_bits()
