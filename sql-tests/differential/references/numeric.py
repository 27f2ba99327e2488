"""Values as a column of SQL's NUMERIC type stores them."""

from fractions import Fraction

from differential.references.basic import first, number
from models import rational_model as model
from models.samples import rational, signed


def constrained(x, digits, places):
    rounded = Fraction(model.quantized(x, places))
    if abs(rounded) >= Fraction(10)**(digits - places):
        raise OverflowError
    return rounded


def unconstrained(x, option="rounded"):
    if 10**x.denominator.bit_length() % x.denominator == 0:
        return x
    if option == "exact":
        raise ValueError
    zeros = 0
    while abs(x) * 10**(zeros + 1) < 1:
        zeros += 1
    return Fraction(model.quantized(x, zeros + 28))


def near_the_limit(random):
    digits, places = random.randint(1, 45), random.randint(-3, 30)
    unit = Fraction(10)**-places
    last = (10**digits - Fraction(random.randint(0, 4), 4)) * unit
    return random.choice((signed(random, last), rational(random))), digits, places


def near_a_power_of_ten(random):
    power = Fraction(10)**random.randint(-200, 30)
    x = signed(random, power * (1 + Fraction(random.randint(-1, 1), random.choice((3, 64, 7**40)))))
    return random.choice((x, rational(random))), random.choice(("rounded", "exact"))


SCALARS = [number("rat_numeric", constrained, near_the_limit),
           *(number("rat_numeric", unconstrained, first(count, near_a_power_of_ten))
             for count in (1, 2))]
