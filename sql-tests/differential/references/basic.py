"""The functions on naturals and rationals, and the draws that other topics share."""

import math
import operator
from collections import namedtuple
from fractions import Fraction

from models import rational_model as model
from models import term_model
from models.modular_model import is_prime
from models.samples import from_terms, integer, natural, rational, signed

Reference = namedtuple("Reference", "name answer draw")


def each(*draws):
    return lambda random: tuple(draw(random) for draw in draws)


def below(bound):
    return lambda random: random.randrange(random.choice((4, min(bound, 140), bound)))


def one_of(*choices):
    return lambda random: random.choice(choices)


def natural_pair(random):
    a, b, c = natural(random), natural(random), natural(random)
    return random.choice(((a, b), (a, b), (a, b), (a * c, b * c), (a * b, b), (a, a), (a + 1, a),
                          (a, a + 1), (a + b, a), (abs(a * b - 1), b)))


def rational_pair(random):
    x, y, n = rational(random), rational(random), integer(random)
    return random.choice(((x, y), (x, y), (x, y), (x, y), (x, x), (x, -x), (x, n - x), (x * n, x),
                          (x, x + y), (x, n / (x or Fraction(1)))))


def interval(random):
    x, y = rational_pair(random)
    near = x + Fraction(1, natural(random) + 1)
    return random.choice(((x, y), (min(x, y), max(x, y)), (x, near), (-near, -x)))


def near_square(random):
    return abs(natural(random)**2 + random.choice((0, -1, 1, natural(random))))


