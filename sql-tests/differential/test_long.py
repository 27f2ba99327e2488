"""Long fractions, which are worked on term by term, against Python's fractions."""

import operator
from fractions import Fraction
from itertools import accumulate, product

from differential.model_case import ModelCase
from models import samples
from models.format_model import Parts, Rejected, encode, read, write
from models.rational_model import fixed_text, nearest_real, quantized
from models.sparse_model import exp2

OPERATORS = {"rat_add": operator.add, "rat_sub": operator.sub, "rat_mul": operator.mul,
             "rat_div": operator.truediv, "rat": operator.truediv}
MODES = ("half_up", "half_even", "half_down", "up", "down", "ceiling", "floor")
FORMULAS = ("a + b + c", "a * (1 + b / 365) - c", "a + a * b / c", "-(c - a) / b", "b / a + c",
            "(a + b) / (a - c)", "1 / (1 / (a + b) + c)", "a * b - a * b + c", "b * c * (a - a)",
            "a * a + b + c", "abs(a) * b + c", "a + b / (c - c)", "c / (b / (a - a))",
            "0 * (a / 0) + b + c", "a * 2**130 + b + c", "min(a, b) + c")


class LongCase(ModelCase):
    def terms(self, count):
        """Terms like those of a random number, or all ones, or of every length."""
        shape = self.random.randrange(5)
        if shape == 0:
            return [1] * 4 * count
        odds = (0, 0, 30, 2)[shape - 1]
        return [samples.term(self.random) if odds and not self.random.randrange(odds)
                else int(1 / (1 - self.random.random())) for _ in range(count)]

    def long(self):
        floor = self.random.choice((0, -1, 1, -2, samples.integer(self.random)))
        return samples.from_terms([floor] + self.terms(self.random.randint(150, 400)))

    def short(self):
        bits = self.random.choice((1, 4, 14, 20, 31, 40, 62, 64, 84, 126))
        num, den = (self.random.getrandbits(self.random.choice((bits, bits, 3))) for _ in "nd")
        return Fraction(samples.signed(self.random, num), den or 1)

    def beside(self, x, bits):
        """A long fraction that differs from x by about 2^-bits, either way."""
        gap = samples.from_terms([0, 2**bits] + self.terms(200 + bits))
        return x + samples.signed(self.random, gap)

    def spelled(self, x):
        return self.random.choice((encode, str))(x)


class Arithmetic(LongCase):
    def check(self, x, y):
        for (name, operation), order in product(OPERATORS.items(), (1, -1)):
            arguments = [encode(x), self.spelled(y)][::order]
            try:
                self.assert_gives(encode(operation(*[x, y][::order])), name, *arguments)
            except ZeroDivisionError:
                self.assert_refuses("division by zero", name, *arguments)

    def test_long_and_short(self):
        for _ in range(120):
            self.check(self.long(), self.short())

    def test_zero_and_units(self):
        for y in (0, 1, -1) * 3:
            self.check(self.long(), Fraction(y))

    def test_results_beside_zero_and_other_integers(self):
        for bits, n in product((10, 16, 60, 130, 300), (0, 1, -1)):
            y = self.short() or Fraction(1, 3)
            for x in n - y, n / y, y:
                self.check(self.beside(x, bits), y)

    def test_a_long_last_term_and_an_integer_result(self):
        for sign in 1, -1:
            head = [sign] + [3, 1] * 150
            self.check(samples.from_terms(head + [3**200]), self.short())
            self.check(Fraction(7, sign * 3**500), Fraction(14))

    def test_giant_terms(self):
        """An integer changes only the floor, whatever comes after it."""
        giant, terms = exp2(2**100), tuple(self.random.choices(range(1, 9), k=300))
        for floor, rest in (giant, terms), (5, (*terms, giant, 1)), (5, (giant, 1, *terms)):
            self.assert_gives(write(Parts(False, floor + 2, rest)),
                              "rat_add", write(Parts(False, floor, rest)), 2)

    def test_formulas(self):
        for formula, _ in product(FORMULAS, range(8)):
            values = [self.long(), self.short(), self.short()]
            if self.random.randrange(2):
                self.random.shuffle(values)
            arguments = [formula.replace("**", "^")]
            arguments += [encode(x) if x.denominator >> 127 else self.spelled(x) for x in values]
            try:
                expected = Fraction(eval(formula, dict(zip("abc", values))))
            except ZeroDivisionError:
                self.assert_refuses("division by zero", "rat_eval", *arguments)
            else:
                self.assert_gives(encode(expected), "rat_eval", *arguments)

    def test_two_long_arguments(self):
        x, y = self.long(), self.long()
        self.assert_gives(encode(x - y), "rat_sub", encode(x), encode(y))
        self.assert_gives(encode(x - y), "rat_eval", "a - b", encode(x), encode(y))

    def test_a_chain_of_steps_stops_at_the_limit(self):
        """Each step puts 80 bits into one term. The general path takes over, and refuses."""
        x, steps = encode(Fraction(1, 3**5292000)), 0
        while isinstance(x, bytes) and steps < 100:
            x, steps = self.outcome("rat_div", x, encode(3**50)), steps + 1
        self.assertIn("2^23 bits in a denominator", str(x))


