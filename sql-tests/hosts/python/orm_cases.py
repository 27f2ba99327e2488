"""Seeded expressions, and the tests that run them through an ORM and through Fraction.

An expression is a column's name, a literal, or a tuple of a function's name and its operands.
"""

import math
import operator
import os
import random
from decimal import Decimal
from fractions import Fraction

SEED = os.environ.get("SEED", "1")
RATIONAL_COLUMNS = ["price", "rebate", "money"]  # rebate may be NULL, and money gives Decimals
PLAIN_COLUMNS = ["quantity", "rate", "weight"]  # an integer, a decimal of 6 places and a float
LITERALS = [1, 2, -3, 7, 100, 2**70, 0.1, -2.5, Fraction(1, 3), Fraction(-22, 7), Decimal("19.99"),
            Decimal("0.12345678901234567890123")]
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
             "%": operator.mod, "neg": operator.neg}
COMPARISONS = ["lt", "le", "eq", "ge", "gt"]


def make_rows():
    chance = random.Random(SEED)
    rows = [dict(id=i + 1, batch=i % 3, quantity=chance.choice((-7, -2, 1, 3, 12, 2**40)),
                 price=Fraction(chance.randint(-9000, 9000) or 1, chance.choice((1, 3, 7, 100))),
                 rebate=None if i % 4 == 3 else Fraction(chance.randint(1, 30), 200),
                 money=Decimal(chance.randint(1, 10**6)) / 100,
                 rate=Decimal(chance.randint(1, 10**8)) / 10**6,
                 weight=chance.randint(1, 999) / 10) for i in range(12)]
    rows[0].update(price=Fraction(10**30 + 1, 3), rate=Decimal("30.009741"))  # SQLite misreads it
    rows[1].update(price=Fraction(5, 2), quantity=3)
    rows[2].update(price=Fraction(5, 2))
    rows[3].update(price=Fraction(3), quantity=3)
    return rows


ROWS = make_rows()


def column(name):
    return [row[name] for row in ROWS]


def exact(value):
    return None if value is None else Fraction(repr(value) if isinstance(value, float) else value)


def rounded(x, places=0):
    scale = Fraction(10)**places
    return (1 if x > 0 else -1) * math.floor(abs(x) * scale + Fraction(1, 2)) / scale


FUNCTIONS = {"abs": abs, "floor": math.floor, "ceil": math.ceil, "round": rounded, "pow": pow,
             "greatest": max, **OPERATORS}


def value_of(expression, row):
    if not isinstance(expression, tuple):
        return exact(row[expression] if isinstance(expression, str) else expression)
    name, *operands = expression
    values = [value_of(operand, row) for operand in operands]
    if name == "coalesce":
        return values[1] if values[0] is None else values[0]
    if name == "if less":
        return values[2] if None not in values[:2] and values[0] < values[1] else values[3]
    return None if None in values else Fraction(FUNCTIONS[name](*values))


def any_expression(chance, depth):
    if chance.random() < 0.4:
        return chance.choice(LITERALS)
    return expression(chance, depth, RATIONAL_COLUMNS + PLAIN_COLUMNS * 2)


def expression(chance, depth, columns=("price", "rebate")):
    """One of its operands leads down to one of the columns."""
    if depth == 0 or chance.random() < 0.15:
        return chance.choice(columns)
    main, other = expression(chance, depth - 1, columns), any_expression(chance, depth - 1)
    name = chance.choice([*"+-*/" * 3, *FUNCTIONS, "coalesce", "if less"])
    if name in ("neg", "abs", "floor", "ceil"):
        return name, main
    if name in ("round", "pow"):
        return name, main, chance.randint(0, 3)
    pair = chance.sample([main, other], 2)
    if name == "if less":
        return (name, *chance.sample(["price", any_expression(chance, 0)], 2), *pair)
    return (name, *pair)


