"""Roots, powers and logarithms in formulas, against mpmath at far higher precision."""

import operator
import unittest
from fractions import Fraction

from differential.model_case import ModelCase
from models.format_model import encode
from models.power_model import model_round
from models.rational_model import MODES

try:
    import mpmath
except ImportError:
    mpmath = None

DIGITS = 700
TRUSTED = Fraction(1, 10**350)
NUMBERS = ["2", "3", "10", "0.5", "1.09", "1.0001", "365", "19.99", "1e-9", "0.3712345", "1e15"]
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
TIE, EDGE = "cannot be told from a tie", "an operand cannot be told"


class Unsure(Exception):
    """mpmath's value is too large, or too near a point where a step jumps or is undefined."""


class Undefined(Exception):
    pass


def fraction_of(x):
    mantissa, exponent = x.man_exp
    return int(mpmath.sign(x)) * int(mantissa) * Fraction(2)**exponent


def real_of(x):
    return mpmath.mpf(x.numerator) / x.denominator


def moderate(x):
    if not 1e-100 < abs(x) < 1e100:
        raise Unsure
    return x


def positive(x):
    if x < 0:
        raise Undefined
    return x


def surely_rounded(x, places, mode):
    low, high = (model_round(fraction_of(x) + side * TRUSTED, places, mode) for side in (-1, 1))
    if low != high:
        raise Unsure
    return low


def power(x, y):
    if abs(y) > 1e6 or (x < 0 and abs(y - mpmath.nint(y)) < 1e-100):
        raise Unsure
    return positive(x)**y


def random_real(rng, a, depth):
    """A formula, and a function that gives its value."""
    if depth == 0:
        number = rng.choice(["a"] * 6 + NUMBERS)
        return number, lambda: real_of(a if number == "a" else Fraction(number))
    (x, x_value), (y, y_value) = (random_real(rng, a, rng.randrange(depth)) for _ in "xy")
    sign, n, mode = rng.choice("+-*/"), rng.randint(-5, 9), rng.choice(MODES)
    unary = [("sqrt(x)", lambda x: mpmath.sqrt(positive(x))),
             ("EXP(x)", lambda x: power(mpmath.e, x)),
             ("ln(x)", lambda x: mpmath.ln(positive(x))),
             ("log10(x)", lambda x: mpmath.log10(positive(x)))] * 2 + [
        (f"(x^{n})", lambda x: x**n), ("(-x)", operator.neg), ("abs(x)", abs),
        (f"round(x, {n}, {mode})", lambda x: real_of(surely_rounded(x, n, mode)))]
    binary = [(f"(x {sign} y)", OPERATORS[sign])] * 8 + [
        ("log(x, y)", lambda x, y: mpmath.ln(positive(y)) / moderate(mpmath.ln(positive(x)))),
        ("(x^y)", power)] * 2 + [
        ("min(x, y)", min), ("MAX(x, y)", max),
        ("mod(x, y)", lambda x, y: x - y * real_of(surely_rounded(x / y, 0, "floor")))]
    text, step = rng.choice(unary + binary)
    values = (x_value, y_value) if "y" in text else (x_value,)
    return (text.translate({ord("x"): x, ord("y"): y}),
            lambda: moderate(step(*(value() for value in values))))


class RealCase(ModelCase):
    def assert_value(self, expected, formula, *arguments):
        self.assert_gives(encode(Fraction(expected)), "rat_eval", formula, *map(str, arguments))


