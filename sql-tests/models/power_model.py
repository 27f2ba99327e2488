"""Roots, fractional powers and logarithms, by bisection and by Python's decimal."""

import decimal
from fractions import Fraction

from models.rational_model import quantized

SPARE_DIGITS = 120


def floor_root(n, degree):
    if degree == 0:
        raise ValueError
    root = 0
    for bit in reversed(range(-(-n.bit_length() // degree))):
        if (root | 1 << bit)**degree <= n:
            root |= 1 << bit
    return root


def exact_power(x, y):
    if y.denominator == 1:
        return Fraction(x)**y.numerator
    root = Fraction(*(floor_root(abs(part), y.denominator) for part in x.as_integer_ratio()))
    if x < 0 or root**y.denominator != x:
        raise ValueError
    return root**y.numerator


def near_power(x, y, digits):
    """x^y for x > 0, right to about that many digits."""
    context = decimal.Context(digits + len(str(int(y))), Emin=-10**17, Emax=10**17)
    base, exponent = (context.divide(*number.as_integer_ratio()) for number in (x, y))
    return context.power(base, exponent)


def rounded_power(x, y, places, mode="half_up"):
    """Finds the nearest half of the last place, and on which side of it the power lies. Where
    decimal's spare digits cannot tell, integer powers do."""
    if x < 0 and y.denominator != 1:
        raise ValueError
    if x == 0:
        return exact_power(x, y)
    sign, x = -1 if x < 0 and y % 2 else 1, abs(Fraction(x))
    half = Fraction(10)**-places / 2
    digits = near_power(x, y, 10).adjusted() + places
    if digits < -10:
        return Fraction(quantized(sign * half / 2, places, mode))
    power = Fraction(near_power(x, y, digits + SPARE_DIGITS + 20))
    nearest = round(power / half) * half
    excess = power - nearest
    if abs(excess) < half / 10**SPARE_DIGITS:
        excess = x**y.numerator - nearest**y.denominator
    return Fraction(quantized(sign * (nearest + ((excess > 0) - (excess < 0)) * half / 2),
                              places, mode))


def to_digits(function, x, digits):
    """decimal's exp or ln of x, right to about that many digits."""
    num, den = Fraction(x).as_integer_ratio()
    exact = decimal.Context(digits + (num.bit_length() + den.bit_length()) // 3 + 5)
    return Fraction(getattr(decimal.Context(digits), function)(exact.divide(num, den)))


def rounded_irrational(approximate, places, mode):
    """Asks for more digits until a generous margin on both sides rounds alike."""
    digits = SPARE_DIGITS + max(places, 0)
    while True:
        value = approximate(digits + 10)
        low, high = (model_round(value * (1 + Fraction(side, 10**digits)), places, mode)
                     for side in (-1, 1))
        if low == high:
            return low
        digits *= 2


def model_round(x, places, mode):
    return Fraction(quantized(Fraction(x), places, mode))


def rounded_exp(x, places, mode="half_up"):
    if x == 0:
        return model_round(1, places, mode)
    return rounded_irrational(lambda digits: to_digits("exp", x, digits), places, mode)


def rounded_ln(x, places, mode="half_up"):
    if x <= 0:
        raise ValueError
    return rounded_irrational(lambda digits: to_digits("ln", x, digits), places, mode)


def rounded_log(base, x, places, mode="half_up"):
    if x <= 0 or base <= 0 or base == 1:
        raise ValueError

    def approximate(digits):
        return to_digits("ln", x, digits) / to_digits("ln", base, digits)

    near = approximate(60).limit_denominator(100)
    if abs(near) < 1000 and Fraction(x)**near.denominator == Fraction(base)**near.numerator:
        return model_round(near, places, mode)
    return rounded_irrational(approximate, places, mode)
