"""Plain answers to what Python's fractions and decimal do not offer directly."""

import decimal
from fractions import Fraction
from itertools import count, groupby
from math import floor, gcd, inf

from models.samples import from_terms

MODES = ("half_up", "half_even", "half_down", "up", "down", "ceiling", "floor")


def quantized(x, places=0, mode="half_up"):
    """The division keeps spare digits, and ROUND_05UP makes rounding a second time safe."""
    digits = len(str(abs(floor(x)))) + abs(places) + 5
    context = decimal.Context(digits, decimal.ROUND_05UP, Emin=-10**9, Emax=10**9)
    quotient = context.divide(x.numerator, x.denominator)
    return quotient.quantize(decimal.Decimal(f"1e{-places}"), f"ROUND_{mode.upper()}", context)


def fixed_text(x, places, mode="half_up"):
    rounded = quantized(x, places, mode)
    return f"{rounded if rounded else rounded.copy_abs():f}"


def repeating_text(x):
    whole, remainder = divmod(abs(x.numerator), x.denominator)
    digits, seen = [], {}
    while remainder and remainder not in seen:
        seen[remainder] = len(digits)
        digit, remainder = divmod(10 * remainder, x.denominator)
        digits.append(str(digit))
    if remainder:
        digits.insert(seen[remainder], "(")
        digits.append(")")
    return f"{'-' * (x < 0)}{whole}{'.' * bool(digits)}{''.join(digits)}"


def mixed_text(x):
    whole = int(x)
    return str(x) if whole in (0, x) else f"{whole} {abs(x - whole)}"


def nearest_real(x):
    try:
        return float(x)
    except OverflowError:
        return inf if x > 0 else -inf


def between_by_search(low, high):
    if low < 0 < high:
        return Fraction(0)
    if high <= 0:
        return -between_by_search(-high, -low)
    for denominator in count(1):
        candidate = Fraction(floor(low * denominator) + 1, denominator)
        if candidate < high:
            return candidate


def between(low, high):
    """As between_by_search, one term of the continued fraction at a time."""
    if not low < high:
        raise ValueError
    if low < 0 < high:
        return Fraction(0)
    if high <= 0:
        return -between(-high, -low)
    (a, b), (c, d), terms = low.as_integer_ratio(), high.as_integer_ratio(), []
    while (a // b + 1) * d >= c:
        terms.append(a // b)
        a, b, c, d = d, c - terms[-1] * d, b, a - terms[-1] * b
    return from_terms(terms + [a // b + 1])


def calkin_wilf_at(index):
    numerator, denominator = 1, 1
    for bit, run in groupby(f"{index + 1:b}"[1:]):
        if bit == "1":
            numerator += denominator * len(list(run))
        else:
            denominator += numerator * len(list(run))
    return Fraction(numerator, denominator)


def calkin_wilf_index(x):
    if x <= 0:
        raise ValueError
    (numerator, denominator), path = x.as_integer_ratio(), []
    while numerator != denominator:
        if numerator > denominator:
            steps = (numerator - 1) // denominator
            numerator -= steps * denominator
            path.append("1" * steps)
        else:
            steps = (denominator - 1) // numerator
            denominator -= steps * numerator
            path.append("0" * steps)
    return int("1" + "".join(reversed(path)), 2) - 1


def calkin_wilf_next(x):
    if x <= 0:
        raise ValueError
    return 1 / (2 * floor(x) + 1 - x)


def signed_calkin_wilf_at(index):
    return (-1)**(index % 2) * calkin_wilf_at((index - 1) // 2) if index else Fraction(0)


def signed_calkin_wilf_index(x):
    return 2 * calkin_wilf_index(abs(x)) + 1 + (x > 0) if x else 0


def has_decimal_form(x):
    return gcd(10**x.denominator.bit_length(), x.denominator) == x.denominator