@unittest.skipUnless(mpmath, "needs mpmath")
class RandomFormulas(RealCase):
    def setUp(self):
        super().setUp()
        self.addCleanup(setattr, mpmath.mp, "dps", mpmath.mp.dps)
        mpmath.mp.dps = DIGITS

    def draw(self):
        """A formula in `a`, that argument, and the value: None if it is undefined."""
        while True:
            a = Fraction(self.random.randint(-300, 3000) or 1, self.random.choice([1, 7, 100]))
            formula, value = random_real(self.random, a, 4)
            try:
                return f"{formula} + 0 * a", a, value()
            except Undefined:
                return f"{formula} + 0 * a", a, None
            except Unsure:
                continue

    def test_any_formula(self):
        answered = refused = 0
        for _ in range(1500):
            formula, a, value = self.draw()
            places, mode = self.random.choice([-2, 0, 2, 10, 30, 100]), self.random.choice(MODES)
            formula = f"round({formula}, {places}, {mode})"
            if value is None:
                self.assertRegex(str(self.outcome("rat_eval", formula, str(a))),
                                 "negative number has no|base of a logarithm", formula)
                refused += 1
                continue
            try:
                self.assert_value(surely_rounded(value, places, mode), formula, a)
                answered += 1
            except Unsure:
                continue
        self.assertGreater(answered, 900)
        self.assertGreater(refused, 30)

    def test_just_beside_a_tie(self):
        """The second argument moves the value to within 10^-distance of the tie, on either side."""
        for _ in range(100):
            formula, a, value = self.draw()
            if value is None:
                continue
            places, distance = self.random.randint(-1, 30), self.random.choice([40, 60, 300])
            tie = Fraction(self.random.randint(-9, 9), 2) / Fraction(10)**places
            for side in -1, 1:
                beside = tie + Fraction(side, 10**distance)
                shift = model_round(beside - fraction_of(value), distance + 2, "half_up")
                for mode in MODES:
                    self.assert_value(model_round(beside, places, mode),
                                      f"round({formula} + b, {places}, {mode})", a, shift)

    def test_thousands_of_places(self):
        mpmath.mp.dps = 3500
        for formula, value in [("exp(-7/3)", mpmath.exp(mpmath.mpf(-7) / 3)),
                               ("ln(1e50 + 1)", mpmath.ln(10**50 + 1)),
                               ("ln(1 + 1e-900)", mpmath.ln(1 + mpmath.mpf(10)**-900)),
                               ("3 * sqrt(1/7)", 3 / mpmath.sqrt(7)),
                               ("exp(700) / 7^0.3", mpmath.exp(700) / mpmath.root(343, 10))]:
            self.assert_value(model_round(fraction_of(value), 3000, "down"),
                              f"round({formula}, 3000, down)")

    def test_more_places_than_the_search_for_a_tie_has(self):
        """Until the last few places, the difference may be zero."""
        self.assert_value(Fraction(1, 10**13990), "round(sqrt(1 + 2e-13990) - 1, 14000)")

    def test_places_far_before_the_point(self):
        self.assert_value(model_round(3**100000, -47700, "up"), "round(3^100000, -47700, up)")

    def test_steps_too_long_to_write(self):
        two, tick = mpmath.mpf(2), mpmath.mpf(10001) / 10000
        for formula, value in [
                ("1.0001^887272", tick**887272),
                ("(-1.0001)^887271", -tick**887271),
                ("2^96 * sqrt(1.0001^-887272)", two**96 * tick**-443636),
                ("(1 + 1e-50)^1e50", (1 + mpmath.mpf(10)**-50)**(10**50)),
                ("3^1e12 / 3^(1e12 - 2.5)", mpmath.sqrt(243)),
                ("exp(10^30) / exp(10^30 - 1)", +mpmath.e),
                ("ln(2^900 / (2^897 - 1))", mpmath.ln(8)),
                ("ln(2^900 / (2^900 - 2^830 - 1)) * 2^70", -2**70 * mpmath.ln(1 - two**-70)),
                ("ln(3^10^20)", 10**20 * mpmath.ln(3)),
                ("log10(2^(2^100))", two**100 * mpmath.log10(2)),
                ("log(3, 2^(2^100) + 1)", two**100 / mpmath.log(3, 2)),
                ("log(2^(2^100) + 1, 3) * 2^100", mpmath.log(3, 2)),
                ("ln(ln(2^2^2^100))", two**100 * mpmath.ln(2) + mpmath.ln(mpmath.ln(2))),
                ("sqrt(2^(2^100 + 1) + 1) / 2^2^99", mpmath.sqrt(2)),
                ("ln(1 + 2^-2^100) * 2^2^100 / 3", 1 / mpmath.mpf(3))]:
            self.assert_value(surely_rounded(value, 20, "half_up"), f"round({formula}, 20)")

    def test_a_base_that_is_mostly_runs(self):
        """Its power has as many terms as the exponent says, and so is not short."""
        expected = model_round(Fraction(25, 4)**20001, 2, "half_up")
        self.assert_gives(encode(expected), "rat_pow", "25/4+1/2^70000", 20001, 2)
        self.assert_value(expected, "round(a^20001, 2)", "25/4+1/2^70000")

    def test_a_present_value(self):
        flows = [(-10000, 0), (2750, 60), (4250, 303), (3250, 411), (2750, 456)]
        rate = mpmath.mpf(109) / 100
        expected = sum(surely_rounded(amount / rate**(mpmath.mpf(day) / 365), 10, "half_up")
                       for amount, day in flows)
        self.assertEqual(round(expected, 2), Fraction("2086.65"))
        total = self.connection.execute(
            "SELECT rat_sum('round(a / 1.09^(b / 365), 10)', column1, column2)"
            f" FROM (VALUES {', '.join(map(str, flows))})").fetchone()[0]
        self.assertEqual(total, encode(expected))


