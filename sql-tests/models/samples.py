"""Random numbers that gather where a representation or an algorithm changes."""

from fractions import Fraction

from models.sparse_model import exp2, from_powers, tower

BOUNDARIES = (8, 16, 31, 32, 53, 56, 62, 63, 64, 127, 128, 192, 256, 2048)
RUN_LENGTHS = (1, 1, 2, 7, 8, 62, 63, 64, 65, 66, 127, 128, 129, 130, 200, 700, 2100)


def runs(random):
    """Runs of ones and zeros, with a few stretches of noise."""
    n = 1
    for _ in range(random.randint(1, 6)):
        length = random.choice(RUN_LENGTHS)
        n = n << length | random.choice((0, 2**length - 1, 0, 2**length - 1,
                                         random.getrandbits(length)))
    return n


def natural(random):
    bits = random.choice(BOUNDARIES)
    shape = random.randrange(7)
    if shape == 0:
        return random.randrange(random.choice((3, 20, 1000)))
    if shape == 1:
        return 2**bits + random.randint(-2, 2)
    if shape == 2:
        return runs(random)
    if shape == 3:
        return random.getrandbits(random.randint(1, 66))
    if shape == 4:
        return random.getrandbits(bits // 2 + random.randint(0, 1))
    return random.getrandbits(bits + random.randint(-1, 2))


def signed(random, magnitude):
    return random.choice((1, -1)) * magnitude


def integer(random):
    return signed(random, natural(random))


def from_terms(terms):
    """The continued fraction terms[0] + 1/(terms[1] + ...)."""
    def product(low, high):
        if high - low == 1:
            return terms[low], 1, 1, 0
        middle = (low + high) // 2
        (a, b, c, d), (e, f, g, h) = product(low, middle), product(middle, high)
        return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h
    numerator, _, denominator, _ = product(0, len(terms))
    return Fraction(numerator, denominator)


def term(random):
    return max(1, random.choice((1, 1, 2, random.randrange(10), 65536 + random.randint(-2, 2),
                                 2**random.randrange(18) - random.randrange(2), natural(random))))


def rational(random):
    shape = random.randrange(8)
    if shape == 0:
        return Fraction(integer(random))
    if shape == 1:
        return Fraction(random.randint(-30, 30), random.randint(1, 12))
    if shape == 2:
        return Fraction(random.randint(-10**6, 10**6), 100)
    if shape == 3:
        return Fraction(integer(random), 2**random.randrange(70) * 5**random.randrange(30))
    if shape == 4:
        return from_terms([integer(random)] + [term(random) for _ in range(random.randint(1, 5))])
    if shape == 5:
        return signed(random, from_terms([1] * random.randint(1, 200)))
    if shape == 6:
        bits = random.choice(BOUNDARIES)
        return Fraction(signed(random, random.getrandbits(bits)), random.getrandbits(bits) + 1)
    return Fraction(integer(random), natural(random) or 1)


def position(random, depth):
    """A bit position, often near another one, so that blocks meet and carries travel."""
    if depth > 0 and random.randrange(2):
        return giant(random, depth - 1)
    anchor = random.choice((0, 0, 70000, 136279841, 2**64 - 64, 2**100, 2**128 - 64,
                            tower(random.randint(5, 7))))
    return anchor + random.choice((0, 1, 63, 64, 65, random.randrange(300)))


def giant(random, depth=2):
    """A natural of over 65,536 bits: a few short blocks, added or taken away."""
    positions = [position(random, depth) for _ in range(random.randint(0, 3))]
    top = max(positions + [position(random, depth), 70000]) + random.choice((12, 76, 77, 200))
    blocks = [(low, signed(random, random.choice((1, 1, random.randint(1, 1000)))))
              for low in positions]
    return exp2(top) + from_powers([(top, 1)] + blocks)
