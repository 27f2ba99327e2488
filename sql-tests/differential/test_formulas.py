"""rat_eval and the aggregates of a formula.

A random formula is written once for us and once for Python, whose own parser and fractions then
give the answer.
"""

import math
import re
import sqlite3
import string
from decimal import Context, Decimal
from fractions import Fraction

from differential.model_case import ModelCase
from differential.references import AGGREGATES
from models import rational_model as model
from models.format_model import encode

NUMBERS = ["0", "1", "2", "7", "100", "1.05", ".5", "3.", "1e-3", "2.5E+2", "0.000000000000000001",
           "9223372036854775807", "1e38", "170141183460469231731687303715884105727", "1e-45"]
TOKEN = re.compile(r"(?P<number>[\d.]+(?:[eE][-+]?\d+)?)|\w+|\^")
# `floor` is a function and a mode.
PYTHON_NAMES = {
    **{mode: mode for mode in model.MODES},
    "Fraction": Fraction, "mod": lambda x, y: x % y,
    "floor": lambda x: Fraction(math.floor(x)), "ceil": lambda x: Fraction(math.ceil(x)),
    "trunc": lambda x: Fraction(math.trunc(x)),
    "round": lambda x, places=0, mode="half_up": Fraction(
        model.quantized(x, int(places), "floor" if callable(mode) else mode))}


def python_value(formula, arguments):
    def translate(token):
        return f"Fraction('{token[0]}')" if token["number"] else token[0].lower().replace("^", "**")
    letters = dict(zip(string.ascii_lowercase, arguments))
    return eval(TOKEN.sub(translate, formula).strip(), {**PYTHON_NAMES, **letters})


def random_formula(rng, letters, depth):
    """Parentheses fall at random, so that precedence decides the rest."""
    def inner():
        return random_formula(rng, letters, rng.randrange(depth))

    def atom():
        return rng.choice([*NUMBERS, *letters * 8, *letters.upper()])

    if depth == 0:
        return atom()
    space = rng.choice(["", " ", "\t "])
    return rng.choice([lambda: f"{inner()}{space}{rng.choice('+-*/')}{space}{inner()}"] * 8 + [
        lambda: f"({inner()})",
        lambda: f"{rng.choice('--+')}{space}{inner()}",
        lambda: f"({inner()}){space}^{rng.choice(['0', '2', '-1', '3', '(6/3)', '-2^2', '2^1^3'])}",
        lambda: f"{atom()}^{rng.randint(-3, 12)}",
        lambda: f"{rng.choice(['abs', 'floor', 'CEIL', 'trunc', 'round'])}{space}({inner()})",
        lambda: f"{rng.choice(['mod', 'min', 'Max'])}({inner()},{space}{inner()})",
        lambda: f"{rng.choice(['min', 'max'])}({inner()}, {inner()}, {inner()})",
        lambda: f"round({inner()}, {rng.choice(['2', '-1', '18', '40', '4/2'])})",
        lambda: f"round({inner()}, {rng.randint(-1, 3)}, {rng.choice(model.MODES)})"])()


def formula_using(rng, letters):
    formula = random_formula(rng, letters, 5)
    unused = set(letters) - set(re.findall(r"\b[a-z]\b", formula.lower()))
    return formula + "".join(f" {rng.choice('+-*')} {letter}" for letter in sorted(unused))


def random_argument(rng):
    if rng.randrange(3):
        places = rng.choice([0, 1, 2, 2, 8, 18])
        return Fraction(rng.randint(-10**(places + 2), 10**(places + 2)), 10**places)
    num, den = (2**rng.choice([0, 31, 63, 64, 126, 127, 128, 300]) for _ in range(2))
    return Fraction(rng.choice([-1, 1]) * (num - rng.randrange(2)), den + rng.randrange(2))


