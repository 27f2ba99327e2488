"""Cash rounding, grouped text, powers and logarithms."""

from fractions import Fraction

from differential.references.basic import Reference, first, number, rounding
from models import rational_model as model
from models.power_model import (exact_power, near_power, rounded_exp, rounded_ln, rounded_log,
                                rounded_power, to_digits)
from models.samples import integer, natural, rational, signed

GROUPS = (",", ".", " ", "'", "", "\u202f", "_")
MARKS = (".", ",", "\u066b")


def quantize(x, step, mode="half_up"):
    if step <= 0:
        raise ValueError
    return Fraction(model.quantized(x / step, 0, mode)) * step


def amount_and_step(random):
    step = random.choice((Fraction(5, 100), Fraction(1, 32), abs(rational(random)),
                          rational(random)))
    nudge = Fraction(random.randint(-1, 1), natural(random) + 3)
    near_tie = (integer(random) + Fraction(random.randrange(2), 2) + nudge) * step
    return random.choice((near_tie, rational(random))), step, random.choice(model.MODES)


def grouped_text(x, places, group=",", mark=None):
    mark = mark or ("," if group == "." else ".")
    if mark == group:
        raise ValueError
    rounded = model.quantized(x, places)
    text = f"{rounded if rounded else rounded.copy_abs():,f}"
    return text.translate({ord(","): group, ord("."): mark})


def amount_and_style(random):
    x, places, _ = rounding(random)
    return x, places, random.choice(GROUPS), random.choice(MARKS)


def short_fraction(random, bits):
    return Fraction(*(1 + random.getrandbits(random.randint(0, bits)) for _ in "nd"))


def rational_power(random):
    """Mostly with a rational answer, or just off one."""
    degree = random.choice((2, 2, 3, 4, 5, 12))
    x = short_fraction(random, 70)**degree * random.choice((1, 1, 1, 1, 1, 2, -1, 0, 2**degree))
    return x + random.choice((0, 0, 0, 0, 1)), Fraction(random.randint(-20, 20), degree)


def everyday_power(random):
    rate = 1 + Fraction(random.randint(-2000, 9000), 10**random.choice((4, 4, 9)))
    return random.choice((
        (rate, Fraction(random.choice((1, -1)), random.choice((2, 4, 12, 52, 360, 365)))),
        (rate, Fraction(random.randint(-9999, 9999), random.choice((1, 365, 10**7)))),
        (short_fraction(random, 40), Fraction(36525, 100 * random.randint(200, 9999))),
        (abs(rational(random)), Fraction(random.randint(-20, 20), random.randint(300, 999))),
        (signed(random, 1 + Fraction(1, 10**20)), signed(random, random.randrange(10**21))),
        (short_fraction(random, 4), signed(random, short_fraction(random, 6)))))


def power_to_round(random):
    """Half are on a point where some mode changes its mind, or very near one."""
    places, mode = random.choice((0, 2, 30, random.randint(-3, 60))), random.choice(model.MODES)
    edge = Fraction(1 + random.getrandbits(random.choice((3, 20, 70))), 2) / Fraction(10)**places
    shape = random.randrange(4)
    if shape == 0:
        degree = signed(random, random.choice((1, 2, 3, 12, 40)))
        nudge = Fraction(random.randint(-1, 1), 10**random.choice((20, 100, 300)))
        return edge**degree * (1 + nudge), Fraction(1, degree), places, mode
    if shape == 1:
        y = Fraction(signed(random, random.randrange(10**6, 10**8)) * 10 + 1, 10**8)
        x = Fraction(f"{near_power(edge, 1 / y, 100):.{random.randint(20, 80)}e}")
        if x != 1:
            return x, y, places, mode
    return *everyday_power(random), places, mode


def root_to_round(random):
    x, places, mode = rounding(random)
    if abs(x) > 2**200:
        x %= 10**50
    return random.choice((x * x, x * x, abs(x), x)), places, mode


def places_and_tie(random):
    """A point where some mode changes its mind, and the places and mode to round with."""
    places = random.choice((0, 2, 10, 30, random.randint(-2, 60)))
    tie = Fraction(1 + random.getrandbits(random.choice((3, 20, 70))), 2) / Fraction(10)**places
    return tie, places, random.choice(model.MODES)


def exponent_to_round(random):
    """Half are the logarithm of a tie, cut short."""
    tie, places, mode = places_and_tie(random)
    if random.randrange(2):
        return to_digits("ln", tie, random.randint(20, 100)), places, mode
    return signed(random, random.choice((
        0, short_fraction(random, 8), short_fraction(random, 200) % 3,
        Fraction(1, 10**random.randrange(80))))), places, mode


def logarithm_to_round(random):
    tie, places, mode = places_and_tie(random)
    if random.randrange(2):
        return to_digits("exp", signed(random, tie % 300), random.randint(70, 150)), places, mode
    near_one = 1 + signed(random, Fraction(1, 10**random.randint(1, 80)))
    return random.choice((1, near_one, short_fraction(random, 300), rational(random))), places, mode


def base_and_logarithm(random):
    """Half are rational, or just off it."""
    x, places, mode = logarithm_to_round(random)
    root = short_fraction(random, random.choice((2, 10, 70)))
    if random.randrange(2):
        return random.choice((root, 10, Fraction("1.0001"), 1, 0, -2)), x, places, mode
    nudge = 1 + Fraction(random.choice((-1, 0, 0, 1)), 10**60)
    base = root**signed(random, random.choice((1, 2, 3, 4, 8, 20)))
    return base, root**random.randint(-50, 50) * nudge, random.randint(0, 2), mode


SCALARS = [
    *(number("rat_exp", rounded_exp, first(count, exponent_to_round)) for count in (2, 3)),
    *(number("rat_ln", rounded_ln, first(count, logarithm_to_round)) for count in (2, 3)),
    *(number("rat_log", rounded_log, first(count, base_and_logarithm)) for count in (3, 4)),
    *(number("rat_quantize", quantize, first(count, amount_and_step)) for count in (2, 3)),
    *(Reference("rat_format", grouped_text, first(count, amount_and_style)) for count in (2, 3, 4)),
    number("rat_pow", exact_power, rational_power),
    *(number("rat_pow", rounded_power, first(count, power_to_round)) for count in (3, 4)),
    *(number("rat_sqrt", lambda x, *rest: rounded_power(x, Fraction(1, 2), *rest),
             first(count, root_to_round)) for count in (2, 3)),
]

TESTED_ELSEWHERE = dict.fromkeys(("rat_var_pop", "rat_var_samp", "rat_median", "rat_percentile"),
                                 "test_statistics.py")
