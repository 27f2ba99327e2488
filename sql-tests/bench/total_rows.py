"""Every aggregate and window in one query, at two sizes.

A total should cost what its result costs. Any one that grew faster would show in the whole.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from data import natural
from measure import Contender, Row
from targets import OURS, linear, subquadratic

RUNNING, SLIDING = "ROWS UNBOUNDED PRECEDING", "ROWS 10 PRECEDING"
TOTALS = ("rat_sum(x)", "rat_avg(x)", "rat_product(y)", "rat_sum('a * 2', x)")
RANKS = ("rat_median(x)", "rat_percentile(x, 90)")
VARIANCES = ("rat_var_pop(x)", "rat_var_samp(x)")


@dataclass(frozen=True)
class Terms:
    """SQL on `value`, from 1: a term for sums, x, and a factor for products, y."""

    name: str
    wording: str
    x: str
    y: str
    results_stay_short: bool = True


def wide(index: str) -> str:
    return natural(130).replace("value", f"({index})")


PAIRED = f"{wide('(value + 1) / 2')}, value % 2 * 2 - 1"
INPUTS = (
    Terms(
        "cancelling",
        "terms that cancel in pairs",
        f"rat_eval('b / a', {PAIRED})",
        f"rat_eval('a ^ b', {PAIRED})",
    ),
    Terms(
        "telescoping", "1/k - 1/(k+1)", "rat(1, value * (value + 1))", "rat(value + 1, value)"
    ),
    Terms(
        "telescoping-wide",
        "telescoping terms with 260-bit denominators",
        f"rat_eval('1/a - 1/b', {wide('value')}, {wide('value + 1')})",
        f"rat({wide('value + 1')}, {wide('value')})",
    ),
    Terms("unlike", "1/k", "rat(1, value)", "rat(2 * value - 1, 2 * value)", False),
)


def growth_row(name: str, work: str, terms: Terms, calls: Sequence[str], frame: str) -> Row:
    """With an empty frame, the calls are plain aggregates."""
    over, window = ("OVER w", f"WINDOW w AS (ORDER BY rowid {frame})") if frame else ("", "")
    results = ", ".join(f"{call} {over} AS r{i}" for i, call in enumerate(calls))
    counts = " + ".join(f"count(r{i})" for i in range(len(calls)))
    few = 500 if frame == SLIDING else 3000
    sizes = {f"{n:,} rows": n for n in (few, 10 * few)}
    queries = {
        label: f"SELECT {counts} FROM (SELECT {results} FROM terms WHERE rowid <= {n} {window})"
        for label, n in sizes.items()
    }
    sums = f"SELECT rowid AS k, rat_sum(x) {over} AS total FROM terms WHERE rowid <= {few} {window}"
    last_sum = {
        OURS: f"SELECT rat_text(total) FROM ({sums}) ORDER BY k DESC LIMIT 1",
        "GMP": "SELECT gmp_text(gmp_sum(gmp(rat_text(x)))) FROM terms"
        f" WHERE rowid BETWEEN {few - 10 if frame == SLIDING else 1} AND {few}",
    }
    is_linear = terms.results_stay_short or frame == SLIDING
    return Row(
        name,
        work,
        setup=[
            f"CREATE TABLE terms AS SELECT {terms.x} AS x, {terms.y} AS y"
            f" FROM generate_series(1, {10 * few})"
        ],
        contenders=[Contender(label, query) for label, query in queries.items()],
        checks=[last_sum],
        targets=[linear(sizes, "time per row") if is_linear else subquadratic(sizes)],
        rounds=2,
    )


def rows_on(terms: Terms) -> Iterator[Row]:
    """Squares neither cancel nor telescope, so a variance is left out where the rest stay short.
    Where they do not, a running total is: its results alone are quadratic in size."""
    name, work = f"totals-{terms.name}", f"Aggregates of {terms.wording}"
    everything = TOTALS + RANKS + VARIANCES
    if terms.results_stay_short:
        yield growth_row(name, work, terms, TOTALS + RANKS, "")
        yield growth_row(f"{name}-running", "The same, running", terms, TOTALS + RANKS, RUNNING)
    else:
        yield growth_row(name, work, terms, everything, "")
    yield growth_row(f"{name}-sliding", f"The same, over {SLIDING}", terms, everything, SLIDING)


def logarithm_series() -> Row:
    sizes = {"8,000 rows": 8000, "80,000 rows": 80_000}
    total = "rat_decimal(rat_sum(rat(1, algt_shl(value, value))), 20)"
    queries = {label: f"SELECT {total} FROM generate_series(1, {n})" for label, n in sizes.items()}
    return Row(
        "totals-log-2",
        "rat_sum of 1/(k 2^k)",
        setup=[],
        contenders=[Contender(label, query) for label, query in queries.items()],
        checks=[{**queries, "log 2": "SELECT '0.69314718055994530942'"}],
        targets=[subquadratic(sizes)],
        rounds=2,
    )


def product_with_zero() -> Row:
    """The factors pass the limit on integers within the first size."""
    sizes = {"100 rows": 100, "1,000 rows": 1000}
    queries = {
        label: f"SELECT rat_text(rat_product(iif(value < {n}, x, 0)))"
        f" FROM factor, generate_series(1, {n})"
        for label, n in sizes.items()
    }
    return Row(
        "totals-zero",
        "rat_product of 2,000,000-bit factors, and then a zero",
        setup=["CREATE TABLE factor AS SELECT algt_pow(3, 1262000) AS x"],
        contenders=[Contender(label, query) for label, query in queries.items()],
        checks=[{**queries, "zero": "SELECT 0"}],
        targets=[linear(sizes, "time per row")],
        rounds=1,
    )


def total_rows() -> Iterator[Row]:
    for terms in INPUTS:
        yield from rows_on(terms)
    yield logarithm_series()
    yield product_with_zero()