class Formulas(ModelCase):
    def any_form(self, x):
        return x if x is None else self.random.choice([encode, encode, str])(x)

    def query(self, sql):
        return self.connection.execute(sql).fetchall()

    def test_random_formulas(self):
        answered = 0
        for _ in range(1500):
            letters = "abcd"[:self.random.randrange(5)]
            formula = formula_using(self.random, letters)
            arguments = [random_argument(self.random) for _ in letters]
            call = ("rat_eval", formula, *map(self.any_form, arguments))
            try:
                expected = python_value(formula, arguments)
            except ZeroDivisionError:
                self.assert_refuses("division by zero", *call)
            else:
                self.assert_gives(encode(expected), *call)
                answered += 1
        self.assertGreater(answered, 1200)

    def fill(self, formulas, count):
        """Returns the value of each row's formula, or None if the row has a NULL."""
        self.connection.executescript("DROP TABLE IF EXISTS t; CREATE TABLE t(formula, x, y)")
        values = []
        while len(values) < count:
            row = [self.random.choice(formulas), *(random_argument(self.random) for _ in "ab")]
            if self.random.randrange(6) == 0:
                row[self.random.randrange(len(formulas) == 1, 3)] = None
            try:
                values.append(None if None in row else python_value(row[0], row[1:]))
            except ZeroDivisionError:
                continue
            self.connection.execute("INSERT INTO t VALUES (?, ?, ?)",
                                    [row[0], *map(self.any_form, row[1:])])
        return values

    def check_rows(self, formula, values):
        """As a scalar, by groups of three, and in a sliding window."""
        def expected(total, frames):
            frames = [[x for x in frame if x is not None] for frame in frames]
            return [(encode(total(frame)) if frame else None,) for frame in frames]

        self.assertEqual(self.query(f"SELECT rat_eval({formula}, x, y) FROM t"),
                         expected(sum, ([x] for x in values)))
        for name in "rat_sum", "rat_avg", "rat_product":
            call, total = f"{name}({formula}, x, y)", AGGREGATES[name]
            self.assertEqual(self.query(f"SELECT {call} FROM t GROUP BY (rowid - 1) / 3"),
                             expected(total, (values[i:i + 3] for i in range(0, len(values), 3))))
            self.assertEqual(self.query(f"SELECT {call} OVER (ROWS 2 PRECEDING) FROM t"),
                             expected(total, (values[max(0, i - 2):i + 1]
                                              for i in range(len(values)))))

    def test_significant_digits_as_in_pythons_decimal(self):
        numbers = [Fraction(num, den) * Fraction(10)**scale
                   for num, den in [(0, 1), (1, 1), (-1, 3), (99950, 1), (-125, 8), (2**64 - 1, 7)]
                   for scale in (-400, -19, -3, -1, 0, 1, 18, 400)]
        for mode in model.MODES:
            for digits in 1, 3, 15:
                context = Context(digits, f"ROUND_{mode.upper()}")
                for x in numbers:
                    rounded = context.divide(Decimal(x.numerator), Decimal(x.denominator))
                    self.assert_gives(encode(Fraction(rounded)), "rat_eval",
                                      f"significant(a, {digits}, {mode})", encode(x))
        self.assert_refuses("irrational", "rat_eval", "significant(sqrt(a), 3)", 2)
        self.assert_refuses("at least 1", "rat_eval", "significant(a, 0)", 2)
        self.assert_refuses("not an integer", "rat_eval", "significant(a, 0.5)", 2)

    def test_one_formula_on_many_rows(self):
        for formula in "a * (1 - b)", "round(a / b, 2) + 1e-50", "max(a, b)^2":
            self.check_rows(f"'{formula}'", self.fill([formula], 30))

    def test_a_formula_that_differs_from_row_to_row(self):
        for count in 2, 40:
            self.check_rows("formula", self.fill([f"a * {k + 10} - b" for k in range(count)], 90))

    def test_a_statement_that_is_run_again_with_another_formula(self):
        for name in "rat_eval", "rat_sum":
            for formula, expected in ("a + b", 5), ("a * b", 6), ("a + b", 5), ("a ^ b", 8):
                self.assert_gives(encode(Fraction(expected)), name, formula, 2, 3)

    def test_aggregates_that_share_a_formula(self):
        self.assertEqual(self.query("""
            SELECT rat_int(rat_sum('a * 2', column1)), rat_int(rat_sum('a * 2', column2)),
                   rat_int(rat_sum('a * 2', (SELECT rat_sum('a * 2', v.column1 + 0 * u.column1)
                                             FROM (VALUES (1), (2)) AS u)))
            FROM (VALUES (1, 10), (2, 20)) AS v"""), [(6, 60, 24)])

    def test_every_letter(self):
        formula = " + ".join(f"{x} * 100^{i}" for i, x in enumerate(string.ascii_lowercase))
        expected = sum(Fraction(i + 1) * 100**i for i in range(26))
        for name in "rat_eval", "rat_sum":
            self.assert_gives(encode(expected), name, formula, *range(1, 27))

    def test_giants_and_roots(self):
        for formula, argument, expected in [
                ("(a + 1) * (a - 1)", "2^(2^100)", "2^(2^101)-1"),
                ("2^2^a - 1", 100, "2^(2^100)-1"),
                ("mod(a, 1e10)", "2^2^2^2^2^2^2", "9621748736"),
                ("min(a, -a, 5) + a", "2^(2^100)", "0"),
                ("floor(a + 1/3) - a", "2^(2^100)", "0"),
                ("a^2.5", 4, "32"),
                ("a^(-1/3)", "8/27", "3/2")]:
            self.assertEqual(self.call("rat_text", self.call("rat_eval", formula, argument)),
                             expected)

    def test_errors_say_what_and_where(self):
        syntax, count = "syntax error in the formula", "wrong number of arguments to a function"
        for formula, cause, position in [
                ("", syntax, 1), ("2a", syntax, 2), ("a a", syntax, 3), ("a +", syntax, 4),
                ("(a", syntax, 3), ("a)", syntax, 2), ("a ** 2", syntax, 4), ("a(1)", syntax, 2),
                ("a * .", syntax, 5), ("a * 1,5", syntax, 6), ("a * 5%", syntax, 6),
                ("a * 2e", syntax, 6), ("abs a", syntax, 5), ("min(a,)", syntax, 7),
                ("a \u2212\u00a0?", syntax, 5), ("a\0", syntax, 2), ("a * 0x10", syntax, 6),
                ("a * price", "unknown name", 5), ("a1", "unknown name", 1),
                ("sin(a)", "unknown name", 1), ("round(a, 2, even)", "rounding mode", 13),
                ("a + abs()", count, 5), ("abs(a, 1)", count, 1), ("min(a)", count, 1),
                ("log(a)", count, 1), ("sqrt(a, 2)", count, 1), ("log10()", count, 1),
                ("mod(a, 2, 3)", count, 1), ("round(a, 2, up, 1)", count, 1),
                ("a + B", "no argument is given for the letter", 5)]:
            for name in "rat_eval", "rat_avg":
                self.assert_refuses(cause, name, formula, 1)
                self.assert_refuses(f" at position {position}: '", name, formula, None)

    def test_errors_quote_the_argument_at_fault(self):
        for name in "rat_eval", "rat_sum", "rat_product":
            self.assert_refuses("(a is the first after the formula): 20", name, "a + c", 10, 20, 30)
            self.assert_refuses("not a number: 'n/a'", name, "a + 0 * b", 1, "n/a")
            self.assert_refuses("division by zero: 'a / b'", name, "a / b", 1, 0)
            self.assert_refuses("division by zero", name, "(1 / a)^0", 0)
            self.assert_refuses("not an integer", name, "round(1, a)", 0.5)
            self.assert_refuses("irrational", name, "a^0.5", 2)
            self.assert_refuses("must be a formula in quotes, such as 'a * b': 5", name, 5, 6)

    def test_names_are_whole_words_in_either_case(self):
        self.assert_gives(encode(Fraction(2)), "rat_eval", "ROUND(a, 0, HALF_EVEN)", 2.5)
        for formula in "sqrtx(a)", "log1(a)", "log_10(a)":
            self.assert_refuses("unknown name", "rat_eval", formula, 1)

    def test_no_arguments_at_all(self):
        for name in "rat_eval", "rat_sum", "rat_avg", "rat_product":
            with self.assertRaisesRegex(sqlite3.OperationalError, "wrong number of arguments"):
                self.query(f"SELECT {name}()")

    def test_limits(self):
        one, limit = encode(Fraction(1)), "limit on the length or nesting of a formula"
        for opening, closing in ("(", ")"), ("abs(", ")"), ("1^", ""):
            self.assert_gives(one, "rat_eval", opening * 200 + "a" + closing * 200, 1)
            self.assert_refuses(limit, "rat_eval", opening * 201 + "a" + closing * 201, 1)
        self.assert_refuses(limit, "rat_eval", "-" * 300 + "a", 1)
        longest = "a" + "*a" * 4999 + " "
        self.assert_gives(one, "rat_eval", longest, 1)
        self.assert_refuses(limit, "rat_eval", longest + " ", 1)
        self.assert_refuses("bits in an integer", "rat_eval", "a^a^a", 99)

    def test_rat_takes_none_of_the_new_syntax(self):
        for text in "2^-1", "2^1*-1", "--2^1", "1.5^2", "1e3^2", "abs(2)^2", "2^a", "4^(1/2)":
            self.assert_gives(None, "rat_try", text)
