"""Every function against Python's fractions, decimal and math, on seeded values."""

import math
import sqlite3
from contextlib import closing
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

from differential.model_case import ModelCase, brief
from differential.references import AGGREGATES, SCALARS, TESTED_ELSEWHERE
from models import rational_model as model
from models import samples
from models.format_model import Parts, encode, write
from models.modular_model import is_prime

CALLS_PER_REFERENCE = 200
WITHOUT_REFERENCE = {"algt_version", "algt_dot"}


def function_names(connection):
    return {name for name, in connection.execute("SELECT name FROM pragma_function_list")}


class Differential(ModelCase):
    def any_form(self, x):
        """One of the SQL values that read as the number x."""
        if not isinstance(x, (int, Fraction)):
            return x
        forms = [encode, encode, str, self.unusual_text]
        if x.denominator == 1 and -2**63 <= x < 2**63:
            forms += [int, int]
        if abs(x) < 2**53 and Fraction(repr(float(x))) == x:
            forms += [float, float]
        return self.random.choice(forms)(x)

    def unusual_text(self, x):
        factor = samples.signed(self.random, self.random.choice((1, 6, 2**32, 2**64 + 1)))
        texts = [f"{x.numerator * factor}/{x.denominator * factor}", model.mixed_text(x)]
        if x.denominator == 1:
            texts += [f"{int(x):#x}", f"{int(x):+_}"]
        if model.has_decimal_form(x):
            places = x.denominator.bit_length()
            texts += [model.repeating_text(Fraction(x)), f"{x * 10**places}e-{places}"]
        return self.random.choice(texts)

    def check(self, expected, name, *arguments):
        expected = encode(expected) if isinstance(expected, Fraction) else expected
        self.assert_gives(expected, name, *map(self.any_form, arguments))


class Scalars(Differential):
    def test_every_function_has_a_reference(self):
        with closing(sqlite3.connect(":memory:")) as plain:
            ours = function_names(self.connection) - function_names(plain)
        covered = {reference.name for reference in SCALARS} | set(AGGREGATES)
        self.assertEqual(ours, covered | set(TESTED_ELSEWHERE) | WITHOUT_REFERENCE)
        for name, module in TESTED_ELSEWHERE.items():
            self.assertIn(name, Path(__file__).with_name(module).read_text(encoding="utf-8"))

    def compare_with(self, name, answer, draw):
        answered = 0
        for _ in range(CALLS_PER_REFERENCE):
            arguments = draw(self.random)
            try:
                expected = answer(*arguments)
            except (ArithmeticError, ValueError):
                self.assert_refuses("", name, *map(self.any_form, arguments))
            else:
                self.check(expected, name, *arguments)
                answered += 1
        self.assertGreater(answered, 0)


def scalar_test(name):
    def test(self):
        for reference in SCALARS:
            if reference.name == name:
                self.compare_with(*reference)
    return test


for scalar in SCALARS:
    setattr(Scalars, f"test_{scalar.name}", scalar_test(scalar.name))


class Aggregates(Differential):
    def columns(self):
        random = self.random
        draws = (samples.rational, samples.integer,
                 lambda _: Fraction(random.randint(-9999, 9999), 100),
                 lambda _: Fraction(random.randint(-2, 2), random.randint(1, 500)),
                 lambda _: Fraction(samples.signed(random, 2**63 - random.randrange(3)),
                                    random.choice((1, 1, 2, 3))),
                 lambda _: Fraction(1, random.getrandbits(33) + 1))
        for draw, rows in product(draws, (0, 1, 2, 5, 12, 40)):
            yield [Fraction(draw(random)) if random.randrange(5) else None for _ in range(rows)]

    def store(self, column):
        self.connection.executescript("DROP TABLE IF EXISTS t; CREATE TABLE t(x)")
        rows = [(self.any_form(x),) for x in column]
        self.connection.executemany("INSERT INTO t VALUES (?)", rows)

    def check_totals(self, name, window, frames):
        totals = self.connection.execute(f"SELECT {name}(x) {window} FROM t").fetchall()
        for (total,), frame in zip(totals, frames, strict=True):
            values = [x for x in frame if x is not None]
            expected = encode(AGGREGATES[name](values)) if values else None
            self.assertTrue(total == expected, f"{name} {window} of {brief(frame)}")

    def test_whole_columns(self):
        for column in self.columns():
            self.store(column)
            for name in AGGREGATES:
                self.check_totals(name, "", [column])

    def test_sliding_windows(self):
        for column in self.columns():
            self.store(column)
            for name, (before, after) in product(AGGREGATES, ((0, 0), (1, 0), (3, 2))):
                window = f"ORDER BY rowid ROWS BETWEEN {before} PRECEDING AND {after} FOLLOWING"
                frames = [column[max(0, i - before):i + after + 1] for i in range(len(column))]
                self.check_totals(name, f"OVER ({window})", frames)

    def test_thousands_of_unlike_denominators(self):
        column = [Fraction((-1)**k * (k % 7 + 1), k) for k in range(1, 3000)]
        self.store(column)
        for name in AGGREGATES:
            self.check_totals(name, "", [column])


