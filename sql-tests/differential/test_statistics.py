"""Variances and percentiles against Python's statistics, as aggregates and in windows.

SQLite's own group_concat says which rows each frame holds.
"""

import sqlite3
import statistics
from fractions import Fraction
from itertools import product

from differential.model_case import ModelCase
from differential.test_windows import FRAMES, SLIDING_FRAMES
from models import samples
from models.format_model import encode
from models.sparse_model import exp2, tower


def percentile(values, percentage):
    """The inclusive quantiles interpolate as SQLite's percentile() does."""
    if percentage in (0, 100) or len(values) == 1:
        return max(values) if percentage else min(values)
    cut, parts = (Fraction(percentage) / 100).as_integer_ratio()
    return statistics.quantiles(values, n=parts, method="inclusive")[cut - 1]


STATISTICS = {
    "rat_var_pop(x)": statistics.pvariance,
    "rat_var_samp(x)": lambda values: statistics.variance(values) if len(values) > 1 else None,
    "rat_median(x)": statistics.median,
    "rat_percentile(x, 0)": lambda values: percentile(values, 0),
    "rat_percentile(x, 62.5)": lambda values: percentile(values, "62.5"),
    "rat_percentile(x, '100/3')": lambda values: percentile(values, "100/3"),
    "rat_percentile(x, rat(100))": lambda values: percentile(values, 100),
}
RANKS = {"rat_median(x)": statistics.median, "rat_percentile(x, 0)": min}


def price(random):
    return Fraction(random.randint(-9999, 9999), 100)


def repeated(random):
    return Fraction(random.randint(-2, 2), 2)


def word_sized(random):
    """It or its square is at the edge of a machine word."""
    magnitude = 2**random.choice((31, 32, 63, 64)) - random.randrange(3)
    return Fraction(samples.signed(random, magnitude), random.choice((1, 1, 3, 2**32 - 1)))


def alike_at_first(random):
    """Their stored forms start alike, and end on either side of the eighth byte."""
    rest = random.choice((0, 1, Fraction(1, random.randint(2, 99))))
    return 2**random.choice((40, 48, 56)) + rest


class StatisticsCase(ModelCase):
    def fill(self, values):
        """Keys have ties and gaps. Values alternate between TEXT and BLOB."""
        self.connection.executescript("DROP TABLE IF EXISTS t; CREATE TABLE t(id, key, x)")
        self.connection.executemany("INSERT INTO t VALUES (?, ?, ?)", [
            (i, i // 2 + 5 * (i // 9), x if x is None else (str, encode)[i % 2](x))
            for i, x in enumerate(values)])
        self.values = values

    def column(self, draw, rows):
        return [Fraction(draw(self.random)) if self.random.randrange(6) else None
                for _ in range(rows)]

    def check(self, window=None, calls=STATISTICS):
        over = "" if window is None else f" OVER ({window})"
        columns = ", ".join(call + over for call in ("group_concat(id)", *calls))
        for ids, *results in self.connection.execute(f"SELECT {columns} FROM t"):
            frame = [self.values[int(i)] for i in ids.split(",")] if ids else []
            frame = [x for x in frame if x is not None]
            for (call, reference), result in zip(calls.items(), results):
                expected = reference(frame) if frame else None
                self.assertEqual(result, None if expected is None else encode(expected),
                                 f"{call}{over} of rows {ids}")

    def rows(self, query):
        return self.connection.execute(query).fetchall()


class Statistics(StatisticsCase):
    def test_whole_columns(self):
        draws = (price, repeated, word_sized, alike_at_first, samples.rational)
        for draw, rows in product(draws, (0, 1, 2, 3, 4, 9, 25)):
            self.fill(self.column(draw, rows))
            self.check()

    def test_sliding_frames(self):
        for draw in (price, repeated, word_sized, alike_at_first):
            self.fill(self.column(draw, 12))
            for frame in self.random.sample(SLIDING_FRAMES, 8):
                self.check(f"ORDER BY id {frame}")

    def test_other_frames_and_partitions(self):
        self.fill(self.column(price, 12))
        for frame in self.random.sample(FRAMES, 30):
            self.check(f"{self.random.choice(('', 'PARTITION BY id % 2'))} ORDER BY key {frame}")

    def test_large_fractions_come_and_go(self):
        self.fill(self.column(samples.rational, 12) + [None] * 3 + self.column(price, 6))
        self.check("ORDER BY id ROWS 2 PRECEDING")

    def test_ranks_in_every_order_of_rows(self):
        rising = list(range(150))
        for column in (rising, rising[::-1], rising[::2] + rising[::-2], [7] * 150,
                       [k % 10 for k in rising], self.random.choices(rising, k=150)):
            self.fill([Fraction(2 * k) for k in column])
            self.check(calls=RANKS)
            self.check("ORDER BY id ROWS 40 PRECEDING", RANKS)

    def test_a_long_rising_window(self):
        """An unbalanced tree would be as deep as this is long, and never finish."""
        self.assertEqual(self.rows("""
            SELECT count(*) FROM (
              SELECT n, rat_median(n) OVER (ROWS 50000 PRECEDING) AS median
              FROM rat_series(0, 99999))
            WHERE median = rat(n + max(0, n - 50000), 2)"""), [(100000,)])

    def test_a_percentage_that_is_not_small(self):
        percentage = Fraction(50 * 3**100 + 1, 3**100)
        self.fill([Fraction(0), Fraction(100)])
        self.assertEqual(self.rows(f"SELECT rat_percentile(x, '{percentage}') FROM t"),
                         [(encode(percentage),)])
        with self.assertRaisesRegex(sqlite3.OperationalError, "the same on every row"):
            self.rows(f"SELECT rat_percentile(x, CASE id WHEN 0 THEN '{percentage}' ELSE 50 END)"
                      " FROM t")

    def test_giants(self):
        giant = exp2(2**100)
        self.fill([])
        self.connection.executemany("INSERT INTO t(x) VALUES (?)",
                                    [(encode(giant + k),) for k in (6, 0, 2, 4)])
        self.assertEqual(self.rows("SELECT rat_median(x), rat_var_pop(x) FROM t"),
                         [(encode(giant + 3), encode(5))])
        self.connection.execute("INSERT INTO t(x) VALUES (?)", [encode(tower(100))])
        self.assertEqual(self.rows("SELECT rat_median(x), rat_percentile(x, 100) FROM t"),
                         [(encode(giant + 4), encode(tower(100)))])

    def test_an_error_or_an_early_stop_leaves_the_connection_usable(self):
        self.fill([Fraction(3**200, 7), Fraction(1), Fraction(2), Fraction(3), "oops"])
        for call in STATISTICS:
            for over in ("", "OVER (ROWS 1 PRECEDING)"):
                with self.assertRaisesRegex(sqlite3.OperationalError,
                                            f"^{call.split('(')[0]}: not a number: 'oops'"):
                    self.rows(f"SELECT {call} {over} FROM t")
            self.assertEqual(len(self.rows(f"SELECT {call} {over} FROM t LIMIT 2")), 2)
