"""rat_sum, rat_avg and rat_product as window functions.

SQLite's own group_concat says which rows each frame holds, and Python's fractions total them.
"""

import itertools
import math
import random
import sqlite3
import unittest
from fractions import Fraction

from support import connect

BOUNDS = ["UNBOUNDED PRECEDING", "3 PRECEDING", "1 PRECEDING", "CURRENT ROW", "1 FOLLOWING",
          "4 FOLLOWING", "UNBOUNDED FOLLOWING"]
SPANS = [f"BETWEEN {start} AND {end}"
         for start, end in itertools.combinations_with_replacement(BOUNDS, 2)
         if start != BOUNDS[-1] and end != BOUNDS[0]]
EXCLUSIONS = ["NO OTHERS", "CURRENT ROW", "GROUP", "TIES"]
FRAMES = [f"{unit} {span} EXCLUDE {exclusion}" for unit, span, exclusion
          in itertools.product(["ROWS", "RANGE", "GROUPS"], SPANS, EXCLUSIONS)]
SLIDING_FRAMES = [f"ROWS {span}" for span in SPANS]
HALF_THE_LIMIT = "1/3^2700000"  # on denominators, and a little more


def totals(values):
    values = [x for x in values if x is not None]
    if not values:
        return (None, None, None)
    return tuple(map(str, (sum(values), sum(values) / len(values), math.prod(values))))


def random_fraction(rng, num_bits, den_bits):
    return Fraction(rng.randint(-2**num_bits, 2**num_bits), rng.randint(1, 2**den_bits))