class Rounding(LongCase):
    def check(self, x, places):
        blob = encode(x)
        for mode in MODES:
            rounded = encode(Fraction(quantized(x, places, mode)))
            self.assert_gives(rounded, "rat_round", blob, places, mode)
            self.assert_gives(fixed_text(x, places, mode), "rat_decimal", blob, places, mode)
            self.assert_gives(rounded, "rat_eval", f"round(a, b, {mode})", blob, places)
            self.assert_gives(rounded, "rat_sum", f"round(a, b, {mode})", blob, places)
            self.assert_gives(rounded, "rat_quantize", blob, str(Fraction(10)**-places), mode)
            self.assert_gives(rounded, "rat_eval", f"round(a / 3 - 1, {places}, {mode})",
                              encode(3 * x + 3))
        self.assertEqual(self.call("rat_format", blob, places, ""), fixed_text(x, places))

    def test_any_places(self):
        for places in (-3, 0, 1, 2, 6, 17, 18, 19, 20, 37, 38, 60, 150, 1000) * 2:
            self.check(self.long(), places)

    def test_on_and_beside_ties_and_whole_places(self):
        for places, half in product((-1, 0, 2, 18, 19, 40, 200), (0, Fraction(1, 2))):
            unit = Fraction(10)**-places
            digits = self.random.randrange(-10**max(places, 1), 10**max(places, 1))
            self.check((digits + half) * unit, places)
            for extra in 1, 8, 70, 400:
                self.check(self.beside((digits + half) * unit, abs(places) * 10 // 3 + extra),
                           places)

    def test_reals(self):
        for _ in range(100):
            x = self.long()
            self.assert_gives(nearest_real(x), "rat_real", encode(x))

    def test_reals_on_and_beside_ties(self):
        for exponent, sign in product((-1075, -1070, -500, -140, -90, -72, -71, -70, -69, -53, 0,
                                       300, 970), (1, -1)):
            mantissa = self.random.choice((2**53 + 1, 2**54 - 1, self.random.getrandbits(54) | 1))
            tie = sign * mantissa * Fraction(2)**exponent
            for x in tie, *(self.beside(tie, max(-exponent, 0) + extra) for extra in (3, 60, 300)):
                self.assert_gives(nearest_real(x), "rat_real", encode(x))

    def test_a_giant_term_past_those_that_decide(self):
        terms = (3, 1) * 100
        x = samples.from_terms([2, *terms])
        blob = write(Parts(False, 2, (*terms, exp2(2**100), 1, *terms)))
        self.assert_gives(fixed_text(x, 10), "rat_decimal", blob, 10)
        self.assert_gives(nearest_real(x), "rat_real", blob)


class Damage(LongCase):
    CALLS = (("rat_add", "19.99"), ("rat_mul", "1.234567890123456789"), ("rat_round", 2),
             ("rat_decimal", 2), ("rat_real",), ("rat_sign",))

    def test_damage_far_past_the_leading_terms(self):
        small_term_in_the_long_code = bytes.fromhex("00005EFA00")
        damaged = 0
        for _ in range(40):
            blob = encode(self.long())
            for bad in (blob[:-1], blob[:-2], blob + b"\0", blob + self.random.randbytes(2),
                        blob[:-9] + small_term_in_the_long_code + blob[-9:]):
                try:
                    read(bad)
                except Rejected:
                    damaged += 1
                    for name, *others in self.CALLS:
                        self.assert_refuses("damaged BLOB", name, bad, *others)
                    for formula in "a * 2", "round(a)", "round(a + 1)":
                        self.assert_refuses("damaged BLOB: x'", "rat_eval", formula, bad)
        self.assertGreater(damaged, 100)


class RunningTotals(LongCase):
    def check(self, values, preceding=None):
        self.connection.executescript("DROP TABLE IF EXISTS t; CREATE TABLE t(x)")
        self.connection.executemany("INSERT INTO t VALUES (?)", [[encode(x)] for x in values])
        rows = self.connection.execute(f"""
            SELECT rat_sum(x) OVER w, rat_avg(x) OVER w, rat_product(x) OVER w FROM t
            WINDOW w AS (ORDER BY rowid ROWS {preceding or "UNBOUNDED"} PRECEDING)""")
        for end, row in enumerate(rows, 1):
            frame = values[max(0, end - 1 - (preceding or end)):end]
            *_, multiplied = accumulate(frame, operator.mul)
            expected = sum(frame), sum(frame) / len(frame), multiplied
            self.assertEqual(row, tuple(map(encode, expected)), f"row {end}")

    def rates(self, count):
        return [Fraction(self.random.randint(-10**6, 10**6), self.random.randint(8000, 16000))
                for _ in range(count)]

    def test_exchange_rates(self):
        for preceding in None, 50:
            self.check(self.rates(150), preceding)

    def test_other_values_among_them(self):
        for preceding in None, 40:
            values = self.rates(130)
            for at in self.random.sample(range(30, 130), 20):
                values[at] = Fraction(self.random.choice(
                    (self.short() or 1, self.short() or 1, self.long(), 3**200, -3**200)))
            values[70] = Fraction(0)
            self.check(values, preceding)

    def test_totals_that_grow_long_and_come_back(self):
        values = [x or Fraction(1) for x in self.rates(50)]
        self.check(values + [-x for x in values] + values[:3])
        self.check(values + [1 / x for x in values] + values[:3])
