"""Formulas, amounts with many places, rounding, output and windows."""

from collections.abc import Iterator
from dataclasses import replace

from data import COUNT, MILLION, PRICE, amount, below
from measure import Contender, Row
from peer_rows import pair_row, sum_row
from systems import ALGT, GMP, REAL_PRICES, TEXT, Entry, same_answers, tables
from targets import OURS, faster, within

FORMULA = "'a * (1 - b) * (1 + c)', price, discount, tax"
NESTED_CALLS = "{0}_mul({0}_mul(price, {0}_sub(1, discount)), {0}_add(1, tax))"
REAL_FORMULA = "price * (1 - discount) * (1 + tax)"


def line_items(count: int) -> list[str]:
    """As in TPC-H: 1 to 50 parts at 900 to 2,099 each, a discount to 10% and a tax to 8%."""
    cents = f"(1 + {below(50)}) * (90000 + {below(119_901, 1)})"
    return tables(
        [ALGT, TEXT, REAL_PRICES],
        count,
        price=f"printf('%d.%02d', {cents} / 100, {cents} % 100)",
        discount=f"printf('0.%02d', {below(11, 2)})",
        tax=f"printf('0.%02d', {below(9, 3)})",
    )


def formula_sum() -> Row:
    exact = [
        Entry(ALGT, f"rat_sum({FORMULA})"),
        Entry(ALGT, f"rat_sum({NESTED_CALLS.format('rat')})", "nested calls"),
        Entry(TEXT, f"decimal_sum({NESTED_CALLS.format('decimal')})", "decimal"),
    ]
    real = Entry(REAL_PRICES, f"sum({REAL_FORMULA})", "REAL")
    return Row(
        "formula-sum",
        "rat_sum of a * (1 - b) * (1 + c), 1M rows like TPC-H's lineitem",
        setup=line_items(MILLION),
        contenders=[entry.as_aggregate(MILLION) for entry in (*exact, real)],
        checks=[same_answers(exact)],
        targets=[within("REAL", 1.5), faster("decimal", 12), faster("nested calls")],
        rounds=3,
    )


def formula_values() -> Row:
    exact = [
        Entry(ALGT, f"rat_eval({FORMULA})"),
        Entry(TEXT, NESTED_CALLS.format("decimal"), "decimal"),
    ]
    real = Entry(REAL_PRICES, REAL_FORMULA, "REAL")
    return Row(
        "formula-eval",
        "rat_eval of the same, a stored result for each row",
        setup=line_items(COUNT),
        contenders=[entry.as_scalar(COUNT) for entry in (*exact, real)],
        checks=[same_answers(exact)],
        targets=[within("REAL"), faster("decimal")],
    )


def formula_groups() -> Row:
    def by_groups(total: str, table: str) -> str:
        return f"SELECT {total} AS total FROM {table} GROUP BY rowid / 4"

    ours = by_groups(f"rat_sum({FORMULA})", ALGT.table)
    queries = {OURS: ours, "REAL": by_groups(f"sum({REAL_FORMULA})", REAL_PRICES.table)}
    nested = by_groups(f"rat_sum({NESTED_CALLS.format('rat')})", ALGT.table)
    return Row(
        "formula-groups",
        "rat_sum of the same, in groups of four rows",
        setup=line_items(COUNT),
        contenders=[
            Contender(label, f"SELECT count(total) FROM ({query})", COUNT)
            for label, query in queries.items()
        ],
        checks=[
            {
                OURS: f"SELECT hex(total) FROM ({ours})",
                "nested calls": f"SELECT hex(total) FROM ({nested})",
            }
        ],
        targets=[within("REAL")],
    )


