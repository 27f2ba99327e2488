"""Roots and fractional powers, by bisection and by Python's decimal."""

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
