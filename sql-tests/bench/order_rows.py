"""The collation, and joins with the tables that have to walk."""

from collections.abc import Iterator

from measure import Contender, Row
from targets import OURS, within


def sorted_by(label: str, key: str, count: int) -> Contender:
    return Contender(label, f"SELECT sum(x IS NOT NULL) FROM (SELECT x FROM ids ORDER BY {key})",
                     count)


def hex_ids() -> Row:
    """Some of them look like 12e3456789, and so have a place among the numbers."""
    count = 50_000
    exponent = "CAST(substr(x, instr(x, 'e') + 1) AS INTEGER)"
    powers = "SELECT x FROM ids WHERE x GLOB '[1-9]e[0-9][0-9][0-9][0-9][0-9][0-9][0-9][0-9]' AND"
    return Row(
        "collate-hex-ids",
        "ORDER BY with COLLATE rational, 50,000 ten-digit hex IDs",
        setup=["CREATE TABLE ids AS SELECT printf('%010x', value * 679535556991 % 1099511627776)"
               f" AS x FROM generate_series(1, {count})"],
        contenders=[sorted_by(OURS, "x COLLATE rational", count),
                    sorted_by("NOCASE", "x COLLATE NOCASE", count)],
        checks=[{OURS: f"{powers} {exponent} < 2e7 ORDER BY x COLLATE rational",
                 "by exponent": f"{powers} {exponent} < 2e7 ORDER BY {exponent}, x"}],
        targets=[within("NOCASE", 10)],
    )


def farey_neighbours() -> Row:
    query = "SELECT sum(a.den * b.num - a.num * b.den) FROM {0} a JOIN {0} b ON b.n = a.n + 1"
    queries = {OURS: query.format("farey(1000)"), "a stored copy": query.format("copy")}
    return Row(
        "farey-neighbours",
        "`farey(1000)` joined with itself, each row to the next",
        setup=["CREATE TABLE copy(n INTEGER PRIMARY KEY, num, den)",
               "INSERT INTO copy SELECT n, num, den FROM farey(1000)"],
        contenders=[Contender(label, sql) for label, sql in queries.items()],
        checks=[queries],
        targets=[within("a stored copy", 5)],
    )


def order_rows() -> Iterator[Row]:
    yield hex_ids()
    yield farey_neighbours()