def total(name, values):
    values = [value for value in values if value is not None]
    if name.endswith(" distinct"):
        values = set(values)
    if not values:
        return None
    return {"sum": sum(values), "avg": sum(values) / len(values), "min": min(values),
            "max": max(values)}[name.split()[0]]


class SeededCases:
    """For a TestCase with the ROWS in a table, and methods that run one query each."""

    def setUp(self):
        super().setUp()
        self.chance = random.Random(f"{SEED} {self.id()}")

    def build(self, expression):
        if not isinstance(expression, tuple):
            return self.column(expression) if isinstance(expression, str) else expression
        name, *operands = expression
        return (OPERATORS.get(name) or self.functions[name])(*map(self.build, operands))

    def case(self, generate=expression, depth=3):
        """An expression that never divides by zero, and its value in each row."""
        while True:
            made = generate(self.chance, depth)
            try:
                return made, [value_of(made, row) for row in ROWS]
            except ZeroDivisionError:
                pass

    def assert_exact(self, results, expected, message=None):
        self.assertEqual(results, expected, message)
        self.assertLessEqual(set(map(type, results)), {Fraction, type(None)}, message)

    def test_seeded_values(self):
        for _ in range(300):
            made, values = self.case(depth=4)
            self.assert_exact(self.values(self.build(made)), values, made)

    def test_seeded_comparisons(self):
        for _ in range(200):
            sides = [self.case(depth=2), self.case(any_expression, depth=2)]
            known = [value for value in sides[0][1] if value is not None]
            if known and self.chance.random() < 0.3:
                bound = self.chance.choice(known)
                sides[1] = bound, [bound] * len(ROWS)
            self.chance.shuffle(sides)
            (left, lefts), (right, rights) = sides
            name = self.chance.choice(COMPARISONS)
            expected = [row["id"] for row, x, y in zip(ROWS, lefts, rights)
                        if None not in (x, y) and getattr(operator, name)(x, y)]
            self.assertEqual(self.ids_where(name, self.build(left), self.build(right)), expected,
                             (name, left, right))

    def test_seeded_order(self):
        for _ in range(40):
            made, values = self.case()
            ranked = sorted((x is not None, x or 0, row["id"]) for x, row in zip(values, ROWS))
            self.assertEqual(self.ids_ordered_by(self.build(made)), [id for *_, id in ranked], made)

    def test_seeded_totals(self):
        """By batch, those above a bound, largest first."""
        for _ in range(120):
            made, values = self.case()
            name = self.chance.choice(["sum", "avg", "min", "max", "sum distinct", "avg distinct"])
            totals = [x for batch in range(3) if (x := total(name, values[batch::3])) is not None]
            bound = self.chance.choice([*totals, 0, 5, -10**40])
            self.assert_exact(self.totals_above(name, self.build(made), bound),
                              sorted((x for x in totals if x > bound), reverse=True), (name, made))

    def test_seeded_windows(self):
        for _ in range(40):
            made, values = self.case()
            name = self.chance.choice(["sum", "avg", "min", "max"])
            expected = [total(name, values[max(0, i - 2):i + 1]) for i in range(len(ROWS))]
            self.assert_exact(self.totals_of_last_three(name, self.build(made)), expected, made)

    def test_seeded_updates(self):
        for _ in range(60):
            made, values = self.case(self.chance.choice((expression, any_expression)))
            self.assert_exact(self.rebates_after_update(self.build(made)), values, made)

    def test_more_operands_than_letters(self):
        for count in (26, 27, 53, 90):
            for on_the_left in (True, False):
                made = "price"
                for i in range(1, count):
                    pair = (made, "quantity" if i % 5 else i)[::1 if on_the_left else -1]
                    made = ("+-*"[i % 3], *pair)
                self.assert_exact(self.values(self.build(made)),
                                  [value_of(made, row) for row in ROWS])
                self.assertIn(total("sum", [value_of(made, row) for row in ROWS[::3]]),
                              self.totals_above("sum", self.build(made), -10**900))