def power(random):
    base = rational(random)
    size = base.numerator.bit_length() + base.denominator.bit_length()
    return base, signed(random, below(4 + 6000 // size)(random))


def natural_power(random):
    base, exponent = power(random)
    return abs(base.numerator), abs(exponent)


def short_natural(random):
    return natural(random) % 2**300


def prime_candidate(random):
    n = short_natural(random) % 2**140
    while random.randrange(30) and not is_prime(n):
        n += 1
    return n


def shallow_rational(random):
    """Its terms are small enough for its Calkin-Wilf index to be written out."""
    terms = [1 + below(random.choice((4, 4, 4, 700)))(random) for _ in range(below(60)(random))]
    return from_terms([random.randint(-3, 130)] + terms)


def short_period(random):
    cycle = random.choice((1, random.randint(1, 3000), 10**random.randint(1, 90) - 1,
                           10**random.randint(1, 45) + 1))
    return Fraction(integer(random), cycle * 2**below(140)(random) * 5**below(60)(random))


def rounding(random):
    places = random.choice((0, 2, random.randint(-4, 6), random.randint(-45, 45)))
    step = Fraction(10)**-places
    nudge = Fraction(random.randint(-1, 1), natural(random) + 3)
    near_tie = (integer(random) + random.choice((0, Fraction(1, 2))) + nudge) * step
    return random.choice((near_tie, rational(random))), places, random.choice(model.MODES)


def first(count, draw):
    return lambda random: draw(random)[:count]


def real(random):
    exponent = random.choice((random.randint(-9, 70), random.randint(-1080, 1023)))
    return math.ldexp(random.uniform(-1, 1), exponent)


def compare(a, b):
    return (a > b) - (a < b)


def at_least_zero(n):
    if n < 0:
        raise ValueError
    return n


def int64(x):
    if x.denominator != 1 or not -2**63 <= x < 2**63:
        raise ValueError
    return int(x)


def trailing_zeros(n):
    return (n & -n).bit_length() - 1


def number(name, answer, draw):
    """A function whose result is our BLOB, or NULL."""
    def as_fraction(*arguments):
        result = answer(*arguments)
        return None if result is None else Fraction(result)
    return Reference(name, as_fraction, draw)


def term_text(n):
    return term_model.text_of(term_model.term_of(n))


def packed_term(n):
    return term_model.packed(term_model.term_of(n))


def inverse(name, write):
    """A function that reads back what `write` makes of a natural."""
    sources = {}

    def draw(random):
        n = natural(random)
        sources[write(n)] = n
        return (write(n),)
    return number(name, sources.get, draw)


NATURAL, RATIONAL = each(natural), each(rational)

SCALARS = [
    number("algt", int, NATURAL),
    number("algt_add", operator.add, natural_pair),
    number("algt_sub", lambda a, b: at_least_zero(a - b), natural_pair),
    number("algt_mul", operator.mul, natural_pair),
    number("algt_div", operator.floordiv, natural_pair),
    number("algt_mod", operator.mod, natural_pair),
    number("algt_pow", pow, natural_power),
    number("algt_gcd", math.gcd, natural_pair),
    number("algt_lcm", math.lcm, natural_pair),
    Reference("algt_cmp", compare, natural_pair),
    number("algt_exp2", lambda n: 2**n, each(below(5000))),
    number("algt_shl", operator.lshift, each(natural, below(5000))),
    number("algt_shr", operator.rshift, each(natural, below(2200))),
    number("algt_log2", lambda n: at_least_zero(n.bit_length() - 1), NATURAL),
    number("algt_popcount", lambda n: bin(n).count("1"), NATURAL),
    Reference("algt_text", str, NATURAL),
    Reference("algt_int", int64, NATURAL),

    number("algt_sqrt", math.isqrt, each(near_square)),
    number("algt_powmod", pow, each(natural, short_natural, natural)),
    number("algt_powmod", pow, each(natural, natural, short_natural)),
    number("algt_factorial", math.factorial, each(below(1000))),
    number("algt_binomial", math.comb, each(below(3000), below(3000))),
    number("algt_binomial", math.comb, each(short_natural, below(20))),
    number("algt_binomial", math.comb,
           lambda random: (n := short_natural(random), abs(n - random.randint(-2, 9)))),
    Reference("algt_is_prime", lambda n: int(is_prime(n)), each(prime_candidate)),

    number("algt_cons", lambda x, y: 2**x * (2 * y + 1), each(below(5000), natural)),
    number("algt_succ", lambda n: n + 1, NATURAL),
    number("algt_pred", lambda n: at_least_zero(n - 1), NATURAL),
    number("algt_double", lambda n: 2 * n, NATURAL),
    number("algt_o", lambda n: 2 * n + 1, NATURAL),
    number("algt_i", lambda n: 2 * n + 2, NATURAL),
    number("algt_left", lambda n: trailing_zeros(n) if n else None, NATURAL),
    number("algt_right", lambda n: n >> trailing_zeros(n) + 1 if n else None, NATURAL),
    number("algt_un_s", lambda n: n - 1 if n else None, NATURAL),
    number("algt_un_d", lambda n: n // 2 if n and n % 2 == 0 else None, NATURAL),
    number("algt_un_o", lambda n: n // 2 if n % 2 else None, NATURAL),
    number("algt_un_i", lambda n: n // 2 - 1 if n and n % 2 == 0 else None, NATURAL),

    Reference("algt_term", term_text, NATURAL),
    Reference("algt_term", lambda n, _: term_model.bijective_text(n), each(natural, one_of("B"))),
    Reference("algt_term", lambda n, _: "S(" * n + "U" + ")" * n, each(below(3000), one_of("U"))),
    Reference("algt_pack", packed_term, NATURAL),
    inverse("algt_from_term", term_text),
    inverse("algt_from_term", term_model.bijective_text),
    inverse("algt_unpack", packed_term),

    number("cw_decode", model.calkin_wilf_at, NATURAL),
    number("cw_decode_signed", model.signed_calkin_wilf_at, NATURAL),
    number("cw_encode", model.calkin_wilf_index, each(shallow_rational)),
    number("cw_encode", lambda a, b: model.calkin_wilf_index(Fraction(a, b)),
           each(below(3000), below(3000))),
    number("cw_encode_signed", model.signed_calkin_wilf_index,
           lambda random: (signed(random, shallow_rational(random)),)),
    number("cw_next", model.calkin_wilf_next, RATIONAL),

    number("rat", Fraction, RATIONAL),
    number("rat", Fraction, rational_pair),
    number("rat_add", operator.add, rational_pair),
    number("rat_sub", operator.sub, rational_pair),
    number("rat_mul", operator.mul, rational_pair),
    number("rat_div", operator.truediv, rational_pair),
    number("rat_mod", operator.mod, rational_pair),
    number("rat_pow", pow, power),
    number("rat_neg", operator.neg, RATIONAL),
    number("rat_inv", lambda x: 1 / x, RATIONAL),
    number("rat_abs", abs, RATIONAL),
    number("rat_num", lambda x: x.numerator, RATIONAL),
    number("rat_den", lambda x: x.denominator, RATIONAL),
    number("rat_floor", math.floor, RATIONAL),
    number("rat_ceil", math.ceil, RATIONAL),
    number("rat_trunc", math.trunc, RATIONAL),
    Reference("rat_sign", lambda x: compare(x, 0), RATIONAL),
    Reference("rat_cmp", compare, rational_pair),

    *(number("rat_round", model.quantized, first(count, rounding)) for count in (1, 2, 3)),
    number("rat_approx", Fraction.limit_denominator, each(rational, natural)),
    number("rat_between", model.between, interval),

    Reference("rat_text", str, RATIONAL),
    Reference("rat_mixed", model.mixed_text, RATIONAL),
    Reference("rat_decimal", model.repeating_text, each(short_period)),
    *(Reference("rat_decimal", model.fixed_text, first(count, rounding)) for count in (2, 3)),
    Reference("rat_real", model.nearest_real, RATIONAL),
    Reference("rat_int", int64, each(integer)),
    Reference("rat_int", int64, RATIONAL),

    number("rat_try", Fraction, RATIONAL),
    number("rat_from_real", repr, each(real)),
    number("rat_from_real", lambda x, _: repr(x), each(real, one_of("shortest"))),
    number("rat_from_real", lambda x, _: x, each(real, one_of("exact"))),
]

AGGREGATES = {
    "rat_sum": sum,
    "rat_avg": lambda values: sum(values) / len(values),
    "rat_product": math.prod,
}