class Ties(RealCase):
    def check_tie(self, formula, value, undecided=False):
        """Moves the value onto a whole number and onto a half, of either sign, in every mode."""
        for tie in map(Fraction, ("3", "2.5", "0", "-0.5", "-2")):
            for mode in MODES:
                call = f"round({formula} + ({tie - value}), 0, {mode})"
                below, above = (model_round(tie + Fraction(side, 9), 0, mode) for side in (-1, 1))
                if undecided and below != above:
                    self.assert_refuses(TIE, "rat_eval", call)
                else:
                    self.assert_value(model_round(tie, 0, mode), call)

    def test_rational_steps_are_exact_anywhere(self):
        for formula, value in [
                ("sqrt(9/4)", "3/2"), ("sqrt(0)", 0), ("ln(1)", 0), ("ln(7/7)", 0), ("exp(0)", 1),
                ("log(4, 8)", "3/2"), ("log(1/4, 8)", "-3/2"), ("log(9/4, 8/27)", "-3/2"),
                ("log(7, 1)", 0), ("log10(0.001)", -3), ("log(3^89, 3^144)", "144/89"),
                ("log(1.0001, 1.0001^50)", 50), ("log(1.0001, 1.0001^-887272)", -887272),
                ("log(1.05^1e9, 1.1025^3e9)", 6), ("log(3^20000 * 9, 3^10001)", "1/2"),
                ("(1.005^3e9)^(1 / 3e9)", "1.005"), ("(8/27)^(-2/3)", "9/4"),
                ("log(2, 2^(2^100))", 2**100), ("log(2^2^100, 8^2^99)", "3/2"),
                ("log(2^2^100 + 1, (2^2^100 + 1)^3)", 3), ("sqrt(9 * 4^2^100) / 2^2^100", 3)]:
            self.assert_value(value, formula)
            self.check_tie(formula, Fraction(value))

    def test_long_rational_steps_on_a_tie(self):
        for formula, value in [
                ("1.05^9000 / 1.05^8999", "1.05"), ("3^30000 - 3^30000", 0),
                ("mod(3^100000, 7)", pow(3, 100000, 7)), ("(-1)^3^30000", -1),
                ("(7/7)^1e30", 1), ("9^20000.5 / 9^20000", 3),
                ("log(3^20000 * 3^20000, 3^20000)", "1/2")]:
            self.check_tie(formula, Fraction(value))

    def test_an_irrational_step_that_does_not_matter(self):
        for formula, value in [("0 * sqrt(2)", 0), ("min(1/3, ln(2))", "1/3"), ("exp(1)^0", 1),
                               ("max(0, -exp(1))^sqrt(2)", 0), ("1^sqrt(2)", 1),
                               ("sqrt(max(0, ln(0.5)))", 0), ("exp(0 / ln(2))", 1)]:
            self.check_tie(formula, Fraction(value))

    def test_irrational_steps_that_cancel(self):
        self.check_tie("sqrt(2) * sqrt(8)", Fraction(4), undecided=True)
        for formula in "ln(exp(2))", "(sqrt(2) * sqrt(8) - 4)^2", "abs(sqrt(2) - sqrt(2))":
            self.assert_value(2 * formula.startswith("ln"), f"round({formula}, 50)")
        self.assert_refuses(TIE, "rat_eval", "ceil(ln(exp(2)))")
        for formula in "1 / x", "ln(x)", "sqrt(x)", "mod(x, 1)", "x^-2", "0^x", "(-2)^x":
            formula = formula.replace("x", "(sqrt(2) * sqrt(8) - 4)")
            self.assert_refuses(EDGE, "rat_eval", f"round({formula}, 2)")

    def test_much_work_on_a_tie_ends_in_the_same_error(self):
        self.assert_refuses(TIE, "rat_eval", f"floor({' + '.join(['ln(2) - ln(2)'] * 100)})")

    def test_nearer_a_tie_than_any_digits_could_show(self):
        for tiny in "exp(-10^30)", "exp(-2^2^100)", "0.9^1e30", "(exp(2^-2^100) - 1)":
            for tie in map(Fraction, ("0", "1", "-0.125")):
                for side in 1, -1:
                    for mode in MODES:
                        self.assert_value(model_round(tie + Fraction(side, 999), 2, mode),
                                          f"round({tie} + {side} * {tiny}, 2, {mode})")