def wide_rows(places: int, whole_digits: range, factors: dict[str, float]) -> Iterator[Row]:
    """`factors` says how much faster than decimal each operation should be."""
    operands = amount(whole_digits, places), amount(whole_digits, places, 1)
    for operation, factor in factors.items():
        arguments = "x" if operation == "sum" else "a, b"
        entries = [
            Entry(ALGT, f"rat_{operation}({arguments})"),
            Entry(TEXT, f"decimal_{operation}({arguments})", "decimal"),
            Entry(GMP, f"gmp_{operation}({arguments})", "GMP"),
        ]
        name, work = f"{operation}-{places}-places", f"rat_{operation}, {places} places"
        targets = [faster("decimal", factor), faster("GMP", 1 if operation == "sum" else None)]
        if operation == "sum":
            yield sum_row(name, work, COUNT, operands[0], entries, targets)
        else:
            yield pair_row(name, work, COUNT, operands, entries, targets)


def price_output() -> Row:
    ours = Entry(ALGT, "rat_decimal(x, 2)")
    printf = Entry(REAL_PRICES, "printf('%.2f', x)", "printf on REAL")
    return Row(
        "decimal-prices",
        "rat_decimal(x, 2), prices",
        setup=tables([ALGT, REAL_PRICES], COUNT, x=PRICE),
        contenders=[ours.as_scalar(COUNT), printf.as_scalar(COUNT)],
        checks=[{e.label: f"SELECT {e.expression} FROM {e.system.table}" for e in (ours, printf)}],
        targets=[faster(printf.label, 1.8)],
    )


def price_rounding() -> Row:
    ours, real = Entry(ALGT, "rat_round(x, 1)"), Entry(REAL_PRICES, "round(x, 1)", "round on REAL")
    # A REAL can lie on either side of a tie, so the answers are checked against whole cents.
    in_cents = Entry(TEXT, "((replace(x, '.', '') + 5) / 10) || '/10'", "integers")
    return Row(
        "round-prices",
        "rat_round(x, 1), prices",
        setup=tables([ALGT, TEXT, REAL_PRICES], COUNT, x=PRICE),
        contenders=[ours.as_scalar(COUNT), real.as_scalar(COUNT)],
        checks=[same_answers([ours, in_cents])],
        targets=[faster(real.label, 1.5)],
    )


def plain_cells() -> Row:
    cells = replace(ALGT, from_text="{}")
    entries = [Entry(cells, "rat_parse(x)"), Entry(cells, "rat(x)", "rat")]
    return Row(
        "parse-prices",
        "rat_parse, prices as plain TEXT",
        setup=tables([cells], COUNT, x=PRICE),
        contenders=[entry.as_scalar(COUNT) for entry in entries],
        checks=[same_answers(entries)],
        targets=[within("rat", 1.3)],
        rounds=9,
    )


def sliding_sum() -> Row:
    frame = "OVER (ORDER BY rowid ROWS 10 PRECEDING)"
    entries = [Entry(ALGT, f"rat_sum(x) {frame}"), Entry(REAL_PRICES, f"sum(x) {frame}", "REAL")]
    queries = {
        e.label: f"SELECT count(total) FROM (SELECT {e.expression} AS total FROM {e.system.table})"
        for e in entries
    }
    return Row(
        "window-prices",
        "rat_sum over ROWS 10 PRECEDING, prices",
        setup=tables([ALGT, REAL_PRICES], COUNT, x=PRICE),
        contenders=[Contender(label, query, COUNT) for label, query in queries.items()],
        checks=[same_answers(entries)],
        targets=[within("REAL", 1.4)],
    )


def amount_rows() -> Iterator[Row]:
    yield formula_sum()
    yield formula_values()
    yield formula_groups()
    yield from wide_rows(6, range(3, 4), {"sum": 2.5, "add": 1.5, "mul": 1.8})
    yield from wide_rows(8, range(3, 4), {"sum": 2.5, "add": 1.5, "mul": 1.8})
    yield from wide_rows(18, range(3, 7), {"sum": 1.8, "add": 1.0, "mul": 1.8})
    yield price_output()
    yield price_rounding()
    yield plain_cells()
    yield sliding_sum()