class Exhaustive(Differential):
    SMALL = sorted({Fraction(n, d) for d in range(1, 8) for n in range(-2 * d - 1, 2 * d + 2)})

    def test_rounding_of_ties_in_every_mode(self):
        for quarters, places, mode in product(range(-11, 12), (-20, -1, 0, 2, 19), model.MODES):
            x = Fraction(quarters, 4) / Fraction(10)**places
            self.check(Fraction(model.quantized(x, places, mode)), "rat_round", x, places, mode)
            self.check(model.fixed_text(x, places, mode), "rat_decimal", x, places, mode)

    def test_approximation_of_ties(self):
        for bound in range(1, 8):
            allowed = [x for x in self.SMALL if x.denominator <= bound]
            for low, high in zip(allowed, allowed[1:]):
                tie = (low + high) / 2
                for x in (low, tie, tie - Fraction(1, 10**30), tie + Fraction(1, 10**30)):
                    self.check(x.limit_denominator(bound), "rat_approx", x, bound)

    def test_approximation_of_large_ties(self):
        for _ in range(100):
            terms = [samples.integer(self.random)] + [samples.term(self.random) for _ in range(3)]
            near, far = samples.from_terms(terms), samples.from_terms(terms[:-1])
            tie = (near + far) / 2
            for bound in (near.denominator, near.denominator + 1, max(1, near.denominator - 1)):
                self.check(tie.limit_denominator(bound), "rat_approx", tie, bound)

    def test_between_by_search(self):
        for low, high in combinations(self.SMALL, 2):
            self.check(model.between_by_search(low, high), "rat_between", low, high)
        for x in self.SMALL:
            self.check(model.between_by_search(x, math.inf), "rat_between", x, None)
            self.check(model.between_by_search(-math.inf, x), "rat_between", None, x)

    def test_repeating_decimals(self):
        long_periods = (65537, 99991, 2**70 * 9973, 10**700 - 1, 5**900 * (10**300 + 1), 2**3000)
        for denominator in (*range(1, 400), *long_periods):
            x = Fraction(samples.integer(self.random), denominator)
            self.check(model.repeating_text(x), "rat_decimal", x)
            self.check(x, "rat", model.repeating_text(x))


class Primes(Differential):
    def test_small_numbers(self):
        for n in range(3000):
            self.check(int(is_prime(n)), "algt_is_prime", n)

    def test_pseudoprimes(self):
        strong = (2047, 1373653, 3215031751, 3825123056546413051, 318665857834031151167461,
                  3317044064679887385961981, 1093**2, 3511**2)
        for n in (*strong, 561, 41041, 5459, 5777, 10877):
            self.check(0, "algt_is_prime", n)

    def test_mersenne_numbers(self):
        """A composite one passes the strong test to base 2, so only the Lucas test can tell."""
        for exponent in (61, 127, 521, 2203, 4253, 4423):
            self.check(1, "algt_is_prime", 2**exponent - 1)
        for exponent in (67, 257, 1277, 4099, 4111, 4129, 4241, 4243, 4259, 4421):
            self.check(0, "algt_is_prime", 2**exponent - 1)

    def test_other_large_numbers(self):
        for prime in ((2**5807 + 1) // 3, math.factorial(546) - 1, math.factorial(872) + 1):
            self.check(1, "algt_is_prime", prime)
        for composite in (2**4096 + 1, (2**2203 - 1)**2, (2**2203 - 1) * (2**2281 - 1)):
            self.check(0, "algt_is_prime", composite)


class LargeFractions(ModelCase):
    """Long enough for the half-gcd in writing and the product tree in reading."""

    def term_lists(self, bits):
        random = self.random
        yield [1] * (bits * 10 // 7)
        yield [int(1 / (1 - random.random())) for _ in range(bits // 2)]
        yield [random.getrandbits(random.choice((1, 15, 17, 63, 64, 65, 129))) + 1
               for _ in range(bits // 50)]
        yield [random.getrandbits(min(bits // 8, 30000)) + 1 for _ in range(8)]
        huge = random.getrandbits(min(bits // 3, 30000))
        for before in (0, bits // 8, bits // 4, bits // 2):
            yield [1] * before + [huge] + [2] * (bits // 2 - before) + [2**2048 - 1, 3]

    def check_both_ways(self, terms):
        terms += [2] * (len(terms) % 2)
        x = samples.from_terms([0] + terms)
        blob = write(Parts(False, 0, terms))
        factor = self.random.getrandbits(self.random.choice((1, 70, 9000))) + 1
        numerator, denominator = hex(x.numerator * factor), hex(x.denominator * factor)
        self.assert_gives(blob, "rat", numerator, denominator)
        self.assert_gives(self.call("rat", hex(x.numerator)), "rat_num", blob)
        self.assert_gives(self.call("rat", hex(x.denominator)), "rat_den", blob)

    def test_20000_bits(self):
        for terms in self.term_lists(20000):
            self.check_both_ways(terms)

    def test_200000_bits(self):
        for terms in self.term_lists(200000):
            self.check_both_ways(terms)

    def test_arithmetic(self):
        bits = self.random.getrandbits
        for size in (20000, 45000):
            common = bits(size // 2)
            x = Fraction(bits(size), bits(size) * common)
            y = Fraction(-bits(size) * common, bits(size))
            a, b = self.call("rat", str(x)), self.call("rat", str(y))
            for name, expected in (("add", x + y), ("sub", x - y), ("mul", x * y), ("div", x / y),
                                   ("mod", x % y)):
                self.assert_gives(str(expected), "rat_text", self.call(f"rat_{name}", a, b))
            bound = bits(size // 2)
            self.assert_gives(encode(y.limit_denominator(bound)), "rat_approx", b, str(bound))
            self.assert_gives(model.fixed_text(y, 3000), "rat_decimal", b, 3000)