class Errors(ModelCase):
    def test_an_irrational_step_outside_any_rounding(self):
        for formula in ("sqrt(a)", "0 * ln(a)", "exp(a) - exp(a)", "log(a, 3)", "log(6, 12 * a)",
                        "log(a / 3, 4/27)", "log(15, 45 / a * 2)", "log(3, a^2^100 + 1)",
                        "round(1, sqrt(a))", "floor(a) + a^0.1", "min(1, sqrt(a))",
                        "sqrt(a * 3^30000)"):
            for name in "rat_eval", "rat_sum":
                self.assert_refuses("a step is irrational", name, formula, 2)

    def test_outside_the_domain(self):
        """Each with a rational operand, and with one that is only enclosed."""
        base, negative = "the base of a logarithm", "a negative number has no"
        for formula, cause in [
                ("ln(0 * x)", "zero has no logarithm"), ("log10(0 * x)", "zero has no logarithm"),
                ("ln(-x)", negative), ("log(2, -x)", negative), ("sqrt(-x)", negative),
                ("(-2)^x", negative), ("log(-x, 2)", base), ("log(0 * x, 2)", base),
                ("log(x^0, 2)", base), ("1 / (0 * x)", "division by zero"),
                ("mod(1, 0 * x)", "division by zero"), ("0^-x", "division by zero")]:
            for x in "1.5", "sqrt(2)":
                self.assert_refuses(cause, "rat_eval", f"round({formula.replace('x', x)}, 2)")

    def test_the_functions_quote_the_argument_at_fault(self):
        self.assert_refuses("no logarithm: -2", "rat_ln", -2, 5)
        self.assert_refuses("no logarithm: -2", "rat_log", 10, -2, 5)
        self.assert_refuses("and not 1: 1", "rat_log", 1, 7, 5)

    def test_what_cannot_be_held(self):
        for formula, cause in [
                ("round(exp(10^30))", "bits in an integer"),
                ("round(exp(exp(exp(100))))", "bits in an integer"),
                ("round(1.05^1e30, 2)", "bits in an integer"),
                ("1.05^1e30 + round(1)", "bits in an integer"),
                ("round(exp(1), 1e12)", "bits in an integer"),
                ("round(exp(1), 3000000)", "bits in a denominator"),
                ("round(exp(1e7))", "limit on work"),
                ("round(sqrt(2) * 2^5e7)", "limit on work"),
                ("round(ln(2), 100000)", "limit on work")]:
            self.assert_refuses(cause, "rat_eval", formula)
        self.assert_refuses("limit on work", "rat_ln", 2, 1000000)