class Windows(unittest.TestCase):
    def setUp(self):
        self.db = connect()
        self.addCleanup(self.db.close)
        self.rng = random.Random(1)

    def fill(self, values):
        """Keys have ties and gaps. Values alternate between TEXT and BLOB."""
        self.db.execute("CREATE TABLE t(id INTEGER PRIMARY KEY, part, key, x)")
        self.db.executemany("INSERT INTO t VALUES (?, ?, ?, ?)", [
            (i, i % 3, i // 2 + 5 * (i // 9), x if x is None else str(x))
            for i, x in enumerate(values)])
        self.db.execute("UPDATE t SET x = rat(x) WHERE id % 2")

    def windowed(self, columns, window, keep="1"):
        """Each row's results, after the ids in its frame."""
        over = f"FILTER (WHERE {keep}) OVER w"
        rows = self.db.execute(f"""
            SELECT group_concat(id) {over}, {columns.format(over=over)} FROM t
            WINDOW w AS ({window})""")
        return [([int(i) for i in ids.split(",")] if ids else [], *results)
                for ids, *results in rows]

    def check(self, values, frames, partition="", keep="1"):
        self.fill(values)
        columns = ", ".join(f"rat_text(rat_{name}(x) {{over}})"
                            for name in ("sum", "avg", "product"))
        for frame in frames:
            for ids, *results in self.windowed(columns, f"{partition} ORDER BY key {frame}", keep):
                self.assertEqual(tuple(results), totals(values[i] for i in ids), (frame, ids))

    def with_holes(self, make, count=20):
        return [self.rng.choice([None, Fraction(0), make(), make(), make(), make()])
                for _ in range(count)]

    def test_prices_in_every_frame(self):
        self.check(self.with_holes(lambda: Fraction(self.rng.randint(-9999, 9999), 100)), FRAMES)

    def test_mixed_sizes_in_every_frame(self):
        sizes = [0, 4, 31, 62, 64, 127, 200]
        self.check(self.with_holes(lambda: random_fraction(self.rng, *self.rng.choices(sizes, k=2)),
                                   count=14), FRAMES)

    def test_runs_of_nulls_and_zeros(self):
        values = [None] * 5 + [Fraction(2, 3)] + [Fraction(0)] * 5 + [Fraction(-5, 7)] * 5
        self.check(values + values, SLIDING_FRAMES)

    def test_sums_that_cross_word_sizes_and_return(self):
        values = [Fraction(sign * (2**bits - 1), den) for bits in (62, 63, 127, 128)
                  for den in (1, 100) for sign in (1, 1, 1, -1, -1, -1)]
        self.check(values, SLIDING_FRAMES)

    def test_unlike_denominators(self):
        self.check([Fraction((-1)**k, k) for k in range(1, 400)],
                   ["ROWS 2 PRECEDING", "ROWS 70 PRECEDING", "ROWS UNBOUNDED PRECEDING"])

    def test_large_fractions(self):
        self.check(self.with_holes(lambda: random_fraction(self.rng, 3000, 3000)),
                   ["ROWS 2 PRECEDING", "GROUPS 1 PRECEDING EXCLUDE CURRENT ROW"])

    def test_partitions_and_filters(self):
        self.check(self.with_holes(lambda: random_fraction(self.rng, 70, 8), count=30),
                   self.rng.sample(FRAMES, 40), "PARTITION BY part", "id % 5 <> 2")

    def check_giants(self, name, operator, values):
        """The oracle is the same operation, written out as a formula."""
        self.fill(values)
        for frame in SLIDING_FRAMES + ["GROUPS 1 PRECEDING EXCLUDE TIES"]:
            for ids, result in self.windowed(f"{name}(x) {{over}}", f"ORDER BY key {frame}"):
                terms = [f"({values[i]})^1" for i in ids if values[i] is not None]
                expected = self.db.execute("SELECT rat(?)", [operator.join(terms) or None])
                self.assertEqual((result,), expected.fetchone(), (frame, ids))

    def test_giant_sums(self):
        self.check_giants("rat_sum", "+", [
            5, "2^136279841-1", None, "-2^(2^100)-1", 0, "2^(2^100)", -7, "2^2^2^2^2^2^2", 1, 2, 3])

    def test_giant_products(self):
        self.check_giants("rat_product", "*", [
            5, "2^136279841-1", None, "-2^(2^100)-1", 3, 0, "2^(2^100)", -7, "2^2^2^2^2^2^2", 1, 2])

    def test_giant_denominators(self):
        self.check_giants("rat_product", "*", ["1/2^(2^100)", "1/3", "1/2^(2^90)", -1])

    def test_a_giant_that_has_left_does_not_burden_fractions(self):
        self.fill(["2^(2^100)+1", 1, 2, "1/3", "1/7", 1, "2^(2^100)+1", 1, "1/5"])
        for name, last in [("rat_sum", "6/5"), ("rat_product", "1/5")]:
            rows = self.db.execute(f"SELECT rat_text({name}(x) OVER (ORDER BY id ROWS 1 PRECEDING))"
                                   " FROM t").fetchall()
            self.assertEqual(rows[-1], (last,))

    def test_a_zero_makes_any_product_zero(self):
        self.fill([0, HALF_THE_LIMIT, HALF_THE_LIMIT, 5, 0])
        product = "SELECT rat_text(rat_product(x)) FROM t WHERE id BETWEEN ? AND ?"
        for rows in (0, 3), (1, 4):
            self.assertEqual(self.db.execute(product, rows).fetchall(), [("0",)])
        with self.assertRaisesRegex(sqlite3.DataError, "^rat_product: exceeds the limit"):
            self.db.execute(product, (1, 3)).fetchall()

    def test_a_product_goes_on_once_its_huge_factors_have_left(self):
        self.fill([0, HALF_THE_LIMIT, HALF_THE_LIMIT, 0, 2, 3, 4, 5])
        rows = self.db.execute("SELECT rat_text(rat_product(x) OVER (ROWS 2 PRECEDING)) FROM t")
        self.assertEqual([text for text, in rows], ["0"] * 6 + ["24", "60"])

    def check_products(self, values, frames):
        """Some products on the way are over the limit, but that of no frame is."""
        self.fill(values)
        for frame in frames:
            for ids, result in self.windowed("rat_product(x) {over}", f"ORDER BY id ROWS {frame}"):
                factors = [f"({values[i]})^1" for i in ids]
                expected = 0 if "(0)^1" in factors else "*".join(factors) or None
                self.assertEqual((result,), self.db.execute("SELECT rat(?)", [expected]).fetchone(),
                                 (frame, ids))

    def test_factors_after_a_zero_outlast_those_before_it(self):
        self.check_products(
            [HALF_THE_LIMIT, HALF_THE_LIMIT, 0, HALF_THE_LIMIT, 0, 2, HALF_THE_LIMIT, 3],
            ["BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING", "BETWEEN CURRENT ROW AND 3 FOLLOWING"])

    def test_huge_factors_that_leave_before_the_first_frame(self):
        self.check_products([HALF_THE_LIMIT] * 2 + [2, 3],
                            [f"BETWEEN {start} FOLLOWING AND {end} FOLLOWING"
                             for start, end in [(1, 1), (1, "UNBOUNDED"), (2, "UNBOUNDED")]])

    def test_a_frame_over_the_limit_is_refused_once_its_zero_has_left(self):
        self.fill([0, HALF_THE_LIMIT, HALF_THE_LIMIT, 2])
        with self.assertRaisesRegex(sqlite3.DataError, "^rat_product: exceeds the limit"):
            self.windowed("rat_product(x) {over}", "ROWS BETWEEN CURRENT ROW AND 3 FOLLOWING")

    def test_more_formulas_than_are_cached(self):
        """One text with two counts of arguments is two formulas, of which one is wrong."""
        sums = ", ".join(f"rat_int(rat_sum('a + {k}', n))" for k in range(40))
        rows = self.db.execute(f"SELECT {sums} FROM rat_series(0, 5) GROUP BY n / 2")
        self.assertEqual(rows.fetchall(), [tuple(4 * group + 1 + 2 * k for k in range(40))
                                           for group in range(3)])
        with self.assertRaisesRegex(sqlite3.OperationalError, "no letter uses this argument"):
            self.db.execute("SELECT rat_sum('a + 39', 1, 2)")

    def test_a_series_over_powers_of_two(self):
        total = "SELECT rat_decimal(rat_sum(rat(1, algt_shl(n + 1, n + 1))), 20)"
        rows = self.db.execute(f"{total} FROM rat_series(0, 29999)")
        self.assertEqual(rows.fetchall(), [("0.69314718055994530942",)])

    def test_an_error_or_an_early_stop_leaves_the_connection_usable(self):
        self.fill([Fraction(3**200, 7), 1, 2, 3, "oops", 4])
        for name in ("rat_sum", "rat_avg", "rat_product"):
            query = f"SELECT {name}(x) OVER (ORDER BY id ROWS 1 PRECEDING) FROM t"
            with self.assertRaisesRegex(sqlite3.OperationalError, f"^{name}: not a number: 'oops'"):
                self.db.execute(query).fetchall()
            self.assertEqual(len(self.db.execute(f"{query} LIMIT 2").fetchall()), 2)
